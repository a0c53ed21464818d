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
//! 3. By Descartes' rule there is then at most one zero inside the line, simple and rising. One at an
//!    end is a zero coefficient, whose neighbour gives the derivative there.

use isotopy_interval::bernstein::{Part, Table};

use crate::patch::{Patch, along};

/// Whether the factor is monotone along an axis, in which a part of the closed cell extends.
pub(crate) fn is_monotone(patch: &Patch, parts: [Part; 3], axis: usize) -> bool {
    patch.sign(parts, along(axis)).is_some()
        || matches!(patch, Patch::Dense(table) if table.counts()[axis] > 1
            && [1.0, -1.0].iter().any(|&sign| rises_at_zeros(table, parts, axis, sign)))
}

/// The test of the claim, for the table times `sign`.
fn rises_at_zeros(table: &Table, parts: [Part; 3], axis: usize, sign: f64) -> bool {
    let (counts, values) = (table.counts(), table.coefficients());
    let strides = [counts[1] * counts[2], counts[2], 1];
    // This also covers the rounding of its sum with a coefficient.
    let error = table.error() + 4.0 * f64::EPSILON * (table.magnitude() + table.error());
    let [u, v] = [[1, 2], [0, 2], [0, 1]][axis];
    let [us, vs] = [u, v].map(|a| match parts[a] {
        Part::Low => 0..1,
        Part::High => counts[a] - 1..counts[a],
        Part::All => 0..counts[a],
    });
    (1..counts[axis]).all(|place| {
        // Each ρ in this range suits the rows so far. A float that exceeds a rounded product exceeds
        // the exact one.
        let (mut least, mut most) = (f64::MIN_POSITIVE, f64::MAX);
        for i in us.clone() {
            for j in vs.clone() {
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

#[cfg(test)]
mod tests {
    use isotopy_interval::bernstein::Expansion;

    use super::*;
    use crate::patch::WHOLE;

    fn is_monotone_in_z(f: &str, [lo, hi]: [f64; 2]) -> bool {
        let expansion = Expansion::new(&f.parse().unwrap()).unwrap();
        is_monotone(&Patch::Dense(expansion.rounded([[0.0, 1.0], [0.0, 1.0], [lo, hi]])), WHOLE, 2)
    }

    #[test]
    fn a_cell_may_pass_the_middle_of_two_sheets_but_not_hold_both() {
        let sheets = "(10*z - x)^2 - 100";
        assert!(is_monotone_in_z(sheets, [-0.5, 2.0]) && is_monotone_in_z(sheets, [-2.0, 0.5]));
        assert!(!is_monotone_in_z(sheets, [-0.91, 2.0]) && !is_monotone_in_z(sheets, [-2.0, 1.01]));
    }

    #[test]
    fn a_multiple_zero_is_not_monotone() {
        for f in ["z^3", "z^2 + x", "z^3 + (2*x - 1)^2*z", "(z - 1)^2*(z + 5)"] {
            assert!(!is_monotone_in_z(f, [-1.0, 1.0]), "{f}");
        }
    }
}
