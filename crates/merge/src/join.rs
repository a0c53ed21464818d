//! Joining the patches of the hard cells to one another and to the regular cells.
//!
//! Everything here is in the frame of the projection. Hard cells that touch have one size, and no
//! regular cell beside them is smaller, so their faces and edges are never cut further.

use isotopy_curve2d::{Faces, Patch, Vertex};
use isotopy_poly::Context;
use isotopy_pvmesh::{Seam, Subdivision};
use rustc_hash::FxHashMap;

use crate::Error;
use crate::assembly::{Assembly, Enclosure, Room};
use crate::collar::has_collar;
use crate::frame::Frame;
use crate::trace::Trace;

/// A corner of the grid, or a root on the edge that starts there.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Place {
    level: u32,
    corner: [u64; 3],
    /// The edge's axis, and how many roots come before this one.
    root: Option<(usize, usize)>,
}

/// A face of a hard cell: the cell's number, the axis, and whether it is the upper one.
type Face = (usize, usize, bool);

pub(crate) struct Joiner<'a> {
    cells: &'a Subdivision,
    frame: Frame,
    patches: &'a [Patch],
    numbers: FxHashMap<(u32, [u64; 3]), usize>,
    assembly: Assembly,
    /// For each cell, the number of its first vertex.
    firsts: Vec<u32>,
    places: FxHashMap<Place, u32>,
    arcs: Vec<(Face, [u32; 2])>,
}

impl<'a> Joiner<'a> {
    pub fn new(cells: &'a Subdivision, frame: Frame, patches: &'a [Patch]) -> Self {
        let numbered = cells.hard_cells().iter().enumerate();
        let numbers =
            numbered.map(|(n, cell)| ((cell.level(), frame.to_local(cell.index())), n)).collect();
        let (assembly, firsts, places, arcs) = Default::default();
        Self { cells, frame, patches, numbers, assembly, firsts, places, arcs }
    }

    fn address(&self, cell: usize) -> (u32, [u64; 3]) {
        let cell = self.cells.hard_cells()[cell];
        (cell.level(), self.frame.to_local(cell.index()))
    }

    /// The faces of a cell that are not in faces of the box.
    fn inner(&self, cell: usize) -> Faces {
        let (level, index) = self.address(cell);
        (0..self.cells.dimension()).fold(Faces::default(), |faces, axis| {
            let end = self.cells.planes_end(self.frame.world(axis), level);
            faces | Faces::ends(axis, index[axis] > 0, index[axis] + 1 < end)
        })
    }

    /// The hard cell across a face, if there is one.
    fn across(&self, (cell, axis, upper): Face) -> Option<usize> {
        let (level, mut index) = self.address(cell);
        index[axis] = if upper { index[axis] + 1 } else { index[axis].checked_sub(1)? };
        self.numbers.get(&(level, index)).copied()
    }

    /// Whether the set meets a face only along a face of the box that it contains, unless the cell
    /// across is hard. The subdivision joins that side by itself.
    fn is_walled(&self, (cell, axis, _): Face) -> bool {
        self.cells.is_walled(self.cells.hard_cells()[cell], self.frame.world(axis))
    }

    fn room(&self, cell: usize) -> Room {
        let (level, index) = self.address(cell);
        Room::new([0, 1, 2].map(|axis| match axis < self.cells.dimension() {
            true => {
                [0, 1].map(|up| self.cells.plane(self.frame.world(axis), level, index[axis] + up))
            }
            false => [0.0; 2],
        }))
    }

    fn trace(&self, (cell, axis, upper): Face) -> Result<Trace, Error> {
        Trace::new(&self.patches[cell], self.firsts[cell], (axis, upper), self.inner(cell))
    }

