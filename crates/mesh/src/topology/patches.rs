//! Groups triangles into patches, across the edges that have exactly two.
//!
//! A 2-cycle modulo 2 holds both triangles of such an edge or neither, so it is a sum of patches,
//! and the linear algebra shrinks from millions of unknowns to a few. An edge in a face of the box
//! binds nothing in a relative cycle, so it joins its triangles only if both lie in faces too.
//!
//! Sides are matched in blocks of consecutive triangles, in parallel and within the cache. A block
//! sees all of an edge's triangles if one end is used by no other block. Only the other sides, few
//! when nearby triangles are listed together, are sorted globally.

use crate::Mesh;
use crate::partition::Partition;
use rayon::prelude::*;
use smallvec::SmallVec;

/// Triangles in a block. Its sides can be numbered in 16 bits. Tests cross many small blocks.
const BLOCK: usize = if cfg!(test) { 16 } else { 8192 };
const SLOTS: usize = 8 * BLOCK;
/// Joins a vertex's face bits if several blocks use it.
const SHARED: u8 = 0x40;

#[derive(Clone, Copy, Default)]
pub(super) struct Patch {
    pub triangles: u32,
    /// The edges across which its triangles were joined.
    pub inner_edges: u32,
    /// Whether its triangles lie in faces of the box. All do or none does.
    pub in_face: bool,
}

/// An edge that is inside no patch.
pub(super) struct Rim {
    /// The patch of each of its triangles.
    pub patches: SmallVec<[u32; 4]>,
    pub in_face: bool,
}

pub(super) struct Patches {
    pub all: Vec<Patch>,
    pub rims: Vec<Rim>,
    /// A piece is a part of a patch found within one block. This numbers them within each block.
    piece_of_triangle: Vec<u16>,
    first_piece_of_block: Vec<u32>,
    patch_of_piece: Vec<u32>,
}

/// A side that its block could not settle, with the piece of its triangle.
type Loose = ([u32; 2], u32);

impl Patches {
    pub(super) fn new(mesh: &Mesh, faces: &[u8]) -> Self {
        let triangles = mesh.triangles();
        let flags = mark_shared(triangles, faces);
        let mut piece_of_triangle = vec![0; triangles.len()];
        let blocks: Vec<_> = triangles
            .par_chunks(BLOCK)
            .zip(piece_of_triangle.par_chunks_mut(BLOCK))
            .map_init(Matcher::default, |matcher, (block, out)| matcher.split(block, &flags, out))
            .collect();

        let (mut pieces, mut first_piece_of_block) = (Vec::new(), Vec::new());
        let mut loose = Vec::with_capacity(blocks.iter().map(|block| block.1.len()).sum());
        for (found, sides) in blocks {
            let first = pieces.len() as u32;
            first_piece_of_block.push(first);
            loose.extend(sides.into_iter().map(|(ends, piece)| (ends, first + piece)));
            pieces.extend(found);
        }
        loose.par_sort_unstable_by_key(|&(ends, _)| key(ends));

        let mut partition = Partition::new(pieces.len());
        let mut rims = Vec::new();
        for sides in loose.chunk_by(|a, b| a.0 == b.0) {
            let [a, b] = sides[0].0;
            let in_face = faces[a as usize] & faces[b as usize] != 0;
            let flat = |piece: u32| pieces[piece as usize].in_face;
            match *sides {
                [(_, p), (_, q)] if !in_face || (flat(p) && flat(q)) => {
                    partition.join(p, q);
                    pieces[p as usize].inner_edges += 1;
                }
                _ => rims.push(Rim { patches: sides.iter().map(|side| side.1).collect(), in_face }),
            }
        }
        let (patch_of_piece, count) = partition.into_classes();
        let mut all = vec![Patch::default(); count];
        for (piece, &patch) in pieces.iter().zip(&patch_of_piece) {
            let patch = &mut all[patch as usize];
            patch.triangles += piece.triangles;
            patch.inner_edges += piece.inner_edges;
            patch.in_face = piece.in_face;
        }
        for piece in rims.iter_mut().flat_map(|rim| &mut rim.patches) {
            *piece = patch_of_piece[*piece as usize];
        }
        Self { all, rims, piece_of_triangle, first_piece_of_block, patch_of_piece }
    }

    /// The patch of each triangle, in order.
    pub(super) fn of_triangles(&self) -> impl Iterator<Item = u32> {
        self.piece_of_triangle.iter().enumerate().map(|(t, &piece)| {
            self.patch_of_piece[self.first_piece_of_block[t / BLOCK] as usize + usize::from(piece)]
        })
    }
}

