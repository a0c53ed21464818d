//! From a condition to a model that prints, and its report.

use std::fmt;
use std::io::Write;
use std::sync::OnceLock;

use isotopy_condition::{Condition, Formula};
use isotopy_geometry::{Extent, Point, main_axis, sub};
use isotopy_interval::Bounds;
use isotopy_mesh::{Format, Loss, WriteError, WriteOptions};
use isotopy_poly::Rational;
use isotopy_pvmesh::Obstacle;
use isotopy_thicken::{Design, Model};
use serde_json::{Value, json};

use crate::summary::{count, outward, short};
use crate::{Certified, Error, Options, Reason, mesh_set};

/// The scale depends on the set's size, so a rough mesh comes first. Its tolerance is the box's
/// diagonal over this, or the last rough mesh's size over this.
const ROUGH_DIVISOR: f64 = 160.0;
/// It shows the size well enough once it is this many tolerances long.
const LEAST_SPAN: f64 = 40.0;
/// The most rough meshes. They find a set that is 10⁻¹⁷ of its box.
const ROUGH_MESHES: usize = 8;
/// Where an analytic function is zero, its sign cannot be proved. The set is then sampled at the next
/// of these offsets, in tolerances. They are far less than what keeps a sample from the boundary.
const OFFSETS: [[f64; 3]; 3] = [[0.0; 3], [3.1e-7, 5.3e-7, 7.1e-7], [-6.7e-7, 2.3e-7, -4.1e-7]];

/// A model for a 3D printer, with the certified mesh of the set that it was made from.
#[derive(Clone, Debug)]
pub struct Printable {
    set: Certified,
    model: Model,
}

/// Makes a model of the set that a condition gives in a box. Sheets become walls, curves become
/// rods, and nodes become joints.
///
/// The [contract](crate::thicken#contract) holds for the true set, so no thin part is missing.
///
/// ```
/// let circle = isotopy::parse_condition("x^2 + y^2 = 1")?;
/// let design = isotopy::Design::new().length(20.0).wall(4.0);
/// let ring = isotopy::printable(&circle, &"-2,2,-2,2".parse()?, &design)?;
///
/// assert_eq!(ring.model().betti(), [1, 1, 0]);
/// assert!((ring.model().scale() - 8.0).abs() < 0.05);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`mesh_set`], and with the reasons [`Reason::Design`] and [`Reason::Unprintable`].
pub fn printable(
    condition: &Condition,
    bounds: &Bounds,
    design: &Design,
) -> Result<Printable, Error> {
    design.check()?;
    let (context, limit) = design.limits();
    let mesh_within = |tolerance: f64| {
        let options = Options::new().tolerance(tolerance).max_triangles(limit);
        mesh_set(condition, bounds, &options.context(context.clone())).map_err(|error| match error
            .reason()
        {
            Reason::TooManyTriangles { estimate, .. } => design.too_many_triangles(estimate).into(),
            _ => error,
        })
    };
    let rough = rough(bounds, mesh_within)?;
    let tolerance = isotopy_thicken::tolerance(rough.mesh(), design)?;
    let set = mesh_within(tolerance)?;

    // A set that is not solid has no point that is clear of its mesh.
    let formula = set.volume().map(|_| Formula::new(condition, context)).transpose()?;
    let sides = bounds.rounded();
    let undecided = OnceLock::new();
    let is_in_set = |point: Point| {
        let is_in_box = (0..3).all(|i| (sides[i][0]..=sides[i][1]).contains(&point[i]));
        let Some(formula) = formula.as_ref().filter(|_| is_in_box) else { return false };
        // A point that is clear of the boundary is as all those beside it are. The condition itself
        // may be false just there, as `x != 0` is.
        let beside = |offset: [f64; 3]| {
            let at = [0, 1, 2]
                .map(|i| (point[i] + offset[i] * tolerance).clamp(sides[i][0], sides[i][1]));
            let exact = at.map(|x| Rational::try_from(x).unwrap_or_default());
            formula.is_solid_beside(&exact[..bounds.dimension()])
        };
        OFFSETS.into_iter().find_map(beside).unwrap_or_else(|| undecided.set(point).is_ok())
    };
    let model = isotopy_thicken::thicken_set(set.mesh(), tolerance, &is_in_set, design);
    if let Some(&near) = undecided.get() {
        return Err(Error::undecided(near, Obstacle::Singular));
    }
    let model = model?;
    Ok(Printable { set, model })
}

