//! The roots of one polynomial over a point, with their multiplicities.
//!
//! Enclosures alone isolate simple roots. When they fail, the exact reason is sought: the polynomial
//! vanishes identically, or at an end of the range, or it has a multiple root.

use std::sync::{Arc, OnceLock};

use isotopy_poly::Rational;
use smallvec::SmallVec;

use crate::descartes::isolate;
use crate::point::{Algebraic, Coordinate, Point, Simple, State};
use crate::prepared::Prepared;
use crate::real::{Dense, Real, Single, Tier, at_tier, derivative, horner, quotient};
use crate::sign::SMALL_RESULTANT;
use crate::{Error, Result, Solver};

/// A closed range of positive length.
pub(crate) struct Range<'a> {
    pub ends: [&'a Rational; 2],
    pub near: [Single; 2],
}

impl<'a> Range<'a> {
    pub fn new(lo: &'a Rational, hi: &'a Rational) -> Self {
        Self { ends: [lo, hi], near: [lo, hi].map(|end| Single::from_rational(end, Tier::SINGLE)) }
    }

    fn at<T: Real>(&self, tier: Tier) -> [T; 2] {
        if tier == Tier::SINGLE {
            self.near.map(|end| T::from_number(&end.into_number(), tier))
        } else {
            self.ends.map(|end| T::from_rational(end, tier))
        }
    }
}

/// The roots of a polynomial in a range.
#[derive(Default)]
pub(crate) struct Roots {
    /// The multiplicity at each end, zero if it is no root.
    pub ends: [u32; 2],
    /// The roots strictly inside and their multiplicities, in no particular order.
    pub inner: SmallVec<[(Point, u32); 4]>,
}

/// A polynomial with simple roots only in the open range, and what they are to the original.
struct Part {
    simple: Simple,
    /// The multiplicity of all its roots, unless there is a divisor and each root has its own.
    multiplicity: u32,
    /// Its own multiplicity at each end.
    ends: [u32; 2],
}

impl Solver {
    /// The roots of `p`, in which the variable after `base` occurs; `None` if it is zero there.
    pub(crate) fn roots(
        &self,
        p: &Arc<Prepared>,
        base: &Point,
        range: &Range,
    ) -> Result<Option<Roots>> {
        let mut roots = Roots::default();
        let simple = Simple { dividend: p.clone(), divisor: None };
        let mut whole = Part { simple, multiplicity: 1, ends: [0, 0] };
        let dense = self.dense::<Single>(p, base, Tier::SINGLE)?;
        if self.attempt_with(&dense, &whole, base, range, Tier::SINGLE, &mut roots)? {
            return Ok(Some(roots));
        }
        if dense.iter().all(|c| c.is_positive().is_none()) && self.trim(p.poly(), base)?.is_zero() {
            return Ok(None);
        }
        if dense[..2].iter().all(|c| c.is_positive().is_none())
            && let Some(roots) = self.with_root_at_zero(p, base, range)?
        {
            return Ok(Some(roots));
        }
        for side in 0..2 {
            if horner(&dense, &range.near[side]).is_positive().is_none() {
                roots.ends[side] = self.multiplicity_at(p, base, &dense, range, side)?;
            }
        }
        whole.ends = roots.ends;
        if whole.ends != [0, 0]
            && self.attempt_with(&dense, &whole, base, range, Tier::SINGLE, &mut roots)?
        {
            return Ok(Some(roots));
        }

        let discriminant = self.discriminants.get(&(p.poly().clone(), p.var()));
        let degree = p.poly().total_degree();
        let cheap = discriminant.is_some()
            || base.dimension() == 0
            || degree * (degree - 1) <= SMALL_RESULTANT;
        let last_try = if cheap { Tier::DOUBLE } else { Tier(3) };
        let mut tiers = Tier::SINGLE.upward();
        for tier in tiers.by_ref() {
            if tier > Tier::SINGLE && self.attempt(&whole, base, range, tier, &mut roots)? {
                return Ok(Some(roots));
            }
            let known = match &discriminant {
                Some(discriminant) if tier == Tier::SINGLE => {
                    self.is_known_zero(discriminant, base)?
                }
                _ => false,
            };
            if known || tier == last_try {
                break;
            }
        }
        match self.square_free_parts(p, base, range, roots.ends, discriminant.is_some())? {
            None => self.insist(&whole, base, range, tiers, &mut roots)?,
            Some(parts) => {
                for part in parts {
                    self.insist(&part, base, range, Tier::SINGLE.upward(), &mut roots)?;
                }
                if base.dimension() > 0 {
                    let differs = |root: &Point| matches!(&root.last().coordinate, Coordinate::Root(root) if root.simple.dividend.id != p.id);
                    for (root, _) in roots.inner.iter().filter(|root| differs(&root.0)) {
                        root.last().remember(p.poly());
                    }
                }
            }
        }
        Ok(Some(roots))
    }

