//! The difference of a relation's sides, split into cases with no `abs`, `min` or `max`.
//!
//! The sign of a greatest value is the greatest of the signs, and a sum or a constant factor keeps
//! that form. So `max(f, g) = 1` needs only f − 1 and g − 1, which as a rule cross at an angle. Any
//! other operation must ask which argument is the greater, and so brings in f − g too.

use std::cmp::Ordering;
use std::sync::OnceLock;

use isotopy_isolate::number::common_field;
use isotopy_poly::{Context, Poly, Var};
use rustc_hash::FxHashMap;

use crate::analytic::{self, Sheet, Signed};
use crate::roots::{Element, Root, Sign, Tower};
use crate::tree::{Tree, times};
use crate::{Error, Expression, Form, limits};

/// What an operation on one case is charged, beside its products.
const CASE_WORK: u64 = 200;

/// A relation's left side less its right, in terms of polynomials.
#[derive(Debug)]
pub(crate) struct Reduced {
    pub sign: Tree,
    pub cases: Vec<Case>,
    roots: Vec<Root>,
    /// An [`analytic`] relation has these in place of cases, and its sign asks about functions too.
    pub sheets: Vec<Sheet>,
}

/// One formula that the difference may follow.
#[derive(Debug)]
pub(crate) struct Case {
    /// A polynomial that vanishes wherever the formula does.
    pub norm: Poly,
    /// Each guard on the way to it, with the sign under which it does not apply.
    guards: Vec<(Tree, Ordering)>,
    fraction: Fraction,
    /// The sign of its numerator, and its own, which is undefined at a pole too.
    signs: [Tree; 2],
    /// The signs of the [slopes](Tower::slope) of the numerator, once they are needed.
    slopes: OnceLock<Vec<Tree>>,
}

impl Case {
    /// Lists of polynomials. The formula is undefined wherever all those of one list vanish.
    pub fn poles(&self) -> impl Iterator<Item = Vec<&Poly>> {
        self.fraction.divisors.iter().chain([&self.fraction.below]).map(Element::polynomials)
    }

    pub fn has_roots(&self) -> bool {
        !self.fraction.roots.is_empty()
    }
}

impl Reduced {
    pub fn new(left: &Expression, right: &Expression, context: &Context) -> Result<Self, Error> {
        let written: Vec<&Poly> = [left, right].into_iter().flat_map(|e| e.polynomials()).collect();
        written.iter().try_for_each(|poly| poly.check())?;
        let polys: Vec<Poly> = written.iter().copied().cloned().collect();
        let polys: FxHashMap<_, _> =
            written.into_iter().zip(common_field(&polys, context)?).collect();
        if left.is_analytic() || right.is_analytic() {
            let united = |poly: &Poly| polys.get(poly).unwrap_or(poly).clone();
            let difference = analytic::difference([left, right], &united)?;
            if !difference.is_analytic() {
                return Self::new(&difference, &Poly::zero().into(), context);
            }
            let Signed { tree, sheets } = analytic::sign(&difference, context)?;
            return Ok(Self { sign: tree, cases: Vec::new(), roots: Vec::new(), sheets });
        }
        let mut splitter = Splitter { tower: Tower::new(context), polys };
        let (left, right) = (splitter.value(left)?, splitter.value(right)?);
        let difference = splitter.add(&left, &right.negated())?;
        let mut cases = Vec::new();
        let sign = splitter.sign(&difference, &mut cases)?;
        Ok(Self { sign, cases, roots: splitter.tower.into_roots(), sheets: Vec::new() })
    }

    /// Whether a point is on the surface of a case, given the signs of polynomials there: whether
    /// the sides are equal by that case, or its numerator vanishes at a pole.
    pub fn is_on(
        &self,
        case: usize,
        sign: &dyn Fn(&Poly) -> Result<Ordering, Error>,
    ) -> Result<bool, Error> {
        let zero = Some(Ordering::Equal);
        let Some(Case { signs: [numerator, whole], guards, .. }) = self.cases.get(case) else {
            return Ok(self.sign.at(sign)? == zero);
        };
        for (guard, excluded) in guards {
            if guard.at(sign)? == Some(*excluded) {
                return Ok(false);
            }
        }
        Ok(numerator.at(sign)? == zero
            && (whole.at(sign)?.is_none() || self.sign.at(sign)? == zero))
    }

