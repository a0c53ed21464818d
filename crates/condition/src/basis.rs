//! The coprime factors of the polynomials that a condition asks about, and its diagram over those.

use std::cmp::Ordering;
use std::sync::Arc;

use isotopy_isolate::number::common_field;
use isotopy_poly::{Context, Factors, Field, Poly, coprime_basis};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagram::{Diagrams, FALSE, Id, TRUE, constant};
use crate::kink::Split;
use crate::tree::{OUTCOMES, Step, Tree, times};
use crate::{Condition, Error, Expression, Logic};

/// A polynomial as a constant times powers of factors.
pub(crate) struct Product {
    pub sign: Ordering,
    /// The number of each factor, and its multiplicity.
    pub powers: Vec<(usize, u32)>,
}

/// The factors of some polynomials, in the order in which they first occur.
pub(crate) struct Basis<'a> {
    pub factors: Vec<Poly>,
    pub products: FxHashMap<&'a Poly, Product>,
    pub is_complete: bool,
}

impl<'a> Basis<'a> {
    pub fn new(mut polys: Vec<&'a Poly>, context: &Context) -> Result<Self, Error> {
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

/// The diagram of a condition. Its analytic `functions` are numbered after the factors of the basis,
/// and then come some of its `kinks`.
pub(crate) fn diagram(
    condition: &Condition,
    basis: &Basis,
    functions: &[&Expression],
    kinks: &[&Split],
) -> Result<(Diagrams, Id), Error> {
    let (diagrams, done) = Default::default();
    let mut builder = Builder { basis, functions, kinks, diagrams, done };
    let root = builder.condition(condition)?;
    Ok((builder.diagrams, root))
}

/// Turns trees over polynomials into diagrams over their factors.
struct Builder<'a> {
    basis: &'a Basis<'a>,
    functions: &'a [&'a Expression],
    kinks: &'a [&'a Split],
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
            Step::Function(function) => {
                let place = self.functions.iter().position(|&known| known == function);
                let place = place.ok_or(Error::Invalid("a function has not been listed"))?;
                self.after_factors(place)
            }
            Step::Kink(split) => match self.kinks.iter().position(|&known| known == split) {
                Some(place) => self.after_factors(self.functions.len() + place),
                None => constant(Some(Ordering::Equal)),
            },
            Step::Switch(first, branches) => {
                let first = self.tree(first)?;
                let [a, b, c, d] = branches.each_ref().map(|branch| self.tree(branch));
                self.diagrams.switch(first, [a?, b?, c?, d?])?
            }
        };
        self.done.insert(Arc::as_ptr(step), id);
        Ok(id)
    }

    /// The sign of what has this place after the factors.
    fn after_factors(&mut self, place: usize) -> Id {
        let signs = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        self.diagrams.fork(self.basis.factors.len() + place, signs.map(|own| constant(Some(own))))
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
