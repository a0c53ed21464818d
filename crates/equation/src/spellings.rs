//! The ways to write comparisons, *and*, *or* and *not*, and the modules that functions come from.

use crate::error::Error;
use crate::token::{Kind, Prefix};
use isotopy_condition::Comparison::*;

/// The token of a sign, and whether it takes in the character that follows.
pub fn sign(c: char, next: Option<char>) -> Option<(Kind, bool)> {
    let pair = match (c, next) {
        ('<', Some('=')) => Some(AtMost),
        ('>', Some('=')) => Some(AtLeast),
        ('!', Some('=')) | ('<', Some('>')) => Some(Unequal),
        _ => None,
    };
    let single = match c {
        '<' => Kind::Compare(Less),
        '>' => Kind::Compare(Greater),
        '≤' | '⩽' | '≦' => Kind::Compare(AtMost),
        '≥' | '⩾' | '≧' => Kind::Compare(AtLeast),
        '≠' => Kind::Compare(Unequal),
        '∧' | '⋀' => Kind::And,
        '∨' | '⋁' => Kind::Or,
        '!' | '¬' => Kind::Not,
        _ => return None,
    };
    Some((pair.map_or(single, Kind::Compare), pair.is_some()))
}

/// The token of a LaTeX command.
pub fn command(name: &str) -> Option<Kind> {
    Some(match name {
        "lt" => Kind::Compare(Less),
        "gt" => Kind::Compare(Greater),
        "le" | "leq" | "leqq" | "leqslant" => Kind::Compare(AtMost),
        "ge" | "geq" | "geqq" | "geqslant" => Kind::Compare(AtLeast),
        "ne" | "neq" => Kind::Compare(Unequal),
        "land" | "wedge" => Kind::And,
        "lor" | "vee" => Kind::Or,
        "lnot" | "neg" => Kind::Not,
        _ => return None,
    })
}

/// The token of one of Mathematica's named characters, such as `\[Equal]`.
pub fn named_character(name: &str) -> Option<Kind> {
    Some(match name {
        "Equal" => Kind::Equals,
        "LessEqual" => Kind::Compare(AtMost),
        "GreaterEqual" => Kind::Compare(AtLeast),
        "NotEqual" => Kind::Compare(Unequal),
        "Degree" => Kind::Degree,
        _ => return connective(name),
    })
}

/// The token of `and`, `or` or `not`, in either case.
pub fn connective(word: &str) -> Option<Kind> {
    let all = [("and", Kind::And), ("or", Kind::Or), ("not", Kind::Not)];
    all.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, kind)| kind)
}

/// What SymPy or Mathematica means by a word before a bracket.
pub fn prefix(word: &str) -> Option<Prefix> {
    Some(Prefix::Compare(match word {
        "And" => return Some(Prefix::And),
        "Or" => return Some(Prefix::Or),
        "Eq" | "Equal" => Equal,
        "Ne" | "Unequal" => Unequal,
        "Lt" | "Less" => Less,
        "Le" | "LessEqual" => AtMost,
        "Gt" | "Greater" => Greater,
        "Ge" | "GreaterEqual" => AtLeast,
        _ => return None,
    }))
}

/// Whether a program puts this word and a dot before the names of its functions.
pub fn is_module(word: &str) -> bool {
    const MODULES: [&str; 14] = [
        "np", "numpy", "jnp", "torch", "math", "Math", "mp", "mpmath", "scipy", "sp", "sy", "sym",
        "sympy", "Base",
    ];
    MODULES.contains(&word)
}

/// Why a token has no place in an equation of polynomials, if it has none.
pub fn refusal(kind: &Kind) -> Option<Error> {
    Some(match kind {
        Kind::Compare(_) => Error::not_polynomial("an inequality is a condition, not a polynomial")
            .fix("it can be meshed as it is; write `=` to get the polynomial of its boundary"),
        Kind::And | Kind::Or | Kind::Not => {
            Error::not_polynomial("and, or and not make a condition, not a polynomial")
                .fix("it can be meshed as it is; to get a polynomial, give one equation")
        }
        Kind::Bar | Kind::Open('|') | Kind::Close('|') => {
            Error::not_polynomial("an absolute value, or `||`, makes a condition, not a polynomial")
                .fix("it can be meshed as it is; or square both sides: |u| = v lies in u^2 = v^2")
        }
        _ => return None,
    })
}
