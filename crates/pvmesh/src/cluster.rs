//! Refining the cells that the diameter leaves unsettled, in rounds.
//!
//! A *cluster* is a set of unsettled cells of one level, connected through faces, edges and
//! corners, that touches no other. It is [split] as a whole or not at all. The clusters that
//! were seen form a tree, from which the hard ones are [chosen](choose) at the end. These modules
//! are only the mechanism: **when a cluster is split, and when it stays hard, is stated in
//! [`policy`].**
//!
//! **Claim.** Whichever clusters are left hard, hard cells that touch have one level, and no cell
//! that touches one is smaller.
//!
//! 1. Descendants lie inside their ancestors. So cells that come from two clusters, neither of
//!    which descends from the other, never touch.
//! 2. A hard cluster has no descendants. So a cell that touches it is in it, or was settled in the
//!    descent or in the split of one of its ancestors.
//! 3. Those cells are of its own level or a coarser one.

pub(crate) mod choose;
mod diagnose;
pub(crate) mod exhaust;
mod split;
mod touching;

use isotopy_condition::Known;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::Cell;
use crate::compound::Compound;
use crate::error::Result;
use crate::grid::Grid;
use crate::judge::{Judge, Unsettled};
use crate::leaf::Leaf;
use crate::node::{Candidate, Node};
use crate::policy::{self, Budget, Policy, Round, Summary, budget, effort};
use crate::probe;
use crate::source::Source;
use choose::Tree;
use split::{Split, Splitter};

/// A cell that is left to algebra.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hard {
    pub cell: Cell,
    /// The factors that may vanish on it.
    pub factors: SmallVec<[usize; 2]>,
    /// For a set, the signs of the others that matter.
    pub known: Known,
}

/// What became of the unsettled cells.
#[derive(Default)]
pub(crate) struct Outcome {
    pub leaves: Vec<Leaf>,
    pub compounds: Vec<Compound>,
    pub nodes: Vec<Node>,
    pub hard: Vec<Hard>,
}

impl Outcome {
    fn append(&mut self, mut other: Self) {
        self.leaves.append(&mut other.leaves);
        self.compounds.append(&mut other.compounds);
        self.nodes.append(&mut other.nodes);
        self.hard.append(&mut other.hard);
    }
}

/// A cluster that is in play.
#[derive(Default)]
struct Cluster<'a> {
    /// Ascending, and never empty.
    cells: Vec<Unsettled<'a>>,
    /// The node cells that it touches. While there are any it cannot be left hard.
    node_cells: Vec<Cell>,
    /// Cells that it touches whose critical point is no provable node. None is sought in them
    /// again.
    without_node: Vec<Cell>,
    /// Critical points in it that may yet be proved nodes.
    candidates: Vec<Candidate>,
    /// The work that it may still take once algebra is expected.
    credit: u64,
}

impl Cluster<'_> {
    fn summary(&self) -> Summary {
        Summary {
            size: self.cells.len(),
            level: self.cells[0].cell.level,
            has_critical_point: !self.node_cells.is_empty()
                || !self.without_node.is_empty()
                || !self.candidates.is_empty(),
        }
    }

    /// The work of splitting it once.
    fn cost(&self, judge: &Judge) -> u64 {
        let lives = self.cells.iter().flat_map(|unsettled| &unsettled.live);
        lives.map(|live| judge.source(live.factor).costs.split).sum()
    }

    /// Whether the set is proved smooth in all the cells, and transversal to the box in most. What
    /// keeps such cells unsettled is a near tangency with an inner plane, which splitting ends.
    fn is_smooth(&self, grid: &Grid) -> bool {
        let mut transversal = 0;
        for Unsettled { cell, live, .. } in &self.cells {
            let [live] = &live[..] else { return false };
            if !live.monotone.contains(&true) {
                return false;
            }
            // The factor is monotone along a line within each face of the box that the cell is on.
            let is_inner = |axis| [false, true].iter().all(|&up| !grid.is_on(*cell, (axis, up)));
            transversal += usize::from((0..3).any(|axis| live.monotone[axis] && is_inner(axis)));
        }
        2 * transversal > self.cells.len()
    }
}

/// Settles what it can of the unsettled cells of the base level, and leaves the rest hard. The
/// numbered steps are those of the [`policy`].
pub(crate) fn resolve<'a>(judge: &Judge<'a>, cells: Vec<Unsettled<'a>>) -> Result<Outcome> {
    let grid = judge.grid;
    let deepest = grid.deepest(grid.base)?;

    // 1. What algebra would cost, and so what splitting may.
    let without_algebra = judge.options.without_algebra;
    let algebra = if without_algebra {
        budget::WITHOUT_ALGEBRA
    } else {
        policy::cost::algebra(judge.sources.iter().filter_map(Source::poly), grid.dimension())
    };
    let policy = Policy::new(algebra, grid, deepest);
    let mut budget = Budget::new(algebra, grid.dimension(), without_algebra);
    let mut tree = Tree::default();
    // Each cluster in play, after its number in the tree.
    let mut in_play = Vec::new();
    for cells in touching::components(cells) {
        let mut cluster = Cluster { cells, ..Cluster::default() };
        cluster.credit =
            budget::first_credit(algebra, grid.base, cluster.cells.len(), cluster.cost(judge));
        in_play.push((tree.add_root(&cluster), cluster));
    }

    // 2. The rounds. Each goes down a level, so they end where cells are too small to split.
    let table_bytes = judge.sources.iter().map(|source| source.local_size()).max().unwrap_or(0);
    loop {
        let clusters = || in_play.iter().map(|(_, cluster)| cluster);
        let round = Round {
            cells: clusters().map(|cluster| cluster.cells.len()).sum(),
            cost: clusters().map(|cluster| cluster.cost(judge)).sum(),
        };
        if let Some(most) = budget.cusp_test(round)
            && probe::has_cusp(judge, most)?
        {
            budget.found_cusp();
        }
        let can_pay = |cluster: &Cluster| round.is_affordable(cluster.credit, cluster.cost(judge));
        let is_stuck = |cluster: &Cluster| !can_pay(cluster) && !cluster.is_smooth(grid);
        if budget.enforces_credit(round, || clusters().any(is_stuck)) {
            in_play.retain(|(_, cluster)| can_pay(cluster));
        }
        if in_play.is_empty() {
            break;
        }

        let keeps_tables = effort::keeps_tables(round.cells, table_bytes);
        let splitter = Splitter { judge, policy: Some(&policy), keeps_tables };
        let split = |(number, cluster): (usize, Cluster<'a>)| {
            let mut work = 0;
            splitter.split(cluster, &mut work).map(|split| (number, split, work))
        };
        let splits = std::mem::take(&mut in_play).into_par_iter().map(split);
        for (number, split, work) in splits.collect::<Result<Vec<_>>>()? {
            budget.spend(work);
            match split {
                Split::DroppedOut => budget.expect_algebra(),
                Split::Done { settled, children, looks_singular } => {
                    if looks_singular {
                        budget.expect_algebra();
                    }
                    in_play.extend(tree.add_split(number, settled, &children).zip(children));
                }
            }
        }
    }

    // 3. The choice.
    Ok(tree.choose(deepest))
}
