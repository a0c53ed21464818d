//! The cylindrical decomposition of a rectangle by curves, and its triangulation.

use isotopy_interval::Bounds;
use isotopy_isolate::{Point, Solver};
use isotopy_poly::{Poly, Var};

use crate::events::Events;
use crate::{Error, Faces, Stack};

/// A cell of a [`PlaneMap`], and the sample point in it.
///
/// Even columns are vertical segments and odd columns the open strips between them. In a column,
/// even rows are the curves and the rectangle's bottom and top, and odd rows the gaps between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    pub(crate) column: usize,
    pub(crate) row: usize,
}

impl Node {
    /// Its column, counted from the left.
    pub fn column(self) -> usize {
        self.column
    }

    /// Its row, counted from the bottom.
    pub fn row(self) -> usize {
        self.row
    }

    /// 0 for a vertex, 1 for an edge, 2 for a sector.
    pub fn dimension(self) -> usize {
        self.column % 2 + self.row % 2
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub x: Point,
    pub stack: Stack,
    /// In a strip, the section that each arc tends to on the left and on the right.
    pub limits: [Vec<usize>; 2],
}

/// A closed rectangle cut into vertices, edges and sectors, on each of which every given
/// polynomial has one sign and one order of vanishing.
///
/// Joining each sector's sample to the samples of its [`rim`](Self::rim) triangulates the
/// rectangle. Methods that take a [`Node`] expect one of this map's own.
#[doc(alias("ETopCur", "METopCur"))]
#[derive(Clone, Debug)]
pub struct PlaneMap {
    pub(crate) curves: Vec<Poly>,
    pub(crate) columns: Vec<Column>,
}

impl PlaneMap {
    /// Decomposes the first two axes of `bounds` by the zero sets of `polys`, in x and y.
    /// Constants are ignored.
    ///
    /// # Errors
    /// If a polynomial depends on z, or the exact algebra stops.
    pub fn new(solver: &Solver, polys: &[Poly], bounds: &Bounds) -> Result<Self, Error> {
        if polys.iter().any(|p| p.degree(Var::Z) > 0) {
            return Err(Error::Input("a plane curve cannot depend on z"));
        }
        let Events { curves, abscissae } = Events::new(solver, polys, bounds)?;
        let line = Stack::new(solver, &Point::empty(), &abscissae, bounds.lo(0)..=bounds.hi(0))?;
        let column = |position| -> Result<Column, Error> {
            solver.context().check()?;
            let x = line.point(position)?;
            let stack = Stack::new(solver, &x, &curves, bounds.lo(1)..=bounds.hi(1))?;
            Ok(Column { x, stack, limits: Default::default() })
        };
        let mut columns = vec![column(0)?];
        let mut previous = 0;
        for section in 1..line.sections() {
            let event = column(2 * section)?;
            if section + 1 == line.sections() || !uneventful(&event.stack, &curves) {
                columns.extend([column((previous + section - 1) | 1)?, event]);
                previous = section;
            }
        }
        let mut map = Self { curves, columns };
        for strip in (1..map.columns.len()).step_by(2) {
            let limits = [
                map.arc_limits(solver, strip, strip - 1)?,
                map.arc_limits(solver, strip, strip + 1)?,
            ];
            map.columns[strip].limits = limits;
        }
        Ok(map)
    }

    fn arc_limits(&self, solver: &Solver, strip: usize, side: usize) -> Result<Vec<usize>, Error> {
        let approach = |bits| self.abscissa_near(solver, strip, side, bits);
        self.columns[strip].stack.limits(&self.columns[side].stack, solver, &self.curves, approach)
    }

    /// Every node, by column and then by row.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + '_ {
        self.columns.iter().enumerate().flat_map(|(column, c)| {
            (0..2 * c.stack.sections() - 1).map(move |row| Node { column, row })
        })
    }

