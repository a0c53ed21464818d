//! Elementary functions and real powers of values.
//!
//! A result that is plainly algebraic, such as `exp(0)`, is a polynomial, and one that is plainly
//! undefined, such as `ln(-1)`, is an error. No sign is decided by rounding.

use crate::algebra::{built, constant};
use crate::arithmetic::{Arithmetic, approximate, to_f64};
use crate::error::{Error, Result};
use crate::trigonometry::Ratio;
use isotopy_condition::Elementary::{self, *};
use isotopy_condition::{Expression as Value, Form};
use isotopy_poly::malachite::base::num::arithmetic::traits::CheckedLogBase;
use isotopy_poly::{Poly, Rational};
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// Whether no variable occurs in a value.
pub fn is_number(value: &Value) -> bool {
    value.polynomials().into_iter().all(Poly::is_constant)
}

/// The sign that a value has wherever it is defined, if its form shows that.
pub fn plain_sign(value: &Value) -> Option<Ordering> {
    let times = |a: Ordering, b: Ordering| (a as i8 * b as i8).cmp(&0);
    let product = |all: &[Value]| {
        all.iter().try_fold(Greater, |sign, factor| Some(times(sign, plain_sign(factor)?)))
    };
    match value.form() {
        Form::Polynomial(poly) => poly.constant_sign(),
        Form::Pi | Form::Function(Exp | Cosh, _) => Some(Greater),
        Form::Product(factors) => product(factors),
        Form::Quotient(pair) => product(pair),
        Form::Power(base, _) | Form::Root(base, _) | Form::RealPower([base, _]) => {
            plain_sign(base).filter(|sign| sign.is_gt())
        }
        Form::Sum(terms) => {
            let mut signs = terms.iter().map(plain_sign);
            let first = signs.next()?;
            first.filter(|_| signs.all(|sign| sign == first))
        }
        _ => None,
    }
}

/// Euler's number.
pub fn euler() -> Result<Value> {
    built(Value::from(Poly::one()).apply(Exp))
}

/// A number, about as well as an `f64` gives it. It is not finite if the number is undefined.
pub fn estimate(number: &Value) -> f64 {
    let each = |all: &[Value]| all.iter().map(estimate).collect::<Vec<_>>().into_iter();
    match number.form() {
        Form::Polynomial(poly) if poly.is_constant() => to_f64(&approximate(poly)),
        Form::Pi => std::f64::consts::PI,
        Form::Sum(terms) => each(terms).sum(),
        Form::Product(factors) => each(factors).product(),
        Form::Min(values) => each(values).fold(f64::INFINITY, libm::fminimum),
        Form::Max(values) => each(values).fold(f64::NEG_INFINITY, libm::fmaximum),
        Form::Quotient([above, below]) => estimate(above) / estimate(below),
        Form::Abs(operand) => estimate(operand).abs(),
        Form::Power(base, exponent) => libm::pow(estimate(base), f64::from(*exponent)),
        Form::RealPower([base, exponent]) => libm::pow(estimate(base), estimate(exponent)),
        Form::Root(radicand, index) => match estimate(radicand) {
            below if below < 0.0 && index % 2 == 1 => -libm::pow(-below, 1.0 / f64::from(*index)),
            other => libm::pow(other, 1.0 / f64::from(*index)),
        },
        Form::Function(function, argument) => (match function {
            Sin => libm::sin,
            Cos => libm::cos,
            Tan => libm::tan,
            Asin => libm::asin,
            Acos => libm::acos,
            Atan => libm::atan,
            Exp => libm::exp,
            Ln => libm::log,
            Sinh => libm::sinh,
            Cosh => libm::cosh,
            Tanh => libm::tanh,
            Asinh => libm::asinh,
            Acosh => libm::acosh,
            Atanh => libm::atanh,
            _ => return f64::NAN,
        })(estimate(argument)),
        _ => f64::NAN,
    }
}

