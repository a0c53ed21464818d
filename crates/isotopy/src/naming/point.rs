//! Names of isolated singular points.
//!
//! Throughout, p is the true point, g is its germ, and H is the Hessian of g at p. The germ and its
//! gradient vanish at p, since p is singular. A link is used only if p is strictly inside the box.

use std::cmp::Ordering;

use isotopy_condition::{Condition, Formula};
use isotopy_interval::{Bounds, Interval};
use isotopy_mesh::{Link, SingularPoint, SingularSet};
use isotopy_poly::{Factors, Poly, Rational};

use super::PointKind;
use super::germ::{Germ, Germs, Region, guess, is_nonzero, region};

/// A point of a set is named if at most this many factors meet there. All their signs are tried.
const MOST_FACTORS: usize = 6;

/// Tangents are sought between this many directions on each side of a square, a degree or two
/// apart. Branches that cross at smaller angles are only a multiple point.
const DIRECTIONS: i32 = 64;

/// The kind of each isolated singular point, given its enclosure.
pub(crate) fn name_points(
    singular: &SingularSet,
    enclosures: &[[[f64; 2]; 3]],
    factors: &Factors,
    set: Option<(&Condition, &Formula)>,
    bounds: &Bounds,
) -> Vec<PointKind> {
    let germs = Germs::new(factors, bounds.dimension());
    let regions: Vec<_> = enclosures.iter().copied().map(region).collect();
    let name = |(point, enclosure): (&SingularPoint, &[[f64; 2]; 3])| {
        let region = &region(*enclosure);
        let link = is_inside(enclosure, bounds).then(|| point.link());
        if link == Some(Link::default()) {
            return PointKind::Solitary;
        }
        let local = match set {
            None => Some((germs.vanishing(region), Form::Equation)),
            Some((condition, formula)) => local_form(condition, formula, &germs, region),
        };
        let Some((numbers, form)) = local else { return PointKind::Unnamed };
        let germ = germs.of(numbers);
        let exact = || {
            let is_listed = form == Form::Equation && singular.arcs().is_empty();
            is_listed.then(|| exact_point(&germ, region, &regions, bounds))?
        };
        classify(&germ, region, link, exact)
    };
    singular.points().iter().zip(enclosures).map(name).collect()
}

/// Whether an enclosure is strictly inside the exact box, which is within an ulp of the rounded one.
pub(crate) fn is_inside(enclosure: &[[f64; 2]; 3], bounds: &Bounds) -> bool {
    let mut sides = enclosure.iter().zip(bounds.rounded()).take(bounds.dimension());
    sides.all(|(own, [lo, hi])| lo.next_up() < own[0] && own[1] < hi.next_down())
}

/// How a set is given by its germ g.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// As g = 0.
    Equation,
    /// As g ≥ 0 or g ≤ 0, after closure. Its boundary has every sheet of g = 0.
    Inequality,
}

/// The factors of the germ that gives a set in a region, if one relation between polynomials does.
///
/// Where another relation cuts the set at the point, as z ≥ 0 does to a cone, there is none.
fn local_form(
    condition: &Condition,
    formula: &Formula,
    germs: &Germs,
    region: &Region,
) -> Option<(Vec<usize>, Form)> {
    let mut rule = formula.rule();
    for (number, range) in germs.ranges(region).enumerate().filter(|own| is_nonzero(own.1)) {
        rule = rule.given(number, range.lo() > 0.0);
    }
    let numbers: Vec<_> = rule.support().collect();
    let owns_all = |(k, relation): (usize, &&isotopy_condition::Relation)| {
        relation.polynomial().is_some()
            && numbers.iter().all(|&number| formula.relations_of(number).contains(&k))
    };
    if numbers.len() > MOST_FACTORS || !condition.relations().iter().enumerate().any(owns_all) {
        return None;
    }

    // The rule must depend only on the sign of the product. `truths` is by that sign, plus one.
    let mut truths = [None; 3];
    for choice in 0..3_i32.pow(numbers.len() as u32) {
        let sign = |place: usize| choice / 3_i32.pow(place as u32) % 3 - 1;
        let holds = rule.holds(|number| sign(numbers.partition_point(|&own| own < number)).cmp(&0));
        let product: i32 = (0..numbers.len()).map(sign).product();
        if *truths[(product + 1) as usize].get_or_insert(holds) != holds {
            return None;
        }
    }
    match [truths[0]?, truths[1]?, truths[2]?] {
        [false, true, false] => Some((numbers, Form::Equation)),
        [below, _, above] => (below != above).then_some((numbers, Form::Inequality)),
    }
}

