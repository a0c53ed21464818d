//! The model of a set with a wall: its surface is made, and then proved.

use isotopy_geometry::Point;
use isotopy_mesh::{Mesh, Remesher};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::band::Band;
use crate::model::{Model, Rounded};
use crate::plan::{DEEP, FINE, LEAN, PROVED, Plan};
use crate::shells::{Air, Nesting, Shells, Surface};
use crate::skeleton::{Probe, Skeleton};
use crate::witness::Search;
use crate::{Error, Membership, fine};

/// Where each attempt puts its grid, in shares of a cube. None is special for a simple shape.
const SHIFTS: [Point; 3] = [[0.371, 0.529, 0.683], [0.157, 0.809, 0.443], [0.727, 0.263, 0.091]];

pub(crate) struct Offset<'a> {
    pub skeleton: Skeleton,
    pub plan: &'a Plan<'a>,
    is_in_set: &'a Membership<'a>,
    /// If the model is hollow, one for each pocket that is [`DEEP`] beyond the skin; otherwise none.
    pub witnesses: Vec<Probe>,
}

impl<'a> Offset<'a> {
    pub fn new(mesh: &Mesh, is_in_set: &'a Membership, plan: &'a Plan) -> Result<Self, Error> {
        let skeleton = Skeleton::new(mesh, plan)?;
        let [clear, deep] = [PROVED, DEEP].map(|share| plan.radius + share * plan.accuracy);
        let search = Search { skeleton: &skeleton, plan, axes: 3, clear, deep };
        let witnesses = if plan.is_hollow { search.witnesses()? } else { Vec::new() };
        Ok(Self { skeleton, plan, is_in_set, witnesses })
    }

    pub fn model(&self) -> Result<Model, Error> {
        // Two walls may pass so close that rounding makes them touch. Another grid gives other walls.
        let mut outcome = self.attempt(SHIFTS[0]);
        for &shift in &SHIFTS[1..] {
            if matches!(outcome, Err(Error::FailedCheck { .. })) {
                outcome = self.attempt(shift);
            }
        }
        outcome
    }

    fn attempt(&self, shift: Point) -> Result<Model, Error> {
        let Plan { accuracy, radius, context, .. } = *self.plan;
        let (fine, built) = fine::surface(self, shift)?;
        let projection = |at, _| self.skeleton.project(at, radius);
        let distances = vec![FINE * accuracy; fine.triangles().len()];
        let remesher = Remesher::new(LEAN * accuracy).projection(&projection);
        let (lean, _) = remesher.run(&fine, &distances, context)?;

        context.report("checking the model", 0, 1);
        let rounded = Rounded::new(Surface::of(&lean), self.plan)?;
        let rounded = rounded.map_err(Error::check)?;
        let nesting = Shells::of(&rounded.surface).nesting();
        self.prove(&rounded.surface, &nesting)?;
        rounded.model(&nesting, built, self.plan)
    }

    /// The air that each witness is in, unless the solid holds it.
    pub fn airs(&self, nesting: &Nesting) -> Vec<Option<Air>> {
        self.witnesses.par_iter().map(|witness| nesting.air_at(witness.at)).collect()
    }

    pub fn is_in_set(&self, witness: &Probe) -> Result<bool, Error> {
        self.plan.context.check()?;
        Ok((self.is_in_set)(self.plan.unplace(witness.at)))
    }

    /// Let S be the solid that a closed, embedded surface bounds, and X the true set. The boundary of
    /// X in space and the skeleton are within the rest of the accuracy of each other, once [`DEEP`]
    /// is taken from it.
    ///
    /// **Claim.** If this passes, S holds M(r − a) and lies in M(r + a).
    ///
    /// 1. The surface is in the band of [`PROVED`]. So the points below that band, and those above
    ///    it, make up components that are each wholly inside S or wholly outside.
    /// 2. A component below it holds a component of the skeleton, and so a seed, which is inside. So
    ///    S holds what is within r − a of the boundary of X, and each component of the air is wholly
    ///    in X or wholly out of it.
    /// 3. The unbounded air is not in X. Nor is a cavity, as it has a witness that is not. So S holds
    ///    M(r − a). Without witnesses S has no cavity, and holds that set filled too.
    /// 4. A point outside M(r + a) is in a component of the deep points that misses X. If that is
    ///    unbounded, it is outside S; and unless the model is hollow, it is unbounded.
    /// 5. Otherwise it is joined to a witness, by points above the band. That witness is not in X,
    ///    and so is outside S.
    pub fn prove(&self, surface: &Surface, nesting: &Nesting) -> Result<(), Error> {
        let band = Band::new(&self.skeleton, self.plan, PROVED);
        (0..surface.triangles.len() as u32).into_par_iter().try_for_each(|triangle| {
            self.plan.context.check()?;
            let holds = band.holds(surface.corners(triangle), 0);
            holds.then_some(()).ok_or_else(|| Error::check("a wall is too thick or too thin"))
        })?;
        if !self.skeleton.seeds.iter().all(|&seed| nesting.shells.holds(seed)) {
            return Err(Error::check("a part of the set is missing"));
        }
        let mut witnessed = FxHashSet::from_iter([None]);
        for (witness, air) in self.witnesses.iter().zip(self.airs(nesting)) {
            let is_right = match air {
                Some(air) => !witnessed.insert(air) || !self.is_in_set(witness)?,
                None => self.is_in_set(witness)?,
            };
            if !is_right {
                return Err(Error::check("a cavity is filled, or the set is not"));
            }
        }
        let mut cavities = (0..nesting.count() as u32).filter(|&shell| nesting.is_cavity(shell));
        let are_witnessed = cavities.all(|shell| witnessed.contains(&Some(shell)));
        are_witnessed.then_some(()).ok_or_else(|| Error::check("a cavity is not filled"))
    }
}
