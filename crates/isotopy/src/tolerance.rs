//! The two routes of tolerance mode.
//!
//! A coarse mesh is *fitted* to the set, and its distance is then proved against the polynomial.
//! Where that cannot be done, a mesh from cells that are flat or small is *simplified*.

use std::sync::Arc;

use isotopy_curve2d::Patch;
use isotopy_distance::{Contents, Evidence, ZeroSet};
use isotopy_interval::Bounds;
use isotopy_merge::Samples;
use isotopy_mesh::Mesh;
use isotopy_poly::Factors;
use isotopy_pvmesh::Subdivision;

/// The cells of a coarse mesh are the box's diagonal over one of these across. Each is tried if no
/// distance could be proved from the one before.
const COARSE: [f64; 3] = [12.0, 40.0, 130.0];

/// The subdivisions to start fitting from, in turn, as long as their cells are over twice the
/// tolerance. There are none for a curve, whose fine mesh is small anyway, or for a tolerance that
/// is too small for that proof.
pub(crate) fn coarse(
    cells: &isotopy_pvmesh::Options,
    bounds: &Bounds,
    tolerance: f64,
) -> Vec<isotopy_pvmesh::Options> {
    let diagonal = bounds.diagonal();
    let is_suited = bounds.dimension() == 3 && tolerance >= ZeroSet::finest_tolerance(bounds);
    let diameters = COARSE.into_iter().map(|count| diagonal / count);
    let worthwhile = diameters.filter(|&diameter| is_suited && diameter > 2.0 * tolerance);
    // The flatness sets how near the set the vertices are proved to be.
    worthwhile.map(|diameter| cells.clone().diameter(diameter).flatness(tolerance)).collect()
}

/// A proof of distance may have a box decomposed only for factors of at most this degree together.
/// Past it, a box that was not chosen for the purpose may take far longer than all the hard cells
/// did.
const ORACLE_DEGREE: u32 = 12;

/// What a proof of distance must know of the zero set: a point of each component, the singular
/// arcs, and a way to decompose a box exactly.
pub(crate) fn evidence(
    factors: &Factors,
    cells: &Subdivision,
    mesh: &Mesh,
    samples: Samples,
) -> Evidence {
    let mut evidence = Evidence::new();
    cells.witnesses(mesh).into_iter().for_each(|(at, radius)| evidence.point(at, radius));
    samples.points().iter().for_each(|&at| evidence.point(at, samples.radius()));
    for (ends, within, tag) in samples.arcs() {
        evidence.tagged_arc(ends, samples.radius(), within, tag);
    }
    cells.necks().for_each(|(at, radius)| evidence.pinch(at, radius));
    for path in cells.crossings().into_iter().chain(cells.borders()) {
        evidence.tagged_arc(path.ends(), path.radius(), path.bounds(), path.tag());
    }
    if samples.can_decompose() {
        let degrees: Vec<u32> = factors.iter().map(|factor| factor.0.total_degree()).collect();
        let oracle = Arc::new(Oracle { samples, degrees });
        let shared = oracle.clone();
        evidence.oracle(move |bounds, factors| {
            let patch = oracle.affording(factors.iter().copied())?.decompose(bounds, factors)?;
            Some(contents(&patch, patch.vertices().iter().any(|vertex| vertex.is_singular())))
        });
        evidence.oracle_of_sets(move |bounds, rule, pair| {
            let patch = shared.affording(rule.support())?.boundary(bounds, rule)?;
            let mut features = patch.tags()?.others().filter(|(_, tag)| tag.kind.is_feature());
            Some(contents(
                &patch,
                features.any(|(_, tag)| Some(tag.factors.map(usize::from)) == pair),
            ))
        });
    }
    evidence
}

/// The projections of the hard cells, which can decompose other boxes.
struct Oracle {
    samples: Samples,
    /// The degree of each factor.
    degrees: Vec<u32>,
}

impl Oracle {
    /// The projections, unless some factors are too large for them to be used.
    fn affording(&self, factors: impl Iterator<Item = usize>) -> Option<&Samples> {
        let degree: u32 = factors.filter_map(|factor| self.degrees.get(factor)).sum();
        (degree <= ORACLE_DEGREE).then_some(&self.samples)
    }
}

fn contents(patch: &Patch, is_singular: bool) -> Contents {
    match patch.vertices() {
        [] => Contents::Nothing,
        _ if is_singular => Contents::Singular,
        _ => Contents::Smooth,
    }
}

