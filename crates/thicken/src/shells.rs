//! The connected parts of a closed surface, and which of them are round a point.

use std::sync::OnceLock;

use isotopy_base::Partition;
use isotopy_geometry::{Extent, Point, Tree, ray_crosses};
use isotopy_mesh::{Mesh, MeshParts};

use crate::Error;
use crate::grid::edge;
use crate::plan::Plan;

/// Triangles, in which each edge is used an even number of times.
pub(crate) struct Surface {
    pub vertices: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
}

impl Surface {
    /// The triangles of a mesh that bound its solid, if they are closed.
    pub fn of_solid(mesh: &Mesh) -> Result<Self, Error> {
        let pieces = mesh.triangles().iter().zip(mesh.triangle_pieces());
        let solid = pieces.filter(|&(_, &k)| mesh.pieces()[k as usize].role().bounds_solid());
        let triangles: Vec<_> = solid.map(|(&triangle, _)| triangle).collect();
        let mut edges: Vec<_> =
            triangles.iter().flat_map(|&ids| sides(ids)).map(|[a, b]| edge(a, b)).collect();
        edges.sort_unstable();
        if edges.chunk_by(|a, b| a == b).any(|run| run.len() % 2 == 1) {
            return Err(isotopy_solid::Error::Unbounding("it is open").into());
        }
        Ok(Self { vertices: mesh.vertices().to_vec(), triangles })
    }

    /// All the triangles of a mesh.
    pub fn of(mesh: &Mesh) -> Self {
        Self { vertices: mesh.vertices().to_vec(), triangles: mesh.triangles().to_vec() }
    }

    /// As a mesh with these sharp edges, in a box that it does not reach.
    pub fn into_mesh(self, creases: Vec<[u32; 2]>, plan: &Plan) -> Result<Mesh, Error> {
        let parts = MeshParts::new(3, plan.room()).vertices(self.vertices);
        let parts = parts.triangles(self.triangles).singular_edges(creases);
        parts.without_unused_vertices().build().map_err(Error::check)
    }

    /// Keeps the triangles that are flagged.
    pub fn retain(&mut self, stays: &[bool]) {
        let mut stays = stays.iter();
        self.triangles.retain(|_| stays.next() == Some(&true));
    }

    pub fn at(&self, vertex: u32) -> Point {
        self.vertices[vertex as usize]
    }

    pub fn corners(&self, triangle: u32) -> [Point; 3] {
        self.triangles[triangle as usize].map(|v| self.at(v))
    }
}

/// The number of a *shell*: a connected part of a surface.
pub(crate) type ShellId = u32;

/// A component of the space outside the solid that an embedded surface bounds: the one that goes on
/// for ever, or the cavity inside a shell.
pub(crate) type Air = Option<ShellId>;

pub(crate) struct Shells<'a> {
    surface: &'a Surface,
    /// The shell of each triangle.
    pub shell_of: Vec<ShellId>,
    /// The first triangle of each shell.
    firsts: Vec<u32>,
    tree: OnceLock<Tree>,
}

impl<'a> Shells<'a> {
    pub fn of(surface: &'a Surface) -> Self {
        let (shell_of, firsts) = components(&surface.triangles, surface.vertices.len());
        Self { surface, shell_of, firsts, tree: OnceLock::new() }
    }

    /// The shells that are round a point, ascending. A ray from it crosses just those an odd number
    /// of times. The answer holds for the shells that do not have the point.
    fn round(&self, point: Point) -> Vec<ShellId> {
        let tree = self.tree.get_or_init(|| {
            let all = 0..self.surface.triangles.len() as u32;
            Tree::new(&all.map(|t| Extent::of(&self.surface.corners(t))).collect::<Vec<_>>())
        });
        let mut crossed = Vec::new();
        tree.search(&Extent { lo: point, hi: [f64::INFINITY, point[1], point[2]] }, &mut crossed);
        crossed.retain(|&triangle| ray_crosses(point, self.surface.corners(triangle)));
        crossed.iter_mut().for_each(|triangle| *triangle = self.shell_of[*triangle as usize]);
        crossed.sort_unstable();
        crossed.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
    }

    /// Whether the solid holds a point that is not on the surface.
    pub fn holds(&self, point: Point) -> bool {
        self.round(point).len() % 2 == 1
    }

    /// How the shells of an embedded surface lie in each other.
    pub fn nesting(self) -> Nesting<'a> {
        let others = |(shell, &first): (ShellId, &u32)| {
            let is_alone = self.firsts.len() == 1;
            let round = if is_alone { vec![] } else { self.round(self.surface.corners(first)[0]) };
            round.into_iter().filter(|&other| other != shell).collect()
        };
        Nesting { round: (0..).zip(&self.firsts).map(others).collect(), shells: self }
    }
}

pub(crate) struct Nesting<'a> {
    pub shells: Shells<'a>,
    /// For each shell, those round it.
    round: Vec<Vec<ShellId>>,
}

impl Nesting<'_> {
    pub fn count(&self) -> usize {
        self.round.len()
    }

    /// Whether a shell has the solid outside it, and air inside.
    pub fn is_cavity(&self, shell: ShellId) -> bool {
        self.round[shell as usize].len() % 2 == 1
    }

    fn innermost(&self, shells: &[ShellId]) -> Option<ShellId> {
        shells.iter().copied().max_by_key(|&shell| self.round[shell as usize].len())
    }

    /// The air that a point is in, unless the solid holds it.
    pub fn air_at(&self, point: Point) -> Option<Air> {
        let round = self.shells.round(point);
        round.len().is_multiple_of(2).then(|| self.innermost(&round))
    }

    /// For each triangle, whether it stays when all the air that is not open is filled.
    pub fn staying(&self, is_open: impl Fn(Air) -> bool) -> Vec<bool> {
        let beside = |(shell, round): (ShellId, &Vec<ShellId>)| {
            if self.is_cavity(shell) { Some(shell) } else { self.innermost(round) }
        };
        let stays: Vec<bool> = (0..).zip(&self.round).map(beside).map(is_open).collect();
        self.shells.shell_of.iter().map(|&shell| stays[shell as usize]).collect()
    }
}

/// The connected component of each simplex, and the first simplex of each component.
pub(crate) fn components(simplices: &[[u32; 3]], vertex_count: usize) -> (Vec<u32>, Vec<u32>) {
    let mut parts = Partition::new(vertex_count);
    simplices.iter().for_each(|&ids| parts.join_three(ids));
    let mut numbers = vec![None; vertex_count];
    let mut firsts = Vec::new();
    let component = |(simplex, ids): (u32, &[u32; 3])| {
        *numbers[parts.root(ids[0]) as usize].get_or_insert_with(|| {
            firsts.push(simplex);
            firsts.len() as u32 - 1
        })
    };
    ((0..).zip(simplices).map(component).collect(), firsts)
}

/// The sides of a triangle, in its direction.
pub(crate) fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
