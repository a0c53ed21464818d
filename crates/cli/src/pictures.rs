//! The options for how pictures and pages look.

use clap::Args;
use isotopy::mesh::{Colour, ColourError, WriteOptions};

use crate::input::Input;

#[derive(Args)]
#[command(next_help_heading = "Pictures")]
pub struct Pictures {
    /// The size of a picture in pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size)]
    size: Option<(u32, u32)>,
    /// The direction that a surface is seen from, in degrees
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = angles, allow_hyphen_values = true)]
    camera: Option<(f64, f64)>,
    /// A name for the shape, in pictures and files [default: that of an --example]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The colour of a curve or of a surface's front, such as teal or '#e4572e'; more, with commas
    /// between, are for the further pieces of a set
    #[arg(long, visible_alias = "color", aliases = ["colours", "colors"])]
    #[arg(value_name = "COLOURS", value_parser = colours)]
    colour: Vec<Colours>,
    /// The colour of a surface's back
    #[arg(long, visible_alias = "back-color", value_name = "COLOUR")]
    back_colour: Option<Colour>,
    /// The colour of the background
    #[arg(long, value_name = "COLOUR")]
    background: Option<Colour>,
    /// Do not draw the box, its axes or its grid
    #[arg(long)]
    no_box: bool,
    /// Do not mark the singular points and curves
    #[arg(long)]
    no_singular: bool,
    /// Do not write the equation on a PNG or an SVG
    #[arg(long)]
    no_equation: bool,
}

/// The value of one `--colour`.
#[derive(Clone)]
struct Colours(Vec<Colour>);

impl Pictures {
    /// The options that draw `input` in this way.
    pub fn options(&self, input: &Input) -> WriteOptions {
        let title = self.title.as_deref().or(input.example.map(|example| example.name));
        let mut options = WriteOptions::new()
            .title(title.unwrap_or_default())
            .caption(if self.no_equation { "" } else { input.parsed.typed() })
            .colours(self.colour.iter().flat_map(|list| list.0.iter().copied()))
            .show_box(!self.no_box)
            .show_singular(!self.no_singular);
        if let Some((width, height)) = self.size {
            options = options.size(width, height);
        }
        if let Some((azimuth, elevation)) = self.camera {
            options = options.view(azimuth, elevation);
        }
        if let Some(colour) = self.back_colour {
            options = options.back_colour(colour);
        }
        if let Some(colour) = self.background {
            options = options.background(colour);
        }
        options
    }
}

fn size(text: &str) -> Result<(u32, u32), &'static str> {
    let side = |text: &str| text.parse().ok().filter(|side| (16..=8192).contains(side));
    let (width, height) = text.split_once(['x', ',']).unwrap_or((text, text));
    side(width).zip(side(height)).ok_or("write it like 800x600, with sides from 16 to 8192")
}

fn angles(text: &str) -> Result<(f64, f64), &'static str> {
    let angle = |text: &str| text.trim().parse().ok().filter(|angle: &f64| angle.is_finite());
    let angles =
        text.split_once(',').and_then(|(azimuth, elevation)| angle(azimuth).zip(angle(elevation)));
    angles.ok_or("write two angles, such as 30,20")
}

/// Splits at the commas that are not inside a colour, as those of `rgb(0, 128, 128)` are.
fn colours(text: &str) -> Result<Colours, ColourError> {
    let mut is_inside = false;
    let names = text.split(|character| {
        is_inside = character == '(' || (is_inside && character != ')');
        character == ',' && !is_inside
    });
    names.map(|name| name.trim().parse()).collect::<Result<_, _>>().map(Colours)
}
