//! Expression trees to their values: polynomials, or in a condition any real functions.

mod angle;
mod powers;

use self::angle::Angle;
use self::powers::one_unknown;
use crate::algebra::constant;
use crate::arithmetic::Arithmetic;
use crate::error::{Error, ErrorKind, MESH_IT, Result, Warning};
use crate::grammar::{self, Expression, Form};
use crate::token::Dialect;
use crate::{analytic, limits, names};
use isotopy_condition::Expression as Value;
use isotopy_poly::{Context, Poly, Rational, Var};
use std::rc::Rc;

/// A bracket holds at most a sum, a product, a sign and a power; only calls go deeper.
const DEPTH: usize = 4 * (limits::NESTING + 2);

/// The most roots that long decimals are compared with. Each adds to the chance of a false alarm.
const SURDS: usize = 8;

/// What a name stands for.
#[derive(Clone)]
pub struct Binding {
    /// In a polynomial, an angle such as `pi/5` has no value. That is an error only where a value
    /// is needed.
    value: Result<Value>,
    angle: Option<Angle>,
}

impl From<Var> for Binding {
    fn from(var: Var) -> Self {
        Self { value: Ok(Poly::var(var).into()), angle: None }
    }
}

/// A parameter or a definition.
struct Definition {
    binding: Binding,
    is_used: bool,
}

/// A function defined in the text.
#[derive(Clone)]
struct Function {
    argument_count: usize,
    body: Rc<Expression>,
}

/// Expands expressions, and holds what their names stand for.
pub struct Evaluator {
    arithmetic: Arithmetic,
    dialect: Dialect,
    odd_root: Option<Warning>,
    rounded_pi: Option<Warning>,
    whole_angle: Option<Warning>,
    /// The first few irrational roots of numbers in the text, each as it was typed.
    surds: Vec<(Poly, String)>,
    /// The steps taken in reading angles.
    angle_steps: u64,
    values: Vec<Definition>,
    functions: Vec<Function>,
    depth: usize,
}

impl Evaluator {
    pub fn new(context: &Context, dialect: Dialect) -> Self {
        Self {
            arithmetic: Arithmetic::new(context),
            dialect,
            odd_root: None,
            rounded_pi: None,
            whole_angle: None,
            surds: Vec::new(),
            angle_steps: 0,
            values: Vec::new(),
            functions: Vec::new(),
            depth: 0,
        }
    }

    pub fn value_count(&self) -> usize {
        self.values.len()
    }

    /// Keeps what `expr`, a part of `text`, stands for, and returns its place among the values.
    pub fn add_value(&mut self, text: &str, expr: &Expression) -> Result<usize> {
        let binding = self.bind(text, expr, &[])?;
        self.values.push(Definition { binding, is_used: false });
        Ok(self.values.len() - 1)
    }

    fn bind(&mut self, text: &str, expr: &Expression, locals: &[Binding]) -> Result<Binding> {
        let angle = self.angle(expr, locals);
        match self.evaluate(text, expr, locals) {
            Err(error) if angle.is_none() || error.kind() != ErrorKind::NotPolynomial => Err(error),
            value => {
                Ok(Binding { angle: angle.or_else(|| Angle::of(value.as_ref().ok()?)), value })
            }
        }
    }

    pub fn add_function(&mut self, arguments: usize, body: Expression) -> usize {
        self.functions.push(Function { argument_count: arguments, body: Rc::new(body) });
        self.functions.len() - 1
    }

    pub fn mark_used(&mut self, index: usize) {
        self.values[index].is_used = true;
    }

    pub fn is_used(&self, index: usize) -> bool {
        self.values[index].is_used
    }

    /// The polynomial over the smallest field that holds its coefficients.
    pub fn finish(&mut self, polynomial: &Poly) -> Result<Poly> {
        self.arithmetic.finish(polynomial)
    }

    /// The same for each polynomial in a value.
    pub fn finish_value(&mut self, value: &Value) -> Result<Value> {
        self.arithmetic.finish_value(value)
    }

    /// The warnings for the first power that took an odd root of what may be negative, for the
    /// first decimal that was read as π, and for the first angle that may be meant in degrees.
    pub fn warnings(&mut self) -> impl Iterator<Item = Warning> {
        [self.odd_root.take(), self.rounded_pi.take(), self.whole_angle.take()]
            .into_iter()
            .flatten()
    }

    pub fn surds(&self) -> &[(Poly, String)] {
        &self.surds
    }

    fn remember_surd(&mut self, value: &Value, typed: &str) {
        if let Some(surd) = constant(value).filter(|number| number.as_rational().is_none())
            && self.surds.len() < SURDS
            && self.surds.iter().all(|known| known.0 != *surd)
        {
            self.surds.push((surd.clone(), typed.to_owned()));
        }
    }

    /// The value of `expr`, a part of `text`, in which `Form::Local(i)` stands for `locals[i]`.
    pub fn evaluate(&mut self, text: &str, expr: &Expression, locals: &[Binding]) -> Result<Value> {
        if self.depth > DEPTH {
            return Err(grammar::too_deep().at(text, expr.span));
        }
        self.depth += 1;
        let value = self.form(text, &expr.form, locals).and_then(|value| {
            match value.as_polynomial() {
                Some(polynomial) => self.arithmetic.check(polynomial)?,
                None => self.arithmetic.spend(1)?,
            }
            if matches!(expr.form, Form::Radical(_)) {
                self.remember_surd(&value, &text[expr.span.range()]);
            }
            Ok(value)
        });
        self.depth -= 1;
        value.map_err(|error| error.at(text, expr.span))
    }

