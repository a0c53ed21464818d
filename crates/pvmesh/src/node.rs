//! Cells in which the set is a cone over its boundary: from an ordinary double point, or from a
//! point where three factors cross. Their neighbours mesh that boundary.
//!
//! **Claim.** Shrink the cell about a point `p` of the set by each `t` in (0, 1], so that each
//! other point is on the boundary of one shrunken cell. Suppose that at each other point of the
//! set, some vector is tangent to the set and points strictly out of every face of that cell which
//! holds the point. Then an isotopy that fixes `p` and the cell's boundary straightens the set into
//! the cone from `p`.
//!
//! 1. Off the set, `x − p` itself points out.
//! 2. Being tangent and pointing out are convex conditions. So a partition of unity gives a smooth
//!    field of such vectors on the cell without `p`.
//! 3. `t` grows strictly along that field. So each flow line runs from `p` to one point of the
//!    boundary, and is all in the set or all off it.
//! 4. Timed by `t`, the flow carries each such line to the segment from `p` to that point.
//!
//! In a small cell, [a contraction](system) finds `p` and gives the vectors. Whether a factor
//! vanishes at its critical point is decided exactly. If it does, [a sharper test](blowup) may
//! prove the cone in a far larger cell; if it all but does, the cell is [a neck](neck).

mod blowup;
mod jet;
mod neck;
mod system;

use std::cmp::Ordering;

use isotopy_base::Tag;
use isotopy_interval::Interval;
use isotopy_poly::malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use isotopy_poly::{Rational, Var};

use crate::Cell;
use crate::error::{Error, Result};
use crate::grid::nearest;
use crate::judge::{Judge, Unsettled};
use crate::regular::regular_mask;
pub(crate) use neck::Neck;
use system::{System, Zero};
pub(crate) use system::{dot, inverse};

/// To prove a double point for a large cell, cells this many levels below it are tried in turn.
const SMALL_CELL_LEVELS: [u32; 3] = [7, 13, 19];

/// A node is enclosed with precise tables unless it is known to within this share of the box's
/// diagonal, and to within [`CELL_ACCURACY`] of its cell.
const BOX_ACCURACY: f64 = 1e-12;
const CELL_ACCURACY: f64 = 1e-6;
/// Precise tables may miss [`BOX_ACCURACY`] by this factor. Beyond it the node is left to a smaller
/// cell.
const ACCURACY_SLACK: f64 = 100.0;
/// A fraction in a node's enclosure with a smaller denominator is most likely the coordinate
/// itself.
const SHORT_DENOMINATOR: u32 = 1 << 12;

/// What a cell is examined for.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// To be the node's own cell. The cone must hold in it, and a neck will do.
    WholeCell,
    /// Only to prove the point, for a larger cell.
    PointOnly,
}

/// A singular point that needed no hard cell. On a surface it is an ordinary double point, a cone
/// or solitary; or with [`Options::crossings`](crate::Options::crossings) one where three factors
/// cross. On a curve it is a crossing or solitary.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub(crate) cell: Cell,
    at: [f64; 3],
    enclosure: [[f64; 2]; 3],
    /// If there is one, this is only the critical point beside it, and is not on the set.
    pub(crate) neck: Option<Box<Neck>>,
    /// For a set, the tag of the point, or of the sheet of a neck.
    pub(crate) tag: Option<Tag>,
    /// Whether it is in the mesh even if nothing leads to it.
    pub(crate) counts_alone: bool,
}

impl Node {
    /// Its vertex in the mesh.
    pub fn at(&self) -> [f64; 3] {
        self.at
    }

    /// A box that holds the point and its vertex.
    pub fn enclosure(&self) -> [[f64; 2]; 3] {
        self.enclosure
    }

    /// A ball about its vertex that holds it.
    pub(crate) fn ball(&self) -> ([f64; 3], f64) {
        // The sum of the sides exceeds the diagonal, and doubling it covers its rounding.
        (self.at, 2.0 * self.enclosure.iter().map(|[lo, hi]| hi - lo).sum::<f64>())
    }
}

