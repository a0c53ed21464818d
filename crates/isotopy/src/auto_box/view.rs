//! A box in floating point, and its rounding to bounds that read well.

use isotopy_interval::Bounds;
use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::arithmetic::traits::{Ceiling, Floor, FloorLogBase, Pow};

use crate::{Error, Reason};

/// The half side of the box, as a multiple of that of a shape that ends.
pub const BOUNDED_MARGIN: f64 = 1.15;
/// A plane shape whose proportions matter is stretched only if it is this many times as long as
/// wide. In a square it would be hardly more than a stroke.
pub const NEEDLE: f64 = 25.0;
/// A coordinate of the centre is zero if it is below this share of the half side. The hull of a
/// symmetric set is off centre by less.
const CENTRED: f64 = 0.04;
/// The first two digits of a half side that nothing fixes closely.
const LADDER: [u32; 11] = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100];
/// Two digits above this go up in fives, which adds a tenth at most.
const BY_FIVES: u32 = 50;
/// A half side is shrunk by this before it is rounded up, so that rounding errors add no step.
const SLACK: f64 = 1.0 - 1e-9;

/// The lower and upper bound on each axis.
pub type Sides = Vec<[f64; 2]>;

/// What must show the set: a box, or the largest ball in it.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Box,
    Ball,
}

/// How a half side is rounded up.
#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    TwoDigits,
    /// To a step of the [`LADDER`].
    Coarse,
}

#[derive(Clone)]
pub struct View {
    pub centre: Vec<f64>,
    /// Half of each side.
    pub halves: Vec<f64>,
}

impl View {
    /// A square or a cube.
    pub fn cube(centre: Vec<f64>, half: f64) -> Self {
        Self { halves: vec![half; centre.len()], centre }
    }

    /// A square or a cube around a box.
    pub fn around(sides: &Sides) -> Self {
        let half = sides.iter().map(|[lo, hi]| hi / 2.0 - lo / 2.0).fold(0.0, f64::max);
        let view = Self::centred(sides, |_| half);
        Self::cube(view.centre.clone(), view.half())
    }

    /// A box around another, of about the same proportions.
    pub fn fitting(sides: &Sides) -> Self {
        Self::centred(sides, |[lo, hi]| hi / 2.0 - lo / 2.0)
    }

    /// A view of a shape that ends, with no margin, from a box around it. A side below `least` is
    /// as good as none.
    pub fn framing(hull: &Sides, least: f64) -> Self {
        let square = Self::around(hull);
        let is_thin =
            |[lo, hi]: &[f64; 2]| least < hi - lo && NEEDLE * (hi - lo) < 2.0 * square.half();
        if hull.len() == 2 && hull.iter().any(is_thin) { Self::fitting(hull) } else { square }
    }

    /// The least view around a box, once each coordinate of the centre that is small against the
    /// `size` of its side is made zero.
    fn centred(sides: &Sides, size: impl Fn([f64; 2]) -> f64) -> Self {
        let axis = |&side @ [lo, hi]: &[f64; 2]| {
            let middle = lo.midpoint(hi);
            let at = if middle.abs() < CENTRED * size(side) { 0.0 } else { middle };
            (at, (at - lo).max(hi - at))
        };
        let (centre, halves) = sides.iter().map(axis).unzip();
        Self { centre, halves }
    }

    /// Half of the longest side.
    pub fn half(&self) -> f64 {
        self.halves.iter().copied().fold(0.0, f64::max)
    }

    pub fn is_stretched(&self) -> bool {
        self.halves.iter().any(|&half| half < self.half())
    }

    pub fn times(&self, multiple: f64) -> Self {
        let halves = self.halves.iter().map(|half| half * multiple).collect();
        Self { centre: self.centre.clone(), halves }
    }

    pub fn sides(&self) -> Result<Sides, Error> {
        let axes = self.centre.iter().zip(&self.halves);
        let sides: Sides = axes.map(|(at, half)| [at - half, at + half]).collect();
        let is_sound = |[lo, hi]: &[f64; 2]| lo.is_finite() && hi.is_finite() && lo < hi;
        if sides.iter().all(is_sound) { Ok(sides) } else { Err(out_of_range()) }
    }

    /// Moves it by `origin`. Each half side is rounded up, and the centre to the same place.
    pub fn rounded(&self, origin: &[Rational; 3], rounding: Rounding) -> Result<Bounds, Error> {
        let exact = |value: f64| Rational::try_from(value).map_err(|_| out_of_range());
        let mut axes = Vec::new();
        for ((&at, &half), origin) in self.centre.iter().zip(&self.halves).zip(origin) {
            let half =
                Some(exact(half * SLACK)?).filter(|half| *half > 0u32).ok_or_else(out_of_range)?;
            let mut unit = Rational::from(10).pow((&half).floor_log_base(10_u64) - 1);
            if rounding == Rounding::TwoDigits && &half / &unit > BY_FIVES {
                unit *= Rational::from(5);
            }
            let mut digits = (half / &unit).ceiling();
            if rounding == Rounding::Coarse {
                let step = LADDER.into_iter().find(|&step| digits <= step);
                digits = step.map_or(digits, Into::into);
            }
            let half = Rational::from(digits) * &unit;
            let middle = (exact(at)? + origin) / &unit + Rational::from_unsigneds(1u32, 2);
            let middle = Rational::from(middle.floor()) * &unit;
            axes.push((&middle - &half, middle + half));
        }
        Bounds::new(axes).map_err(|error| {
            Error::new(Reason::Bounds, format!("no box shows this shape: {error}"))
        })
    }
}

fn out_of_range() -> Error {
    Error::new(Reason::Bounds, "no box shows this shape: it is beyond the range of f64")
}
