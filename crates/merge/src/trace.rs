//! The curve that a patch leaves on one face of its cell, and the part of it that both cells of
//! that face agree on.

use isotopy_curve2d::{Faces, Patch, Vertex};
use smallvec::SmallVec;

use crate::Error;

/// A vertex of a trace, with its neighbours as positions in the trace.
#[derive(Clone)]
struct Mark {
    vertex: Vertex,
    left: SmallVec<[usize; 2]>,
    right: SmallVec<[usize; 2]>,
    /// Whether an edge joins it to the mark before it, and to the one after it, in its station.
    down: bool,
    up: bool,
}

/// The vertices and edges of a patch in an inner face.
///
/// They come in *stations*, which are lines of the face in ascending order on the axis `along`,
/// and ascend in each station on the axis `across`. An edge joins adjacent stations, or adjacent
/// vertices of one.
#[derive(Clone)]
pub(crate) struct Trace {
    along: usize,
    across: usize,
    marks: Vec<Mark>,
    /// The number of each mark in the assembly.
    pub ids: Vec<u32>,
    /// Sorted, and directed as in their triangles.
    edges: Vec<[usize; 2]>,
}

/// Disjoint polylines of a trace that ascend together on one axis, from key vertex to key vertex.
pub(crate) struct Bundle {
    pub axis: usize,
    pub lines: Vec<Polyline>,
}

pub(crate) struct Polyline {
    pub ids: Vec<u32>,
    /// Whether the patch's triangles run along it in ascending order.
    pub forward: bool,
    ends: [usize; 2],
}

/// A vertex where something happens to the curve, or at a station where something does.
pub(crate) struct Key {
    pub id: u32,
    pub vertex: Vertex,
    pub alone: bool,
}

/// A trace by its keys and the bundles between them. These depend on the curve alone, not on the
/// decomposition that sampled it, so two cells that share a face have the same.
pub(crate) struct Skeleton {
    pub keys: Vec<Key>,
    pub bundles: Vec<Bundle>,
}

impl Trace {
    /// The trace of a patch whose first vertex is `first`, in a cell whose faces `inner` are not
    /// faces of the box. The face must cross the surface: no sheet, fold or singular curve in it.
    pub fn new(
        patch: &Patch,
        first: u32,
        (axis, upper): (usize, bool),
        inner: Faces,
    ) -> Result<Self, Error> {
        const OFF: usize = usize::MAX;
        let (along, across) = (usize::from(axis == 0), if axis == 2 { 1 } else { 2 });
        let mut trace =
            Self { along, across, marks: Vec::new(), ids: Vec::new(), edges: Vec::new() };
        let mut place = vec![OFF; patch.vertices().len()];
        for (v, &vertex) in patch.vertices().iter().enumerate() {
            if vertex.faces().contains(axis, upper) {
                place[v] = trace.marks.len();
                trace.ids.push(first + v as u32);
                trace.marks.push(Mark {
                    vertex,
                    left: SmallVec::new(),
                    right: SmallVec::new(),
                    down: false,
                    up: false,
                });
            }
        }
        if trace.marks.is_empty() {
            return Ok(trace);
        }
        let in_face = |edge: &[u32; 2]| edge.iter().all(|&v| place[v as usize] != OFF);
        if patch.edges().iter().chain(patch.singular_edges()).any(in_face) {
            return Err(Error::Degenerate("contains a singular curve"));
        }
        for &[a, b, c] in patch.triangles() {
            let sides = [[a, b], [b, c], [c, a]].into_iter().filter(in_face);
            let before = trace.edges.len();
            trace.edges.extend(sides.map(|side| side.map(|v| place[v as usize])));
            if trace.edges.len() > before + 1 {
                return Err(Error::Degenerate("contains a sheet"));
            }
        }
        trace.edges.sort_unstable_by_key(|&[a, b]| (a.min(b), a.max(b)));
        if trace.edges.windows(2).any(|pair| pair[1].iter().all(|end| pair[0].contains(end))) {
            return Err(Error::Degenerate("touches the surface along a curve"));
        }
        for &[a, b] in &trace.edges {
            let (a, b, marks) = (a.min(b), a.max(b), &mut trace.marks);
            if (marks[a].vertex.faces() & marks[b].vertex.faces() & inner).count() > 1 {
                return Err(Error::Degenerate("meets another along a line of the surface"));
            }
            if marks[a].vertex.index()[along] == marks[b].vertex.index()[along] {
                (marks[a].up, marks[b].down) = (true, true);
            } else {
                marks[a].right.push(b);
                marks[b].left.push(a);
            }
        }
        trace.edges.sort_unstable();
        Ok(trace)
    }

