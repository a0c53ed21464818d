use crate::ErrorKind::{self, *};
use crate::{Parser, parse, parse_condition, print_condition, rational_bounds};

/// How a text is understood, and its warnings.
fn read(text: &str) -> (String, Vec<String>) {
    let parsed = Parser::new().parse_condition(text);
    let parsed = parsed.unwrap_or_else(|error| panic!("{text}: {error}"));
    let warnings = parsed.warnings().iter().map(|warning| warning.message().to_owned());
    (print_condition(parsed.condition()), warnings.collect())
}

#[test]
fn each_spelling_is_read_without_a_warning() {
    let table: &[(&str, &[&str])] = &[
        (
            "sin(x)*cos(y)",
            &[
                "sin x cos y",
                "sinxcosy",
                "sin x * cos y",
                "Sin[x] Cos[y]",
                r"\sin x\cos y",
                r"\sin\left(x\right)\cos\left(y\right)",
                r"\sin{\left(x \right)} \cos{\left(y \right)}",
                "np.sin(x)*math.cos(y)",
                "sin.(x) .* cos.(y)",
            ],
        ),
        ("sin(2*x^2)", &["sin 2x^2", "sin2x²"]),
        ("sin(x)^2", &["sin^2 x", "sin²x", "sin(x)^2", r"\sin^{2}x", "Sin[x]^2"]),
        ("sin(x*pi)", &["sin(πx)", "sinpi(x)", r"\sin(\pi x)", "Sin[Pi x]", "sin(Math.PI*x)"]),
        ("sin(1/180*x*pi)", &["sind(x)", "sin(x°)", "sin(radians(x))"]),
        ("1/cos(x)", &["sec x"]),
        ("1/sin(x)", &["csc x", "cosec(x)"]),
        ("cos(x)/sin(x)", &["cot x"]),
        ("y/cosh(x)", &["ysech(x)", r"y\operatorname{sech} x", "h = 2; y sech(x)", "y Sech[x]"]),
        ("1/tanh(x) + 1/sinh(x)", &[r"\coth x + csch x"]),
        ("atan(x)", &["arctan x", "ArcTan[x]", r"\arctan x", "np.arctan(x)"]),
        ("asin(x) + acos(y)", &["arcsin x + ArcCos[y]"]),
        ("asinh(x)", &["arsinh x", "ArcSinh[x]", "np.arcsinh(x)", "asinh(x)"]),
        ("acosh(x) - atanh(y)", &["arcosh x - artanh y"]),
        ("acos(1/x)", &["arcsec x"]),
        (
            "exp(x)",
            &[
                "e^x",
                "E^x",
                "e**x",
                "Exp[x]",
                r"\mathrm{e}^{x}",
                r"\exp x",
                "Power[E, x]",
                "np.e**x",
                "ℯ^x",
                r"\[ExponentialE]^x",
                "exp(1)^x",
                "q = x; e^q",
                "f(t) = e^t; f(x) f(0)",
            ],
        ),
        ("2*x*exp(-x^2)", &["2xe^-x^2", "2x e^{-x²}"]),
        ("exp(x)*sin(y)", &["e^xsin y"]),
        ("x*exp(1)", &["x exp(1)", "x*math.e"]),
        ("ln(x)", &["ln x", "Log[x]", "np.log(x)", r"\ln x", r"\log_e x", "log(x, exp(1))"]),
        ("ln(abs(x))", &["ln|x|", r"\ln\left|x\right|"]),
        ("ln(sin(x))", &["ln sin x"]),
        (
            "ln(x)/ln(2)",
            &[
                "log2(x)",
                "log2 x",
                "log_2 x",
                "log₂x",
                r"\log_2x",
                r"\log_{2}\left(x\right)",
                "log(x, 2)",
                "Log[2, x]",
                "Log2[x]",
                "log[2](x)",
                "np.log2(x)",
                "b = 2; log_b(x)",
            ],
        ),
        ("y*ln(x)/ln(10)", &["ylog10(x)", r"y\log_{10} x", "y Log10[x]"]),
        ("ln(x)/ln(1/2)", &[r"\log_{1/2} x", r"\log_{\frac{1}{2}}x", "log_(0.5)(x)"]),
        ("2^x + x^y", &["2**x + pow(x, y)"]),
        ("x^pi + x^sqrt(2)", &["x^π + x^√2"]),
        ("x*cos(1/180*pi)", &["x cos 1°"]),
        ("x*sin(1) + ln(2)", &["x sin 1 + ln 2"]),
        ("x*cbrt(pi)", &["pi^(1/3) x"]),
    ];
    for (expected, spellings) in table {
        for spelling in *spellings {
            assert_eq!(read(spelling), (format!("{expected} = 0"), vec![]), "{spelling}");
        }
    }
}

