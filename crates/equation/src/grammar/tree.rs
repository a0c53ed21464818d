//! Expressions, as trees.

use crate::error::Span;
use crate::trigonometry::{Ratio, Unit};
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
