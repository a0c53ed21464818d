//! Powers, roots and logarithms.

use super::{Binding, Evaluator};
use crate::algebra::constant;
use crate::analytic::{is_number, plain_sign};
use crate::error::{Error, Location, MESH_IT, Result, Span, Warning};
use crate::grammar::{Expression, Form};
use crate::token::Dialect;
use isotopy_condition::{Elementary, Expression as Value};
use isotopy_poly::{Poly, Rational, Var};
use std::cmp::Ordering;

impl Evaluator {
    /// The value of `expr`, if it is a rational number.
    fn rational(
        &mut self,
        text: &str,
        expr: &Expression,
        locals: &[Binding],
        what: &str,
    ) -> Result<Rational> {
        let error = || Error::not_polynomial(format!("{what} must be a rational number"));
        let value = self.evaluate(text, expr, locals)?;
        value.as_polynomial().and_then(Poly::as_rational).ok_or_else(|| error().at(text, expr.span))
    }

    pub(super) fn power(
        &mut self,
        text: &str,
        [base, exponent]: &[Expression; 2],
        locals: &[Binding],
    ) -> Result<Value> {
        if matches!(base.form, Form::LetterE(_)) {
            return self.exponential(text, base, exponent, locals);
        }
        let mut value = self.evaluate(text, base, locals)?;
        let power = self.evaluate(text, exponent, locals)?;
        let power = match power.as_polynomial().and_then(Poly::as_rational) {
            Some(rational) => rational,
            None if self.dialect == Dialect::Condition => {
                return self.arithmetic.real_power(value, power);
            }
            None => return Err(real_exponent().at(text, exponent.span)),
        };
        let is_whole = *power.denominator_ref() == 1u32;
        if self.is_restricted(&value) && (!is_whole || power < 0u32) {
            return Err(Error::not_polynomial("the exponent of a variable must be a whole number, 0 or more")
                .fix("clear it from the equation: y = x^(3/2) lies in y^2 = x^3, and y = x^-1 is x*y = 1")
                .at(text, exponent.span));
        }
        if !is_whole {
            let index = u32::try_from(power.denominator_ref()).unwrap_or(u32::MAX);
            let sign = match value.as_polynomial() {
                Some(polynomial) => polynomial.constant_sign(),
                None => plain_sign(&value).filter(|_| value.is_analytic()),
            };
            if sign == Some(Ordering::Less) && self.dialect == Dialect::Polynomial {
                return Err(Error::not_polynomial(
                    "a fractional power of a negative number need not be real",
                )
                .fix("write the real cube root of -2 as `cbrt(-2)` or `-2^(1/3)`"));
            }
            let is_abs = matches!(value.form(), isotopy_condition::Form::Abs(_));
            if index % 2 == 1 && sign.is_none_or(Ordering::is_lt) && !is_abs {
                self.odd_root.get_or_insert_with(|| odd_root(text, base.span.to(exponent.span)));
            }
            value = self.arithmetic.real_root(&value, index)?;
        }
        // The inverse of a number is taken while it is short, and a divisor is raised first.
        let is_constant = constant(&value).is_some();
        if power < 0u32 && is_constant {
            value = self.reciprocal(&value)?;
        }
        value = self.arithmetic.raised(&value, power.numerator_ref())?;
        if power < 0u32 && !is_constant { self.reciprocal(&value) } else { Ok(value) }
    }

    /// A power of the letter e, which is Euler's number if the exponent has a variable.
    fn exponential(
        &mut self,
        text: &str,
        letter: &Expression,
        exponent: &Expression,
        locals: &[Binding],
    ) -> Result<Value> {
        let power = self.evaluate(text, exponent, locals)?;
        if is_number(&power) && !exponent.has_variable() {
            // This is the error for an unknown name.
            self.evaluate(text, letter, locals)
        } else if self.dialect == Dialect::Polynomial {
            Err(real_exponent().at(text, exponent.span))
        } else {
            self.arithmetic.apply(Elementary::Exp, power)
        }
    }

    pub(super) fn logarithm(
        &mut self,
        text: &str,
        [argument, base]: &[Expression; 2],
        locals: &[Binding],
    ) -> Result<Value> {
        let argument = self.evaluate(text, argument, locals)?;
        let base = self.evaluate(text, base, locals)?;
        self.arithmetic.logarithm(argument, base)
    }

    pub(super) fn radical(
        &mut self,
        text: &str,
        [radicand, index]: &[Expression; 2],
        locals: &[Binding],
    ) -> Result<Value> {
        let value = self.evaluate(text, radicand, locals)?;
        if self.is_restricted(&value) {
            return Err(Error::not_polynomial(
                "in a polynomial, sqrt and other roots apply to numbers, not to variables",
            )
            .fix("move the root to one side and square both: z = sqrt(u) lies in z^2 = u"));
        }
        match u32::try_from(&self.rational(text, index, locals, "the index of a root")?) {
            Ok(index @ 1..) => self.arithmetic.real_root(&value, index),
            _ => Err(Error::not_polynomial(
                "the index of a root must be a small whole number, 1 or more",
            )),
        }
    }

    pub(super) fn root(
        &mut self,
        text: &str,
        [expr, guess]: &[Expression; 2],
        unknown: Option<usize>,
        locals: &[Binding],
    ) -> Result<Poly> {
        let mut with_unknown = |var| {
            let mut locals = locals.to_vec();
            if let Some(unknown) = unknown {
                locals.resize(unknown + 1, Binding::from(var));
            }
            let value = self.evaluate(text, expr, &locals)?;
            value.as_polynomial().cloned().ok_or_else(|| one_unknown().at(text, expr.span))
        };
        let variables =
            |p: &Poly| Var::ALL.into_iter().filter(|&var| p.degree(var) > 0).collect::<Vec<_>>();
        let polynomial = with_unknown(Var::X)?;
        // With the unknown played by x, a true x in the polynomial would go unseen.
        let is_pure = unknown.is_none() || with_unknown(Var::Y)?.degree(Var::X) == 0;
        if variables(&polynomial).len() != 1 || !is_pure {
            return Err(one_unknown().at(text, expr.span));
        }
        let polynomial = polynomial.compose(&[Var::X; 3].map(Poly::var));
        let guess = self.rational(text, guess, locals, "the guess")?;
        self.arithmetic.root(&polynomial, &guess)
    }
}

fn real_exponent() -> Error {
    Error::not_polynomial("in a polynomial, an exponent must be a rational number").fix(MESH_IT)
}

fn odd_root(text: &str, span: Span) -> Warning {
    Warning::new(
        "this power takes the real root where its base is negative, and programs differ on that"
            .to_owned(),
        "write `cbrt(u)` or `surd(u, n)` to say so, or add `and u >= 0` to leave that part out"
            .to_owned(),
        Some(Location::new(text, span.range())),
    )
}

pub(super) fn one_unknown() -> Error {
    Error::not_polynomial("`root` needs a polynomial in exactly one unknown")
        .fix("the cube root of 2 is `root(t^3 - 2, 1.26)`, or `2^(1/3)`")
}
