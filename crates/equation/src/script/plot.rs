//! What a program draws, as pieces of its text.

use super::calls::{self, Bare, Call, Ranges};
use super::functions::{self, Formula, SLOTS};
use super::piece::{Piece, is_word_character};
use super::program::{Definition, Origin, Program};
use super::ranges::Range;
use super::{grids, options};
use crate::error::Result;
use crate::statements::is_usual_label;
use isotopy_condition::limits::RELATIONS;

/// The most names and brackets that are followed to get to what an argument stands for.
pub const HOPS: usize = 16;

/// The most arguments of a call.
const ARGUMENTS: usize = 200;

pub struct Plot<'a> {
    /// The name of the call, or the statement that stands for one.
    pub place: Piece<'a>,
    pub dimension: Option<usize>,
    pub bare: Bare,
    pub subjects: Vec<Subject<'a>>,
    /// Whether the set is where all the subjects hold, and not where any does.
    pub intersects: bool,
    /// The values that a subject with no comparison is to have.
    pub levels: Vec<Piece<'a>>,
    /// What must hold as well, or be positive.
    pub region: Option<Subject<'a>>,
    /// In the call's order of axes.
    pub ranges: Vec<Range<'a>>,
    /// Whether an axis with no range goes from −5 to 5.
    pub has_default_range: bool,
    /// The options that crop the picture: each axis, and its ends.
    pub windows: Vec<(usize, Range<'a>)>,
    /// The names of the options and commands that only change how the picture looks.
    pub ignored: Vec<Piece<'a>>,
}

/// One formula that is drawn.
pub struct Subject<'a> {
    pub formula: Formula<'a>,
    /// Whether arguments that are called as the variables are stand for those, in any order.
    pub binds_names: bool,
}

impl<'a> Plot<'a> {
    /// That of a program's one call, or else of its one equation or function.
    pub fn new(program: &mut Program<'a>, whole: Piece<'a>) -> Result<Self> {
        match (&program.calls[..], &program.equations[..]) {
            (&[call], []) => Self::of_call(program, Call::new(call)?),
            (&[_, second, ..], _) => Err(second.refusal(
                "this is a second plotting call",
                "paste one, or give both equations to one call as a list",
            )),
            (&[_], &[other, ..]) => Err(other.refusal(
                "this statement is not understood",
                "remove it: only definitions and the call are needed",
            )),
            ([], equations)
                if let Some(&other) =
                    equations.iter().find(|&&piece| calls::is_other_plot(piece)) =>
            {
                Err(other.head(other.first_word().len()).refusal(
                    "this plotting call is not one of those that are read",
                    "give the equation by itself; the graph of a function f is `z = f`",
                ))
            }
            ([], &[first, _, ..]) => Err(crate::clause::list().at(whole.source.text, first.span)),
            ([], &[equation]) => Self::of_statement(program, equation),
            ([], []) => {
                let name = last_result(program).ok_or_else(|| {
                    whole.refusal(
                        "no one equation, function or plotting call is found",
                        "end the text with the equation",
                    )
                })?;
                Self::of_statement(program, name)
            }
        }
    }

    fn empty(program: &Program<'a>, place: Piece<'a>) -> Self {
        Self {
            place,
            dimension: None,
            bare: Bare::Zeros,
            subjects: Vec::new(),
            intersects: false,
            levels: Vec::new(),
            region: None,
            ranges: Vec::new(),
            has_default_range: false,
            windows: Vec::new(),
            ignored: program.decorations.clone(),
        }
    }

    fn of_statement(program: &mut Program<'a>, statement: Piece<'a>) -> Result<Self> {
        let subject = Subject::new(program, statement)?;
        Ok(Self { subjects: vec![subject], ..Self::empty(program, statement) })
    }

    fn of_call(program: &mut Program<'a>, call: Call<'a>) -> Result<Self> {
        let Call { plotter, name, arguments } = call;
        if arguments.len() > ARGUMENTS {
            return Err(name.too_many("arguments", ARGUMENTS));
        }
        let mut plot = Self {
            dimension: plotter.dimension,
            bare: plotter.bare,
            intersects: plotter.intersects,
            has_default_range: plotter.ranges == Ranges::EachOrFive,
            ..Self::empty(program, name)
        };
        let grid_count = plotter.dimension.filter(|_| plotter.ranges == Ranges::Grids).unwrap_or(0);
        let Some((grids, [subject, rest @ ..])) = arguments.split_at_checked(grid_count) else {
            let help =
                "give an array for each coordinate if the call takes those, and the equation";
            return Err(name.refusal("this call has too few arguments", help));
        };
        plot.ranges = grids::ranges(program, grids)?;
        let has_rows = matches!(plotter.ranges, Ranges::Row | Ranges::Grids);
        let subjects = items(program, *subject, has_rows)?.unwrap_or_else(|| vec![*subject]);
        for subject in subjects {
            if plot.intersects && resolved(program, subject)?.inside("[{").is_some() {
                let help = "write one condition, with `and` and `or`";
                return Err(subject.refusal("a list of lists is not read", help));
            }
            plot.subjects.push(Subject::new(program, subject)?);
        }
        options::read(program, &mut plot, plotter.ranges, rest)?;
        Ok(plot)
    }
}

