//! Splitting a cell, and deciding what one is.

use std::sync::OnceLock;

use isotopy_poly::Context;
use smallvec::SmallVec;

use crate::block::Block;
use crate::compound::Compound;
use crate::cube::{edge_start, rim_of, rims};
use crate::error::{Error, Result};
use crate::grid::{Grid, inside};
use crate::lattice::{Lattice, MOST_LEVELS};
use crate::patch::{Patch, Source, WHOLE};
use crate::regular::{Leaf, has_plain_boundary, monotone_axes};
use crate::{Cell, Options, flatness, root};

/// The share of the flatness that is set aside for vertices that are not exactly on the set.
pub(crate) const DRIFT: f64 = 1.0 / 1024.0;

/// Where a patch's coefficients came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// From f64 terms, on this cell.
    Rounded,
    /// By splitting such a table.
    FromRounded,
    /// From the exact polynomial, on this cell.
    Precise,
    /// By splitting such a table.
    FromPrecise,
}

/// A factor that may vanish on a cell.
#[derive(Clone, Debug)]
pub(crate) struct Live<'a> {
    pub factor: u32,
    /// Absent until it is needed, if it can be made cheaply.
    pub patch: Option<Patch<'a>>,
    pub origin: Origin,
    /// The axes along which it is known to be monotone on the cell.
    pub monotone: [bool; 3],
}

/// A cell that is not yet settled.
#[derive(Clone, Debug)]
pub(crate) struct Open<'a> {
    pub cell: Cell,
    /// Whether the constant times the odd factors that have no zero here is negative.
    pub negative: bool,
    pub live: SmallVec<[Live<'a>; 1]>,
}

impl Open<'_> {
    /// Frees the tables that are cheap to make again.
    pub fn shed(&mut self) {
        let cheap = |live: &&mut Live| matches!(live.origin, Origin::Rounded | Origin::FromRounded);
        self.live.iter_mut().filter(cheap).for_each(|live| live.patch = None);
    }

    pub fn patches(&self) -> impl Iterator<Item = &Patch<'_>> {
        self.live.iter().filter_map(|live| live.patch.as_ref())
    }
}

pub(crate) enum Verdict {
    /// The set misses the closed cell.
    Empty,
    /// It is regular, with these corners positive, and small or flat enough. A wall has no corners.
    Regular {
        mask: u8,
        bound: f64,
    },
    Compound(Box<Compound>),
    Block(Block),
    Open,
}

/// What every step of one subdivision needs. Steps add their estimated nanoseconds to `work`.
pub(crate) struct Judge<'a> {
    pub grid: &'a Grid,
    pub sources: &'a [Source],
    pub options: &'a Options,
    pub context: &'a Context,
    /// The sign of the constant factor.
    negative: bool,
    lattices: Vec<OnceLock<Option<Lattice>>>,
}

impl<'a> Judge<'a> {
    pub fn new(
        grid: &'a Grid,
        (sources, negative): (&'a [Source], bool),
        options: &'a Options,
        context: &'a Context,
    ) -> Self {
        let lattices = sources.iter().map(|_| OnceLock::new()).collect();
        Self { grid, sources, options, context, negative, lattices }
    }

    pub fn source(&self, factor: u32) -> &'a Source {
        &self.sources[factor as usize]
    }

