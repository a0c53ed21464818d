//! The meshes of the cells of nodes and necks. None of their neighbours is hard, or larger.

use super::Assembler;
use crate::error::Result;
use crate::junction::{Arc, Inbox};

impl Assembler<'_> {
    /// Cones each node cell's boundary, and fills each neck.
    pub fn fill_nodes(&mut self, inbox: &Inbox) -> Result<()> {
        for node in self.cells.nodes() {
            let arcs = inbox.get(node.cell).unwrap_or_default();
            if arcs.is_empty() && !node.counts_alone {
                continue;
            }
            let apex = self.push_vertex(node.at(), 0.0);
            self.mesh.singular_vertices.push(apex);
            self.mesh.tag([apex; 2], node.tag);
            if arcs.is_empty() {
                self.mesh.points.push(apex);
            } else if self.cells.dimension() == 3 {
                self.cone(apex, arcs);
            } else {
                for arc in arcs {
                    self.mesh.edges.push([apex, arc.ends[0]]);
                    self.mesh.tag([apex, arc.ends[0]], arc.tag);
                }
            }
            self.bound_new(|this| Ok(this.cells.grid.diameter(node.cell)))?;
        }
        for node in &self.cells.necks {
            let arcs = inbox.get(node.cell).unwrap_or_default();
            let (neck, known) = (node.neck.as_ref(), &self.mesh.vertices);
            let filled = neck.and_then(|neck| match self.cells.dimension() {
                2 => neck.fill_in_plane(arcs, known).map(|(new, edges)| (new, edges, Vec::new())),
                _ => neck.fill(arcs, known).map(|(new, triangles)| (new, Vec::new(), triangles)),
            });
            let (vertices, edges, triangles) = filled.ok_or_else(|| self.mismatch(node.cell))?;
            vertices.into_iter().for_each(|point| _ = self.push_vertex(point, f64::INFINITY));
            edges.iter().for_each(|&edge| self.mesh.tag(edge, node.tag));
            self.mesh.edges.extend(edges);
            self.mesh.triangles.extend(triangles);
            self.mesh.tag_new(node.tag);
            self.bound_new(|this| Ok(this.cells.grid.diameter(node.cell)))?;
        }
        Ok(())
    }

    /// Joins a node of a surface to the arcs and the marks on the boundary of its cell.
    fn cone(&mut self, apex: u32, arcs: &[Arc]) {
        let sides = || arcs.iter().filter(|arc| arc.mark().is_none());
        for &Arc { ends: [a, b], tag, .. } in sides() {
            self.mesh.triangles.push([apex, b, a]);
            self.mesh.tag_new(tag);
        }
        for (mark, tag) in arcs.iter().filter_map(|arc| Some((arc.mark()?, arc.tag))) {
            self.mesh.singular_edges.push([apex, mark]);
            self.mesh.tag([apex, mark], tag);
            if sides().all(|arc| !arc.ends.contains(&mark)) {
                self.mesh.edges.push([apex, mark]);
            }
        }
        // A zero set has no marks. Two arcs start where its sheets cross.
        let mut starts: Vec<_> = sides().map(|arc| arc.ends[0]).collect();
        starts.sort_unstable();
        let crossings = starts.windows(2).filter(|pair| pair[0] == pair[1]);
        self.mesh.singular_edges.extend(crossings.map(|pair| [apex, pair[0]]));
    }
}
