//! The report for programs.

use isotopy_mesh::{Component, SingularArc, SingularPoint};
use serde_json::{Value, json};

use crate::{Certified, Guarantee};

impl Certified {
    /// The full report as a JSON object. It holds no times, so equal inputs give equal reports.
    pub fn to_json(&self) -> Value {
        let (mesh, topology, singular) = (self.mesh(), self.topology(), self.singular_set());
        let (bounds, dimension) = (self.bounds(), self.bounds().dimension());
        let ends = (0..dimension).flat_map(|axis| [bounds.lo(axis), bounds.hi(axis)]);
        json!({
            "polynomial": isotopy_equation::print(self.polynomial()),
            "degree": self.polynomial().total_degree(),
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
            "singular_curves": singular.arcs().iter().map(arc).collect::<Value>(),
            "vertices": mesh.vertices().len(),
            "triangles": mesh.triangles().len(),
            "edges": mesh.edges().len(),
            "points": mesh.points().len(),
        })
    }

    fn point(&self, point: &SingularPoint) -> Value {
        let (dimension, link) = (self.bounds().dimension(), point.link());
        let mut object = json!({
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

fn arc(arc: &SingularArc) -> Value {
    json!({ "closed": arc.is_closed(), "ends": arc.ends(), "half_sheets": arc.half_sheets() })
}
