//! What names mean, and how a run of letters such as `axy` splits into them.

use crate::error::{Error, ErrorKind, Result, Warning};
use crate::functions::Function;
use crate::spellings;
use crate::transcript::Transcript;
use crate::trigonometry::Ratio;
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
    /// `e` or `E` with no definition, which is Euler's number only as the base of some powers.
    LetterE,
    /// Euler's number, under a name that has no other use.
    Euler,
    Analytic(Function),
}

impl Symbol {
    pub fn is_function(self) -> bool {
        matches!(self, Self::Function(_) | Self::Builtin(_) | Self::Analytic(_))
    }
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

/// Julia's name for Euler's number. The lexer gives it for `np.e` and its like too.
pub const EULER: &str = "ℯ";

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
        _ if is_function(name) || Ratio::named(name).is_some() => {
            return Function::named(name).map(Symbol::Analytic);
        }
        _ => return None,
    }))
}

/// The meaning of a rarer name, such as `sech`, or of `e`. It holds only in a word that has no
/// other reading, so `acot` stays a product if `a` has a value.
fn rare(name: &str) -> Option<Symbol> {
    match name {
        "e" | "E" => Some(Symbol::LetterE),
        EULER | "ⅇ" => Some(Symbol::Euler),
        _ => Function::named(name).map(Symbol::Analytic),
    }
}

/// Whether a word is the name of a function that is not algebraic, with any base, as `log10` is.
pub fn is_analytic_function(word: &str) -> bool {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    Function::named(word).is_some()
        || matches!(Function::named(stem), Some(Function::Log | Function::SubscriptedLog))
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

/// Whether an unknown name before a bracket is more likely a function's than a factor, as `r`,
/// `a_1` and `omega` are.
pub fn looks_like_function(name: &str) -> bool {
    let letters = name.chars().take_while(|c| c.is_alphabetic()).count();
    letters > 1 && crate::characters::greek_command(name).is_none()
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
    /// For spellings that were read in the usual way, but have another.
    pub warnings: Vec<Warning>,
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
        self.split_by(word, |name| self.meaning(name))
    }

    /// As [`split`](Self::split), with the rarer names too.
    pub fn split_widely(&self, word: &str) -> Option<Vec<Piece>> {
        self.split_by(word, |name| self.meaning(name).or_else(|| rare(name))).ok()
    }

    fn split_by(&self, word: &str, meaning: impl Fn(&str) -> Option<Symbol>) -> Result<Vec<Piece>> {
        if let Some(symbol) = meaning(word) {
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
                    if count > 0 && digits == 0 { meaning(&word[start..end]) } else { None };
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
        unknown_name(self.new_name(word))
    }
}

pub fn unknown_name(name: &str) -> Error {
    let help = match name {
        "e" | "E" => format!(
            "`{name}` is Euler's number only in a power with a variable, such as `{name}^(2x)`; \
                 elsewhere write `exp(1)`, or give it a value, as in `{name} = 1/2; ...`"
        ),
        "phi" | "tau" | "Φ" => {
            format!("for the golden ratio, put `{name} = (1 + sqrt(5))/2;` before the equation")
        }
        "i" | "I" => "coefficients must be real".to_owned(),
        _ => format!("give it a value before the equation, as in `{name} = 1/2; ...`"),
    };
    Error::new(ErrorKind::UnknownName, format!("unknown name `{name}`")).fix(help)
}
