//! An expression as a product of powers, some of them negative.
//!
//! Polynomials are factored, and a sum gives up the powers that its terms share and the least common
//! denominator. So no base has a pole, except inside a function.

use std::collections::{BTreeMap, BTreeSet};

use isotopy_poly::{Context, Poly};

use super::algebra::{Linear, multiplied, power, product, raised, sum};
use crate::{Elementary, Error, Expression, Form};

/// It equals the expression, and is defined just where its bases are and no divisor is zero.
#[derive(Clone)]
pub(super) struct Factored {
    pub constant: Poly,
    /// Each base with its exponent. One with a negative exponent is a factor of some divisor.
    pub powers: BTreeMap<Expression, i32>,
    pub divisors: BTreeSet<Expression>,
}

/// The argument u, if an expression is sin(u)/u. That is analytic at u = 0 too, so it stays whole.
pub(super) fn as_sinc(expression: &Expression) -> Option<&Expression> {
    let Form::Quotient([above, below]) = expression.form() else { return None };
    matches!(above.form(), Form::Function(Elementary::Sin, u) if u == below).then_some(below)
}

/// Whether an expression has such a part, whose record is analytic even where it is undefined.
pub(super) fn has_sinc(expression: &Expression) -> bool {
    as_sinc(expression).is_some() || expression.form().operands().iter().any(has_sinc)
}

impl Factored {
    fn constant(constant: Poly) -> Self {
        Self { constant, powers: BTreeMap::new(), divisors: BTreeSet::new() }
    }

    fn base(base: Expression) -> Self {
        Self { powers: [(base, 1)].into(), ..Self::constant(Poly::one()) }
    }

    pub fn new(expression: &Expression, context: &Context) -> Result<Self, Error> {
        context.check()?;
        let one = Self::constant(Poly::one());
        let of = |operand: &Expression| Self::new(operand, context);
        match expression.form() {
            Form::Polynomial(poly) if poly.is_constant() => Ok(Self::constant(poly.clone())),
            Form::Polynomial(poly) => Self::of_polynomial(poly, context),
            Form::Sum(terms) => {
                Self::of_sum(terms.iter().map(of).collect::<Result<_, _>>()?, context)
            }
            Form::Product(all) if !all[0].as_polynomial().is_some_and(Poly::is_zero) => all
                .iter()
                .try_fold(one, |so_far, own| so_far.times(&of(own)?, 1))?
                .with_sincs(context),
            Form::Power(base, exponent) => {
                one.times(&of(base)?, i32::try_from(*exponent).map_err(|_| Error::Work)?)
            }
            Form::Quotient([above, below]) if as_sinc(expression).is_none() => {
                let mut quotient = of(above)?.times(&of(below)?, -1)?;
                quotient.divisors.insert(below.clone());
                quotient.with_sincs(context)
            }
            _ => Ok(Self::base(expression.clone())),
        }
    }

    /// Each factor is made monic, so the constant is the polynomial's leading one.
    fn of_polynomial(poly: &Poly, context: &Context) -> Result<Self, Error> {
        let mut factored = Self::constant(poly.leading_constant());
        for (factor, exponent) in poly.factor(context)?.iter() {
            let inverse = factor.leading_constant().inverse().unwrap_or(Poly::one());
            factored.powers.insert((factor * &inverse).into(), exponent as i32);
        }
        Ok(factored)
    }

    /// This times a power of another. A divisor of zero leaves it undefined, and of any value.
    fn times(mut self, other: &Self, exponent: i32) -> Result<Self, Error> {
        let inverse = || other.constant.inverse().unwrap_or(Poly::one());
        let constant = if exponent < 0 { inverse() } else { other.constant.clone() };
        self.constant = multiplied(&self.constant, &raised(&constant, exponent.unsigned_abs())?)?;
        for (base, own) in &other.powers {
            let total = self.powers.entry(base.clone()).or_insert(0);
            let sum = own.checked_mul(exponent).and_then(|more| total.checked_add(more));
            *total = sum.ok_or(Error::Work)?;
        }
        // What cancels is still in a divisor, or in the quotient that took its place.
        self.powers.retain(|_, exponent| *exponent != 0);
        self.divisors.extend(other.divisors.iter().cloned());
        Ok(self)
    }

    /// Joins sin u with the denominator wherever that holds all of u.
    fn with_sincs(mut self, context: &Context) -> Result<Self, Error> {
        for (sine, exponent) in self.powers.clone() {
            let Form::Function(Elementary::Sin, u) = sine.form() else { continue };
            let angle = Self::new(u, context)?;
            let room = |(base, &own): (&Expression, &i32)| match own {
                1.. => self.powers.get(base).map_or(0, |has| has.saturating_neg() / own),
                _ => 0,
            };
            let count = angle.powers.iter().map(room).min().unwrap_or(0).min(exponent);
            if count > 0 {
                let sinc = Self::base(sine.clone().over(u.clone())?);
                self = self.times(&sinc, count)?.times(&angle, count)?;
                self = self.times(&Self::base(sine), -count)?;
            }
        }
        Ok(self)
    }

    fn of_sum(terms: Vec<Self>, context: &Context) -> Result<Self, Error> {
        let mut common = Self::constant(Poly::one());
        for term in &terms {
            common.divisors.extend(term.divisors.iter().cloned());
            for base in term.powers.keys() {
                let exponents = terms.iter().map(|own| own.powers.get(base).copied().unwrap_or(0));
                common.powers.extend(exponents.min().map(|least| (base.clone(), least)));
            }
        }
        common.powers.retain(|_, exponent| *exponent != 0);
        let rest = |term: Self| {
            let Self { constant, powers, .. } = term.times(&common, -1)?;
            let powers = powers.into_iter().map(|(base, k)| power(base, k.unsigned_abs()));
            product(powers.chain([Ok(constant.into())]).collect::<Result<Vec<_>, _>>()?)
        };
        let rest = sum(terms.into_iter().map(rest).collect::<Result<Vec<_>, _>>()?)?;
        let rest = match rest.form() {
            Form::Sum(_) => Self::of_base_sum(&rest)?,
            _ => Self::new(&rest, context)?,
        };
        common.times(&rest, 1)
    }

    /// A sum with no common factor, over its first coefficient.
    fn of_base_sum(sum: &Expression) -> Result<Self, Error> {
        let linear = Linear::of(sum)?;
        let first = linear.terms.values().find(|coefficient| !coefficient.is_zero());
        let constant = first.cloned().unwrap_or(Poly::one());
        Ok(Self { constant, ..Self::base(linear.normalised()?.1) })
    }
}
