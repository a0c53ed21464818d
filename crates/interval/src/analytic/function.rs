//! A finished function: its values, its ranges and its series.

use std::fmt;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::majorant::{Region, majorant};
use super::program::{Frame, MOST_DEGREE, Powers, Program, WHOLE_NUMBERS};
use super::tape::{Constant, Step};
use super::{Number, Taylor};
use crate::horner::Jet;
use crate::{Ball, Interval};

/// The precision from which a constant is rounded to an interval.
const CONSTANT_BITS: u64 = 128;

/// A function of x, y and z that is analytic wherever each of its steps is. Clones share it.
#[derive(Clone)]
pub struct Analytic(Arc<Inner>);

struct Inner {
    steps: Vec<Step>,
    constants: Vec<Constant>,
    /// The whole numbers of a program and then the constants, enclosed and rounded.
    intervals: Vec<Interval>,
    floats: Vec<f64>,
    degrees: [Option<u32>; 3],
    /// By frame and by degree.
    programs: [[OnceLock<Program>; MOST_DEGREE + 1]; 2],
}

impl fmt::Debug for Analytic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Analytic").field(&self.0.steps).finish()
    }
}

/// The degree of the last step in a variable, if its form is that of a polynomial in it.
fn degree_in(steps: &[Step], axis: usize) -> Option<u32> {
    let mut degrees = Vec::<Option<u32>>::new();
    for step in steps {
        let both = |a: usize, b: usize| degrees[a].zip(degrees[b]);
        degrees.push(match *step {
            Step::Constant(_) => Some(0),
            Step::Variable(own) => Some(u32::from(own == axis)),
            Step::Sum(a, b) => both(a.0, b.0).map(|(a, b)| a.max(b)),
            Step::Product(a, b) | Step::TimesLogarithm(a, b) => {
                both(a.0, b.0).and_then(|(a, b)| a.checked_add(b))
            }
            Step::Apply { to, .. } => degrees[to.0].filter(|&degree| degree == 0),
        });
    }
    degrees.pop()?
}

impl Analytic {
    pub(super) fn new(steps: Vec<Step>, constants: Vec<Constant>) -> Self {
        let whole = (0..WHOLE_NUMBERS).map(|n| Interval::point(n as f64));
        let own = constants.iter().map(|constant| constant.ball(CONSTANT_BITS).to_interval());
        let intervals: Vec<_> = whole.chain(own).collect();
        Self(Arc::new(Inner {
            floats: intervals.iter().map(|range| range.mid()).collect(),
            degrees: [0, 1, 2].map(|axis| degree_in(&steps, axis)),
            programs: Default::default(),
            steps,
            constants,
            intervals,
        }))
    }

    fn program(&self, frame: Frame, degree: usize) -> &Program {
        let Inner { steps, constants, programs, .. } = &*self.0;
        programs[frame as usize][degree]
            .get_or_init(|| Program::new(steps, constants.len(), frame, degree))
    }

    /// The number of its steps.
    pub fn step_count(&self) -> usize {
        self.0.steps.len()
    }

    /// A bound on its degree in each variable in which it is a polynomial.
    pub fn degrees(&self) -> [Option<u32>; 3] {
        self.0.degrees
    }

    /// Encloses its values at those points of a box where it is defined.
    pub fn range(&self, region: &[Interval; 3]) -> Interval {
        let constants = &self.0.intervals[WHOLE_NUMBERS..];
        let mut ranges = SmallVec::<[Interval; 48]>::with_capacity(self.0.steps.len());
        for step in &self.0.steps {
            ranges.push(step.range(constants, region, |value| ranges[value.0]));
        }
        ranges.pop().unwrap_or(Interval::ENTIRE)
    }

    /// The terms up to a degree of its series in s, at `centre + slopes·s` on each axis.
    fn terms<N: Number>(
        &self,
        constants: &[N],
        inputs: &[N; 6],
        degree: usize,
        mut visit: impl FnMut(Powers, &N),
    ) -> Option<()> {
        let program = self.program(Frame::Axes, degree);
        let slots = program.run(constants, inputs)?;
        program.result().iter().for_each(|&(powers, slot)| visit(powers, &slots[slot as usize]));
        Some(())
    }

    /// Encloses its gradient on a box, if it is proved to be analytic there.
    pub fn gradient(&self, [x, y, z]: [Interval; 3]) -> Option<[Interval; 3]> {
        let mut gradient = [Interval::ZERO; 3];
        let inputs = [x, y, z, Interval::ONE, Interval::ONE, Interval::ONE];
        self.terms(&self.0.intervals, &inputs, 1, |powers, &term| {
            powers
                .iter()
                .position(|&power| power == 1)
                .into_iter()
                .for_each(|a| gradient[a] = term);
        })?;
        Some(gradient)
    }

