//! Keeps a `#[longest]` list with no layout inside from ending where a further element begins.

use alloc::vec::Vec;

use super::Exceeded;
use super::judge::Judge;
use crate::scan;
use crate::tables::format::{NONE, column};

impl Judge<'_, '_> {
    /// Whether the text at `at` begins with one of the pairs of tokens in a record of
    /// [`Section::Further`](crate::tables::format::Section::Further).
    #[cold]
    pub(super) fn goes_on(&mut self, record: u16, at: usize) -> Result<bool, Exceeded> {
        let ([contest, second_row], pairs) = self.language.tables.further(record);
        // A longer token that may follow the list, or longer layout, is what comes next instead.
        let firsts = self.matches(contest, self.input, at)?;
        let Some(end) = firsts.iter().map(|found| found.end).max() else { return Ok(false) };
        let is_next = |&(first, _): &(u16, u16)| firsts.iter().any(|it| (it.candidate, it.end) == (first, end));
        let seconds: Vec<u16> = pairs.filter(is_next).map(|(_, second)| second).collect();
        if seconds.is_empty() || seconds.contains(&NONE) {
            return Ok(!seconds.is_empty());
        }
        let (tables, mut row, mut at) = (&self.language.tables, second_row, end);
        loop {
            let found = self.matches(row, self.input, at)?;
            let skips = found.iter().filter(|it| usize::from(it.candidate) >= tables.terminal_count);
            let layout = skips.map(|it| it.end).max();
            if found.iter().any(|it| seconds.contains(&it.candidate) && Some(it.end) >= layout) {
                return Ok(true);
            }
            let Some(layout) = layout else { return Ok(false) };
            (row, at) = (scan::column_of(tables, row, column::AFTER_LAYOUT), layout);
        }
    }
}
