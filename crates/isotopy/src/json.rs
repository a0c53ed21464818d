//! The report for programs.

use isotopy_mesh::{Component, Mesh, Piece, Role, SingularArc, SingularPoint};
use serde_json::{Value, json};

use crate::{BranchPoint, Certified, Condition, Guarantee, Poly};

impl Certified {
    /// The full report as a JSON object. It holds no times, so equal inputs give equal reports.
    pub fn to_json(&self) -> Value {
        let (mesh, topology, singular) = (self.mesh(), self.topology(), self.singular_set());
        let (bounds, dimension) = (self.bounds(), self.bounds().dimension());
        let ends = (0..dimension).flat_map(|axis| [bounds.lo(axis), bounds.hi(axis)]);
        let polynomial = self.condition().map_or(Some(self.polynomial()), Condition::polynomial);
        let mut report = json!({
            "polynomial": polynomial.map(isotopy_equation::print),
            "degree": polynomial.map(Poly::total_degree),
            "set_dimension": self.set_dimension(),
            "dimension": dimension,
            "box": ends.map(ToString::to_string).collect::<Value>(),
            "guarantee": match self.guarantee() {
                Guarantee::Isotopy => "isotopy",
                Guarantee::Hausdorff => "hausdorff",
                Guarantee::Topology => "topology",
            },
            "distance": self.distance(),
            "empty": topology.components().is_empty(),
            "betti": topology.betti(),
            "euler": topology.euler(),
            "regions": topology.regions(),
            "components": topology.components().iter().map(|c| component(c, dimension)).collect::<Value>(),
            "singular_points": singular.points().iter().map(|p| self.point(p)).collect::<Value>(),
            "singular_curves": singular.arcs().iter().map(|a| self.arc(a)).collect::<Value>(),
            "vertices": mesh.vertices().len(),
            "triangles": mesh.triangles().len(),
            "edges": mesh.edges().len(),
            "points": mesh.points().len(),
        });
        if let Some(condition) = self.condition() {
            let relations = condition.relations().into_iter().map(isotopy_equation::print_relation);
            let branching = |p: BranchPoint| json!({ "at": p.at(), "branches": p.branches() });
            report["condition"] = isotopy_equation::print_condition(condition).into();
            report["relations"] = relations.collect();
            report["volume"] = json!(self.volume());
            report["branch_points"] = self.branch_points().into_iter().map(branching).collect();
            report["pieces"] = pieces(mesh);
            report["creases"] = mesh.creases().len().into();
        }
        report
    }

    fn point(&self, point: &SingularPoint) -> Value {
        let (dimension, link) = (self.bounds().dimension(), point.link());
        let mut object = json!({
            "name": self.point_kind(point).to_string(),
            "at": point.at()[..dimension],
            "enclosure": self.enclosure(point)[..dimension],
            "vertex": point.vertex().index(),
            "link": { "circles": link.circles(), "arcs": link.arcs(), "points": link.points() },
        });
        if dimension == 2 {
            object["branches"] = link.branches().into();
        }
        object
    }

    fn arc(&self, arc: &SingularArc) -> Value {
        json!({
            "name": self.arc_kind(arc).to_string(),
            "closed": arc.is_closed(),
            "ends": arc.ends(),
            "half_sheets": arc.half_sheets(),
        })
    }
}

/// The report of [`Certified::to_json`]. It does not hold the mesh, which can be serialised by
/// itself.
///
/// There is no `Deserialize`, since only a proof makes a `Certified`.
#[cfg(feature = "serde")]
impl serde::Serialize for Certified {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json().serialize(serializer)
    }
}

fn component(component: &Component, axes: usize) -> Value {
    const FACES: [&str; 6] = ["x0", "x1", "y0", "y1", "z0", "z1"];
    let touched = (0..FACES.len()).filter(|face| component.faces().bits() >> face & 1 == 1);
    json!({
        "betti": component.betti(),
        "euler": component.euler(),
        "dimension": component.dimension(),
        "faces": touched.map(|face| FACES[face]).collect::<Value>(),
        "extent": component.extent()[..axes],
    })
}

fn pieces(mesh: &Mesh) -> Value {
    let piece = |(number, piece): (u32, &Piece)| {
        let count = |all: &[u32]| all.iter().filter(|&&own| own == number).count();
        json!({
            "role": match piece.role() {
                Role::Boundary => "boundary",
                Role::StrictBoundary => "strict",
                Role::Cap => "cap",
                _ => "thin",
            },
            "relations": piece.relations(),
            "triangles": count(mesh.triangle_pieces()),
            "edges": count(mesh.edge_pieces()),
        })
    };
    (0..).zip(mesh.pieces()).map(piece).collect()
}

#[cfg(all(test, feature = "serde"))]
mod tests {
    use serde_json::{from_value, json, to_value};

    use crate::Bounds;

    #[test]
    fn a_box_is_serialised_exactly_and_checked_when_read() {
        let bounds: Bounds = "-1/3,0.1,0,2".parse().unwrap();
        let text = to_value(&bounds).unwrap();
        assert_eq!(text, json!("-1/3,1/10,0,2"));
        assert_eq!(from_value::<Bounds>(text).unwrap(), bounds);
        let error = from_value::<Bounds>(json!("1,0,0,1")).unwrap_err();
        assert!(error.to_string().contains("reversed on x"));
    }

    #[test]
    fn a_result_is_serialised_as_its_report() {
        let circle = crate::parse("x^2 + y^2 = 1").unwrap();
        let result = crate::topology(&circle, &"-2,2,-2,2".parse().unwrap()).unwrap();
        let report = to_value(&result).unwrap();
        assert_eq!(report["betti"], json!([1, 1, 0]));
        assert_eq!(report, result.to_json());
    }
}
