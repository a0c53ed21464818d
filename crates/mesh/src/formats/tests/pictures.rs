//! What the pictures of a mesh show.

use super::{AWKWARD, cone, written};
use crate::samples::{self, Soup};
use crate::{Format, Mesh, Piece, Role, WriteError, WriteOptions};
use approx::assert_abs_diff_eq;

fn pixels(mesh: &Mesh, options: &WriteOptions) -> Vec<[u8; 3]> {
    let mut bytes = Vec::new();
    mesh.write(Format::Png, options, &mut bytes).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut buffer = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut buffer).unwrap();
    buffer.as_chunks().0.to_vec()
}

/// How many pixels are clearly blue, amber, crimson and green.
fn census(pixels: &[[u8; 3]]) -> [usize; 4] {
    let tests: [fn([i32; 3]) -> bool; 4] = [
        |[r, g, b]| b > r + 50 && b > g + 15,
        |[r, g, b]| r > g + 15 && g > b + 35,
        |[r, g, b]| r > g + 60 && b > g,
        |[r, g, b]| g > r + 50 && g > b + 10,
    ];
    tests.map(|test| pixels.iter().filter(|p| test(p.map(i32::from))).count())
}

#[test]
fn a_small_surface_is_brought_closer() {
    let blue = |half: f64| {
        let mut parts = samples::torus(12);
        parts.bounds = [[-half, half]; 3];
        census(&pixels(&parts.build().unwrap(), &WriteOptions::new().size(80, 80)))[0]
    };
    // At one zoom, a box four times as wide would leave a sixteenth of the area.
    assert!(2 * blue(8.0) > blue(2.0));
}

#[test]
fn things_without_area_are_visible() {
    let options = WriteOptions::new().size(160, 160);
    let mut soup = Soup::default();
    soup.revolve(5, &[[0.0, -1e-9], [1e-9, 0.0], [0.0, 1e-9]]);
    assert!(census(&pixels(&soup.parts(3, [-1.0, 1.0]).build().unwrap(), &options))[3] > 10);
    let bare = cone().into_parts().triangles(Vec::new()).without_unused_vertices();
    let line = bare.clone().points(Vec::new()).without_unused_vertices();
    let [both, line] =
        [bare, line].map(|parts| census(&pixels(&parts.build().unwrap(), &options))[2]);
    assert!(line > 100 && both > line + 20, "{line} {both}");
    let [curve, _, points, _] = census(&pixels(&samples::nodal_curve(), &options.size(400, 400)));
    assert!(curve > 400 && points > 15, "{curve} {points}");
}

#[test]
fn a_size_or_view_out_of_range_is_an_error() {
    let mesh = cone();
    let options = WriteOptions::new();
    for bad in
        [options.clone().size(0, 100), options.clone().size(100, 9000), options.view(f64::NAN, 0.0)]
    {
        assert!(matches!(mesh.write(Format::Png, &bad, Vec::new()), Err(WriteError::Picture)));
    }
}

#[test]
fn the_page_lists_the_singular_set() {
    let page = String::from_utf8(written(&cone(), Format::Html).0).unwrap();
    for entry in [
        "(0, 0, 0) <span>2 circles</span>",
        "(1.5, -1, 0.3) <span>solitary</span>",
        "(-1.5, 1.5, -2) to (-1.5, 1.5, 2) <span>bare</span>",
    ] {
        assert!(page.contains(entry), "{entry}");
    }
}

