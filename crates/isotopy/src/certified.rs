//! A mesh with what was proved of it.

use std::time::Duration;

use isotopy_interval::Bounds;
use isotopy_interval::analytic::Analytic;
use isotopy_mesh::{Mesh, SingularArc, SingularPoint, SingularSet, Topology};
use isotopy_poly::{Factors, Poly};

use crate::set::Set;
use crate::{ArcKind, PointKind, gradient};

/// What [`Certified::distance`] means. The topology is proved in every case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Guarantee {
    /// An isotopy carries the mesh to the zero set and moves no point farther.
    Isotopy,
    /// The mesh and the zero set are each within it of the other.
    Hausdorff,
    /// No distance is promised.
    Topology,
}

/// How the work went. Unlike everything else in a result, times differ from run to run.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub(crate) stages: Vec<(&'static str, Duration)>,
    pub(crate) cells: u64,
    pub(crate) exact_cells: u64,
    pub(crate) triangles_built: u64,
    pub(crate) failed_checks: u32,
}

impl Statistics {
    /// The elapsed time of each stage, in order. The names are for people, and may change.
    pub fn stages(&self) -> &[(&'static str, Duration)] {
        &self.stages
    }

    /// The cells of the subdivision that were not proved empty.
    pub fn cells(&self) -> u64 {
        self.cells
    }

    /// Those of them that needed exact algebra.
    pub fn exact_cells(&self) -> u64 {
        self.exact_cells
    }

    /// The triangles that the cells gave, before any remeshing, in all attempts together.
    pub fn triangles_built(&self) -> u64 {
        self.triangles_built
    }

    /// How many meshes were thrown away for failing a check before this one passed. The result is
    /// sound in any case, but any count above zero is a bug worth reporting.
    pub fn failed_checks(&self) -> u32 {
        self.failed_checks
    }
}

/// A mesh that meets the crate's contract, with the exact topology of the zero set.
#[derive(Clone, Debug)]
pub struct Certified {
    pub(crate) polynomial: Poly,
    pub(crate) set: Option<Set>,
    pub(crate) factors: Factors,
    pub(crate) functions: Vec<Analytic>,
    pub(crate) bounds: Bounds,
    pub(crate) mesh: Mesh,
    pub(crate) topology: Topology,
    pub(crate) singular_set: SingularSet,
    /// One for each singular point, in order.
    pub(crate) enclosures: Vec<[[f64; 2]; 3]>,
    /// Likewise.
    pub(crate) point_kinds: Vec<PointKind>,
    /// One for each singular arc, in order.
    pub(crate) arc_kinds: Vec<ArcKind>,
    pub(crate) guarantee: Guarantee,
    pub(crate) distance: Option<f64>,
    pub(crate) statistics: Statistics,
}

impl Certified {
    /// The mesh, with its labels.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The mesh with normals from the gradient, split at singular curves and points, and at
    /// creases.
    pub fn mesh_with_normals(&self) -> Mesh {
        gradient::shaded(&self.mesh, &self.factors, &self.functions)
    }

    /// The Betti numbers, components and regions of the set in the box. For a solid they are not
    /// those of the mesh, which is its boundary.
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// The isolated points and the arcs of the singular set in the box.
    pub fn singular_set(&self) -> &SingularSet {
        &self.singular_set
    }

    /// A box, as bounds on each axis, proved to hold one of this result's singular points.
    /// For a point of another result it is all of space.
    ///
    /// Points of two results are different if their enclosures are disjoint. Enclosures that meet
    /// do not prove them equal, and `==` on points compares only their vertices and links.
    pub fn enclosure(&self, point: &SingularPoint) -> [[f64; 2]; 3] {
        let found = self.singular_set.points().iter().position(|own| own.at() == point.at());
        found.map_or([[f64::NEG_INFINITY, f64::INFINITY]; 3], |index| self.enclosures[index])
    }

    /// What one of this result's singular points is proved to be. A point at any other place is
    /// [`PointKind::Unnamed`].
    ///
    /// ```
    /// let cardioid = isotopy::parse("(x^2 + y^2 - x)^2 = x^2 + y^2")?;
    /// let result = isotopy::topology(&cardioid, &"-3,3,-3,3".parse()?)?;
    /// let point = &result.singular_set().points()[0];
    /// assert_eq!(result.point_kind(point), isotopy::PointKind::Cusp);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn point_kind(&self, point: &SingularPoint) -> PointKind {
        let found = self.singular_set.points().iter().position(|own| own.at() == point.at());
        found.map_or(PointKind::Unnamed, |index| self.point_kinds[index])
    }

    /// What one of this result's singular arcs is proved to be. Any other arc is
    /// [`ArcKind::Unnamed`], and so is each arc of a [condition](Self::condition).
    pub fn arc_kind(&self, arc: &SingularArc) -> ArcKind {
        let found = self.singular_set.arcs().iter().position(|own| own == arc);
        found.map_or(ArcKind::Unnamed, |index| self.arc_kinds[index])
    }

    /// Which kind of distance was proved.
    pub fn guarantee(&self) -> Guarantee {
        self.guarantee
    }

    /// The distance that was proved, which is at most the one asked for.
    pub fn distance(&self) -> Option<f64> {
        self.distance
    }

    /// The polynomial that was meshed. For a [condition](Self::condition) it is that of its one
    /// polynomial equation, or zero if there is no such.
    pub fn polynomial(&self) -> &Poly {
        &self.polynomial
    }

    /// The box that it was meshed in.
    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// How the work went.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}
