//! Decides what stands between two made-up tokens, by asking the scanner what it would make of them.
//!
//! The real scanner asks the parser which tokens may come next, and a made-up text has no parse to ask. So a caller
//! either confirms the text with a parse, or names the [`Rivals`] that the text has to beat.

mod gaps;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

pub use gaps::{Rivals, Seam};

use crate::engine::{Budget, Language, Limits};
use crate::scan::{self, Match, Scanner, Token};
use crate::tables::Constraint;
use crate::tables::format::{ConstraintKind, NONE, TerminalFlags};

/// The scanner of one grammar, apart from any parse.
///
/// A candidate is a terminal, or the number of terminals plus a skip.
pub struct Speller<'l> {
    /// The grammar.
    pub language: &'l Language<'l>,
    scanner: Scanner,
    /// Scratch space for a token and what follows it.
    window: String,
    /// The white space of the block's own language, and of each embedded one.
    blanks: Vec<Blanks>,
}

/// The white space that is layout in one language.
#[derive(Clone, Copy, Default)]
pub struct Blanks {
    /// What keeps two tokens apart: a space if that is layout, else a tab or a line break, and at worst nothing.
    pub blank: &'static str,
    /// Whether a line break is layout.
    pub can_break: bool,
    /// Whether it is no token as well.
    pub breaks_freely: bool,
}

impl<'l> Speller<'l> {
    /// A speller for a grammar.
    pub fn new(language: &'l Language<'l>) -> Self {
        let tables = &language.tables;
        let mut speller = Self { language, scanner: Scanner::default(), window: String::new(), blanks: Vec::new() };
        for id in 0..tables.language_count() {
            let (mut blanks, mut is_token) = (Blanks::default(), false);
            for blank in ["\n", "\t", " "] {
                for found in speller.scan(tables.any_token_row, blank, 0) {
                    if tables.language_of_match(found.candidate) != id {
                        continue;
                    } else if usize::from(found.candidate) < tables.terminal_count {
                        is_token |= blank == "\n";
                    } else {
                        blanks.blank = blank;
                        blanks.can_break |= blank == "\n";
                    }
                }
            }
            speller.blanks.push(Blanks { breaks_freely: blanks.can_break && !is_token, ..blanks });
        }
        speller
    }

    /// The white space of a language. The block's own is language 0.
    pub fn blanks(&self, language: u32) -> Blanks {
        self.blanks[language as usize]
    }

    /// Whether no layout may come before a terminal.
    pub fn is_tight(&self, terminal: u16) -> bool {
        self.language.tables.terminal(terminal).flags().contains(TerminalFlags::TIGHT)
    }

    /// A scanner row that matches a candidate, unless no parse ever asks for it.
    pub fn row_of(&self, candidate: u16) -> Option<u16> {
        let tables = &self.language.tables;
        let is_terminal = usize::from(candidate) < tables.terminal_count;
        Some(if is_terminal { tables.row_of(candidate) } else { tables.any_token_row }).filter(|&row| row != NONE)
    }

