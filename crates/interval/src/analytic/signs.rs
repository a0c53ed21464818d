//! Signs that `f64` cannot tell. Balls find any that is not zero, up to a limit on precision; that
//! a value is zero is never proved.

use std::cmp::Ordering;

use isotopy_poly::Rational;

use super::{Analytic, Powers};
use crate::{Ball, Interval};

/// The precisions that are tried in turn. Newton's method doubles its bits in step with them.
const PRECISIONS: [u64; 5] = [128, 256, 512, 1024, 2048];

type Terms = Vec<(Powers, Ball)>;

/// The derivative along some axes, from the terms of a series with slopes of one.
fn derivative(terms: &Terms, axes: &[usize]) -> Ball {
    let powers = [0, 1, 2].map(|axis| axes.iter().filter(|&&own| own == axis).count() as u8);
    let term = terms.iter().find(|term| term.0 == powers);
    term.map_or(Ball::zero(), |(_, term)| term.scaled(i64::from(powers.contains(&2))))
}

fn dot(a: &[Ball; 3], b: &[Ball; 3]) -> Ball {
    (0..3).fold(Ball::zero(), |sum, k| &sum + &(&a[k] * &b[k]))
}

fn cross(a: &[Ball; 3], b: &[Ball; 3]) -> [Ball; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &(&a[i] * &b[j]) - &(&a[j] * &b[i]))
}

fn strict(value: &Ball) -> Option<Ordering> {
    value.sign().filter(|sign| sign.is_ne())
}

impl Analytic {
    fn series_at(&self, point: &[Ball; 3], degree: usize, precision: u64) -> Option<Terms> {
        self.precise_terms([point.clone(), [1; 3].map(Ball::from)], degree, precision)
    }

    /// Its strict sign wherever it is defined near a point, if that is proved.
    pub fn sign_near(&self, point: &[Rational; 3]) -> Option<Ordering> {
        let near = point.each_ref().map(Interval::from_rational);
        let near = near.map(|at| Interval::new(at.lo().next_down(), at.hi().next_up()));
        self.range(&near).sign().filter(|sign| sign.is_ne()).or_else(|| {
            PRECISIONS.into_iter().find_map(|precision| {
                let point = point.each_ref().map(|at| Ball::from_rational(at, precision));
                strict(&derivative(&self.series_at(&point, 0, precision)?, &[]))
            })
        })
    }

    /// Its strict sign at a zero p of its gradient in a small box, if that is proved. In the plane
    /// the function must be free of z.
    ///
    /// **Claim.** Each round keeps p in the box X, whose midpoint is m.
    ///
    /// 1. By the mean value theorem, ∇f(m) = H·(m − p), where each row of H is one of a Hessian in
    ///    X. So Cramer's rule on the enclosures of those encloses p.
    /// 2. Likewise f(p) is in f(m) + ∇f(X)·(X − m).
    pub fn critical_sign(&self, around: &[Interval; 3], dimension: usize) -> Option<Ordering> {
        let ball = |range: Interval| {
            let [lo, hi] = [range.lo(), range.hi()].map(|end| Ball::from_f64(end, PRECISIONS[0]));
            Some(lo?.hull(&hi?))
        };
        let mut region = [ball(around[0])?, ball(around[1])?, ball(around[2])?];
        for precision in PRECISIONS {
            let middle = region.each_ref().map(|side| side.midpoint().with_precision(precision));
            let at_middle = self.series_at(&middle, 1, precision)?;
            let throughout = self.series_at(&region, 2, precision)?;
            let gradient = |terms: &Terms| [0, 1, 2].map(|axis| derivative(terms, &[axis]));
            let offsets = [0, 1, 2].map(|axis| &region[axis] - &middle[axis]);
            let value = &derivative(&at_middle, &[]) + &dot(&gradient(&throughout), &offsets);
            if let Some(sign) = strict(&value) {
                return Some(sign);
            }
            let entry = |a: usize, b: usize| match a == b && a >= dimension {
                true => Ball::from(1),
                false => derivative(&throughout, &[a, b]),
            };
            let columns = [0, 1, 2].map(|b| [0, 1, 2].map(|a| entry(a, b)));
            let cofactors = [0, 1, 2].map(|k| cross(&columns[(k + 1) % 3], &columns[(k + 2) % 3]));
            let inverse = dot(&cofactors[0], &columns[0]).recip()?;
            let slopes = gradient(&at_middle);
            region = [0, 1, 2].map(|k| &middle[k] - &(&dot(&cofactors[k], &slopes) * &inverse));
        }
        None
    }
}
