//! The report for people.

use std::fmt;

use isotopy_interval::Bounds;
use isotopy_mesh::{Piece, Role, SingularArc, SingularPoint};
use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::conversion::traits::{FromSciString, ToSci};

use crate::naming::{Name, is_inside};
use crate::{Certified, Condition, Guarantee, PointKind};

/// The singular points and arcs listed by the short report.
const LISTED: usize = 8;

/// The characters of the polynomial shown by the short report.
const ECHOED: usize = 600;

/// A piece on relations that take more characters than this gives their numbers instead.
const RELATION_ECHOED: usize = 64;

/// A short report, one fact a line. The alternate form, `{:#}`, abridges nothing.
impl fmt::Display for Certified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bounds, mesh, topology) = (self.bounds(), self.mesh(), self.topology());
        let (noun, mut text) = match self.condition() {
            Some(condition) => ("set", isotopy_equation::print_condition(condition)),
            None if bounds.dimension() == 2 => {
                ("curve", isotopy_equation::print(self.polynomial()))
            }
            None => ("surface", isotopy_equation::print(self.polynomial())),
        };
        if text.len() > ECHOED && !f.alternate() {
            let end = text.floor_char_boundary(ECHOED);
            text.truncate(text[..end].rfind(' ').unwrap_or(end));
            text += " ...";
        }
        writeln!(f, "{noun:<10} {text}{}", if self.condition().is_some() { "" } else { " = 0" })?;
        let side = |axis| format!("[{}, {}]", exact(bounds.lo(axis)), exact(bounds.hi(axis)));
        writeln!(
            f,
            "box        {}",
            (0..bounds.dimension()).map(side).collect::<Vec<_>>().join(" x ")
        )?;
        let [b0, b1, b2] = topology.betti();
        if b0 == 0 {
            return write!(f, "empty      the {noun} has no real point in this box (proved)");
        }
        writeln!(
            f,
            "topology   {}; Betti numbers {b0}, {b1}, {b2}; Euler characteristic {}; {}",
            count(b0, "component"),
            topology.euler(),
            count(topology.regions(), "region"),
        )?;

        let (points, arcs) = (self.singular_set().points(), self.singular_set().arcs());
        writeln!(f, "singular   {}", self.count_singular())?;
        let listed = if f.alternate() { usize::MAX } else { LISTED };
        let lines = points
            .iter()
            .map(|p| self.describe_point(p))
            .chain(arcs.iter().map(|a| self.describe_arc(a)));
        for line in lines.take(listed) {
            writeln!(f, "             {line}")?;
        }
        if points.len() + arcs.len() > listed {
            writeln!(f, "             and {} more", points.len() + arcs.len() - listed)?;
        }

        if let Some(condition) = self.condition() {
            self.describe_set(condition, listed, f)?;
        }
        let edge = if bounds.dimension() == 2 { "edge" } else { "bare edge" };
        let simplices = [
            (mesh.triangles().len(), "triangle"),
            (mesh.edges().len(), edge),
            (mesh.points().len(), "bare point"),
        ];
        writeln!(f, "mesh       {}", counts(&simplices))?;
        let noun = if self.volume().is_some() { "set's boundary" } else { noun };
        write!(f, "certified  isotopic to the {noun}")?;
        match (self.guarantee(), self.distance().map(|distance| outward(distance, 3, 1.0))) {
            (Guarantee::Isotopy, Some(distance)) => {
                write!(f, ", moving no point farther than {distance}")
            }
            (Guarantee::Hausdorff, Some(distance)) => {
                write!(f, ", and within {distance} of it both ways")
            }
            _ => write!(f, ", with no distance promised"),
        }
    }
}

impl Certified {
    /// The lines that only a set has. At most `listed` of each kind are written.
    fn describe_set(
        &self,
        condition: &Condition,
        listed: usize,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        if let Some([least, most]) = self.volume() {
            let name = if self.bounds().dimension() == 2 { "area" } else { "volume" };
            let (least, most) = (outward(least, 5, -1.0), outward(most, 5, 1.0));
            writeln!(f, "{name:<10} between {least} and {most}")?;
        }
        let points = self.branch_points().into_iter();
        let points = points.map(|p| format!("{}: {} branches", self.place(p.at()), p.branches()));
        list(f, "branching", points.collect(), listed)?;

        let relations = condition.relations();
        let piece = |piece: &Piece| {
            let own = piece.relations().iter().filter_map(|&k| relations.get(k));
            let own: Vec<_> = own.map(|own| isotopy_equation::print_relation(own)).collect();
            let mut own = own.join(" and ");
            if own.len() > RELATION_ECHOED && listed != usize::MAX {
                let numbers: Vec<_> =
                    piece.relations().iter().map(|k| (k + 1).to_string()).collect();
                own = format!("relation {}", numbers.join(" and "));
            }
            match piece.role() {
                Role::Cap => "boundary on the box".to_owned(),
                Role::Boundary => format!("boundary on {own}"),
                Role::StrictBoundary => format!("strict boundary on {own}"),
                _ => format!("thin on {own}"),
            }
        };
        list(f, "pieces", self.mesh().pieces().iter().map(piece).collect(), listed)
    }

