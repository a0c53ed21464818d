//! The factors and the box, in coordinates of moderate size.

use isotopy_base::power_of_two;
use isotopy_condition::{Formula, Rule};
use isotopy_geometry::{Extent, Point};
use isotopy_interval::analytic::Analytic;
use isotopy_interval::{Bounds, Interval};
use isotopy_poly::{Error, Factors, Poly, Rational, Var};

use crate::algebra::{Charted, Precise, Rounded};
use crate::evidence::{Contents, Oracle};

/// The most terms that moving the origin may give a factor.
const MOST_TERMS: f64 = 1e6;

/// Coordinates u, in which a point is `centre + size·u`, and the box lies within ±6 and is under 4
/// wide.
pub(crate) struct Chart {
    centre: Point,
    /// A power of two.
    pub size: f64,
    /// A box that holds the exact one, and one that lies in it.
    pub outer: Extent,
    pub inner: Extent,
    pub factors: Vec<Factor>,
    /// Whether the polynomial is a negative multiple of the product of its factors' powers.
    pub is_negated: bool,
    /// If the factors are those of a set.
    pub set: Option<Set>,
    oracle: Oracle,
}

/// What the signs of the factors say of a set in the box.
pub(crate) struct Set {
    pub formula: Formula,
    /// The rule of its part that has volume.
    pub solid: Rule,
    /// The numbers of the factors, with those of least degree first.
    pub order: Vec<usize>,
}

/// An irreducible factor of the polynomial, or an analytic function of a set, in the chart.
pub(crate) struct Factor {
    /// Its place among the factors.
    pub number: usize,
    pub precise: Precise,
    pub rounded: Rounded,
    /// Whether its multiplicity is odd.
    pub is_odd: bool,
    /// The face of the box that is its zero set, if there is one.
    pub face: Option<Face>,
}

/// A face of the box.
#[derive(Clone, Copy)]
pub(crate) struct Face {
    /// The axis across it.
    pub axis: usize,
    pub is_upper: bool,
}

impl Chart {
    pub fn new(factors: &Factors, bounds: &Bounds) -> Result<Self, Error> {
        let sides = bounds.rounded();
        let halves = sides.iter().map(|[lo, hi]| hi / 2.0 - lo / 2.0);
        let exponent = isotopy_base::exponent(halves.fold(f64::MIN_POSITIVE, f64::max));
        let size = power_of_two(exponent);
        // Moving the origin makes a polynomial dense, so it is only done where it must be.
        let centre =
            sides.map(|[lo, hi]| if lo.max(-hi) > 2.0 * size { lo / 2.0 + hi / 2.0 } else { 0.0 });
        let what = "a bound of the box is beyond the range of f64";
        let exact = |x: f64| Rational::try_from(x).map_err(|_| Error::Invalid { what });
        let shifts = [exact(centre[0])?, exact(centre[1])?, exact(centre[2])?];

        let (mut outer, mut inner) = (Extent::of(&[[0.0; 3]]), Extent::of(&[[0.0; 3]]));
        for (axis, shift) in shifts.iter().enumerate().take(bounds.dimension()) {
            let ends = [bounds.lo(axis), bounds.hi(axis)];
            let [lo, hi] = ends.map(|end| Interval::from_rational(&((end - shift) >> exponent)));
            (outer.lo[axis], outer.hi[axis]) = (lo.lo(), hi.hi());
            (inner.lo[axis], inner.hi[axis]) = (lo.hi(), hi.lo());
        }
        let change =
            Var::ALL.map(|var| Poly::constant(shifts[var.index()].clone()) + Poly::var(var));
        let factor = |(number, (poly, multiplicity)): (usize, (&Poly, u32))| {
            // The number of terms that one monomial becomes.
            let spread = |(powers, ..): ([u32; 3], _, _)| {
                (0..3)
                    .filter(|&i| centre[i] != 0.0)
                    .map(|i| f64::from(powers[i]) + 1.0)
                    .product::<f64>()
            };
            if poly.terms().map(spread).fold(0.0, f64::max) > MOST_TERMS {
                return Err(Error::Limit {
                    what: "the terms of a factor about the middle of its box",
                });
            }
            let moved = if centre == [0.0; 3] { poly.clone() } else { poly.compose(&change) };
            moved.check()?;
            let precise = Precise::new(&moved, exponent);
            let mut faces = (0..bounds.dimension())
                .flat_map(|axis| [false, true].map(|is_upper| Face { axis, is_upper }));
            let is_face = |&Face { axis, is_upper }: &Face| {
                let end = if is_upper { bounds.hi(axis) } else { bounds.lo(axis) };
                poly.total_degree() == 1 && poly.substitute(Var::ALL[axis], end).is_zero()
            };
            let rounded = precise.rounded();
            let face = faces.find(is_face);
            Ok(Factor { number, precise, rounded, is_odd: multiplicity % 2 == 1, face })
        };
        let is_negated = factors.sign().is_lt();
        let factors = factors.iter().enumerate().map(factor).collect::<Result<_, Error>>()?;
        Ok(Self {
            centre,
            size,
            outer,
            inner,
            factors,
            is_negated,
            set: None,
            oracle: Oracle::default(),
        })
    }

