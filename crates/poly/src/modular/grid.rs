//! Images of polynomials modulo a prime, and univariate algorithms run over a grid of points.

use super::dense::trimmed;
use super::fp::Fp;
use super::sites::Prime;
use super::transform::Transform;
use crate::monomial::{Monomial, Slot};
use crate::{Context, Error, Poly, Result, Var};

/// The most words that the tables of one computation may take.
const MAX_WORDS: f64 = (1u64 << 26) as f64;

pub(crate) fn check_size(words: f64) -> Result<()> {
    if words > MAX_WORDS { Err(Error::Limit { what: "the size of a dense table" }) } else { Ok(()) }
}

/// The numerator of `f` modulo a prime, as a polynomial in `var`, with the other variables and θ
/// set to their entries of `point`.
pub(crate) fn slice(fp: Fp, f: &Poly, var: Var, point: [u64; 4]) -> Vec<u64> {
    let others = Slot::ALL.into_iter().filter(|&slot| slot != var.into() && f.extent(slot) > 1);
    let powers: Vec<_> =
        others.map(|s| (s, fp.powers(point[s.index()], f.extent(s) - 1))).collect();
    let mut image = vec![0; f.degree(var) as usize + 1];
    for (m, c) in f.raw() {
        let value =
            powers.iter().fold(fp.integer(c), |c, (s, powers)| fp.mul(c, powers[m.get(*s)]));
        let entry = &mut image[m.exponent(var) as usize];
        *entry = fp.add(*entry, value);
    }
    trimmed(image)
}

/// A variable that is evaluated and interpolated.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub slot: Slot,
    /// How many coefficients the inputs have along it.
    pub extent: usize,
    /// How many the output may have.
    pub points: usize,
}

/// The plan of a computation on polynomials in `main`, repeated at each point of a grid.
pub(crate) struct Grid<'a> {
    inputs: &'a [&'a Poly],
    main: Slot,
    axes: Vec<Axis>,
    /// The number of coefficients in `main` of all the inputs together.
    width: usize,
    /// The number of results at each point.
    results: usize,
}

