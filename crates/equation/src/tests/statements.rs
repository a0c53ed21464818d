use super::plain;
use crate::{Parser, decode, parse};

#[test]
fn definitions_come_in_any_order_and_several_at_once() {
    for (typed, meant) in [
        ("x^2 + y^2 = r^2\nr = 3", "x^2+y^2-9"),
        ("a = 2; y = ax + b; b = c/2; c = 3a", "y-2*x-3"),
        ("y = m x + c, m = 2, c = 1", "y-2*x-1"),
        ("k x^2 = y where k = 2", "2*x^2-y"),
        ("f(x, y) = x - k y\nk = 5", "x-5*y"),
        ("a, b = 1/2, -5.0\nx**4 + a*y + b*z", "x^4+y/2-5*z"),
        ("(a, b) = (1, 2); a x + b y", "x+2*y"),
    ] {
        assert_eq!(parse(typed), Ok(plain(meant)), "{typed}");
    }
    let overridden = Parser::new().set("r", "2").parse("x = r; r = 3").unwrap();
    assert_eq!(overridden.polynomial(), &plain("x-2"));
    for text in [
        "x = 1; w = 2",
        "w = 1 and z > 0; x = a; a = 1",
        "x = a; a = 1; a = 2",
        "x = a; a = b; b = a",
        "a, b = 1, 2, 3; a x",
    ] {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn coordinates_may_have_indices() {
    for (typed, meant) in [
        ("x[0]**2 + x[1]**2 - x[2]", "x^2+y^2-z"),
        ("p[0] - 2p[2]", "x-2*z"),
        ("x[1] + 2x[2] + 3x[3]", "x+2*y+3*z"),
        ("x(1)^2 - sqrt(4) x(2)", "x^2-2*y"),
        ("x[[1]]^2 + x[[2]]", "x^2+y"),
    ] {
        assert_eq!(parse(typed), Ok(plain(meant)), "{typed}");
    }
    let named = Parser::new().variables(["x1", "x2"]).parse("x[1] - x[2]^2").unwrap();
    assert_eq!(named.polynomial(), &plain("x-y^2"));
    for text in ["x[0] + x[3]", "x[0] + y", "x[0] + y[1]", "x[0] + x"] {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn the_names_of_other_programs_yield_to_the_text() {
    for (typed, meant) in [
        ("np.sqrt(4)*x - sp.S(1)/2 + np.power(y, 2) + sp.root(8, 3)", "2*x+y^2+3/2"),
        ("d = 2; e = 3; g = 5; deg x", "30*x"),
        ("square(t) = t^3; square(x)", "x^3"),
        ("pi = 3; sin(x) = x - x^3/6; y = pi sin(x)", "y-3*x+x^3/2"),
        ("abs(t) = t^2; abs(x) - y", "x^2-y"),
        ("x~=~y", "x-y"),
    ] {
        assert_eq!(parse(typed), Ok(plain(meant)), "{typed}");
    }
}

#[test]
fn the_typed_text_has_the_definitions_that_it_needs() {
    let surfer =
        "surface_parameter_b=1\nsurface_parameter_a=0.5\nsurface_equation=x^2-a\nscale_factor=1";
    for (text, typed) in [
        (
            "# a torus\nR = 2 # wide\nu = 1; q = R^2\n(x² + q)² # left\n   = y;",
            "R = 2; q = R^2; (x² + q)² = y",
        ),
        (r"$\left(x+1\right)^{2} \le y$", r"\left(x+1\right)^{2} \le y"),
        (&decode(surfer.as_bytes()).unwrap(), "a = 0.5; x^2-a"),
        ("x = r; r = 3", "r = 3; x = r"),
        (
            "n = 2; ContourPlot[x y, {x, -n, n}, {y, 0, 1}, Contours -> {1, 2}]",
            "x y = 1 or x y = 2",
        ),
        (
            "RegionPlot[x < 0 || y < 0, {x, 0, 1}, {y, 0, 1}, RegionFunction -> (# < #2 &)]",
            "(x < 0 || y < 0) and x < y",
        ),
        ("f = @(u, v) u.^2 - v; % a parabola\nfimplicit(f)", "u.^2 - v"),
    ] {
        assert_eq!(Parser::new().parse_condition(text).unwrap().typed(), typed);
    }
    assert_eq!(Parser::new().set("a", "3").parse("a = 1; a x").unwrap().typed(), "a = 3; a x");
}
