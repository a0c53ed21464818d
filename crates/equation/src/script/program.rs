//! Sorts the statements of a text into definitions, equations, calls and the rest.

use super::functions::{self, Formula, Header, Signature};
use super::lines::{self, assignment};
use super::piece::Piece;
use super::{calls, key};
use crate::error::Result;
use crate::names::{self, Scope, Symbol};
use std::collections::HashMap;

/// The most statements, and the most definitions. It bounds the work of looking names up.
const STATEMENTS: usize = 1000;

/// `name = body`, or `name(arguments) = body`.
pub struct Definition<'a> {
    pub name: String,
    /// The place of the name.
    pub head: Piece<'a>,
    pub formula: Formula<'a>,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// It has a plain `=`, which an equation could have too.
    Assignment,
    /// It has `:=` or `:`.
    Label,
    /// It is a function of a program, whose arguments count by their places and not their names.
    Function,
    /// It is a line inside such a function, and has the same arguments.
    Inner,
    /// It is this one of several results of its body, as is `Y` in `X, Y = meshgrid(x, y)`.
    Part(usize),
}

#[derive(Default)]
pub struct Program<'a> {
    pub definitions: Vec<Definition<'a>>,
    /// Where each name is among the definitions.
    places: HashMap<String, Vec<usize>>,
    /// The statements that are none of the other kinds.
    pub equations: Vec<Piece<'a>>,
    /// The statements that hold a plotting call.
    pub calls: Vec<Piece<'a>>,
    /// The names of the commands that only change how a picture looks.
    pub decorations: Vec<Piece<'a>>,
    /// The names that are declared to be symbols.
    pub symbols: Vec<String>,
    /// Whether it has a statement that only a program would have.
    pub is_code: bool,
    /// Whether a statement defines several names, or has an equation and a definition.
    pub has_compound_statement: bool,
    /// The function whose lines are being read.
    open: Option<Header<'a>>,
}

impl<'a> Program<'a> {
    /// `variables` has the names that are coordinates unless the program has its own.
    pub fn new(text: Piece<'a>, variables: &Scope) -> Result<Self> {
        let mut program = Self::default();
        let statements = lines::statements(text);
        let has_call = statements.iter().any(|&statement| calls::is_mentioned(statement));
        // A program that plots has no equation of its own, so there `z = …` defines z.
        let no_variables = Scope::default();
        let variables = if has_call { &no_variables } else { variables };
        let mut waiting: Vec<_> = statements.into_iter().rev().collect();
        for _ in 0..STATEMENTS {
            let Some(statement) = waiting.pop() else {
                program.close()?;
                return Ok(program);
            };
            match parts(statement) {
                Some(parts) => {
                    program.has_compound_statement = true;
                    waiting.extend(parts.into_iter().rev());
                }
                None => program.add(statement, variables)?,
            }
            if program.definitions.len() > STATEMENTS {
                break;
            }
        }
        Err(text.too_many("statements in a pasted program", STATEMENTS))
    }

