//! The exact sign of a polynomial at a point.
//!
//! Enclosures prove every sign but zero. Zero is proved by divisibility where that is enough, and
//! otherwise by a gcd with the polynomial that defines the last coordinate.

use std::cmp::Ordering;
use std::sync::Arc;

use isotopy_interval::Ball;
use isotopy_poly::malachite::base::num::conversion::traits::WrappingFrom;
use isotopy_poly::malachite::base::num::logic::traits::SignificantBits;
use isotopy_poly::malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use isotopy_poly::{Poly, Rational, Var};

use crate::memo::lock;
use crate::point::{Algebraic, Coordinate, Node, Point, Simple};
use crate::prepared::{Prepared, dimension};
use crate::real::{Double, Real, Tier, at_tier, derivative, horner};
use crate::{Error, Result, Solver};

/// A resultant whose degree is at most this costs no more than a few evaluations with big balls.
pub(crate) const SMALL_RESULTANT: u32 = 20;

pub(crate) fn ordering(positive: bool) -> Ordering {
    if positive { Ordering::Greater } else { Ordering::Less }
}

/// Whether an enclosure may hold a fraction with a denominator below 2⁴⁰. By Legendre's theorem that
/// would be a convergent of its middle.
fn may_be_short(near: &Double) -> bool {
    const BITS: i64 = 100;
    let digits = near.midpoint().scaled(BITS).floor().filter(|_| near.noise() < -84);
    let Some(digits) = digits else { return true };
    let reach = 2_u128 << (BITS + near.noise()).max(0);
    let mut errors = [1 << BITS, u128::wrapping_from(&digits) % (1 << BITS)];
    let mut denominators = [0, 1_u128];
    while denominators[1] < 1 << 40 {
        if errors[1] <= reach * denominators[1] {
            return true;
        }
        let quotient = errors[0] / errors[1];
        errors = [errors[1], errors[0] - quotient * errors[1]];
        denominators = [denominators[1], denominators[0] + quotient * denominators[1]];
    }
    false
}

impl Solver {
    /// The exact sign of `poly` at `point`.
    ///
    /// # Errors
    /// If `poly` has a variable that the point lacks, or the work is stopped.
    pub fn sign(&self, poly: &Poly, point: &Point) -> Result<Ordering> {
        poly.check()?;
        match dimension(poly) {
            0 => poly.constant_sign().ok_or(Error::Precision { what: "the sign of a constant" }),
            needed if needed <= point.dimension() => self.sign_of(&self.prepare(poly), point),
            _ => Err(Error::invalid("the polynomial has a variable that the point lacks")),
        }
    }

    /// Whether `poly` is zero at `point`, where it is expected to be.
    pub(crate) fn vanishes(&self, poly: &Poly, point: &Point) -> Result<bool> {
        Ok(self.is_known_zero(poly, point)? || self.sign(poly, point)?.is_eq())
    }

    pub(crate) fn sign_of(&self, p: &Prepared, point: &Point) -> Result<Ordering> {
        if p.dimension == 0 {
            return self.sign(p.poly(), point);
        }
        let point = point.prefix(p.dimension);
        let mut nonzero = false;
        for tier in Tier::SINGLE.upward() {
            if let Some(positive) =
                at_tier!(tier, T => self.value::<T>(p, point, tier)?.is_positive())
            {
                return Ok(ordering(positive));
            }
            self.context().check()?;
            if tier == Tier::SINGLE {
                if self.is_known_zero(p.poly(), point)? {
                    return Ok(Ordering::Equal);
                }
            } else if !nonzero && self.is_time_for_algebra(p, point.last(), tier) {
                if self.is_zero(p, point)? {
                    return Ok(Ordering::Equal);
                }
                nonzero = true;
            }
        }
        Err(Error::Precision { what: "the sign of a polynomial" })
    }

