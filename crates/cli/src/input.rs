//! The equation or condition, from the arguments.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use isotopy::equation::{self, ParsedCondition, Parser, limits};
use isotopy::{Context, Poly};

use crate::arguments::Source;
use crate::examples::{EXAMPLES, Example};
use crate::failure::Failure;
use crate::terminal;

/// A shorter text is more likely a product of parameters than a name, and no name is longer.
const NAME_LENGTHS: std::ops::Range<usize> = 4..60;

/// The share of its letters that a misspelt name must have right: `taurus` is near `torus`.
const LIKENESS: f64 = 0.65;

pub struct Input {
    pub parsed: ParsedCondition,
    pub example: Option<&'static Example>,
}

/// Reads a condition, and prints its warnings.
pub fn read(source: &Source, context: &Context) -> Result<Input, Failure> {
    let parsed = parse(source, context, Parser::parse_condition)?;
    parsed.warnings().iter().for_each(terminal::warning);
    Ok(Input { example: example(source), parsed })
}

/// Reads an equation of polynomials, and prints its warnings.
pub fn polynomial(source: &Source) -> Result<Poly, Failure> {
    let equation = parse(source, &Context::new(), Parser::parse)?;
    equation.warnings().iter().for_each(terminal::warning);
    Ok(equation.polynomial().clone())
}

fn example(source: &Source) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| Some(example.name) == source.example.as_deref())
}

fn parse<T>(
    source: &Source,
    context: &Context,
    read: fn(&Parser, &str) -> equation::Result<T>,
) -> Result<T, Failure> {
    let text = match (&source.file, example(source)) {
        (Some(path), _) => read_file(path)?,
        (_, Some(example)) => example.equation.to_owned(),
        _ => source.equation.clone().unwrap_or_default(),
    };
    let mut parser = Parser::new().short_powers(source.short_powers).context(context.clone());
    if let Some(names) = &source.vars {
        parser = parser.variables(names);
    }
    let parser = source.set.iter().fold(parser, |parser, (name, value)| parser.set(name, value));
    read(&parser, &text).map_err(|error| {
        let is_argument = source.equation.is_some();
        let is_file = is_argument && Path::new(&text).is_file();
        if is_argument && !is_file && error.kind() == equation::ErrorKind::UnknownName {
            let options = similar_examples(&text).into_iter().map(|name| format!("--example {name}"));
            let options = options.collect::<Vec<_>>().join(" or ");
            if !options.is_empty() {
                return Failure::input(format!(
                    "`{text}` is not an equation\nhelp: write {options}; `isotopy examples` lists them all"
                ));
            }
        }
        let mut failure = Failure::from(error);
        if is_file {
            failure.message +=
                &format!("\nhelp: to read the equation from that file, write --file {text}");
        }
        failure
    })
}

/// The examples whose names are most like a text, if it is a name and any is close.
fn similar_examples(text: &str) -> Vec<&'static str> {
    let is_name = text.chars().all(|c| c.is_alphabetic() || " -_'".contains(c));
    if !is_name || !NAME_LENGTHS.contains(&text.len()) {
        return Vec::new();
    }
    let text = text.trim().to_lowercase().replace("'s", "").replace([' ', '_'], "-");
    // The whole text may be one word of a name, or start with one, as `heart-surface` does.
    let likeness = |name: &str| {
        let alike = strsim::normalized_damerau_levenshtein;
        let first = text.split('-').next().filter(|word| NAME_LENGTHS.contains(&word.len()));
        let words = name.split('-').map(|word| alike(word, first.unwrap_or(&text)));
        (alike(name, &text), words.fold(0.0, f64::max))
    };
    let score = |name: &str| match likeness(name) {
        (whole, _) if whole >= LIKENESS => 1.0 + whole,
        (_, word) => word,
    };
    let names = || EXAMPLES.iter().map(|example| example.name);
    let best = names().map(score).fold(LIKENESS, f64::max);
    names().filter(|name| score(name) >= best).collect()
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
