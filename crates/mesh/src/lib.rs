//! Labelled simplicial complexes: invariants, exact validation and file formats.
