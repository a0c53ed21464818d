//! The arguments of a call that follow its equation.
//!
//! An option that changes the set is honoured or refused. All others are listed as ignored.

use super::calls::Ranges;
use super::lines::assignment;
use super::piece::Piece;
use super::plot::{Plot, Subject, items, resolved};
use super::program::Program;
use super::ranges::{self, Range};
use crate::error::{Error, Result};

/// Options that change the set in a way that is not read, in lower case, and what to do instead.
const REFUSED: [(&[&str], &str); 5] = [
    (&["fill", "filled", "filledregions"], "remove it, and write an inequality to get a region"),
    (&["exclusions", "clipplanes"], "remove it, and join a condition to the equation by `and`"),
    (
        &["coords", "transform", "transformation", "scalingfunctions", "extrusion"],
        "remove it, and write the equation of the result in x, y and z",
    ),
    (
        &["xmin", "xmax", "ymin", "ymax", "zmin", "zmax", "bbox", "extent"],
        "remove it, and put those bounds in the ranges",
    ),
    (&["meshcontours", "fillcontours", "levelstep"], "remove it, and list the levels"),
];

/// The values that leave an option with no effect on the set, in lower case.
const IDLE: [&str; 8] =
    ["none", "false", "automatic", "all", "full", "off", "cartesian", "default"];

/// Reads the ranges and options of a call into its plot.
pub fn read<'a>(
    program: &mut Program<'a>,
    plot: &mut Plot<'a>,
    style: Ranges,
    arguments: &[Piece<'a>],
) -> Result<()> {
    let has_rows = matches!(style, Ranges::Row | Ranges::Grids);
    let mut rest = arguments.iter().copied().peekable();
    while let Some(argument) = rest.next() {
        if let Some(name) = argument.string().filter(|_| has_rows) {
            // MATLAB's `'Name', value`. A line's style, such as `'r--'`, has no value.
            let is_name = name.as_str().len() > 3 && name.as_str().chars().all(char::is_alphabetic);
            match rest.next_if(|_| is_name) {
                Some(value) => option(program, plot, name, value, has_rows)?,
                None => plot.ignored.push(argument),
            }
        } else if let Some((name, value)) = keyword(argument) {
            option(program, plot, name, value, has_rows)?;
        } else if style == Ranges::Each
            && Some(plot.ranges.len()) == plot.dimension
            && argument.name().is_some_and(|name| program.named(&name).next().is_none())
        {
            // In Maple, an option's name alone turns it on.
            option(program, plot, argument, argument, has_rows)?;
        } else if style == Ranges::Grids && plot.levels.is_empty() {
            // `isosurface` takes a value here, and `contour` a list or a count.
            plot.levels = levels(program, argument, plot.dimension == Some(3), has_rows)?;
        } else if style == Ranges::Row && plot.ranges.is_empty() {
            plot.ranges = ranges::row(program, argument, plot.dimension.unwrap_or(2))?;
        } else if plot.dimension.is_none() && plot.ranges.is_empty() {
            plot.ranges = ranges::list(program, argument)?;
        } else {
            plot.ranges.push(ranges::one(program, argument)?);
        }
    }
    Ok(())
}

/// The name and the value of `name = value` or `name -> value`.
fn keyword(argument: Piece<'_>) -> Option<(Piece<'_>, Piece<'_>)> {
    let is_named = |&(name, _): &(Piece, Piece)| name.name().is_some() || name.string().is_some();
    let rules = ["->", ":>", "→", "\\[Rule]"].iter().filter_map(|arrow| argument.split_once(arrow));
    let mut all =
        assignment(argument).map(|(name, value, _)| (name, value)).into_iter().chain(rules);
    all.find(is_named).map(|(name, value)| (name.string().unwrap_or(name), value))
}

