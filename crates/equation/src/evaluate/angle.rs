//! Expressions that hold π. They have no value, but may be the argument of a function such as
//! `sin`.

use super::{Binding, DEPTH, Evaluator};
use crate::arithmetic::{approximate, to_f64};
use crate::error::{Error, Location, Result, Span, Warning};
use crate::grammar::{self, Expression, Form};
use crate::limits;
use crate::trigonometry::{Ratio, Unit};
use isotopy_poly::malachite::base::num::arithmetic::traits::Pow;
use isotopy_poly::malachite::base::num::logic::traits::SignificantBits;
use isotopy_poly::{Poly, Rational};
use std::f64::consts::PI;

/// The most bits in the factor of an angle. It keeps each step cheap.
const BITS: u64 = 1024;

/// The largest power in an angle.
const POWER: i64 = 64;

/// A decimal is taken for π only with this many places, as in 3.1416.
const FEWEST_PLACES: u64 = 4;

/// The places of π that an `f64` has right. Those after them are not compared.
const MOST_PLACES: u64 = 14;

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

    pub fn rational(factor: Rational) -> Option<Self> {
        Self::new(factor, 0, false)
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
            Form::Pi(Unit::Degree) => Angle::new(Rational::from_unsigneds(1u32, 180), 1, false),
            Form::Pi(_) => Angle::new(1.into(), 1, false),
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

    /// The value of the function at `name`, if its argument is a rational multiple of π.
    pub(super) fn trigonometric(
        &mut self,
        text: &str,
        ratio: Ratio,
        name: Span,
        argument: &Expression,
        locals: &[Binding],
    ) -> Result<Poly> {
        let function = &text[name.range()];
        let Some(angle) = self.angle(argument, locals) else {
            return Err(grammar::not_algebraic(text, name, self.dialect).fix(format!(
                "`{function}` is read only at a constant angle that is a rational multiple of pi, \
                 such as 2*pi/5 or 72°"
            )));
        };
        if angle.power != 1 && angle.factor != 0u32 {
            let message = format!("the angle of `{function}` is not a rational multiple of pi");
            return Err(Error::not_polynomial(message)
                .fix("write it with pi, as in 2*pi/5, or in degrees, as in 72°")
                .at(text, argument.span));
        }
        if angle.is_rounded {
            self.rounded_pi.get_or_insert_with(|| {
                Warning::new(
                    format!("a rounded pi in the angle of `{function}` is read as pi itself"),
                    "write `pi` to say so".to_owned(),
                    Some(Location::new(text, argument.span.range())),
                )
            });
        }
        self.arithmetic.ratio(ratio, &(angle.factor >> 1u32))
    }

    /// The value of a constant that may be a multiple of π, and whether that is exact. An
    /// irrational one is as good as an `f64`.
    pub fn number(&mut self, text: &str, expr: &Expression) -> Result<(Rational, bool)> {
        let not_constant = || Error::not_polynomial("this is not a number").at(text, expr.span);
        match self.bind(text, expr, &[])? {
            Binding { value: Ok(value), .. } => {
                let number = crate::algebra::constant(&value).ok_or_else(not_constant)?;
                Ok(number.as_rational().map_or_else(|| (approximate(number), false), |q| (q, true)))
            }
            Binding { angle: Some(angle), .. } => {
                let pi = Rational::try_from(PI).map_err(|_| not_constant())?;
                Ok((angle.factor * pi.pow(angle.power), angle.power == 0))
            }
            Binding { value: Err(error), .. } => Err(error),
        }
    }
}

/// The error for π where a value is needed.
pub fn no_value() -> Error {
    Error::not_polynomial("pi is not an algebraic number")
        .fix("outside sin, cos and tan, use a fraction near it, such as 355/113")
}
