//! A condition as a rule on the signs of coprime factors.

use std::cmp::Ordering;
use std::sync::Arc;

use isotopy_interval::Bounds;
use isotopy_isolate::number::common_field;
use isotopy_isolate::{Point, Solver};
use isotopy_poly::{Context, Factors, Field, Poly, Rational, Var, coprime_basis};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagram::{Diagrams, FALSE, Id, TRUE, constant};
use crate::surfaces::{Surface, Surfaces};
use crate::tree::{OUTCOMES, Step, Tree, times};
use crate::{Condition, Error, Logic, Rule, limits, nonnegative};

/// Square-free, pairwise coprime polynomials, and a [`Rule`] on their signs. Clones share it.
#[derive(Clone, Debug)]
pub struct Formula {
    factors: Factors,
    rule: Arc<Rule>,
    /// For each relation, a bit for each factor that it asks about.
    asked: Vec<u128>,
}

impl Formula {
    /// Reduces a condition. The rule has the condition's own value at each point, unless both are
    /// true on a dense set.
    ///
    /// # Errors
    /// Past one of the [`limits`], or if `context` stops the work.
    pub fn new(condition: &Condition, context: &Context) -> Result<Self, Error> {
        let relations = condition.relations();
        let asked: Vec<Vec<&Poly>> = relations.iter().map(|r| questions(&r.reduced.sign)).collect();
        let basis = Basis::new(asked.concat(), context)?;
        let mut builder =
            Builder { basis: &basis, diagrams: Diagrams::default(), done: FxHashMap::default() };
        let root = builder.condition(condition)?;
        let is_nonnegative: Vec<bool> = basis.factors.iter().map(nonnegative::is_evident).collect();
        let possible = |factor: usize, sign: Ordering| match sign {
            Ordering::Less if is_nonnegative[factor] => Ordering::Greater,
            _ => sign,
        };
        let (diagrams, root) = builder.diagrams.extract(root, &possible);

        // Only the factors that matter are kept, in the same order.
        let mut kept: Vec<usize> = diagrams.forks().iter().map(|fork| fork.factor).collect();
        kept.sort_unstable();
        kept.dedup();
        if kept.len() > limits::FACTORS {
            return Err(Error::Factors);
        }
        let bits = |poly: &Poly| {
            let powers = basis.products.get(poly).into_iter().flat_map(|product| &product.powers);
            let places = powers.filter_map(|(factor, _)| kept.binary_search(factor).ok());
            places.fold(0_u128, |all, place| all | 1 << place)
        };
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
                is_negated: basis.products.get(&own.norm).is_some_and(|p| p.sign.is_lt()),
            }));
        }
        let diagrams = diagrams.renumbered(|factor| kept.partition_point(|&k| k < factor));
        let factors = kept.iter().map(|&factor| basis.factors[factor].clone());
        Ok(Self {
            factors: Factors::squares(factors, basis.is_complete),
            rule: Arc::new(Rule::new((diagrams, root), Arc::new(Surfaces(surfaces)))),
            asked: asked.iter().map(|all| all.iter().fold(0, |set, p| set | bits(p))).collect(),
        })
    }

    /// Fails as [`new`](Self::new) would for too many factors. It does no work unless the degrees
    /// allow for that many.
    #[doc(hidden)]
    pub fn check_limits(condition: &Condition, context: &Context) -> Result<(), Error> {
        let relations = condition.relations();
        let asked: FxHashSet<_> =
            relations.iter().flat_map(|r| questions(&r.reduced.sign)).collect();
        let most: usize = asked.iter().map(|poly| poly.total_degree() as usize).sum();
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
        let image = |factor: usize, sign: Ordering| signs[factor].filter(|_| sign.is_ne());
        let rule = self.rule.mapped(&|factor, sign| image(factor, sign).unwrap_or(sign));
        Self { rule: Arc::new(rule), ..self.clone() }
    }

    /// The factors, which the rule knows by their places. Each has multiplicity two, as no sign of
    /// their product means anything.
    pub fn factors(&self) -> &Factors {
        &self.factors
    }

    /// The rule on their signs.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// The relations that a factor comes from: those whose two sides may be equal on its zeros, or
    /// if there are none, those whose domain or cases it bounds.
    pub fn relations_of(&self, factor: usize) -> Vec<usize> {
        if factor >= self.factors.len() {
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
    /// If an exact sign would pass the limit on precision.
    pub fn holds_at(&self, point: &[Rational; 3]) -> Result<bool, Error> {
        let solver = Solver::default();
        let point = point.iter().fold(Point::empty(), |base, at| base.extend(at));
        let signs = self.factors.iter().map(|(factor, _)| solver.sign(factor, &point));
        let signs = signs.collect::<Result<Vec<_>, _>>()?;
        Ok(self.rule.holds(|factor| signs[factor]))
    }

    /// Whether the set is [solid beside](Self::is_solid_beside) the lowest corner of a box.
    #[doc(hidden)]
    pub fn fills_corner(&self, bounds: &Bounds) -> bool {
        let corner: Vec<_> = (0..bounds.dimension()).map(|axis| bounds.lo(axis).clone()).collect();
        self.is_solid_beside(&corner)
    }

    /// Whether the set is solid just beside a point of the plane or of space: at an offset of ε
    /// along x, far less along y, and far less again along z.
    #[doc(hidden)]
    pub fn is_solid_beside(&self, point: &[Rational]) -> bool {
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
        self.rule.holds(|factor| signs[factor])
    }
}

/// The polynomials that a tree asks about, each question before those that follow from its answer.
/// In that order the diagram is about as small as the tree.
fn questions(tree: &Tree) -> Vec<&Poly> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![tree];
    while let Some(Tree(step)) = pending.pop() {
        match &**step {
            _ if !seen.insert(Arc::as_ptr(step)) => {}
            Step::Constant(_) => {}
            Step::Sign(poly) => found.push(poly),
            Step::Switch(first, branches) => pending.extend(branches.iter().chain([first])),
        }
    }
    found
}

