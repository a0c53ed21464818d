//! A mesh as `bytes` objects.

use bytemuck::{Pod, cast_slice};
use isotopy::equation::Parser;
use isotopy::mesh::{MeshParts, Piece, Role};
use isotopy::{Bounds, Condition, Context, Mesh};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::failure::Failure;

/// Vertices (f64), then triangles, edges, points, singular vertices and singular edges (u32), in
/// the machine's byte order. The mesh of a set goes on with its creases, its corners, and the
/// pieces of its triangles and of its edges.
pub type Arrays<'py> = Vec<Bound<'py, PyBytes>>;

pub fn from_mesh<'py>(py: Python<'py>, mesh: &Mesh) -> Arrays<'py> {
    let mut arrays: Vec<&[u8]> = vec![
        cast_slice(mesh.vertices()),
        cast_slice(mesh.triangles()),
        cast_slice(mesh.edges()),
        cast_slice(mesh.points()),
        cast_slice(mesh.singular_vertices()),
        cast_slice(mesh.singular_edges()),
    ];
    if mesh.is_of_set() {
        arrays.push(cast_slice(mesh.creases()));
        arrays.extend([mesh.corners(), mesh.triangle_pieces(), mesh.edge_pieces()].map(cast_slice));
    }
    arrays.into_iter().map(|bytes| PyBytes::new(py, bytes)).collect()
}

/// What a result keeps of its mesh.
#[derive(FromPyObject)]
pub struct Stored<'py> {
    arrays: Arrays<'py>,
    /// The role and the relations of each piece, as the report has them.
    pieces: Vec<(String, Vec<usize>)>,
    bounds: String,
    condition: String,
}

/// The same, in a form that other threads can use.
pub struct Shape {
    pub mesh: Mesh,
    pub bounds: Bounds,
    /// The equation or the condition, as it was understood.
    pub condition: String,
}

impl Shape {
    pub fn new(stored: Stored<'_>) -> Result<Self, Failure> {
        let bounds = stored.bounds.parse().map_err(Failure::input)?;
        Ok(Self { mesh: stored.mesh(&bounds)?, bounds, condition: stored.condition })
    }

    pub fn parse(&self, context: &Context) -> Result<Condition, Failure> {
        let parsed = Parser::new().context(context.clone()).parse_condition(&self.condition)?;
        Ok(parsed.condition().clone())
    }
}

impl Stored<'_> {
    fn mesh(&self, bounds: &Bounds) -> Result<Mesh, Failure> {
        fn rows<T: Pod>(bytes: &Bound<'_, PyBytes>) -> Vec<T> {
            bytes
                .as_bytes()
                .chunks_exact(size_of::<T>())
                .map(bytemuck::pod_read_unaligned)
                .collect()
        }
        let [vertices, triangles, edges, points, singular_vertices, singular_edges, labels @ ..] =
            &self.arrays[..]
        else {
            return Err(Failure::input("a mesh has at least six arrays"));
        };
        let mut parts = MeshParts::new(bounds.dimension(), bounds.rounded())
            .vertices(rows(vertices))
            .triangles(rows(triangles))
            .edges(rows(edges))
            .points(rows(points))
            .singular_vertices(rows(singular_vertices))
            .singular_edges(rows(singular_edges));
        if let [creases, corners, of_triangles, of_edges] = labels {
            let pieces = self.pieces.iter().map(|(name, on)| Piece::new(role(name), on.clone()));
            parts = parts.creases(rows(creases)).corners(rows(corners));
            parts = parts.pieces(pieces.collect(), rows(of_triangles), rows(of_edges));
        }
        parts.build().map_err(Failure::input)
    }
}

fn role(name: &str) -> Role {
    match name {
        "boundary" => Role::Boundary,
        "strict" => Role::StrictBoundary,
        "cap" => Role::Cap,
        _ => Role::Thin,
    }
}
