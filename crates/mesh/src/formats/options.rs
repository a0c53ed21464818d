//! What goes into a file besides the mesh.

use isotopy_base::Context;
#[cfg(feature = "pictures")]
use isotopy_picture::{Colour, Picture};

use crate::Mesh;

/// Text to go with a mesh, and how pictures of it look. All text is escaped as its format requires.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    pub(super) title: String,
    pub(super) equation: String,
    pub(super) plain: bool,
    pub(super) context: Context,
    /// All that only pictures use.
    #[cfg(feature = "pictures")]
    picture: Picture,
    #[cfg_attr(not(feature = "pictures"), allow(dead_code))]
    pub(super) unit: Option<String>,
}

/// Calls a builder of the picture in some options, if this crate has pictures.
macro_rules! for_pictures {
    ($options:ident.$builder:ident($($argument:ident),*)) => {{
        #[cfg(feature = "pictures")]
        let options = Self { picture: $options.picture.$builder($($argument),*), ..$options };
        #[cfg(not(feature = "pictures"))]
        let (options, _) = ($options, ($($argument,)*));
        options
    }};
}

impl WriteOptions {
    /// No text, and pictures of 1024 by 1024 pixels.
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

    /// Leaves labels and the normals of corners out of mesh files, so that other programs read one
    /// welded mesh.
    pub fn plain(self, plain: bool) -> Self {
        Self { plain, ..self }
    }

    /// Sets the text that pictures show in place of the equation, such as the equation as it was
    /// typed. If it is empty, a PNG or SVG shows neither. Mesh files do not hold it.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        for_pictures!(self.caption(caption))
    }

    /// Sets the report that the HTML page shows beside the mesh, as plain text. No other format
    /// holds it, since its claims need not be true of a rounded copy.
    pub fn report(self, report: impl Into<String>) -> Self {
        for_pictures!(self.report(report))
    }

    /// Sets the size of a PNG or SVG picture, from 16 to 8192 pixels each way.
    pub fn size(self, width: u32, height: u32) -> Self {
        for_pictures!(self.size(width, height))
    }

    /// Sets the direction from which a surface is seen, in degrees: round the z axis from the
    /// x axis, and up from the xy plane.
    pub fn view(self, azimuth: f64, elevation: f64) -> Self {
        for_pictures!(self.view(azimuth, elevation))
    }

    /// Makes the HTML page fit a frame in a notebook: the side panel starts closed, and the wheel
    /// zooms only after a click, so that the notebook still scrolls.
    pub fn compact(self, compact: bool) -> Self {
        for_pictures!(self.compact(compact))
    }

    /// Whether pictures draw the box, with its axes, numbers and grid, as is the default.
    pub fn show_box(self, shows_box: bool) -> Self {
        for_pictures!(self.show_box(shows_box))
    }

    /// Whether pictures mark the singular set, as is the default. Without marks, its bare edges
    /// and isolated points are drawn as any others are.
    pub fn show_singular(self, shows_singular: bool) -> Self {
        for_pictures!(self.show_singular(shows_singular))
    }

    /// Makes pictures show an object that is measured in a unit, such as `mm`. The axes are named
    /// with it and are never stretched, and no line is drawn where the object touches the box.
    pub fn unit(self, unit: impl Into<String>) -> Self {
        Self { unit: Some(unit.into()), ..self }
    }

    /// Lets a context cancel the writing, or limit its time.
    pub fn context(self, context: Context) -> Self {
        Self { context, ..self }
    }

    /// About the least length that a pixel spans in a PNG of a mesh, if this crate has pictures.
    #[doc(hidden)]
    #[cfg_attr(not(feature = "pictures"), allow(unused_variables))]
    pub fn pixel(&self, mesh: &Mesh) -> Option<f64> {
        #[cfg(feature = "pictures")]
        return Some(super::picture::with_scene(mesh, self, |scene| self.picture.pixel(&scene)));
        #[cfg(not(feature = "pictures"))]
        None
    }

    /// The context that was set.
    #[doc(hidden)]
    pub fn given_context(&self) -> &Context {
        &self.context
    }

    /// The title and equation, in lines fit for a comment: short, and free of control characters.
    pub(super) fn comment_lines(&self) -> Vec<String> {
        let lines = [&self.title, &self.equation].into_iter().flat_map(|text| text.lines());
        let blank = |c: char| c.is_control() || c.is_whitespace();
        let clean = |line: &str| line.chars().map(|c| if blank(c) { ' ' } else { c }).collect();
        let lines: Vec<Vec<char>> = lines.map(clean).collect();
        lines.iter().flat_map(|line| line.chunks(120)).map(String::from_iter).collect()
    }
}

#[cfg(feature = "pictures")]
impl WriteOptions {
    /// Sets the colour in pictures of a curve or of the front of a surface, and then those of the
    /// further pieces of a set. Any beyond them keep their usual colours.
    pub fn colours(self, colours: impl IntoIterator<Item = Colour>) -> Self {
        for_pictures!(self.colours(colours))
    }

    /// Sets the colour in pictures of the back of every sheet.
    pub fn back_colour(self, colour: Colour) -> Self {
        for_pictures!(self.back_colour(colour))
    }

    /// Sets the background of pictures. Text and axes turn light on a dark one.
    pub fn background(self, colour: Colour) -> Self {
        for_pictures!(self.background(colour))
    }

    /// How pictures are drawn.
    pub(super) fn picture(&self) -> Picture {
        let picture = self.picture.clone().title(&self.title).equation(&self.equation);
        picture.context(self.context.clone())
    }
}
