//! The combinatorial conditions under which an edit keeps the complex's type and its strata.
//!
//! A simplex lies in the faces of the box that all its vertices lie in. An edge is *plain* if it
//! is not singular, has two triangles that agree in orientation, and lies in the same faces as
//! they do. A vertex may be edited in two cases only.
//!
//! - It is inside a sheet: not singular, with a circle for its link, and plain edges that lie in
//!   the same faces as it does.
//! - It is inside a curve: just two of its edges are not plain, they lie in the same faces and are
//!   singular just if it is, and its link consists of paths (perhaps none) from one to the other.
//!
//! So isolated singular points, the ends and junctions of curves, points where the sheets along a
//! curve change, and points where the set touches a face, edge or corner of the box all stay put.

use crate::complex::NONE;
use crate::patch::{Patch, Step};
use isotopy_geometry::{Point, add, normal};
use smallvec::SmallVec;

/// Vertices with more simplices wait until their neighbours have been removed.
const MAX_STAR: usize = 96;

/// The surroundings of a vertex that may be edited.
#[derive(Default)]
pub(crate) struct Link {
    pub centre: u32,
    pub neighbours: SmallVec<[u32; 16]>,
    /// Its two neighbours along its curve, if it is on one.
    pub ends: Option<[u32; 2]>,
    /// The far sides of its triangles, sheet after sheet, each in order.
    pub rim: SmallVec<[[u32; 2]; 16]>,
    /// Where each sheet stops in `rim`, and twice its vector area.
    sheets: SmallVec<[(usize, Point); 4]>,
    /// The guide's name for each sheet.
    pub names: SmallVec<[u32; 4]>,
}

#[derive(Clone, Copy, Default)]
struct Spoke {
    /// How many triangles have it as their first side, and as their last.
    uses: [u8; 2],
    /// The far side of a triangle that has it as its first.
    next: u32,
    special: bool,
    singular: bool,
}

impl Link {
    /// The link of a vertex in the block, if it is inside a sheet or a curve.
    pub fn of(patch: &Patch, centre: u32) -> Option<Self> {
        let (star, vertex) = (patch.star(centre), patch.vertices[centre as usize]);
        if star.is_empty() || star.len() > MAX_STAR {
            return None;
        }
        let mut link = Self { centre, ..Self::default() };
        let mut spokes = SmallVec::<[Spoke; 16]>::new();
        let mut sides = SmallVec::<[([usize; 2], u32); 16]>::new();
        for simplex in star.iter().map(|&slot| patch.simplex(slot)) {
            let mut place = |id: u32| {
                link.neighbours.iter().position(|&other| other == id).unwrap_or_else(|| {
                    link.neighbours.push(id);
                    spokes.push(Spoke::default());
                    spokes.len() - 1
                })
            };
            match simplex.ids {
                [_, NONE, _] => return None,
                [a, b, NONE] => {
                    let i = place(a ^ b ^ centre);
                    (spokes[i].special, spokes[i].singular) = (true, simplex.singular);
                }
                _ => {
                    let [a, b] = simplex.after(centre);
                    let [i, j] = [place(a), place(b)];
                    let [in_a, in_b] = [a, b].map(|id| vertex.faces & patch.faces(id));
                    spokes[i].uses[0] += 1;
                    spokes[j].uses[1] += 1;
                    spokes[i].next = j as u32;
                    spokes[i].special |= in_a != in_a & in_b;
                    spokes[j].special |= in_b != in_a & in_b;
                    sides.push(([i, j], simplex.sheet));
                }
            }
        }
        spokes.iter_mut().for_each(|spoke| spoke.special |= spoke.uses != [1, 1]);
        let alike = |i: usize| {
            vertex.faces & !patch.faces(link.neighbours[i]) == 0
                && spokes[i].singular == vertex.singular
        };
        let mut special = (0..spokes.len()).filter(|&i| spokes[i].special);
        let ends = match [special.next(), special.next(), special.next()] {
            [None, ..] if (0..spokes.len()).all(alike) => [0, 0],
            [Some(i), Some(j), None] if alike(i) && alike(j) => [i, j],
            _ => return None,
        };
        link.ends = (ends[0] != ends[1]).then(|| ends.map(|i| link.neighbours[i]));

        // Plain spokes have one side coming and one going, so each walk reaches an end.
        for &([first, second], name) in sides.iter().filter(|(side, _)| ends.contains(&side[0])) {
            let (mut side, mut area) = ([first, second], [0.0; 3]);
            loop {
                let [a, b] = side.map(|i| link.neighbours[i]);
                link.rim.push([a, b]);
                area = add(area, normal(vertex.at, patch.at(a), patch.at(b)));
                if ends.contains(&side[1]) {
                    break;
                }
                side = [side[1], spokes[side[1]].next as usize];
            }
            if link.ends.is_some() && side[1] == first {
                return None;
            }
            link.sheets.push((link.rim.len(), area));
            link.names.push(name);
        }
        (link.rim.len() == sides.len()).then_some(link)
    }

