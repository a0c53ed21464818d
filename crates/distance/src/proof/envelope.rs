//! Polygons that cover the boundary of V = M ⊕ Q, the points m + q with m in a complex M and q in a
//! convex polytope Q.
//!
//! **Claim.** Every point of the boundary of V is on one of these *barriers*:
//!
//! - a triangle of M, moved by a vertex of Q that is farthest along one of its two normals;
//! - the sum of an edge of M and an edge of Q, with a common normal along which that edge is farthest
//!   in Q, and no triangle on the edge of M goes farther;
//! - a face of Q, moved by a vertex of M that no neighbour passes along that face's normal.
//!
//! 1. V is a finite union of polytopes σ ⊕ Q with interior. So its boundary is the closure of its
//!    points that are inside a face of one of those, and it is enough to cover a dense set of them.
//! 2. A face of σ ⊕ Q with normal ν is the sum of the parts of σ and of Q that are farthest along ν.
//!    It is made up of such sums whose dimensions add up to two, and which are not flat.
//! 3. Take m + q inside such a sum. If a simplex at m goes farther along ν, move m a little that way,
//!    and within its own part so that q goes back into the interior of Q. Then m + q is interior to V.
//!
//! To list more barriers than these does no harm, so every comparison errs that way.

use isotopy_geometry::{Point, add, cross, dot, greater, scale, sub};

use super::polytope::Polytope;
use crate::polygon::Polygon;

/// Exceeds the error of a product of two computed unit vectors.
const SLACK: f64 = 1e-12;

/// A set of faces of Q, one bit each.
pub(super) type FaceSet = u128;

/// A polytope at some size.
#[derive(Clone, Copy)]
pub(super) struct Envelope {
    pub polytope: &'static Polytope,
    pub radius: f64,
}

/// An edge of M, and the third corners of its triangles.
pub(super) struct Hinge<'a> {
    pub ends: [u32; 2],
    pub apexes: &'a [u32],
}

/// The direction of a difference of two points, which is exact to a rounding in each coordinate. One
/// too short to have a direction gives zero, which rules out nothing.
fn direction(from: Point, to: Point) -> Point {
    isotopy_geometry::unit(sub(to, from))
}

impl Envelope {
    /// V holds the points within this distance of M, up to rounding.
    pub fn inradius(&self) -> f64 {
        self.polytope.inradius * self.radius
    }

    fn vertex(&self, number: usize) -> Point {
        scale(self.polytope.vertices[number], self.radius)
    }

    /// The vectors q such that a triangle moved by q, and by −q, are barriers. Usually there is one.
    pub fn shifts(&self, [a, b, c]: [Point; 3]) -> impl Iterator<Item = Point> {
        let up = cross(direction(a, b), direction(a, c));
        let vertices = &self.polytope.vertices;
        let least = vertices.iter().fold(0.0, |most, &q| greater(most, dot(q, up))) - SLACK;
        (0..vertices.len()).filter(move |&k| dot(vertices[k], up) >= least).map(|k| self.vertex(k))
    }

    /// Lists the barriers of an edge. Returns, for each end, the faces that the other does not rule out.
    pub fn of_edge(
        &self,
        hinge: &Hinge,
        at: &[Point],
        barriers: &mut Vec<Polygon>,
    ) -> [FaceSet; 2] {
        let [a, b] = hinge.ends.map(|v| at[v as usize]);
        let along = direction(a, b);
        let mut slopes = [0.0; FaceSet::BITS as usize];
        let (mut falling, mut rising): (FaceSet, FaceSet) = (0, 0);
        for (slope, &up) in slopes.iter_mut().zip(&self.polytope.normals).rev() {
            *slope = dot(up, along);
            falling = falling << 1 | FaceSet::from(*slope <= SLACK);
            rising = rising << 1 | FaceSet::from(*slope >= -SLACK);
        }
        let wings: smallvec::SmallVec<[Point; 4]> =
            hinge.apexes.iter().map(|&c| direction(a, at[c as usize])).collect();
        for edge in &self.polytope.edges {
            // The normals along which this edge is farthest are the positive sums of these two. One
            // of them is across the edge of M just if their slopes differ in sign.
            let [first, second] = edge.faces.map(|face| slopes[face]);
            if first * second > 2.0 * SLACK {
                continue;
            }
            let [n1, n2] = edge.faces.map(|face| self.polytope.normals[face]);
            let up = add(scale(n1, second.abs()), scale(n2, first.abs()));
            if wings.iter().all(|&wing| dot(wing, up) <= SLACK) {
                let [p, q] = edge.ends.map(|k| self.vertex(k));
                barriers.push(Polygon::new(&[add(a, p), add(b, p), add(b, q), add(a, q)]));
            }
        }
        [falling, rising]
    }

