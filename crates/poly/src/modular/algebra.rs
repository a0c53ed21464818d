//! The rings F_p\[θ\]/(g), and univariate polynomials over them.
//!
//! With d the degree of g, an element is its d coordinates in the basis 1, θ, …, θ^(d − 1), and a
//! polynomial is its ascending coefficients end to end. The ring need not be a field, so an
//! inversion may fail. For d = 1 it is F_p, and the work goes to the quicker routines of [`Fp`].

use super::fp::Fp;
use crate::monomial::{Monomial, Slot};
use crate::{Context, Poly, Result, Var};

/// F_p\[θ\]/(g), where g is a linear factor of a field's minimal polynomial modulo p, or all of it.
pub(crate) struct Algebra {
    pub fp: Fp,
    /// g, which is monic.
    modulus: Vec<u64>,
}

impl Algebra {
    pub fn new(fp: Fp, modulus: Vec<u64>) -> Algebra {
        Algebra { fp, modulus }
    }

    /// The number of words in an element.
    #[inline]
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The t for which a power θ^k of the field maps to t^k in the [`coordinate`](Self::coordinate)
    /// of its monomial.
    pub fn theta(&self) -> u64 {
        if self.degree() == 1 { self.fp.neg(self.modulus[0]) } else { self.fp.one }
    }

    /// The coordinate to which a term with this monomial contributes.
    #[inline]
    pub fn coordinate(&self, monomial: Monomial) -> usize {
        if self.degree() == 1 { 0 } else { monomial.theta() as usize }
    }

    pub fn one(&self) -> Vec<u64> {
        let mut one = vec![0; self.degree()];
        one[0] = self.fp.one;
        one
    }

    /// The numerator of a polynomial in `var` alone. Its leading coefficient may be zero.
    pub fn image(&self, f: &Poly, var: Var) -> Vec<u64> {
        let (fp, d) = (self.fp, self.degree());
        let powers = fp.powers(self.theta(), f.extent(Slot::Theta));
        let mut image = vec![0; f.extent(var.into()) * d];
        for (m, c) in f.raw() {
            let entry = &mut image[m.get(var.into()) * d + self.coordinate(*m)];
            *entry = fp.add(*entry, fp.mul(fp.integer(c), powers[m.get(Slot::Theta)]));
        }
        image
    }

    /// The last coefficient of a polynomial that has one.
    #[inline]
    pub fn lead<'a>(&self, f: &'a [u64]) -> &'a [u64] {
        &f[f.len() - self.degree()..]
    }

    /// The number of words up to the end of the last nonzero coefficient.
    pub fn trimmed_length(&self, f: &[u64]) -> usize {
        f.iter().rposition(|&c| c != 0).map_or(0, |last| (last + 1).next_multiple_of(self.degree()))
    }

    pub fn trimmed(&self, mut f: Vec<u64>) -> Vec<u64> {
        f.truncate(self.trimmed_length(&f));
        f
    }

    /// The reciprocal of an element, if it is a unit.
    pub fn inverse(&self, element: &[u64]) -> Option<Vec<u64>> {
        let mut inverse = self.fp.inverse_mod(element, &self.modulus)?;
        inverse.resize(self.degree(), 0);
        Some(inverse)
    }

    /// `None` unless the last coefficient is a unit.
    pub fn monic(&self, f: &[u64]) -> Option<Vec<u64>> {
        Some(self.product(&self.inverse(self.lead(f))?, f))
    }

    pub fn difference(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut difference = self.fp.difference(a, b);
        difference.resize(difference.len().next_multiple_of(self.degree()), 0);
        difference
    }

    /// Adds the element `factor` times `f` to the start of `sum`.
    fn add_multiple(&self, sum: &mut [u64], factor: &[u64], f: &[u64]) {
        let (fp, d) = (self.fp, self.degree());
        // Row k lists coordinate k of factor · θ^i, by descending i.
        let mut matrix = vec![0; d * d];
        let mut multiple = factor.to_vec();
        for column in (0..d).rev() {
            let top = fp.neg(multiple[d - 1]);
            let mut below = 0;
            for (k, (c, &g)) in multiple.iter_mut().zip(&self.modulus).enumerate() {
                matrix[k * d + column] = *c;
                (*c, below) = (fp.add(below, fp.mul(top, g)), *c);
            }
        }
        for (target, element) in sum.chunks_mut(d).zip(f.chunks(d)) {
            for (c, row) in target.iter_mut().zip(matrix.chunks(d)) {
                *c = fp.add(*c, fp.convolve(element, row));
            }
        }
    }

    /// Adds a · b to `sum`, which is left untrimmed.
    pub fn add_product(&self, sum: &mut Vec<u64>, a: &[u64], b: &[u64]) {
        let d = self.degree();
        if d == 1 {
            return self.fp.add_product(sum, a, b);
        }
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if !short.is_empty() {
            sum.resize(sum.len().max(a.len() + b.len() - d), 0);
        }
        for (i, factor) in short.chunks(d).enumerate() {
            self.add_multiple(&mut sum[i * d..], factor, long);
        }
    }

    pub fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = Vec::new();
        self.add_product(&mut product, a, b);
        product
    }

    /// Divides `a` in place by `b`, whose leading coefficient has the given `reciprocal`. The low
    /// deg b coefficients become the remainder, and the others the quotient.
    pub fn divide_in_place(
        &self,
        a: &mut [u64],
        b: &[u64],
        reciprocal: &[u64],
        context: &Context,
    ) -> Result<()> {
        let (fp, d) = (self.fp, self.degree());
        let tail = &b[..b.len() - d];
        for top in (tail.len()..a.len()).step_by(d).rev() {
            context.check()?;
            let mut q = fp.product_mod(&a[top..top + d], reciprocal, &self.modulus);
            q.resize(d, 0);
            a[top..top + d].copy_from_slice(&q);
            q.iter_mut().for_each(|c| *c = fp.neg(*c));
            self.add_multiple(&mut a[top - tail.len()..top], &q, tail);
        }
        Ok(())
    }

    /// The quotient and the remainder by a monic `b`.
    pub fn divide(
        &self,
        mut a: Vec<u64>,
        b: &[u64],
        context: &Context,
    ) -> Result<(Vec<u64>, Vec<u64>)> {
        if self.degree() == 1 {
            return Ok(self.fp.divide(a, b));
        }
        self.divide_in_place(&mut a, b, &self.one(), context)?;
        let quotient = a.split_off(a.len().min(b.len() - self.degree()));
        Ok((self.trimmed(quotient), self.trimmed(a)))
    }

    /// The reciprocal of `a` modulo a monic `b`; `None` if there is none, or if Euclid's algorithm
    /// meets a zero divisor.
    pub fn inverse_mod(&self, a: &[u64], b: &[u64], context: &Context) -> Result<Option<Vec<u64>>> {
        if self.degree() == 1 {
            return Ok(self.fp.inverse_mod(a, b));
        }
        // Each pair (r, s) has r ≡ s · a.
        let mut older = (b.to_vec(), Vec::new());
        let mut newer = (self.divide(a.to_vec(), b, context)?.1, self.one());
        while !newer.0.is_empty() {
            let Some(unit) = self.inverse(self.lead(&newer.0)) else { break };
            let (r, s) = (self.product(&unit, &newer.0), self.product(&unit, &newer.1));
            if r.len() == self.degree() {
                return Ok(Some(s));
            }
            let (quotient, remainder) = self.divide(older.0, &r, context)?;
            newer = (remainder, self.difference(&older.1, &self.product(&quotient, &s)));
            older = (r, s);
        }
        Ok(None)
    }
}
