//! The equation as it was typed, with just the definitions that it needs.

use crate::error::Span;
use crate::names::Symbol;
use std::collections::HashSet;

/// Follows the reading of statements, and notes which definitions each mentions.
#[derive(Default)]
pub struct Transcript {
    definitions: Vec<Definition>,
    /// The definitions that the statement being read has mentioned.
    mentions: HashSet<Symbol>,
    text: String,
}

struct Definition {
    symbol: Symbol,
    typed: String,
    mentions: HashSet<Symbol>,
}

impl Transcript {
    pub fn mention(&mut self, symbol: Symbol) {
        if matches!(symbol, Symbol::Value(_) | Symbol::Function(_)) {
            self.mentions.insert(symbol);
        }
    }

    /// Ends a statement that has no effect.
    pub fn forget_mentions(&mut self) {
        self.mentions.clear();
    }

    /// Ends a statement that is a definition.
    pub fn define(&mut self, symbol: Symbol, typed: String) {
        let mentions = std::mem::take(&mut self.mentions);
        self.definitions.push(Definition { symbol, typed, mentions });
    }

    /// Ends the statement that is the equation.
    pub fn conclude(&mut self, equation: &str) {
        let mut needed = std::mem::take(&mut self.mentions);
        let mut parts = vec![equation];
        // A definition mentions only those before it.
        for definition in self.definitions.iter().rev() {
            if needed.contains(&definition.symbol) {
                needed.extend(&definition.mentions);
                parts.push(&definition.typed);
            }
        }
        parts.reverse();
        self.text = parts.join("; ");
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

/// A part of a text without its comments, and with one space for each run of them.
pub fn one_line(text: &str, span: Span) -> String {
    // A span starts at a token, and LaTeX's `\left` is none.
    let start = text[..span.start].strip_suffix("\\left").map_or(span.start, str::len);
    let mut rest = &text[start..span.end];
    let mut line = String::new();
    while let Some(c) = rest.chars().next() {
        let past = |end: &str| rest.split_once(end).map_or("", |(_, after)| after);
        let (shown, after) = match c {
            '#' => (' ', past("\n")),
            '(' if rest.starts_with("(*") => (' ', past("*)")),
            '\\' if rest.starts_with("\\\\") => (' ', &rest[2..]),
            '\\' if rest[1..].starts_with(['\n', '\r']) => (' ', &rest[1..]),
            _ if c.is_whitespace() || c.is_control() => (' ', &rest[c.len_utf8()..]),
            _ => (c, &rest[c.len_utf8()..]),
        };
        if shown != ' ' || !line.ends_with(' ') {
            line.push(shown);
        }
        rest = after;
    }
    line.trim().to_owned()
}
