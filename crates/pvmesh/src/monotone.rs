//! Proof that a factor crosses zero in one direction only, along every line of an axis.
//!
//! A factor is *monotone* along an axis, on a cell or a face, if its derivative along that axis has
//! one strict sign at all its zeros there. Each line then has at most one zero, a simple one. The
//! derivative may vanish elsewhere, so a cell may reach almost to the next sheet.
//!
//! **Claim.** Suppose that for each place `i` along the axis there is a `ρ > 0` with
//! `c[i + 1] > ρ·c[i]` in every row of Bernstein coefficients. Then the factor rises at its zeros.
//!
//! 1. The coefficients on any line are a convex combination of the rows, so they obey the same.
//! 2. So one that is not negative is followed only by positive ones.
//! 3. By Descartes' rule there is then at most one zero inside the line, simple and rising. One at
//!    an end is a zero coefficient, whose neighbour gives the derivative there.

use isotopy_interval::bernstein::{Part, Table};

use crate::coefficients::halve;
use crate::local::{LocalFactor, along};

/// The most halvings on the way to one piece. Past these limits the cell itself is split instead.
const DEPTH: u32 = 8;
/// The most halvings in one test.
const HALVINGS: u32 = 24;
/// In choosing the axis to halve, a row's rise counts for this much of its bend.
const RISE_WEIGHT: f64 = 1.0 / 64.0;

/// Whether the factor is monotone along an axis, in which a part of the closed cell extends.
pub(crate) fn is_monotone(local: &LocalFactor, parts: [Part; 3], axis: usize) -> bool {
    local.sign(parts, along(axis)).is_some()
        || local.table().is_some_and(|table| {
            let net = Net::new(table, parts);
            net.rises_at_zeros(axis, net.likely_sign(axis))
        })
}

/// The same, by a slower test that cuts the part into pieces. On each the factor has no zero, or
/// crosses zero in the direction that it does on the others. With no axis it must have no zero at
/// all.
pub(crate) fn is_monotone_in_pieces(
    local: &LocalFactor,
    parts: [Part; 3],
    axis: Option<usize>,
) -> bool {
    let Some(table) = local.table() else { return false };
    Pieces { axis, sign: None, halvings: HALVINGS }.pass(&Net::new(table, parts), 0)
}

/// The state of [`is_monotone_in_pieces`].
struct Pieces {
    axis: Option<usize>,
    /// The direction, once a piece has needed one.
    sign: Option<f64>,
    /// How many are left.
    halvings: u32,
}

impl Pieces {
    /// Whether a piece passes, if need be by halving it.
    fn pass(&mut self, net: &Net, depth: u32) -> bool {
        let first = net.values[0].signum();
        let is_crossed = net.corners().iter().any(|value| value * first < 0.0);
        if !is_crossed && net.all_runs(|run| run.iter().all(|value| value * first > net.error)) {
            return true;
        }
        let rises = |sign: f64| self.axis.is_some_and(|axis| net.rises_at_zeros(axis, sign));
        // Only a piece that the set surely crosses may choose the direction, or refute it.
        match self.sign {
            Some(sign) if rises(sign) => return true,
            Some(sign) if is_crossed && rises(-sign) => return false,
            None if is_crossed && self.axis.is_none() => return false,
            None if is_crossed => {
                self.sign = self.axis.map(|axis| net.likely_sign(axis)).filter(|&sign| rises(sign));
                if self.sign.is_some() {
                    return true;
                }
            }
            _ => {}
        }
        if depth == DEPTH || self.halvings == 0 {
            return false;
        }
        self.halvings -= 1;
        let axis = net.most_bent();
        let counts = net.counts;
        let error = net.halving_error(axis);
        net.halves(axis).iter().all(|values| {
            let half =
                Net { values, counts, strides: [counts[1] * counts[2], counts[2], 1], error };
            self.pass(&half, depth + 1)
        })
    }
}

/// The Bernstein coefficients on a part of a cell, or on a piece of that.
struct Net<'v> {
    values: &'v [f64],
    counts: [usize; 3],
    strides: [usize; 3],
    /// Bounds the error of each value, and the rounding of its sum with that.
    error: f64,
}

impl<'v> Net<'v> {
    fn new(table: &'v Table, parts: [Part; 3]) -> Self {
        let all = table.counts();
        let strides = [all[1] * all[2], all[2], 1];
        let start = (0..3).filter(|&a| parts[a] == Part::High).map(|a| (all[a] - 1) * strides[a]);
        Self {
            values: &table.coefficients()[start.sum()..],
            counts: [0, 1, 2].map(|a| if parts[a] == Part::All { all[a] } else { 1 }),
            strides,
            error: table.error() + 4.0 * f64::EPSILON * (table.magnitude() + table.error()),
        }
    }

    /// Whether all its values pass a test, which gets them in order, in runs.
    #[inline]
    fn all_runs(&self, mut test: impl FnMut(&[f64]) -> bool) -> bool {
        let [nx, ny, nz] = self.counts;
        if self.strides[0] == ny * nz && self.strides[1] == nz {
            return test(&self.values[..nx * ny * nz]);
        }
        let start = |i: usize, j: usize| i * self.strides[0] + j * self.strides[1];
        (0..nx).all(|i| (0..ny).all(|j| test(&self.values[start(i, j)..][..nz])))
    }

    fn corners(&self) -> [f64; 8] {
        let end =
            |corner: usize, a: usize| (corner >> a & 1) * (self.counts[a] - 1) * self.strides[a];
        std::array::from_fn(|corner| self.values[end(corner, 0) + end(corner, 1) + end(corner, 2)])
    }

