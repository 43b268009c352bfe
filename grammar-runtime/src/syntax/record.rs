//! The sink that writes a log, one stretch at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::log::{Block, Checkpoint, Log, Part, PartFlags};
use crate::engine::{Cursor, Sink};
use crate::tables::Tables;
use crate::tables::format::{END, NONE};

/// The most parts in a block, which bounds what a search has to look through.
const MOST_PARTS: usize = 1024;

/// The parts of the stretch that is being parsed.
pub(super) struct Recorder<'t> {
    tables: &'t Tables<'t>,
    parts: Vec<Part>,
    pub origin: u32,
    /// How many entries the stack has.
    depth: u32,
    /// Whether the last part is the root.
    pub is_done: bool,
}

impl<'t> Recorder<'t> {
    pub fn new(tables: &'t Tables<'t>) -> Self {
        Self { tables, parts: Vec::new(), origin: 0, depth: 1, is_done: false }
    }

    /// Forgets what it has, and begins a stretch where a cursor stands.
    pub fn begin(&mut self, cursor: &Cursor<'_, '_>) {
        self.parts.clear();
        (self.origin, self.depth) = (cursor.graph.top().end, cursor.graph.depth() as u32);
    }

    /// Puts a root around all that is on the stack.
    pub fn give_up(&mut self) {
        let (end, flags) = (self.parts.last().map_or(0, |last| last.end), PartFlags::FAILED | PartFlags::BESIDE_REPAIR);
        self.parts.push(Part { start: u32::MAX, end, rank: 2, label: NONE, flags });
        self.is_done = true;
    }

    /// Marks the token after each of these ascending offsets, or else the root.
    pub fn mark_repairs(&mut self, offsets: &[u32]) {
        let mut index = 0;
        for &offset in offsets {
            let is_after = |part: &Part| part.is_token() && self.origin + part.start >= offset;
            index = self.parts[index..].iter().position(is_after).map_or(self.parts.len() - 1, |found| index + found);
            self.parts[index].flags |= PartFlags::BESIDE_REPAIR;
        }
    }

    /// Ends the stretch where `cursor` stands, which has looked at the text up to `seen`, and begins the next.
    pub fn close(&mut self, cursor: &mut Cursor<'_, '_>, seen: usize, mut checkpoint: Checkpoint, log: &mut Log) {
        let (origin, count) = (self.origin, self.parts.len().div_ceil(MOST_PARTS));
        let has_errors = checkpoint.is_recovered || !checkpoint.errors.is_empty() || !cursor.faults.is_empty();
        checkpoint.faults = core::mem::take(&mut cursor.faults);
        checkpoint.kept = cursor.graph.depth();
        for (index, parts) in self.parts.chunks(MOST_PARTS).enumerate() {
            let lowest = parts.iter().fold(u32::MAX, |lowest, part| lowest.min(part.rank));
            let end = origin + parts[parts.len() - 1].end;
            let mut block =
                Block { origin, end, lowest, foresight: 0, has_errors, parts: parts.into(), checkpoint: None };
            checkpoint.kept = checkpoint.kept.min(lowest as usize / 2);
            if index + 1 == count {
                let changed = checkpoint.kept..if self.is_done { 0 } else { cursor.graph.depth() };
                checkpoint.entries = changed.map(|height| cursor.saved(height)).collect();
                let foresight = u32::try_from(seen.saturating_sub(end as usize)).ok().filter(|_| !self.is_done);
                block.foresight = foresight.unwrap_or(u32::MAX);
                block.checkpoint = Some(Box::new(core::mem::take(&mut checkpoint)));
            }
            log.extend([block]);
        }
        self.begin(cursor);
    }
}

impl Sink<'_> for Recorder<'_> {
    #[inline(always)]
    fn token(&mut self, terminal: u16, span: Range<usize>) {
        if terminal == END {
            self.is_done = true;
            return;
        }
        let (start, end) = (span.start as u32 - self.origin, span.end as u32 - self.origin);
        self.parts.push(Part { start, end, rank: 2 * self.depth + 1, label: terminal, flags: PartFlags::TOKEN });
        self.depth += 1;
    }

    #[inline(always)]
    fn node(&mut self, production: u16, arity: usize, span: Range<usize>) {
        // All that follows the end of the input is the production that accepts it.
        if self.is_done {
            return;
        }
        let height = self.depth - arity as u32;
        let rank = 2 * height + u32::from(self.tables.production(production).source() == NONE);
        let (start, end) = ((span.start as u32).wrapping_sub(self.origin), span.end as u32 - self.origin);
        self.parts.push(Part { start, end, rank, label: production, flags: PartFlags::empty() });
        self.depth = height + 1;
    }
}
