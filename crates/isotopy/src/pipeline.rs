//! From a polynomial to a certified mesh: factor, subdivide, decompose the hard cells, join, check.

#[cfg(test)]
mod tests;

use isotopy_base::Instant;
use isotopy_condition::{Condition, Formula};
use isotopy_distance::{Evidence, Fitted, Projection, ZeroSet};
use isotopy_interval::Bounds;
use isotopy_interval::analytic::Analytic;
use isotopy_merge::Merge;
use isotopy_mesh::{Mesh, Remesher, Topology};
use isotopy_poly::{Factors, Poly, Var};
use isotopy_pvmesh::{Obstacle, subdivide, subdivide_set};

use crate::accuracy::{self, Enclosure, net_of_rounding};
use crate::naming::{ArcNames, name_points};
use crate::{Certified, Error, Guarantee, Options, Reason, Statistics, check, set, tolerance};

/// How many sets of inner planes to try. Only finitely many positions of a plane are special for
/// a given zero set, so a second attempt is already rare.
const ATTEMPTS: u32 = 8;

/// Meshes the zero set of `f` in a box: a curve if the box has two axes, a surface if three.
///
/// # Errors
/// If the input is bad, or a limit is reached before the [contract](crate) is proved.
#[doc(alias("ATopCur", "ATopSur"))]
pub fn mesh(f: &Poly, bounds: &Bounds, options: &Options) -> Result<Certified, Error> {
    f.check()?;
    if f.is_zero() {
        let message = "the polynomial is zero, so its zero set is the whole box";
        return Err(Error::new(Reason::Equation, message));
    }
    if bounds.dimension() == 2 && f.degree(Var::Z) > 0 {
        let message = "the equation has z in it, but the box is plane: give six bounds";
        return Err(Error::new(Reason::Bounds, message));
    }
    let goal = options.checked_goal(bounds)?;
    let mut run = Run::new(bounds, options);
    options.context.report("factoring", 0, 1);
    let factors = f.factor(&options.context)?;
    run.finished("factoring");
    run.certify(f.clone(), factors, goal)
}

/// The topology of the zero set of `f` in a box, on a coarse mesh with no distance promised.
///
/// # Errors
/// As [`mesh`].
pub fn topology(f: &Poly, bounds: &Bounds) -> Result<Certified, Error> {
    mesh(f, bounds, &Options::new().topology_only())
}

/// A mesh that has passed its checks.
struct Built {
    mesh: Mesh,
    topology: Topology,
    enclosures: Vec<Enclosure>,
    arc_names: ArcNames,
    /// The subdivision's bound on each simplex, if they were asked for.
    distances: Vec<f64>,
    /// Empty unless it was asked for.
    evidence: Evidence,
}

/// What to find out besides a mesh.
#[derive(Clone, Copy, PartialEq)]
enum Extra {
    Nothing,
    Distances,
    Evidence,
}

/// One call of [`mesh`] or [`mesh_set`](crate::mesh_set), with its statistics so far.
pub(crate) struct Run<'a> {
    /// If it is for a set. Its meshes then have tags until they are finished.
    pub formula: Option<&'a Formula>,
    /// The condition of that formula.
    pub condition: Option<&'a Condition>,
    pub bounds: &'a Bounds,
    options: &'a Options,
    statistics: Statistics,
    clock: Instant,
}

impl<'a> Run<'a> {
    pub fn new(bounds: &'a Bounds, options: &'a Options) -> Self {
        let statistics = Statistics::default();
        Self { formula: None, condition: None, bounds, options, statistics, clock: Instant::now() }
    }

