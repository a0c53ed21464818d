//! From a condition to a certified mesh of its set, and what only a set has in its report.

use isotopy_base::Instant;
use isotopy_condition::{Condition, Formula};
use isotopy_geometry::{half_longest_side, length, normal, scale, sub};
use isotopy_interval::Bounds;
use isotopy_mesh::{Mesh, VertexId};
use isotopy_poly::Var;

use crate::pipeline::Run;
use crate::{Certified, Error, Options, Reason, analytic};

/// The bounds on a volume are apart by about its surface times the distance, or times the box's
/// diagonal over this if that is less.
const VOLUME_DIVISOR: f64 = 500.0;

/// The most cells that the bounds on a volume may keep open at once.
const VOLUME_CELLS: usize = 200_000;

/// What the result for a condition has beyond that for an equation.
#[derive(Clone, Debug)]
pub(crate) struct Set {
    pub condition: Condition,
    pub volume: Option<[f64; 2]>,
}

/// A point that three or more branches of a space curve leave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BranchPoint {
    vertex: VertexId,
    at: [f64; 3],
    branches: usize,
}

impl BranchPoint {
    /// Its vertex.
    pub fn vertex(&self) -> VertexId {
        self.vertex
    }

    /// The coordinates of that vertex.
    pub fn at(&self) -> [f64; 3] {
        self.at
    }

    /// The half-branches that leave it in the box: 4 where a curve crosses itself.
    pub fn branches(&self) -> usize {
        self.branches
    }
}

/// Meshes the boundary of a set: the closure of the points of a box where a condition is true.
///
/// A thin set is its own boundary. A solid is closed by the faces of the box, and faces outward.
/// For one equation between polynomials this is just [`mesh`](fn@crate::mesh).
///
/// ```
/// let shell = isotopy::parse_condition("1 <= x^2 + y^2 + z^2 <= 2")?;
/// let options = isotopy::Options::new().tolerance(0.05);
/// let result = isotopy::mesh_set(&shell, &"-2,2,-2,2,-2,2".parse()?, &options)?;
///
/// assert_eq!(result.topology().betti(), [1, 0, 1]);
/// assert_eq!(result.mesh().topology().betti(), [2, 0, 2]);
/// assert!(result.volume().is_some_and(|[least, most]| least < 7.659 && 7.658 < most));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`mesh`](fn@crate::mesh), and past the [limits](crate::condition::limits) on conditions. An
/// [analytic](Condition::is_analytic) one fails with [`Reason::Undecided`] unless its surfaces are
/// smooth, and cross each other and the box at an angle. If it lies in a ball that the box holds and
/// touches, the [box of the result](Certified::bounds) may be slightly larger.
pub fn mesh_set(
    condition: &Condition,
    bounds: &Bounds,
    options: &Options,
) -> Result<Certified, Error> {
    if let Some(f) = condition.as_equation() {
        return crate::mesh(f, bounds, options);
    }
    if bounds.dimension() == 2 && condition.has(Var::Z) {
        let message = "the condition has z in it, but the box is plane: give six bounds";
        return Err(Error::new(Reason::Bounds, message));
    }
    let goal = options.checked_goal(bounds)?;
    let context = &options.context;
    let mut run = Run::new(bounds, options);
    context.report("factoring", 0, 1);
    let formula = Formula::new(condition, context)?;
    run.finished("factoring");
    let mut result = analytic::certify(run, condition, &formula, goal)
        .map_err(|error| analytic::explained(error, condition, bounds, context))?;

    let mut volume = None;
    if result.set_dimension() == Some(bounds.dimension()) {
        let start = Instant::now();
        context.report("volume", 0, 1);
        let depth = (bounds.diagonal() / VOLUME_DIVISOR).min(goal.1.unwrap_or(f64::INFINITY));
        let gap = depth * surface(result.mesh());
        volume = Some(isotopy_pvmesh::volume(&formula, bounds, gap, VOLUME_CELLS, context)?);
        result.statistics.stages.push(("volume", start.elapsed()));
    }
    result.set = Some(Set { condition: condition.clone(), volume });
    Ok(result)
}

/// Adds the caps to a mesh, and to the `distances` of its simplices if it has those.
///
/// A cap differs from the true one only in the cells of its border. The simplices that bound the
/// solid there have the diameters of those cells for their distances, so the greatest will do.
pub(crate) fn close(
    mesh: Mesh,
    fills_corner: bool,
    distances: Option<&mut Vec<f64>>,
) -> Result<Mesh, Error> {
    let count = |mesh: &Mesh| match mesh.dimension() {
        2 => mesh.edges().len(),
        _ => mesh.triangles().len(),
    };
    let sheets = count(&mesh);
    let closed = isotopy_solid::close(mesh, fills_corner)?;
    if let Some(distances) = distances {
        let greatest = distances.iter().copied().fold(0.0, f64::max);
        distances.splice(sheets..sheets, vec![greatest; count(&closed) - sheets]);
    }
    Ok(closed)
}

/// About the area of the triangles that bound a solid, or the length of the edges of a region.
fn surface(mesh: &Mesh) -> f64 {
    let size = half_longest_side(mesh.bounds());
    let at = |v: u32| scale(mesh.vertices()[v as usize], 1.0 / size);
    let is_solid = |piece: &u32| mesh.pieces()[*piece as usize].role().bounds_solid();
    let triangles = mesh.triangles().iter().zip(mesh.triangle_pieces()).filter(|t| is_solid(t.1));
    let edges = mesh.edges().iter().zip(mesh.edge_pieces()).filter(|edge| is_solid(edge.1));
    let areas = triangles.map(|(&[a, b, c], _)| length(normal(at(a), at(b), at(c))) * size / 2.0);
    size * areas.chain(edges.map(|(&[a, b], _)| length(sub(at(a), at(b))))).sum::<f64>()
}

impl Certified {
    /// The condition that was meshed, unless that was one equation between polynomials.
    pub fn condition(&self) -> Option<&Condition> {
        self.set.as_ref().map(|set| &set.condition)
    }

    /// The greatest dimension of a part of the set, unless it is empty.
    pub fn set_dimension(&self) -> Option<usize> {
        self.topology.components().iter().map(|component| component.dimension()).max()
    }

    /// Proved bounds on the volume of a solid, or on the area of a plane region.
    pub fn volume(&self) -> Option<[f64; 2]> {
        self.set.as_ref()?.volume
    }

    /// The points where a space curve of the set branches, sorted by x, then y, then z.
    pub fn branch_points(&self) -> Vec<BranchPoint> {
        let edges = if self.mesh.dimension() == 3 { self.mesh.edges() } else { &[] };
        let mut ends = edges.as_flattened().to_vec();
        ends.sort_unstable();
        let point = |run: &[u32]| {
            let vertex = VertexId::new(run[0]);
            BranchPoint { vertex, at: self.mesh[vertex], branches: run.len() }
        };
        let runs = ends.chunk_by(|a, b| a == b).filter(|run| run.len() > 2);
        let mut points: Vec<_> = runs.map(point).collect();
        points.sort_by(|a, b| a.at.partial_cmp(&b.at).unwrap_or(std::cmp::Ordering::Equal));
        points
    }
}
