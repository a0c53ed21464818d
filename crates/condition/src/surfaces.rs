//! Which factors make up the surface on which a relation's sides are equal.

use std::sync::Arc;

use crate::cases::Reduced;

/// The numbers of the bits that are set, ascending.
pub(crate) fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        least
    })
}

/// The zeros of the norm of one case of a relation, without its poles.
#[derive(Debug)]
pub(crate) struct Surface {
    pub relation: usize,
    pub reduced: Arc<Reduced>,
    pub case: usize,
    /// A bit for each of its factors.
    pub factors: u128,
    /// Whether the norm is a negative multiple of powers of those.
    pub is_negated: bool,
    /// Whether each zero of those factors at which they matter is sure to be on the relation.
    pub is_plain: bool,
}

/// The surfaces of all relations, in order.
#[derive(Debug, Default)]
pub(crate) struct Surfaces(pub Vec<Surface>);

impl Surfaces {
    /// No sample can be taken of an analytic relation, so more of its surfaces are found plain here.
    /// One is if, of each two of its factors, one is in no surface without the other. Where both
    /// matter, that one does so through a surface that has both.
    pub fn new(mut all: Vec<Surface>) -> Self {
        let sets: Vec<u128> = all.iter().map(|surface| surface.factors).collect();
        let needs = |a: usize, b: usize| sets.iter().all(|set| set >> a & 1 <= set >> b & 1);
        for surface in all.iter_mut().filter(|surface| !surface.reduced.sheets.is_empty()) {
            let own = || members(surface.factors);
            surface.is_plain |= own().all(|a| own().all(|b| needs(a, b) || needs(b, a)));
        }
        Self(all)
    }

    pub fn with(&self, factor: usize) -> impl Iterator<Item = &Surface> {
        self.0.iter().filter(move |surface| surface.factors >> factor & 1 == 1)
    }

    /// Whether a thin sheet faces the side where its factor is negative. It then faces as it would
    /// if its relation were the whole condition, unless that has other factors too.
    pub fn is_reversed(&self, factor: usize) -> bool {
        self.with(factor).next().is_some_and(|surface| surface.is_negated)
    }

    /// The surfaces whose norms are singular at a point, where some factors vanish and some of
    /// those are `singular`.
    pub fn singular_cases(
        &self,
        vanishing: u128,
        singular: u128,
    ) -> impl Iterator<Item = &Surface> {
        self.0.iter().filter(move |surface| {
            (surface.factors & vanishing).count_ones() > 1 || surface.factors & singular != 0
        })
    }
}
