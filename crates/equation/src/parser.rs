//! The options of reading, and its result.

use crate::error::{Error, Result, Warning};
use crate::evaluate::Evaluator;
use crate::grammar::Grammar;
use crate::lexer::{self, Kind};
use crate::names::{Scope, Symbol};
use crate::{rounded, statements};
use isotopy_poly::{Context, Poly, Var};

/// Reads equations, with options.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Parser {
    variables: Option<Vec<String>>,
    parameters: Vec<(String, String)>,
    short_powers: bool,
    context: Context,
}

/// An equation that was read.
#[derive(Clone, Debug)]
pub struct Equation {
    polynomial: Poly,
    warnings: Vec<Warning>,
}

impl Equation {
    /// The left side minus the right side, expanded.
    pub fn polynomial(&self) -> &Poly {
        &self.polynomial
    }

    /// What was read as written, but may not be what was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl Parser {
    /// A parser for equations in x, y and z.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes these two or three names for x, y and z.
    pub fn variables(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.variables = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Gives a name a value, which is an expression and may use the names set before it.
    /// It overrides a definition of that name in the text.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.parameters.push((name.into(), value.into()));
        self
    }

    /// Reads digits straight after a name or a bracket as an exponent: `x2y3` is `x^2*y^3`.
    pub fn short_powers(mut self, enabled: bool) -> Self {
        self.short_powers = enabled;
        self
    }

    /// Stops when `context` is cancelled or out of time.
    pub fn context(mut self, context: Context) -> Self {
        self.context = context;
        self
    }

    /// Reads any definitions, and then one equation.
    pub fn parse(&self, text: &str) -> Result<Equation> {
        let mut scope = self.scope()?;
        let mut evaluator = Evaluator::new(&self.context);
        let mut warnings = Vec::new();
        for (name, value) in &self.parameters {
            let word = new_name(&scope, name)?;
            let mut read = || {
                let mut grammar = self.grammar(value, &mut scope, &mut warnings)?;
                let expr = grammar.sum()?;
                match grammar.peek(0) {
                    Kind::End => evaluator.evaluate(value, &expr, &[]),
                    _ => Err(grammar.unexpected("an operator")),
                }
            };
            let value = read().map_err(|error| error.within(&format!("the value of `{word}`")))?;
            scope.declare(&word, Symbol::Value(evaluator.add_value(value)));
        }
        let polynomial =
            statements::read(&mut self.grammar(text, &mut scope, &mut warnings)?, &mut evaluator)?;
        for (index, (name, _)) in self.parameters.iter().enumerate() {
            if !evaluator.is_used(index) {
                let message = format!("the equation does not use `{name}`");
                warnings.push(Warning::new(message, "check its spelling".to_owned(), None));
            }
        }
        Ok(Equation { polynomial: evaluator.finish(&polynomial)?, warnings })
    }

    fn grammar<'a>(
        &self,
        text: &'a str,
        scope: &'a mut Scope,
        warnings: &mut Vec<Warning>,
    ) -> Result<Grammar<'a>> {
        let tokens = lexer::tokens(text)?;
        warnings.extend(rounded::warnings(text, &tokens));
        Ok(Grammar::new(text, tokens, scope, self.short_powers))
    }

    fn scope(&self) -> Result<Scope> {
        let mut scope = Scope::default();
        let Some(names) = &self.variables else {
            for (var, (small, capital)) in
                Var::ALL.into_iter().zip([("x", "X"), ("y", "Y"), ("z", "Z")])
            {
                scope.declare(small, Symbol::Variable(var));
                scope.declare(capital, Symbol::Capital(var));
            }
            return Ok(scope);
        };
        if !(2..=3).contains(&names.len()) {
            return Err(Error::syntax(format!(
                "there must be two or three variables, not {}",
                names.len()
            )));
        }
        for (var, name) in Var::ALL.into_iter().zip(names) {
            scope.declare(&new_name(&scope, name)?, Symbol::Variable(var));
        }
        Ok(scope)
    }
}

/// `name` as the lexer spells it, if it is a name and is free.
fn new_name(scope: &Scope, name: &str) -> Result<Box<str>> {
    match lexer::tokens(name).as_deref() {
        Ok([lexer::Token { kind: Kind::Word(word), .. }]) => match scope.declared(word) {
            None | Some(Symbol::Capital(_)) => Ok(word.clone()),
            Some(_) => Err(Error::syntax(format!("`{word}` is a variable or has a value already"))),
        },
        _ => Err(Error::syntax(format!("`{}` is not a name", name.escape_debug()))
            .fix("a name is a letter, then letters or digits")),
    }
}
