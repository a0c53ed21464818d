//! Labelled simplicial complexes: invariants, exact validation and file formats.

mod complex;
#[allow(dead_code)]
mod predicates;

pub use complex::{Error, Mesh, MeshParts};
