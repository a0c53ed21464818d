//! From the hard cells of a subdivision to a seam.

use std::sync::atomic::{AtomicU64, Ordering};

use isotopy_condition::Rule;
use isotopy_condition::strata::Setting;
use isotopy_curve2d::Patch;
use isotopy_interval::Bounds;
use isotopy_isolate::Solver;
use isotopy_poly::{Context, Factors, Poly, Var};
use isotopy_pvmesh::{Seam, Subdivision};
use isotopy_surface3d::Surface;
use rayon::prelude::*;

use crate::agreement::check_planes;
use crate::frame::Frame;
use crate::join::Joiner;
use crate::{Enclosure, Error, Samples};

/// This many hard cells repay the algebra that curve cells share, which costs as much as five to
/// ten exact decompositions. Fewer cells are also large, and seldom simple enough.
const MANY_CELLS: usize = 48;

/// The exact work on the hard cells of a subdivision.
#[derive(Clone, Copy, Debug)]
pub struct Merge<'a> {
    cells: &'a Subdivision,
    factors: &'a Factors,
    projection: Option<Var>,
}

/// The hard cells, each decomposed by itself.
struct Decomposed {
    frame: Frame,
    /// By hard cell, in the frame.
    patches: Vec<Patch>,
    /// The algebra that they shared, if they are of a surface.
    surface: Option<Surface>,
}

impl<'a> Merge<'a> {
    /// For a subdivision and the factors that it was made from.
    pub fn new(cells: &'a Subdivision, factors: &'a Factors) -> Self {
        Self { cells, factors, projection: None }
    }

    /// Projects along this axis, rather than the one that looks cheapest. The topology is the same
    /// for each. A plane curve ignores z.
    #[must_use]
    pub fn projection(self, axis: Var) -> Self {
        Self { projection: Some(axis), ..self }
    }

    /// Decomposes the hard cells, on the current rayon pool, and joins them. Returns the seam for
    /// [`Subdivision::finish`], and an enclosure for each of its singular vertices.
    ///
    /// # Errors
    /// See [`Error`].
    #[doc(alias = "Merge")]
    pub fn run(&self, context: &Context) -> Result<(Seam, Vec<Enclosure>), Error> {
        let Decomposed { frame, patches, .. } = self.decompose(context)?;
        Joiner::new(self.cells, frame, &patches).run(context)
    }

    /// The same, with the points and arcs of the set that the decomposition found.
    ///
    /// # Errors
    /// See [`Error`].
    #[doc(hidden)]
    pub fn run_with_samples(
        &self,
        context: &Context,
    ) -> Result<(Seam, Vec<Enclosure>, Samples), Error> {
        let Decomposed { frame, patches, surface } = self.decompose(context)?;
        let (seam, enclosures) = Joiner::new(self.cells, frame, &patches).run(context)?;
        Ok((seam, enclosures, Samples::new(self.cells, frame, &patches, surface)))
    }

    fn decompose(&self, context: &Context) -> Result<Decomposed, Error> {
        let cells = self.cells;
        let polys: Vec<&Poly> = self.factors.iter().map(|factor| factor.0).collect();
        // Only factors that reach a hard cell are projected, so only those choose the frame.
        let mut live: Vec<usize> =
            (0..cells.hard_cells().len()).flat_map(|n| cells.hard_factors(n)).copied().collect();
        live.sort_unstable();
        live.dedup();
        if live.last().is_some_and(|&index| index >= polys.len()) {
            return Err(Error::Mismatch("the subdivision is of other factors"));
        }
        let live: Vec<&Poly> = live.into_iter().map(|index| polys[index]).collect();
        let (frame, mut surface) = match cells.dimension() {
            2 => (Frame::choose_in_plane(&live, self.projection), None),
            _ if self.projection.is_some() => (Frame::choose(&live, self.projection), None),
            _ => Frame::choose(&live, None).or_face_on(
                self.factors,
                &live,
                cells.hard_cells(),
                context,
            )?,
        };
        let variables = frame.to_world(Var::ALL);
        let factors = self.factors.permute(variables);
        let patches = if live.is_empty() {
            Vec::new()
        } else if cells.dimension() == 2 {
            let solver = Solver::new(context);
            let polys: Vec<Poly> = factors.iter().map(|f| f.0.clone()).collect();
            self.patches(frame, context, |bounds, live, rule| match rule {
                Some(rule) => {
                    let setting = Setting { rule, solver: &solver, factors: &polys, variables };
                    isotopy_curve2d::boundary(setting, bounds)
                }
                None => {
                    let live: Vec<Poly> = live.iter().map(|&index| polys[index].clone()).collect();
                    isotopy_curve2d::patch(&solver, &live, bounds)
                }
            })?
        } else {
            let is_many = cells.hard_cells().len() >= MANY_CELLS;
            let surface = surface.get_or_insert_with(|| Surface::new(&factors, context));
            self.patches(frame, context, |bounds, live, rule| match rule {
                Some(rule) => surface.boundary(bounds, rule, variables),
                None => {
                    let quick = is_many.then(|| surface.curve_cell(bounds, live)).flatten();
                    quick.map_or_else(|| surface.patch(bounds, live), Ok)
                }
            })?
        };
        Ok(Decomposed { frame, patches, surface })
    }

    fn patches(
        &self,
        frame: Frame,
        context: &Context,
        patch: impl Fn(&Bounds, &[usize], Option<&Rule>) -> Result<Patch, isotopy_curve2d::Error> + Sync,
    ) -> Result<Vec<Patch>, Error> {
        let cells = self.cells;
        let done = AtomicU64::new(0);
        let one = |number: usize| {
            let world = cells.cell_bounds(cells.hard_cells()[number]);
            let bounds = frame.bounds(&world).ok_or(Error::Mismatch("a cell is empty"))?;
            let rule = cells.hard_rule(number);
            for (k, (factor, _)) in self.factors.iter().enumerate() {
                if rule.is_some_and(|rule| rule.depends_on(k)) {
                    check_planes(factor, !self.factors.is_complete(), &world, cells.bounds())?;
                }
            }
            let patch = patch(&bounds, cells.hard_factors(number), rule)?;
            context.report(
                "exact cells",
                done.fetch_add(1, Ordering::Relaxed) + 1,
                cells.hard_cells().len() as u64,
            );
            Ok(patch)
        };
        context.report("exact cells", 0, cells.hard_cells().len() as u64);
        // The first cell computes the projection, with every thread's help, and the rest share it.
        let mut patches = vec![one(0)?];
        patches.extend(
            (1..cells.hard_cells().len())
                .into_par_iter()
                .map(one)
                .collect::<Result<Vec<_>, Error>>()?,
        );
        Ok(patches)
    }
}
