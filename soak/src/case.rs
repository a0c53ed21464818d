//! One input, and the three ways in which it is meshed.

use std::fmt;

use isotopy::{Bounds, Options, Var};

use crate::expression::Expression;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Topology,
    Eps,
    Tolerance,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Topology, Self::Eps, Self::Tolerance];
}

#[derive(Clone, Debug)]
pub struct Case {
    pub f: Expression,
    pub bounds: Bounds,
    pub eps: f64,
    pub tolerance: f64,
    /// These two vary the route under `--eps`, so that the other modes check it.
    pub projection: Option<Var>,
    pub local_nodes: bool,
}

impl Case {
    pub fn options(&self, mode: Mode) -> Options {
        match mode {
            Mode::Topology => Options::new().topology_only(),
            Mode::Tolerance => Options::new().tolerance(self.tolerance),
            Mode::Eps => {
                let options = Options::new().eps(self.eps).local_nodes(self.local_nodes);
                self.projection.into_iter().fold(options, Options::projection)
            }
        }
    }

    /// The command line for a mode. Options that only the library has follow as a comment.
    pub fn command(&self, mode: Mode) -> String {
        match mode {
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
