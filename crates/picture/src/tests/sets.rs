//! Regions, solids and curves in space.

use approx::assert_relative_eq;

use super::{decoded, square};
use crate::palette::Palette;
use crate::{Look, Picture, Scene};

/// In the box from −2 to 2, the region y > 0 without a unit square; a segment, and a point.
pub(super) fn region() -> Scene<'static> {
    const VERTICES: [[f64; 3]; 11] = [
        [-2.0, 0.0, 0.0],
        [2.0, 0.0, 0.0],
        [2.0, 2.0, 0.0],
        [-2.0, 2.0, 0.0],
        [-0.5, 0.5, 0.0],
        [-0.5, 1.5, 0.0],
        [0.5, 1.5, 0.0],
        [0.5, 0.5, 0.0],
        [-1.0, -1.0, 0.0],
        [1.0, -1.0, 0.0],
        [0.0, -1.5, 0.0],
    ];
    const LOOKS: [Look; 4] = [Look::StrictBoundary(0), Look::Cap, Look::Boundary(0), Look::Thin(1)];
    Scene::plane([[-2.0, 2.0]; 2], &VERTICES)
        .edges(&[[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [8, 9]])
        .points(&[10])
        .looks(&LOOKS, &[], &[0, 1, 1, 1, 2, 2, 2, 2, 3])
}

/// A solid octahedron, blue above and amber below, and a green segment beside it.
pub(super) fn solid() -> Scene<'static> {
    const VERTICES: [[f64; 3]; 8] = [
        [1.5, 0.0, 0.0],
        [0.0, 1.5, 0.0],
        [-1.5, 0.0, 0.0],
        [0.0, -1.5, 0.0],
        [0.0, 0.0, 1.5],
        [0.0, 0.0, -1.5],
        [-1.5, 1.5, -1.5],
        [-1.5, 1.5, 1.5],
    ];
    const LOOKS: [Look; 3] = [Look::Boundary(0), Look::Boundary(1), Look::Thin(2)];
    Scene::space([[-2.0, 2.0]; 3], &VERTICES)
        .triangles(&[
            [0, 1, 4],
            [1, 0, 5],
            [1, 2, 4],
            [2, 1, 5],
            [2, 3, 4],
            [3, 2, 5],
            [3, 0, 4],
            [0, 3, 5],
        ])
        .creases(&[[0, 1], [1, 2], [2, 3], [3, 0]])
        .edges(&[[6, 7]])
        .looks(&LOOKS, &[0, 1, 0, 1, 0, 1, 0, 1], &[2])
}

pub(super) fn pixels(scene: &Scene, picture: &Picture) -> Vec<[u8; 3]> {
    let mut reader = decoded(scene, picture);
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    bytes.as_chunks().0.to_vec()
}

#[test]
fn a_region_is_filled_and_its_strict_boundary_dashed() {
    const SIDE: usize = 700;
    let picture = Picture::new().size(SIDE as u32, SIDE as u32);
    let palette = Palette::new(&picture);
    let pixels = pixels(&region(), &picture);
    let rows: Vec<_> = pixels.chunks(SIDE).collect();
    let pale = palette.region().0;
    let filled = |row: &[[u8; 3]]| row.iter().filter(|&&pixel| pixel == pale).count();
    // The region is 4 units wide, and its area is 7. The grid covers a little of it.
    let unit = rows.iter().map(|row| filled(row)).max().unwrap() as f64 / 4.0;
    assert_relative_eq!(filled(&pixels) as f64, 7.0 * unit * unit, max_relative = 0.04);
    assert_eq!(filled(&pixels[SIDE * SIDE / 2..]), 0);

    // Only a dashed line makes a row enter the curve's colour many times.
    let is_curve = |pixel: [u8; 3]| pixel == palette.curve(0).0;
    let dashes =
        |row: &&[[u8; 3]]| row.windows(2).filter(|p| !is_curve(p[0]) && is_curve(p[1])).count();
    // A dash and its gap take 1.1 of the 56 ems across the picture.
    let expected = 4.0 * unit / (1.1 * SIDE as f64 / 56.0);
    assert_relative_eq!(
        rows.iter().map(dashes).max().unwrap() as f64,
        expected,
        max_relative = 0.06
    );
    assert!(!pixels.contains(&palette.singular.0));
}

#[test]
fn a_point_of_a_set_is_singular_only_if_it_is_said_to_be() {
    for (singular, class) in [(&[][..], "point"), (&[10], "isolated-point")] {
        let mut svg = Vec::new();
        Picture::new().svg(&region().singular_points(singular), &mut svg).unwrap();
        let svg = String::from_utf8(svg).unwrap();
        assert_eq!(svg.matches("<circle").count(), 1);
        assert!(svg.contains(&format!(r#"<circle class="{class}""#)));
    }
}

#[test]
fn a_back_is_amber_only_if_there_is_one_colour() {
    let amber = |looks: &[Look]| {
        let scene = square().looks(looks, &[0, 1], &[]);
        let pixels = pixels(&scene, &Picture::new().size(60, 60).view(0.0, -90.0));
        pixels.iter().filter(|[r, g, b]| r > g && g.saturating_sub(*b) > 35).count()
    };
    assert!(amber(&[Look::Thin(0), Look::Thin(8)]) > 2000);
    assert_eq!(amber(&[Look::Thin(0), Look::Thin(2)]), 0);
}

#[test]
fn a_boundary_that_is_not_closed_is_still_drawn() {
    let scene = region().edges(&[[0, 1], [1, 2], [4, 4]]).looks(
        &[Look::Boundary(usize::MAX)],
        &[],
        &[0; 3],
    );
    let picture = Picture::new().size(16, 16);
    picture.png(&scene, Vec::new()).and(picture.svg(&scene, Vec::new())).unwrap();
    picture.html(&scene, Vec::new()).unwrap();
}
