//! Tests of whole subdivisions, and the helpers that they share.

mod contract;
mod distance;
mod function;
mod nodes;
mod snapshot;
mod topology;

use fastrand::Rng;
use isotopy_interval::Bounds;
use isotopy_mesh::Mesh;
use isotopy_poly::{Context, Factors, Poly, Rational};

use crate::{Options, Subdivision, mesh_smooth, subdivide};

pub(crate) const CUBE: &str = "-2,2,-2,2,-2,2";
const SQUARE: &str = "-2,2,-2,2";
const TANGLE: &str = "x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 59/5";

fn factors(f: &str) -> Factors {
    f.parse::<Poly>().unwrap().factor(&Context::new()).unwrap()
}

pub(crate) fn cells(f: &str, bounds: &str, options: &Options) -> Subdivision {
    subdivide(&factors(f), &bounds.parse().unwrap(), options, &Context::new()).unwrap()
}

fn mesh(f: &str, bounds: &str, options: &Options) -> Mesh {
    let mesh = mesh_smooth(&factors(f), &bounds.parse().unwrap(), options, &Context::new());
    let mesh = mesh.unwrap_or_else(|error| panic!("{f}: {error}"));
    mesh.validate().unwrap_or_else(|defect| panic!("{f} with {options:?}: {defect}"));
    mesh
}

/// Options for topology, for a diameter and for a flatness.
pub(crate) fn modes(bounds: &str) -> [Options; 3] {
    let diagonal = bounds.parse::<Bounds>().unwrap().diagonal();
    let flat = Options::new().flatness(diagonal / 100.0);
    [Options::new(), Options::new().diameter(diagonal / 29.0), flat]
}

pub(crate) fn corners(mesh: &Mesh) -> impl Iterator<Item = [[f64; 3]; 3]> {
    mesh.triangles().iter().map(|triangle| triangle.map(|v| mesh.vertices()[v as usize]))
}

fn random_poly(rng: &mut Rng, degree: u32, dimension: usize) -> Poly {
    let most = if dimension == 3 { degree } else { 0 };
    let all = (0..=degree)
        .flat_map(|i| (0..=degree).flat_map(move |j| (0..=most).map(move |k| [i, j, k])));
    let kept = all.filter(|powers| powers.iter().sum::<u32>() <= degree);
    Poly::from_terms(kept.map(|powers| (powers, Rational::from(rng.i32(-999..1000)))))
}
