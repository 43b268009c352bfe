//! What a nonterminal is copied for.

use bindwise_runtime::tables::forms::{extent, role};

use super::Side;
use super::shapes::ShapeId;
use crate::collections::{BitSet, Sorting};
use crate::grammar::{LanguageId, Operator, SortId};

/// What an operator asks of its operand: the nearest node of its sort on a spine.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Duty {
    pub forbidden: BitSet,
    pub non_associative: BitSet,
    /// The facts that hold if there is such an operand.
    pub own: BitSet,
    /// The operators that `--` rules out.
    pub banned: Vec<Operator>,
}

/// Duties, in the order of their operands' sorts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Duties(pub Vec<(SortId, Duty)>);

impl Duties {
    pub fn add(&mut self, sort: SortId, duty: &Duty) {
        if *duty != Duty::default() {
            let index = self.0.partition_point(|known| known.0 < sort);
            if self.0.get(index).is_none_or(|known| known.0 != sort) {
                self.0.insert(index, (sort, Duty::default()));
            }
            let known = &mut self.0[index].1;
            known.forbidden.add(&duty.forbidden);
            known.non_associative.add(&duty.non_associative);
            known.own.add(&duty.own);
            add_sorted(&mut known.banned, &duty.banned);
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        for (sort, duty) in &other.0 {
            self.add(*sort, duty);
        }
    }

    pub fn take(&mut self, sort: SortId) -> Option<Duty> {
        let index = self.0.iter().position(|known| known.0 == sort)?;
        Some(self.0.remove(index).1)
    }

    pub fn retain(&mut self, is_kept: &dyn Fn(SortId) -> bool) {
        self.0.retain(|known| is_kept(known.0));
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

    /// Only what passes down one spine.
    pub fn only(&self, side: Side) -> Self {
        let mut only = Self { language: self.language, ..Self::default() };
        *only.spine(side) = self.spines[side as usize].clone();
        only
    }
}

/// How many elements a list may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Length {
    Any,
    One,
    Several,
}

/// What a nonterminal derives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// An entry point and the end of the input.
    Entry(SortId),
    /// A sort, when it is not empty.
    Sort(SortId),
    EmptySort(SortId),
    /// A group, when it is not empty.
    Group(ShapeId),
    EmptyGroup(ShapeId),
    Choice(ShapeId),
    /// A list that is not empty and does not end in a separator.
    List(super::shapes::ListShape, super::shapes::KeyId, Length),
    /// A list that is not empty and may end in one.
    Trailing(ShapeId, Length),
    /// Any shape, whether it is empty or not.
    Maybe(ShapeId),
}

impl Kind {
    pub fn role(self) -> u32 {
        match self {
            Self::Choice(_) => role::CHOICE,
            Self::List(..) => role::LIST,
            Self::Trailing(..) => role::TRAILING,
            Self::Maybe(_) => role::MAYBE,
            _ => role::SEQUENCE,
        }
    }

    pub fn extent(self) -> u32 {
        match self {
            Self::EmptySort(_) | Self::EmptyGroup(_) => extent::EMPTY,
            Self::List(.., Length::One) | Self::Trailing(_, Length::One) => extent::ONE,
            Self::List(.., Length::Several) | Self::Trailing(_, Length::Several) => extent::SEVERAL,
            _ => extent::FULL,
        }
    }
}
