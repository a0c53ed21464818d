//! The derivatives of w ↦ cos √w.
//!
//! Write x = √w, B₀ = cos x, and Bₙ₊₁ = jₙ(x)/xⁿ with the spherical Bessel function jₙ, so that
//! B₁ = sin x/x. These are entire functions of w, and
//! - Bₙ′ = −Bₙ₊₁/2, so the n-th derivative of cos √w is (−1/2)ⁿ·Bₙ;
//! - Bₙ + w·Bₙ₊₂ = (2n + 1)·Bₙ₊₁;
//! - (2n − 1)!!·Bₙ = Σ tₖ, where t₀ = 1 and tₖ = −tₖ₋₁·w/(2k·(2n + 2k − 1)).

use super::MAX_ENTRIES;
use super::arithmetic::Arithmetic;
use crate::Interval;
use crate::elementary::clamped;

/// The power series is summed only below this. A narrow argument needs it up to 11².
const SERIES_LIMIT: f64 = 256.0;
/// The budget of a power series. It is enough for 2¹⁴ bits.
const MAX_TERMS: u64 = 2000;
/// Up to this width, the overestimate of the formulas is too small to matter.
const NARROW: f64 = 1e-9;
/// Just below the square of the least positive solution of tan x = x, which is the first zero of j₁.
const FIRST_TROUGH: f64 = 20.19;

/// Turns each Bₙ into the Taylor coefficient (−1/2)ⁿ·Bₙ/n!.
pub(super) fn to_coefficients<T: Arithmetic>(out: &mut [T]) {
    let mut divisor = 1;
    for (n, entry) in out.iter_mut().enumerate().skip(1) {
        divisor *= 2 * n as u64;
        let size = entry.over(divisor);
        *entry = if n % 2 == 1 { size.negated() } else { size };
    }
}

/// Sets `out[n]` to Bₙ(w). `None` if w is too wide.
///
/// The recurrence is stable upward while n ≤ x, and downward while n > x. So the first entries come
/// from the sine and the cosine, and the rest from the power series of the last two.
pub(super) fn bessels<T: Arithmetic>(w: &T, out: &mut [T]) -> Option<()> {
    let least = w.bounds().lo();
    let odd = |n: usize| T::integer(2 * n as i64 + 1);
    let upward =
        if least < 1.0 { 0 } else { (least.sqrt() as usize).saturating_add(1).min(out.len()) };
    if upward > 0 {
        let x = w.root(2)?;
        let (sin, cos) = x.sin_cos();
        out[0] = cos;
        if upward > 1 {
            out[1] = sin.times(&x.recip()?);
        }
        if upward > 2 {
            let reciprocal = w.recip()?;
            for n in 0..upward - 2 {
                out[n + 2] = out[n + 1].times(&odd(n)).plus(&out[n].negated()).times(&reciprocal);
            }
        }
    }
    for n in (upward..out.len()).rev() {
        // Each step down adds a few roundings, which the two entries that matter most are spared.
        out[n] = if n >= 2 && n + 2 < out.len() {
            out[n + 1].times(&odd(n)).plus(&out[n + 2].times(w).negated())
        } else {
            power_series(w, n as u64)?
        };
    }
    Some(())
}

/// Bₙ(w). Once each term is at most half of the one before, the tail is at most the last term.
fn power_series<T: Arithmetic>(w: &T, n: u64) -> Option<T> {
    let size = w.bounds().magnitude();
    if size > SERIES_LIMIT {
        return None;
    }
    let divisor = |k: u64| 2 * k * (2 * n + 2 * k - 1);
    let minus_w = w.negated();
    let mut term = minus_w.over(divisor(1));
    // The leading one is added last, so that the other roundings are relative to a smaller sum.
    let mut sum = term.clone();
    for k in 2..MAX_TERMS {
        if term.is_negligible() && 2.0 * size <= divisor(k) as f64 {
            break;
        }
        term = term.times(&minus_w).over(divisor(k));
        sum = sum.plus(&term);
    }
    Some(sum.plus(&term.as_error()).plus(&T::integer(1)).over(double_factorial(n)))
}

/// (2n − 1)!!.
fn double_factorial(n: u64) -> u64 {
    (1..=n).map(|k| 2 * k - 1).product()
}

/// An upper bound on |Bₙ| from `w ≥ 0` on, for `n ≥ 1`.
///
/// **Claim.** With m = n − 1, |Bₙ| ≤ 1/(2n − 1)!!, and |jₘ(x)| ≤ 1/√max(1, w − m·n). Both bounds
/// fall as w grows.
///
/// **Proof.**
/// 1. By Poisson's integral, (2n − 1)!!·Bₙ is a weighted mean of cos(xt) over 0 ≤ t ≤ 1.
/// 2. |jₘ| ≤ 1, since Σ (2m + 1)·jₘ² = 1.
/// 3. v = x·jₘ solves v″ + q·v = 0 with q = 1 − m·n/x². So q·v² + v′² has the derivative q′·v² ≥ 0.
///    It tends to one, hence q·v² ≤ 1.
fn envelope(n: usize, w: f64) -> f64 {
    let w = Interval::point(w);
    let at_zero = Interval::ONE.over(double_factorial(n as u64));
    let excess = (w - Interval::point((n * (n - 1)) as f64)).lo().max(1.0);
    let decay = Interval::ONE / (w.sqrt().powi(n as u32 - 1) * Interval::point(excess).sqrt());
    at_zero.hi().min(decay.hi())
}

/// Sets `out[n]` to the range of Bₙ on the members of `w` that are not negative.
///
/// **Proof.** Each entry is the intersection of these enclosures.
/// 1. Bₙ falls until the first zero of jₙ. For n ≥ 1 that is no less than the first zero of j₁, and
///    it exceeds n + 1/2. Up to such a `turn` the ends give the range. Beyond it the envelope does.
/// 2. A function differs from its chord over a width h by at most h²/8 times its second derivative,
///    which is Bₙ₊₂/4.
/// 3. The first two entries have closed forms.
pub(super) fn ranges(w: Interval, out: &mut [Interval]) -> Option<()> {
    let w = Interval::new(w.lo().max(0.0), w.hi().max(0.0));
    if w.width() <= NARROW {
        return bessels(&w, out);
    }
    let x = w.sqrt();
    let (sin, cos) = x.sin_cos();
    out[0] = cos;
    if out.len() == 1 {
        return Some(());
    }
    let mut ends = [[Interval::ENTIRE; MAX_ENTRIES]; 2];
    for (end, values) in [w.lo(), w.hi()].into_iter().zip(&mut ends) {
        if end.is_finite() {
            bessels(&Interval::point(end), &mut values[..out.len()])?;
        }
    }
    let sag = Interval::new(0.0, w.width()).sqr().over(32);
    for (n, entry) in out.iter_mut().enumerate().skip(1) {
        let chord = ends[0][n].hull(ends[1][n]);
        let turn = FIRST_TROUGH.max((n as f64 + 0.5) * (n as f64 + 0.5));
        if w.hi() <= turn {
            *entry = chord;
            continue;
        }
        let ripple = envelope(n, w.lo().max(turn));
        let most = if w.lo() < turn { ripple.max(ends[0][n].hi()) } else { ripple };
        let bend = (sag * Interval::point(envelope(n + 2, w.lo()))).as_error();
        *entry = clamped(chord + bend, -ripple, most);
    }
    out[1] = out[1].intersection(sin / x)?;
    Some(())
}
