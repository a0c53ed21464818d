//! The binary part of what the viewer draws.

use isotopy_geometry::{Point, length, single, sub};

use crate::chains::chains;
use crate::frame::Frame;
use crate::marks::{Marks, Spot, Stroke};
use crate::normals::Normals;
use crate::{Error, Scene};

/// Where the arrays go: into the text of a page, or into memory.
pub(super) trait Store {
    /// Takes an array of `count` records. `encode` appends the bytes of one.
    fn array(
        &mut self,
        name: &str,
        count: usize,
        encode: impl Fn(usize, &mut Vec<u8>) + Sync,
    ) -> Result<(), Error>;
}

/// The arrays that `renderer.js` draws, under the names and in the layouts that it reads.
pub(super) fn write(
    scene: &Scene,
    frame: &Frame,
    marks: &Marks,
    store: &mut impl Store,
) -> Result<(), Error> {
    let at = |v: u32| frame.place(scene.at(v));

    // WebGL has one normal a vertex, so there is a record for each normal: a position in `f32`, a
    // direction in `i16`, and padding to 20 bytes.
    let normals = Normals::of(scene);
    let owners = normals.owners(scene);
    let count = if scene.triangles.is_empty() { 0 } else { normals.directions.len() };
    store.array("vertices", count, |n, record| {
        let vertex =
            n.checked_sub(scene.vertices.len()).map_or(n as u32, |further| owners[further]);
        record.extend_from_slice(bytes(at(vertex)).as_flattened());
        let normal = frame.normal(normals.directions[n]);
        let normal = normal.map(|c| ((c * f64::from(i16::MAX)) as i16).to_le_bytes());
        record.extend_from_slice(normal.as_flattened());
        record.extend([0; 2]);
    })?;
    // The triangles of one look are drawn together.
    let mut order: Vec<u32> = (0..scene.triangles.len() as u32).collect();
    order.sort_by_key(|&t| scene.place_of_look(t as usize));
    store.array("triangles", order.len(), |k, record| {
        let t = order[k] as usize;
        record.extend_from_slice(normals.corners[t].map(u32::to_le_bytes).as_flattened());
    })?;

    let lines = |edges: &[[u32; 2]]| Vec::from_iter(edges.iter().map(|edge| edge.map(at)));
    for (k, Stroke { is_dashed, edges, .. }) in marks.strokes.iter().enumerate() {
        let list = if *is_dashed { with_lengths(edges, at) } else { lines(edges) };
        pairs(store, &format!("stroke{k}"), &list)?;
    }
    let spots = |kind| marks.spots(kind).map(|at| [frame.place(at); 2]).collect();
    let lists: [(_, Vec<[Point; 2]>); 9] = [
        ("box", frame.edges().to_vec()),
        ("rims", lines(&marks.rims)),
        ("outline", lines(&marks.outline)),
        ("singular", lines(&marks.singular)),
        // What stays of the singular edges when the singular set is hidden.
        ("whiskers", lines(&marks.singular_bare)),
        ("nodes", spots(Spot::Singular)),
        ("solitary", spots(Spot::Solitary)),
        ("dots", spots(Spot::Plain)),
        ("tiny", spots(Spot::Tiny)),
    ];
    lists.iter().try_for_each(|(name, list)| pairs(store, name, list))
}

/// Edges in the plane, with the length along their chain in place of z. It says where dashes fall.
fn with_lengths(edges: &[[u32; 2]], at: impl Fn(u32) -> Point) -> Vec<[Point; 2]> {
    let mut list = Vec::new();
    for chain in chains(edges) {
        let mut start = 0.0;
        for ends in chain.array_windows() {
            let [a, b] = ends.map(&at);
            let end = start + length(sub(b, a));
            list.push([[a[0], a[1], start], [b[0], b[1], end]]);
            start = end;
        }
    }
    list
}

fn bytes(p: Point) -> [[u8; 4]; 3] {
    single(p).map(f32::to_le_bytes)
}

/// Writes lines or points, which are both pairs of positions.
fn pairs(store: &mut impl Store, name: &str, list: &[[Point; 2]]) -> Result<(), Error> {
    store.array(name, list.len(), |k, record| {
        record.extend(list[k].map(bytes).as_flattened().as_flattened())
    })
}
