//! A stored result as the bytes of a file.

use isotopy::Context;
use isotopy::mesh::{Colour, Format, WriteOptions};
use pyo3::prelude::*;

use crate::arrays::Shape;
use crate::failure::Failure;

/// What a file shows besides the mesh, and how.
#[derive(FromPyObject)]
pub struct Page {
    summary: String,
    title: String,
    caption: Option<String>,
    /// Whether a picture may show a finer mesh, as no distance was asked for.
    smooth: bool,
    /// Whether the mesh is a model to print.
    is_model: bool,
    plain: bool,
    size: Option<(u32, u32)>,
    camera: Option<(f64, f64)>,
    colors: Vec<String>,
    back_color: Option<String>,
    background: Option<String>,
    show_box: bool,
    show_singular: bool,
    compact: bool,
}

/// A file, with what it lost and why a slicer will refuse it.
pub struct File {
    pub bytes: Vec<u8>,
    pub losses: Vec<String>,
    pub note: Option<String>,
}

impl Page {
    /// The file of a shape in the format with this extension.
    pub fn write(self, shape: Shape, extension: &str, context: &Context) -> Result<File, Failure> {
        let format = format(extension, shape.bounds.dimension())?;
        let options = self.options()?.equation(&shape.condition).context(context.clone());
        let mut bytes = Vec::new();
        if self.is_model {
            let losses = isotopy::thicken::write_surface(&shape.mesh, format, options, &mut bytes)?;
            return Ok(File { bytes, losses: crate::texts(&losses), note: None });
        }
        let is_picture = matches!(format, Format::Svg | Format::Png | Format::Html);
        let has_triangles = !shape.mesh.triangles().is_empty();
        let is_shaded = format.uses_normals() && has_triangles && (is_picture || !self.plain);
        let is_smoothed = self.smooth && is_picture;

        let mut mesh = shape.mesh.clone();
        if is_shaded || is_smoothed {
            let condition = shape.parse(context)?;
            if is_smoothed {
                let finer = isotopy::smoothed(&mesh, &condition, &shape.bounds, format, &options);
                mesh = finer.unwrap_or(mesh);
            }
            if is_shaded {
                mesh = isotopy::with_set_normals(&mesh, &condition, context)?;
            }
        }
        let losses = crate::texts(&mesh.write(format, &options, &mut bytes)?);
        Ok(File { bytes, losses, note: mesh.slicer_note(format).map(|note| note.to_string()) })
    }

    fn options(&self) -> Result<WriteOptions, Failure> {
        let colours = self.colors.iter().map(|text| colour("color", text));
        let mut options = WriteOptions::new()
            .report(&self.summary)
            .title(&self.title)
            .plain(self.plain)
            .colours(colours.collect::<Result<Vec<_>, _>>()?)
            .show_box(self.show_box)
            .show_singular(self.show_singular)
            .compact(self.compact);
        if let Some(caption) = &self.caption {
            options = options.caption(caption);
        }
        if let Some((width, height)) = self.size {
            options = options.size(width, height);
        }
        if let Some((azimuth, elevation)) = self.camera {
            options = options.view(azimuth, elevation);
        }
        if let Some(text) = &self.back_color {
            options = options.back_colour(colour("back_color", text)?);
        }
        if let Some(text) = &self.background {
            options = options.background(colour("background", text)?);
        }
        Ok(options)
    }
}

fn colour(argument: &str, text: &str) -> Result<Colour, Failure> {
    text.parse().map_err(|error| Failure::input(format!("in `{argument}`, {error}")))
}

/// The format with this extension, if it can hold a mesh with so many axes.
fn format(extension: &str, dimension: usize) -> Result<Format, Failure> {
    let is_usable = |format: &Format| format.supports(dimension);
    Format::from_extension(extension).filter(is_usable).ok_or_else(|| {
        let usable = Format::ALL.iter().copied().filter(is_usable).map(Format::extension);
        let usable = Vec::from_iter(usable).join(", ");
        Failure::input(match extension {
            "" => format!("the file's name needs an extension; use one of {usable}"),
            _ => format!("this mesh cannot be saved as `{extension}`; use one of {usable}"),
        })
    })
}
