//! Code completion.
//!
//! The text is parsed up to the cursor with no values. There, each terminal is tried on the parser's own
//! steps, which gives the productions that are open. [`stack`] tells which masks hold for them, [`drafts`] adds
//! those that they predict, and [`write`](mod@write) makes text of each.

mod drafts;
mod goals;
mod proposal;
mod stack;
mod write;

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

pub use proposal::Completion;

use crate::engine::frame::Entry;
use crate::engine::glr::{NodeId, Takes};
use crate::engine::{Exceeded, Language, Limits, Parser};
use crate::tables::Item;
use crate::tables::format::{NONE, TerminalFlags};
use drafts::Drafts;
pub use drafts::Templates;
use goals::Goals;
use stack::Waiting;

/// How many bytes of a literal may have been typed before the word at the cursor, as in `<<` or `non-se`.
const LONGEST_PREFIX: usize = 32;
/// How far before the cursor the parser starts to go one token at a time, in bytes.
const MARGIN: usize = 192;

/// A place where a proposal can start.
struct Site<'i> {
    /// The end of the token before it.
    position: usize,
    /// What a proposal replaces.
    span: Range<usize>,
    /// The text from there to the cursor.
    typed: &'i str,
    /// The layout that ends there, which may be a comment that is not over.
    skipped: &'i str,
}

/// A production that is open at a site.
struct Open {
    item: Item,
    /// The user's production that it is part of.
    source: u16,
    /// For layout rules, the column of each symbol that is matched.
    columns: Vec<u32>,
    /// The bits that its node must not carry.
    outer: Vec<u64>,
}

/// What one state of the parser allows at a site.
struct Opening {
    state: u32,
    terminals: Vec<u16>,
    open: Vec<Open>,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The run of letters and digits around `at`, if it starts before `at` and is no number. Otherwise `at..at`.
fn word_around(input: &str, at: usize) -> Range<usize> {
    let start = input[..at].trim_end_matches(is_word).len();
    let is_name = input[start..at].chars().next().is_some_and(|first| !first.is_numeric());
    if is_name { start..input.len() - input[at..].trim_start_matches(is_word).len() } else { at..at }
}

impl Language<'_> {
    /// What can be written at the offset `at` of `input`, as a part of the entry point with this index.
    pub fn complete(&self, entry: usize, input: &str, at: usize, templates: Templates<'_>) -> Vec<Completion> {
        self.try_to_complete(entry, input, at, templates).unwrap_or_default()
    }

    fn try_to_complete(
        &self,
        entry: usize,
        input: &str,
        at: usize,
        templates: Templates<'_>,
    ) -> Result<Vec<Completion>, Exceeded> {
        let mut at = at.min(input.len());
        while !input.is_char_boundary(at) {
            at -= 1;
        }
        // Nothing may stand before a byte order mark.
        at = at.max(if input.starts_with('\u{feff}') { 3 } else { 0 });
        if let Some(proposals) = Parser::new(self, entry, input, Limits::DEFAULT).proposals(at, templates)? {
            return Ok(proposals);
        }
        let cut = word_around(input, at).start;
        let Some(mut text) = self.repaired_start(entry, &input[..cut])? else { return Ok(Vec::new()) };
        let new_cut = text.len();
        text += &input[cut..];
        let mut parser = Parser::new(self, entry, &text, Limits::DEFAULT);
        let mut proposals = Vec::new();
        for mut proposal in parser.proposals(new_cut + (at - cut), templates)?.unwrap_or_default() {
            // What a repair has made up cannot be replaced.
            if input[..cut].ends_with(&text[proposal.span.start.min(new_cut)..new_cut]) {
                proposal.span = proposal.span.start + cut - new_cut..proposal.span.end + cut - new_cut;
                proposals.push(proposal);
            }
        }
        Ok(proposals)
    }
}

