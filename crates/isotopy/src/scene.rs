//! The box and the ball, as they were given or are chosen, for the command and the packages.

use std::fmt;

use isotopy_equation::{ParsedCondition, Warning, rational_bounds};
use serde_json::{Value, json};

use crate::{Bounds, BoundsError, Condition, Context, Error, Rational, Reason, Var};

/// What a user asked for beside the condition, as it was typed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request<'a> {
    /// R for ±R on each axis, one range for each axis, or all the bounds, with commas between.
    pub bounds: Option<&'a str>,
    /// `auto`; or a radius and then any centre, with commas between.
    pub ball: Option<&'a str>,
    /// Whether to mesh in space even if there is no z.
    pub surface: bool,
    /// Whether to mesh in the plane if there is no z, even if the text was written for space.
    pub prefers_plane: bool,
}

/// Why a [`Request`] was refused.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Misfit {
    /// The bounds are not those of a box.
    #[error(transparent)]
    Bounds(#[from] BoundsError),
    /// The box is one word, which is not a positive number.
    #[error("give one positive number, or 2, 4 or 6 bounds with commas between")]
    Side,
    /// The ball cannot be read.
    #[error("write R, R,x,y or R,x,y,z with numbers such as 2, 0.5 or 3/2; or write auto")]
    Ball,
    /// The ball has no inside.
    #[error("the radius must be positive")]
    Radius,
    /// A surface was asked for in a plane box.
    #[error("a surface needs a box with six bounds")]
    PlaneBox,
    /// The centre does not have this many coordinates.
    #[error("the centre of the ball needs {0} coordinates")]
    Centre(usize),
}

/// A ball, or a disc.
#[derive(Clone, Debug)]
pub struct Ball {
    /// It is positive.
    pub radius: Rational,
    /// Two or three coordinates; or none for the origin, until the number of axes is known.
    pub centre: Vec<Rational>,
}

/// A request that was read, before anything is chosen.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The number of axes.
    pub dimension: usize,
    condition: Condition,
    bounds: Option<Bounds>,
    ball: Option<Ball>,
    /// Whether the ball is `auto`. There is then one already only if a SURFER file gave it.
    is_ball_chosen: bool,
    warnings: Vec<Warning>,
}

/// What is meshed.
#[derive(Clone, Debug)]
pub struct Scene {
    /// It includes the ball.
    pub condition: Condition,
    /// The box.
    pub bounds: Bounds,
    /// The ball, if one was asked for.
    pub ball: Option<Ball>,
    /// Whether the box is neither given nor that of a given ball.
    pub is_box_chosen: bool,
    /// Whether the ball was asked for as `auto`.
    pub is_ball_chosen: bool,
    /// What may not be as it was meant in the box or the ball.
    pub warnings: Vec<Warning>,
}

impl Request<'_> {
    /// Reads the box and the ball, and settles the number of axes. It is quick.
    pub fn plan(&self, parsed: &ParsedCondition) -> Result<Plan, Misfit> {
        let condition = parsed.condition().clone();
        let mut warnings = Vec::new();
        let is_ball_chosen = self.ball == Some("auto");
        let ball = if is_ball_chosen {
            parsed.ball_radius().map(|radius| Ball { radius: radius.clone(), centre: Vec::new() })
        } else {
            self.ball.map(|text| read_ball(text, &mut warnings)).transpose()?
        };
        let centre = ball.as_ref().map_or(0, |ball| ball.centre.len());
        // A SURFER file or a call that plots in space holds a surface, even if it has no z.
        let says_surface = parsed.dimension() == Some(3) && centre != 2 && !self.prefers_plane;
        let is_spatial = self.surface || condition.has(Var::Z) || centre == 3 || says_surface;
        let least = if is_spatial { 3 } else { 2 };
        let bounds = match (self.bounds, self.ball) {
            (Some(text), _) => Some(read_box(&without_pi(text, &mut warnings), least)?),
            (None, Some(_)) => None,
            (None, None) => parsed.bounds().cloned(),
        };
        let dimension = bounds.as_ref().map_or(least, Bounds::dimension);
        if self.surface && dimension == 2 {
            return Err(Misfit::PlaneBox);
        } else if centre != 0 && centre != dimension {
            return Err(Misfit::Centre(dimension));
        }
        Ok(Plan { dimension, condition, bounds, ball, is_ball_chosen, warnings })
    }
}

