//! The roots of several polynomials over one point, merged and ordered.

use std::cmp::Ordering;

use isotopy_poly::{Poly, Rational};
use smallvec::{SmallVec, smallvec};

use crate::grid::Place;
use crate::point::{Coordinate, Point};
use crate::prepared::dimension;
use crate::real::{Real, Single, Tier, at_tier, derivative, horner};
use crate::roots::Range;
use crate::sign::ordering;
use crate::{Error, Result, Solver};

/// The distinct real roots of some polynomials in a closed range over a point.
#[derive(Clone, Debug)]
pub struct Fibre {
    roots: Vec<Root>,
    vanishing: Vec<usize>,
    gaps: Vec<Option<Rational>>,
}

/// One root in a [`Fibre`].
#[derive(Clone, Debug)]
pub struct Root {
    point: Point,
    members: SmallVec<[(usize, u32); 2]>,
    /// 0 at the lower end of the range, 1 at the upper.
    end: Option<u8>,
}

impl Fibre {
    /// The roots, ascending.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// The indices of the polynomials that are identically zero over the base. They are otherwise
    /// ignored.
    pub fn vanishing(&self) -> &[usize] {
        &self.vanishing
    }

    /// A short dyadic number near the middle of the open gap below root `index`, or above the last
    /// root if `index` is their count. It depends only on the two ends of the gap.
    ///
    /// `None` if the gap is empty, because a root is at an end of the range.
    pub fn gap(&self, index: usize) -> Option<&Rational> {
        self.gaps.get(index)?.as_ref()
    }
}

impl Root {
    /// The base with the root as one more coordinate.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// The index of each polynomial that has this root, ascending, and its multiplicity there.
    pub fn members(&self) -> &[(usize, u32)] {
        &self.members
    }

    /// Whether the root is the lower end of the range.
    pub fn at_lo(&self) -> bool {
        self.end == Some(0)
    }

    /// Whether the root is the upper end of the range.
    pub fn at_hi(&self) -> bool {
        self.end == Some(1)
    }
}

/// How much a test against the last coordinate's defining polynomial costs.
fn complexity(point: &Point) -> (u32, u32) {
    match &point.last().coordinate {
        Coordinate::Rational(_) => (0, 0),
        Coordinate::Root(root) => (root.defining().degree(), root.defining().poly().total_degree()),
    }
}

impl Solver {
    /// The distinct real roots between `lo` and `hi`, both included, of `polys` as polynomials in
    /// the variable that follows `base`.
    ///
    /// The polynomials may have multiple or common roots, and their leading coefficients may vanish.
    ///
    /// # Errors
    /// If `lo ≥ hi`, `base` has three coordinates, a polynomial has a later variable, or the work is
    /// stopped.
    #[doc(alias = "RootIsol")]
    pub fn fibre(
        &self,
        base: &Point,
        polys: &[Poly],
        lo: &Rational,
        hi: &Rational,
    ) -> Result<Fibre> {
        let (range, level) = (Range::new(lo, hi), base.dimension());
        if !range.near[0].is_below(&range.near[1]) && lo >= hi {
            return Err(Error::invalid("the range of a fibre must have positive length"));
        } else if level == 3 {
            return Err(Error::invalid("a point in space has no fibre over it"));
        }
        let (mut roots, mut vanishing) = (Vec::new(), Vec::new());
        let mut ends: [SmallVec<[(usize, u32); 2]>; 2] = Default::default();
        for (index, poly) in polys.iter().enumerate() {
            let found = match dimension(poly).cmp(&(level + 1)) {
                Ordering::Less if self.sign(poly, base)?.is_ne() => continue,
                Ordering::Less => None,
                Ordering::Equal if level == 0 => Some(self.roots_in_x(poly, &range)?),
                Ordering::Equal => self.roots(&self.prepare(poly), base, &range)?,
                Ordering::Greater => {
                    return Err(Error::invalid("a polynomial has a variable beyond the fibre's"));
                }
            };
            let Some(found) = found else {
                vanishing.push(index);
                continue;
            };
            for (members, multiplicity) in ends.iter_mut().zip(found.ends) {
                if multiplicity > 0 {
                    members.push((index, multiplicity));
                }
            }
            for (point, multiplicity) in found.inner {
                self.insert(&mut roots, point, (index, multiplicity))?;
            }
        }

        let mut gaps =
            Vec::with_capacity(roots.len() + 1 + ends.iter().filter(|e| !e.is_empty()).count());
        gaps.extend((!ends[0].is_empty()).then_some(None));
        let mut below = Place::Rational(lo, range.near[0]);
        for above in roots
            .iter()
            .map(|root| Place::Point(&root.point))
            .chain([Place::Rational(hi, range.near[1])])
        {
            gaps.push(Some(self.between(&below, &above)?));
            below = above;
        }
        gaps.extend((!ends[1].is_empty()).then_some(None));
        for (side, members) in ends.into_iter().enumerate().filter(|end| !end.1.is_empty()) {
            let point = base.extend(range.ends[side]);
            members.iter().for_each(|&(index, _)| point.last().remember(&polys[index]));
            roots.insert(side * roots.len(), Root { point, members, end: Some(side as u8) });
        }
        Ok(Fibre { roots, vanishing, gaps })
    }

