//! Models of small meshes, against their true sizes and volumes; and each proof against a lie.

mod proofs;

use std::f64::consts::PI;

use isotopy_base::Context;
use isotopy_geometry::Point;
use isotopy_mesh::{Mesh, MeshParts, Piece, Role};

use crate::{Design, Error, Model, thicken};

const ROOM: [[f64; 2]; 3] = [[-50.0, 50.0]; 3];

fn parts(vertices: &[Point]) -> MeshParts {
    MeshParts::new(3, ROOM).vertices(vertices.to_vec())
}

/// Cubes, each given by its least corner and its side. One of negative side faces inward.
fn cubes(cubes: &[(Point, f64)]) -> MeshParts {
    const FACES: [[u32; 4]; 6] =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let corners = |&(least, side): &(Point, f64)| {
        (0..8).map(move |n| [0, 1, 2].map(|i| least[i] + side * f64::from(n >> i & 1)))
    };
    let halves = FACES.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]);
    let triangles = |k: u32| halves.clone().map(move |ids| ids.map(|v| 8 * k + v));
    let vertices: Vec<_> = cubes.iter().flat_map(corners).collect();
    parts(&vertices).triangles((0..cubes.len() as u32).flat_map(triangles).collect())
}

fn solid(parts: MeshParts) -> Mesh {
    let count = parts.get_triangles().len();
    parts.pieces(vec![Piece::new(Role::Boundary, vec![0])], vec![0; count], vec![]).build().unwrap()
}

/// A plane region.
fn square(side: f64) -> Mesh {
    let corners = vec![[0.0, 0.0, 0.0], [side, 0.0, 0.0], [side, side, 0.0], [0.0, side, 0.0]];
    let rim = MeshParts::new(2, ROOM).vertices(corners).edges(vec![[0, 1], [1, 2], [2, 3], [3, 0]]);
    rim.pieces(vec![Piece::new(Role::Boundary, vec![0])], vec![], vec![0; 4]).build().unwrap()
}

/// With walls of 2 mm, a set this long is not scaled.
fn unscaled(length: f64) -> Design {
    Design::new().length(length + 2.0).wall(2.0).accuracy(0.2)
}

/// The volume within r of a convex body, by Steiner's formula.
fn steiner(volume: f64, area: f64, mean_width: f64) -> impl Fn(f64) -> f64 {
    move |r| volume + area * r + 2.0 * PI * mean_width * r * r + 4.0 / 3.0 * PI * r * r * r
}

/// Checks the model's own figures, and that its volume is between those for the radii of the contract.
#[track_caller]
fn check(model: &Model, betti: [usize; 3], volume: impl Fn(f64) -> f64) {
    let (radius, accuracy) = (model.wall() / 2.0, model.accuracy());
    let range = volume(radius - accuracy)..volume(radius + accuracy);
    assert!(range.contains(&model.volume()), "{} is not in {range:?}", model.volume());
    assert_eq!(model.betti(), betti);
    let [pieces, handles, cavities] = betti;
    let shells = pieces + cavities;
    assert_eq!(model.mesh().topology().betti(), [shells, 2 * handles, shells]);
    model.mesh().validate_embedding().unwrap();
    for axis in 0..3 {
        let coordinates = || model.mesh().vertices().iter().map(|vertex| vertex[axis]);
        assert_eq!(coordinates().fold(f64::INFINITY, f64::min), 0.0);
        assert!(coordinates().all(|x| f64::from(x as f32) == x));
    }
}

#[test]
fn an_edge_is_a_rod_and_points_are_balls() {
    let ends = [[0.0; 3], [6.0, 0.0, 0.0]];
    let rod = thicken(&parts(&ends).edges(vec![[0, 1]]).build().unwrap(), &unscaled(6.0)).unwrap();
    check(&rod, [1, 0, 0], steiner(0.0, 0.0, 3.0));
    assert_eq!(rod.scale(), 1.0);
    assert!(rod.offset().iter().all(|x| (x - 1.0).abs() <= 0.2), "{:?}", rod.offset());

    let balls = thicken(&parts(&ends).points(vec![0, 1]).build().unwrap(), &unscaled(6.0)).unwrap();
    check(&balls, [2, 0, 0], |r| 2.0 * steiner(0.0, 0.0, 0.0)(r));
}

#[test]
fn a_plane_region_is_a_plate_and_its_flat_faces_take_few_triangles() {
    let plate = thicken(&square(20.0), &unscaled(20.0)).unwrap();
    check(&plate, [1, 0, 0], steiner(0.0, 800.0, 20.0));
    let is_central = |p: &&Point| p[..2].iter().all(|x| (6.0..16.0).contains(x));
    assert!(plate.mesh().vertices().iter().filter(is_central).count() < 20);

    let rim =
        square(20.0).into_parts().pieces(vec![Piece::new(Role::Thin, vec![0])], vec![], vec![0; 4]);
    let frame = thicken(&rim.build().unwrap(), &unscaled(20.0)).unwrap();
    assert_eq!(frame.betti(), [1, 1, 0]);
}

#[test]
fn cavities_are_filled_unless_the_model_is_hollow() {
    // A closed box, with a loose one inside it.
    let boxes = cubes(&[([0.0; 3], 7.0), ([3.25; 3], 0.5)]).build().unwrap();
    let outer = steiner(343.0, 294.0, 10.5);
    check(&thicken(&boxes, &unscaled(7.0)).unwrap(), [1, 0, 0], &outer);
    let hollow = thicken(&boxes, &unscaled(7.0).hollow(true)).unwrap();
    let inner = steiner(0.125, 1.5, 0.75);
    check(&hollow, [2, 0, 1], |r| outer(r) - (7.0 - 2.0 * r).powi(3) + inner(r));
}

