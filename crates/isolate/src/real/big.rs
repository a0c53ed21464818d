//! The upper tiers: balls of any precision.

use std::cmp::Ordering;

use isotopy_interval::Ball;
use isotopy_poly::malachite::base::num::arithmetic::traits::Floor;
use isotopy_poly::{Integer, Rational};

use super::{Double, NOTHING, Number, Numbers, Real, Tier};

impl Real for Ball {
    fn int(value: i64) -> Self {
        Self::from(value)
    }

    fn from_rational(value: &Rational, tier: Tier) -> Self {
        Ball::from_rational(value, tier.bits() as u64)
    }

    fn from_ball(ball: &Ball, tier: Tier) -> Self {
        ball.with_precision(tier.bits() as u64)
    }

    /// A number of a lower tier must be finite. Only the ends of brackets move up, and they are.
    fn from_number(number: &Number, tier: Tier) -> Self {
        match number {
            Number::Ball(ball) => Self::from_ball(ball, tier),
            lower => Double::from_number(lower, tier).to_ball(tier).expect("an end is finite"),
        }
    }

    fn into_number(self) -> Number {
        Number::Ball(Box::new(self))
    }

    fn wrap(list: Vec<Self>) -> Numbers {
        Numbers::Ball(list)
    }

    fn unwrap(list: &Numbers) -> &[Self] {
        let Numbers::Ball(list) = list else { unreachable!("a list is read at its own tier") };
        list
    }

    fn at_precision(self, tier: Tier) -> Self {
        Self::from_ball(&self, tier)
    }

    fn add(&self, other: &Self) -> Self {
        self + other
    }

    fn sub(&self, other: &Self) -> Self {
        self - other
    }

    fn mul(&self, other: &Self) -> Self {
        self * other
    }

    fn scaled(&self, power: i64) -> Self {
        Ball::scaled(self, power)
    }

    fn recip(&self) -> Option<Self> {
        Ball::recip(self)
    }

    fn midpoint(&self) -> Self {
        Ball::midpoint(self)
    }

    fn symmetric(&self) -> Self {
        Ball::symmetric(self)
    }

    fn is_positive(&self) -> Option<bool> {
        self.sign().filter(|sign| sign.is_ne()).map(Ordering::is_gt)
    }

    fn floor(&self) -> Option<Integer> {
        if self.noise() > 0 {
            return None;
        }
        let (lo, hi) = self.to_rationals();
        Some(lo.floor()).filter(|floor| *floor == hi.floor())
    }

    fn size(&self) -> i64 {
        self.midpoint_exponent().unwrap_or(NOTHING)
    }

    fn noise(&self) -> i64 {
        self.radius_exponent().unwrap_or(NOTHING)
    }
}