    fn each(&mut self, text: &str, all: &[Expression], locals: &[Binding]) -> Result<Vec<Value>> {
        all.iter().map(|expr| self.evaluate(text, expr, locals)).collect()
    }

    fn form(&mut self, text: &str, form: &Form, locals: &[Binding]) -> Result<Value> {
        match form {
            Form::Number(value) => Ok(Poly::constant((**value).clone()).into()),
            Form::Variable(var) => Ok(Poly::var(*var).into()),
            Form::Value(index) => {
                self.mark_used(*index);
                self.values[*index].binding.value.clone()
            }
            Form::Local(index) => locals.get(*index).ok_or_else(one_unknown)?.value.clone(),
            Form::GoldenRatio => {
                let root = self.arithmetic.radical(&Poly::constant(5.into()), 2)?;
                Ok((root + Poly::one()).scale(&Rational::from_unsigneds(1u32, 2)).into())
            }
            Form::Pi(_) if self.dialect == Dialect::Polynomial => Err(angle::no_value()),
            Form::Pi(unit) => {
                self.arithmetic.times(&Poly::constant(unit.half_turns()).into(), &Value::pi())
            }
            Form::LetterE(letter) => Err(names::unknown_name(&letter.to_string())),
            Form::Euler => self.euler(),
            Form::Function(function, argument) => {
                let value = self.evaluate(text, argument, locals)?;
                self.arithmetic.apply(*function, value)
            }
            Form::Logarithm(parts) => self.logarithm(text, parts, locals),
            Form::Trigonometric(ratio, name, angle) => {
                self.trigonometric(text, *ratio, *name, angle, locals)
            }
            Form::Sum(terms) => self.sum(text, terms, locals),
            Form::Product(factors) => self.product(text, factors, locals),
            Form::Power(parts) => self.power(text, parts, locals),
            Form::Radical(parts) => self.radical(text, parts, locals),
            Form::Root(parts, unknown) => self.root(text, parts, *unknown, locals).map(Value::from),
            Form::Call(index, arguments) => self.call(text, *index, arguments, locals),
            Form::Abs(operand) => {
                let value = self.evaluate(text, operand, locals)?;
                self.arithmetic.abs(value)
            }
            Form::Extreme(order, arguments) => {
                let values = self.each(text, arguments, locals)?;
                self.arithmetic.extreme(values, *order)
            }
        }
    }

    fn euler(&self) -> Result<Value> {
        if self.dialect == Dialect::Polynomial {
            return Err(Error::not_polynomial("e is not an algebraic number").fix(MESH_IT));
        }
        analytic::euler()
    }

    /// Whether a value has a variable in a text that must be a polynomial, and so may have no root
    /// or inverse.
    fn is_restricted(&self, value: &Value) -> bool {
        self.dialect == Dialect::Polynomial && constant(value).is_none()
    }

    /// Adds polynomials like a binary counter, so that a sum of n terms costs n log n. Their sum
    /// takes the place of the first among the other terms.
    fn sum(
        &mut self,
        text: &str,
        terms: &[(bool, Expression)],
        locals: &[Binding],
    ) -> Result<Value> {
        let mut partial: Vec<Poly> = Vec::new();
        let mut others = Vec::new();
        let mut place = None;
        for (i, (is_negative, term)) in terms.iter().enumerate() {
            let term = self.evaluate(text, term, locals)?;
            let mut sum = match (term.as_polynomial(), is_negative) {
                (Some(term), true) => self.arithmetic.negate(term)?,
                (Some(term), false) => term.clone(),
                (None, true) => {
                    others.push(self.arithmetic.times(&(-Poly::one()).into(), &term)?);
                    Poly::zero()
                }
                (None, false) => {
                    others.push(term);
                    Poly::zero()
                }
            };
            if !sum.is_zero() {
                place.get_or_insert(others.len());
            }
            let carries =
                if i + 1 == terms.len() { partial.len() } else { i.trailing_ones() as usize };
            for other in partial.drain(partial.len() - carries..).rev() {
                sum = self.arithmetic.add(&other, &sum)?;
            }
            partial.push(sum);
        }
        self.arithmetic.sum(others, place.unwrap_or(0), partial.pop().unwrap_or_else(Poly::zero))
    }

    fn product(
        &mut self,
        text: &str,
        factors: &[(bool, Expression)],
        locals: &[Binding],
    ) -> Result<Value> {
        let mut product: Option<Value> = None;
        for (divides, expr) in factors {
            let mut factor = self.evaluate(text, expr, locals)?;
            if *divides {
                factor = self.reciprocal(&factor).map_err(|error| error.at(text, expr.span))?;
            }
            product = Some(match product {
                Some(product) => self.arithmetic.times(&product, &factor)?,
                None => factor,
            });
        }
        Ok(product.unwrap_or_else(|| Poly::one().into()))
    }

    fn reciprocal(&mut self, value: &Value) -> Result<Value> {
        if self.is_restricted(value) {
            return Err(Error::not_polynomial("division by a variable does not give a polynomial")
                .fix("multiply the equation by the denominator"));
        }
        self.arithmetic.reciprocal(value)
    }

    fn call(
        &mut self,
        text: &str,
        index: usize,
        arguments: &[Expression],
        locals: &[Binding],
    ) -> Result<Value> {
        let Function { argument_count: count, body } = self.functions[index].clone();
        if arguments.len() != count {
            let message =
                format!("this function takes {count} argument(s), not {}", arguments.len());
            return Err(Error::syntax(message));
        }
        let bindings = arguments.iter().map(|argument| self.bind(text, argument, locals));
        let bindings = bindings.collect::<Result<Vec<_>>>()?;
        self.evaluate(text, &body, &bindings)
    }
}
