//! Where roots collide, without the high powers in the resultants of sparse polynomials.
//!
//! For p = q(vᵏ) the discriminant is a constant times (q(0) · lead q)ᵏ⁻¹ · (disc q)ᵏ, and the
//! resultant of two such polynomials is the k-th power of that of the two q. At k = 100 only the
//! bases can be afforded, and only their zeros matter.

use isotopy_poly::malachite::base::num::arithmetic::traits::Gcd;
use isotopy_poly::{Poly, Var};

use crate::{Result, Solver};

/// Below this degree the whole resultant is cheap, and later tests at its roots can use it.
const LEAST_DEGREE: u32 = 8;

/// The greatest k such that `p` is a polynomial in `var`^k; 0 if `var` does not occur.
pub(crate) fn stride(p: &Poly, var: Var) -> u32 {
    p.terms().fold(0, |stride, (exponents, _, _)| stride.gcd(exponents[var.index()]))
}

impl Solver {
    /// Polynomials whose product has the same irreducible factors as the discriminant of `p`.
    ///
    /// # Errors
    /// If the algebra stops.
    pub fn branch_locus(&self, p: &Poly, var: Var) -> Result<Vec<Poly>> {
        let degree = p.degree(var);
        match if degree < LEAST_DEGREE { 1 } else { stride(p, var) } {
            _ if degree < 2 => Ok(Vec::new()),
            1 => Ok(vec![self.discriminant(p, var)?]),
            stride => Ok(vec![
                self.coefficient(p, var, 0),
                self.coefficient(p, var, degree),
                self.discriminant(&self.deflate(p, var, stride), var)?,
            ]),
        }
    }

    /// A polynomial with the same irreducible factors as the resultant of `a` and `b`.
    ///
    /// # Errors
    /// If the algebra stops.
    pub fn crossing_locus(&self, a: &Poly, b: &Poly, var: Var) -> Result<Poly> {
        let is_small = a.degree(var).max(b.degree(var)) < LEAST_DEGREE;
        match if is_small { 1 } else { stride(a, var).gcd(stride(b, var)) } {
            0 | 1 => self.subresultant(a, b, var, 0),
            k => self.subresultant(&self.deflate(a, var, k), &self.deflate(b, var, k), var, 0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loci_have_the_factors_of_the_resultants() {
        let solver = Solver::default();
        let radical = |p: Poly| p.square_free_part(solver.context()).unwrap().normalized();
        let [a, b]: [Poly; 2] =
            ["x*y^9 - 2*y^3 + x^2 - 1", "y^6 - x*y^3 + 3"].map(|p| p.parse().unwrap());
        let branches = solver.branch_locus(&a, Var::Y).unwrap().into_iter().product();
        assert_eq!(radical(branches), radical(solver.discriminant(&a, Var::Y).unwrap()));
        let (short, whole) =
            (solver.crossing_locus(&a, &b, Var::Y), solver.resultant(&a, &b, Var::Y));
        let (short, whole) = (short.unwrap(), whole.unwrap());
        assert_eq!(3 * short.total_degree(), whole.total_degree());
        assert_eq!(radical(short), radical(whole));
    }
}
