//! Rewrites an expression in the standard form, and with fewer kinds of function.
//!
//! What is left has no tangent, no inverse cosine and no inverse hyperbolic function.

use isotopy_poly::Poly;

use super::algebra::{minus, number, power, product, quotient, sum};
use super::evident;
use crate::{Elementary, Error, Expression, Form};

/// An expression with the same values and the same domain, and with the `image` of each polynomial.
pub(super) fn lower(
    expression: &Expression,
    image: &dyn Fn(&Poly) -> Poly,
) -> Result<Expression, Error> {
    match expression.as_polynomial() {
        Some(poly) => Ok(image(poly).into()),
        None => with_operands(expression, |operand| lower(operand, image)),
    }
}

/// The outermost operation of an expression, on the lowered `image` of each operand.
pub(super) fn with_operands(
    expression: &Expression,
    image: impl FnMut(&Expression) -> Result<Expression, Error>,
) -> Result<Expression, Error> {
    let all = expression.form().operands().iter().map(image).collect::<Result<Vec<_>, _>>()?;
    let operand = |place: usize| all[place].clone();
    match *expression.form() {
        Form::Polynomial(_) | Form::Pi => Ok(expression.clone()),
        Form::Sum(_) => sum(all),
        Form::Product(_) => product(all),
        Form::Quotient(_) => quotient(operand(0), operand(1)),
        Form::Power(_, exponent) => power(operand(0), exponent),
        Form::Root(_, 1) => Ok(operand(0)),
        Form::Root(_, index) => operand(0).root(index),
        Form::Abs(_) if evident::is_nonnegative(&all[0]) => Ok(operand(0)),
        Form::Abs(_) => operand(0).abs(),
        Form::Min(_) | Form::Max(_) if all.len() == 1 => Ok(operand(0)),
        Form::Min(_) => Expression::min(all),
        Form::Max(_) => Expression::max(all),
        Form::Function(function, _) => apply(function, operand(0)),
        Form::RealPower(_) if evident::is_positive(&all[0]) => {
            apply(Elementary::Exp, product([operand(1), operand(0).apply(Elementary::Ln)?])?)
        }
        Form::RealPower(_) => operand(0).real_power(operand(1)),
    }
}

/// A function of a lowered expression.
pub(super) fn apply(function: Elementary, u: Expression) -> Result<Expression, Error> {
    use Elementary::{Acos, Acosh, Asin, Asinh, Atanh, Cos, Cosh, Exp, Ln, Sin, Tan};
    let one = number(1, 1);
    let is_zero = u.as_polynomial().is_some_and(Poly::is_zero);
    match (function, u.form()) {
        (Cos | Cosh | Exp, _) if is_zero => Ok(one),
        (Sin, _) if is_zero => Ok(u),
        // These are even, so they are smooth where an absolute value is not.
        (Cos | Cosh, Form::Abs(inner)) => apply(function, inner.clone()),
        (Tan, _) => quotient(apply(Sin, u.clone())?, apply(Cos, u)?),
        (Acos, _) => minus(&half_pi()?, &u.apply(Asin)?),
        (Asinh | Acosh, _) => {
            let shift = number(if function == Asinh { 1 } else { -1 }, 1);
            sum([sum([power(u.clone(), 2)?, shift])?.root(2)?, u])?.apply(Ln)
        }
        (Atanh, _) => {
            let ratio = quotient(sum([one.clone(), u.clone()])?, minus(&one, &u)?)?;
            product([number(1, 2), ratio.apply(Ln)?])
        }
        _ => u.apply(function),
    }
}

pub(super) fn half_pi() -> Result<Expression, Error> {
    product([number(1, 2), Expression::pi()])
}
