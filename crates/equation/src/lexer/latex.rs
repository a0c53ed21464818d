//! What follows a backslash.

use super::{Lexer, unexpected};
use crate::error::{Error, Result};
use crate::token::Kind;
use crate::{characters, names, spellings};
use isotopy_condition::Comparison;

impl Lexer<'_> {
    /// The token of the command whose backslash has been taken, if it has one.
    pub(super) fn command(&mut self) -> Result<Option<Kind>> {
        let start = self.text.floor_char_boundary(self.position - 1);
        let name = self.take(|c| c.is_ascii_alphabetic().then_some(c));
        if let Some(letter) = characters::greek_command(&name) {
            return self.word(letter).map(Some);
        }
        if let Some(kind) = spellings::command(&name) {
            return Ok(Some(kind));
        }
        Ok(Some(match name.as_str() {
            "" => return self.escape(),
            "left" | "right" if self.eat('|') => self.sided_bar(name == "left"),
            "lvert" | "rvert" => self.sided_bar(name == "lvert"),
            "vert" => Kind::Bar,
            "not" if self.eat('=') => Kind::Compare(Comparison::Unequal),
            "text" | "textrm" | "mbox" | "mathrm" | "operatorname" if self.eat('{') => {
                self.open.push(false);
                return Ok(None);
            }
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "bigg"
            | "biggl" | "biggr" | "Bigg" | "Biggl" | "Biggr" => {
                self.eat('.');
                return Ok(None);
            }
            "displaystyle" | "textstyle" | "quad" | "qquad" | "nonumber" | "notag" => {
                return Ok(None);
            }
            "begin" | "end" | "label" | "tag" => return self.skip_past("}").map(|()| None),
            "frac" | "dfrac" | "tfrac" if self.is_digit(0) && self.is_digit(1) => {
                self.push(Kind::Frac, start);
                for _ in 0..2 {
                    let (start, digit) = (self.position, self.peek(0).and_then(|c| c.to_digit(10)));
                    self.bump();
                    self.push(Kind::Number(Box::new(digit.unwrap_or(0).into())), start);
                }
                return Ok(None);
            }
            "frac" | "dfrac" | "tfrac" => Kind::Frac,
            "sqrt" => Kind::Sqrt,
            "degree" => Kind::Degree,
            "cdot" | "times" | "ast" => Kind::Times,
            "div" => Kind::Divide,
            "coloneqq" => Kind::Define,
            "pm" | "mp" => return Err(unexpected('±')),
            "log" if self.peek(0) == Some('_') => self.word("log")?,
            _ if names::is_function(&name) || names::is_analytic_function(&name) => {
                Kind::Word(name.into())
            }
            _ => return Err(Error::syntax(format!("unknown LaTeX command `\\{name}`"))
                .fix("the known ones are \\frac, \\sqrt, \\sin, \\ln, \\cdot, \\times, \\le, \\land and their like, brackets, spaces and small Greek letters")),
        }))
    }

    /// A backslash followed by something other than a letter.
    fn escape(&mut self) -> Result<Option<Kind>> {
        // Mathematica's `\[Phi]` and `\[Equal]`.
        let bracketed = self
            .rest()
            .strip_prefix('[')
            .and_then(|rest| Some(&rest[..rest.bytes().take(16).position(|byte| byte == b']')?]));
        if let Some(name) = bracketed {
            if let Some(letter) = characters::greek_command(&name.to_lowercase()) {
                self.position += name.len() + 2;
                return self.word(letter).map(Some);
            } else if name == "ExponentialE" {
                self.position += name.len() + 2;
                return Ok(Some(Kind::Word(names::EULER.into())));
            } else if let Some(kind) = spellings::named_character(name) {
                self.position += name.len() + 2;
                return Ok(Some(kind));
            }
        }
        match self.peek(0) {
            Some('{' | '}') => return Ok(None),
            Some('&') => {
                self.position += if self.rest().starts_with("&\\&") { 2 } else { 0 };
                self.bump();
                return Ok(Some(Kind::And));
            }
            Some('\\') => {
                self.bump();
                return Ok(Some(Kind::Newline));
            }
            Some('\n') if self.rest().starts_with("\r\n") => self.position += 2,
            Some('\n' | ' ' | ',' | ';' | ':' | '!' | '(' | ')' | '[' | ']') => self.bump(),
            _ => return Err(unexpected('\\')),
        }
        Ok(None)
    }

    /// A bar that LaTeX says opens, or else closes.
    fn sided_bar(&mut self, opens: bool) -> Kind {
        if opens {
            self.open.push(true);
            Kind::Open('|')
        } else {
            self.open.pop();
            Kind::Close('|')
        }
    }
}