    /// Whether a value that `tier` left undecided is better tested exactly than at the next tier.
    fn is_time_for_algebra(&self, p: &Prepared, node: &Node, tier: Tier) -> bool {
        let Coordinate::Root(root) = &node.coordinate else {
            return tier >= Tier::BALL || p.poly().term_count() <= 64;
        };
        let (p, defining) = (p.poly(), root.defining().poly());
        tier > Tier::BALL
            || node.dimension == 1
            || p.total_degree() * defining.total_degree() <= SMALL_RESULTANT
            || self.has_subresultant(p, defining, node.var(), 0)
    }

    /// Whether `poly` is a multiple of a polynomial known to vanish at `point`. This settles a
    /// whole curve's generic points with one division, however many of them are asked about.
    pub(crate) fn is_known_zero(&self, poly: &Poly, point: &Point) -> Result<bool> {
        if poly.is_constant() {
            return Ok(poly.is_zero());
        }
        let mut point = point.prefix(dimension(poly));
        while let Some(node) = point.0.as_deref() {
            let learnt = node.vanishing_beside(poly);
            let own = match &node.coordinate {
                Coordinate::Root(root) if node.dimension > 1 || learnt.is_empty() => {
                    [Some(&root.simple.dividend), root.derivative.as_ref()]
                }
                _ => [None, None],
            };
            for known in own.into_iter().flatten().map(|p| p.poly()).chain(&learnt) {
                if known == poly || self.quotient(poly, known)?.is_some() {
                    return Ok(true);
                }
            }
            point = &node.base;
        }
        Ok(false)
    }

    /// The exact zero test, for a polynomial in which the point's last variable occurs.
    fn is_zero(&self, p: &Prepared, point: &Point) -> Result<bool> {
        let node = point.last();
        let zero = match (&node.coordinate, self.as_rational(node)?) {
            (_, Some(value)) => {
                self.vanishes(&self.substitute(p.poly(), node.var(), value), &node.base)?
            }
            (Coordinate::Root(root), _) if node.dimension == 1 => {
                return self.shares_abscissa(p.poly(), root, point);
            }
            (Coordinate::Root(root), _) => {
                self.shares_root(p.poly(), root.defining().poly(), point)?
            }
            (Coordinate::Rational(_), None) => unreachable!("a rational coordinate is rational"),
        };
        if zero && (node.dimension > 1 || matches!(node.coordinate, Coordinate::Rational(_))) {
            node.remember(p.poly());
        }
        Ok(zero)
    }

    /// Whether `p` vanishes at a root in x. The root keeps the factor that it belongs to.
    fn shares_abscissa(&self, p: &Poly, root: &Algebraic, point: &Point) -> Result<bool> {
        let (node, defining) = (point.last(), root.defining().poly());
        let learnt = node.vanishing_beside(p);
        let (zero, factor) = self.split_by_gcd(p, learnt.first().unwrap_or(defining), point)?;
        let vanishing = &mut lock(&node.state).vanishing;
        if vanishing.first().unwrap_or(defining).total_degree() > factor.total_degree() {
            *vanishing = smallvec::smallvec![factor];
        }
        Ok(zero)
    }

    /// For two polynomials in the last variable alone, the point being a simple root of the second:
    /// whether it is a root of the first, and a factor of the second of which it is a root.
    fn split_by_gcd(&self, p: &Poly, defining: &Poly, point: &Point) -> Result<(bool, Poly)> {
        let common = self.gcd(p, defining)?;
        if common.is_constant() || common.total_degree() == defining.total_degree() {
            return Ok((!common.is_constant(), defining.clone()));
        }
        let rest = self.quotient(defining, &common)?.expect("a gcd divides");
        let simple = Simple { dividend: self.prepare(&rest), divisor: None };
        let zero = self.is_root_of_first(&self.prepare(&common), &simple, point)?;
        Ok((zero, if zero { common } else { rest }))
    }

