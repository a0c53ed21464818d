//! Groups triangles into patches, across the edges that have exactly two.
//!
//! A 2-cycle modulo 2 holds both triangles of such an edge or neither, so it is a sum of patches,
//! and the linear algebra shrinks from millions of unknowns to a few. An edge in a face of the box
//! binds nothing in a relative cycle, so it joins its triangles only if both lie in faces too.
//!
//! Sides are matched in blocks of consecutive triangles, in parallel and within the cache. A block
//! sees all of an edge's triangles if one end is used by no other block. Only the other sides, few
//! when nearby triangles are listed together, are sorted globally.

use super::block::{BLOCK, Matcher, SHARED, ends};
use crate::Mesh;
use crate::partition::Partition;
use rayon::prelude::*;
use smallvec::SmallVec;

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

impl Patches {
    pub(super) fn new(mesh: &Mesh, faces: &[u8]) -> Self {
        let triangles = mesh.triangles();
        let flags = mark_shared(triangles, faces);
        let mut piece_of_triangle = vec![0; triangles.len()];
        let blocks: Vec<_> = triangles
            .par_chunks(BLOCK)
            .zip(piece_of_triangle.par_chunks_mut(BLOCK))
            .with_min_len(8)
            .map_init(Matcher::new, |matcher, (block, out)| matcher.split(block, &flags, out))
            .collect();

        let (mut pieces, mut first_piece_of_block) = (Vec::new(), Vec::new());
        let mut loose = Vec::with_capacity(blocks.iter().map(|block| block.1.len()).sum());
        for (found, sides) in blocks {
            let first = pieces.len() as u32;
            first_piece_of_block.push(first);
            loose.extend(sides.into_iter().map(|(edge, piece)| (edge, first + piece)));
            pieces.extend(found);
        }
        loose.par_sort_unstable_by_key(|&(edge, _)| edge);

        let mut partition = Partition::new(pieces.len());
        let mut rims = Vec::new();
        for sides in loose.chunk_by(|a, b| a.0 == b.0) {
            let [a, b] = ends(sides[0].0);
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

    /// Calls `visit` with each triangle and its patch, in order.
    #[inline]
    pub(super) fn for_each(&self, triangles: &[[u32; 3]], mut visit: impl FnMut([u32; 3], u32)) {
        let blocks = triangles.chunks(BLOCK).zip(self.piece_of_triangle.chunks(BLOCK));
        for ((block, pieces), &first) in blocks.zip(&self.first_piece_of_block) {
            let patches = &self.patch_of_piece[first as usize..];
            for (&triangle, &piece) in block.iter().zip(pieces) {
                visit(triangle, patches[usize::from(piece)]);
            }
        }
    }
}

/// The face bits of each vertex, with `SHARED` set if several blocks use it.
fn mark_shared(triangles: &[[u32; 3]], faces: &[u8]) -> Vec<u8> {
    let mut flags = faces.to_vec();
    // The last block to use each vertex, counted from 1.
    let mut user = vec![0; faces.len()];
    for (number, block) in (1..).zip(triangles.chunks(BLOCK)) {
        for &v in block.as_flattened() {
            let before: u32 = std::mem::replace(&mut user[v as usize], number);
            if before.wrapping_sub(1) < number - 1 {
                flags[v as usize] |= SHARED;
            }
        }
    }
    flags
}
