//! The options of reading, and its result.

use crate::error::{Error, ErrorKind, Result, Warning};
use crate::reader::{Options, Reader, Reading};
use crate::statements::Last;
use crate::token::Dialect;
use crate::{file, script};
use isotopy_condition::{Condition, Expression};
use isotopy_interval::Bounds;
use isotopy_poly::{Context, Poly, Rational};

/// Reads equations and conditions, with options.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Parser {
    options: Options,
}

/// An equation that was read.
#[derive(Clone, Debug)]
pub struct Equation {
    reading: Reading<Poly>,
}

impl Equation {
    /// The left side minus the right side, expanded.
    pub fn polynomial(&self) -> &Poly {
        &self.reading.meaning
    }

    /// What was read as written, but may not be what was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.reading.warnings
    }

    /// The text as it was typed, on one line, after the parameters and definitions that it needs.
    /// Comments and the rest of a pasted program or a SURFER file are left out.
    pub fn typed(&self) -> &str {
        &self.reading.typed
    }
}

/// A condition that was read.
#[derive(Clone, Debug)]
pub struct ParsedCondition {
    reading: Reading<Condition>,
    ball_radius: Option<Rational>,
}

impl ParsedCondition {
    /// The condition. One equation of polynomials has its left side minus its right as its left
    /// side, and zero as its right.
    pub fn condition(&self) -> &Condition {
        &self.reading.meaning
    }

    /// What was read as written, but may not be what was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.reading.warnings
    }

    /// The text as it was typed, on one line, after the parameters and definitions that it needs.
    /// Comments and the rest of a pasted program or a SURFER file are left out.
    pub fn typed(&self) -> &str {
        &self.reading.typed
    }

    /// The box of a pasted plotting call, if it has ranges.
    pub fn bounds(&self) -> Option<&Bounds> {
        self.reading.bounds.as_ref()
    }

    /// The number of axes, if the text says: a pasted call or function does, and a SURFER file has
    /// three. The condition may use fewer.
    pub fn dimension(&self) -> Option<usize> {
        self.reading.dimension
    }

    /// The radius of the ball that SURFER shows the surface in, if the text was
    /// [decoded](crate::decode) from a SURFER file that gives one. It is 10 to the power of the
    /// file's `scale_factor`, rounded to four digits.
    pub fn ball_radius(&self) -> Option<&Rational> {
        self.ball_radius.as_ref()
    }
}

impl Parser {
    /// A parser for equations in x, y and z.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes these two or three names for x, y and z.
    pub fn variables(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.variables = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Gives a name a value, which is an expression and may use the names set before it.
    /// It overrides a definition of that name in the text.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.options.parameters.push((name.into(), value.into()));
        self
    }

    /// Reads digits straight after a name or a bracket as an exponent: `x2y3` is `x^2*y^3`.
    pub fn short_powers(mut self, enabled: bool) -> Self {
        self.options.short_powers = enabled;
        self
    }

    /// Stops when `context` is cancelled or out of time.
    pub fn context(mut self, context: Context) -> Self {
        self.options.context = context;
        self
    }

    /// Reads one equation of polynomials, with any definitions, or a pasted program that plots one.
    pub fn parse(&self, text: &str) -> Result<Equation> {
        let reading = self.polynomial(text).or_else(|error| {
            let reading = script::read(text, &self.options, error)?;
            let polynomial = reading.meaning.as_equation().cloned().ok_or_else(not_polynomial)?;
            Ok(reading.map(|_| polynomial))
        })?;
        Ok(Equation { reading })
    }

    /// Reads one condition, with any definitions, or a pasted program that plots one.
    ///
    /// A text that [`parse`](Self::parse) accepts gives the equation of the same polynomial.
    pub fn parse_condition(&self, text: &str) -> Result<ParsedCondition> {
        // Trying the narrower dialect first makes that so even for a text in which `or` is the
        // product of two parameters. A limit that it meets would be met again, but for that on
        // exact angles.
        let plain = match self.polynomial(text) {
            Ok(reading) => {
                let condition = Condition::zero_of(reading.meaning.clone());
                let condition = condition.map_err(Error::of_condition)?;
                Ok(reading.map(|_| condition))
            }
            Err(error) if error.is_fine_angle => self.condition(text),
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Interrupted) => {
                Err(error)
            }
            Err(_) => self.condition(text),
        };
        let mut reading = plain.or_else(|error| script::read(text, &self.options, error))?;
        if file::is_surfer(text) {
            reading.dimension = Some(3);
        }
        Ok(ParsedCondition { reading, ball_radius: file::ball_radius(text) })
    }

    /// Reads definitions, and then an equation of polynomials.
    fn polynomial(&self, text: &str) -> Result<Reading<Poly>> {
        let mut reader = Reader::new(&self.options, self.options.scope()?, Dialect::Polynomial)?;
        let last = reader.statements(text)?;
        let value = if let Last::Value(value, _) = &last { Some(value) } else { None };
        let polynomial = value.and_then(Expression::as_polynomial).ok_or_else(not_polynomial)?;
        let polynomial = reader.evaluator.finish(polynomial)?;
        Ok(reader.finish(polynomial))
    }

    /// Reads definitions, and then a condition.
    fn condition(&self, text: &str) -> Result<Reading<Condition>> {
        let mut reader = Reader::new(&self.options, self.options.scope()?, Dialect::Condition)?;
        let last = reader.statements(text)?;
        let condition = reader.builder(text).condition(&last)?;
        Ok(reader.finish(condition))
    }
}

fn not_polynomial() -> Error {
    Error::not_polynomial("this is a condition, not a polynomial")
        .fix("it can be meshed as it is; to get a polynomial, give one equation of polynomials")
}
