//! The inner loops. Each adds and multiplies the same numbers in the same order whatever the
//! width of the processor's vectors, so its results are the same everywhere.

use multiversion::multiversion;
use smallvec::{SmallVec, smallvec};

const LANES: usize = 8;

/// De Casteljau's algorithm at ½ on the `N` columns from `start` of a matrix with rows of `run`.
#[inline(always)]
fn halve_columns<const N: usize>(
    source: &[f64],
    (run, start): (usize, usize),
    column: &mut [[f64; N]],
    [low, high]: [&mut [f64]; 2],
) {
    let rows = column.len();
    for (row, lanes) in column.iter_mut().enumerate() {
        lanes.copy_from_slice(&source[row * run + start..][..N]);
    }
    for step in 0..rows {
        let mut previous = column[0];
        low[step * run + start..][..N].copy_from_slice(&previous);
        let last = rows - 1 - step;
        high[last * run + start..][..N].copy_from_slice(&column[last]);
        for row in 0..last {
            let next = column[row + 1];
            column[row] = std::array::from_fn(|lane| (previous[lane] + next[lane]) * 0.5);
            previous = next;
        }
    }
}

#[inline(always)]
fn halve_by<const N: usize>(source: &[f64], rows: usize, [low, high]: [&mut [f64]; 2]) {
    let run = source.len() / rows;
    let mut column: SmallVec<[[f64; N]; 12]> = smallvec![[0.0; N]; rows];
    for start in (0..run).step_by(N) {
        // The last group overlaps the one before, and writes the same values again.
        halve_columns(source, (run, start.min(run - N)), &mut column, [low, high]);
    }
}

#[inline(always)]
pub(super) fn halve_portable(source: &[f64], rows: usize, halves: [&mut [f64]; 2]) {
    match source.len() / rows {
        LANES.. => halve_by::<LANES>(source, rows, halves),
        4.. => halve_by::<4>(source, rows, halves),
        2.. => halve_by::<2>(source, rows, halves),
        _ => halve_by::<1>(source, rows, halves),
    }
}

/// Halves the outermost axis, which has `rows` coefficients.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn halve(source: &[f64], rows: usize, halves: [&mut [f64]; 2]) {
    halve_portable(source, rows, halves);
}

/// Makes the innermost axis, which has `inner` coefficients, the outermost.
pub(super) fn rotate(source: &[f64], inner: usize, target: &mut [f64]) {
    let run = source.len() / inner;
    for (k, row) in target.chunks_exact_mut(run).enumerate() {
        for (value, line) in row.iter_mut().zip(source.chunks_exact(inner)) {
            *value = line[k];
        }
    }
}

/// The least and greatest of `count` values, ignoring NaNs. `group(q)` gives those from `q` on.
#[inline(always)]
fn extremes_of<const N: usize>(count: usize, group: impl Fn(usize) -> [f64; N]) -> [f64; 2] {
    let lesser = |a: f64, b: f64| if b < a { b } else { a };
    let greater = |a: f64, b: f64| if b > a { b } else { a };
    let (mut lo, mut hi) = ([f64::INFINITY; N], [f64::NEG_INFINITY; N]);
    let mut start = 0;
    while start < count {
        let values = group(start.min(count - N));
        lo = std::array::from_fn(|lane| lesser(lo[lane], values[lane]));
        hi = std::array::from_fn(|lane| greater(hi[lane], values[lane]));
        start += N;
    }
    [lo.into_iter().fold(lo[0], lesser), hi.into_iter().fold(hi[0], greater)]
}

#[inline(always)]
fn lanes<const N: usize>(values: &[f64], start: usize) -> [f64; N] {
    let mut group = [0.0; N];
    group.copy_from_slice(&values[start..start + N]);
    group
}

#[inline(always)]
pub(super) fn extremes_portable(values: &[f64]) -> [f64; 2] {
    match values.len() {
        LANES.. => extremes_of::<LANES>(values.len(), |q| lanes(values, q)),
        count => extremes_of(count, |q| [values[q]]),
    }
}

/// The least and greatest value.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn extremes(values: &[f64]) -> [f64; 2] {
    extremes_portable(values)
}

#[inline(always)]
pub(super) fn differences_portable(values: &[f64], stride: usize, mask: &[f64]) -> [f64; 2] {
    let count = values.len() - stride;
    if count < LANES {
        return extremes_of(count, |q| [values[q + stride] - values[q] + mask[q]]);
    }
    extremes_of::<LANES>(count, |q| {
        let [a, b, m]: [[f64; LANES]; 3] =
            [lanes(values, q), lanes(values, q + stride), lanes(mask, q)];
        std::array::from_fn(|lane| b[lane] - a[lane] + m[lane])
    })
}

/// The least and greatest `values[q + stride] - values[q]` over the `q` where `mask` is zero and
/// not NaN.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn differences(values: &[f64], stride: usize, mask: &[f64]) -> [f64; 2] {
    differences_portable(values, stride, mask)
}

#[inline(always)]
pub(super) fn transform_portable(source: &[f64], matrix: &[f64], rows: usize, target: &mut [f64]) {
    let run = source.len() / rows;
    target.fill(0.0);
    for (line, values) in target.chunks_exact_mut(rows).zip(0..run) {
        for (power, column) in matrix.chunks_exact(rows).enumerate() {
            let value = source[power * run + values];
            if value != 0.0 {
                for (sum, weight) in line.iter_mut().zip(column) {
                    *sum += value * weight;
                }
            }
        }
    }
}

/// Applies a square matrix, given by columns, along the outermost axis, and makes that axis the
/// innermost.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn transform(source: &[f64], matrix: &[f64], rows: usize, target: &mut [f64]) {
    transform_portable(source, matrix, rows, target);
}
