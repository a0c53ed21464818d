//! Evaluation at thousands of bits, with few products of two long numbers.

use isotopy_interval::Ball;
use isotopy_poly::{Field, Poly};
use rustc_hash::FxHashMap;

/// The powers of a point's coordinates and of θ, made as polynomials need them.
pub(super) struct Values {
    precision: u64,
    /// By the exponents of x, y, z and θ.
    monomials: FxHashMap<[u32; 4], Ball>,
}

impl Values {
    pub fn new(field: &Field, point: &[Ball], precision: u64) -> Self {
        let unit = |slot| std::array::from_fn(|i| u32::from(i == slot));
        let coordinates = point.iter().map(|ball| ball.with_precision(precision));
        let mut monomials: FxHashMap<_, _> = (0..).map(unit).zip(coordinates).collect();
        monomials.insert([0; 4], Ball::from(1));
        if field.degree() > 1 {
            let (lo, hi) = field.bracket(precision);
            let [lo, hi] = [lo, hi].map(|end| Ball::from_rational(&end, precision));
            monomials.insert(unit(3), lo.hull(&hi));
        }
        Self { precision, monomials }
    }

    fn monomial(&mut self, exponents: [u32; 4]) -> &Ball {
        if !self.monomials.contains_key(&exponents) {
            let mut part = [0; 4];
            let slot = exponents.iter().position(|&e| e > 0).unwrap_or(0);
            // Split off the first variable, or else the top bit of the only exponent.
            let alone = exponents.iter().sum::<u32>() == exponents[slot];
            part[slot] =
                if alone { exponents[slot].next_power_of_two() / 2 } else { exponents[slot] };
            let first = self.monomial(part).clone();
            let product = &first * self.monomial(std::array::from_fn(|i| exponents[i] - part[i]));
            self.monomials.insert(exponents, product);
        }
        &self.monomials[&exponents]
    }

    /// The value of a polynomial whose denominator is 1, in the variables of the point.
    pub fn of(&mut self, f: &Poly) -> Ball {
        let (mut total, mut plane, mut row) = (Ball::zero(), Ball::zero(), Ball::zero());
        let mut terms = f.terms().peekable();
        while let Some(([x, y, z], theta, c)) = terms.next() {
            row =
                &row + &(&Ball::from_integer(c, self.precision) * self.monomial([0, 0, z, theta]));
            let next = terms.peek().map(|term| term.0);
            if next.is_none_or(|next| next[..2] != [x, y]) {
                (plane, row) = (&plane + &(&row * self.monomial([0, y, 0, 0])), Ball::zero());
            }
            if next.is_none_or(|next| next[0] != x) {
                (total, plane) = (&total + &(&plane * self.monomial([x, 0, 0, 0])), Ball::zero());
            }
        }
        total
    }
}
