//! Breaks a sentence into lines, so that a reading of it obeys the layout rules.
//!
//! The parser is asked for its readings with the rules switched off, and the printer lays each of them out.

use std::ops::Range;

use bindwise_runtime::Limits;

use super::engine::{Engine, Input, STEPS_PER_WORD};
use super::witness::unique;
use crate::compile::Compiled;

/// How many readings of one text are laid out, and how many of those are combined in pairs.
const MOST_LAID_OUT: usize = 8;
const MOST_COMBINED: usize = 3;

/// A text, and where each of its tokens lies.
type Page = (String, Vec<Range<usize>>);

impl Engine<'_> {
    /// Other texts with the tokens of `input`, for those of its readings in `compiled` that layout rules may allow.
    ///
    /// There are none unless it has at least `fewest` readings. Adds the work to `steps`.
    pub fn layouts(&self, compiled: &Compiled, input: &Input, fewest: usize, steps: &mut usize) -> Vec<String> {
        let (language, mut limits) = (compiled.language(&self.externs), Limits::DEFAULT);
        if !language.tables().reads_lines() {
            return Vec::new();
        }
        limits.work_per_byte = 2;
        let found = language.without_layout_rules().readings(input.entry, &input.text, MOST_LAID_OUT, limits);
        let found = found.filter(|found| found.len() >= fewest).unwrap_or_default();
        let write = |reading| language.lay_out(input.entry, reading, &input.text, usize::MAX);
        let pages: Vec<Page> = unique(found.iter().map(write));
        *steps += STEPS_PER_WORD * (1 + found.len()) * input.text.split_whitespace().count();

        // Two readings may each need a line break that the other only tolerates.
        let broken: Vec<&Page> = pages.iter().filter(|page| page.0.contains('\n')).take(MOST_COMBINED).collect();
        let pairs = broken.iter().flat_map(|one| broken.iter().filter_map(|other| combined(one, other)));
        unique(pages.iter().map(|page| page.0.clone()).chain(pairs).filter(|text| *text != input.text))
    }
}

/// The first page, with the line breaks of the second where it has none. `None` if their tokens differ.
fn combined(one: &Page, other: &Page) -> Option<String> {
    let (mut text, mut ends) = (String::new(), [0; 2]);
    for (ours, theirs) in one.1.iter().zip(&other.1) {
        let gaps = [&one.0[ends[0]..ours.start], &other.0[ends[1]..theirs.start]];
        text += gaps.into_iter().find(|gap| gap.contains('\n')).unwrap_or(gaps[0]);
        text += Some(&one.0[ours.clone()]).filter(|token| **token == other.0[theirs.clone()])?;
        ends = [ours.end, theirs.end];
    }
    (one.1.len() == other.1.len()).then_some(text)
}
