//! Writing meshes and pictures of them.

mod glb;
mod lists;
mod obj;
mod options;
mod palette;
#[cfg(feature = "pictures")]
mod picture;
mod plain;
mod ply;
mod rounding;
mod sink;
mod slicer;
mod stl;
#[cfg(test)]
mod tests;
mod text;
#[cfg(feature = "3mf")]
mod three_mf;

use crate::Mesh;
use lists::{all_lines, all_points};
use sink::Sink;
pub use slicer::SlicerNote;
use std::fmt;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub use options::WriteOptions;

/// A kind of file. SVG, PNG and HTML are pictures, which need the feature `pictures`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Wavefront OBJ: exact coordinates, with normals if the mesh has them and labels as groups.
    Obj,
    /// Binary PLY: exact coordinates, with normals if the mesh has them and labels as properties.
    Ply,
    /// Binary STL: triangles only, in `f32`.
    Stl,
    /// Binary glTF 2.0: triangles, lines and points, in `f32`.
    Glb,
    /// A drawing of a plane curve, with axes.
    Svg,
    /// A shaded picture.
    Png,
    /// A web page with an interactive viewer, which needs no other file.
    Html,
    /// 3MF, for printing: triangles only, in `f32`, with one millimetre as the unit. It needs the
    /// feature `3mf`. See [`Mesh::slicer_note`] for what counts as a model.
    ThreeMf,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Obj,
        Self::Ply,
        Self::Stl,
        Self::Glb,
        Self::Svg,
        Self::Png,
        Self::Html,
        Self::ThreeMf,
    ];

    /// The usual extension, in lower case and without a dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Obj => "obj",
            Self::Ply => "ply",
            Self::Stl => "stl",
            Self::Glb => "glb",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Html => "html",
            Self::ThreeMf => "3mf",
        }
    }

    /// The format with this extension, in either case and without a dot.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let extension = if extension.eq_ignore_ascii_case("htm") { "html" } else { extension };
        Self::ALL.iter().copied().find(|format| format.extension().eq_ignore_ascii_case(extension))
    }

    /// The format that a file's name calls for.
    pub fn from_path(path: &Path) -> Option<Self> {
        Self::from_extension(path.extension()?.to_str()?)
    }

    /// Whether it can hold a mesh of this [`Mesh::dimension`]: SVG is for curves, and STL and
    /// 3MF are for surfaces.
    pub fn supports(self, dimension: usize) -> bool {
        match self {
            Self::Svg => dimension == 2,
            Self::Stl | Self::ThreeMf => dimension == 3,
            _ => matches!(dimension, 2 | 3),
        }
    }

    /// Whether it is worth calling [`Mesh::with_normals`] first.
    pub fn uses_normals(self) -> bool {
        !matches!(self, Self::Stl | Self::Svg | Self::ThreeMf)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.extension().to_ascii_uppercase())
    }
}

/// Something about a mesh that a file does not keep.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Loss {
    /// Coordinates were rounded to `f32`, none moving farther than this distance.
    Rounded(f64),
    /// As written, some simplices are degenerate or intersect: exact validation of the file's
    /// coordinates failed.
    NotEmbedded,
    /// This many bare edges were left out.
    BareEdges(usize),
    /// This many bare points were left out.
    BarePoints(usize),
    /// The singular set is not marked.
    SingularLabels,
    /// The creases of a set are not marked.
    CreaseLabels,
    /// A plain file does not mark the corners of a set that has no creases.
    CornerLabels,
    /// A plain file does not tell the pieces of a set apart.
    PieceLabels,
}

