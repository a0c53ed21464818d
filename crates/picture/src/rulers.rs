//! The numbers that an axis in space may carry, whatever the camera.
//!
//! A *ruler* is an edge of a box, with ticks. That box is the scene's own, unless the view has
//! closed in on a small surface, and left its edges out of the picture.

use isotopy_geometry::Point;

use crate::Scene;
use crate::frame::Frame;
use crate::ticks::ticks;

/// About the most ticks in each scale, from the finest. A ruler takes the first that has room.
const COUNTS: [f64; 5] = [8.0, 5.0, 3.3, 2.2, 1.1];

/// Ticks: each is a coordinate as drawn, and its number.
pub(crate) type Scale = Vec<(f64, String)>;

pub(crate) struct Rulers {
    /// The range on each axis of the box whose edges they are, as drawn.
    pub sides: [[f64; 2]; 3],
    pub names: [String; 3],
    /// For each axis, scales from the finest to the coarsest.
    pub scales: [Vec<Scale>; 3],
}

impl Rulers {
    pub fn new(scene: &Scene, frame: &Frame) -> Self {
        let [lo, .., hi]: [Point; 8] = frame.focus(scene).corners();
        let sides = [0, 1, 2].map(|i| [lo[i].max(-frame.half[i]), hi[i].min(frame.half[i])]);
        let scales = [0, 1, 2].map(|axis| {
            let range = sides[axis].map(|c| frame.actual(axis, c));
            let place = |(value, text)| (frame.place([value; 3])[axis], text);
            let scale = |count| ticks(range, count).into_iter().map(place).collect::<Scale>();
            let mut scales = Vec::from(COUNTS.map(scale));
            scales.dedup();
            scales.retain(|scale| !scale.is_empty());
            scales
        });
        Self { sides, names: [0, 1, 2].map(|axis| scene.axis_name(axis)), scales }
    }
}
