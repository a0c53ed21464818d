//! Binary glTF 2.0: one named object for the surface or for each piece of a set, and one for each
//! kind of line and point.

use super::palette::colour_numbers;
use super::rounding;
use super::{Format, Loss, Sink, WriteError, WriteOptions, all_lines, all_points, plain, text};
use crate::{Mesh, Normals};
use isotopy_geometry::single;

/// The sRGB colours that pictures give to the front of a surface, a curve and the singular set.
const FRONT: [u8; 3] = [0x4b, 0x9c, 0xdc];
const CURVE: [u8; 3] = [0x1b, 0x5f, 0xa8];
const SINGULAR: [u8; 3] = [0xd9, 0x1e, 0x4b];
/// Those that they give to the sheets and the curves of a set in turn, to its caps and its creases.
const SHEETS: [[u8; 3]; 8] = [
    FRONT,
    [0xf2, 0xa5, 0x41],
    [0x5f, 0xb8, 0x78],
    [0xa2, 0x84, 0xe0],
    [0x45, 0xc4, 0xc9],
    [0xd6, 0xcb, 0x52],
    [0xb9, 0x84, 0x62],
    [0xe8, 0xa2, 0xd0],
];
const CURVES: [[u8; 3]; 8] = [
    CURVE,
    [0xd0, 0x78, 0x08],
    [0x25, 0x82, 0x43],
    [0x6f, 0x48, 0xbf],
    [0x0e, 0x8b, 0x92],
    [0x92, 0x88, 0x10],
    [0x80, 0x4f, 0x30],
    [0xb5, 0x58, 0xa8],
];
const CAP: [u8; 3] = [0xc5, 0xcc, 0xd6];
const CREASE: [u8; 3] = [0x24, 0x38, 0x50];

// glTF's codes for what a buffer view holds, and for the mode of a primitive.
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const POINTS: u32 = 0;
const LINES: u32 = 1;
const TRIANGLES: u32 = 4;

