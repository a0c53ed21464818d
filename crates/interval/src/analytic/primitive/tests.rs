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
