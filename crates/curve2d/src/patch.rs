//! A simplicial complex in a box whose embedding depends on orders alone.

use std::ops::{BitAnd, BitOr};

use isotopy_base::Tags;
use isotopy_condition::strata::Chosen;
use isotopy_interval::Bounds;
use isotopy_interval::enclosure::{Enclosure, Single};
use isotopy_isolate::{Point, Solver};
use isotopy_poly::Var;
use isotopy_poly::malachite::base::num::arithmetic::traits::FloorLogBase2;
use rustc_hash::FxHashSet;

use crate::Error;

/// A set of faces of a box, or of sides of a rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Faces(u8);

impl Faces {
    /// The lower face across an axis (0, 1 or 2), the upper one, both or neither.
    pub fn ends(axis: usize, lower: bool, upper: bool) -> Self {
        Self(if axis < 3 { (u8::from(lower) | u8::from(upper) << 1) << (2 * axis) } else { 0 })
    }

    /// Whether the upper or lower face across an axis is in the set.
    pub fn contains(self, axis: usize, upper: bool) -> bool {
        (self & Self::ends(axis, !upper, upper)).count() > 0
    }

    /// How many faces the set has.
    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }
}

impl BitOr for Faces {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Faces {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// A vertex is placed to within this many bits of its box's width.
const BITS: i64 = 36;
/// The same for a singular vertex, whose place is reported: more bits than an f64 has.
const SINGULAR_BITS: i64 = 64;

/// The binary logarithm of a box's width on an axis, rounded down.
fn log_width(bounds: &Bounds, axis: usize) -> i64 {
    let (lo, hi) = (bounds.lo(axis), bounds.hi(axis));
    let width = Single::from_rational(hi).sub(&Single::from_rational(lo));
    let guess = width.log_size() - 1;
    match width.scaled(-guess).small_floor() {
        Some(1) => guess,
        _ => (hi - lo).floor_log_base_2(),
    }
}

/// A vertex of a [`Patch`]: a point of the zero set, and its place in the decomposition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    index: [u32; 3],
    at: [f64; 3],
    faces: Faces,
    singular: bool,
}

impl Vertex {
    /// The vertex for an exact point of `bounds`.
    ///
    /// # Errors
    /// If root refinement stops, or an index does not fit 32 bits.
    #[doc(hidden)]
    pub fn new(
        solver: &Solver,
        point: &Point,
        bounds: &Bounds,
        index: [usize; 3],
        faces: Faces,
        singular: bool,
    ) -> Result<Self, Error> {
        let mut vertex = Self { index: [0; 3], at: [0.0; 3], faces, singular };
        for (axis, var) in Var::ALL.into_iter().enumerate().take(bounds.dimension()) {
            let width = log_width(bounds, axis);
            let bits = if singular { SINGULAR_BITS } else { BITS } - width;
            vertex.at[axis] = solver.approximate(point, var, bits)?;
            vertex.index[axis] =
                u32::try_from(index[axis]).map_err(|_| Error::Input("an index is too large"))?;
        }
        Ok(vertex)
    }

    /// A vertex whose coordinates the caller has found, to within its [`accuracy`](Self::accuracy).
    #[doc(hidden)]
    pub fn placed(index: [u32; 3], at: [f64; 3], faces: Faces, singular: bool) -> Self {
        Self { index, at, faces, singular }
    }

    /// The share of the box's width within which a coordinate must be known before it is rounded.
    /// It is half of what [`at`](Self::at) promises, so the width need not be exact.
    #[doc(hidden)]
    pub fn accuracy(singular: bool) -> f64 {
        isotopy_base::power_of_two(-1 - if singular { SINGULAR_BITS } else { BITS })
    }

    /// Its column, its row in the column, and its position in the stack over that row.
    pub fn index(&self) -> [u32; 3] {
        self.index
    }

    /// Its coordinates. Before rounding, each is within `2^-36` of the box's width on that axis,
    /// or `2^-64` for a singular vertex. Distinct vertices may round to one place.
    pub fn at(&self) -> [f64; 3] {
        self.at
    }

    /// The faces of the box that it lies in, exactly.
    pub fn faces(&self) -> Faces {
        self.faces
    }

    /// Whether the gradient of the square-free polynomial vanishes there.
    pub fn is_singular(&self) -> bool {
        self.singular
    }
}

/// An edge or a vertex of an arrangement where several factors matter to a set, or a singular one.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Special {
    /// The faces of the box that it lies in.
    pub faces: Faces,
    /// Whether it is an edge.
    pub is_edge: bool,
    /// Whether it is in the patch.
    pub is_kept: bool,
}

