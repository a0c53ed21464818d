//! Boxes with round bounds that are near another.

use isotopy_interval::Bounds;
use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::arithmetic::traits::{Floor, Pow};

/// The power of ten that is between a 200th and a 20th of a side.
fn step(bounds: &Bounds, axis: usize) -> Rational {
    let [lo, hi] = bounds.rounded()[axis];
    let length = (hi / 20.0 - lo / 20.0).max(f64::MIN_POSITIVE);
    Rational::from(10).pow(libm::log10(length).floor() as i64)
}

/// The multiple of a step that is so many steps from the one nearest to a number.
fn stepped(from: &Rational, steps: i32, step: &Rational) -> Rational {
    let nearest = (from / step + Rational::from_signeds(1, 2)).floor();
    (Rational::from(nearest) + Rational::from(steps)) * step
}

/// The box with each face moved out by a few steps.
pub(super) fn larger(bounds: &Bounds, steps: [i32; 6]) -> Option<Bounds> {
    let side = |axis: usize| {
        let step = step(bounds, axis);
        let lo = stepped(bounds.lo(axis), -steps[2 * axis], &step);
        (lo, stepped(bounds.hi(axis), steps[2 * axis + 1], &step))
    };
    Bounds::new((0..bounds.dimension()).map(side)).ok()
}

/// The parts of a box on either side of a point. The largest come first, and of those the upper.
pub(super) fn without(near: [f64; 3], bounds: &Bounds) -> Vec<Bounds> {
    let mut parts = Vec::new();
    for (axis, [lo, hi]) in bounds.rounded().into_iter().enumerate().take(bounds.dimension()) {
        let (step, share) = (step(bounds, axis), (near[axis] - lo) / (hi - lo));
        let at = Rational::try_from(near[axis]).unwrap_or_default();
        for (steps, kept) in [(1, 1.0 - share), (-1, share)] {
            let side = |own: usize| match (own == axis, steps) {
                (false, _) => (bounds.lo(own).clone(), bounds.hi(own).clone()),
                (true, 1) => (stepped(&at, steps, &step), bounds.hi(own).clone()),
                (true, _) => (bounds.lo(own).clone(), stepped(&at, steps, &step)),
            };
            let part = Bounds::new((0..bounds.dimension()).map(side)).ok();
            let tenths = (10.0 * kept).round() as i32;
            parts.extend(part.map(|part| (-tenths, part)));
        }
    }
    parts.sort_by_key(|part| part.0);
    parts.into_iter().map(|part| part.1).collect()
}

/// The box of a tenth of the size about the same centre.
pub(super) fn smaller(bounds: &Bounds) -> Option<Bounds> {
    let side = |axis: usize| {
        let inset = (bounds.hi(axis) - bounds.lo(axis)) * Rational::from_signeds(9, 20);
        (bounds.lo(axis) + &inset, bounds.hi(axis) - inset)
    };
    Bounds::new((0..bounds.dimension()).map(side)).ok()
}
