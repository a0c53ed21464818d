//! The Taylor coefficients of a function, as one run of sums and products of numbers.
//!
//! Which coefficients of each step can be other than zero is known beforehand. So the arithmetic of
//! truncated series is done once, on names, and a sparse function gets a short program. It may then
//! run on floats, intervals or balls. Each coefficient is an exact formula in the inputs, so with
//! the last two it is enclosed.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::tape::{Step, Value};
use super::{Number, Primitive};

/// The greatest degree of a series.
pub const MOST_DEGREE: usize = 8;
/// A run starts with the whole numbers below this in its first slots.
pub(super) const WHOLE_NUMBERS: usize = MOST_DEGREE + 2;

/// The exponents of the variables of a series.
pub type Powers = [u8; 3];
/// The place of a number in a run.
type Slot = u32;
/// The slot of each coefficient that may be other than zero.
type Series = BTreeMap<Powers, Slot>;
/// The numbers of a run.
pub(super) type Slots<N> = SmallVec<[N; 48]>;

/// How x, y and z depend on the variables of a series. Each is its centre plus a linear form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Frame {
    /// Each has a variable of its own. The inputs are the centre, and then the three slopes.
    Axes,
    /// All share two variables. The inputs are the centre, and then the three slopes in each.
    Plane,
}

/// Each fills the next slot, or slots.
#[derive(Clone, Copy, Debug)]
enum Instruction {
    Sum(Slot, Slot),
    Product(Slot, Slot),
    /// The product of the first two, plus the third.
    ProductPlus(Slot, Slot, Slot),
    /// So many Taylor coefficients of a primitive.
    Series(Primitive, Slot, u8),
}

/// The instructions for the series of one degree in one frame.
#[derive(Debug)]
pub(super) struct Program {
    instructions: Vec<Instruction>,
    slots: usize,
    /// The series of the last step, and of each that a primitive is applied to. The constant term
    /// comes first. Those of other steps are empty.
    pub series: Vec<Vec<(Powers, Slot)>>,
}

/// The total degree of a monomial.
pub(super) fn degree_of(powers: Powers) -> usize {
    powers.into_iter().map(usize::from).sum()
}

struct Compiler {
    degree: usize,
    instructions: Vec<Instruction>,
    slots: Slot,
    /// The first slot of the coefficients of a primitive at a value.
    primitives: BTreeMap<(Primitive, Value), Slot>,
    /// The powers of a value less its constant term, from the first on.
    powers: BTreeMap<Value, Vec<Series>>,
}

impl Compiler {
    fn emit(&mut self, instruction: Instruction) -> Slot {
        self.instructions.push(instruction);
        let count = if let Instruction::Series(.., count) = instruction { count } else { 1 };
        self.slots += Slot::from(count);
        self.slots - Slot::from(count)
    }

    fn add_product(&mut self, sum: &mut Series, powers: Powers, [a, b]: [Slot; 2]) {
        let instruction = match sum.get(&powers) {
            Some(&before) => Instruction::ProductPlus(a, b, before),
            None => Instruction::Product(a, b),
        };
        sum.insert(powers, self.emit(instruction));
    }

    fn sum(&mut self, a: &Series, b: &Series) -> Series {
        let mut sum = a.clone();
        for (&powers, &slot) in b {
            let slot = a.get(&powers).map_or(slot, |&own| self.emit(Instruction::Sum(own, slot)));
            sum.insert(powers, slot);
        }
        sum
    }

    fn product(&mut self, a: &Series, b: &Series) -> Series {
        let mut product = Series::new();
        for ((p, &first), (q, &second)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            let powers = [0, 1, 2].map(|axis| p[axis] + q[axis]);
            if degree_of(powers) <= self.degree {
                self.add_product(&mut product, powers, [first, second]);
            }
        }
        product
    }

    /// φ(u₀ + v) is the sum of φ⁽ʲ⁾(u₀)/j!·vʲ, and vʲ has no term of a degree below j. `first` is
    /// the slot of the primitive's own coefficients.
    fn compose(&mut self, first: Slot, order: usize, to: Value, inner: &Series) -> Series {
        let powers = self.powers.remove(&to).unwrap_or_else(|| {
            let mut rest = inner.clone();
            rest.remove(&[0; 3]);
            let next = |power: &Series| Some(self.product(power, &rest));
            let powers = std::iter::successors(Some(rest.clone()), next);
            powers.take_while(|power| !power.is_empty()).collect()
        });
        let mut sum = Series::from([([0; 3], first + order as Slot)]);
        for (j, power) in (1..).zip(&powers) {
            // The coefficient of a derivative is j + 1 times the next, and that is in its own slot.
            let weight = match order {
                0 => first + j,
                _ => self.emit(Instruction::Product(first + j + 1, j + 1)),
            };
            power.iter().for_each(|(&at, &slot)| self.add_product(&mut sum, at, [weight, slot]));
        }
        self.powers.insert(to, powers);
        sum
    }
}

