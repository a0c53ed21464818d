//! The value of an expression at a rational point, found operation by operation in a number field.
//! It shares nothing with the reduction to signs of polynomials.

use std::cmp::Ordering;

use isotopy_isolate::number::{common_field, nth_root};
use isotopy_poly::{Context, Poly, Rational, Var};

use crate::{Condition, Expression, Form, Logic};

pub enum NoValue {
    Undefined,
    /// The number field is too large to work in.
    TooLarge,
}

/// Larger fields would take most of the tests' time.
const FIELD_DEGREE: u32 = 6;

fn united(values: &[Poly]) -> Result<Vec<Poly>, NoValue> {
    let mut fields: Vec<_> = values.iter().map(Poly::field).collect();
    fields.dedup();
    if fields.iter().map(|field| field.degree()).product::<u32>() > FIELD_DEGREE {
        return Err(NoValue::TooLarge);
    }
    Ok(common_field(values, &Context::new()).unwrap())
}

fn order(a: &Poly, b: &Poly) -> Ordering {
    (a - b).constant_sign().unwrap()
}

fn values(all: &[Expression], point: &[Rational; 3]) -> Result<Vec<Poly>, NoValue> {
    united(&all.iter().map(|one| value(one, point)).collect::<Result<Vec<_>, _>>()?)
}

pub fn value(expression: &Expression, point: &[Rational; 3]) -> Result<Poly, NoValue> {
    let all = values(expression.form().operands(), point)?;
    Ok(match expression.form() {
        Form::Polynomial(poly) => {
            Var::ALL.iter().zip(point).fold(poly.clone(), |p, (&var, at)| p.substitute(var, at))
        }
        Form::Sum(_) => all.into_iter().fold(Poly::zero(), |sum, term| sum + term),
        Form::Product(_) => all.into_iter().product(),
        Form::Quotient(_) => &all[0] * &all[1].inverse().ok_or(NoValue::Undefined)?,
        Form::Power(_, exponent) => all[0].pow(*exponent),
        Form::Root(_, index) if index % 2 == 0 && order(&all[0], &Poly::zero()).is_lt() => {
            return Err(NoValue::Undefined);
        }
        Form::Root(_, index) if index * all[0].field().degree() > FIELD_DEGREE => {
            return Err(NoValue::TooLarge);
        }
        Form::Root(_, index) => nth_root(&all[0], *index, &Context::new()).unwrap(),
        Form::Abs(_) => std::cmp::max_by(-&all[0], all[0].clone(), order),
        Form::Min(_) => all.into_iter().min_by(order).unwrap(),
        Form::Max(_) => all.into_iter().max_by(order).unwrap(),
        _ => unreachable!("these expressions are algebraic"),
    })
}

/// Whether a condition is true, unless a number field is too large.
pub fn truth(condition: &Condition, point: &[Rational; 3]) -> Option<bool> {
    let each = |members: &[Condition]| -> Option<Vec<bool>> {
        members.iter().map(|member| truth(member, point)).collect()
    };
    match condition.logic() {
        Logic::Relation(relation) => match values(relation.sides(), point) {
            Ok(sides) => Some(relation.comparison().holds(order(&sides[0], &sides[1]))),
            Err(NoValue::Undefined) => Some(false),
            Err(NoValue::TooLarge) => None,
        },
        Logic::All(members) => Some(!each(members)?.contains(&false)),
        Logic::Any(members) => Some(each(members)?.contains(&true)),
    }
}
