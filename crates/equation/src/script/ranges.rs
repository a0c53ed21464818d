//! The ways to write the range of a variable.

use super::piece::Piece;
use super::plot::{items, resolved};
use super::program::Program;
use crate::error::{Error, Result};

/// What a call says of one axis.
#[derive(Clone)]
pub struct Range<'a> {
    pub name: Option<String>,
    pub ends: Ends<'a>,
}

#[derive(Clone, Copy)]
pub enum Ends<'a> {
    Missing,
    /// In either order.
    Both([Piece<'a>; 2]),
    /// A number and its negative.
    Centred(Piece<'a>),
}

impl<'a> Range<'a> {
    pub fn between(from: Piece<'a>, to: Piece<'a>) -> Self {
        Self { name: None, ends: Ends::Both([from, to]) }
    }

    pub fn centred(radius: Piece<'a>) -> Self {
        Self { name: None, ends: Ends::Centred(radius) }
    }

    /// The expressions in it.
    pub fn pieces(&self) -> &[Piece<'a>] {
        match &self.ends {
            Ends::Missing => &[],
            Ends::Both(ends) => ends,
            Ends::Centred(radius) => std::slice::from_ref(radius),
        }
    }
}

pub fn unreadable(argument: Piece) -> Error {
    argument.refusal(
        "this is neither a range nor an option with a name",
        "write a range as the program does, such as {x, -2, 2}, (x, -2, 2), x = -2..2 or [-2 2]",
    )
}

/// Maple's `-2..2`.
pub fn dotted(piece: Piece<'_>) -> Option<Range<'_>> {
    let (from, to) = piece.split_once("..").filter(|_| !piece.as_str().contains("..."))?;
    Some(Range::between(from, to))
}

/// Two ends with no name, as in `(-2, 2)` or `-2..2`.
pub fn pair<'a>(
    program: &Program<'a>,
    piece: Piece<'a>,
    has_rows: bool,
) -> Result<Option<Range<'a>>> {
    Ok(match items(program, piece, has_rows)?.as_deref() {
        Some(&[from, to]) => Some(Range::between(from, to)),
        Some(_) => None,
        None => dotted(resolved(program, piece)?),
    })
}

/// The axis that one argument gives: `(x, -2, 2)`, `(-2, 2)`, `-2..2` or `x`.
pub fn one<'a>(program: &Program<'a>, argument: Piece<'a>) -> Result<Range<'a>> {
    let range =
        match (items(program, argument, false)?.as_deref(), resolved(program, argument)?.name()) {
            (Some(&[name, from, to]), _) => {
                name.name().map(|name| Range { name: Some(name), ends: Ends::Both([from, to]) })
            }
            (_, Some(name)) => Some(Range { name: Some(name), ends: Ends::Missing }),
            _ => pair(program, argument, false)?,
        };
    range.ok_or_else(|| unreadable(argument))
}

/// The axes that a list of those gives.
pub fn list<'a>(program: &Program<'a>, argument: Piece<'a>) -> Result<Vec<Range<'a>>> {
    let all = items(program, argument, false)?.ok_or_else(|| unreadable(argument))?;
    all.into_iter().map(|item| one(program, item)).collect()
}

/// The axes that one of MATLAB's rows gives: two ends for all of them, or two for each.
pub fn row<'a>(
    program: &Program<'a>,
    argument: Piece<'a>,
    dimension: usize,
) -> Result<Vec<Range<'a>>> {
    let ends = items(program, argument, true)?.ok_or_else(|| unreadable(argument))?;
    if ends.len() != 2 && ends.len() != 2 * dimension {
        let help = format!("give 2 bounds for all axes, or {} for each in turn", 2 * dimension);
        return Err(argument.refusal(format!("this row has {} bounds", ends.len()), help));
    }
    Ok(ends
        .chunks(2)
        .cycle()
        .take(dimension)
        .map(|ends| Range::between(ends[0], ends[1]))
        .collect())
}
