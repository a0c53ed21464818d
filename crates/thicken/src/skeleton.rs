//! The mesh that is thickened, in millimetres, and distances from it.

use isotopy_geometry::{Extent, Point, Tree, direction, length, off_segment, off_triangle};
use isotopy_geometry::{cross, dot, greater, normal, scale, square, sub};
use isotopy_mesh::Mesh;

use crate::Error;
use crate::plan::Plan;

/// The number of a simplex of the skeleton.
pub(crate) type SimplexId = u32;

/// A simplex, with its last vertex repeated if it has under three.
pub(crate) type Corners = [Point; 3];

pub(crate) struct Skeleton {
    simplices: Vec<Corners>,
    fences: Vec<Fence>,
    tree: Tree<f64>,
    /// A point of each connected component.
    pub seeds: Vec<Point>,
}

/// A point, and about where the skeleton is nearest to it.
#[derive(Clone, Copy)]
pub(crate) struct Probe {
    pub at: Point,
    /// The distance to some point of that simplex, and so a bound from above, up to rounding.
    pub distance: f64,
    pub nearest: SimplexId,
    /// The unit vector that leads away from there, or zero.
    away: [f32; 3],
}

impl Probe {
    /// About the gradient of the distance.
    pub fn away(&self) -> Point {
        self.away.map(f64::from)
    }
}

/// The plane of a triangle, and the three upright planes through its sides, as unit normals with
/// their heights. They rule out most triangles that a search meets, far sooner than a distance does.
struct Fence([[f64; 4]; 4]);

impl Fence {
    /// That of an edge, a point or a needle rules out nothing.
    fn new(&[a, b, c]: &Corners) -> Self {
        /// The square of the least sine at which a normal can be trusted.
        const NEEDLE: f64 = 1e-10;
        let up = normal(a, b, c);
        if square(up) <= NEEDLE * square(sub(b, a)) * square(sub(c, a)) {
            return Self([[0.0; 4]; 4]);
        }
        let plane = |outward: Point, through: Point| {
            let unit @ [x, y, z] = direction(outward).unwrap_or([0.0; 3]);
            [x, y, z, dot(unit, through)]
        };
        let side = |p: Point, q: Point| plane(cross(sub(q, p), up), p);
        let planes = [plane(up, a), side(a, b), side(b, c), side(c, a)];
        Self(std::array::from_fn(|i| planes.map(|plane| plane[i])))
    }

    /// About the square of a point's distance from the triangle, or less.
    #[inline]
    fn square_gap(&self, [x, y, z]: Point) -> f64 {
        let [a, b, c, height] = &self.0;
        let [above, p, q, r] = std::array::from_fn(|i| a[i] * x + b[i] * y + c[i] * z - height[i]);
        let beside = greater(greater(p, q), greater(r, 0.0));
        above * above + beside * beside
    }
}

impl Skeleton {
    /// The mesh must not be empty. A plane region is tiled.
    pub fn new(mesh: &Mesh, plan: &Plan) -> Result<Self, Error> {
        let tiles = if mesh.dimension() == 2 { isotopy_solid::tiles(mesh)? } else { Vec::new() };
        Ok(Self::with_triangles(mesh, &[mesh.triangles(), &tiles].concat(), plan))
    }

    /// The edges and points of a mesh, and these triangles on its vertices.
    pub fn with_triangles(mesh: &Mesh, triangles: &[[u32; 3]], plan: &Plan) -> Self {
        let triangles = triangles.iter().copied();
        let edges = mesh.edges().iter().map(|&[a, b]| [a, b, b]);
        let ids: Vec<_> =
            triangles.chain(edges).chain(mesh.points().iter().map(|&a| [a; 3])).collect();
        let at = |v: u32| plan.place(mesh.vertices()[v as usize]);

        let (_, firsts) = crate::shells::components(&ids, mesh.vertices().len());
        let seeds = firsts.iter().map(|&first| at(ids[first as usize][0])).collect();
        let simplices: Vec<Corners> = ids.iter().map(|ids| ids.map(at)).collect();
        let all: Vec<SimplexId> = (0..simplices.len() as u32).collect();
        let tree = Tree::exact(&all, &|id| Extent::of(&simplices[id as usize]));
        let fences = simplices.iter().map(Fence::new).collect();
        Self { simplices, fences, tree, seeds }
    }

    pub fn corners(&self, id: SimplexId) -> &Corners {
        &self.simplices[id as usize]
    }

    /// The vector to a point from about the nearest point of a simplex.
    #[inline]
    pub fn offset(&self, point: Point, id: SimplexId) -> Point {
        let &corners @ [a, b, c] = self.corners(id);
        if b == c { off_segment(sub(point, a), sub(b, a)) } else { off_triangle(point, corners) }
    }

    /// The length of that vector.
    #[inline]
    pub fn distance(&self, point: Point, id: SimplexId) -> f64 {
        length(self.offset(point, id))
    }

    /// Finds the nearest simplex, the sooner for a `hint` that is near. Of equals, the hint wins.
    pub fn probe(&self, at: Point, hint: SimplexId) -> Probe {
        let mut nearest = hint;
        let mut offset = self.offset(at, hint);
        let mut least = square(offset);
        self.tree.visit_near(&Extent { lo: at, hi: at }, least, |id| {
            if id != hint && self.fences[id as usize].square_gap(at) < least {
                let other = self.offset(at, id);
                if square(other) < least {
                    (nearest, offset, least) = (id, other, square(other));
                }
            }
            least
        });
        let away = direction(offset).unwrap_or([0.0; 3]).map(|x| x as f32);
        Probe { at, distance: least.sqrt(), nearest, away }
    }

    /// Whether `test` holds for each simplex whose box is within `reach` of a box, up to rounding.
    pub fn all_near(
        &self,
        extent: &Extent,
        reach: f64,
        mut test: impl FnMut(SimplexId) -> bool,
    ) -> bool {
        let mut holds = true;
        self.tree.visit_near(extent, reach * reach, |id| {
            holds = test(id);
            if holds { reach * reach } else { 0.0 }
        });
        holds
    }

    /// A point near `at` that is about this far from the skeleton.
    pub fn project(&self, at: Point, distance: f64) -> Option<Point> {
        let offset = self.offset(at, self.probe(at, 0).nearest);
        Some(sub(at, sub(offset, scale(direction(offset)?, distance))))
    }
}
