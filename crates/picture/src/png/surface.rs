//! The picture of a surface: its triangles lit with soft shadows, and the marks that go on them.

use isotopy_geometry::{Point, direction, scale, single};
use rayon::prelude::*;

use super::camera::Camera;
use super::capsule::Capsule;
use super::depth::{DepthMap, PROBES};
use super::layout::Layout;
use super::light::{self, Exposure};
use super::raster::Raster;
use super::{BAND, Rgb, SAMPLES, samples};
use crate::colour::Colour;
use crate::font::Label;
use crate::frame::Frame;
use crate::marks::{Marks, Spot};
use crate::normals::{Normals, UP};
use crate::palette::{self, Palette};
use crate::{Error, Picture, Scene};

/// No triangle.
const NONE: u32 = u32::MAX;
/// Samples on one side whose nearness differs by fewer pixels than this are taken for one sheet.
const SAME_SHEET: f32 = 6.0;
/// The golden angle, in radians.
const GOLDEN_ANGLE: f64 = 2.399_963;
/// The number of ways in which neighbouring pixels turn the spiral of probes.
const TURNS: usize = 16;
/// How far nearby surface hides the sky, and the width of a shadow's edge, in half-sides of what is
/// in view.
const REACH: f32 = 0.3;
const PENUMBRA: f32 = 0.045;
/// The radius of a set's curve, in thousandths of the picture.
const TUBE: f64 = 6.5;

pub(super) struct Surface<'a> {
    scene: &'a Scene<'a>,
    frame: Frame,
    found: Marks,
    /// For each look, the colours of the back and the front.
    sides: Vec<[Rgb; 2]>,
    /// The size of what is in view, relative to the box.
    share: f32,
    layout: Layout,
    /// A thousandth of the picture's shorter side, in pixels.
    point: f64,
    raster: Raster<'a>,
    normals: Normals<'a>,
    /// The directions of `normals`, on the camera's axes.
    turned: Vec<[f32; 3]>,
    from_eye: DepthMap,
    from_lamp: DepthMap,
    /// The probes of each turn of the spiral, in the unit disc.
    spirals: Vec<[f32; 2]>,
}

impl<'a> Surface<'a> {
    pub(super) fn new(
        scene: &'a Scene<'a>,
        picture: &Picture,
        palette: &Palette,
    ) -> Result<Self, Error> {
        let frame = Frame::new(scene, picture.size);
        let triangles = scene.triangles;
        let positions: Vec<_> =
            scene.vertices.par_iter().map(|&p| single(frame.place(p))).collect();
        let focus = frame.focus(scene);
        let corners = focus.corners();
        let size = picture.size.map(f64::from);
        let eye = Camera::eye(picture.view);
        let layout = Layout::new(scene, &frame, picture, palette);
        let camera = layout.camera;
        let depth_map = |camera| {
            picture.context.check().map(|()| DepthMap::new(triangles, &positions, camera, &corners))
        };
        let normals = Normals::of(scene);
        let turn = |&n: &[f32; 3]| single(camera.turn(frame.normal(n)));
        // Vogel's spiral spreads the probes evenly over the unit disc.
        let probe = |k: usize| {
            let turn = (k / PROBES) as f64 / TURNS as f64;
            let k = (k % PROBES) as f64;
            let (sin, cos) = libm::sincos(GOLDEN_ANGLE * k + std::f64::consts::TAU * turn);
            [cos, sin].map(|c| (c * ((k + (7.0 * turn).fract()) / PROBES as f64).sqrt()) as f32)
        };
        let found = Marks::new(scene, &frame, palette, picture.shows_singular);
        let sides =
            scene.sides(&found.strokes, palette).into_iter().map(|sides| sides.map(Colour::linear));
        Ok(Self {
            sides: sides.collect(),
            found,
            from_eye: depth_map(eye)?,
            from_lamp: depth_map(eye.lamp(light::KEY.map(f64::from)))?,
            raster: Raster::new(
                triangles,
                &positions,
                &camera,
                picture.size.map(|n| n as usize),
                SAMPLES,
                BAND,
            ),
            turned: normals.directions.par_iter().map(turn).collect(),
            spirals: (0..PROBES * TURNS).map(probe).collect(),
            point: size[0].min(size[1]).max(500.0) / 1000.0,
            scene,
            frame,
            share: focus.share as f32,
            layout,
            normals,
        })
    }

