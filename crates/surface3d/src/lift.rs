//! Lifting the triangulated plane to the surface.
//!
//! Each plane triangle joins the samples of a sector, an edge and a vertex. A sheet over the sector
//! tends to a section over the edge and that to one over the vertex, and these three are a
//! triangle. Triangles over one plane triangle are ordered weakly at all three corners and
//! strictly at the sector's, so they meet only in shared faces.

use isotopy_curve2d::{Error, Faces, Node, Patch, Stack, Vertex};

use crate::cells::Cells;
use crate::cone::Slabs;

const ABSENT: u32 = u32::MAX;

/// The complex under construction.
pub(crate) struct Lift<'a> {
    pub cells: &'a Cells<'a>,
    vertices: Vec<Vertex>,
    /// The vertex at each position of each node's stack, from `starts[node]` on.
    ids: Vec<u32>,
    starts: Vec<usize>,
    pub triangles: Vec<[u32; 3]>,
    pub edges: Vec<([u32; 2], bool)>,
}

/// Where the sections over an edge go at one of its ends.
enum End {
    Sections(Vec<usize>),
    Line(Slabs),
}

pub(crate) fn triangulate(cells: &Cells) -> Result<Patch, Error> {
    let (map, empty) = (&cells.map, Vec::new);
    let mut lift = Lift {
        cells,
        vertices: Vec::new(),
        ids: empty(),
        starts: Vec::new(),
        triangles: Vec::new(),
        edges: Vec::new(),
    };
    map.nodes().try_for_each(|node| lift.add_vertices(node))?;
    let ends: Vec<_> = map.nodes().map(|node| lift.add_edges(node)).collect::<Result<_, _>>()?;
    for sector in map.nodes().filter(|node| node.dimension() == 2) {
        lift.add_sector(sector, &ends)?;
    }
    let mut rigid = Faces::default();
    for foot in map.nodes().filter(|&node| cells.is_line(node)) {
        rigid = rigid | map.sides(foot);
        lift.add_level_triangles(foot)?;
    }
    Ok(Patch::new(lift.vertices, lift.triangles, &lift.edges)?.with_rigid_faces(rigid))
}

