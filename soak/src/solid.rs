//! What the pieces of a mesh enclose. It shares no geometry with the product, which it checks.

use std::f64::consts::TAU;

use isotopy::Mesh;

type Point = [f64; 3];

/// The triangles that bound a solid, or the edges that bound a region, as seen from a point. An
/// edge gets the unit vector along z for its third corner.
fn seen_from(mesh: &Mesh, eye: Point) -> impl Iterator<Item = [Point; 3]> {
    let is_solid = |piece: &u32| mesh.pieces()[*piece as usize].role().bounds_solid();
    let at = move |v: u32| [0, 1, 2].map(|i| mesh.vertices()[v as usize][i] - eye[i]);
    let triangles =
        mesh.triangles().iter().zip(mesh.triangle_pieces()).filter(move |t| is_solid(t.1));
    let edges = mesh.edges().iter().zip(mesh.edge_pieces()).filter(move |edge| is_solid(edge.1));
    let edges = edges.map(move |(&[a, b], _)| [at(a), at(b), [0.0, 0.0, 1.0]]);
    triangles.map(move |(ids, _)| ids.map(at)).chain(edges)
}

fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

pub fn determinant([a, b, c]: [Point; 3]) -> f64 {
    dot(a, [(1, 2), (2, 0), (0, 1)].map(|(j, k)| b[j] * c[k] - b[k] * c[j]))
}

/// How often the boundary of a set's solid winds about a point.
pub fn winding(mesh: &Mesh, point: Point) -> f64 {
    // A plane loop with its cone covers half the sphere.
    turns(seen_from(mesh, point)) * if mesh.dimension() == 2 { 2.0 } else { 1.0 }
}

/// How often triangles wind about the origin, by the solid angles of Van Oosterom and Strackee.
pub fn turns(triangles: impl Iterator<Item = [Point; 3]>) -> f64 {
    let angle = |corners: [Point; 3]| {
        let corners @ [a, b, c] = corners.map(|p| p.map(|x| x / dot(p, p).sqrt()));
        determinant(corners).atan2(1.0 + dot(a, b) + dot(b, c) + dot(c, a))
    };
    triangles.map(angle).sum::<f64>() / TAU
}
