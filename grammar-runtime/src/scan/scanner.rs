//! Lists every token's own longest match, and keeps that linear over a whole input.
//!
//! A scan may run far and then settle for a short token, so that the next scan covers the same text again. Once long
//! scans have covered the input a few times over, what they find is kept for later ones.

use alloc::boxed::Box;

use super::search::{Match, Search};
use crate::limits::{Budget, Exceeded};
use crate::tables::Tables;

/// The steps that any scan may take: repeating those stays linear.
const SHORT: usize = 48;

/// How often longer scans may cover the input before their results are kept.
const PASSES: usize = 3;

/// A grammar's tokens: the scanner's tables, and the functions of the `extern` ones.
pub(crate) trait Lexicon {
    fn tables(&self) -> &Tables<'_>;

    /// Where the function of an `extern` token says that the token at `at` ends.
    fn call_extern(&self, index: usize, text: &str, at: usize) -> Option<usize>;

    /// Whether those functions see the user's state, and so may answer differently in another search.
    fn reads_state(&self) -> bool;
}

/// Finds the matches at an offset. It allocates nothing until it is used.
#[derive(Default)]
pub(crate) struct Scanner {
    /// The search that starts afresh each time.
    fresh: Option<Box<Search>>,
    /// The search that remembers what it has learned of the input.
    lasting: Option<Box<Search>>,
    /// The address and length of the parser's input. What is learned of any other text is not kept.
    input: (usize, usize),
    /// The steps of long scans over the input so far.
    long_steps: usize,
    /// A scan that starts before this offset may be long, and so has to use what earlier ones found.
    overrun: usize,
    /// The start of the furthest character that the last search looked at.
    pub reach: usize,
    /// The same for all searches of the input, and all long scans.
    furthest: usize,
}

impl Scanner {
    #[inline]
    pub fn new(input: &str) -> Self {
        Self { input: (input.as_ptr().addr(), input.len()), ..Self::default() }
    }

    /// Whether scans have gone past `position` too often for another to start there afresh.
    #[inline]
    pub fn is_overrun(&self, position: u32) -> bool {
        (position as usize) < self.overrun
    }

    /// Counts a scan of the input that took so many steps and looked as far as `reach`.
    #[inline]
    pub fn count_scan(&mut self, steps: usize, reach: usize) {
        if steps > SHORT {
            self.note_seen(reach);
            self.long_steps = self.long_steps.saturating_add(steps - SHORT);
            if self.long_steps > self.input.1.saturating_mul(PASSES) {
                self.overrun = self.overrun.max(reach);
            }
        }
    }

    /// Notes that the character at this offset of the input was looked at.
    #[inline]
    pub fn note_seen(&mut self, offset: usize) {
        self.furthest = self.furthest.max(offset);
    }

    /// An offset past all that was looked at, if no quick scan has started after `position`.
    pub fn seen(&self, position: usize) -> usize {
        self.furthest.max(position + SHORT) + char::MAX.len_utf8()
    }

    /// The matches from `row` at the offset `at`, in no order.
    pub fn matches(
        &mut self,
        lexicon: &dyn Lexicon,
        text: &str,
        row: u16,
        at: usize,
        budget: &mut Budget,
    ) -> Result<&[Match], Exceeded> {
        let is_input = self.input == (text.as_ptr().addr(), text.len());
        if is_input && at < self.overrun {
            let search = self.lasting.get_or_insert_with(|| Search::new(true));
            self.reach = search.run(lexicon, text, (at, row), budget)?;
            self.overrun = self.overrun.max(self.reach);
            self.furthest = self.furthest.max(self.reach);
            return Ok(search.matches());
        }
        let left = budget.left();
        self.reach = self.fresh.get_or_insert_with(|| Search::new(false)).run(lexicon, text, (at, row), budget)?;
        if is_input {
            self.note_seen(self.reach);
            self.count_scan(left - budget.left(), self.reach);
        }
        Ok(self.fresh.as_ref().map_or(&[], |search| search.matches()))
    }
}
