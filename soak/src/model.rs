//! The laws that the model of a case must obey.

use std::fmt;
use std::time::Duration;

use fastrand::Rng;
use isotopy::mesh::MeshParts;
use isotopy::{Certified, Condition, Design, Model, Printable, Reason};

use crate::case::{Case, Mode};
use crate::distance::Simplices;
use crate::trial::{self, Law, Outcome, failed, require};
use crate::{expected, solid, truth};

type Point = [f64; 3];

/// Small models with thick walls are quick, and their walls meet in many ways.
const LENGTH: f64 = 30.0;
const ACCURACY: f64 = 0.3;
/// The walls that are drawn from, in millimetres.
const WALLS: [u8; 7] = [0, 2, 2, 3, 4, 6, 12];
/// The most vertices of the set's mesh about which the wall is probed.
const PROBES: usize = 24;

/// What varies between designs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    wall: u8,
    is_hollow: bool,
}

impl Sizes {
    pub fn draw(seed: u64) -> Self {
        let mut rng = Rng::with_seed(!seed).fork();
        Self { wall: WALLS[rng.usize(..WALLS.len())], is_hollow: rng.bool() }
    }

    fn design(self) -> Design {
        Design::new()
            .length(LENGTH)
            .accuracy(ACCURACY)
            .wall(self.wall.into())
            .hollow(self.is_hollow)
    }
}

/// As the command takes them.
impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hollow = if self.is_hollow { " --hollow" } else { "" };
        write!(f, "--length {LENGTH} --accuracy {ACCURACY} --wall {}{hollow}", self.wall)
    }
}

pub fn run(case: &Case, sizes: Sizes, limit: Duration) -> Outcome {
    let until_first_fault = || {
        let topology = trial::mesh(case, Mode::Topology, limit)?;
        expected::check(case, &topology, Mode::Topology, limit)?;
        // A sheet has no model without a wall, so that would test little.
        let is_solid = topology.set_dimension() == Some(3);
        let sizes = if sizes.wall == 0 && !is_solid { Sizes { wall: 2, ..sizes } } else { sizes };
        let mode = Mode::Model(sizes);
        let work = |set: &Condition, context| {
            isotopy::printable(set, &case.bounds, &sizes.design().context(context))
        };
        match trial::attempt(case, mode, limit, work)? {
            Ok(result) => {
                is_valid(result.model(), mode).and_then(|()| is_thick(case, &result, sizes))
            }
            Err(error) if error.reason() == Reason::Unprintable && may_refuse(&topology, sizes) => {
                Ok(())
            }
            Err(error) if matches!(error.reason(), Reason::Undecided { .. }) => {
                Err(failed(Law::Decides, mode, error))
            }
            Err(error) => Err(failed(Law::Answers, mode, error)),
        }
    };
    until_first_fault().err().unwrap_or(Outcome::Passed)
}

/// Whether a set is empty or a point; or has no wall, and a thin part or a place where it may pinch.
fn may_refuse(set: &Certified, sizes: Sizes) -> bool {
    let mesh = set.mesh();
    let has_labels = !(mesh.corners().is_empty() && mesh.singular_vertices().is_empty());
    let is_thin = mesh.pieces().iter().any(|piece| !piece.role().bounds_solid());
    mesh.vertices().len() <= 1 || sizes.wall == 0 && (has_labels || is_thin)
}

fn corners(model: &Model) -> impl Iterator<Item = [Point; 3]> {
    let mesh = model.mesh();
    mesh.triangles().iter().map(|ids| ids.map(|v| mesh.vertices()[v as usize]))
}

/// It is a closed manifold in f32, with the length, the volume and the Betti numbers that it states.
fn is_valid(model: &Model, mode: Mode) -> Result<(), Outcome> {
    let vertices = model.mesh().vertices().iter().map(|p| p.map(|x| f64::from(x as f32)));
    let parts = MeshParts::new(3, [[-1.0, 2.0 * LENGTH]; 3]).vertices(vertices.collect());
    let written = parts.triangles(model.mesh().triangles().to_vec()).build();
    let written = written.map_err(|error| failed(Law::Valid, mode, error))?;
    written.validate().map_err(|defect| failed(Law::Valid, mode, defect))?;

    let [pieces, handles, cavities] = model.betti();
    let counted = written.topology().betti();
    let volume = corners(model).map(solid::determinant).sum::<f64>() / 6.0;
    let length = model.size().into_iter().fold(0.0, f64::max);
    let agrees = counted == [pieces + cavities, 2 * handles, pieces + cavities]
        && (volume / model.volume() - 1.0).abs() < 1e-6
        && (length - LENGTH).abs() <= 2.0 * ACCURACY;
    require(agrees, Law::Valid, mode, || {
        format!("it has {counted:?}, {volume} mm³ and {length} mm")
    })
}

/// It holds what is near the set, and nothing that is far from it.
fn is_thick(case: &Case, result: &Printable, sizes: Sizes) -> Result<(), Outcome> {
    let (model, set, mode) = (result.model(), result.set(), Mode::Model(sizes));
    let place = |p: Point| [0, 1, 2].map(|i| model.scale() * p[i] + model.offset()[i]);
    let radius = model.wall() / 2.0;
    let doubt = ACCURACY + set.distance().unwrap_or(0.0) * model.scale();
    let skeleton = Simplices::whole(set.mesh()).mapped(place);
    let expect = |point: Point, is_inside: bool| {
        let from_point = |p: Point| [0, 1, 2].map(|i| p[i] - point[i]);
        let winding = solid::turns(corners(model).map(|triangle| triangle.map(from_point)));
        let holds = (winding - f64::from(u8::from(is_inside))).abs() < 0.01;
        require(holds, Law::Encloses, mode, || format!("it winds {winding} times about {point:?}"))
    };

    // The mesh of a plane region is only its rim.
    if set.bounds().dimension() == 3 || set.volume().is_none() {
        let far = Simplices::whole(model.mesh()).farthest_from(&skeleton);
        require(far <= radius + doubt, Law::Near, mode, || format!("it is {far} mm from the set"))?;
    }
    let (exact, error) = trial::points_of(case, set)?;
    let vertices = set.mesh().vertices();
    let some = vertices.iter().step_by(vertices.len().div_ceil(PROBES));
    let reach = radius - doubt - error * model.scale();
    let mut rng = Rng::with_seed(0);
    for &centre in exact.iter().take(PROBES).chain(some).filter(|_| reach > 0.0) {
        let step = [0; 3].map(|_| rng.f64() - 0.5);
        let size = step.iter().map(|x| x * x).sum::<f64>().sqrt();
        expect([0, 1, 2].map(|i| place(centre)[i] + step[i] / size * reach), true)?;
    }
    for (point, is_in_set) in truth::inside_and_out(&case.f, &case.bounds) {
        let is_clear = Simplices::points(&[place(point)]).farthest_from(&skeleton) > radius + doubt;
        if is_clear && (is_in_set || sizes.is_hollow) {
            expect(place(point), is_in_set)?;
        }
    }
    Ok(())
}
