//! Sparse linear algebra modulo 2.

use smallvec::SmallVec;

type Row = SmallVec<[u32; 4]>;

/// The unknowns left free by equations that each set a sum of unknowns to 0 modulo 2.
/// Their number is the dimension of the solutions, and that holds in each independent block.
pub(super) fn free_unknowns<'a>(
    count: usize,
    equations: impl Iterator<Item = &'a [u32]>,
) -> Vec<u32> {
    // All the edges along an arc give one equation. Short ones go first, as they cause no fill.
    let mut rows: Vec<Row> = equations.map(|terms| reduced(Row::from_slice(terms))).collect();
    rows.sort_unstable_by(|a, b| a.len().cmp(&b.len()).then_with(|| a.cmp(b)));
    rows.dedup();
    // `pivots[u]` is empty, or an equation whose greatest unknown is u.
    let mut pivots = vec![Row::new(); count];
    for mut row in rows {
        while let Some(&last) = row.last() {
            let pivot = &mut pivots[last as usize];
            if pivot.is_empty() {
                *pivot = row;
                break;
            }
            // Keeping the smaller of the two as the pivot stops long chains from forming.
            if (row.len(), &row) < (pivot.len(), pivot) {
                std::mem::swap(&mut row, pivot);
            }
            row.extend_from_slice(pivot);
            row = reduced(row);
        }
    }
    (0..count as u32).filter(|&u| pivots[u as usize].is_empty()).collect()
}

/// The terms that occur an odd number of times, ascending.
fn reduced(mut terms: Row) -> Row {
    terms.sort();
    terms.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
}