fn mark_shared(triangles: &[[u32; 3]], faces: &[u8]) -> Vec<u8> {
    const SEEN: u8 = SHARED << 1;
    let mut flags = faces.to_vec();
    for block in triangles.chunks(BLOCK) {
        for &v in block.as_flattened() {
            if flags[v as usize] & SEEN != 0 {
                flags[v as usize] |= SHARED;
            }
        }
        block.as_flattened().iter().for_each(|&v| flags[v as usize] |= SEEN);
    }
    flags.iter_mut().for_each(|flag| *flag &= !SEEN);
    flags
}

#[inline]
fn key([a, b]: [u32; 2]) -> u64 {
    u64::from(a) << 32 | u64::from(b)
}

/// Scratch space for matching the sides of one block. Side 3t + i starts at corner i of triangle t.
#[derive(Default)]
struct Matcher {
    /// An open hash table of edges, each held as 1 + its first side.
    table: Vec<u16>,
    ends: Vec<[u32; 2]>,
    /// For each side, the first side on the same edge.
    first: Vec<u16>,
    /// For a first side, how many sides its edge has.
    count: Vec<u16>,
    /// For a first side, the last one on the same edge.
    last: Vec<u16>,
}

impl Matcher {
    /// Splits a block into pieces, writes the piece of each triangle, and lists the loose sides.
    fn split(
        &mut self,
        block: &[[u32; 3]],
        flags: &[u8],
        out: &mut [u16],
    ) -> (Vec<Patch>, Vec<Loose>) {
        self.match_sides(block);
        let common = |ids: &[u32]| ids.iter().fold(u8::MAX, |all, &v| all & flags[v as usize]);
        let flat = |t: usize| common(&block[t]) & !SHARED != 0;
        let mut partition = Partition::new(block.len());
        let mut loose_sides = Vec::new();
        for (side, ends) in self.ends.iter().enumerate() {
            let first = usize::from(self.first[side]);
            let (t, u) = (first / 3, usize::from(self.last[first]) / 3);
            let on = common(ends);
            if self.count[first] != 2 || (on != 0 && (on & SHARED != 0 || !flat(t) || !flat(u))) {
                loose_sides.push(side);
            } else if side != first {
                partition.join(t as u32, u as u32);
            }
        }
        let (piece_of, count) = partition.into_classes();
        let mut pieces = vec![Patch::default(); count];
        for (t, (out, &piece)) in out.iter_mut().zip(&piece_of).enumerate() {
            *out = piece as u16;
            let piece = &mut pieces[piece as usize];
            if piece.triangles == 0 {
                piece.in_face = flat(t);
            }
            piece.triangles += 1;
        }
        // The sides of a piece that are not loose pair up along its inner edges.
        let loose: Vec<Loose> =
            loose_sides.iter().map(|&s| (self.ends[s], piece_of[s / 3])).collect();
        loose.iter().for_each(|&(_, piece)| pieces[piece as usize].inner_edges += 1);
        pieces.iter_mut().for_each(|p| p.inner_edges = (3 * p.triangles - p.inner_edges) / 2);
        (pieces, loose)
    }

    fn match_sides(&mut self, block: &[[u32; 3]]) {
        let sides = 3 * block.len();
        self.ends.clear();
        for &[a, b, c] in block {
            self.ends.extend([[a.min(b), a.max(b)], [b.min(c), b.max(c)], [c.min(a), c.max(a)]]);
        }
        for (list, len) in [(&mut self.table, SLOTS), (&mut self.count, sides)] {
            list.clear();
            list.resize(len, 0);
        }
        self.first.resize(sides, 0);
        self.last.resize(sides, 0);
        let table = &mut self.table[..SLOTS];
        for (side, &ends) in self.ends.iter().enumerate() {
            let hash = key(ends).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let mut slot = (hash >> (64 - SLOTS.ilog2())) as usize;
            // An empty slot is treated as holding this side, so that the one branch, taken on a
            // collision, is rare.
            let first = loop {
                let held = usize::from(table[slot]);
                let first = std::hint::select_unpredictable(held == 0, side, held.wrapping_sub(1));
                if self.ends[first] == ends {
                    break first;
                }
                slot = (slot + 1) % SLOTS;
            };
            table[slot] = first as u16 + 1;
            self.first[side] = first as u16;
            self.count[first] += 1;
            self.last[first] = side as u16;
        }
    }
}
