//! The caller's text, escaped so that it stays text.

use crate::{Mesh, Piece, Role};
use std::fmt::Write;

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

/// The text as the content of an XML element, cut short with `…` if that is over `most_bytes`.
///
/// XML has no way to write most control characters, U+FFFE or U+FFFF, and advises against the other
/// non-characters. All those are written as `\u{…}`. Line ends become `\n`, as XML reads them.
#[cfg(feature = "3mf")]
pub(super) fn xml(text: &str, most_bytes: usize) -> String {
    let is_non_character = |code: u32| matches!(code, 0xfdd0..=0xfdef) || code & 0xfffe == 0xfffe;
    let spell = |c: char| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '\t' | '\n' => c.to_string(),
        _ if c.is_control() || is_non_character(c.into()) => c.escape_unicode().to_string(),
        _ => c.to_string(),
    };
    let mut content = String::new();
    for spelled in text.replace("\r\n", "\n").chars().map(spell) {
        if content.len() + spelled.len() > most_bytes {
            return content + "…";
        }
        content += &spelled;
    }
    content
}

/// The box, as the command line takes it.
pub(super) fn bounds(mesh: &Mesh) -> String {
    let sides = &mesh.bounds()[..mesh.dimension()];
    sides.as_flattened().iter().map(|&bound| number(bound)).collect::<Vec<_>>().join(",")
}

/// The role of a piece and then its relations, as words: `boundary relation_0`.
pub(super) fn piece(piece: &Piece) -> String {
    let role = match piece.role() {
        Role::Thin => "thin",
        Role::Boundary => "boundary",
        Role::StrictBoundary => "strict_boundary",
        Role::Cap => "cap",
    };
    piece.relations().iter().fold(role.to_owned(), |words, k| format!("{words} relation_{k}"))
}

/// The shortest decimal that reads back exactly, with an exponent if it is very large or small.
fn number(x: f64) -> String {
    let text = format!("{:?}", x + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}
