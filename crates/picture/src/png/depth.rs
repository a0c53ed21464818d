//! Depth maps, from which shadows and ambient occlusion are estimated.

use super::camera::Camera;
use super::raster::Raster;
use isotopy_geometry::{Point, single};
use rayon::prelude::*;

/// Pixels of a map that are read for one point.
pub(super) const PROBES: usize = 48;
/// Pixels along each side of a map, and rows of them in a band.
const SIDE: usize = 768;
const ROWS: usize = 16;

/// The nearness of the scene at each pixel of a square picture of the whole scene.
pub(super) struct DepthMap {
    camera: Camera,
    depths: Vec<f32>,
}

impl DepthMap {
    pub(super) fn new(
        triangles: &[[u32; 3]],
        positions: &[[f32; 3]],
        camera: Camera,
        corners: &[Point],
    ) -> Self {
        let camera = camera.fitted(corners, [[0.005, 0.995].map(|share| share * SIDE as f64); 2]);
        let raster = Raster::new(triangles, positions, &camera, [SIDE; 2], 1, ROWS);
        // The background is behind the box, too far to shade anything.
        let mut depths = vec![-4.0 * camera.zoom as f32; SIDE * SIDE];
        let bands = depths.par_chunks_mut(ROWS * SIDE).enumerate();
        bands.for_each(|(band, depths)| raster.draw(band, depths, |_, _| ()));
        Self { camera, depths }
    }

    /// The mean of `weigh` over the surface that the map shows within `radius` of a point. It is
    /// given each probe's offset on the map's axes, and its rise above the tangent plane.
    /// The radius, offset and rise are multiples of `unit`.
    #[inline]
    pub(super) fn probe(
        &self,
        at: Point,
        normal: Point,
        unit: f32,
        radius: f32,
        pattern: &[[f32; 2]; PROBES],
        weigh: impl Fn([f32; 3], f32) -> f32,
    ) -> f32 {
        let [x, y, _] = single(self.camera.project(at));
        let radius = radius * unit * self.camera.zoom as f32;
        let [at, normal] = [at, normal].map(|v| single(self.camera.turn(v)));
        // Reading and weighing are separate loops, so that the second is vectorised.
        let mut seen = [[0.0; PROBES]; 3];
        for (k, [dx, dy]) in pattern.iter().enumerate() {
            let [column, row] =
                [x + radius * dx, y + radius * dy].map(|c| (c as i32).clamp(0, SIDE as i32 - 1));
            (seen[0][k], seen[1][k]) = (column as f32 + 0.5, row as f32 + 0.5);
            seen[2][k] = self.depths[row as usize * SIDE + column as usize];
        }
        let mut weights = [0.0; PROBES];
        let gain = unit.recip();
        for (k, weight) in weights.iter_mut().enumerate() {
            let p = self.camera.unproject([seen[0][k], seen[1][k], seen[2][k]]);
            let offset = [(p[0] - at[0]) * gain, (p[1] - at[1]) * gain, (p[2] - at[2]) * gain];
            *weight = weigh(
                offset,
                offset[0] * normal[0] + offset[1] * normal[1] + offset[2] * normal[2],
            );
        }
        weights.iter().sum::<f32>() / PROBES as f32
    }
}
