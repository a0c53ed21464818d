//! A condition as a rule on the signs of coprime factors.

mod reduce;

use std::cmp::Ordering;
use std::sync::Arc;

use isotopy_interval::analytic::Analytic;
use isotopy_interval::{Bounds, Evaluator, Interval};
use isotopy_isolate::{Point, Solver};
use isotopy_poly::{Context, Factors, Poly, Rational, Var};
use rustc_hash::FxHashSet;

use crate::kink::Kink;
use crate::{Condition, Error, Rule, limits, zeros};

/// Square-free, pairwise coprime polynomials, and a [`Rule`] on their signs. Clones share it.
///
/// For an [analytic](Condition::is_analytic) condition the rule also asks about other functions,
/// which it numbers after the polynomials.
#[derive(Clone, Debug)]
pub struct Formula {
    factors: Factors,
    functions: Vec<Analytic>,
    rule: Arc<Rule>,
    /// For each relation, a bit for each factor that it asks about.
    asked: Vec<u128>,
    /// The places of the functions that the rule takes to vanish on no open set.
    assumed_thin: Vec<usize>,
    is_filled_in: bool,
    kinks: Vec<Kink>,
}

impl Formula {
    /// Reduces a condition. The rule has the condition's own value at each point, unless both are
    /// true on a dense set. With analytic functions it may also be true at a pole, on a set that has
    /// two dimensions fewer than space.
    ///
    /// # Errors
    /// Past one of the [`limits`], or if `context` stops the work.
    pub fn new(condition: &Condition, context: &Context) -> Result<Self, Error> {
        reduce::formula(condition, context)
    }

    /// Fails as [`new`](Self::new) would for too many factors. It does no work unless the degrees
    /// allow for that many.
    #[doc(hidden)]
    pub fn check_limits(condition: &Condition, context: &Context) -> Result<(), Error> {
        let relations = condition.relations();
        let asked: FxHashSet<_> =
            relations.iter().flat_map(|r| r.reduced.sign.polynomials()).collect();
        let most: usize = asked.iter().map(|poly| poly.total_degree() as usize).sum();
        let most = most + relations.iter().map(|r| r.reduced.sign.functions().len()).sum::<usize>();
        if most <= limits::FACTORS { Ok(()) } else { Self::new(condition, context).map(drop) }
    }

    /// The same for the points of a box. A factor that is the plane of a face has only two signs
    /// there, so it may no longer matter.
    #[must_use]
    pub fn within(&self, bounds: &Bounds) -> Self {
        // The sign of each such factor inside the box. It rises along its axis.
        let inside = |factor: &Poly| {
            let faces = (0..bounds.dimension()).flat_map(|axis| {
                [
                    (axis, bounds.lo(axis), Ordering::Greater),
                    (axis, bounds.hi(axis), Ordering::Less),
                ]
            });
            let mut faces = faces.filter(|_| factor.total_degree() == 1);
            Some(faces.find(|(axis, at, _)| factor.substitute(Var::ALL[*axis], at).is_zero())?.2)
        };
        let signs: Vec<_> = self.factors.iter().map(|(factor, _)| inside(factor)).collect();
        let image = |factor: usize, sign: Ordering| signs.get(factor)?.filter(|_| sign.is_ne());
        let inside = |rule: &Rule| {
            let mut rule = rule.mapped(&|factor, sign| image(factor, sign).unwrap_or(sign));
            for (factor, inside) in signs.iter().enumerate().filter(|_| !self.functions.is_empty())
            {
                rule = inside.and_then(|inside| rule.filled_in(factor, inside)).unwrap_or(rule);
            }
            Arc::new(rule)
        };
        let kink =
            |own: &Kink| Kink { rules: own.rules.each_ref().map(|r| inside(r)), ..own.clone() };
        Self {
            rule: inside(&self.rule),
            kinks: self.kinks.iter().map(kink).collect(),
            ..self.clone()
        }
    }

    /// The factors, which the rule knows by their places. Each has multiplicity two, as no sign of
    /// their product means anything.
    pub fn factors(&self) -> &Factors {
        &self.factors
    }

    /// The analytic functions that the rule asks about. It numbers them after the factors. Each may
    /// be given any sign where it is undefined.
    #[doc(hidden)]
    pub fn functions(&self) -> &[Analytic] {
        &self.functions
    }

