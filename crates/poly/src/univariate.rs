//! Dense integer polynomials in one variable: ascending coefficients, the last one nonzero.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::{DivExactAssign, Gcd, Sign};
use malachite::base::num::basic::traits::{One, Zero};

use crate::{Context, Integer, Natural, Rational, Result};

/// The gcd of `start` and the `values`.
pub(crate) fn content<'a>(start: Natural, values: impl Iterator<Item = &'a Integer>) -> Natural {
    let mut gcd = start;
    for value in values {
        if gcd == 1u32 {
            break;
        }
        gcd = match u64::try_from(&gcd) {
            Ok(word) if word != 0 => {
                let rest = u64::try_from(&(value.unsigned_abs_ref() % &gcd)).unwrap_or(0);
                Natural::from(word.gcd(rest))
            }
            _ => gcd.gcd(value.unsigned_abs_ref()),
        };
    }
    gcd
}

/// Drops leading zeros and divides by the positive content.
pub(crate) fn make_primitive(f: &mut Vec<Integer>) {
    while f.last().is_some_and(|c| *c == 0) {
        f.pop();
    }
    let content = Integer::from(content(Natural::ZERO, f.iter()));
    if content > 1 {
        f.iter_mut().for_each(|c| c.div_exact_assign(&content));
    }
}

pub(crate) fn derivative(f: &[Integer]) -> Vec<Integer> {
    f.iter().enumerate().skip(1).map(|(i, c)| c * Integer::from(i)).collect()
}

/// f(k / 2^bits) · 2^(bits · deg f).
pub(crate) fn at_dyadic(f: &[Integer], k: &Integer, bits: u64) -> Integer {
    f.iter().rev().zip(0u64..).fold(Integer::ZERO, |sum, (c, i)| sum * k + (c << (bits * i)))
}

pub(crate) fn sign_at(f: &[Integer], x: &Rational) -> Ordering {
    let numerator = Integer::from_sign_and_abs_ref(*x >= 0, x.numerator_ref());
    let denominator = Integer::from(x.denominator_ref());
    let (mut sum, mut power) = (Integer::ZERO, Integer::ONE);
    for c in f.iter().rev() {
        sum = sum * &numerator + c * &power;
        power *= &denominator;
    }
    sum.sign()
}

/// The Sturm sequence of a polynomial, each member scaled by a positive number.
pub(crate) struct Sturm(Vec<Vec<Integer>>);

impl Sturm {
    pub fn new(f: &[Integer], context: &Context) -> Result<Self> {
        let mut chain = vec![f.to_vec(), derivative(f)];
        while let [.., a, b] = chain.as_slice() {
            let Some((lead, tail)) = b.split_last() else { break };
            let size = Integer::from(lead.unsigned_abs_ref());
            let mut rest: Vec<Integer> = a.iter().map(|c| -c).collect();
            while rest.len() > tail.len() {
                context.check()?;
                let top = rest.pop().map_or(Integer::ZERO, |c| if *lead < 0 { -c } else { c });
                rest.iter_mut().for_each(|c| *c *= &size);
                rest.iter_mut().rev().zip(tail.iter().rev()).for_each(|(c, b)| *c -= &top * b);
            }
            make_primitive(&mut rest);
            chain.push(rest);
        }
        chain.pop();
        Ok(Self(chain))
    }

    /// The number of distinct real roots greater than `x`.
    pub fn roots_above(&self, x: &Rational) -> usize {
        let variations = |signs: &mut dyn Iterator<Item = Ordering>| {
            let signs: Vec<_> = signs.filter(|sign| sign.is_ne()).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        variations(&mut self.0.iter().map(|f| sign_at(f, x)))
            .saturating_sub(variations(&mut self.0.iter().flat_map(|f| f.last()).map(Sign::sign)))
    }
}
