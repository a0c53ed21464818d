//! The names of the functions that are not algebraic.

use crate::trigonometry::{Ratio, Unit};
use isotopy_condition::Elementary::{self, *};

/// A function that is written as a name, perhaps a power, and an argument with or without brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// A function such as `sin`, and the unit of its argument.
    Trigonometric(Ratio, Unit),
    Elementary(Elementary),
    /// One over this function, as `sech` is of `cosh`.
    Reciprocal(Elementary),
    /// This function of one over the argument, as `arcsec` is of `acos`.
    OfReciprocal(Elementary),
    /// `log`, which is natural unless it is given a base.
    Log,
    /// `log_`, whose base follows.
    SubscriptedLog,
    /// It has two definitions in use, and is refused.
    InverseCotangent,
}

/// How the name of an inverse function starts.
const INVERSE_PREFIXES: [&str; 4] = ["a", "ar", "arc", "arg"];

impl Function {
    /// The function with this name, in either case.
    pub fn named(name: &str) -> Option<Self> {
        let lower = name.to_ascii_lowercase();
        let inverse = |prefix: &&str| Self::inverse(lower.strip_prefix(prefix)?, prefix);
        Some(match lower.as_str() {
            "exp" => Self::Elementary(Exp),
            "ln" | "log_e" => Self::Elementary(Ln),
            "log" => Self::Log,
            "log_" => Self::SubscriptedLog,
            "sinh" => Self::Elementary(Sinh),
            "cosh" => Self::Elementary(Cosh),
            "tanh" => Self::Elementary(Tanh),
            "sech" => Self::Reciprocal(Cosh),
            "csch" | "cosech" => Self::Reciprocal(Sinh),
            "coth" => Self::Reciprocal(Tanh),
            "cosec" => Self::Trigonometric(Ratio::Cosecant, Unit::Radian),
            _ => match Ratio::named(name) {
                Some((ratio, unit)) => Self::Trigonometric(ratio, unit),
                None => return INVERSE_PREFIXES.iter().find_map(inverse),
            },
        })
    }

    /// The inverse of the function called `stem`, if it may have this prefix.
    fn inverse(stem: &str, prefix: &str) -> Option<Self> {
        let function = match stem {
            "sin" => Self::Elementary(Asin),
            "cos" => Self::Elementary(Acos),
            "tan" => Self::Elementary(Atan),
            "sec" => Self::OfReciprocal(Acos),
            "csc" => Self::OfReciprocal(Asin),
            "cot" => Self::InverseCotangent,
            "sinh" => Self::Elementary(Asinh),
            "cosh" => Self::Elementary(Acosh),
            "tanh" => Self::Elementary(Atanh),
            "sech" => Self::OfReciprocal(Acosh),
            "csch" => Self::OfReciprocal(Asinh),
            "coth" => Self::OfReciprocal(Atanh),
            _ => return None,
        };
        // `arsinh` and `argsinh` are names, but `arsin` is not.
        (stem.ends_with('h') || matches!(prefix, "a" | "arc")).then_some(function)
    }
}
