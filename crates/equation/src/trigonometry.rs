//! Sines, cosines and their quotients at rational multiples of π, as exact algebraic numbers.

use crate::arithmetic::{Arithmetic, failed};
use crate::error::{Error, Result};
use crate::limits;
use isotopy_poly::malachite::base::num::arithmetic::traits::{Floor, Gcd};
use isotopy_poly::{Poly, Rational, Var};

/// The largest n for which cos(2π/n) might be within the limit on the degree of a field. Its degree
/// is φ(n)/2, and φ(n) ≥ √(n/2).
const LARGEST_ORDER: u32 = 8 * limits::FIELD_DEGREE.pow(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ratio {
    Sine,
    Cosine,
    Tangent,
    Cotangent,
    Secant,
    Cosecant,
}

/// What an angle is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Radian,
    Degree,
    /// π radians.
    HalfTurn,
}

impl Unit {
    /// The multiple of π that an angle in this unit is multiplied by, unless it is in radians.
    pub fn half_turns(self) -> Rational {
        Rational::from_unsigneds(1u32, if self == Self::Degree { 180 } else { 1 })
    }
}

impl Ratio {
    /// The function with this name in either case, such as `Sin`, MATLAB's `sind` or Julia's
    /// `sinpi`.
    pub fn named(name: &str) -> Option<(Self, Unit)> {
        use Ratio::*;
        let (stem, suffix) = name.split_at_checked(3)?;
        let stems = [
            ("sin", Sine),
            ("cos", Cosine),
            ("tan", Tangent),
            ("cot", Cotangent),
            ("sec", Secant),
            ("csc", Cosecant),
        ];
        let (_, ratio) = stems.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(stem))?;
        match suffix {
            "" => Some((ratio, Unit::Radian)),
            "d" => Some((ratio, Unit::Degree)),
            "pi" => Some((ratio, Unit::HalfTurn)),
            _ => None,
        }
    }
}

impl Arithmetic {
    /// The value of a function at an angle of this many whole turns.
    pub fn ratio(&mut self, ratio: Ratio, turns: &Rational) -> Result<Poly> {
        let complement = Rational::from_unsigneds(1u32, 4) - turns;
        let (above, below) = match ratio {
            Ratio::Cosine => return self.cosine(turns),
            Ratio::Sine => return self.cosine(&complement),
            Ratio::Cotangent => return self.ratio(Ratio::Tangent, &complement),
            Ratio::Cosecant => return self.ratio(Ratio::Secant, &complement),
            Ratio::Secant => (Poly::one(), self.cosine(turns)?),
            // tan a = sin 2a / (1 + cos 2a), which often needs a smaller field than cos a does.
            Ratio::Tangent => {
                let double = turns << 1u32;
                (self.ratio(Ratio::Sine, &double)?, self.cosine(&double)? + Poly::one())
            }
        };
        if below.is_zero() {
            return Err(Error::not_polynomial("this function has no value at this angle"));
        }
        let inverse = self.invert(&below)?;
        self.multiply(&above, &inverse)
    }

    /// cos(2π·`turns`). For `turns` = k/n that is C_k(2 cos(2π/n))/2.
    fn cosine(&mut self, turns: &Rational) -> Result<Poly> {
        let turns = turns - Rational::from(turns.floor());
        let (Ok(k), Ok(n @ ..=LARGEST_ORDER)) =
            (u32::try_from(turns.numerator_ref()), u32::try_from(turns.denominator_ref()))
        else {
            return Err(too_fine());
        };
        let generator = self.twice_cosine(n)?;
        let twice = self.chebyshev(k.min(n - k), &generator)?;
        Ok(twice.scale(&Rational::from_unsigneds(1u32, 2)))
    }

    /// 2 cos(2π/n).
    fn twice_cosine(&mut self, n: u32) -> Result<Poly> {
        if let Some(known) = self.cosines.get(&n) {
            return Ok(known.clone());
        } else if (1..=n).filter(|k| k.gcd(n) == 1).count() > 2 * limits::FIELD_DEGREE as usize {
            return Err(too_fine());
        }
        // No root is above 2, so the one nearest to 2 is the largest, which has k = 1.
        let polynomial = self.cosine_polynomial(n)?;
        let root = self.root(&polynomial, &2.into())?;
        self.cosines.insert(n, root.clone());
        Ok(root)
    }

    /// The monic polynomial Ψ_n in x whose roots are the numbers 2 cos(2πk/n) with k prime to n.
    ///
    /// Claim: with s = ⌊n/2⌋ and r = n − s − 1, C_(s+1) − C_r is the product of Ψ_d over all
    /// divisors d of n.
    /// 1. s + 1 + r = n, so cos((s + 1)a) = cos(ra) at a = 2πk/n.
    /// 2. So it vanishes at 2 cos(2πk/n) for k = 0, …, s. These are s + 1 distinct numbers, and it
    ///    is monic of degree s + 1, so it has no other roots.
    /// 3. Each is a root of just one Ψ_d: that for which d is the denominator of k/n.
    fn cosine_polynomial(&mut self, n: u32) -> Result<Poly> {
        let x = Poly::var(Var::X);
        let s = n / 2;
        let mut polynomial = self.chebyshev(s + 1, &x)? - self.chebyshev(n - s - 1, &x)?;
        for divisor in (1..n).filter(|&divisor| n.is_multiple_of(divisor)) {
            let factor = self.cosine_polynomial(divisor)?;
            let quotient = polynomial.divide(&factor, &self.context).map_err(failed)?;
            let what = "internal error: the polynomial of a cosine lacks a factor";
            polynomial = quotient.ok_or_else(|| failed(isotopy_poly::Error::Invalid { what }))?;
        }
        Ok(polynomial)
    }

    /// C_k(`at`), where C_k(2 cos a) = 2 cos(ka).
    fn chebyshev(&mut self, k: u32, at: &Poly) -> Result<Poly> {
        let mut current = Poly::constant(2.into());
        let mut next = at.clone();
        for _ in 0..k {
            let after = self.multiply(at, &next)? - &current;
            current = std::mem::replace(&mut next, after);
        }
        Ok(current)
    }
}

fn too_fine() -> Error {
    let limit = limits::FIELD_DEGREE;
    let message = format!("this value needs a number field of degree above the limit of {limit}");
    let mut error = Error::limit(message)
        .fix("use a simpler fraction of pi, such as a multiple of 3°, or a decimal for the value");
    error.is_fine_angle = true;
    error
}
