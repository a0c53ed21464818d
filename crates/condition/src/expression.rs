//! Real functions that are built from polynomials, π and the elementary functions.

use std::sync::Arc;

use isotopy_poly::{Poly, Rational};

use crate::{Elementary, Error, limits};

/// A real function of x, y and z, which may be undefined at some points. Clones share it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expression {
    form: Arc<Form>,
    /// The operations in it, and the most that are nested.
    size: usize,
    depth: usize,
}

/// The outermost operation of an [`Expression`]. Each is undefined wherever an operand is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Form {
    /// A polynomial.
    Polynomial(Poly),
    /// The sum of one or more terms.
    Sum(Vec<Expression>),
    /// The product of one or more factors.
    Product(Vec<Expression>),
    /// The first over the second, where that is not zero.
    Quotient([Expression; 2]),
    /// A whole power. The power 0 is 1, even of zero.
    Power(Expression, u32),
    /// The real root of this index. An even one is at least zero, and needs such a radicand.
    Root(Expression, u32),
    /// The absolute value.
    Abs(Expression),
    /// The least of one or more values.
    Min(Vec<Expression>),
    /// The greatest of one or more values.
    Max(Vec<Expression>),
    /// The number π.
    Pi,
    /// An elementary function of it.
    Function(Elementary, Expression),
    /// The first to the power of the second. The base must be positive, or else zero with a
    /// positive exponent.
    RealPower([Expression; 2]),
}

impl Form {
    pub(crate) fn operands(&self) -> &[Expression] {
        match self {
            Self::Polynomial(_) | Self::Pi => &[],
            Self::Sum(all) | Self::Product(all) | Self::Min(all) | Self::Max(all) => all,
            Self::Quotient(pair) | Self::RealPower(pair) => pair,
            Self::Power(one, _) | Self::Root(one, _) | Self::Abs(one) | Self::Function(_, one) => {
                std::slice::from_ref(one)
            }
        }
    }
}

impl From<Poly> for Expression {
    fn from(poly: Poly) -> Self {
        Self { form: Arc::new(Form::Polynomial(poly)), size: 1, depth: 0 }
    }
}

/// Each constructor fails with [`Error::Size`] past [`limits::SIZE`] or [`limits::DEPTH`], and with
/// [`Error::Invalid`] if it is given no operand.
impl Expression {
    fn new(form: Form) -> Result<Self, Error> {
        let operands = form.operands();
        let deepest = operands.iter().map(|operand| operand.depth).max();
        let depth = 1 + deepest.ok_or(Error::Invalid("an operation needs an operand"))?;
        let size = 1 + operands.iter().map(|operand| operand.size).sum::<usize>();
        if size > limits::SIZE || depth > limits::DEPTH {
            return Err(Error::Size);
        }
        Ok(Self { form: Arc::new(form), size, depth })
    }

    /// The sum of some terms.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        Self::new(Form::Sum(terms.into_iter().collect()))
    }

    /// The product of some factors.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        Self::new(Form::Product(factors.into_iter().collect()))
    }

    /// The least of some values.
    pub fn min(values: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        Self::new(Form::Min(values.into_iter().collect()))
    }

    /// The greatest of some values.
    pub fn max(values: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        Self::new(Form::Max(values.into_iter().collect()))
    }

    /// Its product with −1.
    pub fn negated(self) -> Result<Self, Error> {
        match self.as_polynomial() {
            Some(poly) => Ok((-poly).into()),
            None => Self::product([Poly::constant(Rational::from(-1)).into(), self]),
        }
    }

    /// Its quotient by another.
    pub fn over(self, divisor: Self) -> Result<Self, Error> {
        Self::new(Form::Quotient([self, divisor]))
    }

    /// A whole power of it.
    pub fn power(self, exponent: u32) -> Result<Self, Error> {
        Self::new(Form::Power(self, exponent))
    }

    /// Its real root of an index from 1 to [`limits::ROOTS`].
    pub fn root(self, index: u32) -> Result<Self, Error> {
        match index {
            0 => Err(Error::Invalid("the index of a root must be 1 or more")),
            1..=limits::ROOTS => Self::new(Form::Root(self, index)),
            _ => Err(Error::Roots),
        }
    }

    /// Its absolute value.
    pub fn abs(self) -> Result<Self, Error> {
        Self::new(Form::Abs(self))
    }

    /// The number π.
    pub fn pi() -> Self {
        Self { form: Arc::new(Form::Pi), size: 1, depth: 0 }
    }

    /// An elementary function of it.
    pub fn apply(self, function: Elementary) -> Result<Self, Error> {
        Self::new(Form::Function(function, self))
    }

    /// Its [power](Form::RealPower) with any exponent.
    pub fn real_power(self, exponent: Self) -> Result<Self, Error> {
        Self::new(Form::RealPower([self, exponent]))
    }

    /// Whether it has π, an elementary function or a real power.
    pub fn is_analytic(&self) -> bool {
        matches!(self.form(), Form::Pi | Form::Function(..) | Form::RealPower(_))
            || self.form.operands().iter().any(Self::is_analytic)
    }

    /// Its outermost operation.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The polynomial that it was made from, if it has no operation.
    pub fn as_polynomial(&self) -> Option<&Poly> {
        match self.form() {
            Form::Polynomial(poly) => Some(poly),
            _ => None,
        }
    }

    /// The polynomials in it, from left to right.
    pub fn polynomials(&self) -> Vec<&Poly> {
        let operands = self.form.operands().iter().flat_map(Self::polynomials);
        self.as_polynomial().into_iter().chain(operands).collect()
    }
}
