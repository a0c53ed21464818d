//! The primes that computations use, and the images of a number field modulo them.
//!
//! Let m be the minimal polynomial of θ, and p a prime modulo which m keeps its degree and is
//! square-free. A root r of m modulo p gives a homomorphism θ ↦ r from a discrete valuation ring
//! of ℚ(θ) that contains ℤ\[θ\]. So Gauss's lemma holds there as it does over ℤ: each factor of a
//! polynomial has a multiple whose image divides the polynomial's image.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::fp::Fp;
use super::split::roots;
use crate::{Context, Error, Field, Integer, Result};

/// Every prime of the sequence exceeds 2^PRIME_BITS.
pub(crate) const PRIME_BITS: f64 = 61.9;
/// The most primes that one computation may use.
const MAX_PRIMES: usize = 1 << 16;
/// How far the sequence is searched. It stays above 2^PRIME_BITS for three million terms.
const MAX_SEARCH: usize = 1 << 21;

/// A prime k · 2^32 + 1 just below 2^62, with a root of unity of order 2^32 and its reciprocal.
#[derive(Clone, Copy)]
pub(crate) struct Prime {
    pub fp: Fp,
    pub root: u64,
    pub inverse_root: u64,
}

impl Prime {
    /// Proth's theorem: if k < 2^32 and a^((p−1)/2) ≡ −1 for some a, then p is prime.
    fn proved(k: u64) -> Option<Prime> {
        let p = k << 32 | 1;
        if [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].iter().any(|&q| p.is_multiple_of(q)) {
            return None;
        }
        let fp = Fp::new(p);
        for a in [3, 5, 7, 11, 13, 17, 19, 23] {
            let root = fp.pow(fp.word(a), k);
            match fp.pow(root, 1 << 31) {
                power if power == fp.one => {}
                power if power == p - fp.one => {
                    return Some(Prime { fp, root, inverse_root: fp.pow(root, (1 << 32) - 1) });
                }
                _ => break,
            }
        }
        None
    }

    fn nth(index: usize) -> Result<Prime> {
        static FOUND: Mutex<Vec<Prime>> = Mutex::new(Vec::new());
        let mut found = lock(&FOUND);
        while found.len() <= index {
            let below = found.last().map_or(1 << 30, |prime| prime.fp.p >> 32);
            let next = (1..below).rev().find_map(Prime::proved).filter(|_| index < MAX_SEARCH);
            found.push(next.ok_or(Error::Budget { what: "finding primes" })?);
        }
        Ok(found[index])
    }
}

/// The caches below only ever grow by finished entries, so a panic elsewhere cannot harm them.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A prime with roots of the minimal polynomial modulo it. For ℚ the one root is 0.
pub(crate) struct Site {
    pub prime: Prime,
    pub roots: Vec<u64>,
    /// If those are all the roots, the polynomials that are 1 at one of them and 0 at the others.
    lagrange: Vec<Vec<u64>>,
}

impl Site {
    fn new(prime: Prime, minimal: &[u64], roots: Vec<u64>) -> Arc<Site> {
        let fp = prime.fp;
        let basis = |&root: &u64| {
            let others = fp.divide(minimal.to_vec(), &[fp.neg(root), fp.one]).0;
            fp.scaled(&others, fp.inv(fp.value(&others, root)))
        };
        Arc::new(Site { prime, lagrange: roots.iter().map(basis).collect(), roots })
    }

    /// From tables of the images under every root, one table of coordinates in the power basis,
    /// in which the power of θ varies fastest.
    pub fn coordinates(&self, mut images: Vec<Vec<u64>>) -> Vec<u64> {
        if let [image] = images.as_mut_slice() {
            return std::mem::take(image);
        }
        let (fp, degree) = (self.prime.fp, self.roots.len());
        let mut table = vec![0; images[0].len() * degree];
        for (image, basis) in images.iter().zip(&self.lagrange) {
            for (entry, &value) in table.chunks_mut(degree).zip(image) {
                entry.iter_mut().zip(basis).for_each(|(c, &b)| *c = fp.add(*c, fp.mul(value, b)));
            }
        }
        table
    }
}

/// What the search along the sequence of primes has found for one field.
#[derive(Default)]
pub(crate) struct Search {
    tried: usize,
    /// The first few primes with at least one root.
    partial: Vec<Arc<Site>>,
    /// The primes with all the roots.
    split: Vec<Arc<Site>>,
    /// How many primes had been tried when the second of those was found.
    second_split: Option<usize>,
}

/// How many sites [`Field::place`] offers.
pub(crate) const PLACES: usize = 24;

impl Search {
    fn step(&mut self, minimal: Option<&[Integer]>, context: &Context) -> Result<()> {
        context.check()?;
        let prime = Prime::nth(self.tried)?;
        let (fp, x) = (prime.fp, [0, prime.fp.one]);
        let image = minimal.map_or(x.to_vec(), |minimal| fp.monic(&fp.image(minimal)));
        let linear = match minimal {
            None => x.to_vec(),
            Some(minimal) if image.len() == minimal.len() && fp.is_square_free(&image) => {
                fp.gcd(&fp.difference(&fp.power_mod(&x, fp.p, &image), &x), &image)
            }
            Some(_) => Vec::new(),
        };
        let (splits, wanted) = (linear.len() == image.len(), self.partial.len() < PLACES);
        if linear.len() > 1 && (splits || wanted) {
            let site = Site::new(prime, &image, roots(fp, linear, context)?);
            self.partial.extend(wanted.then(|| site.clone()));
            self.split.extend(splits.then_some(site));
        }
        self.tried += 1;
        if self.split.len() == 2 {
            self.second_split.get_or_insert(self.tried);
        }
        Ok(())
    }
}

impl Field {
    /// Searches on until `found` gives an answer.
    fn search<T>(&self, context: &Context, found: impl Fn(&Search) -> Option<T>) -> Result<T> {
        static RATIONALS: Mutex<Search> = Mutex::new(Search {
            tried: 0,
            partial: Vec::new(),
            split: Vec::new(),
            second_split: None,
        });
        let mut search = lock(self.0.as_ref().map_or(&RATIONALS, |field| &field.search));
        loop {
            match found(&search) {
                Some(answer) => return Ok(answer),
                None => search.step(self.0.as_ref().map(|field| &*field.minimal), context)?,
            }
        }
    }

    /// One of [`PLACES`] homomorphisms to a prime field: that field and the image of θ.
    pub(crate) fn place(&self, index: usize, context: &Context) -> Result<(Fp, u64)> {
        self.search(context, |search| search.partial.get(index).map(|s| (s.prime.fp, s.roots[0])))
    }

    /// Whether primes that split completely are common enough to compute with. Their density is
    /// one over the order of the Galois group.
    pub(crate) fn splits_often(&self, context: &Context) -> Result<bool> {
        let trials = (1 << 20) / self.degree().max(24).pow(2) as usize;
        self.search(context, |search| match search.second_split {
            Some(tried) => Some(tried <= trials),
            None => (search.tried >= trials).then_some(false),
        })
    }

    /// The given members of the sequence of primes that split completely.
    pub(crate) fn sites(
        &self,
        range: std::ops::Range<usize>,
        context: &Context,
    ) -> Result<Vec<Arc<Site>>> {
        if range.end > MAX_PRIMES {
            return Err(Error::Limit { what: "the size of coefficients" });
        }
        self.search(context, |search| search.split.get(range.clone()).map(<[_]>::to_vec))
    }
}
