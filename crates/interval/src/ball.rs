//! Balls of any precision: a multi-limb midpoint and a radius in units of its last limb.

mod convert;
mod limbs;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use isotopy_base::{exponent, power_of_two};
use isotopy_poly::Natural;
use smallvec::SmallVec;

use limbs::{base_power, leading, trimmed};

/// Covers the rounding in a radius. Each is a sum of products of nonnegative normal numbers, with
/// fewer than sixteen relative errors of 2⁻⁵³ on any path, and `(1 − 2⁻⁵³)¹⁷·(1 + 2⁻⁴⁸) > 1`.
const INFLATE: f64 = 1.0 + 16.0 * f64::EPSILON;
/// A radius of this many units is hardly changed by the one unit that cutting off limbs adds.
const AMPLE_RADIUS: f64 = power_of_two(32);
/// From here on a radius is still ample after the lowest limb is cut off.
const EXCESSIVE_RADIUS: f64 = power_of_two(96);

/// The largest size of an exponent, in limbs. Sums of two, and their numbers of bits, fit an `i64`.
const MAX_EXPONENT: i64 = 1 << 54;
/// The exponent of the ball that stands for the whole line. No operation lowers an exponent by more
/// than 2⁵⁷, so whatever is computed from that ball overflows again, unless it is exactly zero.
const UNBOUNDED: i64 = 1 << 58;

/// Limbs that a ball holds without allocating.
const INLINE: usize = 8;
/// Limbs of a sum or product that fit on the stack.
const SCRATCH: usize = 2 * INLINE + 2;

/// A real number known to lie within a radius of a binary midpoint.
///
/// Every operation returns a ball that contains the exact result for all members of its operands.
/// A ball carries a working precision, and a result takes the larger of its operands'. Up to 448
/// bits, sums and products do not allocate. A result above about 2^(2⁶⁰) in size becomes the
/// whole line, and one below its reciprocal becomes a small ball about zero.
#[derive(Clone, Debug)]
pub struct Ball {
    // With B = 2⁶⁴, the members are (±limbs + [−radius, radius])·B^exponent.
    // The top limb is nonzero. The radius is zero, and then the lowest limb is nonzero too, or
    // else lies in [1, 2⁹⁷): limbs that hold only noise are dropped.
    limbs: SmallVec<[u64; INLINE]>,
    exponent: i64,
    radius: f64,
    /// The most limbs that a result keeps.
    capacity: u32,
    negative: bool,
}

/// The nonnegative number `value·B^offset` with B = 2⁶⁴, which may be beyond the range of `f64`.
#[derive(Clone, Copy)]
struct Scaled {
    value: f64,
    offset: i64,
}

impl Scaled {
    const ZERO: Self = Self::units(0.0);

    #[inline]
    const fn units(value: f64) -> Self {
        Self { value, offset: 0 }
    }

    /// At least this number in units of `B^offset`, which is no smaller than its own unit.
    #[inline]
    fn in_units(self, offset: i64) -> f64 {
        self.value * base_power(self.offset - offset)
    }
}

/// An operand of a sum, in the unit of the sum's lowest limb.
struct Aligned<'a> {
    limbs: &'a [u64],
    /// How many places above that unit the limbs start.
    offset: usize,
    /// It includes one unit for any limbs that were left out.
    radius: f64,
}

/// Limbs that hold `precision` bits even when the top one is almost empty.
fn capacity_for(precision: u64) -> u32 {
    precision.div_ceil(64).clamp(1, 1 << 30) as u32 + 1
}

/// Runs `work` on `length` zero limbs.
#[inline]
fn with_scratch<R>(length: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    let (mut stack, mut heap);
    work(if length <= SCRATCH {
        stack = [0; SCRATCH];
        &mut stack[..length]
    } else {
        heap = vec![0; length];
        &mut heap
    })
}

