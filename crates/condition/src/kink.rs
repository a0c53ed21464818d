//! Creases that a guard makes, as in y = sin |x|.
//!
//! The zeros of the guard and of both cases all pass through such a crease, so they do not cross at
//! an angle. But near most of it the value that the guard picks is always the greater of the two, or
//! always the lesser. A rule that says so does not ask about the guard.

use std::sync::Arc;

use isotopy_interval::Interval;
use isotopy_interval::analytic::Analytic;

use crate::{Expression, Rule};

/// The most kinks of one condition that get rules of their own. Each may triple its diagram.
pub(crate) const MOST_KINKS: usize = 6;
/// A cell is lengthened by this many of its widths each way. A plane that meets the cell, and is
/// crossed most steeply along that axis, then passes between the two ends.
const LENGTHENING: f64 = 3.0;

/// A guard, and the case for where that is positive less the other case. The second is zero wherever
/// the first is.
pub(crate) type Split = [Expression; 2];

/// A [`Split`], with the rules of the whole condition in which it takes the lesser case and the
/// greater.
#[derive(Clone, Debug)]
pub(crate) struct Kink {
    pub guard: Analytic,
    pub difference: Analytic,
    pub rules: [Arc<Rule>; 2],
}

impl Kink {
    /// The one of its rules that is the condition's own on a box, if that is proved.
    ///
    /// **Claim.** On a longer box, let the guard and the difference be analytic and strictly monotone
    /// along its long axis, and let the guard have opposite signs on its two ends. The guard then
    /// picks the greater case throughout if both rise or both fall, and otherwise the lesser.
    ///
    /// 1. Each line along that axis has one zero of the guard, which is one of the difference too.
    /// 2. So on each side of that zero, the sign of either is that of its slope or the opposite.
    pub fn rule_on(&self, cell: [Interval; 3]) -> Option<&Rule> {
        let slopes = self.guard.gradient(cell)?;
        let rise = |axis: &usize| slopes[*axis].abs().lo() * cell[*axis].width();
        let axis = (0..3).max_by(|a, b| rise(a).total_cmp(&rise(b)))?;
        let more = LENGTHENING * cell[axis].width();
        let ends = [cell[axis].lo() - more, cell[axis].hi() + more];
        let with = |side: Interval| [0, 1, 2].map(|own| if own == axis { side } else { cell[own] });
        let strict = |range: Interval| range.sign().filter(|sign| sign.is_ne());
        let long = with(Interval::new(ends[0], ends[1]));
        let slopes = self.guard.gradient(long)?;
        // By the mean value theorem. A plain range would miss what cancels between the guard's terms.
        let [first, last] = ends.map(|end| {
            let face = with(Interval::point(end));
            let middle = face.map(|side| Interval::point(side.mid()));
            let rises = (0..3).map(|own| slopes[own] * (face[own] - middle[own]));
            strict(rises.fold(self.guard.range(&middle), |sum, rise| sum + rise))
        });
        let is_greater = strict(slopes[axis])? == strict(self.difference.gradient(long)?[axis])?;
        (first? != last?).then(|| &*self.rules[usize::from(is_greater)])
    }
}
