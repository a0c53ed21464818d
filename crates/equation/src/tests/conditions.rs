use super::plain;
use crate::ErrorKind::{self, *};
use crate::{Parser, decode, parse, parse_condition, print_condition, print_relation};
use isotopy_condition::Formula;
use isotopy_poly::{Context, Rational};

fn understood(text: &str) -> String {
    print_condition(&parse_condition(text).unwrap_or_else(|error| panic!("{text}: {error}")))
}

#[track_caller]
fn all_mean(meant: &str, texts: &[&str]) {
    for text in texts.iter().chain([&meant]) {
        assert_eq!(understood(text), meant, "{text}");
    }
}

#[test]
fn comparisons_have_many_spellings() {
    all_mean(
        "x <= y",
        &["x<=y", "x ≤ y", "x ⩽ y", r"x\le y", r"x \leqslant y", "Le(x, y)", r"x \[LessEqual] y"],
    );
    all_mean("x >= y", &["x ≥ y", r"x \geq y", "GreaterEqual[x, y]", "not x < y", "x\n>=\ny"]);
    all_mean("x < y", &[r"x \lt y", "x ＜ y", "(x < y)", "[{x < y}]", "f = x < y", "'x < y'"]);
    all_mean(
        "x != y",
        &["x ≠ y", "x<>y", "x ~= y", r"x \neq y", r"x \not= y", "Ne(x, y)", "!(x == y)"],
    );
    all_mean("x - y = 0", &["x = y", "not x != y", "(x == y)", "!!Eq(x, y)"]);
    all_mean("0 < x and x <= y and y = z", &["0 < x ≤ y = z"]);
}

#[test]
fn connectives_have_many_spellings() {
    all_mean(
        "x > 0 and -y > 1",
        &[
            "x>0&&-y>1",
            "x>0&-y>1",
            "x > 0 & -y > 1",
            "(x > 0) & (-y > 1)",
            "x > 0 AND -y > 1",
            "x > 0 ∧ -y > 1",
            "x > 0 and\n-y > 1",
            "x > 0\n&& -y > 1",
            "x > 0 &&\n -y > 1",
            r"x > 0 \land -y > 1",
            r"x > 0 \text{ and } -y > 1",
            r"x > 0 \&\& -y > 1",
            r"x>0\left\{-y>1\right\}",
            "x > 0 {-y > 1}",
            "And[x > 0, -y > 1]",
            "a = 1\nAnd(x > 0, -y > a)",
            "not (x <= 0 or -y <= 1)",
            "~((x <= 0) | (-y <= 1))",
            "¬(x ≤ 0) ∧ Not[-y <= 1]",
        ],
    );
    all_mean(
        "x = 0 or y = 0 or z = 0",
        &[
            "x=0||y=0||z=0",
            "x || y || z",
            "x or y or z",
            r"x ∨ y \lor z",
            "Or(x, Or(y, z))",
            "Eq(x, 0) | Eq(y, 0) | Eq(z, 0)",
            "(x = 0)||(y = 0)||(z = 0)",
            "(x || y) Or (z)",
        ],
    );
    all_mean("x > 0 or (y > 0 and z > 0)", &["x > 0 or y > 0 and z > 0", "x>0 or y>0 {z>0}"]);
    all_mean("(x > 0 or y > 0) and z > 0", &["{x > 0 or y > 0}{z > 0}"]);
    all_mean("x <= 0 and y > 0", &["not x > 0 and y > 0"]);
    all_mean("y = x^2 and x > 0 and y < 1", &["y = x^{2}{x > 0}{y < 1}"]);
    all_mean("x < 1 or y < 2", &["r = 1; o = 2; x < r or y < o"]);
}

#[test]
fn an_ampersand_aligns_or_joins() {
    all_mean("x - 1 = 0 and z = 0", &["x - 1 && z = 0", "x - 1 & z", "x - 1 &&\n z"]);
    all_mean("x = 0 and -z = 0", &["x && -z = 0", "x & -z"]);
    all_mean("x - y = 0", &["x &= y", "x &=& y", "x &&= y", "x &- y", "& x = & y", "x\n&- y"]);
    all_mean("2*x - y <= 1", &[r"\begin{align} 2 & x \\ &- y &\le 1 \end{align}", "2x &- y <= 1"]);
    all_mean("x = 1 and y = 2", &[r"\begin{align} x &= 1 & y &= 2 \end{align}"]);
    for text in ["x^2+y^2-1 && z = 0", "x & y", "x and y", "x || y", "not x", "x ≥ 1", "x=y=z"] {
        let error = parse(text).expect_err(text);
        assert!(error.message().contains("condition, not a polynomial"), "{text}: {error}");
    }
}

