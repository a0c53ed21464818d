//! A command line that was refused, as it was probably meant.
//!
//! The guess is only shown, ready to paste, and never run.

mod rest;

use std::env;
use std::path::Path;

use clap::CommandFactory;
use clap::error::{ContextKind, ContextValue};

use self::rest::Rest;
use crate::arguments::Isotopy;
use crate::examples::EXAMPLES;
use crate::failure::Failure;

/// What people type for each subcommand.
const SYNONYMS: [(&str, &[&str]); 6] = [
    ("view", &["plot", "plot3d", "draw", "show", "render", "graph", "display", "open", "preview"]),
    ("mesh", &["export", "save", "write", "convert", "generate", "make", "build", "triangulate"]),
    ("topology", &["analyse", "analyze", "info", "report", "betti", "singularities"]),
    ("print", &["thicken", "solidify", "model", "slice"]),
    ("expand", &["parse", "simplify"]),
    ("examples", &["list", "ls", "gallery", "demos"]),
];

/// For a command that needs an equation and has none.
const SAMPLE: &str = "x^2 = y^2 z";

/// A longer command would bury the report in which it is repeated.
const LONGEST_REPEATED: usize = 400;

/// The words after the program's name, if they are all text.
fn typed() -> Option<Vec<String>> {
    env::args_os().skip(1).map(|word| word.into_string().ok()).collect()
}

/// The command that is running, with these options too; or none if that is too long to show.
pub fn this_command_with(options: &[&str]) -> Option<String> {
    let mut words = typed()?;
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.splice(end..end, options.iter().map(ToString::to_string));
    Some(command_line(&words)).filter(|line| line.len() <= LONGEST_REPEATED)
}

/// What is wrong with the line that caused `error`, and a corrected one, if there is a good guess.
pub fn correction(error: &clap::Error) -> Option<Failure> {
    let words = typed()?;
    let (first, others) = words.split_first()?;
    if others.is_empty() && ["version", "-version", "-v"].contains(&first.as_str()) {
        return Some(advise(&format!("there is no `{first}`"), &["--version".to_owned()]));
    }
    let mut isotopy = Isotopy::command();
    isotopy.build();
    let rest_of = |name: &str, words: &[String]| Rest::read(isotopy.find_subcommand(name)?, words);

    let (problem, name, rest) = if isotopy.find_subcommand(first).is_some() {
        let rest = rest_of(first, others)?;
        (rest.problem?.to_owned(), first.as_str(), rest)
    } else if let Some(at) = late_subcommand(&isotopy, &words) {
        let rest = rest_of(&words[at], &[&words[..at], &words[at + 1..]].concat())?;
        ("the subcommand comes first".to_owned(), words[at].as_str(), rest)
    } else if is_source(first) {
        let rest = rest_of("view", &words)?;
        ("a subcommand comes first, such as view, mesh or topology".to_owned(), rest.task(), rest)
    } else {
        let known = synonym(first).or_else(|| similar_subcommand(error));
        let rest = rest_of(known.unwrap_or("view"), others)?;
        let name = match known {
            Some("view") => rest.task(),
            Some(name) => name,
            None if rest.has_source => rest.task(),
            None => return None,
        };
        (format!("there is no subcommand `{first}`"), name, rest)
    };
    let mut line = [vec![name.to_owned()], rest.words].concat();
    if rest.needs_source && !rest.has_source {
        line.insert(1, SAMPLE.to_owned());
    }
    Some(advise(&problem, &line))
}

fn advise(problem: &str, words: &[String]) -> Failure {
    Failure::input(format!("{problem}\nhelp: try\n  {}", command_line(words)))
}

/// The place of a subcommand that comes after an equation or an option.
fn late_subcommand(isotopy: &clap::Command, words: &[String]) -> Option<usize> {
    let at = words.iter().position(|word| isotopy.find_subcommand(word).is_some())?;
    is_source(&words[0]).then_some(at)
}

/// Whether a first word starts what should follow a subcommand, and is no attempt at one.
fn is_source(word: &str) -> bool {
    let is_variables = word.chars().all(|letter| "xyz".contains(letter));
    let is_name = word.len() > 1
        && word.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && word.chars().all(|letter| letter.is_ascii_alphabetic() || letter == '-');
    synonym(word).is_none()
        && (!is_name || is_variables || example(word).is_some() || Path::new(word).is_file())
}

fn synonym(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase();
    let found = SYNONYMS.iter().find(|(name, others)| *name == word || others.contains(&&*word));
    found.map(|(name, _)| *name)
}

/// The subcommand whose spelling is nearest. Clap lists the best last.
fn similar_subcommand(error: &clap::Error) -> Option<&str> {
    match error.get(ContextKind::SuggestedSubcommand)? {
        ContextValue::Strings(names) => names.last().map(String::as_str),
        _ => None,
    }
}

/// The example with this name, or else the first whose name starts or ends with this word.
fn example(text: &str) -> Option<&'static str> {
    let text = text.to_ascii_lowercase().replace([' ', '_'], "-");
    let mut names = EXAMPLES.iter().map(|example| example.name);
    let exact = names.clone().find(|name| *name == text);
    exact.or_else(|| names.find(|name| name.split('-').any(|part| part == text)))
}

/// The words as a shell must be given them.
fn command_line(words: &[String]) -> String {
    let quoted = words.iter().map(|word| {
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_./,".contains(letter);
        if !word.is_empty() && word.chars().all(is_plain) {
            word.clone()
        } else if cfg!(windows) {
            format!("\"{}\"", word.replace('"', "\"\""))
        } else {
            format!("'{}'", word.replace('\'', r"'\''"))
        }
    });
    format!("isotopy {}", quoted.collect::<Vec<_>>().join(" "))
}
