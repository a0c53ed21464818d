//! 3MF: a zip archive around one object in XML, with a unit of one millimetre.
//!
//! The XML is ours, over `rawzip`, which has no dependencies, and the `flate2` that PNG needs
//! anyway. The crates for 3MF itself bring the much larger `zip` and an XML library, which would
//! lengthen every first build and every WebAssembly module, for the sake of a dozen fixed lines.

use super::slicer::{Facing, facing};
use super::{Format, Loss, Sink, WriteError, WriteOptions, stl, text};
use crate::Mesh;
use flate2::{Compression, write::DeflateEncoder};
use isotopy_geometry::single;
use rawzip::{CompressionMethod, ZipArchiveWriter};
use std::io::{self, BufWriter, Write};

/// Deflate's usual level of 6 takes about four times as long, for a file up to a fifth smaller.
const COMPRESSION: Compression = Compression::new(2);

/// lib3mf refuses a whole file for one text of about 64 KiB, which an expanded equation can reach.
const MOST_TEXT_BYTES: usize = 60_000;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const CORE_NAMESPACE: &str = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";

const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;

const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;

pub(super) fn write(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<Vec<Loss>, WriteError> {
    let losses = stl::losses(mesh, Format::ThreeMf, &options.context)?;
    let mut archive = ZipArchiveWriter::new(&mut sink.out);
    let mut add = |path: &str, contents: &dyn Fn(&mut Sink) -> Result<(), WriteError>| {
        // An entry is given no date, so the bytes are the same on every run.
        let file = archive.new_file(path).compression_method(CompressionMethod::DEFLATE);
        let (mut entry, checksum) = file.start().map_err(io_error)?;
        let mut writer = checksum.wrap(DeflateEncoder::new(&mut entry, COMPRESSION));
        let out = BufWriter::new(&mut writer as &mut dyn Write);
        let mut part = Sink { out, context: &options.context };
        writeln!(part, "{DECLARATION}")?;
        contents(&mut part)?;
        part.out.flush()?;
        drop(part);
        let (encoder, descriptor) = writer.finish().map_err(io_error)?;
        encoder.finish()?;
        entry.finish(descriptor).map(drop).map_err(io_error)
    };
    add("[Content_Types].xml", &|part| Ok(writeln!(part, "{CONTENT_TYPES}")?))?;
    add("_rels/.rels", &|part| Ok(writeln!(part, "{RELATIONSHIPS}")?))?;
    add("3D/3dmodel.model", &|part| model(mesh, options, part))?;
    archive.finish().map_err(io_error)?;
    Ok(losses)
}

/// A failure of the destination keeps its kind, so that a full disk is still known as one.
fn io_error(error: rawzip::Error) -> WriteError {
    WriteError::Io(match error.into_kind() {
        rawzip::ErrorKind::IO(cause) => cause,
        other => io::Error::other(other.to_string()),
    })
}

fn model(mesh: &Mesh, options: &WriteOptions, sink: &mut Sink) -> Result<(), WriteError> {
    writeln!(sink, r#"<model unit="millimeter" xml:lang="en-US" xmlns="{CORE_NAMESPACE}">"#)?;
    let metadata =
        [("Application", "Isotopy"), ("Title", &options.title), ("Description", &options.equation)];
    for (name, value) in metadata.into_iter().filter(|(_, value)| !value.is_empty()) {
        let value = text::xml(value, MOST_TEXT_BYTES);
        writeln!(sink, r#"<metadata name="{name}">{value}</metadata>"#)?;
    }
    // An object may not be empty.
    if mesh.triangles().is_empty() {
        return Ok(writeln!(sink, "<resources/>\n<build/>\n</model>")?);
    }
    writeln!(sink, "<resources>")?;
    object(mesh, sink)?;
    Ok(writeln!(sink, "</resources>\n<build><item objectid=\"1\"/></build>\n</model>")?)
}

fn object(mesh: &Mesh, sink: &mut Sink) -> Result<(), WriteError> {
    // An object of the type `model` must be a closed manifold that faces outward.
    let (kind, order) = match facing(mesh) {
        Ok(Facing::Outward) => ("model", [0, 1, 2]),
        Ok(Facing::Inward) => ("model", [0, 2, 1]),
        Err(_) => ("surface", [0, 1, 2]),
    };
    let parts = mesh.clone().into_parts().edges(Vec::new()).points(Vec::new());
    let parts = parts.without_unused_vertices();

    writeln!(sink, "<object id=\"1\" type=\"{kind}\">\n<mesh>\n<vertices>")?;
    sink.records(parts.vertices.len(), |v, line| {
        // The shortest decimal for an f32 would be another number to a reader in f64, and the mesh
        // was validated for this one. The shortest for the same number as an f64 serves both.
        let mut buffers = [(); 3].map(|()| zmij::Buffer::new());
        let at = single(parts.vertices[v]).map(f64::from);
        let values = buffers.iter_mut().zip(at).map(|(buffer, c)| buffer.format_finite(c));
        element(line, "vertex", ["x", "y", "z"], values);
    })?;
    writeln!(sink, "</vertices>\n<triangles>")?;
    sink.records(parts.triangles.len(), |t, line| {
        let mut buffers = [itoa::Buffer::new(); 3];
        let corners = order.map(|i| parts.triangles[t][i]);
        let values = buffers.iter_mut().zip(corners).map(|(buffer, v)| buffer.format(v));
        element(line, "triangle", ["v1", "v2", "v3"], values);
    })?;
    Ok(writeln!(sink, "</triangles>\n</mesh>\n</object>")?)
}

/// An empty element with three attributes, whose values need no escaping.
fn element<'a>(
    line: &mut Vec<u8>,
    tag: &str,
    names: [&str; 3],
    values: impl Iterator<Item = &'a str>,
) {
    let mut put = |words: &[&str]| words.iter().for_each(|w| line.extend_from_slice(w.as_bytes()));
    put(&["<", tag]);
    names.into_iter().zip(values).for_each(|(name, value)| put(&[" ", name, "=\"", value, "\""]));
    put(&["/>\n"]);
}
