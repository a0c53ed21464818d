//! A function such as `sin` or `log`, with its power, its base and its argument.

use super::named::in_radians;
use super::{Expression, Form, Grammar};
use crate::error::{Error, Result, Span};
use crate::functions::Function;
use crate::names::{Builtin, Symbol};
use crate::token::{Dialect, Kind};
use crate::trigonometry::Unit;
use isotopy_condition::Elementary;

impl Grammar<'_> {
    /// What follows the name of a function, which was read last.
    pub(super) fn application(&mut self, function: Function) -> Result<Form> {
        let name = self.last;
        // A polynomial may hold `cos(pi/5)`, so there the argument decides.
        if self.dialect == Dialect::Polynomial && !matches!(function, Function::Trigonometric(..)) {
            return Err(not_polynomial(self.text, name));
        }
        self.check_name(function, name)?;
        let base = self.base(function, name)?;
        let exponent = self.function_power(name)?;
        let bracket = if let Kind::Open(open) = *self.peek(0) { Some(open) } else { None };
        let arguments = match bracket {
            Some('(' | '[' | '{') => self.brackets(true)?,
            _ => vec![self.bare_argument(name)?],
        };
        let call = match (base, <[Expression; 1]>::try_from(arguments)) {
            (Some(base), Ok([argument])) => Form::Logarithm(Box::new([argument, base])),
            (None, Ok([argument])) => self.call_of_one(function, name, bracket, argument)?,
            (None, Err(arguments)) if function == Function::Log => {
                self.logarithm_of_two(name, bracket, arguments)?
            }
            (_, Err(_)) => {
                let error = Error::syntax(format!("`{}` takes one argument", self.quote(name)));
                let help = match function {
                    Function::Elementary(Elementary::Atan) => POLAR_ANGLE,
                    _ => "write decimals with a point, as in 0.5",
                };
                return Err(error.fix(help).at(self.text, name.to(self.last)));
            }
        };
        Ok(match exponent {
            Some(exponent) => Form::Power(Box::new([self.expr(call, name), exponent])),
            None => call,
        })
    }

    /// Whether the next token has no space before it. The pieces of one word may share a span.
    fn next_touches(&self) -> bool {
        self.span().start <= self.last.end
    }

    /// Refuses `atan2`, and warns of `asin` where `a` has a value.
    fn check_name(&mut self, function: Function, name: Span) -> Result<()> {
        let typed = self.quote(name);
        if function == Function::Elementary(Elementary::Atan)
            && self.next_touches()
            && matches!((self.peek(0), self.peek(1)), (Kind::Number(n), Kind::Open(_)) if **n == 2)
        {
            let error = Error::not_polynomial("`atan2` is not read").fix(POLAR_ANGLE);
            return Err(error.at(self.text, name.to(self.span())));
        }
        if let Some((letter, rest)) = typed.split_at_checked(1)
            && self.scope.declared(letter).is_some()
            && Function::named(rest).is_some()
        {
            self.warn(
                format!(
                    "`{typed}` is read as the inverse of `{rest}`, though `{letter}` is a name"
                ),
                format!("write `arc{rest}` to say so, or `{letter}*{rest}` for the product"),
                name,
            );
        }
        Ok(())
    }

    /// The base in `log_2 x`, `log10(x)` or Maple's `log[b](x)`, if there is one.
    fn base(&mut self, function: Function, name: Span) -> Result<Option<Expression>> {
        use Kind::{Close, Number, Open, Word};
        let typed = self.quote(name);
        let unclear = |grammar: &Self| {
            Error::syntax("it is not clear where the base of this logarithm ends")
                .fix("write `log(u, b)` for the base b, or `ln(u)` for the natural logarithm")
                .at(grammar.text, name.to(grammar.last))
        };
        match (function, [0, 1, 2, 3].map(|ahead| self.peek(ahead))) {
            (Function::SubscriptedLog, _) => {
                let base = self.nested(Self::subscript)?;
                // The braces of `log_{2a}` are gone, and its pieces would be base and argument.
                let is_cut = typed.contains('{') && self.span().start < name.end;
                if is_cut { Err(unclear(self)) } else { Ok(Some(base)) }
            }
            (Function::Log, [Number(base), ..])
                if self.next_touches() && !typed.starts_with('\\') =>
            {
                let is_usual = **base == 2 || **base == 10;
                let base = self.atom()?;
                // `log2x` may be log(2x).
                let is_apart = matches!(self.peek(0), Open(_))
                    || self.peek(0).can_start() && !self.next_touches();
                if is_usual && is_apart { Ok(Some(base)) } else { Err(unclear(self)) }
            }
            (Function::Log, [Open('['), Number(_) | Word(_), Close(']'), Open('(')])
                if typed == "log" =>
            {
                self.nested(Self::atom).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// One atom. A name in it takes no index, so that `log_b(2)` is a logarithm of 2.
    fn subscript(&mut self) -> Result<Expression> {
        self.split_word()?;
        let form = match *self.peek(0) {
            Kind::Symbol(symbol @ (Symbol::Value(_) | Symbol::Local(_))) => {
                self.bump();
                self.plain_symbol(symbol)?
            }
            _ => return self.atom(),
        };
        Ok(self.expr(form, self.last))
    }

    fn call_of_one(
        &mut self,
        function: Function,
        name: Span,
        bracket: Option<char>,
        mut argument: Expression,
    ) -> Result<Form> {
        let typed = self.quote(name);
        let one_over = |grammar: &Self, divisor: Expression| {
            Form::Product(vec![(false, grammar.integer(1)), (true, divisor)])
        };
        Ok(match function {
            Function::Trigonometric(ratio, unit) => {
                if unit != Unit::Radian {
                    argument = Expression { span: argument.span, form: in_radians(argument, unit) };
                }
                Form::Trigonometric(ratio, name, Box::new(argument))
            }
            Function::Elementary(function) => Form::Function(function, Box::new(argument)),
            Function::Reciprocal(function) => {
                one_over(self, self.expr(Form::Function(function, Box::new(argument)), name))
            }
            Function::OfReciprocal(function) => {
                let inverse = Expression { span: argument.span, form: one_over(self, argument) };
                Form::Function(function, Box::new(inverse))
            }
            Function::Log | Function::SubscriptedLog => {
                // Mathematica's `Log[x]` and a module's `np.log(x)` have one meaning.
                if !is_mathematica(typed, bracket) && !typed.contains('.') {
                    self.warn(
                        "`log` is read as the natural logarithm".to_owned(),
                        "write `ln` to say so, or `log10` for the base 10".to_owned(),
                        name,
                    );
                }
                Form::Function(Elementary::Ln, Box::new(argument))
            }
            Function::InverseCotangent => {
                return Err(Error::syntax(format!("programs differ on `{typed}` below zero"))
                    .fix("write `atan(1/u)` or `pi/2 - atan(u)`")
                    .at(self.text, name));
            }
        })
    }

    /// `log(u, b)`, or Mathematica's `Log[b, u]`.
    fn logarithm_of_two(
        &mut self,
        name: Span,
        bracket: Option<char>,
        arguments: Vec<Expression>,
    ) -> Result<Form> {
        let (typed, whole) = (self.quote(name), name.to(self.last));
        let refusal = |message: &str| {
            Err(Error::syntax(message)
                .fix("write `ln(u)/ln(b)` for the base b")
                .at(self.text, whole))
        };
        let Ok([first, second]) = <[Expression; 2]>::try_from(arguments) else {
            return refusal("a logarithm takes one argument, or that and a base");
        };
        if is_mathematica(typed, bracket) {
            return Ok(Form::Logarithm(Box::new([second, first])));
        } else if !typed.ends_with("log") || bracket != Some('(') {
            return refusal("programs differ on whether the base of a logarithm comes first");
        }
        if matches!(first.form, Form::Number(_)) {
            self.warn(
                "the second argument of `log` is read as its base, and programs differ on that"
                    .to_owned(),
                "write `ln(u)/ln(b)` for the base b".to_owned(),
                whole,
            );
        }
        Ok(Form::Logarithm(Box::new([first, second])))
    }

    /// The 2 of `sin^2 x`, if there is one. Any but a plain number is refused, since `sin^-1` is
    /// the arcsine.
    fn function_power(&mut self, name: Span) -> Result<Option<Expression>> {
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
                let function = self.quote(name).trim_start_matches('\\');
                let inverse = format!("arc{function}");
                let help = match Function::named(&inverse) {
                    Some(_) => {
                        format!("write `{inverse}(u)` for the inverse, or `{function}(u)^-1`")
                    }
                    None => format!("put a power after the argument, as in `{function}(u)^-1`"),
                };
                let error = Error::syntax("this could be a power or an inverse function");
                return Err(error.fix(help).at(self.text, start));
            }
            _ => return Ok(None),
        };
        Ok(Some(exponent))
    }

    /// An argument without brackets: a number, a name with its power, or one and then the other.
    /// It may also be one absolute value, root or function, as in `ln|x|` and `ln sin x`.
    fn bare_argument(&mut self, name: Span) -> Result<Expression> {
        let start = self.span();
        let mut factors = Vec::new();
        if matches!(self.peek(0), Kind::Number(_) | Kind::Fraction(..) | Kind::Frac) {
            factors.push((false, self.power()?));
        }
        if self.value_follows()? {
            factors.push((false, self.power()?));
        }
        let is_nested = factors.is_empty();
        if is_nested && !self.function_follows(0) && self.peek(0) != &Kind::Open('|') {
            return Err(self.unexpected("`(`"));
        } else if is_nested {
            factors.push((false, self.power()?));
        }
        let argument = self.expr(Form::Product(factors), start);
        let function = self.quote(name);
        // `sin x y`, `cos 2π/5` and `ln sin x cos y` each have two readings.
        if self.value_follows()?
            || matches!(self.peek(0), Kind::Divide | Kind::Open(_))
            || is_nested && self.function_follows(0)
        {
            return Err(Error::syntax(format!("the argument of `{function}` has no clear end"))
                .fix(format!("put it in brackets: `{function}(u v)` or `{function}(u) v`"))
                .at(self.text, name.to(self.span())));
        }
        if self.may_go_on(&argument) {
            self.warn(
                format!(
                    "the argument of `{function}` is read as just `{}`",
                    self.quote(argument.span)
                ),
                "put the argument in brackets".to_owned(),
                name.to(self.span()),
            );
        }
        Ok(argument)
    }

    /// Whether the factor after a bare argument may be meant as a part of it, as in `sin 2*x` and
    /// `sin 2√x`. That of `sin x * cos y` or `cos 30° * x` is not.
    fn may_go_on(&self, argument: &Expression) -> bool {
        let Form::Product(factors) = &argument.form else { return false };
        let last = factors.last().map(|factor| &factor.1.form);
        match self.peek(0) {
            Kind::Times => {
                !matches!(last, Some(Form::Pi(Unit::Degree))) && !self.function_follows(1)
            }
            Kind::Radical(_) | Kind::Sqrt | Kind::Symbol(Symbol::Builtin(Builtin::Radical(_))) => {
                matches!(last, Some(Form::Number(_)))
            }
            _ => false,
        }
    }

    /// Whether the token so far ahead starts with the name of a function, or is a root.
    fn function_follows(&self, ahead: usize) -> bool {
        match self.peek(ahead) {
            Kind::Symbol(symbol) => symbol.is_function(),
            Kind::Word(word) => (self.scope.split_widely(word))
                .is_some_and(|pieces| pieces[0].0.is_some_and(Symbol::is_function)),
            next => matches!(next, Kind::Radical(_) | Kind::Sqrt),
        }
    }

    /// Whether a name follows that is not a function's.
    fn value_follows(&mut self) -> Result<bool> {
        self.split_word()?;
        Ok(match self.peek(0) {
            Kind::Symbol(symbol) => !symbol.is_function(),
            next => *next == Kind::Degree,
        })
    }
}

/// What to write for the angle of a point, which jumps along a ray.
const POLAR_ANGLE: &str =
    "the angle of (x, y) is `atan(y/x)` for x > 0; a helicoid is `x sin(z) = y cos(z)`";

fn is_mathematica(name: &str, bracket: Option<char>) -> bool {
    name.ends_with("Log") && bracket == Some('[')
}

/// The error for a function, at `name`, where a polynomial is needed.
pub fn not_polynomial(text: &str, name: Span) -> Error {
    Error::not_polynomial(format!("`{}` is not a polynomial function", &text[name.range()]))
        .fix(crate::error::MESH_IT)
        .at(text, name)
}
