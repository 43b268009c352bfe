//! Parses a text into a log, and keeps of an older log what still holds.
//!
//! A stretch before an edit holds if the parser had not looked as far as the edit. One after it holds if the parser
//! comes to its start with the same stack. What is parsed never depends on where stretches end, so the result is that
//! of a fresh parse. Errors tell lines and columns, so a stretch after the edit that has one is parsed again.

use alloc::vec::Vec;
use core::mem::{swap, take};

use super::log::{Block, Checkpoint, Log};
use super::record::Recorder;
use crate::diagnose;
use crate::engine::{Cursor, Failure, Language, Limits, Saved};
use crate::error::position::is_line_break;
use crate::error::{ErrorKind, ParseError};
use crate::recover::{self, LOOK_BACK, NEAR_BYTES};

/// The bytes in a stretch. An edit costs one or two of them, and each costs a checkpoint's memory.
const STRETCH: u32 = 1024;

/// The most bytes before a token that a pattern can ask about.
const HINDSIGHT: usize = char::MAX.len_utf8();

/// Where a text has changed.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

/// How to parse.
#[derive(Clone, Copy)]
pub(super) struct Job<'j> {
    pub language: &'j Language<'j>,
    pub entry: usize,
    pub limits: Limits,
    pub text: &'j str,
    /// What [`Language::is_resumable`] says.
    pub is_resumable: bool,
}

impl Job<'_> {
    /// Brings a log up to date with the text, and returns the errors and how many bytes it parsed.
    pub fn run(self, log: &mut Log, change: Option<Change>) -> (Vec<ParseError>, usize) {
        let is_too_long = self.text.len() > self.limits.input_bytes.min(u32::MAX as usize);
        let change = change.filter(|_| self.is_resumable && !is_too_long);
        let old = change.map(|change| Old::take_from(log, change));
        if old.is_none() {
            *log = Log::default();
        }
        let cursor = Cursor::new(self.language, self.entry, self.text, self.limits.into());
        let recorder = Recorder::new(&self.language.tables);
        let mut run = Run { job: self, log, old: old.unwrap_or_default(), cursor, recorder, parsed: 0 };
        swap(&mut run.cursor.judge.masks, &mut run.log.masks);
        run.parse();
        let Run { mut cursor, parsed, .. } = run;
        swap(&mut cursor.judge.masks, &mut log.masks);

        let mut errors = Vec::new();
        for checkpoint in log.blocks().iter().filter(|it| it.has_errors).filter_map(|it| it.checkpoint.as_deref()) {
            errors.extend_from_slice(&checkpoint.errors);
            cursor.faults.extend_from_slice(&checkpoint.faults);
        }
        // Where a limit strikes depends on the steps that earlier text has saved up.
        if change.is_some() && errors.last().is_some_and(|error| error.kind() == ErrorKind::Limit) {
            return self.run(log, None);
        }
        (recover::with_faults(&mut cursor, errors), parsed)
    }
}

/// The stretches of the log from the first that an edit may have changed.
#[derive(Default)]
struct Old {
    blocks: alloc::vec::IntoIter<Block>,
    /// The stack before them, without its bottom.
    stack: Vec<Saved>,
    /// No stretch that starts before this old offset holds.
    unchanged_from: usize,
    /// What the edit adds to later offsets, with wrapping.
    growth: u32,
}

impl Old {
    fn take_from(log: &mut Log, change: Change) -> Self {
        // To test a position, the parser may have looked over the layout after a stretch.
        let before = log.first_reaching(change.start).map_or(log.last(), |token| log.previous(token));
        let changed = before.map_or(0, |part| log.end(part));
        let first = log.blocks().iter().position(|block| block.end.saturating_add(block.foresight) >= changed);
        let blocks = log.split_off(first.unwrap_or(0)).into_iter();
        let stack = stack_at_end(log).into_iter().map(|(saved, _)| saved).collect();
        let growth = change.new_end.wrapping_sub(change.old_end) as u32;
        Self { blocks, stack, unchanged_from: change.old_end + HINDSIGHT, growth }
    }