    pub(crate) fn column(&self, node: Node) -> Result<&Column, Error> {
        let column = self.columns.get(node.column);
        column
            .filter(|c| node.row < 2 * c.stack.sections() - 1)
            .ok_or(Error::Input("the node belongs to another map"))
    }

    /// A node's sample point.
    ///
    /// # Errors
    /// If the node belongs to another map.
    pub fn point(&self, node: Node) -> Result<Point, Error> {
        self.column(node)?.stack.point(node.row)
    }

    /// The curves that have a root at a node, with its multiplicity in y, and the vertical ones.
    pub(crate) fn curves_at(&self, node: Node) -> (&[(usize, u32)], &[usize]) {
        match self.column(node) {
            Ok(c) if node.row.is_multiple_of(2) => {
                (c.stack.members(node.row / 2), c.stack.vanishing())
            }
            Ok(c) => (&[], c.stack.vanishing()),
            Err(_) => (&[], &[]),
        }
    }

    /// Whether some polynomial vanishes on a node.
    pub fn on_curve(&self, node: Node) -> bool {
        let (members, vertical) = self.curves_at(node);
        !members.is_empty() || !vertical.is_empty()
    }

    /// Whether `to`, on the boundary of `from`, only continues it: both are off the curves, or on
    /// one branch that is smooth at `to` and meets no other there.
    pub fn continues(&self, from: Node, to: Node) -> bool {
        let (members, vertical) = self.curves_at(to);
        (members, vertical) == self.curves_at(from)
            && members.len() + vertical.len() <= 1
            && members.iter().all(|m| m.1 == 1)
    }

    /// The sides of the rectangle that a node lies in.
    pub fn sides(&self, node: Node) -> Faces {
        let top = self.column(node).is_ok_and(|c| node.row + 2 == 2 * c.stack.sections());
        Faces::ends(0, node.column == 0, node.column + 1 == self.columns.len())
            | Faces::ends(1, node.row == 0, top)
    }

    /// The two vertices of an edge, the left or lower one first.
    pub fn ends(&self, edge: Node) -> Option<[Node; 2]> {
        let Node { column, row } = edge;
        let limits = &self.column(edge).ok()?.limits;
        match (column % 2, row % 2) {
            (0, 1) => Some([Node { column, row: row - 1 }, Node { column, row: row + 1 }]),
            (1, 0) => Some([
                Node { column: column - 1, row: 2 * limits[0][row / 2] },
                Node { column: column + 1, row: 2 * limits[1][row / 2] },
            ]),
            _ => None,
        }
    }

    /// The boundary of a sector, anticlockwise: a vertex, an edge, a vertex, and so on, ending
    /// with an edge. Empty for any other node.
    pub fn rim(&self, sector: Node) -> Vec<Node> {
        if sector.dimension() != 2 {
            return Vec::new();
        }
        let below = Node { row: sector.row - 1, ..sector };
        let above = Node { row: sector.row + 1, ..sector };
        let (Some(low), Some(high)) = (self.ends(below), self.ends(above)) else {
            return Vec::new();
        };
        let mut rim = vec![low[0], below];
        rim.extend((low[1].row..=high[1].row).map(|row| Node { row, ..low[1] }));
        rim.push(above);
        rim.extend((low[0].row + 1..=high[0].row).rev().map(|row| Node { row, ..low[0] }));
        rim
    }
}

/// Whether the arcs pass straight through a vertical segment, because its event is elsewhere on
/// the line or not real: every root is simple, of one curve, and does not leave the rectangle.
fn uneventful(stack: &Stack, curves: &[Poly]) -> bool {
    let passes = |section| match stack.members(section) {
        [] => true,
        &[(curve, 1)] => {
            (0 < section && section + 1 < stack.sections()) || curves[curve].degree(Var::X) == 0
        }
        _ => false,
    };
    stack.vanishing().is_empty() && (0..stack.sections()).all(passes)
}
