//! Newton's method onto the zero set. It proposes places for vertices, and decides nothing.

use isotopy_geometry::{Point, scale, square, sub};
use isotopy_interval::Bounds;
use isotopy_interval::analytic::Analytic;
use isotopy_poly::{Error, Factors};

use crate::algebra::Rounded;
use crate::chart::Chart;

/// A step this short, in units of the box, leaves an error of about one rounding.
const CONVERGED: f64 = 1e-12;
const MOST_STEPS: usize = 10;

/// Finds points of the zero set of a curve or a surface in floating point. Nothing is proved of
/// them.
pub struct Projection(Chart);

impl Projection {
    /// For points in or near a box.
    ///
    /// # Errors
    /// Those of [`Poly::check`](isotopy_poly::Poly::check), and a box beyond the range of `f64`.
    pub fn new(factors: &Factors, bounds: &Bounds) -> Result<Self, Error> {
        Chart::new(factors, bounds).map(Self)
    }

    /// The same, onto the zeros of some analytic functions too.
    #[must_use]
    pub fn with_functions(self, functions: &[Analytic]) -> Self {
        Self(self.0.with_functions(functions))
    }

    /// A zero near `point` of the factor that seems nearest, with the `fixed` coordinates kept.
    pub fn project(&self, point: [f64; 3], fixed: [bool; 3]) -> Option<[f64; 3]> {
        let mut at = self.0.local(point);
        let polys = self.0.factors.iter().map(|factor| &factor.rounded);
        let steps = polys.filter_map(|poly| Some((poly, newton(poly, at, fixed)?)));
        let (poly, mut step) = steps.min_by(|a, b| square(a.1).total_cmp(&square(b.1)))?;
        for _ in 0..MOST_STEPS {
            at = sub(at, step);
            if square(step) < CONVERGED * CONVERGED {
                return Some(self.0.keeping(at, point, fixed));
            }
            step = newton(poly, at, fixed)?;
        }
        None
    }
}

/// Newton's step, to be subtracted, along the gradient in the free coordinates.
fn newton(poly: &Rounded, at: Point, fixed: [bool; 3]) -> Option<Point> {
    let jet = poly.jet(at);
    let slope = [0, 1, 2].map(|i| if fixed[i] { 0.0 } else { jet.gradient[i] });
    let ratio = jet.value / square(slope);
    ratio.is_finite().then(|| scale(slope, ratio))
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_abs_diff_eq;
    use isotopy_poly::{Context, Poly};

    fn projection(equation: &str, bounds: &str) -> Projection {
        let factors = equation.parse::<Poly>().unwrap().factor(&Context::new()).unwrap();
        Projection::new(&factors, &bounds.parse().unwrap()).unwrap()
    }

    #[test]
    fn reaches_the_nearest_factor_and_keeps_fixed_coordinates() {
        let onto = projection("z^2*(x^2+y^2+z^2-25)", "-6,6,-6,6,-6,6");
        assert_eq!(onto.project([1.0, 2.0, 0.1], [false; 3]), Some([1.0, 2.0, 0.0]));
        let [x, y, z] = onto.project([3.0, 0.0, 4.1], [true, false, false]).unwrap();
        assert_eq!([x, y], [3.0, 0.0]);
        assert_abs_diff_eq!(z, 4.0, epsilon = 1e-15);
        assert_eq!(onto.project([3.0, 0.0, 4.1], [true; 3]), None);
    }

    #[test]
    fn is_accurate_in_a_distant_box() {
        let onto = projection("(x-10^9)^2+y^2-1/4", "999999999,1000000001,-1,1");
        let [x, y, _] = onto.project([1e9, 0.52, 0.0], [false, false, true]).unwrap();
        assert_eq!(x, 1e9);
        assert_abs_diff_eq!(y, 0.5, epsilon = 1e-15);
    }
}
