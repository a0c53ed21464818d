//! Errors and warnings that point at a place in the text.

use std::fmt;
use std::ops::Range;

/// The result of reading an equation.
pub type Result<T> = std::result::Result<T, Error>;

/// The help for what is read in a condition, but is no polynomial.
pub(crate) const MESH_IT: &str = "it can be meshed as it is, but only a polynomial can be expanded";

/// Why a text was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is malformed, or could be read in two ways.
    Syntax,
    /// A name is neither a variable nor defined.
    UnknownName,
    /// A number follows a factor, as in `x2`: see
    /// [`Parser::short_powers`](crate::Parser::short_powers).
    LostExponent,
    /// The expression is not a polynomial with real algebraic coefficients; or, where a condition
    /// is read, not a real function.
    NotPolynomial,
    /// One of the [`limits`](crate::limits) was passed, or one of
    /// [those](isotopy_condition::limits) on conditions.
    Limit,
    /// The bytes are not a text file.
    Encoding,
    /// The context was cancelled, or ran out of time.
    Interrupted,
}

/// A stretch of text, with enough of its line to show it underlined.
///
/// It displays as two lines: the text, and the marks under it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    span: Range<usize>,
    line: usize,
    column: usize,
    excerpt: String,
    marks: Range<usize>,
}

/// Characters of context kept on each side, and at most underlined.
const MARGIN: usize = 36;

impl Location {
    pub(crate) fn new(text: &str, span: Range<usize>) -> Self {
        let is_break = |c: char| c == '\n' || c == '\r';
        // A span may come from a copy of the text in which a wide character is several spaces.
        let span = text.floor_char_boundary(span.start)..text.floor_char_boundary(span.end);
        let before = &text[..span.start];
        let start = before.rfind(is_break).map_or(0, |i| i + 1);
        let end = text[span.start..].find(is_break).map_or(text.len(), |i| span.start + i);
        let column = text[start..span.start].chars().count();
        let width = text[span.start..span.end.min(end)].chars().count().clamp(1, MARGIN);
        let skipped = column.saturating_sub(MARGIN);
        let mut rest = text[start..end].chars().skip(skipped);
        let mut excerpt = String::from(if skipped > 0 { "..." } else { "" });
        let first = excerpt.len() + column - skipped;
        // A control character in the text must not act on the terminal that shows the message.
        let shown = rest.by_ref().take(column - skipped + width + MARGIN);
        excerpt.extend(shown.map(|c| if c.is_control() { ' ' } else { c }));
        if rest.next().is_some() {
            excerpt.push_str("...");
        }
        let line = 1 + before.matches(is_break).count() - before.matches("\r\n").count();
        Self { span, line, column: column + 1, excerpt, marks: first..first + width }
    }

    /// The byte range in the text.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin = " ".repeat(self.line.to_string().len());
        writeln!(f, " {} | {}", self.line, self.excerpt)?;
        write!(f, " {margin} | {}{}", " ".repeat(self.marks.start), "^".repeat(self.marks.len()))
    }
}

/// What errors and warnings have in common.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Remark {
    message: String,
    help: Option<String>,
    location: Option<Location>,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(location) = &self.location {
            write!(f, "\n{location}")?;
        }
        if let Some(help) = &self.help {
            write!(f, "\nhelp: {help}")?;
        }
        Ok(())
    }
}

/// A refused text. It displays as the message, the place underlined, and a suggested fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{remark}")]
pub struct Error {
    kind: ErrorKind,
    /// Whether an interruption was by the time limit.
    is_out_of_time: bool,
    /// Whether a limit is only on the exact value of a function such as `cos`.
    pub(crate) is_fine_angle: bool,
    remark: Box<Remark>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let remark = Remark { message: message.into(), help: None, location: None };
        Self { kind, is_out_of_time: false, is_fine_angle: false, remark: Box::new(remark) }
    }

    /// For a context that was cancelled or ran out of time.
    pub(crate) fn interrupted(cause: &isotopy_poly::Error) -> Self {
        let is_out_of_time = *cause == isotopy_poly::Error::TimeLimit;
        Self { is_out_of_time, ..Self::new(ErrorKind::Interrupted, cause.to_string()) }
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub(crate) fn not_polynomial(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NotPolynomial, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// An error of building a condition, as one of reading.
    pub(crate) fn of_condition(error: isotopy_condition::Error) -> Self {
        use isotopy_condition::Error::*;
        let help = match error {
            Poly(error) => return crate::arithmetic::failed(error),
            Invalid(what) => return Self::syntax(what),
            Roots => {
                "use fewer roots in one relation, and write an exponent as a fraction: x^(1/3); \
                 for u > 0, any power u^p can be written exp(p ln u)"
            }
            Cases => "use fewer in one relation: max(u, v) <= 1 is u <= 1 and v <= 1",
            Work => "lower the degree, or use fewer roots",
            _ => "mesh the set in parts",
        };
        Self::limit(error.to_string()).fix(help)
    }

    /// Adds a suggested fix.
    pub(crate) fn fix(mut self, help: impl Into<String>) -> Self {
        self.remark.help = Some(help.into());
        self
    }

    /// Locates the error, unless it has a place already.
    pub(crate) fn at(mut self, text: &str, span: Span) -> Self {
        self.remark.location.get_or_insert_with(|| Location::new(text, span.range()));
        self
    }

    /// Says which text the error is in, where that is not the equation.
    pub(crate) fn within(mut self, place: &str) -> Self {
        self.remark.message = format!("in {place}: {}", self.remark.message);
        self
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What the context stopped with, if the kind is [`ErrorKind::Interrupted`]: a cancellation or
    /// the time limit.
    pub fn interruption(&self) -> Option<isotopy_poly::Error> {
        use isotopy_poly::Error::{Cancelled, TimeLimit};
        let cause = if self.is_out_of_time { TimeLimit } else { Cancelled };
        (self.kind == ErrorKind::Interrupted).then_some(cause)
    }

    /// What is wrong, on one line.
    pub fn message(&self) -> &str {
        &self.remark.message
    }

    /// A suggested fix.
    pub fn help(&self) -> Option<&str> {
        self.remark.help.as_deref()
    }

    /// Where the fault is. For a fault in a parameter's value, this is a place in that value.
    pub fn location(&self) -> Option<&Location> {
        self.remark.location.as_ref()
    }
}

/// Something that was read as written but may not be what was meant. It displays like an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(Remark);

impl Warning {
    pub(crate) fn new(message: String, help: String, location: Option<Location>) -> Self {
        Self(Remark { message, help: Some(help), location })
    }

    /// What is doubtful, on one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to write instead.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Where it is.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A byte range that is `Copy`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.end) }
    }
}