    /// Where a block ends now, if a stretch that may hold starts there.
    fn seam_after(&self, block: &Block) -> Option<u32> {
        let is_seam = block.foresight < u32::MAX && block.checkpoint.is_some();
        (is_seam && block.end as usize >= self.unchanged_from).then(|| block.end.wrapping_add(self.growth))
    }

    /// Passes the stretches up to the first seam from `offset` on, but for that one, and tells where it is.
    fn next_seam(&mut self, offset: u32) -> Option<u32> {
        loop {
            match self.seam_after(self.blocks.as_slice().first()?) {
                Some(seam) if seam >= offset => return Some(seam),
                _ => _ = self.pass(),
            }
        }
    }

    fn pass(&mut self) -> Option<Block> {
        let block = self.blocks.next()?;
        if let Some(checkpoint) = &block.checkpoint {
            self.stack.truncate(checkpoint.kept - 1);
            self.stack.extend_from_slice(&checkpoint.entries);
        }
        Some(block)
    }

    /// Moves the stretches that hold to the log, if `cursor` stands before one. Tells whether there were any.
    fn rejoin(&mut self, cursor: &mut Cursor<'_, '_>, log: &mut Log) -> bool {
        let position = cursor.graph.top().end;
        if self.next_seam(position) != Some(position) {
            return false;
        }
        self.pass();
        let is_same = self.stack.len() + 1 == cursor.graph.depth()
            && self.stack.iter().enumerate().rev().all(|(index, &saved)| cursor.saved(index + 1) == saved)
            && stays_in_its_columns(cursor, self.unchanged_from.wrapping_add(self.growth as usize) as u32..position);
        if !is_same {
            return false;
        }
        let growth = self.growth;
        let moved =
            |it: Block| Block { origin: it.origin.wrapping_add(growth), end: it.end.wrapping_add(growth), ..it };
        let sound = self.blocks.as_slice().iter().position(|block| block.has_errors);
        match sound {
            Some(count) => log.extend((0..count).filter_map(|_| self.pass()).map(moved)),
            None => log.extend(take(&mut self.blocks).map(moved)),
        }
        sound != Some(0)
    }
}

/// Whether the tokens after some bytes that follow an edit have the columns that they had, as far as rules care.
fn stays_in_its_columns(cursor: &Cursor<'_, '_>, bytes: core::ops::Range<u32>) -> bool {
    !cursor.language.tables.has_layout()
        || cursor.input.as_bytes()[bytes.start as usize..bytes.end as usize].iter().rev().any(is_line_break)
}

/// The stack after the last stretch of a log that is not whole, without its bottom. Each entry has its bytes.
fn stack_at_end(log: &Log) -> Vec<(Saved, core::ops::Range<u32>)> {
    let entry = |place| {
        let checkpoint = log.checkpoint_after(place);
        (checkpoint.entries[log.part(place).height() as usize - checkpoint.kept], log.span(place))
    };
    let mut stack: Vec<_> = core::iter::successors(log.last(), |&place| log.below(place)).map(entry).collect();
    stack.reverse();
    stack
}

/// One parse into a log.
struct Run<'r, 'j> {
    job: Job<'j>,
    log: &'r mut Log,
    old: Old,
    cursor: Cursor<'j, 'j>,
    recorder: Recorder<'j>,
    parsed: usize,
}

impl Run<'_, '_> {
    fn parse(&mut self) {
        self.resume();
        while !self.recorder.is_done {
            let (start, mut end) = (self.recorder.origin, u32::MAX);
            if self.job.is_resumable {
                let seam = self.old.next_seam(start.saturating_add(STRETCH / 4));
                end = seam.filter(|&seam| seam - start < 2 * STRETCH).unwrap_or(start.saturating_add(STRETCH));
            }
            match self.record_until(end) {
                Ok(()) => self.close(Checkpoint::default()),
                Err(Failure::Limit(limit)) => {
                    let errors = alloc::vec![diagnose::limit_error(&mut self.cursor, limit)];
                    self.recorder.give_up();
                    self.close(Checkpoint { errors, ..Checkpoint::default() });
                }
                Err(_) => self.recover(),
            }
            if !self.recorder.is_done && self.old.rejoin(&mut self.cursor, self.log) {
                if self.old.blocks.len() == 0 {
                    return;
                }
                self.resume();
            }
        }
    }

