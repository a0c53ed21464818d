//! Warnings for decimals that look like a rounded fraction or irrational number.

use crate::arithmetic::{approximate, to_f64};
use crate::error::{Location, Span, Warning};
use crate::token::{Dialect, Kind, Token};
use isotopy_poly::malachite::base::num::arithmetic::traits::{Abs, Pow};
use isotopy_poly::malachite::base::num::conversion::traits::FromSciString;
use isotopy_poly::malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use isotopy_poly::{Poly, Rational};
use std::collections::HashSet;
use std::ops::Range;

/// No text draws more warnings than this.
const MOST: usize = 5;

/// The most decimals in a text that are looked at, which bounds the work.
const EXAMINED: usize = 1000;

/// No program rounds to more characters than this, unless it is asked to.
const LONGEST: usize = 100;

/// The chance of a false alarm that is accepted, in a text whose decimals have random digits.
const CHANCE: f64 = 1e-3;

/// A decimal with this many digits may be a printed `f64`, whose last digits are noise.
const FLOAT_DIGITS: usize = 15;

/// The relative errors that a few operations on `f64` leave, with some cancellation. A smaller
/// difference was typed on purpose.
const FLOAT_NOISE: Range<f64> = 1e-18..1e-12;

/// The most digits of a short decimal. [`FLOAT_NOISE`] then matches one number in 5,000 at most.
const SHORT_DIGITS: usize = 8;

/// The decimals of an equation and of its parameters.
#[derive(Default)]
pub struct Decimals<'a> {
    all: Vec<Decimal<'a>>,
    seen: HashSet<&'a str>,
}

struct Decimal<'a> {
    text: &'a str,
    span: Span,
    value: Rational,
    /// The number of significant digits.
    digits: usize,
    /// One unit in the last place, or the error of an `f64` if it may be one and that is more.
    slack: Rational,
}

/// The warning that one decimal, such as `-0.13000000000000003`, draws in an equation. It has no
/// location.
#[doc(hidden)]
pub fn rounding_warning(decimal: &str) -> Option<Warning> {
    let mut decimals = Decimals::default();
    decimals.collect(decimal, &crate::lexer::tokens(decimal, Dialect::Polynomial).ok()?);
    let decimal = decimals.all.first()?;
    Some(decimal.warning(&decimal.lookalike(CHANCE, &[])?, None))
}

impl<'a> Decimals<'a> {
    /// Adds those among the tokens of a text.
    pub fn collect(&mut self, text: &'a str, tokens: &[Token]) {
        for (index, token) in tokens.iter().enumerate() {
            if let Kind::Number(value) = &token.kind
                && self.all.len() < EXAMINED
                && !is_guess(&tokens[..index])
                && let Some(decimal) = Decimal::new(text, token.span, value)
                && self.seen.insert(decimal.literal())
            {
                self.all.push(decimal);
            }
        }
    }

    /// A warning for each that looks rounded. `surds` are the roots in the text, as typed.
    pub fn warnings(&self, surds: &[(Poly, String)]) -> Vec<Warning> {
        if self.all.is_empty() {
            return Vec::new();
        }
        let surds: Vec<_> = surds.iter().map(|(surd, name)| (approximate(surd), &**name)).collect();
        let chance = CHANCE / self.all.len() as f64;
        let warnings = self.all.iter().filter_map(|decimal| {
            let exact = decimal.lookalike(chance, &surds)?;
            Some(decimal.warning(&exact, Some(Location::new(decimal.text, decimal.span.range()))))
        });
        warnings.take(MOST).collect()
    }
}

impl<'a> Decimal<'a> {
    /// `None` for a number with fewer than three decimal places, which is surely meant as it is.
    fn new(text: &'a str, span: Span, value: &Rational) -> Option<Self> {
        if span.range().len() > LONGEST || !(f64::MIN_POSITIVE..f64::MAX).contains(&to_f64(value)) {
            return None;
        }
        let places = value.length_after_point_in_small_base(10).filter(|&places| places >= 3)?;
        let scale = Rational::from(10u32).pow(places);
        let digits = (value * &scale).to_string().len();
        let mut slack = Rational::from(1u32) / scale;
        if (FLOAT_DIGITS..=17).contains(&digits) {
            // About four ulps.
            slack = slack.max(value >> 50u32);
        }
        Some(Self { text, span, value: value.clone(), digits, slack })
    }

