//! What is drawn.

use isotopy_geometry::Point;

use crate::looks::Looks;
use crate::normals::Normals;
use crate::{Error, Look};

/// Triangles, lines and points in a box. Whatever is not given is empty.
///
/// Every index is a position among the vertices. The arrays are checked when the scene is drawn.
#[derive(Clone, Debug)]
#[must_use]
pub struct Scene<'a> {
    pub(crate) dimension: usize,
    pub(crate) bounds: [[f64; 2]; 3],
    pub(crate) vertices: &'a [Point],
    pub(crate) triangles: &'a [[u32; 3]],
    pub(crate) normals: Option<Normals<'a>>,
    pub(crate) edges: &'a [[u32; 2]],
    pub(crate) singular_edges: &'a [[u32; 2]],
    pub(crate) creases: &'a [[u32; 2]],
    pub(crate) looks: Option<Looks<'a>>,
    pub(crate) points: &'a [u32],
    pub(crate) singular_points: &'a [u32],
    pub(crate) components: Vec<Component>,
    pub(crate) landmarks: Vec<Landmark>,
    pub(crate) unit: Option<&'a str>,
}

/// A connected part of a scene.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Component {
    pub dimension: usize,
    pub extent: [[f64; 2]; 3],
}

/// A place that the web page lists, and flies to on a click.
#[derive(Clone, Debug)]
#[must_use]
pub struct Landmark {
    pub(crate) kind: LandmarkKind,
    pub(crate) at: Point,
    pub(crate) note: String,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum LandmarkKind {
    SingularPoint,
    SingularCurve { ends: Option<[Point; 2]> },
    SmallComponent,
}

impl Landmark {
    /// A singular point, listed by its coordinates.
    pub fn singular_point(at: [f64; 3]) -> Self {
        Self { kind: LandmarkKind::SingularPoint, at, note: String::new() }
    }

    /// A singular curve through a point, listed by its ends. One without ends is listed as closed.
    pub fn singular_curve(through: [f64; 3], ends: Option<[[f64; 3]; 2]>) -> Self {
        Self { kind: LandmarkKind::SingularCurve { ends }, at: through, note: String::new() }
    }

    /// Sets a few words of plain text to go beside it.
    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }
}

impl<'a> Scene<'a> {
    /// A scene in a box, given as `[low, high]` on each axis.
    pub fn space(bounds: [[f64; 2]; 3], vertices: &'a [[f64; 3]]) -> Self {
        Self {
            dimension: 3,
            bounds,
            vertices,
            triangles: &[],
            normals: None,
            edges: &[],
            singular_edges: &[],
            creases: &[],
            looks: None,
            points: &[],
            singular_points: &[],
            components: Vec::new(),
            landmarks: Vec::new(),
            unit: None,
        }
    }

    /// A scene in a rectangle, which has no triangles. The z of its vertices is not drawn.
    pub fn plane([x, y]: [[f64; 2]; 2], vertices: &'a [[f64; 3]]) -> Self {
        Self { dimension: 2, ..Self::space([x, y, [0.0; 2]], vertices) }
    }

    /// Sets the triangles, each anticlockwise as seen from its front.
    pub fn triangles(self, triangles: &'a [[u32; 3]]) -> Self {
        Self { triangles, ..self }
    }

    /// Sets the normals for shading. Without them, each vertex takes the mean of its triangles',
    /// or one for each side of a sharp edge.
    ///
    /// `directions` has one for each vertex, in order, and then any further ones. `corners` gives,
    /// for each triangle, the positions there of its corners' normals: each is the corner's vertex,
    /// or a further direction that no other vertex uses. So without creases, `corners` is the
    /// triangles.
    pub fn normals(self, directions: &'a [[f32; 3]], corners: &'a [[u32; 3]]) -> Self {
        Self {
            normals: Some(Normals { directions: directions.into(), corners: corners.into() }),
            ..self
        }
    }

    /// Sets the edges that are sides of no triangle, such as those of a curve.
    pub fn edges(self, edges: &'a [[u32; 2]]) -> Self {
        Self { edges, ..self }
    }

    /// Sets the edges to be drawn as singular. They may be among [`edges`](Self::edges), or be
    /// sides of triangles.
    pub fn singular_edges(self, singular_edges: &'a [[u32; 2]]) -> Self {
        Self { singular_edges, ..self }
    }

