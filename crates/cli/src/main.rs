//! The `isotopy` command.

fn main() {}
