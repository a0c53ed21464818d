//! Tokens, and the two dialects that they are read in.

use crate::error::Span;
use crate::names::Symbol;
use isotopy_condition::Comparison;
use isotopy_poly::Rational;

/// What a text is read as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    /// One equation of polynomials. `and`, `or` and `not` are words like any other.
    Polynomial,
    Condition,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(Box<Rational>),
    /// A fraction that is one character, such as `½`.
    Fraction(u32, u32),
    /// Letters and digits, not yet split into names.
    Word(Box<str>),
    /// A name whose meaning is known. Only the parser makes these, out of words.
    Symbol(Symbol),
    /// An exponent that needs no `^`.
    Superscript(i32),
    /// `√`, `∛` or `∜`, with its index.
    Radical(u32),
    /// `°`, which is a factor of π/180.
    Degree,
    /// LaTeX's `\sqrt`.
    Sqrt,
    /// LaTeX's `\frac`.
    Frac,
    /// A bracket, or the `|` that opens an absolute value.
    Open(char),
    /// A bracket that holds a condition.
    OpenCondition(char),
    Close(char),
    /// A `|` whose role is not known yet. The grammar sees none.
    Bar,
    /// An `&` that may be alignment or *and*. The grammar sees none.
    Ampersand,
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    Equals,
    /// Any comparison but `=`, which may also define a name.
    Compare(Comparison),
    And,
    Or,
    Not,
    /// A name such as `And` or `Ne`, whose operands follow in brackets.
    Prefix(Prefix),
    Define,
    Colon,
    Comma,
    Period,
    Semicolon,
    Newline,
    Quote,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prefix {
    And,
    Or,
    Compare(Comparison),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Kind {
    pub fn comparison(&self) -> Option<Comparison> {
        match self {
            Self::Equals => Some(Comparison::Equal),
            Self::Compare(comparison) => Some(*comparison),
            _ => None,
        }
    }

    /// Whether it stands between two operands, so that a line end next to it is a space.
    pub fn is_infix(&self) -> bool {
        use Kind::*;
        matches!(self, Plus | Minus | Times | Divide | Caret | And | Or | Ampersand)
            || self.comparison().is_some()
    }

    /// Whether an operand can start with it, signs aside.
    pub fn can_start(&self) -> bool {
        use Kind::*;
        matches!(self, Number(_) | Fraction(..) | Word(_) | Radical(_) | Sqrt | Frac)
            || matches!(self, Open(_) | Bar | Not | Prefix(_))
    }

    /// Whether an operand can end with it.
    pub fn can_end(&self) -> bool {
        use Kind::*;
        matches!(
            self,
            Number(_) | Fraction(..) | Word(_) | Superscript(_) | Close(_) | Bar | Degree
        )
    }
}

/// The bracket that closes this one.
pub fn closing(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        _ => open,
    }
}
