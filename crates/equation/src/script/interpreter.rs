//! The formulas of a plot to one condition.

use super::axes::axis_of;
use super::calls::Bare;
use super::functions::SLOTS;
use super::piece::Piece;
use super::plot::{Plot, Subject};
use super::program::Definition;
use crate::clause::{Clause, Logic};
use crate::error::Result;
use crate::evaluate::Binding;
use crate::grammar::Expression;
use crate::reader::Reader;
use crate::statements;
use crate::token::Token;
use isotopy_condition::limits::RELATIONS;
use isotopy_condition::{Comparison, Condition, Expression as Value};
use isotopy_poly::{Poly, Var};
use std::collections::HashMap;

/// Reads the pieces of one plot.
pub struct Interpreter<'a, 'p> {
    pub text: &'a str,
    pub plot: &'p Plot<'a>,
    pub reader: Reader<'a>,
    /// The tokens of each piece of the plot, by where it starts.
    pub tokens: HashMap<usize, Vec<Token>>,
    /// Our axis for each of the plot's.
    pub order: Vec<Var>,
}

/// A part of the condition, and how it was typed.
struct Part {
    condition: Condition,
    typed: String,
}

impl<'a> Interpreter<'a, '_> {
    fn tokens(&self, piece: Piece) -> Vec<Token> {
        self.tokens.get(&piece.span.start).cloned().unwrap_or_default()
    }

    pub fn expression(&mut self, piece: Piece) -> Result<Expression> {
        self.reader.whole(self.text, self.tokens(piece), |grammar| grammar.sum())
    }

    fn clause(&mut self, tokens: Vec<Token>, arguments: &[String]) -> Result<Clause> {
        self.reader.decimals.collect(self.text, &tokens);
        self.reader.scope.locals = arguments.to_vec();
        let clause = self.reader.whole(self.text, tokens, |grammar| grammar.clause());
        self.reader.scope.locals.clear();
        clause
    }

    pub fn define(
        &mut self,
        Definition { name, head, formula, .. }: &Definition,
        tokens: Vec<Token>,
    ) -> Result<()> {
        let body = self.clause(tokens, &formula.arguments)?;
        let symbol = statements::define(
            self.text,
            &mut self.reader.evaluator,
            formula.arguments.len(),
            body,
        )?;
        let typed = match &formula.arguments[..] {
            [] => format!("{} = {}", head.typed(), formula.body.typed()),
            arguments => {
                format!("{}({}) = {}", head.typed(), arguments.join(", "), formula.body.typed())
            }
        };
        self.reader.scope.define(name, symbol, typed);
        Ok(())
    }

    /// The tree of a subject, and what its arguments stand for. A region's function may have more
    /// arguments than there are axes, if it does not use them.
    fn subject(&mut self, subject: &Subject, is_region: bool) -> Result<(Clause, Vec<Binding>)> {
        let Subject { formula, binds_names } = subject;
        let axes = self.order.len();
        let is_variable = |name: &String| axis_of(&self.reader.scope, name).is_some();
        // The one argument of `lambda p: p[0] + p[1]` is a point.
        let is_point =
            matches!(&formula.arguments[..], [point] if is_variable(&format!("{point}_1")));
        let count = formula.arguments.len();
        let is_by_name = *binds_names && count > 1 && formula.arguments.iter().all(is_variable);
        let arguments = match count {
            _ if count == 0 || is_point || is_by_name => &[],
            _ if count == axes || count > axes && is_region => &formula.arguments[..axes],
            _ => {
                let wanted =
                    self.plot.dimension.map_or("2 or 3".to_owned(), |axes| axes.to_string());
                let message = format!(
                    "this function has {count} argument(s), where there are {wanted} coordinates"
                );
                return Err(formula.body.refusal(
                    message,
                    "give it one for each, or write an equation such as `y = x^2`",
                ));
            }
        };
        let clause = self.clause(self.tokens(formula.body), arguments)?;
        Ok((clause, self.order.iter().copied().map(Binding::from).collect()))
    }

    /// The distinct levels, each as it was typed.
    fn levels(&mut self) -> Result<Vec<(Value, String)>> {
        let mut levels: Vec<(Value, String)> = Vec::new();
        for &level in &self.plot.levels {
            let expr = self.expression(level)?;
            let value = self.reader.builder(self.text).side(&expr, &[])?;
            if !crate::analytic::is_number(&value) {
                return Err(level
                    .refusal("this level is not a number", "list numbers, or give an equation"));
            } else if levels.iter().all(|(known, _)| *known != value) {
                levels.push((value, level.typed()));
            }
        }
        Ok(levels)
    }

    /// What is drawn of one subject: a part for each level, or one if it has a comparison.
    fn drawn(&mut self, subject: &Subject, levels: &[(Value, String)]) -> Result<Vec<Part>> {
        let (clause, locals) = self.subject(subject, false)?;
        let (body, call) = (subject.formula.body, self.plot.place.as_str());
        let mut builder = self.reader.builder(self.text);
        if let Some(side) = bare_side(&clause) {
            match self.plot.bare {
                _ if !levels.is_empty() => {
                    let value = builder.side(side, &locals)?;
                    let part = |(level, typed): &(Value, String)| {
                        let condition = builder.relation(
                            value.clone(),
                            Comparison::Equal,
                            level.clone(),
                            clause.span,
                        )?;
                        Ok(Part { condition, typed: format!("{} = {typed}", body.typed()) })
                    };
                    return levels.iter().map(part).collect();
                }
                Bare::Levels(option) => {
                    let message = format!(
                        "`{call}` draws levels of its own choice of an expression that is no equation"
                    );
                    return Err(body.refusal(
                        message,
                        format!("add `== 0` to it, or the argument `{option}` to the call"),
                    ));
                }
                Bare::Nothing => {
                    let message =
                        format!("`{call}` draws no set for an expression with no comparison");
                    return Err(body.refusal(
                        message,
                        "give an equation or an inequality; the graph of f is `y == f`",
                    ));
                }
                Bare::Zeros | Bare::ZerosOrGraph => {}
            }
        } else if levels.iter().any(|(level, _)| !level.as_polynomial().is_some_and(Poly::is_zero))
        {
            return Err(body.refusal(
                "this has a comparison, and the call has levels too",
                "keep one or the other",
            ));
        }
        let condition = builder.clause(&clause, &locals)?;
        let variables = Var::ALL.into_iter().filter(|&var| condition.has(var)).count();
        if self.plot.bare == Bare::ZerosOrGraph && bare_side(&clause).is_some() && variables < 2 {
            let message = format!("`{call}` draws the graph of an expression in one variable");
            return Err(body.refusal(message, "write `y == ` before it"));
        }
        Ok(vec![Part { condition, typed: body.typed() }])
    }

    /// Where a region's function is true, or is positive if it is a number.
    fn region(&mut self, region: &Subject) -> Result<Part> {
        let (clause, locals) = self.subject(region, true)?;
        let mut builder = self.reader.builder(self.text);
        let mut typed = region.formula.body.typed();
        if region.formula.arguments == SLOTS {
            let name = |place: usize| ["x", "y", "z"][self.order[place].index()];
            for (place, slot) in SLOTS.iter().enumerate().take(self.order.len()) {
                typed = typed.replace(slot, name(place));
            }
            typed = typed.replace('_', name(0));
        }
        let Some(side) = bare_side(&clause) else {
            return Ok(Part { condition: builder.clause(&clause, &locals)?, typed });
        };
        let value = builder.side(side, &locals)?;
        let condition =
            builder.relation(value, Comparison::Greater, Poly::zero().into(), clause.span)?;
        Ok(Part { condition, typed: format!("{typed} > 0") })
    }

    fn joined(&mut self, parts: Vec<Part>, intersects: bool) -> Result<Part> {
        let needs_brackets = |typed: &str| {
            intersects && parts.len() > 1 && ["or", "|", "∨"].iter().any(|or| typed.contains(or))
        };
        let typed = parts.iter().map(|Part { typed, .. }| {
            if needs_brackets(typed) { format!("({typed})") } else { typed.clone() }
        });
        let typed = typed.collect::<Vec<_>>().join(if intersects { " and " } else { " or " });
        let conditions = parts.into_iter().map(|part| part.condition).collect();
        let join = if intersects { Condition::and } else { Condition::or };
        let condition =
            self.reader.builder(self.text).joined(conditions, join, self.plot.place.span)?;
        Ok(Part { condition, typed })
    }

    pub fn condition(&mut self) -> Result<Condition> {
        let plot = self.plot;
        let levels = self.levels()?;
        if plot.subjects.len() * levels.len() > RELATIONS {
            return Err(plot.place.too_many("relations", RELATIONS));
        }
        let mut parts = Vec::new();
        for subject in &plot.subjects {
            let drawn = self.drawn(subject, &levels)?;
            parts.push(self.joined(drawn, false)?);
        }
        let mut whole = self.joined(parts, plot.intersects)?;
        if let Some(region) = &plot.region {
            let region = self.region(region)?;
            whole = self.joined(vec![whole, region], true)?;
        }
        if plot.dimension.is_none() && !Var::ALL.into_iter().any(|var| whole.condition.has(var)) {
            return Err(plot
                .place
                .refusal("this has no variable in it", "end the text with the equation"));
        }
        self.reader.scope.transcript.conclude(&whole.typed);
        self.reader.builder(self.text).checked(whole.condition, plot.place.span)
    }
}

/// The expression that a clause is, if it has no comparison.
fn bare_side(clause: &Clause) -> Option<&Expression> {
    match &clause.logic {
        Logic::Chain(side, rest) if rest.is_empty() => Some(side),
        _ => None,
    }
}
