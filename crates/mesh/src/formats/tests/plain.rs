//! The Python package's tests give these files to trimesh, meshio and VTK.

use super::{AWKWARD, cone};
use crate::{Format, Loss, Mesh, WriteOptions, samples};
use ply_rs_bw::ply::{DefaultElement, Property};

fn plain(mesh: &Mesh, format: Format) -> (Vec<u8>, Vec<Loss>) {
    let mut bytes = Vec::new();
    let losses = mesh.write(format, &WriteOptions::new().title(AWKWARD).plain(true), &mut bytes);
    (bytes, losses.unwrap())
}

/// The positions of some vertices.
fn at(mesh: &Mesh, ids: &[u32]) -> Vec<[f64; 3]> {
    ids.iter().map(|&v| mesh.vertices()[v as usize]).collect()
}

/// The vertices of a PLY file, and the positions of its faces' corners.
fn read_ply(bytes: &[u8]) -> (Vec<[f64; 3]>, Vec<[f64; 3]>) {
    let ply = ply_rs_bw::parser::Parser::<DefaultElement>::new().read_ply(&mut &*bytes).unwrap();
    let sizes = ply.header.elements.values().map(|kind| (&kind.name[..], kind.properties.len()));
    assert!(sizes.eq([("vertex", 3), ("face", 1)]));
    let position = |record: &DefaultElement| {
        ["x", "y", "z"].map(|name| match record[name] {
            Property::Double(c) => c,
            _ => panic!("{name} is no double"),
        })
    };
    let vertices: Vec<_> = ply.payload["vertex"].iter().map(position).collect();
    let ids = ply.payload["face"].iter().flat_map(|record| match &record["vertex_indices"] {
        Property::ListInt(list) => list,
        other => panic!("{other:?}"),
    });
    let corners = ids.map(|&v| vertices[v as usize]).collect();
    (vertices, corners)
}

#[test]
fn obj_has_each_simplex_once_and_nothing_else() {
    let mesh = cone();
    let (bytes, losses) = plain(&mesh, Format::Obj);
    assert_eq!(losses, [Loss::SingularLabels]);
    assert!(bytes.is_ascii());
    let text = String::from_utf8(bytes).unwrap();
    assert!(text.lines().all(|line| ["# ", "v ", "f ", "l ", "p "].contains(&&line[..2])));
    let ids = |tag: &str| -> Vec<u32> {
        let lines = text.lines().filter_map(|line| line.strip_prefix(tag));
        lines.flat_map(|line| line.split(' ')).map(|n| n.parse::<u32>().unwrap() - 1).collect()
    };
    assert_eq!(ids("f "), mesh.triangles().as_flattened());
    assert_eq!(ids("l "), mesh.edges().as_flattened());
    assert_eq!(ids("p "), mesh.points());
}

#[test]
fn ply_drops_the_bare_edges_of_a_surface_with_their_vertices() {
    let mesh = cone();
    let (bytes, losses) = plain(&mesh, Format::Ply);
    assert_eq!(losses, [Loss::BareEdges(2), Loss::SingularLabels]);
    let (vertices, corners) = read_ply(&bytes);
    assert_eq!(corners, at(&mesh, mesh.triangles().as_flattened()));
    assert_eq!(vertices.len(), mesh.vertices().len() - 3);
    assert!(vertices.contains(&at(&mesh, mesh.points())[0]));
}

#[test]
fn ply_holds_a_curve_as_faces_of_two_vertices() {
    let mesh = samples::region(2);
    let (bytes, losses) = plain(&mesh, Format::Ply);
    assert_eq!(losses, [Loss::CornerLabels, Loss::PieceLabels]);
    let ends = at(&mesh, mesh.edges().as_flattened());
    assert_eq!(read_ply(&bytes), (mesh.vertices().to_vec(), ends));
}

#[test]
fn glb_joins_the_pieces_of_a_set_and_repeats_no_vertex() {
    let mesh = samples::can(8, 2);
    let (bytes, losses) = plain(&mesh, Format::Glb);
    assert!(matches!(losses[..], [Loss::Rounded(_), Loss::CreaseLabels, Loss::PieceLabels]));
    assert!(losses.iter().all(Loss::keeps_topology));
    let file = gltf::Gltf::from_slice(&bytes).unwrap();
    let counts = file.meshes().map(|object| {
        let primitive = object.primitives().next().unwrap();
        assert_eq!(primitive.attributes().count(), 1);
        (object.name().unwrap(), primitive.get(&gltf::Semantic::Positions).unwrap().count())
    });
    // A sphere with F triangles has F/2 + 2 vertices.
    assert!(counts.eq([("surface", mesh.triangles().len() / 2 + 2), ("edges", 3), ("points", 1)]));
}