    /// The direction of an edge along an axis that changes sign, or else that of all four together.
    fn likely_sign(&self, axis: usize) -> f64 {
        let corners = self.corners();
        let mut rise = 0.0;
        for low in (0..8).filter(|corner| corner >> axis & 1 == 0) {
            let [from, to] = [corners[low], corners[low | 1 << axis]];
            if (from < 0.0) != (to < 0.0) {
                return to.signum();
            }
            rise += to - from;
        }
        rise.signum()
    }

    /// The axis along which the middle row is farthest from the values that it stands for.
    fn most_bent(&self) -> usize {
        let middle: usize = (0..3).map(|a| self.counts[a] / 2 * self.strides[a]).sum();
        let bend = |axis: usize| {
            let count = self.counts[axis];
            let stride = self.strides[axis];
            let value = |k: usize| self.values[middle - count / 2 * stride + k * stride];
            let seconds = (2..count).map(|k| (value(k) - 2.0 * value(k - 1) + value(k - 2)).abs());
            // A product of straight rows is bent too.
            seconds.sum::<f64>() + (value(count - 1) - value(0)).abs() * RISE_WEIGHT
        };
        let bends = [0, 1, 2].map(bend);
        (0..3).fold(0, |best, axis| if bends[axis] > bends[best] { axis } else { best })
    }

    /// Each round of averaging rounds once and grows no value. The error is already at least 4ε
    /// times the largest, which is eight such roundings.
    fn halving_error(&self, axis: usize) -> f64 {
        self.error * (1.0 + self.counts[axis] as f64 / 8.0)
    }

    /// The values on its two halves along an axis. Both have z varying fastest and x slowest.
    fn halves(&self, axis: usize) -> [Vec<f64>; 2] {
        let count = self.counts[axis];
        let length = self.counts.iter().product();
        let run: usize = self.counts[axis + 1..].iter().product();
        let mut upper = Vec::with_capacity(length);
        self.all_runs(|run| {
            upper.extend_from_slice(run);
            true
        });
        let mut lower = upper.clone();
        let slabs = lower.chunks_exact_mut(count * run).zip(upper.chunks_exact_mut(count * run));
        slabs.for_each(|(lower, upper)| halve(lower, upper, run));
        [lower, upper]
    }

    /// The test of the claim, for the values times `sign`.
    fn rises_at_zeros(&self, axis: usize, sign: f64) -> bool {
        let Self { values, counts, strides, error } = *self;
        let [u, v] = [[1, 2], [0, 2], [0, 1]][axis];
        counts[axis] > 1
            && (1..counts[axis]).all(|place| {
                // Each ρ in this range suits the rows so far. A float that exceeds a rounded
                // product exceeds the exact one.
                let (mut least, mut most) = (f64::MIN_POSITIVE, f64::MAX);
                for i in 0..counts[u] {
                    for j in 0..counts[v] {
                        let at = place * strides[axis] + i * strides[u] + j * strides[v];
                        let before = sign * values[at - strides[axis]] + error;
                        let after = sign * values[at] - error;
                        if before < 0.0 {
                            if after <= least * before {
                                least = (after / before).next_up();
                            }
                        } else if after > 0.0 {
                            if after <= most * before {
                                most = (after / before).next_down();
                            }
                        } else {
                            return false;
                        }
                    }
                    if least > most {
                        return false;
                    }
                }
                true
            })
    }
}

#[cfg(test)]
mod tests {
    use isotopy_interval::bernstein::Expansion;

    use super::*;
    use crate::local::WHOLE;

    fn is_monotone_in_z(f: &str, [lo, hi]: [f64; 2]) -> bool {
        let expansion = Expansion::new(&f.parse().unwrap()).unwrap();
        is_monotone(
            &LocalFactor::Dense(expansion.rounded([[0.0, 1.0], [0.0, 1.0], [lo, hi]])),
            WHOLE,
            2,
        )
    }

    #[test]
    fn a_cell_may_pass_the_middle_of_two_sheets_but_not_hold_both() {
        let sheets = "(10*z - x)^2 - 100";
        assert!(is_monotone_in_z(sheets, [-0.5, 2.0]) && is_monotone_in_z(sheets, [-2.0, 0.5]));
        assert!(!is_monotone_in_z(sheets, [-0.91, 2.0]) && !is_monotone_in_z(sheets, [-2.0, 1.01]));
    }

    fn in_pieces(f: &str, axis: Option<usize>) -> bool {
        let expansion = Expansion::new(&f.parse().unwrap()).unwrap();
        is_monotone_in_pieces(&LocalFactor::Dense(expansion.rounded([[-1.0, 1.0]; 3])), WHOLE, axis)
    }

    #[test]
    fn pieces_settle_what_one_table_cannot() {
        assert!(!is_monotone_in_z("z^3 + z/10 + x/5", [-1.0, 1.0]));
        assert!(in_pieces("z^3 + z/10 + x/5", Some(2)) && in_pieces("(z - x/3)^2 + 1/10", None));
        // A small bubble, a double plane, and sheets that cross zero in opposite directions.
        for f in ["(x - 1/3)^2 + (y - 1/5)^2 + z^2 - 1/1000", "(z - 1/3)^2", "z^2 - 1/4", "x*z"] {
            assert!(!in_pieces(f, None) && !in_pieces(f, Some(2)), "{f}");
        }
    }

    #[test]
    fn a_multiple_zero_is_not_monotone() {
        for f in ["z^3", "z^2 + x", "z^3 + (2*x - 1)^2*z", "(z - 1)^2*(z + 5)"] {
            assert!(!is_monotone_in_z(f, [-1.0, 1.0]), "{f}");
        }
    }
}
