//! Marching cubes, certified, in a cell where the factor is monotone along every axis.
//!
//! If it is [monotone](crate::monotone) on a closed cell along each axis that it depends on, the same
//! holds on all its descendants. Their edges then have at most one root and their faces at most one
//! arc, so each of them is regular as soon as its corners are nonzero. A *block* meshes all the
//! descendants of one level from those signs alone.

use isotopy_interval::bernstein::Table;
use multiversion::multiversion;

use crate::Cell;
use crate::cube::rim_of;
use crate::error::Result;
use crate::grid::{Grid, inside};
use crate::lattice::{Lattice, MOST_DEGREE, MOST_LEVELS, MOST_PLANES};
use crate::root::solve;

/// Marks the number of a vertex in [`Block::outer`].
pub(crate) const OUTER: u16 = 1 << 15;

const LANES: usize = 8;

/// The mesh of a block. Places are counted in cells from its lowest corner.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub cell: Cell,
    pub factor: u32,
    /// The vertices inside the block.
    pub inner: Vec<[f64; 3]>,
    /// Those on its boundary, with the start and the axis of their edges.
    pub outer: Vec<([f64; 3], [u8; 4])>,
    /// The place and the mask of each cell that meets the set.
    pub cells: Vec<[u8; 4]>,
    /// For each of those cells in turn, the fan from the first vertex of its rim.
    pub triangles: Vec<[u16; 3]>,
}

impl Lattice {
    /// Meshes the descendants of `cell` at the grid's base level, unless the sign at one of their
    /// corners is in doubt. With `flip`, triangles face the side where the factor is negative.
    pub fn march(
        &self,
        table: &Table,
        grid: &Grid,
        (cell, factor): (Cell, u32),
        flip: bool,
    ) -> Result<Option<Block>> {
        let size = 1 << (grid.base - cell.level);
        let mut planes = [[0.0; MOST_PLANES]; 3];
        for (axis, planes) in planes.iter_mut().enumerate() {
            for (k, plane) in planes[..=size].iter_mut().enumerate() {
                *plane = grid.plane(axis, grid.base, cell.index[axis] * size as u64 + k as u64);
            }
        }
        let job = Job { lattice: self, table, size, planes, flip, cell, factor };
        march(&job)
    }
}

struct Job<'a> {
    lattice: &'a Lattice,
    table: &'a Table<'a>,
    size: usize,
    planes: [[f64; MOST_PLANES]; 3],
    flip: bool,
    cell: Cell,
    factor: u32,
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn march(job: &Job) -> Result<Option<Block>> {
    job.run()
}

/// The sum of `weights[i]·rows[i]`.
#[inline(always)]
fn combine<const W: usize>(rows: &[[f64; W]], weights: &[f64]) -> [f64; W] {
    let mut sum = [0.0; W];
    for (row, weight) in rows.iter().zip(weights) {
        for lane in 0..W {
            sum[lane] += weight * row[lane];
        }
    }
    sum
}

