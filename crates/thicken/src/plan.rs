//! A design applied to one mesh: its scale, and how the accuracy is shared out.

use isotopy_base::{Context, exponent, power_of_two};
use isotopy_geometry::{Extent, Point, add, main_axis, scale, sub};
use isotopy_mesh::Mesh;

use crate::{Design, Error};

// Shares of the accuracy. From `FINE` on, they are distances from the skin.

/// How far the skeleton may be from the boundary of the true set.
const SOURCE: f64 = 0.2;
/// In the plane the mesh is nearer, and what is farther than the last share from it is checked to be
/// on the right side. So the tiles of a region are within the sum of the first and last of the set.
const PLANE_SOURCE: f64 = 0.05;
pub(crate) const PLANE_CLEAR: f64 = 0.06;
pub(crate) const PLANE_DEEP: f64 = SOURCE - PLANE_SOURCE;
/// The fine surface. Less takes more tetrahedra; more leaves less for simplifying.
pub(crate) const FINE: f64 = 0.37;
/// The simplified surface.
pub(crate) const LEAN: f64 = 0.68;
/// What is proved of it once it is rounded. The excess over [`LEAN`] lets that proof end.
pub(crate) const PROVED: f64 = 0.72;
/// Cavities that reach this far must be open. The excess over [`PROVED`] lets the search for them
/// end.
pub(crate) const DEEP: f64 = 0.79;
/// What is left, for the rounding of the skeleton and of the offset.
const ROUNDING: f64 = 1.0 - SOURCE - DEEP;

/// The lengths allowed. They keep a quantum normal in `f32`, and every product of lengths in `f64`.
const LENGTHS: std::ops::RangeInclusive<f64> = 1e-6..=1e9;
/// The accuracy is at most the wall over this, so that no wall is much thinner than asked.
const WALL_OVER_ACCURACY: f64 = 6.0;
/// It is at most the length over this, so that a large model keeps its shape.
const LENGTH_OVER_ACCURACY: f64 = 100.0;
/// The least accuracy, in quanta. Rounding then takes under half of [`PROVED`] less [`LEAN`].
const LEAST_QUANTA: f64 = 64.0;
/// The slack, in quanta: over 2⁻³⁵ of the length, and under 2⁻¹⁶ of the accuracy.
const SLACK_QUANTA: f64 = 1.0 / 1024.0;

/// Lengths are in millimetres.
pub(crate) struct Plan<'a> {
    /// A point p of the set is at `scale`·p + `offset` in the skeleton, whose least corner is then
    /// the origin.
    pub scale: f64,
    pub offset: Point,
    pub length: f64,
    /// Half the wall.
    pub radius: f64,
    pub accuracy: f64,
    /// The model's coordinates are multiples of this power of two, and under 2²⁴ times it.
    pub quantum: f64,
    /// Exceeds the rounding of any distance or midpoint in a proof. Points there are within four
    /// lengths of the origin, and under a thousand roundings add up, so that is below 2⁻⁴⁰ lengths.
    pub slack: f64,
    /// How far the mesh may be from the true set, in the set's coordinates.
    pub source_distance: f64,
    /// What must grow for the accuracy to.
    pub accuracy_name: &'static str,
    pub is_hollow: bool,
    pub max_triangles: u64,
    pub context: &'a Context,
}