impl Program {
    /// The slots of a run are the [`WHOLE_NUMBERS`], the constants, the inputs, and the results.
    pub fn new(steps: &[Step], constants: usize, frame: Frame, degree: usize) -> Self {
        let inputs = (WHOLE_NUMBERS + constants) as Slot;
        let mut compiler = Compiler {
            degree,
            instructions: Vec::new(),
            slots: inputs + if frame == Frame::Axes { 6 } else { 9 },
            primitives: BTreeMap::new(),
            powers: BTreeMap::new(),
        };
        let unit = |variable: usize| [0, 1, 2].map(|k| u8::from(k == variable));
        let mut all: Vec<Series> = Vec::new();
        let mut is_kept = vec![false; steps.len()];
        for &step in steps {
            all.push(match step {
                Step::Constant(number) => [([0; 3], (WHOLE_NUMBERS + number) as Slot)].into(),
                Step::Variable(axis) => {
                    let centre = inputs + axis as Slot;
                    let slopes = match frame {
                        _ if degree == 0 => vec![],
                        Frame::Axes => vec![(unit(axis), centre + 3)],
                        Frame::Plane => vec![(unit(0), centre + 3), (unit(1), centre + 6)],
                    };
                    slopes.into_iter().chain([([0; 3], centre)]).collect()
                }
                Step::Sum(a, b) => compiler.sum(&all[a.0], &all[b.0]),
                Step::Product(a, b) | Step::TimesLogarithm(a, b) => {
                    compiler.product(&all[a.0], &all[b.0])
                }
                Step::Apply { primitive, order, to } => {
                    is_kept[to.0] = true;
                    // A sine and a cosine of one angle share their coefficients.
                    let known = compiler.primitives.get(&(primitive, to)).copied();
                    let first = known.unwrap_or_else(|| {
                        let extra = steps.contains(&Step::Apply { primitive, order: 1, to });
                        let count = degree as u8 + 1 + u8::from(extra);
                        compiler.emit(Instruction::Series(primitive, all[to.0][&[0; 3]], count))
                    });
                    compiler.primitives.insert((primitive, to), first);
                    compiler.compose(first, order, to, &all[to.0])
                }
            });
        }
        let kept = |(number, series): (usize, Series)| {
            series.into_iter().filter(|_| is_kept[number] || number + 1 == steps.len()).collect()
        };
        let series = all.into_iter().enumerate().map(kept).collect();
        Self { instructions: compiler.instructions, slots: compiler.slots as usize, series }
    }

    /// The series of the last step.
    pub fn result(&self) -> &[(Powers, Slot)] {
        self.series.last().map_or(&[], |series| series)
    }

    /// All the slots, given the whole numbers with the constants, and the inputs. There are none
    /// unless each primitive is analytic where it is applied.
    #[inline]
    pub fn run<N: Number>(&self, constants: &[N], inputs: &[N]) -> Option<Slots<N>> {
        let mut all = Slots::with_capacity(self.slots);
        all.extend(constants.iter().chain(inputs).cloned());
        let mut next = all.len();
        all.resize(self.slots, constants[0].clone());
        let slots = &mut all[..];
        for &instruction in &self.instructions {
            let at = |slot: Slot| &slots[slot as usize];
            slots[next] = match instruction {
                Instruction::Sum(a, b) => at(a).plus(at(b)),
                Instruction::Product(a, b) => at(a).times(at(b)),
                Instruction::ProductPlus(a, b, c) => at(a).times(at(b)).plus(at(c)),
                Instruction::Series(primitive, a, count) => {
                    let (done, rest) = slots.split_at_mut(next);
                    let out = &mut rest[..usize::from(count)];
                    done[a as usize].series(primitive, out).then_some(())?;
                    next += out.len();
                    continue;
                }
            };
            next += 1;
        }
        Some(all)
    }
}