    fn literal(&self) -> &'a str {
        &self.text[self.span.range()]
    }

    fn warning(&self, exact: &str, location: Option<Location>) -> Warning {
        Warning::new(
            format!("{} is taken exactly, but looks like a rounded {exact}", self.literal()),
            format!(
                "write `{exact}`: rounding a coefficient changes the topology at singular points"
            ),
            location,
        )
    }

    /// What it is probably a rounding of. A match by accident has about this `chance`.
    fn lookalike(&self, chance: f64, surds: &[(Rational, &str)]) -> Option<String> {
        let fraction = || {
            let fraction = simple_fraction(&self.value, &self.slack, chance)?;
            (fraction != self.value).then(|| fraction.to_string())
        };
        (self.short_decimal().or_else(fraction))
            .or_else(|| famous_surd(self.literal()))
            .or_else(|| self.multiple_of(surds, chance))
    }

    /// The short decimal that it is but for the noise of floating point.
    fn short_decimal(&self) -> Option<String> {
        let rounded = format!("{:.*e}", SHORT_DIGITS - 1, to_f64(&self.value));
        let short: f64 = rounded.parse().ok().filter(|_| self.digits >= FLOAT_DIGITS)?;
        let exact = Rational::from_sci_string(&rounded)?;
        let error = to_f64(&((exact - &self.value) / &self.value).abs());
        FLOAT_NOISE.contains(&error).then(|| short.to_string())
    }

    /// A simple fraction times or over one of these roots.
    fn multiple_of(&self, surds: &[(Rational, &str)], chance: f64) -> Option<String> {
        // Each root gives two tries, and only a far better match is worth so long a name.
        let chance = chance / (20 * surds.len().max(1)) as f64;
        surds.iter().filter(|(surd, _)| *surd > 0u32).find_map(|(surd, name)| {
            let times = simple_fraction(&(&self.value / surd), &(&self.slack / surd), chance);
            let over = || simple_fraction(&(&self.value * surd), &(&self.slack * surd), chance);
            (times.map(|fraction| format!("{fraction}*{name}")))
                .or_else(|| over().map(|fraction| format!("({fraction})/{name}")))
        })
    }
}

/// The simplest fraction less than `slack` from `value`, if so simple a one is not there by chance.
///
/// About 0.3 q² fractions in each unit have a denominator up to q, so a random number is that near
/// to one of them with a chance below q²·`slack`.
fn simple_fraction(value: &Rational, slack: &Rational, chance: f64) -> Option<Rational> {
    let fraction = Rational::simplest_rational_in_open_interval(&(value - slack), &(value + slack));
    let denominator = Rational::from(fraction.denominator_ref());
    (to_f64(&(&denominator * &denominator * slack)) <= chance).then_some(fraction)
}

/// Whether a number after these tokens is a second argument, as is the guess of a `root`, which
/// is meant to be rounded.
fn is_guess(before: &[Token]) -> bool {
    let mut unsigned = before.iter().rev().take(2).skip_while(|token| token.kind == Kind::Minus);
    unsigned.next().is_some_and(|token| token.kind == Kind::Comma)
}

/// The well-known irrational number that `literal` is a rounding or a truncation of.
///
/// Four digits are enough for the constants themselves. Their multiples are many, so they need
/// six, which keeps chance matches below one in a thousand.
fn famous_surd(literal: &str) -> Option<String> {
    let (whole, fraction) = literal.split_once('.')?;
    let fraction = fraction.trim_end_matches('0');
    if fraction.len() < 3 || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let digits = format!("{whole}{fraction}").trim_start_matches('0').len();
    let value: f64 = literal.parse().ok()?;
    // One unit in the last place written, or the accuracy of f64 if that is coarser.
    let slack = 10f64.powi(-(fraction.len().min(300) as i32)).max(1e-15 * value);
    let root5 = 5f64.sqrt();
    let constants = [
        (2f64.sqrt(), "sqrt(2)"),
        (3f64.sqrt(), "sqrt(3)"),
        (root5, "sqrt(5)"),
        ((1.0 + root5) / 2.0, "(1 + sqrt(5))/2"),
        ((root5 - 1.0) / 2.0, "(sqrt(5) - 1)/2"),
        ((3.0 + root5) / 2.0, "(3 + sqrt(5))/2"),
        (2.0 + root5, "(2 + sqrt(5))"),
    ];
    // The largest numerator and denominator of a multiple that so many digits can vouch for.
    let (most_above, most_below) = match digits {
        0..4 => return None,
        4..6 => (1.0, 1),
        6..8 => (16.0, 4),
        _ => (200.0, 6),
    };
    (1..=most_below).find_map(|below| {
        constants.iter().find_map(|&(constant, name)| {
            let unit = constant / f64::from(below);
            let above = (value / unit).round();
            ((1.0..=most_above).contains(&above) && (above * unit - value).abs() < slack).then(
                || {
                    let times = if above == 1.0 { String::new() } else { format!("{above}*") };
                    let over = if below == 1 { String::new() } else { format!("/{below}") };
                    format!("{times}{name}{over}")
                },
            )
        })
    })
}
