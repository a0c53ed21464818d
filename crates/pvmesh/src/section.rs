//! A factor on a segment that crosses a cell along an axis.

use isotopy_interval::bernstein::Line;

use crate::local::LocalFactor;
use crate::modelled::Modelled;
use crate::root::solve;

/// A function of the fraction of the way along the segment.
pub(crate) enum Section<'p, 'a> {
    Dense(Line<'a>),
    /// The line is that of the factor's table, if it has one.
    Other {
        line: Option<Line<'a>>,
        local: &'p LocalFactor<'a>,
        axis: usize,
        through: [f64; 3],
    },
}

/// A point with one coordinate replaced.
pub(crate) fn moved(mut point: [f64; 3], axis: usize, to: f64) -> [f64; 3] {
    point[axis] = to;
    point
}

impl<'p, 'a> Section<'p, 'a> {
    pub fn new(local: &'p LocalFactor<'a>, axis: usize, through: [f64; 3]) -> Self {
        match local {
            LocalFactor::Dense(table) => Self::Dense(table.line(axis, through)),
            _ => {
                let line = local.table().map(|table| table.line(axis, through));
                Self::Other { line, local, axis, through }
            }
        }
    }

    /// Its Bernstein coefficients, if it has any.
    pub fn line(&self) -> Option<&Line<'a>> {
        match self {
            Self::Dense(line) => Some(line),
            Self::Other { line, .. } => line.as_ref(),
        }
    }

    /// Whether the factor is positive or negative, if that is proved.
    pub fn sign(&self, t: f64) -> Option<bool> {
        let by_line = self.line().and_then(|line| {
            let value = line.at(t);
            (value.abs() > line.error()).then_some(value > 0.0)
        });
        match *self {
            Self::Dense(_) => by_line,
            Self::Other { local, axis, through, .. } => {
                by_line.or_else(|| local.sign_at(moved(through, axis, t)))
            }
        }
    }

    /// About a zero in a range, if its ends have opposite signs; or else the end that is nearer to
    /// one.
    pub fn solve(&self, range: [f64; 2]) -> f64 {
        match *self {
            Self::Dense(ref line)
            | Self::Other {
                line: Some(ref line),
                local: LocalFactor::Modelled(Modelled { is_polished: false, .. }),
                ..
            } => solve(|t| line.at(t), range),
            Self::Other { local, axis, through, .. } => {
                solve(|t| local.residual(moved(through, axis, t)), range)
            }
        }
    }

    /// Whether a range of the segment is proved to have a zero within `margin` of `t`.
    pub fn has_zero_near(&self, t: f64, margin: f64, [lo, hi]: [f64; 2]) -> bool {
        let signs = [(t - margin).max(lo), (t + margin).min(hi)].map(|end| self.sign(end));
        matches!(signs, [Some(a), Some(b)] if a != b)
    }
}
