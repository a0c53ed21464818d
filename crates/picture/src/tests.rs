//! Scenes whose pictures can be predicted.

mod browser;
mod options;
mod sets;

use std::f64::consts::TAU;

use approx::assert_relative_eq;
use isotopy_base::Context;

use crate::{Error, Landmark, Look, Picture, Scene};

/// Text that would end a string or an element if it were not escaped.
const AWKWARD: &str = "</pre></script><b id=\"x\">'&amp;\nline\r\n√2 \u{1} \\";

fn awkward() -> Picture {
    Picture::new().title(AWKWARD).equation(AWKWARD).report(AWKWARD).size(200, 160)
}

/// Draws a double cone between two faces, a singular line beside it, and a solitary point.
fn with_cone<T>(draw: impl FnOnce(Scene) -> T) -> T {
    const STEPS: u32 = 48;
    let mut vertices = vec![[0.0; 3], [1.5, -1.0, 0.3], [-1.5, 1.5, -2.0], [-1.5, 1.5, 2.0]];
    let mut triangles = Vec::new();
    for z in [-2.0, 2.0] {
        let first = vertices.len() as u32;
        for k in 0..STEPS {
            let (sin, cos) = (TAU * f64::from(k) / f64::from(STEPS)).sin_cos();
            vertices.push([1.2 * cos, 1.2 * sin, z]);
            let [a, b] = [first + k, first + (k + 1) % STEPS];
            triangles.push(if z < 0.0 { [0, a, b] } else { [0, b, a] });
        }
    }
    let scene = Scene::space([[-2.0, 2.0]; 3], &vertices)
        .triangles(&triangles)
        .edges(&[[2, 3]])
        .singular_edges(&[[3, 2]])
        .points(&[1])
        .singular_points(&[0])
        .landmark(Landmark::singular_point(vertices[0]).note("2 circles"))
        .landmark(Landmark::singular_point(vertices[1]).note("solitary"));
    draw(scene)
}

/// A plane curve with a loop, a node, two tails and a solitary point.
fn nodal_curve() -> Scene<'static> {
    const VERTICES: [[f64; 3]; 6] = [
        [0.0, 0.0, 0.0],
        [-1.5, 1.0, 0.0],
        [2.0, 2.0, 0.0],
        [-1.0, -0.5, 0.0],
        [-1.0, 0.5, 0.0],
        [2.0, -1.5, 0.0],
    ];
    Scene::plane([[-2.0, 2.0]; 2], &VERTICES)
        .edges(&[[2, 0], [0, 3], [3, 4], [4, 0], [0, 5]])
        .points(&[1])
        .singular_points(&[0])
        .landmark(Landmark::singular_point(VERTICES[0]).note("4 branches"))
        .landmark(Landmark::singular_point(VERTICES[1]).note("solitary"))
}

fn page(scene: Scene) -> String {
    let mut bytes = Vec::new();
    awkward().html(&scene, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn decoded(scene: &Scene, picture: &Picture) -> png::Reader<std::io::Cursor<Vec<u8>>> {
    let mut bytes = Vec::new();
    picture.png(scene, &mut bytes).unwrap();
    png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap()
}

const SQUARE: [[f64; 3]; 4] = [[0.0, 0.0, 1.5], [3.0, 0.0, 1.5], [3.0, 3.0, 1.5], [0.0, 3.0, 1.5]];
const HALVES: [[u32; 3]; 2] = [[0, 1, 2], [0, 2, 3]];

fn square() -> Scene<'static> {
    Scene::space([[0.0, 3.0]; 3], &SQUARE).triangles(&HALVES)
}

#[test]
fn the_two_sides_have_two_colours() {
    let blue_and_amber = |elevation| {
        let mut reader = decoded(&square(), &Picture::new().size(100, 100).view(0.0, elevation));
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut bytes).unwrap();
        let pixels = || bytes.as_chunks::<3>().0.iter().map(|pixel| pixel.map(i32::from));
        let blue = pixels().filter(|&[r, g, b]| b > r + 50 && b > g + 15).count();
        let amber = pixels().filter(|&[r, g, b]| r > g + 15 && g > b + 35).count();
        [blue as f64, amber as f64]
    };
    // The near face of the box fills 95% of the picture; the sheet is at 6.5/7.5 of that size.
    let area = (95.0f64 * 6.5 / 7.5).powi(2);
    assert_relative_eq!(blue_and_amber(90.0)[..], [area, 0.0][..], max_relative = 0.05);
    assert_relative_eq!(blue_and_amber(-90.0)[..], [0.0, area][..], max_relative = 0.05);
}

