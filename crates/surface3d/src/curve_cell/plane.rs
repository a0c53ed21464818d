//! The plane map of a curve cell: its footprint, cut by the two level curves and the shadow.
//!
//! **Claim.** If there is a map, then in each of its strips the curves are disjoint graphs over x,
//! which stay off the footprint's sides, and end where the strip's `limits` say.
//!
//! 1. There is a column wherever a curve meets a side along x or has a multiple root in y, or is
//!    upright: [`mod@events`] finds those. So in a strip each curve by itself is disjoint graphs,
//!    and [`Line::limits`](isotopy_isolate::filter::Line::limits) gives their ends.
//! 2. Take two arcs of different curves that are neighbours at the strip's sample. A polyline runs
//!    across the strip, and at each column it is between their ends, or starts at their common end.
//!    Neither curve meets it elsewhere. So the arcs stay on its two sides.
//! 3. By 1 and 2 all neighbours, and so all arcs, keep their order.
//!
//! Where two arcs change their order, Newton's method finds a crossing, which gets a column. It
//! need not be the only one: step 2 is proved afresh on both sides of it.

mod column;
mod events;

use isotopy_interval::enclosure::{Double, Enclosure, Single};
use isotopy_isolate::filter::{FloatPoly, Limits, short_between};

pub(super) use column::Column;
use events::{Event, events};

use super::{Branch, Cell};

/// The numbers of the curves. The level curves are those of the bottom and the top.
pub(super) const LEVELS: [usize; 2] = [0, 1];
pub(super) const SHADOW: usize = 2;

/// The most crossings in one cell. A cell with more is left to the exact decomposition.
const MOST_CROSSINGS: usize = 6;
/// A crossing is proved within this share of the cell's width: far above the noise of `f64`, and so
/// small that the gradients hardly change.
const CROSSING_REACH: f64 = 1e-9;

/// An open strip between two columns.
pub(super) struct Strip<'a> {
    /// Its rows are the arcs.
    pub sample: Column<'a>,
    /// For each arc, the row at which it ends on the left and on the right.
    pub limits: [Limits; 2],
}

/// Columns in ascending order, with a strip between each two.
pub(super) struct Plane<'a> {
    pub columns: Vec<Column<'a>>,
    pub strips: Vec<Strip<'a>>,
}

impl<'a> Cell<'a> {
    /// A curve's polynomial, and the height at which it is taken. An upright shadow is not here.
    fn curve(&self, curve: usize) -> Option<(&'a FloatPoly, Double)> {
        match curve {
            SHADOW => self.shadow.filter(|g| !g.is_upright).map(|g| (g.curve, Double::int(0))),
            level => Some((self.f, self.bounds[2][level])),
        }
    }
}

impl<'a> Plane<'a> {
    pub fn new(cell: &Cell<'a>, turns: &'a [Branch]) -> Option<Self> {
        let events = events(cell, turns)?;
        let first = Column::new(cell, cell.bounds[0][0], Event::None, [true; 3])?;
        // A curve that has no event, and misses the left side, has no leftmost point.
        let present = [0, 1, 2].map(|curve| {
            first.rows.iter().any(|row| row.is_on(curve))
                || events.iter().any(|(_, event)| event.curve() == Some(curve))
        });
        let mut columns = Vec::with_capacity(events.len() + 2);
        columns.push(first);
        for (x, event) in events.into_iter().chain([(cell.bounds[0][1], Event::None)]) {
            columns.push(Column::new(cell, x, event, present)?);
        }
        let most_columns = columns.len() + MOST_CROSSINGS;
        let mut strips = Vec::with_capacity(columns.len());
        while let [left, right, ..] = &columns[strips.len()..] {
            let sides = [left, right];
            let strip = Strip::new(cell, sides, present)?;
            if let Some(side) = (0..2).find(|&side| !strip.limits[side].is_sorted()) {
                let (x, event) = strip.crossing(cell, side, sides[side])?;
                (columns.len() < most_columns).then_some(())?;
                columns.insert(strips.len() + 1, Column::new(cell, x, event, present)?);
            } else {
                let arcs = strip.sample.rows.len();
                (1..arcs - 2).all(|arc| strip.stays_below_next(cell, arc, sides)).then_some(())?;
                strips.push(strip);
            }
        }
        Some(Self { columns, strips })
    }
}

impl<'a> Strip<'a> {
    /// `None` unless the columns are proved to be in order.
    fn new(cell: &Cell<'a>, sides: [&Column; 2], present: [bool; 3]) -> Option<Self> {
        let x = short_between(sides.map(|side| side.near))?;
        let sample = Column::new(cell, Double::from_single(&x), Event::None, present)?;
        let limits = [sample.limits(sides[0])?, sample.limits(sides[1])?];
        Some(Self { sample, limits })
    }

    /// A crossing of the first two arcs that are in the other order at the column on one side.
    fn crossing(&self, cell: &Cell, side: usize, column: &Column) -> Option<(Double, Event<'a>)> {
        let limits = &self.limits[side];
        let arc = limits.windows(2).position(|pair| pair[0] > pair[1])?;
        let here = [arc, arc + 1].map(|arc| &self.sample.rows[arc]);
        let there = [arc, arc + 1].map(|arc| &column.rows[limits[arc]]);
        // Start where they would cross if they were straight.
        let [near, far] = [here, there].map(|[low, high]| high.y.mid() - low.y.mid());
        let mix = |a: Single, b: Single| a.mid() + (b.mid() - a.mid()) * near / (near - far);
        let start = [mix(self.sample.near, column.near), mix(here[0].y, there[0].y)];
        let curves = [here[0].curve()?, here[1].curve()?];
        let polys = [cell.curve(curves[0])?, cell.curve(curves[1])?];
        let [x, y] = FloatPoly::crossing(polys, start, CROSSING_REACH * cell.width(0))?;
        let is_inside = cell.bounds[1][0].is_below(&y) && y.is_below(&cell.bounds[1][1]);
        is_inside.then_some((x, Event::Crossing(curves)))
    }

    /// Whether an arc is proved to stay below the next one, across the open strip.
    fn stays_below_next(&self, cell: &Cell, arc: usize, sides: [&Column; 2]) -> bool {
        let rows = &self.sample.rows;
        let (Some(lower), Some(upper)) = (rows[arc].curve(), rows[arc + 1].curve()) else {
            return false;
        };
        if lower == upper {
            return true;
        }
        // A point of a column that is between two rows, or is the one row on both curves.
        let gate = |column: &Column, low: usize, high: usize| {
            let [a, b] = [low, high].map(|row| column.rows[row].y);
            let orders =
                [lower, upper].map(|curve| if low == high { column.order(low, curve) } else { 0 });
            ([column.near, if low == high { a } else { a.add(&b).scaled(-1) }], orders)
        };
        let is_clear = |a: ([Single; 2], [usize; 2]), b: ([Single; 2], [usize; 2])| {
            let (from, to) = if b.1 == [0; 2] { (a, b) } else { (b, a) };
            [lower, upper].into_iter().zip(from.1).all(|(curve, order)| {
                cell.curve(curve).is_some_and(|(poly, z)| {
                    poly.misses_segment([from.0, to.0], z.to_single(), order, cell.solver.context())
                })
            })
        };
        let [left, right] = [0, 1]
            .map(|side| gate(sides[side], self.limits[side][arc], self.limits[side][arc + 1]));
        let middle = gate(&self.sample, arc, arc + 1);
        is_clear(left, right) || (is_clear(left, middle) && is_clear(middle, right))
    }
}
