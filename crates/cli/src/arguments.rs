//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::error::{ContextKind, ErrorKind};
use clap::{ArgGroup, Args, CommandFactory, Parser, Subcommand};
use isotopy::mesh::WriteOptions;
use isotopy::{Context, Options};

use crate::advice;
use crate::examples::EXAMPLES;
use crate::failure::Failure;
use crate::input::Input;
use crate::pictures::Pictures;
use crate::print::Sizes;

const USAGE: &str = "\
Examples:
  isotopy view 'x^2 = y^2 z'
  isotopy mesh 'x^2 y^2 + y^2 z^2 + z^2 x^2 = 7xyz/2' --box 2 -o steiner.obj -o steiner.png
  isotopy mesh --example barth-sextic --tolerance 0.002 -o barth.stl
  isotopy mesh 'x^2 + z^2 <= 1 and y^2 + z^2 <= 1' -o steinmetz.stl
  isotopy mesh --example cayley-cubic --plain -o for-trimesh.ply
  isotopy mesh --example heart --colour crimson --no-box --title 'For you' -o heart.png
  isotopy view --example barth-sextic --ball 2
  isotopy view 'sin x cos y + sin y cos z + sin z cos x' --box 2pi
  isotopy print --example barth-sextic --ball 2 --length 100 -o barth.3mf
  isotopy topology 'y^2 = x^2 (x + a)' --set a=1 --box -2,2,-2,2 --json
  isotopy expand --file surface.jsurf

Exit status: 0 done; 2 bad input; 3 a limit was reached in the work; 1 anything else.";

/// Certified meshes of real algebraic curves and surfaces, singularities included, and of smooth
/// analytic ones
#[derive(Parser)]
#[command(name = "isotopy", version, after_help = USAGE)]
pub struct Isotopy {
    #[command(subcommand)]
    pub command: Command,
}

/// The subcommand that was asked for. For `--help`, or a faulty line that has no likely
/// correction, prints and exits.
pub fn parse() -> Result<Command, Failure> {
    let error = match Isotopy::try_parse() {
        Ok(parsed) => return Ok(parsed.command),
        Err(error) if !error.use_stderr() => error.exit(),
        Err(error) => error,
    };
    // A misspelt option takes the equation's place, and the blame falls on what follows it.
    // Without leading hyphens it is seen for what it is.
    let strict = Isotopy::command().mut_subcommands(|command| {
        command
            .mut_args(|arg| if arg.is_positional() { arg.allow_hyphen_values(false) } else { arg })
    });
    let is_misspelling = |error: &clap::Error| {
        let argument = error.get(ContextKind::InvalidArg).map(ToString::to_string);
        error.kind() == ErrorKind::UnknownArgument
            && argument.is_some_and(|text| text.starts_with("--"))
    };
    match advice::correction(&error) {
        Some(failure) => Err(failure),
        None => strict.try_get_matches().err().filter(is_misspelling).unwrap_or(error).exit(),
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a mesh with the right topology, within a proved distance
    #[command(after_help = USAGE)]
    Mesh {
        #[command(flatten)]
        job: Job,
        #[command(flatten)]
        distance: Distance,
    },
    /// Find the topology and the singular set, on a coarse mesh
    #[command(after_help = USAGE)]
    Topology {
        #[command(flatten)]
        job: Job,
    },
    /// Build a mesh and open it in the browser
    #[command(after_help = USAGE)]
    View {
        #[command(flatten)]
        job: Job,
        #[command(flatten)]
        distance: Distance,
    },
    /// Make a model for a 3D printer: sheets become walls, curves rods, and nodes joints
    #[command(after_help = USAGE)]
    Print {
        #[command(flatten)]
        job: Job,
        #[command(flatten)]
        sizes: Sizes,
    },
    /// Print an equation of polynomials as it was understood, expanded
    #[command(after_help = USAGE)]
    Expand {
        #[command(flatten)]
        source: Source,
    },
    /// List famous curves and surfaces, for --example
    Examples,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(group(ArgGroup::new("input").required(true).args(["equation", "file", "example"])))]
pub struct Source {
    /// An equation in x, y and z, such as 'x^2 + y^2 = z^3'; a condition, such as
    /// 'z >= sqrt(x^2 + y^2) and z < 1'; or a plotting call, pasted from another system. It may
    /// use sin, cos, exp, ln, pi and their like
    #[arg(allow_hyphen_values = true, value_parser = not_an_option)]
    pub equation: Option<String>,
    /// Read the equation from a text or SURFER file; - is standard input
    #[arg(long, value_name = "PATH", help_heading = "Equation")]
    pub file: Option<PathBuf>,
    /// Take the equation and box of one of `isotopy examples`
    #[arg(long, value_name = "NAME", help_heading = "Equation", hide_possible_values = true)]
    #[arg(value_parser = PossibleValuesParser::new(EXAMPLES.iter().map(|example| example.name)))]
    pub example: Option<String>,
    /// Give a parameter a value, such as a=0.5; repeatable
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment, help_heading = "Equation")]
    pub set: Vec<(String, String)>,
    /// The names that stand for x, y and z, such as u,v,w
    #[arg(long, value_name = "NAMES", value_delimiter = ',', help_heading = "Equation")]
    pub vars: Option<Vec<String>>,
    /// Read x2y3 as x^2*y^3
    #[arg(long, help_heading = "Equation")]
    pub short_powers: bool,
}

