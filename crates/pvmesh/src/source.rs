//! A factor prepared for subdivision, in whichever form suits it: whole tables, a list of terms, or
//! the models of a function.

use std::cmp::Ordering;
use std::sync::OnceLock;

use isotopy_interval::bernstein::Expansion;
use isotopy_interval::{Bounds, Interval};
use isotopy_isolate::critical::CriticalPoints;
use isotopy_poly::{Context, Poly, Var};
use rustc_hash::FxHashSet;

use crate::Cell;
use crate::error::Result;
use crate::face_cell::face_of;
use crate::grid::Grid;
use crate::local::LocalFactor;
use crate::modelled::Modeller;
use crate::policy::cost::Costs;
use crate::series::{Basis, Series};
use crate::sparse::Sparse;

/// Splitting a table of this many coefficients, and this many for each term, takes about as long
/// as making the models of the children.
const SMALL_TABLE: u64 = 2000;
const COEFFICIENTS_PER_TERM: u64 = 300;

/// Past this degree a power changes by more than a table's 53 bits when its base is doubled, and
/// hides the other terms.
const STEEP_DEGREE: u32 = 64;

/// A steep factor is kept as terms only if its degree is over this many times their number.
const DEGREE_PER_TERM: u64 = 4;

/// With up to this many powers of a variable, terms seldom cancel by more than a few bits.
const FEW_POWERS: usize = 12;

/// Whether a polynomial whose table has `size` coefficients is better kept as a list of terms.
fn is_sparse(poly: &Poly, size: u64) -> bool {
    // Terms such as those of (x − 1)³⁰ cancel, and then only small cells have a useful model.
    let is_filled = |axis: usize| {
        let powers: FxHashSet<_> = poly.terms().map(|(powers, ..)| powers[axis]).collect();
        powers.len() > FEW_POWERS.max(poly.degree(Var::ALL[axis]) as usize / 2)
    };
    let terms = poly.term_count() as u64;
    let is_large = size > SMALL_TABLE.max(COEFFICIENTS_PER_TERM * terms);
    let is_steep = |var| {
        poly.degree(var) > STEEP_DEGREE && u64::from(poly.degree(var)) > DEGREE_PER_TERM * terms
    };
    (is_large || Var::ALL.into_iter().any(is_steep)) && !(0..3).any(is_filled)
}

#[derive(Debug)]
enum Form {
    Dense(Poly, Box<Expansion>),
    Sparse(Poly, Box<Sparse>),
    Function(Box<Modeller>),
}

/// A factor, prepared for subdivision.
#[derive(Debug)]
pub(crate) struct Source {
    /// Whether its multiplicity is odd.
    pub odd: bool,
    /// Whether it depends on each variable.
    pub depends_on: [bool; 3],
    /// The face of the box that it is the plane of, if any: the axis, and whether it is the upper
    /// one.
    pub face: Option<(usize, bool)>,
    pub costs: Costs,
    /// The exact test of its value at a critical point, made when it is first needed.
    critical: OnceLock<CriticalPoints>,
    basis: OnceLock<Option<Basis>>,
    form: Form,
}

impl Source {
    pub fn new(poly: &Poly, multiplicity: u32, bounds: &Bounds) -> Result<Self> {
        let degrees = Var::ALL.map(|var| u64::from(poly.degree(var)));
        let size = degrees.iter().fold(1_u64, |size, degree| size.saturating_mul(degree + 1));
        let rounds: u64 = degrees.iter().sum();
        let expansion = (!is_sparse(poly, size)).then(|| Expansion::new(poly)).flatten();
        let (form, costs) = match expansion {
            Some(own) => (Form::Dense(poly.clone(), Box::new(own)), Costs::dense(size, rounds)),
            None => {
                let sparse = Sparse::new(poly)?;
                let costs = sparse.costs();
                (Form::Sparse(poly.clone(), Box::new(sparse)), costs)
            }
        };
        let odd = multiplicity % 2 == 1;
        let depends_on = degrees.map(|degree| degree > 0);
        Ok(Self {
            odd,
            depends_on,
            face: face_of(poly, bounds),
            costs,
            critical: OnceLock::new(),
            basis: OnceLock::new(),
            form,
        })
    }

