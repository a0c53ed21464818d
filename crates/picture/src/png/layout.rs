//! The camera of a picture in space, fitted so that the heading and the numbers have room.

use isotopy_geometry::{Point, lerp};

use super::axes::Axes;
use super::camera::{Camera, ranges};
use crate::font::{self, Label};
use crate::frame::Frame;
use crate::heading::Heading;
use crate::palette::Palette;
use crate::rulers::Rulers;
use crate::{Picture, Scene};

/// The share of each side of the picture that is left blank at each end.
const BORDER: f64 = 0.025;
/// Numbers get at most this share of a side at each end. One that needs more is left out.
const MOST_MARGIN: f64 = 0.25;
/// With the box hidden, the camera fits what is in it, but comes no closer than to fit this share
/// of the box.
pub(crate) const CLOSEST: f64 = 0.5;

pub(super) struct Layout {
    pub camera: Camera,
    /// The rulers and their ticks, as the camera projects them.
    pub rulers: Vec<[Point; 2]>,
    /// All the text.
    pub labels: Vec<Label>,
}

impl Layout {
    pub(super) fn new(scene: &Scene, frame: &Frame, picture: &Picture, palette: &Palette) -> Self {
        let Heading { mut labels, height: top } = Heading::new(picture, palette);
        let [width, height] = picture.size.map(f64::from);
        let room = [
            [BORDER * width, (1.0 - BORDER) * width],
            [top + BORDER * height, (1.0 - BORDER) * height],
        ];
        let focus = frame.focus(scene);
        let mut points = focus.corners().to_vec();
        if !picture.shows_box {
            points.iter_mut().for_each(|corner| *corner = lerp(focus.centre, *corner, CLOSEST));
            points.extend(scene.vertices.iter().map(|&vertex| frame.place(vertex)));
        }
        let eye = Camera::eye(picture.view);
        let camera = eye.fitted(&points, room);
        if !picture.shows_box || !font::has_text(picture.size) {
            return Self { camera, rulers: Vec::new(), labels };
        }

        // A first try shows how far the numbers stand out from the box on each side.
        let rulers = Rulers::new(scene, frame);
        let axes = |camera| Axes::new(&rulers, &camera, font::em(picture.size), palette.ink);
        let seen = ranges(points.iter().map(|&corner| camera.project(corner)));
        let tried = axes(camera).labels;
        let inner = [0, 1].map(|i| {
            let ends = || tried.iter().flat_map(|label| label.extent()[i]);
            let [lo, hi] = room[i];
            let margin = |excess: f64| excess.clamp(0.0, MOST_MARGIN * (hi - lo));
            let before = seen[i][0] - ends().fold(f64::MAX, f64::min);
            let after = ends().fold(f64::MIN, f64::max) - seen[i][1];
            [lo + margin(before), hi - margin(after)]
        });
        let camera = eye.fitted(&points, inner);
        let Axes { lines, labels: numbers } = axes(camera);
        labels.extend(numbers.into_iter().filter(|label| {
            let [x, y] = label.extent();
            0.0 <= x[0] && x[1] <= width && top <= y[0] && y[1] <= height
        }));
        Self { camera, rulers: lines, labels }
    }
}
