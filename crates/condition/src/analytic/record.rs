//! From a lowered expression with no choice in it to a function that can be bounded.

use isotopy_interval::analytic::{Analytic, Primitive, Tape, Value};
use isotopy_poly::{Context, Poly};

use super::algebra::{minus, number, power, product, sum};
use super::evident;
use super::factored::as_sinc;
use crate::{Elementary, Error, Expression, Form, limits};

/// The function that has the expression's values wherever that is defined.
pub(crate) fn record(expression: &Expression) -> Result<Analytic, Error> {
    let mut tape = Tape::default();
    let result = value(&mut tape, expression)?;
    Ok(tape.finish(result))
}

/// Whether an angle has a factor such as √(x² + y²). Its cosine is analytic even where that is not.
fn has_distance(angle: &Expression) -> bool {
    match angle.form() {
        Form::Root(radicand, 2) => evident::is_nonnegative(radicand),
        Form::Product(factors) => factors.iter().any(has_distance),
        _ => false,
    }
}

/// An expression u and another factor, if a product has u·ln u among its factors.
fn as_times_logarithm(expression: &Expression) -> Result<Option<(Expression, Expression)>, Error> {
    let Form::Product(factors) = expression.form() else { return Ok(None) };
    for (k, logarithm) in factors.iter().enumerate() {
        let Form::Function(Elementary::Ln, u) = logarithm.form() else { continue };
        for (j, other) in factors.iter().enumerate() {
            let quotient = match (other.as_polynomial(), u.as_polynomial()) {
                (Some(own), Some(u)) if !u.is_constant() => own.divide(u, &Context::new())?,
                _ => (other == u).then(Poly::one),
            };
            let Some(quotient) = quotient else { continue };
            let rest = (0..factors.len()).filter(|&own| own != j && own != k);
            let rest = rest.map(|own| factors[own].clone()).chain([quotient.into()]);
            return Ok(Some((u.clone(), product(rest)?)));
        }
    }
    Ok(None)
}

fn value(tape: &mut Tape, expression: &Expression) -> Result<Value, Error> {
    let terms = expression.as_polynomial().map_or(0, |poly| poly.term_count());
    if tape.step_count() + terms > limits::SIZE {
        return Err(Error::Size);
    }
    if let Some(angle) = as_sinc(expression) {
        let square = value(tape, &power(angle.clone(), 2)?)?;
        let slope = tape.apply_derivative(Primitive::CosRoot, square);
        let weight = value(tape, &number(-2, 1))?;
        return Ok(tape.product(weight, slope));
    }
    if let Some((u, rest)) = as_times_logarithm(expression)? {
        let (u, rest) = (value(tape, &u)?, value(tape, &rest)?);
        let core = tape.times_logarithm(u);
        return Ok(tape.product(core, rest));
    }
    let mut fold = |all: &[Expression], join: fn(&mut Tape, Value, Value) -> Value| {
        let first = value(tape, &all[0])?;
        all[1..]
            .iter()
            .try_fold(first, |so_far, next| value(tape, next).map(|next| join(tape, so_far, next)))
    };
    match expression.form() {
        Form::Polynomial(poly) => Ok(tape.polynomial(poly)),
        Form::Pi => Ok(tape.pi()),
        Form::Sum(terms) => fold(terms, Tape::sum),
        Form::Product(factors) => fold(factors, Tape::product),
        Form::Quotient(pair) => fold(pair, |tape, above, below| {
            let inverse = tape.apply(Primitive::Recip, below);
            tape.product(above, inverse)
        }),
        // The power is zero at a base of zero and a positive exponent. The logarithm's range then has
        // no lower end, nor has its product with that exponent, so this range reaches zero. If the
        // product is recorded as u·ln u, the exponent vanishes with the base, and there is no such point.
        Form::RealPower([base, exponent]) => {
            let logarithm = product([exponent.clone(), base.clone().apply(Elementary::Ln)?])?;
            apply(tape, Elementary::Exp, &logarithm)
        }
        Form::Power(base, exponent) => value(tape, base).map(|base| tape.power(base, *exponent)),
        Form::Root(inner, index) => {
            value(tape, inner).map(|inner| tape.apply(Primitive::Root(*index), inner))
        }
        Form::Function(function, inner) => apply(tape, *function, inner),
        Form::Abs(_) | Form::Min(_) | Form::Max(_) => {
            Err(Error::Invalid("a function has a choice"))
        }
    }
}

fn apply(tape: &mut Tape, function: Elementary, u: &Expression) -> Result<Value, Error> {
    let (primitive, is_derivative) = match function {
        Elementary::Cos if has_distance(u) => {
            let square = value(tape, &power(u.clone(), 2)?)?;
            return Ok(tape.apply(Primitive::CosRoot, square));
        }
        Elementary::Asin => {
            // The tangent of half the angle stays within ±1.
            let cosine = minus(&number(1, 1), &power(u.clone(), 2)?)?.root(2)?;
            let half = u.clone().over(sum([number(1, 1), cosine])?)?.apply(Elementary::Atan)?;
            return value(tape, &half).map(|half| tape.sum(half, half));
        }
        Elementary::Sin => (Primitive::Sin, false),
        Elementary::Cos => (Primitive::Sin, true),
        Elementary::Sinh => (Primitive::Sinh, false),
        Elementary::Cosh => (Primitive::Sinh, true),
        Elementary::Tanh => (Primitive::Tanh, false),
        Elementary::Atan => (Primitive::Atan, false),
        Elementary::Exp => (Primitive::Exp, false),
        Elementary::Ln => (Primitive::Ln, false),
        _ => return Err(Error::Invalid("a function has not been lowered")),
    };
    let inner = value(tape, u)?;
    Ok(if is_derivative {
        tape.apply_derivative(primitive, inner)
    } else {
        tape.apply(primitive, inner)
    })
}