    /// The cells whose top is lowered for a strip: those whose top curve faces a hard cell, and
    /// those that share a vertex of their top with such a cell.
    fn collars(&self) -> Vec<bool> {
        let tops = |cell: usize| {
            self.patches[cell].vertices().iter().map(Vertex::faces).filter(|f| f.contains(2, true))
        };
        let mut pending: Vec<usize> = (0..self.patches.len())
            .filter(|&cell| self.across((cell, 2, true)).is_some() && tops(cell).next().is_some())
            .collect();
        let mut collared = vec![false; self.patches.len()];
        while let Some(cell) = pending.pop() {
            if !std::mem::replace(&mut collared[cell], true) {
                let reached = tops(cell).fold(Faces::default(), |all, faces| all | faces);
                let sides =
                    faces_across(0..2).filter(|&(axis, upper)| reached.contains(axis, upper));
                pending.extend(sides.filter_map(|(axis, upper)| self.across((cell, axis, upper))));
            }
        }
        collared
    }

    /// Identifies vertices on the corners and edges of a cell with those of other cells there.
    fn register(&mut self, cell: usize, vertices: impl Iterator<Item = (Vertex, u32)>) {
        let (dimension, (level, index)) = (self.cells.dimension(), self.address(cell));
        let on_skeleton: Vec<_> =
            vertices.filter(|v| v.0.faces().count() + 1 >= dimension).collect();
        let corners: Vec<Faces> = self.patches[cell]
            .vertices()
            .iter()
            .map(Vertex::faces)
            .filter(|f| f.count() == 3)
            .collect();
        for (rank, &(vertex, id)) in on_skeleton.iter().enumerate() {
            let faces = vertex.faces();
            let free = (0..dimension)
                .find(|&axis| !faces.contains(axis, false) && !faces.contains(axis, true));
            // An edge with a corner on the surface may lie in it, and then cells sample it
            // differently. All cells around it are hard, and their faces join them.
            if free.is_some() && corners.iter().any(|&corner| corner & faces == faces) {
                continue;
            }
            let before =
                on_skeleton[..rank].iter().filter(|other| other.0.faces() == faces).count();
            let corner = [0, 1, 2].map(|axis| index[axis] + u64::from(faces.contains(axis, true)));
            let known = *self
                .places
                .entry(Place { level, corner, root: free.map(|axis| (axis, before)) })
                .or_insert(id);
            self.assembly.identify(known, id);
        }
    }

    /// In the plane, cells meet in points, which are identified already.
    fn check_sides(&self, cell: usize) -> Result<(), Error> {
        let (patch, inner) = (&self.patches[cell], self.inner(cell));
        let faces = |v: u32| patch.vertices()[v as usize].faces();
        if patch.edges().iter().any(|&[a, b]| (faces(a) & faces(b) & inner).count() > 0) {
            return Err(Error::Degenerate("contains a line of the curve"));
        }
        for (axis, upper) in faces_across(0..2).filter(|&(axis, upper)| inner.contains(axis, upper))
        {
            let mut on_side =
                (0..patch.vertices().len() as u32).filter(|&v| faces(v).contains(axis, upper));
            let crosses = |v: u32| {
                faces(v).count() == 1
                    && patch.edges().iter().filter(|e| e.contains(&v)).count() == 1
            };
            let face = (cell, axis, upper);
            if self.across(face).is_none() && !self.is_walled(face) && !on_side.all(crosses) {
                return Err(Error::Degenerate("is tangent to the curve beside a regular cell"));
            }
        }
        Ok(())
    }

    fn join_faces(&mut self, cell: usize, collared: bool) -> Result<(), Error> {
        let inner = self.inner(cell);
        if (self.patches[cell].rigid_faces() & inner).count() > 0 {
            return Err(Error::Degenerate("contains a line of the surface"));
        }
        for (axis, upper) in faces_across(0..3).filter(|&(axis, upper)| inner.contains(axis, upper))
        {
            let face = (cell, axis, upper);
            match self.across(face) {
                _ if collared && (axis, upper) == (2, true) => self.add_collar(cell)?,
                Some(other) if upper => {
                    let (own, theirs) = (
                        self.trace(face)?.skeleton(),
                        self.trace((other, axis, false))?.skeleton(),
                    );
                    own.agrees_with(&theirs, axis)?;
                    self.assembly.share(&own, &theirs, axis);
                }
                Some(_) => {}
                None => self.add_arcs(face, &self.trace(face)?)?,
            }
        }
        Ok(())
    }

