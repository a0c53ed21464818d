//! The polynomial that gives the zero set near a point, and its derivatives there.
//!
//! A *germ* is the product g of the factors that may vanish in a small box. The other factors have
//! no zero there, so they change neither the zeros nor the type of a singularity.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use isotopy_interval::{Evaluator, Interval};
use isotopy_poly::malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use isotopy_poly::{Factors, Poly, Rational, Var};

/// Derivatives are taken up to this order, of which there are 45 in space. A greater multiplicity
/// gets no name.
const MOST_ORDER: u32 = 8;

/// A guess at a rational number has at most this denominator. An enclosure of any number holds a
/// fraction with one of about 2²⁶, which is not worth a test.
const MOST_DENOMINATOR: u32 = 1 << 20;

/// A box that holds a point.
pub(super) type Region = [Interval; 3];

pub(super) fn region(sides: [[f64; 2]; 3]) -> Region {
    sides.map(|[lo, hi]| Interval::new(lo, hi))
}

/// Intervals, or exact numbers as constant polynomials.
pub(super) trait Number:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
}

impl Number for Interval {}
impl Number for Poly {}

/// The germs of some factors. Points that have the same one share its derivatives.
pub(super) struct Germs {
    factors: Vec<Evaluator>,
    dimension: usize,
    known: RefCell<BTreeMap<Vec<usize>, Rc<Germ>>>,
}

impl Germs {
    pub fn new(factors: &Factors, dimension: usize) -> Self {
        let factors = factors.iter().map(|(factor, _)| Evaluator::new(factor)).collect();
        Self { factors, dimension, known: RefCell::default() }
    }

    /// The range of each factor in a box.
    pub fn ranges(&self, region: &Region) -> impl Iterator<Item = Interval> {
        self.factors.iter().map(|factor| factor.over(region))
    }

    /// The numbers of the factors that may vanish in a box.
    pub fn vanishing(&self, region: &Region) -> Vec<usize> {
        let ranges = self.ranges(region).enumerate();
        ranges.filter(|(_, range)| range.contains_zero()).map(|(number, _)| number).collect()
    }

    /// The product of the factors with these numbers.
    pub fn of(&self, numbers: Vec<usize>) -> Rc<Germ> {
        let new = |numbers: &Vec<usize>| {
            let factors = numbers.iter().map(|&number| self.factors[number].poly());
            let is_flat = factors.clone().all(|factor| factor.total_degree() == 1);
            let product = Rc::new(Evaluator::new(&factors.cloned().product()));
            let derivatives = RefCell::new(BTreeMap::from([([0; 3], product)]));
            Rc::new(Germ { dimension: self.dimension, is_flat, derivatives })
        };
        self.known.borrow_mut().entry(numbers).or_insert_with_key(new).clone()
    }
}

pub(super) struct Germ {
    pub dimension: usize,
    /// Whether all its factors are linear.
    pub is_flat: bool,
    /// By how often each is taken in x, y and z.
    derivatives: RefCell<BTreeMap<[u32; 3], Rc<Evaluator>>>,
}

impl Germ {
    /// The derivative that is taken so often in each variable.
    pub fn derivative(&self, orders: [u32; 3]) -> Rc<Evaluator> {
        if let Some(known) = self.derivatives.borrow().get(&orders) {
            return known.clone();
        }
        // The germ itself is known, so some order is positive.
        let axis = orders.iter().take_while(|&&order| order == 0).count();
        let mut lower = orders;
        lower[axis] -= 1;
        let own = self.derivative(lower).poly().derivative(Var::ALL[axis]);
        let own = Rc::new(Evaluator::new(&own));
        self.derivatives.borrow_mut().insert(orders, own.clone());
        own
    }

    /// Each derivative's range in a box.
    pub fn over(&self, region: &Region) -> Jet<impl Fn([u32; 3]) -> Interval> {
        Jet { dimension: self.dimension, value: |orders| self.derivative(orders).over(region) }
    }

