//! Statements: where each ends, and those that say nothing about the set.

use super::piece::Piece;
use crate::characters::fold;

/// The first words of statements that load or reset something.
const PREAMBLE: [&str; 19] = [
    "import",
    "from",
    "using",
    "with",
    "restart",
    "pkg",
    "load",
    "Needs",
    "reset",
    "clear",
    "clearvars",
    "Clear",
    "ClearAll",
    "clc",
    "clf",
    "close",
    "init_printing",
    "end",
    "endfunction",
];

/// The first words of statements that are followed by the names of symbols.
const DECLARING: [&str; 5] = ["syms", "@polyvar", "@variables", "@syms", "@var"];

/// The functions that make symbols out of a string of names.
const SYMBOL_MAKERS: [&str; 5] = ["var", "symbols", "Symbol", "sym", "polygens"];

/// The first words of statements that label, light or show a picture.
const DECORATING: [&str; 35] = [
    "subplot", "plt", "pyplot", "ax", "fig", "mlab", "figure", "hold", "axis", "grid", "box",
    "title", "xlabel", "ylabel", "zlabel", "xlim", "ylim", "zlim", "legend", "view", "colormap",
    "colorbar", "shading", "lighting", "light", "camlight", "material", "daspect", "set", "show",
    "Show", "display", "print", "savefig", "Export",
];

/// The statements of a text. A line continues as it does in a plain equation.
pub fn statements(text: Piece<'_>) -> Vec<Piece<'_>> {
    let all = text.as_str();
    let mut start = 0;
    // The first word of the statement so far, and whether it has Maple's `:=`.
    let mut first_word = None;
    let mut is_maple = false;
    let mut previous = ' ';
    let ends = text.outer().filter(|&(at, c)| {
        if c.is_whitespace() && first_word.is_none() {
            start = at + 1;
            return false;
        }
        let word = *first_word.get_or_insert_with(|| text.between(start, all.len()).first_word());
        let after = &all[at + c.len_utf8()..];
        let is_end = match c {
            ';' => true,
            ':' if after.starts_with(['=', '-']) => {
                is_maple |= after.starts_with('=');
                false
            }
            ':' => {
                let ends_line =
                    after.trim_start_matches(' ').chars().next().is_none_or(|c| c == '\n');
                is_maple
                    || ["def", "with", "restart"].contains(&word)
                    || ends_line && word != "lambda"
            }
            // Only the last of several line ends looks ahead.
            '\n' if after.trim_start_matches(' ').starts_with('\n') => false,
            '\n' => {
                let next = after.trim_start().chars().next();
                let is_open = is_operator(previous) || next.is_some_and(is_operator);
                !is_open || PREAMBLE.contains(&word) || word == "syms"
            }
            _ => false,
        };
        if is_end {
            (start, first_word, is_maple) = (at + 1, None, false);
        }
        if !c.is_whitespace() {
            previous = c;
        }
        is_end
    });
    let mut statements = text.cut(ends.map(|(at, _)| at));
    statements.retain(|statement| !statement.is_empty());
    statements
}

fn is_operator(c: char) -> bool {
    "+-*/^=<>&|≤≥≠∧∨".contains(fold(c))
}

/// The two sides of the first `=` or `:=` that is no part of a comparison, and whether it is `:=`.
pub fn assignment(statement: Piece<'_>) -> Option<(Piece<'_>, Piece<'_>, bool)> {
    let text = statement.as_str();
    let (at, _) = statement.outer().find(|&(_, c)| c == '=')?;
    // The `>` of Sage's `R.<x,y>=QQ[]` is a bracket.
    let is_ring = text[..at].ends_with('>')
        && text[..at]
            .split_once(".<")
            .is_some_and(|(ring, _)| ring.chars().all(char::is_alphabetic));
    if text[at + 1..].starts_with('=') || text[..at].ends_with(['<', '>', '!', '~']) && !is_ring {
        return None;
    }
    let has_colon = text[..at].ends_with(':');
    Some((statement.head(at - usize::from(has_colon)), statement.tail(at + 1), has_colon))
}

pub fn is_preamble(statement: Piece) -> bool {
    let is_loading =
        PREAMBLE.contains(&statement.first_word()) || statement.as_str().starts_with("<<");
    is_loading && assignment(statement).is_none() || statement.string().is_some()
}

/// The name of what it calls, if it only changes how a picture looks.
pub fn decoration(statement: Piece<'_>) -> Option<Piece<'_>> {
    let called = statement
        .call()
        .filter(|call| call.after.is_empty() || call.after.as_str().starts_with('.'));
    let word = statement.first_word();
    let is_known = |word| DECORATING.contains(&word);
    // `ax + by` is an equation.
    let is_command =
        statement.as_str().chars().all(|c| c.is_alphanumeric() || c == ' ' || c == ',');
    match called {
        Some(call) => (is_known(word) || is_known(call.name.as_str())).then_some(call.name),
        None => (is_known(word) && is_command).then(|| statement.head(word.len())),
    }
}

/// The symbols that it declares, if that is what it does.
pub fn declaration(statement: Piece) -> Option<Vec<String>> {
    let listed = |word: &&str| statement.strip_prefix(&format!("{word} "));
    if let Some(list) = DECLARING.iter().find_map(listed) {
        let list = list.strip_suffix(" real").unwrap_or(list);
        // Julia's `@var x[1:3]` declares no plain name.
        return list
            .names()
            .or_else(|| list.call().filter(|call| call.after.is_empty()).map(|_| Vec::new()));
    }
    let (names, value) = match assignment(statement) {
        Some((names, value, _)) => (Some(names), value),
        None => (None, statement),
    };
    // Sage's `R.<x, y> = QQ[]`.
    if let Some((_, generators)) = names.and_then(|names| names.split_once(".<")) {
        let is_real = ["QQ", "RR", "ZZ", "AA"].iter().any(|ring| value.as_str().contains(ring));
        return generators.strip_suffix(">").filter(|_| is_real)?.names();
    }
    let call = value
        .call()
        .filter(|call| SYMBOL_MAKERS.contains(&call.name.as_str()) && call.after.is_empty())?;
    let strings: Vec<_> = call.inside.split(",").into_iter().filter_map(Piece::string).collect();
    // MATLAB's `sym('1/3')` is a number.
    let is_names = |string: &Piece| {
        string.as_str().starts_with(char::is_alphabetic) && !string.as_str().contains('(')
    };
    if strings.is_empty() || !strings.iter().all(is_names) {
        return None;
    }
    match names {
        Some(names) => names.names(),
        None => Some(strings.into_iter().filter_map(Piece::names).flatten().collect()),
    }
}
