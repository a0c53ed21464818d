//! Exact closed boxes.

use std::fmt;
use std::str::FromStr;

use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::conversion::traits::{FromSciString, RoundingFrom};
use isotopy_poly::malachite::base::rounding_modes::RoundingMode;

use crate::{Error, Interval};

const AXES: [char; 3] = ['x', 'y', 'z'];

/// The most characters in a written bound, and the largest size of its decimal exponent.
const WRITTEN_LIMIT: usize = 10_000;

/// A closed box with exact rational bounds, in the plane or in space.
///
/// Each lower bound is below its upper bound, and all are within the range of `f64`. As text it is
/// `x0,x1,y0,y1[,z0,z1]`, with bounds such as `-1.25`, `1/3` and `1e-9`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    axes: Vec<(Rational, Rational)>,
}

fn nearest(value: &Rational) -> f64 {
    f64::rounding_from(value, RoundingMode::Nearest).0
}

impl Bounds {
    /// The box with these lower and upper bounds on two or three axes.
    ///
    /// # Errors
    /// If the count is wrong, an axis is reversed or empty, or a bound is beyond the range of `f64`.
    pub fn new(axes: impl IntoIterator<Item = (Rational, Rational)>) -> Result<Self, Error> {
        let axes: Vec<_> = axes.into_iter().collect();
        if !(2..=3).contains(&axes.len()) {
            return Err(Error::BoundCount { found: 2 * axes.len() });
        }
        for ((lo, hi), axis) in axes.iter().zip(AXES) {
            if lo >= hi {
                return Err(if lo == hi {
                    Error::Empty { axis }
                } else {
                    Error::Reversed { axis }
                });
            }
            if *lo < f64::MIN || *hi > f64::MAX {
                return Err(Error::BoundSize { limit: "f64's range, about 1.8e308" });
            }
        }
        Ok(Self { axes })
    }

    /// The number of axes: 2 or 3.
    pub fn dimension(&self) -> usize {
        self.axes.len()
    }

    /// The lower bound on `axis`; zero on an axis that the box lacks.
    pub fn lo(&self, axis: usize) -> &Rational {
        self.axes.get(axis).map_or(&ZERO, |(lo, _)| lo)
    }

    /// The upper bound on `axis`; zero on an axis that the box lacks.
    pub fn hi(&self, axis: usize) -> &Rational {
        self.axes.get(axis).map_or(&ZERO, |(_, hi)| hi)
    }

    /// The bounds rounded to the nearest `f64`, with `[0, 0]` for z in the plane.
    pub fn rounded(&self) -> [[f64; 2]; 3] {
        [0, 1, 2].map(|axis| [nearest(self.lo(axis)), nearest(self.hi(axis))])
    }

    /// The narrowest intervals that contain the box.
    pub fn intervals(&self) -> [Interval; 3] {
        let enclose = Interval::from_rational;
        [0, 1, 2].map(|axis| enclose(self.lo(axis)).hull(enclose(self.hi(axis))))
    }

    /// The length of the diagonal, to a few ulps, and the same on every platform.
    pub fn diagonal(&self) -> f64 {
        let sides = [0, 1, 2].map(|axis| nearest(&(self.hi(axis) - self.lo(axis))));
        let longest = sides.into_iter().fold(0.0, f64::max);
        if longest == 0.0 || longest.is_infinite() {
            return longest;
        }
        longest * sides.iter().map(|side| (side / longest) * (side / longest)).sum::<f64>().sqrt()
    }
}

static ZERO: Rational = Rational::const_from_unsigned(0);

fn parse_bound(text: &str) -> Result<Rational, Error> {
    let syntax = || Error::BoundSyntax { text: text.trim().chars().take(60).collect() };
    let decimal = |part: &str| {
        let part = part.trim().replace('−', "-");
        let (digits, exponent) = part.split_once(['e', 'E']).unwrap_or((&part, "0"));
        let exponent: i128 = exponent.parse().map_err(|_| syntax())?;
        if part.len() > WRITTEN_LIMIT || exponent.unsigned_abs() > WRITTEN_LIMIT as u128 {
            return Err(Error::BoundSize { limit: "10000 digits and exponents of ±10000" });
        }
        let unsigned = digits.strip_prefix(['-', '+']).unwrap_or(digits).replacen('.', "", 1);
        if unsigned.is_empty() || !unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(syntax());
        }
        Rational::from_sci_string(&part).ok_or_else(syntax)
    };
    let Some((numerator, denominator)) = text.split_once('/') else { return decimal(text) };
    let (numerator, denominator) = (decimal(numerator)?, decimal(denominator)?);
    if denominator == 0 { Err(syntax()) } else { Ok(numerator / denominator) }
}

impl FromStr for Bounds {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts: Vec<&str> = text.split(',').collect();
        if parts.len() != 4 && parts.len() != 6 {
            return Err(Error::BoundCount { found: parts.len() });
        }
        let axes = parts.chunks(2).map(|pair| Ok((parse_bound(pair[0])?, parse_bound(pair[1])?)));
        Self::new(axes.collect::<Result<Vec<_>, Error>>()?)
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (axis, (lo, hi)) in self.axes.iter().enumerate() {
            write!(f, "{}{lo},{hi}", if axis == 0 { "" } else { "," })?;
        }
        Ok(())
    }
}
