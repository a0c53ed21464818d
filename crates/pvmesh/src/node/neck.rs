//! Cells in which a surface just misses a double point, as it does when its coefficients are
//! rounded.
//!
//! Let f have the value `c ≠ 0` at its one critical point `p`, and the Hessian `H` there.
//!
//! **Claim.** Let `p` be at least `d` from the faces. If the
//! [inequality for the cone](super::system) holds with `4|c|/d²` added to `ρ`, the set lies in the
//! cell as the quadric `c + ½·yᵀHy = 0` lies in space.
//!
//! 1. For `s` in (0, 1] put `fₛ(y) = c + (f(p + sy) − c)/s²`, which is f at 1 and tends to the
//!    quadric.
//! 2. The Hessians of `fₛ` are Hessians of f. So its only critical point is `p`, which is no zero.
//! 3. At its zeros `|y·∇fₛ| ≤ ½ρ‖y‖² + 2|c|`. So near the boundary a tangent vector points out of
//!    the cell; and for the quadric that is so from there on.
//! 4. The zero sets are then a smooth family, transversal to the boundary once its edges are
//!    rounded. By Thom's first isotopy lemma they all lie in the cell alike.
//!
//! That quadric is empty, two caps, a tube or a bubble, as 0, 1, 2 or 3 eigenvalues of `H` differ
//! in sign from `c`. A tube or a bubble is meshed with a triangular *waist*.
//!
//! **Claim.** A mesh that passes the exact tests of [`Neck::fill`] lies in the cell as the quadric
//! does.
//!
//! 1. Caps and a tube have two rims, and are parallel to the boundary. So the rims determine them
//!    up to an isotopy that fixes it, and it is enough that the mesh is of the same kind.
//! 2. Caps are two cones, which the plane of the waist parts.
//! 3. All triangles of a tube or a bubble face the centroid of the waist in the same way. So, seen
//!    from there, the number of them in any direction changes only across the waist and the rims.
//! 4. Each half covers the directions beside the waist once. Past its rim that number falls to
//!    zero, since the neighbours' arcs have the true orientation, and the disc where f has the sign
//!    of `c` is on the rim's own side of the waist. So no ray from the centroid meets the mesh
//!    twice, and it is embedded and unknotted.

mod plane;

use isotopy_base::ulp;
use isotopy_geometry::{Point, add, cross, dot, orient3d, scale, sub, unit};
use isotopy_interval::Interval;
use rustc_hash::FxHashMap;

use super::system::{self, Matrix, System, Zero};
use super::{Candidate, Finding, Node};
use crate::judge::Judge;
use crate::junction::Arc;

/// A neck is at most about this share of its cell. A wider one is left to smaller cells, which
/// follow its shape better than a waist of three vertices.
const WIDEST_IN_CELL: f64 = 1.0 / 1024.0;
/// As written, it is under this share of its distance from the faces, and of the flatness.
const WIDEST_WRITTEN: f64 = 1.0 / 16.0;
/// A narrower neck is written as this share of its cell, so that its vertices are apart in `f64`.
const NARROWEST_IN_CELL: f64 = 1.0 / (1 << 24) as f64;
/// Nor is it written narrower than this many ulps, so that rounding keeps the shape of the waist.
const NARROWEST_ULPS: f64 = 256.0;

/// Jacobi's method takes this many rotations: six sweeps. Its result is checked, not trusted.
const ROTATIONS: usize = 18;
/// Bounds the entries off the diagonal of a form that is scaled to ±1 on it. Two must add up to
/// less than 1, and the gap to ½ covers the roundings of two roots and two products.
const OFF_DIAGONAL: f64 = 0.49;
/// Covers the roundings in [`Neck::reach`]: a quotient, a root, two products and a sum, and under
/// eight by which a direction's length differs from 1. That is under 2⁻⁴⁹. If the quotient
/// underflows, the radius is far below the spare half of the node's own ball.
const INFLATE: f64 = 1.001;
/// About sin 120°. The waist need only be roughly equilateral.
const SINE: f64 = 0.866;

/// The shape of the quadric.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Empty,
    Caps,
    Tube,
    Bubble,
}

/// The written vertices of a neck, before the arcs on its cell's boundary are known.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Neck {
    kind: Kind,
    /// About the critical point, and exactly the centroid of the waist.
    centre: Point,
    waist: [Point; 3],
    /// A point on each side of the waist, along the axis.
    poles: [Point; 2],
    /// 1 if the triangles face the side that the critical point is on, or else −1.
    facing: i8,
    /// In the plane, whether f has the sign of `c` at the lowest corner of the cell.
    has_sign_of_corner: bool,
    /// Each component of the set in the cell has a point within this distance of the critical
    /// point's vertex. It is absent if the set is empty there.
    pub reach: Option<f64>,
}

/// Whether a critical value that is at least this large may belong to a neck.
pub(super) fn may_be_narrow(zero: &Zero, value: f64) -> bool {
    let largest = zero.proof.inverse.as_flattened().iter().fold(0.0, |most, x| x.abs().max(most));
    2.0 * value * largest < WIDEST_IN_CELL * WIDEST_IN_CELL
}