    fn add_arcs(&mut self, face: Face, trace: &Trace) -> Result<(), Error> {
        if !self.is_walled(face) {
            self.arcs.extend(trace.arcs()?.map(|edge| (face, edge)));
        }
        Ok(())
    }

    /// Zips a cell's lowered top to the hard cell above, or else to a copy at the true height.
    fn add_collar(&mut self, cell: usize) -> Result<(), Error> {
        let top = self.trace((cell, 2, true))?;
        if !has_collar(&self.patches[cell]) {
            return Err(Error::Degenerate("is at a critical height of the surface"));
        }
        let above = match self.across((cell, 2, true)) {
            Some(other) => self.trace((other, 2, false))?,
            None => {
                let (mut lid, vertices) = (top.clone(), top.vertices());
                let first = self.assembly.add_vertices(&vertices, &self.room(cell))?;
                lid.ids = (first..).take(vertices.len()).collect();
                self.register(cell, vertices.into_iter().zip(first..));
                self.add_arcs((cell, 2, true), &lid)?;
                lid
            }
        };
        let (low, high) = (top.skeleton(), above.skeleton());
        low.agrees_with(&high, 2)?;
        self.assembly.zip(&low, &high);
        for (low, high) in low.keys.iter().zip(&high.keys) {
            let sides = low.vertex.faces() & self.inner(cell);
            for (axis, upper) in
                faces_across(0..2).filter(|&(axis, upper)| sides.contains(axis, upper))
            {
                if self.across((cell, axis, upper)).is_none() {
                    self.arcs.push(((cell, axis, upper), [low.id, high.id]));
                }
            }
        }
        Ok(())
    }

    pub fn run(mut self, context: &Context) -> Result<(Seam, Vec<Enclosure>), Error> {
        let collars = self.collars();
        for (cell, patch) in self.patches.iter().enumerate() {
            context.check()?;
            let room = if collars[cell] { self.room(cell).lowered() } else { self.room(cell) };
            let first = self.assembly.add_patch(patch, &room)?;
            self.firsts.push(first);
            let numbered = patch.vertices().iter().copied().zip(first..);
            self.register(
                cell,
                numbered.filter(|v| !(collars[cell] && v.0.faces().contains(2, true))),
            );
        }
        for (cell, &collared) in collars.iter().enumerate() {
            context.check()?;
            match self.cells.dimension() {
                2 => self.check_sides(cell)?,
                _ => self.join_faces(cell, collared)?,
            }
        }
        let Self { cells, frame, assembly, places, arcs, .. } = self;
        let placed = assembly.place(frame)?;
        let mut seam = Seam::new()
            .vertices(placed.vertices)
            .triangles(placed.triangles)
            .edges(placed.edges)
            .points(placed.points)
            .singular_vertices(placed.singular_vertices)
            .singular_edges(placed.singular_edges);
        let mut places: Vec<_> = places.into_iter().collect();
        places.sort_unstable();
        for (Place { level, corner, root }, id) in places {
            if let Some((axis, _)) = root {
                seam.edge_root(
                    level,
                    frame.world(axis),
                    frame.to_world(corner),
                    placed.ids[id as usize],
                );
            }
        }
        for ((cell, axis, upper), edge) in arcs {
            seam.arc(
                cells.hard_cells()[cell],
                frame.world(axis),
                upper,
                edge.map(|v| placed.ids[v as usize]),
            );
        }
        Ok((seam, placed.enclosures))
    }
}

/// The lower and upper face across each of some axes.
fn faces_across(axes: std::ops::Range<usize>) -> impl Iterator<Item = (usize, bool)> {
    axes.flat_map(|axis| [(axis, false), (axis, true)])
}
