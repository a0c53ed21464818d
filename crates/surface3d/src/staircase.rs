//! Triangles across a sector that has no sample of its own.

/// Anticlockwise triangles from a sector's lower arc to its upper one, between the corners on its
/// two sides, which ascend. Every diagonal `is_faithful`, in the sense of
/// [`selection`](crate::selection).
pub(crate) fn staircase<T: Copy>(
    [left, right]: [&[T]; 2],
    is_faithful: impl Fn(&[T]) -> bool,
) -> Option<Vec<[T; 3]>> {
    // The diagonal (i, j) joins the i-th corner of the left side to the j-th of the right; the
    // first and last are the arcs. Work down from the top to find from which of them the staircase
    // can be finished.
    let last = (left.len().checked_sub(1)?, right.len().checked_sub(1)?);
    let place = |i: usize, j: usize| i * (right.len() + 1) + j;
    let mut can_finish = vec![false; place(left.len() + 1, 0)];
    for i in (0..left.len()).rev() {
        for j in (0..right.len()).rev() {
            let can_go_on = can_finish[place(i + 1, j)] || can_finish[place(i, j + 1)];
            can_finish[place(i, j)] = (i, j) == last
                || (can_go_on && ((i, j) == (0, 0) || is_faithful(&[left[i], right[j]])));
        }
    }
    // Then go up, on the side that has got less far whenever there is a choice.
    let (mut i, mut j) = (0, 0);
    let mut triangles = Vec::with_capacity(last.0 + last.1);
    while can_finish[place(i, j)] && (i, j) != last {
        let leftward = can_finish[place(i + 1, j)]
            && (!can_finish[place(i, j + 1)] || (i + 1) * last.1 <= (j + 1) * last.0);
        triangles.push([left[i], right[j], if leftward { left[i + 1] } else { right[j + 1] }]);
        (i, j) = if leftward { (i + 1, j) } else { (i, j + 1) };
    }
    // A lone triangle has no diagonal to keep apart the sheets that meet along all its sides.
    let keeps_apart = match &triangles[..] {
        [lone] => is_faithful(lone),
        _ => true,
    };
    (can_finish[0] && keeps_apart).then_some(triangles)
}
