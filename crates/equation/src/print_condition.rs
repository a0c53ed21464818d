//! Conditions to text that reads back.

use crate::print::Printer;
use isotopy_condition::{Comparison, Condition, Expression, Form, Logic, Relation};

/// A condition as it was understood: with polynomials expanded, chains split, and *not* pushed down
/// into the relations.
///
/// If it came from [`parse_condition`](crate::parse_condition), the text reads back to the same
/// condition. Any other reads back to one that is true at the same points. Coefficients are written
/// as by [`print()`](crate::print()), so definitions may come first.
///
/// ```
/// use isotopy_equation::{parse_condition, print_condition};
///
/// let condition = parse_condition("0 < |x| ≤ 1 && !(y < x²)")?;
/// assert_eq!(print_condition(&condition), "0 < abs(x) and abs(x) <= 1 and y >= x^2");
/// # Ok::<(), isotopy_equation::Error>(())
/// ```
pub fn print_condition(condition: &Condition) -> String {
    let mut printer = Printer::default();
    let text = printer.condition(condition);
    printer.definitions() + &text
}

/// One relation of a condition, as [`print_condition`] writes it.
pub fn print_relation(relation: &Relation) -> String {
    let mut printer = Printer::default();
    let text = printer.relation(relation);
    printer.definitions() + &text
}

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    /// A product or a quotient, which may start with a sign.
    Product,
    Power,
    Atom,
}

impl Printer {
    fn condition(&mut self, condition: &Condition) -> String {
        let (members, word) = match condition.logic() {
            Logic::Relation(relation) => return self.relation(relation),
            Logic::All(members) => (members, " and "),
            Logic::Any(members) => (members, " or "),
            other => return format!("{other:?}"),
        };
        let texts = members.iter().map(|member| match member.logic() {
            Logic::Relation(relation) => self.relation(relation),
            _ => format!("({})", self.condition(member)),
        });
        texts.collect::<Vec<_>>().join(word)
    }

    fn relation(&mut self, relation: &Relation) -> String {
        let [left, right] = relation.sides().each_ref().map(|side| self.expression(side).0);
        let sign = match relation.comparison() {
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Equal => "=",
            Comparison::AtLeast => ">=",
            Comparison::Greater => ">",
            Comparison::Unequal => "!=",
        };
        format!("{left} {sign} {right}")
    }

    /// An operand, in brackets unless it binds at least as tightly as is `needed`.
    fn operand(&mut self, operand: &Expression, needed: Binding) -> String {
        let (text, binding) = self.expression(operand);
        if binding < needed { format!("({text})") } else { text }
    }

    fn call(&mut self, name: &str, arguments: &[Expression]) -> (String, Binding) {
        let texts: Vec<String> = arguments.iter().map(|one| self.expression(one).0).collect();
        (format!("{name}({})", texts.join(", ")), Binding::Atom)
    }

    fn expression(&mut self, expression: &Expression) -> (String, Binding) {
        let one = std::slice::from_ref;
        match expression.form() {
            Form::Polynomial(poly) => {
                let text = self.polynomial(poly);
                let binding = match () {
                    () if poly.terms().any(|a| poly.terms().next().is_some_and(|b| a.0 != b.0)) => {
                        Binding::Sum
                    }
                    () if text.contains(['*', '/', '-']) => Binding::Product,
                    () if text.contains('^') => Binding::Power,
                    () => Binding::Atom,
                };
                (text, binding)
            }
            Form::Sum(terms) => (self.sum(terms), Binding::Sum),
            Form::Product(factors) => (self.product(factors), Binding::Product),
            Form::Quotient([above, below]) => {
                let above = self.operand(above, Binding::Product);
                (format!("{above}/{}", self.operand(below, Binding::Power)), Binding::Product)
            }
            Form::Power(base, exponent) => {
                (format!("{}^{exponent}", self.operand(base, Binding::Atom)), Binding::Power)
            }
            Form::Root(radicand, 2) => self.call("sqrt", one(radicand)),
            Form::Root(radicand, 3) => self.call("cbrt", one(radicand)),
            Form::Root(radicand, index) => {
                (format!("surd({}, {index})", self.expression(radicand).0), Binding::Atom)
            }
            Form::Abs(operand) => self.call("abs", one(operand)),
            Form::Pi => ("pi".to_owned(), Binding::Atom),
            Form::Function(function, argument) => self.call(function.name(), one(argument)),
            Form::RealPower([base, exponent]) => {
                let base = self.operand(base, Binding::Atom);
                // A rational exponent would read back as a root, which may take a negative base.
                let exponent = match exponent.as_polynomial().and_then(|poly| poly.as_rational()) {
                    Some(rational) => format!("({rational} + 0*pi)"),
                    None => self.operand(exponent, Binding::Atom),
                };
                (format!("{base}^{exponent}"), Binding::Power)
            }
            Form::Min(values) => self.call("min", values),
            Form::Max(values) => self.call("max", values),
            other => (format!("{other:?}"), Binding::Sum),
        }
    }

    fn sum(&mut self, terms: &[Expression]) -> String {
        let mut text = String::new();
        for term in terms {
            // The terms of a polynomial are gathered again when they are read.
            let is_polynomial = term.as_polynomial().is_some();
            let term =
                self.operand(term, if is_polynomial { Binding::Sum } else { Binding::Product });
            text += &match term.strip_prefix('-') {
                _ if text.is_empty() => term,
                Some(rest) => format!(" - {rest}"),
                None => format!(" + {term}"),
            };
        }
        text
    }

    fn product(&mut self, factors: &[Expression]) -> String {
        let mut text = String::new();
        for factor in factors {
            let needed = if text.is_empty() { Binding::Product } else { Binding::Power };
            let factor = self.operand(factor, needed);
            text = match text.as_str() {
                "" => factor,
                "-1" => format!("-{factor}"),
                _ => format!("{text}*{factor}"),
            };
        }
        text
    }
}
