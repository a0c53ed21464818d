//! Expressions that are multiples of π, at which a function such as `sin` has an exact value.

use super::{Binding, DEPTH, Evaluator};
use crate::analytic::{estimate, is_number};
use crate::arithmetic::to_f64;
use crate::error::{Error, Location, MESH_IT, Result, Span, Warning};
use crate::grammar::{self, Expression, Form};
use crate::limits;
use crate::token::Dialect;
use crate::trigonometry::Ratio;
use isotopy_condition::{Expression as Value, Form as Operation};
use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::arithmetic::traits::Pow;
use isotopy_poly::malachite::base::num::logic::traits::SignificantBits;
use std::f64::consts::PI;

/// The most bits in the factor of an angle. It keeps each step cheap.
const BITS: u64 = 1024;

/// The largest power in an angle.
const POWER: i64 = 64;

/// A decimal is taken for π only with this many places, as in 3.1416.
const FEWEST_PLACES: u64 = 4;

/// The places of π that an `f64` has right. Those after them are not compared.
const MOST_PLACES: u64 = 14;

/// A multiple of this many radians, such as 30, was probably meant in degrees.
const USUAL_DEGREES: u32 = 15;

/// A rational number times a whole power of π.
#[derive(Clone)]
pub struct Angle {
    factor: Rational,
    /// It is 0 if the factor is.
    power: i64,
    /// Whether a decimal in it was taken for π.
    is_rounded: bool,
}

impl Angle {
    fn new(factor: Rational, power: i64, is_rounded: bool) -> Option<Self> {
        let power = if factor == 0u32 { 0 } else { power };
        (factor.significant_bits() <= BITS && power.abs() <= POWER).then_some(Self {
            factor,
            power,
            is_rounded,
        })
    }

    fn rational(factor: Rational) -> Option<Self> {
        Self::new(factor, 0, false)
    }

    /// The angle that a value is, if it is one. Its variables may have cancelled.
    pub fn of(value: &Value) -> Option<Self> {
        let fold = |all: &[Value], start: u32, step: fn(Self, Self) -> Option<Self>| {
            all.iter().try_fold(Self::rational(start.into())?, |a, b| step(a, Self::of(b)?))
        };
        match value.form() {
            Operation::Polynomial(polynomial) => Self::rational(polynomial.as_rational()?),
            Operation::Pi => Self::new(1.into(), 1, false),
            Operation::Sum(terms) => fold(terms, 0, |a, b| a.plus(b, false)),
            Operation::Product(factors) => fold(factors, 1, Self::times),
            Operation::Quotient([a, b]) => Self::of(a)?.times(Self::of(b)?.raised(-1)?),
            Operation::Power(base, exponent) => Self::of(base)?.raised((*exponent).into()),
            _ => None,
        }
    }

    fn is_multiple_of_pi(&self) -> bool {
        self.power == 1 || self.factor == 0u32
    }

    fn looks_like_degrees(&self) -> bool {
        let whole = i64::try_from(&self.factor).ok().filter(|_| self.power == 0);
        whole.is_some_and(|whole| whole != 0 && whole % i64::from(USUAL_DEGREES) == 0)
    }

    /// A number as it was typed: π if it is a rounding or a truncation of that.
    fn number(value: &Rational) -> Option<Self> {
        let angle = Self::rational(value.clone())?;
        let is_pi = *value > 3u32
            && value.length_after_point_in_small_base(10).is_some_and(|places| {
                let unit = 10f64.powi(-(places.min(MOST_PLACES) as i32));
                places >= FEWEST_PLACES && (to_f64(value) - PI).abs() < unit
            });
        if is_pi { Self::new(1.into(), 1, true) } else { Some(angle) }
    }

    fn plus(self, other: Self, is_subtracted: bool) -> Option<Self> {
        let is_alike = self.power == other.power || self.factor == 0u32 || other.factor == 0u32;
        let power = if self.factor == 0u32 { other.power } else { self.power };
        let term = if is_subtracted { -other.factor } else { other.factor };
        Self::new(self.factor + term, power, self.is_rounded || other.is_rounded)
            .filter(|_| is_alike)
    }

    fn times(self, other: Self) -> Option<Self> {
        let is_rounded = self.is_rounded || other.is_rounded;
        Self::new(self.factor * other.factor, self.power + other.power, is_rounded)
    }

    fn raised(self, exponent: i64) -> Option<Self> {
        let is_defined = self.factor != 0u32 || exponent >= 0;
        if !is_defined || !(-POWER..=POWER).contains(&exponent) {
            return None;
        }
        Self::new(self.factor.pow(exponent), self.power * exponent, self.is_rounded)
    }
}

impl Evaluator {
    /// `expr` as an angle, if it is one that is within the limits.
    pub(super) fn angle(&mut self, expr: &Expression, locals: &[Binding]) -> Option<Angle> {
        self.angle_steps += 1;
        if self.depth > DEPTH || self.angle_steps > limits::WORK / 10 {
            return None;
        }
        self.depth += 1;
        let angle = self.angle_of_form(&expr.form, locals);
        self.depth -= 1;
        angle
    }