#[test]
fn a_solid_stays_solid_in_a_hollow_model() {
    let shell = solid(cubes(&[([0.0; 3], 11.0), ([7.0; 3], -3.0)]));
    let model = thicken(&shell, &unscaled(11.0).hollow(true)).unwrap();
    check(&model, [1, 0, 1], |r| steiner(1331.0, 726.0, 16.5)(r) - (3.0 - 2.0 * r).powi(3));
}

#[test]
fn a_cavity_far_smaller_than_the_grid_is_kept() {
    // It is 0.1 mm wide, and the grid's cubes are 1.1 mm.
    let cube = cubes(&[([0.0; 3], 2.1)]).build().unwrap();
    let model = thicken(&cube, &unscaled(2.1).accuracy(0.04).hollow(true)).unwrap();
    assert_eq!(model.betti(), [1, 0, 1]);
}

#[test]
fn a_narrow_wedge_is_open_and_is_not_bridged() {
    let corners = [[0.0, 0.0, 0.0], [0.0, 8.0, 1.0], [20.0, 4.0, 2.5], [20.0, 4.0, -1.5]];
    let book = parts(&corners).triangles(vec![[0, 1, 2], [1, 0, 3]]).build().unwrap();
    assert_eq!(thicken(&book, &unscaled(20.0)).unwrap().betti(), [1, 0, 0]);
}

#[test]
fn without_a_wall_a_solid_is_as_it_is() {
    let design = Design::new().length(10.0).wall(0.0);
    let shell = solid(cubes(&[([0.0; 3], 5.0), ([2.0; 3], -1.0)]));
    let filled = thicken(&shell, &design).unwrap();
    assert_eq!((filled.volume(), filled.betti()), (1000.0, [1, 0, 0]));
    assert_eq!(filled.mesh().triangles().len(), 12);
    let hollow = thicken(&shell, &design.hollow(true)).unwrap();
    assert_eq!((hollow.volume(), hollow.betti()), (992.0, [1, 0, 1]));
}

#[test]
fn without_a_wall_the_place_with_no_thickness_is_named() {
    let refusal = |mesh: &Mesh| thicken(mesh, &Design::new().wall(0.0)).unwrap_err();
    let sheet = cubes(&[([1.0; 3], 1.0)]).build().unwrap();
    assert_eq!(refusal(&sheet), Error::Thin { at: [1.0; 3], what: "a sheet" });

    // Two cubes that share a corner.
    let pair = cubes(&[([0.0; 3], 1.0), ([1.0; 3], 1.0)]);
    let welded = pair.get_triangles().iter().map(|ids| ids.map(|v| if v == 8 { 7 } else { v }));
    let pair = solid(pair.clone().triangles(welded.collect()).without_unused_vertices());
    assert_eq!(refusal(&pair), Error::Pinched { at: [1.0; 3] });
    assert!(refusal(&pair).to_string().contains("(1, 1, 1)"));

    // Two that are apart by less than f32 can tell.
    let near = solid(cubes(&[([0.0; 3], 1.0), ([1.0 + 1e-12, 0.25, 0.25], 0.5)]));
    assert!(matches!(refusal(&near), Error::Pinched { .. }));
    let inside_out = solid(cubes(&[([1.0; 3], -1.0)]));
    assert!(matches!(refusal(&inside_out), Error::FailedCheck { .. }));
}

#[test]
fn what_cannot_be_made_is_refused_before_the_work() {
    let cube = cubes(&[([0.0; 3], 1.0)]).build().unwrap();
    let stopped = Context::new();
    stopped.cancel();
    let design = || Design::new().context(stopped.clone());
    let refusal = |design: Design| thicken(&cube, &design).unwrap_err();
    assert!(matches!(refusal(design()), Error::Stopped(_)));
    for bad in [f64::NAN, f64::INFINITY, -1.0] {
        for design in [design().length(bad), design().wall(bad), design().accuracy(bad)] {
            assert!(matches!(refusal(design), Error::Setting { .. }));
        }
    }
    assert!(matches!(refusal(design().wall(80.0)), Error::WallTooThick { .. }));
    assert!(matches!(refusal(design().accuracy(1e-5)), Error::TooFine { name: "accuracy", .. }));
    assert!(matches!(refusal(design().wall(1e-4)), Error::TooFine { name: "wall", .. }));
    let too_many = [("wall", design().wall(0.05)), ("accuracy", design().accuracy(0.001))];
    for (expected, design) in too_many {
        assert!(
            matches!(refusal(design), Error::TooManyTriangles { name, .. } if name == expected)
        );
    }

    let refusal = |parts: MeshParts| thicken(&parts.build().unwrap(), &design()).unwrap_err();
    assert_eq!(refusal(parts(&[])), Error::Empty);
    let open = solid(cube.clone().into_parts().triangles(cube.triangles()[1..].to_vec()));
    assert!(matches!(refusal(open.into_parts()), Error::Unbounding(_)));
    assert_eq!(refusal(parts(&[[1.0; 3]]).points(vec![0])), Error::OnePoint);
    for far in [[1.0_f64.next_up(), 0.0, 0.0], [1.0, 5e-324, 0.0]] {
        assert_eq!(refusal(parts(&[[1.0, 0.0, 0.0], far]).points(vec![0, 1])), Error::Resolution);
    }
}

#[test]
fn the_threads_do_not_change_a_model() {
    let cube = cubes(&[([0.0; 3], 9.0)]).build().unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| thicken(&cube, &unscaled(9.0))).unwrap()
    });
    assert_eq!(one.mesh().vertices(), three.mesh().vertices());
    assert_eq!(one.mesh().triangles(), three.mesh().triangles());
}
