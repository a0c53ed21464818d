//! Division, gcd, square-free factors and coprime bases.

use super::*;
use isotopy_poly::{Factors, coprime_basis};

/// Checks all that `factor` promises.
pub fn check_factors(f: &Poly, factors: &Factors, context: &Context) {
    let product: Poly = factors.iter().map(|(g, power)| g.pow(power)).product();
    let unit = f.divide(&product, context).unwrap().unwrap();
    assert_eq!(unit.constant_sign(), Some(factors.sign()), "{f}");
    for (i, (g, _)) in factors.iter().enumerate() {
        assert!(!g.is_constant() && *g == g.normalized());
        for var in Var::ALL.into_iter().filter(|&var| g.degree(var) > 0) {
            assert_eq!(g.gcd(&g.derivative(var), context).unwrap(), Poly::one(), "{g}");
        }
        assert!(factors.iter().take(i).all(|(h, _)| g.gcd(h, context).unwrap() == Poly::one()));
    }
}

#[test]
fn division_undoes_multiplication() {
    for_seeds(300, |rng, field, context| {
        let [a, b] = [(); 2].map(|()| poly(rng, field, [3; 3]));
        assert_eq!((&a * &b).divide(&b, context).unwrap(), Some(a.clone()));
        let inexact = (&a * &b + Poly::one()).divide(&b, context).unwrap();
        assert_eq!(inexact.is_some(), b.is_constant());
    });
    assert!(p("x").divide(&p("0"), &Context::new()).is_err());
    assert_eq!(p("x^90001+1").divide(&p("2*x+1"), &Context::new()), Ok(None));
}

#[test]
fn long_univariate_division_undoes_multiplication() {
    let context = Context::new();
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let [a, b] = [(); 2].map(|()| {
            let shift = rng.u32(500..2000);
            let term = |i| ([0, i, 0], (rational(&mut rng) << shift) + rational(&mut rng));
            Poly::from_terms((0..60).map(term)) + p("y^60")
        });
        assert_eq!((&a * &b).divide(&b, &context).unwrap(), Some(a.clone()), "seed {seed}");
        assert_eq!((&a * &b + p("y")).divide(&b, &context).unwrap(), None, "seed {seed}");
    }
    // The coefficients of these factors are together 400 bits longer than those of their product.
    let [a, b] = ["(x+1)^400", "(x-1)^400"].map(p);
    assert_eq!(p("(x^2-1)^400").divide(&b, &context).unwrap(), Some(a));
}

#[test]
fn gcd_finds_a_planted_factor() {
    for_seeds(300, |rng, field, context| {
        let degrees = if field.degree() > 3 { [2, 1, 0] } else { [3, rng.u32(..3), rng.u32(..3)] };
        let [a, b, c, g] = [(); 4].map(|()| poly(rng, field, degrees));
        // a and a·b + 1 are coprime.
        let b = &a * b + Poly::one();
        assert_eq!((&a * &g).gcd(&(&b * &g), context).unwrap(), g.normalized(), "{a}, {b}, {g}");
        let shared = a.gcd(&c, context).unwrap();
        assert_eq!((&a * &g).gcd(&(&c * &g), context).unwrap(), (shared * g).normalized());
    });
}

#[test]
fn factors_keep_their_promise() {
    for_seeds(100, |rng, field, context| {
        let degrees = if field.degree() > 3 { [1, 0, 0] } else { [2, 1, rng.u32(..2)] };
        let [a, b, c] = [(); 3].map(|()| poly(rng, field, degrees));
        let f = &a * b.pow(2) * c.pow(rng.u32(1..4));
        check_factors(&f, &f.factor(context).unwrap(), context);
        let grouped = f.square_free_factors(context).unwrap();
        let whole: Poly = grouped.iter().map(|(g, power)| g.pow(power)).product();
        assert_eq!(whole.normalized(), f.normalized());
        let basis = coprime_basis(&[&a * &b, &b * &c, c, Poly::zero()], context).unwrap();
        let part = f.square_free_part(context).unwrap();
        assert_eq!(basis.into_iter().product::<Poly>().normalized(), part);
        assert_eq!(grouped.iter().map(|(g, _)| g.clone()).product::<Poly>().normalized(), part);
    });
}
