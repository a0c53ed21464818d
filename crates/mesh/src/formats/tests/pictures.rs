use super::{AWKWARD, cone, written};
use crate::samples::{self, Soup};
use crate::{Format, Mesh, WriteOptions};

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
fn the_two_sides_have_two_colours() {
    let mut soup = Soup::default();
    soup.sheet([3, 3], |i, j| [f64::from(i), f64::from(j), 1.5]);
    let mesh = soup.parts(3, [0.0, 3.0]).build().unwrap();
    let from = |elevation| {
        census(&pixels(&mesh, &WriteOptions::new().size(100, 100).view(0.0, elevation)))
    };
    // The near face of the box fills 95% of the picture; the sheet is at 6.5/7.5 of that size.
    let (above, below, area) = (from(90.0), from(-90.0), (95.0f64 * 6.5 / 7.5).powi(2));
    assert!((above[0] as f64 / area - 1.0).abs() < 0.05 && above[1] == 0, "{above:?}");
    assert!((below[1] as f64 / area - 1.0).abs() < 0.05 && below[0] == 0, "{below:?}");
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
fn png_keeps_its_size_and_text() {
    let reader = png::Decoder::new(std::io::Cursor::new(written(&cone(), Format::Png).0))
        .read_info()
        .unwrap();
    assert_eq!(reader.info().size(), (200, 160));
    assert_eq!(reader.info().utf8_text[2].get_text().unwrap(), AWKWARD);
}

#[test]
fn svg_marks_points_where_its_axes_say_they_are() {
    let text = String::from_utf8(written(&samples::nodal_curve(), Format::Svg).0).unwrap();
    let svg = roxmltree::Document::parse(&text).unwrap();
    let of_class =
        |class| svg.descendants().find(|node| node.attribute("class") == Some(class)).unwrap();
    let number =
        |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let tick = |label| {
        svg.descendants()
            .find(|node| node.has_tag_name("text") && node.text() == Some(label))
            .unwrap()
    };
    let (node, point) = (of_class("singular-point"), of_class("isolated-point"));
    let unit = number(tick("1"), "x") - number(tick("0"), "x");
    assert!((number(node, "cx") - number(tick("0"), "x")).abs() < 0.1);
    assert!((number(point, "cx") - number(node, "cx") + 1.5 * unit).abs() < 0.2);
    assert!((number(point, "cy") - number(node, "cy") + unit).abs() < 0.2);
    assert_eq!(point.first_child().unwrap().text(), Some("isolated point at (-1.5, 1)"));

    let paths = of_class("curve").children().filter_map(|path| path.attribute("points"));
    assert_eq!(paths.map(|path| path.split(' ').count() - 1).sum::<usize>(), 5);
    let equation =
        svg.descendants().find(|node| node.has_tag_name("desc")).unwrap().text().unwrap();
    assert_eq!(equation, AWKWARD.replace('\r', "").replace('\u{1}', "\u{fffd}"));
}
