//! The coefficients of subresultants, by evaluation and interpolation modulo many primes.
//!
//! **Claim.** [`Minors::compute`] and [`Minors::read`] give the determinants exactly.
//!
//! **Proof.** Take the numerators of the pair, and regard θ as a variable.
//! 1. A determinant commutes with every homomorphism. So each row that the kernel completes holds
//!    the image of the minors at its point in its part of F_p\[θ\]/(m), whatever the prime and the
//!    point. A site where the kernel meets a zero divisor is left out.
//! 2. The grid has more points along each axis than [`Minors::degree`], so interpolation gives the
//!    image of the minors in each part, and the parts give their coordinates modulo p.
//! 3. The minors have integer coefficients below 2^[`Minors::bits`]. Times `scale`, each power of θ
//!    in them has integer coordinates. So `scale` times a coordinate of a minor is an integer, at
//!    most the sum of the sizes of those coordinates times 2^bits.
//! 4. The product of the primes is more than twice that, so the residues determine it.
//!
//! The bounds in 2 and 3 are those of the index asked for, even if the rows were made for another.

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;

use crate::bounds::{Minors, log2};
use crate::field::reduced_powers;
use crate::modular::algebra::Algebra;
use crate::modular::crt::Residues;
use crate::modular::euclid::Wanted;
use crate::modular::fp::Fp;
use crate::modular::grid::{Grid, Samples, check_size};
use crate::modular::sites::{PRIME_BITS, Site};
use crate::modular::{generic_point, map_all};
use crate::monomial::Slot;
use crate::{Context, Field, Integer, Natural, Poly, Result};

/// The most words, 32 MiB, that are kept for members of a chain that nobody has asked for yet.
const MAX_KEPT_WORDS: f64 = (1 << 22) as f64;

/// About how many products an interpolation takes for each value.
const INTERPOLATION_STEPS: f64 = 20.0;

/// The values of consecutive subresultants on a grid, in each part of each site.
pub(crate) struct Pass {
    grid: Grid,
    wanted: Wanted,
    samples: Vec<(Arc<Site>, Vec<Samples>)>,
}

/// The outcome of steps 3 and 4.
struct Size {
    scale: Integer,
    primes: usize,
}

