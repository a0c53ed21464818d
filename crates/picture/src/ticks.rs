//! Round numbers along an axis.

use crate::text;

/// A round number, and how it is written.
pub(crate) type Tick = (f64, String);

/// At most about `count` round numbers in a range. There are never more than 16.
pub(crate) fn ticks([lo, hi]: [f64; 2], count: f64) -> Vec<Tick> {
    // No step is so small that its multiples would round to the same number.
    let least =
        (hi / count - lo / count).max(4.0 * f64::EPSILON * lo.abs().max(hi.abs())).max(1e-320);
    let exponent = libm::log10(least).floor() as i32;
    // Parsing a decimal gives the nearest float to it, which prints as that decimal again.
    let value = |digits: i64| format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN);
    let step = [1, 2, 5].into_iter().find(|&step| value(step) >= least).unwrap_or(10);
    let first = (lo / value(step)).floor() as i64;
    let values = (first..first + 16).map(|k| value(k * step)).filter(|x| (lo..=hi).contains(x));
    values.map(|x| (x, text::number(x))).collect()
}
