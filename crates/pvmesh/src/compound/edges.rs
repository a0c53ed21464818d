//! All the roots on the edges of a cell, isolated and in order.

use isotopy_interval::bernstein::Part;
use smallvec::{SmallVec, smallvec};

use super::Sheet;
use super::shape::Plane;
use crate::coefficients::{Signs, halve};
use crate::cube::{edge_signs, edge_start};
use crate::local::{along, end};
use crate::regular::is_simple_edge;
use crate::root::solve;
use crate::section::{Section, moved};

/// The most halvings of an edge. Roots that are closer are left to smaller cells.
const DEPTH: u32 = 14;
/// A cell with more roots than this has too many rims to be worth tracing.
const MOST_ROOTS: usize = 24;

/// A simple root of one factor on an edge.
pub(super) struct Root<'p, 'a> {
    pub sheet: usize,
    pub edge: u8,
    /// Whether the factor is positive after it.
    pub rises: bool,
    /// About where it is, and a range around that which holds no other root of the factor.
    pub t: f64,
    pub range: [f64; 2],
    pub section: Section<'p, 'a>,
}

pub(super) type Roots<'p, 'a> = Vec<Root<'p, 'a>>;
type Ranges = SmallVec<[[f64; 2]; 2]>;

impl Root<'_, '_> {
    pub fn point(&self) -> [f64; 3] {
        let (axis, start) = edge_start(self.edge);
        moved(start.map(f64::from), axis, self.t)
    }

    /// Whether it is on the positive side of a plane whose function exceeds `clearance` in size
    /// there.
    pub fn side(&self, plane: &Plane, clearance: f64) -> Option<bool> {
        let is_near = self.section.has_zero_near(self.t, clearance / 2.0, self.range);
        is_near.then(|| plane.value(self.point()) > 0.0)
    }

    /// Whether it is proved to lie before another root, on this edge or on a parallel one.
    pub fn precedes(&self, other: &Self) -> bool {
        let between = self.t.midpoint(other.t);
        self.t < between
            && between < other.t
            && (self.range[1] <= between || self.section.sign(between) == Some(self.rises))
            && (between <= other.range[0] || other.section.sign(between) == Some(!other.rises))
    }
}

/// The roots of all factors, by edge and then along it.
pub(super) fn roots<'p, 'a>(sheets: &[Sheet<'p, 'a>]) -> Option<Roots<'p, 'a>> {
    let mut roots = Roots::new();
    for edge in 0..12 {
        let first = roots.len();
        let (axis, start) = edge_start(edge);
        for (number, sheet) in sheets.iter().enumerate() {
            let signs = edge_signs(sheet.mask, edge);
            let mut rises = signs[0];
            for range in isolate(sheet, edge, signs)? {
                rises = !rises;
                let section = Section::new(sheet.local, axis, start.map(f64::from));
                let t = section.solve(range).clamp(range[0], range[1]);
                roots.push(Root { sheet: number, edge, rises, t, range, section });
            }
        }
        roots[first..].sort_by(|a, b| a.t.total_cmp(&b.t));
        if roots.len() > MOST_ROOTS || !roots[first..].is_sorted_by(Root::precedes) {
            return None;
        }
    }
    Some(roots)
}

/// Whether all those roots that are on edges along an axis rise, or all fall.
pub(super) fn agree<'r>(roots: impl Iterator<Item = &'r Root<'r, 'r>>, axis: usize) -> bool {
    let mut along = roots.filter(|root| edge_start(root.edge).0 == axis).map(|root| root.rises);
    along.next().is_none_or(|first| along.all(|rises| rises == first))
}

/// An ascending range for each root on an edge whose ends have these signs.
fn isolate(sheet: &Sheet, edge: u8, signs: [bool; 2]) -> Option<Ranges> {
    let (axis, start) = edge_start(edge);
    if !sheet.source.depends_on[axis]
        || sheet.monotone[axis]
        || is_simple_edge(sheet.local, sheet.mask, edge)
    {
        return Some(if signs[0] == signs[1] { smallvec![] } else { smallvec![[0.0, 1.0]] });
    }
    match Section::new(sheet.local, axis, start.map(f64::from)).line() {
        Some(line) => {
            let mut ranges = Ranges::new();
            by_descartes(line.coefficients(), line.error(), [0.0, 1.0], DEPTH, &mut ranges)?;
            Some(ranges)
        }
        _ if signs[0] == signs[1] => by_convexity(sheet, edge, signs[0]),
        _ => None,
    }
}

/// Halves a range until its Bernstein coefficients change sign at most once.
fn by_descartes(
    values: &[f64],
    error: f64,
    [lo, hi]: [f64; 2],
    depth: u32,
    ranges: &mut Ranges,
) -> Option<()> {
    let signs = Signs::of(values, error);
    if signs.show_no_root() {
        return Some(());
    } else if !signs.show_nonzero_ends() {
        return None;
    } else if signs.show_one_root() {
        ranges.push([lo, hi]);
        return Some(());
    }
    let depth = depth.checked_sub(1)?;
    // Each round of halving adds one rounding of a value that is no larger than the largest.
    let size = values.iter().fold(f64::MIN_POSITIVE, |most, c| c.abs().max(most));
    let error = (error + values.len() as f64 * f64::EPSILON * size).next_up();
    let mut lower = SmallVec::<[f64; 16]>::from_slice(values);
    let mut upper = SmallVec::<[f64; 16]>::from_slice(values);
    halve(&mut lower, &mut upper, 1);
    by_descartes(&lower, error, [lo, lo.midpoint(hi)], depth, ranges)?;
    by_descartes(&upper, error, [lo.midpoint(hi), hi], depth, ranges)
}

/// [`isolate`] with no table, for ends of one sign.
///
/// A strictly convex function has at most two roots, and lies above its tangents.
fn by_convexity(sheet: &Sheet, edge: u8, is_positive: bool) -> Option<Ranges> {
    let local = sheet.local;
    let (axis, start) = edge_start(edge);
    let mut parts = start.map(end);
    parts[axis] = Part::All;
    // A function that bends away from zero stays beyond its chord.
    if local.sign(parts, along(axis).map(|order| 2 * order))? != is_positive {
        return Some(smallvec![]);
    }
    let at = |t: f64| moved(start.map(f64::from), axis, t);
    let t = solve(|t| local.at(at(t), along(axis)).mid(), [0.0, 1.0]).clamp(0.0, 1.0);
    if local.sign_at(at(t))? != is_positive {
        return Some(smallvec![[0.0, t], [t, 1.0]]);
    }
    // The tangent at the extremum does not reach zero within the length of the edge.
    let is_clear = local.at(at(t), [0; 3]).abs().lo() > local.at(at(t), along(axis)).magnitude();
    is_clear.then(Ranges::new)
}
