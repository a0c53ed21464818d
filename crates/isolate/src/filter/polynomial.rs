//! A polynomial in three variables, on lines along the axes and on horizontal segments.

use isotopy_interval::enclosure::{Double, Enclosure, Single};
use isotopy_poly::{Context, Poly, Var};
use smallvec::SmallVec;

use crate::descartes::isolate;
use crate::prepared::Prepared;
use crate::real::{Dense, Real, Tier, horner};

/// The highest total degree of a [`FloatPoly`]. Past it, the terms seldom leave `f64` a sign.
const MOST_DEGREE: usize = 16;

/// The most steps of Newton's method in the plane. From a good start it takes four or five.
const NEWTON_STEPS: usize = 12;

/// A root that is known to this many bits has enough for a singular vertex of all but tiny cells.
const POLISHED_BITS: i64 = 84;

/// The powers of a number, from the first.
type Powers<T> = SmallVec<[T; MOST_DEGREE]>;

/// A polynomial of low degree, up to a positive factor, with its coefficients enclosed.
pub struct FloatPoly {
    prepared: Prepared,
    degrees: [usize; 3],
}

/// The value of the derivative of `p` at `x`.
fn slope(p: &[Single], x: &Single) -> Single {
    let step =
        |(value, slope): (Single, Single), c| (value.mul_add(x, c), slope.mul_add(x, &value));
    p.iter().rev().fold((Single::int(0), Single::int(0)), step).1
}

impl FloatPoly {
    /// `None` if the degree is too high.
    pub fn new(poly: &Poly) -> Option<Self> {
        let degrees = Var::ALL.map(|var| poly.degree(var) as usize);
        (poly.total_degree() as usize <= MOST_DEGREE)
            .then(|| Self { prepared: Prepared::new(poly), degrees })
    }

