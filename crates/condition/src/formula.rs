//! A condition as a rule on the signs of coprime factors.

use std::cmp::Ordering;
use std::sync::Arc;

use isotopy_interval::analytic::Analytic;
use isotopy_interval::{Bounds, Evaluator, Interval};
use isotopy_isolate::{Point, Solver};
use isotopy_poly::{Context, Factors, Poly, Rational, Var};
use rustc_hash::FxHashSet;

use crate::basis::{Basis, diagram};
use crate::kink::{Kink, MOST_KINKS};
use crate::surfaces::{Surface, Surfaces};
use crate::{Condition, Error, Expression, Rule, analytic, limits, nonnegative, zeros};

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
        let relations = condition.relations();
        let asked: Vec<Vec<&Poly>> =
            relations.iter().map(|r| r.reduced.sign.polynomials()).collect();
        let basis = Basis::new(asked.concat(), context)?;
        let mut functions: Vec<_> =
            relations.iter().flat_map(|r| r.reduced.sign.functions()).collect();
        let mut seen = FxHashSet::default();
        functions.retain(|&function| seen.insert(function));
        let mut splits: Vec<_> = relations.iter().flat_map(|r| r.reduced.sign.kinks()).collect();
        let mut seen = FxHashSet::default();
        splits.retain(|&split| seen.len() < MOST_KINKS && seen.insert(split));
        let (diagrams, root) = diagram(condition, &basis, &functions, &splits)?;
        let first_kink = basis.factors.len() + functions.len();

        let is_nonnegative: Vec<bool> = basis.factors.iter().map(nonnegative::is_evident).collect();
        let nonnegative = |factor: &usize| is_nonnegative.get(*factor) == Some(&true);
        let possible = |factor: usize, sign: Ordering| match sign {
            Ordering::Less if nonnegative(&factor) => Ordering::Greater,
            _ => sign,
        };
        let (mut diagrams, mut root) = diagrams.extract(root, &possible);
        let mut is_filled_in = false;
        let may_fill = !functions.is_empty() && !diagrams.needs_two_zeros(root);
        for factor in (0..basis.factors.len()).filter(|k| may_fill && nonnegative(k)) {
            if let Some(filled) = zeros::filled_in(&diagrams, root, factor, Ordering::Greater) {
                ((diagrams, root), is_filled_in) = (filled, true);
            }
        }

        // Only the factors that matter are kept, in the same order.
        let mut kept: Vec<usize> = diagrams.forks().iter().map(|fork| fork.factor).collect();
        kept.sort_unstable();
        kept.dedup();
        kept.retain(|&factor| factor < first_kink);
        if kept.len() > limits::FACTORS {
            return Err(Error::Factors);
        }
        let bits = |poly: &Poly| {
            let powers = basis.products.get(poly).into_iter().flat_map(|product| &product.powers);
            let places = powers.filter_map(|(factor, _)| kept.binary_search(factor).ok());
            places.fold(0_u128, |all, place| all | 1 << place)
        };
        let bit_of_function = |function: &Expression| {
            let place = functions.iter().position(|&known| known == function);
            let place =
                place.and_then(|place| kept.binary_search(&(basis.factors.len() + place)).ok());
            place.map_or(0, |place| 1_u128 << place)
        };
        let is_negated = |poly: &Poly| basis.products.get(poly).is_some_and(|p| p.sign.is_lt());
        // A factor that only one question has matters only where the answer to that does.
        let all = asked.iter().flatten().map(|poly| bits(poly));
        let (_, shared) = all.fold((0, 0), |(seen, again), own| (seen | own, again | seen & own));
        let common = |polys: Vec<&Poly>| polys.into_iter().fold(u128::MAX, |all, p| all & bits(p));
        let mut surfaces = Vec::new();
        for (relation, reduced) in relations.iter().map(|r| &r.reduced).enumerate() {
            surfaces.extend(reduced.cases.iter().enumerate().map(|(case, own)| Surface {
                relation,
                reduced: reduced.clone(),
                case,
                factors: bits(&own.norm) & !own.poles().map(common).fold(0, |all, set| all | set),
                is_plain: !own.has_roots()
                    && (reduced.cases.len() == 1 || bits(&own.norm) & shared == 0),
                is_negated: is_negated(&own.norm),
            }));
            surfaces.extend(reduced.sheets.iter().enumerate().map(|(case, own)| {
                let each = own.factors.iter();
                let each = each.map(|f| f.as_polynomial().map_or_else(|| bit_of_function(f), bits));
                let polynomials = || own.factors.iter().filter_map(Expression::as_polynomial);
                Surface {
                    relation,
                    reduced: reduced.clone(),
                    case,
                    factors: each.fold(0, |all, set| all | set),
                    is_plain: reduced.sheets.len() == 1 && !own.has_false_branch,
                    is_negated: polynomials().fold(own.is_negated, |all, p| all ^ is_negated(p)),
                }
            }));
        }
        let asked = asked.iter().zip(&relations).map(|(polys, relation)| {
            let functions = relation.reduced.sign.functions().into_iter().map(bit_of_function);
            polys.iter().map(|poly| bits(poly)).chain(functions).fold(0, |all, set| all | set)
        });
        let surfaces = Arc::new(Surfaces::new(surfaces));
        // The rule in which one kink has this sign, and the others are zero.
        let rule = |kink: usize, side: Ordering| {
            let (own, root) =
                diagrams.extract(root, &|factor, sign| match factor.checked_sub(first_kink) {
                    Some(place) if place == kink => side,
                    Some(_) => Ordering::Equal,
                    None => sign,
                });
            let own = own.renumbered(|factor| kept.partition_point(|&k| k < factor));
            Arc::new(Rule::new((own, root), surfaces.clone()))
        };
        let kinks = splits.iter().enumerate().map(|(place, [guard, difference])| {
            let rules = [Ordering::Less, Ordering::Greater].map(|side| rule(place, side));
            Ok(Kink {
                guard: analytic::record(guard)?,
                difference: analytic::record(difference)?,
                rules,
            })
        });
        let (polys, others) = kept.split_at(kept.partition_point(|&k| k < basis.factors.len()));
        let factors = polys.iter().map(|&factor| basis.factors[factor].clone());
        let recorded = others.iter().map(|k| analytic::record(functions[k - basis.factors.len()]));
        let is_gap = |place: &usize| zeros::may_be_gap(&diagrams, root, others[*place]);
        Ok(Self {
            factors: Factors::squares(factors, basis.is_complete),
            functions: recorded.collect::<Result<_, _>>()?,
            asked: asked.collect(),
            assumed_thin: (0..others.len()).filter(is_gap).collect(),
            is_filled_in,
            kinks: kinks.collect::<Result<_, Error>>()?,
            rule: rule(0, Ordering::Equal),
        })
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
