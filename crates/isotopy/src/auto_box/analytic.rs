//! The automatic box and ball for a condition with analytic functions.
//!
//! 1. The functions ask for [spans] of the axes that occur in their arguments, and polynomial
//!    surfaces for their own boxes.
//! 2. A set that ends is framed whole, as any other is.
//! 3. Each other axis shows the [heights] of the set over those spans.
//! 4. The box slides off a side that is empty, and becomes a square or a cube if it can.
//! 5. A [choice] is made among the round boxes near it, of one that the set does not touch.

mod choice;
mod clearance;
mod heights;
mod spans;
mod term;
#[cfg(test)]
mod tests;

use isotopy_condition::{Condition, Formula};
use isotopy_interval::Bounds;
use isotopy_poly::{Context, Poly, Var};

use super::fit_equation;
use super::hull::Set;
use super::set::{CLEAR, HORIZONS, has_scale, least_side, reaching, whole};
use super::view::{BOUNDED_MARGIN, Rounding, Shape, Sides, View};
use crate::Error;
use heights::Heights;
use spans::{Axis, NO_SCALE};
use term::Term;

/// An end on one axis is tried again with the others cut to this many times the spans. It is true
/// if the set keeps the share [`STAYS`] of its length.
const NEAR_HORIZON: f64 = 64.0;
const STAYS: f64 = 0.85;
/// The turns of a graph with no wave are sought over this many times its spans.
const TURNS_WITHIN: f64 = 10.0;
/// It is shown this many times as far from the middle of its spans as each turn.
const TURN_MARGIN: f64 = 2.0;
/// Half the side for some heights, as a multiple of half their range. It leaves room to round the
/// centre.
const HEIGHT_MARGIN: f64 = 1.25;
/// The box slides if the set reaches one end of a side, and leaves this share empty at the other.
const EMPTY: f64 = 0.25;
/// It then leaves this share.
const LEFT_EMPTY: f64 = 0.125;
/// A plane box is a square if its sides are within this ratio.
const SQUARE: f64 = 3.5;
/// A square is widened at most this many times to hold the heights, and a cube so many. A cube has
/// no other way to show them.
const WIDENING: [f64; 2] = [1.5, 8.0];
/// The centre is zero if it is within this share of the half side.
const CENTRED: f64 = 0.15;

type Side = [f64; 2];

pub fn fit(
    condition: &Condition,
    formula: &Formula,
    dimension: usize,
    shape: Shape,
    context: &Context,
) -> Result<Bounds, Error> {
    // Step 1.
    let terms: Vec<_> = condition.relations().into_iter().map(Term::difference).collect();
    let axes = asked(&terms, formula, dimension, shape, context)?;
    let mut spans: Vec<_> = axes.iter().map(Axis::side).collect();

    // Step 2.
    let set = Set::new(formula, context);
    let first = View::around(&spans.iter().map(|side| side.unwrap_or_default()).collect());
    let least = least_side(&first);
    let ends = ends(&set, &first, least)?;
    if let Some(hull) = ends.iter().copied().collect::<Option<Sides>>() {
        let view = whole(&set, &hull, &first, shape, least)?;
        return view.rounded(&Default::default(), Rounding::TwoDigits);
    }
    for (span, end) in spans.iter_mut().zip(&ends).filter(|(span, _)| span.is_some()) {
        *span =
            end.filter(|[lo, hi]| hi - lo > least).map(|end| grown(end, BOUNDED_MARGIN)).or(*span);
    }

    // Steps 3 and 4.
    let layout = Layout { terms: &terms, axes: &axes, ends: &ends, shape, context };
    layout.reach_turns(&mut spans)?;
    let mut view = layout.view(&spans)?;
    match set.hull(view.sides()?, least)? {
        Some(hull) => {
            let before = spans.clone();
            for ((span, side), own) in spans.iter_mut().zip(view.sides()?).zip(hull) {
                *span = span.map(|span| slid(side, own).unwrap_or(span));
            }
            if spans != before {
                view = layout.view(&spans)?;
            }
        }
        None => view = reaching(&set, view, least)?,
    }
    choice::clear_box(&with_round_centre(view), (condition, formula), shape, context)
}