    /// Each derivative's exact value at a point.
    pub fn at(&self, point: &[Rational; 3]) -> Jet<impl Fn([u32; 3]) -> Poly> {
        let value = |orders| {
            let whole = self.derivative(orders).poly().clone();
            Var::ALL.into_iter().fold(whole, |poly, var| poly.substitute(var, &point[var.index()]))
        };
        Jet { dimension: self.dimension, value }
    }
}

/// The derivatives of a germ at one place.
pub(super) struct Jet<F> {
    pub dimension: usize,
    pub value: F,
}

impl<T: Number, F: Fn([u32; 3]) -> T> Jet<F> {
    /// The least order, from `first` on, at which some derivative passes a test.
    pub fn least_order(&self, first: u32, test: impl Fn(T) -> bool) -> Option<u32> {
        (first..=MOST_ORDER).find(|&order| self.any_of_order(order, &test))
    }

    /// Whether some derivative of this order is found to pass a test.
    pub fn any_of_order(&self, order: u32, test: impl Fn(T) -> bool) -> bool {
        let in_z = 0..=if self.dimension == 3 { order } else { 0 };
        let mut all = in_z.flat_map(|z| (0..=order - z).map(move |y| [order - y - z, y, z]));
        order <= MOST_ORDER && all.any(|orders| test((self.value)(orders)))
    }

    /// The derivative along each of these vectors in turn.
    pub fn along(&self, vectors: &[&[T]]) -> T {
        self.further_along([0; 3], vectors)
    }

    fn further_along(&self, orders: [u32; 3], vectors: &[&[T]]) -> T {
        let Some((first, rest)) = vectors.split_first() else { return (self.value)(orders) };
        let term = |axis: usize| {
            let mut orders = orders;
            orders[axis] += 1;
            first[axis].clone() * self.further_along(orders, rest)
        };
        (1..self.dimension).fold(term(0), |sum, axis| sum + term(axis))
    }

    pub fn hessian(&self) -> Matrix<T> {
        let axes = 0..self.dimension;
        let entry = |i, j| (self.value)([0, 1, 2].map(|k| u32::from(k == i) + u32::from(k == j)));
        Matrix(axes.clone().map(|i| axes.clone().map(|j| entry(i, j)).collect()).collect())
    }
}

/// The rows of a symmetric matrix of size 2 or 3.
pub(super) struct Matrix<T>(pub Vec<Vec<T>>);

impl<T: Number> Matrix<T> {
    /// The cofactors of a row. If the determinant is zero, they are a vector of the kernel.
    pub fn cofactors(&self, row: usize) -> Vec<T> {
        let entry = |i: usize, j: usize| self.0[i % self.0.len()][j % self.0.len()].clone();
        if self.0.len() == 2 {
            let mut both = vec![entry(row + 1, row + 1); 2];
            both[1 - row] = -entry(0, 1);
            return both;
        }
        let cofactor = |j: usize| {
            entry(row + 1, j + 1) * entry(row + 2, j + 2)
                - entry(row + 1, j + 2) * entry(row + 2, j + 1)
        };
        (0..3).map(cofactor).collect()
    }

    pub fn determinant(&self) -> T {
        let cofactors = self.cofactors(0);
        let term = |j: usize| self.0[0][j].clone() * cofactors[j].clone();
        (1..self.0.len()).fold(term(0), |sum, j| sum + term(j))
    }
}

/// Whether an interval proves that its number is not zero.
pub(super) fn is_nonzero(range: Interval) -> bool {
    range.lo() > 0.0 || range.hi() < 0.0
}

/// The simplest fraction in an interval, if it is simple enough to be more than chance.
pub(super) fn guess(range: Interval) -> Option<Rational> {
    let lo = Rational::try_from(range.lo()).ok()?;
    let hi = Rational::try_from(range.hi()).ok()?;
    let simplest = Rational::simplest_rational_in_closed_interval(&lo, &hi);
    (*simplest.denominator_ref() <= MOST_DENOMINATOR).then_some(simplest)
}