fn option<'a>(
    program: &mut Program<'a>,
    plot: &mut Plot<'a>,
    name: Piece<'a>,
    value: Piece<'a>,
    has_rows: bool,
) -> Result<()> {
    let word = name.as_str().to_lowercase();
    let setting = value.string().unwrap_or(value).as_str().to_lowercase();
    let axis = ["x", "y", "z"].iter().position(|letter| word.starts_with(letter));
    let refusal = |help: &str| {
        name.refusal(
            format!("the option `{}` changes the set, and is not read", name.as_str()),
            help,
        )
    };
    match (word.as_str(), axis) {
        // With the surface hidden, what is seen is where its mesh lines or its rim are.
        ("contourstyle", _) if setting == "none" => {
            return Err(refusal("remove it; for a curve in space, join two equations by `&&`"));
        }
        _ if IDLE.contains(&setting.as_str()) => plot.ignored.push(name),
        ("contours" | "levels", _) if !plot.levels.is_empty() => {
            return Err(name.refusal("the levels are given twice", "keep one list"));
        }
        ("contours" | "levels", _) => plot.levels = levels(program, value, false, has_rows)?,
        ("contour" | "level" | "levellist" | "isovalue", _) => {
            plot.levels = levels(program, value, true, has_rows)?
        }
        ("region" | "regionfunction", _) => plot.region = Some(Subject::region(program, value)?),
        ("x_var" | "y_var", Some(axis)) if axis == plot.ranges.len() => {
            plot.ranges.push(ranges::one(program, value)?);
        }
        ("x_var" | "y_var", _) => return Err(refusal("give the ranges in order, with no names")),
        (_, Some(axis)) if ["lim", "lims", "range"].contains(&&word[1..]) => {
            let window = ranges::pair(program, value, has_rows)?;
            plot.windows.push((axis, window.ok_or_else(|| ranges::unreadable(value))?));
        }
        ("plotrange" | "view", _) => {
            let windows = windows(program, value, plot.dimension)?;
            plot.windows.extend(
                windows
                    .ok_or_else(|| refusal("give it two bounds for each axis, or remove it"))?
                    .into_iter()
                    .enumerate(),
            );
        }
        _ if let Some((_, help)) = REFUSED.iter().find(|(names, _)| names.contains(&&*word)) => {
            return Err(refusal(help));
        }
        // Maple's `x = -2..2`.
        _ if plot.dimension.is_none_or(|dimension| plot.ranges.len() < dimension)
            && let Some(range) = ranges::dotted(resolved(program, value)?) =>
        {
            plot.ranges.push(Range { name: name.name(), ..range });
        }
        _ => plot.ignored.push(name),
    }
    Ok(())
}

/// A list of levels, or one if a number may be that. Elsewhere a number says how many there are.
fn levels<'a>(
    program: &Program<'a>,
    value: Piece<'a>,
    may_be_one: bool,
    has_rows: bool,
) -> Result<Vec<Piece<'a>>> {
    let levels = items(program, value, has_rows)?.or_else(|| may_be_one.then(|| vec![value]));
    // To MATLAB, `[4]` is the number 4.
    let is_count = |levels: &Vec<_>| value.source.is_matlab && !may_be_one && levels.len() == 1;
    levels.filter(|levels| !is_count(levels)).ok_or_else(|| unlisted_levels(value))
}

fn unlisted_levels(value: Piece) -> Error {
    value.refusal(
        "this leaves the levels for the program to choose",
        "list them in brackets, as in `[0, 0]`, or give an equation",
    )
}

/// The ends on each axis that `PlotRange` or `view` gives, if it gives all.
fn windows<'a>(
    program: &Program<'a>,
    value: Piece<'a>,
    dimension: Option<usize>,
) -> Result<Option<Vec<Range<'a>>>> {
    let Some(list) = items(program, value, false)? else {
        // In space, `PlotRange -> 2` is from −2 to 2 on each axis.
        let is_radius = dimension == Some(3) && value.split_once("..").is_none();
        return Ok(is_radius.then(|| vec![Range::centred(value); 3]));
    };
    let pairs = list.iter().map(|&item| ranges::pair(program, item, false));
    Ok(pairs.collect::<Result<Option<Vec<_>>>>()?.filter(|pairs| Some(pairs.len()) == dimension))
}
