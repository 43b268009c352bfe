//! Operators, and the `priority` lines that order them.

use super::{Grammar, ProductionId, SortId, Symbol, SymbolKind};
use crate::diagnostic::Place;
use crate::span::Span;

/// A production as an operator of some sort: the wrappers that lead to it, then the production.
///
/// `Bin::Add` is `[Bin, Add]`. A path that ends in a wrapper names every operator under it.
///
/// A production such as `Bin = Expr BinOp Expr` can be one operator for each of its *signs*, the productions of
/// `BinOp`. The path then goes on to the sign, and the production is its *host*.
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

/// `>= Add` or `> Add` after a sort.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    /// The path as written.
    pub operator: Operator,
    /// Whether the operators of that level are still allowed.
    pub inclusive: bool,
}

/// `priority Sort: level > level ..;`
#[derive(Clone, Debug)]
pub struct PriorityLine {
    /// The sort whose operators it orders.
    pub sort: SortId,
    /// The levels, tightest first.
    pub levels: Vec<PriorityLevel>,
    /// Where its `#[strict]` stands, if it has one.
    pub strict: Option<Span>,
    /// All of it, from `priority` to `;`, with its `#[strict]`.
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

    /// The last production of the path, if that is a sign.
    pub fn sign(&self, grammar: &Grammar) -> Option<ProductionId> {
        let [.., host, sign] = self.0[..] else { return None };
        grammar.sign_sort(host).map(|_| sign)
    }

    /// The production that has its operands: the last of the path but for a sign.
    pub fn host(&self, grammar: &Grammar) -> ProductionId {
        self.0[self.0.len() - 1 - usize::from(self.sign(grammar).is_some())]
    }

    /// Whether this path names `other`, or a wrapper around it.
    pub fn covers(&self, other: &Self) -> bool {
        other.0.starts_with(&self.0)
    }
}

impl Bound {
    /// As a symbol writes it.
    pub fn relation(&self) -> &'static str {
        if self.inclusive { ">=" } else { ">" }
    }
}

impl Grammar {
    /// The sort whose productions are the signs of this production, if a path names one of them.
    pub fn sign_sort(&self, id: ProductionId) -> Option<SortId> {
        self.sign_sorts.iter().find(|(host, _)| *host == id).map(|&(_, sort)| sort)
    }

    /// The position of that sort among the production's symbols.
    pub fn sign_position(&self, id: ProductionId) -> Option<usize> {
        let sort = self.sign_sort(id)?;
        self.production(id).symbols.iter().position(|symbol| symbol.sort() == Some(sort))
    }

    /// Each sign of a production, or just `None` if it is one operator.
    pub fn signs(&self, id: ProductionId) -> Vec<Option<ProductionId>> {
        let Some(sort) = self.sign_sort(id) else { return vec![None] };
        // A placeholder has no priority, so it could not be parsed as an operator.
        self.sort(sort).productions.iter().filter(|&&sign| !self.is_placeholder(sign)).map(|&sign| Some(sign)).collect()
    }

    /// Whether it is the production that `#![placeholders]` gives a sort.
    pub fn is_placeholder(&self, id: ProductionId) -> bool {
        self.placeholders && self.production(id).name.as_ref().is_some_and(|name| name == "Placeholder")
    }

    /// The sign of a node of this production, given the productions of its children.
    pub fn sign_among(
        &self,
        id: ProductionId,
        children: impl IntoIterator<Item = ProductionId>,
    ) -> Option<ProductionId> {
        let sort = self.sign_sort(id)?;
        children.into_iter().find(|&child| self.production(child).sort == sort)
    }

    /// Whether `#[strict]`, `>=` or `>` can refuse a node of this sort for its level.
    pub fn refuses_by_level(&self, sort: SortId) -> bool {
        let is_bounded = |symbol: &Symbol| matches!(&symbol.kind, SymbolKind::Sort(used) if used.sort == sort && !used.bounds.is_empty());
        self.priorities.iter().any(|line| line.sort == sort && line.strict.is_some())
            || self.productions.iter().flat_map(|production| &production.symbols).any(|it| it.any(&is_bounded))
    }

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
