//! The fine surface: where the tetrahedra of the grid, cut along divides, cross the skin.
//!
//! Each point that is made depends only on the edge that it lies on, and divides cut a tetrahedron in
//! the order of their edges. So neighbours agree on their common face, and the surface is closed.

use isotopy_geometry::{Point, dot, normal, square, sub};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::grid::{EDGES, Grid, NodeId, Status, Tetrahedron, edge};
use crate::plan::Plan;
use crate::skeleton::{Probe, SimplexId, Skeleton};
use crate::{Error, divide};

/// The tetrahedra that one thread takes at a time. More share more searches.
const RUN: usize = 2048;

/// A corner of a piece: the ends of the edge whose divide it is on, or one node twice.
type Site = [NodeId; 2];

/// Names a vertex of the surface in all tetrahedra alike, by the sites below and above it.
type Name = [Site; 2];

#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub at: Point,
    pub nearest: SimplexId,
    /// Whether it is on a divide, and so on a crease.
    pub is_on_divide: bool,
}

/// The triangles of all the tetrahedra so far, including those that have since been halved.
#[derive(Default)]
pub(crate) struct Contour {
    divides: FxHashMap<Site, Option<Probe>>,
    numbers: FxHashMap<Name, u32>,
    pub vertices: Vec<Vertex>,
    /// Each faces away from the skeleton.
    pub triangles: Vec<[u32; 3]>,
}

impl Contour {
    /// Makes the triangles of each new tetrahedron.
    pub fn update(
        &mut self,
        grid: &mut Grid,
        skeleton: &Skeleton,
        plan: &Plan,
    ) -> Result<(), Error> {
        let Grid { nodes, cells, .. } = grid;
        let mut cells: Vec<_> = cells.iter_mut().filter(|c| c.status == Status::New).collect();
        let parts = cells.par_chunks_mut(RUN).map(|run| {
            plan.context.check()?;
            let radius = plan.radius;
            let mut cutter = Cutter { skeleton, nodes, radius, known: self, new: Self::default() };
            for cell in run {
                let before = cutter.new.triangles.len();
                cutter.add(cell);
                // Six cuts give at most 64 pieces, of two triangles each.
                cell.triangle_count = (cutter.new.triangles.len() - before) as u8;
            }
            Ok(cutter.new)
        });
        let parts = parts.collect::<Result<Vec<_>, Error>>()?;

        let mut next = self.triangles.len() as u32;
        for cell in cells {
            cell.first_triangle = next;
            cell.status = if cell.triangle_count == 0 { Status::Passed } else { Status::Untested };
            next += u32::from(cell.triangle_count);
        }
        let known = self.vertices.len() as u32;
        parts.into_iter().for_each(|part| self.append(part, known));
        Ok(())
    }

    /// Adds a part whose own vertices are numbered from `known` on. Other parts may have made them too.
    fn append(&mut self, part: Self, known: u32) {
        let mut names = vec![Name::default(); part.vertices.len()];
        part.numbers.into_iter().for_each(|(name, v)| names[(v - known) as usize] = name);
        let number = |(name, vertex)| {
            *self.numbers.entry(name).or_insert_with(|| {
                self.vertices.push(vertex);
                self.vertices.len() as u32 - 1
            })
        };
        let welded: Vec<u32> = names.into_iter().zip(part.vertices).map(number).collect();
        let weld = |v: u32| v.checked_sub(known).map_or(v, |own| welded[own as usize]);
        self.triangles.extend(part.triangles.iter().map(|ids| ids.map(weld)));
        self.divides.extend(part.divides);
    }
}

/// Finds the triangles in a run of tetrahedra.
struct Cutter<'a> {
    skeleton: &'a Skeleton,
    nodes: &'a [Probe],
    radius: f64,
    known: &'a Contour,
    /// What this run adds. The numbers of its vertices follow those that are known.
    new: Contour,
}

