//! Intervals against balls, which `ball::tests` checks in turn.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, PI};

use fastrand::Rng;
use isotopy_base::power_of_two;

use super::arctangent::EIGHTHS;
use super::circular::HALF_PI;
use super::exponential::LN_2;
use crate::{Ball, Interval};

const BITS: u64 = 192;

pub(crate) fn exact(x: f64) -> Ball {
    Ball::from_f64(x, BITS).unwrap()
}

/// Whether no member of `ball` is proved to lie outside `range`.
pub(crate) fn meets(range: Interval, ball: &Ball) -> bool {
    let side = |end: f64| Ball::from_f64(end, BITS).and_then(|end| (ball - &end).sign());
    side(range.lo()) != Some(Ordering::Less) && side(range.hi()) != Some(Ordering::Greater)
}

/// A float that favours trouble: any size, and the places where a kernel changes its reduction.
fn awkward(rng: &mut Rng) -> f64 {
    let size = match rng.u8(..8) {
        0 => f64::from_bits(rng.u64(..f64::INFINITY.to_bits())),
        1 => rng.f64() * power_of_two(rng.i64(-60..30)),
        2 => f64::from(rng.u32(1..1 << 21) >> rng.u8(..20)) * PI / 4.0,
        3 => f64::from(rng.u32(1..2200) >> rng.u8(..10)) * std::f64::consts::LN_2 / 2.0,
        4 => f64::from(rng.u8(1..20)) / 8.0,
        5 => 1.0 + (rng.f64() - 0.5) * power_of_two(-rng.i64(0..50)),
        _ => rng.f64() * 4.0,
    };
    let size = f64::from_bits(size.to_bits().saturating_add_signed(rng.i64(-2..=2)));
    if rng.bool() { size } else { -size }
}

struct Function {
    name: &'static str,
    interval: fn(Interval) -> Interval,
    ball: fn(&Ball) -> Option<Ball>,
}

const FUNCTIONS: [Function; 12] = [
    Function { name: "sin", interval: Interval::sin, ball: |x| Some(x.sin_cos().0) },
    Function { name: "cos", interval: Interval::cos, ball: |x| Some(x.sin_cos().1) },
    Function {
        name: "tan",
        interval: Interval::tan,
        ball: |x| Some(x.sin_cos()).and_then(|(sin, cos)| Some(&sin * &cos.recip()?)),
    },
    Function { name: "exp", interval: Interval::exp, ball: Ball::exp },
    Function { name: "ln", interval: Interval::ln, ball: Ball::ln },
    Function { name: "atan", interval: Interval::atan, ball: |x| Some(x.atan()) },
    Function { name: "sinh", interval: Interval::sinh, ball: |x| Some(x.sinh_cosh()?.0) },
    Function { name: "cosh", interval: Interval::cosh, ball: |x| Some(x.sinh_cosh()?.1) },
    Function {
        name: "tanh",
        interval: Interval::tanh,
        ball: |x| x.sinh_cosh().and_then(|(sinh, cosh)| Some(&sinh * &cosh.recip()?)),
    },
    Function { name: "root 3", interval: |x| x.root(3), ball: |x| x.root(3) },
    Function { name: "root 10", interval: |x| x.root(10), ball: |x| x.root(10) },
    Function { name: "root max", interval: |x| x.root(u32::MAX), ball: |x| x.root(u32::MAX) },
];

/// Asserts that each end of `range` is within the documented distance of that of `truth`.
fn assert_tight(name: &str, x: Interval, range: Interval, truth: [f64; 2]) {
    // `Ball::to_f64` may be off by two epsilons itself.
    let allowed = if name == "tan" { 16.0 } else { 10.0 } * f64::EPSILON;
    for (end, truth) in [range.lo(), range.hi()].into_iter().zip(truth) {
        let slack = allowed * truth.abs() + 4.0 * f64::MIN_POSITIVE;
        assert!(
            truth.abs() > 0.99 * f64::MAX || (end - truth).abs() <= slack,
            "{name} of {x:?} is {range:?}, but ends at {truth:e}"
        );
    }
}

#[test]
fn points_are_enclosed_tightly() {
    let mut rng = Rng::with_seed(1);
    // The last is the float that is nearest to a multiple of π/2.
    let edges = [5e-324, f64::MIN_POSITIVE, 709.78, 710.4, -745.0, f64::MAX, 5.319372648326541e255];
    for x in edges.into_iter().chain((0..3000).map(|_| awkward(&mut rng))) {
        for Function { name, interval, ball } in FUNCTIONS {
            let Some(truth) = ball(&exact(x)) else { continue };
            let range = interval(Interval::point(x));
            assert!(meets(range, &truth), "{name} of {x:e} is {range:?}");
            assert!(
                truth.radius_exponent() < truth.midpoint_exponent().map(|k| k - 100)
                    || truth.is_exact(),
                "{name} of {x:e}"
            );
            assert_tight(name, Interval::point(x), range, [truth.to_f64(); 2]);
        }
    }
}

