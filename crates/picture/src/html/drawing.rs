//! What the viewer draws, without a page around it.

use super::arrays::{self, Store};
use super::{SQUARE, settings};
use crate::frame::Frame;
use crate::marks::Marks;
use crate::palette::Palette;
use crate::{Error, Picture, Scene};

/// A scene as the viewer's scripts take it, for a page that shows one mesh after another.
#[doc(hidden)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// JSON, of the type `Scene` in `renderer.js`.
    pub settings: String,
    /// The arrays for the graphics card, by name.
    pub arrays: Vec<(String, Vec<u8>)>,
}

impl Drawing {
    pub(crate) fn new(scene: &Scene, picture: &Picture) -> Result<Self, Error> {
        let palette = Palette::new(picture);
        let frame = Frame::new(scene, SQUARE);
        let marks = Marks::new(scene, &frame, &palette, true);
        let settings = settings::json(scene, picture, &frame, &marks, &palette);
        let mut drawing = Self { settings, arrays: Vec::new() };
        arrays::write(scene, &frame, &marks, &mut drawing)?;
        Ok(drawing)
    }
}

impl Store for Drawing {
    fn array(
        &mut self,
        name: &str,
        count: usize,
        encode: impl Fn(usize, &mut Vec<u8>) + Sync,
    ) -> Result<(), Error> {
        let mut bytes = Vec::new();
        (0..count).for_each(|k| encode(k, &mut bytes));
        self.arrays.push((name.to_owned(), bytes));
        Ok(())
    }
}