    /// Whether a case has roots, and yet its zeros are smooth at a point, given the signs of
    /// polynomials there. Its norm is singular wherever a false branch crosses the true one.
    pub fn is_smooth_branch(
        &self,
        case: usize,
        sign: &dyn Fn(&Poly) -> Result<Ordering, Error>,
        context: &Context,
    ) -> Result<bool, Error> {
        let Some(Case { fraction, slopes, .. }) = self.cases.get(case) else { return Ok(false) };
        if fraction.above.as_poly().is_some() {
            return Ok(false);
        }
        if slopes.get().is_none() {
            let mut tower = Tower::with_roots(&self.roots, context);
            let trees = Var::ALL.into_iter().map(|var| {
                let slope = tower.slope(&fraction.above, var, &fraction.roots)?;
                tower.sign_if_real(&slope)
            });
            let trees = trees.collect::<Result<_, _>>()?;
            slopes.get_or_init(|| trees);
        }
        for slope in slopes.get().into_iter().flatten() {
            if slope.at(sign)?.is_some_and(Ordering::is_ne) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A quotient of elements. It is defined where its roots are real and its divisors are not zero.
#[derive(Clone, Debug, PartialEq)]
struct Fraction {
    above: Element,
    /// It is not zero where the fraction is defined.
    below: Element,
    /// Ascending. They include those that have cancelled.
    roots: Vec<usize>,
    divisors: Vec<Element>,
    /// Whether its form shows that it is nowhere negative.
    is_nonnegative: bool,
}

impl Fraction {
    fn of(poly: &Poly) -> Self {
        Self {
            above: Element::Poly(poly.clone()),
            below: Element::constant(1),
            roots: Vec::new(),
            divisors: Vec::new(),
            is_nonnegative: crate::nonnegative::is_evident(poly),
        }
    }

    /// A fraction that is defined where this one and another both are.
    fn joint(&self, other: &Self, above: Element, below: Element) -> Self {
        let mut roots = [&self.roots[..], &other.roots].concat();
        roots.sort_unstable();
        roots.dedup();
        let mut divisors = self.divisors.clone();
        divisors.extend(other.divisors.iter().filter(|d| !self.divisors.contains(d)).cloned());
        let is_nonnegative = self.is_nonnegative && other.is_nonnegative;
        Self { above, below, roots, divisors, is_nonnegative }
    }

    fn constant_sign(&self) -> Option<Ordering> {
        let [above, below] = [&self.above, &self.below].map(|e| e.as_poly()?.constant_sign());
        Some(times(above?, below?))
    }
}

/// How a [`Value`] chooses between two.
#[derive(Clone)]
enum Choice {
    Greater,
    Lesser,
    /// The first, unless this sign is negative.
    Guard(Tree),
}

#[derive(Clone)]
enum Value {
    One(Fraction),
    Either(Choice, Box<[Value; 2]>),
}

impl Value {
    fn either(choice: Choice, first: Self, second: Self) -> Result<Self, Error> {
        match (&first, &second) {
            (Self::One(a), Self::One(b)) if a == b => Ok(first),
            _ if first.count() + second.count() > limits::CASES => Err(Error::Cases),
            _ => Ok(Self::Either(choice, Box::new([first, second]))),
        }
    }

    fn count(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Either(_, both) => both.iter().map(Self::count).sum(),
        }
    }

    fn negated(&self) -> Self {
        let (choice, both) = match self {
            Self::One(one) => {
                let above = one.above.negated();
                return Self::One(Fraction { above, is_nonnegative: false, ..one.clone() });
            }
            Self::Either(Choice::Greater, both) => (Choice::Lesser, both),
            Self::Either(Choice::Lesser, both) => (Choice::Greater, both),
            Self::Either(guard, both) => (guard.clone(), both),
        };
        Self::Either(choice, Box::new(both.each_ref().map(Self::negated)))
    }

    fn constant_sign(&self) -> Option<Ordering> {
        if let Self::One(one) = self { one.constant_sign() } else { None }
    }
}

/// An operation on one case.
type Operation<'o, 'a> = &'o dyn Fn(&mut Splitter<'a>, &Fraction) -> Result<Value, Error>;

struct Splitter<'a> {
    tower: Tower,
    /// Each polynomial as it was written, and over the field of all.
    polys: FxHashMap<&'a Poly, Poly>,
}

