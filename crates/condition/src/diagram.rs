//! Reduced, ordered decision diagrams over the signs of numbered factors.
//!
//! These are those of Bryant, *Graph-Based Algorithms for Boolean Function Manipulation*, with
//! three branches. Each function of the signs has just one diagram, so it depends on a factor just
//! if its diagram asks about it.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::tree::{OUTCOMES, Outcome, branch};
use crate::{Error, limits};

/// A diagram: one of the four outcomes, or else a fork, numbered after those.
pub(crate) type Id = u32;

/// As truth values, zero is false and positive is true.
pub(crate) const FALSE: Id = 1;
pub(crate) const TRUE: Id = 2;

/// A question about one factor. Its branches ask only about later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fork {
    pub factor: usize,
    /// For a negative, a zero and a positive sign. They are not all the same.
    pub branches: [Id; 3],
}

pub(crate) fn constant(outcome: Outcome) -> Id {
    branch(outcome) as Id
}

/// Diagrams that share their parts. Each fork comes after those that it leads to.
#[derive(Debug, Default)]
pub(crate) struct Diagrams {
    forks: Vec<Fork>,
    numbers: FxHashMap<Fork, Id>,
    switches: FxHashMap<(Id, [Id; 4]), Id>,
}

impl Diagrams {
    pub fn get(&self, id: Id) -> Option<Fork> {
        self.forks.get((id as usize).checked_sub(OUTCOMES.len())?).copied()
    }

    pub fn forks(&self) -> &[Fork] {
        &self.forks
    }

    pub fn fork(&mut self, factor: usize, branches: [Id; 3]) -> Id {
        if branches.iter().all(|&other| other == branches[0]) {
            return branches[0];
        }
        *self.numbers.entry(Fork { factor, branches }).or_insert_with_key(|&fork| {
            self.forks.push(fork);
            (self.forks.len() - 1 + OUTCOMES.len()) as Id
        })
    }

    /// The diagram in which the outcome of `first` chooses among the `others`.
    pub fn switch(&mut self, first: Id, others: [Id; 4]) -> Result<Id, Error> {
        let Some(top) = self.get(first) else { return Ok(others[first as usize]) };
        if let Some(&known) = self.switches.get(&(first, others)) {
            return Ok(known);
        } else if self.switches.len() > limits::STEPS {
            return Err(Error::Work);
        }
        let asked = others.iter().filter_map(|&other| self.get(other));
        let factor = asked.fold(top.factor, |least, fork| least.min(fork.factor));
        let mut branches = [0; 3];
        for (sign, branch) in branches.iter_mut().enumerate() {
            let given = |id: Id| match self.get(id) {
                Some(fork) if fork.factor == factor => fork.branches[sign],
                _ => id,
            };
            *branch = self.switch(given(first), others.map(given))?;
        }
        let id = self.fork(factor, branches);
        self.switches.insert((first, others), id);
        Ok(id)
    }

    /// One diagram by itself, with each factor's sign first replaced by its `image`.
    pub fn extract(&self, root: Id, image: &dyn Fn(usize, Ordering) -> Ordering) -> (Self, Id) {
        // Reducing may leave forks that nothing leads to, and a second copy drops them.
        let mut reduced = Self::default();
        let id = reduced.copy(self, root, image, &mut FxHashMap::default());
        let mut alone = Self::default();
        let id = alone.copy(&reduced, id, &|_, sign| sign, &mut FxHashMap::default());
        alone.numbers = FxHashMap::default();
        (alone, id)
    }

    fn copy(
        &mut self,
        from: &Self,
        id: Id,
        image: &dyn Fn(usize, Ordering) -> Ordering,
        done: &mut FxHashMap<Id, Id>,
    ) -> Id {
        let Some(Fork { factor, branches }) = from.get(id) else { return id };
        if let Some(&known) = done.get(&id) {
            return known;
        }
        let branches = [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .map(|sign| self.copy(from, branches[branch(Some(image(factor, sign)))], image, done));
        let copy = self.fork(factor, branches);
        done.insert(id, copy);
        copy
    }

    /// Whether a diagram is true for one sign of a factor wherever it is true for each of some
    /// others. Past the limit on steps the answer is no.
    pub fn implies(&self, root: Id, factor: usize, given: &[Ordering], then: Ordering) -> bool {
        let mut all = Self::default();
        let mut with = |own: Ordering| {
            let image = |other: usize, sign: Ordering| if other == factor { own } else { sign };
            all.copy(self, root, &image, &mut FxHashMap::default())
        };
        let (conclusion, premises) =
            (with(then), given.iter().map(|&own| with(own)).collect::<Vec<_>>());
        let implied = premises
            .into_iter()
            .try_fold(conclusion, |rest, premise| all.switch(premise, [FALSE, TRUE, rest, FALSE]));
        implied == Ok(TRUE)
    }

    /// The same diagrams with new numbers for the factors, which must keep their order.
    pub fn renumbered(mut self, number: impl Fn(usize) -> usize) -> Self {
        self.forks.iter_mut().for_each(|fork| fork.factor = number(fork.factor));
        self
    }

    /// Whether a diagram is false unless two factors or more are zero.
    pub fn needs_two_zeros(&self, root: Id) -> bool {
        // For each diagram, the fewest zeros that make it true.
        let mut zeros: Vec<u8> = (0..4).map(|id| if id == TRUE { 0 } else { 2 }).collect();
        for fork in &self.forks {
            let [below, on, above] = fork.branches.map(|id| zeros[id as usize]);
            zeros.push(below.min(above).min(on + 1));
        }
        zeros[root as usize] >= 2
    }

    /// Whether a diagram is true whenever no factor is zero.
    pub fn is_true_off_zeros(&self, root: Id) -> bool {
        let mut is_true: Vec<bool> = (0..OUTCOMES.len() as Id).map(|id| id == TRUE).collect();
        for Fork { branches: [below, _, above], .. } in &self.forks {
            is_true.push(is_true[*below as usize] && is_true[*above as usize]);
        }
        is_true[root as usize]
    }
}
