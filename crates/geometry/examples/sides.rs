//! Which side of a triangle a point is on, and how far from it.

use isotopy_geometry::{length, off_triangle, orient3d};

fn main() {
    let triangle @ [a, b, c] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for p in [[0.0; 3], [0.25, 0.25, 0.5], [1.0 / 3.0; 3]] {
        let (side, distance) = (orient3d(a, b, c, p), length(off_triangle(p, triangle)));
        println!("{p:?} is on side {side}, about {distance:.1e} away");
    }
}
