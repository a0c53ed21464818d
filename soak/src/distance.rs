//! Sampled distances between meshes. It shares no geometry with the product, which it checks.

use isotopy::Mesh;

type Point = [f64; 3];

/// The most simplices that distances are measured from. Each costs two passes over the other mesh.
const MOST_SAMPLES: usize = 24;

/// Triangles, edges and points, each as three corners: an edge or a point repeats its last.
pub struct Simplices(Vec<[Point; 3]>);

impl Simplices {
    pub fn whole(mesh: &Mesh) -> Self {
        Self::new(mesh, mesh.triangles(), mesh.edges(), mesh.points())
    }

    /// The edges and points that are labelled singular.
    pub fn singular(mesh: &Mesh) -> Self {
        let points: Vec<u32> =
            mesh.singular_set().points().iter().map(|p| p.vertex().index() as u32).collect();
        Self::new(mesh, &[], mesh.singular_edges(), &points)
    }

    pub fn creases(mesh: &Mesh) -> Self {
        Self::new(mesh, &[], mesh.creases(), &[])
    }

    pub fn points(points: &[Point]) -> Self {
        Self(points.iter().map(|&p| [p; 3]).collect())
    }

    /// With every corner moved.
    pub fn mapped(self, place: impl Fn(Point) -> Point) -> Self {
        Self(self.0.into_iter().map(|corners| corners.map(&place)).collect())
    }

    fn new(mesh: &Mesh, triangles: &[[u32; 3]], edges: &[[u32; 2]], points: &[u32]) -> Self {
        let all = triangles.iter().copied().chain(edges.iter().map(|&[a, b]| [a, b, b]));
        let all = all.chain(points.iter().map(|&v| [v; 3]));
        Self(all.map(|ids| ids.map(|v| mesh.vertices()[v as usize])).collect())
    }

    /// A corner and the centre of each of a few.
    pub fn sample(&self) -> impl Iterator<Item = Point> {
        let chosen = self.0.iter().step_by(self.0.len().div_ceil(MOST_SAMPLES).max(1));
        let centre = |[a, b, c]: [Point; 3]| [0, 1, 2].map(|i| (a[i] + b[i] + c[i]) / 3.0);
        chosen.flat_map(move |&simplex| [simplex[0], centre(simplex)])
    }

    /// The greatest distance from a sample of this to the other: 0 if this is empty, and otherwise
    /// infinite if the other is.
    pub fn farthest_from(&self, other: &Self) -> f64 {
        let nearest = |p| other.0.iter().map(|&s| to_simplex(p, s)).fold(f64::INFINITY, f64::min);
        self.sample().map(nearest).fold(0.0, f64::max)
    }
}

/// The distance from a point to a triangle, which may be degenerate. The nearest point is on a
/// side, or is the foot of the perpendicular.
fn to_simplex(p: Point, corners: [Point; 3]) -> f64 {
    let dot = |u: Point, v: Point| u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
    let step = |u: Point, t: f64, v: Point| [0, 1, 2].map(|i| u[i] + t * v[i]);
    // The share of `v` that brings `u + share·v` nearest to zero.
    let share = |u: Point, v: Point| if dot(v, v) > 0.0 { -dot(u, v) / dot(v, v) } else { 0.0 };
    // From here on, `p` is the origin.
    let [a, b, c] = corners.map(|corner| step(corner, -1.0, p));
    let on_side = |[from, to]: [Point; 2]| {
        let side = step(to, -1.0, from);
        step(from, share(from, side).clamp(0.0, 1.0), side)
    };
    // The foot of the perpendicular is a + s·e + t·f, where g is the part of f that is across e.
    let (e, f) = (step(b, -1.0, a), step(c, -1.0, a));
    let g = step(f, share(f, e), e);
    let t = share(a, g);
    let s = share(a, e) + t * share(f, e);
    let foot = (s >= 0.0 && t >= 0.0 && s + t <= 1.0).then(|| step(step(a, s, e), t, f));
    let candidates = [[a, b], [b, c], [c, a]].map(on_side).into_iter().chain(foot);
    candidates.map(|q| dot(q, q)).fold(f64::INFINITY, f64::min).sqrt()
}

#[test]
fn distances_to_the_inside_a_side_and_a_corner() {
    let triangle = [[0.0; 3], [8.0, 0.0, 0.0], [4.0, 8.0, 0.0]];
    for p in [[4.0, 2.0, 5.0], [4.0, -3.0, 4.0], [-3.0, 0.0, -4.0]] {
        approx::assert_ulps_eq!(to_simplex(p, triangle), 5.0);
    }
    approx::assert_ulps_eq!(to_simplex([3.0, 4.0, 0.0], [[0.0; 3]; 3]), 5.0);
}
