//! Subresultants and norms, by evaluation and interpolation modulo many primes.

use malachite::base::num::arithmetic::traits::{AddMulAssign, Pow};
use malachite::base::num::basic::traits::{One, Zero};

use crate::bounds::{Minors, log2};
use crate::deflate::strides;
use crate::field::reduced_powers;
use crate::modular::crt::Residues;
use crate::modular::grid::{Grid, check_size};
use crate::modular::map_all;
use crate::modular::sites::PRIME_BITS;
use crate::monomial::{Monomial, Slot};
use crate::{Context, Error, Field, Integer, Natural, Poly, Result, Var};

impl Poly {
    /// The subresultant polynomial S_`index`, of degree at most `index` in `var`.
    ///
    /// With m and n the degrees of `self` and `other` in `var`, it is the determinant polynomial
    /// of the rows `var`^(n − index − 1) · `self`, …, `self`, `var`^(m − index − 1) · `other`, …,
    /// `other`. `index` must be less than both degrees. S₀ is the resultant.
    pub fn subresultant(
        &self,
        other: &Poly,
        var: Var,
        index: u32,
        context: &Context,
    ) -> Result<Poly> {
        subresultant(self, other, var, index, index.saturating_add(1), context)
    }

    /// The coefficient of `var`^`index` in [`subresultant`](Self::subresultant), at less cost.
    pub fn principal_subresultant(
        &self,
        other: &Poly,
        var: Var,
        index: u32,
        context: &Context,
    ) -> Result<Poly> {
        subresultant(self, other, var, index, 1, context)
    }

    /// The product of the conjugates of this polynomial under all the embeddings of its
    /// [`field`](Self::field). It is rational, and a rational polynomial is its own norm.
    pub fn norm(&self, context: &Context) -> Result<Poly> {
        self.check()?;
        let Some(extension) = &self.field().0 else { return Ok(self.clone()) };
        let strides = strides(&[self]);
        let f = self.deflate(strides);
        // The minimal polynomial in θ is no canonical value, and goes no further than `Minors`.
        let terms =
            extension.minimal.iter().zip(0..).map(|(c, i)| (Monomial::new([0; 3], i), c.clone()));
        let minimal = Poly::from_unsorted(f.field(), terms.collect(), Natural::ONE);
        // The resultant is the norm times lead^(degree of f in θ).
        let minors = Minors { pair: [&minimal, &f], main: Slot::Theta, index: 0, keep: 1 };
        let norm = minors.compute(&Field::rationals(), context)?;
        let lead = extension.minimal[f.field().degree() as usize].unsigned_abs_ref();
        let excess = lead.pow(f.extent(Slot::Theta) as u64 - 1);
        let norm = norm.scale(&crate::Rational::from_naturals(Natural::ONE, excess));
        norm.inflate(strides).checked()
    }
}

/// The last `keep` coefficients of S_`index`, as a polynomial of degree below `keep`.
pub(crate) fn subresultant(
    a: &Poly,
    b: &Poly,
    var: Var,
    index: u32,
    keep: u32,
    context: &Context,
) -> Result<Poly> {
    let field = a.join(b)?;
    if index >= a.degree(var).min(b.degree(var)) {
        return Err(Error::Invalid { what: "a subresultant's index must be below both degrees" });
    }
    let mut strides = strides(&[a, b]);
    strides[var.index()] = 1;
    let pair = [&a.deflate(strides), &b.deflate(strides)];
    let minors = Minors { pair, main: var.into(), index: index as usize, keep: keep as usize };
    minors.compute(field, context)?.inflate(strides).checked()
}

impl Minors<'_> {
    /// Proof: the kernel's results are determinants in the coefficients, so they commute with
    /// reduction modulo any prime and with evaluation at any point; there are no unlucky ones.
    /// The grid has more points than the degree bounds, and the product of the primes is more
    /// than twice the coefficient bound.
    fn compute(&self, field: &Field, context: &Context) -> Result<Poly> {
        let degree = field.degree() as usize;
        // scale · θ^(degree + i) = powers[i], for all the powers in the unreduced determinant.
        let (powers, scale) = match &field.0 {
            None => (Vec::new(), Natural::ONE),
            Some(extension) => {
                let count = (self.degree(Slot::Theta) + 1).saturating_sub(degree);
                let growth = extension.minimal.iter().map(log2).fold(1.0, f64::max) + 1.0;
                check_size((count * count * degree) as f64 * growth / 64.0)?;
                reduced_powers(&extension.minimal, count)
            }
        };
        // θ is replaced by the roots of its polynomial if the primes allow. Otherwise it is one
        // more variable, and is reduced at the end.
        let split = field.splits_often(context)?;
        let slots = Slot::ALL.into_iter().filter(|&slot| slot != Slot::Theta || !split);
        let grid = Grid::new(&self.pair, self.main, slots, self.keep, |slot| self.degree(slot))?;
        let scale = Integer::from(scale);
        let mut bits = self.bits() + 1.0;
        if split {
            let largest = powers.iter().flatten().map(log2).fold(log2(&scale), f64::max);
            bits += largest + ((powers.len() + 1) as f64).log2();
        }
        let count = (bits / PRIME_BITS).ceil();
        let (host, stride) = if split { (field, degree) } else { (&Field::rationals(), 1) };
        check_size(count * (grid.size() * stride) as f64)?;

        let sites = host.sites(0..count as usize, context)?;
        let length = self.pair[0].extent(self.main);
        let images = map_all(&sites, grid.steps() * stride as f64, |site| {
            let fp = site.prime.fp;
            let image = |&root: &u64| {
                let point = [fp.one, fp.one, fp.one, if split { root } else { fp.one }];
                let image = grid.run(&site.prime, point, context, |row, out| {
                    Some(fp.subresultant(row.split_at_mut(length), (self.index, self.keep), out))
                })?;
                Ok(image.unwrap_or_default())
            };
            let table = site.coordinates(site.roots.iter().map(image).collect::<Result<_>>()?);
            Ok((
                fp,
                if split && scale != 1 { fp.scaled(&table, fp.integer(&scale)) } else { table },
            ))
        })?;
        let values = Residues::new(&images, context)?.integers(context)?;
        drop(images);

        let mut terms = Vec::new();
        for (index, c) in values.into_iter().enumerate().rev().filter(|(_, c)| *c != 0) {
            let monomial = grid.monomial(index / stride);
            terms.push((
                if split { monomial.set(Slot::Theta, index % stride) } else { monomial },
                c,
            ));
        }
        if !split {
            terms.sort_by_key(|term| term.0);
            let mut reduced = Vec::new();
            for group in terms.chunk_by(|a, b| a.0.like(b.0)) {
                context.check()?;
                let mut sums = vec![Integer::ZERO; degree];
                for (m, c) in group {
                    match (m.theta() as usize).checked_sub(degree) {
                        None => sums[m.theta() as usize].add_mul_assign(c, &scale),
                        Some(k) => sums
                            .iter_mut()
                            .zip(&powers[k])
                            .for_each(|(s, p)| s.add_mul_assign(c, p)),
                    }
                }
                reduced.extend((0..).map(|i| group[0].0.with_theta(i)).zip(sums));
            }
            terms = reduced;
        }
        let [a, b] = [0, 1].map(|i| self.pair[i].denominator().pow(self.rows()[i] as u64));
        Ok(Poly::from_unsorted(field, terms, a * b * scale.unsigned_abs_ref()))
    }
}
