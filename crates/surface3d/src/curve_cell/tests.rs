use isotopy_interval::Bounds;
use isotopy_poly::{Context, Poly, Rational};

use crate::{Patch, Surface};

fn surface(f: &str) -> Surface {
    let context = Context::new();
    Surface::new(&f.parse::<Poly>().unwrap().factor(&context).unwrap(), &context)
}

/// The cubes of side `1/count` that tile one of side 1 near `[1/5, 6/5]³`, on no round plane.
fn cubes(count: i64) -> impl Iterator<Item = Bounds> {
    let plane = move |axis: usize, k: i64| {
        Rational::from_signeds(k, count) + Rational::from_signeds([211, 193, 227][axis], 1009)
    };
    (0..count.pow(3)).map(move |number| {
        let index = [number % count, number / count % count, number / count / count];
        Bounds::new((0..3).map(|a| (plane(a, index[a]), plane(a, index[a] + 1)))).unwrap()
    })
}

/// Each triangle from its least vertex, in order.
fn triangles(patch: &Patch) -> Vec<[u32; 3]> {
    let least = |&[a, b, c]: &[u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
    sorted(patch.triangles().iter().map(least).collect())
}

fn sorted<T: Ord>(mut list: Vec<T>) -> Vec<T> {
    list.sort();
    list
}

fn is_close(a: [f64; 3], b: [f64; 3]) -> bool {
    (0..3).all(|axis| (a[axis] - b[axis]).abs() < 1e-11)
}

/// The discriminant of each is a power of the shadow, so both methods cut the plane alike.
#[test]
fn a_curve_cell_has_the_complex_of_the_exact_decomposition() {
    let mut kinds = [0; 4];
    for f in [
        "(z - x/2 - y/3)^2 - (x^2 + y^2 - 1)^3",
        "4*(1 - x^2 - y^2)^3 - (z + 2*x - 2)^2",
        "(z - x/2 - y/3)^2 - 2*(y - x^2/2 - 1/3)^2",
        "(z - x/2 - y/3)^2 + (x^2 + y^2 - 1)^2",
        "(z - x/2 - y/3)^2 - 3*(x + y - 3/2)^4",
        "(z - 3/5)^2 - (y - 17/25 - 2*(x - 3/5)^2)^3",
        "(z - 2/3)^3 - (x^2 + y^2 - 1)^2",
        "(z - 2/3)^2 - 2*(x - 2/3)^2",
        "((z - x/2 - y/3)^2 - 9*(x + y - 3/2)^3)^2",
    ] {
        let surface = surface(f);
        for bounds in cubes(4) {
            let is_on_curve = |patch: &Patch| !patch.singular_edges().is_empty();
            let Some(quick) = surface.curve_cell(&bounds, &[0]).filter(is_on_curve) else {
                continue;
            };
            let exact = surface.patch(&bounds, &[0]).unwrap();
            assert_eq!(quick.vertices().len(), exact.vertices().len(), "{f} in {bounds:?}");
            for (a, b) in quick.vertices().iter().zip(exact.vertices()) {
                let labels = [a, b].map(|v| (v.index(), v.faces(), v.is_singular()));
                assert_eq!(labels[0], labels[1], "{f} in {bounds:?}");
                // The sample of a strip is a matter of choice.
                assert!(a.index()[0] % 2 == 1 || is_close(a.at(), b.at()), "{f} in {bounds:?}");
            }
            assert_eq!(triangles(&quick), triangles(&exact), "{f} in {bounds:?}");
            let edges =
                |p: &Patch| [p.edges(), p.singular_edges()].map(|list| sorted(list.to_vec()));
            assert_eq!(edges(&quick), edges(&exact), "{f} in {bounds:?}");
            let has_kept_strip = quick.vertices().iter().any(|v| v.index()[0] % 2 == 1);
            // Both level curves pass through a vertex of the plane where they cross.
            let has_crossing = quick.vertices().windows(2).any(|pair| {
                let [low, high] = [pair[0], pair[1]];
                low.index()[..2] == high.index()[..2]
                    && low.faces().contains(2, false)
                    && high.faces().contains(2, true)
            });
            let seen = [true, !quick.edges().is_empty(), has_kept_strip, has_crossing];
            kinds.iter_mut().zip(seen).for_each(|(count, seen)| *count += usize::from(seen));
        }
    }
    assert!(kinds[0] >= 30 && !kinds.contains(&0), "{kinds:?}");
}

/// The silhouette in z = 0 has its shadow in some of these cells, and is left out of their maps.
#[test]
fn a_cuspidal_edge_is_placed_to_the_last_bits_and_the_sheets_end_as_they_do_exactly() {
    let surface = surface("(x^2 + y^2 - 1)^3 + (y^2 + z^2 - 1)^2");
    let mut on_the_edge = 0;
    for bounds in cubes(6) {
        let Some(quick) = surface.curve_cell(&bounds, &[0]) else { continue };
        for [x, y, z] in quick.vertices().iter().filter(|v| v.is_singular()).map(|v| v.at()) {
            assert!((x * x + y * y - 1.0).abs() < 1e-15 && (x - z).abs() < 3e-16);
            on_the_edge += 1;
        }
        let exact = surface.patch(&bounds, &[0]).unwrap();
        assert_eq!(quick.euler(), exact.euler(), "{bounds:?}");
        let [ours, theirs] = [&quick, &exact].map(|patch| {
            let on_edges = patch.vertices().iter().filter(|v| v.faces().count() == 2);
            on_edges.map(|v| v.at()).collect::<Vec<_>>()
        });
        assert_eq!(ours.len(), theirs.len(), "{bounds:?}");
        assert!(ours.into_iter().zip(theirs).all(|(a, b)| is_close(a, b)), "{bounds:?}");
    }
    assert!(on_the_edge >= 16, "{on_the_edge}");
}

#[test]
fn a_cell_with_anything_else_in_it_is_refused() {
    let near_origin = "-1/7,1/5,-1/6,1/9,-1/8,1/11".parse().unwrap();
    for (f, what) in [
        ("z^2 - x^2*y", "a pinch point"),
        ("z^2 - (y - x)^2*(y + 1/10)", "a silhouette"),
        ("z^2 - (x^2 + y^2 - 1/400)^3", "a closed shadow"),
        ("z^2 - (y^2 - x^3)^3", "a singular shadow"),
        ("x^2*y^2 + y^2*z^2 + z^2*x^2 - 7*x*y*z/2", "a triple point"),
        ("x^2*y^2 + (y^2 + x^2)*(z - 1)^2 - 7*x*y*(z - 1)/2", "a vertical line"),
        ("(z - 1/11)^2 - (y - x)^3", "a singular curve in the top"),
        ("x*(y - 1) + z - 1/11", "a segment along y in a level curve"),
        ("z^2 - (y - 1/9)^3", "a singular curve in a side"),
        ("(z^2 - 1/400)^2 - (y - x)^3", "two singular curves over one shadow"),
    ] {
        assert!(surface(f).curve_cell(&near_origin, &[0]).is_none(), "{what}");
    }
    assert!(surface("z^2 - (y - x)^3").curve_cell(&near_origin, &[0]).is_some());
}
