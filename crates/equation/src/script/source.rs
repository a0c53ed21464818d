//! A text with its comments and prompts blanked out, and its brackets paired.

use super::piece::Piece;
use crate::characters::fold;
use crate::error::{Error, Span};
use std::collections::HashMap;

/// What a console puts before each line.
const PROMPTS: [&str; 6] = ["sage:", "....:", "julia>", ">>>", ">>", "... "];

/// Signs that a text is MATLAB's, where `%` starts a comment. In Python it is an operator.
const MATLAB_SIGNS: &[&str] = &[
    "@(",
    "syms ",
    "fimplicit",
    "ezplot",
    "fcontour",
    "isosurface",
    "] = meshgrid",
    "]=meshgrid",
    "ndgrid(",
];

/// Signs that a text may be Julia's, where a number binds to what follows it before all else.
const JULIA_SIGNS: &[&str] =
    &["using ", "julia>", "lims", "@polyvar", "@var", "LinRange", "length=", ") ->", ")->"];

/// Signs that a text is Python's or Sage's.
const PYTHON_SIGNS: [&str; 7] =
    ["**", "lambda ", "def ", "var(", "plot_implicit", "implicit_plot3d", "np."];

pub struct Source<'a> {
    pub text: &'a str,
    /// Each byte that is not blanked has the place that it has in `text`. A line end inside
    /// brackets is blanked too.
    pub cleaned: String,
    /// The place of the partner of each opening bracket or quote.
    pub closers: HashMap<usize, usize>,
    /// The place of a bracket that has no partner.
    unpaired: Option<usize>,
    pub is_matlab: bool,
    pub is_julia: bool,
    pub is_python: bool,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut source = Self {
            text,
            cleaned: String::with_capacity(text.len()),
            closers: HashMap::new(),
            unpaired: None,
            is_matlab: MATLAB_SIGNS.iter().any(|sign| text.contains(sign)),
            is_julia: JULIA_SIGNS.iter().any(|sign| text.contains(sign)),
            is_python: PYTHON_SIGNS.iter().any(|sign| text.contains(sign)),
        };
        let inner = unquoted(text);
        source.blank(inner.start);
        source.clean(inner.end);
        source.blank(text.len() - inner.end);
        source
    }

    pub fn whole(&'a self) -> Piece<'a> {
        Piece::new(self, 0, self.text.len())
    }

    /// The error for a bracket with no partner, if there is one.
    pub fn unpaired_bracket(&self) -> Option<Error> {
        let start = self.unpaired?;
        let error =
            Error::syntax(format!("the bracket `{}` has no partner", &self.text[start..=start]));
        Some(error.fix("paste the whole call").at(self.text, Span { start, end: start + 1 }))
    }

    fn blank(&mut self, length: usize) {
        self.cleaned.extend(std::iter::repeat_n(' ', length));
    }

    /// Extends `cleaned` up to `end`.
    fn clean(&mut self, end: usize) {
        let text = &self.text[..end];
        let has_slots = text.contains("Plot[") || text.contains("Plot3D[");
        let has_maple_prompts = text.trim_start().starts_with('>');
        let mut open: Vec<usize> = Vec::new();
        let mut starts_line = true;
        let mut previous = '\n';
        while let Some(c) = text[self.cleaned.len()..].chars().next() {
            let place = self.cleaned.len();
            let rest = &text[place..];
            let is_slot = c == '#' && has_slots && !open.is_empty();
            let percent_is_comment = self.is_matlab || starts_line || previous == ';';
            let prompt = if starts_line { prompt(rest, has_maple_prompts) } else { None };
            if !is_slot && let Some(length) = prompt.or_else(|| comment(rest, percent_is_comment)) {
                self.blank(length);
                continue;
            }
            match fold(c) {
                ' ' => self.blank(c.len_utf8()),
                '\n' if open.is_empty() => {
                    self.cleaned.push('\n');
                    self.blank(c.len_utf8() - 1);
                }
                '\n' => self.blank(c.len_utf8()),
                // Mathematica's `#1` becomes a name.
                _ if is_slot => self.cleaned.push('_'),
                _ if let Some(length) = string(&self.cleaned, rest) => {
                    self.closers.insert(place, place + length - 1);
                    self.cleaned.push_str(&rest[..length]);
                }
                _ => {
                    self.cleaned.push(c);
                    self.pair(c, place, &mut open);
                }
            }
            if fold(c) != ' ' {
                previous = fold(c);
                starts_line = previous == '\n';
            }
        }
        self.unpaired = self.unpaired.or(open.pop());
    }

    fn pair(&mut self, c: char, place: usize, open: &mut Vec<usize>) {
        if matches!(c, '(' | '[' | '{') {
            open.push(place);
        } else if matches!(c, ')' | ']' | '}') {
            let closes =
                |start: &mut usize| crate::token::closing(self.text.as_bytes()[*start].into()) == c;
            match open.pop_if(closes) {
                Some(start) => drop(self.closers.insert(start, place)),
                None => self.unpaired = self.unpaired.or(open.last().copied()).or(Some(place)),
            }
        }
    }
}

