//! The crate's entry: a factored surface, and its patch in a box.

use std::cmp::Ordering;
use std::sync::OnceLock;

use isotopy_condition::Rule;
use isotopy_condition::strata::Setting;
use isotopy_curve2d::{Error, Patch};
use isotopy_interval::Bounds;
use isotopy_isolate::{Point, Solver};
use isotopy_poly::{Context, Factors, Poly, Var};

use crate::boundary::boundary;
use crate::curve_cell::{self, Loci};
use crate::decomposition::Decomposition;
use crate::lift::{Lifted, triangulate};
use crate::local::{Factor, LocalSurface};

/// A complex isotopic to the zero set of `f` in a box.
///
/// # Errors
/// If `f` is zero, if `bounds` has two axes, or if the exact algebra stops.
#[doc(alias = "TopSur")]
pub fn topology(f: &Poly, bounds: &Bounds, context: &Context) -> Result<Patch, Error> {
    if f.is_zero() {
        return Err(Error::Input("the zero polynomial vanishes on the whole box"));
    }
    let factors = f.factor(context)?;
    let all: Vec<usize> = (0..factors.len()).collect();
    Surface::new(&factors, context).patch(bounds, &all)
}

/// A factored polynomial with the algebra that its boxes share. Threads can share it too.
#[derive(Debug)]
pub struct Surface {
    solver: Solver,
    factors: Vec<Factor>,
    negated: bool,
    /// For each factor, what its curve cells share, if it can have any.
    loci: Vec<OnceLock<Option<Loci>>>,
}

impl Surface {
    /// Prepares a surface. Projections are computed when a box first needs them.
    ///
    /// The factors should come from [`Poly::factor`]. One that is not primitive in z, such as
    /// `x*z`, makes [`patch`](Self::patch) fail.
    pub fn new(factors: &Factors, context: &Context) -> Self {
        Self {
            solver: Solver::new(context),
            factors: factors
                .iter()
                .map(|(poly, multiplicity)| Factor::new(poly, multiplicity))
                .collect(),
            negated: factors.sign() == Ordering::Less,
            loci: factors.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// A complex isotopic to the surface in a box, where the caller has proved that only the
    /// factors numbered in `live` can vanish.
    ///
    /// Triangles face the side where the polynomial is positive; on a factor of even multiplicity,
    /// the side where that factor is.
    ///
    /// # Errors
    /// If `bounds` has two axes, if `live` is not an ascending list of factors, or if the exact
    /// algebra stops.
    pub fn patch(&self, bounds: &Bounds, live: &[usize]) -> Result<Patch, Error> {
        let local = self.local(bounds, live)?;
        let Lifted { vertices, triangles, edges, rigid, .. } =
            triangulate(&Decomposition::new(&local)?)?;
        Ok(Patch::new(vertices, triangles, &edges)?.with_rigid_faces(rigid))
    }

    /// A [`patch`](Self::patch) by floating point alone, if the box is small and beside or on a
    /// singular curve of its one live factor. The first call takes some algebra that only many
    /// boxes repay. `None` proves nothing.
    #[doc(hidden)]
    pub fn curve_cell(&self, bounds: &Bounds, live: &[usize]) -> Option<Patch> {
        let &[factor] = live else { return None };
        curve_cell::patch(&self.local(bounds, live).ok()?, &self.loci[factor])
    }

    /// A complex isotopic to the boundary of a set in a box, but for the faces that close it. The
    /// factors must be those of the rule's formula, with its variables renamed to `variables`.
    ///
    /// # Errors
    /// As [`patch`](Self::patch).
    #[doc(hidden)]
    pub fn boundary(
        &self,
        bounds: &Bounds,
        rule: &Rule,
        variables: [Var; 3],
    ) -> Result<Patch, Error> {
        let local = self.local(bounds, &rule.support().collect::<Vec<_>>())?;
        let factors: Vec<Poly> = self.factors.iter().map(|factor| factor.poly.clone()).collect();
        let setting = Setting { rule, solver: &self.solver, factors: &factors, variables };
        boundary(&Decomposition::new(&local)?, setting)
    }

    /// The highest total degree among the factors of the discriminant of `factor` in z. Later
    /// patches find that algebra done.
    ///
    /// # Errors
    /// If the exact algebra stops.
    #[doc(hidden)]
    pub fn branch_degree(&self, factor: &Poly) -> Result<u32, Error> {
        let mut highest = 0;
        for locus in self.solver.branch_locus(factor, Var::Z)?.iter().filter(|p| !p.is_constant()) {
            let branches = self.solver.factor(locus)?;
            highest = branches.iter().map(|branch| branch.0.total_degree()).fold(highest, u32::max);
        }
        Ok(highest)
    }

    fn local<'a>(&'a self, bounds: &'a Bounds, live: &[usize]) -> Result<LocalSurface<'a>, Error> {
        if bounds.dimension() != 3 {
            return Err(Error::Input("a surface needs a box with three axes"));
        }
        if !live.is_sorted_by(|a, b| a < b) || live.last() >= Some(&self.factors.len()) {
            return Err(Error::Input("the live factors are not an ascending list of factors"));
        }
        // A factor that is not live has one sign in the box, so any point tells it.
        let corner = (0..3).fold(Point::empty(), |point, axis| point.extend(bounds.lo(axis)));
        let mut negated = self.negated;
        for (index, factor) in self.factors.iter().enumerate() {
            if factor.odd && !live.contains(&index) {
                negated ^= self.solver.sign(&factor.poly, &corner)?.is_lt();
            }
        }
        let factors = live.iter().map(|&index| &self.factors[index]).collect();
        Ok(LocalSurface { solver: &self.solver, factors, negated, bounds })
    }
}