/// A polynomial as a constant times powers of factors.
struct Product {
    sign: Ordering,
    /// The number of each factor, and its multiplicity.
    powers: Vec<(usize, u32)>,
}

/// The factors of some polynomials, in the order in which they first occur.
struct Basis<'a> {
    factors: Vec<Poly>,
    products: FxHashMap<&'a Poly, Product>,
    is_complete: bool,
}

impl<'a> Basis<'a> {
    fn new(mut polys: Vec<&'a Poly>, context: &Context) -> Result<Self, Error> {
        let mut seen = FxHashSet::default();
        polys.retain(|&poly| seen.insert(poly));
        let united = common_field(&polys.iter().copied().cloned().collect::<Vec<_>>(), context)?;
        let fields = united.iter().map(Poly::field);
        let field = fields.max_by_key(|field| field.degree()).cloned();
        let field = field.unwrap_or(Field::rationals());
        let factored = united.iter().map(|poly| poly.factor_over(&field, context));
        let factored = factored.collect::<Result<Vec<_>, _>>()?;

        // Factors that are not proved irreducible may have factors in common.
        let is_complete = factored.iter().all(Factors::is_complete);
        let all = factored.iter().flat_map(Factors::iter).map(|(factor, _)| factor.clone());
        let coprime = if is_complete {
            Vec::new()
        } else {
            coprime_basis(&all.collect::<Vec<_>>(), context)?
        };
        let mut basis = Self { factors: Vec::new(), products: FxHashMap::default(), is_complete };
        for (poly, factors) in polys.into_iter().zip(&factored) {
            let mut powers = Vec::new();
            for (factor, power) in factors.iter() {
                powers.extend(is_complete.then(|| (basis.number(factor), power)));
                for part in &coprime {
                    if factor.divide(part, context)?.is_some() {
                        powers.push((basis.number(part), power));
                    }
                }
            }
            basis.products.insert(poly, Product { sign: factors.sign(), powers });
        }
        Ok(basis)
    }

    fn number(&mut self, factor: &Poly) -> usize {
        self.factors.iter().position(|known| known == factor).unwrap_or_else(|| {
            self.factors.push(factor.clone());
            self.factors.len() - 1
        })
    }
}

/// Turns trees over polynomials into diagrams over their factors.
struct Builder<'a> {
    basis: &'a Basis<'a>,
    diagrams: Diagrams,
    done: FxHashMap<*const Step, Id>,
}

impl Builder<'_> {
    fn condition(&mut self, condition: &Condition) -> Result<Id, Error> {
        let (members, neutral) = match condition.logic() {
            Logic::Relation(relation) => {
                let sign = self.tree(&relation.reduced.sign)?;
                let holds =
                    |outcome: Option<_>| outcome.is_some_and(|s| relation.comparison().holds(s));
                let truths = OUTCOMES.map(|outcome| if holds(outcome) { TRUE } else { FALSE });
                return self.diagrams.switch(sign, truths);
            }
            Logic::All(members) => (members, TRUE),
            Logic::Any(members) => (members, FALSE),
        };
        members.iter().try_fold(neutral, |so_far, member| {
            // The next member counts only where those before have not decided.
            let mut branches = [FALSE, FALSE, TRUE, FALSE];
            branches[neutral as usize] = self.condition(member)?;
            self.diagrams.switch(so_far, branches)
        })
    }

    fn tree(&mut self, Tree(step): &Tree) -> Result<Id, Error> {
        if let Some(&known) = self.done.get(&Arc::as_ptr(step)) {
            return Ok(known);
        }
        let id = match &**step {
            Step::Constant(outcome) => constant(*outcome),
            Step::Sign(poly) => self.sign(poly)?,
            Step::Switch(first, branches) => {
                let first = self.tree(first)?;
                let [a, b, c, d] = branches.each_ref().map(|branch| self.tree(branch));
                self.diagrams.switch(first, [a?, b?, c?, d?])?
            }
        };
        self.done.insert(Arc::as_ptr(step), id);
        Ok(id)
    }

    fn sign(&mut self, poly: &Poly) -> Result<Id, Error> {
        let unknown = Error::Invalid("a polynomial has not been factored");
        let Product { sign, powers } = self.basis.products.get(poly).ok_or(unknown)?;
        powers.iter().try_fold(constant(Some(*sign)), |so_far, &(factor, power)| {
            let below = if power % 2 == 1 { Ordering::Less } else { Ordering::Greater };
            let branches = OUTCOMES.map(|outcome| {
                let signs = [below, Ordering::Equal, Ordering::Greater];
                let products = signs.map(|own| constant(outcome.map(|rest| times(rest, own))));
                self.diagrams.fork(factor, products)
            });
            self.diagrams.switch(so_far, branches)
        })
    }
}
