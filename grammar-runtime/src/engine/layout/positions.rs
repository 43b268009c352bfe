//! Lines and columns of tokens, in time that does not grow with the length of a line.

use alloc::vec::Vec;

use super::super::frame::Entry;
use super::super::{Exceeded, Parser};
use super::Lines;
use crate::error::position::next_column;

/// The distance between checkpoints, in bytes.
const STRIDE: usize = 64;

/// The line and column at every [`STRIDE`]th byte, as far as any was asked for.
#[derive(Default)]
pub(super) struct Positions(Vec<(u32, u32)>);

fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The line and column at `end`, given those at `start`.
fn advance(bytes: &[u8], start: usize, end: usize, (mut line, mut column): (u32, u32)) -> (u32, u32) {
    for at in start..end {
        match bytes[at] {
            b'\r' if bytes.get(at + 1) == Some(&b'\n') => {}
            b'\n' | b'\r' => (line, column) = (line + 1, 1),
            // A character counts at its first byte, and a byte order mark not at all.
            0x80..0xC0 => {}
            0xEF if at == 0 && bytes.starts_with("\u{feff}".as_bytes()) => {}
            byte => column = next_column(column as usize, char::from(byte)).try_into().unwrap_or(u32::MAX),
        }
    }
    (line, column)
}

impl Parser<'_, '_> {
    pub(crate) fn line_and_column(&mut self, offset: u32) -> (u32, u32) {
        let (bytes, offset) = (self.input.as_bytes(), offset as usize);
        let checkpoints = &mut self.layout.positions.0;
        while checkpoints.len() <= offset / STRIDE {
            let end = checkpoints.len() * STRIDE;
            checkpoints.push(checkpoints.last().map_or((1, 1), |&known| advance(bytes, end - STRIDE, end, known)));
        }
        advance(bytes, offset / STRIDE * STRIDE, offset, checkpoints[offset / STRIDE])
    }

    /// The column of a node's first token.
    #[inline]
    pub(crate) fn column(&mut self, entry: &Entry) -> u32 {
        if entry.lines.first != 0 { entry.lines.first.into() } else { self.column_at(entry.start) }
    }

    fn column_at(&mut self, offset: u32) -> u32 {
        let (bytes, end) = (self.input.as_bytes(), offset as usize);
        let from = end.saturating_sub(STRIDE);
        match bytes[from..end].iter().rposition(is_line_break) {
            Some(index) => advance(bytes, from + index + 1, end, (0, 1)).1,
            None => self.line_and_column(offset).1,
        }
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
        u16::try_from(column).ok().filter(|&column| column != Lines::IGNORED).ok_or(Exceeded::Indentation)
    }

    /// The same for layout that may have skips with `#[ignore_layout]`. Of the lines that they join
    /// in front of the token, the first that is indented gives the column.
    fn joined_indentation(&mut self, mut at: usize, end: usize) -> Result<u32, Exceeded> {
        let (language, input) = (self.language, self.input);
        let tables = &language.tables;
        let mut start = None;
        while at < end {
            let mut longest = |row: u16| -> Result<Option<usize>, Exceeded> {
                let matches = self.matcher.matches(language, input, row, at, &mut self.budget)?;
                let skips = matches.iter().filter(|found| usize::from(found.candidate) >= tables.terminal_count);
                Ok(skips.map(|found| found.end).filter(|&stop| stop <= end).max())
            };
            let next = longest(tables.any_token_row)?.unwrap_or(end);
            if input.as_bytes()[at..next].iter().any(is_line_break) {
                if longest(tables.joining_row)? != Some(next) {
                    start = Some(end);
                } else if start == Some(end) && self.column_at(at as u32) > 1 {
                    start = Some(at);
                }
            }
            at = next;
        }
        Ok(start.map_or(0, |start| self.column_at(start as u32)))
    }
}