impl<'a> Splitter<'a> {
    fn value(&mut self, expression: &Expression) -> Result<Value, Error> {
        let form = expression.form();
        let mut operands = form.operands().iter();
        let mut value = match (form, operands.next()) {
            (Form::Polynomial(poly), _) => {
                return Ok(Value::One(Fraction::of(self.polys.get(poly).unwrap_or(poly))));
            }
            (_, Some(first)) => self.value(first)?,
            (_, None) => return Err(Error::Invalid("an operation needs an operand")),
        };
        for operand in operands {
            let next = self.value(operand)?;
            value = match form {
                Form::Sum(_) => self.add(&value, &next)?,
                Form::Min(_) => Value::either(Choice::Lesser, value, next)?,
                Form::Max(_) => Value::either(Choice::Greater, value, next)?,
                Form::Quotient(_) => {
                    let inverse =
                        self.each(&next, false, &|_, one| Ok(Value::One(inverse(one))))?;
                    self.multiply(&value, &inverse)?
                }
                _ => self.multiply(&value, &next)?,
            };
        }
        match *form {
            Form::Abs(_) => Value::either(Choice::Greater, value.clone(), value.negated()),
            Form::Power(_, k) => self.each(&value, false, &|this, one| this.power(one, k)),
            Form::Root(_, mut index) => {
                for prime in 2..=limits::ROOTS {
                    while index % prime == 0 {
                        value = self.each(&value, false, &|this, one| this.root(one, prime))?;
                        index /= prime;
                    }
                }
                Ok(value)
            }
            _ => Ok(value),
        }
    }

    /// Applies an operation to each case. One that `keeps_order` must be defined everywhere.
    fn each(
        &mut self,
        value: &Value,
        keeps_order: bool,
        operation: Operation<'_, 'a>,
    ) -> Result<Value, Error> {
        self.tower.spend(CASE_WORK)?;
        let (choice, [a, b]) = match value {
            Value::One(one) => return operation(self, one),
            Value::Either(choice, both) => (choice, &**both),
        };
        let choice = match choice {
            Choice::Greater if !keeps_order => self.guard(a, b)?,
            Choice::Lesser if !keeps_order => self.guard(b, a)?,
            _ => choice.clone(),
        };
        let first = self.each(a, keeps_order, operation)?;
        Value::either(choice, first, self.each(b, keeps_order, operation)?)
    }

    /// The guard that one value is at least another.
    fn guard(&mut self, a: &Value, b: &Value) -> Result<Choice, Error> {
        let difference = self.add(a, &b.negated())?;
        Ok(Choice::Guard(self.sign(&difference, &mut Vec::new())?))
    }

    fn add(&mut self, a: &Value, b: &Value) -> Result<Value, Error> {
        self.each(a, true, &|this, a| {
            this.each(b, true, &|Splitter { tower, .. }, b| {
                if a.below == b.below {
                    return Ok(Value::One(a.joint(b, a.above.plus(&b.above), a.below.clone())));
                }
                let above = tower.multiply(&a.above, &b.below)?;
                let above = above.plus(&tower.multiply(&b.above, &a.below)?);
                Ok(Value::One(a.joint(b, above, tower.multiply(&a.below, &b.below)?)))
            })
        })
    }

    fn multiply(&mut self, a: &Value, b: &Value) -> Result<Value, Error> {
        let (a, b) = if a.constant_sign().is_some() { (b, a) } else { (a, b) };
        // A constant factor that is not negative keeps the order of the cases.
        let negated =
            (b.constant_sign() == Some(Ordering::Less)).then(|| [a.negated(), b.negated()]);
        let [a, b] = negated.as_ref().map_or([a, b], <[_; 2]>::each_ref);
        self.each(a, b.constant_sign().is_some(), &|this, a| {
            this.each(b, false, &|Splitter { tower, .. }, b| {
                let above = tower.multiply(&a.above, &b.above)?;
                Ok(Value::One(a.joint(b, above, tower.multiply(&a.below, &b.below)?)))
            })
        })
    }