    /// Whether `p` vanishes at a point whose last coordinate is a simple root of `defining`.
    fn shares_root(&self, p: &Poly, defining: &Poly, point: &Point) -> Result<bool> {
        let (var, base) = (point.last().var(), &point.last().base);
        if self.should_substitute(p, defining, base, 0)? {
            let (p, defining) = (self.over_rational(p, base)?, self.over_rational(defining, base)?);
            return Ok(p.is_zero() || self.split_by_gcd(&p, &defining, point)?.0);
        }
        let (p, defining) = (self.trim(p, base)?, self.trim(defining, base)?);
        if p.degree(var) == 0 {
            return Ok(p.is_zero());
        }
        let Some(common) = self.gcd_over(&p, &defining, base, 0)? else { return Ok(false) };
        if common.degree(var) == defining.degree(var) {
            return Ok(true);
        }
        let common = self.prepare(&common);
        let rest = Simple { dividend: self.prepare(&defining), divisor: Some(common.clone()) };
        self.is_root_of_first(&common, &rest, point)
    }

    /// Which of two polynomials vanishes at a simple root of their product. Exactly one does, so
    /// some tier proves that the other does not.
    fn is_root_of_first(
        &self,
        first: &Arc<Prepared>,
        second: &Simple,
        point: &Point,
    ) -> Result<bool> {
        let node = point.last();
        let start = lock(&node.state).tier.min(Tier::DOUBLE);
        for tier in start.upward() {
            self.context().check()?;
            at_tier!(tier, T => {
                let at = self.coordinate::<T>(node, tier)?;
                let second = self.simple::<T>(second, &node.base, tier)?;
                if second.is_some_and(|second| horner(&second, &at).is_positive().is_some()) {
                    return Ok(true);
                }
                if self.value::<T>(first, point, tier)?.is_positive().is_some() {
                    return Ok(false);
                }
            });
        }
        Err(Error::Precision { what: "telling two factors apart" })
    }

    /// `poly` without the leading terms, in the variable after `base`, that vanish over `base`.
    pub(crate) fn trim(&self, poly: &Poly, base: &Point) -> Result<Poly> {
        let (var, mut poly) = (Var::ALL[base.dimension()], poly.clone());
        while !poly.is_zero()
            && self.sign(&self.coefficient(&poly, var, poly.degree(var)), base)?.is_eq()
        {
            poly = self.reductum(&poly, var);
        }
        Ok(poly)
    }

    /// A polynomial that over `base` is the gcd of two trimmed ones, with a leading coefficient that
    /// is not zero there; `None` if they are coprime. The gcd has degree `least` or more.
    ///
    /// As the degrees do not drop, subresultants specialise, and the gcd is the first whose
    /// principal coefficient is not zero (Basu, Pollack and Roy, *Algorithms in Real Algebraic
    /// Geometry*, §8.3). If there is none, the polynomial of lower degree divides the other.
    pub(crate) fn gcd_over(
        &self,
        a: &Poly,
        b: &Poly,
        base: &Point,
        least: u32,
    ) -> Result<Option<Poly>> {
        let var = Var::ALL[base.dimension()];
        let lower = if a.degree(var) < b.degree(var) { a } else { b };
        let mut chain = self.chain(a, b, var);
        for index in least..lower.degree(var) {
            let subresultant = chain(index)?;
            if index == 0 {
                if !self.vanishes(&subresultant, base)? {
                    return Ok(None);
                }
            } else if self.sign(&self.coefficient(&subresultant, var, index), base)?.is_ne() {
                return Ok(Some(subresultant));
            }
        }
        Ok(Some(lower.clone()))
    }

