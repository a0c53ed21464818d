//! From a polynomial to its table on a box.

use std::sync::OnceLock;

use isotopy_poly::{Context, Poly, Var};

use super::Table;
use super::shape::{Shape, Term};
use super::twofold::Twofold;
use crate::{Ball, Bounds, Error, Evaluator};

/// [`Expansion::precise`] tries the precisions `128 << k` for `k` below this.
const PRECISIONS: usize = 8;

/// A polynomial over any field, prepared for making [`Table`]s.
#[derive(Debug)]
pub struct Expansion {
    pub(super) evaluator: Evaluator,
    pub(super) shape: Shape,
    pub(super) terms: Vec<Term>,
    /// The middle of each term to 106 bits, if all are known that well.
    pub(super) twofolds: Option<Vec<Twofold>>,
    pub(super) balls: [OnceLock<Vec<Ball>>; PRECISIONS],
}

impl Expansion {
    /// Prepares `poly`, unless a table would have over 2²⁰ coefficients, or its degrees in x, y
    /// and z add up to more than 600, or it fails [`Poly::check`].
    pub fn new(poly: &Poly) -> Option<Self> {
        poly.check().ok()?;
        let shape = Shape::new(Var::ALL.map(|var| poly.degree(var)))?;
        let evaluator = Evaluator::new(poly);
        let balls = evaluator.coefficients(128);
        let pairs = evaluator.monomials().iter().zip(&balls);
        let terms = pairs.filter_map(|(&powers, ball)| Term::new(powers, ball)).collect();
        let twofold = |ball: &Ball| {
            let size = ball.midpoint_exponent()?;
            (ball.radius_exponent() < Some(size - 120)).then(|| Twofold::new(&ball.scaled(-size)))
        };
        let twofolds = balls.iter().map(twofold).collect();
        let mut expansion = Self { evaluator, shape, terms, twofolds, balls: Default::default() };
        expansion.balls[0] = balls.into();
        Some(expansion)
    }

    /// The table on a box, computed in `f64`. Its error is relative to the polynomial's largest
    /// term there. It holds for every box whose bounds differ from these by at most an ulp of
    /// the larger on their axis. A table for bounds that are not finite proves nothing.
    pub fn rounded(&self, sides: [[f64; 2]; 3]) -> Table<'_> {
        self.shape.convert(&self.terms, sides)
    }

    /// The table on a box, computed with as many bits as cancellation needs, up to 16,384. Its
    /// error is relative to the polynomial's own size there. A plane box lies at z = 0.
    pub fn precise(&self, bounds: &Bounds, context: &Context) -> Result<Table<'_>, Error> {
        let centred = |terms: &[Term]| self.shape.convert(terms, [[-1.0, 1.0]; 3]);
        if let Some(terms) = self.recentre_quickly(bounds, context)? {
            return Ok(centred(&terms));
        }
        let mut step = 0;
        loop {
            let (terms, is_accurate) = self.recentre(bounds, step, context)?;
            step += 1;
            if is_accurate || step == PRECISIONS {
                return Ok(centred(&terms));
            }
        }
    }
}