// What every subcommand that does work takes. A doc comment would become their description.
#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    pub source: Source,
    /// x0,x1,y0,y1 for a curve; x0,x1,y0,y1,z0,z1 for a surface; A,B for that range on every axis; R
    /// for -R to R. A multiple of pi is rounded outward
    /// [default: the ranges of a pasted call, or else chosen to show the shape]
    #[arg(long = "box", value_name = "BOUNDS", allow_hyphen_values = true)]
    pub bounds: Option<String>,
    /// Keep what is within R of the origin, or of a centre: R, R,x,y or R,x,y,z; auto chooses the
    /// ball. Without --box, the box is the ball's
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub ball: Option<String>,
    /// Take an equation without z as a surface, not a plane curve
    #[arg(long)]
    pub surface: bool,
    /// Write a file: .obj .ply .stl .3mf .glb .svg .png or .html; repeatable
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Write OBJ, PLY and GLB with no labels and no normals, which trimesh, meshio and VTK read as
    /// one welded mesh
    #[arg(long)]
    plain: bool,
    /// Print the full report as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Use this many threads; the result is the same [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Stop with status 3 after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub time_limit: Option<Duration>,
    #[command(flatten)]
    pictures: Pictures,
}

impl Job {
    /// How the files are to be written.
    pub fn write_options(&self, input: &Input, context: &Context) -> WriteOptions {
        self.pictures.options(input).plain(self.plain).context(context.clone())
    }
}

#[derive(Args)]
#[command(next_help_heading = "Distance")]
pub struct Distance {
    /// Keep the mesh and the zero set within T of each other [default: the box's diagonal / 1000]
    #[arg(long, value_name = "T", value_parser = positive, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Prove an isotopy that moves no point farther than E; takes many more triangles
    #[arg(long, value_name = "E", value_parser = positive, allow_hyphen_values = true, conflicts_with = "tolerance")]
    eps: Option<f64>,
}

impl Distance {
    pub fn is_given(&self) -> bool {
        self.eps.is_some() || self.tolerance.is_some()
    }

    pub fn options(&self) -> Options {
        match (self.eps, self.tolerance) {
            (Some(eps), _) => Options::new().eps(eps),
            (_, Some(tolerance)) => Options::new().tolerance(tolerance),
            _ => Options::new(),
        }
    }
}

/// An equation may start with a minus sign, but a misspelt option is not an equation.
fn not_an_option(text: &str) -> Result<String, &'static str> {
    match text.as_bytes() {
        [b'-', b'-', a, b, ..] if a.is_ascii_alphabetic() && b.is_ascii_alphabetic() => {
            Err("there is no such option")
        }
        _ => Ok(text.to_owned()),
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, such as a=0.5")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    let fraction = || {
        let (above, below) = text.split_once('/')?;
        Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?)
    };
    let value =
        text.parse().ok().or_else(fraction).filter(|value: &f64| value.is_finite() && *value > 0.0);
    value.ok_or("it must be a positive, finite number such as 0.01, 1/64 or 1e-3")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // A century is as good as for ever, and can be added to any clock.
    positive(text).map(|seconds| Duration::from_secs_f64(seconds.min(3e9)))
}
