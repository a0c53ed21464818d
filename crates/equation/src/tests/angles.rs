use super::plain;
use crate::ErrorKind::*;
use crate::arithmetic::{approximate, to_f64};
use crate::{Parser, parse};
use std::f64::consts::PI;

#[test]
fn identities_between_angles_hold_exactly() {
    for zero in [
        "cos(0) - 1",
        "sin(pi) + cos(-7 Pi/2) + tan(3π)",
        "2 cos(pi/5) - GoldenRatio",
        "sin(2pi/7)^2 + cos^2(2pi/7) - 1",
        "8 cos(20°) cos(40 Degree) cosd(80) - 1",
        "tan(pi/7) tan(2pi/7) tan(3pi/7) - sqrt(7)",
        "cot(pi/8) - 1 - sec(pi/4)",
        "sin(3°) cos(69°) + cos(3°) sin(69°) - sin(72°)",
        "csc(-30 deg) + 2",
        r"\cos\frac{\pi}{3} - \sin 30^\circ + \tan{45^{\circ}} - sinpi(1/2)",
        "sin² 60° cos 60° - 3/8",
        "np.cos(np.radians(60)) - math.sin(math.pi/6)",
        "a = 2pi/5; b = a + a; 2 cos a + 2 cos b + 1",
        "c(t) = cos(t); turn(k) = 2 pi k/3; c(turn(1)) + c(turn(2)) + 1",
    ] {
        assert_eq!(parse(zero), Ok(plain("0")), "{zero}");
    }
}

#[test]
fn each_value_is_the_right_conjugate() {
    for n in [1, 2, 3, 4, 5, 6, 7, 9, 12, 16] {
        for k in -1..=2 * n {
            let angle = f64::from(k) * PI / f64::from(n);
            for (name, expected) in [("sin", angle.sin()), ("cos", angle.cos())] {
                let value = to_f64(&approximate(&parse(&format!("{name}({k} pi/{n})")).unwrap()));
                assert!((value - expected).abs() < 1e-12, "{name}({k} pi/{n}) = {value}");
            }
        }
    }
    assert_eq!(parse("x cos(3°)").unwrap().field().degree(), 16);
}

#[test]
fn a_rounded_pi_is_pi_only_in_an_angle() {
    for text in ["cos(2*3.14159265358979/6) x", "p = 3.1416; x cos(p/3)"] {
        let equation = Parser::new().parse(text).unwrap();
        assert_eq!(equation.polynomial(), &plain("x/2"));
        let [warning] = equation.warnings() else { panic!("{:?}", equation.warnings()) };
        assert!(warning.message().contains("read as pi"));
    }
    assert_eq!(parse("3.1416 x"), Ok(plain("3927*x/1250")));
}

#[test]
fn other_arguments_are_refused() {
    for (text, kind, place) in [
        ("y - sin 2x", NotPolynomial, "sin"),
        ("sin(pi x)", NotPolynomial, "sin"),
        ("x cos(1)", NotPolynomial, "1"),
        ("x cos(3.14)", NotPolynomial, "3.14"),
        ("x cos(pi^2)", NotPolynomial, "pi^2"),
        ("x tan(90°)", NotPolynomial, "tan(90°)"),
        ("a = pi/2; a x", NotPolynomial, "pi"),
        ("30° x", NotPolynomial, "°"),
        ("sin x y", Syntax, "sin x y"),
        ("x cos 2pi/5", Syntax, "cos 2pi/"),
        ("x sin^-1(pi)", Syntax, "^"),
        ("x cos(1°)", Limit, "cos(1°)"),
        ("x cos(pi/10^30)", Limit, "cos(pi/10^30)"),
    ] {
        let error = parse(text).expect_err(text);
        let underlined = &text[error.location().expect(text).span()];
        assert_eq!((error.kind(), underlined), (kind, place), "{text}: {error}");
    }
}

#[test]
fn the_planes_of_a_regular_octagon_multiply_to_a_rational_polynomial() {
    let side = |k| format!("(cos({k}*3.14159265358979/4)*x + sin({k}*3.14159265358979/4)*y - 1)");
    let octagon: String = (0..8).map(side).collect();
    assert_eq!(parse(&octagon), Ok(plain("(x^2-1)*(y^2-1)*((x+y)^2-2)*((x-y)^2-2)/4")));
}
