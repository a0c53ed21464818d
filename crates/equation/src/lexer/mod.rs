//! Text to tokens. Unicode and LaTeX spellings end here.

mod latex;
mod operands;

use crate::ampersand::{self, Ampersand};
use crate::characters::{self, fold};
use crate::error::{Error, Result, Span};
use crate::token::{Dialect, Kind, Token};
use crate::{groups, limits, spellings};
use isotopy_condition::Comparison;

/// The tokens of `text`. A `Newline` is left only where it ends a statement.
pub fn tokens(text: &str, dialect: Dialect) -> Result<Vec<Token>> {
    if text.len() > limits::TEXT_BYTES {
        let limit = limits::TEXT_BYTES;
        return Err(Error::limit(format!("the text is longer than the limit of {limit} bytes")));
    }
    tokens_in(text, text, Span { start: 0, end: text.len() }, dialect)
}

/// The word that all of `text` is, if it is one.
pub fn name(text: &str) -> Option<Box<str>> {
    match tokens(text, Dialect::Polynomial).as_deref() {
        Ok([Token { kind: Kind::Word(word), .. }]) => Some(word.clone()),
        _ => None,
    }
}

/// The tokens in one part of `cleaned`, which is `text` with some stretches blanked out. Errors
/// show `text`.
pub fn tokens_in(text: &str, cleaned: &str, part: Span, dialect: Dialect) -> Result<Vec<Token>> {
    let read = &cleaned[part.range()];
    let mut lexer = Lexer {
        text: &cleaned[..part.end],
        dialect,
        is_latex: read.contains('\\'),
        has_rows: read.contains("\\\\") || read.contains("\\begin"),
        position: part.start,
        tokens: Vec::new(),
        open: Vec::new(),
        ampersand: None,
        digits_read: 0,
    };
    while lexer.position < part.end {
        let start = lexer.position;
        let kind = lexer.next().map_err(|error| error.at(text, lexer.since(start)))?;
        if let Some(kind) = kind {
            lexer.push(kind, start);
        }
        // A step adds one token, and perhaps an `and` before it.
        let latest = &lexer.tokens[lexer.tokens.len().saturating_sub(2)..];
        for token in latest.iter().filter(|_| dialect == Dialect::Polynomial) {
            if let Some(error) = spellings::refusal(&token.kind) {
                return Err(error.at(text, token.span));
            }
        }
    }
    let mut tokens = lexer.tokens;
    tokens.pop_if(|token| token.kind == Kind::Newline);
    if let [first, .., last] = &tokens[..]
        && (&first.kind, &last.kind) == (&Kind::Quote, &Kind::Quote)
    {
        tokens.pop();
        tokens.remove(0);
    }
    // The punctuation of the sentence that the equation was copied from.
    let is_stop = |token: &mut Token| {
        matches!(token.kind, Kind::Comma | Kind::Semicolon | Kind::Colon | Kind::Newline)
    };
    while tokens.pop_if(is_stop).is_some() {}
    tokens.pop_if(|token| token.kind == Kind::Period);
    if dialect == Dialect::Condition {
        ampersand::settle(&mut tokens);
        groups::mark(text, &mut tokens)?;
    }
    Ok(tokens)
}