impl Cutter<'_> {
    fn add(&mut self, cell: &Tetrahedron) {
        let mut ids = cell.nodes;
        let [a, b, c, d] = ids.map(|id| self.nodes[id as usize].at);
        if dot(normal(a, b, c), sub(d, a)) < 0.0 {
            ids.swap(0, 1);
        }
        let mut cuts: SmallVec<[(Site, Probe); 6]> = SmallVec::new();
        for ends in EDGES.map(|[i, j]| edge(ids[i], ids[j])) {
            cuts.extend(self.divide(ends).map(|probe| (ends, probe)));
        }
        cuts.sort_unstable_by_key(|cut| cut.0);

        // Moving a corner along an edge keeps the orientation.
        let mut pieces: SmallVec<[[Site; 4]; 8]> = smallvec![ids.map(|id| [id; 2])];
        for &(ends, _) in &cuts {
            for place in 0..pieces.len() {
                let corners = ends.map(|id| pieces[place].iter().position(|&site| site == [id; 2]));
                if let [Some(i), Some(j)] = corners {
                    let mut other = pieces[place];
                    pieces[place][i] = ends;
                    other[j] = ends;
                    pieces.push(other);
                }
            }
        }
        let nodes = self.nodes;
        let probe = |site: Site| match cuts.iter().find(|cut| cut.0 == site) {
            Some((_, probe)) => probe,
            None => &nodes[site[0] as usize],
        };
        for piece in pieces {
            self.add_piece(piece.map(|site| (site, probe(site))));
        }
    }

    fn divide(&mut self, ends: Site) -> Option<Probe> {
        let [from, to] = ends.map(|id| &self.nodes[id as usize]);
        divide::is_possible(from, to, self.radius).then(|| {
            let find = || divide::find(self.skeleton, from, to, self.radius);
            let known = self.known.divides.get(&ends);
            *known.unwrap_or_else(|| self.new.divides.entry(ends).or_insert_with(find))
        })?
    }

    /// The first three corners are anticlockwise as seen from the fourth.
    fn add_piece(&mut self, mut corners: [(Site, &Probe); 4]) {
        let mut below = 0;
        let mut is_mirrored = false;
        for i in 0..4 {
            if corners[i].1.distance < self.radius {
                corners.swap(below, i);
                is_mirrored ^= below != i;
                below += 1;
            }
        }
        // The edges that the skin crosses, in order round it.
        let crossed: &[[usize; 2]] = match below {
            1 => &[[0, 1], [0, 2], [0, 3]],
            2 => &[[0, 2], [0, 3], [1, 3], [1, 2]],
            3 => &[[0, 3], [1, 3], [2, 3]],
            _ => return,
        };
        let mut polygon: SmallVec<[u32; 4]> =
            crossed.iter().map(|&[i, j]| self.vertex(corners[i], corners[j])).collect();
        if is_mirrored {
            polygon.reverse();
        }
        let at = |i: usize| {
            let v = polygon[i] as usize;
            self.known
                .vertices
                .get(v)
                .unwrap_or_else(|| &self.new.vertices[v - self.known.vertices.len()])
                .at
        };
        if polygon.len() == 4 && square(sub(at(1), at(3))) < square(sub(at(0), at(2))) {
            polygon.rotate_left(1);
        }
        let fan = polygon[1..].windows(2).map(|pair| [polygon[0], pair[0], pair[1]]);
        self.new.triangles.extend(fan);
    }

    fn vertex(&mut self, below: (Site, &Probe), above: (Site, &Probe)) -> u32 {
        let name = [below.0, above.0];
        if let Some(&known) = self.known.numbers.get(&name) {
            return known;
        }
        *self.new.numbers.entry(name).or_insert_with(|| {
            let Probe { at, nearest, .. } =
                divide::crossing(self.skeleton, below.1, above.1, self.radius);
            let is_on_divide = name.iter().all(|[a, b]| a != b);
            self.new.vertices.push(Vertex { at, nearest, is_on_divide });
            (self.known.vertices.len() + self.new.vertices.len() - 1) as u32
        })
    }
}
