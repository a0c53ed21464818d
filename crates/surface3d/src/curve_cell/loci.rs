//! The algebra that all curve cells of a factor share: its discriminants in z and in y, and the
//! multiple roots over their factors. Each part is computed when a cell first needs it.

use std::sync::OnceLock;

use isotopy_interval::bernstein::{Expansion, Part};
use isotopy_interval::enclosure::Single;
use isotopy_isolate::Solver;
use isotopy_isolate::filter::FloatPoly;
use isotopy_poly::{Poly, Var};

/// The highest total degree of a factor that has curve cells. Its discriminant in y is extra work,
/// which up to here is small beside the exact cells that it spares.
const MOST_DEGREE: u32 = 8;

/// How often a footprint is quartered to show that a silhouette is above or below the cell.
const HALVINGS: u32 = 3;

/// Whether a polynomial is proved to have no zero in a box.
fn misses(poly: &Expansion, sides: [[f64; 2]; 3]) -> bool {
    !poly.rounded(sides).range([Part::All; 3], [0; 3]).contains_zero()
}

/// Whether one of two polynomials misses each quarter of a box, or each quarter of that, and so on.
fn are_apart(polys: [&Expansion; 2], [xs, ys, zs]: [[f64; 2]; 3], halvings: u32) -> bool {
    let halves = |[lo, hi]: [f64; 2]| [[lo, lo.midpoint(hi)], [lo.midpoint(hi), hi]];
    let mut quarters = halves(xs).into_iter().flat_map(|xs| halves(ys).map(|ys| [xs, ys, zs]));
    halvings > 0
        && quarters.all(|sides| {
            polys.iter().any(|poly| misses(poly, sides)) || are_apart(polys, sides, halvings - 1)
        })
}

/// The value in `slot`, computed first if it is not there. No lock is held meanwhile: the algebra
/// is parallel, and a thread that waits for it may take up another cell that asks for the same.
pub(crate) fn cached<T>(
    slot: &OnceLock<Option<T>>,
    compute: impl FnOnce() -> Option<T>,
) -> Option<&T> {
    if slot.get().is_none() {
        let value = compute();
        slot.get_or_init(|| value);
    }
    slot.get()?.as_ref()
}

/// What is known of one factor f of the surface.
#[derive(Debug)]
pub(crate) struct Loci {
    f: Poly,
    pub float: FloatPoly,
    /// The factors of the discriminant in z, each ready for tables.
    folds: Vec<(Branch, Expansion)>,
    /// Those of the discriminant in y.
    turns: OnceLock<Option<Vec<Branch>>>,
}

/// An irreducible factor of the discriminant of f in one variable.
#[derive(Debug)]
pub(super) struct Branch {
    f: Poly,
    var: Var,
    curve: Poly,
    /// Whether its square divides the discriminant. If not, it is taken to be under no singular
    /// curve, which spares a costly test and can only lose a curve cell.
    is_repeated: bool,
    /// The curve, unless its degree is too high.
    pub float: Option<FloatPoly>,
    roots: OnceLock<Option<Roots>>,
}

/// The [multiple roots](isotopy_isolate::filter::MultipleRoots) over a branch, in floating point.
#[derive(Debug)]
pub(super) struct Roots {
    all: Expansion,
    pub highest: FloatPoly,
    pub multiplicity: u32,
    /// Whether the roots of `highest` are proved to be singular points.
    pub is_singular: bool,
}

/// The one factor of the discriminant in z over which a cell may hold multiple roots.
#[derive(Clone, Copy)]
pub(super) struct Shadow<'a> {
    pub curve: &'a FloatPoly,
    /// They are singular.
    pub roots: &'a Roots,
    /// Whether the curve is free of y. If it is not, its derivative in y has no zero in the cell.
    pub is_upright: bool,
}

/// A cell is not proved to be a curve cell.
pub(super) struct Unproved;

