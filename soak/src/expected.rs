//! What is known of a case's answer beforehand. Analytic input needs that, since a refusal may be
//! right for it, and since its three modes rest on the same bounds.

use std::time::Duration;

use isotopy::Certified;

use crate::case::{Case, Mode};
use crate::expression::Expression;
use crate::trial::{self, Law, Outcome, require};

#[derive(Clone, Debug, Default)]
pub enum Expected {
    /// There is a mesh.
    #[default]
    Mesh,
    /// There is one, of a set with these invariants.
    Known(Invariants),
    /// The set is that of an algebraic condition. Unless that is generic it may be refused.
    Twin { algebraic: Expression, is_generic: bool },
    /// It has a place that no bounds can decide.
    Refusal,
}

#[derive(Clone, Debug)]
pub struct Invariants {
    pub betti: [usize; 3],
    pub regions: usize,
    /// Bounds on the volume, if they are known.
    pub volume: Option<[f64; 2]>,
}

impl Invariants {
    fn of(result: &Certified) -> Self {
        let topology = result.topology();
        Self { betti: topology.betti(), regions: topology.regions(), volume: result.volume() }
    }

    fn agree(&self, other: &Self) -> bool {
        let volumes = self.volume.zip(other.volume);
        (self.betti, self.regions) == (other.betti, other.regions)
            && volumes.is_none_or(|(a, b)| a[0] <= b[1] && b[0] <= a[1])
    }
}

impl Expected {
    pub fn allows_refusal(&self) -> bool {
        matches!(self, Self::Refusal | Self::Twin { is_generic: false, .. })
    }
}

/// Holds the result of one mode to what is expected of a case.
pub fn check(case: &Case, result: &Certified, mode: Mode, limit: Duration) -> Result<(), Outcome> {
    let expected = match &case.expected {
        Expected::Mesh | Expected::Refusal => return Ok(()),
        Expected::Known(invariants) => invariants.clone(),
        Expected::Twin { algebraic, .. } => {
            // A result may name a box that is clear of a ball, and it speaks of that one.
            let bounds = result.bounds().clone();
            let twin =
                Case { f: algebraic.clone(), bounds, expected: Expected::Mesh, ..case.clone() };
            Invariants::of(&trial::mesh(&twin, Mode::Topology, limit)?)
        }
    };
    let found = Invariants::of(result);
    require(found.agree(&expected), Law::Known, mode, || {
        format!("it has {found:?}, and should have {expected:?}")
    })
}

#[test]
fn each_expectation_can_fail() {
    use crate::expression::{call, fraction};

    let [x, y] = [0, 1].map(Expression::Variable);
    let law = |f: &Expression, expected| {
        let case = Case { expected, ..Case::simple(f.clone(), "-1,1,-1,1") };
        match trial::run(&case, Duration::MAX) {
            Outcome::Failed(fault) => Some(fault.law),
            _ => None,
        }
    };
    // By symmetry, half of the square is below the sine.
    let below = (y.clone() - call("sin", x.clone())).is("<=");
    let known = |regions, area: f64| {
        Expected::Known(Invariants { betti: [1, 0, 0], regions, volume: Some([area; 2]) })
    };
    assert_eq!(law(&below, known(1, 2.0)), None);
    let algebraic = (x.pow(2) - fraction(1, 4)).is(">=");
    let twin = Expected::Twin { algebraic, is_generic: false };
    for wrong in [known(2, 2.0), known(1, 3.0), twin, Expected::Refusal] {
        assert_eq!(law(&below, wrong), Some(Law::Known));
    }
    let crossed = (call("cos", x) - call("cos", y * fraction(2, 1))).is("=");
    assert_eq!(law(&crossed, Expected::Refusal), None);
    assert_eq!(law(&crossed, Expected::Mesh), Some(Law::Decides));
}
