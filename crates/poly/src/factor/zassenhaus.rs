//! Univariate factoring over ℤ: factor modulo a prime, lift, and recombine.

use malachite::base::num::arithmetic::traits::{Mod, Pow};
use malachite::base::num::conversion::traits::WrappingFrom;

use super::hensel::{Ring, lift};
use super::knapsack;
use super::patterns::Patterns;
use super::{MAX_DEGREE, Split};
use crate::deflate::strides;
use crate::modular::map_all;
use crate::univariate::{at_dyadic, derivative};
use crate::{Context, Field, Integer, Poly, Result, Var};

/// About how many word products the lifting may take.
const MAX_STEPS: f64 = 1e9;

/// `f` is normalized, square-free, and a rational polynomial in `var`.
pub(super) fn split(f: &Poly, var: Var, context: &Context) -> Result<Split> {
    // Factors of g give factors of g(x^k), cheaply, and they have fewer modular factors each.
    let stride = strides(&[f])[var.index()];
    let Some(k) = (2..=stride).find(|k| stride.is_multiple_of(*k)) else {
        return split_directly(f, var, context);
    };
    let Split { factors: coarse, .. } = split(&f.deflate([k; 3]), var, context)?;
    let mut all = Split { factors: Vec::new(), complete: true };
    for factor in coarse {
        let part = split_directly(&factor.inflate([k; 3]), var, context)?;
        all.factors.extend(part.factors);
        all.complete &= part.complete;
    }
    Ok(all)
}

/// [`split`] without the short cut for polynomials in a power of the variable.
fn split_directly(f: &Poly, var: Var, context: &Context) -> Result<Split> {
    let n = f.degree(var);
    if n == 1 || n > MAX_DEGREE {
        return Ok(Split::whole(f, n == 1));
    }
    let dense = f.dense(var);
    // Claim: `bits` exceeds by 64 the length of both f(c) g′(c) / g(c) and the coefficients of
    // g · lead(f) / lead(g), for every factor g of f.
    // 1. The Mahler measure M of f is at most (n + 1) times its largest coefficient.
    // 2. The first number is an integer, and a sum of at most n terms f(c) / (c − root). Each is at
    //    most (c + 1)^n · M.
    // 3. By Mignotte's bound the coefficients are at most 2^n · M, which is less.
    // One more bit is for the sign. Counting n + 1 terms in place of n covers the rounding here.
    let c = (2..).map(Integer::from).find(|c| at_dyadic(&dense, c, 0) != 0).unwrap_or_default();
    let growth = f64::from(n) * libm::log2(u64::wrapping_from(&c) as f64 + 1.0);
    let bits = f.bits() as f64 + growth + 2.0 * libm::log2(f64::from(n + 1)) + 65.0;
    // A rough cost of the lifting: products of long integers take about the power 1.8 of their
    // words.
    let steps = f64::from(n * n) * libm::pow(bits / 64.0 + 4.0, 1.8) * 4.0;

    let patterns = Patterns::survey(f, var, &Field::rationals(), context)?;
    let irreducible = patterns.prove_irreducible();
    let Some(image) = patterns.best.filter(|_| !irreducible && steps < MAX_STEPS) else {
        return Ok(Split::whole(f, irreducible));
    };
    let mut modular = Vec::new();
    for (degree, group) in image.groups {
        modular.extend(image.frobenius.equal_degree(group, degree, context)?);
    }
    // The factor that holds the last and largest of them will be what is left of f.
    modular.pop();
    let exponent = (bits / libm::log2(image.fp.p as f64)).ceil() as u64;
    let ring = Ring(Integer::from(image.fp.p).pow(exponent));
    let lifted = map_all(&modular, steps / modular.len() as f64, |factor| {
        let h = lift(&dense, image.fp, factor, exponent, context)?;
        let cofactor = ring.divide(dense.clone(), &h, context)?.0;
        // f h′ / h is additive in h. Its value at c is kept as a fraction of the modulus.
        let value = ring.value(&cofactor, &c) * ring.value(&derivative(&h), &c);
        Ok((h, u64::wrapping_from(&((value.mod_op(&ring.0) << 64u32) / &ring.0))))
    })?;

    // A subset whose weights add up to nearly an integer is multiplied out and tried as a divisor.
    let mut factors = Vec::new();
    let mut rest = f.clone();
    let weights: Vec<u64> = lifted.iter().map(|factor| factor.1).collect();
    let complete = knapsack::search(&weights, context, |subset| {
        let lead = vec![dense[n as usize].clone()];
        let mut product = subset.iter().fold(lead, |g, &i| ring.product(&g, &lifted[i].0));
        product.iter_mut().filter(|c| &**c << 1u32 > ring.0).for_each(|c| *c -= &ring.0);
        let factor = Poly::from_dense(var, product).normalized();
        let Some(quotient) = rest.divide(&factor, context)? else { return Ok(false) };
        factors.push(factor);
        rest = quotient;
        Ok(true)
    })?;
    factors.push(rest);
    Ok(Split { factors, complete })
}
