//! Numbers of about 106 bits, as sums of two f64 values, for moving a polynomial's origin quickly.

use crate::Ball;

/// Bounds the error of [`Twofold::new`], [`times`](Twofold::times) and [`plus`](Twofold::plus),
/// relative to the number, the product, and the sum of the absolute values. With `u = 2⁻⁵³`, each
/// recovers the error of its leading operation exactly, and rounds at most four terms that are
/// below `3u` of that size; a product also drops one below `u²`. That is under `16u²`; and a
/// conversion is off by 2⁻⁵¹ of 2⁻⁵¹, plus the radius of the ball, which is under `32u²`.
pub(super) const TWOFOLD_UNIT: f64 = 8.0 * f64::EPSILON * f64::EPSILON;

/// `high + low`, where `low` is at most half an ulp of `high`. Magnitudes must be below 2⁹⁰⁰.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Twofold {
    pub high: f64,
    low: f64,
}

impl Twofold {
    /// The midpoint of a ball of 128 bits or more.
    pub fn new(ball: &Ball) -> Self {
        let high = ball.to_f64();
        let rest = Ball::from_f64(high, 128).map(|high| &ball.midpoint() - &high);
        Self::sum(high, rest.map_or(0.0, |rest| rest.to_f64()))
    }

    /// Exact (Knuth).
    #[inline]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let seen = high - a;
        Self { high, low: (a - (high - seen)) + (b - seen) }
    }

    /// Exact, for a power of two.
    pub fn scaled(self, factor: f64) -> Self {
        Self { high: self.high * factor, low: self.low * factor }
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        let leading = Self::sum(self.high, other.high);
        Self::sum(leading.high, leading.low + (self.low + other.low))
    }

    /// The leading product is made exact by cutting its factors into halves of 26 bits (Dekker).
    #[inline]
    pub fn times(self, other: Self) -> Self {
        let halves = |x: f64| {
            let spread = x * 134_217_729.0;
            let upper = spread - (spread - x);
            (upper, x - upper)
        };
        let ((a, b), (c, d)) = (halves(self.high), halves(other.high));
        let product = self.high * other.high;
        let lost = ((a * c - product) + a * d + b * c) + b * d;
        Self::sum(product, lost + (self.high * other.low + self.low * other.high))
    }
}