    fn angle_of_form(&mut self, form: &Form, locals: &[Binding]) -> Option<Angle> {
        match form {
            Form::Number(value) => Angle::number(value),
            Form::Pi(unit) => Angle::new(unit.half_turns(), 1, false),
            Form::Value(index) => {
                self.mark_used(*index);
                self.values[*index].binding.angle.clone()
            }
            Form::Local(index) => locals.get(*index)?.angle.clone(),
            Form::Sum(terms) => {
                terms.iter().try_fold(Angle::rational(0.into())?, |sum, (is_subtracted, term)| {
                    sum.plus(self.angle(term, locals)?, *is_subtracted)
                })
            }
            Form::Product(factors) => {
                factors.iter().try_fold(Angle::rational(1.into())?, |product, (divides, factor)| {
                    product.times(self.angle(factor, locals)?.raised(if *divides {
                        -1
                    } else {
                        1
                    })?)
                })
            }
            Form::Power(parts) => {
                let base = self.angle(&parts[0], locals)?;
                let exponent = self.angle(&parts[1], locals).filter(|angle| angle.power == 0)?;
                base.raised(i64::try_from(&exponent.factor).ok()?)
            }
            Form::Call(index, arguments) => {
                let function = self.functions[*index].clone();
                let bind = |argument| {
                    let angle = Some(self.angle(argument, locals)?);
                    Some(Binding { value: Err(no_value()), angle })
                };
                let bindings = arguments.iter().map(bind).collect::<Option<Vec<_>>>()?;
                (bindings.len() == function.argument_count).then_some(())?;
                self.angle(&function.body, &bindings)
            }
            _ => None,
        }
    }

    /// The value of the function at `name`. It is exact at a simple multiple of π.
    pub(super) fn trigonometric(
        &mut self,
        text: &str,
        ratio: Ratio,
        name: Span,
        argument: &Expression,
        locals: &[Binding],
    ) -> Result<Value> {
        let function = &text[name.range()];
        let place = || Some(Location::new(text, argument.span.range()));
        let mut angle = self.angle(argument, locals);
        let mut value = None;
        if self.dialect == Dialect::Condition && angle.is_none() {
            angle = Angle::of(value.insert(self.evaluate(text, argument, locals)?));
        }
        if let Some(angle) = angle.as_ref().filter(|angle| angle.is_multiple_of_pi()) {
            match self.arithmetic.ratio(ratio, &(&angle.factor >> 1u32)) {
                Err(error) if error.is_fine_angle && self.dialect == Dialect::Condition => {}
                exact => {
                    if angle.is_rounded && self.rounded_pi.is_none() {
                        self.rounded_pi = Some(Warning::new(
                            format!(
                                "a rounded pi in the angle of `{function}` is read as pi itself"
                            ),
                            "write `pi` to say so".to_owned(),
                            place(),
                        ));
                    }
                    return exact.map(Value::from);
                }
            }
        }
        if self.dialect == Dialect::Polynomial {
            let message = format!("the angle of `{function}` is not a rational multiple of pi");
            return Err(match angle {
                Some(_) => Error::not_polynomial(message)
                    .fix("write it with pi, as in 2*pi/5, or in degrees, as in 72°")
                    .at(text, argument.span),
                None => grammar::not_polynomial(text, name),
            });
        }
        if self.whole_angle.is_none() && angle.is_some_and(|angle| angle.looks_like_degrees()) {
            self.whole_angle = Some(Warning::new(
                format!("the angle of `{function}` is read in radians"),
                format!("for degrees, write `{function}(30°)` or `{function}(30 deg)`"),
                place(),
            ));
        }
        let value = value.map_or_else(|| self.evaluate(text, argument, locals), Ok)?;
        self.arithmetic.apply_ratio(ratio, value)
    }

    /// The value of a constant, and whether that is exact. An irrational one is about as good as an
    /// `f64`.
    pub fn number(&mut self, text: &str, expr: &Expression) -> Result<(Rational, bool)> {
        let not_constant = || Error::not_polynomial("this is not a number").at(text, expr.span);
        let value = self.evaluate(text, expr, &[])?;
        if let Some(number) = crate::algebra::constant(&value) {
            let inexact = || (crate::arithmetic::approximate(number), false);
            return Ok(number.as_rational().map_or_else(inexact, |exact| (exact, true)));
        }
        let nearly = |number: f64| Rational::try_from(number).map_err(|_| not_constant());
        match Angle::of(&value) {
            Some(angle) => Ok((angle.factor * nearly(PI)?.pow(angle.power), angle.power == 0)),
            None if is_number(&value) => Ok((nearly(estimate(&value))?, false)),
            None => Err(not_constant()),
        }
    }
}

/// The error for π in a polynomial, outside an angle.
pub fn no_value() -> Error {
    Error::not_polynomial("pi is not an algebraic number").fix(MESH_IT)
}
