//! Definitions, and the equation or condition that follows them.

use crate::clause::{self, Clause, Logic};
use crate::error::{Error, ErrorKind, Result, Span};
use crate::evaluate::{Binding, Evaluator};
use crate::grammar::Grammar;
use crate::names::{Builtin, Piece, Symbol};
use crate::token::{Dialect, Kind};
use crate::transcript;
use isotopy_condition::Expression as Value;
use isotopy_poly::Var;

/// The `a =` or `f(x, y) :=` that opens a definition.
struct Head {
    name: String,
    span: Span,
    arguments: Vec<String>,
    /// Whether the sign is a plain `=`, which an equation could have too.
    is_plain: bool,
    /// The number of its tokens.
    length: usize,
}

/// The last statement of a text.
pub enum Last {
    /// One expression, which is to be zero, and its place.
    Value(Value, Span),
    /// Any other condition, and what the arguments of its head stand for.
    Clause(Clause, Vec<Binding>),
}

impl Last {
    fn new(
        text: &str,
        evaluator: &mut Evaluator,
        body: Clause,
        locals: Vec<Binding>,
    ) -> Result<Self> {
        Ok(match &body.logic {
            Logic::Chain(side, rest) if rest.is_empty() => {
                Self::Value(evaluator.evaluate(text, side, &locals)?, body.span)
            }
            _ => Self::Clause(body, locals),
        })
    }
}

/// Reads all statements. The values already in `evaluator` are parameters, and override
/// definitions.
pub fn read(grammar: &mut Grammar, evaluator: &mut Evaluator) -> Result<Last> {
    let text = grammar.text;
    let parameters = evaluator.value_count();
    loop {
        while grammar.eat(&Kind::Semicolon) || grammar.eat(&Kind::Newline) {}
        if grammar.peek(0) == &Kind::End {
            return Err(Error::syntax("the equation is empty").fix("try `x^2 + y^2 + z^2 = 1`"));
        }
        // Singular's `poly f = ...`.
        if matches!((grammar.peek(0), grammar.peek(1)), (Kind::Word(word), Kind::Word(_)) if &**word == "poly")
        {
            grammar.bump();
        }
        // Only the last statement may be the equation, so look for the end of this one.
        let start = grammar.span();
        let stop = (0..).map(|ahead| grammar.peek(ahead)).find(|kind| ends(kind));
        let is_last = stop == Some(&Kind::End);
        let head = head(grammar).filter(|head| defines(grammar, head, is_last));
        if let Some(head) = &head {
            (0..head.length).for_each(|_| drop(grammar.bump()));
            grammar.scope.locals.clone_from(&head.arguments);
        }
        grammar.relations = 0;
        let body = grammar.clause()?;
        let span = body.span;
        grammar.scope.locals.clear();
        if !ends(grammar.peek(0)) {
            return Err(grammar.unexpected("an operator"));
        }
        let typed = transcript::one_line(text, start.to(span));
        if is_last {
            grammar.scope.transcript.conclude(&typed);
        }
        match head {
            None if is_last => return Last::new(text, evaluator, body, Vec::new()),
            None if grammar.dialect == Dialect::Condition => {
                return Err(clause::list().at(text, span));
            }
            None => {
                return Err(Error::syntax("this is not a definition, and more follows it")
                    .fix("give one equation, after any definitions; to continue a line, end it with an operator")
                    .at(text, span));
            }
            Some(head) if is_last => return named(grammar, evaluator, &head, body),
            Some(head) => match grammar.scope.declared(&head.name) {
                Some(Symbol::Value(index)) if index < parameters => {
                    evaluator.mark_used(index);
                    grammar.scope.transcript.forget_mentions();
                }
                None | Some(Symbol::Capital(_)) => {
                    let symbol = define(text, evaluator, head.arguments.len(), body)?;
                    grammar.scope.define(&head.name, symbol, typed);
                }
                Some(_) => {
                    return Err(Error::syntax(format!("`{}` has a meaning already", head.name))
                        .fix("give one equation, after any definitions, and define each name once")
                        .at(text, head.span));
                }
            },
        }
    }
}

fn ends(kind: &Kind) -> bool {
    matches!(kind, Kind::Semicolon | Kind::Newline | Kind::End)
}

/// The symbol for a definition with this many arguments.
pub fn define(
    text: &str,
    evaluator: &mut Evaluator,
    arguments: usize,
    body: Clause,
) -> Result<Symbol> {
    let span = body.span;
    let body = body.into_expression().ok_or_else(|| {
        Error::syntax("a name can stand for an expression, but not for a condition")
            .fix("join the conditions by `and` or `or`, after the definitions")
            .at(text, span)
    })?;
    Ok(match arguments {
        0 => Symbol::Value(evaluator.add_value(text, &body)?),
        count => Symbol::Function(evaluator.add_function(count, body)),
    })
}

