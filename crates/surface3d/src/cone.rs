//! The surface around a vertical line, as a stack of cones.
//!
//! The levels cut the prism over the star of the line's foot into slabs, each with at most one
//! special height. All level curves are in the plane map, so shrinking the star toward the foot is
//! an isotopy of each slab. A thin slab is a product along the line away from its special point,
//! so it is a regular neighbourhood of that point, or of any point of the line if it has none.
//! The surface in it is therefore the cone from that *apex* over its trace on the slab's faces,
//! leaving out the faces that contain the apex. The mesh's slab is star-shaped about the apex, as
//! each of its other faces is a triangle through a point straight above or below the apex, or is
//! upright over the rim of the star. So the cone is embedded.

use isotopy_curve2d::{Error, Node, Stack};

use crate::cells::Cells;
use crate::lift::Lift;

/// Positions in the stack of a vertical line.
pub(crate) struct Slabs {
    /// The bottom, the levels and the top.
    levels: Vec<usize>,
    /// One for each slab between two of those.
    pub apexes: Vec<usize>,
}

impl Slabs {
    pub fn new(cells: &Cells, line: &Stack) -> Self {
        let levels: Vec<usize> =
            (0..line.sections()).filter(|&s| cells.on_level(line, s)).map(|s| 2 * s).collect();
        let apex = |slab: &[usize]| {
            let special = (slab[0]..=slab[1]).step_by(2).find(|p| cells.is_special(line, p / 2));
            special.unwrap_or(slab[0] + 1)
        };
        Self { apexes: levels.windows(2).map(apex).collect(), levels }
    }

    /// The apex of the slab just above a section of a nearby stack, or of the last slab.
    pub fn apex_above(&self, cells: &Cells, stack: &Stack, section: usize) -> usize {
        self.apexes[levels_up_to(cells, stack, section).min(self.apexes.len() - 1)]
    }

    /// The point of the line that each section over a neighbouring edge is joined to.
    pub fn limits(&self, cells: &Cells, stack: &Stack) -> Vec<usize> {
        let limit = |section| match cells.on_level(stack, section) {
            true => self.levels[levels_up_to(cells, stack, section)],
            false => self.apex_above(cells, stack, section),
        };
        (0..stack.sections()).map(limit).collect()
    }
}

/// How many levels there are above the bottom and not above a section.
fn levels_up_to(cells: &Cells, stack: &Stack, section: usize) -> usize {
    (1..=section).filter(|&s| cells.on_level(stack, s)).count()
}

impl Lift<'_> {
    /// Cones the arcs that run out from a line along a level. Each such triangle continues the
    /// sheet that ends on its edge from the apex, and is oriented like it.
    pub fn add_level_triangles(&mut self, foot: Node) -> Result<(), Error> {
        let cells = self.cells;
        let slabs = Slabs::new(cells, cells.stack(foot)?);
        let spokes =
            cells.map.nodes().filter(|&e| cells.map.ends(e).is_some_and(|v| v.contains(&foot)));
        for (edge, stack) in spokes.filter_map(|edge| Some((edge, cells.lifted(edge)?))) {
            let on_level = (0..stack.sections()).filter(|&s| cells.on_level(stack, s));
            for (level, section) in
                on_level.enumerate().filter(|&(_, s)| cells.on_surface(stack, s))
            {
                let (outer, inner) =
                    (self.id(edge, 2 * section), self.id(foot, slabs.levels[level]));
                for &apex in slabs.apexes.iter().take(level + 1).skip(level.saturating_sub(1)) {
                    let apex = self.id(foot, apex);
                    if apex == inner {
                        continue;
                    }
                    let has = |t: &[u32; 3], from, to| {
                        (0..3).any(|i| (t[i], t[(i + 1) % 3]) == (from, to))
                    };
                    let mut sheets =
                        self.triangles.iter().filter(|t| t.contains(&apex) && t.contains(&outer));
                    let (Some(sheet), None) = (sheets.next(), sheets.next()) else {
                        return Err(Error::Inconsistent(
                            "the surface changes at an ordinary height of a line",
                        ));
                    };
                    self.add([apex, outer, inner], has(sheet, outer, apex));
                }
            }
        }
        Ok(())
    }
}