/// The sum of `line[i]·basis[i]`, added in pairs.
#[inline(always)]
fn dot<const W: usize>(line: &[f64; W], basis: &[f64; MOST_DEGREE + 1]) -> f64 {
    let mut sums = [0.0; 4];
    for i in 0..W {
        sums[i % 4] += line[i] * basis[i];
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

/// For the line along z at `(i, j)`, bit `k` of entry `i·(size + 1) + j` is the sign at its corner `k`.
type Signs = Vec<u64>;

/// Edges along one axis whose roots are found together, one a lane.
struct Batch<const W: usize> {
    /// The polynomials on their lines, in powers of `s`.
    coefficients: [[f64; LANES]; W],
    /// The start and the vertex of each.
    edges: [([u8; 3], u16); LANES],
    /// The value of `s` at each start.
    lows: [f64; LANES],
    len: usize,
}

impl Job<'_> {
    #[inline(always)]
    fn run(&self) -> Result<Option<Block>> {
        match self.table.counts().into_iter().max() {
            Some(..=4) => self.run_with::<4>(),
            Some(..=8) => self.run_with::<8>(),
            _ => self.run_with::<16>(),
        }
    }

    #[inline(always)]
    fn run_with<const W: usize>(&self) -> Result<Option<Block>> {
        let Some(signs) = self.signs::<W>() else { return Ok(None) };
        let (cell, factor, n) = (self.cell, self.factor, self.size + 1);
        let mut block =
            Block { cell, factor, inner: vec![], outer: vec![], cells: vec![], triangles: vec![] };
        // A line has at most one root, so a vertex is known by its axis and its line.
        let mut numbers = vec![0_u16; 3 * n * n];
        let mut edges = Vec::with_capacity(n * n);
        block.inner.reserve(2 * (n - 2) * (n - 2));
        block.outer.reserve(6 * n);
        for axis in 0..3 {
            self.crossed_edges(&signs, axis, &mut edges);
            self.place::<W>(axis, &edges, &mut numbers[axis * n * n..], &mut block);
        }
        block.inner.shrink_to_fit();
        self.connect(&signs, &numbers, &mut block)?;
        Ok(Some(block))
    }

    #[inline(always)]
    fn basis(&self, axis: usize, plane: usize) -> &[f64; MOST_DEGREE + 1] {
        &self.lattice.bases[axis][plane << (MOST_LEVELS - self.size.trailing_zeros())]
    }

    /// The table as rows along `axis`, padded with zeros; rows are ordered by the other two axes,
    /// the later one slowest.
    #[inline(always)]
    fn rows<const W: usize>(&self, axis: usize) -> Vec<[f64; W]> {
        let (counts, values) = (self.table.counts(), self.table.coefficients());
        let (strides, [u, v]) = ([counts[1] * counts[2], counts[2], 1], others(axis));
        let mut rows = vec![[0.0; W]; counts[u] * counts[v]];
        for (j, rows) in rows.chunks_exact_mut(counts[u]).enumerate() {
            for (i, row) in rows.iter_mut().enumerate() {
                for (k, value) in row.iter_mut().enumerate().take(counts[axis]) {
                    *value = values[i * strides[u] + j * strides[v] + k * strides[axis]];
                }
            }
        }
        rows
    }

    /// Restricts [`rows`](Self::rows) to a plane of the earlier other axis `u`.
    #[inline(always)]
    fn slice<const W: usize>(
        &self,
        rows: &[[f64; W]],
        u: usize,
        plane: usize,
        slice: &mut [[f64; W]],
    ) {
        for (target, rows) in slice.iter_mut().zip(rows.chunks_exact(self.table.counts()[u])) {
            *target = combine(rows, self.basis(u, plane));
        }
    }

    /// On each line along z the sign changes at most once. The change is sought from where it was
    /// on the line before, and the signs on both sides of it are proved.
    #[inline(always)]
    fn signs<const W: usize>(&self) -> Option<Signs> {
        let (table, n) = (self.table, self.size + 1);
        let [_, ny, nz] = table.counts();
        // Each axis adds a convex sum: two roundings a degree in its weights, and one a term.
        let roundings = 3 * table.counts().iter().sum::<usize>();
        let error = table.error() + roundings as f64 * f64::EPSILON * table.magnitude();
        let (rows, mut slice) = (self.rows::<W>(2), [[0.0; W]; W]);
        let mut signs = Vec::with_capacity(n * n);
        let (full, mut step) = ((1_u64 << n) - 1, 1);
        for i in 0..n {
            self.slice(&rows, 0, i, &mut slice);
            for j in 0..n {
                let line = combine(&slice[..ny], self.basis(1, j));
                let (first, last) = (line[0], line[nz - 1]);
                if first.abs() <= error || last.abs() <= error {
                    return None;
                }
                let mut bits = if (first > 0.0) != self.flip { full } else { 0 };
                if (first > 0.0) != (last > 0.0) {
                    let line = if first > 0.0 { line } else { combine(&[line], &[-1.0]) };
                    // `step` becomes the first corner with the other sign. The ends stop both loops.
                    let mut before = dot(&line, self.basis(2, step - 1));
                    let mut after = dot(&line, self.basis(2, step));
                    while after > 0.0 {
                        step += 1;
                        (before, after) = (after, dot(&line, self.basis(2, step)));
                    }
                    while before < 0.0 {
                        step -= 1;
                        (before, after) = (dot(&line, self.basis(2, step - 1)), before);
                    }
                    if before <= error || after >= -error {
                        return None;
                    }
                    bits ^= full >> step << step;
                }
                signs.push(bits);
            }
        }
        Some(signs)
    }

    /// The starts of the edges along `axis` that the set crosses, ascending by the earlier other axis.
    #[inline(always)]
    fn crossed_edges(&self, signs: &Signs, axis: usize, edges: &mut Vec<[u8; 3]>) {
        let n = self.size + 1;
        edges.clear();
        for outer in 0..n {
            for inner in 0..n - usize::from(axis < 2) {
                let (i, j) = if axis == 0 { (inner, outer) } else { (outer, inner) };
                let here = signs[i * n + j];
                let mut changes = match axis {
                    0 => here ^ signs[(i + 1) * n + j],
                    1 => here ^ signs[i * n + j + 1],
                    _ => (here ^ here >> 1) & ((1 << self.size) - 1),
                };
                while changes != 0 {
                    edges.push([i as u8, j as u8, changes.trailing_zeros() as u8]);
                    changes &= changes - 1;
                }
            }
        }
    }

    /// Makes the vertices on some edges along `axis`.
    #[inline(always)]
    fn place<const W: usize>(
        &self,
        axis: usize,
        edges: &[[u8; 3]],
        numbers: &mut [u16],
        block: &mut Block,
    ) {
        if edges.is_empty() {
            return;
        }
        let (counts, [u, v]) = (self.table.counts(), others(axis));
        let mut powers = [[0.0; W]; W];
        for (target, source) in powers.iter_mut().zip(&self.lattice.powers[axis]) {
            target.copy_from_slice(&source[..W]);
        }
        let (rows, width) = (self.rows::<W>(axis), 2.0 / self.size as f64);
        let (mut slice, mut sliced) = ([[0.0; W]; W], usize::MAX);
        let mut batch = Batch {
            coefficients: [[0.0; LANES]; W],
            edges: [([0; 3], 0); LANES],
            lows: [0.0; LANES],
            len: 0,
        };
        for (done, &start) in edges.iter().enumerate() {
            let (i, j) = (usize::from(start[u]), usize::from(start[v]));
            if sliced != i {
                self.slice(&rows, u, i, &mut slice);
                for row in &mut slice[..counts[v]] {
                    *row = combine(&powers[..counts[axis]], row);
                }
                sliced = i;
            }
            let line = combine(&slice[..counts[v]], self.basis(v, j));
            for (lanes, value) in batch.coefficients.iter_mut().zip(line) {
                lanes[batch.len] = value;
            }
            let ([x, y, z], [xs, ys, zs]) = (start, &self.planes);
            let point = [xs[usize::from(x)], ys[usize::from(y)], zs[usize::from(z)]];
            let number = if i == 0 || j == 0 || i == self.size || j == self.size {
                block.outer.push((point, [start[0], start[1], start[2], axis as u8]));
                (block.outer.len() - 1) as u16 | OUTER
            } else {
                block.inner.push(point);
                (block.inner.len() - 1) as u16
            };
            numbers[i * (self.size + 1) + j] = number;
            batch.edges[batch.len] = (start, number);
            batch.lows[batch.len] = f64::from(start[axis]) * width - 1.0;
            batch.len += 1;
            if batch.len == LANES || done + 1 == edges.len() {
                self.solve(axis, &batch, block);
                batch.len = 0;
            }
        }
    }

    /// Newton's method from the middle of each edge, and a bracketing method where that is slow.
    #[inline(always)]
    fn solve<const W: usize>(&self, axis: usize, batch: &Batch<W>, block: &mut Block) {
        let (width, count) = (2.0 / self.size as f64, self.table.counts()[axis]);
        let (lows, mut roots) = (&batch.lows, [0.0; LANES]);
        for k in 0..LANES {
            roots[k] = lows[k] + width / 2.0;
        }
        let mut steps = [0.0; LANES];
        let settled = |step: f64| step.abs() < 1e-8 * width;
        for _ in 0..7 {
            let (mut values, mut slopes) = (batch.coefficients[count - 1], [0.0; LANES]);
            for lanes in batch.coefficients[..count - 1].iter().rev() {
                for k in 0..LANES {
                    slopes[k] = slopes[k] * roots[k] + values[k];
                    values[k] = values[k] * roots[k] + lanes[k];
                }
            }
            for k in 0..LANES {
                steps[k] = values[k] / slopes[k];
                roots[k] -= steps[k];
            }
            if steps[..batch.len].iter().all(|&step| settled(step)) {
                break;
            }
        }
        for (k, &(start, number)) in batch.edges[..batch.len].iter().enumerate() {
            let mut t = (roots[k] - lows[k]) * (self.size as f64 / 2.0);
            if !(settled(steps[k]) && (0.0..=1.0).contains(&t)) {
                let value =
                    |s: f64| batch.coefficients.iter().rev().fold(0.0, |sum, c| sum * s + c[k]);
                t = solve(|t| value(lows[k] + t * width), [0.0, 1.0]);
            }
            let point = match number & OUTER {
                0 => &mut block.inner[usize::from(number)],
                _ => &mut block.outer[usize::from(number & !OUTER)].0,
            };
            point[axis] = inside([point[axis], self.planes[axis][usize::from(start[axis]) + 1]], t);
        }
    }

    /// Fans the rim of each cell whose corners differ.
    #[inline(always)]
    fn connect(&self, signs: &Signs, numbers: &[u16], block: &mut Block) -> Result<()> {
        let n = self.size + 1;
        let mut offsets = [0; 12];
        for (edge, offset) in offsets.iter_mut().enumerate() {
            // The edge's number has its ends on the next two axes, which for y are z and then x.
            let (axis, next, after) = (edge / 4, edge & 1, edge >> 1 & 1);
            *offset = axis * n * n + if axis == 1 { after * n + next } else { next * n + after };
        }
        // An inner vertex is in four rims and an outer one in at most two; a rim has two more
        // vertices than triangles, and there are about as many rims as vertices.
        block.cells.reserve(block.inner.len() + block.outer.len());
        block.triangles.reserve(2 * block.inner.len() + block.outer.len());
        for (i, j) in (0..self.size).flat_map(|i| (0..self.size).map(move |j| (i, j))) {
            let (near, far) = (&signs[i * n + j..], &signs[(i + 1) * n + j..]);
            let lines = [near[0], far[0], near[1], far[1]];
            let any = lines[0] | lines[1] | lines[2] | lines[3];
            let all = lines[0] & lines[1] & lines[2] & lines[3];
            let mut mixed = (any | any >> 1) & !(all & all >> 1) & ((1 << self.size) - 1);
            while mixed != 0 {
                let k = mixed.trailing_zeros() as usize;
                mixed &= mixed - 1;
                let bits =
                    |c: usize| (lines[c] >> k & 1) << c | (lines[c] >> (k + 1) & 1) << (c + 4);
                let mask = (bits(0) | bits(1) | bits(2) | bits(3)) as u8;
                let rim = rim_of(3, mask)?;
                let bases = [j * n + k, i * n + k, i * n + j];
                let number =
                    |edge: u8| numbers[offsets[usize::from(edge)] + bases[usize::from(edge / 4)]];
                let (first, mut previous) = (number(rim.edges[0]), number(rim.edges[1]));
                for &edge in &rim.edges[2..] {
                    block.triangles.push([first, previous, number(edge)]);
                    previous = number(edge);
                }
                block.cells.push([i as u8, j as u8, k as u8, mask]);
            }
        }
        Ok(())
    }
}

/// The other two axes, ascending.
#[inline(always)]
fn others(axis: usize) -> [usize; 2] {
    [[1, 2], [0, 2], [0, 1]][axis]
}
