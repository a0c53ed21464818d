//! Thickens a flag on a pole: one triangle and one bare edge.

use isotopy_thicken::mesh::{Format, MeshParts, WriteOptions};
use isotopy_thicken::{Design, thicken};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let flag = MeshParts::new(3, [[-1.0, 4.0]; 3])
        .vertices(vec![[0.0, 0.0, 0.0], [0.0, 0.0, 2.0], [2.0, 0.0, 2.5], [0.0, 0.0, 3.0]])
        .triangles(vec![[1, 2, 3]])
        .edges(vec![[0, 1]])
        .build()?;
    let model = thicken(&flag, &Design::new().length(30.0))?;

    let mut stl = Vec::new();
    model.write(Format::Stl, WriteOptions::new(), &mut stl)?;
    println!("{:.1?} mm, {:.0} mm³, {} bytes of STL", model.size(), model.volume(), stl.len());
    Ok(())
}
