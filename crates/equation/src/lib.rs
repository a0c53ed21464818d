//! Equations and conditions as people type them, and as papers and algebra systems print them.
//!
//! # Contract
//! [`parse`] turns a text into the polynomial whose zero set it describes, exactly, or into an
//! [`Error`] that underlines the fault and suggests a fix. It reads implicit products, `**`,
//! Unicode, LaTeX, `lhs = rhs`, definitions, and real algebraic numbers (`sqrt(5)`, `cos(pi/5)`,
//! `root(t^3 + t + 1, -0.7)`). [`print()`] writes text that reads back to the same polynomial, and
//! [`decode`] gets the text out of a file's bytes.
//!
//! [`parse_condition`] reads all that, and also inequalities, *and*, *or*, *not*, quotients, roots,
//! `abs`, `min`, `max`, π, real powers and the elementary functions. [`print_condition()`] writes
//! the result back.
//!
//! Both read a function or a plotting call pasted from another program. [`ParsedCondition::bounds`]
//! then has its ranges. [`rational_bounds`] rounds the bounds of a box that are multiples of π.
//!
//! # Invariants
//! Decimals are exact. An implicit product has the precedence of `*`, so `1/2x` is `x/2`. Text
//! with two plausible readings, such as `x2` or `1 000`, is refused. An option of a pasted call
//! that changes the set is honoured or refused; a warning names the others.
//!
//! # Limits
//! Degree, coefficient size, nesting and expansion are bounded by the constants in [`limits`].
//! Relations, roots and cases are bounded by those in [`condition::limits`].
//!
//! ```
//! use isotopy_equation::{Parser, parse, print};
//!
//! let circle = parse("x² + y² = 0.25")?;
//! assert_eq!(print(&circle), "x^2 + y^2 - 1/4");
//!
//! let parser = Parser::new().variables(["u", "v", "w"]).set("a", "3");
//! let umbrella = parser.parse(r"u^2 = \frac{a}{2} v^2 w")?;
//! assert_eq!(print(umbrella.polynomial()), "-3/2*y^2*z + x^2");
//!
//! let error = parse("x^2 + sin(y)").unwrap_err();
//! assert_eq!(error.location().map(|place| place.span()), Some(6..9));
//! # Ok::<(), isotopy_equation::Error>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod algebra;
mod ampersand;
mod analytic;
mod arithmetic;
mod bars;
mod box_bounds;
mod characters;
mod clause;
mod error;
mod evaluate;
mod file;
mod free;
mod functions;
mod grammar;
mod groups;
mod lexer;
pub mod limits;
mod names;
mod parser;
mod print;
mod print_condition;
mod reader;
mod relations;
mod rounded;
mod script;
mod spellings;
mod statements;
mod surfer;
#[cfg(test)]
mod tests;
mod token;
mod transcript;
mod trigonometry;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_condition as condition;
pub use isotopy_interval::Bounds;
pub use isotopy_poly as poly;

pub use box_bounds::{RationalBounds, rational_bounds};
pub use error::{Error, ErrorKind, Location, Result, Warning};
pub use file::decode;
pub use parser::{Equation, ParsedCondition, Parser};
pub use print::print;
pub use print_condition::{print_condition, print_relation};
#[doc(hidden)]
pub use rounded::rounding_warning;
#[doc(hidden)]
pub use surfer::Surfer;

/// Reads an equation in x, y and z. [`Parser`] has options, and keeps the warnings.
pub fn parse(text: &str) -> Result<isotopy_poly::Poly> {
    Parser::new().parse(text).map(|equation| equation.polynomial().clone())
}

/// Reads a condition on x, y and z. [`Parser`] has options, and keeps the warnings.
///
/// ```
/// let dome = isotopy_equation::parse_condition("0 <= z <= sqrt(1 - x² - y²)")?;
/// assert_eq!(dome.relations().len(), 2);
/// # Ok::<(), isotopy_equation::Error>(())
/// ```
pub fn parse_condition(text: &str) -> Result<isotopy_condition::Condition> {
    Parser::new().parse_condition(text).map(|parsed| parsed.condition().clone())
}
