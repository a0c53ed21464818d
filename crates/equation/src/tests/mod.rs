mod analytic;
mod analytic_laws;
mod angles;
mod conditions;
mod files;
mod fuzz;
mod irrational;
mod pasted;
mod reading;
mod refusals;
mod round_trip;
mod rounded;
mod statements;

use isotopy_poly::Poly;

/// A polynomial in plain syntax, read by `isotopy_poly`'s own independent parser.
fn plain(text: &str) -> Poly {
    text.parse().unwrap()
}
