//! Stretches of a [`Source`], and the ways to take them apart at their outermost level.

use super::source::Source;
use crate::characters::fold;
use crate::error::{Error, Result, Span};
use crate::token::{Dialect, Token};
use crate::{lexer, transcript};

/// No name is typed in more bytes than this.
const NAME_BYTES: usize = 80;

/// A stretch of the cleaned text, with no space at its ends.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub source: &'a Source<'a>,
    pub span: Span,
}

/// A piece that starts with `name(…)` or `name[…]`.
pub struct Call<'a> {
    /// Without the modules or objects before it.
    pub name: Piece<'a>,
    pub inside: Piece<'a>,
    pub after: Piece<'a>,
}

pub fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Piece<'a> {
    pub fn new(source: &'a Source<'a>, start: usize, end: usize) -> Self {
        let text = source.cleaned[start..end].trim_end();
        let span =
            Span { start: start + text.len() - text.trim_start().len(), end: start + text.len() };
        Self { source, span }
    }

    pub fn as_str(self) -> &'a str {
        &self.source.cleaned[self.span.range()]
    }

    pub fn is_empty(self) -> bool {
        self.as_str().is_empty()
    }

    /// Its first `length` bytes.
    pub fn head(self, length: usize) -> Self {
        Self::new(self.source, self.span.start, self.span.start + length)
    }

    /// All but its first `length` bytes.
    pub fn tail(self, length: usize) -> Self {
        Self::new(self.source, self.span.start + length, self.span.end)
    }

    /// The bytes from `start` to `end`.
    pub fn between(self, start: usize, end: usize) -> Self {
        Self::new(self.source, self.span.start + start, self.span.start + end)
    }

    pub fn strip_prefix(self, prefix: &str) -> Option<Self> {
        self.as_str().starts_with(prefix).then(|| self.tail(prefix.len()))
    }

    pub fn strip_suffix(self, suffix: &str) -> Option<Self> {
        self.as_str().strip_suffix(suffix).map(|rest| self.head(rest.len()))
    }

    pub fn first_word(self) -> &'a str {
        self.as_str().split(|c| !is_word_character(c)).next().unwrap_or("")
    }

    /// What follows, if it starts with this whole word.
    pub fn after_word(self, word: &str) -> Option<Self> {
        (self.first_word() == word).then(|| self.tail(word.len()))
    }

    /// The offset of the partner of a bracket or quote at an offset.
    fn closer(self, offset: usize) -> Option<usize> {
        let place = *self.source.closers.get(&(self.span.start + offset))?;
        (place < self.span.end).then(|| place - self.span.start)
    }

    /// The characters that are not inside brackets or quotes, each with its offset. A pair of those
    /// shows as its first.
    pub fn outer(self) -> impl Iterator<Item = (usize, char)> {
        let at = move |offset: usize| Some((offset, self.as_str()[offset..].chars().next()?));
        std::iter::successors(at(0), move |&(offset, c)| {
            let closer = "([{'\"".contains(c).then(|| self.closer(offset)).flatten();
            at(closer.map_or(offset + c.len_utf8(), |closer| closer + 1))
        })
    }

    /// What is before and after the first outer `separator`.
    pub fn split_once(self, separator: &str) -> Option<(Self, Self)> {
        let (offset, _) =
            self.outer().find(|&(at, _)| self.as_str()[at..].starts_with(separator))?;
        Some((self.head(offset), self.tail(offset + separator.len())))
    }

    /// The parts between the characters at these offsets, which take one byte each.
    pub fn cut(self, offsets: impl Iterator<Item = usize>) -> Vec<Self> {
        let mut start = 0;
        let parts = offsets.chain([self.as_str().len()]);
        parts.map(|end| self.between(std::mem::replace(&mut start, end + 1), end)).collect()
    }

    /// The parts between outer characters of these kinds, but for an empty last one. The commas
    /// between the arguments of a `lambda` part nothing.
    pub fn split(self, separators: &str) -> Vec<Self> {
        let last_colon = self.outer().filter(|&(_, c)| c == ':').last().map_or(0, |(at, _)| at);
        let mut is_in_lambda = false;
        let offsets = self.outer().filter(|&(at, c)| {
            is_in_lambda |= at < last_colon && self.as_str()[at..].starts_with("lambda ");
            is_in_lambda &= c != ':';
            separators.contains(c) && !is_in_lambda
        });
        let mut parts = self.cut(offsets.map(|(at, _)| at));
        parts.pop_if(|last| last.is_empty());
        parts
    }

    /// The items of one of MATLAB's rows. A space parts two, unless it is next to an operator that
    /// takes both: `[-2 -1]` has two items, and `[-2 - 1]` has one.
    pub fn split_row(self) -> Vec<Self> {
        let text = self.as_str();
        let starts_item = |after: &str| {
            let mut next = after.chars().map(fold);
            match (next.next(), next.next()) {
                (Some('+' | '-'), second) => second != Some(' '),
                (Some('.'), second) => second.is_some_and(|c| c.is_ascii_digit()),
                (first, _) => first.is_some_and(|c| is_word_character(c) || "([{@".contains(c)),
            }
        };
        // The `)` of `@(x, y)` ends no item.
        let mut is_after_item = false;
        let mut previous = ' ';
        let offsets = self.outer().filter(|&(at, c)| {
            if c != ' ' {
                is_after_item = (is_word_character(c) || "([{.".contains(c)) && previous != '@';
                previous = c;
            }
            c == ',' || c == ';' || c == ' ' && is_after_item && starts_item(&text[at + 1..])
        });
        self.cut(offsets.map(|(at, _)| at))
    }

    /// What is inside, if it is all in one pair of these brackets or quotes.
    pub fn inside(self, openers: &str) -> Option<Self> {
        let last = self.closer(0).filter(|&last| last + 1 == self.as_str().len())?;
        self.as_str().starts_with(|c| openers.contains(c)).then(|| self.between(1, last))
    }

    /// What is inside, if it is a string.
    pub fn string(self) -> Option<Self> {
        self.inside("'\"")
    }

    pub fn call(self) -> Option<Call<'a>> {
        let (open, _) = self.outer().find(|&(_, c)| c == '(' || c == '[')?;
        let close = self.closer(open)?;
        let (inside, after) = (self.between(open + 1, close), self.tail(close + 1));
        // Maple's `plots[name](…)` and `plots:-name(…)`, and Julia's `name!(…)`.
        let path = self.head(open);
        if path.as_str() == "plots" {
            return Some(Call { name: inside, inside: after.inside("(")?, after: after.head(0) });
        }
        let path = path.strip_prefix("plots:-").unwrap_or(path);
        let path = path.strip_suffix("!").unwrap_or(path);
        let name = path.tail(path.as_str().rfind('.').map_or(0, |dot| dot + 1));
        let is_path = path.as_str().chars().all(|c| is_word_character(c) || c == '.');
        (is_path && path.as_str().starts_with(char::is_alphabetic)).then_some(Call {
            name,
            inside,
            after,
        })
    }

    /// The name that it is, as the lexer spells it. `x[1]` is `x_1`.
    pub fn name(self) -> Option<String> {
        let text = self.as_str();
        if text.len() > NAME_BYTES || text.contains(['\'', '"', '.', ',', ':']) {
            return None;
        }
        let indexed = || {
            let (stem, index) = text.strip_suffix(']')?.split_once('[')?;
            Some(format!("{}_{}", lexer::name(stem)?, index.parse::<u8>().ok()?))
        };
        lexer::name(text).map(String::from).or_else(indexed)
    }

    /// The names that it is a list of, in brackets or not.
    pub fn names(self) -> Option<Vec<String>> {
        self.inside("([{").unwrap_or(self).split_row().into_iter().map(Self::name).collect()
    }

    pub fn tokens(self) -> Result<Vec<Token>> {
        let tokens = lexer::tokens_in(
            self.source.text,
            &self.source.cleaned,
            self.span,
            Dialect::Condition,
        )?;
        if tokens.is_empty() {
            return Err(
                self.refusal("an expression is missing here", "write one, or remove a comma")
            );
        }
        Ok(tokens)
    }

    /// On one line.
    pub fn typed(self) -> String {
        transcript::one_line(&self.source.cleaned, self.span)
    }

    pub fn refusal(self, message: impl Into<String>, help: impl Into<String>) -> Error {
        Error::syntax(message).fix(help).at(self.source.text, self.span)
    }

    /// The error for too many of something.
    pub fn too_many(self, what: &str, limit: usize) -> Error {
        Error::limit(format!("there are more {what} than the limit of {limit}"))
            .at(self.source.text, self.span)
    }
}
