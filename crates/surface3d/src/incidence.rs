//! Where the sections over each plane cell go on its boundary.

use isotopy_curve2d::{Error, Node};

use crate::cells::Cells;
use crate::cone::Slabs;

/// A cell on the boundary of another, and for each section over the other, the position that it
/// is joined to in this one's stack.
pub(crate) struct Reach {
    pub node: Node,
    pub positions: Vec<usize>,
}

/// By node: the two ends of an edge, or the rim of a sector. Empty where no surface is near.
pub(crate) struct Incidence(Vec<Vec<Reach>>);

impl Incidence {
    pub fn new(cells: &Cells) -> Result<Self, Error> {
        let ends = cells.map.nodes().map(|edge| edge_ends(cells, edge));
        let mut incidence = Self(ends.collect::<Result<_, _>>()?);
        for sector in cells.map.nodes().filter(|node| node.dimension() == 2) {
            incidence.0[cells.number(sector)] = incidence.sector_rim(cells, sector)?;
        }
        Ok(incidence)
    }

    pub fn ends(&self, cells: &Cells, edge: Node) -> &[Reach] {
        &self.0[cells.number(edge)]
    }

    /// In the order of the plane map's rim. If the sector has no sheet, only its walls are listed,
    /// each after the vertex before it.
    pub fn rim(&self, cells: &Cells, sector: Node) -> &[Reach] {
        &self.0[cells.number(sector)]
    }

    fn sector_rim(&self, cells: &Cells, sector: Node) -> Result<Vec<Reach>, Error> {
        let (stack, nodes) = (cells.stack(sector)?, cells.map.rim(sector));
        let sheets = (0..stack.sections()).any(|s| cells.on_surface(stack, s));
        let mut rim = Vec::new();
        for pair in nodes.chunks_exact(2) {
            let (vertex, edge) = (pair[0], pair[1]);
            if !sheets && cells.lifted(edge).is_none_or(|stack| stack.vanishing().is_empty()) {
                continue;
            }
            let limits = cells.limits(sector, edge)?;
            let positions = if cells.is_line(vertex) {
                let slabs = Slabs::new(cells, cells.stack(vertex)?);
                (0..limits.len()).map(|section| slabs.apex_above(cells, stack, section)).collect()
            } else {
                let end = self.ends(cells, edge).iter().find(|end| end.node == vertex);
                let end = end.ok_or(Error::Inconsistent("a rim is broken"))?;
                limits.iter().map(|&section| end.positions[section]).collect()
            };
            rim.push(Reach { node: vertex, positions });
            rim.push(Reach {
                node: edge,
                positions: limits.iter().map(|section| 2 * section).collect(),
            });
        }
        Ok(rim)
    }
}

fn edge_ends(cells: &Cells, edge: Node) -> Result<Vec<Reach>, Error> {
    let (Some(ends), Some(stack)) = (cells.map.ends(edge), cells.lifted(edge)) else {
        return Ok(Vec::new());
    };
    let reach = |node: Node| {
        let positions = match cells.is_line(node) {
            true => Slabs::new(cells, cells.stack(node)?).limits(cells, stack),
            false => cells.limits(edge, node)?.iter().map(|section| 2 * section).collect(),
        };
        Ok(Reach { node, positions })
    };
    ends.into_iter().map(reach).collect()
}
