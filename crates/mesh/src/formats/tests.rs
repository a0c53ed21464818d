//! Each format is read back by a library that shares no code with its writer.

mod meshes;
#[cfg(feature = "pictures")]
mod pictures;
mod plain;
mod sets;
mod slicer;
#[cfg(feature = "3mf")]
mod three_mf;

use crate::{Format, Loss, Mesh, MeshParts, WriteError, WriteOptions, samples};
use isotopy_base::Context;
use isotopy_geometry::single;

/// Text that would end a comment, a string, an element or a header if it were not escaped.
const AWKWARD: &str = "</pre></script><b id=\"x\">'&amp;\nv 9 9 9\r\nend_header\n√2 \u{1} \\";

fn written(mesh: &Mesh, format: Format) -> (Vec<u8>, Vec<Loss>) {
    let options =
        WriteOptions::new().title(AWKWARD).equation(AWKWARD).report(AWKWARD).size(200, 160);
    let mut bytes = Vec::new();
    let losses = mesh.write(format, &options, &mut bytes).unwrap();
    (bytes, losses)
}

/// The formats that this build can write.
fn built() -> impl Iterator<Item = Format> {
    let is_picture = |format: &Format| matches!(format, Format::Svg | Format::Png | Format::Html);
    Format::ALL
        .iter()
        .copied()
        .filter(move |format| cfg!(feature = "pictures") || !is_picture(format))
        .filter(|&format| cfg!(feature = "3mf") || format != Format::ThreeMf)
}

fn cone() -> Mesh {
    samples::cone_line_and_point().with_normals(|[x, y, z]| Some([x, y, -0.36 * z]))
}

fn torus_in_f32() -> Mesh {
    let torus = samples::torus(12);
    let rounded = torus.get_vertices().iter().map(|&p| single(p).map(f64::from)).collect();
    torus.vertices(rounded).build().unwrap()
}

#[test]
fn formats_are_chosen_by_extension() {
    for &format in Format::ALL {
        assert_eq!(Format::from_path(format!("a.b/c.{format}").as_ref()), Some(format));
    }
    assert_eq!(Format::from_path("obj".as_ref()), None);
    assert_eq!(Format::from_extension("gltf"), None);
}

#[test]
fn bytes_do_not_depend_on_the_threads() {
    let run = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mesh = samples::torus(50).build().unwrap().with_normals(|_| None);
            let formats = built().filter(|format| format.supports(3));
            formats.map(|format| written(&mesh, format)).collect::<Vec<_>>()
        })
    };
    assert!(run(1) == run(3));
}

#[test]
fn extreme_boxes_are_written_or_refused() {
    for side in [[f64::MIN, f64::MAX], [0.0, 5e-324], [1e300, 1e300f64.next_up()], [0.0, 1.0]] {
        for (dimension, empty) in [(2, false), (2, true), (3, false)] {
            let [lo, hi] = side;
            let z = if dimension == 2 { 0.0 } else { hi };
            let parts = MeshParts::new(dimension, [side; 3]).vertices(vec![
                [lo, lo, z],
                [hi, lo, z],
                [hi, hi, z],
            ]);
            let parts = match dimension {
                _ if empty => parts,
                2 => parts.edges(vec![[0, 1]]).points(vec![2]),
                _ => parts.triangles(vec![[0, 1, 2]]),
            };
            let mesh = parts.build().unwrap();
            for format in built() {
                match mesh.write(format, &WriteOptions::new().size(16, 40), Vec::new()) {
                    Ok(_) => assert!(format.supports(dimension)),
                    Err(WriteError::Unsupported { .. }) => assert!(!format.supports(dimension)),
                    Err(WriteError::TooLarge {
                        format: Format::Stl | Format::Glb | Format::ThreeMf,
                        ..
                    }) => {
                        assert!(hi > 1e39)
                    }
                    Err(error) => panic!("{format} in {side:?}: {error}"),
                }
            }
        }
    }
}

#[test]
fn a_mesh_in_f32_loses_nothing_to_rounding() {
    let mesh = torus_in_f32();
    for format in built().filter(|format| format.supports(3)) {
        assert_eq!(written(&mesh, format).1, [], "{format}");
    }
}

#[test]
fn failures_are_errors() {
    let (mesh, options) = (cone(), WriteOptions::new().size(16, 16));
    let context = Context::new();
    context.cancel();
    for format in built().filter(|format| format.supports(3)) {
        assert!(matches!(mesh.write(format, &options, &mut [0; 50][..]), Err(WriteError::Io(_))));
        let stopped = mesh.write(format, &options.clone().context(context.clone()), Vec::new());
        assert!(matches!(stopped, Err(WriteError::Stopped(_))));
    }
}

#[test]
#[cfg(not(feature = "pictures"))]
fn a_picture_is_refused_by_the_name_of_its_feature() {
    for format in [Format::Svg, Format::Png, Format::Html] {
        let mut bytes = Vec::new();
        let error =
            samples::nodal_curve().write(format, &WriteOptions::new(), &mut bytes).unwrap_err();
        assert!(matches!(error, WriteError::NoPictures(named) if named == format));
        assert!(error.to_string().contains("`pictures`") && bytes.is_empty());
    }
}
