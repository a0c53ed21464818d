//! A lower bound on a nonzero value of f at a nondegenerate critical point.
//!
//! **Claim.** Let g_1, …, g_n and g_0 be nonzero polynomials in n variables over a number field
//! K, of degrees at most d_i ≥ 1, and let λ_i be a nonzero coefficient of g_i. Put
//! D_i = Π_(j≠i) d_j, and
//!
//! H_i = Π_σ (‖σg_i‖₁ + |σλ_i|) / content(Norm g_i),
//!
//! over the complex embeddings σ. If g_0 has one value c ≠ 0 at μ different simple solutions of
//! g_1 = … = g_n = 0, then |c / λ_0|^μ ≥ 1 / Π H_i^(D_i).
//!
//! **Proof.** Homogenise with x_0, and let Res be Macaulay's resultant. It has integer
//! coefficients, has degree D_i in those of the i-th form, and is 1 at the forms x_i^(d_i).
//!
//! 1. |Res(G_0, …, G_n)| ≤ Π ‖G_i‖₁^(D_i). Scale to ‖G_i‖₁ = 1. For |t| < 1 the forms
//!    x_i^(d_i) + t·G_i have no common zero: look at its largest coordinate. So their resultant, a
//!    polynomial in t with constant term 1, has no root in the unit disc, and its coefficient of
//!    t^(ΣD_i), which is Res(G), is at most 1.
//! 2. Let R(ε, T) = Res(g_0 − Tλ_0·x_0^(d_0), g_i + ελ_i·x_i^(d_i)). Its highest term is not zero.
//!    Let R_0(T) be its lowest nonzero coefficient in ε, and r the lowest one of R_0 in T.
//! 3. For small ε the μ simple solutions move continuously, and by Poisson's product formula each
//!    gives a root of R(ε, ·) that tends to c/λ_0. As R/ε^k tends to R_0, Hurwitz's theorem makes
//!    c/λ_0 a root of R_0 of multiplicity at least μ. So |r| ≤ M(R_0) · min(1, |c/λ_0|)^μ, with M
//!    the Mahler measure.
//! 4. On the unit torus, 1. bounds σR by Π (‖σg_i‖₁ + |σλ_i|)^(D_i). That bounds |σr| and M(R_0).
//!    At a finite place v, |r|_v ≤ Π |g_i|_v^(D_i), and by Gauss's lemma the product of the
//!    |g_i|_v is 1 / content(Norm g_i). The product formula for r ≠ 0 gives the claim.

use isotopy_interval::Evaluator;
use isotopy_poly::malachite::base::num::arithmetic::traits::Gcd;
use isotopy_poly::malachite::base::num::logic::traits::SignificantBits;
use isotopy_poly::{Context, Integer, Natural, Poly, Result, Var};

use crate::locus::stride;

/// What [`log2`] adds either way. It covers all the rounding in a [`log_height`].
///
/// Take integers below 2^(2³⁶), which would fill 8 GiB. Then a logarithm is below 2³⁶, and a
/// rounding at that size loses at most 2⁻¹⁷.
/// 1. Keeping [`LEADING_BITS`] of the integer loses less than 2⁻³⁸. The system's logarithm of those
///    bits is below 40, and is trusted to within 2⁻¹¹, where a good one errs by 2⁻⁴⁷.
/// 2. A height is a sum of such logarithms with exact weights. Each passes through fewer than
///    sixteen roundings, counting those in `log2`, which lose at most 2⁻¹³ for each unit of weight.
/// 3. The margin has the same weight as its logarithm, and 2⁻³⁸ + 2⁻¹¹ + 2⁻¹³ < 10⁻³.
const LOG_MARGIN: f64 = 1e-3;
/// How many leading bits of an integer go into its logarithm. They are exact in `f64`.
const LEADING_BITS: u64 = 40;

/// Covers the rounding in the exponent Σ D_i·log₂ H_i / μ of the claim.
///
/// 1. Each H_i is at least 1, by the product formula, so no term of the sum is negative and
///    relative errors do not grow in it.
/// 2. A term is rounded at most 3 times in the product of the degrees, twice on the way to
///    D_i·log₂ H_i, 3 times in the sum, 3 times for μ, and twice for this factor.
/// 3. The three subtractions that end [`floor`] each lose at most u = 2⁻⁵³ of this exponent, and u
///    of the other terms. Those are below 2⁴⁰, so one more bit covers their share.
/// 4. That makes 16 roundings, and (1 − u)¹⁶·(1 + 10⁻⁹) > 1.
const INFLATE: f64 = 1.0 + 1e-9;

/// What is proved about one coordinate of the point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Known {
    /// It is zero, and f is even in that variable.
    Zero,
    /// It is not zero.
    Nonzero,
    /// Neither is proved.
    Nothing,
}

