//! One round for one cluster: probing it, splitting its cells, and grouping what stays unsettled.

use isotopy_condition::Rule;
use isotopy_interval::bernstein::Part;
use rayon::prelude::*;

use super::{Cluster, Outcome, touching};
use crate::Cell;
use crate::error::{Error, Obstacle, Result};
use crate::judge::{Judge, Live, Unsettled, Verdict};
use crate::local::face_parts;
use crate::monotone::is_monotone_in_pieces;
use crate::node::{Candidate, Finding, Surroundings};
use crate::policy::{Policy, budget, effort};
use crate::probe;

/// What became of a cluster in a round.
pub(super) enum Split<'a> {
    /// It is too small to split, or it looks singular and grows.
    DroppedOut,
    Done {
        settled: Outcome,
        children: Vec<Cluster<'a>>,
        looks_singular: bool,
    },
}

/// What all clusters of a round are split with.
pub(super) struct Splitter<'a, 'j> {
    pub judge: &'j Judge<'a>,
    /// There is none where no cell may be hard.
    pub policy: Option<&'j Policy>,
    /// Whether unsettled children keep their tables for the next round.
    pub keeps_tables: bool,
}

/// What each task needs of the cluster that is being split.
struct Parent<'c, 'a> {
    /// Its cells are taken out, and are with the tasks.
    cluster: &'c Cluster<'a>,
    /// Where those cells are, ascending.
    cells: &'c [Cell],
    seeks_nodes: bool,
}

/// The children of some cells.
#[derive(Default)]
struct Children<'a> {
    settled: Outcome,
    /// These include the cells in which a node was found, until that is accepted.
    unsettled: Vec<Unsettled<'a>>,
    findings: Vec<(Cell, Finding)>,
    work: u64,
}

