//! One input, and the three ways in which it is meshed.

use std::fmt;

use isotopy::{Bounds, Options, Var};

use crate::expected::Expected;
use crate::expression::Expression;
use crate::model::Sizes;

/// What a run is asked for: the topology alone, `--eps`, `--tolerance`, or a model to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Topology,
    Eps,
    Tolerance,
    Model(Sizes),
}

impl Mode {
    /// Those that give a mesh.
    pub const ALL: [Self; 3] = [Self::Topology, Self::Eps, Self::Tolerance];
}

/// An equation in a box, with the distances to ask for.
#[derive(Clone, Debug)]
pub struct Case {
    pub f: Expression,
    pub bounds: Bounds,
    pub eps: f64,
    pub tolerance: f64,
    /// The axis to project along, if it is forced. Only [`Mode::Eps`] uses it, so that the other
    /// two modes take the usual route and check this one.
    pub projection: Option<Var>,
    /// Whether nodes may be proved without a projection. Only [`Mode::Eps`] uses it, likewise.
    pub local_nodes: bool,
    pub expected: Expected,
}

impl Case {
    /// One with distances of a quarter, and no other option.
    #[cfg(test)]
    pub fn simple(f: Expression, bounds: &str) -> Self {
        Self {
            f,
            bounds: bounds.parse().unwrap(),
            eps: 0.25,
            tolerance: 0.25,
            projection: None,
            local_nodes: true,
            expected: Expected::Mesh,
        }
    }

    pub fn options(&self, mode: Mode) -> Options {
        match mode {
            Mode::Topology | Mode::Model(_) => Options::new().topology_only(),
            Mode::Tolerance => Options::new().tolerance(self.tolerance),
            Mode::Eps => {
                let options = Options::new().eps(self.eps).local_nodes(self.local_nodes);
                match self.projection {
                    Some(axis) => options.projection(axis),
                    None => options,
                }
            }
        }
    }

    /// The command line for a mode. Options that only the library has follow as a comment.
    pub fn command(&self, mode: Mode) -> String {
        match mode {
            Mode::Model(sizes) => format!("isotopy print {self} {sizes}"),
            Mode::Topology => format!("isotopy topology {self}"),
            Mode::Tolerance => format!("isotopy mesh {self} --tolerance {:?}", self.tolerance),
            Mode::Eps => {
                let axis = self.projection.map(|axis| format!(" # projection({axis:?})"));
                let nodes = if self.local_nodes { "" } else { " # local_nodes(false)" };
                format!(
                    "isotopy mesh {self} --eps {:?}{}{nodes}",
                    self.eps,
                    axis.unwrap_or_default()
                )
            }
        }
    }
}

/// The equation and the box, as the command takes them.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |axis| format!("{},{}", self.bounds.lo(axis), self.bounds.hi(axis));
        let sides: Vec<_> = (0..self.bounds.dimension()).map(side).collect();
        write!(f, "'{}' --box {}", self.f, sides.join(","))
    }
}

/// A positive distance, to so many significant digits.
pub fn rounded(distance: f64, digits: usize) -> f64 {
    format!("{distance:.*e}", digits - 1).parse().expect("a printed number parses")
}
