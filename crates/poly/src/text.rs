//! Plain text, in both directions.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Integer, Poly, Rational, Result, Var};

/// Writes the expanded form, such as `x^2*y - 3/2*z + 1`. The field's generator is written `a`.
impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Err(error) = self.check() {
            return write!(f, "<{error}>");
        }
        if self.is_zero() {
            return f.write_str("0");
        }
        for (index, ([x, y, z], theta, c)) in self.terms().enumerate() {
            f.write_str(match (index, *c < 0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            let size = Rational::from_naturals_ref(c.unsigned_abs_ref(), self.denominator());
            let mut separator = "";
            if size != 1 || x + y + z + theta == 0 {
                write!(f, "{size}")?;
                separator = "*";
            }
            for (name, exponent) in [("a", theta), ("x", x), ("y", y), ("z", z)] {
                match exponent {
                    0 => continue,
                    1 => write!(f, "{separator}{name}")?,
                    _ => write!(f, "{separator}{name}^{exponent}")?,
                }
                separator = "*";
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")?;
        if self.field().degree() > 1 { write!(f, " over {:?}", self.field()) } else { Ok(()) }
    }
}

/// Reads integers, `x`, `y`, `z`, `+ - * / ^` and round brackets. This is for literals in
/// programs; `isotopy-equation` reads what people type.
impl FromStr for Poly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Poly> {
        let mut reader = Reader { text, at: 0 };
        let poly = reader.sum(0)?;
        reader.skip_spaces();
        if reader.at < text.len() {
            return Err(reader.expected("an operator"));
        }
        poly.checked()
    }
}

/// The most brackets and signs inside one another, which keeps the recursion within its stack.
const MAX_NESTING: u32 = 200;
/// The most bits that the expansion of one power may be estimated to take.
const MAX_POWER_BITS: f64 = 1e9;

/// A parser by recursive descent, with a method for each level of precedence.
struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl Reader<'_> {
    fn expected(&self, expected: &'static str) -> Error {
        Error::Syntax { at: self.at, expected }
    }

    fn skip_spaces(&mut self) {
        self.at = self.text.len() - self.text[self.at..].trim_start().len();
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.skip_spaces();
        let found = self.text[self.at..].starts_with(symbol);
        self.at += usize::from(found);
        found
    }

    fn number<T: FromStr>(&mut self, expected: &'static str) -> Result<T> {
        self.skip_spaces();
        let length = self.text[self.at..].bytes().take_while(u8::is_ascii_digit).count();
        let digits = &self.text[self.at..self.at + length];
        let number = digits.parse().map_err(|_| self.expected(expected))?;
        self.at += length;
        Ok(number)
    }

    fn sum(&mut self, depth: u32) -> Result<Poly> {
        let mut sum = self.product(depth)?;
        loop {
            if self.eat('+') {
                sum += self.product(depth)?;
            } else if self.eat('-') {
                sum -= self.product(depth)?;
            } else {
                return Ok(sum);
            }
        }
    }

    fn product(&mut self, depth: u32) -> Result<Poly> {
        let mut product = self.power(depth)?;
        loop {
            if self.eat('*') {
                product *= self.power(depth)?;
            } else if self.eat('/') {
                let expected = self.expected("a nonzero constant");
                product *= self.power(depth)?.inverse().ok_or(expected)?;
            } else {
                return Ok(product);
            }
        }
    }

    fn power(&mut self, depth: u32) -> Result<Poly> {
        if depth > MAX_NESTING {
            return Err(Error::Limit { what: "nesting" });
        }
        if self.eat('-') {
            return Ok(-self.power(depth + 1)?);
        }
        if self.eat('+') {
            return self.power(depth + 1);
        }
        let base = self.atom(depth)?;
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent: u32 = self.number("an exponent")?;
        // Estimate the terms of the result, as a dense table or as products, and the bits of each.
        let power = f64::from(exponent);
        let terms = base.term_count() as f64;
        let table: f64 =
            Var::ALL.iter().map(|&v| f64::from(base.degree(v)) * power + 1.0).product();
        let bits = power * (base.bits() as f64 + libm::log2(terms.max(1.0)));
        if table.min(libm::pow(power + 1.0, terms - 1.0)) * bits > MAX_POWER_BITS {
            return Err(Error::Limit { what: "the size of a power" });
        }
        Ok(base.pow(exponent))
    }

    fn atom(&mut self, depth: u32) -> Result<Poly> {
        if self.eat('(') {
            let inner = self.sum(depth + 1)?;
            return if self.eat(')') { Ok(inner) } else { Err(self.expected("`)`")) };
        }
        match ['x', 'y', 'z'].into_iter().position(|name| self.eat(name)) {
            Some(index) => Ok(Poly::var(Var::ALL[index])),
            None => self.number::<Integer>("a number, a variable or `(`").map(Poly::integer),
        }
    }
}
