//! Criterion benchmarks of range bounds, of each arithmetic and of the elementary functions.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use isotopy_interval::bernstein::{Expansion, Part};
use isotopy_interval::enclosure::{Double, Enclosure, Single};
use isotopy_interval::poly::{Context, Poly, Rational};
use isotopy_interval::{Ball, Bounds, Evaluator, Interval};

/// A torus, on a box that it passes through.
fn ranges(criterion: &mut Criterion) {
    let torus: Poly = "(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2)".parse().unwrap();
    let bounds: Bounds = "2.5,3,0.1,0.6,0.2,0.7".parse().unwrap();
    let evaluator = Evaluator::new(&torus);
    let expansion = Expansion::new(&torus).unwrap();
    let context = Context::new();
    let region = bounds.intervals();
    let sides = bounds.rounded();
    let table = expansion.rounded(sides);

    let mut group = criterion.benchmark_group("interval");
    group.bench_function("box operation", |b| b.iter(|| evaluator.over(black_box(&region))));
    group.bench_function("table", |b| b.iter(|| expansion.rounded(black_box(sides))));
    group.bench_function("precise table", |b| {
        b.iter(|| expansion.precise(black_box(&bounds), &context).unwrap())
    });
    group.bench_function("slope", |b| b.iter(|| table.range([Part::All; 3], black_box([1, 0, 0]))));
    group.bench_function("split", |b| b.iter(|| table.split(3, |_, part| drop(black_box(part)))));
}

/// A hundred steps of Horner's rule.
fn horner<T: Enclosure>(x: &T) -> T {
    (0..100).fold(T::int(1), |sum, c| sum.mul_add(black_box(x), &T::int(c)))
}

fn arithmetics(criterion: &mut Criterion) {
    let third = Rational::from_signeds(1, 3);
    let single = Single::from_rational(&third);
    let double = Double::from_rational(&third);
    let mut group = criterion.benchmark_group("interval/horner");
    group.bench_function("f64", |b| b.iter(|| horner(&single)));
    group.bench_function("double-double", |b| b.iter(|| horner(&double)));
    for bits in [192, 4032] {
        let ball = Ball::from_rational(&third, bits);
        group.bench_function(format!("{bits} bits"), |b| b.iter(|| horner(&ball)));
    }
}

fn elementary(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("interval/elementary");
    let narrow = Interval::new(2.3, 2.3 + 1e-15);
    let wide = Interval::new(2.3, 3.4);
    group.bench_function("narrow sin_cos", |b| b.iter(|| black_box(narrow).sin_cos()));
    group.bench_function("wide sin_cos", |b| b.iter(|| black_box(wide).sin_cos()));
    group.bench_function("exp", |b| b.iter(|| black_box(narrow).exp()));
    group.bench_function("ln", |b| b.iter(|| black_box(narrow).ln()));
    group.bench_function("atan", |b| b.iter(|| black_box(narrow).atan()));
    let ball = Ball::from_rational(&Rational::from_signeds(7, 3), 192);
    group.bench_function("sin_cos at 192 bits", |b| b.iter(|| black_box(&ball).sin_cos()));
    group.bench_function("exp at 192 bits", |b| b.iter(|| black_box(&ball).exp()));
}

fn brief() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
}

criterion_group! { name = interval; config = brief(); targets = ranges, arithmetics, elementary }
criterion_main!(interval);
