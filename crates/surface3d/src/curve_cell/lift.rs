//! Lifting the plane map of a curve cell to a patch, as [`lift`](crate::lift) does for any other.
//! There is no wall and no vertical line.

use isotopy_curve2d::{Faces, Patch, Vertex};

use super::Cell;
use super::plan::{Corner, Plan, Sector, column_samples};
use super::plane::{Column, Plane, SHADOW, Strip};
use super::sample::{Sample, Samples};

/// The complex under construction.
#[derive(Default)]
struct Lift {
    /// Whether triangles face the side where the factor is negative.
    is_reversed: bool,
    vertices: Vec<Vertex>,
    triangles: Vec<[u32; 3]>,
    /// As [`Patch::new`] takes them. All are singular.
    edges: Vec<([u32; 2], bool)>,
}

pub(super) fn patch(cell: &Cell, plane: &Plane, is_reversed: bool) -> Option<Patch> {
    let Plane { columns, strips } = plane;
    let samples = columns.iter().map(|column| column_samples(cell, column));
    let mut samples: Vec<Samples> = samples.collect::<Option<_>>()?;
    let mut plans = Vec::with_capacity(strips.len());
    for (left, strip) in strips.iter().enumerate() {
        let beside = samples.get_disjoint_mut([left, left + 1]).ok()?;
        plans.push(Plan::new(cell, strip, [&columns[left], &columns[left + 1]], beside)?);
    }

    let mut lift = Lift { is_reversed, ..Lift::default() };
    for (number, (column, own)) in columns.iter().zip(&mut samples).enumerate() {
        let faces = Faces::ends(0, number == 0, number == strips.len());
        lift.add_vertices(cell, column, 2 * number, faces, own)?;
        for gap in own.windows(3).step_by(2).filter(|_| column.is_upright()) {
            lift.add_edges([&gap[0], &gap[1], &gap[2]])?;
        }
        if let Some((strip, plan)) = strips.get(number).zip(plans.get_mut(number)) {
            let faces = Faces::default();
            lift.add_vertices(cell, &strip.sample, 2 * number + 1, faces, &mut plan.samples)?;
        }
    }
    for ((strip, plan), beside) in strips.iter().zip(&plans).zip(samples.windows(2)) {
        lift.add_strip(strip, plan, beside)?;
    }
    Patch::new(lift.vertices, lift.triangles, &lift.edges).ok()
}

impl Lift {
    /// Adds the roots over the kept samples of a column, which has the given number and faces.
    fn add_vertices(
        &mut self,
        cell: &Cell,
        column: &Column,
        number: usize,
        faces: Faces,
        samples: &mut Samples,
    ) -> Option<()> {
        let last = samples.len() - 1;
        for (position, sample) in samples.iter_mut().enumerate() {
            if let Some(sample) = sample.as_mut().filter(|sample| sample.is_kept) {
                let faces = faces | Faces::ends(1, position == 0, position == last);
                sample.add_vertices(cell, column, [number, position], faces, &mut self.vertices)?;
            }
        }
        Some(())
    }

    /// Adds the multiple roots over a plane edge, given its sample between those of its ends.
    fn add_edges(&mut self, [start, middle, end]: [&Option<Sample>; 3]) -> Option<()> {
        let middle = middle.as_ref()?;
        let sections = middle.stack.sections().iter().enumerate();
        for (section, _) in sections.filter(|section| section.1.multiplicity > 1) {
            let limit = |end: &Sample| Some(end.vertex(middle.stack.limits(&end.stack)?[section]));
            let (a, b) = (limit(start.as_ref()?)?, limit(end.as_ref()?)?);
            if middle.is_kept {
                let middle = middle.vertex(section);
                self.edges.extend([([a, middle], true), ([middle, b], true)]);
            } else {
                self.edges.push(([a, b], true));
            }
        }
        Some(())
    }

    /// Adds the singular edges over the arcs of a strip, and the sheets over its sectors.
    fn add_strip(&mut self, strip: &Strip, plan: &Plan, beside: &[Samples]) -> Option<()> {
        for (arc, _) in strip.sample.rows.iter().enumerate().filter(|row| row.1.is_on(SHADOW)) {
            let end = |side: usize| &beside[side][2 * strip.limits[side][arc]];
            self.add_edges([end(0), &plan.samples[2 * arc], end(1)])?;
        }
        for (sector, own) in plan.sectors.iter().zip(plan.samples.windows(3).step_by(2)) {
            for section in 1..own[1].as_ref()?.stack.sections().len() - 1 {
                self.add_sheet(sector, section, own, beside)?;
            }
        }
        Some(())
    }

    /// Adds one sheet over a sector. Its `own` samples are on the arc below, in it, and on the arc
    /// above.
    fn add_sheet(
        &mut self,
        sector: &Sector,
        section: usize,
        own: &[Option<Sample>],
        beside: &[Samples],
    ) -> Option<()> {
        let middle = own[1].as_ref()?;
        let is_upward = middle.stack.is_positive_above(section) != self.is_reversed;
        let mut add = |[a, b, c]: [u32; 3]| {
            self.triangles.push(if is_upward { [a, b, c] } else { [a, c, b] });
        };
        let corner = |number: usize| {
            let Corner { position, limits } = &sector.corners[number];
            let column = &beside[usize::from(number >= sector.left)];
            Some(column[*position].as_ref()?.vertex(limits[section]))
        };
        if !middle.is_kept {
            for &[a, b, c] in sector.triangles.as_ref()? {
                add([corner(a)?, corner(b)?, corner(c)?]);
            }
            return Some(());
        }
        let on_arc = |sample: &Option<Sample>| {
            let sample = sample.as_ref()?;
            Some(sample.vertex(middle.stack.limits(&sample.stack)?[section]))
        };
        // Anticlockwise from the lower left corner, and back to it.
        let mut rim = vec![corner(0)?, on_arc(&own[0])?];
        (sector.left..sector.corners.len()).try_for_each(|k| corner(k).map(|v| rim.push(v)))?;
        rim.push(on_arc(&own[2])?);
        (0..sector.left).rev().try_for_each(|k| corner(k).map(|v| rim.push(v)))?;
        rim.windows(2).for_each(|side| add([middle.vertex(section), side[0], side[1]]));
        Some(())
    }
}
