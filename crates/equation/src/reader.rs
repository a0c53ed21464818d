//! The state of reading one text: its names, their values, and what there is to warn of.

use crate::error::{Error, Result, Span, Warning};
use crate::evaluate::Evaluator;
use crate::grammar::{Expression, Grammar};
use crate::names::{Scope, Symbol};
use crate::relations::Builder;
use crate::rounded::Decimals;
use crate::statements::{self, Last};
use crate::token::{Dialect, Kind, Token};
use crate::{lexer, transcript};
use isotopy_interval::Bounds;
use isotopy_poly::{Context, Var};

/// What a [`Parser`](crate::Parser) was told.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub variables: Option<Vec<String>>,
    pub parameters: Vec<(String, String)>,
    pub short_powers: bool,
    pub context: Context,
}

impl Options {
    /// The scope that has only the variables.
    pub fn scope(&self) -> Result<Scope> {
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

/// What a text means, and what else it says.
#[derive(Clone, Debug)]
pub struct Reading<T> {
    pub meaning: T,
    pub warnings: Vec<Warning>,
    pub typed: String,
    pub bounds: Option<Bounds>,
    pub dimension: Option<usize>,
}

impl<T> Reading<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Reading<U> {
        let Self { meaning, warnings, typed, bounds, dimension } = self;
        Reading { meaning: change(meaning), warnings, typed, bounds, dimension }
    }
}

pub struct Reader<'a> {
    options: &'a Options,
    dialect: Dialect,
    pub scope: Scope,
    pub evaluator: Evaluator,
    pub decimals: Decimals<'a>,
}

impl<'a> Reader<'a> {
    /// Reads the parameters into a scope that has the variables.
    pub fn new(options: &'a Options, scope: Scope, dialect: Dialect) -> Result<Self> {
        let evaluator = Evaluator::new(&options.context, dialect);
        let mut reader = Self { options, dialect, scope, evaluator, decimals: Decimals::default() };
        for (name, value) in &options.parameters {
            let word = new_name(&reader.scope, name)?;
            let index = reader.parameter(value);
            let index = index.map_err(|error| error.within(&format!("the value of `{word}`")))?;
            let value = transcript::one_line(value, Span { start: 0, end: value.len() });
            reader.scope.define(&word, Symbol::Value(index), format!("{name} = {value}"));
        }
        Ok(reader)
    }

    fn parameter(&mut self, value: &'a str) -> Result<usize> {
        let tokens = lexer::tokens(value, self.dialect)?;
        self.decimals.collect(value, &tokens);
        let expr: Expression = self.whole(value, tokens, |grammar| grammar.sum())?;
        self.evaluator.add_value(value, &expr)
    }

    /// Reads some tokens of `text` by one rule of the grammar, which must take them all.
    pub fn whole<T>(
        &mut self,
        text: &str,
        tokens: Vec<Token>,
        rule: fn(&mut Grammar) -> Result<T>,
    ) -> Result<T> {
        let short_powers = self.options.short_powers;
        let mut grammar = Grammar::new(text, tokens, &mut self.scope, self.dialect, short_powers);
        let tree = rule(&mut grammar)?;
        match grammar.peek(0) {
            Kind::End => Ok(tree),
            _ => Err(grammar.unexpected("an operator")),
        }
    }

    /// Reads a text that is definitions and then one last statement.
    pub fn statements(&mut self, text: &'a str) -> Result<Last> {
        let tokens = lexer::tokens(text, self.dialect)?;
        self.decimals.collect(text, &tokens);
        let short_powers = self.options.short_powers;
        let mut grammar = Grammar::new(text, tokens, &mut self.scope, self.dialect, short_powers);
        statements::read(&mut grammar, &mut self.evaluator)
    }

    pub fn builder<'b>(&'b mut self, text: &'b str) -> Builder<'b> {
        Builder { text, evaluator: &mut self.evaluator, context: &self.options.context }
    }

    pub fn finish<T>(mut self, meaning: T) -> Reading<T> {
        let mut warnings = self.decimals.warnings(self.evaluator.surds());
        warnings.extend(self.evaluator.warnings());
        warnings.append(&mut self.scope.warnings);
        for (index, (name, _)) in self.options.parameters.iter().enumerate() {
            if !self.evaluator.is_used(index) {
                let message = format!("the equation does not use `{name}`");
                warnings.push(Warning::new(message, "check its spelling".to_owned(), None));
            }
        }
        let typed = self.scope.transcript.into_text();
        Reading { meaning, warnings, typed, bounds: None, dimension: None }
    }
}

/// `name` as the lexer spells it, if it is a name and is free.
fn new_name(scope: &Scope, name: &str) -> Result<Box<str>> {
    let word = lexer::name(name).ok_or_else(|| {
        Error::syntax(format!("`{}` is not a name", name.escape_debug()))
            .fix("a name is a letter, then letters or digits")
    })?;
    match scope.declared(&word) {
        None | Some(Symbol::Capital(_)) => Ok(word),
        Some(_) => Err(Error::syntax(format!("`{word}` is a variable or has a value already"))),
    }
}
