//! A mesh as six `bytes` objects.

use bytemuck::{Pod, cast_slice};
use isotopy::mesh::MeshParts;
use isotopy::{Bounds, Mesh};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::failure::Failure;

/// Vertices (f64), then triangles, edges, points, singular vertices and singular edges (u32), in
/// the machine's byte order.
pub type Arrays<'py> = [Bound<'py, PyBytes>; 6];

pub fn from_mesh<'py>(py: Python<'py>, mesh: &Mesh) -> Arrays<'py> {
    [
        cast_slice(mesh.vertices()),
        cast_slice(mesh.triangles()),
        cast_slice(mesh.edges()),
        cast_slice(mesh.points()),
        cast_slice(mesh.singular_vertices()),
        cast_slice(mesh.singular_edges()),
    ]
    .map(|bytes| PyBytes::new(py, bytes))
}

pub fn to_mesh(arrays: &Arrays<'_>, bounds: &Bounds) -> Result<Mesh, Failure> {
    fn rows<T: Pod>(bytes: &Bound<'_, PyBytes>) -> Vec<T> {
        bytes.as_bytes().chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect()
    }
    let [vertices, triangles, edges, points, singular_vertices, singular_edges] = arrays;
    MeshParts::new(bounds.dimension(), bounds.rounded())
        .vertices(rows(vertices))
        .triangles(rows(triangles))
        .edges(rows(edges))
        .points(rows(points))
        .singular_vertices(rows(singular_vertices))
        .singular_edges(rows(singular_edges))
        .build()
        .map_err(Failure::input)
}
