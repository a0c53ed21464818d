//! One vertical segment of a curve cell's footprint, cut by all the curves.

use isotopy_interval::enclosure::{Double, Enclosure, Single};
use isotopy_isolate::filter::{Limits, Line, Segment};

use super::SHADOW;
use super::events::Event;
use crate::curve_cell::Cell;

/// An end of a column, or a point of it on some curve.
#[derive(Clone, Copy)]
pub(in crate::curve_cell) struct Row {
    pub y: Single,
    /// For each curve that has a root here, which section of its line that is.
    sections: [Option<usize>; 3],
}

impl Row {
    pub fn is_on(&self, curve: usize) -> bool {
        self.sections[curve].is_some()
    }

    /// A curve that it is on; the shadow, if that is one.
    pub fn curve(&self) -> Option<usize> {
        self.sections.iter().rposition(Option::is_some)
    }
}

pub(in crate::curve_cell) struct Column<'a> {
    pub x: Double,
    pub near: Single,
    /// Ascending, from the lower end to the upper.
    pub rows: Vec<Row>,
    event: Event<'a>,
    /// For each curve, unless it is known to miss the footprint.
    lines: [Option<Line>; 3],
}

impl<'a> Column<'a> {
    /// The column at `x`, if `event` is all that is special about it.
    pub(super) fn new(
        cell: &Cell,
        x: Double,
        event: Event<'a>,
        present: [bool; 3],
    ) -> Option<Self> {
        let near = x.to_single();
        let mut rows = Vec::with_capacity(8);
        rows.extend(cell.near[1].map(|y| Row { y, sections: [None; 3] }));
        let mut lines = [None, None, None];
        // Two curves that are known to have a common root inside the range.
        let mut meeting = match event {
            Event::Crossing(curves) => Some(curves),
            _ => None,
        };
        for curve in (0..3).filter(|&curve| present[curve]) {
            let Some((poly, z)) = cell.curve(curve) else { continue };
            let (mut repeated, mut is_root) = (None, [false; 2]);
            match event {
                _ if event.curve() != Some(curve) => {}
                Event::Exit { side, .. } => is_root[side] = true,
                Event::Turn { roots, .. } => repeated = Some(roots),
                _ => {}
            }
            let line = Line::new(
                poly,
                repeated.map(|roots| (&roots.highest, roots.multiplicity)),
                Segment {
                    axis: 1,
                    through: [near, Single::int(0), z.to_single()],
                    range: cell.near[1],
                },
                is_root,
                cell.solver.context(),
            )?;
            let last = line.sections().len() - 1;
            for (number, section) in line.sections().iter().enumerate() {
                let place = match number {
                    _ if section.multiplicity == 0 => continue,
                    0 => 0,
                    _ if number == last => rows.len() - 1,
                    _ => {
                        let inner = &rows[1..rows.len() - 1];
                        let place = 1 + inner.partition_point(|row| row.y.mid() < section.at.mid());
                        rows.insert(place, Row { y: section.at, sections: [None; 3] });
                        place
                    }
                };
                rows[place].sections[curve] = Some(number);
                // A singular point is a multiple root in z, so it is over the shadow.
                if section.multiplicity > 1 && repeated.is_some_and(|roots| roots.is_singular) {
                    meeting = Some([curve, SHADOW]);
                }
            }
            lines[curve] = Some(line);
        }
        if let Some(curves) = meeting {
            join(&mut rows, curves)?;
        }
        let is_sorted = rows.is_sorted_by(|a, b| a.y.is_below(&b.y));
        is_sorted.then_some(Self { x, near, rows, event, lines })
    }

    /// Whether all of it is in the shadow.
    pub fn is_upright(&self) -> bool {
        matches!(self.event, Event::Upright)
    }

    /// The multiplicity of a curve's root at a row.
    fn multiplicity(&self, row: usize, curve: usize) -> u32 {
        let root = self.lines[curve].as_ref().zip(self.rows[row].sections[curve]);
        root.map_or(0, |(line, section)| line.sections()[section].multiplicity)
    }

    /// A lower bound on the order to which a curve vanishes at a row, in every direction.
    pub(super) fn order(&self, row: usize, curve: usize) -> usize {
        let is_singular = matches!(self.event, Event::Turn { roots, .. } if roots.is_singular);
        self.multiplicity(row, curve).min(if is_singular { 2 } else { 1 }) as usize
    }

    /// A narrow enclosure of a row's ordinate.
    pub fn polished(&self, cell: &Cell, row: usize) -> Option<Double> {
        if row == 0 || row + 1 == self.rows.len() {
            return Some(cell.bounds[1][usize::from(row > 0)]);
        }
        let curve = self.rows[row].curve()?;
        let (poly, z) = cell.curve(curve)?;
        let simple = match self.event {
            Event::Turn { roots, .. } if self.multiplicity(row, curve) > 1 => &roots.highest,
            _ => poly,
        };
        simple.polish(1, [self.x, Double::int(0), z], self.rows[row].y)
    }

    /// For each row of this sample of a strip, the row that its arc ends at in a column beside it.
    /// Each curve is followed by itself, so they need not ascend.
    pub(super) fn limits(&self, side: &Column) -> Option<Limits> {
        let mut limits = Limits::from_elem(side.rows.len() - 1, self.rows.len());
        limits[0] = 0;
        for (curve, line) in self.lines.iter().enumerate() {
            let Some(line) = line else { continue };
            let ends = line.limits(side.lines[curve].as_ref()?)?;
            for (limit, row) in limits.iter_mut().zip(&self.rows) {
                if let Some(section) = row.sections[curve] {
                    let is_end = |end: &Row| end.sections[curve] == Some(ends[section]);
                    *limit = side.rows.iter().position(is_end)?;
                }
            }
        }
        Some(limits)
    }
}

/// Makes one row of the common root of two curves.
///
/// That root is in two enclosures, which therefore overlap. The first two rows that may overlap
/// are joined. If the caller then finds all rows apart, they were the only two, and so the right
/// ones.
fn join(rows: &mut Vec<Row>, [a, b]: [usize; 2]) -> Option<()> {
    let lower = rows.windows(2).position(|pair| !pair[0].y.is_below(&pair[1].y))?;
    (0 < lower && lower + 2 < rows.len()).then_some(())?;
    let upper = rows.remove(lower + 1);
    let row = &mut rows[lower];
    row.y = row.y.hull(&upper.y);
    row.sections = [0, 1, 2].map(|curve| row.sections[curve].or(upper.sections[curve]));
    (row.is_on(a) && row.is_on(b)).then_some(())
}
