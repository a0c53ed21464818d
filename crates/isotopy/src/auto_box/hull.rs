//! How far a set reaches in a box, by halving the farthest cell in which it may have a point.
//!
//! Cells are dropped only where the signs of Bernstein coefficients, and of the ranges of analytic
//! functions, make the rule false. So a reach may be too long, but only rounding can make it too
//! short.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use isotopy_condition::{Formula, Rule};
use isotopy_interval::analytic::Analytic;
use isotopy_interval::bernstein::{Expansion, Table};
use isotopy_interval::{Bounds, Interval};
use isotopy_poly::{Context, Poly, Var};

use super::view::{Shape, Sides, View};
use crate::Error;

/// A search ends at a cell that has been halved this often: a 64th of the box, which is well within
/// the margin of a view.
const LEVELS: u32 = 6;
/// A search halves at most this many cells, which is enough for a rim that is all equally far.
const MOST_CELLS: usize = 1500;
/// It also stops once it has halved this many coefficients. That bounds its time, and its memory at
/// 64 bytes for each.
const MOST_COEFFICIENTS: usize = 1 << 20;
/// A step of a function counts as this many coefficients, so that a search takes milliseconds.
const STEP_COST: usize = 8;
/// The hull is sought again in the last one while some side falls below this share of what it was.
const PROGRESS: f64 = 0.75;
/// Each round can gain five bits, so this many cross the range between a horizon and a point.
const ROUNDS: usize = 24;

/// The zeros of one polynomial are searched only if its table has at most this many coefficients.
/// They have a fair box already, so a better one is not worth much time.
const LARGEST_TABLE: u64 = 3000;
/// For the same reason, this stands for [`MOST_COEFFICIENTS`] in such a search.
const FEW_COEFFICIENTS: usize = 1 << 15;

/// A set, ready to be searched.
pub struct Set<'a> {
    /// `None` for the zeros of one polynomial.
    rule: Option<&'a Rule>,
    /// One for each factor; `None` if it is too large, and so never has a known sign.
    expansions: Vec<Option<Expansion>>,
    /// The rule numbers these after the factors.
    functions: &'a [Analytic],
    context: &'a Context,
}

#[derive(Clone)]
struct Cell<'a> {
    sides: Sides,
    level: u32,
    rule: Option<&'a Rule>,
    /// The factors that may vanish in it.
    tables: Vec<(usize, Table<'a>)>,
}

impl<'a> Set<'a> {
    pub fn new(formula: &'a Formula, context: &'a Context) -> Self {
        let expansions = formula.factors().iter().map(|(f, _)| Expansion::new(f)).collect();
        Self { rule: Some(formula.rule()), expansions, functions: formula.functions(), context }
    }

    /// The zeros of a polynomial, unless it is too large.
    pub fn of_zeros(f: &Poly, context: &'a Context) -> Option<Self> {
        let size: u64 = Var::ALL.iter().map(|&var| u64::from(f.degree(var)) + 1).product();
        let expansion = (size <= LARGEST_TABLE).then(|| Expansion::new(f))??;
        Some(Self { rule: None, expansions: vec![Some(expansion)], functions: &[], context })
    }

    /// A small box around the part of the set in a box; `None` if there is no such part. A side
    /// that is below `least` is as good as a point.
    pub fn hull(&self, mut sides: Sides, least: f64) -> Result<Option<Sides>, Error> {
        for _ in 0..ROUNDS {
            let whole = self.cell(&sides)?;
            let mut is_smaller = false;
            for (axis, side) in sides.iter_mut().enumerate() {
                let below = self.farthest(whole.clone(), &|sides| -sides[axis][0])?;
                let above = self.farthest(whole.clone(), &|sides| sides[axis][1])?;
                let Some((lo, hi)) = below.zip(above).map(|(below, hi)| (-below, hi)) else {
                    return Ok(None);
                };
                // Searches that are cut short may disagree about a set that is empty.
                if hi <= lo {
                    return Ok(None);
                } else if side[1] - side[0] > least {
                    is_smaller |= hi - lo < PROGRESS * (side[1] - side[0]);
                    *side = [lo, hi];
                }
            }
            if !is_smaller {
                break;
            }
        }
        Ok(Some(sides))
    }

    /// A view with no margin of a set that ends, from its hull.
    pub fn frame(&self, hull: &Sides, shape: Shape, least: f64) -> Result<View, Error> {
        if shape == Shape::Box {
            return Ok(View::framing(hull, least));
        }
        let cube = View::around(hull);
        let distance = |sides: &Sides| {
            let offsets =
                sides.iter().zip(&cube.centre).map(|([lo, hi], at)| (at - lo).max(hi - at));
            offsets.fold(0.0, libm::hypot)
        };
        let radius = self.farthest(self.cell(hull)?, &distance)?.unwrap_or(cube.half());
        Ok(View::cube(cube.centre, radius))
    }

