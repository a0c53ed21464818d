//! Taylor coefficients on an interval of any width.
//!
//! Most formulas mention the argument once, or multiply factors that grow together, so they give
//! true ranges. The others are narrowed here.

use std::f64::consts::FRAC_PI_2;

use isotopy_base::power_of_two;

use super::{MAX_ENTRIES, Primitive, cos_root, formulas};
use crate::Interval;
use crate::elementary::clamped;

/// Up to this width, relative to the distance from a singularity, the formulas overestimate little.
const NARROW: f64 = power_of_two(-20);

/// Fills `out`, which is not empty. `None` unless φ is analytic at every member.
#[inline]
pub(super) fn series(a: Interval, primitive: Primitive, out: &mut [Interval]) -> Option<()> {
    let width = a.hi() - a.lo();
    let least = a.abs().lo();
    match primitive {
        Primitive::CosRoot => {
            cos_root::ranges(a, out)?;
            cos_root::to_coefficients(out);
        }
        Primitive::Root(n) if width > NARROW * least && least > 0.0 => root(a, n, out)?,
        _ => formulas::series(&a, primitive, out)?,
    }
    match primitive {
        Primitive::Atan if width > NARROW => cap_arctangent(least, out),
        Primitive::Tanh if width > NARROW => cap_hyperbolic_tangent(least, out),
        _ => {}
    }
    Some(())
}

/// Off zero each coefficient is a multiple of a power of |a|, so the ends give its range. All but
/// the first are bounded, and lie between zero and their value at the largest float from there on.
fn root(a: Interval, n: u32, out: &mut [Interval]) -> Option<()> {
    let at = |end: f64, out: &mut [Interval]| {
        formulas::series(&Interval::point(end.clamp(f64::MIN, f64::MAX)), Primitive::Root(n), out)
    };
    let mut others = [Interval::ZERO; MAX_ENTRIES];
    at(a.hi(), &mut others[..out.len()])?;
    at(a.lo(), out)?;
    out.iter_mut().zip(others).for_each(|(entry, other)| *entry = entry.hull(other));
    if a.magnitude().is_infinite() {
        out.iter_mut().for_each(|entry| *entry = entry.hull(Interval::ZERO));
        out[0] = a.root(n);
    }
    Some(())
}

fn cap(entry: &mut Interval, bound: f64) {
    *entry = clamped(*entry, -bound, bound);
}

/// **Claim.** With ρ = 1/√(1 + a²), which is greatest at the `least` |a|, |cⱼ| ≤ ρʲ·min(1/j, ρ).
///
/// **Proof.** 1/(a − i) has the size ρ and an angle θ with sin θ = ρ. So |cⱼ| = ρʲ·|sin jθ|/j, and
/// |sin jθ| ≤ min(1, j·sin θ).
fn cap_arctangent(least: f64, out: &mut [Interval]) {
    let rho = Interval::ONE / (Interval::ONE + Interval::point(least).sqr()).sqrt();
    let mut power = rho;
    for (j, entry) in out.iter_mut().enumerate().skip(2) {
        power = power * rho;
        cap(entry, (power / Interval::point(j as f64)).hi().min((power * rho).hi()));
    }
}

/// **Claim.** With d = √(a² + π²/4), |cⱼ| ≤ d¹⁻ʲ/max(1, |a|) for j ≥ 1. It is greatest at the
/// `least` |a|.
///
/// **Proof.**
/// 1. tanh a = Σ 1/(a − p) over the poles p = ±iπ/2, ±3iπ/2, …, so |cⱼ| ≤ Σ |a − p|^(−j−1).
/// 2. No pole is nearer than d, so that is at most d¹⁻ʲ·Σ |a − p|⁻².
/// 3. By the real part of the first sum, the last one is tanh(a)/a ≤ 1/max(1, |a|).
fn cap_hyperbolic_tangent(least: f64, out: &mut [Interval]) {
    // The float is below π/2, which errs on the safe side.
    let distance = (Interval::point(least).sqr() + Interval::point(FRAC_PI_2).sqr()).sqrt();
    let ratio = Interval::ONE / distance;
    let mut bound = Interval::ONE / Interval::point(least.max(1.0));
    for entry in out.iter_mut().skip(2) {
        bound = bound * ratio;
        cap(entry, bound.hi());
    }
}
