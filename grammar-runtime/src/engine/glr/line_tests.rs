//! `line_break`, as far as the tables do not settle it.
//!
//! They have a column for each terminal after each kind of gap. What is left is `#[longest]`: a production that *yields*
//! ends at a line break only if the next token could not have gone on instead. Where it could, the tables have a
//! conflict, so plain LR never meets the rule. A node that is completed all the same *declines* the token, and so does
//! each node that ends in it, up to the one that yields and is refused.

use super::Takes;
use crate::engine::graph::{Edge, NodeId};
use crate::engine::judge::Judge;
use crate::engine::{Cursor, Exceeded, Guide};
use crate::error::position::is_line_break;
use crate::scan::Token;
use crate::tables::format::{END, NONE, TerminalFlags, action};
use crate::tables::line_tests::{Ending, Gap};

impl Judge<'_, '_> {
    /// The gap before the token at `start`, where the token before it ends at `after`.
    #[inline(always)]
    pub fn gap(&mut self, after: u32, start: u32) -> Result<Gap, Exceeded> {
        if self.language.tables.has_line_tests() {
            self.read_gap(after as usize, start as usize)
        } else {
            Ok(Gap::Unknown)
        }
    }

    #[inline(never)]
    fn read_gap(&mut self, after: usize, start: usize) -> Result<Gap, Exceeded> {
        if self.given_gap != Gap::Unknown {
            return Ok(self.given_gap);
        } else if matches!(&self.input.as_bytes()[..after], b"" | b"\xef\xbb\xbf") {
            return Ok(Gap::Broken);
        }
        let has_break = self.input.as_bytes()[after..start].iter().any(is_line_break);
        let may_be_hidden = has_break && self.language.tables.joining_starts().is_some();
        Ok(Gap::new(if may_be_hidden { self.joined_indentation(after, start)? != 0 } else { has_break }))
    }
}

impl Cursor<'_, '_> {
    /// Does some work for which the next token starts a line in `column`, or none if that is 0, whatever the text says.
    pub(in crate::engine) fn with_column<T>(&mut self, column: Option<u16>, work: impl FnOnce(&mut Self) -> T) -> T {
        self.judge.given_gap = column.map_or(Gap::Unknown, |column| Gap::new(column > 0));
        let result = work(self);
        self.judge.given_gap = Gap::Unknown;
        result
    }

    /// Tries a terminal after a gap on the readings that end in `node`.
    #[inline]
    pub fn takes_after(
        &mut self,
        gap: Gap,
        node: NodeId,
        terminal: u16,
        guide: &mut dyn Guide,
    ) -> Result<Takes, Exceeded> {
        self.takes_in_column(node, terminal, self.language.tables.column_after(gap, terminal, true), guide)
    }

    /// For which readings one of the `matches` after the offset `after` is in the contest for the next token.
    ///
    /// A pattern that can come only once a `#[longest]` node has ended is out if any match can go on inside that node.
    #[inline(never)]
    pub(in crate::engine) fn contends(
        &mut self,
        node: NodeId,
        after: u32,
        Token { terminal, start, .. }: Token,
        guide: &mut dyn Guide,
    ) -> Result<Takes, Exceeded> {
        let (tables, gap) = (&self.language.tables, self.judge.gap(after, start)?);
        let takes = self.takes_after(gap, node, terminal, guide)?;
        let is_pattern = terminal != END && !tables.terminal(terminal).flags().contains(TerminalFlags::LITERAL);
        if takes == Takes::None
            || !is_pattern
            || self.matches.len() == 1
            || self.goes_on(gap, node, terminal, guide)? != Takes::None
        {
            return Ok(takes);
        }
        let mut best_rival = Takes::None;
        for index in 0..self.matches.len() {
            let rival = self.matches[index].candidate;
            if usize::from(rival) < tables.terminal_count && rival != terminal {
                best_rival = best_rival.max(self.goes_on(gap, node, rival, guide)?);
            }
        }
        Ok(match best_rival {
            Takes::None => takes,
            Takes::Some => Takes::Some,
            Takes::All => Takes::None,
        })
    }

    /// The same as [`takes_after`](Self::takes_after), if no production may yield.
    fn goes_on(&mut self, gap: Gap, node: NodeId, terminal: u16, guide: &mut dyn Guide) -> Result<Takes, Exceeded> {
        self.glr.phase.forbids_yielding = true;
        let takes = self.takes_after(gap, node, terminal, guide);
        self.glr.phase.forbids_yielding = false;
        takes
    }

    /// Whether a node on the current path from `top` declines the phase's token, or `None` if it may not be completed.
    #[inline(never)]
    pub(super) fn declines(&mut self, id: u16, top: NodeId, guide: &mut dyn Guide) -> Result<Option<bool>, Exceeded> {
        let tables = &self.language.tables;
        let (production, yields) = (tables.production(id), tables.ending(id).contains(Ending::YIELDS));
        let (mut node, mut declines) = (top, false);
        for index in 0..production.arity() - production.last() {
            let edge = self.glr.phase.path.edges[index];
            declines = declines || self.graph.declines(edge.tree) || self.could_go_on(node, edge, guide)?;
            node = edge.target;
        }
        Ok((!yields || !(declines || self.glr.phase.forbids_yielding)).then_some(declines))
    }

    /// Whether a production that is open at `node` can go on with the phase's token, after the tree on `edge`.
    fn could_go_on(&mut self, node: NodeId, edge: Edge, guide: &mut dyn Guide) -> Result<bool, Exceeded> {
        let (tables, column, state) = (&self.language.tables, self.glr.phase.column, self.graph.state(node));
        if column == NONE || tables.only_reduction(state).is_some() {
            return Ok(false);
        }
        // An empty node may stand before the token, but not one that is itself an end at the line break.
        let leads_on = |cell: u16| {
            cell.checked_sub(action::REDUCE)
                .is_none_or(|id| tables.production(id).arity() == 0 && !tables.ending(id).contains(Ending::AT_BREAK))
        };
        let (top, terminal) = (*self.graph.entry_of(edge.tree), column % tables.terminal_count as u16);
        Ok(tables.actions(tables.state(state), column).any(leads_on)
            && self.judge.admits(state, top, terminal, guide)?)
    }
}
