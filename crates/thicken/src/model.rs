//! The finished model, and the exact checks that each one passes.

use std::io::Write;

use isotopy_geometry::{Extent, Point, sub};
use isotopy_mesh::{Defect, Format, Loss, Mesh, MeshParts, WriteError, WriteOptions};

use crate::Error;
use crate::plan::Plan;
use crate::shells::{Nesting, Surface};

/// A solid that meets the crate's contract. Lengths are in millimetres.
#[derive(Clone, Debug)]
pub struct Model {
    mesh: Mesh,
    scale: f64,
    offset: Point,
    wall: f64,
    accuracy: f64,
    volume: f64,
    betti: [usize; 3],
    triangles_built: u64,
}

impl Model {
    /// Its surface, with no labels, in the least box that holds it.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The millimetres to a unit of the set. A point p of the set is at `scale`·p + `offset`.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Where the set's origin is.
    pub fn offset(&self) -> [f64; 3] {
        self.offset
    }

    /// Its extent along each axis.
    pub fn size(&self) -> [f64; 3] {
        self.mesh.bounds().map(|[_, high]| high)
    }

    /// The wall that was asked for.
    pub fn wall(&self) -> f64 {
        self.wall
    }

    /// The accuracy that was proved, which is at most the one asked for.
    pub fn accuracy(&self) -> f64 {
        self.accuracy
    }

    /// Its volume as written, in cubic millimetres.
    pub fn volume(&self) -> f64 {
        self.volume
    }

    /// The numbers of its pieces, of its handles, and of its sealed cavities.
    pub fn betti(&self) -> [usize; 3] {
        self.betti
    }

    /// The number of its separate pieces.
    pub fn pieces(&self) -> usize {
        self.betti[0]
    }

    /// The triangles that it had before it was simplified.
    #[doc(hidden)]
    pub fn triangles_built(&self) -> u64 {
        self.triangles_built
    }

    /// Writes it as one welded surface, which no format rounds; or a picture, with sharp creases.
    ///
    /// # Errors
    /// Those of [`Mesh::write`].
    pub fn write(
        &self,
        format: Format,
        options: WriteOptions,
        out: impl Write,
    ) -> Result<Vec<Loss>, WriteError> {
        write_surface(&self.mesh, format, options, out)
    }
}

/// As [`Model::write`], for a surface that was stored apart from its model.
#[doc(hidden)]
pub fn write_surface(
    mesh: &Mesh,
    format: Format,
    options: WriteOptions,
    out: impl Write,
) -> Result<Vec<Loss>, WriteError> {
    mesh.write(format, &options.plain(true).unit("mm"), out)
}

/// A closed, embedded manifold with one orientation on each shell, whose coordinates are whole
/// numbers of quanta. Moving it by such a number is exact, and changes none of that.
pub(crate) struct Rounded {
    pub surface: Surface,
}

impl Rounded {
    pub fn point(point: Point, plan: &Plan) -> Point {
        point.map(|x| (x / plan.quantum).round() * plan.quantum)
    }

    /// Rounds a surface, and validates it by exact predicates.
    pub fn new(mut surface: Surface, plan: &Plan) -> Result<Result<Self, Defect>, Error> {
        surface.vertices.iter_mut().for_each(|vertex| *vertex = Self::point(*vertex, plan));
        // With no labels, and away from the faces of its box, a valid mesh is a closed manifold.
        let mesh = surface.into_mesh(Vec::new(), plan)?;
        let defect = mesh.defect_at(|_| true, plan.context)?;
        Ok(defect.map_or_else(|| Ok(Self { surface: Surface::of(&mesh) }), Err))
    }

    /// Moves it to the origin, checks that it faces outward, and measures it.
    pub fn model(&self, nesting: &Nesting, built: usize, plan: &Plan) -> Result<Model, Error> {
        let Surface { vertices, triangles } = &self.surface;
        let Extent { lo, hi } = Extent::of(vertices);
        let vertices: Vec<Point> = vertices.iter().map(|&vertex| sub(vertex, lo)).collect();
        if !vertices.as_flattened().iter().all(|&x| f64::from(x as f32) == x) {
            return Err(Error::check("it is too long for f32"));
        }

        // Six times the volume in each shell, in cubic quanta. A term has at most 75 bits.
        let mut volumes = vec![0_i128; nesting.count()];
        for (ids, &shell) in triangles.iter().zip(&nesting.shells.shell_of) {
            let [a, b, c] = ids.map(|v| vertices[v as usize].map(|x| (x / plan.quantum) as i128));
            let term = |[i, j, k]: [usize; 3]| a[i] * (b[j] * c[k] - b[k] * c[j]);
            volumes[shell as usize] += term([0, 1, 2]) + term([1, 2, 0]) + term([2, 0, 1]);
        }
        if !(0..).zip(&volumes).all(|(shell, &volume)| (volume < 0) == nesting.is_cavity(shell)) {
            return Err(Error::check("a part of it is inside out"));
        }
        let quantum = plan.quantum;
        let volume = volumes.iter().sum::<i128>() as f64 * (quantum * quantum * quantum) / 6.0;

        // The handles of the solid are those of its shells. Each has χ = 2 − 2·handles, and together
        // they have χ = V − F/2.
        let cavities = volumes.iter().filter(|&&volume| volume < 0).count();
        let handles = (2 * volumes.len() + triangles.len() / 2 - vertices.len()) / 2;
        let parts = MeshParts::new(3, sub(hi, lo).map(|side| [0.0, side])).vertices(vertices);
        Ok(Model {
            mesh: parts.triangles(triangles.clone()).build().map_err(Error::check)?,
            scale: plan.scale,
            offset: sub(plan.offset, lo),
            wall: 2.0 * plan.radius,
            accuracy: plan.accuracy,
            volume,
            betti: [volumes.len() - cavities, handles, cavities],
            triangles_built: built as u64,
        })
    }
}
