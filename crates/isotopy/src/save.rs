//! A result as the bytes of a file.

use std::io::Write;

use isotopy_condition::{Condition, Formula};
use isotopy_mesh::{Format, Loss, Mesh, WriteError, WriteOptions};
use isotopy_poly::{Context, Poly};

use crate::{Certified, Error, gradient, smoothed};

impl Certified {
    /// Writes the mesh, with normals, the equation and the report where the format has room for
    /// them, and returns what the format lost. A file with a loss is not certified.
    ///
    /// # Errors
    /// If `out` fails, or the format cannot hold this kind of mesh.
    pub fn write(
        &self,
        format: Format,
        options: WriteOptions,
        out: impl Write,
    ) -> Result<Vec<Loss>, WriteError> {
        self.write_mesh(self.mesh(), format, options, out)
    }

    /// As [`write`](Self::write), but a picture shows the mesh [`smoothed`] for its size. Mesh
    /// files, and the report on a web page, are the same as from `write`.
    ///
    /// # Errors
    /// As `write`.
    pub fn write_smooth(
        &self,
        format: Format,
        options: WriteOptions,
        out: impl Write,
    ) -> Result<Vec<Loss>, WriteError> {
        let condition = self.condition().cloned();
        let condition = condition.or_else(|| Condition::zero_of(self.polynomial().clone()).ok());
        let finer = condition.and_then(|condition| {
            smoothed(self.mesh(), &condition, self.bounds(), format, &options)
        });
        self.write_mesh(finer.as_ref().unwrap_or(self.mesh()), format, options, out)
    }

    /// The options with this result's equation, and with a report less its first line, which
    /// repeats that.
    pub(crate) fn described(&self, options: WriteOptions, report: &str) -> WriteOptions {
        let equation = match self.condition() {
            Some(condition) => isotopy_equation::print_condition(condition),
            None => format!("{} = 0", isotopy_equation::print(self.polynomial())),
        };
        options.equation(equation).report(report.split_once('\n').map_or("", |(_, rest)| rest))
    }

    /// Writes a mesh of this result's set, with its equation and report.
    fn write_mesh(
        &self,
        mesh: &Mesh,
        format: Format,
        options: WriteOptions,
        out: impl Write,
    ) -> Result<Vec<Loss>, WriteError> {
        let options = self.described(options, &self.to_string());
        if format.uses_normals() && !mesh.triangles().is_empty() {
            gradient::shaded(mesh, &self.factors, &self.functions).write(format, &options, out)
        } else {
            mesh.write(format, &options, out)
        }
    }
}

/// As [`Certified::mesh_with_normals`], for a mesh of `f` that was stored apart from its result.
///
/// # Errors
/// If `f` cannot be factored, or `context` stops the work.
pub fn with_normals(mesh: &Mesh, f: &Poly, context: &Context) -> Result<Mesh, Error> {
    Ok(gradient::shaded(mesh, &f.factor(context)?, &[]))
}

/// As [`with_normals`], for a mesh of the set that a condition gives.
///
/// # Errors
/// Past the [limits](crate::condition::limits) on conditions, or if `context` stops the work.
pub fn with_set_normals(
    mesh: &Mesh,
    condition: &Condition,
    context: &Context,
) -> Result<Mesh, Error> {
    match condition.as_equation() {
        Some(f) => with_normals(mesh, f, context),
        None => {
            let formula = Formula::new(condition, context)?;
            Ok(gradient::shaded(mesh, formula.factors(), formula.functions()))
        }
    }
}
