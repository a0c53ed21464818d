//! The atoms that start with a name: variables, constants and calls.

use super::{Expression, Form, Grammar};
use crate::error::{Error, ErrorKind, Result, Span};
use crate::functions::Function;
use crate::names::{self, Builtin, Piece, Symbol};
use crate::token::{Dialect, Kind, Token};
use crate::trigonometry::Unit;

impl Grammar<'_> {
    /// Replaces a word at the front by the names and numbers that it is made of.
    pub(super) fn split_word(&mut self) -> Result<()> {
        let Some(Token { kind: Kind::Word(word), span }) =
            self.tokens.pop_if(|t| matches!(t.kind, Kind::Word(_)))
        else {
            return Ok(());
        };
        let mut pieces = self.scope.split(&word);
        if self.wants_unknown && pieces.is_err() {
            self.wants_unknown = false;
            self.scope.locals.push(self.scope.new_name(&word).to_owned());
            pieces = self.scope.split(&word);
        }
        if pieces.is_err()
            && let Some(symbol) = self.borrowed(&word)
        {
            pieces = Ok(vec![(Some(symbol), 0..word.len())]);
        }
        if let Some(wider) = self.wider_split(&word, span, pieces.as_deref().ok()) {
            pieces = Ok(wider);
        }
        let is_verbatim = self.quote(span) == &*word;
        let pieces =
            pieces.map_err(|error| self.with_call_help(error, &word).at(self.text, span))?;
        for (symbol, range) in pieces.into_iter().rev() {
            let piece = Span { start: span.start + range.start, end: span.start + range.end };
            let kind = match symbol {
                Some(symbol) => Kind::Symbol(symbol),
                None => Kind::Number(Box::new(word[range].parse().unwrap_or_default())),
            };
            self.tokens.push(Token { kind, span: if is_verbatim { piece } else { span } });
        }
        Ok(())
    }

    /// The error for a word just taken, with other help if it looks like an unknown function.
    fn with_call_help(&self, error: Error, word: &str) -> Error {
        let is_call = matches!(self.peek(0), Kind::Open('(' | '['))
            && self.scope.new_name(word) == word
            && names::looks_like_function(word);
        if error.kind() != ErrorKind::UnknownName || !is_call {
            return error;
        }
        error.fix(format!(
            "the functions are sqrt, abs, min, max, exp, ln, sin, asin, sinh and their like; define \
             any other before the equation, as in `{word}(t) = ...;`, or give a parameter a value"
        ))
    }

    /// The pieces of a word just taken, with the rarer names, if those replace its `usual` pieces.
    fn wider_split(
        &mut self,
        word: &str,
        span: Span,
        usual: Option<&[Piece]>,
    ) -> Option<Vec<Piece>> {
        let Some(usual) = usual else { return self.scope.split_widely(word) };
        let function = Function::named(word).filter(|_| usual.len() > 1)?;
        let is_applied =
            self.peek(0).can_start() || matches!(self.peek(0), Kind::Caret | Kind::Superscript(_));
        // `sech(x)` is not sec·h·(x), nor is `asinh(x)` a·sinh(x), whatever has a value.
        let is_whole = match usual {
            [(Some(Symbol::Analytic(Function::Trigonometric(..))), _), ..] => {
                is_applied && self.dialect == Dialect::Condition
            }
            [.., (Some(Symbol::Analytic(Function::Trigonometric(..))), last)] => {
                let (factor, name) = word.split_at(last.start);
                self.warn(
                    format!("`{word}` is read as the product `{factor}*{name}`"),
                    "write the `*` to say so".to_owned(),
                    span,
                );
                false
            }
            _ => usual.iter().any(|piece| matches!(piece.0, Some(Symbol::Analytic(_)))),
        };
        is_whole.then(|| vec![(Some(Symbol::Analytic(function)), 0..word.len())])
    }

    /// The meaning that another program has for a word just taken, if what follows fits it.
    fn borrowed(&self, word: &str) -> Option<Symbol> {
        let is_call = matches!(self.peek(0), Kind::Open(_));
        match (word, self.peek(1), self.peek(2)) {
            // SymPy's `S(1)/2`. Before anything else, `S` may be a parameter with no value.
            ("S", Kind::Number(_), Kind::Close(_)) if is_call => {
                Some(Symbol::Builtin(Builtin::Identity))
            }
            _ => names::borrowed(word).filter(|&symbol| is_call != (symbol == Symbol::Degree)),
        }
    }

    /// What starts with the name read last.
    pub(super) fn symbol(&mut self, symbol: Symbol) -> Result<Form> {
        let (span, name) = (self.last, self.quote(self.last));
        let form = match symbol {
            Symbol::Function(index) => {
                self.scope.transcript.mention(symbol);
                return Ok(Form::Call(index, self.brackets(true)?));
            }
            Symbol::Builtin(builtin) => return self.builtin(builtin),
            Symbol::Analytic(function) => return self.application(function),
            _ => self.plain_symbol(symbol)?,
        };
        if let Some(length) = self.index_length() {
            let help = format!(
                "number all the coordinates from 0, as in `{name}[0]`; or write a name such as \
                 `{name}_1`; or put `*` before the bracket"
            );
            return Err(Error::syntax("this could be an indexed name or a product")
                .fix(help)
                .at(self.text, span.to(self.tokens[self.tokens.len() - length].span)));
        }
        Ok(form)
    }

    /// What the name read last stands for, if it is not a function's.
    pub(super) fn plain_symbol(&mut self, symbol: Symbol) -> Result<Form> {
        let (span, name) = (self.last, self.quote(self.last));
        self.scope.transcript.mention(symbol);
        Ok(match symbol {
            Symbol::Variable(var) | Symbol::Capital(var) => {
                let is_capital = symbol == Symbol::Capital(var);
                if self.capitals[var.index()].replace(is_capital) == Some(!is_capital) {
                    let error = Error::syntax(format!(
                        "`{name}` appears both as a capital and in lower case"
                    ));
                    return Err(error
                        .fix("use one spelling, or define the capital first")
                        .at(self.text, span));
                }
                Form::Variable(var)
            }
            Symbol::Value(index) => Form::Value(index),
            Symbol::Local(index) => Form::Local(index),
            Symbol::GoldenRatio => Form::GoldenRatio,
            Symbol::Pi => Form::Pi(Unit::HalfTurn),
            Symbol::Degree => Form::Pi(Unit::Degree),
            Symbol::LetterE => Form::LetterE(if name == "E" { 'E' } else { 'e' }),
            Symbol::Euler => Form::Euler,
            Symbol::Function(_) | Symbol::Builtin(_) | Symbol::Analytic(_) => {
                return Err(self.unexpected("`(`"));
            }
        })
    }

    fn builtin(&mut self, builtin: Builtin) -> Result<Form> {
        match builtin {
            Builtin::Radical(index) => return self.radical(index),
            Builtin::Abs | Builtin::Extreme(_) if self.dialect == Dialect::Polynomial => {
                let message = format!("`{}` is not a polynomial function", self.quote(self.last));
                let error = Error::not_polynomial(message).fix("it can be meshed as it is");
                return Err(error.at(self.text, self.last));
            }
            Builtin::Abs => return Ok(Form::Abs(Box::new(self.brackets(false)?.remove(0)))),
            Builtin::Extreme(order) => return Ok(Form::Extreme(order, self.brackets(true)?)),
            Builtin::Identity => return Ok(self.brackets(false)?.remove(0).form),
            Builtin::Square => {
                let base = self.brackets(false)?.remove(0);
                return Ok(Form::Power(Box::new([base, self.integer(2)])));
            }
            Builtin::Radians => {
                let angle = self.brackets(false)?.remove(0);
                return Ok(in_radians(angle, Unit::Degree));
            }
            _ => {}
        }
        // The first unknown name inside a `root` is its unknown, and is forgotten at its bracket.
        let outer = self.wants_unknown;
        let locals = self.scope.locals.len();
        let is_root = builtin == Builtin::Root;
        self.wants_unknown |= is_root;
        let start = self.last;
        let arguments = self.brackets(true)?;
        let unknown = (self.scope.locals.len() > locals).then_some(locals);
        if is_root {
            self.wants_unknown = outer;
            self.scope.locals.truncate(locals);
        }
        let Ok([a, b]) = <[Expression; 2]>::try_from(arguments) else {
            let error = Error::syntax(format!("`{}` takes two arguments", self.quote(start)));
            let error = if is_root {
                error.fix("give a polynomial and a guess: root(t^3 - 2, 1.26)")
            } else {
                error
            };
            return Err(error.at(self.text, start.to(self.last)));
        };
        Ok(match builtin {
            Builtin::Root => Form::Root(Box::new([a, b]), unknown),
            Builtin::Power => Form::Power(Box::new([a, b])),
            Builtin::Quotient => Form::Product(vec![(false, a), (true, b)]),
            Builtin::Difference => Form::Sum(vec![(false, a), (true, b)]),
            _ => Form::Radical(Box::new([a, b])),
        })
    }

    /// The length in tokens of an index that touches the name read last, as in Maple's `x[1]`,
    /// Singular's `x(1)` and Mathematica's `x[[1]]`.
    fn index_length(&self) -> Option<usize> {
        use Kind::{Close, Number, Open};
        let length = match [0, 1, 2, 3, 4].map(|ahead| self.peek(ahead)) {
            [Open('(' | '['), Number(_), Close(_), ..] => 3,
            [Open('['), Open('['), Number(_), Close(_), Close(_)] => 5,
            _ => return None,
        };
        (self.span().start == self.last.end).then_some(length)
    }
}

/// An angle in some unit, in radians.
pub(super) fn in_radians(angle: Expression, unit: Unit) -> Form {
    let unit = Expression { form: Form::Pi(unit), span: angle.span };
    Form::Product(vec![(false, angle), (false, unit)])
}
