use fastrand::Rng;
use isotopy_poly::{Context, Poly, Rational, Var};

use super::{Expansion, Part, Shape, Table, kernel};
use crate::{Bounds, Interval};

fn rational(x: f64) -> Rational {
    Rational::try_from(x).unwrap()
}

/// A polynomial whose variables and value have the given binary orders of magnitude.
fn random_poly(rng: &mut Rng, shift: i64, size: i64) -> Poly {
    let most = [rng.u32(0..6), rng.u32(0..6), rng.u32(0..6)];
    Poly::from_terms((0..rng.usize(1..12)).map(|_| {
        let powers = most.map(|most| rng.u32(0..=most));
        let value =
            Rational::from_signeds(rng.i64(1..100) * (1 - 2 * rng.i64(0..2)), rng.i64(1..9));
        (powers, value << (size - shift * i64::from(powers.iter().sum::<u32>())))
    }))
}

/// A derivative with respect to the unit coordinates of a box, exactly.
fn exact(f: &Poly, bounds: &Bounds, point: [f64; 3], orders: [u8; 3]) -> Rational {
    let mut f = f.clone();
    for (axis, var) in Var::ALL.into_iter().enumerate() {
        let width = bounds.hi(axis) - bounds.lo(axis);
        for _ in 0..orders[axis] {
            f = f.derivative(var).scale(&width);
        }
        f = f.substitute(var, &(bounds.lo(axis) + width * rational(point[axis])));
    }
    f.as_rational().unwrap()
}

/// Checks that one positive multiple of `f` lies in all of many enclosures.
fn check(table: &Table, f: &Poly, bounds: &Bounds, rng: &mut Rng) {
    let (mut least, mut most) = (Rational::from(0), None::<Rational>);
    let mut note = |range: Interval, value: &Rational| {
        if *value == 0 {
            return assert!(range.contains_zero(), "{f} on {bounds}");
        }
        let [a, b] = [range.lo(), range.hi()].map(|end| rational(end) / value);
        let (lo, hi) = if a < b { (a, b) } else { (b, a) };
        least = lo.max(least.clone());
        most = Some(most.take().map_or(hi.clone(), |most| most.min(hi)));
    };
    for _ in 0..12 {
        let parts = [0; 3].map(|_| [Part::Low, Part::High, Part::All, Part::All][rng.usize(..4)]);
        let point = parts.map(|part| match part {
            Part::Low => 0.0,
            Part::High => 1.0,
            Part::All => rng.f64(),
        });
        let orders = [0; 3].map(|_| rng.u8(0..5).saturating_sub(2));
        let value = exact(f, bounds, point, orders);
        note(table.range(parts, orders), &value);
        note(table.range([Part::All; 3], orders), &value);
        note(table.at(point, orders), &value);
        let axis = rng.usize(..3);
        let line = table.line(axis, point);
        let spread = Interval::new(-line.error(), line.error());
        note(Interval::point(line.at(point[axis])) + spread, &exact(f, bounds, point, [0; 3]));
    }
    assert!(most.is_none_or(|most| most > 0 && least <= most), "{f} on {bounds}");
}

#[test]
fn tables_and_their_parts_enclose_the_polynomial() {
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let shift = [0, 0, 0, 900, -900][rng.usize(..5)];
        let size = [0, 5000, -5000][rng.usize(..3)];
        let f = random_poly(&mut rng, shift, size);
        let mut bounds = Bounds::new((0..3).map(|_| {
            let lo = Rational::from_signeds(rng.i64(-30..30), 7);
            let hi = &lo + (Rational::from(3) >> rng.i64(0..20));
            (lo << shift, hi << shift)
        }))
        .unwrap();
        let expansion = Expansion::new(&f).unwrap();
        check(&expansion.precise(&bounds, &Context::new()).unwrap(), &f, &bounds, &mut rng);
        let mut table = expansion.rounded(bounds.rounded());
        check(&table, &f, &bounds, &mut rng);
        // Subtracting its value at an inner point keeps the polynomial alive under splitting.
        let g = &f - &Poly::constant(exact(&f, &bounds, [0.3, 0.6, 0.7], [0; 3]));
        let expansion = Expansion::new(&g).unwrap();
        table = expansion.rounded(bounds.rounded());
        for _ in 0..3 {
            let (mut seen, mut alive) = (0, None);
            table.split(3, |number, part| {
                seen |= 1 << number;
                let half = Bounds::new((0..3).map(|axis| {
                    let (lo, hi) = (bounds.lo(axis).clone(), bounds.hi(axis).clone());
                    let middle = (&lo + &hi) >> 1;
                    if number >> axis & 1 == 1 { (middle, hi) } else { (lo, middle) }
                }))
                .unwrap();
                match part {
                    Ok(part) => alive = Some((part, half)),
                    Err(positive) => assert_eq!(exact(&g, &half, [0.5; 3], [0; 3]) > 0, positive),
                }
            });
            assert_eq!(seen, 255);
            let Some(next) = alive else { break };
            (table, bounds) = next;
            check(&table, &g, &bounds, &mut rng);
        }
    }
}

