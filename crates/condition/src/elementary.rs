//! The elementary functions that an expression may apply.

/// A real function of one number. Angles are in radians.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Elementary {
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The tangent, where the cosine is not zero.
    Tan,
    /// The inverse of the sine, from −1 to 1.
    Asin,
    /// The inverse of the cosine, from −1 to 1.
    Acos,
    /// The inverse of the tangent.
    Atan,
    /// The exponential.
    Exp,
    /// The natural logarithm, of a positive number.
    Ln,
    /// The hyperbolic sine.
    Sinh,
    /// The hyperbolic cosine.
    Cosh,
    /// The hyperbolic tangent.
    Tanh,
    /// The inverse of the hyperbolic sine.
    Asinh,
    /// The inverse of the hyperbolic cosine, from 1 up.
    Acosh,
    /// The inverse of the hyperbolic tangent, strictly between −1 and 1.
    Atanh,
}

impl Elementary {
    /// Its name in lower case, such as `asin` or `ln`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Asinh => "asinh",
            Self::Acosh => "acosh",
            Self::Atanh => "atanh",
        }
    }
}