    /// Makes the mesh that a goal asks for, and reads the report off it.
    pub fn certify(
        mut self,
        polynomial: Poly,
        factors: Factors,
        (guarantee, distance): (Guarantee, Option<f64>),
    ) -> Result<Certified, Error> {
        let bounds = self.bounds;
        let (Built { mut mesh, topology, enclosures, arc_names, .. }, distance) =
            self.retrying(|run, cells| match distance {
                None => Ok((run.build(&factors, &cells, Extra::Nothing)?, None)),
                Some(eps) if guarantee == Guarantee::Isotopy => {
                    // Each cell keeps its part of the isotopy, so small cells bound the motion.
                    let cells = cells.diameter(net_of_rounding(eps, bounds)?);
                    Ok((run.build(&factors, &cells, Extra::Nothing)?, distance))
                }
                Some(tolerance) => {
                    if let Some(built) = run.build_fitted(&factors, &cells, tolerance)? {
                        return Ok((built, distance));
                    }
                    let (built, proved) = run.build_simplified(&factors, cells, tolerance)?;
                    Ok((built, Some(proved)))
                }
            })?;
        if let Some(formula) = self.formula {
            mesh = isotopy_solid::labelled(mesh, |factor| formula.relations_of(factor))?;
        }
        let singular_set = mesh.singular_set();
        let enclosures = accuracy::enclose(&singular_set, &enclosures, bounds)?;
        let set = self.condition.zip(self.formula);
        let point_kinds = name_points(&singular_set, &enclosures, &factors, set, bounds);
        let arc_kinds = singular_set.arcs().iter().map(|arc| arc_names.of(arc)).collect();
        self.finished("invariants");
        Ok(Certified {
            bounds: bounds.clone(),
            statistics: std::mem::take(&mut self.statistics),
            set: None,
            polynomial,
            factors,
            functions: self.functions().to_vec(),
            mesh,
            topology,
            singular_set,
            enclosures,
            point_kinds,
            arc_kinds,
            guarantee,
            distance,
        })
    }

