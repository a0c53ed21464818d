//! All the roots of one polynomial on a segment, and where they go when the segment moves.

use isotopy_interval::enclosure::{Enclosure, Single};
use isotopy_poly::Context;
use smallvec::SmallVec;

use super::FloatPoly;
use crate::descartes::isolate;
use crate::real::{Dense, Tier, horner, quotient};

/// A closed range of the line through a point along an axis.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// 0, 1 or 2.
    pub axis: usize,
    /// Its coordinate on that axis is ignored.
    pub through: [Single; 3],
    /// The two ends, ascending.
    pub range: [Single; 2],
}

/// An end of a [`Line`], or a root inside it.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    /// Holds it, and no other section.
    pub at: Single,
    /// Zero for an end that is no root.
    pub multiplicity: u32,
}

/// For each section of one line, the section of another that it tends to.
pub type Limits = SmallVec<[usize; 6]>;

/// A [`Segment`], cut by all the roots of a polynomial.
#[derive(Clone, Debug)]
pub struct Line {
    sections: SmallVec<[Section; 6]>,
    /// The sign in the lowest gap.
    is_positive: bool,
}

impl Line {
    /// Cuts a segment by the roots of `poly`.
    ///
    /// The caller knows that `poly` is zero at the ends that `is_root` names; and that on this line
    /// the given power of `repeated` divides it, unless the leading coefficient of that is zero.
    /// There is an answer only if enclosures prove that nothing else is special: those two parts of
    /// `poly` have simple roots, and none in common.
    pub fn new(
        poly: &FloatPoly,
        repeated: Option<(&FloatPoly, u32)>,
        Segment { axis, through, range }: Segment,
        is_root: [bool; 2],
        context: &Context,
    ) -> Option<Self> {
        let mut line = Self { sections: SmallVec::new(), is_positive: true };
        line.sections.push(Section { at: range[0], multiplicity: 0 });
        line.sections.push(Section { at: range[1], multiplicity: 0 });
        let mut rest = poly.along(axis, &through);
        let mut rest_is_root = is_root;
        if let Some((repeated, power)) = repeated {
            let repeated = repeated.along(axis, &through);
            for _ in 0..power {
                rest = quotient(&rest, &repeated)?;
            }
            // A root of the product is a root of one part if it is proved to be none of the other.
            let misses =
                |part: &[Single], side: usize| horner(part, &range[side]).is_positive().is_some();
            let mut own = [false; 2];
            for side in (0..2).filter(|&side| is_root[side]) {
                own[side] = misses(&rest, side);
                rest_is_root[side] = misses(&repeated, side);
                (own[side] != rest_is_root[side]).then_some(())?;
            }
            line.add_roots(repeated, power, own, context)?;
        }
        line.add_roots(rest, 1, rest_is_root, context)?;
        line.sections.is_sorted_by(|a, b| a.at.is_below(&b.at)).then_some(line)
    }

    /// Multiplies the polynomial by a power of `part`, which is zero at the ends named.
    fn add_roots(
        &mut self,
        mut part: Dense<Single>,
        power: u32,
        is_root: [bool; 2],
        context: &Context,
    ) -> Option<()> {
        let ends = [0, self.sections.len() - 1];
        let range = [self.sections[ends[0]].at, self.sections[ends[1]].at];
        for side in (0..2).filter(|&side| is_root[side]) {
            part = quotient(&part, &[Single::int(0).sub(&range[side]), Single::int(1)])?;
            self.sections[ends[side]].multiplicity = power;
        }
        // Of the linear factors that were divided out, that of the upper end is negative.
        let is_negative = horner(&part, &range[0]).is_positive()? == is_root[1];
        self.is_positive ^= is_negative && power % 2 == 1;
        for [a, b] in &isolate(&part, &range, Tier::SINGLE, context).ok()?? {
            let root = Section { at: a.hull(b), multiplicity: power };
            let inner = &self.sections[1..self.sections.len() - 1];
            let place = 1 + inner.partition_point(|section| section.at.mid() < root.at.mid());
            self.sections.insert(place, root);
        }
        Some(())
    }

    /// The two ends and the roots between them, ascending.
    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// Whether the polynomial has a root, at an end or inside.
    pub fn has_root(&self) -> bool {
        self.sections.iter().any(|section| section.multiplicity > 0)
    }

    /// Whether the polynomial is positive in the gap above a section.
    pub fn is_positive_above(&self, section: usize) -> bool {
        let passed = self.sections.iter().take(section + 1).skip(1);
        self.is_positive ^ (passed.map(|section| section.multiplicity).sum::<u32>() % 2 == 1)
    }

    /// For each section, the section of `target` that it tends to; `None` if that has two multiple
    /// roots, or the lines do not fit.
    ///
    /// This line stands over a connected cell on which the sections are continuous and distinct,
    /// and `target` over a point of that cell's boundary.
    ///
    /// **Claim.** The limits are right.
    ///
    /// 1. Each root tends to a root, and they keep their order. So it is enough to count how many
    ///    tend to each.
    /// 2. Near a simple root of the target there is just one root. If the simple root is inside the
    ///    range, so is that one.
    /// 3. If it is at an end, the nearby root is in the range just when it is at that end too, or
    ///    the sign beside that end is not the target's. Both are the same on the whole cell.
    /// 4. The multiple root receives the rest.
    pub fn limits(&self, target: &Self) -> Option<Limits> {
        let (own, theirs) = (self.sections(), target.sections());
        let (top, last) = (own.len() - 1, theirs.len() - 1);
        // How many roots strictly inside the range tend to a section, unless it is multiple.
        let count = |section: usize| match theirs[section].multiplicity {
            0 => Some(0),
            1 if section == 0 => Some(usize::from(
                own[0].multiplicity == 0 && self.is_positive != target.is_positive,
            )),
            1 if section == last => {
                let differs = self.is_positive_above(top - 1) != target.is_positive_above(last - 1);
                Some(usize::from(own[top].multiplicity == 0 && differs))
            }
            1 => Some(1),
            _ => None,
        };
        let mut rest = Some((top - 1).checked_sub((0..=last).filter_map(count).sum())?);
        let mut limits = Limits::new();
        limits.push(0);
        for section in 0..=last {
            (0..count(section).or_else(|| rest.take())?).for_each(|_| limits.push(section));
        }
        limits.push(last);
        let keeps_roots =
            |(own, &limit): (&Section, &usize)| own.multiplicity <= theirs[limit].multiplicity;
        (limits.len() == own.len() && own.iter().zip(&limits).all(keeps_roots)).then_some(limits)
    }
}
