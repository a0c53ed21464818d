//! The arrays of a `Geometry` and of a `Mesh`.

use crate::host;
use crate::job::{Outcome, Shape};

pub fn send(outcome: &Outcome) {
    let mesh = outcome.shaded();
    let mut vertices = mesh.vertices().to_vec();
    if let Some(normals) = mesh.normals() {
        // A renderer has one normal a vertex, so each further normal gets a copy of its vertex.
        vertices.resize(normals.directions().len(), [0.0; 3]);
        let corners = normals.corners().as_flattened();
        for (&copy, &vertex) in corners.iter().zip(mesh.triangles().as_flattened()) {
            vertices[copy as usize] = mesh.vertices()[vertex as usize];
        }
        host::send("normals", normals.directions().as_flattened());
        host::send("indices", corners);
    } else {
        host::send("normals", vec![[0.0f32, 0.0, 1.0]; vertices.len()].as_flattened());
        host::send("indices", mesh.triangles().as_flattened());
    }
    host::send("exactPositions", vertices.as_flattened());
    host::send("triangles", mesh.triangles().as_flattened());

    if let Shape::Mesh { result, .. } = &outcome.shape {
        let singular = result.singular_set().points().iter();
        let singular: Vec<u32> = singular.map(|point| point.vertex().index() as u32).collect();
        host::send("edges", mesh.edges().as_flattened());
        host::send("points", mesh.points());
        host::send("singularEdges", mesh.singular_edges().as_flattened());
        host::send("singularPoints", &singular);
        host::send("creases", mesh.creases().as_flattened());
    }
}