/// The point in an enclosure, if it is found to be rational. The set must be g = 0 in the
/// enclosure, and have no singular arcs.
///
/// 1. The guess q is a singular zero of g in the box, so it is one of the listed points. For a
///    set too: g is that of one relation, whose singular points in the mesh are all listed.
/// 2. Each of those is in its own enclosure, and q is in no other than this. So q is p.
fn exact_point(
    germ: &Germ,
    region: &Region,
    all: &[Region],
    bounds: &Bounds,
) -> Option<[Rational; 3]> {
    let axes = 0..bounds.dimension();
    let mut point: [Rational; 3] = Default::default();
    for axis in axes.clone() {
        let is_in_box = |at: &Rational| bounds.lo(axis) <= at && at <= bounds.hi(axis);
        point[axis] = guess(region[axis]).filter(is_in_box)?;
    }
    let holds =
        |own: &&Region| axes.clone().all(|k| point[k] >= own[k].lo() && point[k] <= own[k].hi());
    let is_singular = germ.at(&point).least_order(0, |value| !value.is_zero())? >= 2;
    (is_singular && all.iter().filter(holds).count() == 1).then_some(point)
}

fn classify(
    germ: &Germ,
    region: &Region,
    link: Option<Link>,
    exact: impl Fn() -> Option<[Rational; 3]>,
) -> PointKind {
    // The multiplicity is the least order of a derivative that is not zero at p.
    let Some(most) = germ.over(region).least_order(2, is_nonzero) else {
        return PointKind::Unnamed;
    };
    if most == 2 {
        return double_point(germ, region, link, exact);
    }
    // Each real branch of a plane curve has two halves, and adds at least 1 to the multiplicity.
    let is_plane = germ.dimension == 2;
    let by_link = link.filter(|_| is_plane).map_or(0, |link| link.branches() / 2);
    let by_value = || germ.at(&exact()?).least_order(2, |value| !value.is_zero());
    match if by_link == most as usize { Some(most) } else { by_value() } {
        Some(order) if is_plane && order > 2 && has_distinct_tangents(germ, region, order) => {
            PointKind::Crossing(order)
        }
        Some(order) => PointKind::Multiple(order),
        None => PointKind::Unnamed,
    }
}

/// The kind of a point at which H is not zero.
///
/// 1. If det H ≠ 0, then by Morse's lemma g is its quadratic part in smooth coordinates. So p is
///    solitary if H is definite, and otherwise a node. Sylvester's criterion tells which.
/// 2. Those have a link of nothing, or of 4 points in the plane or 2 circles in space. So any other
///    link proves that det H = 0.
/// 3. Then the cofactors v of any row are in the kernel. Let the third derivative along v not be
///    zero. Then v ≠ 0, so the kernel is one line. By the splitting lemma g is ±y² + x³, or
///    ±y² ± z² + x³, in smooth coordinates: a cusp.
fn double_point(
    germ: &Germ,
    region: &Region,
    link: Option<Link>,
    exact: impl Fn() -> Option<[Rational; 3]>,
) -> PointKind {
    let jet = germ.over(region);
    let hessian = jet.hessian();
    let determinant = hessian.determinant();
    if is_nonzero(determinant) {
        return match is_definite(&hessian.0, determinant) {
            Some(true) => PointKind::Solitary,
            Some(false) => PointKind::Node,
            // The link is not empty, as that of a definite form is.
            None if link.is_some() => PointKind::Node,
            None => PointKind::Multiple(2),
        };
    }

    let is_not_nodal = |link: Link| match germ.dimension {
        2 => link.branches() != 4,
        _ => link.circles() != 2,
    };
    let degenerate_point = || exact().filter(|at| germ.at(at).hessian().determinant().is_zero());
    let has_cubic_term = (0..germ.dimension).any(|row| {
        let kernel = &hessian.cofactors(row)[..];
        is_nonzero(jet.along(&[kernel; 3]))
    });
    if has_cubic_term && (link.is_some_and(is_not_nodal) || degenerate_point().is_some()) {
        return PointKind::Cusp;
    }
    let is_plane = germ.dimension == 2;
    let kind = is_plane.then(degenerate_point).flatten().and_then(|at| quartic_kind(germ, &at));
    kind.unwrap_or(PointKind::Multiple(2))
}

