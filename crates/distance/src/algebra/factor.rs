//! What is asked of a factor at a point, whether it is a polynomial or an analytic function.

use isotopy_geometry::Point;
use isotopy_interval::{Ball, horner};
use isotopy_poly::Poly;

use super::{Charted, Jet};

/// A positive multiple of a factor, in floating point.
pub(crate) enum Rounded {
    Polynomial(horner::Rounded),
    Function(Charted),
}

/// The same multiple, to many bits.
pub(crate) enum Precise {
    Polynomial(horner::Precise),
    Function(Charted),
}

impl Rounded {
    /// Its total degree, if it has one.
    pub fn degree(&self) -> Option<usize> {
        match self {
            Self::Polynomial(poly) => Some(poly.degree()),
            Self::Function(_) => None,
        }
    }

    /// About the values at several points.
    #[inline]
    pub fn values<const N: usize>(&self, points: &[Point; N]) -> [f64; N] {
        match self {
            Self::Polynomial(poly) => poly.values(points),
            Self::Function(function) => points.map(|at| function.value(at)),
        }
    }

    /// About the value and the derivatives at a point.
    #[inline]
    pub fn jet(&self, at: Point) -> Jet {
        match self {
            Self::Polynomial(poly) => poly.jet(at),
            Self::Function(function) => function.jet(at),
        }
    }

    /// Whether it is positive or negative at a point, if that is proved.
    pub fn is_positive(&self, at: Point) -> Option<bool> {
        match self {
            Self::Polynomial(poly) => poly.is_positive(at),
            Self::Function(function) => function.is_positive(at, [0.0; 3]),
        }
    }

    /// An estimate of the rounding error of a value at a point.
    pub fn noise(&self, at: Point) -> f64 {
        match self {
            Self::Polynomial(poly) => poly.noise(at),
            Self::Function(function) => function.noise(at),
        }
    }

    /// Whether it is proved continuous on the cube of some half side about a point.
    pub fn is_continuous(&self, centre: Point, half: f64) -> bool {
        match self {
            Self::Polynomial(_) => true,
            Self::Function(function) => function.is_analytic(centre, half),
        }
    }
}

impl Precise {
    /// The polynomial in u that is `poly` at 2^`exponent`·u.
    pub fn new(poly: &Poly, exponent: i64) -> Self {
        Self::Polynomial(horner::Precise::new(poly, exponent))
    }

    pub fn rounded(&self) -> Rounded {
        match self {
            Self::Polynomial(poly) => Rounded::Polynomial(poly.rounded()),
            Self::Function(function) => Rounded::Function(function.clone()),
        }
    }

    /// Encloses its value at a point, if that is finite.
    pub fn at(&self, point: Point) -> Option<Ball> {
        match self {
            Self::Polynomial(poly) => poly.at(point),
            Self::Function(function) => function.precisely(point),
        }
    }

    /// A form in which as little as may be cancels near an `origin`, unless that is too large.
    pub fn about(&self, origin: Point) -> Option<Rounded> {
        match self {
            Self::Polynomial(poly) => poly.about(origin).map(Rounded::Polynomial),
            Self::Function(_) => Some(self.rounded()),
        }
    }
}
