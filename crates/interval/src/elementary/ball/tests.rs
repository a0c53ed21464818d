//! Balls against known digits and identities.

use fastrand::Rng;
use isotopy_poly::Rational;

use crate::Ball;
use crate::elementary::tests::exact;

/// The digits are mpmath's.
#[test]
fn values_have_their_known_digits() {
    let values = [
        (Ball::pi(192), "3.141592653589793238462643383279502884197169399375105821"),
        (exact(1.0).exp().unwrap(), "2.718281828459045235360287471352662497757247093699959575"),
        (exact(2.0).ln().unwrap(), "0.6931471805599453094172321214581765680755001343602552541"),
        (exact(1.0).sin_cos().0, "0.8414709848078965066525023216302989996225630607983710657"),
        (exact(1.0).sin_cos().1, "0.5403023058681397174009366074429766037323104206179222277"),
        (exact(2.0).atan(), "1.107148717794090503017065460178537040070047645401432647"),
        (
            exact(0.25).sinh_cosh().unwrap().0,
            "0.2526123168081683079141251505420579055197542874276608075",
        ),
        (
            exact(3.0).sinh_cosh().unwrap().1,
            "10.06766199577776584195393603511588983680980371537128668",
        ),
        (exact(2.0).root(3).unwrap(), "1.259921049894873164767210607278228350570251464701507980"),
        (exact(1e22).sin_cos().0, "-0.8522008497671888017727058937530293682617621504100436563"),
    ];
    for (value, digits) in values {
        let places = digits.split_once('.').unwrap().1.len();
        let fraction = format!("{}/1{}", digits.replace('.', ""), "0".repeat(places));
        let fraction = fraction.replacen("-0", "-", 1).trim_start_matches('0').to_owned();
        let known = Ball::from_rational(&fraction.parse().unwrap(), 256);
        assert!((&value - &known).size() < -170, "{digits}");
    }
}

#[test]
fn identities_hold_to_the_working_precision() {
    let mut rng = Rng::with_seed(1);
    for bits in [64, 192, 640, 4096] {
        for _ in 0..4 {
            let x = Ball::from_rational(&Rational::from_signeds(rng.i64(1..5000), 997), bits);
            let one = Ball::from(1).with_precision(bits);
            let (sin, cos) = x.sin_cos();
            let (sinh, cosh) = x.sinh_cosh().unwrap();
            let (rise, run) = x.atan().sin_cos();
            let sides = [
                (&(&sin * &sin) + &(&cos * &cos), one.clone()),
                (x.scaled(1).sin_cos().0, (&sin * &cos).scaled(1)),
                ((&x + &(&Ball::pi(bits) * &Ball::from(1001))).sin_cos().0, -&sin),
                (x.exp().unwrap().ln().unwrap(), x.clone()),
                (&cosh - &sinh, (-&x).exp().unwrap()),
                (rise, &x * &run),
                (one.atan().scaled(2), Ball::pi(bits)),
                ((-&x).root(5).unwrap().powi(5), -&x),
                (&x.divided(7) * &Ball::from(7), x.clone()),
            ];
            for (i, (left, right)) in sides.iter().enumerate() {
                let difference = left - right;
                let case = format!("identity {i} at {} with {bits} bits", x.to_f64());
                assert!(difference.sign().is_none_or(|sign| sign.is_eq()), "{case}");
                assert!(difference.size() < 24 - bits as i64, "{case}");
            }
        }
    }
}

#[test]
fn a_wide_ball_holds_the_values_at_its_members() {
    let functions: [fn(&Ball) -> Option<Ball>; 7] = [
        |x| Some(x.sin_cos().0),
        |x| Some(x.sin_cos().1),
        Ball::exp,
        Ball::ln,
        |x| Some(x.atan()),
        |x| Some(x.sinh_cosh()?.0),
        |x| x.root(3),
    ];
    let mut rng = Rng::with_seed(2);
    let mut answers = 0;
    for _ in 0..100 {
        let lo = 10.0 * rng.f64() - 3.0;
        let ends = [exact(lo), &exact(lo) + &exact(rng.f64()).scaled(rng.i64(-12..4))];
        for function in functions {
            let Some(range) = function(&ends[0].hull(&ends[1])) else { continue };
            answers += 1;
            for end in &ends {
                assert_eq!((&range - &function(end).unwrap()).sign(), None, "from {lo}");
            }
        }
    }
    assert!(answers > 500);
}

#[test]
fn what_is_over_budget_or_undefined_is_not_computed() {
    for x in [exact(1.0).scaled(1 << 59), Ball::whole_line()] {
        let (sin, cos) = x.sin_cos();
        assert!([sin, cos].iter().all(|any| any.to_interval().contains(1.0) && any.size() < 3));
        assert!(x.exp().is_none() && x.sinh_cosh().is_none() && x.ln().is_none());
        assert!(x.atan().size() < 4);
    }
    let about_zero = exact(1e-30).symmetric();
    assert!(about_zero.ln().is_none() && about_zero.root(3).is_none());
    assert!(exact(-1.0).ln().is_none() && exact(-1.0).root(2).is_none());
    assert!(exact(1.0).root(0).is_none());
}
