//! From the factors of a specialisation to those of a polynomial in two or three variables.
//!
//! Call the main variable z and the others u and v, and move the base point to u = v = 0. On each
//! line (u, v) = (t, st) the monic factors are lifted as power series in t, modulo a prime. Times
//! the leading coefficient of f, a true factor is a polynomial whose degrees in u and v are at
//! most those of f, and interpolation in s recovers its homogeneous parts.

use crate::gcd::generous_primes;
use crate::modular::dense::trimmed;
use crate::modular::fp::Fp;
use crate::modular::grid::slice;
use crate::modular::sites::Prime;
use crate::modular::transform::Transform;
use crate::monomial::{Monomial, Slot};
use crate::reconstruct::Reconstruction;
use crate::{Context, Field, Poly, Result, Var};

/// About how many word operations the lifting modulo one prime may take.
const MAX_STEPS: f64 = 3e8;

/// A power series in t whose coefficients are polynomials in z.
type Series = Vec<Vec<u64>>;

struct Shape {
    z: Var,
    u: Var,
    v: Var,
    /// One more than the degrees in u and in v.
    extents: [usize; 2],
    /// One more than the total degree in both.
    order: usize,
}

impl Shape {
    fn new(f: &Poly, z: Var) -> Shape {
        let [a, b] = [1, 2].map(|k| Var::ALL[(z.index() + k) % 3]);
        let (u, v) = if f.degree(a) >= f.degree(b) { (a, b) } else { (b, a) };
        let total = f.raw().iter().map(|(m, _)| m.exponent(u) + m.exponent(v)).max().unwrap_or(0);
        Shape {
            z,
            u,
            v,
            extents: [u, v].map(|var| f.extent(var.into())),
            order: total as usize + 1,
        }
    }

    fn steps(&self, f: &Poly) -> f64 {
        (self.order as f64 * f64::from(f.degree(self.z) + 4)).powi(2) * self.extents[1] as f64 / 2.0
    }

    /// Translates a table indexed by the powers of u, v and z by the given amounts in u and v.
    fn translate(&self, fp: Fp, table: &mut [u64], by: [u64; 2]) {
        let mut block = table.len();
        for (extent, by) in self.extents.into_iter().zip(by) {
            let width = block / extent;
            for rows in table.chunks_mut(block) {
                for first in 0..extent {
                    for k in (first * width..block - width).rev() {
                        rows[k] = fp.add(rows[k], fp.mul(rows[k + width], by));
                    }
                }
            }
            block = width;
        }
    }

    /// For each (u, v) monomial, its row in a table by u and v and in a table by s and t.
    fn rows(&self) -> impl Iterator<Item = (usize, usize)> {
        let ([nu, nv], order) = (self.extents, self.order);
        (0..nu)
            .flat_map(move |i| (0..nv.min(order - i)).map(move |j| (i * nv + j, j * order + i + j)))
    }
}

pub(super) fn is_affordable(f: &Poly, var: Var, field: &Field) -> bool {
    Shape::new(f, var).steps(f) * f64::from(field.degree()) < MAX_STEPS
}

/// The factors of `f` that specialise at `base` to the coprime `images`, if there are such.
pub(super) fn lift(
    f: &Poly,
    var: Var,
    base: [u64; 3],
    images: &[Poly],
    field: &Field,
    context: &Context,
) -> Result<Option<Vec<Poly>>> {
    let shape = Shape::new(f, var);
    let widths: Vec<usize> = images.iter().map(|image| image.extent(var.into())).collect();
    let monomial = |which: usize, index: usize| {
        let (row, columns) = (index / widths[which], shape.extents[1]);
        let outer =
            Monomial::ONE.set(shape.u.into(), row / columns).set(shape.v.into(), row % columns);
        outer.set(var.into(), index % widths[which])
    };
    let verify = |multiples: Vec<Poly>| {
        let (mut factors, mut rest) = (Vec::new(), f.clone());
        for (multiple, image) in multiples.iter().zip(images) {
            if multiple.degree(var) != image.degree(var) {
                return Ok(None);
            }
            let factor = multiple.primitive_part(var, context)?;
            let at_base = |g: Poly, v: Var| g.substitute(v, &base[v.index()].into());
            if [shape.u, shape.v].into_iter().fold(factor.clone(), at_base).normalized()
                != image.normalized()
            {
                return Ok(None);
            }
            let Some(quotient) = rest.divide(&factor, context)? else { return Ok(None) };
            factors.push(factor);
            rest = quotient;
        }
        factors.push(rest);
        Ok(Some(factors))
    };
    let (steps, max_primes) = (shape.steps(f), generous_primes(f, field));
    Reconstruction { field, steps, first: 0, max_primes, context }.run(
        |prime, theta| lift_modulo(f, &shape, base, images, (prime, theta), context),
        monomial,
        verify,
    )
}

