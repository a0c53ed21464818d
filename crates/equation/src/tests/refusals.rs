use crate::ErrorKind::{self, *};
use crate::{Parser, parse};
use isotopy_poly::Context;

#[test]
fn refusals_underline_the_fault() {
    let cases: &[(&str, ErrorKind, &str)] = &[
        ("1 000*x", Syntax, "1 000"),
        ("1.000.000*x", Syntax, "1.000.000"),
        ("0,5*x", Syntax, ","),
        ("y + 1½x", Syntax, "1½"),
        (r"-2\frac{1}{2}x", Syntax, r"-2\frac{1}{2}"),
        (r"\sqrt23 x", Syntax, "23"),
        ("x2+z2", LostExponent, "x2"),
        ("(1-y)3", LostExponent, ")3"),
        ("x[1]^2 + x[2]^2", Syntax, "x[1]"),
        ("x(1)^2 + y", Syntax, "x(1)"),
        ("x[[2]] + y", Syntax, "x[[2]]"),
        ("x ~= 0", NotPolynomial, "~="),
        ("x²^3", Syntax, "^"),
        ("x/2//3", Syntax, "//"),
        ("x + X", Syntax, "X"),
        ("e = 2; 3e-1 + x", Syntax, "3e-1"),
        ("a = 1; b = 2; ab = 3; abx", Syntax, "abx"),
        ("x^2 + y^2 - 1\nx + y", Syntax, "x^2 + y^2 - 1"),
        ("x = 1; y = 2", Syntax, "x = 1"),
        ("a = 1; a = 2; x", Syntax, "a"),
        ("x = y = z", Syntax, "="),
        ("f(x) = x^2", Syntax, "f"),
        ("a = 1", Syntax, "a"),
        ("(x + 1", Syntax, "("),
        ("(x + 1]", Syntax, "]"),
        ("x +", Syntax, ""),
        ("x ± y", Syntax, "±"),
        ("r = x^2 + y^2", UnknownName, "r"),
        ("ax = y", UnknownName, "ax"),
        ("x^2 - r^2", UnknownName, "r"),
        ("x_2 + y", UnknownName, "x_2"),
        ("xsin(y)", NotPolynomial, "sin"),
        ("π x", NotPolynomial, "π"),
        ("sqrt(x) + y", NotPolynomial, "sqrt(x)"),
        ("sqrt(-1) x", NotPolynomial, "sqrt(-1)"),
        ("(-8)^(1/3) x", NotPolynomial, "(-8)^(1/3)"),
        ("root(2, 3) x", NotPolynomial, "2"),
        ("root(t^2 - x, 3)", NotPolynomial, "t^2 - x"),
        ("1/x + y", NotPolynomial, "x"),
        ("x/(1 - 1)", NotPolynomial, "(1 - 1)"),
        ("x^-1", NotPolynomial, "-1"),
        ("x^1.5", NotPolynomial, "1.5"),
        ("2^x", NotPolynomial, "x"),
        ("x < 1", NotPolynomial, "<"),
        ("|x| = 1", NotPolynomial, "|"),
    ];
    for &(text, kind, place) in cases {
        let error = parse(text).expect_err(text);
        let underlined = &text[error.location().expect(text).span()];
        assert_eq!((error.kind(), underlined), (kind, place), "{text}: {error}");
    }
}

#[test]
fn an_error_shows_its_line_and_a_fix() {
    let shown = parse("a = 1\r\nx² + y2").unwrap_err().to_string();
    let expected = "`y2` could be a power or a product\n 2 | x² + y2\n   |      ^^\nhelp: write `y^2` or `y*2`";
    assert_eq!(shown, expected);
    assert!(parse(" # nothing\n").unwrap_err().message().contains("empty"));
    assert!(parse(&("x + ".repeat(500) + "?")).unwrap_err().to_string().len() < 300);
}

#[test]
fn huge_input_meets_a_limit() {
    let doubling =
        (1..60).map(|i| format!("g{i}(t) = g{0}(t) + g{0}(t); ", i - 1)).collect::<String>();
    let chain = (1..1000).map(|i| format!("g{i}(t) = g{}(t); ", i - 1)).collect::<String>();
    for text in [
        "(x+y+z+1)^100000".to_owned(),
        "x^600 y^600".to_owned(),
        "(x+y+z+1)^1000".to_owned(),
        "(10^5000 x + y + 1)^100".to_owned(),
        "10^10^10*x".to_owned(),
        "3^60000 x".to_owned(),
        "1e999999999999 x".to_owned(),
        "1e19000 x + ".repeat(5000) + "1",
        "(".repeat(5000) + "x",
        "1^".repeat(5000) + "1",
        "√".repeat(5000) + "1",
        "x+".repeat(3 << 20),
        format!("g0(t) = t; {doubling} g59(x)"),
        format!("g0(t) = t; {chain} g999(x)"),
    ] {
        assert_eq!(parse(&text).map_err(|error| error.kind()).err(), Some(Limit), "{text:.40}");
    }
    assert!(parse(&("1-2*-(".repeat(100) + "x" + &")^1".repeat(100))).is_ok());
}

#[test]
fn a_cancelled_context_stops_reading() {
    let context = Context::new();
    context.cancel();
    assert_eq!(Parser::new().context(context).parse("x + y").unwrap_err().kind(), Interrupted);
}