    /// A factor that is no polynomial. Its sign is not that of any product, so it counts as even.
    pub fn of_function(modeller: Modeller) -> Self {
        Self {
            odd: false,
            depends_on: modeller.degrees.map(|degree| degree > 0),
            face: None,
            costs: modeller.costs(),
            critical: OnceLock::new(),
            basis: OnceLock::new(),
            form: Form::Function(Box::new(modeller)),
        }
    }

    /// The factor, if it is a polynomial.
    pub fn poly(&self) -> Option<&Poly> {
        match &self.form {
            Form::Dense(poly, _) | Form::Sparse(poly, _) => Some(poly),
            Form::Function(_) => None,
        }
    }

    /// The polynomial, and its form for whole tables, if it has that.
    pub fn expansion(&self) -> Option<(&Poly, &Expansion)> {
        match &self.form {
            Form::Dense(poly, expansion) => Some((poly, expansion)),
            _ => None,
        }
    }

    /// The series of a polynomial on a cell, if that is a whole table of moderate degree. A series
    /// reaches outside the cell, so the table of a function has none.
    pub fn series(&self, local: &LocalFactor) -> Option<Series> {
        let LocalFactor::Dense(table) = local else { return None };
        self.basis.get_or_init(|| Basis::new(self.poly()?)).as_ref()?.series(table)
    }

    /// The sign at the one critical point in a small box, if that is proved. For a function it is
    /// never proved to be zero.
    pub fn critical_sign(
        &self,
        around: &[Interval; 3],
        dimension: usize,
        context: &Context,
    ) -> Result<Option<Ordering>> {
        Ok(match &self.form {
            Form::Dense(poly, _) | Form::Sparse(poly, _) => {
                let test = self.critical.get_or_init(|| CriticalPoints::new(poly, dimension));
                test.sign(around, context)?
            }
            Form::Function(modeller) => modeller.critical_sign(around),
        })
    }

    /// The bytes that the factor takes on one cell.
    pub fn local_size(&self) -> usize {
        let count = match &self.form {
            Form::Dense(poly, _) => {
                Var::ALL.map(|var| poly.degree(var) as usize + 1).iter().product()
            }
            Form::Sparse(_, sparse) => sparse.model_counts().iter().product(),
            Form::Function(modeller) => modeller.size(),
        };
        size_of::<f64>() * count
    }

    /// The factor on a cell, computed in f64.
    pub fn rounded<'a>(&'a self, grid: &'a Grid, cell: Cell) -> LocalFactor<'a> {
        match &self.form {
            Form::Dense(_, expansion) => LocalFactor::Dense(expansion.rounded(grid.sides(cell))),
            Form::Sparse(_, sparse) => LocalFactor::Sparse(sparse.rounded(grid, cell)),
            Form::Function(modeller) => modeller.local(grid, cell, false),
        }
    }

    /// The factor on a cell, as accurately as its back end can give it.
    pub fn precise<'a>(
        &'a self,
        grid: &'a Grid,
        cell: Cell,
        context: &Context,
    ) -> Result<LocalFactor<'a>> {
        Ok(match &self.form {
            Form::Dense(_, expansion) => {
                LocalFactor::Dense(expansion.precise(&grid.exact(cell)?, context)?)
            }
            Form::Sparse(_, sparse) => LocalFactor::Sparse(sparse.precise(grid, cell, context)?),
            Form::Function(modeller) => modeller.local(grid, cell, true),
        })
    }

    /// The cheaper of the two that is accurate enough.
    pub fn local<'a>(
        &'a self,
        grid: &'a Grid,
        cell: Cell,
        context: &Context,
    ) -> Result<LocalFactor<'a>> {
        let local = self.rounded(grid, cell);
        if local.is_inaccurate() { self.precise(grid, cell, context) } else { Ok(local) }
    }
}