/// A number b such that f(p) = 0 or |f(p)| ≥ 2^b, at every nondegenerate critical point p with
/// the given `coordinates`.
pub(super) fn floor(f: &Poly, coordinates: &[Known], context: &Context) -> Result<f64> {
    let known =
        |kind| Var::ALL.into_iter().zip(coordinates).filter(move |c| *c.1 == kind).map(|c| c.0);
    // On a mirror plane the Hessian is block diagonal, so p stays nondegenerate in the plane.
    let f = known(Known::Zero).fold(f.clone(), |f, var| f.substitute(var, &0.into()));
    let free: Vec<Var> = known(Known::Nonzero).chain(known(Known::Nothing)).collect();
    // By Euler's identity g_0 has a lower degree than f, and g_0(p) = degree · f(p).
    let degree = f.total_degree().max(1);
    let euler: Poly = free.iter().map(|&var| Poly::var(var) * f.derivative(var)).sum();
    let mut system = vec![f.scale(&degree.into()) - euler];
    if system[0].is_zero() {
        return Ok(f64::INFINITY);
    }
    for &var in &free {
        // Dividing by what is not zero at p keeps the solution simple.
        let mut g = f.derivative(var);
        for other in known(Known::Nonzero) {
            let order = g.terms().map(|term| term.0[other.index()]).min().unwrap_or(0);
            g = g.divide(&Poly::var(other).pow(order), context)?.unwrap_or(g);
        }
        system.push(g);
    }
    // Turning a nonzero coordinate by a root of unity that fixes f gives another such solution.
    let copies: f64 = known(Known::Nonzero).map(|var| f64::from(stride(&f, var).max(1))).product();
    let degrees = || system.iter().map(|g| f64::from(g.total_degree().max(1)));
    let mut bits = 0.0;
    for (g, own) in system.iter().zip(degrees()) {
        bits += degrees().product::<f64>() / own * log_height(g, f.field().degree(), context)?;
    }
    // λ_0 is the leading constant. Its ball is clear of zero and within half of its midpoint.
    let lead = Evaluator::new(&system[0].leading_constant()).coefficients(64).remove(0);
    let size = lead
        .midpoint_exponent()
        .filter(|&size| lead.radius_exponent().is_none_or(|r| r < size - 2));
    let lead = size.map_or(f64::NEG_INFINITY, |size| size as f64 - 2.0);
    // The claim bounds g_0(p), which is degree · f(p). The last bit is that of step 3 of `INFLATE`.
    Ok((lead - libm::log2(f64::from(degree)) - bits / copies * INFLATE - 1.0).floor())
}

/// At least log₂ H for `g`, with λ its leading constant, over a field of the given degree.
///
/// Let g have integer numerators of degree e in θ, whose sizes sum to S, those of λ counted twice.
/// Each factor of H is at most S · max(1, |σθ|)^e, and by Landau's inequality the product of these
/// maxima is at most ‖m‖₂ / lead(m), for the minimal polynomial m.
fn log_height(g: &Poly, degree: u32, context: &Context) -> Result<f64> {
    let g = g.scale(&g.denominator().into());
    let lead = g.terms().take_while(|term| g.terms().next().is_some_and(|first| first.0 == term.0));
    let sum: Natural = g.terms().chain(lead).map(|term| term.2.unsigned_abs_ref()).sum();
    let minimal = g.field().minimal_polynomial();
    let squares: Integer = minimal.terms().map(|term| term.2 * term.2).sum();
    let leading = minimal.terms().next().map_or(0.0, |term| log2(term.2.unsigned_abs_ref()).below);
    let measure = log2(squares.unsigned_abs_ref()).above / 2.0 - leading;
    let power = g.terms().map(|term| term.1).max().unwrap_or(0);

    // The content of a norm depends only on the set of coefficients, so they are packed in x.
    let theta = g.field().generator();
    let x = Poly::var(Var::X);
    let terms: Vec<_> = g.terms().collect();
    let constant = |group: &[([u32; 3], u32, &Integer)]| -> Poly {
        group.iter().map(|&(_, power, c)| theta.pow(power).scale(&c.into())).sum()
    };
    let packed = terms
        .chunk_by(|a, b| a.0 == b.0)
        .fold(Poly::zero(), |sum, group| sum * &x + constant(group));
    let norm = packed.norm(context)?;
    let content =
        norm.terms().fold(Natural::from(0u32), |gcd, term| gcd.gcd(term.2.unsigned_abs_ref()));
    let content = log2(&content).below - log2(norm.denominator()).above;

    // Each embedding of the field of g extends to the larger field in degree / own ways.
    let own = f64::from(g.field().degree());
    let height = own * log2(&sum).above + f64::from(power) * measure - content;
    Ok(height * f64::from(degree) / own)
}

/// Bounds on a logarithm.
struct Logarithm {
    below: f64,
    above: f64,
}

/// Bounds on log₂ n, for n ≥ 1.
fn log2(n: &Natural) -> Logarithm {
    let shift = n.significant_bits().saturating_sub(LEADING_BITS);
    let top = u64::try_from(&(n >> shift)).map_or(f64::NAN, |top| top as f64);
    let estimate = libm::log2(top.max(1.0)) + shift as f64;
    Logarithm { below: estimate - LOG_MARGIN, above: estimate + LOG_MARGIN }
}
