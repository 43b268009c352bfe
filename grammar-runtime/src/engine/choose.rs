//! Which token is next, where several match.
//!
//! The tables merge the lookaheads of different contexts, so they allow tokens that this reading
//! cannot take. A match therefore beats the others only after a trial run has shown that the
//! reading takes it.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::graph::NIL;
use super::{Care, Cursor, Exceeded, Guide, NodeId, Takes};
use crate::collections::Sorting;
use crate::scan::{self, Match, Scanned, Token};
use crate::tables::Tables;
use crate::tables::format::{TerminalFlags, column};

/// How matches of one length rank: the lowest wins, and equals are all tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Literal,
    Pattern,
    Layout,
}

/// The result of choosing for all the readings that end in one node.
pub(super) enum Choice {
    Made,
    /// No token fits at this offset.
    DeadEnd(u32),
    /// They may disagree, and have to be taken apart first.
    Divided,
}

impl Cursor<'_, '_> {
    /// Lists the flat stack's next tokens in `choices`, and tells whether plain LR can go on.
    #[inline(never)]
    pub(super) fn choose_on_stack(&mut self) -> Result<bool, Exceeded> {
        let position = self.graph.top().end;
        // Plain LR would start a long scan again for each token.
        if self.judge.scanner.is_overrun(position) {
            return Ok(false);
        }
        self.judge.budget.reach(position as usize)?;
        self.graph.restart();
        self.graph.heads.clear();
        self.choices.clear();
        self.choose_carefully(NodeId::flat(self.graph.flat.len() - 1), position, &mut Care::Usual)?;
        Ok(self.choices.len() == 1)
    }

    /// Adds to `choices` each token from `position` on that some reading which ends in `node` may take next.
    #[inline]
    pub(super) fn choose(&mut self, node: NodeId, position: u32, guide: &mut dyn Guide) -> Result<(), Exceeded> {
        let tables = &self.language.tables;
        if self.judge.scanner.is_overrun(position) {
            return self.choose_carefully(node, position, guide);
        }
        let scanned =
            scan::quick(tables, self.input, tables.state(self.graph.state(node)).scan_row(), position as usize);
        if let Scanned::Certain(token) | Scanned::Likely(token) = scanned {
            self.judge.scanner.count_scan((token.end - position) as usize, token.end as usize);
        }
        match scanned {
            Scanned::Certain(token) => self.choices.push((token, node)),
            Scanned::Likely(token)
                if !tables.has_line_tests() && self.takes(node, token.terminal, guide)? == Takes::All =>
            {
                self.choices.push((token, node));
            }
            _ => self.choose_carefully(node, position, guide)?,
        }
        Ok(())
    }

    /// The same, but every token is tried before it is added.
    pub(super) fn choose_carefully(
        &mut self,
        node: NodeId,
        position: u32,
        guide: &mut dyn Guide,
    ) -> Result<(), Exceeded> {
        let first = self.choices.len();
        if !matches!(self.choose_for_all(node, position, guide)?, Choice::Divided) {
            return Ok(());
        }
        self.choices.truncate(first);
        let mut pending = self.take_apart(node)?;
        let mut groups: Vec<Vec<Token>> = Vec::new();
        while let Some(part) = pending.pop() {
            let before = self.choices.len();
            match self.choose_for_all(part, position, guide)? {
                Choice::DeadEnd(_) => {}
                Choice::Made => groups.push(self.choices[before..].iter().map(|&(token, _)| token).collect()),
                Choice::Divided => {
                    self.choices.truncate(before);
                    pending.extend(self.take_apart(part)?);
                }
            }
        }
        // Readings that agree stay together.
        if groups.windows(2).all(|pair| pair[0] == pair[1]) {
            self.choices.truncate(first);
            self.choices.extend(groups.into_iter().take(1).flatten().map(|token| (token, node)));
        }
        Ok(())
    }

    /// Copies the stacks that end in `node` down to their first fork, once for each way on from it.
    fn take_apart(&mut self, node: NodeId) -> Result<Vec<NodeId>, Exceeded> {
        let (mut chain, mut fork, mut edge) = (Vec::new(), node, self.graph.first_edge(node));
        while edge.next == NIL && fork.as_flat().is_none() {
            chain.push((fork, edge.tree));
            (fork, edge) = (edge.target, self.graph.first_edge(edge.target));
        }
        let (mut parts, mut way) = (Vec::new(), Some(edge));
        while let Some(edge) = way {
            self.judge.budget.spend(1 + chain.len())?;
            self.check_memory()?;
            let lowest = self.graph.copy_with_edge(fork, edge.target, edge.tree);
            parts.push(chain.iter().rfold(lowest, |below, &(node, tree)| self.graph.copy_with_edge(node, below, tree)));
            way = self.graph.next_edge(edge);
        }
        Ok(parts)
    }