#[test]
fn ranges_are_those_of_the_ends_and_the_extrema() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let lo = awkward(&mut rng).clamp(-1e9, 1e9);
        let width = if rng.bool() { 8.0 } else { power_of_two(-rng.i64(0..55)) } * rng.f64();
        let x = Interval::new(lo, lo + width);
        // All extrema and poles are at multiples of π/2.
        let first = (lo / FRAC_PI_2) as i64 - 2;
        let multiple = |k: i64| &Ball::pi(BITS).scaled(-1) * &Ball::from(k);
        let inside: Vec<i64> = (first..first + 10).filter(|&k| meets(x, &multiple(k))).collect();
        for Function { name, interval, ball } in FUNCTIONS {
            let range = interval(x);
            if name == "tan" && inside.iter().any(|k| k % 2 != 0) {
                assert_eq!(range, Interval::ENTIRE, "{x:?}");
                continue;
            }
            let places = [exact(x.lo()), exact(x.hi())]
                .into_iter()
                .chain(inside.iter().map(|&k| multiple(k)));
            let Some(values) = places.map(|at| ball(&at)).collect::<Option<Vec<_>>>() else {
                continue;
            };
            assert!(values.iter().all(|value| meets(range, value)), "{name} of {x:?} is {range:?}");
            let values = values.iter().map(Ball::to_f64);
            let truth = [
                values.clone().fold(f64::INFINITY, f64::min),
                values.fold(f64::NEG_INFINITY, f64::max),
            ];
            assert_tight(name, x, range, truth);
        }
    }
}

#[test]
fn constants_are_what_the_proofs_assume() {
    let error = |parts: &[f64], truth: Ball| {
        parts.iter().fold(truth, |rest, &part| &rest - &exact(part)).to_interval().magnitude()
    };
    let is_multiple = |x: f64, power: i64| (x * power_of_two(-power)).fract() == 0.0;
    assert!(error(&HALF_PI, Ball::pi(BITS).scaled(-1)) < power_of_two(-121));
    assert!(is_multiple(HALF_PI[0], -32) && HALF_PI[2].abs() < power_of_two(-67));
    assert!(is_multiple(HALF_PI[1], -65) && HALF_PI[1].abs() < power_of_two(-32));
    assert!(error(&LN_2, exact(2.0).ln().unwrap()) < power_of_two(-86));
    assert!(is_multiple(LN_2[0], -32) && LN_2[1].abs() < power_of_two(-33));
    for (j, entry) in EIGHTHS.into_iter().enumerate().skip(1) {
        assert!(error(&[entry], exact(j as f64 / 8.0).atan()) < 0.5 * (entry.next_up() - entry));
    }
    assert!(meets(Interval::PI, &Ball::pi(BITS)));
    assert_eq!(Interval::PI.lo().next_up(), Interval::PI.hi());
}

#[test]
fn exact_values_stay_exact() {
    let (zero, one) = (Interval::ZERO, Interval::ONE);
    assert_eq!([zero.sin(), zero.tan(), zero.atan(), zero.sinh(), zero.tanh()], [zero; 5]);
    assert_eq!([one.ln(), zero.root(3), (-one).root(4)], [zero; 3]);
    assert_eq!([zero.cos(), zero.exp(), zero.cosh(), one.root(5)], [one; 4]);
    assert_eq!(Interval::new(0.0, 2.0).sin(), Interval::new(0.0, 1.0));
}

#[test]
fn infinite_ends_give_the_limits() {
    const INFINITY: f64 = f64::INFINITY;
    let line = Interval::ENTIRE;
    assert_eq!([line.sin(), line.cos(), line.tanh()], [Interval::new(-1.0, 1.0); 3]);
    assert_eq!([line.tan(), line.ln(), line.sinh(), line.root(3), line.root(0)], [line; 5]);
    assert_eq!([line.exp(), line.root(2), line.root(4)], [Interval::new(0.0, INFINITY); 3]);
    assert_eq!(line.cosh(), Interval::new(1.0, INFINITY));
    assert!(line.atan().hi() > FRAC_PI_2 && line.atan().hi() < FRAC_PI_2 + 1e-14);
    assert_eq!(line.atan(), -line.atan());

    let far = Interval::new(1e300, INFINITY);
    assert_eq!([far.exp(), far.sinh(), far.cosh()], [Interval::new(f64::MAX, INFINITY); 3]);
    assert_eq!((-far).exp(), Interval::new(0.0, 5e-324));
    assert_eq!(Interval::new(-1.0, 1.0).ln(), Interval::new(-INFINITY, 0.0));
    // The least positive float is 2⁻¹⁰⁷⁴, whose logarithm is −744.44007….
    let none = Interval::new(-2.0, -1.0).ln();
    assert!(none.lo() == -INFINITY && (-744.4401..-744.44).contains(&none.hi()));
}

#[test]
fn extrema_are_found_between_huge_ends() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..100 {
        let lo = ((1.0 + rng.f64()) * power_of_two(rng.i64(19..54))).round();
        let x = Interval::new(lo, lo + f64::from(rng.u8(1..7)));
        let x = if rng.bool() { x } else { -x };
        let (sin, cos) = x.sin_cos();
        let width = x.hi() - x.lo();
        let mut most = f64::NEG_INFINITY;
        for i in 0..=32 {
            let truth = (&exact(x.lo()) + &exact(width * f64::from(i) / 32.0)).sin_cos();
            assert!(meets(sin, &truth.0) && meets(cos, &truth.1), "{x:?}");
            most = most.max(truth.0.to_f64());
        }
        // A sample is within 1/8 of any maximum, and so within 1/128 of its value.
        assert!(sin.hi() < most + 0.01, "{x:?}");
    }
}