    /// Its coefficients on the line through `point` along an axis, ascending.
    fn dense<T: Real + Copy>(&self, axis: usize, point: &[T; 3], tier: Tier) -> Dense<T> {
        let [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
        let [mut us, mut vs] = [Powers::new(), Powers::new()];
        for (powers, other) in [(&mut us, u), (&mut vs, v)] {
            let mut power = point[other];
            for _ in 0..self.degrees[other] {
                powers.push(power);
                power = power.mul(&point[other]);
            }
        }
        let (us, vs) = (us.as_slice(), vs.as_slice());
        let mut dense = Dense::from_elem(T::int(0), self.degrees[axis] + 1);
        let sums = dense.as_mut_slice();
        for (monomial, c) in self.prepared.monomials().iter().zip(self.prepared.terms::<T>(tier)) {
            let sum = &mut sums[monomial[axis] as usize];
            *sum = match [monomial[u] as usize, monomial[v] as usize] {
                [0, 0] => c.add(sum),
                [i, 0] => c.mul_add(&us[i - 1], sum),
                [0, j] => c.mul_add(&vs[j - 1], sum),
                [i, j] => c.mul(&us[i - 1]).mul_add(&vs[j - 1], sum),
            };
        }
        dense
    }

    /// The same in `f64`.
    pub(super) fn along(&self, axis: usize, point: &[Single; 3]) -> Dense<Single> {
        self.dense(axis, point, Tier::SINGLE)
    }

    fn value(&self, point: &[Double; 3]) -> Double {
        horner(&self.dense(0, point, Tier::DOUBLE), &point[0])
    }

    /// A far narrower enclosure of a simple root that `root` holds, on the line through `point`
    /// along an axis.
    ///
    /// By the mean value theorem the root is m − p(m)/p′(t), with m the midpoint of `root` and t
    /// some member of it. Only p(m) suffers from cancellation, so only that needs more bits. Beside
    /// another root the slope is poorly known, and then the step is taken again.
    pub fn polish(&self, axis: usize, point: [Double; 3], root: Single) -> Option<Double> {
        let near = self.along(axis, &point.map(|coordinate| coordinate.to_single()));
        let precise = self.dense(axis, &point, Tier::DOUBLE);
        let step = |root: Single| {
            let middle = Double::from_single(&root.midpoint());
            let change = horner(&precise, &middle).to_single().mul(&slope(&near, &root).recip()?);
            Some(middle.sub(&Double::from_single(&change)))
        };
        let root = step(root)?;
        if root.log_radius() < root.log_size() - POLISHED_BITS {
            Some(root)
        } else {
            step(root.to_single())
        }
    }

    /// Whether it is proved to have no zero on the segment between two points at the height `z`,
    /// but for the first point, where the caller knows it to vanish to the given `order` or more.
    pub fn misses_segment(
        &self,
        [from, to]: [[Single; 2]; 2],
        z: Single,
        order: usize,
        context: &Context,
    ) -> bool {
        // Horner's rule in x and then in y, each being linear in the segment's parameter.
        let times = |p: &mut [Single], axis: usize| {
            let step = to[axis].sub(&from[axis]);
            for i in (1..p.len()).rev() {
                p[i] = p[i].mul_add(&from[axis], &p[i - 1].mul(&step));
            }
            p[0] = p[0].mul(&from[axis]);
        };
        let zero = Single::int(0);
        let terms = || self.prepared.monomials().iter().zip(self.prepared.terms(Tier::SINGLE));
        let mut total = [zero; MOST_DEGREE + 2];
        let mut length = 0;
        for j in (0..=self.degrees[1]).rev() {
            if length > 0 {
                length += 1;
                times(&mut total[..length], 1);
            }
            let mut in_x = [zero; MOST_DEGREE + 1];
            let mut count = 0;
            for (&[i, _, k], c) in terms().filter(|term| term.0[1] as usize == j) {
                let c = (0..k).fold(*c, |c: Single, _| c.mul(&z));
                in_x[i as usize] = in_x[i as usize].add(&c);
                count = count.max(i as usize + 1);
            }
            let mut row = [zero; MOST_DEGREE + 1];
            for (done, c) in in_x[..count].iter().rev().enumerate() {
                times(&mut row[..=done], 0);
                row[0] = row[0].add(c);
            }
            total.iter_mut().zip(&row[..count]).for_each(|(sum, c)| *sum = sum.add(c));
            length = length.max(count);
        }
        let roots = |p| isolate(p, &[zero, Single::int(1)], Tier::SINGLE, context).ok().flatten();
        total.get(order..length).and_then(roots).is_some_and(|roots| roots.is_empty())
    }

    /// A point of the plane where two polynomials vanish, each at a height of its own, if Newton's
    /// method finds one from `start`. It must be alone within `reach`.
    ///
    /// **Claim.** The enclosures that are returned hold a common zero.
    ///
    /// 1. Let X be the square of radius `reach` about the guess m. On it F(p) = F(m) + J(p)(p − m),
    ///    where J(p) is the mean of the Jacobian between m and p, so is in its enclosure on X.
    /// 2. Cramer's rule then encloses m − J(p)⁻¹F(m) for all p in X. If that is inside X, this
    ///    continuous map has a fixed point there, by Brouwer's theorem. F is zero at it.
    pub fn crossing(
        curves: [(&Self, Double); 2],
        start: [f64; 2],
        reach: f64,
    ) -> Option<[Double; 2]> {
        let gradients = |[x, y]: [Single; 2]| {
            curves.map(|(p, z)| {
                let point = [x, y, z.to_single()];
                [0, 1].map(|axis| slope(&p.along(axis, &point), &point[axis]))
            })
        };
        let solve = |[[a, b], [c, d]]: [[Single; 2]; 2], [u, v]: [Single; 2]| {
            let inverse = a.mul(&d).sub(&b.mul(&c)).recip()?;
            Some([u.mul(&d).sub(&b.mul(&v)), a.mul(&v).sub(&u.mul(&c))].map(|n| n.mul(&inverse)))
        };
        let mut guess = start.map(Single::exact);
        for _ in 0..NEWTON_STEPS {
            let [x, y] = guess;
            let values = curves.map(|(p, z)| horner(&p.along(0, &[x, y, z.to_single()]), &x));
            let step = solve(gradients(guess), values)?;
            guess = [0, 1].map(|axis| guess[axis].sub(&step[axis]).midpoint());
            if step.iter().all(|step| step.mid().abs() < reach) {
                break;
            }
        }
        let square = guess.map(|m| m.add(&Single::exact(reach).symmetric()));
        let [x, y] = guess.map(|m| Double::from_single(&m));
        let step = solve(gradients(square), curves.map(|(p, z)| p.value(&[x, y, z]).to_single()))?;
        let is_inside = step.iter().all(|step| step.symmetric().is_below(&Single::exact(reach)));
        let [dx, dy] = step.map(|step| Double::from_single(&step));
        is_inside.then(|| [x.sub(&dx), y.sub(&dy)])
    }
}

impl std::fmt::Debug for FloatPoly {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("FloatPoly").field(self.prepared.poly()).finish()
    }
}