/// A complex isotopic to a zero set in a box.
///
/// **Claim.** It is embedded, and isotopic to the set face to face, under *any* coordinates that
/// put a vertex on a face of the box just when it says so, and keep *the three orders*:
/// - x is the same in a column, and grows strictly with the column;
/// - y is the same in a row of a column, and grows strictly with the row;
/// - z grows strictly with the position in a stack.
///
/// The steps below use only that.
/// 1. Each edge of the triangulated [plane map](crate::PlaneMap) joins neighbours in one column, or
///    joins adjacent columns. Two edges between the same columns are in the same order at both, or
///    share an end. So no two cross, and the triangles tile the rectangle. This is the whole claim
///    for a curve.
/// 2. Over an edge or triangle of the plane, the simplices of a surface are graphs of affine
///    functions. Their sheets do not cross, so any two are in the same order at each corner, or
///    share the vertex there. The difference of the two functions then vanishes just on the face
///    that they share.
/// 3. A wall's triangles stand over one edge, and are ordered up its two ends as the edges in step
///    1 are. Around a vertical line the complex is a stack of cones, which `isotopy-surface3d`
///    proves embedded.
/// 4. The true cells and these simplices have the same incidences, and the same order along each
///    axis. So matching them monotonically in x, then in y, then in z, is a homeomorphism of the
///    box. Each of those three maps is joined to the identity by a straight path of monotone maps,
///    which gives an isotopy.
#[derive(Clone, Debug, Default)]
pub struct Patch {
    vertices: Vec<Vertex>,
    triangles: Vec<[u32; 3]>,
    edges: Vec<[u32; 2]>,
    singular_edges: Vec<[u32; 2]>,
    rigid: Faces,
    tags: Option<Tags>,
    special: Vec<Special>,
}

impl Patch {
    /// Collects a complex. Each edge comes with whether it is singular; sides of triangles may be
    /// left out unless they are.
    ///
    /// # Errors
    /// If the vertices are not in ascending order of index, or a simplex names none of them.
    #[doc(hidden)]
    pub fn new(
        vertices: Vec<Vertex>,
        triangles: Vec<[u32; 3]>,
        edges: &[([u32; 2], bool)],
    ) -> Result<Self, Error> {
        let mut ids = triangles.iter().flatten().chain(edges.iter().flat_map(|e| &e.0));
        if ids.any(|&v| v as usize >= vertices.len())
            || !vertices.is_sorted_by(|a, b| a.index < b.index)
        {
            return Err(Error::Input("the vertices of a patch are missing or out of order"));
        }
        let singular_edges = edges.iter().filter(|e| e.1).map(|e| e.0).collect();
        let mut bare: FxHashSet<[u32; 2]> = edges.iter().map(|e| ascending(e.0)).collect();
        if !bare.is_empty() {
            for side in triangles.iter().flat_map(sides) {
                bare.remove(&side);
            }
        }
        let edges = edges.iter().map(|e| ascending(e.0)).filter(|e| bare.remove(e)).collect();
        Ok(Self { vertices, triangles, edges, singular_edges, ..Self::default() })
    }

    /// The part that stands for the boundary of a set, with its features labelled as singular. Its
    /// vertices keep their indices, so the same orders embed it.
    ///
    /// # Errors
    /// If the choice is from another complex.
    #[doc(hidden)]
    pub fn chosen(vertices: Vec<Vertex>, rigid: Faces, chosen: &Chosen) -> Result<Self, Error> {
        let special = chosen.special.iter().map(|&[a, b]| {
            let faces = vertices.get(a as usize)?.faces & vertices.get(b as usize)?.faces;
            Some(Special { faces, is_edge: a != b, is_kept: chosen.tags.get([a, b]).is_some() })
        });
        let special = special.collect::<Option<_>>().ok_or(Error::Input("a vertex is missing"))?;
        let mut kept = Vec::new();
        let mut numbers = Vec::new();
        for ((v, vertex), &is_kept) in (0..).zip(vertices).zip(&chosen.vertices) {
            numbers.push(if is_kept { kept.len() as u32 } else { u32::MAX });
            let singular = chosen.tags.get([v, v]).is_some();
            kept.extend(is_kept.then_some(Vertex { singular, ..vertex }));
        }
        let number = |v: u32| numbers.get(v as usize).copied().unwrap_or(u32::MAX);
        let is_feature = |ends| chosen.tags.get(ends).is_some_and(|tag| tag.kind.is_feature());
        let edges: Vec<_> = chosen.edges.iter().map(|&e| (e.map(number), is_feature(e))).collect();
        let triangles = chosen.triangles.iter().map(|triangle| triangle.map(number)).collect();
        let mut tags = Tags::default();
        tags.append(&chosen.tags, number);
        let patch = Self::new(kept, triangles, &edges)?;
        Ok(Self { rigid, tags: Some(tags), special, ..patch })
    }

    /// The tags, if it stands for the boundary of a set.
    #[doc(hidden)]
    pub fn tags(&self) -> Option<&Tags> {
        self.tags.as_ref()
    }

    /// What was special in the arrangement that it was chosen from. The vertices are in order.
    #[doc(hidden)]
    pub fn special(&self) -> &[Special] {
        &self.special
    }

    /// Declares faces in which no edge may be subdivided.
    #[must_use]
    #[doc(hidden)]
    pub fn with_rigid_faces(self, rigid: Faces) -> Self {
        Self { rigid, ..self }
    }

    /// The faces in which no edge may be subdivided. In any other vertical face, a neighbour may
    /// add a stack of vertices between two of this patch's, and the triangles there be fanned.
    #[doc(hidden)]
    pub fn rigid_faces(&self) -> Faces {
        self.rigid
    }

    /// The vertices, in ascending order of index.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The triangles; a curve has none.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The edges that are in no triangle.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The edges along singular curves, bare or not.
    pub fn singular_edges(&self) -> &[[u32; 2]] {
        &self.singular_edges
    }

    /// The Euler characteristic: vertices minus edges plus triangles.
    pub fn euler(&self) -> i64 {
        let sides: FxHashSet<_> = self.triangles.iter().flat_map(sides).collect();
        (self.vertices.len() + self.triangles.len()) as i64
            - (sides.len() + self.edges.len()) as i64
    }
}

fn ascending([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

fn sides(&[a, b, c]: &[u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]].map(ascending)
}