impl Plan {
    /// Chooses what was not given.
    pub fn scene(self, context: &Context) -> Result<Scene, Error> {
        let Self { dimension, mut condition, bounds, mut ball, is_ball_chosen, warnings } = self;
        let is_box_chosen = bounds.is_none() && (is_ball_chosen || ball.is_none());
        if is_ball_chosen && ball.is_none() {
            let (centre, radius) = crate::fit_ball(&condition, dimension, context)?;
            ball = Some(Ball { radius, centre });
        }
        if let Some(Ball { radius, centre }) = &mut ball {
            centre.resize(dimension, Rational::default());
            let clipped = Condition::ball(centre, radius).and_then(|ball| condition.and(ball));
            condition = clipped
                .map_err(|error| Error::new(Reason::Equation, format!("with the ball, {error}")))?;
        }
        let bounds = match (bounds, &ball) {
            (Some(bounds), _) => bounds,
            (None, Some(Ball { radius, centre })) => {
                Bounds::new(centre.iter().map(|at| (at - radius, at + radius)))?
            }
            (None, None) => crate::fit_set_bounds(&condition, dimension, context)?,
        };
        Ok(Scene { condition, bounds, ball, is_box_chosen, is_ball_chosen, warnings })
    }
}

impl Scene {
    /// Adds the ball, and whether the box was chosen, to a result's report.
    pub fn describe(&self, report: &mut Value) {
        report["box_chosen"] = self.is_box_chosen.into();
        if let Some(ball) = &self.ball {
            report["ball"] = ball.to_json();
        }
    }
}

impl Ball {
    /// As a report has it.
    pub fn to_json(&self) -> Value {
        let centre: Value = self.centre.iter().map(ToString::to_string).collect();
        json!({ "radius": self.radius.to_string(), "centre": centre })
    }
}

/// As a [`Request`] takes it.
impl fmt::Display for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.radius)?;
        if self.centre.iter().any(|at| *at != 0u32) {
            self.centre.iter().try_for_each(|at| write!(f, ",{at}"))?;
        }
        Ok(())
    }
}

/// One number, or one range, gives a box with this many axes.
fn read_box(text: &str, dimension: usize) -> Result<Bounds, Misfit> {
    Ok(match text.matches(',').count() {
        0 => {
            // Reading it as an upper bound checks that it is one positive number.
            let side: Bounds = format!("0,{text},0,1").parse().map_err(|_| Misfit::Side)?;
            Bounds::new(vec![(-side.hi(0), side.hi(0).clone()); dimension])?
        }
        1 => vec![text; dimension].join(",").parse()?,
        _ => text.parse()?,
    })
}

/// Bounds with each multiple of π rounded outward.
fn without_pi(text: &str, warnings: &mut Vec<Warning>) -> String {
    let rational = rational_bounds(text);
    warnings.extend(rational.warning().cloned());
    rational.text().to_owned()
}

fn read_ball(text: &str, warnings: &mut Vec<Warning>) -> Result<Ball, Misfit> {
    let mut words = text.split(',');
    let radius = words.next().and_then(|radius| number(&without_pi(radius, warnings)));
    let centre: Option<Vec<Rational>> = words.map(number).collect();
    let centre = centre.filter(|centre| matches!(centre.len(), 0 | 2 | 3));
    let (radius, centre) = radius.zip(centre).ok_or(Misfit::Ball)?;
    if radius <= 0u32 {
        return Err(Misfit::Radius);
    }
    Ok(Ball { radius, centre })
}

/// A number, written as a bound of a box is.
fn number(text: &str) -> Option<Rational> {
    let bounds: Bounds = format!("{text},1e308,0,1").parse().ok()?;
    Some(bounds.lo(0).clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scene(bounds: Option<&str>, ball: Option<&str>) -> Scene {
        let parsed = isotopy_equation::Parser::new().parse_condition("y = x^2").unwrap();
        let plan = Request { bounds, ball, ..Request::default() }.plan(&parsed).unwrap();
        plan.scene(&Context::new()).unwrap()
    }

    #[test]
    fn multiples_of_pi_are_rounded_outward_with_a_warning() {
        for scene in [scene(Some("pi"), None), scene(Some("-pi,pi"), None), scene(None, Some("pi"))]
        {
            let [lo, hi] = scene.bounds.rounded()[1];
            assert!(lo == -hi && (0.0..1e-3).contains(&(hi - std::f64::consts::PI)), "{hi}");
            assert_eq!(scene.warnings.len(), 1);
        }
        assert!(scene(Some("3"), Some("2,1,0")).warnings.is_empty());
    }
}
