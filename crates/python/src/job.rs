//! Where and how to mesh.

use isotopy::equation::ParsedCondition;
use isotopy::{Bounds, Condition, Context, Design, Options, Rational, Var};
use pyo3::prelude::*;

use crate::failure::Failure;

/// With neither distance, the tolerance is the default unless `topology_only`.
#[derive(FromPyObject)]
pub struct Job {
    /// None, the two that every axis shares, or all of them.
    bounds: Vec<String>,
    /// Nothing; `auto`; or a radius, and then any coordinates of a centre.
    ball: Vec<String>,
    surface: bool,
    tolerance: Option<f64>,
    eps: Option<f64>,
    topology_only: bool,
    pub threads: Option<usize>,
    pub time_limit: Option<f64>,
}

/// A centre and a radius.
pub type Ball = (Vec<Rational>, Rational);

/// What is meshed.
pub struct Scene {
    /// It includes the ball.
    pub condition: Condition,
    pub bounds: Bounds,
    pub ball: Option<Ball>,
}

/// The sizes of a model to print.
#[derive(FromPyObject)]
pub struct Sizes {
    length: f64,
    wall: f64,
    accuracy: f64,
    hollow: bool,
}

impl Sizes {
    pub fn design(&self) -> Design {
        Design::new()
            .length(self.length)
            .wall(self.wall)
            .accuracy(self.accuracy)
            .hollow(self.hollow)
    }
}

impl Job {
    /// Chooses what was not given.
    pub fn scene(&self, parsed: &ParsedCondition, context: &Context) -> Result<Scene, Failure> {
        let mut condition = parsed.condition().clone();
        // A pasted call that plots in space holds a surface, even if it has no z.
        let centre = self.ball.len().saturating_sub(1);
        let says_surface = parsed.dimension() == Some(3) && centre != 2;
        let is_spatial = self.surface || condition.has(Var::Z) || centre == 3 || says_surface;
        let least = if is_spatial { 3 } else { 2 };
        let pasted = parsed.bounds().filter(|_| self.ball.is_empty()).cloned();
        let bounds = self.bounds(least)?.or(pasted);
        let dimension = bounds.as_ref().map_or(least, Bounds::dimension);
        if self.surface && dimension == 2 {
            return Err(Failure::input("a surface needs a box with six bounds"));
        }
        let ball = self.ball(&condition, dimension, context)?;
        if let Some((centre, radius)) = &ball {
            let clipped = Condition::ball(centre, radius).and_then(|ball| condition.and(ball));
            condition = clipped.map_err(Failure::input)?;
        }
        let bounds = match (bounds, &ball) {
            (Some(bounds), _) => bounds,
            (None, Some((centre, radius))) => {
                Bounds::new(centre.iter().map(|at| (at - radius, at + radius)))
                    .map_err(Failure::input)?
            }
            (None, None) => isotopy::fit_set_bounds(&condition, dimension, context)?,
        };
        Ok(Scene { condition, bounds, ball })
    }

    fn bounds(&self, dimension: usize) -> Result<Option<Bounds>, Failure> {
        let text = match self.bounds.len() {
            0 => return Ok(None),
            2 => vec![self.bounds.join(","); dimension].join(","),
            _ => self.bounds.join(","),
        };
        text.parse().map(Some).map_err(Failure::input)
    }

    fn ball(
        &self,
        condition: &Condition,
        dimension: usize,
        context: &Context,
    ) -> Result<Option<Ball>, Failure> {
        Ok(Some(match &self.ball[..] {
            [] => return Ok(None),
            [word] if word == "auto" => isotopy::fit_ball(condition, dimension, context)?,
            [radius] => (vec![Rational::default(); dimension], number(radius)?),
            [radius, centre @ ..] if centre.len() == dimension => {
                (centre.iter().map(|at| number(at)).collect::<Result<_, _>>()?, number(radius)?)
            }
            _ => {
                let message = format!("the centre of the ball needs {dimension} coordinates");
                return Err(Failure::input(message));
            }
        }))
    }

    pub fn options(&self) -> Options {
        match (self.eps, self.tolerance) {
            (Some(eps), _) => Options::new().eps(eps),
            (_, Some(tolerance)) => Options::new().tolerance(tolerance),
            _ if self.topology_only => Options::new().topology_only(),
            _ => Options::new(),
        }
    }
}

/// A number, written as a bound of a box is.
fn number(text: &str) -> Result<Rational, Failure> {
    let bounds: Bounds = (format!("{text},1e308,0,1").parse())
        .map_err(|_| Failure::input(format!("`{text}` in the ball is not a number like 3/2")))?;
    Ok(bounds.lo(0).clone())
}
