//! The coefficients on one box: bounds, values and subdivision.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::shape::{Shape, strides};
use super::{INFLATE, UNDERFLOW, kernel};
use crate::Interval;
use crate::rounding::UNIT;

/// How much of one side of a box. Three of them name a corner, an edge, a face or the box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The lower end.
    Low,
    /// The upper end.
    High,
    /// The closed side.
    All,
}

/// The Bernstein coefficients of some positive multiple of a polynomial on a box.
///
/// All methods speak of that one multiple, as a function on the unit cube.
#[derive(Clone, Debug)]
pub struct Table<'a> {
    pub(super) shape: &'a Shape,
    coefficients: Vec<f64>,
    error: f64,
    /// The least and the greatest coefficient.
    extremes: [f64; 2],
}

impl<'a> Table<'a> {
    pub(super) fn new(shape: &'a Shape, coefficients: Vec<f64>, error: f64) -> Self {
        Self { shape, extremes: kernel::extremes(&coefficients), coefficients, error }
    }

    /// The number of coefficients along each axis: one more than the degree.
    #[inline]
    pub fn counts(&self) -> [usize; 3] {
        self.shape.counts
    }

    /// The coefficients, with z varying fastest and x slowest.
    #[inline]
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// A bound on the error of each coefficient.
    #[inline]
    pub fn error(&self) -> f64 {
        self.error
    }

    /// The table with so much more error.
    pub(crate) fn widened(self, error: f64) -> Self {
        Self { error: (self.error + error).next_up(), ..self }
    }

    /// The largest absolute value of a coefficient.
    #[inline]
    pub fn magnitude(&self) -> f64 {
        self.extremes[1].max(-self.extremes[0])
    }

    /// Encloses a derivative, of the given order in each variable, on a part of the closed box.
    pub fn range(&self, parts: [Part; 3], orders: [u8; 3]) -> Interval {
        let counts = self.counts();
        if (0..3).any(|axis| usize::from(orders[axis]) >= counts[axis]) {
            return Interval::ZERO;
        }
        let strides = strides(counts);
        let whole = parts == [Part::All; 3];
        let along = |axis: usize| {
            kernel::differences(&self.coefficients, strides[axis], &self.shape.masks[axis])
        };
        let extremes = match orders {
            [0, 0, 0] if whole => self.extremes,
            [1, 0, 0] if whole => along(0),
            [0, 1, 0] if whole => along(1),
            [0, 0, 1] if whole => along(2),
            [0, 0, 0] => self.extremes_on(&self.coefficients, parts, orders),
            _ if whole => return self.whole_range(orders),
            _ => self.extremes_on(&self.differences(orders), parts, orders),
        };
        self.enclose(extremes, orders, 0)
    }

    /// [`range`](Self::range) on the whole box. The last difference is not stored: the vector
    /// kernel takes it while it looks for the extremes.
    fn whole_range(&self, orders: [u8; 3]) -> Interval {
        let Some(axis) = orders.iter().position(|&order| order > 0) else {
            return self.enclose(self.extremes, orders, 0);
        };
        let mut stored = orders;
        stored[axis] -= 1;
        let stride = strides(self.counts())[axis];
        let mask = &self.shape.masks[axis];
        self.enclose(kernel::differences(&self.differences(stored), stride, mask), orders, 0)
    }

