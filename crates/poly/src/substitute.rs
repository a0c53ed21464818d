//! Operations on one variable at a time: derivatives, coefficients and substitutions.

use malachite::base::num::arithmetic::traits::{AddMulAssign, Pow};
use malachite::base::num::basic::traits::Zero;

use crate::monomial::Monomial;
use crate::poly::Term;
use crate::{Integer, Poly, Rational, Var};

impl Poly {
    /// The partial derivative.
    #[must_use]
    pub fn derivative(&self, var: Var) -> Poly {
        let term = |(m, c): &Term| {
            let exponent = m.exponent(var);
            (exponent > 0).then(|| (m.with(var, exponent - 1), c * Integer::from(exponent)))
        };
        self.with_terms(self.raw().iter().filter_map(term).collect())
    }

    /// The coefficients of 1, `var`, `var`², …: `degree(var) + 1` polynomials free of `var`.
    pub fn coefficients(&self, var: Var) -> Vec<Poly> {
        let mut groups = vec![Vec::new(); self.degree(var) as usize + 1];
        for (m, c) in self.raw() {
            groups[m.exponent(var) as usize].push((m.with(var, 0), c.clone()));
        }
        groups.into_iter().map(|terms| self.with_terms(terms)).collect()
    }

    /// The coefficient of `var`^`power`.
    pub fn coefficient(&self, var: Var, power: u32) -> Poly {
        let chosen = self.raw().iter().filter(|term| term.0.exponent(var) == power);
        self.with_terms(chosen.map(|(m, c)| (m.with(var, 0), c.clone())).collect())
    }

    /// The coefficient of the highest power of `var`.
    pub fn leading_coefficient(&self, var: Var) -> Poly {
        self.coefficient(var, self.degree(var))
    }

    /// The polynomial with `var` set to `value`.
    #[must_use]
    pub fn substitute(&self, var: Var, value: &Rational) -> Poly {
        let degree = self.degree(var);
        if degree == 0 {
            return self.clone();
        }
        let numerator = Integer::from_sign_and_abs_ref(*value >= 0, value.numerator_ref());
        let denominator = value.denominator_ref();
        let mut order: Vec<(Monomial, &Term)> =
            self.raw().iter().map(|term| (term.0.with(var, 0), term)).collect();
        order.sort_by_key(|entry| std::cmp::Reverse(entry.0));
        // value^e times the common denominator, for the exponents that occur.
        let mut weights = vec![None; degree as usize + 1];
        let sum = |group: &[(Monomial, &Term)]| {
            let mut sum = Integer::ZERO;
            for (_, (m, c)) in group {
                let e = m.exponent(var);
                let weight = weights[e as usize].get_or_insert_with(|| {
                    (&numerator).pow(e.into()) * Integer::from(denominator.pow((degree - e).into()))
                });
                sum.add_mul_assign(c, &*weight);
            }
            (group[0].0, sum)
        };
        let terms = order.chunk_by(|a, b| a.0 == b.0).map(sum).collect();
        Poly::from_sorted(self.field(), terms, self.denominator() * denominator.pow(degree.into()))
    }

    /// The polynomial with x, y and z replaced, all at once, by the three given.
    #[must_use]
    pub fn compose(&self, values: &[Poly; 3]) -> Poly {
        self.compose_from(0, values)
    }

    fn compose_from(&self, first: usize, values: &[Poly; 3]) -> Poly {
        let Some(index) = (first..3).find(|&i| self.degree(Var::ALL[i]) > 0) else {
            return self.clone();
        };
        // Horner's rule, leaping over missing powers.
        let (mut sum, mut pending) = (Poly::zero(), self.degree(Var::ALL[index]));
        for (power, c) in self.coefficients(Var::ALL[index]).iter().enumerate().rev() {
            if !c.is_zero() {
                let leap = values[index].pow(pending - power as u32);
                (sum, pending) = (sum * leap + c.compose_from(index + 1, values), power as u32);
            }
        }
        if pending == 0 { sum } else { sum * values[index].pow(pending) }
    }

    /// The polynomial with x renamed `to[0]`, y renamed `to[1]` and z renamed `to[2]`.
    #[must_use]
    pub fn permute(&self, to: [Var; 3]) -> Poly {
        if to == Var::ALL || self.is_poisoned() {
            return self.clone();
        }
        if to[0] == to[1] || to[0] == to[2] || to[1] == to[2] {
            return self.compose(&to.map(Poly::var));
        }
        let rename = |m: Monomial| {
            Var::ALL.iter().fold(m, |new, &var| new.with(to[var.index()], m.exponent(var)))
        };
        let terms = self.raw().iter().map(|(m, c)| (rename(*m), c.clone())).collect();
        Poly::from_unsorted(self.field(), terms, self.denominator().clone())
    }

    /// Descending terms over this polynomial's field and denominator.
    pub(crate) fn with_terms(&self, terms: Vec<Term>) -> Poly {
        if self.is_poisoned() {
            return self.clone();
        }
        Poly::from_sorted(self.field(), terms, self.denominator().clone())
    }
}
