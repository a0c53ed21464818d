//! The caller's text, escaped so that it stays text.

use crate::Mesh;
use std::fmt::Write;

/// Escapes for the content or quoted attributes of XML and HTML. Characters that XML forbids are
/// replaced.
pub(super) fn markup(text: &str) -> String {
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

/// A quoted JSON string in ASCII.
pub(super) fn json(text: &str) -> String {
    let mut quoted = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') if !b"\"\\".contains(&byte) => quoted.push(char::from(byte)),
            _ => write!(quoted, "\\u{unit:04x}").unwrap_or_default(),
        }
    }
    quoted + "\""
}

/// The text with each character outside ASCII written as `\u{…}`.
pub(super) fn ascii(text: &str) -> String {
    let spell = |c: char| if c.is_ascii() { c.to_string() } else { c.escape_unicode().to_string() };
    text.chars().map(spell).collect()
}

/// The box, as the command line takes it.
pub(super) fn bounds(mesh: &Mesh) -> String {
    let sides = &mesh.bounds()[..mesh.dimension()];
    sides.as_flattened().iter().map(|&bound| number(bound)).collect::<Vec<_>>().join(",")
}

/// The shortest decimal that reads back exactly, with an exponent if it is very large or small.
pub(super) fn number(x: f64) -> String {
    let text = format!("{:?}", x + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

/// The coordinates of a point, to a millionth of each side of the box.
pub(super) fn position(mesh: &Mesh, at: [f64; 3]) -> String {
    let coordinate = |axis: usize| {
        let [lo, hi] = mesh.bounds()[axis];
        let digits = at[axis].abs().log10().floor() - (hi / 2.0 - lo / 2.0).log10().floor() + 5.0;
        let rounded = format!("{:.*e}", digits.clamp(0.0, 16.0) as usize, at[axis]);
        number(if digits < -1.0 { 0.0 } else { rounded.parse().unwrap_or(at[axis]) })
    };
    format!("({})", (0..mesh.dimension()).map(coordinate).collect::<Vec<_>>().join(", "))
}