    /// The definitions of a name.
    pub fn named(&self, name: &str) -> impl DoubleEndedIterator<Item = &Definition<'a>> {
        let places = self.places.get(&key(name)).into_iter().flatten();
        places.map(|&place| &self.definitions[place])
    }

    /// The definition of a name, if it has one. With two, it is not clear which is meant.
    pub fn lookup(&self, name: &str) -> Result<Option<&Definition<'a>>> {
        let mut all = self.named(name);
        match (all.next(), all.next()) {
            (first, None) => Ok(first),
            (_, Some(second)) => Err(second
                .head
                .refusal(format!("`{name}` is defined twice"), "define each name once")),
        }
    }

    fn add(&mut self, statement: Piece<'a>, variables: &Scope) -> Result<()> {
        if let Some(header) = functions::header(statement) {
            self.close()?;
            self.add_defaults(&header.signature);
            self.open = Some(header);
        } else if lines::is_preamble(statement) {
            if statement.first_word().starts_with("end") {
                self.close()?;
            }
        } else if self.open.is_some() {
            self.add_inner(statement)?;
        } else if let Some(symbols) = lines::declaration(statement) {
            self.symbols.extend(symbols);
        } else if calls::is_mentioned(statement) {
            self.calls.push(statement);
        } else if self.add_definitions(statement, variables).is_some() {
            return Ok(());
        } else if let Some(name) = lines::decoration(statement) {
            self.decorations.push(name);
        } else {
            self.is_code |=
                functions::anonymous(statement).is_some() || calls::is_other_plot(statement);
            self.equations.push(statement);
            return Ok(());
        }
        self.is_code = true;
        Ok(())
    }

    fn push(&mut self, head: Piece<'a>, formula: Formula<'a>, origin: Origin) -> Option<()> {
        let name = key(&head.name()?);
        self.places.entry(name.clone()).or_default().push(self.definitions.len());
        self.definitions.push(Definition { name, head, formula, origin });
        Some(())
    }

    pub fn add_defaults(&mut self, signature: &Signature<'a>) {
        for &(name, value) in &signature.defaults {
            self.push(name, Formula::plain(value), Origin::Assignment);
        }
    }

    /// Adds what a statement defines; `None` if it is no definition.
    fn add_definitions(&mut self, statement: Piece<'a>, variables: &Scope) -> Option<()> {
        let statement = ["const", "poly"]
            .iter()
            .find_map(|word| statement.strip_prefix(&format!("{word} ")))
            .unwrap_or(statement);
        let labelled = statement
            .split_once(":")
            .filter(|(head, body)| head.name().is_some() && !body.as_str().starts_with('='));
        let (head, body, is_label) =
            labelled.map(|(head, body)| (head, body, true)).or_else(|| assignment(statement))?;
        let origin = if is_label { Origin::Label } else { Origin::Assignment };
        // `xy = 1` is an equation.
        let is_free = |name: Piece| {
            let is_variable = |piece: &names::Piece| {
                matches!(piece.0, Some(Symbol::Variable(_) | Symbol::Capital(_)))
            };
            let is_monomial = |name: &str| {
                variables.split(name).is_ok_and(|pieces| pieces.iter().all(is_variable))
            };
            name.name().is_some_and(|name| is_label || !is_monomial(&name))
        };
        if head.name().is_some() {
            is_free(head).then_some(())?;
            if let Some((signature, body)) = functions::anonymous(body) {
                self.is_code = true;
                self.add_defaults(&signature);
                return self.push(
                    head,
                    Formula { arguments: signature.arguments, body },
                    Origin::Function,
                );
            }
            // Python's `x = y = linspace(…)`.
            let chained = assignment(body)
                .filter(|link| link.0.name().is_some() && super::grids::is_grid(link.1));
            if let Some((second, body, _)) = chained {
                self.push(second, Formula::plain(body), origin);
                return self.push(head, Formula::plain(body), origin);
            }
            return self.push(head, Formula::plain(body), origin);
        }
        if let Some(call) = head.call() {
            // `abs(x) = 1` is one too.
            // So is `sech(x) = 1`, unless the name is used again.
            let name = call.name.as_str();
            let is_lone_function = names::is_analytic_function(name)
                && !call.inside.as_str().contains(',')
                && statement.source.cleaned.matches(name).nth(1).is_none();
            let is_new = is_label || !names::is_known(name) && !is_lone_function;
            (is_new
                && call.after.is_empty()
                && call.name.span.start == head.span.start
                && is_free(call.name))
            .then_some(())?;
            let signature = Signature::new(call.inside)?;
            self.add_defaults(&signature);
            return self.push(call.name, Formula { arguments: signature.arguments, body }, origin);
        }
        let pairs =
            unpacked(head, body).filter(|pairs| pairs.iter().all(|pair| is_free(pair.0)))?;
        self.has_compound_statement = true;
        for (name, value, part) in pairs {
            self.push(name, Formula::plain(value), part.map_or(origin, Origin::Part));
        }
        Some(())
    }

    /// Adds a line of the open function.
    fn add_inner(&mut self, statement: Piece<'a>) -> Result<()> {
        let Some(mut header) = self.open.take() else { return Ok(()) };
        let refusal = || {
            let help = "a function may have lines that each define new names, and then its result";
            statement.refusal("this line of the function is not understood", help)
        };
        let arguments = header.signature.arguments.clone();
        let Some((head, body, _)) = assignment(statement) else {
            let body = statement.after_word("return").unwrap_or(statement);
            let is_result = header.result.is_none()
                && !["if", "for", "while"].contains(&statement.first_word());
            let added = is_result
                .then(|| self.push(header.name, Formula { arguments, body }, Origin::Function));
            return added.flatten().ok_or_else(refusal);
        };
        let names = head.names().filter(|names| names.iter().all(|name| !arguments.contains(name)));
        let names = names.ok_or_else(refusal)?;
        if names.len() > 1 && body.name().is_some_and(|name| arguments == [name]) {
            // `x, y, z = point`.
            header.signature.arguments = names;
        } else {
            for (name, body, part) in
                unpacked(head, body).unwrap_or_else(|| vec![(head, body, None)])
            {
                let formula = Formula { arguments: arguments.clone(), body };
                self.push(name, formula, Origin::Inner)
                    .filter(|()| part.is_none())
                    .ok_or_else(refusal)?;
            }
        }
        self.open = Some(header);
        Ok(())
    }

    /// Ends the open function, if there is one.
    fn close(&mut self) -> Result<()> {
        let Some(Header { name, signature, result }) = self.open.take() else { return Ok(()) };
        let formula = result.map(|body| Formula { arguments: signature.arguments, body });
        formula.and_then(|formula| self.push(name, formula, Origin::Function)).ok_or_else(|| {
            name.refusal("this function has no result", "end it with `return` and an expression")
        })
    }
}