#[test]
fn bars_pair_up() {
    for (text, meant) in [
        ("|x| + x = |y| + y", "abs(x) + x = abs(y) + y"),
        ("||x| - |y|| < 1", "abs(abs(x) - abs(y)) < 1"),
        ("|x|y + x|y| < 1", "y*abs(x) + x*abs(y) < 1"),
        ("|x|y| - 1| < 1", "abs(x*abs(y) - 1) < 1"),
        ("|x||y| < 1", "abs(x)*abs(y) < 1"),
        ("|x| - 2|y| < 1", "abs(x) - 2*abs(y) < 1"),
        ("|2|x| - 1| < y", "abs(2*abs(x) - 1) < y"),
        ("|x - 2|y|| < 1", "abs(x - 2*abs(y)) < 1"),
        ("y = 2||x| - 1|", "y = 2*abs(abs(x) - 1)"),
        ("x|x| + y|-y|^3", "x*abs(x) + y*abs(-y)^3 = 0"),
        ("|x|<1|||y|<1", "abs(x) < 1 or abs(y) < 1"),
        ("x < |y| || 2|z| < 1", "x < abs(y) or 2*abs(z) < 1"),
        ("y = |x| {|x| < 1}", "y = abs(x) and abs(x) < 1"),
        (r"\left|x\right|y\lvert z\rvert = √|x|", "y*abs(x)*abs(z) = sqrt(abs(x))"),
    ] {
        all_mean(meant, &[text]);
    }
}

#[test]
fn functions_keep_their_domains() {
    for (text, meant) in [
        ("y = (x^2 - 1)/(x - 1)", "y = (x^2 - 1)/(x - 1)"),
        ("y = x/x + 0 sqrt(x)", "y = x/x + 0*sqrt(x)"),
        ("y = 1/(1/x)", "y = 1/(1/x)"),
        ("y = x^-2 + x^1.5", "y = 1/x^2 + sqrt(x)^3"),
        (r"\sqrt[5]{x} = ∛y / 2", "surd(x, 5) = 1/2*cbrt(y)"),
        ("x - sqrt(y) + 1 + x < 2 x sqrt(z) y", "2*x + 1 - sqrt(y) < 2*x*y*sqrt(z)"),
        (r"\max\{x, Abs[y]\} < \operatorname{min}(z, 1)", "max(x, abs(y)) < min(z, 1)"),
        ("x < max(1, sqrt(2), abs(-1/2)) + min(3, |-4|)", "x < (3 + sqrt(2))"),
        ("x < (-8)^(1/3)", "x < -2"),
        ("r = sqrt(x^2 + y^2); n(t) = |t|; n(r - 1) < z", "abs(sqrt(x^2 + y^2) - 1) < z"),
        ("f(y, x) = sqrt(x) - y", "sqrt(x) - y = 0"),
    ] {
        all_mean(meant, &[text]);
    }
    all_mean(
        "a = root(t^3 - 2, 1.2599); a2 = root(t^3 - 3, 1.4422); x < a or y < a2*abs(x)",
        &["x < 2^(1/3) or y < 3^(1/3) |x|"],
    );
    let parsed = Parser::new().set("a", "1/x").parse_condition("a = 2; y >= a").unwrap();
    assert_eq!(print_relation(parsed.condition().relations()[0]), "y >= 1/x");
}

#[test]
fn a_power_with_an_odd_denominator_is_real_and_warns() {
    let astroid = Parser::new().parse_condition("x^(2/3) + y^(2/3) = 5").unwrap();
    let [warning] = astroid.warnings() else { panic!("{:?}", astroid.warnings()) };
    assert_eq!(warning.location().unwrap().span(), 0..7);
    let formula = Formula::new(astroid.condition(), &Context::new()).unwrap();
    assert!(formula.holds_at(&[-8, 1, 0].map(Rational::from)).unwrap());
    for text in ["cbrt(x) = y", "|x|^(2/3) = y", "x^(3/2) = y", "2^(1/3) < x"] {
        assert!(Parser::new().parse_condition(text).unwrap().warnings().is_empty(), "{text}");
    }
}

#[test]
fn an_equation_keeps_its_polynomial() {
    let product = parse_condition("o = 2; r = 3; x or y").unwrap();
    assert_eq!(product.as_equation(), Some(&plain("6*x*y")));
    let text = "1.41421356 x = y";
    let parser = Parser::new().set("b", "1");
    assert_eq!(
        parser.parse_condition(text).unwrap().warnings(),
        parser.parse(text).unwrap().warnings()
    );
}

#[test]
fn a_surfer_file_brings_its_ball() {
    let radius = |scale: &str| {
        let text = decode(format!("surface_equation=x^2-y\n{scale}").as_bytes()).unwrap();
        let parsed = Parser::new().parse_condition(&text).unwrap();
        assert_eq!(parsed.condition().as_equation(), Some(&plain("x^2-y")));
        parsed.ball_radius().map(Rational::to_string)
    };
    assert_eq!(radius("scale_factor=0.6").unwrap(), "3981/1000");
    assert_eq!(radius("scale_factor=-3.0103E-1").unwrap(), "1/2");
    assert_eq!(radius("scale_factor=2").unwrap(), "100");
    for none in ["", "scale_factor=NaN", "scale_factor=1e9", "scale_factor=big"] {
        assert_eq!(radius(none), None);
    }
}

