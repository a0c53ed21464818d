//! Variables, and monomials packed in one word.

use std::fmt;

/// One of the three variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    /// The first variable.
    X,
    /// The second variable.
    Y,
    /// The third variable.
    Z,
}

impl Var {
    /// x, y and z, in that order.
    pub const ALL: [Var; 3] = [Var::X, Var::Y, Var::Z];

    /// The position in [`Var::ALL`].
    pub const fn index(self) -> usize {
        self as usize
    }

    const fn shift(self) -> u32 {
        THETA_BITS + VAR_BITS * (2 - self as u32)
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["x", "y", "z"][self.index()])
    }
}

/// A variable, or θ treated as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Var(Var),
    Theta,
}

impl Slot {
    pub const ALL: [Slot; 4] =
        [Slot::Var(Var::X), Slot::Var(Var::Y), Slot::Var(Var::Z), Slot::Theta];

    pub fn index(self) -> usize {
        match self {
            Slot::Var(var) => var.index(),
            Slot::Theta => 3,
        }
    }
}

impl From<Var> for Slot {
    fn from(var: Var) -> Slot {
        Slot::Var(var)
    }
}

const VAR_BITS: u32 = 18;
const THETA_BITS: u32 = 10;

/// Half of what a slot holds, so that the product of two monomials never carries.
pub(crate) const MAX_EXPONENT: u32 = (1 << (VAR_BITS - 1)) - 1;

/// x^i y^j z^k θ^l. The order of the words is the lexicographic order of (i, j, k, l).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial(u64);

impl Monomial {
    pub const ONE: Self = Self(0);

    pub fn new([x, y, z]: [u32; 3], theta: u32) -> Self {
        let slot = |e: u32, var: Var| u64::from(e) << var.shift();
        Self(slot(x, Var::X) | slot(y, Var::Y) | slot(z, Var::Z) | u64::from(theta))
    }

    pub fn exponent(self, var: Var) -> u32 {
        (self.0 >> var.shift()) as u32 & ((1 << VAR_BITS) - 1)
    }

    pub fn exponents(self) -> [u32; 3] {
        [self.exponent(Var::X), self.exponent(Var::Y), self.exponent(Var::Z)]
    }

    pub fn theta(self) -> u32 {
        self.0 as u32 & ((1 << THETA_BITS) - 1)
    }

    pub fn with(self, var: Var, exponent: u32) -> Self {
        let cleared = self.0 & !(((1 << VAR_BITS) - 1) << var.shift());
        Self(cleared | u64::from(exponent) << var.shift())
    }

    pub fn with_theta(self, theta: u32) -> Self {
        Self(self.0 >> THETA_BITS << THETA_BITS | u64::from(theta))
    }

    pub fn get(self, slot: Slot) -> usize {
        (match slot {
            Slot::Var(var) => self.exponent(var),
            Slot::Theta => self.theta(),
        }) as usize
    }

    pub fn set(self, slot: Slot, exponent: usize) -> Self {
        match slot {
            Slot::Var(var) => self.with(var, exponent as u32),
            Slot::Theta => self.with_theta(exponent as u32),
        }
    }

    /// Whether the two differ at most in the power of θ.
    pub fn like(self, other: Self) -> bool {
        (self.0 ^ other.0) >> THETA_BITS == 0
    }

    pub fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}
