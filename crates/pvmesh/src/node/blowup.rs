//! The cone from a double point `p`, proved in a cell that is too large for any contraction.
//!
//! The cell is six pyramids with their apex at `p`. In that over the face at offset `a`, write a
//! point as `p + t·(a, u, v)`. As f and its gradient vanish at `p`, f is `t²·g(u, v, t)` for a
//! polynomial g.
//!
//! **Claim.** Let `p` be at least `m` and `n` from the faces across the axes of u and v. If
//! `t·|g_t| < m·|g_u| + n·|g_v|` at every zero of each g, the set is [a cone](super).
//!
//! 1. At a zero with `t > 0`, put `y = t·(a, u, v)`. Then `y·∇f = t³·g_t`, and the derivatives of f
//!    along those two axes are `t·g_u` and `t·g_v`. So the set is smooth there.
//! 2. Were ∇f or its negative to support the cell shrunk by `t` at that point, `|y·∇f|` would be
//!    the height of that cell along it. That is at least `t²·(m·|g_u| + n·|g_v|)`.
//! 3. So the tangent plane enters the shrunken cell, and the opposite vector points out of it.

use isotopy_interval::Interval;
use isotopy_interval::bernstein::{Shape, Table};
use isotopy_poly::Var;

use super::Node;
use crate::error::Result;
use crate::judge::Judge;
use crate::local::{WHOLE, along};
use crate::source::Source;

/// Past this degree the tables of g cost too much.
const MOST_DEGREE: u32 = 20;
/// The splits that any attempt may take. Raising these limits gives larger node cells, and so fewer
/// cells around them, but an attempt that fails wastes more.
const SPLITS: usize = 12;
/// It may take this many more for each cell of the cluster, which success would save from
/// splitting.
const SPLITS_PER_CELL: usize = 2;
/// No more cells of a cluster than this count.
const MOST_CELLS: usize = 400;
/// The most halvings of a pyramid.
const DEPTH: u32 = 12;
/// A region is halved in t too, unless g changes this many times less along t than along u and v.
const FLAT_IN_T: f64 = 4.0;

/// Covers the roundings in the inequality of the claim, whose sides are made of nonnegative
/// numbers. The right has two in a weight, one in its product and one in the sum; the left has two
/// products. Doubling the weights is exact, and the height is a small integer. Six roundings are
/// under 2⁻⁵⁰.
const INFLATE: f64 = 1.001;
/// Offsets from the node are measured in this many widths of the cell, which keeps them within ±1.
/// The node is inside the cell, and a plane's enclosure reaches under 4 ulps outside it. The cell
/// is 4,096 ulps wide, so that is under a thousandth of it.
const UNIT_IN_WIDTHS: f64 = 1.01;

/// Whether the test can be made for a factor.
pub(super) fn suits(source: &Source) -> bool {
    source.expansion().is_some_and(|(poly, _)| poly.total_degree() <= MOST_DEGREE)
}

/// A box of u, v and t.
struct Region<'s> {
    table: Table<'s>,
    /// `m` and `n` over its widths in u and v.
    weights: [f64; 2],
    /// Its upper end in t, over its width.
    height: f64,
    depth: u32,
}

/// What came of testing the inequality on a region.
enum Test {
    Holds,
    /// The region was replaced by its parts.
    Split,
    /// It seems to be false, or the region is too small to go on.
    Fails,
}

