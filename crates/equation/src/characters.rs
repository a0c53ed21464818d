//! The many ways to write one character.

/// Greek letters, by the names that LaTeX and Mathematica give them.
const GREEK: [(&str, &str); 23] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "εϵ"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θϑ"),
    ("iota", "ι"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("mu", "μµ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("pi", "π"),
    ("rho", "ρϱ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("phi", "φϕ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
];

/// The name of a small Greek letter.
pub fn greek_letter(c: char) -> Option<&'static str> {
    if c.is_ascii() {
        return None;
    }
    GREEK.iter().find(|(_, letters)| letters.contains(c)).map(|(name, _)| *name)
}

/// The small Greek letter that a LaTeX command such as `varphi` stands for.
pub fn greek_command(command: &str) -> Option<&'static str> {
    let command = command.strip_prefix("var").unwrap_or(command);
    GREEK.iter().map(|(name, _)| *name).find(|name| *name == command)
}

/// The plain character that a typographic one stands for. Line ends become `\n`, and every other
/// space or invisible mark becomes ` `.
pub fn fold(c: char) -> char {
    let ascii = |base: u8, offset: u32| char::from(base + offset as u8);
    match c {
        '!'..='~' => c,
        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '﹣' => '-',
        '·' | '×' | '⋅' | '∙' | '∗' | '•' | '⨯' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '‘' | '’' => '\'',
        '“' | '”' | '„' => '"',
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202c}' | '\u{2060}'..='\u{2062}' => ' ',
        '\u{feff}' | '\u{1a}' => ' ',
        // Full-width forms.
        '\u{ff01}'..='\u{ff5e}' => ascii(b'!', c as u32 - 0xff01),
        // Mathematical bold and italic letters, as word processors and PDF files hold them.
        '\u{1d400}'..='\u{1d49b}' => match (c as u32 - 0x1d400) % 52 {
            capital @ 0..26 => ascii(b'A', capital),
            small => ascii(b'a', small - 26),
        },
        'ℎ' => 'h',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

fn digit(c: char, digits: &str) -> Option<char> {
    digits.chars().zip('0'..='9').find(|(styled, _)| *styled == c).map(|(_, plain)| plain)
}

/// The digit that a superscript stands for.
pub fn superscript(c: char) -> Option<char> {
    if c.is_ascii() { None } else { digit(c, "⁰¹²³⁴⁵⁶⁷⁸⁹") }
}

/// The digit that a subscript stands for.
pub fn subscript(c: char) -> Option<char> {
    if c.is_ascii() { None } else { digit(c, "₀₁₂₃₄₅₆₇₈₉") }
}

/// The numerator and denominator of a fraction that is one character.
pub fn fraction(c: char) -> Option<(u32, u32)> {
    match c {
        '½' => Some((1, 2)),
        '⅓' => Some((1, 3)),
        '⅔' => Some((2, 3)),
        '¼' => Some((1, 4)),
        '¾' => Some((3, 4)),
        _ => None,
    }
}
