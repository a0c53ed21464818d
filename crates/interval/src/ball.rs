//! Balls of any precision: a multi-limb midpoint and a radius in units of its last limb.

mod convert;
mod limbs;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use isotopy_poly::Natural;
use smallvec::SmallVec;

use limbs::{base_power, leading, trimmed};

/// Covers the rounding in a radius. Each is a sum of products of nonnegative normal numbers, with
/// fewer than sixteen relative errors of 2⁻⁵³ on any path, and `(1 − 2⁻⁵³)¹⁷·(1 + 2⁻⁴⁸) > 1`.
const INFLATE: f64 = 1.0 + 16.0 * f64::EPSILON;
const TWO_32: f64 = 4_294_967_296.0;
const TWO_96: f64 = TWO_32 * TWO_32 * TWO_32;

/// The largest size of an exponent, in limbs. Sums of two, and their numbers of bits, fit an `i64`.
const MAX_EXPONENT: i64 = 1 << 54;
/// The exponent of the ball that stands for the whole line. No operation lowers an exponent by more
/// than 2⁵⁷, so whatever is computed from that ball overflows again, unless it is exactly zero.
const UNBOUNDED: i64 = 1 << 58;

/// Limbs of a sum or product that fit on the stack.
const SCRATCH: usize = 18;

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
    limbs: SmallVec<[u64; 8]>,
    exponent: i64,
    radius: f64,
    /// The most limbs that a result keeps.
    capacity: u32,
    negative: bool,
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

    /// A ball that contains `(±limbs ± radius·B^offset)·B^exponent`. The radius is zero or at least
    /// one, and may lack the factor [`INFLATE`].
    #[inline]
    fn assemble(
        negative: bool,
        limbs: &[u64],
        exponent: i64,
        (mut radius, mut offset): (f64, i64),
        capacity: u32,
    ) -> Self {
        let limbs = trimmed(limbs);
        let mut cut = limbs.len().saturating_sub(capacity as usize);
        if radius > 0.0 {
            // Cutting adds one unit to the radius, which is negligible once that is 2³² units.
            while radius >= TWO_96 {
                radius *= base_power(-1);
                offset += 1;
            }
            cut = cut.max((offset - i64::from(radius < TWO_32)).max(0) as usize);
            radius = radius * base_power(offset - cut as i64) * INFLATE;
            if cut > 0 {
                radius = (radius + 1.0) * INFLATE;
            }
        } else {
            let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
            if zeros >= cut {
                cut = zeros;
            } else {
                radius = 1.0;
            }
        }
        let kept = limbs.get(cut..).unwrap_or(&[]);
        let limbs = if kept.len() <= 8 {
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
        Self::assemble(negative, &self.limbs, self.exponent, (self.radius, 0), capacity)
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
        Self::assemble(self.negative, &self.limbs, self.exponent, (0.0, 0), self.capacity)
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
        let bits = (self.radius.to_bits() >> 52) as i64 - 1022;
        (!self.is_exact()).then(|| self.exponent.saturating_mul(64).saturating_add(bits))
    }

    /// The product with `2^power`.
    pub fn scaled(&self, power: i64) -> Self {
        let factor = 1u64 << power.rem_euclid(64);
        with_scratch(self.limbs.len() + 1, |out| {
            limbs::multiply(out, &[factor], &self.limbs);
            let exponent = self.exponent + power.div_euclid(64);
            let radius = (self.radius * factor as f64, 0);
            Self::assemble(self.negative, out, exponent, radius, self.capacity)
        })
    }

    /// An upper bound on the absolute values of the members, as `(m, k)` for `m·B^(exponent + k)`.
    /// It lacks the factor [`INFLATE`].
    fn magnitude(&self) -> (f64, i64) {
        let offset = (self.limbs.len() as i64 - 1).max(0);
        (leading(&self.limbs) + self.radius * base_power(-offset), offset)
    }

    /// A ball about zero that contains `t·x` for all members `x` and all `|t| ≤ 1`.
    pub fn symmetric(&self) -> Self {
        let (bound, offset) = self.magnitude();
        Self::assemble(false, &[], self.exponent + offset, (bound, 0), self.capacity)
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
        let wanted = if self.is_exact() { self.capacity as usize } else { self.limbs.len() + 1 };
        let shift = (self.limbs.len() + wanted) as u64;
        let quotient = (Natural::from(1u32) << (64 * shift)) / Natural::from_limbs_asc(&self.limbs);
        let exponent = -self.exponent - shift as i64;
        let quotient = quotient.into_limbs_asc();
        let guess =
            Self::assemble(self.negative, &quotient, exponent, (0.0, 0), self.capacity).midpoint();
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

    /// The `exponent`-th power, with `0⁰ = 1`.
    pub fn powi(&self, exponent: u32) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return Self::from(1) };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// The limbs from `B^floor` up, their offset from there, and the radius in that unit, which
    /// includes one unit for any limbs left out.
    #[inline]
    fn above(&self, floor: i64) -> (&[u64], usize, f64) {
        let offset = self.exponent - floor;
        if offset >= 0 {
            (&self.limbs, offset as usize, self.radius * base_power(offset.min(1)))
        } else {
            let kept = &self.limbs[(-offset).min(self.limbs.len() as i64) as usize..];
            (kept, 0, self.radius * base_power(offset) + 1.0)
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
        let mut floor = self.exponent.min(other.exponent).max(top - i64::from(capacity) - 1);
        // So an inexact operand's offset in `above` is at most one.
        for ball in [self, other] {
            if !ball.is_exact() {
                floor = floor.max(ball.exponent - 1);
            }
        }
        let (a, a_offset, a_radius) = self.above(floor);
        let (b, b_offset, b_radius) = other.above(floor);
        with_scratch((top - floor) as usize + 1, |out| {
            out[a_offset..].iter_mut().zip(a).for_each(|(slot, &limb)| *slot = limb);
            let mut sign = self.negative;
            if sign == negative {
                limbs::add(&mut out[b_offset..], b);
            } else if limbs::subtract(&mut out[b_offset..], b) {
                limbs::negate(out);
                sign = negative;
            }
            Self::assemble(sign, out, floor, (a_radius + b_radius, 0), capacity)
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
            let (bound, offset) = ball.magnitude();
            if radius > 0.0 { (bound * radius, offset) } else { (0.0, 0) }
        };
        let ((s, s_offset), (t, t_offset)) = (term(self, other.radius), term(other, self.radius));
        let offset = s_offset.max(t_offset);
        let radius = s * base_power(s_offset - offset) + t * base_power(t_offset - offset);
        with_scratch(self.limbs.len() + other.limbs.len(), |out| {
            limbs::multiply(out, &self.limbs, &other.limbs);
            let (negative, exponent) =
                (self.negative != other.negative, self.exponent + other.exponent);
            Ball::assemble(negative, out, exponent, (radius, offset), capacity)
        })
    }
}
