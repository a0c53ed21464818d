//! What can go wrong.

/// Why there is no subdivision, or no mesh.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument breaks a documented condition.
    #[error("{what}")]
    Invalid {
        /// What is wrong with it.
        what: &'static str,
    },
    /// The mesh would be larger than [`Options::max_triangles`](crate::Options::max_triangles).
    #[error("the mesh would have about {estimate:.1e} simplices or more; the limit is {limit}")]
    TooManyTriangles {
        /// A rough count of its triangles, or of its edges in the plane.
        estimate: f64,
        /// The count allowed.
        limit: u64,
    },
    /// The cells would be narrower than 4,096 ulps, or a bound of the box is beyond ±10³⁰⁰.
    #[error("the box holds too few f64 values along {axis} for cells this small")]
    Resolution {
        /// `x`, `y` or `z`.
        axis: char,
    },
    /// The seam does not close up with the cells around it, as when the set passes through a corner
    /// of a hard cell. Another [`Options::attempt`](crate::Options::attempt) uses other planes.
    #[error("the seam does not fit the cell near {near:?}")]
    Degenerate {
        /// The centre of that cell.
        near: [f64; 3],
    },
    /// Subdivision alone cannot settle the set: it is singular, or tangent to the box, or nearly
    /// so.
    #[error("{cells} cells need exact algebra, the first near {near:?}")]
    NotSmooth {
        /// The number of hard cells.
        cells: usize,
        /// The centre of the first.
        near: [f64; 3],
    },
    /// The set of a function that is no polynomial could not be settled. Nothing is known to decide
    /// such a place.
    #[error("near {near:?}, {obstacle}")]
    #[non_exhaustive]
    Undecided {
        /// A point at or near the trouble.
        near: [f64; 3],
        /// Its likely cause.
        obstacle: Obstacle,
    },
    /// A state that the proofs rule out was reached. This is a fault of the crate, not of the
    /// input.
    #[error("internal error in the subdivision: {what}")]
    Internal {
        /// What was found.
        what: &'static str,
    },
    /// Exact arithmetic failed, or the context stopped the work.
    #[error(transparent)]
    Poly(#[from] isotopy_poly::Error),
    /// A box was not one.
    #[error(transparent)]
    Interval(isotopy_interval::Error),
    /// The seam's simplices are not those of a mesh.
    #[error(transparent)]
    Mesh(#[from] isotopy_mesh::Error),
}

/// What seems to keep the set of a function from being settled. It is a guess.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    /// The set reaches a place where a function is not smooth.
    #[error("the set seems to reach a pole or the edge of a function's domain")]
    Domain,
    /// A function changes too fast for as many cells as are allowed.
    #[error("a function oscillates or grows too fast to be followed")]
    Oscillation,
    /// A function's value and gradient both vanish, or all but do.
    #[error("the set seems to be singular")]
    Singular,
    /// The set is not transversal to a face, an edge or a corner of the box.
    #[error(
        "the set seems to touch the box without crossing it, or to pass through an edge or a corner"
    )]
    Tangency,
    /// Several surfaces are not transversal to each other.
    #[error("two curves or surfaces seem to touch, or too many to meet in one place")]
    Contact,
}

impl From<isotopy_interval::Error> for Error {
    fn from(error: isotopy_interval::Error) -> Self {
        match error {
            isotopy_interval::Error::Poly(error) => Self::Poly(error),
            error => Self::Interval(error),
        }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
