//! Contents, square-free factors and coprime bases.

use std::collections::BTreeMap;

use crate::gcd::{Common, common};
use crate::{Context, Factors, Poly, Result, Var};

impl Poly {
    /// The normalized product of the distinct irreducible factors. That of 0 is 0.
    pub fn square_free_part(&self, context: &Context) -> Result<Poly> {
        if self.is_zero() {
            return Ok(Poly::zero());
        }
        let mut product = Poly::one();
        for (piece, var) in primitive_pieces(self, context)? {
            let [part, _] = common(&piece, &piece.derivative(var), context)?.cofactors;
            product *= part;
        }
        Ok(product.normalized())
    }

    /// For each multiplicity, the normalized product of the irreducible factors that have it.
    pub fn square_free_factors(&self, context: &Context) -> Result<Factors> {
        let mut products = BTreeMap::new();
        for (piece, multiplicity) in square_free_pieces(self, context)? {
            *products.entry(multiplicity).or_insert_with(Poly::one) *= piece;
        }
        let powers = products.into_iter().map(|(power, product)| (product.normalized(), power));
        Ok(Factors::new(self, powers.collect(), false))
    }
}

/// Splits `f`, up to a constant, into pieces that are primitive in every variable they hold, and
/// names the variable of least degree in each.
///
/// All the irreducible factors of a piece hold the same variables as the piece, and two pieces
/// never hold the same set. So the pieces are coprime.
fn primitive_pieces(f: &Poly, context: &Context) -> Result<Vec<(Poly, Var)>> {
    f.check()?;
    let Some(lowest) = f.vars().rev().min_by_key(|&var| f.degree(var)) else {
        return Ok(Vec::new());
    };
    for var in f.vars() {
        let content = f.content(var, context)?;
        if !content.is_constant() {
            let mut pieces = primitive_pieces(&f.quotient(&content, context)?, context)?;
            pieces.extend(primitive_pieces(&content, context)?);
            return Ok(pieces);
        }
    }
    Ok(vec![(f.clone(), lowest)])
}

/// Normalized, square-free, pairwise coprime factors, primitive in every variable they hold, with
/// their multiplicities.
pub(crate) fn square_free_pieces(f: &Poly, context: &Context) -> Result<Vec<(Poly, u32)>> {
    f.check()?;
    let orders = f.valuations();
    let monomials = Var::ALL.into_iter().zip(orders).filter(|(_, order)| *order > 0);
    let mut powers: Vec<_> = monomials.map(|(var, order)| (Poly::var(var), order)).collect();
    for (piece, var) in primitive_pieces(&f.lower(orders), context)? {
        // Yun's algorithm. At step k, `rest` is the product of the factors g of multiplicity
        // e ≥ k, and `weighted` is rest · Σ (e − k + 1) g′ / g.
        let [mut rest, mut weighted] = common(&piece, &piece.derivative(var), context)?.cofactors;
        for multiplicity in 1..=piece.degree(var) {
            let lowered = weighted - rest.derivative(var);
            if lowered.is_zero() {
                powers.push((rest.normalized(), multiplicity));
                break;
            }
            let found = common(&rest, &lowered, context)?;
            powers.extend((!found.gcd.is_constant()).then_some((found.gcd, multiplicity)));
            [rest, weighted] = found.cofactors;
        }
    }
    Ok(powers)
}

/// Sorted, normalized, square-free, pairwise coprime polynomials, each primitive in every
/// variable it holds, such that each nonzero input is a constant times a product of their powers.
pub fn coprime_basis(polys: &[Poly], context: &Context) -> Result<Vec<Poly>> {
    let mut basis: Vec<Poly> = Vec::new();
    for f in polys {
        for (mut piece, _) in square_free_pieces(f, context)? {
            for index in 0..basis.len() {
                if !piece.vars().eq(basis[index].vars()) {
                    continue;
                }
                // Both are square-free, so the gcd and the two cofactors are pairwise coprime.
                let Common { gcd, cofactors: [old, new] } = common(&basis[index], &piece, context)?;
                if !gcd.is_constant() {
                    (basis[index], piece) = (gcd, new);
                    basis.extend((!old.is_constant()).then(|| old.normalized()));
                }
            }
            basis.extend((!piece.is_constant()).then(|| piece.normalized()));
        }
    }
    basis.sort();
    Ok(basis)
}