    pub fn with_oracle(self, oracle: Oracle) -> Self {
        Self { oracle, ..self }
    }

    /// The same with some analytic functions after its factors.
    pub fn with_functions(mut self, functions: &[Analytic]) -> Self {
        for function in functions.iter().cloned() {
            let precise =
                Precise::Function(Charted { function, centre: self.centre, size: self.size });
            let (number, rounded) = (self.factors.len(), precise.rounded());
            self.factors.push(Factor { number, precise, rounded, is_odd: false, face: None });
        }
        self
    }

    /// The same for the set of a formula, which must have these factors and be for this box.
    pub fn with_formula(self, formula: Formula) -> Self {
        let chart = self.with_functions(formula.functions());
        let mut order: Vec<usize> = formula.rule().support().collect();
        order.sort_by_key(|&k| chart.factors[k].rounded.degree().unwrap_or(usize::MAX));
        Self { set: Some(Set { solid: formula.rule().solid(), formula, order }), ..chart }
    }

    pub fn has_oracle(&self) -> bool {
        self.oracle.of_factors.is_some()
    }

    /// What the oracle says of some factors in a box that differs from this one by less than
    /// `slack` at each end: a larger one if that is positive, and a smaller one if it is negative.
    pub fn ask(&self, extent: &Extent, slack: f64, factors: &[usize]) -> Option<Contents> {
        self.oracle.of_factors.as_ref()?(&self.exact(extent, slack)?, factors)
    }

    /// What it says of the boundary of a set there. Only features of this `pair` count as singular.
    pub fn ask_of_set(
        &self,
        extent: &Extent,
        slack: f64,
        rule: &Rule,
        pair: Option<[usize; 2]>,
    ) -> Option<Contents> {
        self.oracle.of_rule.as_ref()?(&self.exact(extent, slack)?, rule, pair)
    }

    /// The part of a box that is surely in the true one.
    pub fn inside(&self, extent: &Extent) -> Extent {
        Extent {
            lo: [0, 1, 2].map(|i| extent.lo[i].max(self.inner.lo[i])),
            hi: [0, 1, 2].map(|i| extent.hi[i].min(self.inner.hi[i])),
        }
    }

    /// A flat box that holds the face with the number `2·axis + upper`.
    pub fn slab(&self, face: usize) -> Extent {
        let (axis, mut slab) = (face / 2, self.outer);
        match face % 2 {
            0 => slab.hi[axis] = self.inner.lo[axis],
            _ => slab.lo[axis] = self.inner.hi[axis],
        }
        slab
    }

    fn exact(&self, extent: &Extent, slack: f64) -> Option<Bounds> {
        // Short bounds make exact work quick. The step is a power of two, so only the rounding
        // changes them.
        let step = power_of_two(isotopy_base::exponent(slack)).copysign(slack);
        let side = |axis: usize| {
            let ends = [(extent.lo[axis] / step).floor(), (extent.hi[axis] / step).ceil()];
            let exact = |x: f64| Rational::try_from(x).ok();
            let [lo, hi] = ends.map(|end| {
                Some(exact(self.centre[axis])? + exact(self.size)? * exact(end * step)?)
            });
            lo.zip(hi)
        };
        Bounds::new([side(0)?, side(1)?, side(2)?]).ok()
    }

    /// A point in these coordinates, with one rounding of each.
    #[inline]
    pub fn local(&self, p: Point) -> Point {
        [0, 1, 2].map(|i| (p[i] - self.centre[i]) / self.size)
    }

    /// A point in the caller's coordinates.
    #[inline]
    pub fn world(&self, u: Point) -> Point {
        [0, 1, 2].map(|i| self.centre[i] + self.size * u[i])
    }

    /// A point that was found, in the caller's coordinates, with those that are fixed taken from
    /// another.
    pub fn keeping(&self, found: Point, original: Point, fixed: [bool; 3]) -> Point {
        let found = self.world(found);
        [0, 1, 2].map(|i| if fixed[i] { original[i] } else { found[i] })
    }
}