    fn choose_for_all(&mut self, node: NodeId, position: u32, guide: &mut dyn Guide) -> Result<Choice, Exceeded> {
        let tables = &self.language.tables;
        let row = tables.state(self.graph.state(node)).scan_row();
        let choice = match tables.language_rows(row).next() {
            None => self.choose_in_row(node, row, position, &mut |_| {}, guide)?,
            Some(_) => self.choose_between_languages(node, row, position, guide)?,
        };
        if let Choice::DeadEnd(at) = choice {
            self.graph.note_dead_end(node, at);
        }
        Ok(choice)
    }

    /// Chooses among the terminals of one row, which have one layout. `skipped` is given the end of each skip.
    pub(super) fn choose_in_row(
        &mut self,
        node: NodeId,
        mut row: u16,
        mut start: u32,
        skipped: &mut dyn FnMut(u32),
        guide: &mut dyn Guide,
    ) -> Result<Choice, Exceeded> {
        let (tables, context, after) = (&self.language.tables, self.graph.context(node), start);
        'layout: loop {
            self.matches.clear();
            self.matches.extend(self.judge.matches_in_state(row, self.input, start as usize, context)?);
            self.matches.order_by_key(|found| (Reverse(found.end), rank(tables, found), found.candidate));
            let after_layout = scan::column_of(tables, row, column::AFTER_LAYOUT);
            let mut next = 0;
            while let Some(best) = self.matches.get(next) {
                let (end, own) = (best.end, rank(tables, best));
                let equals =
                    self.matches[next..].iter().take_while(|it| (it.end, rank(tables, it)) == (end, own)).count();
                let group = next..next + equals;
                next += equals;
                let is_last = self.matches[next..].iter().all(|it| own == Rank::Layout && rank(tables, it) == own);
                let mut takes = Takes::None;
                if own == Rank::Layout {
                    takes = if is_last || after_layout == row { Takes::All } else { self.takes_layout(node, guide)? };
                } else {
                    for index in group {
                        let terminal = self.matches[index].candidate;
                        let token = Token { terminal, start, end: end as u32 };
                        let mut this = self.fits(node, after, token, guide)?;
                        let is_special = TerminalFlags::GIVES_WAY | TerminalFlags::TESTED_FIRST;
                        if this != Takes::None && tables.terminal(terminal).flags().intersects(is_special) {
                            match self.reconsider((node, this), after, token, next, guide)? {
                                Some(left) => this = left,
                                None => return Ok(Choice::Divided),
                            }
                        }
                        if this != Takes::None {
                            self.choices.push((token, node));
                        }
                        takes = takes.max(this);
                    }
                }
                match takes {
                    Takes::None => {}
                    Takes::Some if !is_last => return Ok(Choice::Divided),
                    _ if own == Rank::Layout => {
                        (row, start) = (after_layout, end as u32);
                        skipped(start);
                        continue 'layout;
                    }
                    _ => return Ok(Choice::Made),
                }
            }
            return Ok(Choice::DeadEnd(start));
        }
    }

    /// Which readings can take a token, where the one before it ends at `after`.
    #[inline(always)]
    pub(super) fn fits(
        &mut self,
        node: NodeId,
        after: u32,
        token: Token,
        guide: &mut dyn Guide,
    ) -> Result<Takes, Exceeded> {
        match self.language.tables.has_line_tests() {
            true => self.contends(node, after, token, guide),
            false => self.takes(node, token.terminal, guide),
        }
    }

    /// Which readings can take a token that layout may precede.
    fn takes_layout(&mut self, node: NodeId, guide: &mut dyn Guide) -> Result<Takes, Exceeded> {
        let tables = &self.language.tables;
        let mut takes = Takes::None;
        for terminal in tables.terminals() {
            if takes != Takes::All && !tables.terminal(terminal).flags().contains(TerminalFlags::TIGHT) {
                takes = takes.max(self.takes(node, terminal, guide)?);
            }
        }
        Ok(takes)
    }
}

fn rank(tables: &Tables<'_>, found: &Match) -> Rank {
    if usize::from(found.candidate) >= tables.terminal_count {
        Rank::Layout
    } else if tables.terminal(found.candidate).flags().contains(TerminalFlags::WINS_TIES) {
        Rank::Literal
    } else {
        Rank::Pattern
    }
}
