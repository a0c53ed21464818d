//! Arrays of coordinates, as NumPy, MATLAB and Julia make them. Only their ends matter.

use super::piece::Piece;
use super::plot::HOPS;
use super::program::{Definition, Origin, Program};
use super::ranges::Range;
use crate::error::Result;

/// The functions whose first two arguments are the ends of an array.
const SPACINGS: [&str; 4] = ["linspace", "arange", "LinRange", "range"];

/// What changes only the shape of an array.
const RESHAPINGS: [&str; 2] = [".ravel()", ".flatten()"];

pub fn is_grid(piece: Piece) -> bool {
    spacing(piece).is_some()
}

/// The ends of `linspace(a, b, …)`, `a:b` or `a:step:b`.
fn spacing(piece: Piece<'_>) -> Option<Range<'_>> {
    if let Some(call) =
        piece.call().filter(|call| SPACINGS.contains(&call.name.as_str()) && call.after.is_empty())
    {
        let [from, to, ..] = call.inside.split(",;")[..] else { return None };
        let to = to.strip_prefix("stop").and_then(|rest| rest.strip_prefix("=")).unwrap_or(to);
        return Some(Range::between(from, to));
    }
    match piece.inside("([").unwrap_or(piece).split(":")[..] {
        [from, to] | [from, _, to] => Some(Range::between(from, to)),
        _ => None,
    }
}

/// The axes of a call whose first arguments are these arrays.
pub fn ranges<'a>(program: &Program<'a>, arrays: &[Piece<'a>]) -> Result<Vec<Range<'a>>> {
    let axis = |(place, &array): (usize, &Piece<'a>)| {
        range(program, array, place).ok_or_else(|| {
            array.refusal(
                "this is not a plain array of one coordinate",
                "make each with linspace or `a:step:b`, and join them with meshgrid; or give just the equation",
            )
        })
    };
    arrays.iter().enumerate().map(axis).collect()
}

/// The range of the array that is a call's argument at `place`, and the name that the values use
/// for that coordinate.
fn range<'a>(program: &Program<'a>, array: Piece<'a>, place: usize) -> Option<Range<'a>> {
    let flattened = RESHAPINGS.iter().find_map(|method| array.strip_suffix(method));
    let array = flattened.unwrap_or(array);
    let Some(mut definition) = latest(program, array) else { return spacing(array) };
    if !matches!(definition.origin, Origin::Part(_)) {
        // A row of coordinates stands for the grid that is made of it, if there is one.
        let mut grids =
            program.definitions.iter().filter(|other| matches!(other.origin, Origin::Part(_)));
        let is_made_of_it =
            |grid: &&Definition<'a>| input(grid).is_some_and(|row| row.as_str() == array.as_str());
        if !grids.clone().any(|grid| is_made_of_it(&grid)) {
            return ends(program, array);
        }
        definition =
            grids.rfind(|grid| grid.origin == Origin::Part(place) && is_made_of_it(grid))?;
        // In any other layout, the values would be drawn transposed.
        let call = definition.formula.body.call()?;
        (call.name.as_str() == "meshgrid" && !call.inside.as_str().contains("ij")).then_some(())?;
    }
    let Origin::Part(part) = definition.origin else { return None };
    // If the grid is changed afterwards, the values are no longer those at its coordinates.
    std::ptr::eq(program.named(&definition.name).next_back()?, definition).then_some(())?;
    // A flattened array gives the columns first, and then the rows.
    (flattened.is_none() || part + place == 1).then_some(())?;
    let call = definition.formula.body.call().filter(|call| call.after.is_empty())?;
    let range = match call.name.as_str() {
        // NumPy's slices are `from:to:step`.
        "mgrid" | "ogrid" => match call.inside.split(",").get(part)?.split(":")[..] {
            [from, to] | [from, to, _] => Range::between(from, to),
            _ => return None,
        },
        _ => ends(program, input(definition)?)?,
    };
    Some(Range { name: definition.head.name(), ..range })
}

/// The row that one result of `meshgrid` is made of.
fn input<'a>(grid: &Definition<'a>) -> Option<Piece<'a>> {
    let Origin::Part(part) = grid.origin else { return None };
    let call = grid
        .formula
        .body
        .call()
        .filter(|call| ["meshgrid", "ndgrid"].contains(&call.name.as_str()))?;
    match call.inside.split(",")[..] {
        [only] => Some(only),
        ref rows => rows.get(part).copied(),
    }
}

/// The last definition before it of the name that a piece is.
fn latest<'a, 'p>(program: &'p Program<'a>, piece: Piece<'a>) -> Option<&'p Definition<'a>> {
    program
        .named(&piece.name()?)
        .rfind(|definition| definition.formula.body.span.end <= piece.span.start)
}

/// The ends of the row that a piece is, or is the name of.
fn ends<'a>(program: &Program<'a>, row: Piece<'a>) -> Option<Range<'a>> {
    let values = std::iter::successors(Some(row), |&row| Some(latest(program, row)?.formula.body));
    spacing(values.take(HOPS).last()?)
}