impl Ball {
    /// Exactly zero.
    pub fn zero() -> Self {
        Self { limbs: SmallVec::new(), exponent: 0, radius: 0.0, capacity: 2, negative: false }
    }

    /// A ball that contains `(±limbs ± radius)·B^exponent`. The radius has a value of zero or at
    /// least one, and may lack the factor [`INFLATE`].
    #[inline]
    fn assemble(
        negative: bool,
        limbs: &[u64],
        exponent: i64,
        Scaled { value: mut radius, mut offset }: Scaled,
        capacity: u32,
    ) -> Self {
        let limbs = trimmed(limbs);
        // How many of the lowest limbs are cut off.
        let mut cut = limbs.len().saturating_sub(capacity as usize);
        if radius > 0.0 {
            // Limbs far below the radius hold only noise, so they are cut even if there is room.
            while radius >= EXCESSIVE_RADIUS {
                radius *= base_power(-1);
                offset += 1;
            }
            cut = cut.max((offset - i64::from(radius < AMPLE_RADIUS)).max(0) as usize);
            radius = radius * base_power(offset - cut as i64) * INFLATE;
            if cut > 0 {
                radius = (radius + 1.0) * INFLATE;
            }
        } else {
            // The ball stays exact if all that must go is zero.
            let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
            if zeros >= cut {
                cut = zeros;
            } else {
                radius = 1.0;
            }
        }
        let kept = limbs.get(cut..).unwrap_or(&[]);
        let limbs = if kept.len() <= INLINE {
            let inline = std::array::from_fn(|i| kept.get(i).copied().unwrap_or(0));
            SmallVec::from_buf_and_len(inline, kept.len())
        } else {
            SmallVec::from_slice(kept)
        };
        let ball = Self { limbs, exponent: exponent + cut as i64, radius, capacity, negative };
        if ball.exponent.abs() > MAX_EXPONENT { ball.into_range() } else { ball }
    }

    pub(crate) fn whole_line() -> Self {
        Self { exponent: UNBOUNDED, radius: 1.0, ..Self::zero() }
    }

    /// A ball with a safe exponent that contains this one, whose exponent is not.
    #[cold]
    fn into_range(self) -> Self {
        let zero = Self { capacity: self.capacity, ..Self::zero() };
        if self.is_zero() {
            return zero;
        }
        // The limbs and the radius together span fewer than 2³² places.
        let exponent = if self.exponent > 0 { UNBOUNDED } else { (1 << 32) - MAX_EXPONENT };
        Self { exponent, radius: 1.0, ..zero }
    }

    /// The working precision in bits.
    pub fn precision(&self) -> u64 {
        64 * u64::from(self.capacity - 1)
    }

    /// The same number at another working precision, rounded if it has more bits than that.
    pub fn with_precision(&self, precision: u64) -> Self {
        self.with_capacity(self.negative, capacity_for(precision))
    }

    fn with_capacity(&self, negative: bool, capacity: u32) -> Self {
        Self::assemble(negative, &self.limbs, self.exponent, Scaled::units(self.radius), capacity)
    }

    /// Whether the radius is zero.
    pub fn is_exact(&self) -> bool {
        self.radius == 0.0
    }

    fn is_zero(&self) -> bool {
        self.limbs.is_empty() && self.is_exact()
    }

    /// The midpoint, as an exact ball.
    pub fn midpoint(&self) -> Self {
        Self::assemble(self.negative, &self.limbs, self.exponent, Scaled::ZERO, self.capacity)
    }

    /// The sign of all members, if the ball proves that they share one.
    #[inline]
    pub fn sign(&self) -> Option<Ordering> {
        if self.limbs.is_empty() {
            return self.is_exact().then_some(Ordering::Equal);
        }
        // Three limbs are at least 2¹²⁸, above every radius.
        let length = self.limbs.len() as i64;
        let clear =
            length > 2 || leading(&self.limbs) * base_power(length - 1) > self.radius * INFLATE;
        clear.then_some(if self.negative { Ordering::Less } else { Ordering::Greater })
    }