impl Arithmetic {
    pub fn apply(&mut self, function: Elementary, argument: Value) -> Result<Value> {
        let sign = plain_sign(&argument);
        let [to_minus_one, to_one] = [-1, 1].map(|end| compare(&argument, end));
        let is_beyond = |order: fn(Ordering) -> bool| {
            to_one.is_some_and(order) || to_minus_one.map(Ordering::reverse).is_some_and(order)
        };
        let domain = match function {
            Ln if sign.is_some_and(Ordering::is_le) => Some("above 0"),
            Asin | Acos if is_beyond(Ordering::is_gt) => Some("from -1 to 1"),
            Atanh if is_beyond(Ordering::is_ge) => Some("strictly between -1 and 1"),
            Acosh if to_one == Some(Less) || sign == Some(Less) => Some("from 1 up"),
            _ => None,
        };
        if let Some(domain) = domain {
            let name = function.name();
            return Err(Error::not_polynomial(format!("`{name}` has no real value here"))
                .fix(format!("`{name}` is defined {domain}")));
        }
        // By Lindemann's theorem, no other algebraic argument has an algebraic value.
        let is_zero = argument.as_polynomial().is_some_and(Poly::is_zero);
        match function {
            Exp | Cos | Cosh if is_zero => Ok(Poly::one().into()),
            Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh if is_zero => Ok(argument),
            Ln | Acos | Acosh if to_one == Some(Equal) => Ok(Poly::zero().into()),
            _ => built(argument.apply(function)),
        }
    }

    /// A function such as `sec`, in terms of the sine, the cosine and the tangent.
    pub fn apply_ratio(&mut self, ratio: Ratio, angle: Value) -> Result<Value> {
        let (above, below) = match ratio {
            Ratio::Sine => return self.apply(Sin, angle),
            Ratio::Cosine => return self.apply(Cos, angle),
            Ratio::Tangent => return self.apply(Tan, angle),
            // Unlike 1/tan, this has a value at π/2.
            Ratio::Cotangent => (self.apply(Cos, angle.clone())?, Sin),
            Ratio::Secant => (Poly::one().into(), Cos),
            Ratio::Cosecant => (Poly::one().into(), Sin),
        };
        let below = self.apply(below, angle)?;
        let inverse = self.reciprocal(&below)?;
        self.times(&above, &inverse)
    }

    pub fn logarithm(&mut self, argument: Value, base: Value) -> Result<Value> {
        if plain_sign(&base).is_some_and(Ordering::is_le) || compare(&base, 1) == Some(Equal) {
            return Err(Error::not_polynomial(
                "the base of a logarithm must be positive, and not 1",
            ));
        }
        let rational = |value: &Value| value.as_polynomial()?.as_rational();
        let whole = rational(&argument)
            .zip(rational(&base))
            .and_then(|(argument, base)| whole_logarithm(&argument, u64::try_from(&base).ok()?));
        if let Some(whole) = whole {
            return Ok(Poly::constant(whole.into()).into());
        }
        let above = self.apply(Ln, argument)?;
        if base == euler()? {
            return Ok(above);
        }
        let below = self.apply(Ln, base)?;
        let inverse = self.reciprocal(&below)?;
        self.times(&above, &inverse)
    }

    /// A power whose exponent is not a rational number.
    pub fn real_power(&mut self, base: Value, exponent: Value) -> Result<Value> {
        let is_pole =
            base.as_polynomial().is_some_and(Poly::is_zero) && plain_sign(&exponent) == Some(Less);
        if plain_sign(&base) == Some(Less) {
            Err(Error::not_polynomial("a negative number has no real power with this exponent")
                .fix("put the sign outside the power, as in `-(2^x)`"))
        } else if is_pole {
            Err(Error::not_polynomial("division by zero"))
        } else if base == euler()? {
            self.apply(Exp, exponent)
        } else {
            built(base.real_power(exponent))
        }
    }
}

/// How a value stands to a whole number, if it is an algebraic number.
fn compare(value: &Value, other: i32) -> Option<Ordering> {
    (constant(value)? - &Poly::constant(other.into())).constant_sign()
}

/// The whole number n with `base`ⁿ = `argument`, if there is one. The base is 2 or more.
fn whole_logarithm(argument: &Rational, base: u64) -> Option<i64> {
    (*argument > 0u32).then(|| argument.checked_log_base(base))?
}
