//! The stack over a sample of the plane map, and its vertices.

use isotopy_curve2d::{Faces, Vertex};
use isotopy_interval::enclosure::{Double, Enclosure, Single};
use isotopy_isolate::filter::{Line, Segment, short_between};

use super::Cell;
use super::plane::{Column, LEVELS, SHADOW};

/// A point of a column at a *position*, which is `2 i` for row `i` and odd for the gaps between.
pub(super) struct Sample {
    y: Single,
    pub stack: Line,
    /// Whether its roots become vertices. Otherwise it only stands for its plane cell.
    pub is_kept: bool,
    /// The number of its first vertex, once it has been given any.
    first: u32,
}

/// The samples of a column or a strip, by position. A plane edge that is on no curve has none
/// unless it is kept, as its sections are those of a sector beside it.
pub(super) type Samples = Vec<Option<Sample>>;

impl Sample {
    pub fn new(cell: &Cell, column: &Column, position: usize, is_kept: bool) -> Option<Self> {
        let row = &column.rows[position / 2];
        let is_row = position.is_multiple_of(2);
        let y = match is_row {
            true => row.y,
            false => short_between([row.y, column.rows[position / 2 + 1].y])?,
        };
        let is_in_shadow = column.is_upright() || (is_row && row.is_on(SHADOW));
        let roots = cell.shadow.filter(|_| is_in_shadow).map(|shadow| shadow.roots);
        let repeated = roots.map(|roots| (&roots.highest, roots.multiplicity));
        let is_root = LEVELS.map(|level| is_row && row.is_on(level));
        let segment =
            Segment { axis: 2, through: [column.near, y, Single::int(0)], range: cell.near[2] };
        let stack = Line::new(cell.f, repeated, segment, is_root, cell.solver.context())?;
        Some(Self { y, stack, is_kept, first: 0 })
    }

    /// The number of the vertex at a section that is a root.
    pub fn vertex(&self, section: usize) -> u32 {
        self.first + section as u32 - u32::from(self.stack.sections()[0].multiplicity == 0)
    }

    /// Adds its roots to `vertices`. It is at `position` in the column of the given `number`, and
    /// in these `faces`. Each coordinate is taken from `f64` if that is accurate enough.
    pub fn add_vertices(
        &mut self,
        cell: &Cell,
        column: &Column,
        [number, position]: [usize; 2],
        faces: Faces,
        vertices: &mut Vec<Vertex>,
    ) -> Option<()> {
        self.first = vertices.len() as u32;
        let sections = self.stack.sections();
        let top = sections.len() - 1;
        // The ordinate of a gap is exact. That of a row is polished at most once.
        let mut known = (position % 2 == 1).then(|| Double::from_single(&self.y));
        let mut narrow_y = || {
            known = known.or_else(|| column.polished(cell, position / 2));
            known
        };
        for (section, root) in sections.iter().enumerate().filter(|s| s.1.multiplicity > 0) {
            let is_singular = root.multiplicity > 1;
            let allowed = |axis| Vertex::accuracy(is_singular) * cell.width(axis);
            let y = if self.y.radius() < allowed(1) {
                Double::from_single(&self.y)
            } else {
                narrow_y()?
            };
            let z = if section == 0 || section == top {
                cell.bounds[2][usize::from(section == top)]
            } else if root.at.radius() < allowed(2) {
                Double::from_single(&root.at)
            } else {
                let simple = if is_singular { &cell.shadow?.roots.highest } else { cell.f };
                simple.polish(2, [column.x, narrow_y()?, Double::int(0)], root.at)?
            };
            let point = [column.x, y, z];
            (0..3).all(|axis| point[axis].radius() < allowed(axis)).then_some(())?;
            vertices.push(Vertex::placed(
                [number as u32, position as u32, 2 * section as u32],
                point.map(|coordinate| coordinate.to_single().mid()),
                faces | Faces::ends(2, section == 0, section == top),
                is_singular,
            ));
        }
        Some(())
    }
}