pub(super) fn write(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<Vec<Loss>, WriteError> {
    let mut losses = rounding::losses(mesh, Format::Glb, &options.context)?;
    let mut asset = if options.plain {
        losses.extend(plain::lost_labels(mesh));
        plain_asset(mesh)
    } else {
        labelled_asset(mesh)
    };

    let mut json = asset.json(mesh, options).into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let chunks = [(b"JSON", &json), (b"BIN\0", &asset.buffer)];
    let chunks = chunks.iter().filter(|(_, bytes)| !bytes.is_empty());
    // The header takes 12 bytes, and that of each chunk 8.
    let length = u32::try_from(chunks.clone().fold(12, |sum, (_, bytes)| sum + 8 + bytes.len()));
    let length =
        length.map_err(|_| WriteError::TooLarge { format: Format::Glb, what: "more than 4 GB" })?;
    sink.bytes([*b"glTF", 2u32.to_le_bytes(), length.to_le_bytes()].as_flattened())?;
    for (kind, bytes) in chunks {
        sink.bytes([(bytes.len() as u32).to_le_bytes(), **kind].as_flattened())?;
        sink.bytes(bytes)?;
    }
    Ok(losses)
}

/// One object for each kind of simplex, with no normals, so that no object repeats a vertex.
fn plain_asset(mesh: &Mesh) -> Asset {
    let mut asset = Asset::default();
    asset.add_unshaded(mesh, "surface", TRIANGLES, FRONT, mesh.triangles().as_flattened());
    asset.add_unshaded(mesh, "edges", LINES, CURVE, mesh.edges().as_flattened());
    asset.add_unshaded(mesh, "points", POINTS, CURVE, mesh.points());
    asset
}

fn labelled_asset(mesh: &Mesh) -> Asset {
    let mut asset = Asset::default();
    let colours = colour_numbers(mesh);
    let name = |k: usize| format!("piece_{k} {}", text::piece(&mesh.pieces()[k]));
    if !mesh.triangles().is_empty() {
        // glTF has one normal a vertex, so singular vertices and corners are repeated.
        let normals = mesh.shading();
        if mesh.pieces().is_empty() {
            let all: Vec<u32> = (0..normals.directions().len() as u32).collect();
            let indices = normals.corners().as_flattened().iter().copied();
            let data = asset.sheet(mesh, &normals, &all, indices);
            asset.add_object("surface", TRIANGLES, FRONT, &data);
        }
        for (k, ids) in by_piece(mesh, normals.corners(), mesh.triangle_pieces()) {
            let used = used(&ids);
            let data = asset.sheet(mesh, &normals, &used, places(&ids, &used));
            let colour = colours[k].map_or(CAP, |n| SHEETS[n % SHEETS.len()]);
            asset.add_object(&name(k), TRIANGLES, colour, &data);
        }
    }

    let (mut edges, mut singular_edges, mut creases) = (Vec::new(), Vec::new(), Vec::new());
    let mut edge_pieces = Vec::new();
    for (e, edge @ [a, b]) in all_lines(mesh).into_iter().enumerate() {
        if mesh.is_singular_edge(a, b) {
            singular_edges.push(edge);
        } else if e >= mesh.edges().len() {
            creases.push(edge);
        } else {
            edges.push(edge);
            edge_pieces.extend(mesh.edge_pieces().get(e));
        }
    }
    if mesh.pieces().is_empty() {
        asset.add_unshaded(mesh, "edges", LINES, CURVE, edges.as_flattened());
    }
    for (k, ids) in by_piece(mesh, &edges, &edge_pieces) {
        let colour = colours[k].map_or(CAP, |n| CURVES[n % CURVES.len()]);
        asset.add_unshaded(mesh, &name(k), LINES, colour, &ids);
    }
    let (singular_points, points): (Vec<_>, Vec<_>) =
        all_points(mesh).into_iter().partition(|&v| mesh.is_singular_vertex(v));
    asset.add_unshaded(mesh, "creases", LINES, CREASE, creases.as_flattened());
    asset.add_unshaded(mesh, "singular edges", LINES, SINGULAR, singular_edges.as_flattened());
    asset.add_unshaded(mesh, "points", POINTS, CURVE, &points);
    asset.add_unshaded(mesh, "singular points", POINTS, SINGULAR, &singular_points);
    asset
}

/// The place of each piece that has some of these simplices, with their indices.
fn by_piece<const N: usize>(
    mesh: &Mesh,
    simplices: &[[u32; N]],
    pieces: &[u32],
) -> impl Iterator<Item = (usize, Vec<u32>)> {
    let mut lists = vec![Vec::new(); mesh.pieces().len()];
    simplices.iter().zip(pieces).for_each(|(simplex, &k)| lists[k as usize].extend(simplex));
    lists.into_iter().enumerate().filter(|(_, ids)| !ids.is_empty())
}

/// The distinct indices, ascending. An object has its own list of just the vertices that it uses.
fn used(ids: &[u32]) -> Vec<u32> {
    let mut used = ids.to_vec();
    used.sort_unstable();
    used.dedup();
    used
}

/// The place of each index among those that are used.
fn places(ids: &[u32], used: &[u32]) -> impl ExactSizeIterator<Item = u32> {
    ids.iter().map(|v| used.partition_point(|u| u < v) as u32)
}

/// The buffer, and the JSON objects of each list. Accessor i reads view i, and entry i of glTF's
/// `nodes` has mesh i and material i.
#[derive(Default)]
struct Asset {
    buffer: Vec<u8>,
    views: Vec<String>,
    accessors: Vec<String>,
    materials: Vec<String>,
    meshes: Vec<String>,
    nodes: Vec<String>,
}

impl Asset {
    /// Stores the `used` normals with their vertices, and triangles as indices into those. Returns
    /// the JSON that refers to them.
    fn sheet(
        &mut self,
        mesh: &Mesh,
        normals: &Normals,
        used: &[u32],
        indices: impl ExactSizeIterator<Item = u32>,
    ) -> String {
        let used = || used.iter().map(|&n| n as usize);
        let positions = self.vectors(used().map(|n| single(mesh.vertices()[normals.vertex_of(n)])));
        let normal = self.vectors(used().map(|n| normals.directions()[n]));
        let indices = self.indices(indices);
        format!(r#""attributes":{{"POSITION":{positions},"NORMAL":{normal}}},"indices":{indices}"#)
    }

    /// Adds an object that has no normals, unless it would be empty.
    fn add_unshaded(&mut self, mesh: &Mesh, name: &str, mode: u32, colour: [u8; 3], ids: &[u32]) {
        let used = used(ids);
        if !used.is_empty() {
            let positions = self.vectors(used.iter().map(|&v| single(mesh.vertices()[v as usize])));
            let indices = self.indices(places(ids, &used));
            let data = format!(r#""attributes":{{"POSITION":{positions}}},"indices":{indices}"#);
            self.add_object(name, mode, colour, &data);
        }
    }

    fn vectors(&mut self, vectors: impl ExactSizeIterator<Item = [f32; 3]>) -> usize {
        let start = self.buffer.len();
        let count = vectors.len();
        let (mut min, mut max) = ([f64::MAX; 3], [f64::MIN; 3]);
        for v in vectors {
            self.buffer.extend_from_slice(v.map(f32::to_le_bytes).as_flattened());
            min = [0, 1, 2].map(|i| min[i].min(f64::from(v[i])));
            max = [0, 1, 2].map(|i| max[i].max(f64::from(v[i])));
        }
        let kind = format!(r#""componentType":5126,"type":"VEC3","min":{min:?},"max":{max:?}"#);
        self.accessor(start, count, ARRAY_BUFFER, &kind)
    }

    fn indices(&mut self, indices: impl ExactSizeIterator<Item = u32>) -> usize {
        let start = self.buffer.len();
        let count = indices.len();
        self.buffer.extend(indices.flat_map(u32::to_le_bytes));
        self.accessor(start, count, ELEMENT_ARRAY_BUFFER, r#""componentType":5125,"type":"SCALAR""#)
    }

    fn accessor(&mut self, start: usize, count: usize, target: u32, kind: &str) -> usize {
        let id = self.views.len();
        let length = self.buffer.len() - start;
        self.views.push(format!(
            r#"{{"buffer":0,"byteOffset":{start},"byteLength":{length},"target":{target}}}"#
        ));
        self.accessors.push(format!(r#"{{"bufferView":{id},"count":{count},{kind}}}"#));
        id
    }

    fn add_object(&mut self, name: &str, mode: u32, colour: [u8; 3], data: &str) {
        let id = self.nodes.len();
        // Linear light, taking the transfer curve to be a square.
        let [r, g, b] = colour.map(|c| f32::from(c) * f32::from(c) / (255.0 * 255.0));
        let finish = format!(
            r#""baseColorFactor":[{r:.3},{g:.3},{b:.3},1],"metallicFactor":0,"roughnessFactor":0.4"#
        );
        self.materials.push(format!(
            r#"{{"name":"{name}","doubleSided":true,"pbrMetallicRoughness":{{{finish}}}}}"#
        ));
        self.meshes.push(format!(
            r#"{{"name":"{name}","primitives":[{{{data},"mode":{mode},"material":{id}}}]}}"#
        ));
        self.nodes.push(format!(r#"{{"name":"{name}","mesh":{id}}}"#));
    }

    fn json(&mut self, mesh: &Mesh, options: &WriteOptions) -> String {
        // glTF has y up. This matrix stands the z axis up without touching a coordinate.
        let upright = r#","matrix":[1,0,0,0,0,0,-1,0,0,1,0,0,0,0,0,1]"#;
        let root = self.nodes.len();
        let children: Vec<_> = (0..root).collect();
        self.nodes.push(format!(
            r#"{{"name":{}{}{}}}"#,
            text::json(if options.title.is_empty() { "mesh" } else { &options.title }),
            if root > 0 { format!(r#","children":{children:?}"#) } else { String::new() },
            if mesh.dimension() == 3 { upright } else { "" },
        ));
        let extras = format!(
            r#"{{"equation":{},"box":[{}]}}"#,
            text::json(&options.equation),
            text::bounds(mesh)
        );
        let mut json =
            format!(r#"{{"asset":{{"version":"2.0","generator":"Isotopy","extras":{extras}}}"#);
        json += &format!(r#","scene":0,"scenes":[{{"nodes":[{root}]}}]"#);
        let buffers = vec![format!(r#"{{"byteLength":{}}}"#, self.buffer.len()); root.min(1)];
        for (key, list) in [
            ("nodes", &self.nodes),
            ("meshes", &self.meshes),
            ("materials", &self.materials),
            ("accessors", &self.accessors),
            ("bufferViews", &self.views),
            ("buffers", &buffers),
        ] {
            // glTF forbids empty lists.
            if !list.is_empty() {
                json += &format!(r#","{key}":[{}]"#, list.join(","));
            }
        }
        json + "}"
    }
}