impl Minors<'_> {
    /// The minors, and a pass that holds up to `reach` of the subresultants above them.
    pub fn compute(
        &self,
        field: &Field,
        reach: usize,
        context: &Context,
    ) -> Result<(Poly, Option<Pass>)> {
        let size = self.size(field)?;
        let grid = Grid::new(&self.pair, self.main, |slot| self.degree(slot))?;
        let words = size.primes as f64 * grid.points() as f64 * f64::from(field.degree());
        check_size(words * self.keep as f64)?;
        let wanted = self.wanted(reach, words);
        let keeps_samples = wanted.last > wanted.index;
        let mut pass = Pass { grid, wanted, samples: Vec::new() };
        let mut images = Vec::new();
        let mut tried = 0;
        // The loop ends at the latest when `sites` refuses to give more primes.
        while images.len() < size.primes {
            let sites = field.sites(tried..tried + size.primes - images.len(), context)?;
            tried += sites.len();
            let steps = pass.grid.steps() * sites[sites.len() - 1].steps();
            let batch = map_all(&sites, steps, |site| {
                let Some(samples) = self.sample(&pass, site, context)? else { return Ok(None) };
                let image = self.image(&pass, site, &samples, &size, context)?;
                Ok(Some((image, keeps_samples.then(|| (site.clone(), samples)))))
            })?;
            for (image, samples) in batch.into_iter().flatten() {
                images.push(image);
                pass.samples.extend(samples);
            }
        }
        let minors = self.lift(&pass.grid, images, &size, field, context)?;
        Ok((minors, keeps_samples.then_some(pass)))
    }

    /// The minors, if a `pass` over the same pair holds them at enough points and primes.
    pub fn read(&self, pass: &Pass, field: &Field, context: &Context) -> Result<Option<Poly>> {
        let held = (pass.wanted.index..=pass.wanted.last).contains(&self.index)
            && pass.wanted.count(self.index) == self.keep;
        if !held || !pass.grid.determines(|slot| self.degree(slot)) {
            return Ok(None);
        }
        let size = self.size(field)?;
        let Some(samples) = pass.samples.get(..size.primes) else { return Ok(None) };
        let steps = INTERPOLATION_STEPS
            * (pass.grid.points() * self.keep) as f64
            * f64::from(field.degree());
        let images =
            map_all(samples, steps, |(site, rows)| self.image(pass, site, rows, &size, context))?;
        self.lift(&pass.grid, images, &size, field, context).map(Some)
    }

    /// How many primes the minors need, and the integer that clears their denominators.
    fn size(&self, field: &Field) -> Result<Size> {
        // scale · θ^(degree + i) = powers[i], for all the powers in the unreduced determinant.
        let (powers, scale) = match &field.0 {
            None => (Vec::new(), Natural::ONE),
            Some(extension) => {
                let degree = field.degree() as usize;
                let count = (self.degree(Slot::Theta) + 1).saturating_sub(degree);
                let growth = extension.minimal.iter().map(log2).fold(1.0, f64::max) + 1.0;
                check_size((count * count * degree) as f64 * growth / 64.0)?;
                reduced_powers(&extension.minimal, count)
            }
        };
        let scale = Integer::from(scale);
        let largest = powers.iter().flatten().map(log2).fold(log2(&scale), f64::max);
        // One bit is for the sign. The margin in `bits` covers the rounding of these few terms too.
        let bits = self.bits() + 1.0 + largest + libm::log2((powers.len() + 1) as f64);
        Ok(Size { scale, primes: (bits / PRIME_BITS).ceil() as usize })
    }

    /// These minors and as many of the next `reach` subresultants as exist and fit, if one
    /// coefficient takes `words` words.
    fn wanted(&self, reach: usize, words: f64) -> Wanted {
        let [u, v] = self.rows();
        let up_to = |last| Wanted { index: self.index, keep: self.keep, last };
        let fits = |wanted: &Wanted| {
            words * (wanted.columns(self.index, 1).end + 1) as f64 <= MAX_KEPT_WORDS
        };
        let above = self.index + 1..self.index + u.min(v).min(reach + 1);
        above.map(up_to).take_while(fits).last().unwrap_or(up_to(self.index))
    }

    /// The rows in each part of a site; `None` at a zero divisor.
    fn sample(&self, pass: &Pass, site: &Site, context: &Context) -> Result<Option<Vec<Samples>>> {
        let sample = |algebra: &Algebra| {
            let fp = algebra.fp;
            let words = algebra.degree();
            // At a root of unity a leading coefficient can be a zero divisor modulo every prime, as
            // x² − √2 x + 1 is at those of order eight. In F_p there is no such danger.
            let offsets = if words == 1 { [fp.one; 3] } else { generic_point(fp, 0) };
            let length = self.pair[0].extent(self.main) * words;
            pass.grid.sample(&site.prime, algebra, offsets, context, |row, out| {
                algebra.subresultants(row.split_at_mut(length), pass.wanted, out, context)
            })
        };
        site.parts.iter().map(sample).collect()
    }

    /// The coordinates of the scaled minors modulo the prime of a site.
    fn image(
        &self,
        pass: &Pass,
        site: &Site,
        samples: &[Samples],
        size: &Size,
        context: &Context,
    ) -> Result<(Fp, Vec<u64>)> {
        let fp = site.prime.fp;
        let tables = site.parts.iter().zip(samples).map(|(part, samples)| {
            pass.grid.interpolate(samples, pass.wanted.columns(self.index, part.degree()), context)
        });
        let table = site.coordinates(tables.collect::<Result<_>>()?);
        Ok((fp, if size.scale == 1 { table } else { fp.scaled(&table, fp.integer(&size.scale)) }))
    }

    /// The minors from their images, by Chinese remaindering, with the denominators put back.
    fn lift(
        &self,
        grid: &Grid,
        images: Vec<(Fp, Vec<u64>)>,
        size: &Size,
        field: &Field,
        context: &Context,
    ) -> Result<Poly> {
        let values = Residues::new(&images, context)?.integers(context)?;
        drop(images);
        let degree = field.degree() as usize;
        let monomial = |i: usize| grid.monomial(i / degree, self.keep).set(Slot::Theta, i % degree);
        let nonzero = values.into_iter().enumerate().rev().filter(|(_, c)| *c != 0);
        let terms = nonzero.map(|(i, c)| (monomial(i), c)).collect();
        let [a, b] = [0, 1].map(|i| self.pair[i].denominator().pow(self.rows()[i] as u64));
        Ok(Poly::from_unsorted(field, terms, a * b * size.scale.unsigned_abs_ref()))
    }
}