    /// Scanner rows that together match every candidate.
    pub fn rows(&self) -> impl Iterator<Item = u16> + use<'l> {
        self.language.tables.covering_rows()
    }

    /// The longest match of each candidate of a row.
    pub(crate) fn scan(&mut self, row: u16, text: &str, at: usize) -> &[Match] {
        let mut budget = Budget::new(Limits::DEFAULT, text.len() - at);
        self.scanner.matches(self.language, text, row, at, &mut budget).unwrap_or(&[])
    }

    /// Each candidate that matches at `at`, with its end. After layout, tight terminals are left out.
    pub fn matches(&mut self, text: &str, at: usize, after_layout: bool) -> Vec<(u16, usize)> {
        let mut all = Vec::new();
        for row in self.rows().take(if after_layout { 1 } else { usize::MAX }) {
            for found in self.scan(row, text, at) {
                all.push((found.candidate, found.end));
            }
        }
        all
    }

    /// Whether the longest match of a candidate at the start of `span` covers just that.
    pub fn lies_at(&mut self, candidate: u16, text: &str, span: Range<usize>) -> bool {
        self.row_of(candidate).is_some_and(|row| end_of(self.scan(row, text, span.start), candidate) == Some(span.end))
    }

    /// The end of the longest skip that matches at `at`.
    pub fn layout_end(&mut self, text: &str, at: usize) -> Option<usize> {
        self.skips_at(text, at).map(|(_, end)| end).max()
    }

    /// The skips that match at `at`, each by its position in the grammar and with its end.
    pub(crate) fn skips_at(&mut self, text: &str, at: usize) -> impl Iterator<Item = (usize, usize)> {
        let (row, first) = (self.language.tables.any_token_row, self.language.tables.terminal_count);
        self.scan(row, text, at)
            .iter()
            .filter_map(move |found| Some((usize::from(found.candidate).checked_sub(first)?, found.end)))
    }

    /// Whether a lookahead that looks at the text holds at `at`.
    pub fn holds(&mut self, lookahead: Constraint, text: &str, at: usize) -> bool {
        let (tables, mut next) = (&self.language.tables, at);
        if let ConstraintKind::TextIs | ConstraintKind::TextIsNot = lookahead.kind {
            return self.scan(lookahead.argument, text, at).is_empty() == (lookahead.kind == ConstraintKind::TextIsNot);
        }
        loop {
            match scan::sees(tables, self.scan(lookahead.argument, text, next), next > at) {
                ControlFlow::Continue(after_layout) => next = after_layout,
                ControlFlow::Break(is_seen) => return is_seen == (lookahead.kind == ConstraintKind::NextIs),
            }
        }
    }

    /// Whether a terminal has an anchor, and so may match only beside certain gaps.
    pub fn is_anchored(&self, terminal: u16) -> bool {
        terminal != NONE && self.language.tables.terminal(terminal).flags().contains(TerminalFlags::ANCHORED)
    }

    /// Whether the scanner skips from `at` up to `span` and takes `terminal` there, whichever rivals are allowed.
    pub fn takes(
        &mut self,
        is_rival: &dyn Fn(u16) -> bool,
        text: &str,
        mut at: usize,
        terminal: u16,
        span: Range<usize>,
    ) -> bool {
        let mut after_layout = false;
        while at < span.start {
            let Some(end) = self.layout_end(text, at).filter(|&end| end <= span.start) else { return false };
            for (candidate, rival_end) in self.matches(text, at, after_layout) {
                if !self.is_skip(candidate) && is_rival(candidate) && rival_end >= end {
                    return false;
                }
            }
            (at, after_layout) = (end, true);
        }
        self.wins(is_rival, text, terminal, span, after_layout)
    }

    /// Whether `terminal` matches exactly `span`, and neither a rival nor layout beats it.
    fn wins(
        &mut self,
        is_rival: &dyn Fn(u16) -> bool,
        text: &str,
        terminal: u16,
        span: Range<usize>,
        after_layout: bool,
    ) -> bool {
        let (tables, matches) = (&self.language.tables, self.matches(text, span.start, after_layout));
        let wins_ties = |terminal| tables.terminal(terminal).flags().contains(TerminalFlags::WINS_TIES);
        let gives_way = scan::gives_way(tables, text, Token { terminal, start: 0, end: span.end as u32 });
        let beats = |&(candidate, end): &(u16, usize)| match self.is_skip(candidate) {
            false if gives_way && !scan::is_inside_word(tables, text, end) => is_rival(candidate),
            true => end > span.end && tables.terminals().any(|rival| is_rival(rival) && !self.is_tight(rival)),
            false => is_rival(candidate) && (end, wins_ties(candidate)) > (span.end, wins_ties(terminal)),
        };
        matches.contains(&(terminal, span.end)) && !matches.iter().any(beats)
    }

    fn is_skip(&self, candidate: u16) -> bool {
        usize::from(candidate) >= self.language.tables.terminal_count
    }
}

fn end_of(matches: &[Match], candidate: u16) -> Option<usize> {
    Some(matches.iter().find(|found| found.candidate == candidate)?.end)
}
