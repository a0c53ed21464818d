//! Answers do not rest on particular primes: neither on the first few, nor on those that split.

use isotopy_poly::malachite::base::num::factorization::traits::IsPrime;

use super::*;

/// The primes k · 2^32 + 1 below 2^62, descending. Modular work draws on them in this order.
fn large_primes() -> impl Iterator<Item = u64> {
    (1..1u64 << 30).rev().map(|k| k << 32 | 1).filter(u64::is_prime)
}

fn product(primes: impl Iterator<Item = u64>) -> Poly {
    Poly::constant(primes.map(Integer::from).product::<Integer>().into())
}

/// A field of degree 16 in which hardly any prime splits.
fn generic_field() -> Field {
    field("x^16+4*x-1", 0, 1)
}

fn factors(f: &Poly) -> Vec<Poly> {
    let factors = f.factor(&Context::new()).unwrap();
    assert!(factors.is_complete());
    factors.iter().map(|(g, _)| g.clone()).collect()
}

fn sorted(parts: &[Poly]) -> Vec<Poly> {
    let mut parts: Vec<Poly> = parts.iter().map(Poly::normalized).collect();
    parts.sort();
    parts
}

#[test]
fn gcds_pass_any_number_of_unlucky_primes() {
    let context = Context::new();
    for (skip, step) in [(0, 1), (0, 2), (1, 1)] {
        let n = product(large_primes().skip(skip).step_by(step).take(60));
        // Modulo those primes the first pair is equal, and the others lose their leading terms.
        let coprime = [
            (p("x+y"), p("x+y") + &n),
            (&n * p("x^2") + p("y"), p("x+y")),
            (&n * p("x") + p("1"), &n * p("x") + p("2")),
        ];
        for (a, b) in coprime {
            for g in [p("1"), p("x*y+3"), &n * p("x^2") + p("x+1")] {
                assert_eq!((&a * &g).gcd(&(&b * &g), &context).unwrap(), g);
            }
        }
    }
}

#[test]
fn division_is_not_deceived_by_its_primes() {
    let (q, context) = (p("(x+3)^200"), Context::new());
    let n = product(large_primes().take(5));
    let b = p("(2*x-5)^200") + n * p("x^201");
    assert_eq!((&b * &q).divide(&b, &context).unwrap(), Some(q.clone()));
    // This is b · q modulo each of the first 40 primes.
    let near = &b * &q + product(large_primes().take(40));
    assert_eq!(near.divide(&b, &context).unwrap(), None);
}

#[test]
fn factoring_passes_any_number_of_unlucky_primes() {
    let n = product(large_primes().take(30));
    let parts = [&n * p("x*y") + p("1"), &n * p("x*y") + p("x+y")];
    assert_eq!(factors(&(&parts[0] * &parts[1])), sorted(&parts));
    let n = product((2..256).chain(1 << 16..).filter(u64::is_prime).take(500));
    let parts = [&n * p("x") + p("1"), p("x^2+x+1")];
    assert_eq!(factors(&(&parts[0] * &parts[1])), sorted(&parts));
}

#[test]
fn a_large_galois_group_hinders_neither_gcds_nor_factors() {
    let (a, context) = (generic_field().generator(), Context::new());
    let g = p("x^2") + a.pow(15) * p("x") + &a;
    let u = p("x^40") + a.pow(15) * p("x^39+x^20+x^3") + a.pow(14);
    // u and x · u + 1 are coprime.
    let v = p("x") * &u + p("1");
    assert_eq!((&u * &g).gcd(&(&v * &g), &context).unwrap(), g);
    assert_eq!((&u * g.pow(2)).square_free_part(&context).unwrap(), &u * &g);
    // Each is linear in one variable, with coprime coefficients.
    let parts = [p("x^2+z") + &a * p("y*z"), p("y^2+1") + a.pow(15) * p("x*z")];
    assert_eq!(factors(&(&parts[0] * &parts[1])), sorted(&parts));
}

#[test]
fn resultants_take_any_power_of_the_generator() {
    let (a, context) = (generic_field().generator(), Context::new());
    let roots = [a.pow(15), a.pow(14) + p("x")];
    let f = p("y^80") + a.pow(15) * p("y^3+1");
    let values = roots.clone().map(|root| f.compose(&[p("x"), root, p("z")]));
    let g = (p("y") - &roots[0]) * (p("y") - &roots[1]);
    assert_eq!(g.resultant(&f, Var::Y, &context).unwrap(), &values[0] * &values[1]);
}

#[test]
fn resultants_pass_zero_divisors() {
    // Once the search for primes that split has ended, after 192 of them, every other prime divides
    // n. There θ · (θ⁷ − 1) = 0, so θ is a zero divisor.
    let n = product(large_primes().skip(192).step_by(2).take(8));
    let (minimal, context) = (p("x^8-x") - &n, Context::new());
    let field = Field::new(&minimal, &1.into(), &n.as_rational().unwrap(), &context).unwrap();
    let a = field.generator();
    // Res(θy² + 1, y² + xy + 1) = (θ − 1)² + θx².
    let resultant = (&a * p("y^2") + p("1")).resultant(&p("y^2+x*y+1"), Var::Y, &context);
    let other = p("y^2+x*y+1").resultant(&(&a * p("y^2") + p("1")), Var::Y, &context);
    let expected = (&a - p("1")).pow(2) + &a * p("x^2");
    assert_eq!((resultant.unwrap(), other.unwrap()), (expected.clone(), expected));
    let g = &a * p("x") + p("y");
    assert_eq!((&g * p("x+1")).gcd(&(&g * p("x+2")), &context).unwrap(), g.normalized());
}