    /// The least `k` with `|midpoint| < 2^k`; `None` if the midpoint is zero.
    pub fn midpoint_exponent(&self) -> Option<i64> {
        let top = self.limbs.last()?;
        Some(64 * (self.exponent + self.limbs.len() as i64) - i64::from(top.leading_zeros()))
    }

    /// The least `k` with `radius < 2^k`; `None` if the ball is exact, and `i64::MAX` if it is the
    /// whole line.
    pub fn radius_exponent(&self) -> Option<i64> {
        let bits = exponent(self.radius) + 1;
        (!self.is_exact()).then(|| self.exponent.saturating_mul(64).saturating_add(bits))
    }

    /// The product with `2^power`.
    pub fn scaled(&self, power: i64) -> Self {
        let factor = 1u64 << power.rem_euclid(64);
        with_scratch(self.limbs.len() + 1, |out| {
            limbs::multiply(out, &[factor], &self.limbs);
            let exponent = self.exponent + power.div_euclid(64);
            let radius = Scaled::units(self.radius * factor as f64);
            Self::assemble(self.negative, out, exponent, radius, self.capacity)
        })
    }

    /// An upper bound on the absolute values of the members, in units of `B^exponent`.
    /// It lacks the factor [`INFLATE`].
    fn magnitude(&self) -> Scaled {
        let offset = (self.limbs.len() as i64 - 1).max(0);
        Scaled { value: leading(&self.limbs) + self.radius * base_power(-offset), offset }
    }

    /// A ball about zero that contains `t·x` for all members `x` and all `|t| ≤ 1`.
    pub fn symmetric(&self) -> Self {
        let Scaled { value, offset } = self.magnitude();
        Self::assemble(false, &[], self.exponent + offset, Scaled::units(value), self.capacity)
    }

    /// A ball that contains both balls and everything between them.
    pub fn hull(&self, other: &Self) -> Self {
        // A number between a and b is (a + b)/2 + t·(a − b)/2 with |t| ≤ 1.
        (&(self + other) + &(self - other).symmetric()).scaled(-1)
    }

    /// The reciprocal; `None` if the ball contains zero or nearly does.
    pub fn recip(&self) -> Option<Self> {
        if self.limbs.is_empty() {
            return None;
        }
        // A guess by long division, with as many limbs as the result can use.
        let wanted = if self.is_exact() { self.capacity as usize } else { self.limbs.len() + 1 };
        let shift = (self.limbs.len() + wanted) as u64;
        let quotient = (Natural::from(1u32) << (64 * shift)) / Natural::from_limbs_asc(&self.limbs);
        let exponent = -self.exponent - shift as i64;
        let quotient = quotient.into_limbs_asc();
        let guess = Self::assemble(self.negative, &quotient, exponent, Scaled::ZERO, self.capacity)
            .midpoint();
        // For a member x and e = 1 − x·guess with |e| ≤ 1/2, 1/x = guess/(1 − e), which is
        // guess·(1 + e + e²/(1 − e)), and the last term is at most 2e².
        let one = Self::from(1);
        let error = &one - &(self * &guess);
        let bound = error.symmetric();
        if bound.radius_exponent().is_some_and(|k| k > -1) {
            return None;
        }
        Some(&guess + &(&guess * &(&error + &(&bound * &bound).scaled(1))))
    }

    /// The quotient by a positive integer.
    pub(crate) fn divided(&self, divisor: u64) -> Self {
        // Zero limbs are put below, so that the quotient has as many as the result can use.
        let room = if self.is_exact() { self.capacity as usize - self.limbs.len() } else { 0 };
        let extra = room + 1;
        with_scratch(self.limbs.len() + extra, |out| {
            out[extra..].copy_from_slice(&self.limbs);
            // The quotient is short of the truth by under one unit, and only if there is a remainder.
            let inexact = limbs::divide(out, divisor) != 0 || !self.is_exact();
            let radius = self.radius * base_power(1) / divisor as f64 + f64::from(inexact);
            let exponent = self.exponent - extra as i64;
            Self::assemble(self.negative, out, exponent, Scaled::units(radius), self.capacity)
        })
    }

