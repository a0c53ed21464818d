//! Signs that an expression plainly has wherever it is defined.

use std::cmp::Ordering;

use isotopy_interval::Interval;
use isotopy_poly::{Poly, Rational, Var};

use super::record;
use crate::{Elementary, Expression, Form, nonnegative};

/// A polynomial is positive if it is nonnegative without 2 to the minus this of its constant term.
const SPARE_BITS: u32 = 64;

/// Whether it is positive by its form, or else whether it is nowhere negative.
fn is_above_zero(expression: &Expression, strictly: bool) -> bool {
    use Elementary::{Atan, Cosh, Exp, Sinh, Tanh};
    let is_above = |operand: &Expression| is_above_zero(operand, strictly);
    match expression.form() {
        Form::Polynomial(poly) => match poly.constant_sign() {
            Some(sign) => sign.is_gt() || sign.is_eq() && !strictly,
            None if strictly => {
                let zero = Rational::default();
                let constant =
                    Var::ALL.into_iter().fold(poly.clone(), |p, v| p.substitute(v, &zero));
                constant.as_rational().filter(|constant| *constant > 0u32).is_some_and(|constant| {
                    nonnegative::is_evident(&(poly - &Poly::constant(constant >> SPARE_BITS)))
                })
            }
            None => nonnegative::is_evident(poly),
        },
        Form::Pi | Form::Function(Exp | Cosh, _) => true,
        Form::Sum(terms) => {
            terms.iter().all(is_nonnegative) && (!strictly || terms.iter().any(is_above))
        }
        Form::Product(all) | Form::Min(all) => all.iter().all(is_above),
        Form::Max(all) => all.iter().any(is_above),
        Form::Quotient([above, below]) => is_above(above) && is_nonnegative(below),
        Form::Power(inner, k) | Form::Root(inner, k) => k % 2 == 0 && !strictly || is_above(inner),
        Form::Abs(inner) | Form::RealPower([inner, _]) => !strictly || is_above(inner),
        Form::Function(Atan | Sinh | Tanh, inner) => is_above(inner),
        Form::Function(..) => false,
    }
}

pub(super) fn is_nonnegative(expression: &Expression) -> bool {
    is_above_zero(expression, false)
}

pub(super) fn is_positive(expression: &Expression) -> bool {
    sign(expression) == Some(Ordering::Greater)
}

/// Its one sign, if its form or its range on all of space shows that.
pub(super) fn sign(expression: &Expression) -> Option<Ordering> {
    match expression.form() {
        _ if is_above_zero(expression, true) => Some(Ordering::Greater),
        Form::Polynomial(poly) => poly.constant_sign(),
        Form::Product(all) if all[0].as_polynomial().is_some_and(Poly::is_zero) => {
            Some(Ordering::Equal)
        }
        _ => record(expression).ok()?.range(&[Interval::ENTIRE; 3]).sign(),
    }
}