    /// A point of a box near which some function may vanish on an open set, though the rule takes
    /// its zeros to be too thin to matter. The rule may be used in the box only if there is none.
    #[doc(hidden)]
    pub fn doubtful_zeros(&self, bounds: &Bounds) -> Option<[f64; 3]> {
        self.assumed_thin.iter().find_map(|&k| zeros::not_proved_thin(&self.functions[k], bounds))
    }

    /// Other rules that have the value of its own on a box, and may ask about fewer factors there.
    #[doc(hidden)]
    pub fn rules_on(&self, cell: [Interval; 3]) -> impl Iterator<Item = &Rule> {
        self.kinks.iter().filter_map(move |kink| kink.rule_on(cell))
    }

    /// Whether the rule is true on some poles. Its set is then the condition's only if each part of
    /// it has at most one dimension fewer than the box.
    #[doc(hidden)]
    pub fn is_filled_in(&self) -> bool {
        self.is_filled_in
    }

    /// The rule on their signs.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// The relations that a factor comes from: those whose two sides may be equal on its zeros, or
    /// if there are none, those whose domain or cases it bounds.
    pub fn relations_of(&self, factor: usize) -> Vec<usize> {
        if factor >= self.factors.len() + self.functions.len() {
            return Vec::new();
        }
        let mut found: Vec<_> = self.rule.surfaces.with(factor).map(|s| s.relation).collect();
        found.dedup();
        if found.is_empty() {
            found.extend((0..self.asked.len()).filter(|&k| self.asked[k] >> factor & 1 == 1));
        }
        found
    }

    /// The value of the rule at a point.
    ///
    /// # Errors
    /// If an exact sign would pass the limit on precision. [`Error::Undecided`] if the value depends
    /// on whether an analytic function is zero.
    pub fn holds_at(&self, point: &[Rational; 3]) -> Result<bool, Error> {
        let solver = Solver::default();
        let exact = point.iter().fold(Point::empty(), |base, at| base.extend(at));
        let signs = self.factors.iter().map(|(factor, _)| solver.sign(factor, &exact));
        let signs = signs.collect::<Result<Vec<_>, _>>()?;
        self.value(&signs, point).ok_or(Error::Undecided)
    }

    /// The value of the rule, if the signs of the factors, and those of the functions near a point,
    /// decide it.
    fn value(&self, signs: &[Ordering], point: &[Rational; 3]) -> Option<bool> {
        self.rule.decide(&|factor| match factor.checked_sub(signs.len()) {
            None => Some(signs[factor]),
            Some(place) => self.functions[place].sign_near(point),
        })
    }

    /// Whether the rule is proved to be false throughout a box.
    #[doc(hidden)]
    pub fn misses(&self, region: &[Interval; 3]) -> bool {
        let polynomials =
            self.factors.iter().map(|(factor, _)| Evaluator::new(factor).over(region));
        let ranges: Vec<_> =
            polynomials.chain(self.functions.iter().map(|own| own.range(region))).collect();
        self.rule.decide(&|factor| ranges[factor].sign().filter(|sign| sign.is_ne())) == Some(false)
    }

    /// Whether the set is [solid beside](Self::is_solid_beside) the lowest corner of a box.
    #[doc(hidden)]
    pub fn fills_corner(&self, bounds: &Bounds) -> Option<bool> {
        let corner: Vec<_> = (0..bounds.dimension()).map(|axis| bounds.lo(axis).clone()).collect();
        self.is_solid_beside(&corner)
    }

    /// Whether the set is solid just beside a point of the plane or of space: at an offset of ε
    /// along x, far less along y, and far less again along z. There is no answer if that depends on
    /// an analytic function that may be zero at the point.
    #[doc(hidden)]
    pub fn is_solid_beside(&self, point: &[Rational]) -> Option<bool> {
        let sign = |factor: &Poly| {
            // The lowest power of the offset along z outweighs the others, then that along y.
            let mut lowest = factor.clone();
            for (var, at) in Var::ALL.into_iter().zip(point).rev() {
                let derivatives = std::iter::successors(Some(lowest), |p| Some(p.derivative(var)));
                let mut values =
                    derivatives.take_while(|p| !p.is_zero()).map(|p| p.substitute(var, at));
                lowest = values.find(|value| !value.is_zero()).unwrap_or_else(Poly::zero);
            }
            lowest.constant_sign().unwrap_or(Ordering::Equal)
        };
        let signs: Vec<_> = self.factors.iter().map(|(factor, _)| sign(factor)).collect();
        let point = [0, 1, 2].map(|axis| point.get(axis).cloned().unwrap_or_default());
        self.value(&signs, &point)
    }
}