    fn cell(&self, sides: &Sides) -> Result<Cell<'_>, Error> {
        let bounds = Bounds::from_f64(sides.iter().copied())?;
        let mut tables = Vec::new();
        for (factor, expansion) in self.expansions.iter().enumerate() {
            if let Some(expansion) = expansion.as_ref().filter(|_| matters(self.rule, factor)) {
                // The polynomial of an equation has been centred, so little cancels in its table.
                let table = match self.rule {
                    Some(_) => expansion.precise(&bounds, self.context)?,
                    None => expansion.rounded(bounds.rounded()),
                };
                tables.push((factor, table));
            }
        }
        Ok(Cell { sides: sides.clone(), level: 0, rule: self.rule, tables })
    }

    /// Gives the rule of a cell each sign that the range of a function shows. Returns the work, in
    /// coefficients.
    fn bound_functions(&self, cell: &mut Cell) -> usize {
        let side = |axis: usize| cell.sides.get(axis).copied().unwrap_or_default();
        let region = [0, 1, 2].map(side).map(|[lo, hi]| Interval::new(lo, hi));
        let mut work = 0;
        for (number, function) in (self.expansions.len()..).zip(self.functions) {
            let Some(rule) = cell.rule.filter(|rule| rule.depends_on(number)) else { continue };
            work += STEP_COST * function.step_count();
            if let Some(sign) = sign_on(function, region) {
                cell.rule = Some(rule.given(number, sign.is_gt()));
            }
        }
        work
    }

    /// The greatest `reach` of a small cell in which the set may have a point. No part of a cell
    /// may reach farther than the whole.
    fn farthest(&self, whole: Cell, reach: &dyn Fn(&Sides) -> f64) -> Result<Option<f64>, Error> {
        // Of cells that reach equally far the smallest is taken, so a flat side costs little.
        let mut queue = BTreeMap::new();
        let mut arrivals = 0..;
        let mut arrived = vec![whole];
        let mut coefficients = 0;
        let budget = if self.rule.is_some() { MOST_COEFFICIENTS } else { FEW_COEFFICIENTS };
        for halved in 0.. {
            self.context.check()?;
            for cell in &mut arrived {
                coefficients += self.bound_functions(cell);
            }
            for cell in arrived.into_iter().filter(|cell| cell.truth() != Some(false)) {
                queue.insert((rank(reach(&cell.sides)), cell.level, arrivals.next()), cell);
            }
            let Some((_, cell)) = queue.pop_last() else { break };
            coefficients += cell.tables.iter().map(|t| t.1.coefficients().len()).sum::<usize>();
            let is_spent = halved == MOST_CELLS || coefficients > budget;
            if cell.level == LEVELS || cell.truth().is_some() || is_spent {
                return Ok(Some(reach(&cell.sides)));
            }
            arrived = cell.halves();
        }
        Ok(None)
    }
}

impl Cell<'_> {
    /// Whether all of it is in the set or none of it, if either is known.
    fn truth(&self) -> Option<bool> {
        self.rule.map_or(self.tables.is_empty().then_some(false), Rule::constant)
    }

    fn halves(&self) -> Vec<Self> {
        let half = |number: usize| {
            let side = |(axis, &[lo, hi]): (usize, &[f64; 2])| match number >> axis & 1 {
                0 => [lo, lo.midpoint(hi)],
                _ => [lo.midpoint(hi), hi],
            };
            let sides = self.sides.iter().enumerate().map(side).collect();
            Self { sides, level: self.level + 1, rule: self.rule, tables: Vec::new() }
        };
        let mut halves: Vec<Self> = (0..1 << self.sides.len()).map(half).collect();
        for (factor, table) in self.tables.iter().filter(|(own, _)| matters(self.rule, *own)) {
            table.split(self.sides.len(), |number, part| match part {
                Ok(table) => halves[number].tables.push((*factor, table)),
                Err(sign) => {
                    halves[number].rule = halves[number].rule.map(|rule| rule.given(*factor, sign))
                }
            });
        }
        halves
    }
}

/// The strict sign of a function on a box, if its range or a Taylor model shows one. The range is
/// loose where terms cancel, as those of (x − 50)² do, and the model where the box is large.
fn sign_on(function: &Analytic, region: [Interval; 3]) -> Option<Ordering> {
    let strict = |range: Interval| range.sign().filter(|sign| sign.is_ne());
    strict(function.range(&region)).or_else(|| {
        let centre = region.map(|side| Interval::point(side.mid()));
        let halves = region.map(|side| Interval::point(side.width() / 2.0));
        let model = function.on_box(centre, halves, 1)?;
        let around = |size: f64| Interval::new(-size, size);
        let terms = model.terms.iter();
        let terms =
            terms.map(|&(at, term)| if at == [0; 3] { term } else { around(term.magnitude()) });
        strict(terms.fold(around(model.remainder), |sum, term| sum + term))
    })
}

fn matters(rule: Option<&Rule>, factor: usize) -> bool {
    rule.is_none_or(|rule| rule.depends_on(factor))
}

/// An integer that is ordered as the number is.
fn rank(value: f64) -> i64 {
    let size = value.abs().to_bits() as i64;
    if value < 0.0 { -size } else { size }
}