/// Roughly where a critical point is, in the unit coordinates of a cell; and the double point
/// there, once that is proved.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub cell: Cell,
    point: [f64; 3],
    node: Option<Box<Node>>,
}

impl Candidate {
    /// Whether a cell of the next level is within half its width of the point. A child of that cell
    /// may then touch the cell that holds the point.
    pub fn is_beside(&self, cell: Cell, dimension: usize) -> bool {
        let offset = |a: usize| (2 * self.cell.index[a]).wrapping_sub(cell.index[a]) as i64 as f64;
        (0..dimension).all(|a| (offset(a) + 2.0 * self.point[a] - 0.5).abs() < 1.0)
    }
}

/// What a cell was found to hold.
pub(crate) enum Finding {
    /// It is a node's cell, or a neck.
    Node(Node),
    /// Its one critical point is off the set, or cannot be proved to be on it.
    NoNode,
    /// A function has a critical point there, at which it cannot be told from zero.
    Singular([f64; 3]),
    /// It has a critical point that may yet be proved a node, in a smaller cell.
    Near(Candidate),
    /// No critical point is proved to be in it.
    Nothing,
}

/// What a search for a node may use of the cells around it.
pub(crate) struct Surroundings<'s, 'a> {
    /// Whether the mesh on a cell's boundary can come from its neighbours.
    pub is_surrounded: &'s dyn Fn(&Unsettled<'a>) -> bool,
    /// The candidates in the cluster of the level above.
    pub candidates: &'s [Candidate],
    /// The number of cells in that cluster.
    pub size: usize,
}

