//! Balls against differential equations and differences, and the other arithmetics against balls.

use fastrand::Rng;
use isotopy_base::power_of_two;

use super::Primitive::{self, *};
use super::{MAX_ENTRIES, Number};
use crate::elementary::tests::{exact, meets};
use crate::{Ball, Interval};

const ALL: [Primitive; 11] =
    [Sin, Exp, Ln, Atan, Sinh, Tanh, Recip, Root(2), Root(3), Root(7), CosRoot];

fn series<T: Number>(a: &T, primitive: Primitive, length: usize) -> Option<Vec<T>> {
    let mut out = vec![a.clone(); length];
    a.series(primitive, &mut out).then_some(out)
}

fn argument(rng: &mut Rng, primitive: Primitive) -> f64 {
    let size =
        (0.5 + rng.f64()) * power_of_two(if rng.bool() { rng.i64(-2..3) } else { rng.i64(-20..8) });
    match primitive {
        CosRoot => size * size,
        Ln | Root(2) => size,
        _ if rng.bool() => -size,
        _ => size,
    }
}

/// With a step of 2⁻¹⁰⁰, each of the twelve terms shows in the value at 2048 bits.
#[test]
fn balls_predict_a_nearby_value_to_twelfth_order() {
    let mut rng = Rng::with_seed(1);
    for primitive in ALL {
        for _ in 0..6 {
            let a = exact(argument(&mut rng, primitive)).with_precision(2048);
            let step = Ball::from(1).scaled(a.size().min(0) - 100);
            let entries = series(&a, primitive, MAX_ENTRIES).unwrap();
            let sum = entries.iter().rev().fold(Ball::zero(), |sum, entry| &(&sum * &step) + entry);
            let value = series(&(&a + &step), primitive, 1).unwrap().remove(0);
            let last = &entries[MAX_ENTRIES - 1] * &step.powi(MAX_ENTRIES as u32 - 1);
            assert!((&sum - &value).size() < last.size() - 50, "{primitive:?} at {}", a.to_f64());
        }
    }
}

#[test]
fn narrow_intervals_and_floats_are_accurate() {
    let mut rng = Rng::with_seed(2);
    for primitive in ALL {
        for _ in 0..200 {
            let a = argument(&mut rng, primitive);
            let length = rng.usize(1..=MAX_ENTRIES);
            let x = Interval::new(a, a.next_up());
            let truth = series(&exact(a), primitive, MAX_ENTRIES).unwrap();
            let other = series(&exact(x.hi()), primitive, length).unwrap();
            let ranges = series(&x, primitive, length).unwrap();
            let floats = series(&a, primitive, length).unwrap();
            for j in 0..length {
                let case = format!("entry {j} of {primitive:?} at {a:e}");
                assert!(meets(ranges[j], &truth[j]) && meets(ranges[j], &other[j]), "{case}");
                // Near a zero of an entry, the best to hope for is what rounding `a` changes.
                let value = truth[j].to_f64();
                let change = (&other[j] - &truth[j]).to_f64().abs();
                let unit = value.abs() * f64::EPSILON + change + f64::MIN_POSITIVE;
                let error = ranges[j].width().max((floats[j] - value).abs()) / unit;
                assert!(error <= if j < 2 { 32.0 } else { 1024.0 }, "{case}: {error} units");
            }
        }
    }
}

#[test]
fn wide_intervals_and_balls_are_near_the_true_ranges() {
    let mut rng = Rng::with_seed(3);
    for primitive in ALL {
        for _ in 0..60 {
            let a = argument(&mut rng, primitive);
            let b = if rng.bool() {
                argument(&mut rng, primitive)
            } else {
                a * (1.0 + rng.f64() * power_of_two(-rng.i64(0..8)))
            };
            let x = Interval::new(a.min(b), a.max(b));
            let Some(ranges) = series(&x, primitive, MAX_ENTRIES) else {
                assert!(x.contains_zero() && matches!(primitive, Recip | Root(_)));
                continue;
            };
            let balls = series(&exact(a).hull(&exact(b)), primitive, MAX_ENTRIES);
            let mut most = [0f64; MAX_ENTRIES];
            // Samples crowd towards zero, where the entries vary most.
            let spread = |i: u32| {
                let (lo, hi) = (libm::asinh(x.lo()), libm::asinh(x.hi()));
                libm::sinh(lo + (hi - lo) * f64::from(i) / 40.0)
            };
            for at in (0..=40).map(spread).chain([0.0]).map(|at| at.clamp(x.lo(), x.hi())) {
                let truth = series(&exact(at), primitive, MAX_ENTRIES).unwrap();
                assert!(meets(primitive.range(x), &truth[0]), "{primitive:?} on {x:?}");
                for (j, truth) in truth.iter().enumerate() {
                    let case = || format!("entry {j} of {primitive:?} on {x:?} at {at:e}");
                    assert!(meets(ranges[j], truth), "{}", case());
                    if let Some(balls) = &balls {
                        assert!((&balls[j] - truth).sign().is_none(), "{}", case());
                    }
                    most[j] = most[j].max(truth.to_f64().abs());
                }
            }
            for j in 0..MAX_ENTRIES {
                let excess = ranges[j].magnitude() / (most[j] + 1e-300);
                assert!(
                    excess <= if j < 2 { 1.5 } else { 16.0 },
                    "entry {j} of {primitive:?} on {x:?}"
                );
            }
        }
    }
}