impl<'a> Subject<'a> {
    /// As [`new`](Self::new), but it may also be Mathematica's `#3 > 0 &`.
    pub fn region(program: &mut Program<'a>, piece: Piece<'a>) -> Result<Self> {
        let Some(body) = resolved(program, piece)?.strip_suffix("&") else {
            return Self::new(program, piece);
        };
        let formula = Formula { arguments: SLOTS.map(String::from).into(), body };
        Ok(Self { formula, binds_names: false })
    }

    /// The formula that a piece is, or is the name of.
    pub fn new(program: &mut Program<'a>, piece: Piece<'a>) -> Result<Self> {
        let mut piece = resolved(program, piece)?;
        // `ezplot` takes a string, and MATLAB names a function `@f`.
        piece = piece.string().unwrap_or(piece);
        if let Some((signature, body)) = functions::anonymous(piece) {
            program.add_defaults(&signature);
            return Ok(Self {
                formula: Formula { arguments: signature.arguments, body },
                binds_names: false,
            });
        }
        if let Some(name) = piece.strip_prefix("@").unwrap_or(piece).name()
            && let Some(Definition { formula, origin, .. }) = program.lookup(&name)?
            && !formula.arguments.is_empty()
        {
            return Ok(Self { formula: formula.clone(), binds_names: *origin != Origin::Function });
        }
        // `f(x, y)` is the body of `f(x, y) = …`, even if that is a condition.
        if let Some(call) = piece.call().filter(|call| call.after.is_empty())
            && let Some(Definition { formula, .. }) = program.lookup(call.name.as_str())?
            && call.inside.names().is_some_and(|names| names == formula.arguments)
        {
            piece = formula.body;
        }
        Ok(Self { formula: Formula::plain(piece), binds_names: true })
    }
}

/// What a piece stands for, with names followed to their values and idle brackets dropped.
pub fn resolved<'a>(program: &Program<'a>, mut piece: Piece<'a>) -> Result<Piece<'a>> {
    for _ in 0..HOPS {
        let definition = piece.name().map(|name| program.lookup(&name)).transpose()?.flatten();
        let value = definition.filter(|definition| {
            matches!(definition.origin, Origin::Assignment | Origin::Label)
                && definition.formula.arguments.is_empty()
        });
        let evaluated = || {
            piece
                .strip_prefix("Evaluate")
                .and_then(|rest| rest.inside("[").or(rest.strip_prefix("@")))
        };
        let bracketed = || {
            piece.inside("(").filter(|inner| {
                inner.split(",").first().is_some_and(|first| first.span.end == inner.span.end)
            })
        };
        match value.map(|definition| definition.formula.body).or_else(evaluated).or_else(bracketed)
        {
            Some(next) => piece = next,
            None => break,
        }
    }
    Ok(piece)
}

/// The items of the list that a piece stands for, if it does. With `has_rows`, spaces may part
/// those in square brackets or braces.
pub fn items<'a>(
    program: &Program<'a>,
    piece: Piece<'a>,
    has_rows: bool,
) -> Result<Option<Vec<Piece<'a>>>> {
    let list = resolved(program, piece)?;
    let items = match (list.inside("[{"), list.inside("(")) {
        (Some(inner), _) if has_rows => inner.split_row(),
        (Some(inner), _) | (_, Some(inner)) => inner.split(","),
        _ => return Ok(None),
    };
    match items.len() {
        0 => Err(list.refusal("this list is empty", "put something in it")),
        1..=RELATIONS => Ok(Some(items)),
        _ => Err(list.too_many("items in this list", RELATIONS)),
    }
}

/// The name of the one definition that a text without an equation is written for: no other uses it,
/// and it is no mere parameter.
fn last_result<'a>(program: &Program<'a>) -> Option<Piece<'a>> {
    let bodies = program.definitions.iter().map(|definition| definition.formula.body.as_str());
    let used: std::collections::HashSet<_> =
        bodies.flat_map(|body| body.split(|c| !is_word_character(c))).collect();
    let mut results =
        program.definitions.iter().filter(|Definition { head, formula, origin, .. }| {
            // In a program, `=` never makes an equation, and a line does not run on into the next.
            let is_assigned = program.is_code && !formula.body.as_str().contains('\n');
            let is_named = match origin {
                Origin::Assignment => {
                    is_assigned || !formula.arguments.is_empty() || is_usual_label(head.as_str())
                }
                Origin::Label | Origin::Function => true,
                Origin::Inner | Origin::Part(_) => false,
            };
            is_named
                && !used.contains(head.as_str())
                && formula.body.as_str().contains(char::is_alphabetic)
        });
    results.next().filter(|_| results.next().is_none()).map(|definition| definition.head)
}
