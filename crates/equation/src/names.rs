//! What names mean, and how a run of letters such as `axy` splits into them.

use crate::error::{Error, ErrorKind, Result};
use crate::spellings;
use crate::transcript::Transcript;
use crate::trigonometry::{Ratio, Unit};
use isotopy_poly::Var;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Variable(Var),
    /// A variable written as a capital.
    Capital(Var),
    /// A parameter or a definition, by its place among them.
    Value(usize),
    /// A function defined in the text, by its place among them.
    Function(usize),
    /// An argument of the function being defined, or the unknown of a `root`.
    Local(usize),
    Builtin(Builtin),
    GoldenRatio,
    Pi,
    /// π/180.
    Degree,
    /// A function such as `sin`, and the unit of its argument.
    Trigonometric(Ratio, Unit),
    /// Any other function that is not algebraic.
    Transcendental,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// The real root of this index.
    Radical(u32),
    Surd,
    Root,
    Power,
    Quotient,
    Difference,
    Abs,
    /// `max` for `Greater`, and `min` for `Less`.
    Extreme(Ordering),
    /// A function that changes only the form of its argument, such as `expand`.
    Identity,
    Square,
    /// An angle in degrees to one in radians.
    Radians,
}

/// Whether it is the usual name of a function or a constant, in either case.
pub fn is_function(name: &str) -> bool {
    const NAMES: [&str; 22] = [
        "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "asin", "acos", "atan",
        "arcsin", "arccos", "arctan", "exp", "log", "ln", "abs", "min", "max", "pi",
    ];
    NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
}

fn builtin(name: &str) -> Option<Symbol> {
    Some(Symbol::Builtin(match name {
        "sqrt" | "Sqrt" | "SQRT" => Builtin::Radical(2),
        "cbrt" | "CubeRoot" => Builtin::Radical(3),
        "surd" | "Surd" => Builtin::Surd,
        "root" => Builtin::Root,
        "pow" | "Power" => Builtin::Power,
        "Rational" => Builtin::Quotient,
        "Eq" => Builtin::Difference,
        "GoldenRatio" | "golden_ratio" => return Some(Symbol::GoldenRatio),
        _ if name.eq_ignore_ascii_case("abs") => Builtin::Abs,
        _ if name.eq_ignore_ascii_case("min") => Builtin::Extreme(Ordering::Less),
        _ if name.eq_ignore_ascii_case("max") => Builtin::Extreme(Ordering::Greater),
        _ if name.eq_ignore_ascii_case("pi") => return Some(Symbol::Pi),
        _ => {
            let trigonometric = Ratio::named(name).map(|(f, unit)| Symbol::Trigonometric(f, unit));
            return trigonometric.or(is_function(name).then_some(Symbol::Transcendental));
        }
    }))
}

/// The meaning that other programs give to a word. It holds only where the word has no other, so
/// `deg` stays a product if `d`, `e` and `g` have values.
pub fn borrowed(word: &str) -> Option<Symbol> {
    Some(Symbol::Builtin(match word {
        "deg" | "degree" | "degrees" | "Degree" => return Some(Symbol::Degree),
        "radians" | "deg2rad" | "rad" => Builtin::Radians,
        "power" => Builtin::Power,
        "square" => Builtin::Square,
        "nthroot" | "real_root" => Builtin::Surd,
        "Fraction" => Builtin::Quotient,
        "fabs" | "absolute" | "RealAbs" => Builtin::Abs,
        "minimum" | "min_symbolic" => Builtin::Extreme(Ordering::Less),
        "maximum" | "max_symbolic" => Builtin::Extreme(Ordering::Greater),
        "Integer" | "float" | "float64" | "sym" | "Evaluate" | "expand" | "Expand" | "factor"
        | "Factor" | "simplify" | "Simplify" => Builtin::Identity,
        _ => return None,
    }))
}

/// Whether a word has a meaning with no definition.
pub fn is_known(word: &str) -> bool {
    builtin(word).or_else(|| borrowed(word)).is_some()
}

/// One part of a word: a name, or (`None`) a run of digits.
pub type Piece = (Option<Symbol>, Range<usize>);