/// What the functions and the polynomial surfaces ask of each axis. Some axis is not free.
fn asked(
    terms: &[Term],
    formula: &Formula,
    dimension: usize,
    shape: Shape,
    context: &Context,
) -> Result<Vec<Axis>, Error> {
    let mut axes = spans::axes(terms, dimension);
    // Then π and the like are only constants.
    let has_no_function = axes.iter().all(Axis::is_free);
    let mut polynomials: Vec<Poly> = formula.factors().iter().map(|(f, _)| f.clone()).collect();
    polynomials.extend(terms.iter().filter_map(Term::to_poly));
    for f in polynomials.iter().filter(|f| has_scale(f)) {
        let sides = fit_equation(f, dimension, shape, context)?.rounded();
        for ((axis, side), var) in axes.iter_mut().zip(sides).zip(Var::ALL) {
            if f.degree(var) > 0 && (has_no_function || !axis.is_free()) {
                axis.show(side);
            }
        }
    }
    if axes.iter().all(Axis::is_free) {
        axes[..dimension - 1].iter_mut().for_each(|axis| axis.show([-NO_SCALE, NO_SCALE]));
    }
    Ok(axes)
}

/// On each axis, an interval that holds the set, if it is not empty and ends there.
fn ends(set: &Set, first: &View, least: f64) -> Result<Vec<Option<Side>>, Error> {
    let horizon = first.times(HORIZONS[0]);
    let Some(hull) = set.hull(horizon.sides()?, least)? else {
        return Ok(vec![None; first.centre.len()]);
    };
    let axes = hull.into_iter().zip(horizon.times(CLEAR).sides()?);
    let ends: Vec<_> =
        axes.map(|(own, [lo, hi])| (lo < own[0] && own[1] < hi).then_some(own)).collect();
    if ends.iter().all(Option::is_some) || ends.iter().all(Option::is_none) {
        return Ok(ends);
    }

    // y = cosh x seems to end along x, but only since it leaves the horizon along y. A true end
    // stays where it is if the horizon comes nearer.
    let near = ends.iter().zip(first.times(NEAR_HORIZON).sides()?);
    let near = set.hull(near.map(|(end, side)| end.unwrap_or(side)).collect(), least)?;
    let stays = |axis: usize, end: Side| {
        near.as_ref().is_some_and(|near| half(near[axis]) > STAYS * half(end))
    };
    Ok(ends.iter().enumerate().map(|(axis, end)| end.filter(|&end| stays(axis, end))).collect())
}

/// What is needed to make a view from spans.
struct Layout<'a> {
    terms: &'a [Term],
    axes: &'a [Axis],
    ends: &'a [Option<Side>],
    shape: Shape,
    context: &'a Context,
}

