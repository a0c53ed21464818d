//! Quadratic Hensel lifting of one factor, from a prime to a power of it.

use malachite::base::num::arithmetic::traits::{DivExact, Mod, ModAssign, Pow, SubMulAssign};
use malachite::base::num::basic::traits::{Two, Zero};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::modular::fp::Fp;
use crate::{Context, Error, Integer, Result};

/// Dense polynomials modulo a positive integer. Results have coefficients in 0..modulus.
pub(super) struct Ring(pub Integer);

impl Ring {
    fn reduced(&self, f: &[Integer]) -> Vec<Integer> {
        f.iter().map(|c| c.mod_op(&self.0)).collect()
    }

    pub fn value(&self, f: &[Integer], x: &Integer) -> Integer {
        f.iter().rev().fold(Integer::ZERO, |sum, c| sum * x + c).mod_op(&self.0)
    }

    pub fn product(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let [a, b] = [a, b].map(|f| IntegerPolynomial::from_coefficients_asc(f.to_vec()));
        self.reduced((a * b).coefficients_asc())
    }

    /// The quotient and the remainder by a monic `b`.
    pub fn divide(
        &self,
        mut a: Vec<Integer>,
        b: &[Integer],
        context: &Context,
    ) -> Result<(Vec<Integer>, Vec<Integer>)> {
        let degree = b.len() - 1;
        for top in (0..a.len()).rev() {
            let (below, rest) = a.split_at_mut(top);
            rest[0].mod_assign(&self.0);
            if top >= degree {
                context.check()?;
                below[top - degree..]
                    .iter_mut()
                    .zip(b)
                    .for_each(|(a, b)| a.sub_mul_assign(&rest[0], b));
            }
        }
        let quotient = a.split_off(degree.min(a.len()));
        Ok((quotient, a))
    }
}

/// The monic factor of `f` modulo p^`exponent` that reduces to `factor`, which is a monic factor
/// of the square-free image of `f` modulo p.
///
/// This is Newton's method. If f = q h + r with r ≡ 0 modulo m, and s q ≡ 1 modulo (h, m), then
/// h + (s r mod h) divides f modulo m². The reciprocal s is improved in the same way.
pub(super) fn lift(
    f: &[Integer],
    fp: Fp,
    factor: &[u64],
    exponent: u64,
    context: &Context,
) -> Result<Vec<Integer>> {
    let plain = |g: &[u64]| -> Vec<Integer> { g.iter().map(|&c| fp.plain(c).into()).collect() };
    let s = fp.inverse_mod(&fp.divide(fp.image(f), factor).0, factor);
    let mut s = plain(&s.ok_or(Error::Budget { what: "finding a square-free image" })?);
    let mut h = plain(factor);
    let mut known = Ring(fp.p.into());
    for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
        let wanted = Ring(Integer::from(fp.p).pow(exponent.div_ceil(1 << halvings)));
        let (q, r) = wanted.divide(wanted.reduced(f), &h, context)?;
        let times = |a: &[Integer], b: &[Integer]| {
            known.divide(known.product(a, b), &h, context).map(|(_, remainder)| remainder)
        };
        let q = known.divide(known.reduced(&q), &h, context)?.1;
        let mut correction: Vec<Integer> = times(&s, &q)?.into_iter().map(|c| -c).collect();
        correction.iter_mut().take(1).for_each(|c| *c += Integer::TWO);
        s = times(&s, &correction)?;
        let r: Vec<Integer> = r.into_iter().map(|c| c.div_exact(&known.0)).collect();
        let step = times(&s, &r)?;
        h.iter_mut().zip(step).for_each(|(c, step)| *c = (&*c + step * &known.0).mod_op(&wanted.0));
        known = wanted;
    }
    Ok(h)
}
