//! Lifting the triangulated plane to the surface.
//!
//! A sheet over a plane triangle tends to one section over each corner, and these three are a
//! triangle. Triangles over one plane triangle are ordered weakly at all three corners, and share
//! a side only where their sheets do, so they meet only in shared faces.

use isotopy_curve2d::{Error, Faces, Node, Patch, Vertex};

use crate::cells::Cells;
use crate::cone::Slabs;
use crate::incidence::{Incidence, Reach};
use crate::plan::Plan;
use crate::signs::Signs;

const ABSENT: u32 = u32::MAX;

/// The complex under construction.
pub(crate) struct Lift<'a> {
    pub cells: &'a Cells<'a>,
    incidence: &'a Incidence,
    plan: &'a Plan,
    vertices: Vec<Vertex>,
    /// The vertex at each position of each node's stack, from `starts[node]` on.
    ids: Vec<u32>,
    starts: Vec<usize>,
    pub triangles: Vec<[u32; 3]>,
    edges: Vec<([u32; 2], bool)>,
}

pub(crate) fn triangulate(cells: &Cells) -> Result<Patch, Error> {
    let (map, incidence) = (&cells.map, &Incidence::new(cells)?);
    let plan = &Plan::new(cells, incidence)?;
    let (vertices, ids, starts, triangles, edges) = Default::default();
    let mut lift = Lift { cells, incidence, plan, vertices, ids, starts, triangles, edges };
    map.nodes().try_for_each(|node| lift.add_vertices(node))?;
    for node in map.nodes() {
        match node.dimension() {
            1 if map.on_curve(node) => lift.add_edges(node)?,
            2 => lift.add_sector(node)?,
            _ => {}
        }
    }
    let mut rigid = Faces::default();
    for foot in map.nodes().filter(|&node| cells.is_line(node)) {
        rigid = rigid | map.sides(foot);
        lift.add_level_triangles(foot)?;
    }
    Ok(Patch::new(lift.vertices, lift.triangles, &lift.edges)?.with_rigid_faces(rigid))
}

