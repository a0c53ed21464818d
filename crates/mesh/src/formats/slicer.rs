//! Whether the triangles of a mesh bound a solid, as a slicer needs.
//!
//! This is advice, and no part of any guarantee: which way a shell faces is judged by its volume in
//! floating point.

use super::Format;
use crate::Mesh;
use crate::star::{Stars, opposite};
use crate::validate::is_one_circle;
use isotopy_base::Partition;
use isotopy_geometry::{Point, cross, dot, half_longest_side, scale, sub};
use rayon::prelude::*;
use smallvec::SmallVec;
use std::fmt;

/// Why a slicer will not take a file as a solid, from [`Mesh::slicer_note`].
///
/// It describes the shape. Unlike a [`Loss`](super::Loss), it is no fault of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SlicerNote {
    /// The mesh has no triangles.
    NoTriangles,
    /// A sheet ends: some edge is a side of an odd number of triangles.
    Open,
    /// The surface is closed, but sheets meet in an edge or a vertex, or neighbouring triangles
    /// face opposite ways.
    NotManifold,
    /// The surface is a closed manifold, but an outermost part of it faces inward.
    InsideOut,
}

impl fmt::Display for SlicerNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoTriangles => "there are no triangles, so a slicer finds nothing to print",
            Self::Open => "the surface is open, so a slicer finds no inside",
            Self::NotManifold => "the surface meets itself, so a slicer finds no proper solid",
            Self::InsideOut => "the surface faces inward, so a slicer finds it inside out",
        })
    }
}

/// The way in which the triangles that bound a solid face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Facing {
    Outward,
    Inward,
}

impl Mesh {
    /// Why a slicer will not take this mesh as a solid, if the format is one for slicers: STL or
    /// 3MF. A 3MF file with a note holds a surface, and not a model.
    pub fn slicer_note(&self, format: Format) -> Option<SlicerNote> {
        match format {
            Format::Stl => match facing(self) {
                Ok(Facing::Outward) => None,
                Ok(Facing::Inward) => Some(SlicerNote::InsideOut),
                Err(note) => Some(note),
            },
            // Its writer turns a solid the right way out.
            Format::ThreeMf => facing(self).err(),
            _ => None,
        }
    }
}

/// Which way the triangles face if they bound a solid, and else why they do not.
pub(super) fn facing(mesh: &Mesh) -> Result<Facing, SlicerNote> {
    if mesh.triangles().is_empty() {
        return Err(SlicerNote::NoTriangles);
    }
    let count = mesh.vertices().len();
    let stars = Stars::new(mesh.triangles().as_flattened(), count, |v| Some(v as usize));
    // `Open` is the least of these faults, so it is named wherever it is.
    if let Some(note) = (0..count).into_par_iter().filter_map(|v| fault(mesh, stars.at(v))).min() {
        return Err(note);
    }

    // The wall of a cavity faces the other way from the shell around it. So the shells that face
    // as the solid does must reach as far, on every axis, as all the rest.
    let shells = shells(mesh);
    let reach = |is_chosen: fn(&Shell) -> bool| {
        let extents = shells.iter().filter(|shell| is_chosen(shell)).map(|shell| shell.extent);
        extents.fold(NOWHERE, hull)
    };
    match reach(|_| true) {
        all if all == reach(|shell| shell.volume >= 0.0) => Ok(Facing::Outward),
        all if all == reach(|shell| shell.volume < 0.0) => Ok(Facing::Inward),
        _ => Err(SlicerNote::InsideOut),
    }
}

/// Why the triangles with these corners, all at one vertex, are not a disc around it.
fn fault(mesh: &Mesh, corners: &[u32]) -> Option<SlicerNote> {
    let mut sides: SmallVec<[[u32; 2]; 16]> = corners.iter().map(|&c| opposite(mesh, c)).collect();
    // A neighbour occurs once for each triangle on the edge to it.
    let mut neighbours: SmallVec<[u32; 32]> = SmallVec::from_slice(sides.as_flattened());
    neighbours.sort_unstable();
    let counts = || neighbours.chunk_by(|a, b| a == b).map(<[u32]>::len);
    if counts().any(|count| count % 2 == 1) {
        return Some(SlicerNote::Open);
    }
    let is_disc = counts().all(|count| count == 2) && is_one_circle(&mut sides);
    (!corners.is_empty() && !is_disc).then_some(SlicerNote::NotManifold)
}

/// The range of some points on each axis.
type Extent = [[f64; 2]; 3];

const NOWHERE: Extent = [[f64::INFINITY, f64::NEG_INFINITY]; 3];

fn hull(a: Extent, b: Extent) -> Extent {
    [0, 1, 2].map(|i| [a[i][0].min(b[i][0]), a[i][1].max(b[i][1])])
}

/// A connected closed surface.
#[derive(Clone)]
struct Shell {
    extent: Extent,
    /// A positive multiple of the volume behind its triangles.
    volume: f64,
}

/// The components of the triangles. A vertex of no triangle gives an empty one.
fn shells(mesh: &Mesh) -> Vec<Shell> {
    let mut partition = Partition::new(mesh.vertices().len());
    for &[a, b, c] in mesh.triangles() {
        partition.join(a, b);
        partition.join(a, c);
    }
    let (shell_of, count) = partition.into_classes();
    let mut shells = vec![Shell { extent: NOWHERE, volume: 0.0 }; count];
    for &v in mesh.triangles().as_flattened() {
        let extent = &mut shells[shell_of[v as usize] as usize].extent;
        *extent = hull(*extent, mesh.vertices()[v as usize].map(|c| [c, c]));
    }
    for triangle in mesh.triangles() {
        let shell = &mut shells[shell_of[triangle[0] as usize] as usize];
        // Each shell has its own origin and unit, or a small one far out would be lost to rounding.
        let origin: Point = shell.extent.map(|[low, _]| low);
        let shrink = half_longest_side(shell.extent).recip();
        let [a, b, c] = triangle.map(|v| scale(sub(mesh.vertices()[v as usize], origin), shrink));
        shell.volume += dot(a, cross(b, c));
    }
    shells
}