    /// The roots of `p`, which is not zero over `base`, if zero is a multiple one inside the range.
    ///
    /// That is the usual multiple root of a symmetric or sparse polynomial. The lowest coefficients
    /// show it with no subresultant, and later tests at the root need only substitute it.
    fn with_root_at_zero(
        &self,
        p: &Prepared,
        base: &Point,
        range: &Range,
    ) -> Result<Option<Roots>> {
        if *range.ends[0] >= 0u32 || *range.ends[1] <= 0u32 {
            return Ok(None);
        }
        let (var, mut order) = (p.var(), 0);
        while self.vanishes(&self.coefficient(p.poly(), var, order), base)? {
            order += 1;
        }
        if order < 2 {
            return Ok(None);
        }
        let rest = self.prepare(&self.shifted_down(p.poly(), var, order));
        let mut roots = Roots::default();
        if rest.dimension == p.dimension {
            roots = self.roots(&rest, base, range)?.unwrap_or_default();
        }
        let simple = Simple { dividend: self.prepare(self.variable(var)), divisor: None };
        let recognised = OnceLock::from(Some(Box::default()));
        let zero = Coordinate::Root(Algebraic { simple, derivative: None, recognised });
        roots.inner.push((base.with(zero, State::new(Single::int(0))), order));
        if base.dimension() > 0 {
            roots.inner.iter().for_each(|(root, _)| root.last().remember(p.poly()));
        }
        Ok(Some(roots))
    }

    /// The multiplicity of an end of the range as a root of `p`, which is not zero over `base` and
    /// has the coefficients `dense` there.
    fn multiplicity_at(
        &self,
        p: &Prepared,
        base: &Point,
        dense: &[Single],
        range: &Range,
        side: usize,
    ) -> Result<u32> {
        let (var, value) = (p.var(), range.ends[side]);
        let known = base.dimension() > 0
            && self.is_known_zero(&self.substitute(p.poly(), var, value), base)?;
        if known && horner(&derivative(dense), &range.near[side]).is_positive().is_some() {
            return Ok(1);
        }
        let point = base.extend(value);
        if !known && self.sign_of(p, &point)?.is_ne() {
            return Ok(0);
        }
        let (mut slope, mut multiplicity) = (p.derivative(), 1);
        while slope.dimension == p.dimension && self.sign_of(slope, &point)?.is_eq() {
            (slope, multiplicity) = (slope.derivative(), multiplicity + 1);
        }
        Ok(multiplicity)
    }

    /// Polynomials with simple roots that between them have the roots of `p`, each once; `None` if
    /// `p` is itself square-free over `base`.
    fn square_free_parts(
        &self,
        p: &Arc<Prepared>,
        base: &Point,
        range: &Range,
        ends: [u32; 2],
        has_discriminant: bool,
    ) -> Result<Option<SmallVec<[Part; 2]>>> {
        let var = p.var();
        let trimmed = self.trim(p.poly(), base)?;
        if trimmed.degree(var) < 2 {
            return Ok(None);
        }
        let has_discriminant = has_discriminant && trimmed == *p.poly() && base.dimension() > 0;
        if has_discriminant && !self.vanishes(&self.discriminant(&trimmed, var)?, base)? {
            return Ok(None);
        }
        let dividend = if trimmed == *p.poly() { p.clone() } else { self.prepare(&trimmed) };
        let slope = dividend.derivative().poly();
        if self.should_substitute(&trimmed, slope, base, 1)? {
            let factors = self.square_free_factors(&self.over_rational(&trimmed, base)?)?;
            if factors.iter().all(|(_, multiplicity)| multiplicity == 1) {
                return Ok(None);
            }
            let part = |(factor, multiplicity): (&isotopy_poly::Poly, u32)| {
                let is_root = |side: usize| {
                    ends[side] > 0 && factor.substitute(var, range.ends[side]).is_zero()
                };
                let simple = Simple { dividend: self.prepare(factor), divisor: None };
                Part { simple, multiplicity, ends: [0, 1].map(|side| u32::from(is_root(side))) }
            };
            return Ok(Some(factors.iter().map(part).collect()));
        }
        if !has_discriminant && !self.vanishes(&self.discriminant(&trimmed, var)?, base)? {
            return Ok(None);
        }
        let divisor = self.gcd_over(&trimmed, slope, base, 1)?.map(|gcd| self.prepare(&gcd));
        let part = Part {
            simple: Simple { dividend, divisor },
            multiplicity: 1,
            ends: ends.map(|m| m.min(1)),
        };
        Ok(Some(smallvec::smallvec![part]))
    }

