//! The box and the ball, from the arguments.

use std::path::PathBuf;

use isotopy::mesh::Format;
use isotopy::scene::{Misfit, Plan, Request, Scene};

use crate::arguments::Job;
use crate::failure::Failure;
use crate::input::Input;
use crate::run::Run;
use crate::terminal;

/// What the arguments say, before anything is chosen.
pub fn plan(job: &Job, input: &Input) -> Result<Plan, Failure> {
    let ball = job.ball.as_deref();
    let of_example = input.example.filter(|_| ball.is_none()).map(|example| example.bounds);
    let bounds = job.bounds.as_deref().or(of_example);
    let is_svg = |path: &PathBuf| Format::from_path(path) == Some(Format::Svg);
    let prefers_plane = job.output.iter().any(is_svg);
    let request = Request { bounds, ball, surface: job.surface, prefers_plane };
    request.plan(&input.parsed).map_err(|misfit| {
        Failure::input(match misfit {
            Misfit::Bounds(error) => error.to_string(),
            Misfit::Side => format!("--box {}: {misfit}", bounds.unwrap_or_default()),
            Misfit::Ball | Misfit::Radius => {
                format!("--ball {}: {misfit}", ball.unwrap_or_default())
            }
            Misfit::PlaneBox => "--surface needs a box with six bounds, or --box R".into(),
            Misfit::Centre(2) => "the box is plane, so write --ball R or --ball R,x,y".into(),
            Misfit::Centre(_) => "the set is in space, so write --ball R or --ball R,x,y,z".into(),
        })
    })
}

/// Chooses what was not given, and prints any warnings.
pub fn choose(plan: Plan, run: &Run) -> Result<Scene, Failure> {
    run.progress.show();
    run.progress.report("choosing the box", 0, 1);
    let scene = plan.scene(&run.context)?;
    run.progress.suspend(|| scene.warnings.iter().for_each(terminal::warning));
    Ok(scene)
}

/// The messages of the warnings that were printed about the text, the box and the ball.
pub fn warnings(input: &Input, scene: &Scene) -> Vec<String> {
    let all = input.parsed.warnings().iter().chain(&scene.warnings);
    all.map(|warning| warning.message().to_owned()).collect()
}