#[test]
fn a_list_is_refused_with_what_to_write() {
    for text in [
        "x = 1, y = 2",
        "x = 1; y = 2",
        "x^2 - y\nz > 0",
        "abs(x) = y\nz > 0",
        "abs(x) = 1; y = 2",
        "max(x, y) = x; max(y, z) = 1",
        "sqrt(x) = y; z = 1",
        "sin(x) = y; z = 1",
        "{x == 1, y == 2}",
        "[x - 1, y]",
        "y = x {x > 0, y > 1}",
        r"\begin{cases} x = 1 \\ y = 2 \end{cases}",
    ] {
        let error = parse_condition(text).expect_err(text);
        assert!(error.help().unwrap().starts_with("write `and`"), "{text}: {error}");
    }
}

#[test]
fn refusals_underline_the_fault() {
    let relations = "x > 0 or ".repeat(64) + "y < 7";
    let roots = "sqrt(x) + sqrt(y) + sqrt(z) + sqrt(x+1) + sqrt(y+1) = sqrt(z+1)";
    let cases = (1..=9).map(|k| format!("|x - {k}|")).collect::<Vec<_>>().join(" + ") + " = y";
    let planes = |var| (0..65).map(|k| format!("({var} - {k})")).collect::<String>();
    let factors = format!("{} = 0 or {} = 0", planes("x"), planes("y"));
    let table: &[(&str, ErrorKind, &str)] = &[
        ("x > 0 and", Syntax, ""),
        ("x > 0 && && < 1", Syntax, "<"),
        ("x => 1", Syntax, ">"),
        ("x! = 1", Syntax, "!"),
        ("x < 0,5", Syntax, ","),
        ("2 (x > 0)", Syntax, "("),
        ("sqrt(x > 0)", Syntax, "("),
        ("(x > 0", Syntax, "("),
        ("x > 0 | y > 0", Syntax, "|"),
        ("|x - 2|y + 2|z| = 1", Syntax, "|x - 2|y + 2|z|"),
        ("x<1||2|y|<1", Syntax, "||2|y|"),
        ("|x < 1|", Syntax, "|"),
        ("y = {x > 0: 1, 2}", Syntax, "{"),
        ("A := x > 0; A and y > 0", Syntax, "x > 0"),
        ("Lt(x, y, z)", Syntax, "Lt(x, y, z)"),
        ("abs(x, y)", Syntax, ","),
        ("x < a", UnknownName, "a"),
        ("x < y/0", NotPolynomial, "0"),
        ("x < sqrt(-1)", NotPolynomial, "sqrt(-1)"),
        ("x < root(|t| - 1, 1)", NotPolynomial, "|t| - 1"),
        ("y = x^0.333", Limit, "x^0.333"),
        ("y = |x|^1001", Limit, "|x|^1001"),
        (&relations, Limit, "y < 7"),
        (&format!("x > 0 and {roots}"), Limit, roots),
        (&format!("{cases} or x > 0"), Limit, &cases),
        (&factors, Limit, &factors),
    ];
    for &(text, kind, place) in table {
        let error = parse_condition(text).expect_err(text);
        let underlined = &text[error.location().expect(text).span()];
        assert_eq!((error.kind(), underlined), (kind, place), "{text}: {error}");
    }
    assert!(parse_condition(&relations["x > 0 or ".len()..]).is_ok());
}

#[test]
fn huge_conditions_meet_a_limit() {
    let doubling: String = (1..60).map(|i| format!("g{i} = g{0} + |g{0}|; ", i - 1)).collect();
    for text in [
        "(".repeat(5000) + "x > 0",
        "not (".repeat(5000) + "x > 0",
        "And(".repeat(5000) + "x > 0",
        "|".repeat(500) + "x" + &"|".repeat(500),
        "|x| + ".repeat(5000) + "1",
        "sqrt(x) ".repeat(50_000),
        "1/x + ".repeat(50_000) + "1",
        "x < ".repeat(50_000) + "1",
        "sqrt(".repeat(40) + "x" + &")".repeat(40),
        "(sqrt(x + y) + sqrt(z + 1) + 1)^1000".to_owned(),
        format!("g0 = x; {doubling} g59"),
    ] {
        let error = parse_condition(&text).expect_err(&text);
        assert!(error.kind() == Limit && error.location().is_some(), "{text:.40}: {error}");
    }
    assert!(parse_condition(&("not (".repeat(99) + "x > 0" + &")".repeat(99))).is_ok());
}