    pub fn vertices(&self) -> Vec<Vertex> {
        self.marks.iter().map(|mark| mark.vertex).collect()
    }

    /// Its edges, after checking that they form arcs that cross the face's sides and miss its
    /// corners, and cross each other only inside it, as the cell on the other side expects.
    pub fn arcs(&self) -> Result<impl Iterator<Item = [u32; 2]>, Error> {
        let plain = |mark: &Mark| {
            let degree =
                mark.left.len() + mark.right.len() + usize::from(mark.up) + usize::from(mark.down);
            match (mark.vertex.is_singular(), mark.vertex.faces().count()) {
                (true, faces) => (degree, faces) == (4, 1),
                (false, faces) => degree > 0 && degree + faces == 3,
            }
        };
        if !self.marks.iter().all(plain) {
            return Err(Error::Degenerate("is tangent to the surface beside a regular cell"));
        }
        Ok(self.edges.iter().map(|edge| edge.map(|mark| self.ids[mark])))
    }

    pub fn skeleton(&self) -> Skeleton {
        let marks = &self.marks;
        let passing = |mark: &Mark| {
            let faces = mark.vertex.faces();
            let level = |others: &[usize]| matches!(others, &[o] if faces & marks[o].vertex.faces() == faces);
            level(&mark.left)
                && level(&mark.right)
                && !(mark.up || mark.down || mark.vertex.is_singular())
        };
        let in_run = |mark: &Mark| {
            mark.up
                && mark.down
                && mark.left.is_empty()
                && mark.right.is_empty()
                && !mark.vertex.is_singular()
        };
        let (mut key_of, mut keys, mut stations) =
            (vec![None; marks.len()], Vec::new(), Vec::new());
        let mut start = 0;
        for station in
            marks.chunk_by(|a, b| a.vertex.index()[self.along] == b.vertex.index()[self.along])
        {
            let range = start..start + station.len();
            start = range.end;
            if station.iter().all(passing) {
                continue;
            }
            for m in range.clone().filter(|&m| !in_run(&marks[m])) {
                let Mark { vertex, left, right, down, up } = &marks[m];
                key_of[m] = Some(keys.len());
                let alone = left.is_empty() && right.is_empty() && !down && !up;
                keys.push(Key { id: self.ids[m], vertex: *vertex, alone });
            }
            stations.push(range);
        }
        // A mark that is no key has just one later neighbour, so this ends at a key.
        let polyline = |from: usize, mut next: usize| {
            let (mut ids, forward) =
                (vec![self.ids[from]], self.edges.binary_search(&[from, next]).is_ok());
            loop {
                ids.push(self.ids[next]);
                if let Some(end) = key_of[next] {
                    return Polyline { ids, forward, ends: [key_of[from].unwrap_or(end), end] };
                }
                next = marks[next].right.first().copied().unwrap_or(next + 1);
            }
        };
        let mut bundles = Vec::new();
        for station in stations {
            for m in station.clone().filter(|&m| key_of[m].is_some() && marks[m].up) {
                bundles.push(Bundle { axis: self.across, lines: vec![polyline(m, m + 1)] });
            }
            let lines: Vec<_> = station
                .flat_map(|m| marks[m].right.iter().map(move |&next| (m, next)))
                .map(|(m, next)| polyline(m, next))
                .collect();
            if !lines.is_empty() {
                bundles.push(Bundle { axis: self.along, lines });
            }
        }
        Skeleton { keys, bundles }
    }
}

impl Skeleton {
    /// Checks that two skeletons are of one curve, on a face across `axis`.
    pub fn agrees_with(&self, other: &Self, axis: usize) -> Result<(), Error> {
        let keys = |s: &Self| -> Vec<_> {
            let describe = |k: &Key| {
                (k.vertex.faces() | Faces::ends(axis, true, true), k.vertex.is_singular())
            };
            s.keys.iter().map(describe).collect()
        };
        let lines = |s: &Self| -> Vec<_> {
            let numbered = s.bundles.iter().enumerate();
            numbered
                .flat_map(|(n, b)| b.lines.iter().map(move |line| (n, b.axis, line.ends)))
                .collect()
        };
        let parallel =
            |b: &Bundle| b.lines.iter().all(|line| line.ids.len() == b.lines[0].ids.len());
        let agree = keys(self) == keys(other)
            && lines(self) == lines(other)
            && self.bundles.iter().chain(&other.bundles).all(parallel);
        agree.then_some(()).ok_or(Error::Mismatch("two cells disagree about their common face"))
    }
}
