//! Tokens to expression trees.
//!
//! ```text
//! sum     = product (("+" | "-") product)*
//! product = signed (("*" | "/") signed | power)*
//! signed  = ("+" | "-")* power
//! power   = atom ("^" signed | superscript)?
//! atom    = number | name | name "(" sum, ... ")" | "(" sum ")" | "|" sum "|"
//!         | radical atom | \frac{..}{..} | ("sin" | ...) number? power?
//! ```

mod application;
mod named;
mod tree;
mod unexpected;

pub use application::not_polynomial;
pub use tree::{Expression, Form};

use crate::error::{Error, Location, Result, Span, Warning};
use crate::limits;
use crate::names::{Scope, Symbol};
use crate::token::{self, Dialect, Kind, Token};
use isotopy_poly::Rational;

/// The most warnings about spellings in one text.
const WARNINGS: usize = 8;

/// A parser by recursive descent, with a method for each rule above.
pub struct Grammar<'a> {
    pub text: &'a str,
    /// The unread tokens, last first.
    tokens: Vec<Token>,
    /// The span of the token read last.
    pub last: Span,
    pub dialect: Dialect,
    /// The relations read so far in this statement.
    pub relations: usize,
    pub scope: &'a mut Scope,
    short_powers: bool,
    depth: usize,
    /// Whether the next unknown name becomes the unknown of a `root`.
    wants_unknown: bool,
    /// For each variable, whether it has been written as a capital, if at all.
    capitals: [Option<bool>; 3],
}

impl<'a> Grammar<'a> {
    pub fn new(
        text: &'a str,
        mut tokens: Vec<Token>,
        scope: &'a mut Scope,
        dialect: Dialect,
        short_powers: bool,
    ) -> Self {
        tokens.reverse();
        let last = Span { start: 0, end: 0 };
        Self {
            text,
            tokens,
            last,
            dialect,
            relations: 0,
            scope,
            short_powers,
            depth: 0,
            wants_unknown: false,
            capitals: [None; 3],
        }
    }

    pub fn peek(&self, ahead: usize) -> &Kind {
        self.tokens.iter().rev().nth(ahead).map_or(&Kind::End, |token| &token.kind)
    }

    /// The unread tokens, in order.
    pub fn ahead(&self) -> impl Iterator<Item = &Kind> {
        self.tokens.iter().rev().map(|token| &token.kind)
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.tokens.last().map_or(Span { start: self.last.end, ..self.last }, |token| token.span)
    }

    /// Takes the next token.
    pub fn bump(&mut self) -> Kind {
        self.last = self.span();
        self.tokens.pop().map_or(Kind::End, |token| token.kind)
    }

