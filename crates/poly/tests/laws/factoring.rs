//! Irreducible factors.

use super::divisors::check_factors;
use super::*;

/// Multiplies out distinct irreducible `parts`, and expects exactly them back.
fn recovers(parts: impl IntoIterator<Item = Poly>) {
    let mut parts: Vec<Poly> = parts.into_iter().map(|f| f.normalized()).collect();
    parts.sort();
    let factors = parts.iter().cloned().product::<Poly>().factor(&Context::new()).unwrap();
    assert_eq!(factors.iter().map(|(f, _)| f.clone()).collect::<Vec<_>>(), parts);
    assert!(factors.is_complete());
}

#[test]
fn factors_of_a_product_are_those_of_its_parts() {
    for_seeds(200, |rng, field, context| {
        let degrees = match field.degree() {
            1 => [[9, 0, 0], [4, 3, 0], [2, 2, 3]][rng.usize(..3)],
            2 | 3 => [3, rng.u32(..3), rng.u32(..2)],
            _ => [2, rng.u32(..2), 0],
        };
        let parts = [(); 3].map(|()| poly(rng, field, degrees));
        let f: Poly = parts.iter().cloned().product();
        let factors = f.factor_over(field, context).unwrap();
        check_factors(&f, &factors, context);
        assert!(factors.is_complete(), "{f}");
        for part in &parts {
            for (g, _) in part.factor_over(field, context).unwrap().iter() {
                assert!(factors.iter().any(|(h, _)| h == g), "{g} of {f}");
            }
        }
    });
}

#[test]
fn arrangements_fall_apart() {
    recovers((0..25).map(|i| p(&format!("(x-{})^2+(y-{})^2-4/9", i / 5, i % 5))));
    recovers(["x^2+y^2+z^2-1", "x*y-z+3*z^2", "x^2-2*y^2+x*z-5"].map(p));
    recovers(["x^2+y^2+z^2-1", "x^2+y^2+z^2-(1+1/10^30)^2"].map(p));
    recovers(["x*y+1", "x*y^2+x-y", "(x+1)*y^3+x^2*y-1"].map(p));
    recovers((1..=120).map(|i| p(&format!("x-{i}"))));
}

#[test]
fn roots_of_unity_split_by_order() {
    let factors = p("x^120-1").factor(&Context::new()).unwrap();
    assert_eq!((factors.len(), factors.is_complete()), (16, true));
    assert_eq!(p("x^30-y^30").factor(&Context::new()).unwrap().len(), 8);
}

#[test]
fn polynomials_that_split_modulo_every_prime() {
    // Swinnerton-Dyer's: the product of x ± √a ± √b ± ….
    let sum_of_roots = |primes: &[u32]| {
        primes.iter().fold(p("x"), |f, prime| {
            let moved = f.compose(&["x-y", "y", "z"].map(p));
            moved.resultant(&p(&format!("y^2-{prime}")), Var::Y, &Context::new()).unwrap()
        })
    };
    recovers([sum_of_roots(&[2, 3, 5, 7, 11, 13])]);
    let shifted = sum_of_roots(&[2, 3, 5, 7, 13]).compose(&["x+1", "y", "z"].map(p));
    recovers([sum_of_roots(&[2, 3, 5, 7, 11]), shifted]);
    let beyond = sum_of_roots(&[2, 3, 5, 7, 11, 13, 17]).factor(&Context::new()).unwrap();
    assert_eq!((beyond.len(), beyond.is_complete()), (1, false));
}

#[test]
fn sparse_polynomials_of_high_degree_are_proved_irreducible() {
    recovers([p("x^100+y^100+z^100-1")]);
    recovers([p("x^40+y^41+x*y+1")]);
}

#[test]
fn factors_depend_on_the_field() {
    let (golden, context) = (field("x^2-5", 0, 3), Context::new());
    let f = p("x^2-5*(y+z^2)^2");
    assert_eq!(f.factor(&context).unwrap().len(), 1);
    assert_eq!(f.factor_over(&golden, &context).unwrap().len(), 2);
    let a = golden.generator();
    recovers([p("x^2+y^2+z^2") - &a, p("x^2+y^2-1") + a * p("z"), p("x*y-z")]);
    assert!(Field::new(&p("x^4-4"), &1.into(), &2.into(), &context).is_err());
}
