//! Estimates of how far simplices are from the set, as shares of the tolerance, called *strains*.

use isotopy_geometry::{
    Point, add, cross, dot, greater, length, lerp, lesser, normal, scale, square, sub, unit,
};
use smallvec::SmallVec;

use super::Guide;
use super::editor::Goal;
use super::facing::Spot;
use crate::complex::{NONE, Simplex, Space, Vertex};
use crate::link::Link;
use crate::patch::Patch;

/// What each step of a vertex's strictness multiplies strains by.
const TIGHTENING: f64 = 1.5;
/// The most steps that count.
const STRICTEST: u8 = 6;

/// Where edges are below this many tolerances, several sheets may be within one, and the guide's quick
/// offsets say little. Those above this share of what is allowed may then be checked by finding the sheet.
const CROWDED: (f64, f64) = (16.0, 0.5);

/// The gap between spread sheets, in tolerances. Three fit, with the sag of their triangles.
const GAP: f64 = 0.55;
/// The same for singular curves, in their own tolerances.
const CURVE_GAP: f64 = 0.9;

/// The point of the set that a vertex stands for.
#[inline]
pub(super) fn base(vertex: &Vertex) -> Point {
    sub(vertex.at, vertex.lift.map(f64::from))
}

/// The guide, at the scale of a complex.
pub(super) struct Gauge<'a> {
    pub guide: &'a dyn Guide,
    pub space: Space,
    pub tolerance: f64,
    pub curve_tolerance: f64,
}

/// Points of one sheet to measure at, each with a direction.
#[derive(Default)]
pub(super) struct Probes {
    /// Two on each edge, a third of the way from its ends.
    edges: SmallVec<[[[Point; 2]; 2]; 10]>,
    /// One inside each triangle.
    centres: SmallVec<[[Point; 2]; 10]>,
    /// The square of the longest edge.
    longest: f64,
    /// The severity of the simplices, if it is worth checking their offsets; or else zero.
    severity: f64,
}

impl Probes {
    /// For simplices that an edit would make. Only strict ones are checked, as the others can wait.
    pub fn for_edit(severity: f64) -> Self {
        Self { severity: if severity > 1.0 { severity } else { 0.0 }, ..Self::default() }
    }

    pub fn edge(&mut self, [a, b]: [Point; 2], up: Point) {
        self.longest = greater(self.longest, square(sub(b, a)));
        self.edges.push([[lerp(a, b, 1.0 / 3.0), up], [lerp(a, b, 2.0 / 3.0), up]]);
    }

    pub fn centre(&mut self, [a, b, c]: [Point; 3], up: Point) {
        self.centres.push([scale(add(a, add(b, c)), 1.0 / 3.0), up]);
    }
}

/// About the largest value on an edge of a cubic that is zero at its ends, and has these values a
/// third of the way from them.
fn peak(first: f64, second: f64) -> f64 {
    let (even, odd) = (0.5625 * (first + second).abs(), 0.65 * (first - second).abs());
    (even * even + odd * odd).sqrt() + 0.35 * lesser(even, odd) * odd / (even + odd + 1e-300) * 2.0
}

/// The factor by which a vertex's strictness raises strains.
pub(super) fn severity(strictness: u8) -> f64 {
    (0..strictness.min(STRICTEST)).fold(1.0, |factor, _| factor * TIGHTENING)
}

