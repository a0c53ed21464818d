//! Numbers and words.

use super::{Lexer, is_letter};
use crate::error::{Error, Result};
use crate::token::{Dialect, Kind};
use crate::{characters, limits, names, spellings};
use isotopy_poly::malachite::base::num::arithmetic::traits::Pow;
use isotopy_poly::{Natural, Rational};

/// The longest run of letters and digits.
const WORD_LENGTH: usize = 64;

impl Lexer<'_> {
    pub(super) fn number(&mut self) -> Result<Kind> {
        let mut digits = self.digits();
        let whole = digits.len();
        if self.eat('.') {
            digits += &self.digits();
        }
        let mut exponent = whole as i64 - digits.len() as i64;
        // `1e-3`, and Mathematica's `1*^-3`.
        let marker = match (self.peek(0), self.peek(1)) {
            (Some('e' | 'E'), _) => 1,
            (Some('*'), Some('^')) => 2,
            _ => 0,
        };
        let signed = matches!(self.peek(marker), Some('+' | '-'));
        if marker > 0 && self.is_digit(marker + usize::from(signed)) {
            let sign = if self.peek(marker) == Some('-') { -1 } else { 1 };
            (0..marker + usize::from(signed)).for_each(|_| self.bump());
            exponent += sign * i64::from(self.digits().parse().unwrap_or(i32::MAX));
        }
        // A decimal digit holds more than three bits; the exact size is checked on evaluation.
        let size = (digits.len() as u64).max(exponent.unsigned_abs());
        if 3 * size > limits::COEFFICIENT_BITS {
            return Err(crate::arithmetic::too_large());
        }
        // Each use of a long power of ten costs time that its few characters do not show.
        self.digits_read += size;
        if self.digits_read > 2 * limits::TEXT_BYTES as u64 {
            return Err(crate::arithmetic::too_much_work());
        }
        let mantissa: Natural = digits.parse().map_err(|()| Error::syntax("not a number"))?;
        let mut value = Rational::from(mantissa);
        if exponent != 0 {
            value *= Rational::from(10u32).pow(exponent);
        }
        Ok(Kind::Number(Box::new(value)))
    }

    /// A word that begins with `prefix`. Subscripts, however written, become `_1`, and a module
    /// such as `np.` is dropped.
    pub(super) fn word(&mut self, prefix: &str) -> Result<Kind> {
        let mut word = String::from(prefix);
        if prefix.is_empty() || self.peek(0) == Some('_') || self.is_digit(0) {
            word += &self.take(|c| (is_letter(c) || c.is_ascii_digit()).then_some(c));
        }
        while spellings::is_module(&word)
            && self.peek(0) == Some('.')
            && self.peek(1).is_some_and(is_letter)
        {
            self.bump();
            word = self.take(|c| (is_letter(c) || c.is_ascii_digit()).then_some(c));
            // SymPy's `root(u, n)` is the nth root, and ours is the root of a polynomial.
            if word == "root" {
                word = "surd".to_owned();
            } else if word.eq_ignore_ascii_case("e") {
                word = names::EULER.to_owned();
            }
        }
        // The braces of `log_{1/2}` hold an expression, and are left to the grammar.
        let is_base = word.ends_with("log_")
            && (self.rest().strip_prefix('{')).is_some_and(|inside| {
                !inside.trim_start_matches(char::is_alphanumeric).starts_with('}')
            });
        if word.ends_with('_') && !is_base && self.eat('{') {
            word += &self.take(|c| c.is_alphanumeric().then_some(c));
            if !self.eat('}') {
                return Err(Error::syntax("a subscript holds only letters and digits"));
            }
        }
        let subscript = self.take(characters::subscript);
        if !subscript.is_empty() {
            word = format!("{word}_{subscript}");
        }
        if word.len() > WORD_LENGTH {
            let message = format!("this word is longer than the limit of {WORD_LENGTH} letters");
            return Err(Error::limit(message).fix("write `*` between factors"));
        }
        if self.dialect == Dialect::Condition {
            let is_call = matches!(self.peek(0), Some('(' | '[')) && !self.follows_operand();
            let prefix = spellings::prefix(&word).filter(|_| is_call).map(Kind::Prefix);
            if let Some(kind) = prefix.or_else(|| spellings::connective(&word)) {
                return Ok(kind);
            }
        }
        Ok(Kind::Word(word.into()))
    }
}
