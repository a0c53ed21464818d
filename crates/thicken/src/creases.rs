//! The edges of the fine surface that simplifying must keep sharp.

use isotopy_base::Partition;
use isotopy_geometry::{length, sub};

use crate::shells::{Surface, sides};

/// The edges between vertices that are on divides, less the clusters shorter than `least`. The ends
/// of a crease never move, so a scrap would only cost triangles.
pub(crate) fn of(
    surface: &Surface,
    is_on_divide: impl Fn(u32) -> bool,
    least: f64,
) -> Vec<[u32; 2]> {
    let all = surface.triangles.iter().flat_map(|&triangle| sides(triangle));
    let is_crease = |&[a, b]: &[u32; 2]| a < b && is_on_divide(a) && is_on_divide(b);
    let mut creases: Vec<_> = all.filter(is_crease).collect();

    let mut clusters = Partition::new(surface.vertices.len());
    creases.iter().for_each(|&[a, b]| _ = clusters.join(a, b));
    let mut lengths = vec![0.0; surface.vertices.len()];
    for &[a, b] in &creases {
        lengths[clusters.root(a) as usize] += length(sub(surface.at(a), surface.at(b)));
    }
    creases.retain(|&[a, _]| lengths[clusters.root(a) as usize] >= least);
    creases
}