impl<'a> Splitter<'a, '_> {
    /// Splits a cluster, unless it drops out.
    pub fn split(&self, mut cluster: Cluster<'a>, work: &mut u64) -> Result<Split<'a>> {
        let judge = self.judge;
        let summary = cluster.summary();
        if !cluster.cells.iter().all(|unsettled| judge.grid.can_split(unsettled.cell)) {
            return Ok(Split::DroppedOut);
        }
        let looks_singular = match self.policy.and_then(|policy| policy.probe_for(summary)) {
            Some(probe) => probe::looks_singular(judge, &cluster.cells, probe, work)?,
            None => false,
        };
        if looks_singular
            && !self.policy.is_some_and(|policy| policy.wants_smaller_cells(summary))
            && probe::grows(judge, &cluster.cells, work)?
        {
            return Ok(Split::DroppedOut);
        }

        let mut cells = std::mem::take(&mut cluster.cells);
        let places: Vec<_> = cells.iter().map(|unsettled| unsettled.cell).collect();
        let seeks_nodes = judge.options.nodes && !looks_singular;
        let parent = Parent { cluster: &cluster, cells: &places, seeks_nodes };
        let tasks = cells.par_chunks_mut(effort::TASK_CELLS);
        let tasks =
            tasks.map(|cells| self.split_cells(cells, &parent)).collect::<Result<Vec<_>>>()?;

        // The tasks are gathered in order, so that which node is accepted does not depend on
        // timing.
        let mut settled = Outcome::default();
        let mut rest = Vec::new();
        let mut candidates = Vec::new();
        for children in tasks {
            settled.append(children.settled);
            rest.extend(children.unsettled);
            *work += children.work;
            for (cell, finding) in children.findings {
                match finding {
                    // Two node cells must not touch, as neither meshes its own boundary.
                    Finding::Node(_)
                        if settled.nodes.iter().any(|node| node.cell.touches(cell)) => {}
                    Finding::Node(node) => settled.nodes.push(node),
                    Finding::NoNode => cluster.without_node.push(cell),
                    Finding::Singular(near) => {
                        return Err(Error::Undecided { near, obstacle: Obstacle::Singular });
                    }
                    Finding::Near(candidate) => candidates.push(candidate),
                    Finding::Nothing => {}
                }
            }
        }
        rest.retain(|unsettled| !settled.nodes.iter().any(|node| node.cell == unsettled.cell));
        cluster.node_cells.extend(settled.nodes.iter().map(|node| node.cell));

        let left = cluster.credit.saturating_sub(*work);
        let credit = budget::credit_per_child(left, summary, looks_singular, rest.len());
        let groups = touching::components(rest).into_iter();
        let children = groups.map(|cells| child(&cluster, cells, &candidates, credit)).collect();
        Ok(Split::Done { settled, children, looks_singular })
    }

    /// One task: splits some cells of a cluster, and judges their children.
    fn split_cells(&self, cells: &mut [Unsettled<'a>], parent: &Parent) -> Result<Children<'a>> {
        let mut children = Children::default();
        for cell in cells {
            for mut child in self.judge.split(cell, &mut children.work)? {
                if self.settle(&mut child, parent, &mut children)? {
                    continue;
                }
                match self.seek_node(&mut child, parent, &mut children.work)? {
                    Finding::Nothing => {}
                    finding => children.findings.push((child.cell, finding)),
                }
                if !self.keeps_tables {
                    child.drop_cheap_tables();
                }
                children.unsettled.push(child);
            }
            // The parent's tables are freed at once, to keep the peak of memory low.
            cell.live.clear();
        }
        Ok(children)
    }

    /// Whether a child is empty, or is settled and has been added to the settled `children`.
    fn settle(
        &self,
        child: &mut Unsettled<'a>,
        parent: &Parent,
        children: &mut Children,
    ) -> Result<bool> {
        let cell = child.cell;
        let is_beside = |point: &Candidate| point.is_beside(cell, self.judge.grid.dimension());
        Ok(match self.judge.settle(child, &mut children.work)? {
            Verdict::Empty => true,
            // A node's cell needs neighbours that are no larger, so these are split along with it.
            Verdict::Regular { .. } | Verdict::Compound(_)
                if parent.cluster.candidates.iter().any(is_beside) =>
            {
                false
            }
            Verdict::Regular { mask, bound } => {
                let leaf = self.judge.leaf(child, mask, bound, &mut children.work)?;
                leaf.map(|leaf| children.settled.leaves.push(leaf)).is_some()
            }
            Verdict::Compound(compound) => {
                children.settled.compounds.push(*compound);
                true
            }
            Verdict::Block(_) | Verdict::Unsettled => false,
        })
    }

    /// Looks for a node in an unsettled child, unless none can be there or be accepted.
    fn seek_node(
        &self,
        child: &mut Unsettled<'a>,
        parent: &Parent,
        work: &mut u64,
    ) -> Result<Finding> {
        let Cluster { node_cells, without_node, candidates, .. } = parent.cluster;
        let is_smooth = child.live.len() == 1 && child.live[0].monotone.contains(&true);
        if !parent.seeks_nodes
            || is_smooth
            || child.needs_sample()
            || node_cells.iter().any(|cell| cell.touches(child.cell))
            || without_node.iter().any(|&cell| child.cell.ancestor(cell.level) == cell)
        {
            return Ok(Finding::Nothing);
        }
        let is_surrounded = &|child: &Unsettled<'a>| self.is_surrounded(child, parent.cells);
        let around = Surroundings { is_surrounded, candidates, size: parent.cells.len() };
        Ok(match self.judge.find_node(child, &around, work)? {
            Finding::Node(node) => Finding::Node(self.judge.tagged(node, child)?),
            other => other,
        })
    }

    /// Whether the mesh on a node cell's boundary can come from its neighbours: across each face
    /// that the set may meet there are cells that are no larger, because their parent was split.
    fn is_surrounded(&self, child: &Unsettled<'a>, parents: &[Cell]) -> bool {
        (0..2 * self.judge.grid.dimension() as u8).all(|face| {
            let across = child.cell.across(face);
            let parts = face_parts(face);
            let sign = |live: &Live| {
                let local = live.local.as_ref()?;
                let corner = parts.map(|part| f64::from(part == Part::High));
                let in_pieces =
                    || is_monotone_in_pieces(local, parts, None).then(|| local.sign_at(corner));
                local.sign(parts, [0; 3]).or_else(|| in_pieces()?)
            };
            // A factor may cross the face where it is no part of a set.
            let given = |rule: &'a Rule, live: &Live| {
                sign(live).map_or(rule, |is_positive| rule.given(live.factor as usize, is_positive))
            };
            parents.binary_search(&across.ancestor(across.level - 1)).is_ok()
                || match child.rule {
                    Some(rule) => child.live.iter().fold(rule, given).constant().is_some(),
                    None => child.live.iter().all(|live| sign(live).is_some()),
                }
        })
    }
}

/// The cluster of some connected children, with what concerns it of all that the split has found.
fn child<'a>(
    parent: &Cluster,
    cells: Vec<Unsettled<'a>>,
    candidates: &[Candidate],
    credit_per_cell: u64,
) -> Cluster<'a> {
    let touches = |other: &Cell| cells.iter().any(|own| other.touches(own.cell));
    let holds =
        |point: &&Candidate| cells.binary_search_by_key(&point.cell, |own| own.cell).is_ok();
    Cluster {
        node_cells: parent.node_cells.iter().copied().filter(touches).collect(),
        without_node: parent.without_node.iter().copied().filter(touches).collect(),
        candidates: candidates.iter().filter(holds).cloned().collect(),
        credit: credit_per_cell * cells.len() as u64,
        cells,
    }
}
