//! The fixed-size records of the tables, with the fields that [`Section`](super::format::Section) lists.

use core::ops::Range;

use super::format::{ConstraintKind, ProductionFlags, TerminalFlags};

#[inline(always)]
pub(super) fn short<const N: usize>(record: &[u8; N], field: usize) -> u16 {
    u16::from_le_bytes([record[2 * field], record[2 * field + 1]])
}

#[inline(always)]
pub(super) fn long<const N: usize>(record: &[u8; N], field: usize) -> usize {
    let at = 2 * field;
    u32::from_le_bytes([record[at], record[at + 1], record[at + 2], record[at + 3]]) as usize
}

/// A parser state that looks at the next token.
#[derive(Clone, Copy, Debug)]
pub struct State<'t>(pub(super) &'t [u8; 16]);

impl State<'_> {
    #[inline(always)]
    pub(super) fn action_row(self) -> usize {
        long(self.0, 0)
    }

    /// The scanner row that matches the tokens that this state allows.
    #[inline(always)]
    pub(crate) fn scan_row(self) -> u16 {
        short(self.0, 2)
    }

    #[inline(always)]
    pub(super) fn conflicts(self) -> usize {
        long(self.0, 6)
    }

    #[inline]
    pub(crate) fn item_count(self) -> usize {
        usize::from(short(self.0, 3))
    }

    pub(super) fn items(self) -> Range<usize> {
        let first = long(self.0, 4);
        first..first + self.item_count()
    }
}

/// A production that is partly matched.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    /// The production.
    pub production: u16,
    /// How many of its symbols are matched.
    pub dot: usize,
    pub(super) next: u16,
}

impl Item {
    pub(super) fn read(record: &[u8; 6]) -> Self {
        Self { production: short(record, 0), dot: usize::from(short(record, 1)), next: short(record, 2) }
    }
}

/// A production of the lowered grammar.
#[derive(Clone, Copy, Debug)]
pub struct Production<'t>(pub(super) &'t [u8; 32]);

impl Production<'_> {
    /// What it makes.
    #[inline(always)]
    pub fn nonterminal(self) -> u16 {
        short(self.0, 0)
    }

    /// What a builder does for it, or [`NONE`](super::format::NONE).
    #[inline(always)]
    pub fn action(self) -> u16 {
        short(self.0, 1)
    }

    #[inline(always)]
    pub(crate) fn rule(self) -> usize {
        usize::from(short(self.0, 2))
    }

    #[inline(always)]
    pub(crate) fn slots(self) -> usize {
        usize::from(short(self.0, 3))
    }

    /// How many symbols it has.
    #[inline(always)]
    pub fn arity(self) -> usize {
        usize::from(self.0[8])
    }

    /// The position of its first symbol that takes text, or 0 if none does.
    #[inline(always)]
    pub fn first(self) -> usize {
        usize::from(self.0[9])
    }

    /// The position of its last symbol that takes text, or 0 if none does.
    #[inline(always)]
    pub fn last(self) -> usize {
        usize::from(self.0[10])
    }

    /// Its flags.
    #[inline(always)]
    pub fn flags(self) -> ProductionFlags {
        ProductionFlags::from_bits_retain(self.0[11])
    }

    #[inline(always)]
    pub(super) fn goto_row(self) -> u32 {
        long(self.0, 12) as u32
    }

    #[inline(always)]
    pub(super) fn layout_rules(self) -> Range<usize> {
        let first = usize::from(short(self.0, 14));
        first..first + usize::from(short(self.0, 15))
    }

    pub(super) fn constraints(self) -> Range<usize> {
        let first = long(self.0, 6);
        first..first + usize::from(short(self.0, 10))
    }

    pub(super) fn symbols(self) -> Range<usize> {
        let first = long(self.0, 8);
        first..first + self.arity()
    }

    /// The user's production that it makes a node of, or [`NONE`](super::format::NONE).
    pub fn source(self) -> u16 {
        short(self.0, 11)
    }
}

/// A condition on a production's symbols.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    /// What is asked.
    pub kind: ConstraintKind,
    /// The symbol's position, or for a text the number of symbols before it.
    pub position: usize,
    /// The mask or scanner row.
    pub argument: u16,
}

impl Constraint {
    pub(super) fn read(record: &[u8; 6]) -> Self {
        use ConstraintKind::{Forbid, NextIs, NextIsNot, NonAssociative, NothingFurther, Once, TextIs, TextIsNot};
        let kind = [Forbid, NonAssociative, TextIs, TextIsNot, NextIs, NextIsNot, NothingFurther, Once]
            [usize::from(short(record, 0))];
        Self { kind, position: usize::from(short(record, 1)), argument: short(record, 2) }
    }
}

/// A literal or token, as the parser tells them apart.
#[derive(Clone, Copy, Debug)]
pub struct Terminal<'t>(pub(super) &'t [u8; 6]);

impl Terminal<'_> {
    /// The offset of its name among the texts.
    pub fn name(self) -> usize {
        long(self.0, 0)
    }

    /// Its flags.
    #[inline]
    pub fn flags(self) -> TerminalFlags {
        TerminalFlags::from_bits_retain(short(self.0, 2))
    }
}
