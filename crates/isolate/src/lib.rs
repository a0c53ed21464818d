//! Real root isolation, algebraic numbers and exact signs on triangular systems.