#[test]
fn png_keeps_its_size_and_text() {
    let reader = decoded(&square(), &awkward());
    assert_eq!(reader.info().size(), (200, 160));
    assert_eq!(reader.info().utf8_text[2].get_text().unwrap(), AWKWARD);
}

#[test]
fn the_page_holds_the_text_as_text_and_names_no_other_file() {
    let curve = Landmark::singular_curve([0.0; 3], None).note(AWKWARD);
    let page = with_cone(|scene| page(scene.landmark(curve)));
    // The title twice, the equation, the report and the note.
    assert_eq!(page.matches("&lt;/pre&gt;&lt;/script&gt;&lt;b id=&quot;x&quot;&gt;").count(), 5);
    let page = page.replace("!important", "");
    for line in page.lines().filter(|line| !line.contains("octet-stream")) {
        for word in ["<b id", "http:", "https:", " src=", "url(", "import"] {
            assert!(!line.contains(word), "{line}");
        }
    }
}

#[test]
fn a_drawing_is_what_the_page_holds() {
    use base64::prelude::{BASE64_STANDARD, Engine};
    let (page, drawing) =
        with_cone(|scene| (page(scene.clone()), awkward().drawing(&scene).unwrap()));
    assert!(page.contains(&drawing.settings));
    assert_eq!(page.matches("id=\"data-").count(), drawing.arrays.len());
    for (name, bytes) in &drawing.arrays {
        let element = format!("id=\"data-{name}\">{}<", BASE64_STANDARD.encode(bytes));
        assert!(page.contains(&element), "{name}");
    }
}

#[test]
fn parts_that_do_not_fit_are_refused_before_anything_is_written() {
    let up = [[0.0, 0.0, 1.0]; 5];
    let bad = [
        Scene::space([[1.0, 1.0]; 3], &[]),
        Scene::plane([[0.0, f64::INFINITY]; 2], &[]),
        Scene::plane([[0.0, 3.0]; 2], &SQUARE).triangles(&HALVES),
        Scene::space([[0.0, 3.0]; 3], &[[f64::NAN; 3]]),
        square().triangles(&[[0, 1, 4]]),
        square().edges(&[[0, 4]]),
        square().singular_edges(&[[4, 0]]),
        square().creases(&[[4, 0]]),
        square().looks(&[Look::Cap], &[0], &[]),
        square().looks(&[Look::Cap], &[0, 1], &[]),
        square().looks(&[Look::Cap], &[0, 0], &[0]),
        square().points(&[4]),
        square().singular_points(&[u32::MAX]),
        square().normals(&up[..3], &HALVES),
        square().normals(&up, &HALVES[..1]),
        square().normals(&up, &[[1, 1, 2], [0, 2, 3]]),
        square().normals(&up, &[[5, 1, 2], [0, 2, 3]]),
        square().normals(&up, &[[4, 4, 2], [0, 2, 3]]),
        square().component(2, [[1.0, 0.0]; 3]),
        square().landmark(Landmark::singular_curve([0.0; 3], Some([[f64::NAN; 3]; 2]))),
    ];
    for scene in bad {
        let mut bytes = Vec::new();
        assert!(
            matches!(awkward().html(&scene, &mut bytes), Err(Error::Scene { .. })),
            "{scene:?}"
        );
        assert!(bytes.is_empty());
    }
    let creased = square().normals(&up, &[[4, 1, 2], [0, 2, 3]]);
    assert!(awkward().html(&creased, Vec::new()).is_ok());
}

#[test]
fn failures_are_errors() {
    let curve = nodal_curve();
    assert!(matches!(awkward().svg(&square(), Vec::new()), Err(Error::NotPlane)));
    assert!(matches!(awkward().svg(&curve, &mut [0; 50][..]), Err(Error::Io(_))));
    assert!(matches!(awkward().size(15, 16).png(&curve, Vec::new()), Err(Error::View)));
    assert!(matches!(awkward().view(f64::NAN, 0.0).png(&curve, Vec::new()), Err(Error::View)));
    let context = Context::new();
    context.cancel();
    assert!(matches!(awkward().context(context).html(&curve, Vec::new()), Err(Error::Stopped(_))));
}