impl Lift<'_> {
    /// The vertex at a position of the stack over a node.
    pub fn id(&self, node: Node, position: usize) -> u32 {
        self.ids[self.starts[self.cells.number(node)] + position]
    }

    pub fn is_singular(&self, id: u32) -> bool {
        self.vertices.get(id as usize).is_some_and(Vertex::is_singular)
    }

    /// Adds a node's vertices, and the edges of a vertical line over it.
    fn add_vertices(&mut self, node: Node) -> Result<(), Error> {
        let cells = self.cells;
        self.starts.push(self.ids.len());
        let Some(stack) = cells.lifted(node) else { return Ok(()) };
        let slabs = cells.is_line(node).then(|| Slabs::new(cells, stack));
        let upright = node.dimension() == 0 && !stack.vanishing().is_empty();
        let last = 2 * stack.sections() - 2;
        for position in 0..=last {
            let wanted = match position % 2 {
                0 => cells.on_surface(stack, position / 2),
                _ => slabs.as_ref().is_some_and(|slabs| slabs.apexes.contains(&position)),
            };
            if !wanted {
                self.ids.push(ABSENT);
                continue;
            }
            let id = self.vertices.len() as u32;
            if upright && position > 0 {
                self.edges.push(([id - 1, id], cells.is_singular(stack, (position - 1) | 1)?));
            }
            self.ids.push(id);
            self.vertices.push(Vertex::new(
                cells.local.solver,
                &stack.point(position)?,
                cells.local.bounds,
                [node.column(), node.row(), position],
                cells.map.sides(node) | Faces::ends(2, position == 0, position == last),
                cells.is_singular(stack, position)?,
            )?);
        }
        Ok(())
    }

    /// Follows the sections over a plane edge to both its ends.
    fn add_edges(&mut self, edge: Node) -> Result<Option<[(Node, End); 2]>, Error> {
        let cells = self.cells;
        let (Some([a, b]), Some(stack)) = (cells.map.ends(edge), cells.lifted(edge)) else {
            return Ok(None);
        };
        let mut follow = |vertex: Node| -> Result<(Node, End), Error> {
            let (end, positions) = if cells.is_line(vertex) {
                let slabs = Slabs::new(cells, cells.stack(vertex)?);
                let positions = slabs.limits(cells, stack);
                (End::Line(slabs), positions)
            } else {
                let limits = cells.limits(edge, vertex)?;
                let positions = limits.iter().map(|section| 2 * section).collect();
                (End::Sections(limits), positions)
            };
            // Off the curves every section is in the middle of a sheet.
            for (section, position) in positions.into_iter().enumerate() {
                if cells.map.on_curve(edge) && cells.on_surface(stack, section) {
                    let start = self.id(edge, 2 * section);
                    self.edges.push(([start, self.id(vertex, position)], self.is_singular(start)));
                }
            }
            Ok((vertex, end))
        };
        Ok(Some([follow(a)?, follow(b)?]))
    }

    /// Adds the sheets over a sector, and the walls on its rim that no earlier sector had.
    fn add_sector(&mut self, sector: Node, ends: &[Option<[(Node, End); 2]>]) -> Result<(), Error> {
        let cells = self.cells;
        let stack = cells.stack(sector)?;
        let sheet = |section| cells.factors_at(stack, section).next().map(|m| (section, m.0));
        let sheets: Vec<(usize, usize)> = (0..stack.sections()).filter_map(sheet).collect();
        let rim = cells.map.rim(sector);
        let wall_on = |edge: Node| {
            let first = edge > sector || cells.map.sides(edge).count() > 0;
            cells.lifted(edge).and_then(|s| s.vanishing().first().copied()).filter(|_| first)
        };
        if sheets.is_empty() && rim.iter().all(|&n| n.dimension() == 0 || wall_on(n).is_none()) {
            return Ok(());
        }
        let signs = Signs::new(cells, stack)?;
        for (index, &edge) in rim.iter().enumerate().skip(1).step_by(2) {
            let Some(halves) = &ends[cells.number(edge)] else { continue };
            if sheets.is_empty() && wall_on(edge).is_none() {
                continue;
            }
            let limits = cells.limits(sector, edge)?;
            for (vertex, end) in halves {
                // Anticlockwise around the sector, is the edge's sample before the vertex?
                let forward = *vertex != rim[index - 1];
                for &(section, factor) in &sheets {
                    let corner = match end {
                        End::Sections(ends) => 2 * ends[limits[section]],
                        End::Line(slabs) => slabs.apex_above(cells, stack, section),
                    };
                    let (s, e) = (self.id(sector, 2 * section), self.id(edge, 2 * limits[section]));
                    self.add(
                        [s, e, self.id(*vertex, corner)],
                        forward == signs.above(section, factor),
                    );
                }
                let Some(wall) = wall_on(edge) else { continue };
                let over_edge = cells.stack(edge)?;
                for gap in 0..over_edge.sections() - 1 {
                    // Written (edge, vertex, upward), a triangle faces away from the sector if
                    // `forward`. The sector's gap beside this one tells which side is positive.
                    let beside = limits.partition_point(|&limit| limit <= gap) - 1;
                    let keep = forward != signs.above(beside, wall);
                    let (low, high) = (self.id(edge, 2 * gap), self.id(edge, 2 * gap + 2));
                    let top = match end {
                        End::Line(slabs) => slabs.apex_above(cells, over_edge, gap),
                        End::Sections(ends) => {
                            for step in ends[gap]..ends[gap + 1] {
                                let side = [2 * step, 2 * step + 2].map(|p| self.id(*vertex, p));
                                self.add([low, side[0], side[1]], keep);
                            }
                            2 * ends[gap + 1]
                        }
                    };
                    self.add([low, self.id(*vertex, top), high], keep);
                }
            }
        }
        Ok(())
    }

    pub fn add(&mut self, [a, b, c]: [u32; 3], keep_order: bool) {
        self.triangles.push(if keep_order { [a, b, c] } else { [a, c, b] });
    }
}

/// The signs of the factors between the sheets over a sector.
struct Signs<'a> {
    cells: &'a Cells<'a>,
    stack: &'a Stack,
    /// Whether each factor is negative in the lowest gap.
    lowest: Vec<bool>,
}

impl<'a> Signs<'a> {
    fn new(cells: &'a Cells<'a>, stack: &'a Stack) -> Result<Self, Error> {
        let (local, sample) = (cells.local, stack.point(1)?);
        let lowest = local.factors.iter().map(|f| Ok(local.solver.sign(&f.poly, &sample)?.is_lt()));
        Ok(Self { cells, stack, lowest: lowest.collect::<Result<_, Error>>()? })
    }

    /// Whether the triangles of `factor` should face the points just above a section. Over a
    /// sector all roots are simple, so each changes the sign of its factor.
    fn above(&self, section: usize, factor: usize) -> bool {
        let negative = |index: usize| {
            let roots = (1..=section).flat_map(|s| self.stack.members(s)).filter(|m| m.0 == index);
            self.lowest[index] ^ (roots.count() % 2 == 1)
        };
        let local = self.cells.local;
        if !local.factors[factor].odd {
            return !negative(factor);
        }
        let odd = (0..local.factors.len()).filter(|&index| local.factors[index].odd);
        !odd.fold(local.negated, |product, index| product ^ negative(index))
    }
}
