//! Splitting a function at a pole inside it, as e^(1/x) has.
//!
//! On a cell across the pole, the range of such a function joins its values on both sides. It may
//! then hold zero, however small the cell is and however far from the set. A function that is
//! defined on one side only has no such trouble.

use super::algebra::{negative, number, product};
use super::choices::replaced;
use super::evident;
use super::factored::as_sinc;
use crate::{Error, Expression, Form};

/// For the first innermost pole: its divisor, the expression where that is negative, and the
/// expression where it is positive. Each of those is undefined on the other side.
pub(super) fn sides(
    expression: &Expression,
) -> Result<Option<(Expression, [Expression; 2])>, Error> {
    let Some((pole, [above, below])) = innermost(expression) else { return Ok(None) };
    let side = |sign: i64, positive: Expression| {
        let inverse = positive.real_power(number(-1, 1))?;
        replaced(expression, pole, &product([number(sign, 1), above.clone(), inverse])?)
    };
    Ok(Some((below.clone(), [side(-1, negative(below)?)?, side(1, below.clone())?])))
}

fn innermost(expression: &Expression) -> Option<(&Expression, &[Expression; 2])> {
    let inner = expression.form().operands().iter().find_map(innermost);
    inner.or_else(|| match expression.form() {
        Form::Quotient(pair)
            if as_sinc(expression).is_none() && evident::sign(&pair[1]).is_none() =>
        {
            Some((expression, pair))
        }
        _ => None,
    })
}
