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
use core::ops::Range;

pub use proposal::Completion;

use crate::engine::{Care, Cursor, Entry, Guide, Language, NodeId, Objection, Takes};
use crate::limits::{Exceeded, Limits};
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
        if let Some(proposals) = Completer::new(self, entry, input).proposals(at, templates)? {
            return Ok(proposals);
        }
        let cut = word_around(input, at).start;
        let Some(mut text) = self.repaired_start(entry, &input[..cut])? else { return Ok(Vec::new()) };
        let new_cut = text.len();
        text += &input[cut..];
        let mut parser = Completer::new(self, entry, &text);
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

/// The guide for proposals, none of which may make a node the operand of an operator that refuses it.
struct Strict;

impl Guide for Strict {
    fn care(&self) -> Care {
        Care::Usual
    }

    fn allows(&mut self, _: Objection) -> bool {
        false
    }
}

/// Finds the proposals in one text.
struct Completer<'t, 'i> {
    cursor: Cursor<'t, 'i>,
}

impl<'t, 'i> Completer<'t, 'i> {
    fn new(language: &'t Language<'t>, entry: usize, input: &'i str) -> Self {
        Self { cursor: Cursor::new(language, entry, input, Limits::DEFAULT.into()) }
    }

    /// The proposals at `at`, or `None` if an error keeps the parser from getting there.
    fn proposals(&mut self, at: usize, templates: Templates<'_>) -> Result<Option<Vec<Completion>>, Exceeded> {
        let word = word_around(self.cursor.input, at);
        let near = self.cursor.input[..word.start].trim_end().len().saturating_sub(MARGIN);
        self.cursor.run_to(near as u32..word.start.saturating_sub(LONGEST_PREFIX).max(near) as u32)?;
        let mut drafts = Drafts::new(self.cursor.language, templates);
        let (mut proposals, mut is_reached) = (Vec::new(), false);
        while let Some(position) = self.cursor.position().map(|position| position as usize) {
            if position > at {
                return Ok(Some(proposals));
            }
            let mark = self.cursor.mark();
            let (mut nodes, mut waiting) = (self.cursor.settle(&mut Strict)?, None);
            if nodes.is_empty() {
                self.cursor.rewind(&mark);
                nodes = self.cursor.settle(&mut Care::Usual)?;
            }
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
                    // Lookaheads on the text must not see what the proposal replaces or pushes on.
                    let mut before = Completer { cursor: self.cursor.fork(&self.cursor.input[..site.span.start]) };
                    before.cursor.judge.budget.allow(self.cursor.judge.budget.left());
                    let openings = before.openings(node, &site, ends_word, &mut drafts, waiting)?;
                    self.cursor.judge.budget.allow(before.cursor.judge.budget.left());
                    for opening in openings {
                        self.cursor.judge.budget.spend(drafts.add(&opening))?;
                    }
                    self.write_all(&mut drafts, &site, &mut proposals)?;
                }
            }
            self.cursor.rewind(&mark);
            self.cursor.step(&mut Care::Tokens)?;
        }
        Ok(is_reached.then_some(proposals))
    }

    /// The length of the longest skip of a scanner row at the start of `text`.
    fn skip_length(&mut self, row: u16, text: &str) -> Result<usize, Exceeded> {
        let mut longest = 0;
        for found in self.cursor.judge.matches(row, text, 0)? {
            if usize::from(found.candidate) >= self.cursor.language.tables.terminal_count {
                longest = longest.max(found.end);
            }
        }
        Ok(longest)
    }

    /// Where the token after `node` starts, or `None` if the cursor is in the middle of a comment before it.
    fn site(&mut self, node: NodeId, at: usize, word_end: usize) -> Result<Option<Site<'i>>, Exceeded> {
        let (input, (state, position)) =
            (self.cursor.input, (self.cursor.graph.state(node), self.cursor.graph.position(node)));
        let row = self.cursor.language.tables.state(state).scan_row();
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
        let (tables, input, start) = (&self.cursor.language.tables, self.cursor.input, site.span.start);
        let mut next = Entry { start: start as u32, end: start as u32, count: 1, ..Entry::default() };
        if tables.has_layout() {
            // The end of the input starts no line, but a token in its place would.
            let text = String::from(&input[..start]) + "x";
            next.lines = self.cursor.restarted(&text).judge.lines_of_token(site.position as u32, next.start)?;
        }
        let (row, mark) = (tables.state(self.cursor.graph.state(node)).scan_row(), self.cursor.mark());
        let mut openings: Vec<Opening> = Vec::new();
        for terminal in 1..tables.terminals().end {
            let is_tight = tables.terminal(terminal).flags().contains(TerminalFlags::TIGHT);
            if (is_tight && start > site.position)
                || (ends_word && !drafts.is_joined(terminal))
                || self.cursor.takes(node, terminal, &mut Care::Usual)? == Takes::None
            {
                continue;
            }
            let text = drafts.literal(terminal).or_else(|| tables.stand_ins(terminal).next()).unwrap_or_default();
            if !site.skipped.trim().is_empty()
                && self.skip_length(row, &(String::from(site.skipped) + text))? > site.skipped.len()
            {
                continue;
            }
            let guide: &mut dyn Guide = if waiting.is_doomed { &mut Care::Usual } else { &mut Strict };
            let (mut takers, mut done) = (self.cursor.nodes_taking(node, terminal, &next, guide)?, 0);
            while let Some(&taker) = takers.get(done) {
                done += 1;
                if !self.cursor.counts_allow(taker, terminal, &mut Care::Usual)? {
                    continue;
                }
                let state = self.cursor.graph.state(taker);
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
            self.cursor.rewind(&mark);
            waiting.cut_back(&mark);
        }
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
        let (tables, mut origins) = (&self.cursor.language.tables, Vec::new());
        for item in tables.items(tables.state(opening.state)) {
            if !tables.item_takes(item, terminal)
                || (tables.has_layout() && !self.cursor.item_allows(node, item, next, &mut Care::Usual)?)
            {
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
                        columns.push(self.cursor.judge.column(child));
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
        let tables = &self.cursor.language.tables;
        let mut inner = tables.production(production);
        for _ in 0..DEEPEST {
            if inner.source() != NONE || usize::from(inner.nonterminal()) == self.cursor.entry {
                break;
            }
            let state = tables.goto(self.cursor.graph.state(origin), inner);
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
            origin = self.cursor.graph.stack(origin).take(dot - 1).last().map_or(origin, |(_, below)| below);
            inner = tables.production(production);
        }
        inner.source()
    }
}