impl<'a> Judge<'a> {
    /// The equations that a node of the cell would solve, if its live factors give as many as there
    /// are axes.
    fn system<'p>(&self, unsettled: &'p Unsettled<'a>) -> Option<System<'p, 'a>> {
        let count = unsettled.live.len();
        let dimension = self.grid.dimension();
        let is_square = count == 1 || count == dimension && (count == 2 || self.options.crossings);
        let locals =
            unsettled.live.iter().map(|live| live.local.as_ref()).collect::<Option<_>>()?;
        is_square.then_some(System { locals, dimension })
    }

    /// Whether the gradient of the cell's one live factor, or its factors together, have a
    /// nonsingular Jacobian throughout.
    pub fn is_nondegenerate(&self, unsettled: &Unsettled<'a>) -> bool {
        self.system(unsettled).and_then(|system| system.contraction()).is_some()
    }

    /// Looks for a node in a cell that is not regular.
    pub fn find_node(
        &self,
        unsettled: &mut Unsettled<'a>,
        around: &Surroundings<'_, 'a>,
        work: &mut u64,
    ) -> Result<Finding> {
        let n = self.grid.dimension();
        // One factor must not be proved smooth; two curves must each be one arc; and none of three
        // factors may be a face of the box.
        let may_have_node = unsettled.live.iter().zip(unsettled.locals()).all(|(live, local)| {
            let source = self.source(live.factor);
            match unsettled.live.len() {
                1 => !live.monotone.contains(&true),
                2 => n == 2 && regular_mask(local, source.depends_on, n).is_some(),
                _ => source.face.is_none(),
            }
        });
        let Some(system) = self.system(unsettled).filter(|_| may_have_node) else {
            return Ok(Finding::Nothing);
        };
        let source = self.source(unsettled.live[0].factor);
        *work += source.costs.split;
        let may_blow_up = n == 3 && unsettled.live.len() == 1 && blowup::suits(source);
        let near = |point| Finding::Near(Candidate { cell: unsettled.cell, point, node: None });
        // First the contraction, which may prove the cone in the cell as it is.
        let (point, otherwise) = match system.locate([0.5; 3]) {
            Some(zero) if self.is_off(&system, &zero) => return Ok(Finding::NoNode),
            Some(zero) if system.is_cone(&zero, 0.0) && (around.is_surrounded)(unsettled) => {
                drop(system);
                return self.prove_node(unsettled, zero, Goal::WholeCell, work);
            }
            Some(zero) => (Some(zero.point), near(zero.point)),
            None => (may_blow_up.then(|| system.newton([0.5; 3])).flatten(), Finding::Nothing),
        };
        // Otherwise the point is proved in a far smaller cell, unless it was in an earlier round,
        // and the cone is proved by blowing it up.
        let Some(point) = point.filter(|_| may_blow_up) else { return Ok(otherwise) };
        let mut known = around.candidates.iter().filter_map(|candidate| candidate.node.as_deref());
        let node = match known.find(|node| self.holds(unsettled.cell, node.enclosure)) {
            Some(node) => Some(node.clone()),
            None if !system.seems_to_vanish(point) => None,
            None => self.prove_in_small_cell(unsettled, point, work)?,
        };
        let Some(node) = node.filter(|node| self.holds(unsettled.cell, node.enclosure)) else {
            return Ok(otherwise);
        };
        let node = Node { cell: unsettled.cell, ..node };
        if (around.is_surrounded)(unsettled)
            && blowup::is_cone(self, source, &node, around.size, work)?
        {
            return Ok(Finding::Node(node));
        }
        Ok(Finding::Near(Candidate { cell: unsettled.cell, point, node: Some(Box::new(node)) }))
    }

    /// A node that was found in a cell, with what it is to a set.
    ///
    /// Around a point where factors cross they take all signs, and the rule is not constant. So
    /// that point is in the boundary of the set, as is one that sheets lead to. A solitary zero is
    /// just if the rule is true at it, and false for the factor's sign in the rest of the cell.
    pub fn tagged(&self, node: Node, unsettled: &Unsettled) -> Result<Node> {
        let Some(rule) = unsettled.rule else { return Ok(node) };
        let tag = if node.neck.is_some() { rule.sheet() } else { rule.feature() };
        let [live] = &unsettled.live[..] else { return Ok(Node { tag, ..node }) };
        // A function has only necks, which are never alone.
        let Some(poly) = self.source(live.factor).poly() else { return Ok(Node { tag, ..node }) };
        let cell = self.grid.exact(node.cell)?;
        let corner = (0..cell.dimension())
            .fold(poly.clone(), |poly, a| poly.substitute(Var::ALL[a], cell.lo(a)));
        let around =
            rule.given(live.factor as usize, corner.constant_sign() == Some(Ordering::Greater));
        let counts_alone = rule.holds(|_| Ordering::Equal) && around.constant() == Some(false);
        Ok(Node { tag, counts_alone, ..node })
    }

    /// Whether a critical point is too far off the set even for a neck.
    fn is_off(&self, system: &System, zero: &Zero) -> bool {
        let least = system.critical_value(zero).map_or(0.0, |value| value.abs().lo());
        least > 0.0 && (system.dimension == 2 || !neck::may_be_narrow(zero, least))
    }

    /// Whether a box is inside a cell, and clear of its exact and its written planes.
    fn holds(&self, cell: Cell, enclosure: [[f64; 2]; 3]) -> bool {
        let sides = self.grid.sides(cell).into_iter().zip(enclosure).take(self.grid.dimension());
        sides.into_iter().all(|([lo, hi], own)| {
            // A written plane is within an ulp of the exact one, and the sums below round by half
            // of one.
            let margin = 4.0 * f64::EPSILON * lo.abs().max(hi.abs());
            lo + margin < own[0] && own[1] < hi - margin
        })
    }

    /// The double point near a point of a large cell, if a small cell around that proves one.
    fn prove_in_small_cell(
        &self,
        large: &Unsettled<'a>,
        point: [f64; 3],
        work: &mut u64,
    ) -> Result<Option<Node>> {
        let Cell { level, index } = large.cell;
        let deepest = self.grid.deepest(0)?;
        for depth in SMALL_CELL_LEVELS.into_iter().filter(|depth| level + depth <= deepest) {
            let place =
                |axis: usize| ((point[axis] * f64::from(1 << depth)) as u64).min((1 << depth) - 1);
            let mut unsettled = self.unjudged(Cell {
                level: level + depth,
                index: [0, 1, 2].map(|a| (index[a] << depth) + place(a)),
            });
            unsettled.live.retain(|live| live.factor == large.live[0].factor);
            self.prepare(&mut unsettled, work)?;
            *work += self.source(large.live[0].factor).costs.split;
            if let Some(zero) = self.system(&unsettled).and_then(|system| system.locate([0.5; 3])) {
                let Finding::Node(node) =
                    self.prove_node(&mut unsettled, zero, Goal::PointOnly, work)?
                else {
                    break;
                };
                return Ok(Some(node));
            }
        }
        Ok(None)
    }

    /// Encloses the zero of a cell's system closely, and decides whether it is on the set.
    fn prove_node(
        &self,
        unsettled: &mut Unsettled<'a>,
        mut zero: Zero,
        goal: Goal,
        work: &mut u64,
    ) -> Result<Finding> {
        let cell = unsettled.cell;
        let n = self.grid.dimension();
        let allowed = BOX_ACCURACY * self.grid.bounds().diagonal() / self.grid.diameter(cell);
        if zero.radius > allowed.min(CELL_ACCURACY) {
            for live in &mut unsettled.live {
                self.make_precise(live, cell, work)?;
            }
            match self.system(unsettled).and_then(|system| system.locate(zero.point)) {
                Some(better) if better.radius <= ACCURACY_SLACK * allowed => zero = better,
                _ => return Ok(Finding::Nothing),
            }
        }
        let ranges = self.enclose(cell, zero.point, zero.radius)?;
        let hull = |[lo, hi]: &[Rational; 2]| {
            Interval::from_rational(lo).hull(Interval::from_rational(hi))
        };
        let enclosure = ranges.each_ref().map(hull);
        let mut node = Node {
            cell,
            at: [0.0; 3],
            enclosure: [[0.0; 2]; 3],
            neck: None,
            tag: None,
            counts_alone: true,
        };
        for (axis, [lo, hi]) in ranges.iter().enumerate().take(n) {
            let simplest = Rational::simplest_rational_in_closed_interval(lo, hi);
            let is_short = *simplest.denominator_ref() < SHORT_DENOMINATOR;
            node.at[axis] = nearest(&if is_short { simplest } else { (lo + hi) >> 1_u32 });
            node.enclosure[axis] = [enclosure[axis].lo(), enclosure[axis].hi()];
        }
        let system = self
            .system(unsettled)
            .filter(|system| goal == Goal::PointOnly || system.is_cone(&zero, 0.0));
        let Some(system) = system.filter(|_| self.holds(cell, node.enclosure)) else {
            return Ok(Finding::Nothing);
        };
        // A common zero of several factors is on the set. A critical point of one is if its value
        // is zero.
        let Some(value) = system.critical_value(&zero) else { return Ok(Finding::Node(node)) };
        let source = self.source(unsettled.live[0].factor);
        let sign = match value.contains_zero() {
            true => source.critical_sign(&enclosure, n, self.context)?,
            false => value.sign(),
        };
        // Algebra settles a near miss of a plane polynomial for less.
        let may_be_neck = n == 3 || source.poly().is_none();
        Ok(match sign {
            Some(Ordering::Equal) => Finding::Node(node),
            Some(sign)
                if goal == Goal::WholeCell && may_be_neck && !self.is_off(&system, &zero) =>
            {
                let critical = neck::Critical { system, zero, value, is_positive: sign.is_gt() };
                critical.into_neck(self, node, self.flips(unsettled))
            }
            None if source.poly().is_none() => Finding::Singular(node.at),
            _ => Finding::NoNode,
        })
    }

    /// The exact box within `radius` of a point in a cell's unit coordinates.
    fn enclose(&self, cell: Cell, point: [f64; 3], radius: f64) -> Result<[[Rational; 2]; 3]> {
        let bounds = self.grid.exact(cell)?;
        let exact = |x: f64| {
            Rational::try_from(x).map_err(|_| Error::Internal { what: "a node is not finite" })
        };
        let mut ranges: [[Rational; 2]; 3] = Default::default();
        for (axis, range) in ranges.iter_mut().enumerate().take(bounds.dimension()) {
            let width = bounds.hi(axis) - bounds.lo(axis);
            let centre = bounds.lo(axis) + &width * exact(point[axis])?;
            let reach = width * exact(radius)?;
            *range = [&centre - &reach, centre + reach];
        }
        Ok(ranges)
    }
}
