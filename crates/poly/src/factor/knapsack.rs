//! The search for subsets of modular factors that make a true factor.
//!
//! Each modular factor has a weight, a fraction of 2^64 rounded down. The exact weights of a true
//! factor sum to within 1 of a multiple of 2^64, which few other subsets do.

use crate::{Context, Result};

/// The most subsets of one size that are enumerated.
const MAX_SUBSETS: f64 = 2e7;
/// The most factors for which all subsets are searched by meeting in the middle.
const MAX_MEETING: usize = 38;
/// About how many enumerated subsets cost as much as one sorted entry in meeting in the middle.
const MEETING_COST: f64 = 20.0;
/// The most subsets of small sum that are collected.
const MAX_MATCHES: usize = 1 << 16;
/// The most of them that may prove false, each at the cost of a trial division.
const MAX_FALSE: usize = 500;

/// Offers to `accept`, smallest first, each subset of small sum that is disjoint from those
/// accepted before. Returns whether the search was exhaustive.
pub(super) fn search(
    weights: &[u64],
    context: &Context,
    mut accept: impl FnMut(&[usize]) -> Result<bool>,
) -> Result<bool> {
    // Each weight is rounded down by less than 1, and the exact sum is within 1 of a multiple.
    let slack = weights.len() as u64 + 2;
    let mut free: Vec<usize> = (0..weights.len()).collect();
    let mut false_alarms = 0;
    for size in 1.. {
        if size > free.len() {
            break;
        }
        let subsets: f64 = (0..size).map(|i| (free.len() - i) as f64 / (i + 1) as f64).product();
        let meet = free.len() <= MAX_MEETING
            && subsets > MEETING_COST * libm::exp2(free.len() as f64 / 2.0);
        let mut matches = Vec::new();
        if meet {
            meet_in_the_middle(weights, &free, slack, &mut matches);
        } else if subsets <= MAX_SUBSETS {
            enumerate(weights, &free, size, (slack, 2 * slack), &mut Vec::new(), &mut matches);
        } else {
            return Ok(false);
        }
        let exhaustive = matches.len() < MAX_MATCHES;
        for subset in matches.into_iter().filter(|subset| subset.len() >= size) {
            context.check()?;
            if !subset.iter().all(|i| free.contains(i)) {
                continue;
            }
            if accept(&subset)? {
                free.retain(|i| !subset.contains(i));
            } else if false_alarms == MAX_FALSE {
                return Ok(false);
            } else {
                false_alarms += 1;
            }
        }
        if meet || !exhaustive {
            return Ok(exhaustive);
        }
    }
    Ok(true)
}

/// Extends `chosen` by `size` of `free` in all ways that bring `sum` to at most `window`.
fn enumerate(
    weights: &[u64],
    free: &[usize],
    size: usize,
    (sum, window): (u64, u64),
    chosen: &mut Vec<usize>,
    matches: &mut Vec<Vec<usize>>,
) {
    for (place, &i) in free[..=free.len() - size].iter().enumerate() {
        let sum = sum.wrapping_add(weights[i]);
        if size > 1 {
            chosen.push(i);
            enumerate(weights, &free[place + 1..], size - 1, (sum, window), chosen, matches);
            chosen.pop();
        } else if sum <= window && matches.len() < MAX_MATCHES {
            matches.push([chosen.as_slice(), &[i]].concat());
        }
    }
}

/// Collects the subsets of all sizes whose sum is within `slack` of a multiple of 2^64, smallest
/// first. It sorts the sums of one half of `free`, and looks up the opposite of each of the other.
fn meet_in_the_middle(weights: &[u64], free: &[usize], slack: u64, matches: &mut Vec<Vec<usize>>) {
    let sums = |half: &[usize]| {
        let mut sums = vec![(0u64, 0u64)];
        for (bit, &i) in half.iter().enumerate() {
            for k in 0..sums.len() {
                sums.push((sums[k].0.wrapping_add(weights[i]), sums[k].1 | 1 << bit));
            }
        }
        sums.sort_unstable();
        sums
    };
    let (low, high) = free.split_at(free.len() / 2);
    let sorted = sums(low);
    for (sum, mask) in sums(high) {
        let least = sum.wrapping_add(slack).wrapping_neg();
        let (before, after) = sorted.split_at(sorted.partition_point(|entry| entry.0 < least));
        let near = after.iter().chain(before).take_while(|e| e.0.wrapping_sub(least) <= 2 * slack);
        for (_, other) in near.take(MAX_MATCHES - matches.len()) {
            let mask = mask << low.len() | other;
            matches.push(
                (0..free.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| free[bit]).collect(),
            );
        }
    }
    matches.sort_by_key(Vec::len);
}