    /// The forward differences of the coefficients, in the same layout, with NaN past their end.
    fn differences(&self, orders: [u8; 3]) -> Cow<'_, [f64]> {
        let mut values = Cow::Borrowed(&self.coefficients[..]);
        for (axis, stride) in strides(self.counts()).into_iter().enumerate() {
            for _ in 0..orders[axis] {
                let ahead = values[stride..].iter().zip(&*values).zip(&self.shape.masks[axis]);
                let mut next = Vec::with_capacity(values.len());
                next.extend(ahead.map(|((b, a), mask)| b - a + mask));
                next.resize(values.len(), f64::NAN);
                values = Cow::Owned(next);
            }
        }
        values
    }

    /// The least and greatest of the differences `values` that belong to a part of the box.
    fn extremes_on(&self, values: &[f64], parts: [Part; 3], orders: [u8; 3]) -> [f64; 2] {
        let counts = self.counts();
        let strides = strides(counts);
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let count = counts[axis] - usize::from(orders[axis]);
            match parts[axis] {
                Part::Low => 0..1,
                Part::High => count - 1..count,
                Part::All => 0..count,
            }
        });
        let (mut lo, mut hi) = (f64::INFINITY, f64::NEG_INFINITY);
        for i in xs {
            for j in ys.clone() {
                for &value in &values[i * strides[0] + j * strides[1]..][zs.clone()] {
                    lo = if value < lo { value } else { lo };
                    hi = if value > hi { value } else { hi };
                }
            }
        }
        [lo, hi]
    }

    /// From bounds on the computed differences of total order `n`, which may have passed through
    /// `roundings` more steps, to bounds on the derivative.
    ///
    /// **Claim.** The result contains every value of the derivative that those differences govern.
    ///
    /// **Proof.** Let M be the table's [`magnitude`](Self::magnitude), and u = 2⁻⁵³.
    /// 1. The derivative is a convex combination of the exact differences, times `factor`: the
    ///    product of the degrees that the differentiations bring down.
    /// 2. A difference weighs the coefficients with total size 2ⁿ. So it carries 2ⁿ times the error
    ///    of one, and is at most 2ⁿ·M.
    /// 3. Each rounding therefore adds at most 2ⁿ·u·M. There are `n` subtractions, the `roundings`,
    ///    and here one sum and `n + 1` products. [`INFLATE`] covers the terms of higher order.
    #[inline]
    fn enclose(&self, [lo, hi]: [f64; 2], orders: [u8; 3], roundings: usize) -> Interval {
        let mut factor = 1.0;
        let mut weight = INFLATE;
        let mut steps = roundings + 2;
        for (count, order) in self.counts().into_iter().zip(orders) {
            for k in 1..=usize::from(order) {
                factor *= (count - k) as f64;
                weight *= 2.0;
                steps += 2;
            }
        }
        let slack = weight * (self.error + steps as f64 * UNIT * self.magnitude());
        Interval::new((lo - slack) * factor, (hi + slack) * factor)
    }

    /// Encloses a derivative at a point of the unit cube. Elsewhere it gives the whole line.
    pub fn at(&self, point: [f64; 3], orders: [u8; 3]) -> Interval {
        let counts = self.counts();
        let strides = strides(counts);
        if !point.iter().all(|t| (0.0..=1.0).contains(t)) {
            return Interval::ENTIRE;
        }
        if (0..3).any(|axis| usize::from(orders[axis]) >= counts[axis]) {
            return Interval::ZERO;
        }
        // A basis function of degree d takes 3d roundings, and the sum over an axis d + 1 more.
        // The basis is nonnegative and adds up to one, so all are relative to the largest value.
        // Summation by parts moves each difference from the coefficients to these weights. It takes
        // the same one rounding there, and doubles their total size.
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let mut weights = basis(counts[axis] - usize::from(orders[axis]), point[axis]);
            for _ in 0..orders[axis] {
                weights.push(0.0);
                weights.iter_mut().fold(0.0, |before, own| std::mem::replace(own, before - *own));
            }
            weights
        });
        let values = &self.coefficients;
        let dot = |line: &[f64]| line.iter().zip(&zs).map(|(c, w)| c * w).sum::<f64>();
        let plane = |plane: &[f64]| {
            plane.chunks_exact(strides[1]).zip(&ys).map(|(line, w)| dot(line) * w).sum::<f64>()
        };
        let value = values.chunks_exact(strides[0]).zip(&xs).map(|(p, w)| plane(p) * w).sum();
        self.enclose([value; 2], orders, 4 * counts.iter().sum::<usize>())
    }

    /// Halves the first `axes` axes, and calls `visit` with the number and the table of each part.
    /// Bit `a` of the number says that it is the upper half on axis `a`. Where the polynomial is
    /// proved to have no zero on a part, `visit` gets instead whether it is positive there.
    pub fn split(&self, axes: usize, mut visit: impl FnMut(usize, Result<Table<'a>, bool>)) {
        // Each of the d rounds of averaging along an axis rounds once, and none grows a value.
        let rounds = self.counts().iter().map(|count| count - 1).sum::<usize>();
        let error = self.error + rounds as f64 * UNIT * self.magnitude() * INFLATE + UNDERFLOW;
        // The two sums lose at most half an ulp each, and this adds at least one. Unlike `INFLATE`,
        // it does not compound to anything over many splits.
        let error = error * (1.0 + f64::EPSILON);
        let mut scratch = vec![0.0; self.coefficients.len()];
        self.split_below(3, axes, 0, error, &mut scratch, &mut visit);
    }

    /// Halves the axes below `end`, last first. The axes from `end` on are stored outermost; each
    /// step brings the next one there, so that three steps restore the layout. `number` has
    /// the bits of the axes already halved.
    fn split_below(
        &self,
        end: usize,
        axes: usize,
        number: usize,
        error: f64,
        scratch: &mut [f64],
        visit: &mut impl FnMut(usize, Result<Table<'a>, bool>),
    ) {
        let axis = end - 1;
        let count = self.counts()[axis];
        if count == 1 && axis >= axes && axis > 0 {
            return self.split_below(axis, axes, number, error, scratch, visit);
        }
        kernel::rotate(&self.coefficients, count, scratch);
        let [mut low, mut high] = [scratch.to_vec(), scratch.to_vec()];
        if axis < axes {
            kernel::halve(scratch, count, &mut low, &mut high);
        }
        for (upper, half) in [low, high].into_iter().enumerate().take(1 + usize::from(axis < axes))
        {
            let half = Table::new(self.shape, half, error);
            let number = number | upper << axis;
            if half.extremes[0] > error || half.extremes[1] < -error {
                // All the parts of this half have its sign, so they need no tables.
                for rest in 0..1 << axis.min(axes) {
                    visit(number | rest, Err(half.extremes[0] > 0.0));
                }
            } else if axis == 0 {
                visit(number, Ok(half));
            } else {
                half.split_below(axis, axes, number, error, scratch, visit);
            }
        }
    }
}

/// The `count` Bernstein polynomials of degree `count - 1` at `t`.
pub(super) fn basis(count: usize, t: f64) -> SmallVec<[f64; 16]> {
    let mut values = SmallVec::from_elem(0.0, count);
    let slice: &mut [f64] = &mut values;
    let s = 1.0 - t;
    slice[0] = 1.0;
    for n in 1..count {
        for i in (1..=n).rev() {
            slice[i] = s * slice[i] + t * slice[i - 1];
        }
        slice[0] *= s;
    }
    values
}