    /// Puts a root in its place, or joins it to an equal one. The simpler description is kept, and
    /// it learns that the other's polynomial vanishes.
    fn insert(&self, roots: &mut Vec<Root>, point: Point, member: (usize, u32)) -> Result<()> {
        let near = self.coordinate::<Single>(point.last(), Tier::SINGLE)?;
        let (mut start, mut end) = (0, roots.len());
        while start < end {
            let middle = (start + end) / 2;
            let other = &mut roots[middle];
            let there = self.coordinate::<Single>(other.point.last(), Tier::SINGLE)?;
            if let Some(above) = near.sub(&there).is_positive() {
                (start, end) = if above { (middle + 1, end) } else { (start, middle) };
                continue;
            }
            let simpler = complexity(&point) < complexity(&other.point);
            let order = if simpler {
                self.compare(&point, &other.point)?
            } else {
                self.compare(&other.point, &point)?.reverse()
            };
            match order {
                Ordering::Less => end = middle,
                Ordering::Greater => start = middle + 1,
                Ordering::Equal => {
                    other.members.push(member);
                    let dropped =
                        if simpler { std::mem::replace(&mut other.point, point) } else { point };
                    other.point.last().learn_from(dropped.last());
                    return Ok(());
                }
            }
        }
        roots.insert(start, Root { point, members: smallvec![member], end: None });
        Ok(())
    }

    /// The order of the last coordinates of two points over one base. The second is a root.
    ///
    /// They are equal exactly when the polynomial that defines the second vanishes at the first and
    /// is monotone on some interval that holds both, for the second is a simple root of it.
    pub(crate) fn compare(&self, first: &Point, second: &Point) -> Result<Ordering> {
        let (a, b) = (first.last(), second.last());
        let Coordinate::Root(root) = &b.coordinate else { unreachable!("the second is a root") };
        let (defining, mut shared) = (root.defining(), None);
        for tier in Tier::SINGLE.upward() {
            at_tier!(tier, T => {
                let (x, y) = (self.coordinate::<T>(a, tier)?, self.coordinate::<T>(b, tier)?);
                if let Some(positive) = x.sub(&y).is_positive() {
                    return Ok(ordering(positive));
                }
                self.context().check()?;
                if std::ptr::eq(a, b) {
                    return Ok(Ordering::Equal);
                } else if tier == Tier::SINGLE {
                    shared = self.is_known_zero(defining.poly(), first)?.then_some(true);
                } else if shared.is_none() {
                    shared = Some(self.sign_of(defining, first)?.is_eq());
                }
                if shared == Some(true) {
                    let slope = derivative(&self.dense::<T>(defining, &b.base, tier)?);
                    if horner(&slope, &x.hull(&y)).is_positive().is_some() {
                        return Ok(Ordering::Equal);
                    }
                }
            });
        }
        Err(Error::Precision { what: "ordering two roots" })
    }
}
