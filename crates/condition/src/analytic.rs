//! The sign of an analytic relation, from the signs of polynomials and of *functions*.
//!
//! A function is an expression with no `abs`, `min` or `max`, which can be [recorded](record) and
//! bounded on a cell. A mesh can be proved only where the functions that matter are analytic and
//! have no singular point. So an expression is taken apart as far as its form allows:
//!
//! 1. It is [factored](factored), which clears its poles: y − tan x is (y cos x − sin x)/cos x.
//! 2. The sign of a greatest value is the greatest of the signs, if that can be [lifted](choices)
//!    to the outside.
//! 3. A term is [inverted](invert) if that removes the edge of a domain: y − ln x has the sign of
//!    eʸ − x.
//! 4. Any other choice is split into cases by the sign of a guard, which makes a [kink](crate::kink).
//! 5. A [pole](poles) inside a function is split into its two sides.
//!
//! Each step keeps the points where the expression is undefined. A function is asked about only
//! where the questions before it show that it is defined, so it may be given any sign elsewhere.

mod algebra;
mod choices;
mod evident;
mod factored;
mod invert;
mod lower;
mod poles;
mod record;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::BTreeMap;

use isotopy_poly::{Context, Poly};

use crate::tree::{Tree, times};
use crate::{Elementary, Error, Expression, Form, limits};
use algebra::{Linear, minus};
use factored::{Factored, has_sinc};
pub(crate) use record::record;

/// The most expressions whose signs one relation may need.
const MOST_SIGNS: usize = 4 * limits::CASES;

/// One surface on which the sides of a relation may be equal.
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    /// The polynomials and the functions whose product vanishes on it.
    pub factors: Vec<Expression>,
    /// Whether the difference of the sides is a negative multiple of that.
    pub is_negated: bool,
    /// Whether the product has zeros that are not on the relation.
    pub has_false_branch: bool,
}

/// The sign of an expression, and the sheets on which it may be zero.
#[derive(Clone, Debug)]
pub(crate) struct Signed {
    pub tree: Tree,
    pub sheets: Vec<Sheet>,
}

impl Signed {
    fn of_factor(tree: Tree, factor: &Expression) -> Self {
        let factors = vec![factor.clone()];
        Self { tree, sheets: vec![Sheet { factors, is_negated: false, has_false_branch: false }] }
    }

    /// An expression that has this sign wherever a `domain` is defined.
    fn constant(sign: Ordering, domain: &Tree) -> Self {
        let sheet = Sheet { factors: vec![], is_negated: sign.is_lt(), has_false_branch: false };
        Self { tree: domain.map(|_| sign), sheets: vec![sheet] }
    }

    fn times(&self, other: &Self) -> Result<Self, Error> {
        let pairs = self.sheets.iter().flat_map(|a| other.sheets.iter().map(move |b| (a, b)));
        let sheets = pairs.map(|(a, b)| Sheet {
            factors: [&a.factors[..], &b.factors].concat(),
            is_negated: a.is_negated != b.is_negated,
            has_false_branch: a.has_false_branch || b.has_false_branch,
        });
        Self::checked(self.tree.with(&other.tree, times), sheets.collect())
    }

    fn scaled(&self, sign: Ordering) -> Result<Self, Error> {
        Self::constant(sign, &Tree::constant(Some(sign))).times(self)
    }

    /// Its square has the sign of its absolute value, but keeps its sheets.
    fn squared(self) -> Self {
        Self { tree: self.tree.map(|sign| times(sign, sign)), ..self }
    }

    fn checked(tree: Tree, sheets: Vec<Sheet>) -> Result<Self, Error> {
        if sheets.len() > limits::CASES { Err(Error::Cases) } else { Ok(Self { tree, sheets }) }
    }
}

/// The left side less the right, [lowered](lower), given each of their polynomials over one field.
pub(crate) fn difference(
    [left, right]: [&Expression; 2],
    united: &dyn Fn(&Poly) -> Poly,
) -> Result<Expression, Error> {
    minus(&lower::lower(left, united)?, &lower::lower(right, united)?)
}

/// The sign of a lowered expression.
pub(crate) fn sign(expression: &Expression, context: &Context) -> Result<Signed, Error> {
    Reducer { context, known: BTreeMap::new(), depth: 0 }.sign(expression)
}

/// The reduction of one relation. Its expressions are all [lowered](lower).
struct Reducer<'a> {
    context: &'a Context,
    known: BTreeMap<Expression, Signed>,
    /// How many signs are being worked out, each for the one before.
    depth: usize,
}

/// A tree that is positive where another's sign passes a test, and is undefined elsewhere.
fn only_where(tree: &Tree, test: impl Fn(Ordering) -> bool) -> Tree {
    tree.then(|sign| Tree::constant(test(sign).then_some(Ordering::Greater)))
}

