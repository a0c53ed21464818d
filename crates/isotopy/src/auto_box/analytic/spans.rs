//! What part of each axis the elementary functions of a condition ask to have shown.
//!
//! Each function does all that it does while its argument changes by a known amount: a sine repeats,
//! and a tanh levels off. Its *span* on an axis is the interval over which the argument does so.

use std::f64::consts::TAU;

use isotopy_condition::Elementary::{self, Acos, Asin, Atanh, Cos, Cosh, Exp, Ln, Sin, Sinh, Tan};
use isotopy_geometry::{Point, add, scale};

use super::term::Term;

/// How far the angle of a sine goes on each side of the centre, in the plane and in space. That
/// makes two periods, and in space, where one hides another, a period and a half.
const ANGLES: [f64; 2] = [TAU, 4.5];
/// The same for a tangent: three branches.
const TANGENT_ANGLE: f64 = 4.5;
/// The same for an exponent: a factor of 12.
const EXPONENT: f64 = 2.5;
/// The same for a hyperbolic sine or cosine, which grows on both sides.
const HYPERBOLIC: f64 = 1.9;
/// The same for a function whose domain ends at ±1.
const UNIT_DOMAIN: f64 = 1.2;
/// The same for one that flattens, such as a logarithm or an arctangent.
const FLATTENING: f64 = 4.0;
/// A function is shown over this many times as much if its argument is not linear, or if it has a
/// varying amplitude. Then one period is not like the next.
const UNEVEN: f64 = 2.0;
/// No other span is shown beyond this many of a wave's own, in the plane and in space.
const MOST_WAVES: [f64; 2] = [10.0, 2.5];
/// Nor where an exponent has risen by more than this, since all else would look flat.
const MOST_RISE: f64 = 3.5;
/// Nor where the exponent of a wave's amplitude has fallen by more than this.
const MOST_FALL: f64 = 6.0;
/// The span of a wave's exponential amplitude moves this share of its half to where the wave dies.
const DAMPED: f64 = 0.6;
/// Half the span of a function that has no scale, such as atan(y/x).
pub const NO_SCALE: f64 = 3.0;
/// Distances are sought between 2 to the power of minus this and of this.
const OCTAVES: i32 = 100;
/// Halving an octave this often leaves an error that rounding the box hides.
const HALVINGS: u32 = 30;

/// What is asked of one axis.
#[derive(Clone)]
pub struct Axis {
    /// The centre and half the length of each span that has a place.
    placed: Vec<(f64, f64)>,
    /// Half the longest span of a wave that is the same everywhere, or zero.
    period: f64,
    /// The most that half a span may be.
    pub most: f64,
    /// Whether it occurs in the argument of a sine, a cosine or a tangent.
    pub has_wave: bool,
    /// The interval beyond which an exponential hides the rest.
    limits: [f64; 2],
}

impl Axis {
    /// Whether it occurs in no argument of a function.
    pub fn is_free(&self) -> bool {
        self.placed.is_empty() && self.period == 0.0
    }

    /// Asks for an interval too.
    pub fn show(&mut self, [lo, hi]: [f64; 2]) {
        self.placed.push((lo.midpoint(hi), (hi - lo) / 2.0));
    }

    /// An interval around its spans, unless it is free.
    pub fn side(&self) -> Option<[f64; 2]> {
        let around = |(at, half): (f64, f64)| [at - half.min(self.most), at + half.min(self.most)];
        let placed = self.placed.iter().copied().map(around).reduce(super::joined);
        let periods = around((placed.map_or(0.0, |[lo, hi]| lo.midpoint(hi)), self.period));
        let all = super::joined(placed.unwrap_or(periods), periods);
        (!self.is_free()).then(|| super::common(all, self.limits).unwrap_or(all))
    }
}

/// What some terms ask of each axis.
pub fn axes(terms: &[Term], dimension: usize) -> Vec<Axis> {
    let limits = [f64::NEG_INFINITY, f64::INFINITY];
    let free =
        Axis { placed: Vec::new(), period: 0.0, most: f64::INFINITY, has_wave: false, limits };
    let mut axes = vec![free; dimension];
    terms.iter().for_each(|term| visit(term, Setting::default(), &mut axes));
    axes
}

