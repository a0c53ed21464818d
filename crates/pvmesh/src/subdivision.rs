//! The result of subdividing, and the calls that make one.

use isotopy_condition::{Formula, Known, Rule};
use isotopy_interval::Bounds;
use isotopy_interval::analytic::Analytic;
use isotopy_mesh::Mesh;
use isotopy_poly::{Context, Factors, Var};

use crate::block::Block;
use crate::cluster::exhaust::exhaust;
use crate::compound::Compound;
use crate::error::{Error, Obstacle, Result};
use crate::grid::Grid;
use crate::judge::Judge;
use crate::leaf::Leaf;
use crate::modelled::{Modeller, Smooth};
use crate::source::Source;
use crate::{Cell, Node, Options, Seam, assemble, cluster, descend, policy};

/// From this base level on, a function is first subdivided for its topology alone. That costs a part of
/// the work again, and makes a failure quick.
const REHEARSAL_LEVEL: u32 = 3;

/// A box cut into cells that are empty, regular, cones over a node, or hard.
#[derive(Debug)]
pub struct Subdivision {
    pub(crate) grid: Grid,
    pub(crate) sources: Vec<Source>,
    pub(crate) flatness: Option<f64>,
    pub(crate) leaves: Vec<Leaf>,
    /// Smallest first.
    pub(crate) compounds: Vec<Compound>,
    /// Sorted by factor.
    pub(crate) face_cells: Vec<Leaf>,
    pub(crate) blocks: Vec<Block>,
    nodes: Vec<Node>,
    pub(crate) necks: Vec<Node>,
    hard: Vec<Cell>,
    /// For each hard cell, the factors that may vanish on it.
    hard_factors: Vec<smallvec::SmallVec<[usize; 2]>>,
    /// If it is of a set: the formula in the box, and the signs that are known on each hard cell.
    pub(crate) formula: Option<Formula>,
    hard_signs: Vec<Known>,
}

/// Subdivides a box, of two or three dimensions, until the zero set of the factors is understood in
/// all cells but the hard ones.
///
/// # Errors
/// Bad options, the zero polynomial, z with a plane box, too many triangles, too few f64 values, or
/// a context that stops the work.
#[doc(alias = "MPV2", alias = "MPV3")]
pub fn subdivide(
    factors: &Factors,
    bounds: &Bounds,
    options: &Options,
    context: &Context,
) -> Result<Subdivision> {
    let sources = sources(factors, &[], bounds, options)?;
    divide(sources, factors.sign().is_lt(), None, bounds, options, context)
}

/// The same for the boundary of the set that a formula gives, without the faces that close a solid.
/// A factor is live only in the cells where it matters, so what is cut away costs next to nothing.
///
/// # Errors
/// As [`subdivide`]. With analytic functions no cell is left hard, and [`Error::Undecided`] takes
/// the place of those.
#[doc(hidden)]
pub fn subdivide_set(
    formula: &Formula,
    bounds: &Bounds,
    options: &Options,
    context: &Context,
) -> Result<Subdivision> {
    let mut sources = sources(formula.factors(), formula.functions(), bounds, options)?;
    // A set has a sheet in a face only in part, so that is left to hard cells.
    sources.iter_mut().for_each(|source| source.face = None);
    if let Some(near) = formula.doubtful_zeros(bounds) {
        return Err(Error::Undecided { near, obstacle: Obstacle::Singular });
    }
    divide(sources, false, Some(formula.within(bounds)), bounds, options, context)
}

/// The factors and then the functions, prepared for a box.
pub(crate) fn sources(
    factors: &Factors,
    functions: &[Analytic],
    bounds: &Bounds,
    options: &Options,
) -> Result<Vec<Source>> {
    if factors.sign().is_eq() {
        return Err(Error::Invalid {
            what: "the zero set of the zero polynomial is the whole box",
        });
    }
    for (factor, _) in factors.iter() {
        factor.check()?;
        if bounds.dimension() == 2 && factor.degree(Var::Z) > 0 {
            return Err(Error::Invalid { what: "the polynomial has z, but the box is plane" });
        }
    }
    let functions = functions.iter().map(|function| {
        let smooth = Smooth::Analytic(function.clone());
        Modeller::new(smooth, bounds.dimension(), options).map(Source::of_function)
    });
    factors
        .iter()
        .map(|(factor, power)| Source::new(factor, power, bounds))
        .chain(functions)
        .collect()
}

