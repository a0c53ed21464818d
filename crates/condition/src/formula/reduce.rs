//! Making a formula: the diagram of a condition, and new numbers for what matters in it.

use std::cmp::Ordering;
use std::hash::Hash;
use std::sync::Arc;

use isotopy_poly::{Context, Factors, Poly};
use rustc_hash::FxHashSet;

use super::Formula;
use crate::analytic::record;
use crate::basis::{Basis, diagram};
use crate::diagram::{Diagrams, Id};
use crate::kink::{Kink, MOST_KINKS};
use crate::surfaces::{Surface, Surfaces};
use crate::{Condition, Error, Expression, Relation, Rule, limits, nonnegative, zeros};

/// What a diagram asks about: the factors of a basis, then some functions, then some kinks.
struct Numbering<'a> {
    basis: &'a Basis<'a>,
    functions: &'a [&'a Expression],
    /// The numbers of the factors and functions that matter, ascending. A formula knows each by its
    /// place here.
    kept: Vec<usize>,
}

fn distinct<T: Copy + Eq + Hash>(all: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    all.filter(|&own| seen.insert(own)).collect()
}

fn union(sets: impl Iterator<Item = u128>) -> u128 {
    sets.fold(0, |all, set| all | set)
}

pub(super) fn formula(condition: &Condition, context: &Context) -> Result<Formula, Error> {
    let relations = condition.relations();
    let signs = || relations.iter().map(|relation| &relation.reduced.sign);
    let basis = Basis::new(signs().flat_map(|sign| sign.polynomials()).collect(), context)?;
    let functions = distinct(signs().flat_map(|sign| sign.functions()));
    let mut splits = distinct(signs().flat_map(|sign| sign.kinks()));
    splits.truncate(MOST_KINKS);
    let whole = diagram(condition, &basis, &functions, &splits)?;
    let ((diagrams, root), is_filled_in) = simplified(whole, &basis, !functions.is_empty());
    let numbering = Numbering::new(&basis, &functions, &diagrams)?;
    let surfaces = Arc::new(numbering.surfaces(&relations));

    let rule = |kink: usize, side: Ordering| {
        Arc::new(Rule::new(numbering.with_kink(&diagrams, root, kink, side), surfaces.clone()))
    };
    let kinks = splits.iter().enumerate().map(|(place, [guard, difference])| {
        let rules = [Ordering::Less, Ordering::Greater].map(|side| rule(place, side));
        Ok(Kink { guard: record(guard)?, difference: record(difference)?, rules })
    });
    let asked = signs().map(|sign| {
        let functions = sign.functions().into_iter().map(|own| numbering.bits(own));
        union(sign.polynomials().into_iter().map(|own| numbering.factors_of(own)).chain(functions))
    });
    let (kept, count) = (&numbering.kept, basis.factors.len());
    let (polys, others) = kept.split_at(kept.partition_point(|&k| k < count));
    let is_gap = |place: &usize| zeros::may_be_gap(&diagrams, root, others[*place]);
    Ok(Formula {
        factors: Factors::squares(
            polys.iter().map(|&k| basis.factors[k].clone()),
            basis.is_complete,
        ),
        functions: others.iter().map(|k| record(functions[k - count])).collect::<Result<_, _>>()?,
        asked: asked.collect(),
        assumed_thin: (0..others.len()).filter(is_gap).collect(),
        is_filled_in,
        kinks: kinks.collect::<Result<_, Error>>()?,
        rule: rule(0, Ordering::Equal),
    })
}

/// A diagram without the negative signs of factors that never have them. If it `has_functions`, the
/// zeros of those factors may be [filled in](zeros::filled_in) too, and the flag says whether any is.
fn simplified(
    (diagrams, root): (Diagrams, Id),
    basis: &Basis,
    has_functions: bool,
) -> ((Diagrams, Id), bool) {
    let numbers = 0..basis.factors.len();
    let nonnegative: Vec<_> =
        numbers.filter(|&k| nonnegative::is_evident(&basis.factors[k])).collect();
    let mut own = diagrams.extract(root, &|factor, sign| match sign {
        Ordering::Less if nonnegative.contains(&factor) => Ordering::Greater,
        _ => sign,
    });
    let mut is_filled_in = false;
    if has_functions && !own.0.needs_two_zeros(own.1) {
        for factor in nonnegative {
            if let Some(filled) = zeros::filled_in(&own.0, own.1, factor, Ordering::Greater) {
                (own, is_filled_in) = (filled, true);
            }
        }
    }
    (own, is_filled_in)
}

