//! A polynomial made ready for evaluation at every tier.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use isotopy_interval::Evaluator;
use isotopy_interval::enclosure::Enclosure;
use isotopy_poly::{Poly, Var};

use crate::real::{Dense, Numbers, Real, Tier};

/// How many of x, y and z, in that order, a point needs for `poly` to have a value.
pub(crate) fn dimension(poly: &Poly) -> usize {
    Var::ALL.iter().rposition(|&var| poly.degree(var) > 0).map_or(0, |index| index + 1)
}

/// The terms with one power of y and one of z.
struct Row {
    y: u32,
    z: u32,
    terms: Range<usize>,
}

/// A polynomial with its coefficients at each tier that has been needed.
///
/// In the two tiers of limited range they are divided by a power of two that brings the largest to
/// about one. That changes no sign and no root.
pub(crate) struct Prepared {
    /// Different for any two that have ever existed.
    pub id: u64,
    pub dimension: usize,
    evaluator: Evaluator,
    rows: Vec<Row>,
    /// The exponent of that power of two.
    shift: OnceLock<i64>,
    coefficients: [OnceLock<Numbers>; Tier::COUNT],
    derivative: OnceLock<Arc<Prepared>>,
}

/// `Σ cᵢ·x^eᵢ` for descending exponents.
#[inline]
fn sparse_horner<'a, T: Real + 'a>(mut terms: impl Iterator<Item = (u32, &'a T)>, x: &T) -> T {
    let Some((mut power, first)) = terms.next() else { return T::int(0) };
    let mut sum = first.clone();
    for (exponent, coefficient) in terms {
        if power - exponent > 1 {
            sum = sum.times_power(x, power - exponent - 1);
        }
        sum = sum.mul_add(x, coefficient);
        power = exponent;
    }
    if power == 0 { sum } else { sum.times_power(x, power) }
}

impl Prepared {
    pub fn new(poly: &Poly) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let evaluator = Evaluator::new(poly);
        let mut start = 0;
        let row = |run: &[[u32; 3]]| {
            start += run.len();
            Row { y: run[0][1], z: run[0][2], terms: start - run.len()..start }
        };
        Self {
            id: NEXT.fetch_add(1, Ordering::Relaxed),
            dimension: dimension(poly),
            rows: evaluator.monomials().chunk_by(|a, b| a[1..] == b[1..]).map(row).collect(),
            evaluator,
            shift: OnceLock::new(),
            coefficients: Default::default(),
            derivative: OnceLock::new(),
        }
    }

    /// A rough size in memory, for caches, given that of the polynomial: its terms are held again
    /// at a few tiers, and the empty slots of the others take about a kilobyte.
    pub fn estimated_bytes(poly_bytes: usize) -> usize {
        1024 + 3 * poly_bytes
    }

    pub fn poly(&self) -> &Poly {
        self.evaluator.poly()
    }

    /// The last variable that occurs; x for a constant.
    pub fn var(&self) -> Var {
        Var::ALL[self.dimension.saturating_sub(1)]
    }

    /// The degree in the last variable.
    pub fn degree(&self) -> u32 {
        self.poly().degree(self.var())
    }

    /// The derivative by the last variable.
    pub fn derivative(&self) -> &Arc<Prepared> {
        self.derivative.get_or_init(|| Arc::new(Self::new(&self.poly().derivative(self.var()))))
    }

    /// The exponents of x, y and z in each term.
    pub fn monomials(&self) -> &[[u32; 3]] {
        self.evaluator.monomials()
    }

    /// The coefficients of the [`monomials`](Self::monomials).
    pub fn terms<T: Real>(&self, tier: Tier) -> &[T] {
        T::unwrap(self.coefficients[usize::from(tier.0)].get_or_init(|| {
            /// Enough to fill a double-double.
            const LEAST_BITS: i64 = 128;
            let balls = self.evaluator.coefficients(tier.bits().max(LEAST_BITS) as u64);
            let shift = *self
                .shift
                .get_or_init(|| balls.iter().map(Enclosure::log_size).max().unwrap_or(0));
            // Balls have any exponent, and keep the true scale.
            let shift = if tier < Tier::BALL { shift } else { 0 };
            T::wrap(balls.iter().map(|ball| T::of_ball(&ball.scaled(-shift), tier)).collect())
        }))
    }

    /// The value of each row at `x`.
    pub fn rows_at<'a, T: Real + 'a>(&'a self, x: &'a T, tier: Tier) -> impl Iterator<Item = T> {
        let monomials = self.evaluator.monomials();
        let terms = self.terms::<T>(tier);
        self.rows.iter().map(move |row| {
            let exponents = monomials[row.terms.clone()].iter().map(|monomial| monomial[0]);
            sparse_horner(exponents.zip(&terms[row.terms.clone()]).rev(), x)
        })
    }

    fn zeros<T: Real>(&self, var: Var) -> Dense<T> {
        smallvec::smallvec![T::int(0); self.poly().degree(var) as usize + 1]
    }

    /// The coefficients of a polynomial in x.
    pub fn in_x<T: Real>(&self, tier: Tier) -> Dense<T> {
        let mut dense = self.zeros(Var::X);
        for (monomial, term) in self.evaluator.monomials().iter().zip(self.terms::<T>(tier)) {
            dense[monomial[0] as usize] = term.clone();
        }
        dense
    }

    /// The coefficients in y of a polynomial in x and y, given the values of its rows.
    pub fn in_y<T: Real>(&self, values: &[T]) -> Dense<T> {
        let mut dense = self.zeros(Var::Y);
        for (row, value) in self.rows.iter().zip(values) {
            dense[row.y as usize] = value.clone();
        }
        dense
    }

    /// The coefficients in z at `y`, given the values of the rows.
    pub fn in_z<T: Real>(&self, mut values: &[T], y: &T) -> Dense<T> {
        let mut dense = self.zeros(Var::Z);
        for plane in self.rows.chunk_by(|a, b| a.z == b.z) {
            let (here, rest) = values.split_at(plane.len());
            dense[plane[0].z as usize] =
                sparse_horner(plane.iter().map(|row| row.y).zip(here).rev(), y);
            values = rest;
        }
        dense
    }
}
