//! What is left of a condition once the signs of some factors are known.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use isotopy_base::{Kind, Tag};

use crate::diagram::{Diagrams, Id, TRUE};
use crate::surfaces::{Surface, Surfaces, members};
use crate::tree::branch;
use crate::zeros;

/// A truth value for each way to give signs to the factors.
///
/// The set is the *closure* of the points where the rule is true. So a rule that is true whenever
/// no factor is zero counts as true throughout. With that one exception, a rule is exact, and its
/// [`support`](Self::support) has just the factors whose signs can change its value. So what
/// matters at a point does not depend on the order in which signs became known.
#[derive(Debug)]
pub struct Rule {
    diagrams: Diagrams,
    root: Id,
    /// A bit for each factor that matters.
    support: u128,
    /// For each of those in order, the rules for its two strict signs.
    given: Box<[[OnceLock<Box<Rule>>; 2]]>,
    known: Known,
    pub(crate) surfaces: Arc<Surfaces>,
}

/// The signs that lead from the rule of a formula to one that is [given](Rule::given) them.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Known {
    /// A bit for each factor whose sign is known, and one for each of those that is positive.
    factors: u128,
    positive: u128,
}

impl Rule {
    pub(crate) fn new((diagrams, root): (Diagrams, Id), surfaces: Arc<Surfaces>) -> Self {
        let (diagrams, root) = match diagrams.is_true_off_zeros(root) {
            true => (Diagrams::default(), TRUE),
            false => (diagrams, root),
        };
        let support = diagrams.forks().iter().fold(0_u128, |all, fork| all | 1 << fork.factor);
        let given = members(support).map(|_| Default::default()).collect();
        Self { diagrams, root, support, given, known: Known::default(), surfaces }
    }

    /// The rule with each factor's sign first replaced by its `image`.
    pub(crate) fn mapped(&self, image: &dyn Fn(usize, Ordering) -> Ordering) -> Self {
        Self::new(self.diagrams.extract(self.root, image), self.surfaces.clone())
    }

    /// Its value, if no factor matters.
    pub fn constant(&self) -> Option<bool> {
        (self.support == 0).then_some(self.root == TRUE)
    }

    /// The factors that matter, in ascending order.
    pub fn support(&self) -> impl Iterator<Item = usize> + use<> {
        members(self.support)
    }

    /// Whether a factor matters.
    pub fn depends_on(&self, factor: usize) -> bool {
        factor < u128::BITS as usize && self.support >> factor & 1 == 1
    }

    /// The rule where a factor is positive, or else negative.
    pub fn given(&self, factor: usize, is_positive: bool) -> &Self {
        if !self.depends_on(factor) {
            return self;
        }
        let place = (self.support & ((1 << factor) - 1)).count_ones() as usize;
        self.given[place][usize::from(is_positive)].get_or_init(|| {
            let own = if is_positive { Ordering::Greater } else { Ordering::Less };
            let rule = self.mapped(&|other, sign| if other == factor { own } else { sign });
            let known = Known {
                factors: self.known.factors | 1 << factor,
                positive: self.known.positive | u128::from(is_positive) << factor,
            };
            Box::new(Self { known, ..rule })
        })
    }

    /// The signs that it was given.
    #[doc(hidden)]
    pub fn known(&self) -> Known {
        self.known
    }

    /// The rule given all of those.
    #[doc(hidden)]
    pub fn given_all(&self, Known { factors, positive }: Known) -> &Self {
        members(factors).fold(self, |rule, factor| rule.given(factor, positive >> factor & 1 == 1))
    }

    /// Its value for some signs.
    pub fn holds(&self, sign: impl Fn(usize) -> Ordering) -> bool {
        let mut id = self.root;
        while let Some(fork) = self.diagrams.get(id) {
            id = fork.branches[branch(Some(sign(fork.factor)))];
        }
        id == TRUE
    }

