//! Operators, and the `priority` lines that order them.

use super::{Grammar, ProductionId, SortId, SymbolKind};
use crate::diagnostic::Place;
use crate::span::Span;

/// A production as an operator of some sort: the wrappers that lead to it, then the production.
///
/// `Bin::Add` is `[Bin, Add]`. A path that ends in a wrapper names every operator under it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Operator(pub Vec<ProductionId>);

/// One mention of operators in a `priority` line.
#[derive(Clone, Debug)]
pub struct OperatorRef {
    /// The path as written.
    pub operator: Operator,
    /// Whether it was written `P.left`.
    pub left_side: bool,
    /// Where the last name of its path stands.
    pub span: Span,
    /// All of it.
    pub place: Place,
}

/// `priority Sort: level > level ..;`
#[derive(Clone, Debug)]
pub struct PriorityLine {
    /// The sort whose operators it orders.
    pub sort: SortId,
    /// The levels, tightest first.
    pub levels: Vec<PriorityLevel>,
    /// All of it, from `priority` to `;`.
    pub place: Place,
}

/// What stands between two `>` of a `priority` line.
#[derive(Clone, Debug)]
pub struct PriorityLevel {
    /// The word around the list, or `None` for `P` and `(P, Q)`.
    pub associativity: Option<Associativity>,
    /// The operators in it.
    pub members: Vec<OperatorRef>,
    /// All of it.
    pub place: Place,
}

/// How the operators of one list relate to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// The earlier one wins.
    Left,
    /// The later one wins.
    Right,
    /// As `Left`, but meeting without brackets is an error.
    NonAssoc,
    /// One directly inside another is an error.
    NonNested,
}

impl Associativity {
    /// As a `priority` line writes it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::NonAssoc => "non_assoc",
            Self::NonNested => "non_nested",
        }
    }
}

impl Operator {
    /// The last production of the path.
    pub fn production(&self) -> ProductionId {
        self.0[self.0.len() - 1]
    }

    /// Whether this path names `other`, or a wrapper around it.
    pub fn covers(&self, other: &Self) -> bool {
        other.0.starts_with(&self.0)
    }
}

impl Grammar {
    /// The other sort that this production only wraps, as in `Bin = Binary;`.
    pub fn wrapped_sort(&self, id: ProductionId) -> Option<SortId> {
        let production = self.production(id);
        let mut parts = production.parts();
        match (&parts.next()?.kind, parts.next()) {
            (SymbolKind::Sort(inner), None) if inner.sort != production.sort => Some(inner.sort),
            _ => None,
        }
    }
}
