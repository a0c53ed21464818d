//! The checks that look only at the star of each vertex.
//!
//! In a real algebraic set the link of every point has an even Euler characteristic (Sullivan,
//! "Combinatorial invariants of analytic spaces"). So, off the faces of the box, an edge has an
//! even number of triangles, and a vertex an even number of edges and triangles together.
//!
//! Off the singular set the zero set is a manifold, and the mesh is the part of it in the box. On a
//! face, tangency can leave any number of arcs and points of a smooth link, but nothing branches.

use super::{Defect, Scope, typed};
use crate::star::{Stars, opposite};
use crate::{Mesh, VertexId};
use rayon::prelude::*;
use smallvec::SmallVec;

/// Checks the vertices in a scope, which holds every singular one.
pub(super) fn check(mesh: &Mesh, scope: &Scope) -> Result<(), Defect> {
    let Some(last) = scope.vertices.iter().rposition(|&is_in| is_in) else { return Ok(()) };
    let count = mesh.vertices().len();
    let place = |v: u32| scope.vertices[v as usize].then_some(v as usize);
    let stars = |ids: &[u32]| Stars::new(ids, last + 1, place);
    let mut is_point = vec![false; count];
    mesh.points().iter().for_each(|&v| is_point[v as usize] = true);
    let links = Links {
        mesh,
        triangles: stars(mesh.triangles().as_flattened()),
        edges: stars(mesh.edges().as_flattened()),
        faces: mesh.face_masks(),
        singular: mesh.labelled_flags(),
        is_point,
    };
    let vertices = (0..last as u32 + 1).into_par_iter().filter(|&v| scope.vertices[v as usize]);
    if let Some(defect) = vertices.find_map_first(|v| links.check_vertex(v).err()) {
        return Err(defect);
    }
    let joined = |&&[a, b]: &&[u32; 2]| {
        links.bare_neighbours(a).chain(links.sides(a).flatten()).any(|v| v == b)
    };
    match mesh.singular_edges().iter().chain(mesh.creases()).find(|edge| !joined(edge)) {
        Some(edge) => Err(Defect::NoSuchEdge { simplex: typed(edge), at: mesh[VertexId(edge[0])] }),
        None => Ok(()),
    }
}

struct Links<'a> {
    mesh: &'a Mesh,
    triangles: Stars,
    edges: Stars,
    faces: Vec<u8>,
    singular: Vec<bool>,
    is_point: Vec<bool>,
}

impl Links<'_> {
    fn sides(&self, v: u32) -> impl Iterator<Item = [u32; 2]> {
        self.triangles.at(v as usize).iter().map(|&corner| opposite(self.mesh, corner))
    }

    fn bare_neighbours(&self, v: u32) -> impl Iterator<Item = u32> {
        let ends = self.mesh.edges().as_flattened();
        self.edges.at(v as usize).iter().map(|&end| ends[end as usize ^ 1])
    }

    fn check_vertex(&self, v: u32) -> Result<(), Defect> {
        let vertex = VertexId(v);
        let at = self.mesh[vertex];
        let faces = self.faces[v as usize];
        let singular = self.singular[v as usize];
        let mut sides: SmallVec<[[u32; 2]; 16]> = self.sides(v).collect();
        let bare = self.edges.at(v as usize).len();
        if sides.is_empty() && bare == 0 && !self.is_point[v as usize] {
            return Err(Defect::Unused { vertex, at });
        }
        // Whether the edge to w is in no face of the box, and whether it is not labelled singular.
        let inner = |w: u32| faces & self.faces[w as usize] == 0;
        let smooth = |w: u32| !(singular && self.mesh.is_labelled_edge(v, w));
        // A set that is not algebraic may end at its labels.
        let may_end = singular && self.mesh.is_of_set();

        // Each triangle leaves v along one edge and returns along another. A spoke is that edge's
        // far end, and whether the triangle returns along it.
        let mut spokes: SmallVec<[(u32, bool); 32]> =
            sides.iter().flat_map(|&[a, b]| [(a, false), (b, true)]).collect();
        spokes.sort_unstable();
        let mut edges = bare;
        for run in spokes.chunk_by(|a, b| a.0 == b.0) {
            let w = run[0].0;
            edges += 1;
            if run.len() % 2 == 1 && inner(w) && (!may_end || smooth(w)) {
                return Err(Defect::Crack { simplex: typed(&[v, w]), at });
            } else if run.len() > 2 && smooth(w) {
                return Err(Defect::Unlabelled { simplex: typed(&[v, w]), at });
            } else if run.len() == 2 && run[0] == run[1] && smooth(w) {
                return Err(Defect::Orientation { simplex: typed(&[v, w]), at });
            }
        }
        // The Euler characteristic of the link.
        if faces == 0 && !may_end && (edges + sides.len()) % 2 == 1 {
            return Err(Defect::Crack { simplex: vec![vertex], at });
        }
        // A smooth surface has no bare edge, except where it touches a face of the box.
        let is_on_curve =
            self.mesh.parts.set.is_some() && bare > 0 && (singular || sides.is_empty());
        let surface = self.mesh.dimension() == 3 && !is_on_curve;
        if let Some(w) = self.bare_neighbours(v).find(|&w| surface && inner(w) && smooth(w)) {
            return Err(Defect::Unlabelled { simplex: typed(&[v, w]), at });
        }
        let manifold = singular
            || match (surface, faces == 0) {
                (true, true) => is_one_circle(&mut sides),
                (true, false) => true,
                (false, true) => bare == 2,
                (false, false) => bare <= 2,
            };
        if manifold { Ok(()) } else { Err(Defect::Unlabelled { simplex: vec![vertex], at }) }
    }
}

/// Whether directed sides form one cycle, given that no vertex is an end of more than two.
pub(crate) fn is_one_circle(sides: &mut [[u32; 2]]) -> bool {
    sides.sort_unstable();
    let Some(&[start, mut end]) = sides.first() else { return false };
    for _ in 1..sides.len() {
        match sides.binary_search_by_key(&end, |side| side[0]) {
            Ok(next) if end != start => end = sides[next][1],
            _ => return false,
        }
    }
    end == start
}
