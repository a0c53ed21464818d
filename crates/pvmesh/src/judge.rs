//! Splitting a cell, and deciding what one is.

use std::sync::OnceLock;

use isotopy_base::Tag;
use isotopy_condition::{Formula, Rule};
use isotopy_poly::Context;
use smallvec::SmallVec;

use crate::block::Block;
use crate::compound::Compound;
use crate::cube::rims;
use crate::error::Result;
use crate::grid::Grid;
use crate::lattice::{Lattice, MOST_LEVELS};
use crate::leaf::VERTEX_SHARE;
use crate::local::{LocalFactor, WHOLE};
use crate::modelled::place;
use crate::regular::{has_plain_boundary, monotone_axes};
use crate::source::Source;
use crate::{Cell, Options, flatness};

/// Where the coefficients of a factor on a cell came from.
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
    pub local: Option<LocalFactor<'a>>,
    pub origin: Origin,
    /// The axes along which it is known to be monotone on the cell.
    pub monotone: [bool; 3],
}

/// A cell that is not yet settled.
#[derive(Clone, Debug)]
pub(crate) struct Unsettled<'a> {
    pub cell: Cell,
    /// Whether the constant times the odd factors that have no zero here is negative.
    pub negative: bool,
    pub live: SmallVec<[Live<'a>; 1]>,
    /// For a set, the rule given the signs that are known. Only factors that matter to it are live.
    pub rule: Option<&'a Rule>,
}

impl Unsettled<'_> {
    /// Notes the sign of a factor that has no zero on the cell, and is no longer live.
    fn learn(&mut self, factor: u32, source: &Source, is_positive: bool) {
        self.negative ^= source.odd && !is_positive;
        self.rule = self.rule.map(|rule| rule.given(factor as usize, is_positive));
    }

    /// Drops the factors that no longer matter.
    fn prune(&mut self) {
        if let Some(rule) = self.rule {
            self.live.retain(|live| rule.depends_on(live.factor as usize));
        }
    }

    /// For a set, the tag of the sheet of the one live factor.
    pub fn tag(&self) -> Option<Tag> {
        self.rule?.sheet()
    }

    /// Whether only a hard cell could tell what a crossing or a node here is to a set.
    pub fn needs_sample(&self) -> bool {
        self.rule.is_some_and(Rule::needs_sample)
    }

    /// Frees the tables that are cheap to make again.
    pub fn drop_cheap_tables(&mut self) {
        let cheap = |live: &&mut Live| matches!(live.origin, Origin::Rounded | Origin::FromRounded);
        self.live.iter_mut().filter(cheap).for_each(|live| live.local = None);
    }

    pub fn locals(&self) -> impl Iterator<Item = &LocalFactor<'_>> {
        self.live.iter().filter_map(|live| live.local.as_ref())
    }
}

/// What a cell is proved to be.
pub(crate) enum Verdict {
    /// The set misses the closed cell.
    Empty,
    /// It is regular or a face cell, and small or flat enough.
    Regular {
        /// The corners where the factor is positive. A face cell needs no corner signs, so its mask
        /// is 0.
        mask: u8,
        /// The [distance](flatness::distance) between the set and its mesh, or infinity if none is
        /// wanted.
        bound: f64,
    },
    Compound(Box<Compound>),
    /// All its descendants at the base level are regular or empty, and are meshed already.
    Block(Block),
    /// Nothing is proved, or it is still too large.
    Unsettled,
}

/// What every step of one subdivision needs. Steps add their estimated nanoseconds to `work`.
pub(crate) struct Judge<'a> {
    pub grid: &'a Grid,
    pub sources: &'a [Source],
    pub options: &'a Options,
    pub context: &'a Context,
    /// Whether the constant factor is negative.
    negative: bool,
    /// For a set, its rule in the box.
    rule: Option<&'a Rule>,
    /// The formula of that rule, if it has other rules for some cells.
    formula: Option<&'a Formula>,
    /// For each factor, what its blocks share. There is none if its degree is too high for blocks.
    lattices: Vec<OnceLock<Option<Lattice>>>,
}

