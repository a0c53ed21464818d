//! The tree against comparing every box with every other.

use std::sync::Mutex;

use fastrand::Rng;

use crate::{Extent, Tree};

/// A box on a lattice, so that many touch without overlapping.
fn random_box(rng: &mut Rng, side: u8, origin: f64, step: f64) -> Extent {
    let lo = [0; 3].map(|_| rng.u8(..side));
    let hi = lo.map(|c| c + rng.u8(..3));
    Extent::of(&[lo, hi].map(|p| p.map(|c| origin + step * f64::from(c))))
}

#[test]
fn a_search_misses_no_box_even_after_updates() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let step = [1.0, 1e-12, 1e300][rng.usize(..3)];
        let count = rng.usize(1..90);
        let mut boxes: Vec<_> = (0..count).map(|_| random_box(&mut rng, 9, 0.3, step)).collect();
        let mut tree = Tree::new(&boxes);
        for _ in 0..20 {
            let item = rng.usize(..count);
            boxes[item] = random_box(&mut rng, 9, 0.3, step);
            tree.update(item as u32, &boxes[item]);
            let query = random_box(&mut rng, 9, 0.3, step);
            let mut found = Vec::new();
            tree.search(&query, &mut found);
            for (item, extent) in (0..).zip(&boxes) {
                assert!(found.contains(&item) || !extent.meets(&query), "seed {seed}");
            }
        }
    }
}

#[test]
fn an_exact_tree_offers_just_the_boxes_that_meet_at_any_scale() {
    let scales = [(0.0, 1.0), (1.0, f64::EPSILON), (0.0, 5e-324), (-1e308, 4e306)];
    for (seed, count) in (0..).zip((0..70).chain([256, 257, 4200])) {
        let mut rng = Rng::with_seed(seed);
        let (origin, step) = scales[rng.usize(..scales.len())];
        let side = if count < 70 { 6 } else { 40 };
        let boxes: Vec<_> = (0..count).map(|_| random_box(&mut rng, side, origin, step)).collect();
        let items: Vec<u32> = (0..count).collect();
        let tree = Tree::exact(&items, &|item| boxes[item as usize]);

        let offered = Mutex::new(Vec::new());
        let record = |a: u32, b: u32| {
            offered.lock().unwrap().push([a.max(b), a.min(b)]);
            false
        };
        assert_eq!(tree.find_pair(&record, &|| false), None);
        let mut offered = offered.into_inner().unwrap();
        offered.sort_unstable();
        let all = (0..count).flat_map(|a| (0..a).map(move |b| [a, b]));
        let meeting = all.filter(|&[a, b]| boxes[a as usize].meets(&boxes[b as usize]));
        assert!(meeting.eq(offered), "seed {seed}");

        let query = random_box(&mut rng, side, origin, step);
        for item in items {
            let expected = boxes[item as usize].meets(&query).then_some(item);
            assert_eq!(tree.find(&query, &|other| other == item), expected, "seed {seed}");
        }
    }
}

#[test]
fn the_first_pair_does_not_depend_on_the_threads() {
    let mut rng = Rng::with_seed(1);
    let boxes: Vec<_> = (0..20_000).map(|_| random_box(&mut rng, 60, 0.0, 1.0)).collect();
    let items: Vec<u32> = (0..20_000).collect();
    let [alone, together] = [1, 4].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let tree = Tree::exact(&items, &|item| boxes[item as usize]);
            tree.find_pair(&|a, b| (a + b) % 1000 == 0, &|| false)
        })
    });
    assert!(alone.is_some() && alone == together);
}

#[test]
fn a_search_by_distance_visits_just_the_boxes_in_reach() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let boxes: Vec<_> = (0..seed).map(|_| random_box(&mut rng, 12, 0.0, 1.0)).collect();
        let items: Vec<u32> = (0..seed as u32).collect();
        let tree = Tree::exact(&items, &|item| boxes[item as usize]);
        let query = random_box(&mut rng, 12, 0.0, 1.0);
        let square_gap = |item: u32| {
            let Extent { lo, hi } = boxes[item as usize];
            let gap = |i: usize| (lo[i] - query.hi[i]).max(query.lo[i] - hi[i]).max(0.0);
            (0..3).map(|i| gap(i) * gap(i)).sum::<f64>()
        };

        let mut visited = Vec::new();
        tree.visit_near(&query, 20.0, |item| {
            visited.push(item);
            20.0
        });
        visited.sort_unstable();
        assert!(items.iter().filter(|&&item| square_gap(item) < 20.0).eq(&visited), "seed {seed}");

        let mut least = f64::INFINITY;
        tree.visit_near(&query, least, |item| {
            least = least.min(square_gap(item));
            least
        });
        assert_eq!(least, items.iter().map(|&item| square_gap(item)).fold(f64::INFINITY, f64::min));
    }
}
