//! The native half of the Python package: `isotopy._native`.
//!
//! Only plain data crosses over, so that results pickle. `python/isotopy` holds the interface.

mod arrays;
mod failure;
mod file;
mod job;
mod worker;

use bytemuck::cast_slice;
use isotopy::equation::{self, ParsedCondition, Parser};
use isotopy::examples::EXAMPLES;
use isotopy::scene::Scene;
use isotopy::{Certified, Context};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use arrays::{Arrays, Shape, Stored};
use failure::Failure;
use file::Page;
use job::{Job, Sizes};

/// An equation or a condition, and how to read it.
#[derive(FromPyObject)]
struct Source {
    text: String,
    variables: Option<Vec<String>>,
    parameters: Vec<(String, String)>,
    short_powers: bool,
}

impl Source {
    fn parser(&self, context: &Context) -> Parser {
        let mut parser = Parser::new().short_powers(self.short_powers).context(context.clone());
        if let Some(names) = &self.variables {
            parser = parser.variables(names);
        }
        self.parameters.iter().fold(parser, |parser, (name, value)| parser.set(name, value))
    }
}

fn texts(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

/// The expanded polynomial, and the warnings.
#[pyfunction]
fn expand(py: Python<'_>, source: Source) -> PyResult<(String, Vec<String>)> {
    worker::run(py, Some(1), None, move |context| {
        let parsed = source.parser(context).parse(&source.text)?;
        Ok((equation::print(parsed.polynomial()), texts(parsed.warnings())))
    })
}

/// The arrays, the report as JSON and as text, the equation as typed, and the warnings.
type Built<'py> = (Arrays<'py>, String, String, String, Vec<String>);

fn built<'py>(
    py: Python<'py>,
    result: &Certified,
    parsed: &ParsedCondition,
    scene: &Scene,
) -> Built<'py> {
    let mut report = result.to_json();
    if let Some(ball) = &scene.ball {
        report["ball"] = ball.to_json();
    }
    let typed = parsed.typed().to_owned();
    let warnings = [texts(parsed.warnings()), texts(&scene.warnings)].concat();
    (arrays::from_mesh(py, result.mesh()), report.to_string(), result.to_string(), typed, warnings)
}

#[pyfunction]
fn build(py: Python<'_>, source: Source, job: Job) -> PyResult<Built<'_>> {
    let (result, parsed, scene) = worker::run(py, job.threads, job.time_limit, move |context| {
        let parsed = source.parser(context).parse_condition(&source.text)?;
        let scene = job.scene(&parsed, context)?;
        let options = job.options().context(context.clone());
        Ok((isotopy::mesh_set(&scene.condition, &scene.bounds, &options)?, parsed, scene))
    })?;
    Ok(built(py, &result, &parsed, &scene))
}

/// The set; and its model's arrays, report as JSON and as text, and warnings.
#[pyfunction]
fn printable(
    py: Python<'_>,
    source: Source,
    job: Job,
    sizes: Sizes,
) -> PyResult<(Built<'_>, Arrays<'_>, String, String, Vec<String>)> {
    let (result, parsed, scene) = worker::run(py, job.threads, job.time_limit, move |context| {
        let parsed = source.parser(context).parse_condition(&source.text)?;
        let scene = job.scene(&parsed, context)?;
        let design = sizes.design().context(context.clone());
        Ok((isotopy::printable(&scene.condition, &scene.bounds, &design)?, parsed, scene))
    })?;
    Ok((
        built(py, result.set(), &parsed, &scene),
        arrays::from_mesh(py, result.model().mesh()),
        result.to_json()["print"].to_string(),
        result.to_string(),
        result.warnings(),
    ))
}

/// The bytes of a file in the format with this extension, what the format lost, and why a slicer
/// will refuse it.
#[pyfunction]
fn encode<'py>(
    py: Python<'py>,
    stored: Stored<'py>,
    extension: String,
    page: Page,
) -> PyResult<(Bound<'py, PyBytes>, Vec<String>, Option<String>)> {
    let shape = Shape::new(stored)?;
    let file = worker::run(py, None, None, move |context| page.write(shape, &extension, context))?;
    Ok((PyBytes::new(py, &file.bytes), file.losses, file.note))
}

/// The directions of the normals (f32), which begin with one for each vertex, and the place among
/// them of each triangle's corners (u32).
#[pyfunction]
fn normals<'py>(py: Python<'py>, stored: Stored<'py>) -> PyResult<Arrays<'py>> {
    let shape = Shape::new(stored)?;
    let mesh = worker::run(py, None, None, move |context| {
        Ok(isotopy::with_set_normals(&shape.mesh, &shape.parse(context)?, context)?)
    })?;
    let normals =
        mesh.normals().ok_or_else(|| Failure::internal("a shaded mesh has no normals"))?;
    let arrays = [cast_slice(normals.directions()), cast_slice(normals.corners())];
    Ok(arrays.map(|bytes| PyBytes::new(py, bytes)).into())
}

/// The name, description, equation and box of each example.
#[pyfunction]
fn examples() -> Vec<(&'static str, &'static str, &'static str, &'static str)> {
    EXAMPLES.iter().map(|one| (one.name, one.about, one.equation, one.bounds)).collect()
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(expand, module)?)?;
    module.add_function(wrap_pyfunction!(build, module)?)?;
    module.add_function(wrap_pyfunction!(printable, module)?)?;
    module.add_function(wrap_pyfunction!(normals, module)?)?;
    module.add_function(wrap_pyfunction!(examples, module)?)?;
    module.add_function(wrap_pyfunction!(encode, module)?)
}
