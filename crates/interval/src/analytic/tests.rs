use std::cmp::Ordering;

use super::Primitive::{Atan, CosRoot, Exp, Ln, Recip, Root, Sin, Sinh, Tanh};
use super::{Analytic, Tape, Value};
use crate::bernstein::Shape;
use crate::{Ball, Interval};

const LEAVES: [&str; 6] = ["x", "y-z", "x*y+1/3", "(x-1)^2+z^2", "z^3/5-2*y", "3/2"];

fn leaf(tape: &mut Tape, text: &str) -> Value {
    tape.polynomial(&text.parse().unwrap())
}

fn random(tape: &mut Tape, rng: &mut fastrand::Rng, depth: u32) -> Value {
    if depth == 0 {
        return leaf(tape, LEAVES[rng.usize(..LEAVES.len())]);
    }
    let [a, b] = [(); 2].map(|()| random(tape, rng, depth - 1));
    match rng.usize(..13) {
        0 | 1 => tape.sum(a, b),
        2 => tape.product(a, b),
        3 => tape.apply_derivative([Sin, Sinh][rng.usize(..2)], a),
        4 => {
            let square = tape.power(a, 2);
            if rng.bool() {
                tape.apply(CosRoot, square)
            } else {
                tape.apply_derivative(CosRoot, square)
            }
        }
        k => tape.apply([Sin, Exp, Ln, Atan, Tanh, Recip, Root(2), Root(3)][k - 5], a),
    }
}

fn function(rng: &mut fastrand::Rng) -> Analytic {
    let mut tape = Tape::default();
    let depth = rng.u32(1..4);
    let result = random(&mut tape, rng, depth);
    tape.finish(result)
}

/// Encloses a derivative at a point, by balls.
fn derivative(f: &Analytic, at: [f64; 3], slope: f64, orders: [u8; 3]) -> Interval {
    let inputs = [at, [slope; 3]].map(|own| own.map(|x| Ball::from_f64(x, 192).unwrap()));
    let terms = f.precise_terms(inputs, 2, 192).unwrap();
    let term = terms.iter().find(|term| term.0 == orders);
    term.map_or(Interval::ZERO, |term| term.1.scaled(i64::from(orders.contains(&2))).to_interval())
}

/// A multiple of 1/64 within ±1, which is often an end. Sums of a few such are exact.
fn coordinate(rng: &mut fastrand::Rng) -> f64 {
    f64::from(rng.i32(-90..=90).clamp(-64, 64)) / 64.0
}

#[test]
fn derivatives_are_those_of_the_calculus() {
    // x·sin(xy) at (2, 1/4), where the angle is 1/2.
    let mut tape = Tape::default();
    let [x, angle] = ["x", "x*y"].map(|text| leaf(&mut tape, text));
    let sine = tape.apply(Sin, angle);
    let product = tape.product(x, sine);
    let jet = tape.finish(product).jet([2.0, 0.25, 7.0], 1.0);
    let (sin, cos) = 0.5_f64.sin_cos();
    let found = [jet.value, jet.gradient[0], jet.gradient[1], jet.hessian[1][1], jet.hessian[1][0]];
    let expected = [2.0 * sin, sin + cos / 2.0, 4.0 * cos, -8.0 * sin, 4.0 * cos - sin];
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-14), "{found:?}");
}

#[test]
fn a_table_encloses_two_derivatives_and_a_range_the_values() {
    let mut tested = 0;
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let f = function(&mut rng);
        let centre = [(); 3].map(|()| 2.0 * coordinate(&mut rng));
        let (half, degree) = (0.5_f64.powi(rng.i32(0..6)), rng.u32(2..7));
        let model =
            f.on_box(centre.map(Interval::point), [Interval::point(half); 3], degree as usize);
        let shape = Shape::new(f.degrees().map(|own| own.unwrap_or(degree).min(degree))).unwrap();
        let Some(own) = model.and_then(|model| model.tabulate(&shape)) else { continue };
        let range = f.range(&centre.map(|c| Interval::new(c - half, c + half)));
        for _ in 0..4 {
            let s = [(); 3].map(|()| coordinate(&mut rng));
            let at = [0, 1, 2].map(|axis| centre[axis] + half * s[axis]);
            assert!(range.intersection(derivative(&f, at, 1.0, [0; 3])).is_some(), "seed {seed}");
            for orders in [[0, 0, 0], [1, 0, 0], [0, 0, 1], [2, 0, 0], [0, 1, 1]] {
                let truth = derivative(&f, at, 2.0 * half, orders) * Interval::point(own.scale);
                let found = own.table.at(s.map(|s| (s + 1.0) / 2.0), orders);
                assert!(found.intersection(truth).is_some(), "seed {seed}: {orders:?} at {at:?}");
            }
        }
        tested += usize::from(own.table.error() < own.table.magnitude() / 100.0);
    }
    assert!(tested > 100, "only {tested} tables were sharp");
}

#[test]
fn the_remainder_bounds_what_a_plane_series_leaves_out() {
    let mut closest = 0.0_f64;
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let f = function(&mut rng);
        let size = 0.5_f64.powi(rng.i32(0..5));
        let [centre, u, v] =
            [2.0, size, size].map(|size| [(); 3].map(|()| size * coordinate(&mut rng)));
        let axes = [u, v].map(|axis| axis.map(Interval::point));
        let Some(model) = f.on_plane(centre.map(Interval::point), axes, rng.usize(1..5)) else {
            continue;
        };
        for _ in 0..4 {
            let [s, t] = [(); 2].map(|()| coordinate(&mut rng));
            let at = [0, 1, 2].map(|axis| centre[axis] + s * u[axis] + t * v[axis]);
            let rest = model.terms.iter().fold(
                derivative(&f, at, 1.0, [0; 3]),
                |rest, &([i, j, _], c)| {
                    rest - c * Interval::point(s).powi(i.into()) * Interval::point(t).powi(j.into())
                },
            );
            assert!(rest.abs().lo() <= model.remainder, "seed {seed}");
            closest = closest.max(rest.abs().lo() / model.remainder);
        }
    }
    assert!(closest > 0.9, "the bound is never nearly reached: {closest}");
}

#[test]
fn a_critical_value_has_a_sign_unless_it_is_zero() {
    // At (π, 0), cos x + cos y is stationary, and is zero.
    for (constant, sign) in
        [("1/10^200", Some(Ordering::Greater)), ("-1/10^40", Some(Ordering::Less)), ("0", None)]
    {
        let mut tape = Tape::default();
        let [x, y, constant] = ["x", "y", constant].map(|text| leaf(&mut tape, text));
        let [a, b] = [x, y].map(|angle| tape.apply_derivative(Sin, angle));
        let sum = tape.sum(a, b);
        let result = tape.sum(sum, constant);
        let near = Interval::new(-1e-12, 2e-12);
        let around = [Interval::PI + near, near, Interval::ZERO];
        assert_eq!(tape.finish(result).critical_sign(&around, 2), sign);
    }
}
