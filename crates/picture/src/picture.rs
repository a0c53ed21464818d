//! How a scene is drawn.

use std::io::{BufWriter, Write};
use std::ops::RangeInclusive;

use isotopy_base::Context;
use isotopy_geometry::length;

use crate::frame::Frame;
use crate::{Colour, Drawing, Error, Scene, html, png, svg};

/// The pixels allowed along each side.
const SIDES: RangeInclusive<u32> = 16..=8192;

/// A buffered destination.
pub(crate) type Sink<'a> = BufWriter<&'a mut dyn Write>;

/// The text, size and view with which a [`Scene`] is drawn.
///
/// Each method that writes also flushes, and its destination needs no buffer.
#[derive(Clone, Debug)]
#[must_use]
pub struct Picture {
    pub(crate) title: String,
    pub(crate) equation: String,
    pub(crate) caption: Option<String>,
    pub(crate) report: String,
    pub(crate) size: [u32; 2],
    pub(crate) view: [f64; 2],
    pub(crate) compact: bool,
    pub(crate) colours: Vec<Colour>,
    pub(crate) back_colour: Option<Colour>,
    pub(crate) background: Option<Colour>,
    pub(crate) shows_box: bool,
    pub(crate) shows_singular: bool,
    pub(crate) context: Context,
}

impl Default for Picture {
    fn default() -> Self {
        Self {
            title: String::new(),
            equation: String::new(),
            caption: None,
            report: String::new(),
            size: [1024, 1024],
            view: [32.0, 22.0],
            compact: false,
            colours: Vec::new(),
            back_colour: None,
            background: None,
            shows_box: true,
            shows_singular: true,
            context: Context::new(),
        }
    }
}

impl Picture {
    /// No text, and 1024 by 1024 pixels.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a short name for the shape.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Sets the equation, as plain text.
    pub fn equation(self, equation: impl Into<String>) -> Self {
        Self { equation: equation.into(), ..self }
    }

    /// Sets the text that is shown in place of the equation, such as the equation as it was typed.
    /// If it is empty, a PNG or SVG shows neither.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: Some(caption.into()), ..self }
    }

    /// Sets the plain text that the web page shows beside the scene. No other format holds it.
    pub fn report(self, report: impl Into<String>) -> Self {
        Self { report: report.into(), ..self }
    }

    /// Sets the size of a PNG or SVG, from 16 to 8192 pixels each way.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: [width, height], ..self }
    }

    /// Sets the direction from which space is seen, in degrees: round the z axis from the x axis,
    /// and up from the xy plane.
    pub fn view(self, azimuth: f64, elevation: f64) -> Self {
        Self { view: [azimuth, elevation], ..self }
    }

    /// Makes the web page fit a frame in a notebook: the side panel starts closed, and the wheel
    /// zooms only after a click, so that the notebook still scrolls.
    pub fn compact(self, compact: bool) -> Self {
        Self { compact, ..self }
    }

    /// Sets the colour of a curve or of the front of a surface, and then those of further
    /// [`Look`](crate::Look)s. Any beyond them keep their usual colours.
    pub fn colours(self, colours: impl IntoIterator<Item = Colour>) -> Self {
        Self { colours: colours.into_iter().collect(), ..self }
    }

    /// Sets the colour of the back of every sheet.
    pub fn back_colour(self, colour: Colour) -> Self {
        Self { back_colour: Some(colour), ..self }
    }

    /// Sets the background. Text and axes turn light on a dark one.
    pub fn background(self, colour: Colour) -> Self {
        Self { background: Some(colour), ..self }
    }

    /// Whether to draw the box, with its axes, numbers and grid, as is the default.
    pub fn show_box(self, shows_box: bool) -> Self {
        Self { shows_box, ..self }
    }

    /// Whether to mark the singular set, as is the default. Without marks, its bare edges and
    /// isolated points are drawn as any others are.
    pub fn show_singular(self, shows_singular: bool) -> Self {
        Self { shows_singular, ..self }
    }

    /// Lets a context cancel the drawing, or limit its time.
    pub fn context(self, context: Context) -> Self {
        Self { context, ..self }
    }

    /// Writes a PNG: a shaded view of space, or a plot of the plane with axes.
    pub fn png(&self, scene: &Scene<'_>, mut out: impl Write) -> Result<(), Error> {
        self.write(png::write, scene, &mut out)
    }

    /// Writes an SVG plot with axes. A scene in space gives [`Error::NotPlane`].
    pub fn svg(&self, scene: &Scene<'_>, mut out: impl Write) -> Result<(), Error> {
        self.write(svg::write, scene, &mut out)
    }

    /// Writes a web page with an interactive viewer, which needs WebGL 2. More than 30 million
    /// triangles, or half as many edges, give [`Error::TooLarge`].
    pub fn html(&self, scene: &Scene<'_>, mut out: impl Write) -> Result<(), Error> {
        self.write(html::write, scene, &mut out)
    }

    /// What the web page would draw, for the viewer's scripts in another page.
    #[doc(hidden)]
    pub fn drawing(&self, scene: &Scene<'_>) -> Result<Drawing, Error> {
        self.check(scene)?;
        Drawing::new(scene, self)
    }

    /// About the least length in the scene that a pixel of a PNG spans. Only the scene's box and
    /// components matter, and which kinds of simplex it has.
    #[doc(hidden)]
    pub fn pixel(&self, scene: &Scene<'_>) -> f64 {
        let frame = Frame::new(scene, self.size);
        let [width, height] = self.size.map(f64::from);
        let drawn = if scene.dimension == 2 {
            2.0 * (frame.half[0] / width).max(frame.half[1] / height)
        } else {
            // The diagonal of what is in view about spans the picture.
            let closer = if self.shows_box { 1.0 } else { png::CLOSEST };
            2.0 * length(frame.half) * frame.focus(scene).share * closer / width.min(height)
        };
        (0..scene.dimension).map(|axis| drawn * frame.squeeze(axis)).fold(f64::INFINITY, f64::min)
    }

    /// The text that stands for the equation.
    pub(crate) fn shown_equation(&self) -> &str {
        self.caption.as_ref().unwrap_or(&self.equation)
    }

    fn check(&self, scene: &Scene) -> Result<(), Error> {
        self.context.check()?;
        let has_size = self.size.iter().all(|pixels| SIDES.contains(pixels));
        if !has_size || !self.view.iter().all(|angle| angle.is_finite()) {
            return Err(Error::View);
        }
        scene.check()
    }

    fn write(
        &self,
        format: fn(&Scene, &Self, &mut Sink) -> Result<(), Error>,
        scene: &Scene,
        out: &mut dyn Write,
    ) -> Result<(), Error> {
        self.check(scene)?;
        let mut sink = BufWriter::new(out);
        format(scene, self, &mut sink)?;
        Ok(sink.flush()?)
    }
}
