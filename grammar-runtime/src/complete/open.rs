//! Which productions are open at a site, found by trying each terminal on the parser's own steps.

use alloc::string::String;
use alloc::vec::Vec;

use super::stack::Open;
use super::{Completer, Site, Strict};
use crate::collections::BitSet;
use crate::engine::{Care, Entry, Guide, NodeId, Takes};
use crate::grammar::{Production, ProductionId, TerminalId};
use crate::limits::Exceeded;
use crate::tables::line_tests::Gap;

/// How many lists and groups around a production are looked through for the user's production.
const DEEPEST: usize = 256;

/// What one state of the parser allows at a site.
#[derive(Default)]
pub(super) struct Opening<'t> {
    state: u32,
    /// The terminals that can come next.
    pub terminals: BitSet,
    /// Each production that they go on with, the user's production that it is part of, and its children's columns.
    pub open: Vec<(Open<'t>, Option<u16>, Vec<u32>)>,
}

impl<'t> Completer<'t, '_> {
    /// Tries each terminal at a site. Directly after a word, only those that no layout can precede are of use.
    pub(super) fn openings(
        &mut self,
        node: NodeId,
        site: &Site<'_>,
        ends_word: bool,
    ) -> Result<Vec<Opening<'t>>, Exceeded> {
        let (tables, input, start) = (self.grammar.tables(), self.cursor.input, site.span.start);
        // Lookaheads on the text must not see what the proposal replaces or pushes on.
        let cut_short = self.cursor.fork(&input[..start]);
        let mut whole = core::mem::replace(&mut self.cursor, cut_short);
        self.cursor.judge.budget.allow(whole.judge.budget.left());

        let mut next = Entry { start: start as u32, end: start as u32, count: 1, ..Entry::default() };
        if tables.has_layout() {
            // The end of the input starts no line, but a token in its place would.
            let text = String::from(&input[..start]) + "x";
            next.lines = self.cursor.restarted(&text).judge.lines_of_token(site.position as u32, next.start)?;
        }
        let gap = self.cursor.judge.gap(site.position as u32, next.start)?;
        let (mark, mut openings) = (self.cursor.mark(), Vec::new());
        for TerminalId(terminal) in self.grammar.terminals().skip(1) {
            let template = &self.templates[usize::from(terminal)];
            if (start > site.position && self.speller.is_tight(terminal))
                || (ends_word && !template.is_joined())
                || self.cursor.takes_after(gap, node, terminal, &mut Care::Usual)? == Takes::None
            {
                continue;
            }
            let text = template.literal.or_else(|| tables.stand_ins(terminal).next()).unwrap_or_default();
            let would_be_comment = !site.skipped.trim().is_empty()
                && self.skip_length(node, &(String::from(site.skipped) + text))? > site.skipped.len();
            if !would_be_comment {
                self.try_terminal(node, terminal, (gap, &next), &mut openings)?;
                self.cursor.rewind(&mark);
                self.waiting.nodes.retain(|&(node, _)| mark.has(node));
            }
        }
        whole.judge.budget.allow(self.cursor.judge.budget.left());
        self.cursor = whole;
        Ok(openings)
    }

    /// Adds the productions that can go on with `terminal` after `node`, if it stands where `next` does.
    fn try_terminal(
        &mut self,
        node: NodeId,
        terminal: u16,
        (gap, next): (Gap, &Entry),
        openings: &mut Vec<Opening<'t>>,
    ) -> Result<(), Exceeded> {
        let tables = self.grammar.tables();
        let guide: &mut dyn Guide = if self.waiting.is_doomed { &mut Care::Usual } else { &mut Strict };
        let (mut takers, mut done) = (self.cursor.nodes_taking(node, terminal, (gap, next), guide)?, 0);
        while let Some(&taker) = takers.get(done) {
            done += 1;
            if !self.cursor.counts_allow(taker, terminal, &mut Care::Usual)? {
                continue;
            }
            let state = self.cursor.graph.state(taker);
            let index = openings.iter().position(|known| known.state == state).unwrap_or(openings.len());
            if index == openings.len() {
                openings.push(Opening { state, ..Opening::default() });
            }
            for item in self.items(taker).filter(|&item| tables.item_takes(item, terminal)) {
                if tables.has_layout() && !self.cursor.item_allows(taker, item, next, &mut Care::Usual)? {
                    continue;
                }
                let mut ways = self.ways_to_finish(taker, item)?;
                ways.retain(|open| self.keeps_counts(open));
                for open in ways {
                    // If it has matched no text yet, what waits under it can begin here too.
                    if item.dot <= open.production.record.first() && !takers.contains(&open.origin) {
                        takers.push(open.origin);
                    }
                    self.add_open(open, terminal, &mut openings[index]);
                }
            }
        }
        Ok(())
    }

    fn add_open(&mut self, open: Open<'t>, terminal: u16, opening: &mut Opening<'t>) {
        opening.terminals.insert(terminal.into());
        let place = |it: &Open<'_>| (it.production.id, it.children.len());
        if !opening.open.iter().any(|(known, ..)| place(known) == place(&open) && known.outer == open.outer) {
            let children = if self.grammar.tables().has_layout() { &open.children[..] } else { &[] };
            let columns = children.iter().map(|child| self.cursor.judge.column(child)).collect();
            let source = self.owner(open.origin, open.production);
            opening.open.push((open, source, columns));
        }
    }

    /// The user's production that a plain one belongs to, which began on top of `origin`. Lists and groups are
    /// shared, so the items that wait for them have to tell.
    fn owner(&self, mut origin: NodeId, mut inner: Production<'t>) -> Option<u16> {
        let (tables, viewed) = (self.grammar.tables(), |id| self.grammar.production(ProductionId(id)));
        for _ in 0..DEEPEST {
            if inner.source().is_some() || inner.head().index() == self.cursor.entry {
                break;
            }
            let state = tables.goto(self.cursor.graph.state(origin), inner.record);
            let (outer, dot) = tables.only_reduction(state).map(|only| (only, viewed(only).arity())).or_else(|| {
                let items = tables.items(tables.state(state)).map(|item| (item.production, item.dot));
                let around = items.filter(|&(id, dot)| dot > 1 || viewed(id).head() != inner.head());
                around.min_by_key(|&(_, dot)| core::cmp::Reverse(dot))
            })?;
            origin = self.cursor.graph.stack(origin).take(dot - 1).last().map_or(origin, |(_, below)| below);
            inner = viewed(outer);
        }
        inner.source()
    }
}
