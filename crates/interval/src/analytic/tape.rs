//! A function as a list of steps, in which equal parts are one step.

use std::collections::BTreeMap;

use isotopy_poly::{Poly, Var};

use super::{Analytic, Number, Primitive};
use crate::{Ball, Evaluator, Interval};

/// u·ln u falls from zero until u is 1/e, which is past this.
const BEFORE_TURN: f64 = 0.36;

/// The result of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(pub(super) usize);

/// One operation, on the results of earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    /// The constant with this number.
    Constant(usize),
    Variable(usize),
    Sum(Value, Value),
    Product(Value, Value),
    /// The product of a value and its own logarithm, which has a better range than any other.
    TimesLogarithm(Value, Value),
    /// A primitive for the order 0, and its derivative for the order 1.
    Apply {
        primitive: Primitive,
        order: usize,
        to: Value,
    },
}

#[derive(Debug)]
pub(super) enum Constant {
    Algebraic(Evaluator),
    Pi,
}

impl Constant {
    pub fn ball(&self, precision: u64) -> Ball {
        match self {
            Self::Algebraic(number) => number.coefficients(precision).pop().unwrap_or(Ball::zero()),
            Self::Pi => Ball::pi(precision),
        }
    }
}

/// Records the steps of a function. Each [`Value`] that it is given must be one of its own.
#[derive(Debug, Default)]
pub struct Tape {
    pub(super) steps: Vec<Step>,
    pub(super) constants: Vec<Constant>,
    known: BTreeMap<Step, Value>,
    polynomials: BTreeMap<Poly, Value>,
}

impl Tape {
    fn push(&mut self, step: Step) -> Value {
        *self.known.entry(step).or_insert_with(|| {
            self.steps.push(step);
            Value(self.steps.len() - 1)
        })
    }

    fn constant(&mut self, constant: Constant) -> Value {
        self.constants.push(constant);
        self.push(Step::Constant(self.constants.len() - 1))
    }

    /// The number of steps so far.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// The number π.
    pub fn pi(&mut self) -> Value {
        match self.constants.iter().position(|constant| matches!(constant, Constant::Pi)) {
            Some(number) => self.push(Step::Constant(number)),
            None => self.constant(Constant::Pi),
        }
    }

    /// A polynomial, by Horner's rule in one variable after another.
    pub fn polynomial(&mut self, poly: &Poly) -> Value {
        if let Some(&known) = self.polynomials.get(poly) {
            return known;
        }
        let value = match Var::ALL.into_iter().find(|&var| poly.degree(var) > 0) {
            None => self.constant(Constant::Algebraic(Evaluator::new(poly))),
            Some(var) => {
                let coefficients = poly.coefficients(var);
                let mut terms = (0..coefficients.len() as u32).zip(&coefficients).rev();
                let (mut above, leading) = terms.next().unwrap_or((0, poly));
                let variable = self.push(Step::Variable(var.index()));
                let mut sum = (*leading != Poly::one()).then(|| self.polynomial(leading));
                for (power, coefficient) in terms.filter(|(k, c)| *k == 0 || !c.is_zero()) {
                    let gap = self.power(variable, std::mem::replace(&mut above, power) - power);
                    let product = sum.map_or(gap, |sum| self.product(sum, gap));
                    let term = (!coefficient.is_zero()).then(|| self.polynomial(coefficient));
                    sum = Some(term.map_or(product, |term| self.sum(product, term)));
                }
                sum.unwrap_or(variable)
            }
        };
        self.polynomials.insert(poly.clone(), value);
        value
    }

    /// The sum of two values.
    pub fn sum(&mut self, a: Value, b: Value) -> Value {
        self.push(Step::Sum(a.min(b), a.max(b)))
    }

    /// The product of two values.
    pub fn product(&mut self, a: Value, b: Value) -> Value {
        self.push(Step::Product(a.min(b), a.max(b)))
    }

    /// u·ln u, which stays bounded near zero, though one factor does not.
    pub fn times_logarithm(&mut self, u: Value) -> Value {
        let logarithm = self.apply(Primitive::Ln, u);
        self.push(Step::TimesLogarithm(u, logarithm))
    }

    /// A whole power.
    pub fn power(&mut self, base: Value, exponent: u32) -> Value {
        match exponent {
            0 => self.polynomial(&Poly::one()),
            1 => base,
            _ => {
                let half = self.power(base, exponent / 2);
                let square = self.product(half, half);
                if exponent % 2 == 1 { self.product(square, base) } else { square }
            }
        }
    }

    /// A primitive at a value. That of [`Primitive::CosRoot`] must be nowhere negative.
    pub fn apply(&mut self, primitive: Primitive, to: Value) -> Value {
        self.push(Step::Apply { primitive, order: 0, to })
    }

    /// The derivative of a primitive at a value, as the cosine is that of the sine. The primitive
    /// must be analytic everywhere.
    pub fn apply_derivative(&mut self, primitive: Primitive, to: Value) -> Value {
        self.push(Step::Apply { primitive, order: 1, to })
    }

    /// The function that has this value.
    pub fn finish(mut self, result: Value) -> Analytic {
        self.steps.truncate(result.0 + 1);
        Analytic::new(self.steps, self.constants)
    }
}

impl Step {
    /// Encloses its result wherever that is defined, given the ranges of the variables and of the
    /// steps before.
    #[inline]
    pub fn range(
        self,
        constants: &[Interval],
        variables: &[Interval; 3],
        of: impl Fn(Value) -> Interval,
    ) -> Interval {
        match self {
            Self::Constant(number) => constants[number],
            Self::Variable(axis) => variables[axis],
            Self::Sum(a, b) => of(a) + of(b),
            Self::Product(a, b) if a == b => of(a).sqr(),
            Self::TimesLogarithm(a, _) if of(a).lo() <= 0.0 && of(a).hi() < BEFORE_TURN => {
                let end = Interval::point(of(a).hi().max(f64::MIN_POSITIVE));
                (end * end.ln()).hull(Interval::ZERO)
            }
            Self::Product(a, b) | Self::TimesLogarithm(a, b) => of(a) * of(b),
            Self::Apply { primitive, order: 0, to } => primitive.range(of(to)),
            Self::Apply { primitive, to, .. } => {
                let mut series = [Interval::ENTIRE; 2];
                if of(to).series(primitive, &mut series) { series[1] } else { Interval::ENTIRE }
            }
        }
    }
}
