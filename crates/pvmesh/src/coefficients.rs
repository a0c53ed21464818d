//! Bernstein coefficients along one axis: what their signs prove, and halving them.

/// The runs of one proved sign at both ends of the coefficients on a segment.
///
/// By Descartes' rule the segment has no more roots, counted with multiplicity, than they have
/// changes of sign.
pub(crate) struct Signs {
    count: usize,
    /// The lengths of the first and of the last run.
    head: usize,
    tail: usize,
    ends_differ: bool,
}

impl Signs {
    /// There must be some `values`, each within `error` of a true coefficient.
    #[inline]
    pub fn of(values: &[f64], error: f64) -> Self {
        let [first, last] = [values[0].signum(), values[values.len() - 1].signum()];
        Self {
            count: values.len(),
            head: values.iter().take_while(|&&c| c * first > error).count(),
            tail: values.iter().rev().take_while(|&&c| c * last > error).count(),
            ends_differ: first != last,
        }
    }

    /// Whether the ends of the segment are proved not to be roots.
    pub fn show_nonzero_ends(&self) -> bool {
        self.head > 0 && self.tail > 0
    }

    pub fn show_no_root(&self) -> bool {
        self.head == self.count
    }

    /// Whether a segment with nonzero ends has just one root, a simple one. One coefficient of
    /// unknown sign between a positive and a negative run adds no change.
    pub fn show_one_root(&self) -> bool {
        self.ends_differ && self.head + self.tail + 1 >= self.count
    }
}

/// De Casteljau's algorithm, on `stride` interleaved sequences of coefficients. Both slices must
/// hold those, and get the coefficients of the lower and of the upper half.
///
/// There is one round of averaging for each degree. Each rounds once, and grows no value.
#[inline]
pub(crate) fn halve(lower: &mut [f64], upper: &mut [f64], stride: usize) {
    // Nearly all degrees are low, and a sequence of known length stays in registers.
    match upper.len() / stride {
        3 => halve_each::<3>(lower, upper, stride),
        4 => halve_each::<4>(lower, upper, stride),
        5 => halve_each::<5>(lower, upper, stride),
        6 => halve_each::<6>(lower, upper, stride),
        7 => halve_each::<7>(lower, upper, stride),
        _ => halve_together(lower, upper, stride),
    }
}

/// [`halve`], for one sequence of `COUNT` coefficients after another.
#[inline]
fn halve_each<const COUNT: usize>(lower: &mut [f64], upper: &mut [f64], stride: usize) {
    let (lower, upper) = (&mut lower[..COUNT * stride], &mut upper[..COUNT * stride]);
    for first in 0..stride {
        let mut values = [0.0; COUNT];
        for (k, value) in values.iter_mut().enumerate() {
            *value = upper[first + k * stride];
        }
        for round in 1..COUNT {
            for k in 0..COUNT - round {
                values[k] = (values[k] + values[k + 1]) * 0.5;
            }
            lower[first + round * stride] = values[0];
            upper[first + (COUNT - 1 - round) * stride] = values[COUNT - 1 - round];
        }
    }
}

/// [`halve`], for all the sequences in each round.
fn halve_together(lower: &mut [f64], upper: &mut [f64], stride: usize) {
    let count = upper.len() / stride;
    for round in 1..count {
        // Each round leaves one more coefficient of the upper half in place, at the end.
        let rest = &mut upper[..(count + 1 - round) * stride];
        (stride..rest.len()).for_each(|k| rest[k - stride] = (rest[k - stride] + rest[k]) * 0.5);
        let targets = lower[round * stride..][..stride].iter_mut();
        targets.zip(&*rest).for_each(|(to, from)| *to = *from);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_gives_the_coefficients_of_the_halves() {
        // 4t² and 2t, interleaved. On the halves they are t², t and (1 + t)², 1 + t.
        let mut lower = [0.0, 0.0, 0.0, 1.0, 4.0, 2.0];
        let mut upper = lower;
        halve(&mut lower, &mut upper, 2);
        assert_eq!(lower, [0.0, 0.0, 0.0, 0.5, 1.0, 1.0]);
        assert_eq!(upper, [1.0, 1.0, 2.0, 1.5, 4.0, 2.0]);
    }

    #[test]
    fn the_halves_of_a_straight_line_are_evenly_spaced_at_every_length() {
        // The coefficients of degree n of n·t + s are s, s + 1, …, s + n.
        for count in 1..10 {
            let line = |start: f64, step: f64| -> Vec<f64> {
                (0..3 * count).map(|k| start + f64::from(k % 3) + step * f64::from(k / 3)).collect()
            };
            let (mut lower, mut upper) = (line(0.0, 1.0), line(0.0, 1.0));
            halve(&mut lower, &mut upper, 3);
            assert_eq!([lower, upper], [line(0.0, 0.5), line(f64::from(count - 1) / 2.0, 0.5)]);
        }
    }

    #[test]
    fn one_doubtful_coefficient_may_be_in_a_change_of_sign_but_two_may_not() {
        assert!(Signs::of(&[1.0, 0.0, -1.0], 0.1).show_one_root());
        assert!(!Signs::of(&[1.0, 0.0, 0.0, -1.0], 0.1).show_one_root());
        let dip = Signs::of(&[1.0, 0.05, 1.0], 0.1);
        assert!(dip.show_nonzero_ends() && !dip.show_no_root() && !dip.show_one_root());
    }
}