    #[inline(never)]
    fn record_until(&mut self, end: u32) -> Result<(), Failure> {
        self.cursor.run_until(self.job.language, &mut self.recorder, |at| at >= end, |_| false)
    }

    /// Makes a new cursor at the end of the log. It keeps of the last one only what changes no count of steps.
    fn resume(&mut self) {
        let mut cursor = self.cursor.restarted(self.job.text);
        swap(&mut cursor.judge.masks, &mut self.cursor.judge.masks);
        swap(&mut cursor.judge.lines, &mut self.cursor.judge.lines);
        stack_at_end(self.log).into_iter().for_each(|(saved, span)| cursor.restore(saved, span));
        self.recorder.begin(&cursor);
        self.cursor = cursor;
    }

    fn close(&mut self, checkpoint: Checkpoint) {
        let (text, position) = (self.job.text.as_bytes(), self.cursor.graph.top().end);
        let mut seen = self.cursor.seen();
        if checkpoint.is_recovered {
            // An error quotes its line, and a repair may look along it.
            let rest = text.get(seen..).unwrap_or_default();
            seen += rest.iter().position(is_line_break).unwrap_or(rest.len()) + HINDSIGHT;
        }
        self.parsed += position.saturating_sub(self.recorder.origin) as usize;
        self.recorder.close(&mut self.cursor, seen, checkpoint, self.log);
    }

    /// After plain parsing has failed, goes back, and lets recovery parse until it has left the errors behind.
    fn recover(&mut self) {
        let seen = self.cursor.seen();
        let mut latest = u32::MAX;
        let mended = loop {
            let start = if self.job.is_resumable { self.start_of_recovery(latest) } else { None };
            if let Some(start) = start {
                self.resume();
                _ = self.record_until(start);
                self.close(Checkpoint::default());
            }
            self.resume();
            match recover::mend(&mut self.cursor, &mut self.recorder, self.job.is_resumable, start.is_some()) {
                Ok(mended) => break mended,
                Err(earlier) => latest = earlier,
            }
        };
        self.cursor.judge.scanner.note_seen(seen);
        if !mended.is_mended {
            self.recorder.give_up();
        }
        self.recorder.mark_repairs(&mended.gaps);
        self.close(Checkpoint { is_recovered: true, errors: mended.errors, ..Checkpoint::default() });
        if !self.recorder.is_done {
            self.resume();
        }
    }

    /// Where a token was due, no later than `latest`, and so far before the failure that all which may have caused it
    /// stays open to repair. It takes the stretches after that off the log. `None` stands for the start of the text, or
    /// the end of the last recovery.
    fn start_of_recovery(&mut self, mut latest: u32) -> Option<u32> {
        let mut offsets = Vec::new();
        while latest == u32::MAX {
            self.resume();
            offsets.clear();
            self.cursor.offsets_of_tokens(u32::MAX, &mut offsets);
            match offsets.len().checked_sub(LOOK_BACK + 1) {
                Some(index) => latest = offsets[index].min(offsets[index + LOOK_BACK].saturating_sub(NEAR_BYTES)),
                None => self.drop_stretch()?,
            }
        }
        loop {
            if self.log.blocks().last().is_none_or(|last| last.end <= latest) {
                self.resume();
                offsets.clear();
                self.cursor.offsets_of_tokens(latest, &mut offsets);
                if let Some(&start) = offsets.last() {
                    return Some(start);
                }
            }
            self.drop_stretch()?;
        }
    }

    /// Takes the last stretch off the log, unless recovery has parsed it.
    fn drop_stretch(&mut self) -> Option<()> {
        let last = self.log.last().filter(|&last| !self.log.checkpoint_after(last).is_recovered)?;
        self.log.split_off(last.block as usize);
        Some(())
    }
}
