//! PNG pictures, rendered in software.
//!
//! The picture is made in bands of rows, in parallel, with a grid of samples in each pixel. Each
//! band rasterises the triangles that reach it, shades what is nearest, and lays the marks over
//! that. Text is painted last.

mod axes;
mod camera;
mod capsule;
mod dashes;
mod depth;
mod fill;
mod layout;
mod lettering;
mod light;
mod raster;
mod surface;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use rayon::prelude::*;

use crate::font::Label;
use crate::palette::Palette;
use crate::picture::Sink;
use crate::plot::{self, Shape};
use crate::{Error, Picture, Scene};
use capsule::{Capsule, Overlay};
use fill::Fill;
pub(crate) use layout::CLOSEST;
use surface::Surface;

/// Samples along each side of a pixel.
const SAMPLES: usize = 3;
/// Rows of pixels in a band.
const BAND: usize = 8;

/// Linear light.
type Rgb = [f32; 3];

pub(crate) fn write(scene: &Scene, picture: &Picture, sink: &mut Sink) -> Result<(), Error> {
    let pixels = render(scene, picture)?;
    let mut encoded = Vec::new();
    let mut encoder = png::Encoder::new(&mut encoded, picture.size[0], picture.size[1]);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let texts =
        [("Software", "Isotopy"), ("Title", &picture.title), ("Description", &picture.equation)];
    for (key, text) in texts.into_iter().filter(|(_, text)| !text.is_empty()) {
        encoder
            .add_itxt_chunk(key.to_owned(), text.replace('\0', " "))
            .map_err(io::Error::other)?;
    }
    let mut writer = encoder.write_header().map_err(io::Error::other)?;
    writer.write_image_data(&pixels).and_then(|()| writer.finish()).map_err(io::Error::other)?;
    Ok(sink.write_all(&encoded)?)
}

fn render(scene: &Scene, picture: &Picture) -> Result<Vec<u8>, Error> {
    let [width, height] = picture.size.map(|pixels| pixels as usize);
    let palette = Palette::new(picture);
    let (surface, (fill, marks, labels)) = if scene.dimension == 2 {
        (None, plane_marks(scene, picture, &palette))
    } else {
        let surface = Surface::new(scene, picture, &palette)?;
        let marks = (None, surface.marks(picture, &palette), surface.labels().to_vec());
        (Some(surface), marks)
    };
    let overlay = Overlay::new(marks, height);
    let mut pixels = vec![0; 3 * width * height];
    let stride = SAMPLES * width;
    let bands = pixels.par_chunks_mut(3 * width * BAND).enumerate();
    bands.try_for_each_init(
        <(Vec<Rgb>, Vec<f32>)>::default,
        |(colours, depths), (band, pixels)| {
            picture.context.check()?;
            colours.clear();
            colours.resize(stride * SAMPLES * BAND, palette.paper.linear());
            depths.clear();
            depths.resize(colours.len(), f32::NEG_INFINITY);
            if let Some(surface) = &surface {
                surface.draw(band, colours, depths);
            }
            if let Some(fill) = &fill {
                fill.draw(band, colours);
            }
            overlay.draw(band, colours, depths);
            for (k, pixel) in pixels.chunks_exact_mut(3).enumerate() {
                let mut sum = [0.0; 3];
                for sample in samples(k % width, k / width, stride) {
                    // Averaged after the transfer curve, so that thin dark lines keep their weight.
                    (0..3).for_each(|c| sum[c] += colours[sample][c].min(1.0).sqrt());
                }
                pixel.copy_from_slice(
                    &sum.map(|c| (c * 255.0 / (SAMPLES * SAMPLES) as f32 + 0.5) as u8),
                );
            }
            Ok::<_, Error>(())
        },
    )?;
    labels.iter().for_each(|label| lettering::paint(label, &mut pixels, width));
    Ok(pixels)
}

/// The samples of a pixel, within its band.
#[inline]
fn samples(column: usize, row: usize, stride: usize) -> [usize; SAMPLES * SAMPLES] {
    std::array::from_fn(|k| (SAMPLES * row + k / SAMPLES) * stride + SAMPLES * column + k % SAMPLES)
}

/// The region of a plot, if it has one, the marks that go over it, and the text.
fn plane_marks(
    scene: &Scene,
    picture: &Picture,
    palette: &Palette,
) -> (Option<Fill>, Vec<Capsule>, Vec<Label>) {
    let mut region = None;
    let mut marks = Vec::new();
    let mut labels = Vec::new();
    for (layer, shape) in plot::shapes(scene, picture, palette).into_iter().enumerate() {
        let lift = |[x, y]: [f64; 2]| [x, y, layer as f64];
        match shape {
            Shape::Region { loops, colour } => {
                region = Some(Fill::new(&loops, colour, picture.size[1] as usize));
            }
            Shape::Lines { paths, width, colour, dashes: Some(lengths), .. } => {
                let segments = paths.iter().flat_map(|path| dashes::segments(path, lengths));
                marks.extend(
                    segments.map(|ends| Capsule::flat(ends.map(lift), width / 2.0, colour)),
                );
            }
            Shape::Lines { paths, width, colour, dashes: None, .. } => {
                let segments = paths.iter().flat_map(|path| path.windows(2));
                marks.extend(
                    segments.map(|p| Capsule::flat([lift(p[0]), lift(p[1])], width / 2.0, colour)),
                );
            }
            Shape::Dot { at, radius, fill, outline: (width, colour), .. } => {
                marks.extend(fill.map(|fill| Capsule::flat([lift(at); 2], radius, fill)));
                marks
                    .push(Capsule::flat([lift(at); 2], radius + width / 2.0, colour).hollow(width));
            }
            Shape::Text(label) => labels.push(label),
        }
    }
    (region, marks, labels)
}
