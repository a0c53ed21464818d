//! Joins exact and smooth pieces of a zero set into one embedded complex.
