//! Trees of relations to conditions.

use crate::clause::{Clause, Logic};
use crate::error::{Error, Result, Span};
use crate::evaluate::{Binding, Evaluator};
use crate::grammar::Expression;
use crate::statements::Last;
use isotopy_condition::{Comparison, Condition, Expression as Value, Formula};
use isotopy_poly::{Context, Poly};

pub type Join =
    fn(Condition, Condition) -> std::result::Result<Condition, isotopy_condition::Error>;

/// Builds the condition of a last statement.
pub struct Builder<'a> {
    pub text: &'a str,
    pub evaluator: &'a mut Evaluator,
    pub context: &'a Context,
}

impl Builder<'_> {
    pub fn condition(&mut self, last: &Last) -> Result<Condition> {
        let (condition, span) = match last {
            Last::Value(value, span) => {
                let value = self.finish(value, *span)?;
                (self.is_zero(value, *span)?, *span)
            }
            Last::Clause(clause, locals) => (self.clause(clause, locals)?, clause.span),
        };
        self.checked(condition, span)
    }

    /// The whole condition of a text, if it is within the limits.
    pub fn checked(&mut self, condition: Condition, span: Span) -> Result<Condition> {
        let located = |error| Error::of_condition(error).at(self.text, span);
        // An equation of polynomials has one form, however it is written.
        if let Some(polynomial) = condition.as_equation() {
            return Condition::zero_of(self.evaluator.finish(polynomial)?).map_err(located);
        }
        Formula::check_limits(&condition, self.context).map_err(located)?;
        Ok(condition)
    }

    pub fn clause(&mut self, clause: &Clause, locals: &[Binding]) -> Result<Condition> {
        let mut each = |members: &[Clause]| -> Result<Vec<Condition>> {
            members.iter().map(|member| self.clause(member, locals)).collect()
        };
        let (members, join): (_, Join) = match &clause.logic {
            Logic::Not(inner) => return self.clause(inner, locals).map(Condition::negated),
            Logic::Chain(first, rest) => (self.chain(first, rest, locals)?, Condition::and),
            Logic::All(members) => (each(members)?, Condition::and),
            Logic::Any(members) => (each(members)?, Condition::or),
        };
        self.joined(members, join, clause.span)
    }

    pub fn joined(&self, members: Vec<Condition>, join: Join, span: Span) -> Result<Condition> {
        let mut members = members.into_iter();
        let first = members.next().ok_or_else(|| Error::syntax("the condition is empty"))?;
        let joined = members.try_fold(first, join);
        joined.map_err(|error| Error::of_condition(error).at(self.text, span))
    }

    fn chain(
        &mut self,
        first: &Expression,
        rest: &[(Comparison, Expression)],
        locals: &[Binding],
    ) -> Result<Vec<Condition>> {
        let mut left = self.side(first, locals)?;
        if rest.is_empty() {
            return Ok(vec![self.is_zero(left, first.span)?]);
        }
        let mut start = first.span;
        let mut relations = Vec::new();
        for (comparison, side) in rest {
            let right = self.side(side, locals)?;
            relations.push(self.relation(left, *comparison, right.clone(), start.to(side.span))?);
            (left, start) = (right, side.span);
        }
        Ok(relations)
    }

    pub fn side(&mut self, side: &Expression, locals: &[Binding]) -> Result<Value> {
        let value = self.evaluator.evaluate(self.text, side, locals)?;
        self.finish(&value, side.span)
    }

    fn finish(&mut self, value: &Value, span: Span) -> Result<Value> {
        self.evaluator.finish_value(value).map_err(|error| error.at(self.text, span))
    }

    fn is_zero(&self, value: Value, span: Span) -> Result<Condition> {
        self.relation(value, Comparison::Equal, Poly::zero().into(), span)
    }

    pub fn relation(
        &self,
        left: Value,
        sign: Comparison,
        right: Value,
        span: Span,
    ) -> Result<Condition> {
        Condition::relation(left, sign, right, self.context)
            .map_err(|error| Error::of_condition(error).at(self.text, span))
    }
}