/// The names in force.
#[derive(Default)]
pub struct Scope {
    globals: HashMap<String, Symbol>,
    /// `Symbol::Local(i)` is called `locals[i]`.
    pub locals: Vec<String>,
    pub transcript: Transcript,
}

impl Scope {
    /// Gives `name` a meaning. `x1` and `x_1` are one name.
    pub fn declare(&mut self, name: &str, symbol: Symbol) {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if stem.len() < name.len() {
            let (letters, index) = (stem.trim_end_matches('_'), &name[stem.len()..]);
            self.globals.insert(format!("{letters}{index}"), symbol);
            self.globals.insert(format!("{letters}_{index}"), symbol);
        }
        self.globals.insert(name.to_owned(), symbol);
    }

    /// Declares a value or a function, whose definition was typed so.
    pub fn define(&mut self, name: &str, symbol: Symbol, typed: String) {
        self.declare(name, symbol);
        self.transcript.define(symbol, typed);
    }

    /// All declared names, in no order.
    pub fn globals(&self) -> impl Iterator<Item = (&str, Symbol)> {
        self.globals.iter().map(|(name, symbol)| (name.as_str(), *symbol))
    }

    /// The meaning that the caller or the text gave to `name`.
    pub fn declared(&self, name: &str) -> Option<Symbol> {
        let local = self.locals.iter().rposition(|local| local == name);
        local.map(Symbol::Local).or_else(|| self.globals.get(name).copied())
    }

    fn meaning(&self, name: &str) -> Option<Symbol> {
        self.declared(name).or_else(|| builtin(name))
    }

    /// The only way to read `word` as names and runs of digits. A whole name is never split.
    pub fn split(&self, word: &str) -> Result<Vec<Piece>> {
        if let Some(symbol) = self.meaning(word) {
            return Ok(vec![(Some(symbol), 0..word.len())]);
        }
        // For each suffix, its number of readings (at most 2) and the first piece of one.
        let mut readings: Vec<(u8, Option<Piece>)> = vec![(0, None); word.len() + 1];
        readings[word.len()].0 = 1;
        for (start, _) in word.char_indices().rev() {
            let digits = word[start..].bytes().take_while(u8::is_ascii_digit).count();
            let ends =
                if digits > 0 { start + digits..=start + digits } else { start + 1..=word.len() };
            for end in ends {
                let count = readings[end].0;
                let symbol =
                    if count > 0 && digits == 0 { self.meaning(&word[start..end]) } else { None };
                if count > 0 && (digits > 0 || symbol.is_some()) {
                    readings[start] =
                        ((readings[start].0 + count).min(2), Some((symbol, start..end)));
                }
            }
        }
        match readings[0].0 {
            0 => Err(self.unknown(word)),
            1 => {
                let next = |piece: &Piece| readings[piece.1.end].1.clone();
                Ok(std::iter::successors(readings[0].1.clone(), next).collect())
            }
            _ => {
                Err(Error::syntax(format!("`{word}` splits into known names in more than one way"))
                    .fix("write `*` between the factors"))
            }
        }
    }

    /// The new name in a word that does not split: `a` in `axy`, but all of `radius`.
    pub fn new_name<'a>(&self, word: &'a str) -> &'a str {
        let letters = word.char_indices().map(|(i, c)| &word[i..i + c.len_utf8()]);
        let mut strange = letters.filter(|letter| self.meaning(letter).is_none());
        match (strange.next(), strange.next()) {
            (Some(letter), None) if letter.chars().all(char::is_alphabetic) => letter,
            _ => word,
        }
    }

    fn unknown(&self, word: &str) -> Error {
        if let Some(error) = spellings::connective(word).as_ref().and_then(spellings::refusal) {
            return error;
        }
        let name = self.new_name(word);
        let help = match name {
            "phi" | "tau" | "Φ" => {
                format!("for the golden ratio, put `{name} = (1 + sqrt(5))/2;` before the equation")
            }
            "i" | "I" => "coefficients must be real".to_owned(),
            _ => format!("give it a value before the equation, as in `{name} = 1/2; ...`"),
        };
        Error::new(ErrorKind::UnknownName, format!("unknown name `{name}`")).fix(help)
    }
}