    /// A cell of which nothing is known.
    pub fn root(&self, cell: Cell) -> Open<'a> {
        let live =
            |factor| Live { factor, patch: None, origin: Origin::Rounded, monotone: [false; 3] };
        Open {
            cell,
            negative: self.negative,
            live: (0..self.sources.len() as u32).map(live).collect(),
        }
    }

    /// Makes a factor's table from the exact polynomial, unless it was.
    pub fn sharpen(&self, live: &mut Live<'a>, cell: Cell, work: &mut u64) -> Result<()> {
        if live.origin != Origin::Precise {
            let source = self.source(live.factor);
            live.patch = Some(source.precise(self.grid, cell, self.context)?);
            live.origin = Origin::Precise;
            *work += source.precise_cost;
        }
        Ok(())
    }

    /// Gives each live factor a patch that is not drowned, and drops those that have no zero.
    pub fn prepare(&self, open: &mut Open<'a>, work: &mut u64) -> Result<()> {
        for live in &mut open.live {
            let source = self.source(live.factor);
            let is_drowned = |live: &Live| {
                let drowned =
                    |patch: &Patch| patch.is_drowned() && patch.sign(WHOLE, [0; 3]).is_none();
                live.patch.as_ref().is_none_or(drowned)
            };
            if live.patch.is_none() || (live.origin == Origin::FromRounded && is_drowned(live)) {
                live.patch = Some(source.rounded(self.grid, open.cell));
                live.origin = Origin::Rounded;
                *work += source.split_cost / 4;
            }
            if is_drowned(live) {
                self.sharpen(live, open.cell, work)?;
            }
        }
        open.live.retain(|live| {
            let sign = live.patch.as_ref().and_then(|patch| patch.sign(WHOLE, [0; 3]));
            open.negative ^= sign == Some(false) && self.source(live.factor).odd;
            sign.is_none()
        });
        Ok(())
    }

    /// The children on which some factor may vanish.
    pub fn split(&self, open: &mut Open<'a>, work: &mut u64) -> Result<Vec<Open<'a>>> {
        self.context.check()?;
        if open.live.iter().any(|live| live.patch.is_none()) {
            self.prepare(open, work)?;
        }
        let dimension = self.grid.dimension();
        let child =
            |n| Open { cell: open.cell.child(n), negative: open.negative, live: SmallVec::new() };
        let mut children: Vec<_> = (0..1 << dimension).map(child).collect();
        for &Live { factor, ref patch, origin, monotone } in &open.live {
            let source = self.source(factor);
            *work += source.split_cost;
            let origin = match origin {
                Origin::Rounded | Origin::FromRounded => Origin::FromRounded,
                Origin::Precise | Origin::FromPrecise => Origin::FromPrecise,
            };
            if let Some(Patch::Dense(table)) = patch {
                table.split(dimension, |number, part| match part {
                    Ok(table) => {
                        let patch = Some(Patch::Dense(table));
                        children[number].live.push(Live { factor, patch, origin, monotone });
                    }
                    Err(positive) => children[number].negative ^= source.odd && !positive,
                });
            } else {
                let live = Live { factor, patch: None, origin: Origin::Rounded, monotone };
                children.iter_mut().for_each(|child| child.live.push(live.clone()));
            }
        }
        children.retain(|child| !child.live.is_empty());
        Ok(children)
    }

    /// Whether the mesh faces the side where the one live factor is negative.
    pub fn flips(&self, open: &Open) -> bool {
        open.negative && self.source(open.live[0].factor).odd
    }

    pub fn settle(&self, open: &mut Open<'a>, work: &mut u64) -> Result<Verdict> {
        let may_be_compound = self.grid.dimension() == 3 && open.cell.level >= self.grid.base;
        Ok(match self.settle_plainly(open, work)? {
            Verdict::Open if may_be_compound => self.compound(open, work),
            verdict => verdict,
        })
    }

    /// The same, but that a compound cell is left open.
    fn settle_plainly(&self, open: &mut Open<'a>, work: &mut u64) -> Result<Verdict> {
        self.prepare(open, work)?;
        if let [Live { factor, patch: Some(patch), monotone, .. }] = &mut open.live[..] {
            *monotone = monotone_axes(patch, self.source(*factor).has, *monotone);
        }
        let [Live { factor, patch: Some(patch), origin, monotone }] = &open.live[..] else {
            return Ok(if open.live.is_empty() { Verdict::Empty } else { Verdict::Open });
        };
        let (cell, has, dimension) = (open.cell, self.source(*factor).has, self.grid.dimension());
        let is_large = cell.level < self.grid.base;
        if let Some(face) = self.source(*factor).face {
            return Ok(if !self.grid.is_on(cell, face) {
                Verdict::Empty
            } else if is_large && self.options.flatness.is_none() {
                Verdict::Open
            } else {
                Verdict::Regular { mask: 0, bound: 0.0 }
            });
        }
        if is_large && self.options.flatness.is_none() {
            if let Patch::Dense(table) = patch
                && dimension == 3
                && cell.level + MOST_LEVELS >= self.grid.base
                && *monotone == has
                && let Some(lattice) =
                    self.lattices[*factor as usize].get_or_init(|| Lattice::new(table.counts()))
                && let Some(block) =
                    lattice.march(table, self.grid, (cell, *factor), self.flips(open))?
            {
                return Ok(Verdict::Block(block));
            }
            return Ok(Verdict::Open);
        }

        if !monotone.contains(&true) {
            return Ok(Verdict::Open);
        }
        let Some(mask) = patch.corners() else {
            // A corner that is zero, or too nearly so for a precise table, is never regular.
            if *origin == Origin::Precise || is_large {
                return Ok(Verdict::Open);
            }
            self.sharpen(&mut open.live[0], cell, work)?;
            return self.settle_plainly(open, work);
        };
        let Some(rim) = &rims(dimension)[usize::from(mask)] else { return Ok(Verdict::Open) };
        if !has_plain_boundary(patch, mask, (has, *monotone), dimension) {
            return Ok(Verdict::Open);
        }
        if rim.edges.is_empty() {
            return Ok(Verdict::Empty);
        }
        let Some(flatness) = self.options.flatness else {
            return Ok(Verdict::Regular { mask, bound: f64::INFINITY });
        };
        let bound = flatness::distance(patch, rim, self.grid.widths(cell));
        let is_flat = bound + self.grid.rounding() <= flatness * (1.0 - 2.0 * DRIFT);
        Ok(if is_flat || !is_large { Verdict::Regular { mask, bound } } else { Verdict::Open })
    }

    /// Places the vertices of a cell that was just judged regular.
    pub fn leaf(
        &self,
        open: &mut Open<'a>,
        mask: u8,
        bound: f64,
        work: &mut u64,
    ) -> Result<Option<Leaf>> {
        let (cell, dimension) = (open.cell, self.grid.dimension());
        let (factor, mask) = (open.live[0].factor, if self.flips(open) { !mask } else { mask });
        if self.source(factor).face.is_some() {
            return Ok(Some(Leaf {
                cell,
                factor,
                mask,
                roots: [0.0; 6],
                apex: None,
                bound,
                drift: 0.0,
            }));
        }
        let rim = rim_of(dimension, mask)?;
        let Some(patch) = &open.live[0].patch else {
            return Err(Error::Internal { what: "a regular cell has lost its table" });
        };
        let allowed = self.options.flatness.map(|flatness| flatness * DRIFT);
        let margins = allowed.map(|allowed| self.grid.widths(cell).map(|width| allowed / width));
        let crossings = root::rim_crossings(patch, rim, margins);
        let apex = (dimension == 3 && (allowed.is_some() || cell.level > self.grid.base))
            .then(|| root::apex(patch, mask, &crossings, margins))
            .transpose()?;
        let proved = crossings.iter().chain(&apex).all(|crossing| crossing.proved);
        if allowed.is_some() && !proved && open.live[0].origin != Origin::Precise {
            self.sharpen(&mut open.live[0], cell, work)?;
            return self.leaf(open, if self.flips(open) { !mask } else { mask }, bound, work);
        }
        if !proved && cell.level < self.grid.base {
            return Ok(None);
        }
        *work += 1000;
        let sides = self.grid.sides(cell);
        let mut roots = [0.0; 6];
        for ((root, &edge), crossing) in roots.iter_mut().zip(&rim.edges).zip(&crossings) {
            let axis = edge_start(edge).0;
            *root = inside(sides[axis], crossing.point[axis]);
        }
        let apex = apex.map(|apex| [0, 1, 2].map(|axis| inside(sides[axis], apex.point[axis])));
        let drift = allowed.filter(|_| proved).map_or(f64::INFINITY, |allowed| allowed * 1.001);
        let drift = (drift + self.grid.rounding()).min(self.grid.diameter(cell));
        Ok(Some(Leaf { cell, factor, mask, roots, apex, bound, drift }))
    }
}
