//! Relations, and the conditions that join them.

use std::cmp::Ordering;
use std::sync::Arc;

use isotopy_poly::{Context, Poly, Rational, Var};

use crate::cases::Reduced;
use crate::{Error, Expression, limits};

/// How the left side of a relation stands to the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
    Unequal,
}

impl Comparison {
    /// Whether it holds of two sides in this order.
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
            Self::Unequal => order.is_ne(),
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
            Self::Unequal => Self::Equal,
        }
    }
}

/// A comparison of two expressions. It is false wherever either is undefined.
#[derive(Clone, Debug)]
pub struct Relation {
    sides: [Expression; 2],
    comparison: Comparison,
    pub(crate) reduced: Arc<Reduced>,
}

impl Relation {
    /// Its left side and its right.
    pub fn sides(&self) -> &[Expression; 2] {
        &self.sides
    }

    /// How they are compared.
    pub fn comparison(&self) -> Comparison {
        self.comparison
    }

    /// The left side less the right, if both are polynomials.
    pub fn polynomial(&self) -> Option<&Poly> {
        let are_polynomials = self.sides.iter().all(|side| side.as_polynomial().is_some());
        self.reduced.cases.first().map(|case| &case.norm).filter(|_| are_polynomials)
    }
}

/// Something that is true or false at each point.
#[derive(Clone, Debug)]
pub struct Condition(Logic);

/// The outermost step of a [`Condition`]. There is no *not*, which reverses the relations instead.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Logic {
    /// One relation.
    Relation(Relation),
    /// Two or more conditions that are all true.
    All(Vec<Condition>),
    /// Two or more conditions of which some is true.
    Any(Vec<Condition>),
}

impl Condition {
    /// One relation. Its roots and cases are cleared at once.
    ///
    /// # Errors
    /// Past one of the [`limits`], or if `context` stops the work.
    pub fn relation(
        left: Expression,
        comparison: Comparison,
        right: Expression,
        context: &Context,
    ) -> Result<Self, Error> {
        let reduced = Arc::new(Reduced::new(&left, &right, context)?);
        Ok(Self(Logic::Relation(Relation { sides: [left, right], comparison, reduced })))
    }

    /// That a polynomial is zero.
    ///
    /// # Errors
    /// As [`relation`](Self::relation).
    pub fn zero_of(poly: Poly) -> Result<Self, Error> {
        Self::relation(poly.into(), Comparison::Equal, Poly::zero().into(), &Context::new())
    }

    /// That a point is within `radius` of a centre: a disc for two coordinates, a ball for three.
    ///
    /// # Errors
    /// [`Error::Invalid`] for another number of coordinates, or a radius that is not positive.
    pub fn ball(centre: &[Rational], radius: &Rational) -> Result<Self, Error> {
        if !(2..=3).contains(&centre.len()) {
            return Err(Error::Invalid("the centre of a ball has two or three coordinates"));
        } else if *radius <= 0u32 {
            return Err(Error::Invalid("the radius of a ball must be positive"));
        }
        let offsets = Var::ALL.iter().zip(centre);
        let offsets = offsets.map(|(&var, at)| Poly::var(var) - Poly::constant(at.clone()));
        let square = offsets.fold(Poly::zero(), |sum, offset| sum + offset.pow(2));
        let bound = Poly::constant(radius * radius);
        Self::relation(square.into(), Comparison::AtMost, bound.into(), &Context::new())
    }

    /// That this and another are both true.
    ///
    /// # Errors
    /// [`Error::Relations`] past [`limits::RELATIONS`].
    pub fn and(self, other: Self) -> Result<Self, Error> {
        let members = |condition: Self| match condition.0 {
            Logic::All(members) => members,
            _ => vec![condition],
        };
        Self(Logic::All([self, other].into_iter().flat_map(members).collect())).checked()
    }

    /// That this or another is true.
    ///
    /// # Errors
    /// [`Error::Relations`] past [`limits::RELATIONS`].
    pub fn or(self, other: Self) -> Result<Self, Error> {
        let members = |condition: Self| match condition.0 {
            Logic::Any(members) => members,
            _ => vec![condition],
        };
        Self(Logic::Any([self, other].into_iter().flat_map(members).collect())).checked()
    }

    fn checked(self) -> Result<Self, Error> {
        if self.relations().len() > limits::RELATIONS { Err(Error::Relations) } else { Ok(self) }
    }

    /// Its *not*, pushed down to the relations. Where a side is undefined, both may be false.
    #[must_use]
    pub fn negated(self) -> Self {
        let each = |members: Vec<Self>| members.into_iter().map(Self::negated).collect();
        Self(match self.0 {
            Logic::Relation(relation) => {
                Logic::Relation(Relation { comparison: relation.comparison.negated(), ..relation })
            }
            Logic::All(members) => Logic::Any(each(members)),
            Logic::Any(members) => Logic::All(each(members)),
        })
    }

    /// Its outermost step.
    pub fn logic(&self) -> &Logic {
        &self.0
    }

    /// Its relations, from left to right. Elsewhere they are known by their places here.
    pub fn relations(&self) -> Vec<&Relation> {
        match &self.0 {
            Logic::Relation(relation) => vec![relation],
            Logic::All(members) | Logic::Any(members) => {
                members.iter().flat_map(Self::relations).collect()
            }
        }
    }

    /// The polynomial whose zeros it is, if it is just an equation of polynomials.
    pub fn as_equation(&self) -> Option<&Poly> {
        self.polynomial().filter(|_| matches!(self.0, Logic::Relation(_)))
    }

    /// The polynomial of its one equation, if it has no other and that is between polynomials.
    pub fn polynomial(&self) -> Option<&Poly> {
        let mut equations = self.relations();
        equations.retain(|relation| relation.comparison == Comparison::Equal);
        if let [equation] = equations[..] { equation.polynomial() } else { None }
    }

    /// Whether some side [is analytic](Expression::is_analytic).
    pub fn is_analytic(&self) -> bool {
        self.relations().into_iter().flat_map(Relation::sides).any(Expression::is_analytic)
    }

    /// Whether a variable occurs in it.
    pub fn has(&self, var: Var) -> bool {
        let sides = self.relations().into_iter().flat_map(|relation| &relation.sides);
        sides.flat_map(Expression::polynomials).any(|poly| poly.degree(var) > 0)
    }
}
