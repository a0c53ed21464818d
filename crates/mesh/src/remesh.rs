//! Simplification that keeps the ambient isotopy and proves its distance from the true set.
//!
//! `link` and `sweep` prove that an edit is an isotopy that keeps the strata. `drift` (for the
//! first stage, `coarsen`) and `reference` (for the rest, `polish`) prove the distance.

mod apart;
mod blocks;
mod coarsen;
mod complex;
mod cover;
mod drift;
mod frame;
mod link;
mod patch;
mod polish;
mod reference;
mod schedule;
mod shape;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;
mod vector;

use crate::Mesh;
use complex::{Complex, Space};
use isotopy_poly::{Context, Error};
use reference::Reference;
use std::fmt;

type Projection<'a> = dyn Fn([f64; 3], [bool; 3]) -> Option<[f64; 3]> + Sync + 'a;

/// Makes a mesh lean and well shaped, within a proved distance of the set that it stands for.
///
/// Every edge collapse, edge flip and vertex move is proved by exact predicates to be an ambient
/// isotopy of the box, ending in a complex that is embedded as written. Singular curves and the
/// faces and edges of the box keep their own vertices; isolated singular points, and the ends and
/// junctions of curves, do not move. Triangles keep their orientation. The result is the same for
/// any number of threads.
///
/// ```
/// use isotopy_mesh::{MeshParts, Remesher};
///
/// // A parabola in 1,000 edges, each within 2·10⁻⁶ of it.
/// let points = (-500..=500).map(|i| f64::from(i) / 500.0).map(|x| [x, x * x, 0.0]);
/// let fine = MeshParts::new(2, [[-1.0, 1.0], [-1.0, 2.0], [0.0, 0.0]])
///     .vertices(points.collect())
///     .edges((0..1000).map(|i| [i, i + 1]).collect())
///     .build()?;
/// let (lean, distance) = Remesher::new(0.01).run(&fine, &[2e-6; 1000], &Default::default())?;
/// assert!(lean.edges().len() < 20 && distance <= 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Remesher<'a> {
    tolerance: f64,
    projection: Option<&'a Projection<'a>>,
}

/// What every edit needs to know. Lengths are those of `space`.
struct Job<'a> {
    space: Space,
    /// The tolerance less twice the slack for rounding.
    limit: f64,
    projection: Option<&'a Projection<'a>>,
    context: &'a Context,
}

impl<'a> Remesher<'a> {
    /// A remesher whose results are within `tolerance` of the true set, in both directions.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, projection: None }
    }

    /// Lets vertices move. Given a point, and for each axis whether its coordinate must be kept,
    /// `projection` proposes a point of the true set nearby. No guarantee relies on its answers.
    /// Without it, every vertex of the result is one of the input.
    pub fn projection(
        self,
        projection: &'a (impl Fn([f64; 3], [bool; 3]) -> Option<[f64; 3]> + Sync),
    ) -> Self {
        Self { projection: Some(projection), ..self }
    }

    /// Simplifies a valid mesh of a set S. Returns the result, whose vertices keep their order,
    /// and a proved bound, at most the tolerance, on its Hausdorff distance from S.
    ///
    /// `distances` has one entry for each triangle, then each bare edge, then each bare point.
    /// Every point of a simplex must be within its distance of S, and every point of S within the
    /// distance of some simplex. If the mesh itself is S, they are all zero.
    ///
    /// A singular edge has its own distance if it is bare, and otherwise the least of its
    /// triangles'. If those hold in the same way between the singular edges and some curves, then
    /// the proved bound holds between the result's singular edges and those curves.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one distance for each simplex, between zero and the
    /// tolerance, which is finite; and the errors of [`Context::check`].
    pub fn run(
        &self,
        mesh: &Mesh,
        distances: &[f64],
        context: &Context,
    ) -> Result<(Mesh, f64), Error> {
        if distances.len() != mesh.triangles().len() + mesh.edges().len() + mesh.points().len() {
            return Err(Error::Invalid { what: "remeshing needs one distance for each simplex" });
        }
        let within = |distance: &f64| (0.0..=self.tolerance).contains(distance);
        if !(0.0..f64::INFINITY).contains(&self.tolerance) || !distances.iter().all(within) {
            let what = "remeshing needs a finite tolerance, and distances between zero and it";
            return Err(Error::Invalid { what });
        }
        let given = distances.iter().copied().fold(0.0, f64::max);
        let Some(space) = Space::of(mesh) else { return Ok((mesh.clone(), given)) };
        // No two points of the box are 2⁴² slacks apart, so a larger tolerance says no more.
        let tolerance = (self.tolerance * space.scale).min(space.slack * (1u64 << 44) as f64);
        let limit = tolerance - 2.0 * space.slack;
        let job = Job { space, limit, projection: self.projection, context };

        let mut complex = Complex::new(mesh, distances, &space);
        job.coarsen(&mut complex)?;
        let coarse = complex.simplices.iter().map(|s| s.bound).fold(0.0, f64::max);
        let proved = job.polish(&mut complex)?.max(coarse) + 2.0 * space.slack;
        let what = "the mesh to be remeshed is not a simplicial complex";
        let result = complex.into_mesh(mesh, &space).map_err(|_| Error::Invalid { what })?;
        Ok((result, (proved / space.scale).next_up().min(self.tolerance)))
    }
}

impl Job<'_> {
    fn coarsen(&self, complex: &mut Complex) -> Result<(), Error> {
        let start = complex.simplices.len();
        for number in 0..24 {
            let before = complex.simplices.len();
            let edits =
                blocks::round(complex, number, 8192, |patch| coarsen::coarsen(patch, self))?;
            complex.compact();
            let after = complex.simplices.len();
            self.context.report("simplifying", (start - after) as u64, start as u64);
            if edits.iter().sum::<usize>() == 0 || number > 0 && 16 * (before - after) < before {
                break;
            }
        }
        Ok(())
    }

    /// Returns the largest distance in any proof.
    fn polish(&self, complex: &mut Complex) -> Result<f64, Error> {
        const ROUNDS: usize = 16;
        let reference = Reference::new(complex, self.limit);
        let (mut proved, mut cuts) = (0.0, 0);
        // Each stage ends when a round removes less than one simplex in so many.
        for (stage, patience) in [(polish::thin as Stage, 8), (polish::polish, 20)] {
            complex.vertices.iter_mut().for_each(|vertex| vertex.pending = u8::MAX);
            for number in 0..ROUNDS {
                let before = complex.simplices.len();
                let size = (before * 2 / 3).clamp(1024, 8192);
                let edit = |patch: &mut _| stage(patch, self, &reference);
                let outcomes = blocks::round(complex, cuts, size, edit)?;
                cuts += 1;
                proved = outcomes.iter().fold(proved, |most, outcome| outcome.1.max(most));
                self.context.report("polishing", cuts as u64, 2 * ROUNDS as u64);
                let edits: usize = outcomes.iter().map(|outcome| outcome.0).sum();
                let removed = before - complex.simplices.len();
                if edits == 0 || number > 0 && patience * removed < before {
                    break;
                }
            }
        }
        Ok(proved)
    }

    /// Whether an edge, given by the square of its length, is too short to matter for shape.
    fn is_tiny(&self, square: f64) -> bool {
        4.0 * square < self.limit * self.limit
    }
}

type Stage = fn(&mut patch::Patch, &Job, &Reference) -> Result<(usize, f64), Error>;

impl fmt::Debug for Remesher<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Remesher").field("tolerance", &self.tolerance).finish_non_exhaustive()
    }
}
