//! Where the text of a picture in space goes.

use super::layout::Layout;
use crate::font::Label;
use crate::frame::Frame;
use crate::palette::Palette;
use crate::{Picture, Scene};

fn layout(scene: &Scene, picture: &Picture) -> Layout {
    Layout::new(scene, &Frame::new(scene, picture.size), picture, &Palette::new(picture))
}

fn numbers(labels: &[Label]) -> impl Iterator<Item = (f64, &Label)> {
    labels.iter().filter_map(|label| Some((label.text.parse().ok()?, label)))
}

#[test]
fn text_is_whole_and_apart_from_any_camera() {
    let boxes = [[[-2.0, 2.0]; 3], [[-0.00125, 0.003], [1e6, 1e6 + 0.5], [-30.0, 7.0]]];
    for (bounds, [width, height]) in boxes.into_iter().zip([[300, 200], [1024, 1024]]) {
        let views = (0..24).flat_map(|a| (-6..=6).map(move |e| [a, e].map(|k| f64::from(15 * k))));
        for [azimuth, elevation] in views {
            let picture = Picture::new().title("A title").equation("x + ".repeat(500));
            let picture = picture.size(width, height).view(azimuth, elevation);
            let labels = layout(&Scene::space(bounds, &[]), &picture).labels;
            assert!(numbers(&labels).count() >= 2, "{azimuth} {elevation}");
            for (k, label) in labels.iter().enumerate() {
                let [x, y] = label.extent();
                assert!(
                    x[0] >= 0.0 && x[1] <= width.into() && y[0] >= 0.0 && y[1] <= height.into()
                );
                for [u, v] in labels[..k].iter().map(Label::extent) {
                    assert!(x[1] < u[0] || u[1] < x[0] || y[1] < v[0] || v[1] < y[0], "{label:?}");
                }
            }
        }
    }
}

#[test]
fn a_number_stands_beside_its_coordinate() {
    // From above, x runs down the picture and y across it. The ranges tell their numbers apart.
    let scene = Scene::space([[0.0, 4.0], [10.0, 14.0], [20.0, 24.0]], &[]);
    let Layout { camera, labels, .. } = layout(&scene, &Picture::new().view(0.0, 90.0));
    let frame = Frame::new(&scene, [1, 1]);
    assert!(numbers(&labels).count() >= 10);
    for (value, label) in numbers(&labels) {
        assert!(value < 20.0, "z points at the eye");
        let seen = camera.project(frame.place([value, value, 24.0]));
        let along = usize::from(value < 10.0);
        assert!((label.at[along] - seen[along]).abs() < 1e-6, "{label:?}");
    }
}

#[test]
fn a_small_surface_has_numbers_of_its_own() {
    let vertices = [[9.0, 9.0, 9.0], [31.0, 9.0, 31.0], [9.0, 31.0, 31.0]];
    let scene = Scene::space([[-50.0, 50.0]; 3], &vertices).triangles(&[[0, 1, 2]]);
    let labels = layout(&scene.component(2, [[9.0, 31.0]; 3]), &Picture::new()).labels;
    assert!(numbers(&labels).count() >= 9);
    assert!(numbers(&labels).all(|(value, _)| (5.0..=35.0).contains(&value)));
}

#[test]
fn an_object_is_never_stretched_and_its_axes_name_the_unit() {
    let coin = Scene::space([[0.0, 100.0], [0.0, 100.0], [0.0, 10.0]], &[]).unit("mm");
    assert_eq!(Frame::new(&coin, [1, 1]).half, [1.0, 1.0, 0.1]);
    let labels = layout(&coin, &Picture::new()).labels;
    assert_eq!(labels.iter().filter(|label| label.text.ends_with(" (mm)")).count(), 3);
}