/// Subdivides for the product of some factors and a constant, which may be `negative`; or for the set
/// of a formula on them.
pub(crate) fn divide(
    sources: Vec<Source>,
    negative: bool,
    formula: Option<Formula>,
    bounds: &Bounds,
    options: &Options,
    context: &Context,
) -> Result<Subdivision> {
    let options = options.checked()?;
    let grid = Grid::new(bounds, &options)?;
    let judge =
        Judge::new(&grid, &sources, negative, &options, context).with_formula(formula.as_ref());
    context.report("subdivision", 0, 2);
    if !judge.is_algebraic() && grid.base >= REHEARSAL_LEVEL {
        // Where nothing can be settled, the descent would first fill the base level with cells.
        let coarse = Options { diameter: f64::INFINITY, flatness: None, ..options.clone() };
        let grid = Grid::new(bounds, &coarse)?;
        let judge =
            Judge::new(&grid, &sources, negative, &coarse, context).with_formula(formula.as_ref());
        let outcome = descend::descend(&judge).and_then(|found| exhaust(&judge, found.unsettled));
        if let Err(error @ (Error::Undecided { .. } | Error::Poly(_))) = outcome {
            return Err(error);
        }
    }
    let descend::Found { mut leaves, mut compounds, blocks, unsettled, .. } =
        descend::descend(&judge)?;
    context.report("subdivision", 1, 2);
    let outcome = match judge.is_algebraic() {
        true => cluster::resolve(&judge, unsettled)?,
        false => exhaust(&judge, unsettled)?,
    };
    context.report("subdivision", 2, 2);
    leaves.extend(outcome.leaves);
    compounds.extend(outcome.compounds);
    compounds.sort_by_cached_key(|compound| !compound.cell.level);
    let mut face_cells: Vec<_> =
        leaves.extract_if(.., |leaf| sources[leaf.factor as usize].face.is_some()).collect();
    face_cells.sort_by_key(|face_cell| face_cell.factor);
    // One cell for the whole box would break a promise of a diameter, and needs algebra.
    let hard_roots = outcome.hard.iter().filter(|hard| hard.cell.level == 0).count();
    let is_whole = options.diameter.is_infinite()
        && !options.without_algebra
        && policy::prefers_whole_box(hard_roots, grid.roots().len());
    let hard_signs = outcome.hard.iter().map(|hard| hard.known).collect();
    let (hard, hard_factors) =
        outcome.hard.into_iter().map(|hard| (hard.cell, hard.factors)).unzip();
    let flatness = options.flatness;
    let (nodes, necks) = outcome.nodes.into_iter().partition(|node| node.neck.is_none());
    let cells = Subdivision {
        grid,
        sources,
        flatness,
        leaves,
        compounds,
        face_cells,
        blocks,
        nodes,
        necks,
        hard,
        hard_factors,
        formula,
        hard_signs,
    };
    Ok(if is_whole { cells.undivided() } else { cells })
}

/// Meshes a curve or surface that is smooth, but for ordinary double points, and transversal to the
/// box. It takes no resultant, so the degree may be high.
///
/// # Errors
/// Those of [`subdivide`], and [`Error::NotSmooth`] if hard cells remain.
#[doc(alias = "MPV2", alias = "MPV3")]
pub fn mesh_smooth(
    factors: &Factors,
    bounds: &Bounds,
    options: &Options,
    context: &Context,
) -> Result<Mesh> {
    let cells =
        subdivide(factors, bounds, &Options { without_algebra: true, ..options.clone() }, context)?;
    match cells.hard.first() {
        Some(&first) => {
            Err(Error::NotSmooth { cells: cells.hard.len(), near: cells.grid.centre(first) })
        }
        None => cells.finish(Seam::new(), context),
    }
}

impl Subdivision {
    /// The whole box as one hard cell.
    fn undivided(self) -> Self {
        let matters = |&k: &usize| self.formula.as_ref().is_none_or(|own| own.rule().depends_on(k));
        Self {
            grid: self.grid.undivided(),
            hard: vec![Cell { level: 0, index: [0; 3] }],
            hard_factors: vec![(0..self.sources.len()).filter(matters).collect()],
            hard_signs: vec![Known::default()],
            leaves: Vec::new(),
            compounds: Vec::new(),
            face_cells: Vec::new(),
            blocks: Vec::new(),
            nodes: Vec::new(),
            necks: Vec::new(),
            ..self
        }
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.grid.dimension()
    }

