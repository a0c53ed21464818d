//! The words after a subcommand, with what a shell has split put together again.

use std::fs;
use std::path::Path;

use isotopy::mesh::Format;

/// The options whose value is a list of numbers.
const NUMBER_LISTS: [&str; 4] = ["box", "ball", "size", "camera"];

/// The corrected words.
#[derive(Default)]
pub struct Rest {
    pub words: Vec<String>,
    /// The first thing that was corrected.
    pub problem: Option<&'static str>,
    /// Whether the subcommand takes an equation, a file or an example, and whether one is given.
    pub needs_source: bool,
    pub has_source: bool,
    has_output: bool,
}

impl Rest {
    /// Gives up at a word that fits nowhere.
    pub fn read(subcommand: &clap::Command, words: &[String]) -> Option<Self> {
        let has = |id: &str| subcommand.get_arguments().any(|option| option.get_id() == id);
        let mut rest = Self { needs_source: has("equation"), ..Self::default() };
        if !rest.needs_source {
            return Some(Self { words: words.to_vec(), ..rest });
        }
        let words = restore_stars(words);
        let mut words = &words[..];
        while let Some(word) = words.first() {
            let taken = if word == "--" {
                1
            } else if is_option(word) {
                match rest.option(subcommand, words) {
                    Some(taken) => taken,
                    None if rest.has_source => {
                        // Clap says best what is wrong with an option, once it has a subcommand.
                        rest.words.extend_from_slice(words);
                        return Some(Self { problem: None, ..rest });
                    }
                    None => return None,
                }
            } else if has("output") && is_output(word) {
                rest.correct("a file to write needs -o before it");
                rest.has_output = true;
                rest.words.extend(["-o".to_owned(), word.clone()]);
                1
            } else {
                let count = 1 + loose(&words[1..]).len();
                rest.source(&words[..count])?;
                count
            };
            words = &words[taken..];
        }
        Some(rest)
    }

    /// The subcommand for someone who wants to see a shape.
    pub fn task(&self) -> &'static str {
        if self.has_output { "mesh" } else { "view" }
    }

    fn correct(&mut self, problem: &'static str) {
        self.problem.get_or_insert(problem);
    }

    /// Takes the option that `words` start with, and its value. Returns how many words they are.
    fn option(&mut self, subcommand: &clap::Command, words: &[String]) -> Option<usize> {
        let (name, has_value) =
            words[0].split_once('=').map_or((&*words[0], false), |(name, _)| (name, true));
        let option = subcommand.get_arguments().find(|option| match name.strip_prefix("--") {
            Some(long) => {
                option.get_long() == Some(long)
                    || option.get_all_aliases().is_some_and(|aliases| aliases.contains(&long))
            }
            None => option.get_short() == name.chars().nth(1),
        })?;
        let long = option.get_long().unwrap_or_default();
        self.has_output |= long == "output";
        self.has_source |= long == "file" || long == "example";
        if has_value || !option.get_action().takes_values() {
            self.words.push(words[0].clone());
            return Some(1);
        }
        let following = loose(words.get(2..)?);
        let numbers = following.iter().take_while(|word| is_number(word)).count();
        // Before the equation, numbers that lead on to something else may be its start.
        let are_numbers_apart = self.has_source || numbers == following.len();
        let (count, value) = if NUMBER_LISTS.contains(&long) && numbers > 0 && are_numbers_apart {
            self.correct("the numbers of an option are joined by commas, with no spaces");
            let parts = words[1..2 + numbers].iter().flat_map(|word| word.split(','));
            (numbers, parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(","))
        } else if long == "title" && self.has_source && !following.is_empty() {
            self.correct("a title of several words needs quotes");
            (following.len(), words[1..2 + following.len()].join(" "))
        } else {
            (0, words[1].clone())
        };
        self.words.extend([words[0].clone(), value]);
        Some(2 + count)
    }

    /// Takes words that together are an equation, or name an example or a file.
    fn source(&mut self, words: &[String]) -> Option<()> {
        if std::mem::replace(&mut self.has_source, true) {
            return None;
        }
        let text = words.join(" ");
        if let Some(name) = super::example(&text) {
            self.correct("the name of an example needs --example before it");
            self.words.extend(["--example".to_owned(), name.to_owned()]);
        } else if Path::new(&text).is_file() {
            self.correct("a file to read needs --file before it");
            self.words.extend(["--file".to_owned(), text]);
        } else if words.len() > 1 && words.iter().all(|word| is_relation(word)) {
            self.correct("several relations go in one pair of quotes, joined by `and` or `or`");
            self.words.push(words.join(" and "));
        } else {
            if words.len() > 1 {
                self.correct("the equation needs quotes, or the shell splits it into words");
            }
            self.words.push(text);
        }
        Some(())
    }
}

/// The words before the next option or file to write.
fn loose(words: &[String]) -> &[String] {
    let end = words.iter().position(|word| is_option(word) || is_output(word));
    &words[..end.unwrap_or(words.len())]
}

/// Other words that start with a hyphen, such as `-y^2`, are parts of an equation.
fn is_option(word: &str) -> bool {
    word.starts_with("--") || word == "-o" || word == "-h" || word.starts_with("-o=")
}

fn is_output(word: &str) -> bool {
    Format::from_path(Path::new(word)).is_some()
}

/// Whether it is a number, a comma, or a list of them.
fn is_number(word: &str) -> bool {
    let mut parts = word.split([',', '/']).filter(|part| !part.is_empty());
    parts.all(|part| part.parse::<f64>().is_ok()) && word != "/"
}

fn is_relation(word: &str) -> bool {
    let signs = ['=', '<', '>'];
    word.contains(signs) && !word.starts_with(signs) && !word.ends_with(signs)
}

/// Puts back each `*` that the shell replaced by the names in the current folder.
fn restore_stars(words: &[String]) -> Vec<String> {
    let entries = fs::read_dir(".").into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<String> = names.filter(|name| !name.starts_with('.')).collect();
    names.sort();
    // Shells differ in how they sort.
    let is_listing = |run: &[String]| run.iter().all(|word| names.binary_search(word).is_ok());
    let is_operand = |word: &String| !is_option(word) && !is_output(word);
    let mut restored = Vec::new();
    let mut words = words;
    while let Some(word) = words.first() {
        match words.split_at_checked(names.len()) {
            // A product has a factor on each side.
            Some((run, after))
                if !run.is_empty()
                    && is_listing(run)
                    && restored.last().is_some_and(is_operand)
                    && after.first().is_some_and(is_operand) =>
            {
                restored.push("*".to_owned());
                words = after;
            }
            _ => {
                restored.push(word.clone());
                words = &words[1..];
            }
        }
    }
    restored
}
