//! The box and the ball, as they were given or are chosen.

use std::path::PathBuf;

use isotopy::mesh::Format;
use isotopy::{Bounds, Condition, Context, Rational, Var};

use crate::arguments::Job;
use crate::ball::{Ball, Choice};
use crate::failure::Failure;
use crate::input::Input;

/// What the arguments say, before anything is chosen.
pub struct Request {
    /// The number of axes.
    pub dimension: usize,
    bounds: Option<Bounds>,
    ball: Option<Choice>,
}

/// What is meshed.
pub struct Scene {
    /// It includes the ball.
    pub condition: Condition,
    pub bounds: Bounds,
    pub ball: Option<Ball>,
    pub is_box_chosen: bool,
}

impl Request {
    pub fn new(job: &Job, input: &Input) -> Result<Self, Failure> {
        let centre = match &job.ball {
            Some(Choice::Given(ball)) => ball.centre.len(),
            _ => 0,
        };
        // A SURFER file or a call that plots in space holds a surface, even if it has no z.
        let is_svg = |path: &PathBuf| Format::from_path(path) == Some(Format::Svg);
        let wants_curve = centre == 2 || job.output.iter().any(is_svg);
        let says_surface = input.dimension == Some(3) && !wants_curve;
        let is_spatial = job.surface || input.condition.has(Var::Z) || centre == 3 || says_surface;
        let least = if is_spatial { 3 } else { 2 };
        let bounds = match (&job.bounds, &job.ball, input.example) {
            (Some(text), ..) => Some(read_box(text, least)?),
            (None, Some(_), _) => None,
            (None, None, Some(example)) => Some(read_box(example.bounds, least)?),
            (None, None, None) => input.bounds.clone(),
        };
        let dimension = bounds.as_ref().map_or(least, Bounds::dimension);
        if job.surface && dimension == 2 {
            return Err(Failure::input("--surface needs a box with six bounds, or --box R"));
        } else if centre != 0 && centre != dimension {
            return Err(Failure::input(match dimension {
                2 => "the box is plane, so write --ball R or --ball R,x,y",
                _ => "the set is in space, so write --ball R or --ball R,x,y,z",
            }));
        }
        Ok(Self { dimension, bounds, ball: job.ball.clone() })
    }

    /// Chooses what was not given.
    pub fn scene(self, input: &Input, context: &Context) -> Result<Scene, Failure> {
        let Self { dimension, bounds, ball } = self;
        let is_box_chosen = bounds.is_none() && !matches!(ball, Some(Choice::Given(_)));
        let mut condition = input.condition.clone();
        let mut ball = match (ball, input.ball_radius.clone()) {
            (None, _) => None,
            (Some(Choice::Given(ball)), _) => Some(ball),
            (Some(Choice::Auto), Some(radius)) => Some(Ball { radius, centre: Vec::new() }),
            (Some(Choice::Auto), None) => {
                let (centre, radius) = isotopy::fit_ball(&condition, dimension, context)?;
                Some(Ball { radius, centre })
            }
        };
        if let Some(Ball { radius, centre }) = &mut ball {
            centre.resize(dimension, Rational::default());
            let clipped = Condition::ball(centre, radius).and_then(|ball| condition.and(ball));
            condition = clipped.map_err(|error| Failure::input(format!("with --ball, {error}")))?;
        }
        let bounds = match (bounds, &ball) {
            (Some(bounds), _) => bounds,
            (None, Some(ball)) => ball.bounds().map_err(Failure::input)?,
            (None, None) => isotopy::fit_set_bounds(&condition, dimension, context)?,
        };
        Ok(Scene { condition, bounds, ball, is_box_chosen })
    }
}

/// The value of `--box`. One number, or one range, gives a box with this many axes.
fn read_box(text: &str, dimension: usize) -> Result<Bounds, Failure> {
    match text.matches(',').count() {
        0 => {}
        1 => return vec![text; dimension].join(",").parse().map_err(Failure::input),
        _ => return text.parse().map_err(Failure::input),
    }
    // Reading it as an upper bound checks that it is one positive number.
    let side: Bounds = format!("0,{text},0,1").parse().map_err(|_| {
        Failure::input(format!(
            "--box {text}: give one positive number, or 2, 4 or 6 bounds with commas between"
        ))
    })?;
    Bounds::new(vec![(-side.hi(0), side.hi(0).clone()); dimension]).map_err(Failure::input)
}