/// What a term is multiplied by, or is part of.
#[derive(Clone, Copy, Default)]
struct Setting {
    /// For each axis, whether some factor varies along it and does not repeat.
    has_amplitude: [bool; 3],
    /// For each axis, whether some factor has a wave along it.
    has_wave: [bool; 3],
    is_divisor: bool,
    /// The logarithm of its constant factor, less that of the constant that it is added to.
    log_weight: f64,
}

fn is_wave(term: &Term) -> bool {
    matches!(term, Term::Function(Sin | Cos | Tan, _))
}

/// Whether a variable occurs outside all waves.
fn drifts(term: &Term, axis: usize) -> bool {
    match term {
        Term::Polynomial(_) => term.axes()[axis],
        _ => !is_wave(term) && term.operands().iter().any(|operand| drifts(operand, axis)),
    }
}

/// The logarithm of the size of the first constant among some terms; zero if there is none.
fn log_constant(terms: &[Term]) -> f64 {
    let constants = terms.iter().filter(|term| term.axes() == [false; 3]);
    let mut logarithms = constants.map(|term| libm::log(term.at([0.0; 3]).abs()));
    logarithms.find(|own| own.is_finite()).unwrap_or(0.0)
}

fn visit(term: &Term, mut setting: Setting, axes: &mut [Axis]) {
    match term {
        // A logistic curve 1/(a + b·eᵘ) is centred where its two terms are equal.
        Term::Function(Exp, argument) if setting.is_divisor => {
            let moved = Term::Sum(vec![(**argument).clone(), Term::number(setting.log_weight)]);
            ask(Exp, &moved.folded(), setting, axes);
            setting = Setting::default();
        }
        Term::Function(function, argument) => {
            ask(*function, argument, setting, axes);
            setting = Setting::default();
        }
        Term::Power(_, exponent) if *exponent < 0.0 => {
            setting.is_divisor = true;
            setting.log_weight = 0.0;
        }
        Term::Sum(terms) => setting.log_weight = -log_constant(terms),
        Term::Product(factors) => setting.log_weight += log_constant(factors),
        _ => {}
    }
    // A factor counts for the others, and not for itself.
    let factors = if let Term::Product(all) = term { &all[..] } else { &[] };
    let having = |test: &dyn Fn(&Term) -> bool| -> Vec<usize> {
        (0..factors.len()).filter(|&place| test(&factors[place])).collect()
    };
    let waves = [0, 1, 2]
        .map(|axis| having(&|factor| factor.has(&|part| is_wave(part) && part.axes()[axis])));
    let drifting = [0, 1, 2].map(|axis| having(&|factor| drifts(factor, axis)));
    for (place, operand) in term.operands().iter().enumerate() {
        let has_other = |places: &[usize]| places.iter().any(|&other| other != place);
        let own = Setting {
            has_amplitude: [0, 1, 2].map(|k| setting.has_amplitude[k] || has_other(&drifting[k])),
            has_wave: [0, 1, 2].map(|k| setting.has_wave[k] || has_other(&waves[k])),
            ..setting
        };
        visit(operand, own, axes);
    }
}

