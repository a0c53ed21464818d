//! A result as the bytes of a file, or as the viewer draws it.

use isotopy::Context;
use isotopy::mesh::{Colour, Format, Loss, WriteOptions};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::fields::{Fields, pair};
use crate::host;
use crate::job::{Outcome, Shape};

/// A `Written`; or, if no format is named, a `Drawing`.
pub fn answer(outcome: &Outcome, mut fields: Fields, context: Context) -> Result<Value, Failure> {
    let format = fields.text("format")?;
    let options = options(fields, &outcome.typed)?.context(context);
    let Some(format) = format else {
        let drawing = outcome.shaded().drawing(&options)?;
        drawing.arrays.iter().for_each(|(name, bytes)| host::send(name, bytes));
        return Ok(json!({ "settings": drawing.settings }));
    };
    let format = Format::from_extension(&format).ok_or_else(|| {
        let known: Vec<_> = Format::ALL.iter().map(|format| format.extension()).collect();
        Failure::input("format", format!("`{format}` is not one of {}", known.join(", ")))
    })?;
    let mut bytes = Vec::new();
    let (losses, note) = match &outcome.shape {
        Shape::Mesh { result, is_default } => {
            let losses = if *is_default {
                result.write_smooth(format, options, &mut bytes)
            } else {
                result.write(format, options, &mut bytes)
            };
            (losses?, result.mesh().slicer_note(format))
        }
        Shape::Model(model) => (model.write(format, options, &mut bytes)?, None),
    };
    host::send("bytes", &bytes);
    let is_picture = matches!(format, Format::Svg | Format::Png | Format::Html);
    Ok(json!({
        "type": media_type(format),
        "certified": losses.is_empty() && !is_picture,
        "losses": losses.iter().map(Loss::to_string).collect::<Value>(),
        "notes": note.iter().map(ToString::to_string).collect::<Value>(),
    }))
}

fn options(mut fields: Fields, typed: &str) -> Result<WriteOptions, Failure> {
    let colour = |name: String| name.parse::<Colour>().map_err(Failure::option);
    let colours = fields.texts("colours")?.unwrap_or_default().into_iter().map(colour);
    let mut options = WriteOptions::new()
        .title(fields.text("title")?.unwrap_or_default())
        .caption(fields.text("caption")?.as_deref().unwrap_or(typed))
        .colours(colours.collect::<Result<Vec<_>, _>>()?)
        .show_box(fields.flag("showBox")?.unwrap_or(true))
        .show_singular(fields.flag("showSingular")?.unwrap_or(true))
        .plain(fields.flag("plain")?.unwrap_or(false));
    if let Some([width, height]) = fields.read("size", "two whole numbers", pair)? {
        options = options.size(width, height);
    }
    if let Some([azimuth, elevation]) = fields.read("camera", "two angles", pair)? {
        options = options.view(azimuth, elevation);
    }
    if let Some(name) = fields.text("backColour")? {
        options = options.back_colour(colour(name)?);
    }
    if let Some(name) = fields.text("background")? {
        options = options.background(colour(name)?);
    }
    fields.finish().map(|()| options)
}

fn media_type(format: Format) -> &'static str {
    match format {
        Format::Obj => "model/obj",
        Format::Stl => "model/stl",
        Format::Glb => "model/gltf-binary",
        Format::ThreeMf => "model/3mf",
        Format::Svg => "image/svg+xml",
        Format::Png => "image/png",
        Format::Html => "text/html",
        _ => "application/octet-stream",
    }
}