    /// About its value at a point, or NaN where it is not analytic.
    pub fn value(&self, [x, y, z]: [f64; 3]) -> f64 {
        let mut value = f64::NAN;
        self.terms(&self.0.floats, &[x, y, z, 0.0, 0.0, 0.0], 0, |_, &term| value = term);
        value
    }

    /// About its value and derivatives at a point, with lengths in some `unit`. The value is NaN
    /// where it is not analytic.
    pub fn jet(&self, [x, y, z]: [f64; 3], unit: f64) -> Jet {
        let mut jet = Jet { value: f64::NAN, ..Jet::default() };
        self.terms(&self.0.floats, &[x, y, z, unit, unit, unit], 2, |powers, &term| {
            let mut axes = (0..3).filter(|&axis| powers[axis] > 0);
            match (axes.next(), axes.next()) {
                (None, _) => jet.value = term,
                (Some(a), Some(b)) => [jet.hessian[a][b], jet.hessian[b][a]] = [term; 2],
                (Some(a), None) if powers[a] == 1 => jet.gradient[a] = term,
                (Some(a), None) => jet.hessian[a][a] = 2.0 * term,
            }
        });
        jet
    }

    /// Encloses the terms up to a degree of its series in s at `centre + slopes·s`, for all members
    /// of those balls, if it is proved analytic at the centre.
    pub fn precise_terms(
        &self,
        [centre, slopes]: [[Ball; 3]; 2],
        degree: usize,
        precision: u64,
    ) -> Option<Vec<(Powers, Ball)>> {
        let whole = (0..WHOLE_NUMBERS as i64).map(Ball::from);
        let own = self.0.constants.iter().map(|constant| constant.ball(precision));
        let constants: Vec<_> = whole.chain(own).map(|n| n.with_precision(precision)).collect();
        let inputs =
            std::array::from_fn(|k| [&centre, &slopes][k / 3][k % 3].with_precision(precision));
        let mut terms = Vec::new();
        let visit = |powers, term: &Ball| terms.push((powers, term.clone()));
        self.terms(&constants, &inputs, degree.min(MOST_DEGREE), visit)?;
        Some(terms)
    }

    /// Its series at `centre + halves·s` on each axis, for all members of those intervals, if it is
    /// proved analytic on that box. The degree is brought within 1 to [`MOST_DEGREE`].
    pub fn on_box(
        &self,
        centre: [Interval; 3],
        halves: [Interval; 3],
        degree: usize,
    ) -> Option<Taylor> {
        self.expand(Frame::Axes, [centre, halves].as_flattened(), degree)
    }

    /// The same at `centre + s₀·axes[0] + s₁·axes[1]`.
    pub fn on_plane(
        &self,
        centre: [Interval; 3],
        [first, second]: [[Interval; 3]; 2],
        degree: usize,
    ) -> Option<Taylor> {
        self.expand(Frame::Plane, [centre, first, second].as_flattened(), degree)
    }

    fn expand(&self, frame: Frame, inputs: &[Interval], degree: usize) -> Option<Taylor> {
        let degree = degree.clamp(1, MOST_DEGREE);
        let program = self.program(frame, degree);
        let numbers = program.run(&self.0.intervals, inputs)?;
        let slopes = [0, 1, 2].map(|axis| {
            let own = inputs[axis..].iter().step_by(3).skip(1);
            own.fold(Interval::ZERO, |sum, slope| sum + slope.abs()).hi()
        });
        let region = Region {
            ranges: [0, 1, 2].map(|axis| inputs[axis] + Interval::new(-slopes[axis], slopes[axis])),
            slopes,
            series: &program.series,
            numbers: &numbers,
            order: degree + 1,
        };
        let bounds = majorant(&self.0.steps, &self.0.intervals[WHOLE_NUMBERS..], &region)?;
        let terms = program.result().iter().map(|&(powers, slot)| (powers, numbers[slot as usize]));
        let remainder = bounds.sizes[degree + 1];
        let remainder = if remainder.is_nan() { f64::INFINITY } else { remainder };
        Some(Taylor { terms: terms.collect(), order: degree as u32 + 1, remainder })
    }
}

impl Taylor {
    /// Narrows its terms by other enclosures of them.
    pub fn narrow(&mut self, others: &[(Powers, Ball)]) {
        for (powers, term) in &mut self.terms {
            if let Some((_, ball)) = others.iter().find(|other| other.0 == *powers) {
                *term = term.intersection(ball.to_interval()).unwrap_or(*term);
            }
        }
    }
}