    /// The `exponent`-th power, with `0⁰ = 1`.
    pub fn powi(&self, exponent: u32) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return Self::from(1) };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// The part of this ball from `B^floor` up.
    #[inline]
    fn above(&self, floor: i64) -> Aligned<'_> {
        let offset = self.exponent - floor;
        if offset >= 0 {
            let radius = self.radius * base_power(offset.min(1));
            Aligned { limbs: &self.limbs, offset: offset as usize, radius }
        } else {
            let kept = &self.limbs[(-offset).min(self.limbs.len() as i64) as usize..];
            Aligned { limbs: kept, offset: 0, radius: self.radius * base_power(offset) + 1.0 }
        }
    }

    /// `self ± |other|`, the sign given by `negative`.
    fn sum(&self, other: &Self, negative: bool) -> Self {
        let capacity = self.capacity.max(other.capacity);
        if other.is_zero() {
            return Self { capacity, ..self.clone() };
        }
        if self.is_zero() {
            return Self { capacity, negative, ..other.clone() };
        }
        let top = |ball: &Self| ball.exponent + ball.limbs.len() as i64;
        let top = top(self).max(top(other));
        // The sum is formed from `B^floor` up, in at most one limb more than it may keep.
        let mut floor = self.exponent.min(other.exponent).max(top - i64::from(capacity) - 1);
        // Nor does it reach more than one limb below a radius, which `above` relies on.
        for ball in [self, other] {
            if !ball.is_exact() {
                floor = floor.max(ball.exponent - 1);
            }
        }
        let a = self.above(floor);
        let b = other.above(floor);
        with_scratch((top - floor) as usize + 1, |out| {
            out[a.offset..].iter_mut().zip(a.limbs).for_each(|(slot, &limb)| *slot = limb);
            let mut sign = self.negative;
            if sign == negative {
                limbs::add(&mut out[b.offset..], b.limbs);
            } else if limbs::subtract(&mut out[b.offset..], b.limbs) {
                limbs::negate(out);
                sign = negative;
            }
            Self::assemble(sign, out, floor, Scaled::units(a.radius + b.radius), capacity)
        })
    }
}

impl Add for &Ball {
    type Output = Ball;
    #[inline]
    fn add(self, other: Self) -> Ball {
        self.sum(other, other.negative)
    }
}

impl Sub for &Ball {
    type Output = Ball;
    #[inline]
    fn sub(self, other: Self) -> Ball {
        self.sum(other, !other.negative)
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { negative: !self.negative, ..self.clone() }
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: Self) -> Ball {
        let capacity = self.capacity.max(other.capacity);
        if self.is_zero() || other.is_zero() {
            return Ball { capacity, ..Ball::zero() };
        }
        // |(a + s)(b + t) − ab| ≤ (|a| + |s|)·|t| + (|b| + |t|)·|s|. Each nonzero term is at
        // least one in its own unit, and the sum takes the larger unit.
        let term = |ball: &Ball, radius: f64| {
            let Scaled { value, offset } = ball.magnitude();
            if radius > 0.0 { Scaled { value: value * radius, offset } } else { Scaled::ZERO }
        };
        let first = term(self, other.radius);
        let second = term(other, self.radius);
        let offset = first.offset.max(second.offset);
        let radius = Scaled { value: first.in_units(offset) + second.in_units(offset), offset };
        with_scratch(self.limbs.len() + other.limbs.len(), |out| {
            limbs::multiply(out, &self.limbs, &other.limbs);
            let negative = self.negative != other.negative;
            let exponent = self.exponent + other.exponent;
            Ball::assemble(negative, out, exponent, radius, capacity)
        })
    }
}