struct Lexer<'a> {
    text: &'a str,
    dialect: Dialect,
    is_latex: bool,
    /// Whether the text has the rows of a LaTeX display, which `&` aligns.
    has_rows: bool,
    position: usize,
    tokens: Vec<Token>,
    /// For each open bracket, whether it is a token. The one in `{\displaystyle ...}` is not.
    open: Vec<bool>,
    ampersand: Option<Ampersand>,
    /// The digits of all numbers so far, written out in full.
    digits_read: u64,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn since(&self, start: usize) -> Span {
        Span { start, end: self.position }
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.rest().chars().nth(ahead).map(fold)
    }

    fn bump(&mut self) {
        self.position += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek(0) == Some(wanted);
        if found {
            self.bump();
        }
        found
    }

    /// Consumes characters for as long as `map` accepts them, and returns their images.
    fn take(&mut self, map: impl Fn(char) -> Option<char>) -> String {
        let mut taken = String::new();
        while let Some(c) = self.peek(0).and_then(&map) {
            taken.push(c);
            self.bump();
        }
        taken
    }

    fn digits(&mut self) -> String {
        self.take(|c| c.is_ascii_digit().then_some(c))
    }

    fn is_digit(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|c| c.is_ascii_digit())
    }

    fn skip_past(&mut self, end: &str) -> Result<()> {
        let found = self.rest().find(end);
        let length = found.ok_or_else(|| Error::syntax(format!("a closing `{end}` is missing")))?;
        self.position += length + end.len();
        Ok(())
    }

    /// A line end is a space inside brackets and next to an operator; elsewhere it ends a
    /// statement.
    fn push_token(&mut self, kind: Kind, span: Span) {
        use Kind::*;
        let last = self.tokens.last().map(|token| &token.kind);
        if kind == Newline {
            let waits =
                |last: &Kind| last.is_infix() || matches!(last, Not | Define | Newline | Semicolon);
            if self.open.last() == Some(&true) || last.is_none_or(waits) {
                return;
            }
        } else if last == Some(&Newline) && (kind.is_infix() || matches!(kind, Semicolon | Period))
        {
            self.tokens.pop();
        }
        self.tokens.push(Token { kind, span });
    }

    /// Adds the token that has just been read, after that of any `&` which waited for it.
    fn push(&mut self, kind: Kind, start: usize) {
        if let Some(ampersand) = self.ampersand.take() {
            if kind == Kind::Newline && ampersand.continues_line(self.dialect) {
                self.ampersand = Some(ampersand);
                return;
            } else if let Some(own) = ampersand.kind(&self.tokens, &kind, self.dialect) {
                self.push_token(own, ampersand.span);
            }
        }
        self.push_token(kind, self.since(start));
    }

    /// Whether a word here is between two operands, like the second `Or` in `Or(x, y) Or(z)`.
    fn follows_operand(&self) -> bool {
        let ends = |token: &Token| token.kind.can_end() && token.kind != Kind::Bar;
        self.ampersand.is_none() && self.tokens.last().is_some_and(ends)
    }

    /// A `~` is a space in LaTeX, as in `x~=~y`. It is *not* in SymPy and MATLAB, and half of
    /// MATLAB's `~=`.
    fn tilde(&mut self) -> Option<Kind> {
        if self.is_latex {
            None
        } else if self.peek(1) != Some('~') && self.eat('=') {
            Some(Kind::Compare(Comparison::Unequal))
        } else {
            (self.dialect == Dialect::Condition).then_some(Kind::Not)
        }
    }

    /// Takes the rest of LaTeX's degree sign, if that follows a `^`.
    fn eat_circle(&mut self) -> bool {
        let found = ["\\circ", "{\\circ}"].into_iter().find(|sign| self.rest().starts_with(sign));
        self.position += found.map_or(0, str::len);
        found.is_some()
    }

    fn next(&mut self) -> Result<Option<Kind>> {
        let Some(c) = self.peek(0) else { return Ok(None) };
        if c.is_ascii_digit() || c == '.' && self.is_digit(1) {
            return self.number().map(Some);
        }
        if c == '⁻' || characters::superscript(c).is_some() {
            let sign = if self.eat('⁻') { -1 } else { 1 };
            let exponent: i32 = (self.take(characters::superscript).parse())
                .map_err(|_| Error::syntax("this exponent is incomplete or too large"))?;
            return Ok(Some(Kind::Superscript(sign * exponent)));
        }
        if let Some(name) = characters::greek_letter(c) {
            self.bump();
            return self.word(name).map(Some);
        }
        if is_letter(c) {
            return self.word("").map(Some);
        }
        let start = self.position;
        self.bump();
        if let Some((kind, is_pair)) = spellings::sign(c, self.peek(0)) {
            if is_pair {
                self.bump();
            }
            return Ok(Some(kind));
        }
        Ok(Some(match c {
            ' ' | '$' => return Ok(None),
            '~' => return Ok(self.tilde()),
            '&' => {
                let is_double = self.eat('&');
                let is_spaced = self.peek(0) == Some(' ');
                let (span, is_in_rows) = (self.since(start), self.has_rows);
                self.ampersand = Some(Ampersand { span, is_double, is_spaced, is_in_rows });
                return Ok(None);
            }
            '|' | '∣' => Kind::Bar,
            '#' => {
                self.take(|c| (c != '\n').then_some(c));
                return Ok(None);
            }
            '(' if self.eat('*') => return self.skip_past("*)").map(|()| None),
            '\\' => return self.command(),
            '(' | '[' | '{' => {
                let is_token = !(c == '{'
                    && self.rest().starts_with("\\displaystyle")
                    && self.tokens.is_empty());
                self.open.push(is_token);
                return Ok(is_token.then_some(Kind::Open(c)));
            }
            ')' | ']' | '}' if self.open.pop() == Some(false) => return Ok(None),
            ')' | ']' | '}' => Kind::Close(c),
            '\n' => Kind::Newline,
            '+' => Kind::Plus,
            '-' => Kind::Minus,
            '*' if self.eat('*') => Kind::Caret,
            '*' => Kind::Times,
            '/' => {
                self.eat('/');
                Kind::Divide
            }
            '^' if self.eat_circle() => Kind::Degree,
            '°' => Kind::Degree,
            '^' => Kind::Caret,
            '⩵' => Kind::Equals,
            '=' => {
                self.eat('=');
                Kind::Equals
            }
            ':' if self.eat('=') => Kind::Define,
            '≔' => Kind::Define,
            ':' => Kind::Colon,
            ',' => Kind::Comma,
            // The elementwise operators of MATLAB and Julia.
            '.' if matches!(self.peek(0), Some('^' | '*' | '/' | '+' | '-')) => return Ok(None),
            // Julia's `sin.(x)`.
            '.' if self.peek(0) == Some('(')
                && self.text[..start].ends_with(char::is_alphanumeric) =>
            {
                return Ok(None);
            }
            '.' => Kind::Period,
            ';' => Kind::Semicolon,
            '\'' | '"' | '`' => Kind::Quote,
            '√' => Kind::Radical(2),
            '∛' => Kind::Radical(3),
            '∜' => Kind::Radical(4),
            _ => match characters::fraction(c) {
                Some((numerator, denominator)) => Kind::Fraction(numerator, denominator),
                None => return Err(unexpected(c)),
            },
        }))
    }
}

fn is_letter(c: char) -> bool {
    c == '_' || c.is_alphabetic() && characters::greek_letter(c).is_none()
}

fn unexpected(c: char) -> Error {
    match c {
        '±' | '∓' => Error::syntax("`±` stands for two equations")
            .fix("choose a sign, or multiply the two: u ± v = 0 is (u + v)*(u - v) = 0"),
        '%' => Error::syntax("unexpected `%`").fix("a comment starts with `#`"),
        _ => {
            let code = c as u32;
            Error::syntax(format!("unexpected character `{}` (U+{code:04X})", c.escape_debug()))
                .fix("an equation is made of numbers, names, brackets and + - * / ^ =")
        }
    }
}
