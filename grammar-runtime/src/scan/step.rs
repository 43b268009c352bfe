//! The details behind a cell of the scanner's rows.

use super::column_of;
use crate::tables::format::{CallKind, NONE, column};
use crate::tables::{Cells, Tables, cell_at};

/// All that a row does before a character of one class.
pub(crate) struct Step<'t> {
    /// The row after the character.
    pub next: u16,
    matches: Cells<'t>,
    calls: Cells<'t>,
}

#[inline]
pub(crate) fn step_at<'t>(tables: &Tables<'t>, row: u16, class: usize) -> Step<'t> {
    let details = usize::from(column_of(tables, row, column::DETAILS)) * tables.scan_stride;
    let step = &tables.scan_steps[usize::from(cell_at(tables.scan_details, details + class))..];
    let (matches, calls) = step[2..].split_at(usize::from(cell_at(step, 1)));
    let next = Some(cell_at(step, 0)).filter(|&next| next != NONE).unwrap_or_else(|| column_of(tables, row, class));
    Step { next, matches, calls: &calls[1..][..3 * usize::from(cell_at(calls, 0))] }
}

impl Step<'_> {
    /// The candidates that end before the character, some perhaps with [`REJECT`](crate::tables::format::REJECT).
    #[inline]
    pub fn matches(&self) -> impl Iterator<Item = u16> {
        self.matches.iter().map(|&found| u16::from_le_bytes(found))
    }

    /// Each call's kind, what it calls, and the row to go on from.
    #[inline]
    pub fn calls(&self) -> impl Iterator<Item = (CallKind, u16, u16)> {
        let kind = |code: u16| CallKind::ALL[usize::from(code)];
        self.calls.chunks(3).map(move |call| (kind(cell_at(call, 0)), cell_at(call, 1), cell_at(call, 2)))
    }

    #[inline]
    pub fn has_calls(&self) -> bool {
        !self.calls.is_empty()
    }
}
