//! Which token is next, where several match.
//!
//! The tables merge the lookaheads of different contexts, so they allow tokens that this reading
//! cannot take. A match therefore beats the others only after a trial run has shown that the
//! reading takes it.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::frame::Entry;
use super::glr::{NodeId, SHORT_TRIAL, Takes};
use super::reduce::join;
use super::{Exceeded, Parser};
use crate::collections::Sorting;
use crate::scan::{self, Match, Scanned, Token};
use crate::tables::format::{ProductionFlags, TerminalFlags, action, column};

/// How matches of one length rank: the lowest wins, and equals are all tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Literal,
    Pattern,
    Layout,
}

/// The result of choosing for all the readings that end in one node.
pub(crate) enum Choice {
    Made,
    /// No token fits at this offset.
    DeadEnd(u32),
    /// They may disagree, and have to be taken apart first.
    Divided,
}

impl Parser<'_, '_> {
    /// Whether the flat stack soon takes `terminal`, without meeting a conflict or an empty production.
    #[inline(never)]
    pub(crate) fn surely_takes(&mut self, terminal: u16) -> Result<bool, Exceeded> {
        let language = self.language;
        let tables = &language.tables;
        let mut depth = self.stack.len() - 1;
        let mut top = self.stack[depth];
        for _ in 0..SHORT_TRIAL {
            let production = match tables.only_reduction(top.state) {
                Some(production) => production,
                None => match tables.action(tables.state(top.state), terminal) {
                    action::ERROR | action::CONFLICT.. => return Ok(false),
                    ..action::REDUCE => return self.admits(top.state, top, terminal),
                    cell => cell - action::REDUCE,
                },
            };
            let production = tables.production(production);
            if production.flags().contains(ProductionFlags::EMPTY) {
                return Ok(false);
            }
            // Only the top entry differs from the real stack, so it is swapped in for a moment.
            let base = depth + 1 - production.arity();
            let real = core::mem::replace(&mut self.stack[depth], top);
            let (entry, suspect) = join(language, &mut self.wide_masks, production, &self.stack[base..=depth], 0);
            self.stack[depth] = real;
            if suspect {
                return Ok(false);
            }
            top = Entry { state: tables.goto(self.stack[base - 1].state, production), ..entry };
            depth = base;
        }
        Ok(false)
    }

    /// Lists the flat stack's next tokens in the graph's choices, and tells whether plain LR can go on.
    #[inline(never)]
    pub(crate) fn choose_on_stack(&mut self) -> Result<bool, Exceeded> {
        // Plain LR would start a long scan again for each token.
        if self.is_overrun(self.top().end) {
            return Ok(false);
        }
        self.budget.reach(self.top().end as usize)?;
        self.graph.clear();
        let mut choices = core::mem::take(&mut self.graph.choices);
        self.choose_carefully(NodeId::flat(self.stack.len() - 1), &mut choices)?;
        self.graph.choices = choices;
        Ok(self.graph.choices.len() == 1)
    }

    /// Whether scans have gone past `position` too often for another to start there afresh.
    #[inline]
    pub(crate) fn is_overrun(&self, position: u32) -> bool {
        (position as usize) < self.matcher.overrun
    }

    /// Adds each token that some reading which ends in `node` takes next, with those readings.
    pub(crate) fn choose(&mut self, node: NodeId, choices: &mut Vec<(Token, NodeId)>) -> Result<(), Exceeded> {
        let tables = &self.language.tables;
        let (state, position) = self.scanning_place(node);
        if self.is_overrun(position) {
            return self.choose_carefully(node, choices);
        }
        let scanned = scan::quick(tables, self.input, tables.state(state).scan_row(), position as usize);
        if let Scanned::Certain(token) | Scanned::Likely(token) = scanned {
            self.matcher.count_scan((token.end - position) as usize, token.end as usize);
        }
        match scanned {
            Scanned::Certain(token) => choices.push((token, node)),
            Scanned::Likely(token) if self.takes(node, token.terminal)? == Takes::All => choices.push((token, node)),
            _ => self.choose_carefully(node, choices)?,
        }
        Ok(())
    }

