//! Colours, as people write them and as light.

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

impl Colour {
    pub(crate) const WHITE: Self = Self([0xff; 3]);

    /// The colour with these shares of red, green and blue.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue])
    }

    /// This colour laid over another.
    pub(crate) fn over(self, under: Self, opacity: f32) -> Self {
        Self([0, 1, 2].map(|c| {
            let [over, under] = [self.0[c], under.0[c]].map(f32::from);
            (under + opacity * (over - under)).round() as u8
        }))
    }

    /// Whether light text is easier to read on it than dark text is.
    pub(crate) fn is_dark(self) -> bool {
        /// The luminance that has the same contrast with both inks.
        const MIDDLE: f32 = 0.23;
        let [red, green, blue] = self.linear();
        0.2126 * red + 0.7152 * green + 0.0722 * blue < MIDDLE
    }

    /// The distance to another colour, in steps of sRGB.
    pub(crate) fn distance(self, other: Self) -> f32 {
        (0..3).map(|c| f32::from(self.0[c].abs_diff(other.0[c])).powi(2)).sum::<f32>().sqrt()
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
