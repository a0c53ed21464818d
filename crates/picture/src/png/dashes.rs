//! Cutting a polyline into dashes.

/// The segments of the dashes along a path, given the lengths of a dash and of a gap. As in SVG,
/// the path begins with a dash.
pub(super) fn segments(path: &[[f64; 2]], [dash, gap]: [f64; 2]) -> Vec<[[f64; 2]; 2]> {
    let period = dash + gap;
    let mut segments = Vec::new();
    let mut start = 0.0;
    for &[a, b] in path.array_windows() {
        let length = libm::hypot(b[0] - a[0], b[1] - a[1]);
        let end = start + length;
        let at = |along: f64| [0, 1].map(|i| a[i] + (along - start) / length * (b[i] - a[i]));
        for k in (start / period) as usize..=(end / period) as usize {
            let from = start.max(k as f64 * period);
            let to = end.min(k as f64 * period + dash);
            if from < to {
                segments.push([at(from), at(to)]);
            }
        }
        start = end;
    }
    segments
}
