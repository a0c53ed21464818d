//! One factor on one cell: enclosures of its values and derivatives there.

use isotopy_interval::Interval;
use isotopy_interval::bernstein::{Part, Table};

use crate::modelled::Modelled;
use crate::sparse::SparseLocal;

/// The whole closed cell, as opposed to a face, an edge or a corner.
pub(crate) const WHOLE: [Part; 3] = [Part::All; 3];

/// A table is made anew once its error is this much of its largest coefficient.
pub(crate) const MOST_RELATIVE_ERROR: f64 = 1.0 / (1 << 18) as f64;

/// The orders of the first derivative along an axis.
pub(crate) fn along(axis: usize) -> [u8; 3] {
    [0, 1, 2].map(|a| u8::from(a == axis))
}

/// The part of a cell that is its face `2·axis + upper`.
pub(crate) fn face_parts(face: u8) -> [Part; 3] {
    let mut parts = WHOLE;
    parts[usize::from(face / 2)] = end(face & 1);
    parts
}

/// The lower end of a side for 0, and the upper for 1.
pub(crate) fn end(upper: u8) -> Part {
    if upper == 1 { Part::High } else { Part::Low }
}

/// A positive multiple of a factor on a cell, as a function on the unit cube.
#[derive(Clone, Debug)]
pub(crate) enum LocalFactor<'a> {
    Dense(Table<'a>),
    Sparse(SparseLocal<'a>),
    Modelled(Modelled<'a>),
    /// A function with no table, as its range has a sign, or it is not proved smooth, or it is
    /// beyond the range of `f64`.
    Rough {
        range: Interval,
        is_smooth: bool,
    },
}

/// Whether rounding error hides much of what a table could tell.
pub(crate) fn is_inaccurate(table: &Table) -> bool {
    table.error() > MOST_RELATIVE_ERROR * table.magnitude()
}

/// Whether a range is positive or negative, unless it holds zero.
pub(crate) fn sign_of(range: Interval) -> Option<bool> {
    (!range.contains_zero()).then_some(range.lo() > 0.0)
}

impl<'a> LocalFactor<'a> {
    /// Its Bernstein coefficients, if it is all in one table.
    #[inline]
    pub fn table(&self) -> Option<&Table<'a>> {
        match self {
            Self::Dense(table) | Self::Modelled(Modelled { table, .. }) => Some(table),
            Self::Sparse(_) | Self::Rough { .. } => None,
        }
    }

    /// Whether rounding error hides much of what it could tell.
    pub fn is_inaccurate(&self) -> bool {
        match self {
            Self::Dense(table) => is_inaccurate(table),
            Self::Sparse(sparse) => sparse.is_inaccurate(),
            Self::Modelled(modelled) => modelled.is_noisy(),
            Self::Rough { .. } => false,
        }
    }

    /// Encloses a derivative on a part of the closed cell.
    pub fn range(&self, parts: [Part; 3], orders: [u8; 3]) -> Interval {
        match self {
            Self::Dense(table) | Self::Modelled(Modelled { table, .. }) => {
                table.range(parts, orders)
            }
            Self::Sparse(sparse) => sparse.range(parts, orders),
            Self::Rough { range, .. } if orders == [0; 3] => *range,
            Self::Rough { .. } => Interval::ENTIRE,
        }
    }

    /// Whether a derivative is positive or negative on a part of the closed cell, if that is
    /// proved.
    pub fn sign(&self, parts: [Part; 3], orders: [u8; 3]) -> Option<bool> {
        match self {
            Self::Sparse(sparse) => sparse.sign(parts, orders),
            _ => sign_of(self.range(parts, orders)),
        }
    }

    /// Encloses a derivative at a point of the unit cube.
    pub fn at(&self, point: [f64; 3], orders: [u8; 3]) -> Interval {
        match self {
            Self::Modelled(modelled) if orders == [0; 3] => {
                let by_table = modelled.table.at(point, orders);
                // Both hold the true value, so they meet. Were that to fail, nothing would be proved.
                by_table.intersection(modelled.value(point)).unwrap_or(Interval::ENTIRE)
            }
            Self::Dense(table) | Self::Modelled(Modelled { table, .. }) => table.at(point, orders),
            Self::Sparse(sparse) => sparse.at(point, orders),
            Self::Rough { .. } => self.range(WHOLE, orders),
        }
    }

    /// Whether the factor is positive or negative at a point of the unit cube, if that is proved.
    pub fn sign_at(&self, point: [f64; 3]) -> Option<bool> {
        match self {
            Self::Sparse(sparse) => sparse.sign_at(point),
            _ => sign_of(self.at(point, [0; 3])),
        }
    }

    /// Roughly a positive multiple of the value at a point.
    pub fn residual(&self, point: [f64; 3]) -> f64 {
        match self {
            Self::Sparse(sparse) => sparse.residual(point),
            Self::Modelled(modelled) => modelled.residual(point),
            _ => self.at(point, [0; 3]).mid(),
        }
    }

    /// Encloses the second derivatives on the closed cell, or at a point.
    pub fn hessian(&self, point: Option<[f64; 3]>) -> [[Interval; 3]; 3] {
        let mut hessian = [[Interval::ZERO; 3]; 3];
        for (a, b) in [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)] {
            let orders = [0, 1, 2].map(|axis| along(a)[axis] + along(b)[axis]);
            hessian[a][b] = point.map_or_else(|| self.range(WHOLE, orders), |t| self.at(t, orders));
            hessian[b][a] = hessian[a][b];
        }
        hessian
    }

    /// The mask of the corners where the factor is positive, if it is proved nonzero at all.
    pub fn corners(&self) -> Option<u8> {
        let mut mask = 0;
        for corner in 0..8 {
            let [x, y, z] = [corner & 1, corner >> 1 & 1, corner >> 2];
            let in_table = |table: &Table| {
                let [nx, ny, nz] = table.counts();
                let row = usize::from(x) * (nx - 1) * ny + usize::from(y) * (ny - 1);
                let value = table.coefficients()[row * nz + usize::from(z) * (nz - 1)];
                (value.abs() > table.error()).then_some(value > 0.0)
            };
            let is_positive = match self {
                Self::Dense(table) => in_table(table),
                Self::Modelled(own) => {
                    in_table(&own.table).or_else(|| own.sign_at([x, y, z].map(f64::from)))
                }
                _ => self.sign([end(x), end(y), end(z)], [0; 3]),
            };
            mask |= u8::from(is_positive?) << corner;
        }
        Some(mask)
    }
}