    /// Whether to put rational coordinates into two polynomials rather than take a subresultant.
    ///
    /// Over a rational abscissa that is always much less work. Over a point of the plane, one
    /// subresultant may serve a whole line of points, so it is preferred if it is small or at hand.
    pub(crate) fn should_substitute(
        &self,
        a: &Poly,
        b: &Poly,
        base: &Point,
        index: u32,
    ) -> Result<bool> {
        let shared = base.dimension() == 2
            && (a.total_degree() * b.total_degree() <= SMALL_RESULTANT
                || self.has_subresultant(a, b, Var::Z, index));
        Ok(!shared && self.is_rational(base)?)
    }

    pub(crate) fn is_rational(&self, point: &Point) -> Result<bool> {
        let Some(node) = point.0.as_deref() else { return Ok(true) };
        Ok(self.is_rational(&node.base)? && self.as_rational(node)?.is_some())
    }

    /// `poly` with the rational coordinates of `base` put in.
    pub(crate) fn over_rational(&self, poly: &Poly, base: &Point) -> Result<Poly> {
        let Some(node) = base.0.as_deref() else { return Ok(poly.clone()) };
        let poly = self.over_rational(poly, &node.base)?;
        Ok(self
            .as_rational(node)?
            .map_or(poly.clone(), |value| self.substitute(&poly, node.var(), value)))
    }

    /// The last coordinate, if it is rational and that is easy to see. It is only a short cut.
    fn as_rational<'a>(&self, node: &'a Node) -> Result<Option<&'a Rational>> {
        let root = match &node.coordinate {
            Coordinate::Rational(value) => return Ok(Some(value)),
            Coordinate::Root(root) => root,
        };
        if root.recognised.get().is_none() {
            // Over a gap's sample a root is special only by chance, and z has nothing above it.
            let worthwhile = match node.base.0.as_deref() {
                None => true,
                Some(base) => {
                    let is_gap = matches!(base.coordinate, Coordinate::Rational(_))
                        && lock(&base.state).vanishing.is_empty();
                    node.dimension == 2 && !is_gap && self.as_rational(base)?.is_some()
                }
            };
            let found = if worthwhile { self.recognise(node, root)? } else { None };
            root.recognised.get_or_init(|| found.map(Box::new));
        }
        Ok(root.recognised.get().and_then(Option::as_deref))
    }

    /// Guesses a fraction from the digits, and proves it.
    ///
    /// If the defining polynomial vanishes at the guess and is monotone on an enclosure of both the
    /// guess and the root, the two are equal.
    fn recognise(&self, node: &Node, root: &Algebraic) -> Result<Option<Rational>> {
        // A gcd finds the factor of a long fraction as soon, unless the degree is high.
        if (2..=SMALL_RESULTANT).contains(&root.defining().degree())
            && !may_be_short(&self.coordinate(node, Tier::DOUBLE)?)
        {
            return Ok(None);
        }
        for tier in [Tier::BALL, Tier(3), Tier(4)] {
            let ball = self.coordinate::<Ball>(node, tier)?;
            let slope = derivative(&self.dense::<Ball>(root.defining(), &node.base, tier)?);
            if ball.noise() > -100 || horner(&slope, &ball).is_positive().is_none() {
                continue;
            }
            let (lo, hi) = ball.to_rationals();
            let guess = Rational::simplest_rational_in_closed_interval(&lo, &hi);
            if 2 * guess.denominator_ref().significant_bits() as i64 + 20 > -ball.noise() {
                break;
            }
            let there = self.over_rational(root.defining().poly(), &node.base)?;
            return Ok(there.substitute(node.var(), &guess).is_zero().then_some(guess));
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_fractions_are_told_from_long_ones() {
        let is_short = |text: &str| {
            may_be_short(&Double::from_rational(&text.parse::<Rational>().unwrap(), Tier::DOUBLE))
        };
        assert!(["0", "-3", "1/3", "-22/7", "12345678901/98765432101"].into_iter().all(is_short));
        // A quotient of Fibonacci numbers, whose convergents are the earlier quotients.
        assert!(!is_short("2880067194370816120/4660046610375530309"));
    }
}
