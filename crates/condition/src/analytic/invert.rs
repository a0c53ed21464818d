//! Solving a sum for one term, where the inverse of that term's function is the tamer of the two.
//!
//! A sum c·φ(r) + a with c ≠ 0 has the sign of c times that of φ(r) − t, for t = −a/c. Where φ rises
//! and t is among its values, that is the sign of r − φ⁻¹(t). That has no pole and no edge of a
//! domain. And where it is zero, r is in the domain of φ, so an equation never asks about that.

use std::cmp::Ordering;

use super::algebra::{Linear, minus, negative, power, product, quotient, sum};
use super::lower::{apply, half_pi};
use super::{Reducer, Signed, evident};
use crate::tree::Tree;
use crate::{Elementary, Error, Expression, Form, limits};

/// Whether a factor of a term is worth inverting.
fn has_edge(factor: &Expression) -> bool {
    match factor.form() {
        Form::Root(inner, _) | Form::Function(Elementary::Ln, inner) => {
            evident::sign(inner).is_none()
        }
        Form::Function(Elementary::Asin, _) => evident::sign(factor).is_none(),
        _ => false,
    }
}

fn contains(whole: &Expression, part: &Expression) -> bool {
    whole == part || whole.form().operands().iter().any(|operand| contains(operand, part))
}

impl Reducer<'_> {
    /// The sign of a sum, if one of its terms can be inverted.
    pub(super) fn inverted(&mut self, linear: &Linear) -> Result<Option<Signed>, Error> {
        for (term, coefficient) in &linear.terms {
            let mut factors = match term.form() {
                Form::Product(all) => all.clone(),
                _ => vec![term.clone()],
            };
            // An even power that equals a constant is two sheets, which may be very close.
            let is_lone_square = linear.terms.len() == 1
                && linear.polynomial.is_constant()
                && matches!(term.form(), Form::Power(_, k) if k % 2 == 0 && *k <= limits::ROOTS);
            let Some(place) = factors.iter().position(|own| is_lone_square || has_edge(own)) else {
                continue;
            };
            let core = factors.remove(place);
            let weight = product(factors.into_iter().chain([coefficient.clone().into()]))?;
            let Some(sign) = evident::sign(&weight).filter(|sign| sign.is_ne()) else { continue };
            let mut rest = linear.clone();
            rest.terms.remove(term);
            let target = quotient(negative(&rest.expression()?)?, weight)?;
            if !contains(&target, &core)
                && let Some(compared) = self.compare(&core, &target)?
            {
                return compared.scaled(sign).map(Some);
            }
        }
        Ok(None)
    }

    /// The sign of φ(r) − t.
    fn compare(&mut self, core: &Expression, t: &Expression) -> Result<Option<Signed>, Error> {
        let (r, inverse) = match core.form() {
            Form::Power(base, k) if evident::is_positive(t) => {
                return self.sign(&minus(&base.clone().abs()?, &t.clone().root(*k)?)?).map(Some);
            }
            Form::Root(r, index) => (r, power(t.clone(), *index)?),
            Form::Function(Elementary::Ln, r) => (r, apply(Elementary::Exp, t.clone())?),
            Form::Function(Elementary::Asin, r) => (r, apply(Elementary::Sin, t.clone())?),
            _ => return Ok(None),
        };
        let Signed { tree, mut sheets } = self.sign(&minus(r, &inverse)?)?;
        let domain = self.domain(core)?;
        let if_defined = |sign: Ordering| domain.map(|_| sign);
        // Of the three, only the inverse sine has a domain that ends above.
        let is_sine = matches!(core.form(), Form::Function(Elementary::Asin, _));
        let among_values = tree.then(|sign| match sign.is_lt() || sign.is_gt() && is_sine {
            true => if_defined(sign),
            false => Tree::constant(Some(sign)),
        });
        // Where t is below all the values of φ, the difference is positive; and the reverse.
        let unless = |room: &Tree, beyond: Ordering, otherwise: &Tree| {
            room.then(|sign| if sign.is_lt() { if_defined(beyond) } else { otherwise.clone() })
        };
        let tree = match core.form() {
            Form::Root(_, index) if index % 2 == 0 => {
                unless(&self.sign(t)?.tree, Ordering::Greater, &among_values)
            }
            _ if is_sine => {
                let from_below = self.sign(&sum([t.clone(), half_pi()?])?)?.tree;
                let to_above = self.sign(&minus(&half_pi()?, t)?)?.tree;
                let rest = unless(&to_above, Ordering::Less, &among_values);
                unless(&from_below, Ordering::Greater, &rest)
            }
            _ => among_values,
        };
        sheets.iter_mut().for_each(|sheet| sheet.has_false_branch = true);
        Ok(Some(Signed { tree, sheets }))
    }
}