impl<'s> Region<'s> {
    /// Tests the inequality, and adds the parts to `regions` if that is left in doubt.
    fn test(&self, regions: &mut Vec<Self>) -> Test {
        let [du, dv, dt] = [0, 1, 2].map(|axis| self.table.range(WHOLE, along(axis)));
        let room = self.weights[0] * du.abs().lo() + self.weights[1] * dv.abs().lo();
        if !self.table.range(WHOLE, [0; 3]).contains_zero()
            || INFLATE * self.height * dt.magnitude() < room
        {
            return Test::Holds;
        }
        // If g has a zero where t is greatest, and the middle values break the inequality there,
        // splitting will not help.
        let [nu, nv, nt] = self.table.counts();
        let top = [0, nv - 1, (nu - 1) * nv, nu * nv - 1]
            .map(|row| self.table.coefficients()[row * nt + nt - 1] > 0.0);
        let likely = self.weights[0] * du.mid().abs() + self.weights[1] * dv.mid().abs();
        let is_crossed = top.contains(&true) && top.contains(&false);
        if self.depth == DEPTH || is_crossed && room > 0.0 && self.height * dt.mid().abs() > likely
        {
            return Test::Fails;
        }
        let halves_t = dt.magnitude() > (du.magnitude() + dv.magnitude()) / FLAT_IN_T;
        self.table.split(2 + usize::from(halves_t), |number, table| {
            let height =
                if halves_t { 2.0 * self.height - f64::from(number < 4) } else { self.height };
            let weights = self.weights.map(|weight| 2.0 * weight);
            regions.extend(table.ok().map(|table| Self {
                table,
                weights,
                height,
                depth: self.depth + 1,
            }));
        });
        Test::Split
    }
}

/// Whether the claim is proved for a node's cell, with work in proportion to the `size` of its
/// cluster.
pub(super) fn is_cone(
    judge: &Judge,
    source: &Source,
    node: &Node,
    size: usize,
    work: &mut u64,
) -> Result<bool> {
    let Some((poly, expansion)) = source.expansion() else { return Ok(false) };
    let grid = judge.grid;
    let scales = grid.widths(node.cell).map(|width| UNIT_IN_WIDTHS * width);
    let sides = grid.sides(node.cell);
    let around = node.enclosure.map(|[lo, hi]| Interval::new(lo, hi));
    let offsets = [0, 1, 2].map(|axis| {
        let ulp = 2.0 * f64::EPSILON * sides[axis][0].abs().max(sides[axis][1].abs());
        let plane = |written: f64| Interval::point(written) + Interval::new(-ulp, ulp);
        sides[axis].map(|end| (plane(end) - around[axis]) / Interval::point(scales[axis]))
    });
    let depths = offsets.map(|[lo, hi]| hi.lo().min(-lo.hi()).max(0.0));
    let ranges = offsets.map(|[lo, hi]| [lo.lo(), hi.hi()]);
    let terms = expansion.taylor(around, scales, judge.context)?;
    *work += source.costs.precise;
    if !terms.iter().all(|term| term.1.magnitude().is_finite()) {
        return Ok(false);
    }

    let degree = poly.total_degree();
    let mut left = SPLITS + SPLITS_PER_CELL * size.min(MOST_CELLS);
    for axis in 0..3 {
        let [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
        let degrees =
            [poly.degree(Var::ALL[u]), poly.degree(Var::ALL[v]), degree.saturating_sub(2)];
        let Some(shape) = Shape::new(degrees) else { return Ok(false) };
        let [_, rows, columns] = degrees.map(|degree| degree as usize + 1);
        for offset in offsets[axis] {
            // A term of degree d about the node becomes one of g with the power d − 2 of t. Those
            // of lower degree are truly zero.
            let mut coefficients = vec![Interval::ZERO; (degrees[0] as usize + 1) * rows * columns];
            for (powers, coefficient) in &terms {
                if let Some(power) = powers.iter().sum::<u32>().checked_sub(2) {
                    let row = powers[u] as usize * rows + powers[v] as usize;
                    coefficients[row * columns + power as usize] =
                        *coefficient * offset.powi(powers[axis]);
                }
            }
            let table = shape.table(&coefficients, [ranges[u], ranges[v], [0.0, 1.0]]);
            let weights = [u, v].map(|a| depths[a] / (ranges[a][1] - ranges[a][0]));
            let mut regions = vec![Region { table, weights, height: 1.0, depth: 0 }];
            while let Some(region) = regions.pop() {
                match region.test(&mut regions) {
                    Test::Holds => {}
                    Test::Fails => return Ok(false),
                    Test::Split => {
                        *work += source.costs.blowup_split();
                        let Some(fewer) = left.checked_sub(1) else { return Ok(false) };
                        left = fewer;
                    }
                }
            }
        }
    }
    Ok(true)
}