#[test]
fn a_precise_table_survives_cancellation() {
    let f: Poly = "(3*x - 1)^8 + (7*y - 1)^8 + 1/10^90".parse().unwrap();
    let bounds: Bounds =
        "0.333333333334,0.333333333335,0.142857142858,0.14285714286".parse().unwrap();
    let expansion = Expansion::new(&f).unwrap();
    assert!(expansion.rounded(bounds.rounded()).range([Part::All; 3], [0; 3]).contains_zero());
    let table = expansion.precise(&bounds, &Context::new()).unwrap();
    assert!(table.range([Part::All; 3], [0; 3]).lo() > 0.0);
    assert!(table.error() < 1e-12 * table.magnitude());
}

#[test]
fn a_precise_table_is_accurate_at_every_degree() {
    // On these sides x^n is on one side of 2 throughout, and is strictly monotone.
    for degree in (20..=600).step_by(20) {
        let f: Poly = format!("x^{degree} - 2").parse().unwrap();
        let expansion = Expansion::new(&f).unwrap();
        for (side, is_above) in [("0.998,0.999", false), ("1.04,1.041", true), ("-2.01,-2", true)] {
            let bounds = format!("{side},0,1").parse().unwrap();
            let table = expansion.precise(&bounds, &Context::new()).unwrap();
            assert!(table.error() < 1e-11 * table.magnitude(), "{f} on {side}");
            let sign = table.range([Part::All; 3], [0; 3]).sign();
            assert_eq!(sign, Some(is_above.cmp(&!is_above)), "{f} on {side}");
        }
    }
    // 1.002^260 = 1.68… and 1.003^260 = 2.17…
    let f: Poly = "x^260 - 2".parse().unwrap();
    let bounds = "1.002,1.003,0,1,0,1".parse().unwrap();
    let expansion = Expansion::new(&f).unwrap();
    let table = expansion.precise(&bounds, &Context::new()).unwrap();
    assert!(table.at([0.0; 3], [0; 3]).hi() < 0.0 && table.at([1.0; 3], [0; 3]).lo() > 0.0);
    assert!(table.range([Part::All; 3], [1, 0, 0]).lo() > 0.0);
    check(&table, &f, &bounds, &mut Rng::with_seed(0));
}

#[test]
fn a_model_encloses_its_function() {
    // The function is p + r, where r = s⁴/16 in the variable s of x, which is 2x − 1.
    let p: Poly = "3 - (2*x - 1) + 5*(2*x - 1)*(2*y - 1)^2".parse().unwrap();
    let f = &p + &"(2*x - 1)^4/16".parse::<Poly>().unwrap();
    let shape = Shape::new([1, 2, 0]).unwrap();
    let coefficients = [3.0, 0.0, 0.0, -1.0, 0.0, 5.0].map(Interval::point);
    let model = shape.model(&coefficients, |orders| match orders {
        [x, 0, 0] => [1.0 / 16.0, 0.5, 3.0][usize::from(x)],
        _ => 0.0,
    });
    let (cube, mut rng) = ("0,1,0,1,0,1".parse().unwrap(), Rng::with_seed(0));
    for _ in 0..200 {
        let point = [0; 3].map(|_| f64::from(rng.u8(..=4)) / 4.0);
        let orders = [rng.u8(..4), rng.u8(..3), 0];
        let value = exact(&f, &cube, point, orders);
        for range in [model.at(point, orders), model.range([Part::All; 3], orders)] {
            assert!(range.lo() <= value && value <= range.hi(), "{orders:?} at {point:?}");
        }
    }
    assert!(model.range([Part::Low, Part::Low, Part::All], [0; 3]).hi() < -0.9);
    for wrong in [&coefficients[1..], &[Interval::ENTIRE; 6]] {
        assert_eq!(shape.model(wrong, |_| 0.0).at([0.5; 3], [0; 3]), Interval::ENTIRE);
    }
}

#[test]
fn vector_kernels_match_the_portable_ones() {
    let mut rng = Rng::with_seed(1);
    for (rows, run) in (2..14).flat_map(|rows| (1..20).map(move |run| (rows, run))) {
        let mut random = |count| (0..count).map(|_| rng.f64() - 0.5).collect::<Vec<_>>();
        let values = random(rows * run);
        let mask: Vec<_> = (0..rows * run).map(|q| [0.0, f64::NAN][q % 2]).collect();
        let [mut a, mut b, mut c, mut d] = [0; 4].map(|_| vec![0.0; rows * run]);
        kernel::halve(&values, rows, &mut a, &mut b);
        kernel::halve_portable(&values, rows, &mut c, &mut d);
        assert_eq!((&a, &b), (&c, &d));
        kernel::horner(&values, rows, [-0.3, 0.9], &mut a);
        kernel::horner_portable(&values, rows, [-0.3, 0.9], &mut c);
        assert_eq!(a, c);
        assert_eq!(kernel::extremes(&values), kernel::extremes_portable(&values));
        let portable = kernel::differences_portable(&values, run, &mask);
        assert_eq!(kernel::differences(&values, run, &mask), portable);
    }
}