/// A mesh that shows the size of the set, unless that is empty or one point.
fn rough(
    bounds: &Bounds,
    mesh_within: impl Fn(f64) -> Result<Certified, Error>,
) -> Result<Certified, Error> {
    let mut tolerance = bounds.diagonal() / ROUGH_DIVISOR;
    for _ in 0..ROUGH_MESHES {
        let rough = mesh_within(tolerance)?;
        let Extent { lo, hi } = Extent::of(rough.mesh().vertices());
        let span = sub(hi, lo)[main_axis(sub(hi, lo))];
        if rough.mesh().vertices().len() <= 1 || span >= LEAST_SPAN * tolerance {
            return Ok(rough);
        }
        tolerance = span.max(tolerance) / ROUGH_DIVISOR;
    }
    Err(Error::new(Reason::Resolution, "the set is too small for its box; give a smaller box"))
}

impl Printable {
    /// The model, in millimetres.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The set that was thickened, in its own coordinates.
    pub fn set(&self) -> &Certified {
        &self.set
    }

    /// What may surprise someone who prints it: loose pieces, and sealed cavities.
    pub fn warnings(&self) -> Vec<String> {
        let [pieces, _, cavities] = self.model.betti();
        let loose = (pieces > 1).then(|| {
            format!(
                "the model is in {pieces} loose pieces; a thicker wall, a shorter model or another \
                 box may join them"
            )
        });
        let sealed = (cavities > 0).then(|| {
            let cavities = if cavities == 1 {
                "a sealed cavity".into()
            } else {
                format!("{cavities} sealed cavities")
            };
            format!(
                "the model has {cavities}, from which resin, powder or supports cannot be removed"
            )
        });
        loose.into_iter().chain(sealed).collect()
    }

    /// The set's [report](Certified::to_json), with the model's under `print`.
    pub fn to_json(&self) -> Value {
        let model = &self.model;
        let mut report = self.set.to_json();
        report["print"] = json!({
            "scale": model.scale(),
            "offset": model.offset(),
            "size": model.size(),
            "wall": model.wall(),
            "accuracy": model.accuracy(),
            "volume": model.volume(),
            "pieces": model.pieces(),
            "betti": model.betti(),
            "vertices": model.mesh().vertices().len(),
            "triangles": model.mesh().triangles().len(),
        });
        report
    }

    /// [Writes](Model::write) the model, with the equation and the report where the format has
    /// room for them.
    ///
    /// # Errors
    /// If `out` fails, or the format is SVG.
    pub fn write(
        &self,
        format: Format,
        options: WriteOptions,
        out: impl Write,
    ) -> Result<Vec<Loss>, WriteError> {
        self.model.write(format, self.set.described(options, &self.to_string()), out)
    }
}

/// A short report, one fact a line.
impl fmt::Display for Printable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The set's own report starts with its equation and its box.
        let set = if f.alternate() { format!("{:#}", self.set) } else { self.set.to_string() };
        set.lines().take(2).try_for_each(|line| writeln!(f, "{line}"))?;

        let model = &self.model;
        let [x, y, z] = model.size().map(figure);
        writeln!(f, "size       {x} x {y} x {z} mm, at {} mm to a unit", figure(model.scale()))?;
        writeln!(f, "volume     {} cubic mm", figure(model.volume()))?;
        let listed = |[b0, b1, b2]: [usize; 3]| format!("{b0}, {b1}, {b2}");
        writeln!(
            f,
            "topology   {}; Betti numbers {}, where the set has {}",
            count(model.pieces(), "piece"),
            listed(model.betti()),
            listed(self.set.topology().betti()),
        )?;
        writeln!(f, "mesh       {}", count(model.mesh().triangles().len(), "triangle"))?;
        let accuracy = outward(model.accuracy(), 3, 1.0);
        write!(f, "certified  a closed manifold as written, within {accuracy} mm of the ")?;
        match model.wall() {
            0.0 => write!(f, "solid's surface"),
            wall => write!(f, "set with walls of {wall} mm"),
        }
    }
}

/// A measurement, to four digits.
fn figure(value: f64) -> String {
    short(format!("{value:.3e}").parse().unwrap_or(value))
}
