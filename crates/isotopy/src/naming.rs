//! Names of singularities. Each is a theorem about the true point or arc.
//!
//! Intervals on an enclosure prove that a derivative is not zero. That one is zero follows from the
//! link, or from exact arithmetic at a rational point. Nothing here can fail or be stopped: the
//! work is bounded, and where it proves nothing there is no name.

mod arc;
mod germ;
mod point;
#[cfg(test)]
mod tests;

use std::fmt;

pub(crate) use arc::ArcNames;
pub(crate) use point::{is_inside, name_points};

/// What an isolated singular point is proved to be, from [`Certified::point_kind`].
///
/// It is said of the whole curve or surface, though a face of the box may cut the link.
///
/// [`Certified::point_kind`]: crate::Certified::point_kind
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointKind {
    /// The Hessian is nondegenerate and indefinite: x² = y², or the cone x² + y² = z².
    Node,
    /// No other real point is near: x² + y² = 0.
    Solitary,
    /// An ordinary cusp, of type A₂: y² = x³, or y² ± z² = x³.
    Cusp,
    /// Two smooth branches of a plane curve that touch, with different curvatures: y² = x⁴.
    Tacnode,
    /// So many smooth branches of a plane curve, at least three, cross with different tangents.
    /// That is also its multiplicity.
    Crossing(u32),
    /// A point of this multiplicity. It may be of one of the kinds above.
    Multiple(u32),
    /// Nothing more is proved.
    Unnamed,
}

/// What a singular arc is proved to be, from [`Certified::arc_kind`].
///
/// Each holds at all but finitely many of its points.
///
/// [`Certified::arc_kind`]: crate::Certified::arc_kind
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ArcKind {
    /// It is straight, and the surface has this multiplicity along it.
    Line(u32),
    /// The surface has this multiplicity along it. It may be straight.
    Curve(u32),
    /// A plane across it cuts the surface in an ordinary cusp. It may be straight.
    CuspidalEdge,
    /// Nothing more is proved.
    Unnamed,
}

/// A noun, and the words after it. The noun is the one to take a plural.
pub(crate) struct Name {
    pub noun: String,
    pub rest: String,
}

impl Name {
    fn plain(noun: &str) -> Self {
        Self { noun: noun.to_owned(), rest: String::new() }
    }

    fn multiple(noun: &str, multiplicity: u32) -> Self {
        match multiplicity {
            2 => Self::plain(&format!("double {noun}")),
            3 => Self::plain(&format!("triple {noun}")),
            _ => Self { rest: format!(" of multiplicity {multiplicity}"), ..Self::plain(noun) },
        }
    }
}

impl PointKind {
    pub(crate) fn name(self) -> Name {
        match self {
            Self::Node => Name::plain("node"),
            Self::Solitary => Name::plain("solitary point"),
            Self::Cusp => Name::plain("cusp"),
            Self::Tacnode => Name::plain("tacnode"),
            Self::Crossing(branches) => {
                Name { rest: format!(" of {branches} branches"), ..Name::plain("crossing") }
            }
            Self::Multiple(multiplicity) => Name::multiple("point", multiplicity),
            Self::Unnamed => Name::plain("singular point"),
        }
    }
}

impl ArcKind {
    pub(crate) fn name(self) -> Name {
        match self {
            Self::Line(multiplicity) => Name::multiple("line", multiplicity),
            Self::Curve(multiplicity) => Name::multiple("curve", multiplicity),
            Self::CuspidalEdge => Name::plain("cuspidal edge"),
            Self::Unnamed => Name::plain("singular curve"),
        }
    }
}

/// Its name in the reports, such as `node` or `triple point`.
impl fmt::Display for PointKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Name { noun, rest } = self.name();
        f.pad(&(noun + &rest))
    }
}

/// Its name in the reports, such as `double line`.
impl fmt::Display for ArcKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Name { noun, rest } = self.name();
        f.pad(&(noun + &rest))
    }
}
