//! Saves the flat stack, so that another cursor can go on from it in a text that has changed.

use core::ops::Range;

use super::layout::LineStarts;
use super::{Cursor, Entry, Language};
use crate::tables::layout::{Operation, RuleKind, Tracking};

/// All that later steps can learn of an entry. Two stacks of equal ones parse the same text alike, wherever it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Saved {
    mask: u64,
    state: u32,
    lines: LineStarts,
    /// The column of its first token, if layout rules may ask for that.
    column: u32,
}

impl Language<'_> {
    /// Whether a [`Saved`] stack is enough. The user's code may read any text, and some layout rules ask about more.
    pub(crate) fn is_resumable(&self) -> bool {
        let tables = &self.tables;
        let counts_lines = |production| {
            let mut comparisons = tables.layout_rules(production).filter(|rule| rule.kind == RuleKind::Compare);
            comparisons.any(|rule| tables.comparison(rule).any(|(operation, _)| matches!(operation, Operation::Line)))
        };
        !self.has_context()
            && self.externs.is_empty()
            && tables.tracking != Tracking::Tokens
            && !(tables.has_layout() && tables.productions().map(|id| tables.production(id)).any(counts_lines))
    }
}

impl Cursor<'_, '_> {
    /// The entry of the flat stack at this height.
    pub fn saved(&mut self, height: usize) -> Saved {
        let entry = self.graph.flat[height];
        let column = if self.language.tables.has_layout() { self.judge.column(&entry) } else { 0 };
        Saved { mask: entry.mask, state: entry.state, lines: entry.lines, column }
    }

    /// Puts a saved entry on the flat stack, over these bytes.
    pub fn restore(&mut self, Saved { mask, state, lines, .. }: Saved, Range { start, end }: Range<u32>) {
        self.graph.flat.push(Entry { mask, start, end, count: 1, state, lines, context: 0 });
    }
}