impl<'a> Plan<'a> {
    pub fn new(mesh: &Mesh, design: &'a Design) -> Result<Self, Error> {
        design.check()?;
        let (accuracy, quantum) = (design.used_accuracy(), design.quantum());
        let extent = extent(mesh);
        if extent == Extent::EMPTY {
            return Err(Error::Empty);
        } else if extent.lo == extent.hi {
            return Err(Error::OnePoint);
        }
        let sides = sub(extent.hi, extent.lo);
        let factor = (design.length - design.wall) / sides[main_axis(sides)];
        let offset = scale(extent.lo, -factor);
        // Placing a point takes two roundings, and moving the offset to the bed takes one more. Each
        // is of a number no larger than this, and moves a point by under an epsilon of it.
        let largest = offset[main_axis(offset)].abs() + 2.0 * design.length;
        if !(factor.is_normal() && 3.0 * f64::EPSILON * largest < ROUNDING * accuracy) {
            return Err(Error::Resolution);
        }
        let source = if mesh.dimension() == 2 { PLANE_SOURCE } else { SOURCE };
        Ok(Self {
            scale: factor,
            offset,
            length: design.length,
            radius: design.wall / 2.0,
            accuracy,
            quantum,
            slack: SLACK_QUANTA * quantum,
            source_distance: source * accuracy / factor,
            accuracy_name: design.accuracy_name(),
            is_hollow: design.is_hollow,
            max_triangles: design.max_triangles,
            context: &design.context,
        })
    }

    /// From the set's coordinates to the skeleton's.
    pub fn place(&self, point: Point) -> Point {
        add(scale(point, self.scale), self.offset)
    }

    /// From the skeleton's coordinates to the set's.
    pub fn unplace(&self, point: Point) -> Point {
        sub(point, self.offset).map(|x| x / self.scale)
    }

    /// A box whose faces no surface reaches, before or after it is moved to the bed.
    pub fn room(&self) -> [[f64; 2]; 3] {
        [[-self.length, 2.0 * self.length]; 3]
    }
}

impl Design {
    /// Checks all that does not depend on the set.
    ///
    /// # Errors
    /// If a length is out of range, the wall is too thick, or `f32` is too coarse.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Error> {
        let Self { length, wall, accuracy, .. } = *self;
        let setting = |name, range, value| Err(Error::Setting { name, range, value });
        if !LENGTHS.contains(&length) {
            return setting("length", "from 1e-6 to 1e9 mm", length);
        } else if !(0.0..f64::INFINITY).contains(&wall) {
            return setting("wall", "zero or positive, and finite", wall);
        } else if !(accuracy > 0.0 && accuracy.is_finite()) {
            return setting("accuracy", "positive and finite", accuracy);
        } else if wall >= length {
            return Err(Error::WallTooThick { wall, length });
        }
        // The message shows two digits, which must not round below the limit.
        let too_fine = |name, least: f64| Err(Error::TooFine { name, least: least * 1.05 });
        let least = LEAST_QUANTA * self.quantum();
        if accuracy < least {
            too_fine("accuracy", least)
        } else if self.used_accuracy() < least {
            too_fine("wall", WALL_OVER_ACCURACY * least)
        } else {
            Ok(())
        }
    }

    /// The error for a set whose own mesh would pass the limit on triangles.
    #[doc(hidden)]
    pub fn too_many_triangles(&self, estimate: f64) -> Error {
        Error::TooManyTriangles { name: self.accuracy_name(), estimate, limit: self.max_triangles }
    }

    fn accuracy_name(&self) -> &'static str {
        if self.used_accuracy() == self.wall / WALL_OVER_ACCURACY { "wall" } else { "accuracy" }
    }

    fn used_accuracy(&self) -> f64 {
        let accuracy = self.accuracy.min(self.length / LENGTH_OVER_ACCURACY);
        if self.wall == 0.0 { accuracy } else { accuracy.min(self.wall / WALL_OVER_ACCURACY) }
    }

    fn quantum(&self) -> f64 {
        let longest = self.length * (1.0 + 2.0 / LENGTH_OVER_ACCURACY);
        power_of_two(exponent(longest) + 1 - i64::from(f32::MANTISSA_DIGITS))
    }
}

/// The least box that holds the simplices of a mesh.
fn extent(mesh: &Mesh) -> Extent {
    let used = [mesh.triangles().as_flattened(), mesh.edges().as_flattened(), mesh.points()];
    let points = used.into_iter().flatten().map(|&v| mesh.vertices()[v as usize]);
    points.fold(Extent::EMPTY, |all, point| all.join(&Extent { lo: point, hi: point }))
}
