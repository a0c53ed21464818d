//! An expression in floating point, with its constants worked out.
//!
//! It keeps the form in which the user wrote it, which tells more of the shape than the functions
//! of a formula do. But sin(πx) and 2ˣ become functions of polynomials.

use std::collections::BTreeMap;

use isotopy_condition::{Elementary, Expression, Form, Relation};
use isotopy_geometry::Point;
use isotopy_interval::Interval;
use isotopy_poly::{Poly, Rational};

use crate::auto_box::scale::rounded;

/// Polynomials are multiplied out only if that takes at most this many products, and a power only
/// up to this exponent. Larger ones would lose their digits.
const MOST_PRODUCTS: usize = 1024;
const MOST_EXPONENT: u32 = 8;

/// The coefficient of each monomial.
type Coefficients = BTreeMap<[u32; 3], f64>;

#[derive(Clone)]
pub enum Term {
    Polynomial(Coefficients),
    Sum(Vec<Term>),
    Product(Vec<Term>),
    Min(Vec<Term>),
    Max(Vec<Term>),
    /// A whole power, which may be negative.
    Power(Box<Term>, f64),
    Root(Box<Term>, u32),
    Abs(Box<Term>),
    Function(Elementary, Box<Term>),
}

impl Term {
    /// The left side less the right.
    pub fn difference(relation: &Relation) -> Self {
        let [left, right] = relation.sides().each_ref().map(Self::new);
        Self::Sum(vec![left, Self::Product(vec![Self::number(-1.0), right]).folded()]).folded()
    }

    pub fn number(value: f64) -> Self {
        Self::Polynomial([([0; 3], value)].into())
    }

    fn new(expression: &Expression) -> Self {
        let each = |all: &[Expression]| all.iter().map(Self::new).collect();
        let one = |inner: &Expression| Box::new(Self::new(inner));
        let term = match expression.form() {
            Form::Polynomial(poly) => Self::Polynomial(coefficients(poly)),
            Form::Pi => Self::number(std::f64::consts::PI),
            Form::Sum(all) => Self::Sum(each(all)),
            Form::Product(all) => Self::Product(each(all)),
            Form::Min(all) => Self::Min(each(all)),
            Form::Max(all) => Self::Max(each(all)),
            Form::Quotient([above, below]) => {
                Self::Product(vec![Self::new(above), Self::Power(one(below), -1.0).folded()])
            }
            Form::Power(base, exponent @ 1..=MOST_EXPONENT) => match Self::new(base) {
                base @ Self::Polynomial(_) => Self::Product(vec![base; *exponent as usize]),
                base => Self::Power(base.into(), f64::from(*exponent)),
            },
            Form::Power(base, exponent) => Self::Power(one(base), f64::from(*exponent)),
            Form::Root(inner, index) => Self::Root(one(inner), *index),
            Form::Abs(inner) => Self::Abs(one(inner)),
            Form::Function(function, inner) => Self::Function(*function, one(inner)),
            Form::RealPower([base, exponent]) => {
                let logarithm = Self::Function(Elementary::Ln, one(base)).folded();
                let product = Self::Product(vec![Self::new(exponent), logarithm]).folded();
                Self::Function(Elementary::Exp, product.into())
            }
            _ => Self::number(f64::NAN),
        };
        term.folded()
    }

