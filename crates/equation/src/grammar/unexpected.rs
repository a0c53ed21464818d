//! The errors for tokens that are out of place.

use super::{Expression, Grammar};
use crate::error::{Error, ErrorKind, Span};
use crate::token::{Dialect, Kind};

impl Grammar<'_> {
    /// The error for a number that follows a factor with no operator between.
    pub(super) fn stray_number(&self, previous: &Expression) -> Error {
        let span = self.span();
        let error = if self.quote(self.last).ends_with(|c: char| c.is_ascii_digit() || c == '.') {
            Error::syntax("two numbers in a row")
                .fix("write a number with no space or separator in it, or put an operator between the two")
        } else {
            let (factor, number) = (self.quote(previous.span), self.quote(span));
            let factor = if factor.len() <= 20 { factor } else { "(...)" };
            let gap = if self.last.end == span.start { "" } else { " " };
            let message = format!("`{factor}{gap}{number}` could be a power or a product");
            Error::new(ErrorKind::LostExponent, message)
                .fix(format!("write `{factor}^{number}` or `{factor}*{number}`"))
        };
        error.at(self.text, self.last.to(span))
    }

    /// Whether the next token, a comma, is in a list of conditions: not between the digits of a
    /// decimal, and no deeper than one bracket.
    fn is_list(&self) -> bool {
        let Span { start, end } = self.span();
        let is_digit = |c: char| c.is_ascii_digit();
        let is_decimal =
            self.text[..start].ends_with(is_digit) && self.text[end..].starts_with(is_digit);
        self.dialect == Dialect::Condition && !is_decimal && (self.depth <= 1 || self.relations > 0)
    }

    /// The error for a next token that is not the `expected` one.
    pub fn unexpected(&self, expected: &str) -> Error {
        let found = self.quote(self.span());
        let error = match self.peek(0) {
            Kind::End | Kind::Newline => {
                Error::syntax(format!("the equation stops where {expected} should follow"))
                    .fix("complete it, or remove the last operator")
            }
            Kind::Comma if self.is_list() => crate::clause::list(),
            Kind::OpenCondition(_) | Kind::Prefix(_) => {
                Error::syntax("a condition starts here, and is not a number")
                    .fix("join conditions by `and` or `or`, or put one in `{ }` after a relation")
            }
            Kind::Colon if self.dialect == Dialect::Condition => Error::syntax("unexpected colon")
                .fix("write cases with `or`, as in `y = x {x > 0} or y = 0 {x <= 0}`"),
            Kind::Comma => Error::syntax("unexpected comma")
                .fix("write decimals with a point, as in 0.5, and end each definition with `;`"),
            Kind::Close(_) => {
                Error::syntax(format!("expected {expected}, found the bracket `{found}`"))
                    .fix("check that the brackets pair up, and that none is empty")
            }
            Kind::Caret | Kind::Superscript(_) => {
                Error::syntax("this exponent has no base of its own")
                    .fix("put the base in brackets")
            }
            _ => Error::syntax(format!("expected {expected}, found `{found}`"))
                .fix("remove it, or add what is missing before it"),
        };
        error.at(self.text, self.span())
    }
}