    /// The same, but every token is tried before it is added.
    pub(crate) fn choose_carefully(
        &mut self,
        node: NodeId,
        choices: &mut Vec<(Token, NodeId)>,
    ) -> Result<(), Exceeded> {
        let first = choices.len();
        if !matches!(self.choose_for_all(node, choices)?, Choice::Divided) {
            return Ok(());
        }
        choices.truncate(first);
        let mut pending = self.take_apart(node)?;
        let mut groups: Vec<Vec<Token>> = Vec::new();
        while let Some(part) = pending.pop() {
            let before = choices.len();
            match self.choose_for_all(part, choices)? {
                Choice::DeadEnd(_) => {}
                Choice::Made => groups.push(choices[before..].iter().map(|&(token, _)| token).collect()),
                Choice::Divided => {
                    choices.truncate(before);
                    pending.extend(self.take_apart(part)?);
                }
            }
        }
        // Readings that agree stay together.
        if groups.windows(2).all(|pair| pair[0] == pair[1]) {
            choices.truncate(first);
            choices.extend(groups.into_iter().take(1).flatten().map(|token| (token, node)));
        }
        Ok(())
    }

    fn choose_for_all(&mut self, node: NodeId, choices: &mut Vec<(Token, NodeId)>) -> Result<Choice, Exceeded> {
        let tables = &self.language.tables;
        let (state, position) = self.scanning_place(node);
        let row = tables.state(state).scan_row();
        let choice = match tables.language_rows(row).next() {
            None => self.choose_in_row(node, row, position, choices, |_| {})?,
            Some(_) => self.choose_between_languages(node, row, choices)?,
        };
        if let Choice::DeadEnd(at) = choice {
            self.graph.note_dead_end(node, at);
        }
        Ok(choice)
    }

    /// Chooses among the terminals of one row, which have one layout. `skipped` is given the end of each skip.
    pub(crate) fn choose_in_row(
        &mut self,
        node: NodeId,
        mut row: u16,
        position: u32,
        choices: &mut Vec<(Token, NodeId)>,
        mut skipped: impl FnMut(u32),
    ) -> Result<Choice, Exceeded> {
        let tables = &self.language.tables;
        let mut start = position as usize;
        self.matcher.context = self.context_of(node);
        let mut matches = core::mem::take(&mut self.graph.matches);
        let choice = 'layout: loop {
            matches.clear();
            matches.extend(self.matcher.matches(self.language, self.input, row, start, &mut self.budget)?);
            matches.order_by_key(|found| (Reverse(found.end), self.rank(found), found.candidate));
            let after_layout = scan::column_of(tables, row, column::AFTER_LAYOUT);
            let mut rest = &matches[..];
            while let Some(best) = rest.first() {
                let (end, rank) = (best.end, self.rank(best));
                let equals = rest.iter().take_while(|found| (found.end, self.rank(found)) == (end, rank)).count();
                let group;
                (group, rest) = rest.split_at(equals);
                let is_last = rest.iter().all(|found| rank == Rank::Layout && self.rank(found) == Rank::Layout);
                let mut takes = Takes::None;
                if rank == Rank::Layout {
                    takes = if is_last || after_layout == row { Takes::All } else { self.takes_layout(node)? };
                } else {
                    for &Match { candidate: terminal, .. } in group {
                        let this = self.takes(node, terminal)?;
                        if this != Takes::None {
                            choices.push((Token { terminal, start: start as u32, end: end as u32 }, node));
                        }
                        takes = takes.max(this);
                    }
                }
                match takes {
                    Takes::None => {}
                    Takes::Some if !is_last => break 'layout Choice::Divided,
                    _ if rank == Rank::Layout => {
                        skipped(end as u32);
                        (row, start) = (after_layout, end);
                        continue 'layout;
                    }
                    _ => break 'layout Choice::Made,
                }
            }
            break Choice::DeadEnd(start as u32);
        };
        self.graph.matches = matches;
        Ok(choice)
    }

    /// Which readings can take a token that layout may precede.
    fn takes_layout(&mut self, node: NodeId) -> Result<Takes, Exceeded> {
        let tables = &self.language.tables;
        let mut takes = Takes::None;
        for terminal in tables.terminals() {
            if takes != Takes::All && !tables.terminal(terminal).flags().contains(TerminalFlags::TIGHT) {
                takes = takes.max(self.takes(node, terminal)?);
            }
        }
        Ok(takes)
    }

    fn rank(&self, found: &Match) -> Rank {
        let tables = &self.language.tables;
        if usize::from(found.candidate) >= tables.terminal_count {
            Rank::Layout
        } else if tables.terminal(found.candidate).flags().contains(TerminalFlags::WINS_TIES) {
            Rank::Literal
        } else {
            Rank::Pattern
        }
    }

    /// The terminals that some reading which ends in one of `nodes` can take.
    pub(crate) fn expected(&mut self, nodes: &[NodeId]) -> Result<Vec<u16>, Exceeded> {
        let mut expected = vec![];
        for terminal in self.language.tables.terminals() {
            for &node in nodes {
                if self.takes(node, terminal)? != Takes::None {
                    expected.push(terminal);
                    break;
                }
            }
        }
        Ok(expected)
    }
}
