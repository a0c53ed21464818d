//! Factors that are not polynomials, and the tables that stand for them on a cell.
//!
//! Such a table is [a Taylor model's](Taylor::tabulate). Each test on it concludes something at one
//! point at a time, from the value and the first two derivatives there, so it holds of the function.
//! Where it leaves a sign at a point in doubt, the function itself is asked.
//!
//! A function may be undefined in part of a cell. It then has no table, only a range. If that has a
//! sign, the factor is taken to have it throughout, which changes nothing for a rule that does not
//! ask about it there.

use std::cmp::Ordering;
use std::panic::AssertUnwindSafe;

use isotopy_interval::analytic::{Analytic, Tabulated, Taylor};
use isotopy_interval::bernstein::{Shape, Table};
use isotopy_interval::{Ball, Interval};

use crate::error::{Error, Result};
use crate::function::{Function, quadratic_model};
use crate::grid::{Grid, between};
use crate::local::{LocalFactor, MOST_RELATIVE_ERROR, sign_of};
use crate::policy::cost::Costs;
use crate::{Cell, Options};

/// The degree of a model. With a higher one cells may be larger, and each takes longer to split.
const DEGREE: u32 = 6;
/// Only the terms up to this degree cancel enough to need many bits.
const PRECISE_DEGREE: usize = 2;
const PRECISE_BITS: u64 = 192;
/// A part of a table is kept in place of a new model while its error is below this share of its
/// largest coefficient.
const STALE: f64 = 1.0 / 256.0;
/// The same where flatness is bounded, for which second derivatives must be known well.
const STALE_IF_FINE: f64 = 1.0 / 8192.0;
/// A new table with a greater share of error says next to nothing.
const LOOSE: f64 = 0.25;

/// A function, in one of the two ways to bound it.
pub(crate) enum Smooth {
    Analytic(Analytic),
    /// No subdivision that holds one is given out, so none can be seen after it has panicked.
    Given(AssertUnwindSafe<Box<dyn Function>>),
}

/// A function, prepared for subdivision.
pub(crate) struct Modeller {
    function: Smooth,
    dimension: usize,
    pub degrees: [u32; 3],
    shape: Shape,
    /// Whether vertices must be proved close to the set.
    is_fine: bool,
}

impl std::fmt::Debug for Modeller {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Modeller").field("degrees", &self.degrees).finish_non_exhaustive()
    }
}

/// A function on a cell on which it is smooth.
#[derive(Clone, Debug)]
pub(crate) struct Modelled<'a> {
    pub table: Table<'a>,
    of: &'a Modeller,
    grid: &'a Grid,
    cell: Cell,
    /// As for [`Tabulated`].
    scale: f64,
    noise: f64,
    /// Whether roots are to be found from the function's values, which are better than the table's.
    pub is_polished: bool,
}

/// Encloses an open set about the points of a cell within `spread` of one, in unit coordinates.
pub(crate) fn place(grid: &Grid, cell: Cell, point: [f64; 3], spread: f64) -> [Interval; 3] {
    let (sides, widths) = (grid.sides(cell), grid.widths(cell));
    [0, 1, 2].map(|axis| {
        let fractions = [point[axis] - spread, point[axis] + spread];
        let [lo, hi] = between(sides[axis], widths[axis], fractions);
        Interval::new(lo, hi)
    })
}

impl Modeller {
    pub fn new(function: Smooth, dimension: usize, options: &Options) -> Result<Self> {
        let degrees = match &function {
            Smooth::Analytic(own) => own.degrees().map(|own| own.unwrap_or(DEGREE).min(DEGREE)),
            Smooth::Given(_) => [0, 1, 2].map(|axis| if axis < dimension { 2 } else { 0 }),
        };
        if dimension == 2 && degrees[2] > 0 {
            return Err(Error::Invalid { what: "the function has z, but the box is plane" });
        }
        let shape = Shape::new(degrees).ok_or(Error::Internal { what: "a model is too large" })?;
        Ok(Self { function, dimension, degrees, shape, is_fine: options.flatness.is_some() })
    }

    /// The number of a table's coefficients.
    pub fn size(&self) -> usize {
        self.degrees.iter().map(|&degree| degree as usize + 1).product()
    }

    pub fn costs(&self) -> Costs {
        Costs::dense(self.size() as u64, self.degrees.iter().map(|&degree| u64::from(degree)).sum())
    }

    fn range(&self, region: [Interval; 3]) -> Interval {
        match &self.function {
            Smooth::Analytic(own) => own.range(&region),
            Smooth::Given(own) => own.enclose(region, [0; 3]),
        }
    }