/// The head that the next tokens would be, if they can be one. None is taken.
fn head(grammar: &Grammar) -> Option<Head> {
    let word = |ahead| match grammar.peek(ahead) {
        Kind::Word(word) => Some(&**word),
        _ => None,
    };
    let name = word(0)?.to_owned();
    let mut length = 1;
    let mut arguments = Vec::new();
    if matches!(grammar.peek(1), Kind::Open(_)) {
        while arguments.is_empty() || grammar.peek(length) == &Kind::Comma {
            // Mathematica writes arguments as patterns, `x_`.
            let argument = word(length + 1)?.trim_end_matches('_').to_owned();
            if arguments.contains(&argument) || arguments.len() == crate::limits::NESTING {
                return None;
            }
            arguments.push(argument);
            length += 2;
        }
        matches!(grammar.peek(length), Kind::Close(_)).then_some(())?;
        length += 1;
    }
    let sign = grammar.peek(length);
    matches!(sign, Kind::Equals | Kind::Define | Kind::Colon).then_some(())?;
    Some(Head {
        name,
        span: grammar.span(),
        arguments,
        is_plain: sign == &Kind::Equals,
        length: length + 1,
    })
}

/// Whether `head` opens a definition, and is not the left side of an equation such as `xy = 1`.
fn defines(grammar: &Grammar, head: &Head, is_last: bool) -> bool {
    let pieces = grammar.scope.split(&head.name);
    let is_monomial = |pieces: &Vec<Piece>| {
        pieces.iter().all(|piece| matches!(piece.0, Some(Symbol::Variable(_))))
    };
    let is_condition = grammar.dialect == Dialect::Condition;
    match pieces {
        _ if !head.is_plain && grammar.scope.declared(&head.name).is_none() => true,
        // `sech(x) = y`. A last statement cannot define a function of one argument.
        Err(_)
            if is_last
                && head.arguments.len() == 1
                && grammar.scope.split_widely(&head.name).is_some() =>
        {
            false
        }
        // A misspelt left side, such as `ax = y`, must not pass for a label.
        Err(_) => !is_last || grammar.scope.new_name(&head.name) == head.name,
        Ok(pieces) if is_known_function_of_variables(grammar, head, &pieces) => false,
        // `abs(t) = y` is a relation wherever it can be one.
        Ok(pieces) if is_condition && matches!(pieces[..], [(Some(Symbol::Builtin(_)), _)]) => {
            false
        }
        Ok(pieces) => !is_last && !is_monomial(&pieces),
    }
}

/// Whether `head` is the left side of a relation such as `abs(x) = 1`, and gives no new meaning to
/// its function.
///
/// `sin(x) = x - x^3/6; y = sin(x)` does give one: its right side has the argument, and the name
/// is used again. The functions that conditions are made of are never defined in that way.
fn is_known_function_of_variables(grammar: &Grammar, head: &Head, pieces: &[Piece]) -> bool {
    let is_variable = |name: &String| {
        matches!(grammar.scope.declared(name), Some(Symbol::Variable(_) | Symbol::Capital(_)))
    };
    if head.arguments.is_empty() || !head.arguments.iter().all(is_variable) {
        return false;
    }
    let has = |kind: &Kind, name: &str| matches!(kind, Kind::Word(word) if word.contains(name));
    match pieces {
        [(Some(Symbol::Builtin(Builtin::Abs | Builtin::Extreme(_) | Builtin::Radical(_))), _)] => {
            true
        }
        [(Some(Symbol::Builtin(_) | Symbol::Analytic(_)), _)] => {
            let rest = || grammar.ahead().skip(head.length);
            let has_argument = rest()
                .take_while(|kind| !ends(kind))
                .any(|kind| head.arguments.iter().any(|argument| has(kind, argument)));
            !(has_argument
                && rest().skip_while(|kind| !ends(kind)).any(|kind| has(kind, &head.name)))
        }
        _ => false,
    }
}

/// Whether people name the polynomial itself so, and not a parameter.
pub fn is_usual_label(name: &str) -> bool {
    ["f", "g", "p", "eq", "eqn"].iter().any(|usual| usual.eq_ignore_ascii_case(name))
}

/// A last statement `f = ...` or `f(x, y) = ...`.
fn named(grammar: &Grammar, evaluator: &mut Evaluator, head: &Head, body: Clause) -> Result<Last> {
    let (text, name) = (grammar.text, &head.name);
    let variable = |argument: &String| match grammar.scope.declared(argument) {
        Some(Symbol::Variable(var) | Symbol::Capital(var)) => Some(var),
        _ => None,
    };
    let mut variables: Vec<Var> = head.arguments.iter().filter_map(variable).collect();
    if variables.is_empty() {
        variables.extend(Var::ALL.iter().take(head.arguments.len()));
    }
    if variables.len() != head.arguments.len() || variables.len() == 1 {
        let error =
            Error::syntax(format!("the arguments of `{name}` are not two or three coordinates"));
        return Err(error.fix("write an equation, such as `y = x^2`").at(text, head.span));
    }
    let arguments = variables.into_iter().map(Binding::from).collect();
    let last = Last::new(text, evaluator, body, arguments)?;
    let is_number = matches!(&last, Last::Value(value, _) if crate::analytic::is_number(value));
    if is_number && head.arguments.is_empty() {
        return Err(Error::syntax(format!("`{name}` is defined, but no equation follows"))
            .fix("put the equation after the definitions")
            .at(text, head.span));
    }
    if head.is_plain && head.arguments.is_empty() && !is_usual_label(name) {
        // `r = x^2 + y^2` may be a circle whose parameter was forgotten.
        return Err(Error::new(ErrorKind::UnknownName, format!("unknown name `{name}`"))
            .fix(format!(
                "give it a value first, or write `{name} := ...` if it names the polynomial"
            ))
            .at(text, head.span));
    }
    Ok(last)
}