    /// The rim of each sheet, and twice its vector area.
    pub fn sheets(&self) -> impl Iterator<Item = (&[[u32; 2]], Point)> {
        let mut start = 0;
        self.sheets
            .iter()
            .map(move |&(stop, area)| (&self.rim[std::mem::replace(&mut start, stop)..stop], area))
    }

    /// Whether the whole star is in the block, and so may be changed.
    pub fn is_inside(&self, patch: &Patch) -> bool {
        self.neighbours.iter().all(|&id| patch.is_inside(id))
    }

    /// The neighbours in the closure of the centre's stratum.
    pub fn targets(&self) -> &[u32] {
        self.ends.as_ref().map_or(&self.neighbours, |ends| ends)
    }

    /// Whether collapsing the centre onto one of its `targets` gives a homeomorphic complex, with
    /// every stratum in the same faces of the box.
    ///
    /// Each sheet of the star is a disc, which is replaced by the cone from `onto` over the rest
    /// of its rim. That is a disc with the same boundary (along a curve, with two edges made one)
    /// provided that the simplices inside it are new, which is the link condition of Dey,
    /// Edelsbrunner, Guha and Nekhayev, and lie in the same faces as those they replace.
    ///
    /// One sheet along a curve may be an *ear*: a single triangle, whose third side is the new
    /// edge. If that side is plain, the sheet goes on beyond it, and merely loses the ear.
    pub fn may_collapse(&self, patch: &Patch, onto: u32) -> bool {
        let opposite = |&[a, b]: &[u32; 2]| (a == onto || b == onto).then_some(a ^ b ^ onto);
        let apexes: SmallVec<[u32; 8]> = self.rim.iter().filter_map(opposite).collect();
        let fresh = self.neighbours.iter().filter(|&&id| id != onto && !apexes.contains(&id));
        let differing = patch.faces(self.centre) ^ patch.faces(onto);
        let is_new = |&id: &u32| differing & patch.faces(id) == 0 && !patch.are_joined(id, onto);
        // A new triangle has a new edge, unless both its other corners were apexes.
        let is_new_triangle = |&[a, b]: &[u32; 2]| {
            let is_there =
                |&slot: &u32| patch.simplex(slot).has(b) && patch.simplex(slot).has(onto);
            differing & patch.faces(a) & patch.faces(b) == 0
                && !(apexes.contains(&a)
                    && apexes.contains(&b)
                    && patch.star(a).iter().any(is_there))
        };
        let ear = self.ends.map(|[a, b]| a ^ b ^ onto).filter(|end| apexes.contains(end));
        ear.is_none_or(|end| self.may_lose_ear(patch, onto, end))
            && self.rim.iter().filter(|side| !side.contains(&onto)).all(is_new_triangle)
            && { fresh }.all(is_new)
    }

    fn may_lose_ear(&self, patch: &Patch, a: u32, b: u32) -> bool {
        let on_side = patch.star(a).iter().map(|&slot| patch.simplex(slot)).filter(|s| s.has(b));
        let mut beyond = on_side.filter(|simplex| !simplex.has(self.centre));
        let (Some(next), None) = (beyond.next(), beyond.next()) else { return false };
        let faces = patch.faces(self.centre);
        self.sheets.len() > 1
            && next.is_triangle()
            && (next.after(a)[0] == b) == self.rim.contains(&[b, a])
            && patch.faces(a) & patch.faces(b) == faces
            && next.ids.iter().all(|&id| patch.faces(id) & faces == faces)
    }
}

/// The flip of the side that follows vertex `a` in the triangle in `slot`, if that side is plain
/// and the other diagonal is new and lies in the same faces of the box.
pub(crate) fn flip(patch: &Patch, slot: u32, a: u32) -> Option<Step> {
    let [b, c] = patch.simplex(slot).after(a);
    let mut others = patch.star(a).iter().filter(|&&s| s != slot && patch.simplex(s).has(b));
    let (&other, None) = (others.next()?, others.next()) else { return None };
    let [back, d] = patch.simplex(other).after(b);
    let legal = patch.simplex(other).is_triangle()
        && back == a
        && patch.faces(a) & patch.faces(b) == patch.faces(c) & patch.faces(d)
        && [a, b, c, d].iter().all(|&id| patch.is_inside(id))
        && !patch.are_joined(c, d);
    legal.then_some(Step::Flip { ids: [a, b, c, d], slots: [slot, other] })
}