impl<'a> Grid<'a> {
    /// `degree` bounds the degree of the output in each of `slots`.
    pub fn new(
        inputs: &'a [&'a Poly],
        main: Slot,
        slots: impl IntoIterator<Item = Slot>,
        results: usize,
        degree: impl Fn(Slot) -> usize,
    ) -> Result<Self> {
        let axis = |slot: Slot| {
            let extent = inputs.iter().map(|f| f.extent(slot)).max()?;
            (slot != main && extent > 1).then(|| Axis { slot, extent, points: degree(slot) + 1 })
        };
        let axes: Vec<Axis> = slots.into_iter().filter_map(axis).collect();
        if axes.iter().any(|axis| axis.points > axis.slot.capacity()) {
            return Err(Error::Limit { what: "the degree of a polynomial" });
        }
        let width = inputs.iter().map(|f| f.extent(main)).sum();
        let mut row = width as f64;
        for axis in axes.iter().rev() {
            check_size(row * axis.points.max(axis.extent).next_power_of_two() as f64)?;
            row *= axis.extent as f64;
        }
        check_size(axes.iter().map(|axis| axis.points as f64).product::<f64>() * results as f64)?;
        Ok(Self { inputs, main, axes, width, results })
    }

    /// The length of the output.
    pub fn size(&self) -> usize {
        self.axes.iter().map(|axis| axis.points).product::<usize>() * self.results
    }

    /// About how many word operations a run of Euclid's algorithm over the grid takes.
    pub fn steps(&self) -> f64 {
        (self.size() / self.results) as f64 * (self.width * (self.width / 3 + 20)) as f64
    }

    /// The monomial of an entry of the output, whose results at each point are coefficients of
    /// the main variable.
    pub fn monomial(&self, index: usize) -> Monomial {
        let mut monomial = Monomial::ONE.set(self.main, index % self.results);
        let mut rest = index / self.results;
        for axis in self.axes.iter().rev() {
            monomial = monomial.set(axis.slot, rest % axis.points);
            rest /= axis.points;
        }
        monomial
    }

    /// Runs `kernel` at each point and interpolates its results.
    ///
    /// A slot that is not an axis is set to its entry of `point`, and along an axis the points
    /// are that entry, which must be nonzero, times roots of unity. The kernel gets the ascending
    /// coefficients of the inputs' numerators, end to end. It appends its results, and returns
    /// their common denominator, or `None` to abandon the run.
    pub fn run(
        &self,
        prime: &Prime,
        point: [u64; 4],
        context: &Context,
        mut kernel: impl FnMut(&mut [u64], &mut Vec<u64>) -> Option<u64>,
    ) -> Result<Option<Vec<u64>>> {
        context.check()?;
        let fp = prime.fp;
        let longest = self.axes.iter().map(|axis| axis.points.max(axis.extent)).max();
        let transform = Transform::new(prime, longest.unwrap_or(1));
        let mut out = Vec::with_capacity(self.size());
        let mut denominators = Vec::with_capacity(self.size() / self.results);
        let mut unchecked = 0;
        let mut visit = |row: &mut [u64]| {
            unchecked += self.width * self.width;
            if unchecked > 1 << 18 {
                unchecked = 0;
                context.check()?;
            }
            Ok(kernel(row, &mut out).map(|denominator| denominators.push(denominator)))
        };
        let mut table = self.table(fp, point);
        if self.sweep(&transform, &self.axes, &mut table, &mut visit)?.is_none() {
            return Ok(None);
        }
        fp.invert_all(&mut denominators);
        for (results, factor) in out.chunks_mut(self.results).zip(denominators) {
            results.iter_mut().for_each(|c| *c = fp.mul(*c, factor));
        }
        let mut width = self.results;
        for axis in self.axes.iter().rev() {
            let scale = point[axis.slot.index()];
            let undo = (scale != fp.one).then(|| fp.powers(fp.inv(scale), axis.points - 1));
            for block in out.chunks_mut(width * axis.points) {
                context.check()?;
                transform.interpolate(block, width, &mut table);
                for (row, &factor) in block.chunks_mut(width).zip(undo.iter().flatten()) {
                    row.iter_mut().for_each(|c| *c = fp.mul(*c, factor));
                }
            }
            width *= axis.points;
        }
        Ok(Some(out))
    }

    fn table(&self, fp: Fp, point: [u64; 4]) -> Vec<u64> {
        let extent = |slot| self.inputs.iter().map(|f| f.extent(slot)).max().unwrap_or(1);
        let scaled = |&s: &Slot| s != self.main && point[s.index()] != fp.one && extent(s) > 1;
        let powers = |s: Slot| (s, fp.powers(point[s.index()], extent(s) - 1));
        let powers: Vec<_> = Slot::ALL.into_iter().filter(scaled).map(powers).collect();
        let rows: usize = self.axes.iter().map(|axis| axis.extent).product();
        let (mut table, mut offset) = (vec![0; rows * self.width], 0);
        for f in self.inputs {
            for (m, c) in f.raw() {
                let row =
                    self.axes.iter().fold(0, |row, axis| row * axis.extent + m.get(axis.slot));
                let value =
                    powers.iter().fold(fp.integer(c), |c, (s, by)| fp.mul(c, by[m.get(*s)]));
                let entry = &mut table[row * self.width + offset + m.get(self.main)];
                *entry = fp.add(*entry, value);
            }
            offset += f.extent(self.main);
        }
        table
    }

    fn sweep(
        &self,
        transform: &Transform,
        axes: &[Axis],
        table: &mut Vec<u64>,
        visit: &mut impl FnMut(&mut [u64]) -> Result<Option<()>>,
    ) -> Result<Option<()>> {
        let Some((axis, inner)) = axes.split_first() else { return visit(table) };
        let width = table.len() / axis.extent;
        transform.evaluate(table, width, axis.points);
        let mut copy = Vec::new();
        for slab in table.chunks_mut(width) {
            let outcome = if inner.is_empty() {
                visit(slab)?
            } else {
                slab[..].clone_into(&mut copy);
                self.sweep(transform, inner, &mut copy, visit)?
            };
            if outcome.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(()))
    }
}
