//! Text, painted over the finished pixels.

use ab_glyph::{Font, point};

use crate::font::{self, FONT, Label};

/// Paints a label on a picture of three bytes a pixel. What falls outside it is left out.
pub(super) fn paint(label: &Label, pixels: &mut [u8], width: usize) {
    // The library scales a font by the height of its lines, and not by its em.
    let scale = label.size as f32 * FONT.height_unscaled() / FONT.units_per_em().unwrap_or(1.0);
    // On a whole row, level strokes are sharp.
    let baseline = label.baseline().round() as f32;
    let mut left = label.extent()[0][0];
    let pixels = pixels.as_chunks_mut::<3>().0;
    for c in label.text.chars() {
        let glyph = FONT.glyph_id(c).with_scale_and_position(scale, point(left as f32, baseline));
        left += font::advance(c) * label.size;
        let Some(outline) = FONT.outline_glyph(glyph) else { continue };
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, cover| {
            let column = (x as usize).checked_add_signed(corner.x as isize).filter(|&x| x < width);
            let row = (y as usize).checked_add_signed(corner.y as isize);
            if let Some(pixel) = column.zip(row).and_then(|(x, y)| pixels.get_mut(y * width + x)) {
                *pixel = label.colour.over(crate::Colour(*pixel), cover.min(1.0)).0;
            }
        });
    }
}
