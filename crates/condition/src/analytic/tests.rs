//! The reduction against the plain meaning of an expression, in floating point.

use isotopy_interval::{Evaluator, Interval};
use isotopy_poly::{Context, Poly, Rational};

use crate::Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
use crate::Elementary::{self, *};
use crate::{Comparison, Condition, Error, Expression, Form, Formula};

const FUNCTIONS: [Elementary; 14] =
    [Sin, Cos, Tan, Asin, Acos, Atan, Exp, Ln, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh];
const LEAVES: [&str; 9] = ["x", "y", "x*y", "x-1/2", "x^2+y^2", "2", "-1/3", "1-y^2", "x^2"];

fn poly(text: &str) -> Expression {
    text.parse::<Poly>().unwrap().into()
}

fn random(rng: &mut fastrand::Rng, depth: u32) -> Expression {
    if depth == 0 || rng.u32(..6) == 0 {
        return if rng.u32(..12) == 0 {
            Expression::pi()
        } else {
            poly(LEAVES[rng.usize(..LEAVES.len())])
        };
    }
    let [a, b] = [(); 2].map(|()| random(rng, depth - 1));
    match rng.u32(..16) {
        0..=2 => Expression::sum([a, b]),
        3 => Expression::sum([a.clone(), b, a.negated().unwrap()]),
        4 => Expression::product([a, b]),
        5 => a.over(b),
        6 => Expression::product([a.clone().apply(Sin).unwrap(), b]).unwrap().over(a),
        7 => a.power(rng.u32(..4)),
        8 => a.root(rng.u32(2..4)),
        9 => a.abs(),
        10 => [Expression::min, Expression::max][rng.usize(..2)]([a, b]),
        11 => a.real_power(b),
        _ => a.apply(FUNCTIONS[rng.usize(..FUNCTIONS.len())]),
    }
    .unwrap()
}

/// The value, or NaN where it is undefined. It clears `is_clear` if rounding may have mattered.
fn value(expression: &Expression, at: [f64; 3], is_clear: &mut bool) -> f64 {
    let all: Vec<_> =
        expression.form().operands().iter().map(|own| value(own, at, is_clear)).collect();
    if all.iter().any(|own| own.is_nan()) {
        return f64::NAN;
    }
    *is_clear &=
        all.iter().all(|own| (1e-4..1e3).contains(&own.abs()) && (own.abs() - 1.0).abs() > 1e-6);
    match *expression.form() {
        Form::Polynomial(ref own) => Evaluator::new(own).over(&at.map(Interval::point)).mid(),
        Form::Pi => std::f64::consts::PI,
        Form::Sum(_) => all.iter().sum(),
        Form::Product(_) => all.iter().product(),
        Form::Quotient(_) => all[0] / all[1],
        Form::Power(_, k) => all[0].powi(k as i32),
        Form::Root(_, 2) => all[0].sqrt(),
        Form::Root(..) => all[0].cbrt(),
        Form::Abs(_) => all[0].abs(),
        Form::Min(_) => all[0].min(all[1]),
        Form::Max(_) => all[0].max(all[1]),
        Form::RealPower(_) => (all[1] * all[0].ln()).exp(),
        Form::Function(function, _) => {
            let meanings = [
                f64::sin,
                f64::cos,
                f64::tan,
                f64::asin,
                f64::acos,
                f64::atan,
                f64::exp,
                f64::ln,
                f64::sinh,
                f64::cosh,
                f64::tanh,
                f64::asinh,
                f64::acosh,
                f64::atanh,
            ];
            meanings[FUNCTIONS.iter().position(|&own| own == function).unwrap()](all[0])
        }
    }
}

fn formula(left: Expression, comparison: Comparison, right: Expression) -> Formula {
    let context = Context::new();
    Formula::new(&Condition::relation(left, comparison, right, &context).unwrap(), &context)
        .unwrap()
}

#[test]
fn the_rule_has_the_value_of_the_relation() {
    let context = Context::new();
    let (mut compared, mut undefined) = (0, 0);
    for seed in 0..600 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let [left, right] = [3, 1].map(|depth| random(&mut rng, depth));
        let comparison = [Less, AtMost, AtLeast, Greater, Unequal][rng.usize(..5)];
        if !left.is_analytic() {
            continue;
        }
        let condition = Condition::relation(left.clone(), comparison, right.clone(), &context);
        let formula = Formula::new(&condition.unwrap(), &context).unwrap();
        for _ in 0..12 {
            let at = [rng.f64() * 4.0 - 2.0, rng.f64() * 4.0 - 2.0, 0.0];
            let mut is_clear = true;
            let gap = value(&left, at, &mut is_clear) - value(&right, at, &mut is_clear);
            if is_clear && (gap.is_nan() || (1e-5..1e6).contains(&gap.abs())) {
                let expected = gap.partial_cmp(&0.0).is_some_and(|sign| comparison.holds(sign));
                let found = formula.holds_at(&at.map(|x| Rational::try_from(x).unwrap()));
                assert_eq!(found, Ok(expected), "seed {seed}, at {at:?}: {left:?}");
                compared += 1;
                undefined += usize::from(gap.is_nan());
            }
        }
    }
    assert!(compared > 2000 && undefined > 300, "{compared} points, {undefined} undefined");
}

#[test]
fn an_equation_does_not_ask_about_a_domain_that_it_implies() {
    // Each is one smooth function, and the bounds on the values of the one that was inverted.
    for (function, bounds) in [(Ln, 0), (Asin, 2)] {
        let graph = formula(poly("y"), Equal, poly("x").apply(function).unwrap());
        assert_eq!((graph.factors().len(), graph.functions().len()), (0, 1 + bounds));
    }
}

#[test]
fn a_pole_is_cleared_once() {
    // The functions are cos x and y cos² x − sin x cos x − sin² x, which is 1 in size at its zeros.
    let tangent = poly("x").apply(Tan).unwrap();
    let sum = Expression::sum([tangent.clone(), tangent.power(2).unwrap()]).unwrap();
    let graph = formula(poly("y"), Equal, sum);
    let at_pole =
        graph.functions().iter().map(|own| own.value([std::f64::consts::FRAC_PI_2, 0.5, 0.0]));
    assert_eq!(at_pole.filter(|value| value.abs() > 0.9).count(), 1);
}

#[test]
fn what_cancels_keeps_its_domain() {
    let logarithm = poly("x").apply(Ln).unwrap();
    let half = formula(logarithm.clone(), Equal, logarithm);
    let holds = |x: i32| half.holds_at(&[x, 0, 0].map(Rational::from));
    assert_eq!([holds(-1), holds(0), holds(1)], [Ok(false), Ok(false), Ok(true)]);
}

#[test]
fn a_function_that_may_vanish_throughout_is_doubted() {
    let [sine, cosine] = [Sin, Cos].map(|own| poly("x").apply(own).unwrap().power(2).unwrap());
    let bounds = "-1,1,-1,1".parse().unwrap();
    let never = formula(Expression::sum([sine.clone(), cosine]).unwrap(), Unequal, poly("1"));
    assert!(never.doubtful_zeros(&bounds).is_some());
    assert_eq!(formula(sine.clone(), Unequal, poly("y")).doubtful_zeros(&bounds), None);
    let origin = formula(sine, Equal, poly("y")).holds_at(&[0, 0, 0].map(Rational::from));
    assert_eq!(origin, Err(Error::Undecided));
}
