use crate::analytic::estimate;
use crate::{ErrorKind, Parser, parse_condition, print_condition};
use fastrand::Rng;
use isotopy_condition::{Condition, Expression};
use std::f64::consts::{FRAC_PI_3, PI};

/// Ways to write a function of `U`, and what the system's library makes of it.
type Function = (&'static [&'static str], fn(f64) -> f64);

const FUNCTIONS: [Function; 24] = [
    (&["sin(U)", "Sin[U]", r"\sin\left(U\right)"], f64::sin),
    (&["cos(U)", "np.cos(U)"], f64::cos),
    (&["tan(U)"], f64::tan),
    (&["sec(U)"], |u| 1.0 / u.cos()),
    (&["csc(U)"], |u| 1.0 / u.sin()),
    (&["cot(U)"], |u| 1.0 / u.tan()),
    (&["sin^2(U)", "sin(U)²"], |u| u.sin().powi(2)),
    (&["cosd(U)"], |u| u.to_radians().cos()),
    (&["asin(U)", "ArcSin[U]"], f64::asin),
    (&["arccos(U)"], f64::acos),
    (&["atan(U)", r"\arctan{U}"], f64::atan),
    (&["exp(U)", "np.e**(U)", "e^(U + 0x)"], f64::exp),
    (&["ln(U)", "Log[U]"], f64::ln),
    (&["log10(U)", "Log[10, U]", "log(U, 10)", r"\log_{10}(U)"], f64::log10),
    (&["sinh(U)"], f64::sinh),
    (&["cosh(U)"], f64::cosh),
    (&["tanh(U)"], f64::tanh),
    (&["sech(U)"], |u| 1.0 / u.cosh()),
    (&["coth(U)"], |u| u.cosh() / u.sinh()),
    (&["arsinh(U)"], f64::asinh),
    (&["acosh(U)"], f64::acosh),
    (&["atanh(U)"], f64::atanh),
    (&["2^(U)", "pow(2, U)"], f64::exp2),
    (&["abs(U)"], f64::abs),
];

/// A random expression, and its value at a point. That is NaN if any step is undefined, or so
/// large or small that rounding would show.
fn written(rng: &mut Rng, depth: u32, [x, y]: [f64; 2]) -> (String, f64) {
    if depth == 0 {
        let leaves = [("x", x), ("y", y), ("x", x), ("y", y), ("2", 2.0), ("pi", PI)];
        let rarer = [("(pi/3)", FRAC_PI_3), ("(x - 1)", x - 1.0), ("sqrt(2)", 2f64.sqrt())];
        let (text, value) = rng.choice([&leaves[..], &rarer].concat()).unwrap();
        return (text.to_owned(), value);
    }
    let [(s, a), (t, b)] = [depth - 1, rng.u32(..depth)].map(|depth| written(rng, depth, [x, y]));
    let (text, value) = match rng.u8(..10) {
        0 => (format!("({s} + {t})"), a + b),
        1 => (format!("({t} - {s})"), b - a),
        2 => (format!("({s})({t})"), a * b),
        3 => (format!("({t})/({s})"), b / a),
        4 => (format!("({s})^({t} + pi)"), if a > 0.0 { a.powf(b + PI) } else { f64::NAN }),
        _ => {
            let (spellings, function) = rng.choice(FUNCTIONS).unwrap();
            (rng.choice(spellings).unwrap().replace('U', &s), function(a))
        }
    };
    let is_tame = (1e-3..1e3).contains(&value.abs()) && !b.is_nan();
    (text, if is_tame { value } else { f64::NAN })
}

fn left_side(condition: &Condition) -> Expression {
    condition.relations()[0].sides()[0].clone()
}

#[test]
fn an_expression_has_the_value_that_its_text_says_and_prints_back() {
    let mut compared = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let point = [0; 2].map(|_| f64::from(rng.i32(-150..250)) / 101.0);
        let (text, expected) = written(&mut rng, 1 + seed as u32 % 3, point);
        let condition = match parse_condition(&format!("{text} < 0")) {
            Ok(condition) => condition,
            Err(error) => {
                assert!(expected.is_nan() && error.kind() != ErrorKind::Syntax, "{text}: {error}");
                continue;
            }
        };
        let printed = print_condition(&condition);
        let again = parse_condition(&printed).expect(&printed);
        assert_eq!(print_condition(&again), printed, "{text}");
        let is_rational =
            left_side(&condition).polynomials().iter().all(|p| p.field().degree() == 1);
        assert!(!is_rational || left_side(&again) == left_side(&condition), "{text}: {printed}");
        if !expected.is_nan() {
            // With π in it, a coordinate is no exponent of an exact root.
            let [x, y] = point.map(|coordinate| format!("{coordinate} + 0*pi"));
            let at_point = Parser::new().variables(["u", "v"]).set("x", x).set("y", y);
            let value = estimate(&left_side(
                at_point.parse_condition(&printed).expect(&printed).condition(),
            ));
            assert!((value / expected - 1.0).abs() < 1e-6, "{text} at {point:?}: {value}");
            compared += 1;
        }
    }
    assert!(compared > 1500, "only {compared} expressions had a value");
}

#[test]
fn a_real_power_with_a_rational_exponent_stays_one_when_it_is_read_back() {
    let [x, third] = ["x", "1/3"].map(|text| Expression::from(crate::parse(text).unwrap()));
    let power = x.clone().real_power(third).unwrap();
    let equal = isotopy_condition::Comparison::Equal;
    let condition = Condition::relation(power, equal, x, &isotopy_poly::Context::new()).unwrap();
    let again = left_side(&parse_condition(&print_condition(&condition)).unwrap());
    assert!(matches!(again.form(), isotopy_condition::Form::RealPower(_)));
}

#[test]
fn token_soup_is_read_back_or_refused_in_place() {
    let pieces = r"x y x y 0 1 2 10 a e E pi π + - * / ^ ^ ( ) ( ) [ ] { } | , = < _ ₂ ² ⁻¹ ° √ . sin cos
        tan sec h ln log Log \log \sin exp arc np. ℯ a=2; h=1; f(t)=";
    let pieces: Vec<&str> = pieces.split_whitespace().chain([" "; 4]).collect();
    let mut analytic = 0;
    for seed in 0..60_000 {
        let mut rng = Rng::with_seed(seed);
        let text: String =
            (0..rng.usize(1..9)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match parse_condition(&text) {
            Ok(condition) => {
                let printed = print_condition(&condition);
                let again = parse_condition(&printed).map(|again| print_condition(&again));
                assert_eq!(again, Ok(printed), "{text:?}");
                analytic += usize::from(condition.is_analytic());
            }
            Err(error) => assert!(
                error.location().is_none_or(|place| text.get(place.span()).is_some()),
                "{text:?}"
            ),
        }
    }
    assert!(analytic > 500, "only {analytic} texts were analytic");
}
