//! Sums, products and powers in one standard form, so that equal functions mostly look alike.
//!
//! Each result has the value of the operation, and is defined at just the same points. So a term
//! that may be undefined is kept even if its coefficient is zero.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use isotopy_poly::{Poly, Rational};

use super::evident;
use crate::{Error, Expression, Form, limits};

pub(super) fn number(numerator: i64, denominator: i64) -> Expression {
    Poly::constant(Rational::from_signeds(numerator, denominator)).into()
}

/// The product of two polynomials, within the limits.
pub(super) fn multiplied(a: &Poly, b: &Poly) -> Result<Poly, Error> {
    let words = 1 + (a.bits() + b.bits()) / 64;
    let work = (a.term_count() as u64 * b.term_count() as u64).saturating_mul(words * words);
    if work > limits::WORK || a.total_degree() + b.total_degree() > limits::DEGREE {
        return Err(Error::Work);
    }
    let product = a * b;
    product.check()?;
    Ok(product)
}

/// A power of a polynomial, within the limits.
pub(super) fn raised(base: &Poly, exponent: u32) -> Result<Poly, Error> {
    if exponent == 0 {
        return Ok(Poly::one());
    }
    let half = raised(base, exponent / 2)?;
    let square = multiplied(&half, &half)?;
    if exponent % 2 == 1 { multiplied(&square, base) } else { Ok(square) }
}

/// A polynomial plus multiples of other terms.
#[derive(Clone, Default)]
pub(super) struct Linear {
    pub polynomial: Poly,
    /// Each term, with its constant coefficient.
    pub terms: BTreeMap<Expression, Poly>,
}

impl Linear {
    pub fn of(expression: &Expression) -> Result<Self, Error> {
        let mut linear = Self::default();
        linear.add(expression, &Poly::one())?;
        Ok(linear)
    }

    fn add(&mut self, expression: &Expression, weight: &Poly) -> Result<(), Error> {
        match expression.form() {
            Form::Polynomial(poly) => {
                self.polynomial = &self.polynomial + &multiplied(poly, weight)?
            }
            Form::Sum(terms) => terms.iter().try_for_each(|term| self.add(term, weight))?,
            Form::Product(factors)
                if let Some(own) = factors[0].as_polynomial().filter(|own| own.is_constant()) =>
            {
                self.add(&product(factors[1..].iter().cloned())?, &multiplied(own, weight)?)?;
            }
            _ => {
                let coefficient = self.terms.entry(expression.clone()).or_default();
                *coefficient = &*coefficient + weight;
            }
        }
        Ok(())
    }

    pub fn expression(&self) -> Result<Expression, Error> {
        let mut terms = Vec::new();
        for (term, coefficient) in &self.terms {
            if !coefficient.is_zero() || !is_total(term) {
                terms.push(product([coefficient.clone().into(), term.clone()])?);
            }
        }
        if terms.is_empty() || !self.polynomial.is_zero() {
            terms.insert(0, self.polynomial.clone().into());
        }
        if terms.len() == 1 { Ok(terms.remove(0)) } else { Expression::sum(terms) }
    }

    /// Its quotient by its first coefficient, and the sign of that.
    pub fn normalised(&self) -> Result<(Ordering, Expression), Error> {
        let first = self.terms.values().find_map(|c| c.constant_sign().zip(c.inverse()));
        let (sign, inverse) = first.unwrap_or((Ordering::Greater, Poly::one()));
        let mut quotient = Self::default();
        quotient.add(&self.expression()?, &inverse)?;
        Ok((sign, quotient.expression()?))
    }
}

/// Whether an expression is defined everywhere by its form.
pub(super) fn is_total(expression: &Expression) -> bool {
    use crate::Elementary::{Asin, Ln};
    let is_defined = match expression.form() {
        Form::Quotient(_) | Form::RealPower(_) | Form::Function(Asin | Ln, _) => false,
        Form::Root(radicand, index) => index % 2 == 1 || evident::is_nonnegative(radicand),
        _ => true,
    };
    is_defined && expression.form().operands().iter().all(is_total)
}

pub(super) fn sum(terms: impl IntoIterator<Item = Expression>) -> Result<Expression, Error> {
    let mut linear = Linear::default();
    terms.into_iter().try_for_each(|term| linear.add(&term, &Poly::one()))?;
    linear.expression()
}

pub(super) fn negative(expression: &Expression) -> Result<Expression, Error> {
    sum([product([number(-1, 1), expression.clone()])?])
}

pub(super) fn minus(a: &Expression, b: &Expression) -> Result<Expression, Error> {
    sum([a.clone(), negative(b)?])
}

/// A constant other than one, then a monic polynomial, then the other factors in order.
pub(super) fn product(factors: impl IntoIterator<Item = Expression>) -> Result<Expression, Error> {
    let (mut polynomial, mut others) = (Poly::one(), Vec::new());
    let mut pending: Vec<_> = factors.into_iter().collect();
    while let Some(factor) = pending.pop() {
        match factor.form() {
            Form::Polynomial(poly) => polynomial = multiplied(&polynomial, poly)?,
            Form::Product(inner) => pending.extend_from_slice(inner),
            _ => others.push(factor),
        }
    }
    if others.is_empty() || polynomial.is_zero() && others.iter().all(is_total) {
        return Ok(polynomial.into());
    }
    others.sort();
    let constant = polynomial.leading_constant();
    let monic = constant.inverse().map_or(Poly::one(), |inverse| &polynomial * &inverse);
    let leading = [constant, monic].into_iter().filter(|poly| *poly != Poly::one());
    let mut all: Vec<_> = leading.map(Expression::from).chain(others).collect();
    if all.len() == 1 { Ok(all.remove(0)) } else { Expression::product(all) }
}

pub(super) fn quotient(above: Expression, below: Expression) -> Result<Expression, Error> {
    match below.as_polynomial().and_then(Poly::inverse) {
        Some(inverse) => product([inverse.into(), above]),
        None => above.over(below),
    }
}

/// An even power drops an absolute value or a square root, which would not be smooth at zero.
pub(super) fn power(base: Expression, exponent: u32) -> Result<Expression, Error> {
    match base.form() {
        _ if exponent == 0 => sum([number(1, 1), product([number(0, 1), base])?]),
        _ if exponent == 1 => Ok(base),
        Form::Polynomial(poly) => Ok(raised(poly, exponent)?.into()),
        Form::Product(factors) => {
            let powers = factors.iter().map(|factor| power(factor.clone(), exponent));
            product(powers.collect::<Result<Vec<_>, _>>()?)
        }
        Form::Abs(inner) if exponent.is_multiple_of(2) => power(inner.clone(), exponent),
        Form::Root(radicand, index)
            if exponent.is_multiple_of(*index)
                && (index % 2 == 1 || evident::is_nonnegative(radicand)) =>
        {
            power(radicand.clone(), exponent / index)
        }
        _ => base.power(exponent),
    }
}