/// Tables by u, v and z of all the factors but the last, each with the leading coefficient of f.
fn lift_modulo(
    f: &Poly,
    shape: &Shape,
    base: [u64; 3],
    images: &[Poly],
    (prime, theta): (&Prime, u64),
    context: &Context,
) -> Result<Option<Vec<Vec<u64>>>> {
    let (fp, [nu, nv], width) = (prime.fp, shape.extents, f.extent(shape.z.into()));
    let mut table = vec![0; nu * nv * width];
    let powers = fp.powers(theta, f.extent(Slot::Theta));
    for (m, c) in f.raw() {
        let [i, j, k] = [shape.u, shape.v, shape.z].map(|var| m.get(var.into()));
        let entry = &mut table[(i * nv + j) * width + k];
        *entry = fp.add(*entry, fp.mul(fp.integer(c), powers[m.get(Slot::Theta)]));
    }
    let base = [shape.u, shape.v].map(|var| fp.word(base[var.index()]));
    shape.translate(fp, &mut table, base);

    let start = |image| fp.monic(&slice(fp, image, shape.z, [0, 0, 0, theta]));
    let starts: Vec<Vec<u64>> = images.iter().map(start).collect();
    let reciprocal = |g: &Vec<u64>| fp.inverse_mod(&fp.divide(table[..width].to_vec(), g).0, g);
    let kept = starts.iter().zip(images).all(|(g, image)| g.len() == image.extent(shape.z.into()));
    if !kept || table[width - 1] == 0 {
        return Ok(None);
    }
    let Some(reciprocals) = starts.iter().map(reciprocal).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };

    let mut lines = vec![0; nv * shape.order * width];
    for (from, to) in shape.rows() {
        lines[to * width..][..width].copy_from_slice(&table[from * width..][..width]);
    }
    let transform = Transform::new(prime, nv);
    transform.evaluate(&mut lines, shape.order * width, nv);
    let mut lifted = vec![Vec::new(); starts.len() - 1];
    for line in lines.chunks(shape.order * width) {
        // One term more than a true factor has, to tell false ones early.
        let line: Series = line.chunks(width).map(<[_]>::to_vec).chain([vec![0; width]]).collect();
        let lead: Series = line.iter().map(|row| trimmed(vec![row[width - 1]])).collect();
        let factors = lift_series(fp, &line, &lead, &starts, &reciprocals, context)?;
        for (out, factor) in lifted.iter_mut().zip(&factors) {
            for t in 0..=shape.order {
                let mut row = vec![0; factor[0].len()];
                (0..=t).for_each(|k| fp.add_product(&mut row, &lead[k], &factor[t - k]));
                if t < shape.order {
                    out.extend(row);
                } else if row.iter().any(|&c| c != 0) {
                    return Ok(None);
                }
            }
        }
    }
    let restore = |(mut lines, start): (Vec<u64>, &Vec<u64>)| {
        let width = start.len();
        transform.interpolate(&mut lines, shape.order * width, &mut Vec::new());
        let mut table = vec![0; nu * nv * width];
        for (to, from) in shape.rows() {
            table[to * width..][..width].copy_from_slice(&lines[from * width..][..width]);
        }
        shape.translate(fp, &mut table, base.map(|c| fp.neg(c)));
        table
    };
    Ok(Some(lifted.into_iter().zip(&starts).map(restore).collect()))
}

/// Monic series g_i that begin with `starts`, such that f = lead · Π g_i. `reciprocals[i]` is that
/// of f / g_i at t = 0, modulo `starts[i]`.
fn lift_series(
    fp: Fp,
    f: &Series,
    lead: &Series,
    starts: &[Vec<u64>],
    reciprocals: &[Vec<u64>],
    context: &Context,
) -> Result<Vec<Series>> {
    let mut factors: Vec<Series> = starts.iter().map(|g| vec![g.clone()]).collect();
    // products[i] = lead · g_0 ⋯ g_(i−1).
    let mut products = vec![lead.clone()];
    (0..starts.len()).for_each(|i| products.push(vec![fp.product(&products[i][0], &starts[i])]));
    for t in 1..f.len() {
        context.check()?;
        for (i, factor) in factors.iter().enumerate() {
            let mut term = Vec::new();
            (0..t).for_each(|k| fp.add_product(&mut term, &products[i][t - k], &factor[k]));
            products[i + 1].push(trimmed(term));
        }
        // Partial fractions share the error among the factors.
        let error = fp.difference(&f[t], &products[starts.len()][t]);
        let mut change = Vec::new();
        for (i, factor) in factors.iter_mut().enumerate() {
            let local = fp.remainder(error.clone(), &starts[i]);
            let term = fp.product_mod(&local, &reciprocals[i], &starts[i]);
            change = fp.product(&change, &starts[i]);
            fp.add_product(&mut change, &products[i][0], &term);
            fp.add_product(&mut products[i + 1][t], &change, &[fp.one]);
            factor.push(term);
        }
    }
    Ok(factors)
}
