//! Real algebraic points, one coordinate upon another.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use isotopy_poly::{Poly, Rational, Var};
use smallvec::SmallVec;

use crate::memo::lock;
use crate::prepared::Prepared;
use crate::real::{Double, Number, Numbers, Real, Single, Tier};

/// A real algebraic point with up to three coordinates: x, then y, then z.
///
/// Each coordinate is a rational number or a root of a polynomial over the coordinates before it.
/// Cloning is cheap, and clones share whatever a [`Solver`](crate::Solver) learns about the point.
#[derive(Clone, Default)]
pub struct Point(pub(crate) Option<Arc<Node>>);

pub(crate) struct Node {
    pub base: Point,
    pub dimension: usize,
    pub coordinate: Coordinate,
    pub state: Mutex<State>,
}

pub(crate) enum Coordinate {
    Rational(Rational),
    Root(Algebraic),
}

/// A polynomial over a base point that has only simple roots where it is used.
#[derive(Clone)]
pub(crate) struct Simple {
    pub dividend: Arc<Prepared>,
    /// Over the base this divides the dividend, and its leading coefficient is not zero.
    pub divisor: Option<Arc<Prepared>>,
}

pub(crate) struct Algebraic {
    /// The coordinate is its only root in the bracket, and it changes sign there.
    pub simple: Simple,
    /// An exact polynomial of which the coordinate is a simple root, if the dividend is not one.
    pub derivative: Option<Arc<Prepared>>,
    /// The coordinate, if a search found it to be rational.
    pub recognised: OnceLock<Option<Box<Rational>>>,
}

impl Algebraic {
    /// An exact polynomial of which the coordinate is a simple root.
    pub fn defining(&self) -> &Arc<Prepared> {
        self.derivative.as_ref().unwrap_or(&self.simple.dividend)
    }
}

/// What has been learnt so far. All of it is true, and none of it shows in a result.
pub(crate) struct State {
    /// The highest tier at which the coordinate has been enclosed.
    pub tier: Tier,
    /// The best enclosure in `f64`.
    pub single: Single,
    /// The best enclosure in double-double, and the best ball, once those tiers are reached.
    pub finer: Option<Box<(Double, Option<Number>)>>,
    /// For a root that is not recognised, exact ends of an open interval that isolates it.
    pub bracket: Option<[Number; 2]>,
    /// Polynomials that vanish at the point, besides those that define it. For a root in x there is
    /// at most one, and it divides the defining polynomial.
    pub vanishing: SmallVec<[Poly; 2]>,
    /// For a point of one coordinate, the rows of recent polynomials there, by id and tier.
    pub rows: Vec<(u64, Tier, Arc<Numbers>)>,
}

impl State {
    pub fn new(single: Single) -> Self {
        let (vanishing, rows) = Default::default();
        Self { tier: Tier::SINGLE, single, finer: None, bracket: None, vanishing, rows }
    }

    /// The coordinate, if it has been enclosed at `tier` or above.
    #[inline]
    pub fn enclosure<T: Real>(&self, tier: Tier) -> Option<T> {
        if tier == Tier::SINGLE {
            return Some(T::from_number(&Number::Single(self.single), tier));
        }
        let (double, ball) = self.finer.as_deref().filter(|_| tier <= self.tier)?;
        if tier == Tier::DOUBLE {
            return Some(T::from_number(&Number::Double(*double), tier));
        }
        Some(T::from_number(ball.as_ref()?, tier))
    }

    /// Keeps an enclosure from a tier above all earlier ones.
    pub fn improve(&mut self, enclosure: Number, tier: Tier) {
        self.tier = tier;
        if tier == Tier::SINGLE {
            self.single = Single::from_number(&enclosure, tier);
        } else {
            let double = Double::from_number(&enclosure, tier);
            self.single = Single::from_number(&Number::Double(double), tier);
            self.finer = Some(Box::new((double, (tier >= Tier::BALL).then_some(enclosure))));
        }
    }
}

