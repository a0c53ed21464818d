//! The list that `isotopy examples` prints.

pub use isotopy::examples::{EXAMPLES, Example};

/// One line for each example.
pub fn listing() -> String {
    let lines = EXAMPLES.iter().map(|example| format!("{:<18} {}", example.name, example.about));
    lines.collect::<Vec<_>>().join("\n")
}