impl Lift<'_> {
    /// The vertex at a position of the stack over a node that is kept.
    pub fn id(&self, node: Node, position: usize) -> u32 {
        self.ids[self.starts[self.cells.number(node)] + position]
    }

    fn keeps(&self, node: Node) -> bool {
        self.plan.keeps(self.cells, node)
    }

    /// Adds a node's vertices, and the edges of a vertical line over it.
    fn add_vertices(&mut self, node: Node) -> Result<(), Error> {
        let cells = self.cells;
        self.starts.push(self.ids.len());
        let Some(model) = cells.lifted(node).filter(|_| self.keeps(node)) else { return Ok(()) };
        let own = cells.own_stack(node)?;
        let stack = own.as_ref().unwrap_or(model);
        let slabs = cells.is_line(node).then(|| Slabs::new(cells, stack));
        let upright = node.dimension() == 0 && !stack.vanishing().is_empty();
        let last = 2 * stack.sections() - 2;
        for position in 0..=last {
            let wanted = match position % 2 {
                0 => cells.on_surface(stack, position / 2),
                _ => slabs.as_ref().is_some_and(|slabs| slabs.apexes.contains(&position)),
            };
            if !wanted {
                self.ids.push(ABSENT);
                continue;
            }
            let id = self.vertices.len() as u32;
            if upright && position > 0 {
                self.edges.push(([id - 1, id], cells.is_singular(stack, (position - 1) | 1)?));
            }
            self.ids.push(id);
            self.vertices.push(Vertex::new(
                cells.local.solver,
                &stack.point(position)?,
                cells.local.bounds,
                [node.column(), node.row(), position],
                cells.map.sides(node) | Faces::ends(2, position == 0, position == last),
                cells.is_singular(stack, position)?,
            )?);
        }
        Ok(())
    }

    /// Adds the sections over an edge on a curve. Over any other, they are in the middle of sheets.
    fn add_edges(&mut self, edge: Node) -> Result<(), Error> {
        let (cells, ends) = (self.cells, self.incidence.ends(self.cells, edge));
        let stack = cells.stack(edge)?;
        for section in (0..stack.sections()).filter(|&s| cells.on_surface(stack, s)) {
            let [a, b] = [0, 1].map(|end| self.id(ends[end].node, ends[end].positions[section]));
            if self.keeps(edge) {
                let middle = self.id(edge, 2 * section);
                let singular = self.vertices[middle as usize].is_singular();
                self.edges.extend([([a, middle], singular), ([middle, b], singular)]);
            } else {
                self.edges.push(([a, b], cells.is_singular(stack, 2 * section)?));
            }
        }
        Ok(())
    }

    /// Adds the sheets over a sector, and the walls on its rim that no earlier sector had.
    fn add_sector(&mut self, sector: Node) -> Result<(), Error> {
        let cells = self.cells;
        let (stack, rim) = (cells.stack(sector)?, self.incidence.rim(cells, sector));
        if rim.is_empty() {
            return Ok(());
        }
        let signs = Signs::new(cells, stack)?;
        let kept: Vec<&Reach> = rim.iter().filter(|reach| self.keeps(reach.node)).collect();
        for section in 0..stack.sections() {
            let Some((factor, _)) = cells.factors_at(stack, section).next() else { continue };
            let upward = signs.above(section, factor);
            let id = |lift: &Self, reach: &Reach| lift.id(reach.node, reach.positions[section]);
            if self.keeps(sector) {
                for (&a, &b) in kept.iter().zip(kept.iter().cycle().skip(1)) {
                    self.add([self.id(sector, 2 * section), id(self, a), id(self, b)], upward);
                }
            } else {
                for triangle in self.plan.staircase(cells, sector) {
                    self.add(triangle.map(|corner| id(self, &rim[corner])), upward);
                }
            }
        }
        for (before, reach) in rim.iter().step_by(2).zip(rim.iter().skip(1).step_by(2)) {
            let first = reach.node > sector || cells.map.sides(reach.node).count() > 0;
            if let Some(&wall) = cells.stack(reach.node)?.vanishing().first().filter(|_| first) {
                self.add_wall(reach, before.node, |beside| signs.above(beside, wall))?;
            }
        }
        Ok(())
    }

    /// Adds the wall over an edge of a sector's rim, which follows the vertex `before` there.
    /// `positive` tells whether the wall should face a gap of the sector's stack.
    fn add_wall(
        &mut self,
        reach: &Reach,
        before: Node,
        positive: impl Fn(usize) -> bool,
    ) -> Result<(), Error> {
        let (cells, edge) = (self.cells, reach.node);
        let stack = cells.stack(edge)?;
        for Reach { node: vertex, positions } in self.incidence.ends(cells, edge) {
            let slabs = cells.is_line(*vertex).then(|| cells.stack(*vertex)).transpose()?;
            let slabs = slabs.map(|line| Slabs::new(cells, line));
            for gap in 0..stack.sections() - 1 {
                // Written (edge, vertex, upward), a triangle faces away from the sector if the
                // vertex follows the edge anticlockwise.
                let beside = reach.positions.partition_point(|&position| position <= 2 * gap) - 1;
                let keep = (*vertex != before) != positive(beside);
                let (low, high) = (self.id(edge, 2 * gap), self.id(edge, 2 * gap + 2));
                let top = match &slabs {
                    Some(slabs) => slabs.apex_above(cells, stack, gap),
                    None => {
                        for step in (positions[gap]..positions[gap + 1]).step_by(2) {
                            self.add(
                                [low, self.id(*vertex, step), self.id(*vertex, step + 2)],
                                keep,
                            );
                        }
                        positions[gap + 1]
                    }
                };
                self.add([low, self.id(*vertex, top), high], keep);
            }
        }
        Ok(())
    }

    pub fn add(&mut self, [a, b, c]: [u32; 3], keep_order: bool) {
        self.triangles.push(if keep_order { [a, b, c] } else { [a, c, b] });
    }
}
