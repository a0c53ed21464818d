//! The Python package's tests also give these files to lib3mf.

use super::slicer::octahedra;
use super::{cone, torus_in_f32, written};
use crate::{Format, Loss, Mesh, WriteOptions};
use isotopy_geometry::{cross, dot};
use roxmltree::{Document, Node};
use std::io::Read;

/// The XML of the model, after every part of the archive is found to be well formed.
fn model(bytes: &[u8]) -> String {
    let archive = rawzip::ZipArchive::from_slice(bytes).unwrap();
    let parts = archive.entries().map(|header| {
        let entry = archive.get_entry(header.unwrap().wayfinder()).unwrap();
        let mut text = String::new();
        let inflated = flate2::read::DeflateDecoder::new(entry.data());
        entry.verifying_reader(inflated).read_to_string(&mut text).unwrap();
        Document::parse(&text).unwrap();
        text
    });
    let [_, _, model] = Vec::from_iter(parts).try_into().unwrap();
    model
}

/// The type of the object, its number of vertices, and its triangles as a reader in f64 has them.
fn object(mesh: &Mesh) -> (String, usize, Vec<[[f64; 3]; 3]>) {
    let text = model(&written(mesh, Format::ThreeMf).0);
    let document = Document::parse(&text).unwrap();
    assert_eq!(document.root_element().attribute("unit"), Some("millimeter"));
    let all = |tag: &'static str| document.descendants().filter(move |n| n.has_tag_name(tag));
    let numbers = |node: Node, names: [&str; 3]| -> [f64; 3] {
        names.map(|name| node.attribute(name).unwrap().parse().unwrap())
    };
    let vertices: Vec<_> = all("vertex").map(|node| numbers(node, ["x", "y", "z"])).collect();
    let corners = |node| numbers(node, ["v1", "v2", "v3"]).map(|v| vertices[v as usize]);
    let kind = all("object").next().unwrap().attribute("type").unwrap();
    (kind.to_owned(), vertices.len(), all("triangle").map(corners).collect())
}

#[test]
fn a_solid_in_f32_is_a_model_with_the_same_coordinates() {
    let mesh = torus_in_f32();
    let triangles = mesh.triangles().iter().map(|t| t.map(|v| mesh.vertices()[v as usize]));
    assert_eq!(object(&mesh), ("model".to_owned(), 144, triangles.collect()));
}

#[test]
fn a_model_faces_outward() {
    for radius in [3.0, -3.0] {
        let (kind, _, triangles) = object(&octahedra(&[(0.0, radius)]));
        let volume: f64 = triangles.iter().map(|&[a, b, c]| dot(a, cross(b, c)) / 6.0).sum();
        assert_eq!(kind, "model");
        approx::assert_relative_eq!(volume, 4.0 / 3.0 * 27.0, epsilon = 1e-9);
    }
}

#[test]
fn an_open_mesh_is_a_surface_without_its_bare_simplices() {
    let mesh = cone();
    let (kind, vertices, triangles) = object(&mesh);
    // Four rings of 48, and the tip.
    assert_eq!((&kind[..], vertices, triangles.len()), ("surface", 193, mesh.triangles().len()));
    assert_eq!(
        written(&mesh, Format::ThreeMf).1[1..],
        [Loss::BareEdges(2), Loss::BarePoints(1), Loss::SingularLabels]
    );
}

#[test]
fn text_stays_text() {
    let title = "</metadata><a b=\"c\">'&amp;]]>\t√2\r\n𝑥";
    let options =
        WriteOptions::new().title(title).equation("\0\u{1b}\u{85}\u{fdd0}\u{ffff}\u{10fffe}");
    let mut bytes = Vec::new();
    octahedra(&[]).write(Format::ThreeMf, &options, &mut bytes).unwrap();
    let text = model(&bytes);
    let document = Document::parse(&text).unwrap();
    let value = |name| document.descendants().find(|n| n.attribute("name") == Some(name))?.text();
    assert_eq!(value("Title").unwrap(), title.replace('\r', ""));
    assert_eq!(value("Description").unwrap(), r"\u{0}\u{1b}\u{85}\u{fdd0}\u{ffff}\u{10fffe}");
}
