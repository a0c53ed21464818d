//! What model to make.

use isotopy_base::Context;

/// The size and the walls of a model, in millimetres, and the limits on the work.
#[derive(Clone, Debug)]
#[must_use]
pub struct Design {
    pub(crate) length: f64,
    pub(crate) wall: f64,
    pub(crate) accuracy: f64,
    pub(crate) is_hollow: bool,
    pub(crate) max_triangles: u64,
    pub(crate) context: Context,
}

impl Default for Design {
    fn default() -> Self {
        Self::new()
    }
}

impl Design {
    /// 80 mm long, with walls of 2 mm, to within 0.1 mm, and with its cavities filled.
    pub fn new() -> Self {
        Self {
            length: 80.0,
            wall: 2.0,
            accuracy: 0.1,
            is_hollow: false,
            max_triangles: 10_000_000,
            context: Context::new(),
        }
    }

    /// Sets the model's longest side, walls included.
    pub fn length(self, length: f64) -> Self {
        Self { length, ..self }
    }

    /// Sets the thickness of sheets and the diameter of curves. A solid grows by half of it on every
    /// side; zero leaves a solid as it is.
    pub fn wall(self, wall: f64) -> Self {
        Self { wall, ..self }
    }

    /// Sets how far the surface may be from the true one. It is lowered to a sixth of the wall, and
    /// to a hundredth of the length, if it is more.
    pub fn accuracy(self, accuracy: f64) -> Self {
        Self { accuracy, ..self }
    }

    /// Keeps closed cavities empty. What is in the set stays solid.
    pub fn hollow(self, is_hollow: bool) -> Self {
        Self { is_hollow, ..self }
    }

    /// Refuses work that would build more triangles than this, of which the model keeps a small
    /// part. The default is 10 million.
    pub fn max_triangles(self, max_triangles: u64) -> Self {
        Self { max_triangles, ..self }
    }

    /// Cancellation, a time limit and progress reports.
    pub fn context(self, context: Context) -> Self {
        Self { context, ..self }
    }

    /// The context and the limit on triangles, for the meshing that comes first.
    #[doc(hidden)]
    pub fn limits(&self) -> (&Context, u64) {
        (&self.context, self.max_triangles)
    }
}
