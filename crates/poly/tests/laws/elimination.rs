//! Resultants, subresultants, discriminants and norms.

use std::time::Duration;

use super::*;
use isotopy_poly::{Error, Subresultants};

/// Laplace expansion, sharing the minors on the first rows.
fn determinant(rows: &[Vec<Poly>]) -> Poly {
    let mut minors = vec![Poly::one()];
    for columns in 1u32..1 << rows.len() {
        let row = &rows[columns.count_ones() as usize - 1];
        let term = |c: usize| {
            let term = &row[c] * &minors[columns as usize ^ 1 << c];
            if (columns >> c).count_ones() % 2 == 1 { term } else { -term }
        };
        minors.push((0..rows.len()).filter(|c| columns >> c & 1 == 1).map(term).sum());
    }
    minors.pop().unwrap()
}

fn by_definition(a: &Poly, b: &Poly, var: Var, j: u32) -> Poly {
    let (m, n) = (a.degree(var), b.degree(var));
    let shifts = |f: &Poly, count: u32| -> Vec<Poly> {
        (0..count).rev().map(|s| f * Poly::var(var).pow(s)).collect()
    };
    let row = |f: &Poly| {
        let low = (0..=j).map(|k| f.coefficient(var, k) * Poly::var(var).pow(k)).sum();
        (j + 1..m + n - j).rev().map(|k| f.coefficient(var, k)).chain([low]).collect()
    };
    determinant(&[shifts(a, n - j), shifts(b, m - j)].concat().iter().map(row).collect::<Vec<_>>())
}

#[test]
fn subresultants_are_the_determinants() {
    for_seeds(300, |rng, field, context| {
        let var = Var::ALL[rng.usize(..3)];
        let degrees = Var::ALL.map(|v| if v == var { 4 } else { rng.u32(..3) });
        let (a, b) = (poly(rng, field, degrees), poly(rng, field, degrees));
        let least = a.degree(var).min(b.degree(var));
        let mut chain = Subresultants::new(&a, &b, var);
        for j in 0..least {
            let expected = by_definition(&a, &b, var, j);
            assert_eq!(chain.get(j, context).unwrap(), expected, "{a}, {b}, {j}");
            let principal = a.principal_subresultant(&b, var, j, context).unwrap();
            assert_eq!(principal, expected.coefficient(var, j), "{a}, {b}, {j}");
            assert_eq!(a.subresultant(&b, var, j, context).unwrap(), expected, "{a}, {b}, {j}");
            if j == 0 {
                assert_eq!(a.resultant(&b, var, context).unwrap(), expected, "{a}, {b}");
            }
        }
        assert!(a.subresultant(&b, var, least, context).is_err());
    });
}

#[test]
fn a_chain_gives_the_same_members_in_any_order() {
    for_seeds(40, |rng, field, context| {
        let [a, b] = [9, 8].map(|n| poly(rng, field, [1, n - 1, 0]) + p("x*y").pow(n));
        let mut chain = Subresultants::new(&a, &b, Var::Y);
        let jumps = [(); 4].map(|()| rng.u32(..8));
        for j in (rng.u32(..3)..8).chain(jumps) {
            assert_eq!(chain.get(j, context), a.subresultant(&b, Var::Y, j, context), "{a}, {b}");
        }
        assert!(chain.get(8, context).is_err());
    });
}

#[test]
fn resultants_are_multiplicative() {
    for_seeds(60, |rng, field, context| {
        let high = if field.degree() == 1 { 30 } else { 5 };
        let [a, b, c] = [high, 3, 6].map(|degree| poly(rng, field, [2, degree, 0]));
        let res = |f: &Poly| f.resultant(&c, Var::Y, context).unwrap();
        assert_eq!(res(&(&a * &b)), res(&a) * res(&b), "{a}, {b}, {c}");
    });
}

#[test]
fn discriminant_is_the_product_of_squared_differences() {
    for_seeds(60, |rng, field, context| {
        let count = rng.usize(2..5);
        let roots: Vec<Poly> = (0..count).map(|_| poly(rng, field, [1, 0, 0])).collect();
        let lead = poly(rng, field, [1, 1, 0]);
        let f = roots.iter().map(|root| p("z") - root).product::<Poly>() * &lead;
        let pairs = (0..count).flat_map(|i| (0..i).map(move |j| (i, j)));
        let differences: Poly = pairs.map(|(i, j)| &roots[i] - &roots[j]).product();
        let expected = (differences * lead.pow(count as u32 - 1)).pow(2);
        assert_eq!(f.discriminant(Var::Z, context).unwrap(), expected);
    });
    let disc = |text| p(text).discriminant(Var::Z, &Context::new()).unwrap();
    assert_eq!(disc("z^3+x*z+y"), p("-4*x^3-27*y^2"));
    assert_eq!(disc("x*z^4+y"), p("256*x^3*y^3"));
    assert_eq!(disc("x*z^2"), p("0"));
}

#[test]
fn norms_are_products_of_conjugates() {
    let (a, context) = (field("7*x^3+7*x+1", -1, 0).generator(), Context::new());
    assert_eq!((p("y") - a * p("z")).norm(&context).unwrap(), p("y^3+y*z^2+z^3/7"));
    for_seeds(40, |rng, field, context| {
        let [f, g] = [(); 2].map(|()| poly(rng, field, [1, 1, 0]));
        let norm = |f: &Poly| f.norm(context).unwrap().pow(field.degree() / f.field().degree());
        assert_eq!(norm(&(&f * &g)), norm(&f) * norm(&g));
    });
}

#[test]
fn long_work_stops_and_huge_work_is_refused() {
    let f = p("(x+2*y+3*z+5)^22+(x*y-z)^10+z^3");
    let context = Context::new().with_time_limit(Duration::from_millis(20));
    assert_eq!(f.discriminant(Var::Z, &context), Err(Error::TimeLimit));
    let sparse = p("z^300+x^299*z+y^298*z^2+x*y+1").discriminant(Var::Z, &Context::new());
    assert!(matches!(sparse, Err(Error::Limit { .. })));
    let context = Context::new();
    context.clone().cancel();
    assert_eq!(f.factor(&context), Err(Error::Cancelled));
}
