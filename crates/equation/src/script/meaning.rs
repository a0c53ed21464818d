//! A plot's pieces to its condition and its box.

use super::axes::{self, Axes};
use super::bounds::bounds;
use super::interpreter::Interpreter;
use super::needs::Needs;
use super::plot::{Plot, Subject};
use super::program::{Definition, Program};
use super::ranges::Range;
use crate::error::{Location, Result, Warning};
use crate::lexer;
use crate::reader::{Options, Reader, Reading};
use crate::token::Dialect;
use isotopy_condition::Condition;
use std::collections::HashMap;

/// The most options that the warning names.
const NAMED: usize = 12;

pub fn read<'a>(
    program: &Program<'a>,
    plot: &Plot<'a>,
    options: &'a Options,
) -> Result<Reading<Condition>> {
    let text = plot.place.source.text;
    let parameters = options.parameters.iter().filter_map(|(name, _)| lexer::name(name));
    let given: Vec<String> =
        axes::given_names(plot).into_iter().chain(parameters.map(String::from)).collect();
    let mut needs = Needs::new(program, given.iter().map(String::as_str));
    let mut tokens = HashMap::new();
    for Subject { formula, .. } in plot.subjects.iter().chain(&plot.region) {
        tokens.insert(formula.body.span.start, needs.tokens(formula.body, &formula.arguments)?);
    }
    let ranges = plot.ranges.iter().chain(plot.windows.iter().map(|(_, window)| window));
    for &number in plot.levels.iter().chain(ranges.flat_map(Range::pieces)) {
        tokens.insert(number.span.start, needs.tokens(number, &[])?);
    }
    if !program.is_code {
        check_all_used(program, plot, &needs)?;
        needs.add_rest()?;
    }

    let Axes { scope, order, dimension, warning } =
        Axes::new(plot, &needs, &program.symbols, options)?;
    let reader = Reader::new(options, scope, Dialect::Condition)?;
    let mut interpreter = Interpreter { text, plot, reader, tokens, order };
    for (definition, tokens) in needs.definitions {
        interpreter.define(definition, tokens)?;
    }
    let condition = interpreter.condition()?;
    let mut warnings: Vec<Warning> = ignored(plot).into_iter().chain(warning).collect();
    let order = interpreter.order.clone();
    let mut measure = |end| {
        let expr = interpreter.expression(end)?;
        interpreter.reader.evaluator.number(text, &expr)
    };
    let bounds = bounds(plot, &order, condition.is_analytic(), &mut measure, &mut warnings)?;
    let mut reading = interpreter.reader.finish(condition);
    reading.warnings.extend(warnings);
    Ok(Reading { bounds, dimension, ..reading })
}

/// Refuses a text such as `x^2 + y^2 = 1; w = 2`, whose end may be meant as a second equation.
fn check_all_used(program: &Program, plot: &Plot, needs: &Needs) -> Result<()> {
    let mut later =
        program.definitions.iter().filter(|later| later.head.span.start > plot.place.span.start);
    let Some(Definition { head, .. }) = later.find(|later| !needs.has(later)) else {
        return Ok(());
    };
    let message =
        format!("`{}` is defined after the equation, which does not use it", head.as_str());
    Err(head.refusal(message, "check its spelling, or remove it"))
}

/// The warning that names what only changes how the picture looks.
fn ignored(plot: &Plot) -> Option<Warning> {
    let first = plot.ignored.iter().min_by_key(|name| name.span.start)?;
    let mut sorted = plot.ignored.clone();
    sorted.sort_by_key(|name| name.span.start);
    let mut names: Vec<String> = Vec::new();
    for name in sorted.into_iter().map(|name| format!("`{}`", name.typed())) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.len() > NAMED {
        let more = format!("and {} more", names.len() - NAMED);
        names.truncate(NAMED);
        names.push(more);
    }
    Some(Warning::new(
        format!("these options were ignored: {}", names.join(", ")),
        "only the equation, the variables and the ranges are taken from a call".to_owned(),
        Some(Location::new(first.source.text, first.span.range())),
    ))
}