#[test]
fn glb_has_the_colours_of_the_pictures() {
    // Without its labels, the line is an ordinary curve.
    let unlabelled = cone().into_parts().singular_edges(Vec::new()).build().unwrap();
    let page = String::from_utf8(written(&unlabelled, Format::Html).0).unwrap();
    let json = page.split_once(r#"id="scene">"#).unwrap().1.split_once("</script>").unwrap().0;
    let scene: serde_json::Value = serde_json::from_str(json).unwrap();
    let file = gltf::Gltf::from_slice(&written(&unlabelled, Format::Glb).0).unwrap();
    assert_eq!(file.materials().count(), 3);
    let drawn = [
        &scene["sheets"][0]["front"],
        &scene["strokes"][0]["onLight"],
        &scene["colours"]["singular"],
    ];
    for (material, drawn) in file.materials().zip(drawn) {
        let drawn: [f32; 3] = serde_json::from_value(drawn.clone()).unwrap();
        let colour = material.pbr_metallic_roughness().base_color_factor();
        assert_abs_diff_eq!(colour[..3], drawn[..], epsilon = 1e-3);
    }
}

#[test]
fn svg_marks_points_where_its_axes_say_they_are() {
    let text = String::from_utf8(written(&samples::nodal_curve(), Format::Svg).0).unwrap();
    let svg = roxmltree::Document::parse(&text).unwrap();
    let of_class = |class| {
        svg.descendants().find(|element| element.attribute("class") == Some(class)).unwrap()
    };
    let number =
        |element: roxmltree::Node, name| element.attribute(name).unwrap().parse::<f64>().unwrap();
    let tick = |label| {
        svg.descendants()
            .find(|element| element.has_tag_name("text") && element.text() == Some(label))
            .unwrap()
    };
    let (node, point) = (of_class("singular-point"), of_class("isolated-point"));
    let unit = number(tick("1"), "x") - number(tick("0"), "x");
    assert_abs_diff_eq!(number(node, "cx"), number(tick("0"), "x"), epsilon = 0.1);
    assert_abs_diff_eq!(number(point, "cx"), number(node, "cx") - 1.5 * unit, epsilon = 0.2);
    assert_abs_diff_eq!(number(point, "cy"), number(node, "cy") - unit, epsilon = 0.2);
    assert_eq!(point.first_child().unwrap().text(), Some("isolated point at (-1.5, 1)"));

    let paths = of_class("curve").children().filter_map(|path| path.attribute("points"));
    assert_eq!(paths.map(|path| path.split(' ').count() - 1).sum::<usize>(), 5);
    let equation =
        svg.descendants().find(|element| element.has_tag_name("desc")).unwrap().text().unwrap();
    assert_eq!(equation, AWKWARD.replace('\r', "").replace('\u{1}', "\u{fffd}"));
}

#[test]
fn a_region_is_filled_and_only_its_own_boundary_is_stroked() {
    let text = String::from_utf8(written(&samples::region(1), Format::Svg).0).unwrap();
    let svg = roxmltree::Document::parse(&text).unwrap();
    let of_class =
        |class| svg.descendants().filter(move |node| node.attribute("class") == Some(class));
    let loops = of_class("region").map(|path| path.attribute("d").unwrap().matches('Z').count());
    assert!(loops.eq([2]));
    let look = |group: roxmltree::Node| {
        let paths = group.children().filter_map(|path| path.attribute("points"));
        let edges: usize = paths.map(|path| path.split(' ').count() - 1).sum();
        (
            edges,
            group.attribute("stroke").unwrap().to_owned(),
            group.has_attribute("stroke-dasharray"),
        )
    };
    // The square and the line y = 0 bound one region, and the segment is another thing.
    let [blue, amber] = ["#1b5fa8", "#d07808"].map(str::to_owned);
    assert!(of_class("curve strict").map(look).eq([(1, blue.clone(), true)]));
    assert!(of_class("curve").map(look).eq([(4, blue, false), (1, amber, false)]));
}

#[test]
fn a_set_has_a_colour_for_each_relation_and_nothing_singular() {
    let options = WriteOptions::new().size(200, 200);
    let [wall, lid, singular, curve] = census(&pixels(&samples::can(24, 2), &options));
    assert!(wall > 2000 && lid > 300 && curve > 100, "{wall} {lid} {curve}");
    assert_eq!(singular, 0);
    // From below, the cap hides the rest of the solid.
    let [wall, lid, ..] = census(&pixels(&samples::can(24, 2), &options.view(0.0, -90.0)));
    assert!(wall < 150 && lid == 0, "{wall} {lid}");
}

#[test]
fn glb_has_the_colours_of_the_pictures_of_a_set() {
    // Nine triangles and nine edges, each on its own relation, use up the palette.
    let mut soup = Soup::default();
    for z in (0..9).map(f64::from) {
        soup.sheet([1, 1], |i, j| [f64::from(i), f64::from(i * j), z]);
        soup.path(&[[2.0, 0.0, z], [2.0, 1.0, z]]);
    }
    let pieces = (0..18).map(|k| Piece::new(Role::Thin, vec![k])).collect();
    let parts = soup.parts(3, [0.0, 9.0]).pieces(pieces, (0..9).collect(), (9..18).collect());
    let mesh = parts.build().unwrap();
    let page = String::from_utf8(written(&mesh, Format::Html).0).unwrap();
    let json = page.split_once(r#"id="scene">"#).unwrap().1.split_once("</script>").unwrap().0;
    let set: serde_json::Value = serde_json::from_str(json).unwrap();
    let file = gltf::Gltf::from_slice(&written(&mesh, Format::Glb).0).unwrap();
    assert_eq!(file.materials().count(), 18);
    for (k, material) in file.materials().enumerate() {
        let drawn =
            if k < 9 { &set["sheets"][k]["front"] } else { &set["strokes"][k % 8]["onLight"] };
        let drawn: [f32; 3] = serde_json::from_value(drawn.clone()).unwrap();
        let colour = material.pbr_metallic_roughness().base_color_factor();
        assert_abs_diff_eq!(colour[..3], drawn[..], epsilon = 1e-3);
    }
}
