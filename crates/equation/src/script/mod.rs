//! Texts that are not just definitions and then an equation: programs and calls that people paste,
//! definitions that come late or several at once, and coordinates with indices.
//!
//! ```text
//! text ──▶ Source ──▶ Program ──▶ Plot ──▶ Needs, Axes ──▶ condition and box
//! ```
//!
//! Up to the [`Plot`], the text is only cut into [pieces](piece::Piece) at its outer brackets,
//! commas and line ends, since options and unused definitions may hold anything. The pieces that
//! matter then go through the lexer and the grammar of a plain equation.
//!
//! # Invariants
//! A text comes here only after the plain reading has refused it. A statement or argument that is
//! not recognised is an error, since it might change the set.

mod axes;
mod bounds;
mod calls;
mod functions;
mod grids;
mod interpreter;
mod lines;
mod meaning;
mod needs;
mod options;
mod piece;
mod plot;
mod program;
mod ranges;
mod source;

use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::reader::{Options, Reading};
use isotopy_condition::Condition;
use plot::Plot;
use program::Program;
use source::Source;

/// Reads a text that the plain reading refused with `plain`. That stays the error, unless the text
/// is clearly meant for this one.
pub fn read(text: &str, options: &Options, plain: Error) -> Result<Reading<Condition>> {
    if plain.kind() == ErrorKind::Interrupted || text.len() > limits::TEXT_BYTES {
        return Err(plain);
    }
    let source = Source::new(text);
    let mut program = match Program::new(source.whole(), &options.scope()?) {
        Ok(program) => program,
        Err(error) if error.kind() == ErrorKind::Limit && !calls::is_mentioned(source.whole()) => {
            return Err(plain);
        }
        Err(error) => return Err(error),
    };
    if program.is_code {
        source.unpaired_bracket().map_or(Ok(()), Err)?;
        let plot = Plot::new(&mut program, source.whole())?;
        return meaning::read(&program, &plot, options);
    }
    let Ok(plot) = Plot::new(&mut program, source.whole()) else { return Err(plain) };
    let has_late_definition =
        program.definitions.iter().any(|later| later.head.span.start > plot.place.span.start);
    if has_late_definition || program.has_compound_statement {
        meaning::read(&program, &plot, options)
    } else if is_unread(&plain) && has_index(&source.cleaned) {
        // `sqrt(2)` looks like an index too, so this reading counts only if it finds coordinates.
        match meaning::read(&program, &plot, options) {
            Ok(reading) if reading.dimension.is_some() || options.variables.is_some() => {
                Ok(reading)
            }
            Err(error) if !is_unread(&error) => Err(error),
            _ => Err(plain),
        }
    } else {
        Err(plain)
    }
}

/// Whether the fault is in the spelling, and not in the mathematics.
fn is_unread(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownName)
}

/// Whether a letter is followed by a bracket and a digit.
fn has_index(text: &str) -> bool {
    text.match_indices(['[', '(']).any(|(open, _)| {
        text[..open].ends_with(char::is_alphabetic)
            && text[open + 1..].trim_start_matches('[').starts_with(|c: char| c.is_ascii_digit())
    })
}

/// The one spelling of a name by which it is looked up: `a1` for `a_1` too.
fn key(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match stem.strip_suffix('_') {
        Some(letters) if stem.len() < name.len() => format!("{letters}{}", &name[stem.len()..]),
        _ => name.to_owned(),
    }
}