    /// The analytic functions of the set, if there are any.
    fn functions(&self) -> &'a [Analytic] {
        self.formula.map_or(&[], Formula::functions)
    }

    /// Records the time since the last stage finished.
    pub fn finished(&mut self, stage: &'static str) {
        let start = std::mem::replace(&mut self.clock, Instant::now());
        self.statistics.stages.push((stage, self.clock.saturating_duration_since(start)));
    }

    /// Runs `work` on one set of inner planes after another, for as long as they may be to blame.
    fn retrying<T>(
        &mut self,
        work: impl Fn(&mut Self, isotopy_pvmesh::Options) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Options { nodes, max_triangles, .. } = *self.options;
        let cells = isotopy_pvmesh::Options::new()
            .nodes(nodes)
            .crossings(nodes)
            .max_triangles(max_triangles);
        let mut attempt = 0;
        loop {
            let result = work(self, cells.clone().attempt(attempt));
            attempt += 1;
            match result.as_ref().err().map(Error::reason).filter(|_| attempt < ATTEMPTS) {
                // That is a fault of ours, which a mesh on other planes may not share.
                Some(Reason::FailedCheck) => self.statistics.failed_checks += 1,
                Some(Reason::SpecialPlanes) => {}
                _ => return result,
            }
        }
    }

    /// Checks a mesh whose vertices from `first_regular` on were made by regular cells.
    fn check(&mut self, mesh: Mesh, first_regular: usize) -> Result<(Mesh, Topology), Error> {
        #[cfg(test)]
        let mesh = tests::damaged(mesh, &self.statistics);
        let topology = check::check(&mesh, first_regular, &self.options.context)?;
        self.finished("checks");
        Ok((mesh, topology))
    }

    /// Checks a mesh that was made from another by edits, which may have been anywhere.
    fn check_edited(&mut self, mesh: Mesh, before: Built) -> Result<Built, Error> {
        let (mesh, topology) = self.check(mesh, usize::MAX)?;
        if topology != before.topology {
            return Err(Error::failed_check("remeshing changed the topology"));
        }
        Ok(Built { mesh, topology, distances: Vec::new(), ..before })
    }

    /// Tolerance mode, from a coarse mesh, if its distance can be proved.
    fn build_fitted(
        &mut self,
        factors: &Factors,
        cells: &isotopy_pvmesh::Options,
        tolerance: f64,
    ) -> Result<Option<Built>, Error> {
        let Options { context, max_triangles, .. } = self.options;
        for cells in tolerance::coarse(cells, self.bounds, tolerance) {
            let mut built = self.build(factors, &cells, Extra::Evidence)?;
            let evidence = std::mem::take(&mut built.evidence);
            let set = match self.formula {
                Some(formula) => ZeroSet::of_set(formula, self.bounds, evidence),
                None => ZeroSet::new(factors, self.bounds, evidence),
            };
            let set = match set {
                // A factor has too many terms for this route, whatever the cells.
                Err(isotopy_poly::Error::Limit { .. }) => break,
                set => set?,
            };
            let fitted = set.fit(&built.mesh, tolerance, *max_triangles, context)?;
            self.finished("fitting");
            match fitted {
                Fitted::Proved(mesh) => return self.check_edited(mesh, built).map(Some),
                Fitted::TooLarge(estimate) => {
                    return Err(Error::too_many_triangles(estimate, *max_triangles));
                }
                // Smaller cells may help with this, and with no other outcome.
                Fitted::Unproved => {}
                _ => break,
            }
        }
        Ok(None)
    }

    /// Tolerance mode, from a fine mesh. Also returns the distance that was proved.
    fn build_simplified(
        &mut self,
        factors: &Factors,
        cells: isotopy_pvmesh::Options,
        tolerance: f64,
    ) -> Result<(Built, f64), Error> {
        let net = net_of_rounding(tolerance, self.bounds)?;
        let mut built =
            self.build(factors, &tolerance::usually_enough(cells.clone(), net), Extra::Distances)?;
        if built.distances.iter().any(|&distance| distance >= net) {
            built = self.build(factors, &tolerance::always_enough(cells, net), Extra::Distances)?;
        }
        // The bounds are on the cells as written, and must hold of the exact ones.
        let rounding = accuracy::rounding(self.bounds);
        built
            .distances
            .iter_mut()
            .for_each(|distance| *distance = (*distance + rounding).next_up());
        let context = &self.options.context;
        let onto = Projection::new(factors, self.bounds)?.with_functions(self.functions());
        let project = |point, fixed| onto.project(point, fixed);
        let remesher = Remesher::new(tolerance).projection(&project);
        let (mesh, proved) = remesher.run(&built.mesh, &built.distances, context)?;
        self.finished("simplification");
        Ok((self.check_edited(mesh, built)?, proved))
    }

    /// Subdivides, decomposes the hard cells, assembles the mesh of all cells, and checks it.
    fn build(
        &mut self,
        factors: &Factors,
        options: &isotopy_pvmesh::Options,
        extra: Extra,
    ) -> Result<Built, Error> {
        let context = &self.options.context;
        let cells = match self.formula {
            Some(formula) => subdivide_set(formula, self.bounds, options, context)?,
            None => subdivide(factors, self.bounds, options, context)?,
        };
        self.statistics.cells = cells.cell_count() as u64;
        self.statistics.exact_cells = cells.hard_cells().len() as u64;
        self.finished("subdivision");
        let merge = Merge::new(&cells, factors);
        let merge = self.options.projection.map_or(merge, |axis| merge.projection(axis));
        let (seam, exact, samples) = if extra == Extra::Evidence {
            let (seam, exact, samples) = merge.run_with_samples(context)?;
            (seam, exact, Some(samples))
        } else {
            let (seam, exact) = merge.run(context)?;
            (seam, exact, None)
        };
        self.finished("exact cells");
        let first_regular = seam.vertex_count();
        let (mut mesh, mut distances) = match extra == Extra::Distances {
            true => cells.finish_with_bounds(seam, context)?,
            false => (cells.finish(seam, context)?, Vec::new()),
        };
        let evidence = samples.map(|samples| tolerance::evidence(factors, &cells, &mesh, samples));
        let mut evidence = evidence.unwrap_or_default();
        if let Some(formula) = self.formula {
            let fills_corner = formula.fills_corner(self.bounds).ok_or_else(|| {
                Error::undecided(mesh.bounds().map(|side| side[0]), Obstacle::Tangency)
            })?;
            // The surface of the box may be a whole component of the boundary.
            if fills_corner {
                evidence.point(mesh.bounds().map(|side| side[0]), accuracy::rounding(self.bounds));
            }
            mesh = set::close(
                mesh,
                fills_corner,
                (extra == Extra::Distances).then_some(&mut distances),
            )?;
        }
        self.finished("regular cells");
        self.statistics.triangles_built += mesh.triangles().len() as u64;
        let exact = exact.iter().map(|point| Enclosure { at: point.at(), around: point.bounds() });
        let nodes = cells.nodes().iter();
        let nodes = nodes.map(|node| Enclosure { at: node.at(), around: node.enclosure() });
        let enclosures: Vec<_> = exact.chain(nodes).collect();
        // An arc of a set may turn from one curve into another wherever a relation cuts it.
        let names_arcs = self.formula.is_none() && !mesh.singular_edges().is_empty();
        let crossings = if names_arcs { accuracy::crossings(&cells) } else { Vec::new() };
        // The checks need memory of their own.
        drop(cells);
        let (mesh, topology) = self.check(mesh, first_regular)?;
        let arc_names = match names_arcs {
            true => ArcNames::new(&mesh, crossings.iter().chain(&enclosures), factors),
            false => ArcNames::default(),
        };
        Ok(Built { mesh, topology, enclosures, arc_names, distances, evidence })
    }
}
