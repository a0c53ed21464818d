//! The fine surface, by halving tetrahedra until it is near enough to the skin.
//!
//! Only what will be seen is refined. A *survey* finds which shells are sealed in. It is made first,
//! and again whenever all else has passed, since halving may open or close a cavity.

use isotopy_geometry::{Extent, Point, Tree};
use isotopy_mesh::Mesh;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::band::Band;
use crate::contour::Contour;
use crate::grid::{Grid, Status, Tetrahedron};
use crate::offset::Offset;
use crate::plan::FINE;
use crate::shells::{Shells, Surface};
use crate::skeleton::Probe;
use crate::{Error, creases};

/// The most rounds. Three halve a size, and a tetrahedron smaller than the band passes; but each
/// cavity that opens starts again from large ones.
const ROUNDS: u64 = 400;
/// About how many rounds are usual, for the progress that is reported.
const USUAL_ROUNDS: u64 = 12;
/// The tetrahedra that are tested between looks at the context.
const RUN: usize = 1024;
/// The shortest crease that is kept sharp, in radii.
const LEAST_CREASE: f64 = 1.0;

struct Refinement<'a> {
    offset: &'a Offset<'a>,
    grid: Grid<'a>,
    contour: Contour,
    /// The witnesses that a survey has found inside the solid.
    buried: Vec<Probe>,
}

/// A surface in the band of [`FINE`], with its creases marked, and without what is to be filled.
/// Every witness outside the set is outside it. Also counts the triangles that were made.
pub(crate) fn surface(offset: &Offset, shift: Point) -> Result<(Mesh, usize), Error> {
    let Offset { skeleton, plan, .. } = offset;
    let grid = Grid::new(skeleton, plan, shift)?;
    let mut work = Refinement { offset, grid, contour: Contour::default(), buried: Vec::new() };
    let mut needs_survey = true;
    for round in 0..ROUNDS {
        plan.context.report("thickening", round.min(USUAL_ROUNDS), USUAL_ROUNDS);
        work.contour.update(&mut work.grid, skeleton, plan)?;
        let surface = needs_survey.then(|| work.survey()).transpose()?;
        work.test()?;
        work.dig();
        needs_survey = work.grid.cells.iter().all(|cell| cell.status != Status::Failed);
        if !needs_survey {
            work.grid.halve_failed()?;
        } else if let Some(surface) = surface {
            let is_on_divide = |v: u32| work.contour.vertices[v as usize].is_on_divide;
            let creases = creases::of(&surface, is_on_divide, LEAST_CREASE * plan.radius);
            return Ok((surface.into_mesh(creases, plan)?, work.contour.triangles.len()));
        }
    }
    Err(Error::check("halving did not end"))
}

impl Refinement<'_> {
    /// Returns the triangles beside the open air, or beside a cavity that has a witness and is not in
    /// the set. The tetrahedra with none of those are hidden.
    fn survey(&mut self) -> Result<Surface, Error> {
        let Contour { vertices, triangles, .. } = &self.contour;
        let current = self.grid.cells.iter().flat_map(|cell| &triangles[cell.triangles()]);
        let vertices = vertices.iter().map(|vertex| vertex.at).collect();
        let mut surface = Surface { vertices, triangles: current.copied().collect() };

        let nesting = Shells::of(&surface).nesting();
        let mut is_open = FxHashMap::from_iter([(None, true)]);
        for (witness, air) in self.offset.witnesses.iter().zip(self.offset.airs(&nesting)) {
            match air {
                None => self.buried.push(*witness),
                Some(air) if is_open.contains_key(&air) => {}
                Some(air) => _ = is_open.insert(air, !self.offset.is_in_set(witness)?),
            }
        }
        let stays = nesting.staying(|air| is_open.get(&air) == Some(&true));
        let mut rest = &stays[..];
        for cell in &mut self.grid.cells {
            let own;
            (own, rest) = rest.split_at(cell.triangles().len());
            cell.is_hidden = !own.is_empty() && !own.contains(&true);
        }
        surface.retain(&stays);
        Ok(surface)
    }

    /// Tests each tetrahedron that is neither tested nor hidden.
    fn test(&mut self) -> Result<(), Error> {
        let Offset { skeleton, plan, .. } = self.offset;
        let band = Band::new(skeleton, plan, FINE);
        let is_in_band = |ids: &[u32; 3]| {
            let corners = ids.map(|v| &self.contour.vertices[v as usize]);
            band.holds(corners.map(|corner| corner.at), corners[0].nearest)
        };
        self.grid.cells.par_chunks_mut(RUN).try_for_each(|run| {
            for cell in run.iter_mut().filter(|c| c.status == Status::Untested && !c.is_hidden) {
                let passes = self.contour.triangles[cell.triangles()].iter().all(is_in_band);
                cell.status = if passes { Status::Passed } else { Status::Failed };
            }
            Ok(plan.context.check()?)
        })
    }

    /// Fails each tetrahedron about a buried witness that is large enough to reach the skin from it.
    fn dig(&mut self) {
        if self.buried.is_empty() {
            return;
        }
        let numbers: Vec<u32> = (0..self.buried.len() as u32).collect();
        let tree = Tree::exact(&numbers, &|k| Extent::of(&[self.buried[k as usize].at]));
        let buries = |cell: &Tetrahedron| {
            let reach = self.offset.plan.radius + self.grid.diameter(cell);
            let is_shallow = |k: u32| self.buried[k as usize].distance <= reach;
            tree.find(&Extent::of(&self.grid.corners(cell)), &is_shallow).is_some()
        };
        let verdicts: Vec<bool> = self.grid.cells.par_iter().map(buries).collect();
        for (cell, _) in self.grid.cells.iter_mut().zip(verdicts).filter(|&(_, buries)| buries) {
            cell.status = Status::Failed;
        }
    }
}