    /// A polynomial, if it is constant or is a sum or a small product of polynomials.
    pub fn folded(self) -> Self {
        if self.axes() == [false; 3] {
            return Self::number(self.at([0.0; 3]));
        }
        let polynomials = self.operands().iter().map(Self::as_polynomial);
        let folded = polynomials.collect::<Option<Vec<_>>>().and_then(|all| match self {
            Self::Sum(_) => Some(collected(all.into_iter().flatten().map(|(&m, &c)| (m, c)))),
            Self::Product(_) => all.into_iter().try_fold([([0; 3], 1.0)].into(), product),
            _ => None,
        });
        folded.map_or(self, Self::Polynomial)
    }

    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Polynomial(_) => &[],
            Self::Sum(all) | Self::Product(all) | Self::Min(all) | Self::Max(all) => all,
            Self::Power(one, _) | Self::Root(one, _) | Self::Abs(one) | Self::Function(_, one) => {
                std::slice::from_ref(one)
            }
        }
    }

    pub fn as_polynomial(&self) -> Option<&Coefficients> {
        if let Self::Polynomial(own) = self { Some(own) } else { None }
    }

    /// The polynomial with just these coefficients, if it is one and they are finite.
    pub fn to_poly(&self) -> Option<Poly> {
        let terms = self.as_polynomial()?.iter();
        let terms = terms.map(|(&monomial, &c)| Some((monomial, Rational::try_from(c).ok()?)));
        terms.collect::<Option<Vec<_>>>().map(Poly::from_terms)
    }

    /// Whether it or any part of it passes a test.
    pub fn has(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.has(test))
    }

    /// Whether each variable occurs in it.
    pub fn axes(&self) -> [bool; 3] {
        [0, 1, 2].map(|axis| {
            self.has(&|part| {
                part.as_polynomial().is_some_and(|own| own.keys().any(|m| m[axis] > 0))
            })
        })
    }

    /// About the number of operations that a value takes.
    pub fn size(&self) -> usize {
        let own = self.as_polynomial().map_or(1, BTreeMap::len);
        own + self.operands().iter().map(Self::size).sum::<usize>()
    }

    /// Its value, or NaN where it has none.
    pub fn at(&self, point: Point) -> f64 {
        let values = self.operands().iter().map(|operand| operand.at(point));
        match self {
            Self::Polynomial(own) => {
                let term = |(monomial, &c): (&[u32; 3], &f64)| {
                    (0..3).fold(c, |all, axis| all * power(point[axis], f64::from(monomial[axis])))
                };
                own.iter().map(term).sum()
            }
            Self::Sum(_) => values.sum(),
            Self::Product(_) => values.product(),
            Self::Min(_) => values.fold(f64::INFINITY, f64::min),
            Self::Max(_) => values.fold(f64::NEG_INFINITY, f64::max),
            Self::Power(base, exponent) => power(base.at(point), *exponent),
            Self::Root(inner, index) => match inner.at(point) {
                value if value < 0.0 && index % 2 == 0 => f64::NAN,
                value => libm::pow(value.abs(), 1.0 / f64::from(*index)).copysign(value),
            },
            Self::Abs(inner) => inner.at(point).abs(),
            Self::Function(function, inner) => apply(*function, inner.at(point)),
        }
    }
}

fn coefficients(poly: &Poly) -> Coefficients {
    let poly = rounded(poly);
    let denominator = Rational::from(poly.denominator());
    let float = |c| Interval::from_rational(&(Rational::from(c) / &denominator)).mid();
    poly.terms().map(|(monomial, _, c)| (monomial, float(c))).collect()
}

fn collected(terms: impl Iterator<Item = ([u32; 3], f64)>) -> Coefficients {
    let mut sum = Coefficients::new();
    terms.for_each(|(monomial, c)| *sum.entry(monomial).or_default() += c);
    sum.retain(|_, c| *c != 0.0);
    sum
}

fn product(a: Coefficients, b: &Coefficients) -> Option<Coefficients> {
    let pairs = a.iter().flat_map(|first| b.iter().map(move |second| (first, second)));
    let terms = pairs.map(|((m, c), (n, d))| ([0, 1, 2].map(|k| m[k].saturating_add(n[k])), c * d));
    (a.len() * b.len() <= MOST_PRODUCTS).then(|| collected(terms))
}

fn power(base: f64, exponent: f64) -> f64 {
    match exponent {
        0.0 => 1.0,
        1.0 => base,
        2.0 => base * base,
        _ => libm::pow(base, exponent),
    }
}

fn apply(function: Elementary, u: f64) -> f64 {
    match function {
        Elementary::Sin => libm::sin(u),
        Elementary::Cos => libm::cos(u),
        Elementary::Tan => libm::tan(u),
        Elementary::Asin => libm::asin(u),
        Elementary::Acos => libm::acos(u),
        Elementary::Atan => libm::atan(u),
        Elementary::Exp => libm::exp(u),
        Elementary::Ln => libm::log(u),
        Elementary::Sinh => libm::sinh(u),
        Elementary::Cosh => libm::cosh(u),
        Elementary::Tanh => libm::tanh(u),
        Elementary::Asinh => libm::asinh(u),
        Elementary::Acosh => libm::acosh(u),
        Elementary::Atanh => libm::atanh(u),
        _ => f64::NAN,
    }
}
