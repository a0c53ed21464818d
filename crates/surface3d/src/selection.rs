//! Which samples become vertices.
//!
//! With a sample in every plane cell, any coordinates that keep the three orders embed the complex.
//! Most samples can go. Flat simplices that stand for the sections of a stack are *faithful* if no
//! two coincide, and none falls into the bottom or top unless its section is there.
//!
//! - A gap's sample goes if the straight edges that replace its sections are faithful.
//! - A strip's samples go all together, so that edges still join adjacent columns. Its arcs must be
//!   distinct and faithful, and each sector needs a *staircase*: triangles between its two sides,
//!   with faithful diagonals.
//! - The samples in the star of a vertical line's foot stay, and so do those under a wall.
//!
//! **Claim.** The complex is isotopic to the full one, and is embedded by the same rule.
//!
//! 1. The kept samples still triangulate the footprint, by edges within a column or between
//!    adjacent ones.
//! 2. All sheets over a sector are cut into the same plane triangles, and keep their order at each
//!    corner.
//! 3. By faithfulness, two sheets share a simplex only where they did before. So each sheet is the
//!    same disc as before, with the same rim, over the same plane polygon and in the same order.
//! 4. The cones about a vertical line lie over the star of its foot, in which nothing has changed.
//!    They meet the rest only over its rim, so the isotopy can fix the prism over the star. Levels
//!    matter only there, and flat triangles elsewhere need not respect them.

use isotopy_curve2d::{Error, PlaneCell, Stack};

use crate::decomposition::Decomposition;
use crate::incidence::{Attachment, Incidence};
use crate::staircase::staircase;

pub(crate) struct Selection {
    /// By cell.
    kept: Vec<bool>,
    /// By cell: the triangles of a sector without a sample, anticlockwise, as places in its rim.
    staircases: Vec<Vec<[usize; 3]>>,
}

impl Selection {
    pub fn new(decomposition: &Decomposition, incidence: &Incidence) -> Result<Self, Error> {
        let cells: Vec<PlaneCell> = decomposition.map.cells().collect();
        let mut selection =
            Self { kept: vec![true; cells.len()], staircases: vec![Vec::new(); cells.len()] };
        // The star of a foot lies in the gaps above and below it, and in the strips on either side.
        let feet: Vec<PlaneCell> =
            cells.iter().copied().filter(|&cell| decomposition.is_line(cell)).collect();
        let can_be_straight = |edge: PlaneCell| match (
            decomposition.lifted(edge),
            incidence.ends(decomposition, edge),
        ) {
            (Some(stack), [a, b]) => {
                stack.vanishing().is_empty() && faithful(decomposition, stack, [a, b].into_iter())
            }
            _ => true,
        };
        for &gap in cells.iter().filter(|cell| cell.column() % 2 == 0 && cell.row() % 2 == 1) {
            let is_in_star =
                decomposition.map.ends(gap).iter().flatten().any(|end| feet.contains(end));
            selection.kept[decomposition.number(gap)] = is_in_star || !can_be_straight(gap);
        }
        'strips: for strip in cells.chunk_by(|a, b| a.column() == b.column()).skip(1).step_by(2) {
            let is_in_star = feet.iter().any(|foot| foot.column().abs_diff(strip[0].column()) == 1);
            if is_in_star || !strip.iter().step_by(2).all(|&arc| can_be_straight(arc)) {
                continue;
            }
            for window in strip.windows(3).step_by(2) {
                // A window is an arc, the sector above it, and the next arc.
                let sector = window[1];
                let rim = incidence.rim(decomposition, sector);
                let stack = decomposition.stack(sector)?;
                if decomposition.map.ends(window[0]) == decomposition.map.ends(window[2]) {
                    continue 'strips;
                }
                if (0..stack.sections()).any(|section| decomposition.on_surface(stack, section)) {
                    let Some(triangles) =
                        selection.find_staircase(decomposition, sector, stack, rim)
                    else {
                        continue 'strips;
                    };
                    selection.staircases[decomposition.number(sector)] = triangles;
                }
            }
            strip.iter().for_each(|&cell| selection.kept[decomposition.number(cell)] = false);
        }
        Ok(selection)
    }

    pub fn keeps(&self, decomposition: &Decomposition, cell: PlaneCell) -> bool {
        self.kept[decomposition.number(cell)]
    }

    pub fn staircase(&self, decomposition: &Decomposition, sector: PlaneCell) -> &[[usize; 3]] {
        &self.staircases[decomposition.number(sector)]
    }

    /// Triangles from a sector's lower arc to its upper one, between the kept cells on its two
    /// sides, such that every diagonal is faithful.
    fn find_staircase(
        &self,
        decomposition: &Decomposition,
        sector: PlaneCell,
        stack: &Stack,
        rim: &[Attachment],
    ) -> Option<Vec<[usize; 3]>> {
        let [left, right] = [sector.column() - 1, sector.column() + 1].map(|column| {
            let on_side = |&place: &usize| {
                rim[place].cell.column() == column && self.keeps(decomposition, rim[place].cell)
            };
            let mut side: Vec<usize> = (0..rim.len()).filter(on_side).collect();
            side.sort_by_key(|&place| rim[place].cell.row());
            side
        });
        staircase([&left, &right], |places| {
            faithful(decomposition, stack, places.iter().map(|&place| &rim[place]))
        })
    }
}

/// Whether flat simplices on these corners can stand for the sections of `stack` on the surface.
fn faithful<'a>(
    decomposition: &Decomposition,
    stack: &Stack,
    corners: impl Iterator<Item = &'a Attachment> + Clone,
) -> bool {
    let top = stack.sections() - 1;
    // Limits ascend with the section, so it is enough to compare neighbours. A sheet then has no
    // edge in common with another, nor with the bottom or top.
    let mut below = 0;
    (1..=top).filter(|&s| s == top || decomposition.on_surface(stack, s)).all(|section| {
        let below = std::mem::replace(&mut below, section);
        corners.clone().any(|corner| corner.positions[below] != corner.positions[section])
    })
}
