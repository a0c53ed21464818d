//! Text in pictures: the caller's, escaped so that it stays text, and numbers.

use crate::Scene;

/// Escapes for the content or quoted attributes of XML and HTML. Characters that XML forbids are
/// replaced.
pub(crate) fn markup(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\n' | '\r' | '\t' => escaped.push(c),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// The shortest decimal that reads back exactly, with an exponent if it is very large or small.
pub(crate) fn number(x: f64) -> String {
    let text = format!("{:?}", x + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

/// The coordinates of a point, to a millionth of each side of the box.
pub(crate) fn position(scene: &Scene, at: [f64; 3]) -> String {
    let coordinate = |axis: usize| {
        let [lo, hi] = scene.bounds[axis];
        // The digits after the first that reach down to that place.
        let digits =
            libm::log10(at[axis].abs()).floor() - libm::log10(hi / 2.0 - lo / 2.0).floor() + 5.0;
        let rounded = format!("{:.*e}", digits.clamp(0.0, 16.0) as usize, at[axis]);
        number(if digits < -1.0 { 0.0 } else { rounded.parse().unwrap_or(at[axis]) })
    };
    format!("({})", (0..scene.dimension).map(coordinate).collect::<Vec<_>>().join(", "))
}