#[test]
fn a_series_is_refused_where_the_function_is_not_analytic() {
    let refused = |a: f64, primitive| {
        series(&a, primitive, 1).is_none()
            && series(&Interval::new(a, 1.0), primitive, 1).is_none()
            && series(&exact(a), primitive, 1).is_none()
            && series(&exact(a).hull(&exact(1.0)), primitive, 1).is_none()
    };
    assert!([Ln, Recip, Root(2), Root(3)].into_iter().all(|primitive| refused(0.0, primitive)));
    assert!(refused(-1.0, Ln) && refused(-1.0, Root(4)) && refused(0.5, Root(0)));
    assert!(series(&f64::NAN, Sin, 1).is_none());
    assert!(series(&1.0, Sin, 0).is_none() && series(&1.0, Sin, MAX_ENTRIES + 1).is_none());
}

#[test]
fn extreme_ends_are_enclosed() {
    let ends =
        [-f64::INFINITY, -1e200, -3.0, 0.0, 5e-324, 1e-200, 0.5, 900.0, f64::MAX, f64::INFINITY];
    for primitive in ALL {
        let entire = !matches!(primitive, Ln | Recip | Root(_));
        let at = |end: f64| series(&Ball::from_f64(end, 192)?, primitive, MAX_ENTRIES);
        let truths = ends.map(|end| at(end).filter(|_| primitive != CosRoot || end >= 0.0));
        for (first, last) in (0..ends.len()).flat_map(|last| (0..last).map(move |i| (i, last))) {
            let x = Interval::new(ends[first], ends[last]);
            let Some(ranges) = series(&x, primitive, MAX_ENTRIES) else {
                assert!(!entire && x.lo() <= 0.0, "{primitive:?} on {x:?}");
                continue;
            };
            for truth in truths[first..=last].iter().flatten() {
                assert!(
                    ranges.iter().zip(truth).all(|(&range, truth)| meets(range, truth)),
                    "{primitive:?} on {x:?}"
                );
            }
            if matches!(primitive, Sin | Atan | Tanh | CosRoot) {
                assert!(
                    ranges.iter().all(|range| range.magnitude() < 1.6),
                    "{primitive:?} on {x:?}"
                );
            }
        }
    }
}

#[test]
fn the_cosine_of_a_root_is_smooth_through_zero() {
    // cos √w = Σ (−w)ʲ/(2j)!.
    let known = [1.0, -2.0, 24.0, -720.0].map(|divisor| exact(divisor).recip().unwrap());
    let ranges = series(&Interval::new(-1e-20, 1e-20), CosRoot, 4).unwrap();
    let balls = series(&exact(1e-50).symmetric(), CosRoot, 4).unwrap();
    for j in 0..4 {
        assert!(meets(ranges[j], &known[j]) && ranges[j].width() < 1e-14);
        assert!((&balls[j] - &known[j]).size() < -160);
    }
}

#[test]
fn a_reciprocal_is_unbounded_only_towards_zero() {
    let range = Recip.range(Interval::new(0.0, 4.0));
    assert!((0.2499..=0.25).contains(&range.lo()) && range.hi() == f64::INFINITY);
    assert_eq!(Recip.range(Interval::new(-4.0, 0.0)), -range);
    assert_eq!(Recip.range(Interval::new(-1.0, 4.0)), Interval::ENTIRE);
    assert_eq!(Recip.range(Interval::new(1.0, f64::INFINITY)).lo(), 0.0);
}

/// A large ball may have a large radius and yet more good bits than a float.
#[test]
fn a_large_ball_keeps_its_precision() {
    let a = &exact(1e50) + &exact(1.0).symmetric();
    for primitive in [Ln, Atan, Recip, Root(3)] {
        let value = series(&a, primitive, 1).unwrap().remove(0);
        assert!(value.radius_exponent().unwrap() < value.size() - 150, "{primitive:?}");
    }
}
