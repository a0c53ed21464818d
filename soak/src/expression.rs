//! Equations and conditions as trees, so that a failure can be made simpler without losing its
//! structure.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use isotopy::Rational;

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Number(Rational),
    SquareRoot(u32),
    /// x, y or z, as 0, 1 or 2.
    Variable(usize),
    Sum(Vec<Self>),
    Product(Vec<Self>),
    Power(Box<Self>, u32),
    /// A function of its arguments, by name; or, for `/`, one over its argument.
    Call(&'static str, Vec<Self>),
    /// A comparison with zero.
    Relation(&'static str, Box<Self>),
    /// `and` or `or` of some conditions.
    Join(&'static str, Vec<Self>),
}

use Expression::{Call, Join, Number, Power, Product, Relation, SquareRoot, Sum, Variable};

pub fn number(value: impl Into<Rational>) -> Expression {
    Number(value.into())
}

pub fn fraction(numerator: i64, denominator: i64) -> Expression {
    Number(Rational::from_signeds(numerator, denominator))
}

pub fn call(name: &'static str, argument: Expression) -> Expression {
    Call(name, vec![argument])
}

impl Expression {
    pub fn pow(&self, exponent: u32) -> Self {
        if exponent == 1 { self.clone() } else { Power(Box::new(self.clone()), exponent) }
    }

    /// The same with each variable replaced by its image.
    pub fn substitute(&self, images: &[Self]) -> Self {
        match self {
            Variable(axis) => images[*axis].clone(),
            _ => self.map(|part| part.substitute(images)),
        }
    }

    /// The same with each child replaced by its image.
    fn map(&self, image: impl Fn(&Self) -> Self) -> Self {
        let each = |parts: &[Self]| parts.iter().map(&image).collect();
        match self {
            Sum(terms) => Sum(each(terms)),
            Product(factors) => Product(each(factors)),
            Power(base, exponent) => image(base).pow(*exponent),
            Call(name, arguments) => Call(name, each(arguments)),
            Relation(sign, side) => image(side).is(sign),
            Join(word, members) => Join(word, each(members)),
            Number(_) | SquareRoot(_) | Variable(_) => self.clone(),
        }
    }

    /// The relation in which it stands so to zero.
    pub fn is(self, sign: &'static str) -> Self {
        Relation(sign, Box::new(self))
    }

    /// Every distinct subtree, breadth first, so that the large ones come early.
    pub fn subtrees(&self) -> Vec<&Self> {
        let mut all = vec![self];
        let mut next = 0;
        while let Some(&tree) = all.get(next) {
            next += 1;
            for child in tree.children() {
                if !all.contains(&child) {
                    all.push(child);
                }
            }
        }
        all
    }

    fn children(&self) -> &[Self] {
        match self {
            Sum(parts) | Product(parts) | Call(_, parts) | Join(_, parts) => parts,
            Power(base, _) | Relation(_, base) => std::slice::from_ref(base),
            _ => &[],
        }
    }

    /// The same with every copy of a subtree replaced. Two sheets that share one thus stay close.
    pub fn replace(&self, old: &Self, new: &Self) -> Self {
        if self == old { new.clone() } else { self.map(|part| part.replace(old, new)) }
    }

    /// Trees that differ from this one only at the root, and are simpler.
    pub fn simpler(&self) -> Vec<Self> {
        let without_one = |parts: &[Self], join: &dyn Fn(Vec<Self>) -> Self| {
            let without = |k: usize| match [&parts[..k], &parts[k + 1..]].concat() {
                mut rest if rest.len() == 1 => rest.remove(0),
                rest => join(rest),
            };
            (0..parts.len()).map(without).collect()
        };
        match self {
            Sum(terms) => without_one(terms, &Sum),
            Product(factors) => without_one(factors, &Product),
            Join(word, members) => without_one(members, &|rest| Join(word, rest)),
            Call(_, arguments) => arguments.clone(),
            Power(base, exponent) => vec![base.pow(exponent.div_ceil(2)), base.pow(exponent - 1)],
            SquareRoot(_) => vec![number(1)],
            Number(value) => {
                // A number is simpler if its text is shorter. Small ones stand in for a tiny gap.
                let length = value.to_string().len();
                let sign = if *value < 0 { -1 } else { 1 };
                let round = [1, 2, 10, 1000, 1_000_000].map(|over| fraction(sign, over));
                round.into_iter().filter(|other| other.to_string().len() < length).collect()
            }
            Variable(_) | Relation(..) => Vec::new(),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bracketed = |part: &Self| match part {
            Variable(_) | SquareRoot(_) | Power(..) => part.to_string(),
            Number(value) if *value >= 0 && *value.denominator_ref() == 1 => part.to_string(),
            _ => format!("({part})"),
        };
        match self {
            Number(value) => write!(f, "{value}"),
            SquareRoot(radicand) => write!(f, "sqrt({radicand})"),
            Variable(axis) => write!(f, "{}", ["x", "y", "z"][*axis]),
            Sum(terms) => {
                let terms: Vec<_> = terms.iter().map(Self::to_string).collect();
                write!(f, "{}", terms.join("+").replace("+-", "-"))
            }
            Product(factors) => {
                write!(f, "{}", factors.iter().map(bracketed).collect::<Vec<_>>().join("*"))
            }
            Power(base, exponent) if matches!(**base, Variable(_)) => {
                write!(f, "{base}^{exponent}")
            }
            Power(base, exponent) => write!(f, "({base})^{exponent}"),
            Call(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(Self::to_string).collect();
                write!(f, "{}({})", if *name == "/" { "1/" } else { name }, arguments.join(","))
            }
            Relation(sign, side) => write!(f, "{side} {sign} 0"),
            Join(word, members) => {
                let grouped = |member: &Self| match member {
                    Join(..) => format!("[{member}]"),
                    _ => member.to_string(),
                };
                f.write_str(
                    &members.iter().map(grouped).collect::<Vec<_>>().join(&format!(" {word} ")),
                )
            }
        }
    }
}

impl Add for Expression {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Sum(vec![self, other])
    }
}

impl Sub for Expression {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        match other {
            Number(value) => Sum(vec![self, Number(-value)]),
            _ => Sum(vec![self, Product(vec![number(-1), other])]),
        }
    }
}

impl Mul for Expression {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        match self {
            Number(one) if one == 1 => other,
            Product(factors) => Product([factors, vec![other]].concat()),
            _ => Product(vec![self, other]),
        }
    }
}