    /// Shades a band of samples, and records their nearness.
    pub(super) fn draw(&self, band: usize, colours: &mut [Rgb], depths: &mut [f32]) {
        let stride = colours.len() / (SAMPLES * BAND);
        let mut nearest = vec![NONE; colours.len()];
        self.raster.draw(band, depths, |sample, t| nearest[sample] = t);
        for (y, x) in (0..BAND).flat_map(|y| (0..stride / SAMPLES).map(move |x| (y, x))) {
            // The samples of a pixel that lie on one sheet share an exposure.
            let mut known: Option<(f32, bool, Exposure)> = None;
            for k in samples(x, y, stride).into_iter().filter(|&k| nearest[k] != NONE) {
                let (column, row) = (k % stride, band * SAMPLES * BAND + k / stride);
                let (weights, front) = self.raster.locate(nearest[k], column, row);
                let corners =
                    self.normals.corners[nearest[k] as usize].map(|n| self.turned[n as usize]);
                let blend =
                    [0, 1, 2].map(|i| (0..3).map(|c| weights[c] * corners[c][i]).sum::<f32>());
                let normal = direction(blend.map(f64::from)).unwrap_or(UP);
                let normal = scale(normal, if front { 1.0 } else { -1.0 });
                let exposure = match known {
                    Some((depth, side, exposure))
                        if side == front && (depth - depths[k]).abs() < SAME_SHEET =>
                    {
                        exposure
                    }
                    _ => {
                        let [u, v] = [column, row].map(|c| (c as f32 + 0.5) / SAMPLES as f32);
                        let at = self.layout.camera.unproject([u, v, depths[k]]).map(f64::from);
                        // Neighbouring pixels turn the spiral differently, which hides its pattern.
                        self.exposure(at, normal, (5 * x + 7 * y + 2 * (x / 4) * (y % 2)) % TURNS)
                    }
                };
                known = Some((depths[k], front, exposure));
                let sides = &self.sides[self.scene.place_of_look(nearest[k] as usize)];
                colours[k] = light::shade(sides[usize::from(front)], single(normal), exposure);
            }
        }
    }

    /// Estimates from the depth maps what reaches a point, given on the camera's axes.
    fn exposure(&self, at: Point, normal: Point, turn: usize) -> Exposure {
        let spiral = &self.spirals.as_chunks().0[turn];
        let [at, normal] = [at, normal].map(|v| self.layout.camera.turn_back(v));
        // Surface that rises above the tangent plane hides sky, the less the farther off it is.
        let hidden =
            self.from_eye.probe(at, normal, self.share, REACH, spiral, |[x, y, z], rise| {
                let square = x * x + y * y + z * z;
                let falloff = 1.0 + square / (2.0 * REACH * REACH);
                ((rise - 0.004) / (square + 1e-6).sqrt() - 0.1).max(0.0) / falloff
            });
        // Surface that is both above that plane and nearer to the lamp casts a shadow.
        let shadowed =
            self.from_lamp.probe(at, normal, self.share, PENUMBRA, spiral, |offset, rise| {
                (rise.min(offset[2]) * 33.0 - 0.3).clamp(0.0, 1.0)
            });
        let sky = (1.0 - 1.7 * hidden).max(0.25);
        Exposure { key: (1.0 - 0.55 * shadowed) * (0.5 + 0.5 * sky), sky }
    }

    /// The heading, and the numbers and names of the axes.
    pub(super) fn labels(&self) -> &[Label] {
        &self.layout.labels
    }

    /// The box with its rulers, the singular set, bare edges and small components.
    pub(super) fn marks(&self, picture: &Picture, palette: &Palette) -> Vec<Capsule> {
        let found = &self.found;
        let seen = |p: Point| self.layout.camera.project(self.frame.place(p));
        let lines = |edges: &[[u32; 2]], radius: f64, colour| -> Vec<Capsule> {
            let ends = edges.iter().map(|edge| edge.map(|v| seen(self.scene.at(v))));
            ends.map(|ends| Capsule::flat(ends, radius * self.point, colour)).collect()
        };
        let mut marks = lines(&found.rims, 0.8, palette::RIM);
        for stroke in &found.strokes {
            let colour = palette.curve(stroke.colour);
            marks.extend(stroke.edges.iter().map(|edge| {
                let ends @ [a, b] = edge.map(|v| seen(self.scene.at(v)));
                let curve = if self.scene.looks.is_some() {
                    let size = self.layout.camera.magnification(a[2].midpoint(b[2]));
                    Capsule::flat(ends, TUBE * self.point * size, colour).tube()
                } else {
                    Capsule::flat(ends, 2.6 * self.point, colour).solid()
                };
                curve.when_hidden(0.3)
            }));
        }
        marks.extend(
            lines(&found.singular, 2.6, palette.singular)
                .into_iter()
                .map(|m| m.solid().when_hidden(0.22)),
        );
        // Dots shrink as they grow many.
        let radius = self.point * (8.5 - 0.55 * libm::log2(found.spots.len() as f64)).max(3.5);
        marks.extend(found.spots.iter().map(|&(at, spot)| {
            let dot = |radius, colour| Capsule::flat([seen(at); 2], radius, colour);
            match spot {
                Spot::Singular => dot(radius, palette.singular).solid().when_hidden(0.2),
                Spot::Solitary => dot(radius, palette.singular).solid().when_hidden(0.6),
                Spot::Plain => dot(1.25 * radius, palette.curve(0)).solid().when_hidden(0.6),
                Spot::Tiny => {
                    dot(12.0 * self.point, palette::TINY).hollow(2.2 * self.point).when_hidden(0.7)
                }
            }
        }));

        let Layout { camera, rulers, .. } = &self.layout;
        let line = |ends| Capsule::flat(ends, 0.6 * self.point, palette.frame);
        // In a closer view, stray parts of the box would cross the rulers and the heading.
        let has_box = picture.shows_box && self.share >= 1.0;
        for (k, edge @ [p, _]) in self.frame.edges().into_iter().enumerate() {
            // An edge between two faces that both face the eye would cross the surface.
            let is_behind = (0..3).any(|i| i != k / 4 && !camera.is_beyond(i, p[i], p[i]));
            if is_behind && has_box {
                marks.push(line(edge.map(|end| camera.project(end))));
            }
        }
        marks.extend(rulers.iter().copied().map(line));
        marks
    }
}
