//! A crate with no code, which the checks select beside the crate that they are about.
//!
//! Cargo builds a dependency with the features that the selected packages ask of it. When those
//! change, it builds everything above that dependency again: one feature of `hashbrown` costs two
//! minutes of malachite. This crate asks for the features that the whole workspace does.
//!
//! List only features that no code of ours could use, or a check may miss that a crate lacks one.
//! `cargo tree --format '{p} {f}'`, with and without `--package`, shows where the features differ.