/// Records what one function asks for.
fn ask(function: Elementary, argument: &Term, setting: Setting, axes: &mut [Axis]) {
    let in_space = usize::from(axes.len() == 3);
    let is_periodic = matches!(function, Sin | Cos | Tan);
    let is_linear = argument.as_polynomial().is_some_and(|own| {
        own.keys().all(|monomial| monomial.map(u64::from).iter().sum::<u64>() <= 1)
    });
    // Of nested functions, the innermost sets the scale.
    let is_outer = argument.has(&|part| matches!(part, Term::Function(..)));
    let has = argument.axes();
    let centre = if is_periodic && is_linear { [0.0; 3] } else { centre(argument) };
    let start = argument.at(centre);
    for (number, axis) in axes.iter_mut().enumerate().filter(|(number, _)| has[*number]) {
        let along = |sign: f64| [0, 1, 2].map(|k| if k == number { sign } else { 0.0 });
        let is_uneven = !is_linear || setting.has_amplitude[number];
        let change = match function {
            Sin | Cos => ANGLES[in_space] * if is_uneven { UNEVEN } else { 1.0 },
            Tan => TANGENT_ANGLE,
            Exp => EXPONENT * if is_uneven || setting.is_divisor { UNEVEN } else { 1.0 },
            Sinh | Cosh => HYPERBOLIC * if setting.is_divisor { UNEVEN } else { 1.0 },
            Asin | Acos | Atanh => UNIT_DOMAIN + start.abs(),
            // The edge of the domain is shown, and as much again beyond it.
            Ln => FLATTENING.max(UNEVEN * start.abs()),
            _ => FLATTENING + start.abs(),
        };
        let reach = |directions: &[Point]| {
            let each = directions.iter().filter(|_| !is_outer).filter_map(|&direction| {
                distance(argument, centre, direction, &|u| (u - start).abs() >= change)
            });
            each.reduce(f64::min).filter(|_| start.is_finite())
        };
        // An argument such as xy changes only off the axes.
        let half = reach(&[along(-1.0), along(1.0)]).or_else(|| reach(&DIAGONALS));
        let half = half.unwrap_or(NO_SCALE);
        axis.has_wave |= is_periodic;
        let is_damping = function == Exp && is_linear && setting.has_wave[number];
        let slope = argument.at(add(centre, along(half))) - start;
        let shift = if is_damping { -DAMPED * half.copysign(slope) } else { 0.0 };
        match (is_outer, is_periodic && is_linear) {
            (true, _) => {}
            (false, true) => axis.period = axis.period.max(half),
            (false, false) => axis.placed.push((centre[number] + shift, half)),
        }
        if is_periodic && !is_outer {
            let most = if is_linear { MOST_WAVES[in_space] } else { UNEVEN };
            axis.most = axis.most.min(most * half);
        } else if function == Exp && !setting.is_divisor && !argument.has(&is_wave) {
            let level = if start.is_finite() { start } else { 0.0 };
            let fall = if setting.has_wave[number] { MOST_FALL } else { f64::INFINITY };
            let is_past = |u: f64| u - level > MOST_RISE || level - u > fall;
            let [below, above] = [-1.0, 1.0].map(|sign| {
                let found = distance(argument, centre, along(sign), &is_past);
                centre[number] + sign * found.unwrap_or(f64::INFINITY)
            });
            axis.limits = [axis.limits[0].max(below), axis.limits[1].min(above)];
        }
    }
}

const DIAGONALS: [Point; 4] =
    [[1.0, 1.0, 1.0], [-1.0, 1.0, 1.0], [1.0, -1.0, 1.0], [1.0, 1.0, -1.0]];

/// The point that an argument was written about: on each axis, the mean of the roots of its first
/// polynomial that has any there. A linear one is centred on its zero nearest the origin.
fn centre(argument: &Term) -> Point {
    let Some(own) = argument.as_polynomial() else {
        let all: Vec<_> = argument.operands().iter().map(centre).collect();
        return [0, 1, 2].map(|k| all.iter().map(|at| at[k]).find(|&at| at != 0.0).unwrap_or(0.0));
    };
    let pure = |axis: usize, power: u32| {
        own.get(&[0, 1, 2].map(|k| if k == axis { power } else { 0 })).copied().unwrap_or(0.0)
    };
    let degrees = [0, 1, 2].map(|axis| own.keys().map(|m| m[axis]).max().unwrap_or(0));
    let slope: f64 = (0..3).map(|axis| pure(axis, 1) * pure(axis, 1)).sum();
    [0, 1, 2].map(|axis| {
        let at = match degrees[axis] {
            _ if degrees.iter().all(|&n| n <= 1) => -pure(axis, 0) * pure(axis, 1) / slope,
            0 | 1 => 0.0,
            n => -pure(axis, n - 1) / (f64::from(n) * pure(axis, n)),
        };
        if at.is_finite() { at } else { 0.0 }
    })
}

/// About the least multiple of a direction that leads from a point to where a term's value passes a
/// test. There is none if it passes from the start, as it may beside a pole.
fn distance(term: &Term, from: Point, direction: Point, test: &dyn Fn(f64) -> bool) -> Option<f64> {
    let passes = |far: f64| test(term.at(add(from, scale(direction, far))));
    let octave = (-OCTAVES..OCTAVES).find(|&octave| passes(libm::ldexp(1.0, octave)))?;
    let mut far = libm::ldexp(1.0, octave);
    let mut near = far / 2.0;
    for _ in 0..HALVINGS {
        let middle = near.midpoint(far);
        *(if passes(middle) { &mut far } else { &mut near }) = middle;
    }
    (octave > -OCTAVES).then_some(near)
}
