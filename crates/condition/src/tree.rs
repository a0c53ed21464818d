//! Decision trees that find the sign of a function from the signs of simpler ones.

use std::cmp::Ordering;
use std::sync::Arc;

use isotopy_poly::Poly;
use rustc_hash::FxHashSet;

use crate::kink::Split;
use crate::{Error, Expression};

/// A sign, or none where a function is undefined.
pub(crate) type Outcome = Option<Ordering>;

/// The outcomes, in the order of the branches of a [`Step::Switch`].
pub(crate) const OUTCOMES: [Outcome; 4] =
    [Some(Ordering::Less), Some(Ordering::Equal), Some(Ordering::Greater), None];

/// The place of an outcome among the [`OUTCOMES`].
pub(crate) fn branch(outcome: Outcome) -> usize {
    outcome.map_or(3, |sign| (sign as i8 + 1) as usize)
}

/// A function from points to outcomes. Trees share their branches.
#[derive(Clone, Debug)]
pub(crate) struct Tree(pub Arc<Step>);

#[derive(Debug)]
pub(crate) enum Step {
    Constant(Outcome),
    /// The sign of a polynomial that is not constant.
    Sign(Poly),
    /// The sign of an [analytic](crate::analytic) function.
    Function(Expression),
    /// Zero. A rule for one side of a [kink](crate::kink) takes it to have another sign.
    Kink(Split),
    /// The outcome of the first tree chooses among the others.
    Switch(Tree, [Tree; 4]),
}

impl Tree {
    pub fn constant(outcome: Outcome) -> Self {
        Self(Arc::new(Step::Constant(outcome)))
    }

    pub fn of(poly: &Poly) -> Self {
        let step = poly.constant_sign().map(|sign| Step::Constant(Some(sign)));
        Self(Arc::new(step.unwrap_or_else(|| Step::Sign(poly.clone()))))
    }

    pub fn of_function(function: &Expression) -> Self {
        Self(Arc::new(Step::Function(function.clone())))
    }

    pub fn of_kink(split: Split) -> Self {
        Self(Arc::new(Step::Kink(split)))
    }

    /// Chooses a tree by this one's sign, and is undefined where this one is.
    pub fn then(&self, mut choose: impl FnMut(Ordering) -> Self) -> Self {
        let mut choose = |outcome: Outcome| outcome.map_or(Self::constant(None), &mut choose);
        match *self.0 {
            Step::Constant(outcome) => choose(outcome),
            _ => Self(Arc::new(Step::Switch(self.clone(), OUTCOMES.map(choose)))),
        }
    }

    pub fn map(&self, image: impl Fn(Ordering) -> Ordering) -> Self {
        self.then(|sign| Self::constant(Some(image(sign))))
    }

    /// A function of the signs of two trees.
    pub fn with(&self, other: &Self, image: impl Fn(Ordering, Ordering) -> Ordering) -> Self {
        self.then(|own| other.map(|theirs| image(own, theirs)))
    }

    /// Its questions, each before those that follow from its answer. In that order a diagram is
    /// about as small as the tree.
    fn questions(&self) -> Vec<&Step> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(Tree(step)) = pending.pop() {
            match &**step {
                _ if !seen.insert(Arc::as_ptr(step)) => {}
                Step::Constant(_) => {}
                Step::Switch(first, branches) => pending.extend(branches.iter().chain([first])),
                question => found.push(question),
            }
        }
        found
    }

    /// The polynomials that it asks about, in the order of its questions.
    pub fn polynomials(&self) -> Vec<&Poly> {
        let all = self.questions().into_iter();
        all.filter_map(|step| if let Step::Sign(own) = step { Some(own) } else { None }).collect()
    }

    /// The same for analytic functions.
    pub fn functions(&self) -> Vec<&Expression> {
        let all = self.questions().into_iter();
        all.filter_map(|step| if let Step::Function(own) = step { Some(own) } else { None })
            .collect()
    }

    /// The same for kinks.
    pub fn kinks(&self) -> Vec<&Split> {
        let all = self.questions().into_iter();
        all.filter_map(|step| if let Step::Kink(own) = step { Some(own) } else { None }).collect()
    }

    /// Its outcome at a point, given the signs of polynomials there.
    pub fn at(&self, sign: &dyn Fn(&Poly) -> Result<Ordering, Error>) -> Result<Outcome, Error> {
        match &*self.0 {
            Step::Constant(outcome) => Ok(*outcome),
            Step::Sign(poly) => sign(poly).map(Some),
            Step::Kink(_) => Ok(Some(Ordering::Equal)),
            Step::Function(_) => Err(Error::Invalid("an analytic function has no exact sign")),
            Step::Switch(first, branches) => branches[branch(first.at(sign)?)].at(sign),
        }
    }
}

/// The sign of a product.
pub(crate) fn times(a: Ordering, b: Ordering) -> Ordering {
    (a as i8 * b as i8).cmp(&0)
}
