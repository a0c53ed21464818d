//! The boxes of the children of one branch of a tree.

use std::ops::Neg;

use crate::greater;

/// Children to a branch.
pub(super) const FAN: usize = 4;

/// A box as its low corner and the negative of its high one, relative to the tree's origin. With
/// that sign, joining two boxes takes six minima, and meeting takes six comparisons of one kind.
pub(super) type Key<C> = [C; 6];

/// The type in which a tree holds its boxes.
pub(super) trait Coordinate: Copy + PartialOrd + Neg<Output = Self> {
    const INFINITY: Self;

    /// A monotone function that gives a number near `x`.
    fn round(x: f64) -> Self;
}

impl Coordinate for f32 {
    const INFINITY: Self = f32::INFINITY;

    #[inline]
    fn round(x: f64) -> Self {
        x as f32
    }
}

impl Coordinate for f64 {
    const INFINITY: Self = f64::INFINITY;

    #[inline]
    fn round(x: f64) -> Self {
        x
    }
}

/// The keys of the children, laid out so that all are compared at once. A missing child has the key
/// of the empty box.
#[derive(Clone, Copy)]
pub(super) struct Branch<C>([[C; FAN]; 6]);

impl<C: Coordinate> Branch<C> {
    /// The branch over at most [`FAN`] children.
    #[inline]
    pub fn new<T>(children: &[T], key: impl Fn(&T) -> Key<C>) -> Self {
        let mut branch = Self([[C::INFINITY; FAN]; 6]);
        children.iter().enumerate().for_each(|(i, child)| branch.set(i, key(child)));
        branch
    }

    #[inline]
    pub fn set(&mut self, child: usize, key: Key<C>) {
        self.0.iter_mut().zip(key).for_each(|(row, k)| row[child] = k);
    }

    /// Whether a child has this key already.
    #[inline]
    pub fn has(&self, child: usize, key: Key<C>) -> bool {
        self.0.iter().zip(key).fold(true, |all, (row, k)| all & (row[child] == k))
    }

    /// The key of the least box around the children.
    #[inline]
    pub fn hull(&self) -> Key<C> {
        let lesser = |a: C, b: C| if a < b { a } else { b };
        std::array::from_fn(|i| {
            let [a, b, c, d] = self.0[i];
            lesser(lesser(a, b), lesser(c, d))
        })
    }

    /// What the key of a box that meets this child nowhere exceeds.
    #[inline]
    pub fn limits(&self, child: usize) -> Key<C> {
        let [a, b, c, d, e, f] = &self.0;
        [-d[child], -e[child], -f[child], -a[child], -b[child], -c[child]]
    }

    /// One bit for each child whose key is nowhere above the limits.
    #[inline]
    pub fn hits(&self, limits: &Key<C>) -> u32 {
        let mut bits = [1, 2, 4, 8];
        for (row, &limit) in self.0.iter().zip(limits) {
            (0..FAN).for_each(|i| bits[i] &= u32::from(row[i] <= limit).wrapping_neg());
        }
        bits[0] | bits[1] | bits[2] | bits[3]
    }
}

impl Branch<f64> {
    /// The square of each child's distance from a box, given by its limits.
    #[inline]
    pub fn square_gaps(&self, limits: &Key<f64>) -> [f64; FAN] {
        let mut squares = [0.0; FAN];
        for axis in 0..3 {
            for (i, square) in squares.iter_mut().enumerate() {
                let [above, below] = [axis, axis + 3].map(|row| self.0[row][i] - limits[row]);
                let gap = greater(greater(above, below), 0.0);
                *square += gap * gap;
            }
        }
        squares
    }
}
