use super::plain;
use crate::{ErrorKind, parse, print};

#[test]
fn identities_between_radicals_hold_exactly() {
    for zero in [
        "sqrt(2)*sqrt(3) - sqrt(6)",
        r"√8 + Sqrt[2] - 3\sqrt2",
        "sqrt(3 + 2sqrt(2)) - 1 - 2^(1/2)",
        "sqrt(5 + 2sqrt(6)) - sqrt(2) - sqrt(3)",
        r"2^(1/3) 4^(1/3) + cbrt(-2) + ∛2 + \sqrt[3]{-8}",
        "1/(1 + sqrt(2)) + 1 - 2*2^-0.5",
        "GoldenRatio^2 - golden_ratio - 1",
        "root(t^2 - 3, -1) + sqrt(3)",
        "root(x^2 - sqrt(2), 1) - Surd[2, 4]",
        "a = root(7t^3 + 7t + 1, -0.14); 7a^3 + 7a + 1",
        "a = 3; root((t - a)(t^2 - a), 2.5) - 3",
    ] {
        assert_eq!(parse(zero), Ok(plain("0")), "{zero}");
    }
}

#[test]
fn the_field_is_the_least_that_holds_the_coefficients() {
    for (text, degree) in [
        ("sqrt(8) x + sqrt(2)", 2),
        ("(x - sqrt(2))(x + sqrt(2))", 1),
        ("(sqrt(2) + sqrt(3))^2 x", 2),
        ("sqrt(5 - sqrt(5)) x + sqrt(5)", 4),
        ("sqrt(2) x + 2^(1/3)", 6),
    ] {
        assert_eq!(parse(text).unwrap().field().degree(), degree, "{text}");
    }
}

#[test]
fn irrational_polynomials_print_and_read_back() {
    assert_eq!(
        print(&parse("GoldenRatio x - sqrt(20) y").unwrap()),
        "(1/2 + 1/2*sqrt(5))*x - 2*sqrt(5)*y"
    );
    for text in [
        "root(3t^2 + t - 1, -1) x + 1",
        "sqrt(2) x + sqrt(3) y + sqrt(5) z",
        "sqrt(5 - sqrt(5)) x^2 - sqrt(5)",
        "root(t^3 - 3t + 1, 0.3) x - y",
        // Two of its roots differ by about 1e-13.
        "root(t^7 - 2(1000t - 1)^2, 0.0011) x + 1",
    ] {
        let printed = print(&parse(text).unwrap());
        assert_eq!(parse(&format!("{printed} - ({text})")), Ok(plain("0")), "{printed}");
    }
}

#[test]
fn impossible_and_huge_numbers_are_refused() {
    for (text, kind) in [
        ("root(t^2 + 1, 0)", ErrorKind::NotPolynomial),
        ("root(t^2 - 2, 0)", ErrorKind::NotPolynomial),
        ("sqrt(1 - sqrt(2))", ErrorKind::NotPolynomial),
        ("x^sqrt(2)", ErrorKind::NotPolynomial),
        ("1/(sqrt(8) - 2sqrt(2))", ErrorKind::NotPolynomial),
        ("√2 + √3 + √5 + √7 + √11", ErrorKind::Limit),
        ("2^0.333333", ErrorKind::Limit),
        ("(1 + sqrt(2))^1000000", ErrorKind::Limit),
        ("(3^40000 + 1)^(1/16)", ErrorKind::Limit),
    ] {
        assert_eq!(parse(text).map_err(|error| error.kind()).err(), Some(kind), "{text}");
    }
}
