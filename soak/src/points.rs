//! Exact points of a zero set, which no mesh had a part in finding.

use isotopy::{Bounds, Context, Poly, Rational, Var};
use isotopy_isolate::{Error, Point, Solver};

/// Lines along each axis.
const LINES: usize = 8;

/// The zeros on some lines through the box, to about fifty bits.
pub fn on_lines(f: &Poly, bounds: &Bounds) -> Result<Vec<[f64; 3]>, Error> {
    let (solver, mut rng, mut points) =
        (Solver::new(&Context::new()), fastrand::Rng::with_seed(0), Vec::new());
    let (dimension, sides) = (bounds.dimension(), bounds.rounded());
    for axis in (0..dimension).cycle().take(dimension * LINES) {
        let mut at = sides.map(|[lo, hi]| lo + (hi - lo) * f64::from(rng.u8(1..128)) / 128.0);
        let exact = |x: f64| Poly::constant(Rational::try_from(x).expect("the box is finite"));
        let line = [0, 1, 2].map(|i| if i == axis { Poly::var(Var::X) } else { exact(at[i]) });
        let fibre =
            solver.fibre(&Point::empty(), &[f.compose(&line)], bounds.lo(axis), bounds.hi(axis))?;
        let bits = 50 - (sides[axis][1] - sides[axis][0]).log2() as i64;
        for root in fibre.roots() {
            at[axis] = solver.approximate(root.point(), Var::X, bits)?;
            points.push(at);
        }
    }
    Ok(points)
}
