//! Arithmetic on polynomials that stays within the [`limits`], and moves between number fields.
//!
//! Before each operation its work is estimated, in products of two small terms, and charged against
//! [`limits::WORK`]. The estimates need only grow as the true costs do. They count no time, so
//! whether a text is refused does not depend on the machine.

use crate::error::{Error, Result};
use crate::limits;
use isotopy_isolate::number;
use isotopy_poly::malachite::base::num::arithmetic::traits::{Parity, Pow};
use isotopy_poly::malachite::base::num::conversion::traits::RoundingFrom;
use isotopy_poly::malachite::base::num::logic::traits::SignificantBits;
use isotopy_poly::malachite::base::rounding_modes::RoundingMode;
use isotopy_poly::{Context, Natural, Poly, Rational};
use std::cmp::Ordering;
use std::collections::HashMap;

/// The work of one operation on the smallest polynomials.
const OVERHEAD: u64 = 3;

pub struct Arithmetic {
    pub context: Context,
    work: u64,
    /// A text often has one radical many times.
    radicals: HashMap<(Poly, u32), Poly>,
    /// 2 cos(2π/n), by n.
    pub cosines: HashMap<u32, Poly>,
}

/// The bits of the largest numerator or of the denominator.
fn bits(p: &Poly) -> u64 {
    let numerators = p.terms().map(|(_, _, coefficient)| coefficient.significant_bits());
    numerators.fold(p.denominator().significant_bits(), u64::max)
}

/// The work of multiplying or reducing one coefficient of `a` with one of `b`.
fn coefficient_work(a: &Poly, b: &Poly) -> u64 {
    // In 64-bit words: a linear cost to read them, and a quadratic one to multiply.
    let (a, b) = (bits(a) / 64, bits(b) / 64);
    1 + (a + b) / 8 + a * b / 64
}

/// The work of solving an equation of this degree whose coefficients are like those of `p`.
fn extension_work(degree: u32, p: &Poly) -> u64 {
    let degree = u64::from(degree) * u64::from(p.field().degree());
    let bits = bits(p) + bits(&p.field().minimal_polynomial());
    degree.pow(2) * (100 + bits + bits.pow(2) / 256)
}

