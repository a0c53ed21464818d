//! The atoms that start with a name: variables, constants and calls.

use super::{Expression, Form, Grammar};
use crate::error::{Error, Result, Span};
use crate::names::{self, Builtin, Symbol};
use crate::token::{Dialect, Kind, Token};
use crate::trigonometry::{Ratio, Unit};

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
        let is_verbatim = self.quote(span) == &*word;
        let pieces = pieces.map_err(|error| error.at(self.text, span))?;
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

    pub(super) fn symbol(&mut self, symbol: Symbol) -> Result<Form> {
        let (span, name) = (self.last, self.quote(self.last));
        self.scope.transcript.mention(symbol);
        let form = match symbol {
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
            Symbol::Function(index) => return Ok(Form::Call(index, self.brackets(true)?)),
            Symbol::Builtin(builtin) => return self.builtin(builtin),
            Symbol::Pi => Form::Pi(Unit::HalfTurn),
            Symbol::Degree => Form::Pi(Unit::Degree),
            Symbol::Trigonometric(ratio, unit) => return self.trigonometric(ratio, unit),
            Symbol::Transcendental => return Err(not_algebraic(self.text, span, self.dialect)),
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

    /// What follows the name of a function such as `sin`: perhaps a power, and the argument.
    fn trigonometric(&mut self, ratio: Ratio, unit: Unit) -> Result<Form> {
        let name = self.last;
        let exponent = self.function_power()?;
        let mut angle = match self.peek(0) {
            Kind::Open('(' | '[' | '{') => self.brackets(false)?.remove(0),
            _ => self.bare_argument(name)?,
        };
        if unit != Unit::Radian {
            angle = Expression { span: angle.span, form: in_radians(angle, unit) };
        }
        let call = Form::Trigonometric(ratio, name, Box::new(angle));
        Ok(match exponent {
            Some(exponent) => Form::Power(Box::new([self.expr(call, name), exponent])),
            None => call,
        })
    }

    /// The 2 of `sin^2 x`, if there is one. Any but a plain number is refused, since `sin^-1` is
    /// the arcsine.
    fn function_power(&mut self) -> Result<Option<Expression>> {
        let start = self.span();
        let exponent = match (self.peek(0), self.peek(1), self.peek(2), self.peek(3)) {
            (&Kind::Superscript(exponent @ 1..), ..) => {
                self.bump();
                self.integer(exponent)
            }
            (Kind::Caret, Kind::Number(_), ..)
            | (Kind::Caret, Kind::Open(_), Kind::Number(_), Kind::Close(_)) => {
                self.bump();
                self.atom()?
            }
            (Kind::Caret | Kind::Superscript(_), ..) => {
                return Err(Error::syntax("this could be a power or an inverse function")
                    .fix("put a power after the argument, as in `sin(u)^-1`")
                    .at(self.text, start));
            }
            _ => return Ok(None),
        };
        Ok(Some(exponent))
    }

    /// An argument without brackets: a number, a name with its power, or one and then the other.
    fn bare_argument(&mut self, name: Span) -> Result<Expression> {
        let start = self.span();
        let mut factors = Vec::new();
        if matches!(self.peek(0), Kind::Number(_) | Kind::Fraction(..) | Kind::Frac) {
            factors.push((false, self.power()?));
        }
        if self.value_follows()? {
            factors.push((false, self.power()?));
        }
        if factors.is_empty() {
            return Err(self.unexpected("`(`"));
        }
        // `sin x y` and `cos 2π/5` each have two readings.
        if self.value_follows()? || matches!(self.peek(0), Kind::Divide | Kind::Open(_)) {
            let function = self.quote(name);
            return Err(Error::syntax(format!("the argument of `{function}` has no clear end"))
                .fix(format!("put it in brackets, as in `{function}(2*pi/5)`"))
                .at(self.text, name.to(self.span())));
        }
        Ok(self.expr(Form::Product(factors), start))
    }

    /// Whether a name follows that is not a function's.
    fn value_follows(&mut self) -> Result<bool> {
        use Symbol::*;
        self.split_word()?;
        Ok(match self.peek(0) {
            Kind::Symbol(Function(_) | Builtin(_) | Trigonometric(..) | Transcendental) => false,
            next => matches!(next, Kind::Symbol(_) | Kind::Degree),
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
fn in_radians(angle: Expression, unit: Unit) -> Form {
    let unit = Expression { form: Form::Pi(unit), span: angle.span };
    Form::Product(vec![(false, angle), (false, unit)])
}

/// The error for a function, at `name`, whose values are not algebraic.
pub fn not_algebraic(text: &str, name: Span, dialect: Dialect) -> Error {
    let class = match dialect {
        Dialect::Polynomial => "a polynomial",
        Dialect::Condition => "an algebraic",
    };
    Error::not_polynomial(format!("`{}` is not {class} function", &text[name.range()]))
        .fix("a polynomial has + - * / and whole powers, and a condition also roots, abs, min and max")
        .at(text, name)
}