impl Branch {
    /// The distinct factors of the discriminant of `f`, if they are proved irreducible.
    fn all(solver: &Solver, f: &Poly, var: Var) -> Option<Vec<Self>> {
        let mut curves = Vec::new();
        for locus in solver.branch_locus(f, var).ok()?.iter() {
            if locus.is_zero() {
                return None;
            } else if locus.is_constant() {
                continue;
            }
            let factors = solver.factor(locus).ok().filter(|factors| factors.is_complete())?;
            curves.extend(factors.iter().map(|(curve, power)| (curve.clone(), power == 1)));
        }
        curves.sort();
        curves.dedup_by(|a, b| a.0 == b.0);
        let branch = |(curve, is_simple): (Poly, bool)| Self {
            f: f.clone(),
            var,
            is_repeated: !is_simple,
            float: FloatPoly::new(&curve),
            curve,
            roots: OnceLock::new(),
        };
        Some(curves.into_iter().map(branch).collect())
    }

    /// The multiple roots over it, unless a degree is too high.
    pub fn roots(&self, solver: &Solver) -> Option<&Roots> {
        self.float.as_ref()?;
        cached(&self.roots, || {
            let Self { f, var, curve, .. } = self;
            let roots = solver.multiple_roots(f, *var, curve).ok()?;
            let is_singular = self.is_repeated
                && roots.multiplicity > 1
                && solver.are_singular(f, *var, curve, &roots.highest).ok()?;
            Some(Roots {
                highest: FloatPoly::new(&roots.highest)?,
                all: Expansion::new(&roots.all)?,
                multiplicity: roots.multiplicity,
                is_singular,
            })
        })
    }
}

impl Loci {
    /// `None` if `f` can have no curve cells, or is not worth trying.
    pub fn new(solver: &Solver, f: &Poly) -> Option<Self> {
        if f.degree(Var::Z) < 2 || f.total_degree() > MOST_DEGREE {
            return None;
        }
        let with_table =
            |branch: Branch| Expansion::new(&branch.curve).map(|table| (branch, table));
        let folds = Branch::all(solver, f, Var::Z)?.into_iter().map(with_table);
        let folds: Vec<_> = folds.collect::<Option<_>>()?;
        let is_singular = |(branch, _): &(Branch, _)| {
            branch.is_repeated && branch.roots(solver).is_some_and(|roots| roots.is_singular)
        };
        folds.iter().any(is_singular).then_some(())?;
        Some(Self { f: f.clone(), float: FloatPoly::new(f)?, folds, turns: OnceLock::new() })
    }

    /// The curves in x and z over which f has a multiple root in y, if all have a low degree.
    pub(super) fn turns(&self, solver: &Solver) -> Option<&[Branch]> {
        let is_low = |branches: &Vec<Branch>| branches.iter().all(|branch| branch.float.is_some());
        Some(cached(&self.turns, || Branch::all(solver, &self.f, Var::Y).filter(is_low))?)
    }

    /// The shadow in a cell, if it needs one. No other factor of the discriminant has a common zero
    /// in the cell with the polynomial of all its multiple roots.
    pub(super) fn shadow(
        &self,
        solver: &Solver,
        cell: &[[Single; 2]; 3],
    ) -> Result<Option<Shadow<'_>>, Unproved> {
        let sides = cell.map(|[lo, hi]| {
            [(lo.mid() - lo.radius()).next_down(), (hi.mid() + hi.radius()).next_up()]
        });
        let mut shadow = None;
        for (branch, expansion) in &self.folds {
            let table = expansion.rounded(sides);
            if !table.range([Part::All; 3], [0; 3]).contains_zero() {
                continue;
            }
            let roots = branch.roots(solver).ok_or(Unproved)?;
            // A singular curve that seems to be in the cell nearly always is.
            let halvings = if roots.is_singular { 0 } else { HALVINGS };
            if misses(&roots.all, sides) || are_apart([expansion, &roots.all], sides, halvings) {
                continue;
            }
            let is_upright = branch.curve.degree(Var::Y) == 0;
            let is_graph = is_upright || !table.range([Part::All; 3], [0, 1, 0]).contains_zero();
            if shadow.is_some() || !roots.is_singular || !is_graph {
                return Err(Unproved);
            }
            shadow =
                Some(Shadow { curve: branch.float.as_ref().ok_or(Unproved)?, roots, is_upright });
        }
        Ok(shadow)
    }
}