    /// The box.
    pub fn bounds(&self) -> &Bounds {
        self.grid.bounds()
    }

    /// The number of cells that are not proved empty.
    pub fn cell_count(&self) -> usize {
        let in_blocks: usize = self.blocks.iter().map(|block| block.cells.len()).sum();
        let cones = self.compounds.len() + self.nodes.len() + self.necks.len();
        in_blocks + self.leaves.len() + cones + self.face_cells.len() + self.hard.len()
    }

    /// The cells that need exact work, ascending. Those that touch have one level, and no cell that
    /// touches one and meets the set is smaller.
    pub fn hard_cells(&self) -> &[Cell] {
        &self.hard
    }

    /// The places, among the factors, of those that may vanish on the closed hard cell at `index`.
    /// There are none for an index past the end.
    #[doc(hidden)]
    pub fn hard_factors(&self, index: usize) -> &[usize] {
        self.hard_factors.get(index).map_or(&[], |factors| factors)
    }

    /// For a set, the rule on the hard cell at `index`. It depends on just the factors listed for
    /// that.
    #[doc(hidden)]
    pub fn hard_rule(&self, index: usize) -> Option<&Rule> {
        Some(self.formula.as_ref()?.rule().given_all(*self.hard_signs.get(index)?))
    }

    /// Whether a cell lies on the face of the box that has the number `2·axis + upper`.
    #[doc(hidden)]
    pub fn is_on_face(&self, cell: Cell, face: usize) -> bool {
        face < 2 * self.dimension() && self.grid.is_on(cell, (face / 2, face % 2 == 1))
    }

    /// Whether a cell lies on a face of the box that is along `axis` and is the plane of a factor.
    /// A neighbour of the cell across `axis` is then hard, or holds nothing but its part of that
    /// face. A seam needs no arcs or roots there, only vertices at the corners on that face.
    #[doc(hidden)]
    pub fn is_on_factor_face(&self, cell: Cell, axis: usize) -> bool {
        let mut faces = self.sources.iter().filter_map(|source| source.face);
        faces.any(|face| face.0 != axis && self.grid.is_on(cell, face))
    }

    /// The same as [`is_on_factor_face`](Self::is_on_factor_face).
    #[doc(hidden)]
    pub fn is_walled(&self, cell: Cell, axis: usize) -> bool {
        self.is_on_factor_face(cell, axis)
    }

    /// The singular points outside the hard cells.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The exact box of a cell. A neighbour so far outside that it has no bounds in the range of
    /// `f64` gives the whole box.
    pub fn cell_bounds(&self, cell: Cell) -> Bounds {
        self.grid.exact(cell).unwrap_or_else(|_| self.bounds().clone())
    }

    /// A plane of the grid, as written in the mesh. The planes of any level in use are over 4,000
    /// ulps apart; the first and last are the bounds of the box, rounded to nearest.
    #[doc(hidden)]
    pub fn plane(&self, axis: usize, level: u32, index: u64) -> f64 {
        self.grid.plane(axis, level, index)
    }

    /// The index of the plane that is the upper face of the box.
    #[doc(hidden)]
    pub fn planes_end(&self, axis: usize, level: u32) -> u64 {
        self.grid.end(axis, level)
    }

    /// Meshes all cells but the hard ones, to fit the mesh of those, and gives the whole.
    ///
    /// Triangles face the side where the constant times the factors of odd multiplicity is
    /// positive; on a factor of even multiplicity, the side where that factor is.
    ///
    /// # Errors
    /// [`Error::Degenerate`] if the seam does not fit; a malformed seam; a stopped context.
    pub fn finish(&self, seam: Seam, context: &Context) -> Result<Mesh> {
        Ok(assemble::finish(self, seam, false, context)?.0)
    }

    /// Like [`finish`](Self::finish), with a distance for each triangle, then each bare edge, then
    /// each bare point. Every point of a simplex is within its distance of the set, and every point
    /// of the set is within the distance of some simplex from that simplex.
    ///
    /// No distance exceeds the diameter of its cell. In a cell wider than [`Options::diameter`] it
    /// is at most [`Options::flatness`], plus the diameter of a neighbour if a vertex from that
    /// neighbour could not be proved close to the set.
    pub fn finish_with_bounds(&self, seam: Seam, context: &Context) -> Result<(Mesh, Vec<f64>)> {
        assemble::finish(self, seam, true, context)
    }
}
