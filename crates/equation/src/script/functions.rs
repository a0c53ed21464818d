//! The ways that programs write a function.

use super::lines::assignment;
use super::piece::Piece;

/// Mathematica's `#1`, `#2` and `#3`, as they are spelt once a text is cleaned.
pub const SLOTS: [&str; 3] = ["_1", "_2", "_3"];

/// An expression or a condition, and the names of the arguments that it is a function of, if any.
#[derive(Clone)]
pub struct Formula<'a> {
    pub arguments: Vec<String>,
    pub body: Piece<'a>,
}

/// The arguments of a function.
#[derive(Default)]
pub struct Signature<'a> {
    pub arguments: Vec<String>,
    /// Those that have a default, which makes them parameters: each name, and its value.
    pub defaults: Vec<(Piece<'a>, Piece<'a>)>,
}

/// The first line of a function that has several.
pub struct Header<'a> {
    pub name: Piece<'a>,
    pub signature: Signature<'a>,
    /// The name that holds the result, in MATLAB.
    pub result: Option<Piece<'a>>,
}

impl<'a> Formula<'a> {
    pub fn plain(body: Piece<'a>) -> Self {
        Self { arguments: Vec::new(), body }
    }
}

impl<'a> Signature<'a> {
    /// Reads names with commas between. Each may have a type, or be a pattern such as `x_`.
    pub fn new(list: Piece<'a>) -> Option<Self> {
        let mut signature = Self::default();
        for item in list.split(",;") {
            let (name, default) = match assignment(item) {
                Some((name, value, _)) => (name, Some(value)),
                None => (item, None),
            };
            let name = name.split_once(":").map_or(name, |(name, _)| name);
            let name = name.strip_suffix("_").unwrap_or(name);
            let word = name.name().filter(|word| !signature.arguments.contains(word))?;
            match default {
                Some(value) => signature.defaults.push((name, value)),
                None => signature.arguments.push(word),
            }
            (signature.arguments.len() + signature.defaults.len() <= crate::limits::NESTING)
                .then_some(())?;
        }
        Some(signature).filter(|signature| !signature.arguments.is_empty())
    }
}

/// The signature and the body of a function that has no name.
pub fn anonymous(piece: Piece<'_>) -> Option<(Signature<'_>, Piece<'_>)> {
    let python = || piece.after_word("lambda")?.split_once(":");
    let matlab = || {
        let rest = piece.strip_prefix("@").filter(|rest| rest.as_str().starts_with('('))?;
        let (end, _) = rest.outer().nth(1)?;
        Some((rest.head(end).inside("(")?, rest.tail(end)))
    };
    let mathematica = || {
        let call = piece
            .call()
            .filter(|call| call.name.as_str() == "Function" && call.after.is_empty())?;
        let (list, body) = call.inside.split_once(",")?;
        Some((list.inside("{")?, body))
    };
    let arrow = || {
        let (list, body) =
            ["|->", "->", "↦", "→"].iter().find_map(|arrow| piece.split_once(arrow))?;
        Some((list.inside("({").or_else(|| list.name().map(|_| list))?, body))
    };
    let (list, body) = python().or_else(matlab).or_else(mathematica).or_else(arrow)?;
    Some((Signature::new(list)?, body))
}

/// Python's `def f(x, y)`, Julia's `function f(x, y)` or MATLAB's `function v = f(x, y)`.
pub fn header(statement: Piece<'_>) -> Option<Header<'_>> {
    let rest = statement.after_word("def").or_else(|| statement.after_word("function"))?;
    let (result, rest) = match assignment(rest) {
        Some((result, rest, _)) => (Some(result.inside("[").unwrap_or(result)), rest),
        None => (None, rest),
    };
    let call = rest
        .call()
        .filter(|call| call.after.is_empty() || call.after.as_str().starts_with("->"))?;
    Some(Header { name: call.name, signature: Signature::new(call.inside)?, result })
}
