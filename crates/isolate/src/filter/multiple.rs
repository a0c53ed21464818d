//! The multiple roots of a polynomial over a curve, found once for the whole curve.
//!
//! The curve is irreducible, so the polynomials in its two variables, taken modulo it, have a field
//! of fractions K. All that follows is algebra in one variable over K. An element of K that is not
//! zero has finitely many zeros and poles on the complex curve.

use isotopy_poly::{Poly, Var};

use crate::{Result, Solver};

/// The multiple roots of a polynomial f in one variable, over a curve in the other two.
#[derive(Clone, Debug)]
pub struct MultipleRoots {
    /// Over all but finitely many complex points of the curve, each multiple root is a root of
    /// this. It is the gcd of f and its derivative over K.
    pub all: Poly,
    /// Has the roots of the highest multiplicity, each once. Over every point of the curve where
    /// its leading coefficient is not zero, its power `multiplicity` divides f: the remainder is
    /// zero in K, and has no pole there.
    pub highest: Poly,
    /// That multiplicity. It is 1 if no root is multiple.
    pub multiplicity: u32,
}

impl Solver {
    /// The multiple roots of `f` in `var` over an irreducible factor of its discriminant, which is
    /// not a factor of `f`.
    ///
    /// # Errors
    /// If the algebra stops.
    #[doc(hidden)]
    pub fn multiple_roots(&self, f: &Poly, var: Var, curve: &Poly) -> Result<MultipleRoots> {
        let field = Modulo { solver: self, curve, var };
        let mut highest = field.simplified(f)?;
        // The resultant with the derivative is zero on the curve, unless the degree has dropped.
        let least = u32::from(highest.degree(var) == f.degree(var));
        let all = field.gcd(f, &f.derivative(var), least)?;
        // Each gcd with the derivative lowers every multiplicity by one, and so lowers the degree.
        let mut common = all.clone();
        let mut multiplicity = 1;
        while common.degree(var) > 0 {
            let next = field.gcd(&common, &common.derivative(var), 0)?;
            highest = std::mem::replace(&mut common, next);
            multiplicity += 1;
        }
        Ok(MultipleRoots { all, highest, multiplicity })
    }

    /// Whether `roots`, a polynomial in `var` over an irreducible curve, divides all three
    /// derivatives of `f` there. Its roots are then singular wherever they are zeros of `f` and its
    /// leading coefficient is not zero.
    ///
    /// # Errors
    /// If the algebra stops.
    #[doc(hidden)]
    pub fn are_singular(&self, f: &Poly, var: Var, curve: &Poly, roots: &Poly) -> Result<bool> {
        let field = Modulo { solver: self, curve, var };
        for slope in Var::ALL.map(|other| f.derivative(other)) {
            if field.gcd(&slope, roots, 0)?.degree(var) < roots.degree(var) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Polynomials in `var` over K, each up to a factor from K.
struct Modulo<'a> {
    solver: &'a Solver,
    curve: &'a Poly,
    var: Var,
}

impl Modulo<'_> {
    fn is_zero(&self, coefficient: &Poly) -> Result<bool> {
        Ok(coefficient.is_zero() || self.solver.quotient(coefficient, self.curve)?.is_some())
    }

    /// The same polynomial, with a leading coefficient that is not zero in K, unless all are.
    ///
    /// It is also made small, which keeps it from vanishing where it need not: it is reduced by
    /// the curve if that raises no degree, and its content is divided out.
    fn simplified(&self, poly: &Poly) -> Result<Poly> {
        let Self { solver, curve, var } = *self;
        let mut poly = poly.clone();
        let degree = curve.total_degree();
        if let Some(main) = Var::ALL.into_iter().find(|&main| curve.degree(main) == degree) {
            let lead = curve.leading_coefficient(main);
            while poly.degree(main) >= degree {
                let power = Poly::var(main).pow(poly.degree(main) - degree);
                poly = &poly * &lead - &(&poly.leading_coefficient(main) * &power) * curve;
            }
        }
        while !poly.is_zero() && self.is_zero(&poly.leading_coefficient(var))? {
            poly = solver.reductum(&poly, var);
        }
        if poly.is_zero() {
            return Ok(poly);
        }
        let content = poly.content(var, solver.context())?;
        Ok(poly.divide(&content, solver.context())?.unwrap_or(poly).normalized())
    }

    /// The gcd, whose degree is known to be `least` or more: the first subresultant whose principal
    /// coefficient is not zero, as in [`Solver::gcd_over`].
    fn gcd(&self, a: &Poly, b: &Poly, least: u32) -> Result<Poly> {
        let Self { solver, var, .. } = *self;
        let [a, b] = [self.simplified(a)?, self.simplified(b)?];
        if a.is_zero() || b.is_zero() {
            return Ok(a + b);
        }
        let lower = if a.degree(var) < b.degree(var) { &a } else { &b };
        let mut chain = solver.chain(&a, &b, var);
        for index in least..lower.degree(var) {
            let subresultant = chain(index)?;
            if !self.is_zero(&subresultant.coefficient(var, index))? {
                return self.simplified(&subresultant);
            }
        }
        Ok(lower.clone())
    }
}
