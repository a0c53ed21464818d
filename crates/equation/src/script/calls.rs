//! The plotting calls that are read, and what each draws.

use super::lines::assignment;
use super::piece::{Piece, is_word_character};
use crate::error::Result;

/// What a call draws when it is given an expression with no comparison.
#[derive(Clone, Copy, PartialEq)]
pub enum Bare {
    /// Where it is zero.
    Zeros,
    /// The same, but its graph if it has only one variable.
    ZerosOrGraph,
    /// Levels of the program's choice, unless an option lists them. The text shows such an option.
    Levels(&'static str),
    /// No set.
    Nothing,
}

/// How a call is given its ranges.
#[derive(Clone, Copy, PartialEq)]
pub enum Ranges {
    /// After the equation, one for each axis.
    Each,
    /// The same, and an axis that has none goes from −5 to 5.
    EachOrFive,
    /// After the equation, in one of MATLAB's rows.
    Row,
    /// Before the values, as arrays of coordinates.
    Grids,
}

pub struct Plotter {
    name: &'static str,
    /// `None` if the ranges tell.
    pub dimension: Option<usize>,
    pub bare: Bare,
    pub ranges: Ranges,
    /// Whether a list means the points where all of it holds, and not each item drawn by itself.
    pub intersects: bool,
}

const fn plotter(name: &'static str, dimension: usize, bare: Bare, ranges: Ranges) -> Plotter {
    Plotter { name, dimension: Some(dimension), bare, ranges, intersects: false }
}

const PLOTTERS: &[Plotter] = {
    use {Bare::*, Ranges::*};
    &[
        // Mathematica.
        plotter("ContourPlot", 2, Levels("Contours -> {0}"), Each),
        plotter("ContourPlot3D", 3, Levels("Contours -> {0}"), Each),
        plotter("RegionPlot", 2, Nothing, Each),
        plotter("RegionPlot3D", 3, Nothing, Each),
        plotter("ImplicitPlot", 2, Zeros, Each),
        Plotter { dimension: None, ..plotter("ImplicitRegion", 2, Nothing, Each) },
        // Sage. Maxima and Julia's ImplicitPlots have the first too.
        plotter("implicit_plot", 2, Zeros, Each),
        plotter("implicit_plot3d", 3, Zeros, Each),
        plotter("contour_plot", 2, Levels("contours=[0]"), Each),
        Plotter { intersects: true, ..plotter("region_plot", 2, Nothing, Each) },
        // SymPy, and its plotting back ends.
        plotter("plot_implicit", 2, Zeros, EachOrFive),
        plotter("plot3d_implicit", 3, Zeros, Each),
        // MATLAB.
        plotter("fimplicit", 2, Zeros, Row),
        plotter("fimplicit3", 3, Zeros, Row),
        plotter("ezplot", 2, ZerosOrGraph, Row),
        plotter("fcontour", 2, Levels("'LevelList', 0"), Row),
        plotter("isosurface", 3, Levels("0"), Grids),
        // Maple.
        plotter("implicitplot", 2, Zeros, Each),
        plotter("implicitplot3d", 3, Zeros, Each),
        plotter("contourplot", 2, Levels("contours = [0]"), Each),
        Plotter { intersects: true, ..plotter("inequal", 2, Nothing, Each) },
        // Matplotlib, MATLAB and Julia's Plots; then Mayavi.
        plotter("contour", 2, Levels("[0, 0]"), Grids),
        plotter("contour3d", 3, Levels("contours=[0]"), Grids),
        // Julia's ImplicitEquations.
        plotter("plot", 2, Nothing, Each),
    ]
};

/// The calls that show what their first argument plots.
const WRAPPERS: [&str; 4] = ["Show", "show", "display", "patch"];

/// A plotting call, taken apart.
pub struct Call<'a> {
    pub plotter: &'static Plotter,
    pub name: Piece<'a>,
    /// Its own, and then those of any call that shows it.
    pub arguments: Vec<Piece<'a>>,
}

fn named(name: &str) -> Option<&'static Plotter> {
    PLOTTERS.iter().find(|plotter| plotter.name == name)
}

/// Whether a statement has a plotting call anywhere in it.
pub fn is_mentioned(statement: Piece) -> bool {
    let text = statement.as_str();
    let is_called = |(open, _): (usize, &str)| {
        let before = text[..open].trim_end_matches([' ', '!']);
        let before = before.strip_suffix(']').unwrap_or(before);
        named(&before[before.trim_end_matches(is_word_character).len()..]).is_some()
    };
    statement.first_word() != "with" && text.match_indices(['(', '[']).any(is_called)
}

/// Whether a statement looks like a call that plots, but is none of the known ones.
pub fn is_other_plot(statement: Piece) -> bool {
    statement.call().is_some_and(|call| {
        let name = call.name.as_str().to_lowercase();
        ["plot", "surf", "contour"].iter().any(|part| name.contains(part))
    })
}

impl<'a> Call<'a> {
    /// The call that a statement makes, perhaps to show it or to give it a name.
    pub fn new(statement: Piece<'a>) -> Result<Self> {
        let refusal = || {
            statement
                .refusal("there is more here than one plotting call", "paste the call by itself")
        };
        let mut piece = assignment(statement).map_or(statement, |(_, value, _)| value);
        // MATLAB's `figure, fimplicit(…)`.
        piece = piece.strip_prefix("figure,").unwrap_or(piece);
        let mut options = Vec::new();
        if let Some(wrapper) = piece.call().filter(|call| WRAPPERS.contains(&call.name.as_str())) {
            options = wrapper.inside.split(",");
            if options.is_empty() || !wrapper.after.is_empty() {
                return Err(refusal());
            }
            piece = options.remove(0);
        }
        let call = piece.call().ok_or_else(refusal)?;
        if !call.after.is_empty() {
            let shown = call.after.strip_prefix(".show").and_then(|rest| rest.inside("("));
            options.extend(shown.ok_or_else(refusal)?.split(","));
        }
        let plotter = named(call.name.as_str()).ok_or_else(refusal)?;
        let arguments = [call.inside.split(",;"), options].concat();
        if arguments.iter().any(|&argument| is_mentioned(argument)) {
            return Err(refusal());
        }
        Ok(Self { plotter, name: call.name, arguments })
    }
}