    /// Isolates the roots of a part at the first of `tiers` that can.
    fn insist(
        &self,
        part: &Part,
        base: &Point,
        range: &Range,
        tiers: impl Iterator<Item = Tier>,
        roots: &mut Roots,
    ) -> Result<()> {
        for tier in tiers {
            if self.attempt(part, base, range, tier, roots)? {
                return Ok(());
            }
        }
        Err(Error::Precision { what: "separating roots" })
    }

    fn attempt(
        &self,
        part: &Part,
        base: &Point,
        range: &Range,
        tier: Tier,
        roots: &mut Roots,
    ) -> Result<bool> {
        self.context().check()?;
        at_tier!(tier, T => match self.simple::<T>(&part.simple, base, tier)? {
            Some(dense) => self.attempt_with(&dense, part, base, range, tier, roots),
            None => Ok(false),
        })
    }

    /// Adds the roots of a part, whose coefficients are `dense`, if the tier can prove them all.
    fn attempt_with<T: Real>(
        &self,
        dense: &[T],
        part: &Part,
        base: &Point,
        range: &Range,
        tier: Tier,
        roots: &mut Roots,
    ) -> Result<bool> {
        let ends = range.at::<T>(tier);
        let mut deflated: Option<Dense<T>> = None;
        for (end, &multiplicity) in ends.iter().zip(&part.ends) {
            for _ in 0..multiplicity {
                let linear = [T::int(0).sub(end), T::int(1)];
                deflated = quotient(deflated.as_deref().unwrap_or(dense), &linear);
                if deflated.is_none() {
                    return Ok(false);
                }
            }
        }
        let Some(brackets) =
            isolate(deflated.as_deref().unwrap_or(dense), &ends, tier, self.context())?
        else {
            return Ok(false);
        };
        let before = roots.inner.len();
        for [a, b] in brackets {
            // A bracket must isolate a root of the part itself, so it must avoid the roots divided out.
            let clear = deflated.is_none() || (ends[0].is_below(&a) && b.is_below(&ends[1]));
            let enclosure = a.hull(&b);
            let order = match &part.simple.divisor {
                Some(_) => self.multiplicity(&part.simple, dense, base, &enclosure, tier)?,
                None => Some(1),
            };
            let Some(order) = order.filter(|_| clear) else {
                roots.inner.truncate(before);
                return Ok(false);
            };
            let derivative = (order > 1)
                .then(|| (1..order).fold(&part.simple.dividend, |p, _| p.derivative()).clone());
            let root =
                Algebraic { simple: part.simple.clone(), derivative, recognised: OnceLock::new() };
            let mut state = State::new(Single::int(0));
            state.improve(enclosure.into_number(), tier);
            state.bracket = Some([a.into_number(), b.into_number()]);
            roots.inner.push((base.with(Coordinate::Root(root), state), order * part.multiplicity));
        }
        Ok(true)
    }

    /// The multiplicity in the dividend p of the root of `part` = p/g that `at` encloses.
    ///
    /// Here g = gcd(p, p′). Since p′/p = Σ mᵢ/(z − rᵢ) = (p′/g)/(p/g), the multiplicity m is the
    /// residue (p′/g)(r)/(p/g)′(r), and an enclosure that holds one integer determines it.
    fn multiplicity<T: Real>(
        &self,
        simple: &Simple,
        part: &[T],
        base: &Point,
        at: &T,
        tier: Tier,
    ) -> Result<Option<u32>> {
        let Some(divisor) = &simple.divisor else { return Ok(Some(1)) };
        let slope = derivative(&self.dense::<T>(&simple.dividend, base, tier)?);
        let divisor = self.dense::<T>(divisor, base, tier)?;
        let residue = || {
            let residue = horner(&quotient(&slope, &divisor)?, at)
                .mul(&horner(&derivative(part), at).recip()?);
            u32::try_from(&residue.add(&T::int(1).scaled(-1)).floor()?).ok()
        };
        Ok(residue())
    }
}