impl Reducer<'_> {
    /// Step 1.
    fn sign(&mut self, expression: &Expression) -> Result<Signed, Error> {
        self.context.check()?;
        if let Some(known) = self.known.get(expression) {
            return Ok(known.clone());
        } else if self.known.len() > MOST_SIGNS || self.depth > limits::DEPTH {
            return Err(Error::Cases);
        }
        self.depth += 1;
        let Factored { constant, powers, divisors } = Factored::new(expression, self.context)?;
        if powers.len() + divisors.len() > limits::FACTORS {
            return Err(Error::Factors);
        }
        let mut domain = Tree::constant(Some(Ordering::Greater));
        for divisor in &divisors {
            domain = domain.with(&only_where(&self.sign(divisor)?.tree, Ordering::is_ne), times);
        }
        let mut product =
            Signed::constant(constant.constant_sign().unwrap_or(Ordering::Equal), &domain);
        for (base, &exponent) in &powers {
            let own = self.sign_of_base(base)?;
            let own = if exponent % 2 == 0 { own.squared() } else { own };
            match exponent {
                1.. => product = product.times(&own)?,
                _ => product.tree = product.tree.with(&own.tree, times),
            }
        }
        self.depth -= 1;
        self.known.insert(expression.clone(), product.clone());
        Ok(product)
    }

    /// The sign of what has no factors by its form.
    fn sign_of_base(&mut self, base: &Expression) -> Result<Signed, Error> {
        use Elementary::{Asin, Atan, Sinh, Tanh};
        if let Some(sign) = evident::sign(base) {
            return Ok(Signed::constant(sign, &self.domain(base)?));
        }
        match base.form() {
            Form::Polynomial(poly) => return Ok(Signed::of_factor(Tree::of(poly), base)),
            Form::Abs(inner) => return Ok(self.sign(inner)?.squared()),
            Form::Root(inner, _)
            | Form::RealPower([inner, _])
            | Form::Function(Asin | Atan | Sinh | Tanh, inner) => {
                let own = self.sign(inner)?;
                return Ok(Signed { tree: self.domain(base)?.with(&own.tree, times), ..own });
            }
            _ => {}
        }
        if let Some((choice, cases)) =
            choices::lifted(base)?.filter(|_| !choices::is_repeated(base))
        {
            // Step 2.
            let mut signs = cases.iter().map(|case| self.sign(case));
            let first = signs.next().unwrap_or(Err(Error::Invalid("a choice needs a case")))?;
            return signs.try_fold(first, |so_far, next| {
                let next = next?;
                let tree = so_far.tree.with(&next.tree, |a, b| choice.between(a, b));
                Signed::checked(tree, [so_far.sheets, next.sheets].concat())
            });
        } else if let Some(inverted) = self.inverted(&Linear::of(base)?)? {
            return Ok(inverted);
        } else if let Some((guard, cases)) = choices::guarded(base)? {
            return self.split(guard, cases);
        } else if let Some((divisor, cases)) = poles::sides(base)? {
            // Step 5.
            let divisor = self.sign(&divisor)?.tree;
            let (below, above) = (self.sign(&cases[0])?, self.sign(&cases[1])?);
            let tree = divisor.then(|sign| match sign {
                Ordering::Less => below.tree.clone(),
                Ordering::Equal => Tree::constant(None),
                Ordering::Greater => above.tree.clone(),
            });
            return Signed::checked(tree, [below.sheets, above.sheets].concat());
        }
        let (sign, function) = Linear::of(base)?.normalised()?;
        let mut own = Signed::of_factor(Tree::of_function(&function), &function);
        if evident::is_nonnegative(&function) {
            own = own.squared();
        }
        Signed::constant(sign, &self.domain(base)?).times(&own)
    }

    /// Step 4. The first case is for where the guard is not negative.
    fn split(&mut self, guard: Expression, cases: [Expression; 2]) -> Result<Signed, Error> {
        let (first, second) = (self.sign(&cases[0])?, self.sign(&cases[1])?);
        let picked = |sign: Ordering| if sign.is_lt() { &second } else { &first }.tree.clone();
        let mut tree = self.sign(&guard)?.tree.then(picked);
        let split = [guard, minus(&cases[0], &cases[1])?];
        if split.iter().all(|own| !has_sinc(own) && record(own).is_ok()) {
            tree = Tree::of_kink(split).then(|side| match side {
                Ordering::Less => first.tree.with(&second.tree, Ordering::min),
                Ordering::Equal => tree.clone(),
                Ordering::Greater => first.tree.with(&second.tree, Ordering::max),
            });
        }
        Signed::checked(tree, [first.sheets, second.sheets].concat())
    }

    /// A tree that is positive where an expression is defined, and is undefined elsewhere.
    fn domain(&mut self, expression: &Expression) -> Result<Tree, Error> {
        let mut sign = |expression: &Expression| self.sign(expression).map(|own| own.tree);
        let form = expression.form();
        // The sign of an operand is undefined where that is, so it needs no domain of its own.
        let (mut domain, others) = match form {
            Form::Quotient([above, below]) => {
                (only_where(&sign(below)?, Ordering::is_ne), std::slice::from_ref(above))
            }
            Form::Root(radicand, index) if index % 2 == 0 => {
                (only_where(&sign(radicand)?, Ordering::is_ge), &[][..])
            }
            Form::Function(Elementary::Ln, inner) => {
                (only_where(&sign(inner)?, Ordering::is_gt), &[][..])
            }
            Form::Function(Elementary::Asin, inner) => {
                let room = minus(&Poly::one().into(), &inner.clone().abs()?)?;
                (only_where(&sign(&room)?, Ordering::is_ge), &[][..])
            }
            Form::RealPower([base, exponent]) => {
                let at_zero = only_where(&sign(exponent)?, Ordering::is_gt);
                let domain = sign(base)?.then(|sign| match sign {
                    Ordering::Equal => at_zero.clone(),
                    _ => Tree::constant(sign.is_gt().then_some(sign)),
                });
                (domain, std::slice::from_ref(exponent))
            }
            _ => (Tree::constant(Some(Ordering::Greater)), form.operands()),
        };
        for operand in others {
            domain = domain.with(&self.domain(operand)?, times);
        }
        Ok(domain)
    }
}