/// About the unit eigenvectors of a symmetric matrix, by Jacobi's rotations.
fn eigenvectors(matrix: Matrix<f64>) -> [Point; 3] {
    let size = matrix.as_flattened().iter().fold(0.0, |most, x| x.abs().max(most));
    let form = |a: Point, b: Point| dot(a, matrix.map(|row| dot(row, b) / size));
    let mut vectors = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(ROTATIONS) {
        let (a, b) = (vectors[i], vectors[j]);
        let mixed = 2.0 * form(a, b);
        let gap = form(a, a) - form(b, b);
        let tangent = mixed / (gap + (gap * gap + mixed * mixed).sqrt().copysign(gap));
        if tangent.is_finite() {
            (vectors[i], vectors[j]) =
                (unit(add(a, scale(b, tangent))), unit(sub(b, scale(a, tangent))));
        }
    }
    vectors
}

/// A critical point whose value is small, and is proved not to be zero.
pub(super) struct Critical<'p, 'a> {
    pub system: System<'p, 'a>,
    pub zero: Zero,
    pub value: Interval,
    pub is_positive: bool,
}

impl Critical<'_, '_> {
    /// Three directions, and the second derivative along each on the whole cell. Their signs are
    /// those of the eigenvalues, as the form is diagonally dominant in that basis once it is
    /// scaled.
    fn axes(&self) -> Option<[(Point, Interval); 3]> {
        let mut hessian = self.zero.proof.jacobian;
        if self.system.dimension == 2 {
            let size = hessian.as_flattened().iter().fold(0.0, |most, h| h.magnitude().max(most));
            hessian = [hessian[0], hessian[1], [Interval::ZERO; 3]];
            hessian[2][2] = Interval::point(if self.is_positive { size } else { -size });
        }
        let vectors = eigenvectors(hessian.map(|row| row.map(Interval::mid)));
        let form = |i: usize, j: usize| {
            system::dot(vectors[i], hessian.map(|row| system::dot(vectors[j], row)))
        };
        let root = |i: usize| form(i, i).abs().lo().sqrt();
        let is_small =
            |&(i, j): &(usize, usize)| form(i, j).magnitude() < OFF_DIAGONAL * root(i) * root(j);
        [(0, 1), (0, 2), (1, 2)]
            .iter()
            .all(is_small)
            .then(|| [0, 1, 2].map(|i| (vectors[i], form(i, i))))
    }

    /// The neck about a node's vertex. With `flips`, triangles face where the factor is negative.
    pub fn into_neck(self, judge: &Judge, mut node: Node, flips: bool) -> Finding {
        let grid = judge.grid;
        let cell = node.cell;
        let value = self.value.magnitude();
        let depth = (0..3).map(|axis| self.zero.depth(axis)).fold(1.0, f64::min);
        let axes =
            self.axes().filter(|_| self.system.is_cone(&self.zero, 4.0 * value / (depth * depth)));
        let Some(mut axes) = axes else {
            return Finding::Near(Candidate { cell, point: self.zero.point, node: None });
        };
        // The axis of the neck, whose sign is the odd one, goes last.
        let is_crossed = |axis: &(Point, Interval)| (axis.1.lo() > 0.0) != self.is_positive;
        let count = axes.iter().filter(|axis| is_crossed(axis)).count();
        axes.sort_by_key(|axis| is_crossed(axis) == (count == 1));
        let kind = [Kind::Empty, Kind::Caps, Kind::Tube, Kind::Bubble][count];

        // By Taylor's theorem f changes sign within this distance along a direction that is
        // crossed.
        let radii = axes.map(|axis| (2.0 * value / axis.1.abs().lo()).sqrt());
        let crossed = (0..3).filter(|&k| is_crossed(&axes[k])).map(|k| radii[k]).reduce(f64::min);
        let reach = crossed.map(|radius| INFLATE * radius * grid.diameter(cell) + node.ball().1);
        let sides = grid.sides(cell);
        let widths = grid.widths(cell);
        // All three radii grow alike, until the least can be written.
        let least = NARROWEST_IN_CELL.max(NARROWEST_ULPS * grid.ulp_share(cell));
        let growth = radii.iter().fold(1.0, |most, radius| (least / radius).max(most));
        let widest = growth * radii.into_iter().fold(0.0, f64::max);
        let flatness = judge.options.flatness.unwrap_or(f64::INFINITY);
        let is_narrow = widest < WIDEST_WRITTEN * depth
            && widest * grid.diameter(cell) < WIDEST_WRITTEN * flatness;
        let at_corner = self.system.locals[0].sign_at([0.0; 3]);
        if !is_narrow || at_corner.is_none() && grid.dimension() == 2 {
            return Finding::NoNode;
        }
        let [first, second, up] =
            [0, 1, 2].map(|k| [0, 1, 2].map(|a| axes[k].0[a] * growth * radii[k] * widths[a]));
        // Sums of multiples of these steps are exact in the cell.
        let steps = sides.map(|[lo, hi]| ulp(&[2.0 * lo, 2.0 * hi]));
        let snap = |point: Point| [0, 1, 2].map(|a| (point[a] / steps[a]).round() * steps[a]);
        let [centre, a, b, up] =
            [node.at, first, sub(scale(second, SINE), scale(first, 0.5)), up].map(snap);
        node.neck = Some(Box::new(Neck {
            kind,
            centre,
            waist: [add(centre, a), add(centre, b), sub(centre, add(a, b))],
            poles: [add(centre, up), sub(centre, up)],
            facing: if self.is_positive == flips { -1 } else { 1 },
            has_sign_of_corner: at_corner == Some(self.is_positive),
            reach,
        }));
        Finding::Node(node)
    }
}

