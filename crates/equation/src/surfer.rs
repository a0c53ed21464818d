//! A decoded SURFER file in parts, for a page that gives each part a control of its own.

use isotopy_poly::Rational;

use crate::file;

/// What a SURFER file says of its surface.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Surfer<'a> {
    /// The equation alone.
    pub equation: &'a str,
    /// Each name, and its value.
    pub parameters: Vec<[&'a str; 2]>,
    /// As [`ParsedCondition::ball_radius`](crate::ParsedCondition::ball_radius).
    pub ball_radius: Option<Rational>,
}

impl<'a> Surfer<'a> {
    /// The parts of a text, if it was [decoded](crate::decode) from a SURFER file.
    pub fn of(text: &'a str) -> Option<Self> {
        let (mut rest, _) = text.rsplit_once('\n').filter(|_| file::is_surfer(text))?;
        let mut parameters = Vec::new();
        while let Some((definition, after)) = rest.split_once("; ")
            && let Some((name, value)) = definition.split_once(" = ")
            && name.chars().all(char::is_alphanumeric)
        {
            parameters.push([name, value]);
            rest = after;
        }
        Some(Self { equation: rest.trim(), parameters, ball_radius: file::ball_radius(text) })
    }
}
