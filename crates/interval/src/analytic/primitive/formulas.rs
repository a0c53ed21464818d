//! The Taylor coefficients cⱼ = φ⁽ʲ⁾(a)/j! of each primitive, in any arithmetic.

use super::arithmetic::Arithmetic;
use super::{Primitive, cos_root};

/// Fills `out`, which is not empty. `None` if φ may not be analytic, or the arithmetic gives up.
#[inline]
pub(super) fn series<T: Arithmetic>(a: &T, primitive: Primitive, out: &mut [T]) -> Option<()> {
    match primitive {
        Primitive::Sin => {
            let (sin, cos) = a.sin_cos();
            let (minus_sin, minus_cos) = (sin.negated(), cos.negated());
            cyclic(&[sin, cos, minus_sin, minus_cos], out);
        }
        Primitive::Exp => cyclic(&[a.exp()?], out),
        Primitive::Sinh => cyclic(&<[T; 2]>::from(a.sinh_cosh()?), out),
        Primitive::Recip => geometric(a.recip()?, out),
        Primitive::Ln => {
            out[0] = a.ln()?;
            if out.len() > 1 {
                geometric(a.recip()?, &mut out[1..]);
                (2..out.len()).for_each(|j| out[j] = out[j].over(j as u64));
            }
        }
        Primitive::Root(n) => root(a, n, out)?,
        Primitive::Atan => arctangent(a, out)?,
        Primitive::Tanh => hyperbolic_tangent(a, out)?,
        Primitive::CosRoot => {
            cos_root::bessels(a, out)?;
            cos_root::to_coefficients(out);
        }
    }
    Some(())
}

/// For a function whose derivatives repeat.
#[inline]
fn cyclic<T: Arithmetic, const N: usize>(derivatives: &[T; N], out: &mut [T]) {
    let mut factorial = 1;
    for (j, entry) in out.iter_mut().enumerate() {
        *entry = derivatives[j % N].over(factorial);
        factorial *= j as u64 + 1;
    }
}

/// The series of the reciprocal, whose value is r: cⱼ = r·(−r)ʲ.
#[inline]
fn geometric<T: Arithmetic>(r: T, out: &mut [T]) {
    let ratio = r.negated();
    out[0] = r;
    (1..out.len()).for_each(|j| out[j] = out[j - 1].times(&ratio));
}

/// The binomial series: cⱼ = cⱼ₋₁·(1/n − (j − 1))/(j·a).
fn root<T: Arithmetic>(a: &T, n: u32, out: &mut [T]) -> Option<()> {
    if n == 0 || (n.is_multiple_of(2) && !a.is_positive()) {
        return None;
    }
    let reciprocal = a.recip()?;
    out[0] = a.root(n)?;
    for j in 1..out.len() {
        let numerator = T::integer(1 - i64::from(n) * (j as i64 - 1));
        let ratio = reciprocal.times(&numerator).over(u64::from(n) * j as u64);
        out[j] = out[j - 1].times(&ratio);
    }
    Some(())
}

/// The derivative is the imaginary part of z = 1/(a − i), so cⱼ is that of z·(−z)ʲ⁻¹/j.
fn arctangent<T: Arithmetic>(a: &T, out: &mut [T]) -> Option<()> {
    out[0] = a.atan();
    if out.len() == 1 {
        return Some(());
    }
    // z = x + iy.
    let y = a.squared().plus(&T::integer(1)).recip()?;
    let x = a.times(&y);
    out[1] = y.clone();
    let (mut real, mut imaginary) = (x.clone(), y.clone());
    for (j, entry) in out.iter_mut().enumerate().skip(2) {
        (real, imaginary) = (
            imaginary.times(&y).plus(&real.times(&x).negated()),
            real.times(&y).plus(&imaginary.times(&x)).negated(),
        );
        *entry = imaginary.over(j as u64);
    }
    Some(())
}

/// From φ′ = 1 − φ², (j + 1)·cⱼ₊₁ = −Σ cᵢ·cⱼ₋ᵢ for j ≥ 1. The first derivative is taken as sech²,
/// since 1 − tanh² cancels.
fn hyperbolic_tangent<T: Arithmetic>(a: &T, out: &mut [T]) -> Option<()> {
    let (tanh, sech) = a.tanh_sech()?;
    out[0] = tanh;
    if let Some(slope) = out.get_mut(1) {
        *slope = sech.squared();
    }
    for j in 1..out.len() - 1 {
        let product = |i: usize| out[i].times(&out[j - i]);
        let half = (1..j.div_ceil(2)).fold(product(0), |sum, i| sum.plus(&product(i)));
        let mut sum = half.plus(&half);
        if j.is_multiple_of(2) {
            sum = sum.plus(&out[j / 2].squared());
        }
        out[j + 1] = sum.negated().over(j as u64 + 1);
    }
    Some(())
}
