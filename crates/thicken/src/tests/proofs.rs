//! The proofs, on surfaces that were not made for them.

use fastrand::Rng;
use isotopy_geometry::{Point, add, length, lerp, scale, sub};
use isotopy_mesh::Mesh;

use super::{cubes, parts, square, unscaled};
use crate::band::Band;
use crate::offset::Offset;
use crate::plan::Plan;
use crate::shells::{Shells, Surface};
use crate::skeleton::Skeleton;
use crate::{Design, Error, thicken, thicken_set};

#[test]
fn a_triangle_that_passes_is_in_the_band_at_every_sample() {
    let mut counts = [0; 2];
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut point = |size: f64| [0; 3].map(|_| size * (rng.f64() - 0.5));
        let corners = [0; 6].map(|_| point(4.0));
        let mesh = parts(&corners).triangles(vec![[0, 1, 2]]).edges(vec![[3, 4]]).points(vec![5]);
        let (mesh, design) = (mesh.build().unwrap(), unscaled(4.0).length(10.0).accuracy(0.1));
        let plan = Plan::new(&mesh, &design).unwrap();
        let skeleton = Skeleton::new(&mesh, &plan).unwrap();
        let band = Band::new(&skeleton, &plan, 1.0);
        for _ in 0..100 {
            let centre = skeleton.project(point(20.0), 1.0).unwrap();
            let triangle = [0; 3].map(|_| skeleton.project(add(centre, point(2.0)), 1.0).unwrap());
            let [a, b, c] = triangle;
            let share = |n: u8| f64::from(n) / 9.0;
            let samples = (0..100).map(|n| lerp(a, lerp(b, c, share(n % 10)), share(n / 10)));
            let distance = |p| (0..3).map(|id| skeleton.distance(p, id)).fold(f64::MAX, f64::min);
            let worst = samples.map(|p| (distance(p) - 1.0).abs()).fold(0.0, f64::max);
            let passes = band.holds(triangle, 0);
            assert!(if passes { worst <= 0.1 } else { worst > 0.03 }, "seed {seed}: {worst}");
            counts[usize::from(passes)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 400), "{counts:?}");
}

#[test]
fn a_cavity_has_a_witness_just_if_it_is_deep() {
    for (side, is_deep) in [(2.1, true), (2.07, true), (2.04, false)] {
        let mesh = cubes(&[([0.0; 3], side)]).build().unwrap();
        let design = unscaled(side).accuracy(0.04).hollow(true);
        let plan = Plan::new(&mesh, &design).unwrap();
        let found = Offset::new(&mesh, &|_| false, &plan).unwrap().witnesses;
        let is_inside = |at: Point| length(sub(at, [side / 2.0; 3])) < 0.1;
        assert_eq!(found.iter().any(|witness| is_inside(witness.at)), is_deep, "{side}");
    }
}

/// What the proof for one mesh and design says of the model of another. Neither is scaled.
fn verdict(claimed: (&Mesh, &Design), made: (&Mesh, &Design), is_solid: bool) -> String {
    let model = thicken(made.0, made.1).unwrap();
    let mut surface = Surface::of(model.mesh());
    surface.vertices.iter_mut().for_each(|at| *at = add(*at, scale(model.offset(), -1.0)));
    let plan = Plan::new(claimed.0, claimed.1).unwrap();
    let is_in_set = |_| is_solid;
    let offset = Offset::new(claimed.0, &is_in_set, &plan).unwrap();
    let outcome = offset.prove(&surface, &Shells::of(&surface).nesting());
    outcome.err().map_or("proved".to_owned(), |error| error.to_string())
}

#[test]
fn the_final_proof_refuses_each_kind_of_wrong_model() {
    let ends = parts(&[[0.0; 3], [8.0, 0.0, 0.0], [4.0, 0.0, 0.0]]);
    let [two, three] = [vec![0, 1], vec![0, 1, 2]].map(|v| ends.clone().points(v).build().unwrap());
    let design = &unscaled(8.0);
    assert_eq!(verdict((&two, design), (&two, design), false), "proved");
    assert!(verdict((&three, design), (&two, design), false).contains("missing"));
    assert!(verdict((&two, design), (&three, design), false).contains("too thick"));
    let thinner = &design.clone().length(9.6).wall(1.6);
    assert!(verdict((&two, design), (&two, thinner), false).contains("too thin"));

    let cube = &cubes(&[([0.0; 3], 4.0)]).build().unwrap();
    let (filled, hollow) = (&unscaled(4.0), &unscaled(4.0).hollow(true));
    assert_eq!(verdict((cube, hollow), (cube, hollow), false), "proved");
    assert!(verdict((cube, hollow), (cube, filled), false).contains("a cavity is filled"));
    assert!(verdict((cube, hollow), (cube, hollow), true).contains("the set is not"));
    assert!(verdict((cube, filled), (cube, hollow), false).contains("not filled"));
}

#[test]
fn two_plates_whose_gap_just_closes_are_no_obstacle_to_the_search() {
    let plates = [0.0, 2.149].map(|z| [[0.0, 0.0, z], [78.0, 0.0, z], [0.0, 78.0, z]]);
    let mesh = parts(plates.as_flattened()).triangles(vec![[0, 1, 2], [3, 4, 5]]).build().unwrap();
    let design = Design::new().hollow(true);
    let plan = Plan::new(&mesh, &design).unwrap();
    assert!(Offset::new(&mesh, &|_| false, &plan).unwrap().witnesses.is_empty());
}

#[test]
fn tiles_that_are_not_where_the_region_is_are_refused() {
    let (design, is_in_square) =
        (unscaled(4.0), |p: Point| p[0].min(p[1]) > 0.0 && p[0].max(p[1]) < 4.0);
    thicken_set(&square(4.0), 0.001, &is_in_square, &design).unwrap();
    let as_a_thin_frame = thicken_set(&square(4.0), 0.001, &|_| false, &design);
    assert!(matches!(as_a_thin_frame, Err(Error::FailedCheck { .. })));
}
