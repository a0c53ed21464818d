//! Expressions, as trees.

use crate::error::Span;
use crate::trigonometry::{Ratio, Unit};
use isotopy_condition::Elementary;
use isotopy_poly::{Rational, Var};
use std::cmp::Ordering;

/// A part of the text, as a tree.
pub struct Expression {
    pub form: Form,
    pub span: Span,
}

/// The outermost operation of an expression, with its operands.
///
/// Sums and products are flat, so a tree is no deeper than its text is nested.
pub enum Form {
    Number(Box<Rational>),
    Variable(Var),
    /// As [`Symbol::Value`](crate::names::Symbol::Value).
    Value(usize),
    /// As [`Symbol::Local`](crate::names::Symbol::Local).
    Local(usize),
    GoldenRatio,
    /// This multiple of π.
    Pi(Unit),
    /// A function such as `sin`, the place of its name, and its argument in radians.
    Trigonometric(Ratio, Span, Box<Expression>),
    /// `e` or `E`, as [`Symbol::LetterE`](crate::names::Symbol::LetterE).
    LetterE(char),
    Euler,
    Function(Elementary, Box<Expression>),
    /// An argument and a base.
    Logarithm(Box<[Expression; 2]>),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Expression)>),
    /// Factors, each with whether it divides.
    Product(Vec<(bool, Expression)>),
    /// A base and its exponent.
    Power(Box<[Expression; 2]>),
    /// The real root of a number, and its index.
    Radical(Box<[Expression; 2]>),
    /// A polynomial and a guess; and the local that is the polynomial's unknown, if it has one.
    Root(Box<[Expression; 2]>, Option<usize>),
    /// A function defined in the text, by its place among them, and its arguments.
    Call(usize, Vec<Expression>),
    Abs(Box<Expression>),
    /// As [`Builtin::Extreme`](crate::names::Builtin::Extreme).
    Extreme(Ordering, Vec<Expression>),
}

impl Expression {
    /// Whether a variable, or an argument of the function being defined, is written in it.
    pub fn has_variable(&self) -> bool {
        match &self.form {
            Form::Variable(_) | Form::Local(_) => true,
            Form::Number(_) | Form::Value(_) | Form::GoldenRatio | Form::Root(..) => false,
            Form::Pi(_) | Form::LetterE(_) | Form::Euler => false,
            Form::Trigonometric(_, _, one) | Form::Function(_, one) | Form::Abs(one) => {
                one.has_variable()
            }
            Form::Sum(all) | Form::Product(all) => all.iter().any(|one| one.1.has_variable()),
            Form::Power(pair) | Form::Radical(pair) | Form::Logarithm(pair) => {
                pair.iter().any(Self::has_variable)
            }
            Form::Call(_, all) | Form::Extreme(_, all) => all.iter().any(Self::has_variable),
        }
    }
}