impl<'a> Judge<'a> {
    pub fn new(
        grid: &'a Grid,
        sources: &'a [Source],
        negative: bool,
        options: &'a Options,
        context: &'a Context,
    ) -> Self {
        let lattices = sources.iter().map(|_| OnceLock::new()).collect();
        Self { grid, sources, options, context, negative, rule: None, formula: None, lattices }
    }

    /// The same for the boundary of the set that a rule gives, if there is one.
    pub fn with_rule(self, rule: Option<&'a Rule>) -> Self {
        Self { rule, ..self }
    }

    /// The same for the set of a formula, if there is one.
    pub fn with_formula(self, formula: Option<&'a Formula>) -> Self {
        // A hard cell is given the formula's own rule, so with algebra no other may be used.
        Self { formula: formula.filter(|_| !self.is_algebraic()), ..self }
            .with_rule(formula.map(Formula::rule))
    }

    pub fn source(&self, factor: u32) -> &'a Source {
        &self.sources[factor as usize]
    }

    /// Whether all factors are polynomials, so that a cell may be left to algebra.
    pub fn is_algebraic(&self) -> bool {
        self.sources.iter().all(|source| source.poly().is_some())
    }

    /// A cell of which nothing is known.
    pub fn unjudged(&self, cell: Cell) -> Unsettled<'a> {
        let live =
            |factor| Live { factor, local: None, origin: Origin::Rounded, monotone: [false; 3] };
        let live = (0..self.sources.len() as u32).map(live).collect();
        let mut unsettled = Unsettled { cell, negative: self.negative, live, rule: self.rule };
        unsettled.prune();
        unsettled
    }

    /// Makes a factor's table from the exact polynomial, unless it was made so on this cell.
    pub fn make_precise(&self, live: &mut Live<'a>, cell: Cell, work: &mut u64) -> Result<()> {
        if live.origin != Origin::Precise {
            let source = self.source(live.factor);
            live.local = Some(source.precise(self.grid, cell, self.context)?);
            live.origin = Origin::Precise;
            *work += source.costs.precise;
        }
        Ok(())
    }

    /// Gives each live factor a table that is accurate enough, and drops those that have no zero
    /// or no longer matter.
    pub fn prepare(&self, unsettled: &mut Unsettled<'a>, work: &mut u64) -> Result<()> {
        for live in &mut unsettled.live {
            let source = self.source(live.factor);
            let is_inaccurate = |live: &Live| {
                let inaccurate = |local: &LocalFactor| {
                    local.is_inaccurate() && local.sign(WHOLE, [0; 3]).is_none()
                };
                live.local.as_ref().is_none_or(inaccurate)
            };
            // Errors add up over splits, so a fresh table in f64 may do. The exact one is far
            // slower.
            let is_stale = match (&live.local, live.origin) {
                (None, _) => true,
                (Some(LocalFactor::Modelled(own)), Origin::FromRounded | Origin::FromPrecise) => {
                    own.is_stale()
                }
                (_, origin) => origin == Origin::FromRounded && is_inaccurate(live),
            };
            if is_stale {
                live.local = Some(source.rounded(self.grid, unsettled.cell));
                live.origin = Origin::Rounded;
                *work += source.costs.rounded();
            }
            if is_inaccurate(live) {
                self.make_precise(live, unsettled.cell, work)?;
            }
        }
        let mut place = 0;
        while let Some(Live { factor, local, .. }) = unsettled.live.get(place) {
            match (*factor, local.as_ref().and_then(|local| local.sign(WHOLE, [0; 3]))) {
                (factor, Some(is_positive)) => {
                    unsettled.live.remove(place);
                    unsettled.learn(factor, self.source(factor), is_positive);
                }
                _ => place += 1,
            }
        }
        unsettled.prune();
        self.simplify_rule(unsettled);
        Ok(())
    }

    /// Where three factors share a crease, takes a rule that needs only some of the live ones.
    fn simplify_rule(&self, unsettled: &mut Unsettled<'a>) {
        let (Some(formula), Some(rule), 3..) = (self.formula, unsettled.rule, unsettled.live.len())
        else {
            return;
        };
        // Another rule may ask about factors that this one never did.
        let informed = |other: &'a Rule| {
            let other = other.given_all(rule.known());
            other.support().filter(|&factor| !rule.depends_on(factor)).fold(
                other,
                |other, factor| {
                    let sign =
                        self.sources[factor].rounded(self.grid, unsettled.cell).sign(WHOLE, [0; 3]);
                    sign.map_or(other, |is_positive| other.given(factor, is_positive))
                },
            )
        };
        let is_simpler = |other: &&Rule| {
            other.support().all(|factor| rule.depends_on(factor))
                && other.support().count() < unsettled.live.len()
        };
        let others = formula.rules_on(place(self.grid, unsettled.cell, [0.5; 3], 0.5));
        if let Some(simpler) = others.map(informed).find(is_simpler) {
            unsettled.rule = Some(simpler);
            unsettled.prune();
        }
    }

    /// The children on which some factor is live.
    pub fn split(
        &self,
        unsettled: &mut Unsettled<'a>,
        work: &mut u64,
    ) -> Result<Vec<Unsettled<'a>>> {
        let mut children = self.children(unsettled, work)?;
        children.retain(|child| !child.live.is_empty());
        Ok(children)
    }

    /// All the children.
    pub fn children(
        &self,
        unsettled: &mut Unsettled<'a>,
        work: &mut u64,
    ) -> Result<Vec<Unsettled<'a>>> {
        self.context.check()?;
        if unsettled.live.iter().any(|live| live.local.is_none()) {
            self.prepare(unsettled, work)?;
        }
        let dimension = self.grid.dimension();
        let child = |n| Unsettled {
            cell: unsettled.cell.child(n),
            negative: unsettled.negative,
            live: SmallVec::new(),
            rule: unsettled.rule,
        };
        let mut children: Vec<_> = (0..1 << dimension).map(child).collect();
        for &Live { factor, ref local, origin, monotone } in &unsettled.live {
            let source = self.source(factor);
            *work += source.costs.split;
            let origin = match origin {
                Origin::Rounded | Origin::FromRounded => Origin::FromRounded,
                Origin::Precise | Origin::FromPrecise => Origin::FromPrecise,
            };
            if let Some(table) = local.as_ref().and_then(LocalFactor::table) {
                table.split(dimension, |number, part| match part {
                    Ok(table) => {
                        let local = Some(match local {
                            Some(LocalFactor::Modelled(own)) => {
                                LocalFactor::Modelled(own.part(children[number].cell, table))
                            }
                            _ => LocalFactor::Dense(table),
                        });
                        children[number].live.push(Live { factor, local, origin, monotone });
                    }
                    Err(positive) => children[number].learn(factor, source, positive),
                });
            } else {
                let live = Live { factor, local: None, origin: Origin::Rounded, monotone };
                children.iter_mut().for_each(|child| child.live.push(live.clone()));
            }
        }
        children.iter_mut().for_each(Unsettled::prune);
        Ok(children)
    }

    /// Whether the mesh faces the side where the one live factor is negative.
    pub fn flips(&self, unsettled: &Unsettled) -> bool {
        let of_product = || unsettled.negative && self.source(unsettled.live[0].factor).odd;
        unsettled.tag().map_or_else(of_product, |tag| tag.is_reversed)
    }

    /// Decides what a cell is. Compound cells have no bound on flatness, so they must be within the
    /// diameter.
    pub fn settle(&self, unsettled: &mut Unsettled<'a>, work: &mut u64) -> Result<Verdict> {
        let may_be_compound = self.grid.dimension() == 3 && unsettled.cell.level >= self.grid.base;
        Ok(match self.settle_plainly(unsettled, work)? {
            Verdict::Unsettled if may_be_compound => self.compound(unsettled, work),
            verdict => verdict,
        })
    }

    /// The same, but that a compound cell is left unsettled.
    fn settle_plainly(&self, unsettled: &mut Unsettled<'a>, work: &mut u64) -> Result<Verdict> {
        self.prepare(unsettled, work)?;
        if let [Live { factor, local: Some(local), monotone, .. }] = &mut unsettled.live[..] {
            *monotone = monotone_axes(local, self.source(*factor).depends_on, *monotone);
        }
        let [Live { factor, local: Some(local), origin, monotone }] = &unsettled.live[..] else {
            return Ok(if unsettled.live.is_empty() { Verdict::Empty } else { Verdict::Unsettled });
        };
        let cell = unsettled.cell;
        let depends_on = self.source(*factor).depends_on;
        let dimension = self.grid.dimension();
        let is_large = cell.level < self.grid.base;
        if let Some(face) = self.source(*factor).face {
            return Ok(if !self.grid.is_on(cell, face) {
                Verdict::Empty
            } else if is_large && self.options.flatness.is_none() {
                Verdict::Unsettled
            } else {
                Verdict::Regular { mask: 0, bound: 0.0 }
            });
        }
        // With no flatness to go by, a large cell must be split. A block does all its splits at
        // once.
        if is_large && self.options.flatness.is_none() {
            if let Some(table) = local.table()
                && dimension == 3
                && cell.level + MOST_LEVELS >= self.grid.base
                && *monotone == depends_on
                && let Some(lattice) =
                    self.lattices[*factor as usize].get_or_init(|| Lattice::new(table.counts()))
                && let Some(block) =
                    lattice.march(table, self.grid, cell, *factor, self.flips(unsettled))?
            {
                return Ok(Verdict::Block(Block { tag: unsettled.tag(), ..block }));
            }
            return Ok(Verdict::Unsettled);
        }

        // The conditions for a regular cell, cheapest first.
        if !monotone.contains(&true) {
            return Ok(Verdict::Unsettled);
        }
        let Some(mask) = local.corners() else {
            // A corner that is zero, or too nearly so for a precise table, is never regular.
            if *origin == Origin::Precise || is_large {
                return Ok(Verdict::Unsettled);
            }
            self.make_precise(&mut unsettled.live[0], cell, work)?;
            return self.settle_plainly(unsettled, work);
        };
        let Some(rim) = &rims(dimension)[usize::from(mask)] else { return Ok(Verdict::Unsettled) };
        if !has_plain_boundary(local, mask, depends_on, *monotone, dimension) {
            return Ok(Verdict::Unsettled);
        }
        if rim.edges.is_empty() {
            return Ok(Verdict::Empty);
        }
        let Some(flatness) = self.options.flatness else {
            return Ok(Verdict::Regular { mask, bound: f64::INFINITY });
        };
        let bound = flatness::distance(local, rim, self.grid.widths(cell));
        // Of the two shares set aside, one is for the vertices. The other covers the thousandth
        // that `written_distance` adds to that, and the rounding here.
        let is_flat = bound + self.grid.rounding() <= flatness * (1.0 - 2.0 * VERTEX_SHARE);
        // The bound is on the sheet. Its border with a cap may stray farther, along the face.
        let has_border = rim.faces.iter().map(|&face| usize::from(face)).any(|face| {
            self.grid.is_on(cell, (face / 2, face % 2 == 1))
                && unsettled.tag().is_some_and(|tag| tag.kind.bounds_solid())
        });
        let bound = if has_border { f64::INFINITY } else { bound };
        Ok(if (is_flat && !has_border) || !is_large {
            Verdict::Regular { mask, bound }
        } else {
            Verdict::Unsettled
        })
    }
}
