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

/// What is proved about one coordinate of the point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Coordinate {
    /// It is zero, and f is even in that variable.
    Zero,
    Nonzero,
    Unknown,
}

/// A number b such that f(p) = 0 or |f(p)| ≥ 2^b, at every nondegenerate critical point p with
/// the given `coordinates`.
pub(super) fn floor(f: &Poly, coordinates: &[Coordinate], context: &Context) -> Result<f64> {
    let known =
        |kind| Var::ALL.into_iter().zip(coordinates).filter(move |c| *c.1 == kind).map(|c| c.0);
    // On a mirror plane the Hessian is block diagonal, so p stays nondegenerate in the plane.
    let f = known(Coordinate::Zero).fold(f.clone(), |f, var| f.substitute(var, &0.into()));
    let free: Vec<Var> = known(Coordinate::Nonzero).chain(known(Coordinate::Unknown)).collect();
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
        for other in known(Coordinate::Nonzero) {
            let order = g.terms().map(|term| term.0[other.index()]).min().unwrap_or(0);
            g = g.divide(&Poly::var(other).pow(order), context)?.unwrap_or(g);
        }
        system.push(g);
    }
    // Turning a nonzero coordinate by a root of unity that fixes f gives another such solution.
    let copies: f64 =
        known(Coordinate::Nonzero).map(|var| f64::from(stride(&f, var).max(1))).product();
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
    // The margins far exceed the rounding in these few operations.
    Ok((lead - f64::from(degree).log2() - bits / copies * (1.0 + 1e-9) - 1.0).floor())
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
    let leading = minimal.terms().next().map_or(0.0, |term| log2(term.2.unsigned_abs_ref()).0);
    let measure = log2(squares.unsigned_abs_ref()).1 / 2.0 - leading;
    let power = g.terms().map(|term| term.1).max().unwrap_or(0);

    // The content of a norm depends only on the set of coefficients, so they are packed in x.
    let (theta, x) = (g.field().generator(), Poly::var(Var::X));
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
    let content = log2(&content).0 - log2(norm.denominator()).1;

    let own = f64::from(g.field().degree());
    let height = own * log2(&sum).1 + f64::from(power) * measure - content;
    Ok(height * f64::from(degree) / own)
}

/// Bounds on log₂ n from below and from above, for n ≥ 1.
fn log2(n: &Natural) -> (f64, f64) {
    let shift = n.significant_bits().saturating_sub(40);
    let top = u64::try_from(&(n >> shift)).map_or(f64::NAN, |top| top as f64);
    let estimate = top.max(1.0).log2() + shift as f64;
    (estimate - 1e-3, estimate + 1e-3)
}
