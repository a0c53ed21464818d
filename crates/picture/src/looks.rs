//! How the pieces of a set are drawn.

use crate::Scene;
use crate::colour::Colour;
use crate::marks::Stroke;
use crate::palette::{self, Palette};

/// How some triangles or edges of a set are drawn. A number chooses a colour; they repeat after
/// eight, or after as many as were chosen if that is more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Look {
    /// A sheet or a curve by itself.
    Thin(usize),
    /// Triangles with a solid behind them, or edges in the plane with a region on their left. The
    /// region is a pale shade of the first colour, whatever theirs.
    Boundary(usize),
    /// As `Boundary`, but dashed in the plane.
    StrictBoundary(usize),
    /// A part of a face of the box that closes a solid, which is grey; or of a side that closes a
    /// region, which is not drawn.
    Cap,
}

impl Look {
    /// The number of its colour.
    pub(crate) fn colour(self) -> Option<usize> {
        match self {
            Self::Thin(n) | Self::Boundary(n) | Self::StrictBoundary(n) => Some(n),
            Self::Cap => None,
        }
    }

    /// Whether it bounds a solid or a region.
    pub(crate) fn is_boundary(self) -> bool {
        !matches!(self, Self::Thin(_))
    }
}

/// The arrays of [`Scene::looks`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Looks<'a> {
    pub list: &'a [Look],
    pub of_triangles: &'a [u32],
    pub of_edges: &'a [u32],
}

impl Looks<'_> {
    /// Whether they are as [`Scene::looks`] requires.
    pub fn fit(&self, scene: &Scene) -> bool {
        self.of_triangles.len() == scene.triangles.len()
            && self.of_edges.len() == scene.edges.len()
            && self
                .of_triangles
                .iter()
                .chain(self.of_edges)
                .all(|&k| (k as usize) < self.list.len())
    }
}

impl Scene<'_> {
    /// The place of a triangle's colours in [`Scene::sides`].
    #[inline]
    pub(crate) fn place_of_look(&self, triangle: usize) -> usize {
        self.looks.map_or(0, |looks| looks.of_triangles[triangle] as usize)
    }

    pub(crate) fn look_of_edge(&self, edge: usize) -> Look {
        self.looks.map_or(Look::Thin(0), |looks| looks.list[looks.of_edges[edge] as usize])
    }

    /// The looks that triangles and edges refer to. A scene that was given none has one.
    pub(crate) fn all_looks(&self) -> &[Look] {
        self.looks.map_or(&[Look::Thin(0)], |looks| looks.list)
    }

    /// For each look, the colours of the back and the front of its triangles.
    pub(crate) fn sides(&self, strokes: &[Stroke], palette: &Palette) -> Vec<[Colour; 2]> {
        let looks = self.all_looks();
        let of_sheets =
            (0..self.triangles.len()).filter_map(|t| looks[self.place_of_look(t)].colour());
        let mut numbers = of_sheets.chain(strokes.iter().map(|stroke| stroke.colour));
        let is_alone = numbers.all(|n| palette.place(n) == 0);
        let sides = |look: &Look| match *look {
            Look::Thin(n) => [palette.back(n, is_alone), palette.front(n)],
            _ => [look.colour().map_or(palette::CAP, |n| palette.front(n)); 2],
        };
        looks.iter().map(sides).collect()
    }
}
