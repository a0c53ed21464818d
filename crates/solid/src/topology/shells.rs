//! The interior U of a solid in space, from the triangles that bound it.
//!
//! Glue two triangles along an edge if one wedge of U lies between them. That gives closed
//! surfaces, the *shells*. A shell is *outer* if U is inside it, and is a *cavity* otherwise.
//!
//! **Claim.** [`fillings`] is right.
//!
//! 1. Each component of U has one outer shell. From a shell's last vertex in lexical order, the ray
//!    along x is outside it, so that ray points into U just if the shell is a cavity.
//! 2. The same test tells whether a whole component of the boundary has U around it. That part of U
//!    then has for its outer shell the innermost one that holds the component. Of nested shells,
//!    the inner one's last vertex is not later; if it is the same, they are in one component.
//! 3. U shrinks to a compact manifold, whose surface Σ has twice its Euler characteristic. So U
//!    adds −χ(Σ)/2 to that of the set, as it is open and of odd dimension.
//! 4. Σ has a face for each of the F triangles, 3F/2 edges, and in place of each vertex the part of
//!    a small sphere that is in U. That is a disc, unless the vertex has a label or is on the box.

use isotopy_base::Partition;
use isotopy_geometry::{Extent, Point, Tree, ray_crosses};
use isotopy_mesh::{Filling, Mesh, Topology};

use super::links::{Link, Ray, lexical};
use super::{component, unfilled};
use crate::{Error, sides};

/// The filling of each component of a mesh, given the `triangles` that bound a solid.
pub(super) fn fillings(
    mesh: &Mesh,
    triangles: &[[u32; 3]],
    boundary: &Topology,
) -> Result<Vec<Filling>, Error> {
    let mut fillings = unfilled(boundary);
    if triangles.is_empty() {
        return Ok(fillings);
    }
    let solid = Solid { vertices: mesh.vertices(), triangles };
    let mut is_special: Vec<bool> = mesh.face_masks().iter().map(|&on| on != 0).collect();
    mesh.singular_vertices()
        .iter()
        .chain(mesh.corners())
        .for_each(|&v| is_special[v as usize] = true);

    // Step 4, and the shells. `doubled` is twice χ(Σ).
    let mut doubled = vec![0_i64; fillings.len()];
    let mut shells = Partition::new(triangles.len());
    let mut first_triangle = vec![None; is_special.len()];
    let mut special = Vec::new();
    let mut components = Vec::with_capacity(triangles.len());
    for (number, ids) in (0..).zip(triangles) {
        let own = component(boundary, ids[0])?;
        components.push(own as u32);
        doubled[own] -= 1;
        for &v in ids {
            if is_special[v as usize] {
                special.push((v, number));
            } else {
                let first = *first_triangle[v as usize].get_or_insert(number);
                doubled[own] += 2 * i64::from(first == number);
                shells.join(first, number);
            }
        }
    }
    special.sort_unstable();
    for star in special.chunk_by(|a, b| a.0 == b.0) {
        let link = solid.link(star[0].0, star.iter().map(|corner| corner.1));
        let pairs = link.pairs()?;
        pairs.iter().for_each(|&[a, b]| _ = shells.join(star[a].1, star[b].1));
        doubled[components[star[0].1 as usize] as usize] += 2 * link.euler(&pairs);
    }
    for (filling, doubled) in fillings.iter_mut().zip(doubled) {
        filling.euler = -doubled / 4;
    }

    // Step 1.
    let (shells, count) = shells.into_classes();
    let shell_ends = solid.ends(&shells, count);
    for end in shell_ends.iter().flatten().filter(|end| !end.is_cavity) {
        fillings[component(boundary, end.vertex)?].interiors += 1;
    }

    // Step 2. The component around a cavity ends later, so it is settled first.
    let ends = solid.ends(&components, fillings.len()).into_iter().flatten();
    let mut cavities: Vec<u32> = ends.filter(|end| end.is_cavity).map(|end| end.vertex).collect();
    cavities.sort_by(|&a, &b| lexical(&solid.at(b), &solid.at(a)));
    let extents = triangles.iter().map(|ids| Extent::of(&ids.map(|v| solid.at(v))));
    let tree = Tree::new(&extents.filter(|_| !cavities.is_empty()).collect::<Vec<_>>());
    for vertex in cavities {
        let own = component(boundary, vertex)?;
        let mut crossed = solid.beyond(solid.at(vertex), &tree);
        crossed.retain(|&k| components[k as usize] as usize != own);
        crossed.iter_mut().for_each(|k| *k = shells[*k as usize]);
        crossed.sort_unstable();
        let holders = crossed.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1);
        let innermost = holders
            .filter_map(|run| shell_ends[run[0] as usize])
            .filter(|end| !end.is_cavity)
            .min_by(|a, b| lexical(&solid.at(a.vertex), &solid.at(b.vertex)))
            .ok_or(Error::Unbounding("it faces inward"))?;
        fillings[own].outer = fillings[component(boundary, innermost.vertex)?].outer;
    }
    Ok(fillings)
}

/// The last vertex of a closed surface, and whether the solid is outside that surface.
#[derive(Clone, Copy)]
struct End {
    vertex: u32,
    is_cavity: bool,
}

struct Solid<'a> {
    vertices: &'a [Point],
    triangles: &'a [[u32; 3]],
}

impl Solid<'_> {
    fn at(&self, vertex: u32) -> Point {
        self.vertices[vertex as usize]
    }

    /// The link of a vertex in some of its triangles.
    fn link(&self, centre: u32, star: impl Iterator<Item = u32>) -> Link<'_> {
        let opposite = |k: u32| {
            sides(self.triangles[k as usize]).into_iter().find(|side| !side.contains(&centre))
        };
        let arcs = star.filter_map(opposite).collect();
        Link { vertices: self.vertices, centre: self.at(centre), arcs }
    }

    /// The end of each of some closed surfaces, given the surface that each triangle is in.
    fn ends(&self, surfaces: &[u32], count: usize) -> Vec<Option<End>> {
        // The last vertex so far, and its triangles.
        let mut stars: Vec<Option<(u32, Vec<u32>)>> = vec![None; count];
        for ((number, ids), &surface) in (0..).zip(self.triangles).zip(surfaces) {
            for &v in ids {
                match &mut stars[surface as usize] {
                    Some((last, star)) if *last == v => star.push(number),
                    Some((last, _)) if lexical(&self.at(v), &self.at(*last)).is_le() => {}
                    slot => *slot = Some((v, vec![number])),
                }
            }
        }
        let end = |(vertex, star): (u32, Vec<u32>)| End {
            vertex,
            is_cavity: self.link(vertex, star.into_iter()).is_inside(Ray::Along(0)),
        };
        stars.into_iter().map(|star| star.map(end)).collect()
    }

    /// The triangles that a ray along x [crosses](ray_crosses).
    fn beyond(&self, point: Point, tree: &Tree) -> Vec<u32> {
        let mut found = Vec::new();
        tree.search(&Extent { lo: point, hi: [f64::INFINITY, point[1], point[2]] }, &mut found);
        found.retain(|&k| ray_crosses(point, self.triangles[k as usize].map(|v| self.at(v))));
        found
    }
}