impl Loss {
    /// Whether the file still holds an embedded copy of the whole complex, in spite of this loss.
    pub fn keeps_topology(&self) -> bool {
        matches!(
            self,
            Self::Rounded(_)
                | Self::SingularLabels
                | Self::CreaseLabels
                | Self::CornerLabels
                | Self::PieceLabels
        )
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Rounded(distance) => {
                // Rounding to two digits divides by at most 1.05, so what is shown is still a
                // bound.
                write!(f, "rounding to f32 moved vertices by up to {:.1e}", distance * 1.05)
            }
            Self::NotEmbedded => f.write_str("in f32 some simplices collapse or intersect"),
            Self::BareEdges(1) => f.write_str("1 bare edge was left out"),
            Self::BareEdges(count) => write!(f, "{count} bare edges were left out"),
            Self::BarePoints(1) => f.write_str("1 bare point was left out"),
            Self::BarePoints(count) => write!(f, "{count} bare points were left out"),
            Self::SingularLabels => f.write_str("the singular set is not marked"),
            Self::CreaseLabels => f.write_str("the creases are not marked"),
            Self::CornerLabels => f.write_str("the corners are not marked"),
            Self::PieceLabels => f.write_str("the pieces are not marked"),
        }
    }
}

/// Why a file was not written. Part of it may have been.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum WriteError {
    /// The destination failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The format is not for meshes of this dimension.
    #[error("{format} cannot hold a {}", if *dimension == 2 { "plane curve" } else { "surface" })]
    Unsupported { format: Format, dimension: usize },
    /// The mesh is past a limit of the format.
    #[error("{format} cannot hold {what}")]
    TooLarge { format: Format, what: &'static str },
    /// The size or view asked for is out of range.
    #[error("a picture needs 16 to 8192 pixels each way, and finite angles of view")]
    Picture,
    /// The context was cancelled, or ran out of time.
    #[error(transparent)]
    Stopped(#[from] isotopy_base::Error),
    /// The format is a picture, and this crate was built without its feature `pictures`.
    #[error("writing {0} needs the feature `pictures` of isotopy-mesh")]
    NoPictures(Format),
    /// The format is 3MF, and this crate was built without its feature `3mf`.
    #[error("writing 3MF needs the feature `3mf` of isotopy-mesh")]
    NoThreeMf,
}

impl Mesh {
    /// Writes the mesh, or a picture of it, and flushes. `out` needs no buffer.
    ///
    /// Returns what the file lost. For OBJ and PLY that is nothing, unless they are
    /// [plain](WriteOptions::plain). For STL, GLB and 3MF it is found by validating the rounded mesh
    /// exactly. Pictures (SVG, PNG and HTML) claim nothing, and report nothing.
    pub fn write(
        &self,
        format: Format,
        options: &WriteOptions,
        mut out: impl Write,
    ) -> Result<Vec<Loss>, WriteError> {
        write(self, format, options, &mut out)
    }
}

fn write(
    mesh: &Mesh,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Vec<Loss>, WriteError> {
    if !format.supports(mesh.dimension()) {
        return Err(WriteError::Unsupported { format, dimension: mesh.dimension() });
    }
    options.context.check()?;
    let mut sink = Sink { out: BufWriter::new(out), context: &options.context };
    let mut losses = Vec::new();
    match format {
        Format::Obj if options.plain => losses = obj::write_plain(mesh, options, &mut sink)?,
        Format::Ply if options.plain => losses = ply::write_plain(mesh, options, &mut sink)?,
        Format::Obj => obj::write(mesh, options, &mut sink)?,
        Format::Ply => ply::write(mesh, options, &mut sink)?,
        Format::Stl => losses = stl::write(mesh, options, &mut sink)?,
        Format::Glb => losses = glb::write(mesh, options, &mut sink)?,
        #[cfg(feature = "3mf")]
        Format::ThreeMf => losses = three_mf::write(mesh, options, &mut sink)?,
        #[cfg(not(feature = "3mf"))]
        Format::ThreeMf => return Err(WriteError::NoThreeMf),
        #[cfg(feature = "pictures")]
        Format::Svg | Format::Png | Format::Html => {
            picture::write(mesh, format, options, &mut sink.out)?
        }
        #[cfg(not(feature = "pictures"))]
        Format::Svg | Format::Png | Format::Html => return Err(WriteError::NoPictures(format)),
    }
    sink.out.flush()?;
    Ok(losses)
}
