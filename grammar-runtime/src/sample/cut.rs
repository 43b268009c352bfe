//! Whether the scanner cuts a text into the tokens that it was made from.
//!
//! The real scanner asks the parser which tokens may come next, and a lost sentence has no parse to
//! ask. So every terminal that follows the last one anywhere in the grammar counts as a rival here.
//! That can doubt a good cut, but never passes a bad one.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::rules::Bits;
use crate::engine::{Budget, Language, Limits};
use crate::scan::{Match, Matcher};
use crate::tables::Constraint;
use crate::tables::format::{ConstraintKind, TerminalFlags, action};

pub(super) struct Cutter<'t> {
    language: &'t Language<'t>,
    matcher: Matcher,
    /// Together they match every terminal. The first matches layout, and all that layout may precede.
    rows: Vec<u16>,
    row_of: Vec<Option<u16>>,
    loose: Bits,
}

impl<'t> Cutter<'t> {
    pub fn new(language: &'t Language<'t>) -> Self {
        let tables = &language.tables;
        let (mut rows, mut row_of, mut loose) = (vec![tables.any_token_row], Vec::new(), Bits::default());
        for terminal in tables.terminals() {
            if tables.terminal(terminal).flags().contains(TerminalFlags::TIGHT) {
                let states = (0..tables.state_count).map(|state| tables.state(state));
                let offers = states.filter(|&state| tables.action(state, terminal) != action::ERROR);
                let row = offers.map(|state| state.scan_row()).max_by_key(|row| rows.contains(row));
                rows.extend(row.filter(|row| !rows.contains(row)));
                row_of.push(row);
            } else {
                loose.insert(terminal);
                row_of.push(Some(tables.any_token_row));
            }
        }
        Self { language, matcher: Matcher::default(), rows, row_of, loose }
    }

    pub fn rows(&self) -> &[u16] {
        &self.rows
    }

    /// A row that matches this terminal or skip.
    pub fn row_of(&self, candidate: u16) -> Option<u16> {
        self.row_of.get(usize::from(candidate)).copied().unwrap_or(Some(self.rows[0]))
    }

    pub fn is_tight(&self, terminal: u16) -> bool {
        !self.loose.contains(terminal)
    }

    fn is_skip(&self, found: &Match) -> bool {
        usize::from(found.candidate) >= self.row_of.len()
    }

    fn matches(&mut self, row: u16, text: &str, at: usize) -> &[Match] {
        let mut budget = Budget::new(Limits::DEFAULT, text.len());
        self.matcher.matches(self.language, text, row, at, &mut budget).unwrap_or(&[])
    }

    fn all_matches(&mut self, text: &str, at: usize, after_layout: bool) -> Vec<Match> {
        let mut all = Vec::new();
        for index in 0..if after_layout { 1 } else { self.rows.len() } {
            all.extend(self.matches(self.rows[index], text, at));
        }
        all
    }

    /// Whether the longest match of a terminal or skip at the start of `text` ends at `end`.
    pub fn ends_at(&mut self, row: u16, candidate: u16, text: &str, end: usize) -> bool {
        self.matches(row, text, 0).iter().any(|found| (found.candidate, found.end) == (candidate, end))
    }

    pub fn is_layout(&mut self, text: &str) -> bool {
        self.all_matches(text, 0, true).iter().any(|found| self.is_skip(found) && found.end == text.len())
    }

    /// Whether a lookahead after `~` holds at `at`.
    pub fn holds(&mut self, lookahead: Constraint, text: &str, at: usize) -> bool {
        self.matches(lookahead.argument, text, at).is_empty() == (lookahead.kind == ConstraintKind::TextIsNot)
    }

    /// The terminals that match exactly these bytes.
    pub fn terminals_at(&mut self, text: &str, span: Range<usize>) -> Bits {
        let matches = self.all_matches(text, span.start, false);
        matches.iter().filter(|found| found.end == span.end).map(|found| found.candidate).collect()
    }

    /// Whether, from `at` on, the scanner skips up to `span` and then takes `terminal` there.
    pub fn takes(&mut self, rivals: &Bits, text: &str, mut at: usize, terminal: u16, span: Range<usize>) -> bool {
        let mut after_layout = false;
        while at < span.start {
            let matches = self.all_matches(text, at, after_layout);
            let Some(end) = matches.iter().filter(|it| self.is_skip(it)).map(|it| it.end).max() else { return false };
            if end > span.start || matches.iter().any(|it| rivals.contains(it.candidate) && it.end >= end) {
                return false;
            }
            (at, after_layout) = (end, true);
        }
        self.wins(rivals, text, terminal, span, after_layout)
    }

    /// Whether `terminal` matches exactly `span`, and nothing beats it.
    pub fn wins(&mut self, rivals: &Bits, text: &str, terminal: u16, span: Range<usize>, after_layout: bool) -> bool {
        let matches = self.all_matches(text, span.start, after_layout);
        let tables = &self.language.tables;
        let wins_ties = |terminal| tables.terminal(terminal).flags().contains(TerminalFlags::WINS_TIES);
        let beats = |found: &Match| match self.is_skip(found) {
            true => found.end > span.end && rivals.meets(&self.loose),
            false => {
                rivals.contains(found.candidate)
                    && (found.end, wins_ties(found.candidate)) > (span.end, wins_ties(terminal))
            }
        };
        matches.iter().any(|found| (found.candidate, found.end) == (terminal, span.end)) && !matches.iter().any(beats)
    }
}