impl<'i> Parser<'_, 'i> {
    /// The proposals at `at`, or `None` if an error keeps the parser from getting there.
    fn proposals(&mut self, at: usize, templates: Templates<'_>) -> Result<Option<Vec<Completion>>, Exceeded> {
        let word = word_around(self.input, at);
        self.approach(word.start)?;
        let mut drafts = Drafts::new(self.language, templates);
        let (mut proposals, mut is_reached) = (Vec::new(), false);
        while let Some(position) = self.least_position().map(|position| position as usize) {
            if position > at {
                return Ok(Some(proposals));
            }
            let mark = self.mark();
            let (nodes, mut waiting) = (self.settle_for_proposals(&mark)?, None);
            for &node in &nodes {
                let Some(site) = self.site(node, at, word.end)? else {
                    is_reached = true;
                    continue;
                };
                let has_prefix = drafts.some_literal_begins_with(site.typed);
                is_reached |= has_prefix || site.span.start >= word.start;
                if has_prefix || site.typed.is_empty() {
                    let ends_word = site.typed.is_empty() && !word.is_empty();
                    let waiting = match &mut waiting {
                        Some(waiting) => waiting,
                        unknown => unknown.insert(self.waiting_under(&nodes, &mut drafts.goals)?),
                    };
                    for opening in self.openings(node, &site, ends_word, &mut drafts, waiting)? {
                        self.budget.spend(drafts.add(&opening))?;
                    }
                    self.write_all(&mut drafts, &site, &mut proposals)?;
                }
            }
            self.rewind(&mark);
            self.step(true)?;
        }
        Ok(is_reached.then_some(proposals))
    }

    /// Parses until shortly before `offset`, or up to an error, and leaves the readings on the graph.
    fn approach(&mut self, offset: usize) -> Result<(), Exceeded> {
        let goal = self.input[..offset].trim_end().len().saturating_sub(MARGIN);
        let (before, paused) = (Cell::new(0), Cell::new(usize::MAX));
        self.run_again(&|at| {
            let is_near = at as usize >= goal;
            if is_near { &paused } else { &before }.set(at as usize);
            is_near
        })?;
        // A long comment or token has taken it too far, or an error has ended it.
        if goal > 0 && paused.get() > offset.saturating_sub(LONGEST_PREFIX) {
            self.run_again(&|at| at as usize >= before.get())?;
        }
        if self.first_head().is_none() {
            self.start_graph();
        }
        Ok(())
    }

    /// The length of the longest skip of a scanner row at the start of `text`.
    fn skip_length(&mut self, row: u16, text: &str) -> Result<usize, Exceeded> {
        let mut longest = 0;
        for found in self.matcher.matches(self.language, text, row, 0, &mut self.budget)? {
            if usize::from(found.candidate) >= self.language.tables.terminal_count {
                longest = longest.max(found.end);
            }
        }
        Ok(longest)
    }

    /// Where the token after `node` starts, or `None` if the cursor is in the middle of a comment before it.
    fn site(&mut self, node: NodeId, at: usize, word_end: usize) -> Result<Option<Site<'i>>, Exceeded> {
        let (input, (state, position)) = (self.input, self.place(node));
        let row = self.language.tables.state(state).scan_row();
        let (mut start, mut skipped) = (position as usize, "");
        while start < at {
            let length = self.skip_length(row, &input[start..])?.min(at - start);
            if length == 0 {
                break;
            } else if start + length == at && self.skip_length(row, &input[start..at])? < length {
                return Ok(None);
            }
            (start, skipped) = (start + length, &input[start..start + length]);
        }
        let span = start..if start < at { word_end } else { at };
        Ok(Some(Site { position: position as usize, span, typed: &input[start..at], skipped }))
    }

    /// Tries each terminal at a site. Directly after a word, only those that no layout can precede are of use.
    fn openings(
        &mut self,
        node: NodeId,
        site: &Site<'_>,
        ends_word: bool,
        drafts: &mut Drafts<'_>,
        waiting: &mut Waiting,
    ) -> Result<Vec<Opening>, Exceeded> {
        let (tables, input, start) = (&self.language.tables, self.input, site.span.start);
        let mut next = Entry { start: start as u32, end: start as u32, count: 1, ..Entry::default() };
        if tables.has_layout() {
            // The end of the input starts no line, but a token in its place would.
            let text = String::from(&input[..start]) + "x";
            next.lines = self.restarted(&text).lines_of_token(site.position as u32, next.start)?;
        }
        // Lookaheads on the text must not see what the proposal replaces or pushes on.
        self.input = &input[..start];
        let (row, mark) = (tables.state(self.place(node).0).scan_row(), self.mark());
        let mut openings: Vec<Opening> = Vec::new();
        for terminal in 1..tables.terminals().end {
            let is_tight = tables.terminal(terminal).flags().contains(TerminalFlags::TIGHT);
            if (is_tight && start > site.position)
                || (ends_word && !drafts.is_joined(terminal))
                || self.takes(node, terminal)? == Takes::None
            {
                continue;
            }
            let text = drafts.literal(terminal).or_else(|| tables.stand_ins(terminal).next()).unwrap_or_default();
            if !site.skipped.trim().is_empty()
                && self.skip_length(row, &(String::from(site.skipped) + text))? > site.skipped.len()
            {
                continue;
            }
            let column = tables.action_column(terminal, next.lines.first != 0);
            let (mut takers, mut done) = (self.nodes_taking(node, column, !waiting.is_doomed)?, 0);
            while let Some(&taker) = takers.get(done) {
                done += 1;
                if !self.counts_allow(taker, terminal)? {
                    continue;
                }
                let state = self.place(taker).0;
                let index = openings.iter().position(|known| known.state == state).unwrap_or(openings.len());
                if index == openings.len() {
                    openings.push(Opening { state, terminals: Vec::new(), open: Vec::new() });
                }
                for origin in
                    self.open_items(taker, terminal, &next, &mut openings[index], &mut drafts.goals, waiting)?
                {
                    if !takers.contains(&origin) {
                        takers.push(origin);
                    }
                }
            }
            self.rewind(&mark);
            waiting.cut_back(mark.nodes);
        }
        self.input = input;
        Ok(openings)
    }

    /// Adds the items at `node` that can go on with `terminal`, which stands where `next` does.
    ///
    /// Returns the origins of those that have matched no text yet, since what waits there can begin here too.
    fn open_items(
        &mut self,
        node: NodeId,
        terminal: u16,
        next: &Entry,
        opening: &mut Opening,
        goals: &mut Goals<'_>,
        waiting: &mut Waiting,
    ) -> Result<Vec<NodeId>, Exceeded> {
        let (tables, mut origins) = (&self.language.tables, Vec::new());
        for item in tables.items(tables.state(opening.state)) {
            if !tables.item_takes(item, terminal) || (tables.has_layout() && !self.item_allows(node, item, next)?) {
                continue;
            }
            for footing in self.footings(node, item, goals, waiting)? {
                if !self.keeps_counts(item, &footing) {
                    continue;
                } else if opening.terminals.last() != Some(&terminal) {
                    opening.terminals.push(terminal);
                }
                if item.dot <= tables.production(item.production).first() {
                    origins.push(footing.origin);
                }
                let is_same = |open: &Open| {
                    (open.item.production, open.item.dot) == (item.production, item.dot) && open.outer == footing.outer
                };
                if !opening.open.iter().any(is_same) {
                    let mut columns = Vec::new();
                    for child in if tables.has_layout() { &footing.children[..] } else { &[] } {
                        columns.push(self.column(child));
                    }
                    let source = self.owner(footing.origin, item.production);
                    opening.open.push(Open { item, source, columns, outer: footing.outer });
                }
            }
        }
        Ok(origins)
    }

    /// The user's production that a plain one belongs to, which began on top of `origin`. Lists and groups are
    /// shared, so the items that wait for them have to tell.
    fn owner(&self, mut origin: NodeId, production: u16) -> u16 {
        const DEEPEST: usize = 256;
        let tables = &self.language.tables;
        let mut inner = tables.production(production);
        for _ in 0..DEEPEST {
            if inner.source() != NONE || usize::from(inner.nonterminal()) == self.entry {
                break;
            }
            let state = tables.goto(self.place(origin).0, inner);
            let mut outer = tables.only_reduction(state).map(|only| (only, tables.production(only).arity()));
            if outer.is_none() {
                for item in tables.items(tables.state(state)) {
                    let is_other = tables.production(item.production).nonterminal() != inner.nonterminal();
                    if (is_other || item.dot > 1) && outer.is_none_or(|(_, dot)| item.dot > dot) {
                        outer = Some((item.production, item.dot));
                    }
                }
            }
            let Some((production, dot)) = outer else { break };
            for _ in 1..dot {
                origin = self.pop_entry(origin).map_or(origin, |(_, below)| below);
            }
            inner = tables.production(production);
        }
        inner.source()
    }
}
