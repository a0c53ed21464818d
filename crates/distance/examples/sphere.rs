//! Fits a tetrahedron to a sphere, and proves the result within a hundredth of it.

use isotopy_distance::mesh::MeshParts;
use isotopy_distance::poly::{Context, Poly};
use isotopy_distance::{Evidence, Fitted, ZeroSet};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let context = Context::new();
    let sphere = "x^2 + y^2 + z^2 - 3".parse::<Poly>()?.factor(&context)?;
    // The sphere is connected and smooth, so one point of it is all the evidence that is needed.
    let mut evidence = Evidence::new();
    evidence.point([1.0; 3], 0.0);
    let set = ZeroSet::new(&sphere, &"-2,2,-2,2,-2,2".parse()?, evidence)?;
    let tetrahedron = MeshParts::new(3, [[-2.0, 2.0]; 3])
        .vertices(vec![[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]])
        .triangles(vec![[0, 1, 2], [0, 2, 3], [0, 3, 1], [1, 3, 2]])
        .build()?;
    match set.fit(&tetrahedron, 0.01, 10_000, &context)? {
        Fitted::Proved(mesh) => println!("{} triangles", mesh.triangles().len()),
        other => return Err(format!("{other:?}").into()),
    }
    Ok(())
}