impl Node {
    /// The variable of the last coordinate.
    pub fn var(&self) -> Var {
        Var::ALL[self.dimension - 1]
    }

    /// What is known to vanish here and can be combined with `poly`. An earlier question may have
    /// been over another number field.
    pub fn vanishing_beside(&self, poly: &Poly) -> SmallVec<[Poly; 2]> {
        let mixes = |known: &&Poly| {
            let [a, b] = [known.field(), poly.field()];
            a.degree() == 1 || b.degree() == 1 || a == b
        };
        lock(&self.state).vanishing.iter().filter(mixes).cloned().collect()
    }

    /// Notes that `poly` vanishes here.
    pub fn remember(&self, poly: &Poly) {
        const MOST: usize = 8;
        let mut state = lock(&self.state);
        if state.vanishing.len() < MOST && !state.vanishing.contains(poly) {
            state.vanishing.push(poly.clone());
        }
    }

    /// Takes over what is known to vanish at another description of the same point. A root in x
    /// needs nothing: comparing the two left it with their common factor.
    pub fn learn_from(&self, same: &Node) {
        if let (Coordinate::Root(root), 2..) = (&same.coordinate, self.dimension) {
            let learnt = lock(&same.state).vanishing.clone();
            self.remember(root.simple.dividend.poly());
            learnt.iter().for_each(|poly| self.remember(poly));
        }
    }
}

impl Point {
    /// The point with no coordinates, over which the roots in x lie.
    pub fn empty() -> Self {
        Self(None)
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.dimension)
    }

    /// This point with one more coordinate. A point that has three is returned as it is.
    #[must_use]
    pub fn extend(&self, value: &Rational) -> Self {
        if self.dimension() == 3 {
            return self.clone();
        }
        let state = State::new(Single::from_rational(value, Tier::SINGLE));
        self.with(Coordinate::Rational(value.clone()), state)
    }

    /// This point without its last coordinate.
    #[must_use]
    pub fn base(&self) -> Self {
        self.0.as_ref().map_or_else(Self::empty, |node| node.base.clone())
    }

    /// A coordinate that was given as a rational number, by [`extend`](Self::extend) or as the end
    /// of a range. A root inside a range gives `None`, even if it happens to be rational.
    pub fn rational(&self, var: Var) -> Option<&Rational> {
        match &self.node(var.index() + 1)?.coordinate {
            Coordinate::Rational(value) => Some(value),
            Coordinate::Root(_) => None,
        }
    }

    pub(crate) fn with(&self, coordinate: Coordinate, state: State) -> Self {
        let (base, dimension) = (self.clone(), self.dimension() + 1);
        Self(Some(Arc::new(Node { base, dimension, coordinate, state: Mutex::new(state) })))
    }

    /// The point of the first `dimension` coordinates, or all of it if it has no more.
    #[inline]
    pub(crate) fn prefix(&self, dimension: usize) -> &Self {
        let mut point = self;
        while let Some(node) = point.0.as_ref().filter(|node| node.dimension > dimension) {
            point = &node.base;
        }
        point
    }

    /// The node of the coordinate with this number, counting from one.
    #[inline]
    pub(crate) fn node(&self, dimension: usize) -> Option<&Node> {
        self.prefix(dimension).0.as_deref().filter(|node| node.dimension == dimension)
    }

    /// The node of the last coordinate, of a point that has one.
    #[inline]
    pub(crate) fn last(&self) -> &Node {
        self.0.as_deref().expect("the point has a coordinate")
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for node in (1..=3).filter_map(|dimension| self.node(dimension)) {
            match &node.coordinate {
                Coordinate::Rational(value) => list.entry(&format_args!("{value}")),
                Coordinate::Root(_) => list.entry(&lock(&node.state).single),
            };
        }
        list.finish()
    }
}