/// The names in `a, b = 1, 2`, each with its value. If the right side is no such list, each has all
/// of it, and its place among the names.
fn unpacked<'a>(
    head: Piece<'a>,
    body: Piece<'a>,
) -> Option<Vec<(Piece<'a>, Piece<'a>, Option<usize>)>> {
    let items = |list: Piece<'a>| list.inside("([{").unwrap_or(list).split(",");
    let names = head.inside("[").map_or_else(|| items(head), Piece::split_row);
    let values = items(body);
    if !(2..=STATEMENTS).contains(&names.len()) || names.iter().any(|name| name.name().is_none()) {
        None
    } else if values.len() == names.len() {
        Some(names.into_iter().zip(values).map(|(name, value)| (name, value, None)).collect())
    } else {
        Some(names.into_iter().zip(0..).map(|(name, place)| (name, body, Some(place))).collect())
    }
}

/// The statements that one is made of, if it is `A, a = 1, b = 2`, `A where a = 1` or Mathematica's
/// `With[{a = 1}, A]`.
fn parts(statement: Piece<'_>) -> Option<Vec<Piece<'_>>> {
    let is_definition =
        |part: &Piece| assignment(*part).is_some_and(|(head, ..)| head.name().is_some());
    if let Some(call) = statement.call()
        && ["With", "Module", "Block"].contains(&call.name.as_str())
        && call.after.is_empty()
    {
        let (locals, body) = call.inside.split_once(",")?;
        let definitions = locals.inside("{")?.split(",").into_iter().filter(is_definition);
        return Some(definitions.chain(body.split(";")).collect());
    }
    let parts = match statement.split_once(" where ") {
        Some((first, rest)) => {
            [first.strip_suffix(",").unwrap_or(first)].into_iter().chain(rest.split(",")).collect()
        }
        None => statement.split(","),
    };
    let [first, rest @ ..] = &parts[..] else { return None };
    (first.name().is_none() && !rest.is_empty() && rest.iter().all(is_definition)).then_some(parts)
}
