//! The value of `--ball`.

use std::fmt;
use std::str::FromStr;

use isotopy::{Bounds, BoundsError, Rational};

#[derive(Clone)]
pub enum Choice {
    Auto,
    Given(Ball),
}

#[derive(Clone)]
pub struct Ball {
    pub radius: Rational,
    /// Two or three coordinates; or none for the origin, until the number of axes is known.
    pub centre: Vec<Rational>,
}

impl Ball {
    /// The square or cube that just holds it.
    pub fn bounds(&self) -> Result<Bounds, BoundsError> {
        Bounds::new(self.centre.iter().map(|at| (at - &self.radius, at + &self.radius)))
    }
}

/// As it is given to `--ball`.
impl fmt::Display for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.radius)?;
        if self.centre.iter().any(|at| *at != 0u32) {
            self.centre.iter().try_for_each(|at| write!(f, ",{at}"))?;
        }
        Ok(())
    }
}

impl FromStr for Choice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text == "auto" {
            return Ok(Self::Auto);
        }
        let numbers: Option<Vec<Rational>> = text.split(',').map(number).collect();
        let mut centre = (numbers.filter(|numbers| matches!(numbers.len(), 1 | 3 | 4)))
            .ok_or("write R, R,x,y or R,x,y,z with numbers such as 2, 0.5 or 3/2; or write auto")?;
        let radius = centre.remove(0);
        if radius <= 0u32 {
            return Err("the radius must be positive");
        }
        Ok(Self::Given(Ball { radius, centre }))
    }
}

/// A number, written as a bound of a box is.
fn number(text: &str) -> Option<Rational> {
    let bounds: Bounds = format!("{text},1e308,0,1").parse().ok()?;
    Some(bounds.lo(0).clone())
}