impl Arithmetic {
    pub fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            work: 0,
            radicals: HashMap::new(),
            cosines: HashMap::new(),
        }
    }

    /// Charges an operation, and fails if the work is past its limit or the context has stopped.
    pub fn spend(&mut self, work: u64) -> Result<()> {
        self.context.check().map_err(failed)?;
        self.work = self.work.saturating_add(work + OVERHEAD);
        if self.work > limits::WORK { Err(too_much_work()) } else { Ok(()) }
    }

    /// `p`, if it is within the limits.
    fn admit(&mut self, p: Poly) -> Result<Poly> {
        self.check(&p).map(|()| p)
    }

    /// Fails unless `p` is within the limits.
    pub fn check(&mut self, p: &Poly) -> Result<()> {
        self.spend(p.term_count() as u64 / 16)?;
        if bits(p) > limits::COEFFICIENT_BITS {
            return Err(too_large());
        }
        if p.term_count() > limits::TERMS {
            let limit = limits::TERMS;
            return Err(Error::limit(format!(
                "the expansion has more terms than the limit of {limit}"
            )));
        }
        Ok(())
    }

    pub fn negate(&mut self, a: &Poly) -> Result<Poly> {
        self.spend(a.term_count() as u64 * coefficient_work(a, &Poly::one()) / 2)?;
        Ok(-a)
    }

    pub fn add(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        let [a, b] = self.unite(a, b)?;
        self.spend((a.term_count() + b.term_count()) as u64 * coefficient_work(&a, &b) / 2)?;
        self.admit(a + b)
    }

    pub fn multiply(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        check_degree(&Natural::from(a.total_degree() + b.total_degree()))?;
        let [a, b] = self.unite(a, b)?;
        self.spend(a.term_count() as u64 * b.term_count() as u64 * coefficient_work(&a, &b))?;
        self.admit(a * b)
    }

    /// The inverse of a constant.
    pub fn invert(&mut self, a: &Poly) -> Result<Poly> {
        self.spend((a.term_count() as u64).pow(3) * coefficient_work(a, a))?;
        let inverse = a.inverse().ok_or_else(|| Error::not_polynomial("division by zero"))?;
        self.admit(inverse)
    }

    pub fn power(&mut self, base: &Poly, exponent: &Natural) -> Result<Poly> {
        check_degree(&(exponent * Natural::from(base.total_degree())))?;
        if *exponent == 0u32 {
            return Ok(Poly::one());
        }
        if base.is_constant() && base.as_rational().is_some() && bits(base) == 1 {
            // The base is 0, 1 or -1.
            return Ok(if exponent.even() { base * base } else { base.clone() });
        }
        let exponent = u32::try_from(exponent).map_err(|_| too_large())?;
        if base.term_count() == 1 && base.field().degree() == 1 {
            let least = (bits(base) - 1) * u64::from(exponent);
            if least > limits::COEFFICIENT_BITS {
                return Err(too_large());
            }
            self.spend((least / 64).pow(2) / 64)?;
            return Ok(base.pow(exponent));
        }
        let mut power = base.clone();
        if base.is_constant() {
            for bit in (0..exponent.ilog2()).rev() {
                power = self.multiply(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    power = self.multiply(&power, base)?;
                }
            }
        } else {
            // In several variables, multiplying by the short base is cheaper than squaring.
            for _ in 1..exponent {
                power = self.multiply(&power, base)?;
            }
        }
        Ok(power)
    }

    /// The real `index`-th root of a constant.
    pub fn radical(&mut self, value: &Poly, index: u32) -> Result<Poly> {
        if index.even() && value.constant_sign() == Some(Ordering::Less) {
            return Err(even_root_of_negative());
        }
        let key = (value.clone(), index);
        if let Some(root) = self.radicals.get(&key) {
            return Ok(root.clone());
        }
        if !value.is_zero() && *value != Poly::one() {
            self.spend(extension_work(index.min(limits::FIELD_DEGREE), value))?;
        }
        let root = number::nth_root(value, index, &self.context).map_err(failed)?;
        self.radicals.insert(key, root.clone());
        Ok(root)
    }

    /// The real root of a polynomial in x that is nearest to `guess`.
    pub fn root(&mut self, polynomial: &Poly, guess: &Rational) -> Result<Poly> {
        let degree = polynomial.total_degree();
        self.spend(
            extension_work(degree, polynomial)
                + guess.significant_bits() * u64::from(degree).pow(2),
        )?;
        number::real_root(polynomial, guess, &self.context).map_err(failed)
    }

    /// The same two polynomials, over one field.
    fn unite(&mut self, a: &Poly, b: &Poly) -> Result<[Poly; 2]> {
        let pair = [a.clone(), b.clone()];
        if a.field() == b.field() || a.field().degree() == 1 || b.field().degree() == 1 {
            return Ok(pair);
        }
        let terms = (a.term_count() + b.term_count()) as u64;
        let embedding = terms * u64::from(limits::FIELD_DEGREE) * coefficient_work(a, b);
        self.spend(
            extension_work(b.field().degree(), &a.field().generator())
                .max(extension_work(a.field().degree(), &b.field().generator()))
                + embedding,
        )?;
        let united = number::common_field(&pair, &self.context).map_err(failed)?;
        Ok(std::array::from_fn(|i| united[i].clone()))
    }

    /// `p` over the smallest field that holds its coefficients, if its text can be read back.
    pub fn finish(&mut self, p: &Poly) -> Result<Poly> {
        let p = number::simplify(p, &self.context).map_err(failed)?;
        let denominator = p.denominator().significant_bits();
        // A decimal digit holds over three bits, and 32 bytes are allowed for a monomial and signs.
        let length: u64 =
            p.terms().map(|(_, _, c)| (c.significant_bits() + denominator) / 3 + 32).sum();
        if length > limits::TEXT_BYTES as u64 {
            let limit = limits::TEXT_BYTES;
            return Err(Error::limit(format!(
                "the expansion is longer than the limit of {limit} bytes"
            )));
        }
        Ok(p)
    }
}

/// A rational number that differs from a constant by far less than an `f64` can show, unless its
/// terms nearly cancel.
pub fn approximate(constant: &Poly) -> Rational {
    const BITS: u64 = 256;
    let (theta, _) = constant.field().bracket(BITS);
    let terms =
        constant.terms().map(|(_, power, c)| Rational::from(c) * (&theta).pow(u64::from(power)));
    terms.sum::<Rational>() / Rational::from(constant.denominator())
}

/// The nearest `f64`.
pub fn to_f64(value: &Rational) -> f64 {
    f64::rounding_from(value, RoundingMode::Nearest).0
}

fn check_degree(degree: &Natural) -> Result<()> {
    if *degree <= limits::DEGREE { Ok(()) } else { Err(too_high()) }
}

pub fn even_root_of_negative() -> Error {
    Error::not_polynomial("an even root of a negative number is not real")
        .fix("coefficients must be real")
}

pub fn too_high() -> Error {
    Error::limit(format!("the degree is above the limit of {}", limits::DEGREE))
}

pub fn too_large() -> Error {
    Error::limit(format!("a number is too large: the limit is {} bits", limits::COEFFICIENT_BITS))
}

pub fn too_much_work() -> Error {
    Error::limit("the expansion is too large: it passes the limit on work")
        .fix("lower the degree or shorten the numbers")
}

/// An error of the exact algebra, as one of reading.
pub fn failed(error: isotopy_poly::Error) -> Error {
    use isotopy_poly::Error::{Cancelled, Invalid, TimeLimit};
    match error {
        Cancelled | TimeLimit => Error::interrupted(&error),
        Invalid { what } => Error::not_polynomial(what),
        _ => Error::limit(error.to_string()),
    }
}
