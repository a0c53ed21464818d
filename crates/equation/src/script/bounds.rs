//! The box of a plot.

use super::piece::Piece;
use super::plot::Plot;
use super::ranges::{Ends, Range};
use crate::arithmetic::to_f64;
use crate::box_bounds::rounded_outward;
use crate::error::{Location, Result, Warning};
use isotopy_interval::Bounds;
use isotopy_poly::malachite::base::num::arithmetic::traits::{Ceiling, Floor, Pow};
use isotopy_poly::{Rational, Var};

/// For an algebraic set, an irrational bound is moved outward by less than 10 to minus this power, times its range's
/// width.
const DIGITS: i64 = 5;

/// SymPy's range for an axis that is given none is from minus this to this.
const DEFAULT_RADIUS: i32 = 5;

/// Gives the value of an end, and whether that is exact.
pub type Measure<'m, 'a> = &'m mut dyn FnMut(Piece<'a>) -> Result<(Rational, bool)>;

/// The part of the plot's ranges that its options leave in view, if it has either. `order` has our
/// axis for each of the plot's.
pub fn bounds<'a>(
    plot: &Plot<'a>,
    order: &[Var],
    is_analytic: bool,
    measure: Measure<'_, 'a>,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Bounds>> {
    let mut sides: Vec<Option<(Rational, Rational)>> = vec![None; order.len()];
    let mut rounded = None;
    let windows = plot.windows.iter().map(|(place, window)| (*place, window));
    for (place, range) in plot.ranges.iter().enumerate().chain(windows) {
        let (Some(var), Some((lo, hi))) =
            (order.get(place), side(range, is_analytic, measure, &mut rounded)?)
        else {
            continue;
        };
        let side = &mut sides[var.index()];
        *side = Some(match side.take() {
            Some((other_lo, other_hi)) => (lo.max(other_lo), hi.min(other_hi)),
            None => (lo, hi),
        });
    }
    if sides.iter().all(Option::is_none) {
        return Ok(None);
    }
    warnings.extend(rounded.map(|end: Piece| {
        Warning::new(
            "a box has rational bounds, so each irrational one is rounded outward".to_owned(),
            "write a fraction to choose the bound".to_owned(),
            Some(Location::new(end.source.text, end.span.range())),
        )
    }));
    let default = plot.has_default_range.then(|| ((-DEFAULT_RADIUS).into(), DEFAULT_RADIUS.into()));
    let sides: Option<Vec<_>> =
        sides.into_iter().map(|side| side.or_else(|| default.clone())).collect();
    let sides = sides.ok_or_else(|| {
        plot.place
            .refusal("this call has no range for one of its axes", "give each a range, or none")
    })?;
    Bounds::new(sides).map(Some).map_err(|error| {
        plot.place.refusal(format!("the ranges of this call give no box: {error}"), "correct them")
    })
}

/// The lower and upper bound of a range that has ends. The first that is not exact is noted.
fn side<'a>(
    range: &Range<'a>,
    is_analytic: bool,
    measure: Measure<'_, 'a>,
    rounded: &mut Option<Piece<'a>>,
) -> Result<Option<(Rational, Rational)>> {
    let mut end = |piece| {
        let (value, is_exact) = measure(piece)?;
        if !is_exact {
            rounded.get_or_insert(piece);
        }
        Ok((value, is_exact))
    };
    let mut ends = match range.ends {
        Ends::Missing => return Ok(None),
        Ends::Both([from, to]) => [end(from)?, end(to)?],
        Ends::Centred(radius) => {
            end(radius).map(|(value, is_exact)| [(-&value, is_exact), (value, is_exact)])?
        }
    };
    ends.sort();
    let [(mut lo, is_lo_exact), (mut hi, is_hi_exact)] = ends;
    let width = to_f64(&(&hi - &lo));
    if is_analytic {
        lo = if is_lo_exact { lo } else { rounded_outward(lo, true) };
        hi = if is_hi_exact { hi } else { rounded_outward(hi, false) };
    } else if width.is_normal() {
        let step = Rational::from(10u32).pow(libm::log10(width).floor() as i64 - DIGITS);
        if !is_lo_exact {
            lo = Rational::from((lo / &step).floor()) * &step;
        }
        if !is_hi_exact {
            hi = Rational::from((hi / &step).ceiling()) * &step;
        }
    }
    Ok(Some((lo, hi)))
}
