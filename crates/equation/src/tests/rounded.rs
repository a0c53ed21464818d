use crate::{Parser, rounding_warning};
use fastrand::Rng;

/// What the warnings of a text say that its decimals were rounded from.
fn suggestions(text: &str) -> Vec<String> {
    let parsed = Parser::new().parse(text).unwrap();
    let exact = |message: &str| message.split_once("rounded ").unwrap().1.to_owned();
    parsed.warnings().iter().map(|warning| exact(warning.message())).collect()
}

#[test]
fn a_long_decimal_next_to_a_simple_number_is_named() {
    for (decimal, exact) in [
        ("1.777777777", "16/9"),
        ("6.32098765432099", "512/81"),
        ("0.3333", "1/3"),
        ("1.42857e-1", "1/7"),
        ("0.49999999999999994", "0.5"),
        ("-0.13000000000000003", "0.13"),
        ("0.0009999999999998899", "0.001"),
        ("2.9999999999999996", "3"),
        ("0.33333333333333337", "1/3"),
    ] {
        assert_eq!(suggestions(&format!("{decimal} x")), [exact], "{decimal}");
        assert!(rounding_warning(decimal).unwrap().message().ends_with(exact), "{decimal}");
    }
}

#[test]
fn a_multiple_of_a_root_in_the_text_is_named() {
    // The coefficient of Togliatti's quintic, as SURFER has it.
    let text = "sqrt(5-sqrt(5)) z - 3.8496061120482923113983843766 x";
    assert_eq!(suggestions(text), ["(32/5)/sqrt(5-sqrt(5))"]);
    assert_eq!(suggestions("sqrt(7) x + 1.763834207376394 y"), ["2/3*sqrt(7)"]);
}

#[test]
fn decimals_that_are_meant_draw_no_warning() {
    for decimal in
        ["0.33", "0.125", "1.000001", "0.999999", "1e-9", "0.0009765625", "1.00000000000000000001"]
    {
        assert_eq!(rounding_warning(decimal), None, "{decimal}");
    }
    let mut rng = Rng::with_seed(0);
    let mut random = || format!("{:.*}", rng.usize(3..18), 10.0 * rng.f64());
    let alarms = (0..5000).filter(|_| rounding_warning(&random()).is_some()).count();
    assert!(alarms <= 10, "{alarms} false alarms");
}
