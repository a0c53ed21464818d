//! Where and how to mesh.

use isotopy::equation::ParsedCondition;
use isotopy::scene::{Misfit, Request, Scene};
use isotopy::{Context, Design, Options};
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
        let text = |numbers: &[String]| (!numbers.is_empty()).then(|| numbers.join(","));
        let (bounds, ball) = (text(&self.bounds), text(&self.ball));
        let request = Request {
            bounds: bounds.as_deref(),
            ball: ball.as_deref(),
            surface: self.surface,
            prefers_plane: false,
        };
        let plan = request.plan(parsed).map_err(|misfit| match misfit {
            Misfit::Ball | Misfit::Radius => Failure::input(format!("for the ball, {misfit}")),
            _ => Failure::input(misfit),
        })?;
        Ok(plan.scene(context)?)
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