impl Neck {
    /// The new vertices, which are numbered after the `known` ones, and the triangles that fill the
    /// arcs on the cell's boundary. There are none if those are not as the claim has them, or a
    /// test fails.
    pub fn fill(&self, arcs: &[Arc], known: &[Point]) -> Option<(Vec<Point>, Vec<[u32; 3]>)> {
        let [a, b, c] = self.waist;
        let first = known.len() as u32;
        let side = |point: Point| orient3d(a, b, c, point);
        let up = side(self.poles[0]);
        let sides = |arc: &Arc| arc.ends.map(|id| side(known[id as usize]));
        // The poles must be on opposite sides of the waist, and each side must have a rim, or
        // neither.
        let counts = [up, -up].map(|own| arcs.iter().filter(|arc| sides(arc) == [own; 2]).count());
        let has_rims = matches!(self.kind, Kind::Caps | Kind::Tube);
        if up * side(self.poles[1]) != -1
            || counts[0] + counts[1] != arcs.len()
            || counts.iter().any(|&count| (count > 0) != has_rims)
        {
            return None;
        }
        let (vertices, triangles) = match self.kind {
            Kind::Empty => return Some(Default::default()),
            Kind::Caps => {
                let cone =
                    |arc: &Arc| [first + u32::from(sides(arc)[0] != up), arc.ends[1], arc.ends[0]];
                return Some((self.poles.to_vec(), arcs.iter().map(cone).collect()));
            }
            Kind::Tube => (self.waist.to_vec(), self.tube(arcs, known)?),
            Kind::Bubble => {
                let turns = if up != self.facing {
                    [[0, 1], [1, 2], [2, 0]]
                } else {
                    [[1, 0], [2, 1], [0, 2]]
                };
                let triangles = turns.into_iter().flat_map(|[a, b]| [[a, b, 3], [b, a, 4]]);
                (
                    [&self.waist[..], &self.poles].concat(),
                    triangles.map(|ids| ids.map(|id| first + id)).collect(),
                )
            }
        };
        let at = |id: u32| {
            known.get(id as usize).copied().unwrap_or_else(|| vertices[(id - first) as usize])
        };
        let is_facing = |[p, q, r]: [Point; 3]| orient3d(p, q, r, self.centre) == self.facing;
        triangles.iter().all(|ids| is_facing(ids.map(at))).then_some((vertices, triangles))
    }

    /// Joins each arc to the corner of the waist that is most in front of it, and closes the gaps.
    fn tube(&self, arcs: &[Arc], known: &[Point]) -> Option<Vec<[u32; 3]>> {
        // Scaling keeps the products from underflowing.
        let size = sub(self.waist[0], self.centre).iter().map(|x| x.abs()).sum::<f64>();
        let offset = |point: Point| sub(point, self.centre).map(|x| x / size);
        let corner = |&Arc { ends, .. }: &Arc| {
            let [a, b] = ends.map(|id| offset(known[id as usize]));
            let height =
                |k: &usize| f64::from(self.facing) * dot(offset(self.waist[*k]), cross(a, b));
            (ends[0], (0..3).max_by(|i, j| height(i).total_cmp(&height(j))).unwrap_or(0))
        };
        let corners: FxHashMap<u32, usize> = arcs.iter().map(corner).collect();
        let mut triangles = Vec::new();
        let mut joints = Vec::new();
        let id = |corner: usize| (known.len() + corner) as u32;
        for &Arc { ends: [a, b], .. } in arcs {
            let [mut own, last] = [*corners.get(&a)?, *corners.get(&b)?];
            triangles.push([id(own), b, a]);
            let turn = orient3d(self.waist[0], self.waist[1], known[b as usize], self.centre);
            while own != last {
                let next = (own + if turn == self.facing { 1 } else { 2 }) % 3;
                triangles.push([id(own), id(next), b]);
                joints.push([std::mem::replace(&mut own, next), next]);
            }
        }
        // Each rim must go round the waist once, and the two in opposite directions.
        joints.sort_unstable();
        (joints.len() == 6 && joints.is_sorted_by(|a, b| a < b)).then_some(triangles)
    }
}
