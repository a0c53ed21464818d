//! How many triangles the fine surface will have, so that too many are refused at once.

use std::f64::consts::{PI, TAU};

use isotopy_geometry::{Point, add, cross, length, normal, square, sub, unit};
use isotopy_mesh::Mesh;

use crate::Error;
use crate::grid::{SIDE, edge};
use crate::plan::{FINE, Plan};
use crate::shells::sides;

/// The triangles that the tetrahedra of a grid cut out of a square of its side, on average.
const PER_SQUARE: f64 = 9.0;
/// The triangles that keep a cylinder within a sag of 1, for each unit of its length and radian.
const PER_BEND: f64 = 4.0;

/// Refuses a model whose work would pass the limit. A rough mesh will do.
pub(crate) fn check(mesh: &Mesh, plan: &Plan) -> Result<(), Error> {
    let at = |v: u32| plan.place(mesh.vertices()[v as usize]);
    let area_of = |&[a, b, c]: &[u32; 3]| length(normal(at(a), at(b), at(c))) / 2.0;
    let tiles = if mesh.dimension() == 2 { isotopy_solid::tiles(mesh)? } else { Vec::new() };
    let area = 2.0 * mesh.triangles().iter().chain(&tiles).map(area_of).sum::<f64>();
    // A ball's worth for each point, and for the ends of all else.
    let balls = (mesh.points().len() + 1) as f64;
    let bending = bending(mesh, at) + balls * 2.0 * TAU * plan.radius;

    let side = SIDE * plan.radius;
    let for_wall = PER_SQUARE * (area + bending * plan.radius) / (side * side);
    let for_accuracy = PER_BEND * bending / (FINE * plan.accuracy);
    let name = if for_wall > for_accuracy { "wall" } else { plan.accuracy_name };
    let estimate = for_wall + for_accuracy;
    if estimate > plan.max_triangles as f64 {
        return Err(Error::TooManyTriangles { name, estimate, limit: plan.max_triangles });
    }
    Ok(())
}

/// The sum, over the edges, of the length times about the angle by which the skin turns round it.
fn bending(mesh: &Mesh, at: impl Fn(u32) -> Point) -> f64 {
    let span = |[a, b]: [u32; 2]| length(sub(at(a), at(b)));
    // Each side of a triangle, with the unit vector that leads into the triangle from it.
    let mut halves = Vec::with_capacity(3 * mesh.triangles().len());
    for &ids @ [a, b, c] in mesh.triangles() {
        let up = normal(at(a), at(b), at(c));
        let inward = |[p, q]: [u32; 2]| unit(cross(up, sub(at(q), at(p))));
        let half = |side @ [p, q]: [u32; 2]| (edge(p, q), inward(side));
        halves.extend(sides(ids).map(half).into_iter().filter(|half| square(half.1).is_finite()));
    }
    halves.sort_by_key(|half| half.0);
    let angle = |run: &[([u32; 2], Point)]| match run {
        // The chord stands in for the angle, on both sides of the sheet.
        [first, second] => 2.0 * length(add(first.1, second.1)),
        _ => PI,
    };
    let of_sheets = halves.chunk_by(|a, b| a.0 == b.0).map(|run| span(run[0].0) * angle(run));
    of_sheets.chain(mesh.edges().iter().map(|&edge| span(edge) * TAU)).sum()
}
