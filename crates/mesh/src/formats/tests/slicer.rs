use super::cone;
use crate::samples::{self, Soup};
use crate::{Format, Mesh, SlicerNote};

/// Octahedra about the z axis, each given by the height of its centre and its radius. One with a
/// negative radius faces inward.
pub(super) fn octahedra(shells: &[(f64, f64)]) -> Mesh {
    let mut soup = Soup::default();
    for &(z, r) in shells {
        soup.revolve(4, &[[0.0, z - r], [r.abs(), z], [0.0, z + r]]);
    }
    soup.parts(3, [-9.0, 9.0]).build().unwrap()
}

fn notes(mesh: &Mesh) -> [Option<SlicerNote>; 2] {
    [Format::Stl, Format::ThreeMf].map(|format| mesh.slicer_note(format))
}

#[test]
fn solids_need_no_note() {
    let hollow = octahedra(&[(0.0, 2.0), (0.0, -1.0)]);
    let with_a_speck = octahedra(&[(0.0, 1.0), (8.0, 1e-12)]);
    for mesh in [samples::torus(8).build().unwrap(), samples::can(8, 2), hollow, with_a_speck] {
        assert_eq!(notes(&mesh), [None; 2]);
    }
}

#[test]
fn what_is_no_solid_says_why() {
    assert_eq!(notes(&octahedra(&[])), [Some(SlicerNote::NoTriangles); 2]);
    // The cone also meets itself, at its tip.
    assert_eq!(notes(&cone()), [Some(SlicerNote::Open); 2]);
    assert_eq!(cone().slicer_note(Format::Obj), None);
    let touching = octahedra(&[(-1.0, 1.0), (1.0, 1.0)]);
    assert_eq!(notes(&touching), [Some(SlicerNote::NotManifold); 2]);

    let parts = octahedra(&[(0.0, 1.0)]).into_parts();
    let mut triangles = parts.get_triangles().to_vec();
    triangles[0].reverse();
    let one_turned = parts.triangles(triangles).build().unwrap();
    assert_eq!(notes(&one_turned), [Some(SlicerNote::NotManifold); 2]);
}

#[test]
fn only_3mf_turns_a_solid_the_right_way_out_and_only_as_a_whole() {
    assert_eq!(notes(&octahedra(&[(0.0, -2.0), (0.0, 1.0)])), [Some(SlicerNote::InsideOut), None]);
    assert_eq!(notes(&octahedra(&[(0.0, 2.0), (5.0, -1.0)])), [Some(SlicerNote::InsideOut); 2]);
}