    /// Its value, if the signs that are known decide that.
    pub(crate) fn decide(&self, sign: &dyn Fn(usize) -> Option<Ordering>) -> Option<bool> {
        let mut id = self.root;
        while let Some(fork) = self.diagrams.get(id) {
            let Some(own) = sign(fork.factor) else {
                let signs: Vec<_> = self.support().map(|factor| (factor, sign(factor))).collect();
                let known = |factor| signs.iter().find(|entry| entry.0 == factor)?.1;
                return self.mapped(&|factor, own| known(factor).unwrap_or(own)).constant();
            };
            id = fork.branches[branch(Some(own))];
        }
        Some(id == TRUE)
    }

    /// The rule with the zeros of a factor [filled in](zeros::filled_in), if they can be.
    pub(crate) fn filled_in(&self, factor: usize, beside: Ordering) -> Option<Self> {
        let filled = zeros::filled_in(&self.diagrams, self.root, factor, beside)?;
        Some(Self::new(filled, self.surfaces.clone()))
    }

    /// A rule that agrees with this one where no factor is zero, and that ignores all parts of the
    /// set that have no volume.
    #[doc(hidden)]
    #[must_use]
    pub fn solid(&self) -> Self {
        self.mapped(&|_, sign| sign.then(Ordering::Greater))
    }

    /// Whether it is false unless two factors or more are zero.
    #[doc(hidden)]
    pub fn needs_two_zeros(&self) -> bool {
        self.diagrams.needs_two_zeros(self.root)
    }

    /// The tag of the smooth zeros of the one factor that matters; `None` if there is no such.
    ///
    /// They are all in the boundary of the set. The rule is false on one side at least, since it is
    /// not constant; and for the same reason it is true on the other side or on the zeros.
    #[doc(hidden)]
    pub fn sheet(&self) -> Option<Tag> {
        let &[fork] = self.diagrams.forks() else { return None };
        let factor = fork.factor;
        Some(match fork.branches.map(|id| id == TRUE) {
            [false, _, false] => Tag::sheet(Kind::Thin, factor, self.surfaces.is_reversed(factor)),
            [_, true, above] => Tag::sheet(Kind::Boundary, factor, above),
            [_, false, above] => Tag::sheet(Kind::Strict, factor, above),
        })
    }

    /// Whether [`feature`](Self::feature) could be wrong. A singular point of a norm may be on a
    /// false branch, or in a case that does not apply, and only an exact sample tells.
    #[doc(hidden)]
    pub fn needs_sample(&self) -> bool {
        self.singular_surfaces().any(|surface| !surface.is_plain)
    }

    /// The surfaces whose norms are singular where all factors that matter vanish, if those cross
    /// or there is one with a node.
    fn singular_surfaces(&self) -> impl Iterator<Item = &Surface> {
        let singular = if self.support.count_ones() == 1 { self.support } else { 0 };
        self.surfaces.singular_cases(self.support, singular)
    }

    /// The tag of the curve along which the factors that matter cross at an angle, if they are two;
    /// or of such a point, if they are as many as the axes; or of a node, if there is one factor.
    #[doc(hidden)]
    pub fn feature(&self) -> Option<Tag> {
        let mut support = self.support();
        let first = support.next()?;
        let second = support.next().unwrap_or(first);
        let sides = |own, other| [false, true].map(|side| self.given(other, side).sheet_of(own));
        let kind = if self.singular_surfaces().next().is_some() {
            Kind::Singular
        } else {
            match [sides(first, second), sides(second, first)] {
                [[Some(a), Some(b)], [None, None]] | [[None, None], [Some(a), Some(b)]]
                    if self.support.count_ones() == 2 && continues(a, b) =>
                {
                    Kind::Smooth
                }
                _ => Kind::Crease,
            }
        };
        Some(Tag::feature(kind, [first, second]))
    }

    fn sheet_of(&self, factor: usize) -> Option<Tag> {
        self.sheet().filter(|tag| tag.factor() == factor)
    }
}

/// Whether two sheets are of one factor and face one way, with the set on the same sides of both.
pub(crate) fn continues(a: Tag, b: Tag) -> bool {
    let describe = |tag: Tag| (tag.factor(), tag.is_reversed, tag.kind.bounds_solid());
    describe(a) == describe(b)
}