#[test]
fn a_function_on_the_left_is_no_definition() {
    assert_eq!(read("sech(x) = y").0, "1/cosh(x) = y");
    assert_eq!(read("sech(x) = a y, a = 2").0, "1/cosh(x) = 2*y");
    assert_eq!(read("ArcTan[x] == y").0, "atan(x) = y");
    assert_eq!(read("log10(x) = y").0, "ln(x)/ln(10) = y");
}

#[test]
fn a_defined_name_keeps_its_meaning() {
    for (text, polynomial) in [
        ("e = 2; e^2 x", "4x"),
        ("pi = 3; pi x", "3x"),
        ("h = pi/3; x sech", "2x"),
        ("sech(t) = 1 - t^2/2; sech(x)", "1 - x^2/2"),
        ("log_2 = 3; log_2 x", "3x"),
        ("a = 2; x acot(pi/4)", "2x"),
        ("2e+1 - x", "20 - x"),
    ] {
        assert_eq!(parse_condition(text).unwrap().as_equation(), parse(polynomial).ok().as_ref());
    }
    assert_eq!(read("e = 3; y = e^x").0, "y = 3^x");
    let parsed = Parser::new().variables(["e", "t"]).parse_condition("e^t = 2").unwrap();
    assert_eq!(print_condition(parsed.condition()), "x^y = 2");
}

#[test]
fn algebraic_values_stay_exact() {
    for (text, polynomial) in [
        ("x exp(0) + y ln 1 + cosh 0", "x + 1"),
        ("x log(8, 2) + log10(0.01)", "3x - 2"),
        ("a = 0; y - sin(a x)", "y"),
        ("x cos(pi + y - y) + sinh 0", "-x"),
    ] {
        assert_eq!(parse_condition(text).unwrap().as_equation(), parse(polynomial).ok().as_ref());
    }
    assert!(!parse_condition("a = pi/5; |x| cos a < y^(1/2)").unwrap().is_analytic());
    assert_eq!(read("sin(x) cos(pi/3) = y").0, "1/2*sin(x) = y");
}

#[test]
fn a_doubtful_spelling_has_its_usual_meaning_and_a_warning() {
    for (text, meaning, words) in [
        ("log x", "ln(x)", "natural"),
        (r"\log(x) + \log(y)", "ln(x) + ln(y)", "natural"),
        ("log(2, x)", "ln(2)/ln(x)", "its base"),
        ("x sin(30)", "x*sin(30)", "radians"),
        ("sin 2*x", "x*sin(2)", "just `2`"),
        ("sin 2√x", "sin(2)*sqrt(x)", "just `2`"),
        ("e^xy", "y*exp(x)", "just `x`"),
        ("a = 2; asin(x)", "asin(x)", "inverse of `sin`"),
        ("a = 2; asinh(x)", "asinh(x)", "inverse of `sinh`"),
        ("a = 2; asec(x)", "2/cos(x)", "product"),
    ] {
        let (printed, warnings) = read(text);
        assert_eq!(printed, format!("{meaning} = 0"), "{text}");
        assert!(matches!(&warnings[..], [one] if one.contains(words)), "{text}: {warnings:?}");
    }
}

#[test]
fn refusals_underline_the_fault() {
    let table: &[(&str, ErrorKind, &str)] = &[
        ("y = e x", UnknownName, "e"),
        ("y = x e^2", UnknownName, "e"),
        ("y = e^2x", UnknownName, "e"),
        ("y = sin x y", Syntax, "sin x y"),
        ("y = sin x/2", Syntax, "sin x/"),
        ("y = ln sin x cos x", Syntax, "ln sin x cos"),
        ("y = sin^-1 x", Syntax, "^"),
        ("y = tan⁻¹x", Syntax, "⁻¹"),
        ("y = log2x", Syntax, "log2"),
        ("y = log3(x)", Syntax, "log3"),
        (r"y = \log_{2x} sin x", Syntax, r"\log_{2x}"),
        ("y = Log(2, x)", Syntax, "Log(2, x)"),
        ("z = ArcTan[x, y]", Syntax, "ArcTan[x, y]"),
        ("z = atan2(y, x)", NotPolynomial, "atan2"),
        ("y = arccot x", Syntax, "arccot"),
        ("using Plots\nf(x, y) = log(2, x) - y", Syntax, "log"),
        ("y = x ln(-1)", NotPolynomial, "ln(-1)"),
        ("y = x ln 0", NotPolynomial, "ln 0"),
        ("y = x + ln(-pi)", NotPolynomial, "ln(-pi)"),
        ("y = x + sqrt(-pi)", NotPolynomial, "sqrt(-pi)"),
        ("y = sin x + tan(pi/2)", NotPolynomial, "tan(pi/2)"),
        ("y = x coth 0", NotPolynomial, "coth 0"),
        ("y = x asin(sqrt 2)", NotPolynomial, "asin(sqrt 2)"),
        ("y = x atanh(-1)", NotPolynomial, "atanh(-1)"),
        ("y = x acosh(1/2)", NotPolynomial, "acosh(1/2)"),
        ("y = log(x, 1)", NotPolynomial, "log(x, 1)"),
        ("y = (-2)^x", NotPolynomial, "(-2)^x"),
    ];
    for &(text, kind, place) in table {
        let error = parse_condition(text).expect_err(text);
        let underlined = &text[error.location().expect(text).span()];
        assert_eq!((error.kind(), underlined), (kind, place), "{text}: {error}");
    }
    for text in ["sin ".repeat(5000) + "x", "log_".repeat(15) + &" log_".repeat(5000) + "2"] {
        assert_eq!(parse_condition(&text).unwrap_err().kind(), Limit);
    }
}

