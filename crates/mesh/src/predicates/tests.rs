use super::*;

/// The determinant of a small matrix, by expansion.
fn determinant(columns: &[[i64; 4]], rows: &[usize]) -> i64 {
    let Some((first, rest)) = columns.split_first() else { return 1 };
    let term = |i: usize| {
        let others = [&rows[..i], &rows[i + 1..]].concat();
        (1 - 2 * (i as i64 % 2)) * first[rows[i]] * determinant(rest, &others)
    };
    (0..rows.len()).map(term).sum()
}

/// Radon's criterion: two simplices clash exactly when some minimal affine dependence has its
/// positive part in one and its negative part in the other.
fn clash_by_circuits(a: &[u32], b: &[u32], at: &[[i64; 4]; 6]) -> bool {
    let members = |mask: u32| (0..6).filter(move |i| mask >> i & 1 == 1);
    let used = a.iter().chain(b).fold(0, |mask, v| mask | 1 << v);
    (1..64u32).filter(|set| set & !used == 0 && (2..6).contains(&set.count_ones())).any(|set| {
        let ids: Vec<usize> = members(set).collect();
        (0..16u32).filter(|rows| rows.count_ones() + 1 == set.count_ones()).any(|rows| {
            let rows: Vec<usize> = members(rows).collect();
            let weight = |k: usize| {
                let rest: Vec<_> = ids.iter().filter(|&&v| v != ids[k]).map(|&v| at[v]).collect();
                (1 - 2 * (k as i64 % 2)) * determinant(&rest, &rows)
            };
            let weights: Vec<_> = (0..ids.len()).map(|k| (ids[k], weight(k))).collect();
            let split = |p: &[u32], q: &[u32]| {
                let holds = |v: usize, w: i64| if w > 0 { p } else { q }.contains(&(v as u32));
                weights.iter().all(|&(v, w)| w != 0 && holds(v, w))
            };
            (0..4).all(|r| weights.iter().map(|&(v, w)| w * at[v][r]).sum::<i64>() == 0)
                && (split(a, b) || split(b, a))
        })
    })
}

#[test]
fn clashes_agree_with_radon_partitions() {
    let mut counts = [0; 2];
    for seed in 0..12_000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let size = [rng.i64(2..6), rng.i64(1..5), rng.i64(1..4)];
        let shear = rng.i64(0..2);
        let at = [0; 6].map(|_| {
            let [x, y, z] = size.map(|n| rng.i64(0..n));
            [x, y, z + shear * (x - y), 1]
        });
        let scale = [1.0, 1.0, 1.0, 2f64.powi(-600), 2f64.powi(900)][rng.usize(..5)];
        let vertices = at.map(|p| [0, 1, 2].map(|i| p[i] as f64 * scale));
        let [a, b] = [0; 2].map(|_| {
            let mut ids = vec![0, 1, 2, 3, 4, 5];
            rng.shuffle(&mut ids);
            ids.truncate(rng.usize(1..6).min(3));
            ids
        });
        let (p, q) = (Simplex::new(&a, &vertices), Simplex::new(&b, &vertices));
        if p.is_degenerate() || q.is_degenerate() {
            continue;
        }
        let same = a.len() == b.len() && a.iter().all(|v| b.contains(v));
        let expected = same || clash_by_circuits(&a, &b, &at);
        assert_eq!(p.clashes(&q), expected, "seed {seed}: {a:?} {b:?} {at:?}");
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&n| n > 500), "{counts:?}");
}
