//! The palette.

use std::fmt;
use std::str::FromStr;

/// An opaque sRGB colour. It parses from CSS, and prints as `#rrggbb`.
///
/// ```
/// use isotopy_picture::Colour;
///
/// assert_eq!("teal".parse(), Ok(Colour::rgb(0, 128, 128)));
/// assert_eq!("#f80".parse(), Ok(Colour::rgb(255, 136, 0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colour(pub(crate) [u8; 3]);

/// Why some text is not a [`Colour`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ColourError {
    /// CSS has no such colour.
    #[error("`{0}` is not a colour; give a CSS name such as teal, or hex digits such as #ff8800")]
    Unknown(String),
    /// It has an alpha below one.
    #[error("`{0}` is transparent, and pictures take only opaque colours")]
    Transparent(String),
}

/// The two sides of a triangle.
pub(crate) const FRONT: Colour = Colour([0x4b, 0x9c, 0xdc]);
pub(crate) const BACK: Colour = Colour([0xf7, 0xb5, 0x4a]);
pub(crate) const SINGULAR: Colour = Colour([0xd9, 0x1e, 0x4b]);
pub(crate) const CURVE: Colour = Colour([0x1b, 0x5f, 0xa8]);
/// The colours that the sheets of a set take in turn. None is near that of the singular set.
pub(crate) const SHEETS: [Colour; 8] = [
    FRONT,
    Colour([0xf2, 0xa5, 0x41]),
    Colour([0x5f, 0xb8, 0x78]),
    Colour([0xa2, 0x84, 0xe0]),
    Colour([0x45, 0xc4, 0xc9]),
    Colour([0xd6, 0xcb, 0x52]),
    Colour([0xb9, 0x84, 0x62]),
    Colour([0xe8, 0xa2, 0xd0]),
];
/// The same for its curves: each is a darker shade of the sheet's.
pub(crate) const CURVES: [Colour; 8] = [
    CURVE,
    Colour([0xd0, 0x78, 0x08]),
    Colour([0x25, 0x82, 0x43]),
    Colour([0x6f, 0x48, 0xbf]),
    Colour([0x0e, 0x8b, 0x92]),
    Colour([0x92, 0x88, 0x10]),
    Colour([0x80, 0x4f, 0x30]),
    Colour([0xb5, 0x58, 0xa8]),
];
/// Where the box or the cutting plane closes a solid.
pub(crate) const CAP: Colour = Colour([0xc5, 0xcc, 0xd6]);
/// How much of the paper the colour of a plane region covers.
pub(crate) const REGION_OPACITY: f32 = 0.32;
/// The ring around a component that is too small to see.
pub(crate) const TINY: Colour = Colour([0x0e, 0x9f, 0x6e]);
/// The line along which a surface leaves the box, ends, or has a crease.
pub(crate) const RIM: Colour = Colour([0x24, 0x38, 0x50]);
/// Text.
pub(crate) const INK: Colour = Colour([0x4a, 0x55, 0x65]);
/// The box and the axes.
pub(crate) const FRAME: Colour = Colour([0xae, 0xb7, 0xc3]);
pub(crate) const GRID: Colour = Colour([0xe9, 0xec, 0xf1]);
pub(crate) const PAPER: Colour = Colour([0xff; 3]);

impl Colour {
    /// The colour with these shares of red, green and blue.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue])
    }

    /// This colour laid over the paper.
    pub(crate) fn paler(self, opacity: f32) -> Self {
        Self(self.0.map(|c| 255 - (f32::from(255 - c) * opacity).round() as u8))
    }

    /// Linear light, taking the transfer curve to be a square.
    pub(crate) fn linear(self) -> [f32; 3] {
        self.0.map(|c| f32::from(c) * f32::from(c) / (255.0 * 255.0))
    }
}

impl FromStr for Colour {
    type Err = ColourError;

    /// Reads a CSS colour. Hex digits need no `#`, which starts a comment in a shell.
    fn from_str(text: &str) -> Result<Self, ColourError> {
        match csscolorparser::parse(text).map(|colour| colour.to_rgba8()) {
            Ok([red, green, blue, u8::MAX]) => Ok(Self([red, green, blue])),
            Ok(_) => Err(ColourError::Transparent(text.to_owned())),
            Err(_) => Err(ColourError::Unknown(text.to_owned())),
        }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}
