//! Operations on values that need not be polynomials.
//!
//! Polynomials are gathered wherever that changes neither a value nor where it is defined. So a sum
//! has at most one polynomial term. A product has at most one polynomial factor, which comes first,
//! and no factor that is a product or a quotient. Nothing is cancelled. Printing such a value and
//! reading it back gives the same tree.

use crate::analytic::plain_sign;
use crate::arithmetic::Arithmetic;
use crate::error::{Error, Result};
use isotopy_condition::{Expression as Value, Form};
use isotopy_poly::{Natural, Poly};
use std::cmp::Ordering;

pub fn built(value: std::result::Result<Value, isotopy_condition::Error>) -> Result<Value> {
    value.map_err(Error::of_condition)
}

/// The polynomial that a value is, if that is a constant.
pub fn constant(value: &Value) -> Option<&Poly> {
    value.as_polynomial().filter(|poly| poly.is_constant())
}

fn numerator_and_denominator(value: &Value) -> (&Value, Option<&Value>) {
    match value.form() {
        Form::Quotient([above, below]) => (above, Some(below)),
        _ => (value, None),
    }
}

fn factors(value: &Value) -> &[Value] {
    match value.form() {
        Form::Product(factors) => factors,
        _ => std::slice::from_ref(value),
    }
}

impl Arithmetic {
    /// The sum of some terms that are not polynomials, with a polynomial put in at a place.
    pub fn sum(&mut self, mut terms: Vec<Value>, place: usize, poly: Poly) -> Result<Value> {
        if terms.is_empty() {
            return Ok(poly.into());
        } else if !poly.is_zero() {
            terms.insert(place, poly.into());
        }
        if terms.len() == 1 { Ok(terms.remove(0)) } else { built(Value::sum(terms)) }
    }

    pub fn times(&mut self, a: &Value, b: &Value) -> Result<Value> {
        if let (Some(a), Some(b)) = (a.as_polynomial(), b.as_polynomial()) {
            return self.multiply(a, b).map(Value::from);
        }
        let [(a, under_a), (b, under_b)] = [a, b].map(numerator_and_denominator);
        let mut coefficient = Poly::one();
        let mut all = Vec::new();
        for factor in factors(a).iter().chain(factors(b)) {
            match factor.as_polynomial() {
                Some(poly) => coefficient = self.multiply(&coefficient, poly)?,
                None => all.push(factor.clone()),
            }
        }
        self.spend(all.len() as u64)?;
        if all.is_empty() || coefficient != Poly::one() {
            all.insert(0, coefficient.into());
        }
        let above = if all.len() == 1 { all.remove(0) } else { built(Value::product(all))? };
        match (under_a, under_b) {
            (None, None) => Ok(above),
            (Some(below), None) | (None, Some(below)) => built(above.over(below.clone())),
            (Some(a), Some(b)) => built(above.over(self.times(a, b)?)),
        }
    }

    pub fn reciprocal(&mut self, value: &Value) -> Result<Value> {
        match constant(value) {
            Some(number) => self.invert(number).map(Value::from),
            None => built(Value::from(Poly::one()).over(value.clone())),
        }
    }

    pub fn raised(&mut self, base: &Value, exponent: &Natural) -> Result<Value> {
        if let Some(base) = base.as_polynomial() {
            return self.power(base, exponent).map(Value::from);
        }
        match u32::try_from(exponent) {
            Ok(1) => Ok(base.clone()),
            Ok(exponent) if exponent <= crate::limits::DEGREE => {
                built(base.clone().power(exponent))
            }
            _ => Err(crate::arithmetic::too_high()),
        }
    }

    pub fn real_root(&mut self, value: &Value, index: u32) -> Result<Value> {
        match constant(value) {
            Some(number) => self.radical(number, index).map(Value::from),
            None if index == 1 => Ok(value.clone()),
            None if index.is_multiple_of(2)
                && value.is_analytic()
                && plain_sign(value) == Some(Ordering::Less) =>
            {
                Err(crate::arithmetic::even_root_of_negative())
            }
            None => built(value.clone().root(index)),
        }
    }

    pub fn abs(&mut self, value: Value) -> Result<Value> {
        match constant(&value) {
            Some(number) if number.constant_sign() == Some(Ordering::Less) => {
                self.negate(number).map(Value::from)
            }
            Some(_) => Ok(value),
            None => built(value.abs()),
        }
    }

    /// The greatest of one or more values if `order` is `Greater`, and else the least.
    pub fn extreme(&mut self, mut values: Vec<Value>, order: Ordering) -> Result<Value> {
        if let Some(numbers) = values.iter().map(constant).collect::<Option<Vec<_>>>() {
            let mut best = 0;
            for (place, number) in numbers.iter().enumerate().skip(1) {
                let negated = self.negate(numbers[best])?;
                if self.add(number, &negated)?.constant_sign() == Some(order) {
                    best = place;
                }
            }
            return Ok(values.swap_remove(best));
        }
        match order {
            _ if values.len() == 1 => Ok(values.remove(0)),
            Ordering::Greater => built(Value::max(values)),
            _ => built(Value::min(values)),
        }
    }

    /// A value with each of its polynomials [finished](Self::finish).
    pub fn finish_value(&mut self, value: &Value) -> Result<Value> {
        let mut each = |all: &[Value]| -> Result<Vec<Value>> {
            all.iter().map(|operand| self.finish_value(operand)).collect()
        };
        built(match value.form() {
            Form::Sum(all) => Value::sum(each(all)?),
            Form::Product(all) => Value::product(each(all)?),
            Form::Min(all) => Value::min(each(all)?),
            Form::Max(all) => Value::max(each(all)?),
            Form::Quotient([a, b]) => self.finish_value(a)?.over(self.finish_value(b)?),
            Form::Power(base, exponent) => self.finish_value(base)?.power(*exponent),
            Form::Root(radicand, index) => self.finish_value(radicand)?.root(*index),
            Form::Abs(operand) => self.finish_value(operand)?.abs(),
            Form::Function(function, argument) => self.finish_value(argument)?.apply(*function),
            Form::RealPower([base, exponent]) => {
                self.finish_value(base)?.real_power(self.finish_value(exponent)?)
            }
            Form::Polynomial(poly) => {
                self.spend(poly.term_count() as u64)?;
                Ok(self.finish(poly)?.into())
            }
            _ => Ok(value.clone()),
        })
    }
}
