use super::plain;
use crate::{Parser, parse, print};

#[test]
fn reads_equations_as_they_are_found() {
    let cases = [
        ("x**2+y**2 == 1", "x^2+y^2-1"),
        ("x² + y¹⁰ − 2·x×y – ½z", "x^2+y^10-2*x*y-z/2"),
        ("X^2+Y^2-Z", "x^2+y^2-z"),
        ("𝑥²＋𝑦\u{a0}=\u{200b}１", "x^2+y-1"),
        ("-x^2-y", "0-x^2-y"),
        ("9/4 y^2 - 7xyz/2 + 1/2x", "9*y^2/4-7*x*y*z/2+x/2"),
        ("(y-x)(x-1)=4(x+y)^2.", "(y-x)*(x-1)-4*(x+y)^2"),
        ("0.1*x+.5*y-1e-3*z+3.", "x/10+y/2-z/1000+3"),
        ("1.5*^-1 x + 2^-2 + 2E2y", "3*x/20+1/4+200*y"),
        ("x^2^3 - 2052//2055*y", "x^8-2052*y/2055"),
        ("x.^2 + 2.*x.*y", "x^2+2*x*y"),
        (r"$\left(x^{2}+\frac{9}{4}y\right)^{2} - x\,z \cdot \tfrac12 = 0$", "(x^2+9*y/4)^2-x*z/2"),
        (r"{\displaystyle x^{2}=y^{2}z.}", "x^2-y^2*z"),
        ("\\begin{align*}\nx^2 &+ y \\\\\n &- z = 0,\n\\end{align*}", "x^2+y-z"),
        ("f(x,y,z) = x^2+y-z = 0", "x^2+y-z"),
        ("F(y, x) = y - x^2", "y-x^2"),
        ("f[u_, v_] := u^2 - v (* a parabola *)", "x^2-y"),
        ("surface := x^2+y = 1:", "x^2+y-1"),
        ("poly f = x^2+y;", "x^2+y"),
        ("C: y^2 = x^3", "y^2-x^3"),
        ("Eq(x**2, Rational(1, 3)*pow(y, 3))", "x^2-y^3/3"),
        ("z = xy", "z-x*y"),
        ("xy = 1", "x*y-1"),
        ("r = 1/2; q = x^2+y^2; q = r^2", "x^2+y^2-1/4"),
        (r"α = 2; \beta_1 = 3; \[Alpha] x + β₁ y + beta1", "2*x+3*y+3"),
        ("a = 2; ab = 3; b = 5; ab x + ba y", "3*x+10*y"),
        ("T(t) = 2t^2 - 1; T(T(x)) + T(y)", "8*x^4-8*x^2+2*y^2"),
        ("# a torus\nR = 2 # wide\n\n(x^2\n y + R)^2 -\n  x\n  + y\n = 1\n", "(x^2*y+2)^2-x+y-1"),
        ("'x - y'", "x-y"),
        ("(-1)^(10^30) x + 0^5", "x"),
        ("x^1000 + y^1000 - 1", "x^1000+y^1000-1"),
    ];
    for (typed, meant) in cases {
        assert_eq!(parse(typed), Ok(plain(meant)), "{typed}");
    }
}

#[test]
fn options_rename_set_and_shorten() {
    let read = |parser: Parser, text| parser.parse(text).unwrap().polynomial().clone();
    assert_eq!(read(Parser::new().variables(["u", "v", "w"]), "u^2-v^2w"), plain("x^2-y^2*z"));
    assert_eq!(
        read(Parser::new().variables(["x1", "x2"]), "x1x2 - x_{2}^2 + x₁"),
        plain("x*y-y^2+x")
    );
    assert_eq!(read(Parser::new().set("a", "0.5").set("b", "2a"), "a = 7; ax + b"), plain("x/2+1"));
    assert_eq!(read(Parser::new().set("r", "4"), "r = x^2"), plain("4-x^2"));
    assert_eq!(
        read(Parser::new().short_powers(true), "x2+2z2 = y3(1−y)3"),
        plain("x^2+2*z^2-y^3*(1-y)^3")
    );
    for parser in [
        Parser::new().variables(["u", "u"]),
        Parser::new().variables(["u"]),
        Parser::new().set("x", "1"),
        Parser::new().set("2", "1"),
    ] {
        assert!(parser.parse("1").is_err(), "{parser:?}");
    }
}

#[test]
fn warns_of_rounded_irrationals_and_unused_parameters() {
    let warnings = |parser: Parser, text| -> Vec<String> {
        parser
            .parse(text)
            .unwrap()
            .warnings()
            .iter()
            .map(|warning| warning.message().to_owned())
            .collect()
    };
    for (text, exact) in [
        ("1.41421356 x - 1.41421356", "sqrt(2)"),
        ("1.732 x", "sqrt(3)"),
        ("2.23606797749978969640917 x", "sqrt(5)"),
        ("1.618034 x", "(1 + sqrt(5))/2"),
        ("0.70710678 x", "sqrt(2)/2"),
        ("20.7846 x", "12*sqrt(3)"),
    ] {
        let found = warnings(Parser::new(), text);
        assert!(
            found.len() == 1 && found[0].ends_with(&format!("rounded {exact}")),
            "{text}: {found:?}"
        );
    }
    assert!(
        warnings(Parser::new(), "1.4x + 1.73 + 0.123456y + 1.4140001 + root(t^2 - 3, -1.732)")
            .is_empty()
    );
    assert_eq!(warnings(Parser::new().set("a", "1"), "x"), ["the equation does not use `a`"]);
}

#[test]
fn prints_highest_degree_first() {
    assert_eq!(print(&plain("1-x/2-y^2*z+3*x*y")), "-y^2*z + 3*x*y - 1/2*x + 1");
    assert_eq!(print(&plain("x-x")), "0");
}

#[test]
fn a_large_dense_expansion_reads_back() {
    let dense = parse("(x + y + z + 1)^40").unwrap();
    assert_eq!(dense.term_count(), 43 * 42 * 41 / 6);
    assert!(parse(&print(&dense)) == Ok(dense));
}
