//! Meshes and models, of which the latest is kept for the calls that write it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use isotopy::mesh::Format;
use isotopy::scene::{Request, Scene};
use isotopy::{Bounds, Certified, Context, Design, Mesh, Options, Printable};
use serde_json::{Value, json};

use crate::failure::{Failure, Remark};
use crate::fields::Fields;
use crate::text::Source;

/// The options that are read here.
pub const OPTIONS: &[&str] = &[
    "box",
    "ball",
    "surface",
    "maxTriangles",
    "tolerance",
    "relativeTolerance",
    "eps",
    "topologyOnly",
    "length",
    "wall",
    "accuracy",
    "hollow",
];

/// The default limit. The module's gibibyte holds about this many while they are worked on.
const MAX_TRIANGLES: u64 = 5_000_000;

/// All that a result depends on.
#[derive(PartialEq)]
pub struct Key {
    pub is_model: bool,
    pub text: String,
    pub options: Value,
}

pub struct Outcome {
    key: Key,
    pub shape: Shape,
    /// The text on one line.
    pub typed: String,
    scene: Scene,
    warnings: Vec<Remark>,
    shaded: OnceCell<Mesh>,
}

pub enum Shape {
    /// If no distance was asked for, pictures show a finer mesh, as the command's do.
    Mesh {
        result: Box<Certified>,
        is_default: bool,
    },
    Model(Box<Printable>),
}

/// What is to be made.
enum Goal {
    Default,
    Tolerance(f64),
    RelativeTolerance(f64),
    Eps(f64),
    Topology,
    Model(Design),
}

thread_local!(static LATEST: RefCell<Option<Rc<Outcome>>> = const { RefCell::new(None) });

pub fn outcome(key: Key, context: &Context) -> Result<Rc<Outcome>, Failure> {
    // Any other is dropped first, to make room.
    let outcome = match LATEST.take().filter(|latest| latest.key == key) {
        Some(latest) => latest,
        None => Rc::new(Outcome::new(key, context)?),
    };
    LATEST.set(Some(outcome.clone()));
    Ok(outcome)
}

impl Outcome {
    fn new(key: Key, context: &Context) -> Result<Self, Failure> {
        let mut options = Fields::new(key.options.clone())?;
        let source = Source::new(&key.text, &mut options, context)?;
        let (bounds, ball) = (options.joined("box")?, options.joined("ball")?);
        let request = Request {
            bounds: bounds.as_deref(),
            ball: ball.as_deref(),
            surface: options.flag("surface")?.unwrap_or(false),
            prefers_plane: false,
        };
        let limit = options.positive("maxTriangles")?.map_or(MAX_TRIANGLES, |most| most as u64);
        let goal = if key.is_model { Goal::model(&mut options) } else { Goal::mesh(&mut options) }?;
        options.finish()?;

        let (parsed, mut warnings) = source.read()?;
        let plan = request.plan(&parsed)?;
        context.report("choosing the box", 0, 1);
        let scene = plan.scene(context)?;
        warnings.extend(scene.warnings.iter().map(Remark::from));
        let shape = if let Goal::Model(design) = goal {
            let design = design.max_triangles(limit).context(context.clone());
            let model = isotopy::printable(&scene.condition, &scene.bounds, &design)?;
            warnings.extend(model.warnings().iter().map(Remark::new));
            Shape::Model(Box::new(model))
        } else {
            let options = goal.options(&scene.bounds).max_triangles(limit).context(context.clone());
            let result = isotopy::mesh_set(&scene.condition, &scene.bounds, &options)?;
            Shape::Mesh { result: Box::new(result), is_default: matches!(goal, Goal::Default) }
        };
        let typed = parsed.typed().to_owned();
        Ok(Self { key, shape, typed, scene, warnings, shaded: OnceCell::new() })
    }

    pub fn mesh(&self) -> &Mesh {
        match &self.shape {
            Shape::Mesh { result, .. } => result.mesh(),
            Shape::Model(model) => model.model().mesh(),
        }
    }

    /// The mesh, with normals if it has triangles.
    pub fn shaded(&self) -> &Mesh {
        if self.mesh().triangles().is_empty() {
            return self.mesh();
        }
        self.shaded.get_or_init(|| match &self.shape {
            Shape::Mesh { result, .. } => result.mesh_with_normals(),
            Shape::Model(_) => self.mesh().with_normals(|_| None),
        })
    }

    /// All of a `Result` but its arrays.
    pub fn describe(&self) -> Value {
        let (mut report, summary) = match &self.shape {
            Shape::Mesh { result, .. } => (result.to_json(), result.to_string()),
            Shape::Model(model) => (model.to_json(), model.to_string()),
        };
        self.scene.describe(&mut report);
        report["warnings"] = self.warnings.iter().map(|own| own.message.as_str()).collect();
        let formats = Format::ALL.iter().filter(|format| format.supports(self.mesh().dimension()));
        json!({
            "report": report,
            "summary": summary,
            "warnings": self.warnings.iter().map(Remark::to_json).collect::<Value>(),
            "formats": formats.map(|format| format.extension()).collect::<Value>(),
        })
    }
}

impl Goal {
    fn mesh(options: &mut Fields) -> Result<Self, Failure> {
        let asked = [
            options.number("tolerance")?.map(Self::Tolerance),
            options.positive("relativeTolerance")?.map(Self::RelativeTolerance),
            options.number("eps")?.map(Self::Eps),
            (options.flag("topologyOnly")? == Some(true)).then_some(Self::Topology),
        ];
        let mut asked = asked.into_iter().flatten();
        match (asked.next(), asked.next()) {
            (goal, None) => Ok(goal.unwrap_or(Self::Default)),
            _ => Err(Failure::option(
                "give only one of `tolerance`, `relativeTolerance`, `eps` and `topologyOnly`",
            )),
        }
    }

    fn model(options: &mut Fields) -> Result<Self, Failure> {
        let mut design = Design::new().hollow(options.flag("hollow")?.unwrap_or(false));
        if let Some(length) = options.number("length")? {
            design = design.length(length);
        }
        if let Some(wall) = options.number("wall")? {
            design = design.wall(wall);
        }
        if let Some(accuracy) = options.number("accuracy")? {
            design = design.accuracy(accuracy);
        }
        design.check().map_err(isotopy::Error::from)?;
        Ok(Self::Model(design))
    }

    fn options(&self, bounds: &Bounds) -> Options {
        let options = Options::new();
        match *self {
            Self::Default | Self::Model(_) => options,
            Self::Tolerance(distance) => options.tolerance(distance),
            Self::RelativeTolerance(share) => options.tolerance(share * bounds.diagonal()),
            Self::Eps(distance) => options.eps(distance),
            Self::Topology => options.topology_only(),
        }
    }
}
