//! Unsigned arithmetic on little-endian slices of 64-bit limbs.

use isotopy_poly::Natural;

/// From this many limbs in both factors, malachite's subquadratic product repays its allocations.
const LONG: usize = 24;

/// Writes `a·b` to `out`, which is zero and `a.len() + b.len()` long.
#[inline]
pub(super) fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() >= LONG {
        let product = Natural::from_limbs_asc(a) * Natural::from_limbs_asc(b);
        out.iter_mut().zip(product.limbs()).for_each(|(slot, limb)| *slot = limb);
        return;
    }
    for (i, &x) in short.iter().enumerate() {
        let row = &mut out[i..=i + long.len()];
        let mut carry = 0;
        for (slot, &y) in row.iter_mut().zip(long) {
            (*slot, carry) = x.carrying_mul_add(y, *slot, carry);
        }
        row[long.len()] = carry;
    }
}

/// Divides `out` by a positive `divisor`, and returns the remainder.
#[inline]
pub(super) fn divide(out: &mut [u64], divisor: u64) -> u64 {
    let mut remainder = 0;
    for slot in out.iter_mut().rev() {
        let quotient =
            ((u128::from(remainder) << 64 | u128::from(*slot)) / u128::from(divisor)) as u64;
        remainder = slot.wrapping_sub(quotient.wrapping_mul(divisor));
        *slot = quotient;
    }
    remainder
}

/// Adds `b` to the longer `out`, in which the sum must fit.
#[inline]
pub(super) fn add(out: &mut [u64], b: &[u64]) {
    let (low, high) = out.split_at_mut(b.len());
    let mut carry = false;
    for (slot, &y) in low.iter_mut().zip(b) {
        (*slot, carry) = slot.carrying_add(y, carry);
    }
    for slot in high {
        (*slot, carry) = slot.overflowing_add(u64::from(carry));
    }
}

/// Subtracts `b` from the longer `out` and says whether that wrapped around.
#[inline]
pub(super) fn subtract(out: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = out.split_at_mut(b.len());
    let mut borrow = false;
    for (slot, &y) in low.iter_mut().zip(b) {
        (*slot, borrow) = slot.borrowing_sub(y, borrow);
    }
    for slot in high {
        (*slot, borrow) = slot.overflowing_sub(u64::from(borrow));
    }
    borrow
}

/// Replaces `out` by its two's complement.
#[inline]
pub(super) fn negate(out: &mut [u64]) {
    let mut borrow = false;
    for slot in out {
        (*slot, borrow) = 0u64.borrowing_sub(*slot, borrow);
    }
}

/// `limbs` without leading zeros.
#[inline]
pub(super) fn trimmed(mut limbs: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    limbs
}

/// The number in units of its top limb, which is nonzero, with relative error below 2⁻⁵¹: two
/// roundings of 2⁻⁵³ and a neglected tail under 2⁻⁶⁴.
#[inline]
pub(super) fn leading(limbs: &[u64]) -> f64 {
    match *limbs {
        [] => 0.0,
        [top] => top as f64,
        [.., next, top] => top as f64 + next as f64 * base_power(-1),
    }
}

/// `2^(64·k)` for `k ≤ 15`, raised to 2⁻⁵¹² if it is less: never too small, and never subnormal.
#[inline]
pub(super) fn base_power(k: i64) -> f64 {
    isotopy_base::power_of_two(64 * k.max(-8))
}
