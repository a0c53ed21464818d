//! Multiples of π as bounds of a box.

use crate::error::Warning;
use crate::lexer;
use crate::reader::{Options, Reader};
use crate::token::Dialect;
use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::arithmetic::traits::RoundToMultiple;
use isotopy_poly::malachite::base::num::arithmetic::traits::{Abs, FloorLogBase, Pow};
use isotopy_poly::malachite::base::num::conversion::string::options::ToSciOptions;
use isotopy_poly::malachite::base::num::conversion::traits::ToSci;
use isotopy_poly::malachite::base::rounding_modes::RoundingMode;

/// The significant digits of a rounded bound. A periodic surface is often tangent to the planes at
/// multiples of π, and a face that is much nearer to one of those cannot be told apart from it.
const DIGITS: i64 = 5;

/// The bounds of a box as text, with no π in it.
#[derive(Clone, Debug)]
pub struct RationalBounds {
    text: String,
    warning: Option<Warning>,
}

impl RationalBounds {
    /// The bounds, with commas between.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What says which bounds were rounded, if any was.
    pub fn warning(&self) -> Option<&Warning> {
        self.warning.as_ref()
    }
}

/// Replaces each multiple of π among some bounds by a decimal of five significant digits, rounded
/// outward. All other items are left as they are, for [`Bounds`](crate::Bounds) to read or refuse.
///
/// The bounds have commas between, and are lower and upper in turn. One alone is a radius, and is
/// rounded up.
///
/// ```
/// let bounds = isotopy_equation::rational_bounds("-pi,3pi/2,0,1/3");
/// assert_eq!(bounds.text(), "-3.1416,4.7124,0,1/3");
/// assert!(bounds.warning().is_some());
/// ```
pub fn rational_bounds(text: &str) -> RationalBounds {
    let is_list = text.contains(',');
    let mut items = Vec::new();
    let mut changes = Vec::new();
    for (place, item) in text.split(',').enumerate() {
        let is_lower = is_list && place.is_multiple_of(2);
        items.push(match multiple_of_pi(item) {
            Some((value, true)) => value.to_string(),
            Some((value, false)) => {
                let rounded = decimal(&rounded_outward(value, is_lower));
                changes.push((item.trim().to_owned(), rounded.clone()));
                rounded
            }
            None => item.to_owned(),
        });
    }
    RationalBounds { text: items.join(","), warning: rounding_warning(&changes) }
}

/// The value of a text that has π in it and is a multiple of that, and whether the value is exact.
fn multiple_of_pi(text: &str) -> Option<(Rational, bool)> {
    if !text.contains('π') && !text.to_ascii_lowercase().contains("pi") {
        return None;
    }
    let options = Options::default();
    let mut reader = Reader::new(&options, options.scope().ok()?, Dialect::Condition).ok()?;
    let tokens = lexer::tokens(text, Dialect::Condition).ok()?;
    let expr = reader.whole(text, tokens, |grammar| grammar.sum()).ok()?;
    reader.evaluator.number(text, &expr).ok()
}

/// A number with [`DIGITS`] significant digits that is at most `value` if that is a lower bound,
/// and else at least.
pub fn rounded_outward(value: Rational, is_lower: bool) -> Rational {
    if value == 0u32 {
        return value;
    }
    let step = Rational::from(10u32).pow((&value).abs().floor_log_base(10u64) + 1 - DIGITS);
    let direction = if is_lower { RoundingMode::Floor } else { RoundingMode::Ceiling };
    value.round_to_multiple(step, direction).0
}

/// All the digits of a number whose denominator divides a power of ten.
fn decimal(value: &Rational) -> String {
    let mut options = ToSciOptions::default();
    options.set_size_complete();
    value.to_sci_with_options(options).to_string()
}

/// The warning for some bounds, each as it was typed and as it was rounded.
fn rounding_warning(changes: &[(String, String)]) -> Option<Warning> {
    let mut told: Vec<String> = Vec::new();
    for change in changes.iter().map(|(typed, rounded)| format!("{typed} to {rounded}")) {
        if !told.contains(&change) {
            told.push(change);
        }
    }
    (!told.is_empty()).then(|| {
        Warning::new(
            format!("irrational bounds are rounded outward: {}", told.join(", ")),
            "write a decimal or a fraction to choose the bound".to_owned(),
            None,
        )
    })
}
