//! A quick guess at whether a plane curve has only the mildest singular points.

use crate::modular::dense::trimmed;
use crate::modular::euclid::Wanted;
use crate::modular::fp::Fp;
use crate::modular::generic_point;
use crate::{Context, Error, Poly, Result, Var};

/// The work grows with the fourth power of the degree.
const MOST_DEGREE: u32 = 100;

impl Poly {
    /// Whether every singular point of a square-free curve in x and y, real or not, seems to be an
    /// ordinary double point. This proves nothing, but takes only one prime of a discriminant's many.
    ///
    /// Projected in a general direction, a point of multiplicity m and Milnor number μ is a root of the
    /// discriminant of order μ + m − 1 (Teissier). That is 2 at a node, and more at any other.
    ///
    /// # Errors
    /// A degree over 100, the variable z, or a context that stops the work.
    #[doc(hidden)] // It only steers the subdivision, and is public for that alone.
    pub fn seems_nodal(&self, context: &Context) -> Result<bool> {
        self.check()?;
        if self.total_degree() > MOST_DEGREE || self.degree(Var::Z) > 0 {
            return Err(Error::Limit { what: "the degree of a plane curve" });
        } else if self.total_degree() < 3 {
            return Ok(true);
        }
        let (fp, theta) = self.field().place(0, context)?;
        let rows = sheared(self, fp, theta);
        let mut values = Vec::new();
        for x in 0..=(rows.len() - 1) * (rows.len() - 2) {
            context.check()?;
            let mut f: Vec<u64> = rows.iter().map(|row| fp.value(row, fp.word(x as u64))).collect();
            let mut slope = fp.derivative(&f);
            slope.resize(f.len() - 1, 0);
            fp.subresultants(
                (&mut f, &mut slope),
                Wanted { index: 0, keep: 1, last: 0 },
                &mut values,
            );
        }
        let (pairs, _) = values.as_chunks();
        let mut divisors: Vec<u64> = pairs.iter().map(|[_, divisor]| *divisor).collect();
        fp.invert_all(&mut divisors);
        let values =
            pairs.iter().zip(divisors).map(|([value, _], inverse)| fp.mul(*value, inverse));
        let resultant = interpolated(fp, values.collect());
        let repeated = |f: &[u64]| fp.gcd(f, &fp.derivative(f));
        Ok(repeated(&repeated(&resultant)).len() == 1)
    }
}

/// The coefficients of f(x + c·y, y) for a general c, by the power of y and then of x.
fn sheared(f: &Poly, fp: Fp, theta: u64) -> Vec<Vec<u64>> {
    let (count, [shear, ..]) = (f.total_degree() as usize + 1, generic_point(fp, 0));
    let mut parts = vec![vec![0; count]; count];
    for ([i, j, _], power, c) in f.terms() {
        let entry = &mut parts[(i + j) as usize][i as usize];
        *entry = fp.add(*entry, fp.mul(fp.integer(c), fp.pow(theta, power.into())));
    }
    // Each homogeneous part is a polynomial in x/y, which is shifted by c.
    let mut rows = vec![vec![0; count]; count];
    for (degree, part) in parts.iter_mut().enumerate() {
        for start in 0..degree {
            for i in (start..degree).rev() {
                part[i] = fp.add(part[i], fp.mul(part[i + 1], shear));
            }
        }
        (0..=degree).for_each(|i| rows[degree - i][i] = part[i]);
    }
    rows
}

/// The polynomial with these values at 0, 1, 2, …, by Newton's divided differences.
fn interpolated(fp: Fp, mut values: Vec<u64>) -> Vec<u64> {
    let count = values.len();
    let mut inverses: Vec<u64> = (1..count).map(|step| fp.word(step as u64)).collect();
    fp.invert_all(&mut inverses);
    for (step, inverse) in (1..).zip(inverses) {
        for i in (step..count).rev() {
            values[i] = fp.mul(fp.sub(values[i], values[i - 1]), inverse);
        }
    }
    for node in (1..count).rev() {
        let at = fp.word(node as u64 - 1);
        for i in node..count {
            values[i - 1] = fp.sub(values[i - 1], fp.mul(values[i], at));
        }
    }
    trimmed(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seems_nodal(f: &str) -> Result<bool> {
        f.parse::<Poly>().unwrap().seems_nodal(&Context::new())
    }

    #[test]
    fn nodes_are_told_from_worse_points() {
        // The last two have nodes on one vertical line, and singular points only at infinity.
        for f in ["x*y", "x^3 + y^3 - 1", "y^2 - x^2 - x^3", "(y^2 - 1)^2 - x^2 - x^5", "y - x^7"] {
            assert_eq!(seems_nodal(f), Ok(true), "{f}");
        }
        // A cusp, a tacnode, a triple point, and two cusps that are not real.
        for f in ["y^2 - x^3", "y^2 - x^4 + y^5", "x^3 - y^3 + x^4", "(y^2 + 1)^2 - (x - 5)^3"] {
            assert_eq!(seems_nodal(f), Ok(false), "{f}");
        }
        assert!(seems_nodal("x*y*z").is_err() && seems_nodal("x^101 - y").is_err());
    }
}