/// The share of the tolerance by which the mesh of a large cell may miss the set. What is left
/// goes to the remesher, so a smaller share costs more cells and gives fewer triangles.
const FLATNESS: f64 = 0.4;
/// The share that the diameter of any other cell may be. Exact cells are slow, and few triangles
/// of the result touch them, so they get most of it.
const DIAMETER: f64 = 0.8;
/// The share that the two add up to where the bound of a cell may be their sum. It must be below
/// one.
const CERTAIN_SUM: f64 = 0.9;

/// Asks the subdivision for cells that leave part of the tolerance unused.
///
/// The bound of a large cell grows by the diameter of a neighbour if a vertex from there cannot be
/// proved close to the set. That is rare, but may take it past the tolerance.
pub(crate) fn usually_enough(
    cells: isotopy_pvmesh::Options,
    tolerance: f64,
) -> isotopy_pvmesh::Options {
    cells.flatness(FLATNESS * tolerance).diameter(DIAMETER * tolerance)
}

/// Asks for cells whose bounds are below the tolerance in any case.
pub(crate) fn always_enough(
    cells: isotopy_pvmesh::Options,
    tolerance: f64,
) -> isotopy_pvmesh::Options {
    cells.flatness(FLATNESS * tolerance).diameter((CERTAIN_SUM - FLATNESS) * tolerance)
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use crate::{Certified, Options, Poly};

    fn lean(equation: &str, bounds: &str, tolerance: f64) -> Certified {
        let (f, bounds) = (equation.parse::<Poly>().unwrap(), bounds.parse().unwrap());
        let result = crate::mesh(&f, &bounds, &Options::new().tolerance(tolerance)).unwrap();
        result.mesh().validate().unwrap();
        assert!(result.distance().unwrap() <= tolerance);
        result
    }

    #[test]
    fn a_plane_takes_a_handful_of_triangles() {
        let plane = lean("x+2*y+3*z-1/7", "-1,1,-1,1,-1,1", 1e-4);
        assert!(plane.mesh().triangles().len() <= 12);
    }

    #[test]
    fn a_sphere_takes_triangles_as_the_inverse_of_the_tolerance() {
        for tolerance in [0.05, 0.0125] {
            let sphere = lean("x^2+y^2+z^2-1", "-2,2,-2,2,-2,2", tolerance);
            let (mesh, proved) = (sphere.mesh(), sphere.distance().unwrap());
            // Equilateral triangles with their corners on the sphere need 4.8 / tolerance.
            assert!((mesh.triangles().len() as f64) < 12.0 / tolerance);
            let radius = |[x, y, z]: [f64; 3]| x.hypot(y).hypot(z);
            for triangle in mesh.triangles() {
                let [a, b, c] = triangle.map(|v| mesh.vertices()[v as usize]);
                assert_abs_diff_eq!(radius(a), 1.0, epsilon = 1e-14);
                for [s, t] in [[1.0, 1.0], [1.0, 0.0], [0.0, 1.0]] {
                    let inner = [0, 1, 2].map(|i| (a[i] + s * b[i] + t * c[i]) / (1.0 + s + t));
                    assert!(1.0 - radius(inner) <= proved);
                }
            }
        }
    }

    #[test]
    fn a_flat_sheet_is_graded_down_to_its_curves() {
        let crossing = lean("(z-x)*(x^2+y^2+z^2-1)", "-2,2,-2,2,-2,2", 0.007);
        let mesh = crossing.mesh();
        let is_sliver = |triangle: &&[u32; 3]| {
            let at = triangle.map(|v| mesh.vertices()[v as usize]);
            let mut squares = [0, 1, 2]
                .map(|k| (0..3).map(|i| (at[k][i] - at[(k + 1) % 3][i]).powi(2)).sum::<f64>());
            squares.sort_by(f64::total_cmp);
            let [a, b, c] = squares;
            (b + c - a) / (2.0 * (b * c).sqrt()) > 10_f64.to_radians().cos()
        };
        assert!(100 * mesh.triangles().iter().filter(is_sliver).count() < mesh.triangles().len());
    }

    #[test]
    fn a_singular_circle_keeps_few_vertices_and_all_on_it() {
        let crossing = lean("(z-x/2)*(x^2+y^2+z^2-1)", "-2,2,-2,2,-2,2", 0.1);
        let mesh = crossing.mesh();
        assert_eq!(crossing.topology().betti(), [1, 0, 2]);
        assert!(mesh.singular_edges().len() < 40 && mesh.triangles().len() < 400);
        for &v in mesh.singular_vertices() {
            let [x, y, z] = mesh.vertices()[v as usize];
            assert_abs_diff_eq!(z, x / 2.0, epsilon = 1e-9);
            assert_abs_diff_eq!(x.hypot(y).hypot(z), 1.0, epsilon = 1e-9);
        }
    }
}
