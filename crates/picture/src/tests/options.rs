//! Headings, colours, hidden marks and the scales of a plot.

use approx::assert_relative_eq;

use super::sets::{pixels, solid};
use super::{nodal_curve, square, with_cone};
use crate::frame::Frame;
use crate::heading::Heading;
use crate::normals::Normals;
use crate::palette::Palette;
use crate::{Colour, ColourError, Picture, Scene};

fn colour(text: &str) -> Colour {
    text.parse().unwrap()
}

fn svg(scene: &Scene, picture: &Picture) -> String {
    let mut bytes = Vec::new();
    picture.svg(scene, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn heading(picture: &Picture) -> Vec<String> {
    let labels = Heading::new(picture, &Palette::new(picture)).labels;
    labels.into_iter().map(|label| label.text).collect()
}

#[test]
fn colours_are_read_as_in_css() {
    for text in ["RebeccaPurple", "#663399", "#639", "663399", " rgb(102, 51, 153) "] {
        assert_eq!(colour(text).to_string(), "#663399");
    }
    for text in ["", "bleu", "#12", "#ééé", "√√"] {
        assert_eq!(text.parse::<Colour>(), Err(ColourError::Unknown(text.into())));
    }
    assert!(matches!("#ff000080".parse::<Colour>(), Err(ColourError::Transparent(_))));
}

#[test]
fn the_heading_has_the_title_and_the_equation_as_typed() {
    let picture = Picture::new().title("Cône").equation("x^2 - 2x + 1 = 0");
    assert_eq!(heading(&picture), ["Cône", "x^2 - 2x + 1 = 0"]);
    let typed = picture.clone().caption("a = 1\r\n\n(x\t- a)² = 0\n");
    assert_eq!(heading(&typed), ["Cône", "a = 1", "(x - a)² = 0"]);
    assert_eq!(heading(&picture.clone().caption("")), ["Cône"]);
    assert_eq!(
        heading(&picture.clone().caption("a\nb\nc\nd")),
        ["Cône", "a\u{2003}b\u{2003}c\u{2003}d"]
    );
    assert!(heading(&picture.size(100, 100)).is_empty());
}

#[test]
fn long_text_takes_a_few_lines_and_is_cut() {
    for text in ["x^2 + ", "9", "曲面", "e\u{301}\n"].map(|part| part.repeat(5000)) {
        for [width, height] in [[150, 150], [1024, 1024], [160, 4000], [4000, 160]] {
            let picture = Picture::new().title(&text).caption(&text).size(width, height);
            let heading = Heading::new(&picture, &Palette::new(&picture));
            assert!(heading.height < 0.3 * f64::from(height));
            assert!(heading.labels.last().unwrap().text.ends_with('…'));
            for [x, _] in heading.labels.iter().map(|label| label.extent()) {
                assert!(0.0 < x[0] && x[1] < f64::from(width));
            }
        }
    }
}

#[test]
fn a_png_draws_text_in_any_script() {
    let top = |title: &str| {
        let picture = Picture::new().title(title).size(200, 200).show_box(false);
        pixels(&Scene::plane([[0.0, 1.0]; 2], &[]), &picture)
    };
    let [blank, greek, sign, missing] = ["", "π", "≤", "曲"].map(top);
    assert!(blank.iter().all(|&pixel| pixel == [255; 3]));
    assert!([&greek, &sign, &missing].iter().all(|&drawn| *drawn != blank));
    assert!(greek != missing && sign != missing);
}

#[test]
fn the_front_the_back_and_the_background_take_their_colours() {
    let picture = Picture::new().colours([colour("lime")]).back_colour(colour("blue"));
    let picture = picture.background(colour("#201000")).size(60, 60);
    for (elevation, channel) in [(90.0, 1), (-90.0, 2)] {
        let pixels = pixels(&square(), &picture.clone().view(0.0, elevation));
        assert_eq!(pixels[0], [0x20, 0x10, 0]);
        let middle = pixels[30 * 60 + 30];
        assert!(middle[channel] > 200 && middle[0] < 100 && middle[3 - channel] < 100);
    }
}

#[test]
fn further_pieces_take_further_colours_and_the_rest_keep_theirs() {
    let picture = Picture::new().colours(["red", "blue"].map(colour)).size(120, 120);
    let pixels = pixels(&solid(), &picture);
    // The third piece is a green curve.
    for channel in 0..3 {
        let is_mostly = |p: &&[u8; 3]| (0..3).all(|c| c == channel || p[channel] / 3 > p[c] / 2);
        assert!(pixels.iter().filter(is_mostly).count() > 50, "{channel}");
    }
}

#[test]
fn marks_stand_out_from_the_colours_chosen() {
    let picture = Picture::new().colours([colour("crimson")]).background(colour("black"));
    let palette = Palette::new(&picture);
    assert!(palette.singular.distance(colour("crimson")) > 150.0);
    assert!(!palette.ink.is_dark() && !palette.singular.is_dark());
    assert!(
        svg(&nodal_curve(), &picture).contains(r##"class="curve" fill="none" stroke="#dc143c""##)
    );
}

#[test]
fn hiding_the_marks_hides_nothing_of_the_set() {
    let picture = Picture::new().show_box(false).show_singular(false);
    let plot = svg(&nodal_curve(), &picture);
    assert!(["<text", "grid", "\"box\"", "singular"].iter().all(|word| !plot.contains(word)));
    assert_eq!(plot.matches(r#"<circle class="point""#).count(), 1);

    let picture = picture.size(200, 200);
    let drawn = with_cone(|scene| pixels(&scene, &picture));
    assert!(!drawn.iter().any(|&[r, g, b]| r.saturating_sub(g) > 60 && b > g));
    assert_ne!(drawn, with_cone(|scene| pixels(&scene.edges(&[]), &picture)));
    assert_ne!(drawn, with_cone(|scene| pixels(&scene.points(&[]), &picture)));
}

#[test]
fn only_a_box_far_from_square_has_two_scales() {
    let shape = |height: f64, size| {
        let [x, y, _] = Frame::new(&Scene::plane([[-7.0, 7.0], [-height, height]], &[]), size).half;
        x / y
    };
    assert_relative_eq!(shape(21.0, [800, 800]), 1.0 / 3.0);
    assert_relative_eq!(shape(80.0, [800, 800]), 1.0);
    assert_relative_eq!(shape(80.0, [1200, 800]), 1.5);
    // A picture of about the box's shape has room for it.
    assert_relative_eq!(shape(0.7, [1600, 200]), 10.0);
}

#[test]
fn without_normals_a_sharp_edge_stays_sharp() {
    // Each corner of an octahedron has the normal of its face.
    let scene = solid();
    let normals = Normals::of(&scene);
    assert!(normals.fit(&scene));
    for &n in normals.corners.as_flattened() {
        assert_relative_eq!(
            normals.directions[n as usize].map(|c| c * c)[..],
            [1.0 / 3.0; 3],
            epsilon = 1e-6
        );
    }
}