    /// Sets the sides of triangles where sheets end, or meet at an angle. Each gets a thin dark
    /// line. It is the [`normals`](Self::normals) that make the shading sharp there.
    pub fn creases(self, creases: &'a [[u32; 2]]) -> Self {
        Self { creases, ..self }
    }

    /// Makes it the scene of a set, giving for each triangle and each of the [`edges`](Self::edges)
    /// the place of its own among some looks.
    ///
    /// The boundaries and caps together must be closed. In the plane, what they enclose is filled,
    /// and the web page closes a solid where its cutting plane opens it. Curves in space are drawn
    /// as tubes, and an isolated point is drawn as singular only if it is also given as such.
    pub fn looks(self, looks: &'a [Look], of_triangles: &'a [u32], of_edges: &'a [u32]) -> Self {
        Self { looks: Some(Looks { list: looks, of_triangles, of_edges }), ..self }
    }

    /// Sets the vertices to be drawn as isolated points.
    pub fn points(self, points: &'a [u32]) -> Self {
        Self { points, ..self }
    }

    /// Sets the vertices to be drawn as singular points, at which sheets or branches meet.
    pub fn singular_points(self, singular_points: &'a [u32]) -> Self {
        Self { singular_points, ..self }
    }

    /// Tells of one connected component: its dimension, and the least box around it.
    ///
    /// One that is too small to see gets a ring. If those of a surface together fill little of the
    /// box, the view closes in on them, so tell of all or none.
    pub fn component(mut self, dimension: usize, extent: [[f64; 2]; 3]) -> Self {
        self.components.push(Component { dimension, extent });
        self
    }

    /// Adds a place to the lists of the web page.
    pub fn landmark(mut self, landmark: Landmark) -> Self {
        self.landmarks.push(landmark);
        self
    }

    /// Makes it the scene of an object that is measured in a unit, such as `mm`. The axes are named
    /// with it and are never stretched, and no line is drawn where the object touches the box.
    pub fn unit(self, unit: &'a str) -> Self {
        Self { unit: Some(unit), ..self }
    }

    pub(crate) fn axis_name(&self, axis: usize) -> String {
        let name = ["x", "y", "z"][axis];
        self.unit.map_or(name.to_owned(), |unit| format!("{name} ({unit})"))
    }

    #[inline]
    pub(crate) fn at(&self, vertex: u32) -> Point {
        self.vertices[vertex as usize]
    }

    /// Checks all that indexing and the layout rely on.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let require = |holds: bool, what| if holds { Ok(()) } else { Err(Error::Scene { what }) };
        let is_finite = |numbers: &[f64]| numbers.iter().all(|x| x.is_finite());

        let sides = &self.bounds[..self.dimension];
        let is_box = is_finite(sides.as_flattened()) && sides.iter().all(|[lo, hi]| lo < hi);
        require(is_box, "bounds that are not finite and increasing")?;
        require(self.dimension == 3 || self.triangles.is_empty(), "triangles in the plane")?;
        require(u32::try_from(self.triangles.len()).is_ok(), "2^32 triangles or more")?;
        require(is_finite(self.vertices.as_flattened()), "a vertex that is not finite")?;

        let lists = [
            self.triangles.as_flattened(),
            self.edges.as_flattened(),
            self.singular_edges.as_flattened(),
            self.creases.as_flattened(),
            self.points,
            self.singular_points,
        ];
        let largest = lists.iter().filter_map(|list| list.iter().copied().max()).max();
        let in_range = largest.is_none_or(|vertex| (vertex as usize) < self.vertices.len());
        require(in_range, "an index past the last vertex")?;
        let normals_fit = self.normals.as_ref().is_none_or(|normals| normals.fit(self));
        require(normals_fit, "normals that do not match its triangles")?;
        let looks_fit = self.looks.is_none_or(|looks| looks.fit(self));
        require(looks_fit, "looks that do not match its triangles and edges")?;

        let is_extent = |&Component { extent, .. }: &Component| {
            is_finite(extent.as_flattened()) && extent.iter().all(|[lo, hi]| lo <= hi)
        };
        require(self.components.iter().all(is_extent), "a component that is not in a finite box")?;
        let is_place = |landmark: &Landmark| match landmark.kind {
            LandmarkKind::SingularCurve { ends: Some([a, b]) } => {
                is_finite([landmark.at, a, b].as_flattened())
            }
            _ => is_finite(&landmark.at),
        };
        require(self.landmarks.iter().all(is_place), "a landmark that is not finite")
    }
}
