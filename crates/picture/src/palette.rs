//! The colours of one picture: the usual ones, and those that the caller chose.

use crate::Picture;
use crate::colour::Colour;

/// The colours that sheets take in turn. None is near that of the singular set.
const SHEETS: [Colour; 8] = [
    Colour([0x4b, 0x9c, 0xdc]),
    Colour([0xf2, 0xa5, 0x41]),
    Colour([0x5f, 0xb8, 0x78]),
    Colour([0xa2, 0x84, 0xe0]),
    Colour([0x45, 0xc4, 0xc9]),
    Colour([0xd6, 0xcb, 0x52]),
    Colour([0xb9, 0x84, 0x62]),
    Colour([0xe8, 0xa2, 0xd0]),
];
/// The same for curves on a light background: each is a darker shade of the sheet's.
const CURVES: [Colour; 8] = [
    Colour([0x1b, 0x5f, 0xa8]),
    Colour([0xd0, 0x78, 0x08]),
    Colour([0x25, 0x82, 0x43]),
    Colour([0x6f, 0x48, 0xbf]),
    Colour([0x0e, 0x8b, 0x92]),
    Colour([0x92, 0x88, 0x10]),
    Colour([0x80, 0x4f, 0x30]),
    Colour([0xb5, 0x58, 0xa8]),
];
const AMBER: Colour = Colour([0xf7, 0xb5, 0x4a]);
const CRIMSON: Colour = Colour([0xd9, 0x1e, 0x4b]);
/// What stands in for crimson beside a red, on a light background and on a dark one.
const BESIDE_RED: [Colour; 2] = [Colour([0x1c, 0x1c, 0x28]), Colour([0xff, 0xe0, 0x66])];
/// A colour hides crimson marks if it is nearer than this, in steps of sRGB.
const TOO_NEAR: f32 = 100.0;
/// Text on a light background, and on a dark one.
const INKS: [Colour; 2] = [Colour([0x1f, 0x29, 0x37]), Colour([0xf3, 0xf5, 0xf9])];

/// Where the box or the cutting plane closes a solid.
pub(crate) const CAP: Colour = Colour([0xc5, 0xcc, 0xd6]);
/// The ring around a component that is too small to see.
pub(crate) const TINY: Colour = Colour([0x0e, 0x9f, 0x6e]);
/// The line along which a surface leaves the box, ends, or has a crease.
pub(crate) const RIM: Colour = Colour([0x24, 0x38, 0x50]);
/// How much of the paper the colour of a plane region covers.
pub(crate) const REGION_OPACITY: f32 = 0.32;
/// How much of its front's colour the back of a sheet has, where it has none of its own.
const BACK_OPACITY: f32 = 0.5;

pub(crate) struct Palette<'a> {
    chosen: &'a [Colour],
    back: Option<Colour>,
    pub paper: Colour,
    pub is_dark: bool,
    /// The title.
    pub bold_ink: Colour,
    /// Other text.
    pub ink: Colour,
    /// The box and the axes.
    pub frame: Colour,
    pub grid: Colour,
    pub singular: Colour,
}

impl<'a> Palette<'a> {
    pub fn new(picture: &'a Picture) -> Self {
        let paper = picture.background.unwrap_or(Colour::WHITE);
        let is_dark = paper.is_dark();
        let ink = INKS[usize::from(is_dark)];
        let mut chosen = picture.colours.iter().chain(&picture.back_colour).chain([&paper]);
        let has_red = chosen.any(|colour| colour.distance(CRIMSON) < TOO_NEAR);
        Self {
            chosen: &picture.colours,
            back: picture.back_colour,
            paper,
            is_dark,
            bold_ink: ink,
            ink: ink.over(paper, 0.8),
            frame: ink.over(paper, 0.34),
            grid: ink.over(paper, 0.09),
            singular: if has_red { BESIDE_RED[usize::from(is_dark)] } else { CRIMSON },
        }
    }

    /// The first number that has the same colour as this one.
    pub fn place(&self, number: usize) -> usize {
        number % SHEETS.len().max(self.chosen.len())
    }

    fn pick(&self, number: usize, usual: &[Colour; 8]) -> Colour {
        let place = self.place(number);
        self.chosen.get(place).copied().unwrap_or_else(|| usual[place])
    }

    pub fn front(&self, number: usize) -> Colour {
        self.pick(number, &SHEETS)
    }

    /// The back of a sheet, which `is_alone` if nothing in the picture has another number.
    ///
    /// A blue surface by itself has an amber back. Among others that would pass for one more
    /// surface, and it may not suit a chosen colour, so then the back is a paler shade of the front.
    pub fn back(&self, number: usize, is_alone: bool) -> Colour {
        let amber = (is_alone && self.chosen.is_empty()).then_some(AMBER);
        self.back.or(amber).unwrap_or(self.front(number).over(Colour::WHITE, BACK_OPACITY))
    }

    /// A curve on the paper.
    pub fn curve(&self, number: usize) -> Colour {
        self.curve_on(number, self.is_dark)
    }

    /// A curve on a dark background, or on a light one.
    pub fn curve_on(&self, number: usize, is_dark: bool) -> Colour {
        self.pick(number, if is_dark { &SHEETS } else { &CURVES })
    }

    /// A plane region.
    pub fn region(&self) -> Colour {
        self.front(0).over(self.paper, REGION_OPACITY)
    }
}