    /// The strict sign at the one critical point in a small box, if that is proved.
    pub fn critical_sign(&self, around: &[Interval; 3]) -> Option<Ordering> {
        let Smooth::Analytic(own) = &self.function else { return None };
        own.critical_sign(around, self.dimension)
    }

    /// Narrows the low terms of a cell's model, from its exact centre.
    fn narrow(&self, model: &mut Taylor, grid: &Grid, cell: Cell) -> Option<()> {
        let Smooth::Analytic(own) = &self.function else { return None };
        let exact = grid.exact(cell).ok()?;
        let each = |sign: i32| {
            [0, 1, 2].map(|axis| match axis < self.dimension {
                true => {
                    let twice =
                        exact.hi(axis) + exact.lo(axis) * isotopy_poly::Rational::from(sign);
                    Ball::from_rational(&twice, PRECISE_BITS).scaled(-1)
                }
                false => Ball::zero(),
            })
        };
        model.narrow(&own.precise_terms([each(1), each(-1)], PRECISE_DEGREE, PRECISE_BITS)?);
        Some(())
    }

    /// The function on a cell. A `precise` model has an error that is relative to its own size there.
    pub fn local<'a>(&'a self, grid: &'a Grid, cell: Cell, precise: bool) -> LocalFactor<'a> {
        let range = self.range(place(grid, cell, [0.5; 3], 0.5));
        if !range.contains_zero() {
            return LocalFactor::Rough { range, is_smooth: true };
        }
        let centre = place(grid, cell, [0.5; 3], 0.0);
        let halves =
            grid.widths(cell).map(|w| Interval::new(w.next_down() / 2.0, w.next_up() / 2.0));
        let model = match &self.function {
            Smooth::Analytic(own) => own.on_box(centre, halves, DEGREE as usize),
            Smooth::Given(own) => Some(quadratic_model(&*own.0, [centre, halves], self.dimension)),
        };
        let Some(mut model) = model else { return LocalFactor::Rough { range, is_smooth: false } };
        let is_polished = self.is_fine && model.remainder > model.noise();
        if precise {
            self.narrow(&mut model, grid, cell);
        }
        match model.tabulate(&self.shape) {
            Some(Tabulated { table, scale, noise }) => LocalFactor::Modelled(Modelled {
                table,
                of: self,
                grid,
                cell,
                scale,
                noise,
                is_polished,
            }),
            None => LocalFactor::Rough { range, is_smooth: true },
        }
    }
}

impl<'a> Modelled<'a> {
    /// The same on a child, given the part of its table there.
    pub fn part(&self, cell: Cell, table: Table<'a>) -> Self {
        let Self { of, grid, scale, noise, is_polished, .. } = *self;
        Self { table, of, grid, cell, scale, noise, is_polished }
    }

    /// Whether rounding is most of the error, and hides much of what the table could tell.
    pub fn is_noisy(&self) -> bool {
        self.noise > MOST_RELATIVE_ERROR * self.table.magnitude()
            && 2.0 * self.noise > self.table.error()
    }

    /// Whether a part of an older table is much worse than a new one would be.
    pub fn is_stale(&self) -> bool {
        let share = if self.of.is_fine { STALE_IF_FINE } else { STALE };
        self.table.error() > share * self.table.magnitude() || self.is_noisy()
    }

    /// Whether the function changes too fast on the cell for a table to follow it.
    pub fn is_loose(&self) -> bool {
        let magnitude = self.table.magnitude();
        self.table.error() > LOOSE * magnitude && self.noise < MOST_RELATIVE_ERROR * magnitude
    }

    /// Encloses the value at a point of the unit cube, without the table.
    pub fn value(&self, point: [f64; 3]) -> Interval {
        self.of.range(place(self.grid, self.cell, point, 0.0)) * Interval::point(self.scale)
    }

    /// Whether it is positive or negative there, if that proves it.
    pub fn sign_at(&self, point: [f64; 3]) -> Option<bool> {
        sign_of(self.value(point))
    }

    /// Roughly a positive multiple of the value at a point.
    pub fn residual(&self, point: [f64; 3]) -> f64 {
        match &self.of.function {
            _ if !self.is_polished => self.table.at(point, [0; 3]).mid(),
            Smooth::Analytic(own) => {
                own.value(place(self.grid, self.cell, point, 0.0).map(Interval::mid))
            }
            Smooth::Given(_) => self.value(point).mid(),
        }
    }
}
