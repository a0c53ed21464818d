//! Functions that the caller bounds.

use isotopy_interval::Interval;
use isotopy_poly::Context;

use crate::{Error, Function, Options, mesh_function};

/// |x| + y − height, with only a constant bound on its second derivatives where it has those.
struct Roof {
    height: f64,
}

impl Function for Roof {
    fn enclose(&self, [x, y, _]: [Interval; 3], orders: [u8; 3]) -> Interval {
        match orders {
            [0, 0, 0] => x.abs() + y - Interval::point(self.height),
            _ if x.contains_zero() => Interval::ENTIRE,
            [1, 0, 0] => Interval::point(x.lo().signum()),
            [0, 1, 0] => Interval::ONE,
            _ => Interval::new(-3.0, 3.0),
        }
    }
}

#[test]
fn a_kink_matters_only_if_the_set_reaches_it() {
    let bounds = "-2,2,-1,1".parse().unwrap();
    let mesh = |height| {
        mesh_function(Roof { height }, &bounds, &Options::new().diameter(0.1), &Context::new())
    };
    let slopes = mesh(1.5).unwrap();
    assert_eq!(slopes.topology().betti(), [2, 0, 0]);
    assert!(slopes.vertices().iter().all(|[x, y, _]| (x.abs() + y - 1.5).abs() < 1e-9));
    let Err(Error::Undecided { near: [x, y, _], .. }) = mesh(0.5) else {
        panic!("the ridge is not smooth")
    };
    assert!(x.hypot(y - 0.5) < 1e-6);
}
