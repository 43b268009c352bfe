//! The columns in which tokens stand and lines start.

use super::LineStarts;
use crate::engine::judge::Judge;
use crate::engine::{Entry, Exceeded};
use crate::error::position::{advance, is_line_break};

impl Judge<'_, '_> {
    /// The column of a node's first token.
    #[inline]
    pub fn column(&mut self, entry: &Entry) -> u32 {
        if entry.lines.first != 0 { entry.lines.first.into() } else { self.lines.column(entry.start as usize) as u32 }
    }

    /// The column of the token at `start` if a line starts in the layout before it, and otherwise 0.
    #[inline(never)]
    pub(super) fn indentation(&mut self, after: usize, start: usize) -> Result<u16, Exceeded> {
        let bytes = self.input.as_bytes();
        let gap = &bytes[after..start];
        let Some(index) = gap.iter().rposition(is_line_break).filter(|_| start < bytes.len()) else { return Ok(0) };
        let may_join = |is_other: &[u8; 256]| gap.iter().any(|&byte| is_other[usize::from(byte)] == 0);
        let column = match self.language.tables.joining_starts() {
            Some(is_other) if may_join(is_other) => self.joined_indentation(after, start)?,
            _ => advance(bytes, after + index + 1, start, (0, 1)).1,
        };
        u16::try_from(column).ok().filter(|&column| column != LineStarts::IGNORED).ok_or(Exceeded::Indentation)
    }

    /// The same for layout that may have skips with `#[ignore_layout]`. Of the lines that they join
    /// in front of the token, the first that is indented gives the column.
    pub(in crate::engine) fn joined_indentation(&mut self, mut at: usize, end: usize) -> Result<usize, Exceeded> {
        let (tables, input) = (&self.language.tables, self.input);
        let mut start = None;
        while at < end {
            let mut longest = |row: u16| -> Result<Option<usize>, Exceeded> {
                let matches = self.matches(row, input, at)?;
                let skips = matches.iter().filter(|found| usize::from(found.candidate) >= tables.terminal_count);
                Ok(skips.map(|found| found.end).filter(|&stop| stop <= end).max())
            };
            let next = longest(tables.any_token_row)?.unwrap_or(end);
            if input.as_bytes()[at..next].iter().any(is_line_break) {
                if longest(tables.joining_row)? != Some(next) {
                    start = Some(end);
                } else if start == Some(end) && self.lines.column(at) > 1 {
                    start = Some(at);
                }
            }
            at = next;
        }
        Ok(start.map_or(0, |start| self.lines.column(start)))
    }
}