    /// Takes the next token if it is of this kind, and says whether it was.
    pub fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek(0) == kind;
        if found {
            self.bump();
        }
        found
    }

    /// An expression that reaches from `start` to the token read last.
    fn expr(&self, form: Form, start: Span) -> Expression {
        Expression { form, span: start.to(self.last) }
    }

    fn integer(&self, value: impl Into<Rational>) -> Expression {
        self.expr(Form::Number(Box::new(value.into())), self.last)
    }

    pub fn quote(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// Adds a warning, unless there is one with this message.
    fn warn(&mut self, message: String, help: String, span: Span) {
        let warnings = &mut self.scope.warnings;
        if warnings.len() < WARNINGS && warnings.iter().all(|known| known.message() != message) {
            warnings.push(Warning::new(
                message,
                help,
                Some(Location::new(self.text, span.range())),
            ));
        }
    }

    pub fn sum(&mut self) -> Result<Expression> {
        let first = self.product()?;
        if !matches!(self.peek(0), Kind::Plus | Kind::Minus) {
            return Ok(first);
        }
        let start = first.span;
        let mut terms = vec![(false, first)];
        while matches!(self.peek(0), Kind::Plus | Kind::Minus) {
            terms.push((self.bump() == Kind::Minus, self.product()?));
        }
        Ok(self.expr(Form::Sum(terms), start))
    }

    fn product(&mut self) -> Result<Expression> {
        let start = self.span();
        let mut factors = vec![(false, self.signed()?)];
        loop {
            let previous = &factors[factors.len() - 1];
            let factor = match self.peek(0) {
                Kind::Divide if previous.0 && self.quote(self.span()) == "//" => {
                    let error = Error::syntax("programs differ on whether `/` or `//` comes first");
                    return Err(error.fix("add brackets").at(self.text, self.span()));
                }
                Kind::Times | Kind::Divide => (self.bump() == Kind::Divide, self.signed()?),
                Kind::Number(_) if self.is_spaced_radical() => (false, self.power()?),
                Kind::Number(_) => return Err(self.stray_number(&previous.1)),
                Kind::Frac | Kind::Fraction(..) => (false, self.fraction_after(&previous.1)?),
                Kind::Word(_) | Kind::Symbol(_) | Kind::Open(_) | Kind::Degree => {
                    (false, self.power()?)
                }
                Kind::Radical(_) | Kind::Sqrt => (false, self.power()?),
                _ if factors.len() == 1 => return Ok(factors.remove(0).1),
                _ => return Ok(self.expr(Form::Product(factors), start)),
            };
            factors.push(factor);
        }
    }

    /// A fraction as an implicit factor, unless it would make a mixed number such as `1½`.
    fn fraction_after(&mut self, previous: &Expression) -> Result<Expression> {
        let fraction = self.power()?;
        let is_number = |expr: &Expression| matches!(expr.form, Form::Number(_));
        let whole = match &previous.form {
            Form::Sum(negated) if negated.len() == 1 => &negated[0].1,
            _ => previous,
        };
        match &fraction.form {
            Form::Product(parts)
                if is_number(whole) && parts.iter().all(|part| is_number(&part.1)) =>
            {
                Err(Error::syntax("this could be a mixed number or a product")
                    .fix("write `+` or `*` before the fraction")
                    .at(self.text, previous.span.to(fraction.span)))
            }
            _ => Ok(fraction),
        }
    }

    /// Whether a factor follows like the second in Mathematica's `3 2^(1/3)`.
    fn is_spaced_radical(&self) -> bool {
        self.last.end < self.span().start
            && [1, 2, 4].map(|ahead| self.peek(ahead))
                == [&Kind::Caret, &Kind::Open('('), &Kind::Divide]
    }

    fn signed(&mut self) -> Result<Expression> {
        let start = self.span();
        let mut negative = false;
        while matches!(self.peek(0), Kind::Plus | Kind::Minus) {
            negative ^= self.bump() == Kind::Minus;
        }
        let power = self.power()?;
        Ok(if negative { self.expr(Form::Sum(vec![(true, power)]), start) } else { power })
    }

    fn power(&mut self) -> Result<Expression> {
        let base = self.nested(Self::atom)?;
        let touches = self.last.end == self.span().start;
        let takes_digits = self.short_powers && touches && !matches!(base.form, Form::Number(_));
        let exponent = match *self.peek(0) {
            Kind::Caret => {
                self.bump();
                let exponent = self.nested(Self::signed)?;
                self.check_exponent(&base, &exponent);
                exponent
            }
            Kind::Superscript(exponent) => {
                self.bump();
                self.integer(exponent)
            }
            Kind::Number(_) if takes_digits => self.atom()?,
            _ => return Ok(base),
        };
        let start = base.span;
        Ok(self.expr(Form::Power(Box::new([base, exponent])), start))
    }

    /// Warns of `e^xy` and `2^-ax`, whose exponents may be meant to take in the whole word.
    fn check_exponent(&mut self, base: &Expression, exponent: &Expression) {
        let typed = self.quote(exponent.span);
        if matches!(base.form, Form::Number(_) | Form::LetterE(_) | Form::Euler)
            && typed.ends_with(char::is_alphabetic)
            && self.last.end == self.span().start
            && matches!(self.peek(0), Kind::Symbol(next) if !next.is_function())
        {
            self.warn(
                format!("this exponent is read as just `{typed}`"),
                "put the exponent in brackets".to_owned(),
                base.span.to(self.span()),
            );
        }
    }

    /// Reads one level deeper, within the limit that keeps the stack small.
    pub fn nested<T>(&mut self, read: fn(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > limits::NESTING {
            return Err(too_deep().at(self.text, self.span()));
        }
        self.depth += 1;
        let expr = read(self);
        self.depth -= 1;
        expr
    }

    fn atom(&mut self) -> Result<Expression> {
        self.split_word()?;
        let start = self.span();
        let form = match self.peek(0) {
            Kind::Open('|') => Form::Abs(Box::new(self.brackets(false)?.remove(0))),
            Kind::Open(_) => self.brackets(false)?.remove(0).form,
            Kind::Number(_)
            | Kind::Fraction(..)
            | Kind::Symbol(_)
            | Kind::Degree
            | Kind::Radical(_)
            | Kind::Sqrt
            | Kind::Frac => {
                let kind = self.bump();
                self.atom_after(kind)?
            }
            _ => return Err(self.unexpected("a number, a name or a bracket")),
        };
        Ok(self.expr(form, start))
    }

    /// The rest of an atom whose first token has been taken.
    fn atom_after(&mut self, kind: Kind) -> Result<Form> {
        let quotient = |above, below| Form::Product(vec![(false, above), (true, below)]);
        Ok(match kind {
            Kind::Number(value) => {
                let text = self.quote(self.last);
                if let Some(e) = ["e", "E"]
                    .iter()
                    .find(|e| text.contains(**e) && self.scope.declared(e).is_some())
                {
                    let message = format!("`{text}` could be one number, or use the name `{e}`");
                    let help = format!("write `*10^` for a power of ten, or `*{e}` for the name");
                    return Err(Error::syntax(message).fix(help).at(self.text, self.last));
                }
                Form::Number(value)
            }
            Kind::Fraction(above, below) => quotient(self.integer(above), self.integer(below)),
            Kind::Frac => quotient(self.latex_argument()?, self.latex_argument()?),
            Kind::Radical(index) => self.radical(index)?,
            Kind::Symbol(symbol) => self.symbol(symbol)?,
            Kind::Degree => self.symbol(Symbol::Degree)?,
            _ => {
                let has_index = self.peek(0) == &Kind::Open('[');
                let index = if has_index { self.nested(Self::atom)? } else { self.integer(2) };
                Form::Radical(Box::new([self.latex_argument()?, index]))
            }
        })
    }

    fn radical(&mut self, index: u32) -> Result<Form> {
        let index = self.integer(index);
        Ok(Form::Radical(Box::new([self.nested(Self::atom)?, index])))
    }

    fn latex_argument(&mut self) -> Result<Expression> {
        if matches!(self.peek(0), Kind::Number(_)) && self.quote(self.span()).len() > 1 {
            let error = Error::syntax("without braces, LaTeX takes only the first digit");
            return Err(error.fix("put the argument in braces").at(self.text, self.span()));
        }
        self.nested(Self::atom)
    }

    /// One expression in brackets, or several with commas between if `is_list`.
    fn brackets(&mut self, is_list: bool) -> Result<Vec<Expression>> {
        let Kind::Open(open) = *self.peek(0) else { return Err(self.unexpected("`(`")) };
        self.enclosed(open, is_list, Self::sum)
    }

    /// What is between the next token, which is the bracket `open`, and its partner.
    pub fn enclosed<T>(
        &mut self,
        open: char,
        is_list: bool,
        item: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let close = token::closing(open);
        self.bump();
        let start = self.last;
        let mut items = vec![item(self)?];
        while is_list && self.eat(&Kind::Comma) {
            items.push(item(self)?);
        }
        match self.peek(0) {
            Kind::Close(found) if *found == close => {
                self.bump();
                Ok(items)
            }
            Kind::End | Kind::Semicolon => {
                Err(Error::syntax(format!("the bracket `{open}` is never closed"))
                    .fix(format!("add `{close}`"))
                    .at(self.text, start))
            }
            _ => Err(self.unexpected(&format!("`{close}`"))),
        }
    }
}

pub fn too_deep() -> Error {
    Error::limit(format!("the nesting is deeper than the limit of {}", limits::NESTING))
        .fix("name the inner parts, as in `q = x^2 + y^2; q^2 - z`")
}
