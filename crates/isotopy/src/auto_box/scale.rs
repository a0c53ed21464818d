//! What the coefficients of a polynomial tell of where its zero set is, and how large.

use isotopy_poly::malachite::base::num::arithmetic::traits::{Pow, UnsignedAbs};
use isotopy_poly::malachite::base::num::conversion::traits::SciMantissaAndExponent;
use isotopy_poly::{Integer, Poly, Rational, Var};

/// The most terms that moving the origin may produce.
const TRANSLATED_TERMS: u64 = 200_000;
/// The centre leaves the origin only if that lowers the base-2 logarithm of the scale by more than
/// this.
const LEAST_SHRINKAGE: f64 = 1.5;
/// A cone has no scale about its apex. It is seen about the origin unless the base-2 logarithm of
/// its scale there exceeds this.
const DISTANT_APEX: f64 = 1.0;
/// The bits of an irrational generator that are kept, beyond those that its coefficients may
/// cancel.
const GENERATOR_BITS: u64 = 256;
/// Two radii at which the largest terms change belong to one scale if their base-2 logarithms
/// differ by less than this. Expanding a power such as (x + 1)ⁿ spreads one radius into several,
/// which differ by up to 2.
const SAME_SCALE: f64 = 2.1;

/// A polynomial with rational coefficients, about the centre of its view.
pub struct Centred {
    pub centre: [Rational; 3],
    /// In powers of the offset from the centre.
    pub f: Poly,
    /// The base-2 logarithm of its scale; `None` for a cone.
    pub log_scale: Option<f64>,
}

impl Centred {
    /// The centre is the origin, unless the polynomial is much smaller in scale about another
    /// point.
    pub fn new(f: &Poly) -> Self {
        let f = rounded(f);
        let own = Self { centre: Default::default(), log_scale: log_scale(&f, largest), f };
        let f = &own.f;
        let size: u64 = Var::ALL.iter().map(|&var| u64::from(f.degree(var)) + 1).product();
        // A singular point at the origin is what the equation was written for. A slanting line or
        // plane is the same about all of its points, and is placed by its intercepts.
        let is_singular = f.terms().all(|term| term.0.iter().sum::<u32>() > 1);
        let is_slanting = f.total_degree() == 1 && f.term_count() > 2;
        let Some(before) = own.log_scale.filter(|_| !is_singular && !is_slanting) else {
            return own;
        };
        let centre = best_centre(f);
        if size > TRANSLATED_TERMS || centre.iter().all(|shift| *shift == 0u32) {
            return own;
        }
        let shifted = |var: Var| Poly::var(var) + Poly::constant(centre[var.index()].clone());
        let f = f.compose(&Var::ALL.map(shifted));
        let log_scale = log_scale(&f, largest);
        match log_scale.map_or(before > DISTANT_APEX, |after| after < before - LEAST_SHRINKAGE) {
            true => Self { centre, f, log_scale },
            false => own,
        }
    }

    /// The base-2 logarithm of the scale at which most terms balance. One odd coefficient, which
    /// shapes only a narrow part of the zero set, does not change it.
    pub fn log_typical_scale(&self) -> Option<f64> {
        log_scale(&self.f, median)
    }
}

/// `f` with an irrational generator replaced by a rational very near it.
pub fn rounded(f: &Poly) -> Poly {
    if f.field().degree() == 1 {
        return f.clone();
    }
    let generator = f.field().bracket(GENERATOR_BITS + f.bits()).0;
    Poly::from_terms(f.terms().map(|(exponents, power, c)| {
        (exponents, (&generator).pow(u64::from(power)) * Rational::from(c))
    }))
}

/// The c that makes the terms of degree d - 1 in f(x + c) least, in the sense of least squares.
///
/// Those terms are f_(d-1) + c . grad f_d. If f has a centre of symmetry, they vanish there.
fn best_centre(f: &Poly) -> [Rational; 3] {
    let part = |degree: u32| {
        let terms = f.terms().filter(|term| term.0.iter().sum::<u32>() == degree);
        Poly::from_terms(terms.map(|(exponents, _, c)| (exponents, Rational::from(c))))
    };
    let (top, next) = (part(f.total_degree()), part(f.total_degree() - 1));
    let columns = [top.derivative(Var::X), top.derivative(Var::Y), top.derivative(Var::Z), -next];
    let columns = columns.map(|p| {
        p.terms()
            .map(|(e, _, c)| (e, Rational::from(c)))
            .collect::<std::collections::BTreeMap<_, _>>()
    });
    let dot = |i: usize, j: usize| {
        columns[i].iter().filter_map(|(e, c)| Some(c * columns[j].get(e)?)).sum::<Rational>()
    };
    // The normal equations are positive semidefinite: a zero pivot has a zero row, and a free
    // unknown.
    let mut rows = [0, 1, 2].map(|i| [0, 1, 2, 3].map(|j| dot(i, j)));
    for i in 0..3 {
        let pivot = rows[i].clone();
        for row in (0..3).filter(|&row| row != i && pivot[i] != 0u32) {
            let ratio = &rows[row][i] / &pivot[i];
            rows[row].iter_mut().zip(&pivot).for_each(|(entry, p)| *entry -= &ratio * p);
        }
    }
    [0, 1, 2]
        .map(|i| if rows[i][i] == 0u32 { Rational::default() } else { &rows[i][3] / &rows[i][i] })
}

/// The base-2 logarithm of the *scale*: about the radius beyond which the terms of highest degree
/// outweigh the others. It is `None` if there are no others, so that the zero set is a cone.
///
/// As the radius shrinks, terms of ever lower degree become the largest. The scale is the geometric
/// mean of the radii at which that happens, down to the first wide gap between them.
/// `size` stands for all the coefficients of one degree, given their logarithms in ascending order.
fn log_scale(f: &Poly, size: fn(&[f64]) -> f64) -> Option<f64> {
    let top = f.total_degree() as usize;
    let mut by_degree = vec![Vec::new(); top + 1];
    for (exponents, _, c) in f.terms() {
        by_degree[exponents.iter().sum::<u32>() as usize].push(log2(c));
    }
    let size = |mut logs: Vec<f64>| {
        logs.sort_by(f64::total_cmp);
        if logs.is_empty() { f64::NEG_INFINITY } else { size(&logs) }
    };
    let sizes: Vec<f64> = by_degree.into_iter().map(size).collect();
    // Where the terms of two degrees are equally large.
    let balance = |low: usize, high: usize| (sizes[low] - sizes[high]) / (high - low) as f64;
    let mut degree = top;
    let mut previous = f64::NEG_INFINITY;
    loop {
        let lower = (0..degree).map(|low| (balance(low, degree), low));
        match lower.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((radius, low)) if radius > previous - SAME_SCALE => {
                (previous, degree) = (radius, low)
            }
            _ => return (degree < top).then(|| balance(degree, top)),
        }
    }
}

fn largest(ascending: &[f64]) -> f64 {
    ascending[ascending.len() - 1]
}

fn median(ascending: &[f64]) -> f64 {
    ascending[(ascending.len() - 1) / 2].midpoint(ascending[ascending.len() / 2])
}

/// About the base-2 logarithm of the size of a number that is not zero.
fn log2(value: &Integer) -> f64 {
    let (mantissa, exponent): (f64, u64) = (&value.unsigned_abs()).sci_mantissa_and_exponent();
    libm::log2(mantissa) + exponent as f64
}
