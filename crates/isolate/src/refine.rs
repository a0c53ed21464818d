//! Narrowing a sign change, by secants that converge quadratically.

use isotopy_poly::Context;

use crate::Result;
use crate::real::{Real, Tier, horner};

/// A place, and a polynomial's value there, whose sign is proved.
#[derive(Clone)]
pub(crate) struct Sample<T> {
    pub at: T,
    pub value: T,
    pub positive: bool,
}

impl<T: Real> Sample<T> {
    /// `None` unless `p` is proved to have one sign on all of `at`.
    #[inline]
    pub fn new(p: &[T], at: T) -> Option<Self> {
        let value = horner(p, &at);
        Some(Self { positive: value.is_positive()?, at, value })
    }
}

/// Narrows a sign change of `p` as far as the tier allows, and returns exact ends.
///
/// This is quadratic interval refinement (Abbott, 2006). It tries a window `2^-gain` times as wide
/// as the bracket, around the secant's zero, and doubles or halves `gain`. Only proved signs move an
/// end, so every estimate here affects speed alone.
pub(crate) fn refine<T: Real>(
    p: &[T],
    [mut a, mut b]: [Sample<T>; 2],
    mut gain: i64,
    tier: Tier,
    context: &Context,
) -> Result<[T; 2]> {
    (a.at, b.at) = (a.at.midpoint(), b.at.midpoint());
    if let Some([left, right]) = T::propose(p, &a, &b)
        && a.at.is_below(&left)
        && right.is_below(&b.at)
        && horner(p, &left).is_positive() == Some(a.positive)
        && horner(p, &right).is_positive() == Some(b.positive)
    {
        return Ok([left, right]);
    }
    let finest = a.at.size().max(b.at.size()) - tier.bits() - 64;
    // A place where the sign was lost in the noise, and so is as near the root as can be told.
    let mut pinned: Option<T> = None;
    let mut slack = 1;
    for _ in 0..8 * tier.bits() {
        if tier >= Tier::BALL {
            context.check()?;
        }
        let (width, fall) = (b.at.sub(&a.at), a.value.sub(&b.value));
        let offset = if gain < 2 { None } else { a.value.ratio(&fall) };
        let centre = match &pinned {
            Some(place) => place.clone(),
            None => offset.unwrap_or_else(|| T::int(1).scaled(-1)).mul_add(&width, &a.at),
        };
        let blur = a.value.noise().max(b.value.noise()) - fall.size() + width.size();
        let least = blur.max(centre.noise()).max(finest) + slack;
        if least + 2 >= width.size() {
            break;
        }
        let wanted = if pinned.is_some() { least } else { width.size() - 1 - gain.max(2) };
        let reach = wanted.max(least);
        let half = T::int(1).scaled(reach).midpoint();
        let mut lost = None;
        for at in [centre.sub(&half).midpoint(), centre.add(&half).midpoint()] {
            if a.at.is_below(&at) && at.is_below(&b.at) {
                match Sample::new(p, at.clone()) {
                    Some(sample) if sample.positive == a.positive => a = sample,
                    Some(sample) => b = sample,
                    None => lost = Some(at),
                }
            }
        }
        let hit = b.at.sub(&a.at).size() <= reach + 2;
        if reach == least {
            if hit {
                break;
            }
            slack += i64::from(lost.is_some() || pinned.is_some() || gain < 2);
        }
        gain = if hit { 2 * gain.max(1) } else { gain / 2 };
        pinned = lost.map(|place| pinned.unwrap_or(place));
    }
    Ok([a.at, b.at])
}
