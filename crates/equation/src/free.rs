//! The parameters that a text uses and gives no value.

use crate::error::ErrorKind;
use crate::parser::Parser;

/// The most that are looked for. Each costs one reading of the text.
const MOST: usize = 26;

/// The value that each is tried with. It is whole, since it may be an exponent, and is not 1, which
/// is no base of a logarithm.
const TRIAL: &str = "2";

impl Parser {
    /// The names that a condition needs a value for, in the order in which they are met. The list
    /// stops at any other fault, and at an unknown word that is called as a function is.
    #[doc(hidden)]
    pub fn free_parameters(&self, text: &str) -> Vec<String> {
        let mut parser = self.clone();
        let mut names: Vec<String> = Vec::new();
        while names.len() < MOST
            && let Err(error) = parser.parse_condition(text)
            && error.kind() == ErrorKind::UnknownName
            && let Some(name) = error.message().split('`').nth(1)
        {
            let after = error.location().and_then(|place| text.get(place.span().end..));
            let is_call = crate::names::looks_like_function(name)
                && after.is_some_and(|after| after.starts_with(['(', '[']));
            if is_call || names.iter().any(|known| known == name) {
                break;
            }
            parser = parser.set(name, TRIAL);
            names.push(name.to_owned());
        }
        names
    }
}