/// All of a text, or what is between the quotes that a shell has left around it.
fn unquoted(text: &str) -> Span {
    let trimmed = text.trim();
    let start = text.len() - text.trim_start().len();
    let inner = ['\'', '"', '`'].into_iter().find_map(|quote| {
        trimmed.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote))
    });
    match inner {
        Some(inner) => Span { start: start + 1, end: start + 1 + inner.len() },
        None => Span { start: 0, end: text.len() },
    }
}

fn line_length(rest: &str) -> usize {
    rest.find(|c| fold(c) == '\n').unwrap_or(rest.len())
}

/// The length of the prompt, or of the Markdown fence, that a line starts with.
fn prompt(line: &str, has_maple_prompts: bool) -> Option<usize> {
    // Mathematica's `In[1]:=` and IPython's `In [1]:`.
    let numbered = || {
        let number = line.strip_prefix("In[").or_else(|| line.strip_prefix("In ["))?;
        let after = number.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("]:")?;
        Some(line.len() - after.strip_prefix('=').unwrap_or(after).len())
    };
    (PROMPTS.iter().find(|prompt| line.starts_with(**prompt)).map(|prompt| prompt.len()))
        .or_else(numbered)
        .or_else(|| (has_maple_prompts && line.starts_with('>')).then_some(1))
        .or_else(|| line.starts_with("```").then(|| line_length(line)))
}

/// The length of the comment, or of the line end that is escaped, that `rest` starts with.
fn comment(rest: &str, percent_is_comment: bool) -> Option<usize> {
    // One that is never closed takes the rest, so that its end is not looked for again.
    let closed_by = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| 2 + at + end.len());
    let line_end = |after: &str| {
        let after = after.trim_start_matches(' ');
        let next = after.strip_prefix("\r\n").or_else(|| after.strip_prefix(['\n', '\r']))?;
        Some(rest.len() - next.len())
    };
    match rest.as_bytes() {
        [b'#', ..] => Some(line_length(rest)),
        [b'%', ..] if percent_is_comment => Some(line_length(rest)),
        [b'(', b'*', ..] => Some(closed_by("*)")),
        [b'"', b'"', b'"', ..] => Some(closed_by("\"\"\"")),
        [b'\\', ..] => line_end(&rest[1..]),
        [b'.', b'.', b'.', ..] => line_end(&rest[3..]),
        _ => None,
    }
}

/// The length of the string that `rest` starts with, quotes and all.
fn string(before: &str, rest: &str) -> Option<usize> {
    let quote = rest.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    // After an operand, `'` is a transpose. Python's `r'…'` has a lone letter before it.
    let ends_operand =
        |text: &str| text.ends_with(|c: char| c.is_alphanumeric() || ")]'".contains(c));
    let is_raw = before.strip_suffix('r').is_some_and(|before| !ends_operand(before));
    let end = (!ends_operand(before) || is_raw).then(|| rest[1..].find([quote, '\n']))??;
    rest[1 + end..].starts_with(quote).then_some(end + 2)
}
