//! Recovery of polynomials, up to constant factors, from images modulo more and more primes.

use crate::modular::crt::Residues;
use crate::modular::fp::Fp;
use crate::modular::grid::check_size;
use crate::modular::map_all;
use crate::modular::sites::Prime;
use crate::monomial::{Monomial, Slot};
use crate::{Context, Field, Natural, Poly, Result};

/// How many primes may give no image before the attempt is given up.
const MAX_FAILURES: usize = 6;

/// Describes a search for polynomials over `field` that have known images.
pub(crate) struct Reconstruction<'a> {
    pub field: &'a Field,
    /// About how many word operations one image takes.
    pub steps: f64,
    /// Where in the sequence of primes to begin.
    pub first: usize,
    pub max_primes: usize,
    pub context: &'a Context,
}

impl Reconstruction<'_> {
    /// `image` gives a dense table for each polynomial from a prime and a value of θ, and
    /// `monomial` names the entries of each table. `verify` must prove a guess right.
    pub fn run<T>(
        &self,
        image: impl Fn(&Prime, u64) -> Result<Option<Vec<Vec<u64>>>> + Sync + Send,
        monomial: impl Fn(usize, usize) -> Monomial,
        mut verify: impl FnMut(Vec<Poly>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let degree = self.field.degree() as usize;
        let mut images: Vec<Vec<(Fp, Vec<u64>)>> = Vec::new();
        let (mut used, mut failures, mut words) = (0, 0, 0);
        while used < self.max_primes && failures < MAX_FAILURES {
            let next = self.first + used;
            let sites = self.field.sites(next..next + 1 + used / 2, self.context)?;
            used += sites.len();
            let batch = map_all(&sites, self.steps * degree as f64, |site| {
                let mut tables: Vec<Vec<Vec<u64>>> = Vec::new();
                for &root in &site.roots {
                    let Some(image) = image(&site.prime, root)? else { return Ok(None) };
                    tables.resize(image.len(), Vec::new());
                    tables.iter_mut().zip(image).for_each(|(tables, table)| tables.push(table));
                }
                let joined = tables.into_iter().map(|each| (site.prime.fp, site.coordinates(each)));
                Ok(Some(joined.collect::<Vec<_>>()))
            })?;
            failures += batch.iter().filter(|tables| tables.is_none()).count();
            for tables in batch.into_iter().flatten() {
                words += tables.iter().map(|table| table.1.len()).sum::<usize>();
                images.resize(tables.len(), Vec::new());
                images.iter_mut().zip(tables).for_each(|(images, table)| images.push(table));
            }
            check_size(words as f64)?;
            if images.is_empty() && failures > 1 {
                break;
            }
            let mut guesses = Vec::new();
            for (which, images) in images.iter().enumerate() {
                let residues = Residues::new(images, self.context)?;
                let Some(numerators) = residues.numerators(self.context)? else { break };
                let nonzero = numerators.into_iter().enumerate().filter(|(_, c)| *c != 0);
                let term = |(i, c)| (monomial(which, i / degree).set(Slot::Theta, i % degree), c);
                guesses.push(Poly::from_unsorted(
                    self.field,
                    nonzero.map(term).collect(),
                    Natural::from(1u32),
                ));
            }
            if !images.is_empty()
                && guesses.len() == images.len()
                && let Some(answer) = verify(guesses)?
            {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }
}
