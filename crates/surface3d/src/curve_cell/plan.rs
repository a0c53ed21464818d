//! Which samples of a curve cell become vertices, by the rules of [`selection`](crate::selection).

use isotopy_isolate::filter::{Limits, Line};

use super::Cell;
use super::plane::{Column, Strip};
use super::sample::{Sample, Samples};
use crate::staircase::staircase;

/// A kept sample on the left or the right of a sector.
pub(super) struct Corner {
    /// Its place in its column.
    pub position: usize,
    /// Where the sector's sections go in its stack.
    pub limits: Limits,
}

/// A sector. It has no corners if it has no sheet.
#[derive(Default)]
pub(super) struct Sector {
    /// Those on the left and then those on the right, each ascending.
    pub corners: Vec<Corner>,
    /// How many are on the left.
    pub left: usize,
    /// Its triangles, as numbers of corners, if it can do without a sample.
    pub triangles: Option<Vec<[usize; 3]>>,
}

/// What is decided of a strip before any vertex has a number.
pub(super) struct Plan {
    /// Either all of them are kept, or none is.
    pub samples: Samples,
    pub sectors: Vec<Sector>,
}

/// Whether flat simplices can stand for the sections of a stack, given their limits at each corner.
fn is_faithful<'a>(stack: &Line, corners: impl Iterator<Item = &'a Limits> + Clone) -> bool {
    let differ = |above: usize| corners.clone().any(|limits| limits[above - 1] != limits[above]);
    (1..stack.sections().len()).all(differ)
}

/// Whether straight edges can stand for the sections over a plane edge with these ends.
fn is_straight(stack: &Line, [a, b]: [&Option<Sample>; 2]) -> Option<bool> {
    let ends = [stack.limits(&a.as_ref()?.stack)?, stack.limits(&b.as_ref()?.stack)?];
    Some(is_faithful(stack, ends.iter()))
}

/// The samples of a column's rows, and of its gaps if they are in the shadow.
pub(super) fn column_samples(cell: &Cell, column: &Column) -> Option<Samples> {
    let mut samples = Vec::with_capacity(2 * column.rows.len());
    for row in 0..column.rows.len() {
        samples.push(Some(Sample::new(cell, column, 2 * row, true)?));
        samples.push(None);
    }
    samples.pop();
    for gap in (1..samples.len()).step_by(2).filter(|_| column.is_upright()) {
        let mut sample = Sample::new(cell, column, gap, false)?;
        sample.is_kept = !is_straight(&sample.stack, [&samples[gap - 1], &samples[gap + 1]])?;
        samples[gap] = Some(sample);
    }
    Some(samples)
}

impl Plan {
    /// Also gives a sample to each gap of the two columns `beside` it that needs one.
    pub fn new(
        cell: &Cell,
        strip: &Strip,
        columns: [&Column; 2],
        beside: [&mut Samples; 2],
    ) -> Option<Self> {
        let arcs = strip.sample.rows.len();
        let last = 2 * arcs - 2;
        let mut samples = Vec::with_capacity(last + 1);
        samples.push(None);
        for position in 1..last {
            samples.push(Some(Sample::new(cell, &strip.sample, position, false)?));
        }
        samples.push(None);
        // The first and last arcs are the footprint's sides, which are on no curve.
        let stack = |position: usize| Some(&samples[position.clamp(1, last - 1)].as_ref()?.stack);
        let ends = |arc: usize| [2 * strip.limits[0][arc], 2 * strip.limits[1][arc]];
        let mut is_kept = false;
        for arc in 0..arcs {
            let [left, right] = ends(arc);
            is_kept |= !is_straight(stack(2 * arc)?, [&beside[0][left], &beside[1][right]])?;
        }
        let mut sectors = Vec::with_capacity(arcs - 1);
        for arc in 0..arcs - 1 {
            let stack = stack(2 * arc + 1)?;
            let [low, high] = [ends(arc), ends(arc + 1)];
            is_kept |= low == high;
            let mut sector = Sector::default();
            if stack.has_root() {
                for side in 0..2 {
                    sector.left = sector.corners.len();
                    sector.add_corners(
                        cell,
                        stack,
                        columns[side],
                        beside[side],
                        [low[side], high[side]],
                    )?;
                }
                let numbers: Vec<usize> = (0..sector.corners.len()).collect();
                sector.triangles = staircase(numbers.split_at(sector.left).into(), |numbers| {
                    is_faithful(stack, numbers.iter().map(|&k| &sector.corners[k].limits))
                });
                is_kept |= sector.triangles.is_none();
            }
            sectors.push(sector);
        }
        if is_kept {
            samples.iter_mut().flatten().for_each(|sample| sample.is_kept = true);
            for position in [0, last] {
                samples[position] = Some(Sample::new(cell, &strip.sample, position, true)?);
            }
        }
        Some(Self { samples, sectors })
    }
}

impl Sector {
    /// Adds its corners in a column, from one row's position to another's. A gap off the curves
    /// has the sector's `stack`, and gets a sample here if straight edges cannot stand for that.
    fn add_corners(
        &mut self,
        cell: &Cell,
        stack: &Line,
        column: &Column,
        samples: &mut Samples,
        [low, high]: [usize; 2],
    ) -> Option<()> {
        for position in (low..=high).step_by(2) {
            let limits = stack.limits(&samples[position].as_ref()?.stack)?;
            if let Some(below) = self.corners.last().filter(|_| position > low) {
                let gap = position - 1;
                if samples[gap].is_none()
                    && !is_faithful(stack, [&below.limits, &limits].into_iter())
                {
                    samples[gap] = Some(Sample::new(cell, column, gap, true)?);
                }
                if let Some(sample) = samples[gap].as_ref().filter(|sample| sample.is_kept) {
                    self.corners
                        .push(Corner { position: gap, limits: stack.limits(&sample.stack)? });
                }
            }
            self.corners.push(Corner { position, limits });
        }
        Some(())
    }
}
