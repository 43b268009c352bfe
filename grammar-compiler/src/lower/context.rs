//! What identifies a nonterminal: what it derives, and the context of its use. Each context gets its own copy.

use bindwise_runtime::tables::forms::{Amount, Role};

use super::Side;
use super::shapes::{KeyId, ListShape, ShapeId};
use crate::collections::{BitSet, Sorting};
use crate::grammar::{FlagSet, LanguageId, Length, Operator, ProductionId, SortId};

/// What an operator asks of its operand: the nearest node of its sort on a spine.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Duty {
    /// The facts that the operand must not carry.
    pub forbidden: BitSet,
    /// Those that make it a `NonAssociative` error.
    pub non_associative: BitSet,
    /// The facts that hold if there is such an operand.
    pub own: BitSet,
    /// The operators that `--` rules out.
    pub banned: Vec<Operator>,
}

impl Duty {
    fn add(&mut self, other: &Self) {
        self.forbidden.add(&other.forbidden);
        self.non_associative.add(&other.non_associative);
        self.own.add(&other.own);
        add_sorted(&mut self.banned, &other.banned);
    }
}

/// Duties that wait for their operands, in the order of those operands' sorts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Duties(pub Vec<(SortId, Duty)>);

impl Duties {
    pub fn add(&mut self, sort: SortId, duty: &Duty) {
        let index = self.0.partition_point(|known| known.0 < sort);
        match self.0.get_mut(index) {
            Some(known) if known.0 == sort => known.1.add(duty),
            _ if *duty == Duty::default() => {}
            _ => self.0.insert(index, (sort, duty.clone())),
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        other.0.iter().for_each(|(sort, duty)| self.add(*sort, duty));
    }

    /// Moves the duty for `sort`, if there is one, into `total`.
    pub fn take(&mut self, sort: SortId, total: &mut Duty) {
        if let Some(index) = self.0.iter().position(|known| known.0 == sort) {
            total.add(&self.0.remove(index).1);
        }
    }
}

pub(super) fn add_sorted(set: &mut Vec<Operator>, more: &[Operator]) {
    set.extend_from_slice(more);
    set.order();
    set.dedup();
}

/// What passes down one spine.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Spine {
    pub duties: Duties,
    /// On the left, whether no layout may come before. On the right, whether `~` follows.
    pub tight: bool,
    /// On the left, the language of the production that has the gap before.
    pub layout: LanguageId,
    /// Whether the lists and optionals at this end are those of a `#[longest]` node.
    pub longest: bool,
}

/// Everything that the use of a symbol tells its nonterminal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Context {
    pub spines: [Spine; 2],
    /// For all but a sort, the language of the production that it is part of.
    pub language: LanguageId,
    /// The flags that are set, of those that matter.
    pub flags: FlagSet,
    /// Whether `#[ignore_layout]` hides the line breaks in it.
    pub hides_breaks: bool,
    /// For a group, whether a `#[longest]` node ends where it does.
    pub yields: bool,
    /// For a list, the duties on the right spine of every element.
    pub each: Duties,
    /// For a list, what is forbidden on all elements but the last.
    pub non_last: BitSet,
    /// For a list, the duties on the right spine of all elements but the last.
    pub each_non_last: Duties,
    /// The duties for the symbols inside that have `#[operand]`.
    pub marked: Duties,
    /// For a sort, the wrappers through which its productions are operators of other sorts.
    pub wrappers: Vec<Operator>,
    /// For a sort, the operators that `--` rules out.
    pub banned: Vec<Operator>,
    /// For the sort that has an operator's signs, the one production that is its own.
    pub sign: Option<ProductionId>,
}

impl Context {
    pub fn spine(&mut self, side: Side) -> &mut Spine {
        &mut self.spines[side as usize]
    }

    /// Sets the gap before, which lies in a production of this context's language.
    pub fn set_gap(&mut self, tight: bool) {
        let left = &mut self.spines[Side::Left as usize];
        (left.tight, left.layout) = (tight, if tight { LanguageId::default() } else { self.language });
    }

    /// What passes from a list to an element that ends it and does not begin it.
    pub fn of_last_element(&self) -> Self {
        Self { each: self.each.clone(), marked: self.marked.clone(), ..self.only(Side::Right) }
    }

    /// Only what passes down one spine.
    pub fn only(&self, side: Side) -> Self {
        let mut only =
            Self { language: self.language, flags: self.flags, hides_breaks: self.hides_breaks, ..Self::default() };
        *only.spine(side) = self.spines[side as usize].clone();
        only
    }
}

/// What a nonterminal derives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// An entry point and the end of the input.
    Entry(SortId),
    /// A sort: with `true` its empty text, and otherwise its other texts.
    Sort(SortId, bool),
    /// The same for a group, a choice of any symbols or an `any_order`.
    Group(ShapeId, bool),
    Choice(ShapeId),
    /// A list that is not empty and does not end in a separator.
    List(ListShape, KeyId, Length),
    /// A list that is not empty and may end in one, or that has a greatest length.
    Trailing(ShapeId, Length),
    /// A list that is one empty element of this shape.
    EmptyElement(ShapeId),
    /// One or more clauses of an `any_order`, of which so many are required ones.
    Clauses(ShapeId, usize),
    /// Its clause with this index.
    Clause(ShapeId, usize),
    /// Any shape, whether it is empty or not.
    Maybe(ShapeId),
    /// Nothing, where the lookahead with this index holds.
    Probe(usize),
}

impl Kind {
    pub fn role(self) -> Role {
        match self {
            Self::Choice(_) => Role::Choice,
            Self::List(..) | Self::EmptyElement(_) | Self::Clauses(..) => Role::List,
            Self::Trailing(..) => Role::Trailing,
            Self::Maybe(_) => Role::Maybe,
            _ => Role::Sequence,
        }
    }

    pub fn extent(self) -> Amount {
        match self {
            Self::Sort(_, true) | Self::Group(_, true) | Self::EmptyElement(_) | Self::Probe(_) => Amount::Empty,
            Self::List(.., length) | Self::Trailing(_, length) => Amount::Elements(length),
            Self::Clauses(..) => Amount::Clauses,
            _ => Amount::Full,
        }
    }
}