impl Layout<'_> {
    /// Widens the span of a plane graph with no wave to hold its turns, as x⁸e⁻ˣ needs.
    fn reach_turns(&self, spans: &mut [Option<Side>]) -> Result<(), Error> {
        let (along, span) = match *spans {
            [Some(span), None] => (0, span),
            [None, Some(span)] => (1, span),
            _ => return Ok(()),
        };
        if self.axes[along].has_wave || self.ends[along].is_some() {
            return Ok(());
        }
        let middle = span[0].midpoint(span[1]);
        let wide: Vec<_> =
            spans.iter().map(|own| own.map(|own| grown(own, TURNS_WITHIN))).collect();
        for term in self.terms {
            let turns = Heights::new(term, 1 - along, &wide, self.context)?.turns;
            let beyond =
                turns.iter().map(|turn| [middle + TURN_MARGIN * (turn[along] - middle); 2]);
            spans[along] = spans[along].map(|span| beyond.fold(span, joined));
        }
        Ok(())
    }

    /// The heights to show on a free axis.
    fn heights(&self, axis: usize, spans: &[Option<Side>]) -> Result<Side, Error> {
        let mut ranges = Vec::new();
        for term in self.terms {
            ranges.extend(Heights::new(term, axis, spans, self.context)?.range());
        }
        let range = ranges.into_iter().reduce(joined).unwrap_or_default();
        let [lo, hi] = self.ends[axis].map_or(range, |end| common(range, end).unwrap_or(range));
        // Zero is shown too, unless that would more than double the range.
        let with_zero = joined([lo, hi], [0.0; 2]);
        let is_near = half(with_zero) <= hi - lo;
        Ok(grown(if is_near { with_zero } else { [lo, hi] }, HEIGHT_MARGIN))
    }

    /// A rectangle about some sides, with the heights over the spans as they will be rounded.
    fn rectangle(&self, spans: &[Option<Side>], sides: &Sides) -> Result<View, Error> {
        let view = with_round_centre(View::fitting(sides));
        let round = view.rounded(&Default::default(), Rounding::Coarse)?.rounded();
        let shown: Vec<_> =
            spans.iter().zip(round).map(|(span, own)| span.and(Some(own))).collect();
        let mut rectangle = View::fitting(&self.sides(&shown)?);
        for axis in (0..spans.len()).filter(|&axis| spans[axis].is_some()) {
            rectangle.centre[axis] = view.centre[axis];
            rectangle.halves[axis] = view.halves[axis];
        }
        Ok(rectangle)
    }

    /// The spans, and the heights on the other axes.
    fn sides(&self, spans: &[Option<Side>]) -> Result<Sides, Error> {
        let side = |axis: usize| spans[axis].map_or_else(|| self.heights(axis, spans), Ok);
        (0..spans.len()).map(side).collect()
    }

    fn view(&self, spans: &[Option<Side>]) -> Result<View, Error> {
        let sides = self.sides(spans)?;
        let width = spans.iter().flatten().map(|&span| half(span)).fold(0.0, f64::max);
        let longest = sides.iter().map(|&side| half(side)).fold(0.0, f64::max);
        let size = if spans.len() == 2 && self.shape == Shape::Box {
            let is_thin = |&side: &Side| SQUARE * half(side) < longest;
            let is_flat = sides.iter().any(|&side| half(side) == 0.0);
            if !is_flat && (sides.iter().any(is_thin) || longest > WIDENING[0] * width) {
                return self.rectangle(spans, &sides);
            }
            longest
        } else {
            // The fastest wave limits a cube, unless the set ends on its axis.
            let limits = self.axes.iter().zip(self.ends).zip(spans);
            let most = limits.map(|((axis, end), span)| match end.and(*span) {
                Some(span) => half(span).max(axis.most),
                None => axis.most,
            });
            most.fold(longest.min(WIDENING[1] * width), f64::min)
        };
        let centre = |(&[lo, hi], span): (&Side, &Option<Side>)| match span {
            // Heights that do not fit are shown from the end nearest zero.
            None if hi - lo > 2.0 * size => 0.0_f64.max(lo + size).min(hi - size),
            None if -size <= lo && hi <= size => 0.0,
            _ => lo.midpoint(hi),
        };
        Ok(View::cube(sides.iter().zip(spans).map(centre).collect(), size))
    }
}

/// A side moved off an end that the set leaves empty, as y = ln x does on the left.
fn slid([lo, hi]: Side, hull: Side) -> Option<Side> {
    let [below, above] = [hull[0] - lo, hi - hull[1]].map(|gap| gap / (hi - lo));
    let shift = match (below, above) {
        (EMPTY.., ..=0.0) => below - LEFT_EMPTY,
        (..=0.0, EMPTY..) => LEFT_EMPTY - above,
        _ => return None,
    };
    Some([lo, hi].map(|at| at + shift * (hi - lo)))
}

/// The view with each coordinate of its centre at zero, or at a round number that is within an
/// eighth of the half side.
fn with_round_centre(mut view: View) -> View {
    for (at, &half) in view.centre.iter_mut().zip(&view.halves) {
        let most = half / 4.0;
        let power = libm::exp10(libm::log10(most).floor());
        let step = if 5.0 * power <= most { 5.0 * power } else { power };
        *at = if at.abs() < CENTRED * half { 0.0 } else { (*at / step).round() * step };
    }
    view
}

fn half([lo, hi]: Side) -> f64 {
    hi / 2.0 - lo / 2.0
}

fn grown(side: Side, multiple: f64) -> Side {
    [-multiple, multiple].map(|own| side[0].midpoint(side[1]) + own * half(side))
}

fn joined(a: Side, b: Side) -> Side {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// The part that two intervals share, if it is more than a point.
fn common(a: Side, b: Side) -> Option<Side> {
    Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[lo, hi]| lo < hi)
}