impl Gauge<'_> {
    fn outward(&self, p: Point) -> Point {
        scale(p, 1.0 / self.space.scale)
    }

    /// A unit vector near `up` in which a point on these faces may move, or zero.
    pub fn within(&self, up: Point, faces: u8) -> Point {
        if faces == 0 {
            return up;
        }
        let fixed = self.space.fixed(faces);
        unit([0, 1, 2].map(|axis| if fixed[axis] { 0.0 } else { up[axis] }))
    }

    fn offsets(&self, sheet: u32, probes: [[Point; 2]; 4], severity: f64) -> [f64; 4] {
        let (outer, reach) =
            (probes.map(|[at, up]| [self.outward(at), up]), self.tolerance / self.space.scale);
        let offsets = self.guide.offsets(sheet, &outer, reach);
        let checked = |[at, up]: [Point; 2], offset: f64| {
            let found =
                self.guide.onto_sheet(sheet, at, up, [false; 3], reach * lesser(offset.abs(), 2.0));
            found.map_or(offset, |(found, _)| dot(sub(found, at), up) / reach)
        };
        std::array::from_fn(|k| match offsets[k] {
            _ if probes[k][1] == [0.0; 3] => 0.0,
            offset if severity * offset.abs() > CROWDED.1 && offset.is_finite() => {
                checked(outer[k], offset)
            }
            offset if offset.is_finite() => offset,
            _ => 1e9,
        })
    }

    /// Tells `found` the strain of each edge, then of each centre, until it returns false.
    fn measure(&self, sheet: u32, probes: &Probes, mut found: impl FnMut(f64) -> bool) {
        let edges = probes.edges.as_flattened();
        let count = edges.len() + probes.centres.len();
        let probe = |k: usize| *edges.get(k).unwrap_or_else(|| &probes.centres[k - edges.len()]);
        let is_crowded = !edges.is_empty() && probes.longest < (CROWDED.0 * self.tolerance).powi(2);
        for start in (0..count).step_by(4) {
            let batch = std::array::from_fn(|k| probe((start + k).min(count - 1)));
            let offsets =
                self.offsets(sheet, batch, if is_crowded { probes.severity } else { 0.0 });
            for k in 0..4.min(count - start) {
                let strain = match start + k < edges.len() {
                    true if k % 2 == 1 => continue,
                    true => peak(offsets[k], offsets[k + 1]),
                    false => 1.02 * offsets[k].abs(),
                };
                if !found(strain) {
                    return;
                }
            }
        }
    }

    /// The largest strain, or one that is above `enough`.
    pub fn worst(&self, sheet: u32, probes: &Probes, enough: f64) -> f64 {
        let mut worst = 0.0;
        self.measure(sheet, probes, |strain| {
            worst = greater(worst, strain);
            worst <= enough
        });
        worst
    }

    /// The strain of a singular edge, or one that is above `enough`.
    pub fn of_curve(&self, sheets: &[u32], [a, b]: [Point; 2], faces: u8, enough: f64) -> f64 {
        let (span, along) = (length(sub(b, a)), unit(sub(b, a)));
        if span <= self.curve_tolerance {
            return 0.0;
        }
        let offset = |t: f64| {
            let at = lerp(a, b, t);
            let found =
                self.onto_curve(sheets, at, along, faces, span, self.curve_tolerance / 32.0);
            scale(found.map_or([span; 3], |p| sub(p, at)), 1.0 / self.curve_tolerance)
        };
        let first = offset(1.0 / 3.0);
        if length(first) > enough {
            return length(first);
        }
        let second = offset(2.0 / 3.0);
        length([0, 1, 2].map(|axis| peak(first[axis], second[axis])))
    }

    /// The strain of each side of a triangle, from the corner of the same number, and then that of
    /// its centre. Singular sides are left at zero.
    pub fn of_triangle(
        &self,
        sheet: u32,
        corners: [&Vertex; 3],
        is_singular: impl Fn(usize) -> bool,
    ) -> [f64; 4] {
        let at = corners.map(base);
        let severity = severity(corners.iter().map(|corner| corner.strictness).min().unwrap_or(0));
        let (up, mut probes) =
            (unit(normal(at[0], at[1], at[2])), Probes { severity, ..Probes::default() });
        for k in 0..3 {
            let (a, b) = (corners[k], corners[(k + 1) % 3]);
            let is_curve = a.singular && b.singular && is_singular(k);
            probes.edge(
                [at[k], at[(k + 1) % 3]],
                if is_curve { [0.0; 3] } else { self.within(up, a.faces & b.faces) },
            );
        }
        probes.centre(at, up);
        let (mut strains, mut count) = ([0.0; 4], 0);
        self.measure(sheet, &probes, |strain| {
            strains[count] = strain;
            count += 1;
            true
        });
        strains
    }

    /// The strain of a triangle, but no more than its size makes possible.
    pub fn bounded_strain(&self, vertices: &[Vertex], simplex: &Simplex) -> f64 {
        if !simplex.is_triangle() {
            return 0.0;
        }
        let corners = simplex.ids.map(|id| &vertices[id as usize]);
        let size = length(normal(corners[0].at, corners[1].at, corners[2].at)).sqrt();
        lesser(self.of_triangle(simplex.sheet, corners, |_| true)[3], size / self.tolerance)
    }

    /// The strain of what would be new in a star with its centre based at `apex`, which is vertex `onto`
    /// unless that is `NONE`; or a strain above `enough`.
    pub fn of_star(&self, patch: &Patch, link: &Link, apex: Point, onto: u32, enough: f64) -> f64 {
        let centre = &patch.vertices[link.centre as usize];
        let strictness = link.neighbours.iter().map(|&id| patch.vertices[id as usize].strictness);
        let severity = severity(strictness.min().unwrap_or(0).max(centre.strictness));
        let (enough, mut worst) = (enough / severity, 0.0);
        let is_end = |id: u32| link.ends.is_some_and(|ends| ends.contains(&id));
        for ((rim, _), &sheet) in link.sheets().zip(&link.names) {
            let (mut probes, mut longest) = (Probes::for_edit(severity), 0.0);
            for (k, &[a, b]) in rim.iter().enumerate().filter(|(_, side)| !side.contains(&onto)) {
                let [p, q] = [a, b].map(|id| base(&patch.vertices[id as usize]));
                let up = unit(normal(apex, p, q));
                probes.centre([apex, p, q], up);
                let is_old = rim[k.checked_sub(1).unwrap_or(rim.len() - 1)] == [onto, a];
                for (id, at, is_new) in [(a, p, !is_old), (b, q, is_end(b))] {
                    if is_new && !(centre.singular && is_end(id)) {
                        probes.edge([apex, at], self.within(up, centre.faces & patch.faces(id)));
                        // The longest edge goes first, as the likeliest to end the search.
                        if square(sub(at, apex)) > longest {
                            longest = square(sub(at, apex));
                            let last = probes.edges.len() - 1;
                            probes.edges.swap(0, last);
                        }
                    }
                }
            }
            worst = greater(worst, self.worst(sheet, &probes, enough));
            if worst > enough {
                return worst * severity;
            }
        }
        let ends = link.ends.filter(|_| centre.singular).into_iter().flatten();
        for end in ends.filter(|&end| end != onto || onto == NONE) {
            worst = greater(
                worst,
                self.of_curve(
                    &link.names,
                    [apex, base(&patch.vertices[end as usize])],
                    centre.faces,
                    enough,
                ),
            );
        }
        worst * severity
    }

    /// A point of a sheet within `reach` of `at`, on just these faces, which `at` must be on.
    pub fn onto_sheet(
        &self,
        sheet: u32,
        at: Point,
        up: Point,
        faces: u8,
        reach: f64,
    ) -> Option<Spot> {
        let (way, fixed) = (self.within(up, faces), self.space.fixed(faces));
        let (found, normal) = match way == [0.0; 3] && faces != 0 {
            // The sheet lies in those faces.
            true => (self.outward(at), (up, f64::INFINITY)),
            false => self.guide.onto_sheet(
                sheet,
                self.outward(at),
                way,
                fixed,
                reach / self.space.scale,
            )?,
        };
        Some([self.space.admit(found, faces)?, self.trusted(normal)])
    }

    /// The unit normal of a sheet, or zero where it turns within the tolerance, and so says nothing of
    /// the triangles there.
    pub fn normal(&self, sheet: u32, at: Point) -> Point {
        self.trusted(self.guide.normal(sheet, self.outward(at)))
    }

    fn trusted(&self, (up, radius): (Point, f64)) -> Point {
        if radius * self.space.scale >= self.tolerance { up } else { [0.0; 3] }
    }

    /// The point of the rim of a blade that is beside a place on an inner edge.
    pub fn onto_rim(
        &self,
        sheet: u32,
        [a, b]: [Point; 2],
        share: f64,
        through: Point,
    ) -> Option<Point> {
        let (at, reach) = (self.outward(lerp(a, b, share)), length(sub(b, a)) / self.space.scale);
        self.space.admit(self.guide.onto_rim(sheet, at, unit(sub(b, a)), through, reach)?, 0)
    }

    /// The strain of an edge along the rim of a blade, if that is found.
    pub fn of_rim(&self, sheet: u32, ends @ [a, b]: [Point; 2], through: Point) -> Option<f64> {
        let offset =
            |t: f64| Some(length(sub(self.onto_rim(sheet, ends, t, through)?, lerp(a, b, t))));
        Some(peak(offset(1.0 / 3.0)?, offset(2.0 / 3.0)?) / self.tolerance)
    }

    /// How far a point of a sheet would be lifted along its normal, as a share of the gap.
    pub fn lift(&self, sheet: u32, [at, up]: Spot) -> f64 {
        let gap = GAP * self.tolerance / self.space.scale;
        if up == [0.0; 3] {
            0.0
        } else {
            (self.guide.lift(sheet, self.outward(at), up, gap) / gap).clamp(-1.0, 1.0)
        }
    }

    /// The place for a vertex at a point of a sheet, which is off it if it `is_spread` from another.
    pub fn lifted(&self, sheet: u32, [at, up]: Spot, faces: u8, is_spread: bool) -> Goal {
        let mut lift = [0.0; 3];
        if is_spread {
            // On a face it must go along that, and so farther, for the same height.
            let way = self.within(up, faces);
            lift = scale(
                way,
                self.lift(sheet, [at, up]) * GAP * self.tolerance / greater(dot(way, up), 0.5),
            );
        }
        self.goal(at, up, lift, faces)
    }

    /// The same at a point of a singular curve where these sheets meet. It keeps to the others.
    pub fn lifted_curve(
        &self,
        sheets: &[u32],
        at: Point,
        along: Point,
        faces: u8,
        is_spread: bool,
    ) -> Goal {
        let spots =
            sheets.iter().filter(|_| is_spread).map(|&sheet| (sheet, [at, self.normal(sheet, at)]));
        let lifts: SmallVec<[_; 4]> =
            spots.map(|(sheet, spot)| (spot[1], self.lift(sheet, spot))).collect();
        let mut lift = [0.0; 3];
        if let Some(&(up, share)) = lifts.iter().find(|entry| entry.1 != 0.0) {
            let other = lifts.iter().find(|entry| entry.1 == 0.0 && entry.0 != [0.0; 3]);
            let way = self.within(other.map_or(up, |other| unit(cross(other.0, along))), faces);
            lift = scale(way, share * CURVE_GAP * self.curve_tolerance * dot(way, up).signum());
        }
        self.goal(at, [0.0; 3], lift, faces)
    }

    fn goal(&self, at: Point, up: Point, lift: Point, faces: u8) -> Goal {
        let is_lifted = lift != [0.0; 3] && self.space.admits(add(at, lift), faces);
        if is_lifted {
            Goal { at: add(at, lift), up, lift }
        } else {
            Goal { at, up, lift: [0.0; 3] }
        }
    }

    /// A point of a singular curve within `reach` of `at`, on just these faces.
    pub fn onto_curve(
        &self,
        sheets: &[u32],
        at: Point,
        along: Point,
        faces: u8,
        reach: f64,
        error: f64,
    ) -> Option<Point> {
        let (fixed, scale) = (self.space.fixed(faces), self.space.scale);
        let found = self.guide.onto_curve(
            sheets,
            self.outward(at),
            along,
            fixed,
            reach / scale,
            error / scale,
        )?;
        self.space.admit(found, faces)
    }
}