    /// Lists the barriers of a vertex, given the faces that no neighbour rules out.
    pub fn of_vertex(&self, at: Point, faces: FaceSet, barriers: &mut Vec<Polygon>) {
        let kept = self.polytope.faces.iter().enumerate().filter(|(k, _)| faces >> k & 1 == 1);
        barriers.extend(kept.map(|(_, face)| Polygon::new(&face.map(|k| add(at, self.vertex(k))))));
    }
}

/// Walks out of the envelope of a random fan of triangles, and finds a barrier where it leaves.
#[test]
fn the_barriers_cover_the_boundary() {
    use isotopy_geometry::{length, normal, off_triangle, unit};

    let envelope = Envelope { polytope: &super::polytope::COARSE, radius: 0.3 };
    let polytope = envelope.polytope;
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut random = || [(); 3].map(|()| rng.f64() - 0.5);
        let at: Vec<Point> = (0..5).map(|_| random()).collect();
        let triangles = [[0, 1, 2], [0, 2, 3], [0, 3, 1], [0, 1, 4]];
        let corners = triangles.map(|ids: [u32; 3]| ids.map(|v| at[v as usize]));
        let mut barriers = Vec::new();
        for own in corners {
            let shifts = envelope.shifts(own).flat_map(|q| [q, scale(q, -1.0)]);
            barriers.extend(shifts.map(|q| Polygon::new(&own.map(|p| add(p, q)))));
        }
        let mut faces = [FaceSet::MAX; 5];
        for ends @ [a, b] in (0..5).flat_map(|a| (0..a).map(move |b| [a, b])) {
            let around = triangles.iter().filter(|ids| ids.contains(&a) && ids.contains(&b));
            let apexes: Vec<u32> = around.map(|ids| ids[0] ^ ids[1] ^ ids[2] ^ a ^ b).collect();
            if !apexes.is_empty() {
                let allowed =
                    envelope.of_edge(&Hinge { ends, apexes: &apexes }, &at, &mut barriers);
                (0..2).for_each(|k| faces[ends[k] as usize] &= allowed[k]);
            }
        }
        (0..5).for_each(|v| envelope.of_vertex(at[v], faces[v], &mut barriers));

        // The sum of a triangle and Q is convex, and each of its faces has one of these normals.
        let vertices: Vec<Point> =
            (0..polytope.vertices.len()).map(|k| envelope.vertex(k)).collect();
        let exit = |own: [Point; 3], way: Point| {
            let sides = (0..3).map(|k| sub(own[k], own[(k + 1) % 3]));
            let crossed =
                sides.flat_map(|side| polytope.edges.iter().map(move |edge| (side, edge.ends)));
            let crossed = crossed.map(|(side, [p, q])| cross(side, sub(vertices[p], vertices[q])));
            let normals = crossed
                .chain(polytope.normals.iter().copied())
                .chain([normal(own[0], own[1], own[2])]);
            let support =
                |points: &[Point], up| points.iter().map(|&p| dot(p, up)).fold(f64::MIN, f64::max);
            let forward = normals.map(|up| scale(up, dot(up, way).signum()));
            let exits = forward.map(|up| {
                (support(&own, up) + support(&vertices, up) - dot(at[0], up)) / dot(up, way)
            });
            exits.fold(f64::INFINITY, f64::min)
        };
        for _ in 0..20 {
            // Each sum holds vertex 0, so a ray from there leaves their union where it leaves the last.
            let way = unit(random());
            let point = add(
                at[0],
                scale(way, corners.iter().map(|&own| exit(own, way)).fold(0.0, f64::max)),
            );
            let mut pieces = barriers.iter().flat_map(Polygon::fan);
            assert!(
                pieces
                    .any(|piece| length(off_triangle(point, [0, 1, 2].map(|k| piece.corners[k])))
                        < 1e-9),
                "seed {seed}"
            );
        }
    }
}
