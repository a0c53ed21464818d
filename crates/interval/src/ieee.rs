//! The box operation in IEEE 1788 intervals, from `inari`, and conversions to and from them.

use crate::{Evaluator, Interval};

impl From<Interval> for inari::Interval {
    fn from(interval: Interval) -> Self {
        Self::try_from((interval.lo(), interval.hi())).unwrap_or(Self::ENTIRE)
    }
}

impl Interval {
    /// The same set of numbers; `None` for the empty interval.
    pub fn from_inari(interval: inari::Interval) -> Option<Self> {
        (!interval.is_empty()).then(|| Self::new(interval.inf(), interval.sup()))
    }
}

/// Squaring keeps an even power from going negative.
fn power(x: inari::Interval, exponent: u32) -> inari::Interval {
    match exponent {
        0 => Interval::ONE.into(),
        1 => x,
        _ if exponent.is_multiple_of(2) => power(x, exponent / 2).sqr(),
        _ => power(x, exponent - 1) * x,
    }
}

impl Evaluator {
    /// [`over`](Self::over) with directed rounding, which is slower and a few ulps tighter.
    ///
    /// The result is empty if a side of the box is.
    pub fn over_inari(&self, region: &[inari::Interval; 3]) -> inari::Interval {
        if region.iter().any(|side| side.is_empty()) {
            return inari::Interval::EMPTY;
        }
        if self.is_poisoned() {
            return inari::Interval::ENTIRE;
        }
        let coefficients: Vec<inari::Interval> =
            self.intervals().iter().map(|&c| c.into()).collect();
        self.sum(&coefficients, &Interval::ZERO.into(), |&sum, &factor, axis, exponent| {
            factor.mul_add(power(region[axis], exponent), sum)
        })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use isotopy_poly::{Rational, Var};

    use crate::tests::random_poly;
    use crate::{Evaluator, Interval};

    #[test]
    fn both_back_ends_enclose_the_value_and_agree() {
        for seed in 0..300 {
            let mut rng = Rng::with_seed(seed);
            let poly = random_poly(&mut rng);
            let corner = [(); 3].map(|()| rng.f64());
            let region = corner.map(|lo| Interval::new(lo, lo + 0.01));
            let exact = |i: usize| Rational::try_from(corner[i]).unwrap();
            let value = (0..3).fold(poly.clone(), |p, i| p.substitute(Var::ALL[i], &exact(i)));
            let (evaluator, value) = (Evaluator::new(&poly), value.as_rational().unwrap());
            let ours = evaluator.over(&region);
            let theirs =
                Interval::from_inari(evaluator.over_inari(&region.map(Into::into))).unwrap();
            assert!(value >= theirs.lo() && value <= theirs.hi(), "seed {seed}");
            assert!((ours.lo() - theirs.lo()).abs() + (ours.hi() - theirs.hi()).abs() < 1e-11);
        }
        assert_eq!(Interval::from_inari(Interval::ENTIRE.into()), Some(Interval::ENTIRE));
        assert_eq!(Interval::from_inari(inari::Interval::EMPTY), None);
    }
}