impl<'a> Numbering<'a> {
    fn new(
        basis: &'a Basis<'a>,
        functions: &'a [&'a Expression],
        diagrams: &Diagrams,
    ) -> Result<Self, Error> {
        let mut kept = distinct(diagrams.forks().iter().map(|fork| fork.factor));
        kept.retain(|&number| number < basis.factors.len() + functions.len());
        kept.sort_unstable();
        (kept.len() <= limits::FACTORS)
            .then_some(Self { basis, functions, kept })
            .ok_or(Error::Factors)
    }

    fn bit(&self, number: usize) -> u128 {
        self.kept.binary_search(&number).map_or(0, |place| 1 << place)
    }

    /// A bit for each factor of a polynomial that matters.
    fn factors_of(&self, poly: &Poly) -> u128 {
        let powers = self.basis.products.get(poly).into_iter().flat_map(|product| &product.powers);
        union(powers.map(|&(factor, _)| self.bit(factor)))
    }

    /// The same for a polynomial or a function.
    fn bits(&self, factor: &Expression) -> u128 {
        let place = self.functions.iter().position(|&known| known == factor);
        let of_function = place.map_or(0, |place| self.bit(self.basis.factors.len() + place));
        factor.as_polynomial().map_or(of_function, |poly| self.factors_of(poly))
    }

    /// A diagram with the new numbers, in which one kink has a sign and the others are zero.
    fn with_kink(
        &self,
        diagrams: &Diagrams,
        root: Id,
        kink: usize,
        side: Ordering,
    ) -> (Diagrams, Id) {
        let first_kink = self.basis.factors.len() + self.functions.len();
        let (own, root) =
            diagrams.extract(root, &|number, sign| match number.checked_sub(first_kink) {
                Some(place) if place == kink => side,
                Some(_) => Ordering::Equal,
                None => sign,
            });
        (own.renumbered(|number| self.kept.partition_point(|&k| k < number)), root)
    }

    fn surfaces(&self, relations: &[&Relation]) -> Surfaces {
        let bits = |poly: &Poly| self.factors_of(poly);
        let is_negated =
            |poly: &Poly| self.basis.products.get(poly).is_some_and(|p| p.sign.is_lt());
        // A factor that only one question has matters only where the answer to that does.
        let asked = relations.iter().flat_map(|own| own.reduced.sign.polynomials()).map(bits);
        let (_, shared) = asked.fold((0, 0), |(seen, again), own| (seen | own, again | seen & own));
        let common = |polys: Vec<&Poly>| polys.into_iter().fold(u128::MAX, |all, p| all & bits(p));
        let mut surfaces = Vec::new();
        for (relation, reduced) in relations.iter().map(|own| &own.reduced).enumerate() {
            surfaces.extend(reduced.cases.iter().enumerate().map(|(case, own)| Surface {
                relation,
                reduced: reduced.clone(),
                case,
                factors: bits(&own.norm) & !union(own.poles().map(common)),
                is_plain: !own.has_roots()
                    && (reduced.cases.len() == 1 || bits(&own.norm) & shared == 0),
                is_negated: is_negated(&own.norm),
            }));
            surfaces.extend(reduced.sheets.iter().enumerate().map(|(case, own)| {
                let polynomials = own.factors.iter().filter_map(Expression::as_polynomial);
                Surface {
                    relation,
                    reduced: reduced.clone(),
                    case,
                    factors: union(own.factors.iter().map(|factor| self.bits(factor))),
                    is_plain: reduced.sheets.len() == 1 && !own.has_false_branch,
                    is_negated: polynomials.fold(own.is_negated, |all, p| all ^ is_negated(p)),
                }
            }));
        }
        Surfaces::new(surfaces)
    }
}