/// Whether a nondegenerate symmetric matrix is definite, if intervals tell.
///
/// It is just if its leading minor of size 2 is positive and, in space, its determinant has the
/// sign of its first entry. It is not if a diagonal entry lacks that sign, or a principal minor of
/// size 2 is not positive.
fn is_definite(rows: &[Vec<Interval>], determinant: Interval) -> Option<bool> {
    if rows.len() == 2 {
        return Some(determinant.lo() > 0.0);
    }
    let minors = [[0, 1], [0, 2], [1, 2]].map(|[i, j]| rows[i][i] * rows[j][j] - rows[i][j].sqr());
    let diagonal = [0, 1, 2].map(|i| rows[i][i] * determinant);
    if minors.iter().chain(&diagonal).any(|range| range.hi() <= 0.0) {
        return Some(false);
    }
    (minors[0].lo() > 0.0 && diagonal[0].lo() > 0.0).then_some(true)
}

/// The kind of an exact point of a plane curve at which H has rank 1, if it is of type A₃.
///
/// 1. Let v span the kernel, and let w be a row of H that is not zero, so that g_ww ≠ 0.
/// 2. If g_vvv = 0, the terms of least weight in g(p + tv + uw), with u weighing as t², are
///    g_ww u²/2 + g_vvw t²u/2 + g_vvvv t⁴/24. Their discriminant is (3 g_vvw² − g_ww g_vvvv)/12.
/// 3. If that is positive there are two branches u = ct² + …, with different c: a tacnode. If it is
///    negative those terms are definite, and p is solitary.
fn quartic_kind(germ: &Germ, point: &[Rational; 3]) -> Option<PointKind> {
    let jet = germ.at(point);
    let hessian = jet.hessian();
    let row = (0..2).find(|&row| !hessian.0[row][row].is_zero())?;
    let v = &hessian.cofactors(1 - row)[..];
    let w = &hessian.0[row][..];
    if !jet.along(&[v; 3]).is_zero() {
        return None;
    }
    let mixed: Poly = jet.along(&[v, v, w]).pow(2).scale(&Rational::from(3));
    match (mixed - jet.along(&[w; 2]) * jet.along(&[v; 4])).constant_sign()? {
        Ordering::Greater => Some(PointKind::Tacnode),
        Ordering::Less => Some(PointKind::Solitary),
        Ordering::Equal => None,
    }
}

/// Whether a plane curve of this multiplicity has as many different real tangents.
///
/// 1. The tangents are the zeros of the binary form of lowest degree in g about p.
/// 2. It has a zero between any two directions of a half turn at which its signs differ.
/// 3. If it has as many as its degree, each is simple, and is the tangent of one smooth branch.
fn has_distinct_tangents(germ: &Germ, region: &Region, order: u32) -> bool {
    let jet = germ.over(region);
    let mut binomial = 1;
    let mut coefficients = Vec::new();
    for k in 0..=order {
        coefficients.push((jet.value)([order - k, k, 0]) * Interval::point(f64::from(binomial)));
        binomial = binomial * (order - k) / (k + 1);
    }
    let form = |direction: [i32; 2]| {
        let [a, b] = direction.map(|own| Interval::point(f64::from(own)));
        let terms = (0..).zip(&coefficients).map(|(k, &c)| c * a.powi(order - k) * b.powi(k));
        terms.fold(Interval::ZERO, |sum, term| sum + term)
    };
    // Up the right side of a square, and then leftwards along its top.
    let steps = (1 - DIRECTIONS..DIRECTIONS).step_by(2);
    let half_turn = steps.clone().map(|t| [DIRECTIONS, t]).chain(steps.map(|t| [-t, DIRECTIONS]));
    let values = half_turn.map(form).filter(|&value| is_nonzero(value));
    let mut signs: Vec<_> = values.map(|value| value.lo() > 0.0).collect();
    // The half turn ends opposite the first direction whose sign is known.
    signs.extend(signs.first().map(|&first| first == order.is_multiple_of(2)));
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count() == order as usize
}
