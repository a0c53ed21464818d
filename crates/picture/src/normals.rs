//! The normals with which triangles are shaded.

use std::borrow::Cow;

use isotopy_geometry::{add, direction, dot, half_longest_side, normal, single};

use crate::Scene;

/// What stands in for a normal that has no direction.
pub(crate) const UP: [f64; 3] = [0.0, 0.0, 1.0];

/// Triangles at a vertex share a normal if theirs are within this cosine (40°) of the first's.
const SMOOTH: f64 = 0.766;

/// The arrays of [`Scene::normals`].
#[derive(Clone, Debug)]
pub(crate) struct Normals<'a> {
    pub directions: Cow<'a, [[f32; 3]]>,
    pub corners: Cow<'a, [[u32; 3]]>,
}

impl<'a> Normals<'a> {
    /// Those that were given, or else the means of the triangles' normals, weighted by area. A
    /// vertex on a sharp edge has one for each side.
    pub fn of(scene: &Scene<'a>) -> Self {
        if let Some(normals) = &scene.normals {
            return normals.clone();
        }
        /// Triangles at one vertex that face alike.
        #[derive(Clone, Default)]
        struct Side {
            /// The unit normal of the first.
            first: Option<[f64; 3]>,
            sum: [f64; 3],
            /// The place of the vertex's next side.
            next: Option<usize>,
        }
        let size = half_longest_side(scene.bounds);
        let mut sides = vec![Side::default(); scene.vertices.len()];
        let mut corners = scene.triangles.to_vec();
        for triangle in &mut corners {
            // In units of the box, so that areas neither overflow nor underflow.
            let [a, b, c] = triangle.map(|v| scene.at(v).map(|x| x / size));
            let area = normal(a, b, c);
            let Some(facing) = direction(area) else { continue };
            for corner in triangle {
                // The firsts of a vertex are 40° apart, so it has few sides.
                let mut place = *corner as usize;
                while dot(*sides[place].first.get_or_insert(facing), facing) < SMOOTH {
                    let unused = sides.len();
                    place = *sides[place].next.get_or_insert(unused);
                    sides.resize(unused.max(place + 1), Side::default());
                }
                sides[place].sum = add(sides[place].sum, area);
                *corner = place as u32;
            }
        }
        let directions = sides.into_iter().map(|side| single(direction(side.sum).unwrap_or(UP)));
        Self { directions: directions.collect(), corners: corners.into() }
    }

    /// Whether they are as [`Scene::normals`] requires.
    pub fn fit(&self, scene: &Scene) -> bool {
        if self.corners.len() != scene.triangles.len()
            || self.directions.len() < scene.vertices.len()
        {
            return false;
        }
        let owners = self.owners(scene);
        self.uses(scene).all(|(n, v)| match (n as usize).checked_sub(scene.vertices.len()) {
            None => n == v,
            Some(further) => owners.get(further) == Some(&v),
        })
    }

    /// For each further direction, a vertex that uses it. One that is unused, and so is never
    /// drawn, gets vertex 0.
    pub fn owners(&self, scene: &Scene) -> Vec<u32> {
        let mut owners = vec![0; self.directions.len() - scene.vertices.len()];
        for (n, v) in self.uses(scene) {
            let further = (n as usize).checked_sub(scene.vertices.len());
            if let Some(owner) = further.and_then(|k| owners.get_mut(k)) {
                *owner = v;
            }
        }
        owners
    }

    /// The direction and the vertex of each corner.
    fn uses(&self, scene: &Scene) -> impl Iterator<Item = (u32, u32)> {
        let vertices = scene.triangles.as_flattened().iter().copied();
        self.corners.as_flattened().iter().copied().zip(vertices)
    }
}