#[test]
fn an_unknown_function_is_told_from_a_parameter() {
    let help = |text| parse_condition(text).unwrap_err().help().unwrap().to_owned();
    assert!(help("y = floor(x)").contains("`floor(t) = ...;`"));
    assert!(help("y = omega(x - 1)").contains("`omega = 1/2; ...`"));
}

#[test]
fn only_a_condition_may_be_analytic() {
    for text in ["sin x", "e^x", "2^x", "pi x", "sech x", "log_2 x", "x np.e"] {
        let error = parse(text).expect_err(text);
        assert_eq!(error.kind(), NotPolynomial, "{text}");
        assert!(error.help().unwrap().contains("meshed as it is"), "{text}: {error}");
    }
}

#[test]
fn pasted_calls_have_their_ranges_rounded_outward() {
    for text in [
        "ContourPlot[Sin[x] == E^y, {x, -Pi, 2 Pi}, {y, 0, Exp[1]}]",
        "implicit_plot(sin(x) == e^y, (x, -pi, 2*pi), (y, 0, exp(1)))",
        "fimplicit(@(x,y) sin(x) == exp(y), [-pi 2*pi 0 exp(1)])",
        "implicitplot(sin(x) = exp(y), x = -Pi..2*Pi, y = 0..exp(1));",
        "plot_implicit(Eq(sp.sin(x), sp.exp(y)), (x, -sp.pi, 2*sp.pi), (y, 0, sp.E))",
    ] {
        let parsed = Parser::new().parse_condition(text).expect(text);
        assert_eq!(print_condition(parsed.condition()), "sin(x) = exp(y)", "{text}");
        assert_eq!(parsed.bounds(), Some(&"-3.1416,6.2832,0,2.7183".parse().unwrap()), "{text}");
        assert!(parsed.warnings()[0].message().contains("rounded outward"), "{text}");
    }
    let program = "c = 'red'\nf = lambda x, y: np.arcsinh(x) - y*np.log10(2)";
    assert_eq!(read(&format!("{program}\nplot_implicit(f)")).0, "asinh(x) - y*ln(2)/ln(10) = 0");
}

#[test]
fn multiples_of_pi_are_rounded_outward_to_five_digits() {
    for (text, rounded) in [
        ("pi", "3.1416"),
        ("2π", "6.2832"),
        ("-pi, pi", "-3.1416,3.1416"),
        ("pi,4*Pi,-2pi,-pi/2", "3.1415,12.567,-6.2832,-1.5707"),
        ("0,3pi/2,1/3,0.5", "0,4.7124,1/3,0.5"),
        ("pi/1000", "0.0031416"),
        ("1000000pi", "3141600"),
    ] {
        let bounds = rational_bounds(text);
        assert_eq!(bounds.text(), rounded);
        assert!(bounds.warning().is_some(), "{text}");
    }
    for (text, same) in [("-1,1e3", "-1,1e3"), ("0pi,1", "0,1"), ("pix", "pix"), ("pi/0", "pi/0")] {
        let bounds = rational_bounds(text);
        assert_eq!((bounds.text(), bounds.warning()), (same, None));
    }
}

#[test]
fn free_parameters_are_listed_in_order() {
    for (text, names) in [
        ("ax^2 + b = y", &["a", "b"][..]),
        ("y = e^(k x) sin(omega(x - x_0))", &["k", "omega", "x_0"]),
        ("a = 1; a x + r(y - 1)", &["r"]),
        ("r = x^2 + y^2", &["r"]),
        ("sinh(x) + foo(y)", &[]),
    ] {
        assert_eq!(Parser::new().free_parameters(text), names, "{text}");
    }
}
