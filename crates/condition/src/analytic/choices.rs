//! Taking `abs`, `min` and `max` out of an expression.

use std::cmp::Ordering;

use super::algebra::{minus, negative};
use super::evident;
use super::lower::with_operands;
use crate::{Elementary, Error, Expression, Form};

/// Which of some values is taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    Greatest,
    Least,
}

impl Choice {
    pub fn between(self, a: Ordering, b: Ordering) -> Ordering {
        if self == Self::Greatest { a.max(b) } else { a.min(b) }
    }

    fn reversed(self) -> Self {
        if self == Self::Greatest { Self::Least } else { Self::Greatest }
    }
}

/// A choice, and the values that it is among.
type Cases = (Choice, Vec<Expression>);

fn outermost(expression: &Expression) -> Result<Option<Cases>, Error> {
    Ok(match expression.form() {
        Form::Abs(inner) => Some((Choice::Greatest, vec![inner.clone(), negative(inner)?])),
        Form::Max(all) => Some((Choice::Greatest, all.clone())),
        Form::Min(all) => Some((Choice::Least, all.clone())),
        _ => None,
    })
}

/// Whether an operation never falls as the operand at some place rises, or else never rises. Its
/// domain must not depend on the value of that operand.
fn rises_with(form: &Form, place: usize) -> Option<bool> {
    use Elementary::{Atan, Exp, Sinh, Tanh};
    let is_positive = |factor: &Expression| match evident::sign(factor) {
        Some(sign) => Some(sign.is_ge()),
        None => evident::is_nonnegative(factor).then_some(true),
    };
    match form {
        Form::Sum(_) | Form::Function(Atan | Exp | Sinh | Tanh, _) => Some(true),
        Form::Power(_, k) | Form::Root(_, k) => (k % 2 == 1).then_some(true),
        Form::Quotient([_, below]) if place == 0 => is_positive(below),
        Form::Product(all) => {
            let mut others = all.iter().enumerate().filter(|&(other, _)| other != place);
            others.try_fold(true, |rises, (_, factor)| Some(rises == is_positive(factor)?))
        }
        _ => None,
    }
}

/// An expression as the greatest or the least of others, if a choice in it is reached through
/// monotone operations alone.
pub(super) fn lifted(expression: &Expression) -> Result<Option<Cases>, Error> {
    if let Some(cases) = outermost(expression)? {
        return Ok(Some(cases));
    }
    for (place, operand) in expression.form().operands().iter().enumerate() {
        if let Some((choice, cases)) = lifted(operand)?
            && let Some(rises) = rises_with(expression.form(), place)
        {
            let with = |case: Expression| {
                let mut places = 0..;
                let own = |old: &Expression| {
                    Ok(if places.next() == Some(place) { &case } else { old }.clone())
                };
                with_operands(expression, own)
            };
            let cases = cases.into_iter().map(with).collect::<Result<_, _>>()?;
            return Ok(Some((if rises { choice } else { choice.reversed() }, cases)));
        }
    }
    Ok(None)
}

/// For the first innermost choice: a guard, the expression where that is not negative, and the
/// expression where it is.
pub(super) fn guarded(
    expression: &Expression,
) -> Result<Option<(Expression, [Expression; 2])>, Error> {
    let Some(found) = innermost(expression) else { return Ok(None) };
    let Some((choice, mut rest)) = outermost(found)? else { return Ok(None) };
    let first = rest.remove(0);
    let rest = match choice {
        _ if rest.len() == 1 => rest.remove(0),
        Choice::Greatest => Expression::max(rest)?,
        Choice::Least => Expression::min(rest)?,
    };
    let guard =
        if choice == Choice::Greatest { minus(&first, &rest)? } else { minus(&rest, &first)? };
    Ok(Some((guard, [replaced(expression, found, &first)?, replaced(expression, found, &rest)?])))
}

/// Whether an expression has just one choice, in several places. Lifting those one at a time would
/// make cases that never apply, but that all pass through the crease.
pub(super) fn is_repeated(expression: &Expression) -> bool {
    let mut choices = Vec::new();
    let mut pending = vec![expression];
    while let Some(part) = pending.pop() {
        choices.extend(is_choice(part).then_some(part));
        pending.extend(part.form().operands());
    }
    choices.len() > 1 && choices.iter().all(|&choice| choice == choices[0])
}

fn is_choice(expression: &Expression) -> bool {
    matches!(expression.form(), Form::Abs(_) | Form::Min(_) | Form::Max(_))
}

fn innermost(expression: &Expression) -> Option<&Expression> {
    expression
        .form()
        .operands()
        .iter()
        .find_map(innermost)
        .or(is_choice(expression).then_some(expression))
}

/// An expression with one part changed, wherever that occurs.
pub(super) fn replaced(
    whole: &Expression,
    old: &Expression,
    new: &Expression,
) -> Result<Expression, Error> {
    if whole == old {
        Ok(new.clone())
    } else {
        with_operands(whole, |part| replaced(part, old, new))
    }
}
