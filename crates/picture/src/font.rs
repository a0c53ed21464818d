//! Lines of text, and the font by which they are measured and drawn.
//!
//! An SVG names the reader's own sans-serif font. That is hardly ever wider than this one, so text
//! that fits a PNG fits an SVG too.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId};

use crate::Colour;

/// The shorter side of a picture, in units of the font's size.
const SIDE_IN_EMS: f64 = 56.0;
/// Text can just be read at the first size in pixels, and easily at the second. A small picture
/// comes as near to that as it can with this many ems to its side.
const LEGIBLE: [f64; 2] = [9.0, 11.0];
const SMALL_SIDE_IN_EMS: f64 = 32.0;
/// A picture whose shorter side has fewer pixels than this has no room for legible text.
const THUMBNAIL: u32 = 150;

/// What a font gives for a character that it lacks. It is drawn as an empty box.
const MISSING: GlyphId = GlyphId(0);

/// DejaVu Sans, which covers Latin, Greek, Cyrillic and most mathematical signs.
pub(crate) static FONT: LazyLock<FontRef> = LazyLock::new(|| {
    #[cfg(all(feature = "given-font", target_family = "wasm"))]
    let bytes = given::BYTES.get().expect("the host gives the font before it asks for text");
    #[cfg(not(all(feature = "given-font", target_family = "wasm")))]
    let bytes = dejavu::sans::regular();
    FontRef::try_from_slice(bytes).expect("the font is valid")
});

#[cfg(all(feature = "given-font", target_family = "wasm"))]
mod given {
    use std::sync::OnceLock;

    pub static BYTES: OnceLock<Vec<u8>> = OnceLock::new();

    impl crate::Picture {
        /// Supplies DejaVu Sans, which must be done before a PNG or an SVG is written. Returns
        /// whether the bytes are a font. The first that are stay in use.
        #[doc(hidden)]
        pub fn give_font(bytes: &[u8]) -> bool {
            let is_font = ab_glyph::FontRef::try_from_slice(bytes).is_ok();
            if is_font {
                BYTES.get_or_init(|| bytes.to_vec());
            }
            is_font
        }
    }
}

/// One line of text. Lengths are in pixels, with y downwards.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub text: String,
    /// The text is centred vertically on this.
    pub at: [f64; 2],
    /// The share of it that is to the left of `at`.
    pub share: f64,
    pub size: f64,
    pub colour: Colour,
}

impl Label {
    pub fn centred(text: impl Into<String>, at: [f64; 2], size: f64, colour: Colour) -> Self {
        Self { text: text.into(), at, share: 0.5, size, colour }
    }

    /// The y on which its digits stand.
    pub fn baseline(&self) -> f64 {
        self.at[1] + 0.36 * self.size
    }

    /// The least and the greatest x that it covers, and the same for y.
    pub fn extent(&self) -> [[f64; 2]; 2] {
        let [x, y] = self.at;
        let width = width(&self.text) * self.size;
        let left = x - self.share * width;
        [[left, left + width], [y - self.size / 2.0, y + self.size / 2.0]]
    }
}

/// Whether a picture of this size has any text.
pub(crate) fn has_text([width, height]: [u32; 2]) -> bool {
    width.min(height) >= THUMBNAIL
}

/// The size of ordinary text in a picture. Margins and the widths of lines are multiples of it.
pub(crate) fn em(size: [u32; 2]) -> f64 {
    let side = f64::from(size[0].min(size[1]));
    let least = (side / SMALL_SIDE_IN_EMS).clamp(LEGIBLE[0], LEGIBLE[1]);
    (side / SIDE_IN_EMS).max(if has_text(size) { least } else { 0.0 })
}

/// The width of a character, in units of the font's size.
pub(crate) fn advance(c: char) -> f64 {
    let glyph = FONT.glyph_id(c);
    match FONT.units_per_em() {
        Some(em) if glyph != MISSING => f64::from(FONT.h_advance_unscaled(glyph) / em),
        // Most are Chinese or Japanese, and square in a font that has them.
        _ => 1.0,
    }
}

/// The width of some text, in units of the font's size.
pub(crate) fn width(text: &str) -> f64 {
    text.chars().map(advance).sum()
}
