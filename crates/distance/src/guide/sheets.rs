//! A guess at the sheet of each triangle of a mesh.

use std::collections::BTreeMap;

use isotopy_geometry::{Point, add, dot, length, lerp, normal, scale, unit};
use isotopy_interval::Ball;
use isotopy_mesh::Mesh;
use smallvec::SmallVec;

use crate::chart::{Chart, Factor};

/// A vertex may be farther from its own factor than from another that is this near, in the chart.
const COINCIDENT: f64 = 1e-10;
/// The length of a secant: some hundreds of ulps.
const STEP: f64 = 1.0 / (1_u64 << 42) as f64;

impl Factor {
    /// About how far the factor vanishes along a unit vector from a point that is all but on it. Two
    /// such heights have an accurate difference, however small that is.
    pub(super) fn height(&self, at: Point, up: Point) -> Ball {
        let secant = || {
            let (here, ahead) = (self.precise.at(at)?, self.precise.at(add(at, scale(up, STEP)))?);
            Some(&(&here * &(&here - &ahead).recip()?) * &Ball::from_f64(STEP, 64)?)
        };
        secant().unwrap_or_else(Ball::zero)
    }
}

impl Chart {
    /// The sheet that some points all seem to be on, and how far the next factor seems to be.
    fn sheet_at(&self, points: &[Point]) -> (u32, f64) {
        let (mut nearest, mut distances) = (0, [f64::INFINITY; 2]);
        let (mut is_negative, mut is_own_negative) = (self.is_negated, false);
        for (k, factor) in self.factors.iter().enumerate().filter(|_| self.factors.len() > 1) {
            let (mut sum, mut distance) = (0.0, 0.0_f64);
            for &at in points {
                let jet = factor.rounded.jet(at);
                let value =
                    jet.value.abs() - if points.len() > 1 { factor.rounded.noise(at) } else { 0.0 };
                (sum, distance) = (
                    sum + jet.value,
                    distance.max(value / (length(jet.gradient) + f64::MIN_POSITIVE)),
                );
            }
            is_negative ^= factor.is_odd && sum < 0.0;
            distances[1] = distances[1].min(distance.max(distances[0]));
            if distance < distances[0] {
                (nearest, distances[0], is_own_negative) = (k, distance, sum < 0.0);
            }
        }
        let is_odd = self.factors.get(nearest).is_some_and(|factor| factor.is_odd);
        (2 * nearest as u32 + u32::from(is_odd && is_negative != is_own_negative), distances[1])
    }

    /// Of the factors that all but coincide at a point, the nearest whose sheet faces along `up`.
    fn sheet_facing(&self, at: Point, up: Point) -> Option<u32> {
        let (mut is_negative, mut layers) = (self.is_negated, SmallVec::<[_; 4]>::new());
        let mut base = None;
        for factor in &self.factors {
            let jet = factor.rounded.jet(at);
            let slope = dot(jet.gradient, up);
            let is_layer = jet.value.abs() < COINCIDENT * length(jet.gradient);
            // The sign under all the layers.
            is_negative ^= factor.is_odd && if is_layer { slope > 0.0 } else { jet.value < 0.0 };
            if is_layer {
                let height = factor.height(at, up);
                layers.push((
                    (&height - base.get_or_insert_with(|| height.clone())).to_f64(),
                    slope,
                    factor,
                    height.to_f64().abs(),
                ));
            }
        }
        layers.sort_by(|a, b| a.0.total_cmp(&b.0));
        layers.retain(|&mut (_, slope, factor, _)| {
            is_negative ^= factor.is_odd;
            if factor.is_odd { !is_negative } else { slope > 0.0 }
        });
        let (_, slope, factor, _) = layers.into_iter().min_by(|a, b| a.3.total_cmp(&b.3))?;
        Some(2 * factor.number as u32 + u32::from(slope < 0.0))
    }

    /// The sheet of each triangle of a mesh whose vertices are on the set, and which faces the side
    /// where the polynomial is positive, or on a factor of even multiplicity, where that is.
    pub fn sheets(&self, mesh: &Mesh) -> Vec<u32> {
        let at = |v: u32| self.local(mesh.vertices()[v as usize]);
        let mut guesses: Vec<_> =
            (0..mesh.vertices().len() as u32).map(|v| Some(self.sheet_at(&[at(v)]))).collect();
        mesh.singular_vertices().iter().for_each(|&v| guesses[v as usize] = None);
        let guess = |&[a, b, c]: &[u32; 3]| {
            let own = [a, b, c].into_iter().filter_map(|v| Some((guesses[v as usize]?, v)));
            let up = normal(at(a), at(b), at(c));
            let sheet = match own.max_by(|p, q| p.0.1.total_cmp(&q.0.1)) {
                Some(((sheet, next), v)) if next < COINCIDENT => {
                    self.sheet_facing(at(v), unit(up)).unwrap_or(sheet)
                }
                Some(((sheet, _), _)) => sheet,
                None => {
                    self.sheet_at(&[
                        at(a),
                        at(b),
                        at(c),
                        lerp(at(a), lerp(at(b), at(c), 0.5), 1e-6),
                    ])
                    .0
                }
            };
            (sheet, length(up))
        };
        let votes: Vec<_> = mesh.triangles().iter().map(guess).collect();
        if self.factors.len() == 1 {
            return votes.into_iter().map(|vote| vote.0).collect();
        }
        // A smooth part of the mesh is one sheet, so its triangles vote by their areas.
        let parts = smooth_parts(mesh, |v| guesses[v as usize].is_some());
        let mut areas = BTreeMap::new();
        for (&part, &(sheet, area)) in parts.iter().zip(&votes) {
            *areas.entry((part, sheet)).or_insert(0.0) += area;
        }
        let winner = |&part: &u32| {
            let own = areas.range((part, 0)..=(part, u32::MAX));
            own.max_by(|a, b| f64::total_cmp(a.1, b.1)).map_or(0, |entry| entry.0.1)
        };
        parts.iter().map(winner).collect()
    }
}

/// For each triangle, the first that is joined to it through smooth vertices.
fn smooth_parts(mesh: &Mesh, is_smooth: impl Fn(u32) -> bool) -> Vec<u32> {
    let triangles = mesh.triangles();
    let mut stars = vec![SmallVec::<[u32; 8]>::new(); mesh.vertices().len()];
    for (number, ids) in (0..).zip(triangles) {
        ids.iter().filter(|&&v| is_smooth(v)).for_each(|&v| stars[v as usize].push(number));
    }
    let (mut parts, mut waiting) = (vec![u32::MAX; triangles.len()], Vec::new());
    for first in 0..triangles.len() as u32 {
        waiting.push(first);
        while let Some(number) = waiting.pop() {
            if parts[number as usize] == u32::MAX {
                parts[number as usize] = first;
                let ids = triangles[number as usize];
                waiting
                    .extend(ids.into_iter().flat_map(|v| std::mem::take(&mut stars[v as usize])));
            }
        }
    }
    parts
}
