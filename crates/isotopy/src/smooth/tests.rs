use isotopy_geometry::{length, lerp};

use super::*;
use crate::Certified;

fn meshed(text: &str, bounds: &str) -> (Condition, Certified) {
    let condition = crate::parse_condition(text).unwrap();
    let result = mesh_set(&condition, &bounds.parse().unwrap(), &Options::new()).unwrap();
    (condition, result)
}

fn finer(text: &str, bounds: &str, format: Format, options: &WriteOptions) -> Option<Mesh> {
    let (condition, result) = meshed(text, bounds);
    smoothed(result.mesh(), &condition, result.bounds(), format, options)
}

/// The middle of each edge, and of a side of each triangle.
fn middles(mesh: &Mesh) -> impl Iterator<Item = [f64; 3]> {
    let sides = mesh.triangles().iter().map(|&[a, b, _]| [a, b]);
    let edges = sides.chain(mesh.edges().iter().copied());
    edges.map(|edge| edge.map(|v| mesh.vertices()[v as usize])).map(|[a, b]| lerp(a, b, 0.5))
}

fn off_unit_sphere(mesh: &Mesh) -> f64 {
    middles(mesh).map(|p| (length(p) - 1.0).abs()).fold(0.0, f64::max)
}

#[test]
fn a_circle_is_within_a_tenth_of_a_pixel_at_any_size() {
    for side in [256, 1024, 4096] {
        let options = WriteOptions::new().size(side, side);
        let disc = finer("x^2 + y^2 <= 1", "-2,2,-2,2", Format::Png, &options).unwrap();
        assert!(off_unit_sphere(&disc) < 0.1 * 4.0 / f64::from(side), "{side}");
    }
}

#[test]
fn a_sphere_is_within_a_third_of_a_pixel() {
    let options = WriteOptions::new();
    let sphere = finer("x^2 + y^2 + z^2 = 1", "-2,2,-2,2,-2,2", Format::Png, &options).unwrap();
    // The camera closes in, but the sphere is at most as wide as the picture.
    assert!(off_unit_sphere(&sphere) < 4.0 / 1024.0 / 3.0);
}

#[test]
fn a_stretched_axis_sets_the_tolerance() {
    let cubic = finer("y = x^3 - 30x", "-7,7,-80,80", Format::Png, &WriteOptions::new()).unwrap();
    for [x, y, _] in middles(&cubic) {
        // The distance from the curve, to first order, in pixels of 14/1024 by 160/1024.
        let slope = ((3.0 * x * x - 30.0) * 14.0).hypot(160.0) / 1024.0;
        assert!((x * x * x - 30.0 * x - y).abs() / slope < 0.1, "{x}");
    }
}

#[test]
fn mesh_files_and_the_report_keep_the_default_tolerance() {
    let (_, circle) = meshed("x^2 + y^2 = 1", "-2,2,-2,2");
    let both = |format| {
        let (mut plain, mut smooth) = (Vec::new(), Vec::new());
        circle.write(format, WriteOptions::new(), &mut plain).unwrap();
        circle.write_smooth(format, WriteOptions::new(), &mut smooth).unwrap();
        [plain, smooth].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    let [plain, smooth] = both(Format::Obj);
    assert_eq!(plain, smooth);
    let [plain, smooth] = both(Format::Html);
    let count = format!(" {} edges", circle.mesh().edges().len());
    assert!(smooth.len() > plain.len() && smooth.contains(&count));
}

#[test]
fn a_caption_is_only_for_pictures() {
    let (_, lines) = meshed("(x - y)(x + y) = 0", "-2,2,-2,2");
    let has_caption = |format| {
        let mut bytes = Vec::new();
        lines.write(format, WriteOptions::new().caption("(x - y)(x + y)"), &mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.contains("x^2 - y^2 = 0"));
        text.contains("(x - y)(x + y)")
    };
    assert_eq!([Format::Svg, Format::Html, Format::Obj].map(has_caption), [true, true, false]);
}

#[test]
fn a_picture_is_drawn_when_no_finer_mesh_can_be_made() {
    // This far out, f64 has room for the cells of the default tolerance, but not for finer ones.
    let (condition, far) = meshed("x = 2^31 + y^2", "2147483646,2147483650,-2,2");
    let options = WriteOptions::new().size(4096, 4096);
    assert!(smoothed(far.mesh(), &condition, far.bounds(), Format::Svg, &options).is_none());
    let mut svg = Vec::new();
    far.write_smooth(Format::Svg, options.clone(), &mut svg).unwrap();
    assert!(String::from_utf8(svg).unwrap().contains(r#"class="curve""#));
}
