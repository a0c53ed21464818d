//! Ring operations, substitutions, fields and text.

use std::cmp::Ordering;

use super::*;
use isotopy_poly::Error;

fn value(f: &Poly, point: &[Rational; 3]) -> Poly {
    Var::ALL.iter().fold(f.clone(), |f, &var| f.substitute(var, &point[var.index()]))
}

#[test]
fn evaluation_is_a_homomorphism() {
    for_seeds(200, |rng, field, _| {
        let mut draw = || poly(rng, field, [3, 2, 2]).pow(rng.u32(1..4));
        let (f, g) = (draw(), draw());
        let point = [(); 3].map(|()| rational(rng));
        let (u, v) = (value(&f, &point), value(&g, &point));
        assert_eq!(value(&(&f * &g), &point), &u * &v);
        assert_eq!(value(&(&f - &g), &point), &u - &v);
        assert_eq!(f.compose(&point.clone().map(Poly::constant)), u);
        let slope = |f: &Poly| f.derivative(Var::Y);
        assert_eq!(slope(&(&f * &g)), slope(&f) * &g + &f * slope(&g));
        let turn = [Var::Y, Var::Z, Var::X];
        assert_eq!(f.permute(turn), f.compose(&turn.map(Poly::var)));
    });
}

#[test]
fn long_products_obey_the_binomial_theorem() {
    let (a, b) = (p("10^30*x+1"), p("10^30*x-1"));
    assert_eq!(a.pow(80) * b.pow(80), p("10^60*x^2-1").pow(80));
}

#[test]
fn constants_form_an_ordered_field() {
    for_seeds(200, |rng, field, _| {
        let (c, f) = (constant(rng, field), poly(rng, field, [2; 3]));
        let Some(inverse) = c.inverse() else { return assert!(c.is_zero()) };
        assert_eq!(&c * &inverse, Poly::one());
        assert_eq!(c.constant_sign(), inverse.constant_sign());
        assert_eq!((&c * &c).constant_sign(), Some(Ordering::Greater));
        assert_eq!((&f * c).normalized(), f.normalized());
    });
}

#[test]
fn brackets_hold_the_generator_whatever_was_asked_before() {
    let (warm, cold) = (field("x^2-2", 0, 9), field("3*x^2-6", 1, 2));
    assert_eq!(warm, cold);
    assert_ne!(warm, field("x^2-2", -2, 0));
    let (lo, hi) = warm.bracket(5000);
    assert!(&lo * &lo < 2 && &hi * &hi > 2 && (&hi - &lo) << 5000u32 == 1);
    assert_eq!(warm.bracket(100), cold.bracket(100));
    assert_eq!((cold.generator() - Poly::constant(hi)).constant_sign(), Some(Ordering::Less));
}

#[test]
fn close_conjugates_are_told_apart() {
    let roots = p("(10^50*x-1)^2-2");
    let (above, below) = (Field::new(&roots, &0.into(), &1.into(), &Context::new()), -1);
    assert_eq!(above.unwrap().generator().constant_sign(), Some(Ordering::Greater));
    assert!(Field::new(&roots, &below.into(), &1.into(), &Context::new()).is_err());
}

#[test]
fn poison_reaches_every_fallible_call() {
    let mixed = field("x^2-2", 1, 2).generator() + field("x^2-3", 1, 2).generator();
    let (f, context) = ((mixed * p("x")).derivative(Var::X).pow(0), Context::new());
    assert!(!f.is_zero() && !f.is_constant());
    assert_eq!(f.gcd(&p("x"), &context), Err(Error::FieldMismatch));
    assert_eq!(f.factor(&context), Err(Error::FieldMismatch));
    assert_eq!(f.discriminant(Var::X, &context), Err(Error::FieldMismatch));
    assert!(matches!((p("y^100000") * p("y^100000")).check(), Err(Error::Limit { .. })));
}

#[test]
fn text_round_trips_and_bad_text_is_refused() {
    for seed in 0..100 {
        let f = poly(&mut Rng::with_seed(seed), &Field::rationals(), [3; 3]);
        assert_eq!(p(&f.to_string()), f);
    }
    for bad in ["", "x+", "(x", "1/0", "1/x", "2x", "x^y", "é", "9^4000000000", &"(".repeat(999)] {
        assert!(bad.parse::<Poly>().is_err(), "{bad}");
    }
}
