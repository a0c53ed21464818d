//! The polynomial and the box, from the arguments.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use isotopy::equation::{self, Parser, limits};
use isotopy::{Bounds, Context, Poly, Var};

use crate::arguments::{Job, Source};
use crate::examples::{EXAMPLES, Example};
use crate::failure::Failure;
use crate::terminal;

pub struct Input {
    pub polynomial: Poly,
    /// A name for pictures and pages.
    pub title: Option<String>,
    pub warnings: Vec<String>,
    example: Option<&'static Example>,
}

/// Reads the equation, and prints its warnings.
pub fn read(source: &Source, context: &Context) -> Result<Input, Failure> {
    let example = EXAMPLES.iter().find(|example| Some(example.name) == source.example.as_deref());
    let (text, title) = match (&source.file, example) {
        (Some(path), _) => (read_file(path)?, None),
        (_, Some(example)) => (example.equation.to_owned(), Some(example.name.to_owned())),
        _ => (source.equation.clone().unwrap_or_default(), None),
    };
    let mut parser = Parser::new().short_powers(source.short_powers).context(context.clone());
    if let Some(names) = &source.vars {
        parser = parser.variables(names);
    }
    let parser = source.set.iter().fold(parser, |parser, (name, value)| parser.set(name, value));
    let equation = parser.parse(&text).map_err(|error| {
        let mut failure = Failure::from(error);
        if source.equation.is_some() && Path::new(&text).is_file() {
            failure.message +=
                &format!("\nhelp: to read the equation from that file, write --file {text}");
        }
        failure
    })?;
    equation.warnings().iter().for_each(terminal::warning);
    let warnings = equation.warnings().iter().map(|warning| warning.message().to_owned()).collect();
    Ok(Input { polynomial: equation.polynomial().clone(), title, warnings, example })
}

fn read_file(path: &Path) -> Result<String, Failure> {
    // UTF-32 takes four bytes a character.
    let most = 4 * limits::TEXT_BYTES + 4;
    let mut bytes = Vec::new();
    let mut read = |source: &mut dyn Read| source.take(most as u64 + 1).read_to_end(&mut bytes);
    let length = match path.to_str() {
        Some("-") => read(&mut io::stdin()),
        _ => File::open(path).and_then(|mut file| read(&mut file)),
    };
    let cannot = |why: &dyn std::fmt::Display| {
        Failure::input(format!("cannot read {}: {why}", path.display()))
    };
    if length.map_err(|error| cannot(&error))? > most {
        return Err(cannot(&format!(
            "it is longer than the limit of {} bytes",
            limits::TEXT_BYTES
        )));
    }
    equation::decode(&bytes).map_err(|error| cannot(&error))
}

/// The box that was given, or `None` if one is to be chosen; and its number of axes.
pub fn bounds(job: &Job, input: &Input) -> Result<(Option<Bounds>, usize), Failure> {
    let dimension = if job.surface || input.polynomial.degree(Var::Z) > 0 { 3 } else { 2 };
    let Some(text) = job.bounds.as_deref().or(input.example.map(|example| example.bounds)) else {
        return Ok((None, dimension));
    };
    let bounds: Bounds = if text.contains(',') {
        text.parse().map_err(Failure::input)?
    } else {
        // Reading it as an upper bound checks that it is one positive number.
        let side: Bounds = format!("0,{text},0,1").parse().map_err(|_| {
            Failure::input(format!(
                "--box {text}: give one positive number, or 4 or 6 bounds with commas between"
            ))
        })?;
        Bounds::new(vec![(-side.hi(0), side.hi(0).clone()); dimension]).map_err(Failure::input)?
    };
    if job.surface && bounds.dimension() == 2 {
        return Err(Failure::input("--surface needs a box with six bounds, or --box R"));
    }
    let dimension = bounds.dimension();
    Ok((Some(bounds), dimension))
}
