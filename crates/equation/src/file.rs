//! The bytes of a file to the text of an equation.

use crate::error::{Error, ErrorKind, Result};
use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::arithmetic::traits::Pow;

/// The comment that ends the text of a SURFER file, before its `scale_factor` if it has one.
const SCALE_COMMENT: &str = "\n# SURFER's scale_factor: ";

/// No ball is taken from a `scale_factor` larger than this. SURFER's own are below 3.
const LARGEST_SCALE: f64 = 100.0;

/// The equation in the bytes of a text file or of a SURFER `.jsurf` file, ready to parse.
///
/// UTF-8, UTF-16 and UTF-32 are recognised with or without a byte-order mark. Anything else is
/// read as Windows-1252; other code pages differ from it only outside ASCII, which is harmless in
/// a comment. A SURFER file's parameters become definitions, and its `scale_factor` a last
/// comment, from which [`ParsedCondition::ball_radius`](crate::ParsedCondition::ball_radius) comes.
///
/// ```
/// let text = isotopy_equation::decode(b"surface_equation=x^2-a\nsurface_parameter_a=0.5\n")?;
/// assert_eq!(isotopy_equation::parse(&text)?, isotopy_equation::parse("x^2 - 1/2")?);
/// # Ok::<(), isotopy_equation::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<String> {
    let text = unicode(bytes).ok_or_else(|| {
        Error::new(ErrorKind::Encoding, "this is not a text file, or its encoding is damaged")
            .fix("save the equation as plain text in UTF-8")
    })?;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok(surfer(&text).unwrap_or(text))
}

fn unicode(bytes: &[u8]) -> Option<String> {
    let narrow = || str::from_utf8(bytes).ok().map(str::to_owned);
    let paired = |read: fn([u8; 2]) -> u16| {
        let (units, rest) = bytes.as_chunks();
        let text: Option<String> =
            char::decode_utf16(units.iter().map(|&unit| read(unit))).map(|c| c.ok()).collect();
        text.filter(|_| rest.is_empty())
    };
    let wide = |read: fn([u8; 4]) -> u32| {
        let (units, rest) = bytes.as_chunks();
        let text: Option<String> = units.iter().map(|&unit| char::from_u32(read(unit))).collect();
        text.filter(|_| rest.is_empty())
    };
    // An equation is mostly ASCII, so in UTF-16 most of the high bytes are zero.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let text = match bytes {
        [0, 0, ..] => wide(u32::from_be_bytes),
        [_, _, 0, 0, ..] => wide(u32::from_le_bytes),
        [0xef, 0xbb, 0xbf, ..] => narrow(),
        [0xff, 0xfe, ..] => paired(u16::from_le_bytes),
        [0xfe, 0xff, ..] => paired(u16::from_be_bytes),
        _ if zeros(1) > 2 * zeros(0) && zeros(1) > bytes.len() / 16 => paired(u16::from_le_bytes),
        _ if zeros(0) > 2 * zeros(1) && zeros(0) > bytes.len() / 16 => paired(u16::from_be_bytes),
        _ => narrow().or_else(|| Some(bytes.iter().map(|&byte| windows_1252(byte)).collect())),
    }?;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\0');
    (!text.contains('\0')).then(|| text.to_owned())
}

/// It is Latin-1, but for 32 bytes. A library of encodings would add 150 kB to the web page.
fn windows_1252(byte: u8) -> char {
    const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let own = byte.checked_sub(128).and_then(|place| FROM_128.chars().nth(place.into()));
    own.unwrap_or(byte.into())
}

/// The equation of a SURFER file, which is a Java properties file; `None` for any other text.
fn surfer(text: &str) -> Option<String> {
    let (mut definitions, mut equation) = (std::collections::BTreeMap::new(), None);
    let mut scale = SCALE_COMMENT.to_owned();
    let mut lines = text.lines().map(str::trim_start).enumerate();
    while let Some((number, line)) = lines.next() {
        if line.starts_with(['#', '!']) {
            continue;
        }
        let mut entry = line.to_owned();
        while entry.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1 {
            entry.pop();
            entry.push_str(lines.next().map_or("", |(_, line)| line));
        }
        let Some((key, value)) = entry.split_once(['=', ':']) else { continue };
        if key.trim() == "surface_equation" {
            equation = Some((number, unescape(value)));
        } else if key.trim() == "scale_factor" {
            scale = format!("{SCALE_COMMENT}{}", unescape(value));
        } else if let Some(name) = key.trim().strip_prefix("surface_parameter_") {
            definitions.insert(name.to_owned(), unescape(value));
        }
    }
    let (number, equation) = equation?;
    let definitions: String =
        definitions.iter().map(|(name, value)| format!("{name} = {value}; ")).collect();
    // The equation keeps its line number, for the sake of error messages.
    Some(definitions + &"\n".repeat(number) + &equation + &scale)
}

/// What follows the last comment of a decoded SURFER file; `None` for any other text.
fn scale_factor(text: &str) -> Option<&str> {
    text[text.rfind('\n')?..].strip_prefix(SCALE_COMMENT)
}

/// Whether a text was decoded from a SURFER file.
pub fn is_surfer(text: &str) -> bool {
    scale_factor(text).is_some()
}

/// Ten to the power of the `scale_factor` that a decoded text ends with, to four digits.
pub fn ball_radius(text: &str) -> Option<Rational> {
    let scale: f64 = scale_factor(text)?.parse().ok()?;
    (scale.abs() <= LARGEST_SCALE).then(|| {
        let exponent = scale.floor() - 3.0;
        let digits = libm::exp10(scale - exponent).round() as u32;
        Rational::from(digits) * Rational::from(10u32).pow(exponent as i64)
    })
}

/// A value without its escapes, on one line.
fn unescape(value: &str) -> String {
    let (mut text, mut chars) = (String::new(), value.trim().chars());
    while let Some(c) = chars.next() {
        text.push(match (c == '\\').then(|| chars.next()).flatten() {
            None => c,
            Some('n' | 'r' | 't' | 'f') => ' ',
            Some('u') => {
                let code = u32::from_str_radix(&chars.by_ref().take(4).collect::<String>(), 16);
                code.ok()
                    .and_then(char::from_u32)
                    .filter(|c| !c.is_control())
                    .unwrap_or(char::REPLACEMENT_CHARACTER)
            }
            Some(escaped) => escaped,
        });
    }
    text
}