    fn place(&self, at: [f64; 3]) -> String {
        place(at, self.bounds())
    }

    /// How many singular points and arcs have each name.
    fn count_singular(&self) -> String {
        let points = tally(&self.point_kinds).into_iter().map(|(number, kind)| {
            let Name { noun, rest } = kind.name();
            count(number, &noun) + &rest
        });
        // One curve may be cut into many arcs, so these are not counts of curves.
        let arcs = tally(&self.arc_kinds).into_iter().map(|(number, kind)| {
            let Name { noun, rest } = kind.name();
            match number {
                1 => format!("1 arc of a {noun}{rest}"),
                _ => format!("{number} arcs of {noun}s{rest}"),
            }
        });
        let all: Vec<_> = points.chain(arcs).collect();
        if all.is_empty() { "none".to_owned() } else { all.join(", ") }
    }

    fn describe_point(&self, point: &SingularPoint) -> String {
        let (kind, link) = (self.point_kind(point), point.link());
        let named = format!("{kind} at {}", self.place(point.at()));
        let parts = [(link.circles(), "circle"), (link.arcs(), "arc"), (link.points(), "point")];
        let shape = match (self.bounds().dimension(), link.branches()) {
            _ if kind == PointKind::Solitary => return named,
            _ if parts.iter().all(|part| part.0 == 0) => "alone".to_owned(),
            (2, 1) => "1 half-branch".to_owned(),
            (2, branches) => format!("{branches} half-branches"),
            _ => format!("link of {}", counts(&parts)),
        };
        let is_cut = !is_inside(&self.enclosure(point), self.bounds());
        format!("{named}: {shape}{}", if is_cut { " in the box" } else { "" })
    }

    fn describe_arc(&self, arc: &SingularArc) -> String {
        let kind = self.arc_kind(arc);
        let course = match arc.ends() {
            Some([from, to]) => format!("{kind} from {} to {}", self.place(from), self.place(to)),
            None => format!("closed {kind}"),
        };
        match arc.half_sheets() {
            0 => format!("{course}: bare"),
            sheets => format!("{course}: {}", count(sheets, "half-sheet")),
        }
    }
}

/// How often each item occurs, the commonest first.
fn tally<T: Copy + PartialEq>(items: &[T]) -> Vec<(usize, T)> {
    let mut counted: Vec<(usize, T)> = Vec::new();
    for &item in items {
        match counted.iter_mut().find(|own| own.1 == item) {
            Some(own) => own.0 += 1,
            None => counted.push((1, item)),
        }
    }
    counted.sort_by_key(|own| std::cmp::Reverse(own.0));
    counted
}

/// Writes at most `listed` lines under one heading.
fn list(f: &mut fmt::Formatter<'_>, name: &str, lines: Vec<String>, listed: usize) -> fmt::Result {
    for (k, line) in lines.iter().enumerate().take(listed) {
        writeln!(f, "{:<10} {line}", if k == 0 { name } else { "" })?;
    }
    match lines.len().saturating_sub(listed) {
        0 => Ok(()),
        more => writeln!(f, "{:<10} and {more} more", ""),
    }
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The counts that are not zero.
fn counts(items: &[(usize, &str)]) -> String {
    let present: Vec<_> =
        items.iter().filter(|item| item.0 > 0).map(|&(n, noun)| count(n, noun)).collect();
    if present.is_empty() { "none".to_owned() } else { present.join(", ") }
}

/// A decimal if that is exact, and otherwise a fraction.
pub(crate) fn exact(value: &Rational) -> String {
    let decimal = value.to_sci().to_string();
    let is_exact = Rational::from_sci_string(&decimal).as_ref() == Some(value);
    if is_exact { decimal } else { value.to_string() }
}

pub(crate) fn short(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// The nearest number of so many digits that is not below `value`; or not above it, if `sign` is −1.
pub(crate) fn outward(value: f64, digits: usize, sign: f64) -> String {
    // Such numbers are from 2 to 20 of these steps apart, so the steps skip none and reach the next.
    let share = 5.0 / 10_u64.pow(digits as u32 + 1) as f64;
    let steps = (0..24).map(|step| value * (1.0 + sign * share * f64::from(step)));
    let mut tried = steps.filter_map(|v| format!("{v:.*e}", digits - 1).parse::<f64>().ok());
    short(tried.find(|&rounded| sign * (rounded - value) >= 0.0).unwrap_or(value))
}

/// Coordinates to a millionth of a box, or finer.
pub(crate) fn place(at: [f64; 3], bounds: &Bounds) -> String {
    let decimals = (6.0 - libm::log10(bounds.diagonal()).floor()).clamp(0.0, 340.0) as usize;
    let rounded =
        |value: &f64| short(format!("{value:.decimals$}").parse().unwrap_or(*value) + 0.0);
    format!("({})", at[..bounds.dimension()].iter().map(rounded).collect::<Vec<_>>().join(", "))
}