    fn power(&mut self, base: &Fraction, exponent: u32) -> Result<Value, Error> {
        Ok(Value::One(Fraction {
            above: self.tower.power(&base.above, exponent)?,
            below: self.tower.power(&base.below, exponent)?,
            is_nonnegative: base.is_nonnegative || exponent.is_multiple_of(2),
            ..base.clone()
        }))
    }

    /// The root of a/b with a prime index n. It is that of a·bⁿ⁻¹, over b, or over |b| for n = 2.
    fn root(&mut self, base: &Fraction, index: u32) -> Result<Value, Error> {
        let multiple = self.tower.power(&base.below, index - 1)?;
        let radicand = self.tower.multiply(&base.above, &multiple)?;
        let (above, number) = self.tower.adjoin(radicand, index, base.is_nonnegative);
        let own = Fraction { roots: vec![number], ..base.clone() };
        let is_nonnegative = base.is_nonnegative || index == 2;
        let root = Fraction { is_nonnegative, ..base.joint(&own, above, base.below.clone()) };
        self.check_roots(&root)?;
        if index != 2 || base.below == Element::constant(1) {
            return Ok(Value::One(root));
        }
        // Each of the two is the root only under its guard, so neither is nonnegative by its form.
        let root = Value::One(Fraction { is_nonnegative: false, ..root });
        let guard = Choice::Guard(self.tower.sign_if_real(&base.below)?);
        Value::either(guard, root.clone(), root.negated())
    }

    fn check_roots(&self, fraction: &Fraction) -> Result<(), Error> {
        let indices = fraction.roots.iter().map(|&root| self.tower.index(root));
        if indices.fold(1, u32::saturating_mul) > limits::ROOTS {
            Err(Error::Roots)
        } else {
            Ok(())
        }
    }

    /// The sign of a value. Its cases are added to a list.
    fn sign(&mut self, value: &Value, cases: &mut Vec<Case>) -> Result<Tree, Error> {
        let (choice, [a, b]) = match value {
            Value::One(one) => return self.sign_of_case(one, cases),
            Value::Either(choice, both) => (choice, &**both),
        };
        let mut side = |value: &Value, excluded: Ordering| {
            let first = cases.len();
            let sign = self.sign(value, cases)?;
            if let Choice::Guard(guard) = choice {
                cases[first..]
                    .iter_mut()
                    .for_each(|case| case.guards.push((guard.clone(), excluded)));
            }
            Ok::<_, Error>(sign)
        };
        let (a, b) = (side(a, Ordering::Less)?, side(b, Ordering::Greater)?);
        Ok(match choice {
            Choice::Greater => a.with(&b, Ordering::max),
            Choice::Lesser => a.with(&b, Ordering::min),
            Choice::Guard(guard) => guard.then(|sign| if sign.is_lt() { &b } else { &a }.clone()),
        })
    }

    fn sign_of_case(&mut self, fraction: &Fraction, cases: &mut Vec<Case>) -> Result<Tree, Error> {
        self.check_roots(fraction)?;
        let Sign { tree, norm } = self.tower.sign(&fraction.above, &fraction.roots)?;
        let numerator = tree;
        let mut tree = numerator.with(&self.tower.sign_if_real(&fraction.below)?, times);
        for divisor in &fraction.divisors {
            let defined = |sign: Ordering| match sign {
                Ordering::Equal => Tree::constant(None),
                _ => tree.clone(),
            };
            tree = self.tower.sign_if_real(divisor)?.then(defined);
        }
        let (fraction, signs) = (fraction.clone(), [numerator, tree.clone()]);
        cases.push(Case { norm, guards: Vec::new(), fraction, signs, slopes: OnceLock::new() });
        Ok(tree)
    }
}

fn inverse(fraction: &Fraction) -> Fraction {
    let mut inverse = fraction.clone();
    std::mem::swap(&mut inverse.above, &mut inverse.below);
    if !inverse.divisors.contains(&fraction.above) {
        inverse.divisors.push(fraction.above.clone());
    }
    inverse
}
