//! Subresultants and norms.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;

use crate::bounds::Minors;
use crate::deflate::strides;
use crate::minors::Pass;
use crate::monomial::{Monomial, Slot};
use crate::{Context, Error, Field, Natural, Poly, Result, Var};

impl Poly {
    /// The subresultant polynomial S_`index`, of degree at most `index` in `var`.
    ///
    /// With m and n the degrees of `self` and `other` in `var`, it is the determinant polynomial
    /// of the rows `var`^(n − index − 1) · `self`, …, `self`, `var`^(m − index − 1) · `other`, …,
    /// `other`. `index` must be less than both degrees. S₀ is the resultant.
    pub fn subresultant(
        &self,
        other: &Poly,
        var: Var,
        index: u32,
        context: &Context,
    ) -> Result<Poly> {
        subresultant(self, other, var, index, index.saturating_add(1), context)
    }

    /// The coefficient of `var`^`index` in [`subresultant`](Self::subresultant), at less cost.
    pub fn principal_subresultant(
        &self,
        other: &Poly,
        var: Var,
        index: u32,
        context: &Context,
    ) -> Result<Poly> {
        subresultant(self, other, var, index, 1, context)
    }

    /// The product of the conjugates of this polynomial under all the embeddings of its
    /// [`field`](Self::field). It is rational, and a rational polynomial is its own norm.
    pub fn norm(&self, context: &Context) -> Result<Poly> {
        self.check()?;
        let Some(extension) = &self.field().0 else { return Ok(self.clone()) };
        let strides = strides(&[self]);
        let f = self.deflate(strides);
        // The minimal polynomial in θ is no canonical value, and goes no further than `Minors`.
        let terms =
            extension.minimal.iter().zip(0..).map(|(c, i)| (Monomial::new([0; 3], i), c.clone()));
        let minimal = Poly::from_unsorted(f.field(), terms.collect(), Natural::ONE);
        // The resultant is the norm times lead^(degree of f in θ).
        let minors = Minors { pair: [&minimal, &f], main: Slot::Theta, index: 0, keep: 1 };
        let norm = minors.compute(&Field::rationals(), 0, context)?.0;
        let lead = extension.minimal[f.field().degree() as usize].unsigned_abs_ref();
        let excess = lead.pow(f.extent(Slot::Theta) as u64 - 1);
        let norm = norm.scale(&crate::Rational::from_naturals(Natural::ONE, excess));
        norm.inflate(strides).checked()
    }
}

/// The subresultants of two polynomials, for a caller who asks for them by ascending index until
/// one serves.
///
/// Euclid's algorithm passes the higher members on its way to a lower one. Their residues are kept,
/// so that the next few members cost little. That changes only the time.
///
/// ```
/// use isotopy_poly::{Context, Poly, Subresultants, Var};
///
/// let (a, b): (Poly, Poly) = ("z^3 + x*z + y".parse()?, "3*z^2 + x".parse()?);
/// let mut chain = Subresultants::new(&a, &b, Var::Z);
/// assert_eq!(chain.get(0, &Context::new())?, "4*x^3 + 27*y^2".parse()?);
/// assert_eq!(chain.get(1, &Context::new())?, "6*x*z + 9*y".parse()?);
/// # Ok::<(), isotopy_poly::Error>(())
/// ```
pub struct Subresultants {
    pair: [Poly; 2],
    var: Var,
    pass: Option<Pass>,
}

impl Subresultants {
    /// The chain of `a` and `b` with respect to `var`. Nothing is computed yet.
    pub fn new(a: &Poly, b: &Poly, var: Var) -> Self {
        Self { pair: [a.clone(), b.clone()], var, pass: None }
    }

    /// [`Poly::resultant`] for index 0, and [`Poly::subresultant`] for the others.
    pub fn get(&mut self, index: u32, context: &Context) -> Result<Poly> {
        let [a, b] = &self.pair;
        if index == 0
            && let Some(resultant) = a.resultant_by_identity(b, self.var, context)?
        {
            return Ok(resultant);
        }
        with_minors(a, b, self.var, index, index.saturating_add(1), |minors, field| {
            if let Some(pass) = &self.pass
                && let Some(found) = minors.read(pass, field, context)?
            {
                return Ok(found);
            }
            self.pass = None;
            // The reach doubles, so a long chain takes few passes and a short one wastes little.
            let found;
            (found, self.pass) = minors.compute(field, (minors.index + 1).max(2), context)?;
            Ok(found)
        })
    }
}

impl std::fmt::Debug for Subresultants {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Subresultants")
            .field("pair", &self.pair)
            .field("var", &self.var)
            .finish_non_exhaustive()
    }
}

/// The last `keep` coefficients of S_`index`, as a polynomial of degree below `keep`.
pub(crate) fn subresultant(
    a: &Poly,
    b: &Poly,
    var: Var,
    index: u32,
    keep: u32,
    context: &Context,
) -> Result<Poly> {
    with_minors(a, b, var, index, keep, |minors, field| Ok(minors.compute(field, 0, context)?.0))
}

/// Checks the arguments, and has `compute` work with the other variables deflated.
fn with_minors(
    a: &Poly,
    b: &Poly,
    var: Var,
    index: u32,
    keep: u32,
    compute: impl FnOnce(Minors, &Field) -> Result<Poly>,
) -> Result<Poly> {
    let field = a.join(b)?;
    if index >= a.degree(var).min(b.degree(var)) {
        return Err(Error::Invalid { what: "a subresultant's index must be below both degrees" });
    }
    let mut strides = strides(&[a, b]);
    strides[var.index()] = 1;
    let pair = [&a.deflate(strides), &b.deflate(strides)];
    let minors = Minors { pair, main: var.into(), index: index as usize, keep: keep as usize };
    compute(minors, field)?.inflate(strides).checked()
}
