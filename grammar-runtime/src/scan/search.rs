//! Follows the DFA together with the calls that it cannot make alone: recursive tokens, long lookaheads,
//! back-references and `extern` functions. Calls nest on the heap, never on the machine stack.
//!
//! What matches from a row at an offset depends only on what the scan remembers. It is kept for each such place
//! that makes a call, and for one in every block of text, so a scan that joins an earlier one soon ends.
//! This is Reps's linear maximal munch, extended to matches that lose and to calls.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::memory::{EMPTY, Memories, Memory};
use super::{Lexicon, class_at, class_before, step_at, words};
use crate::collections::Map;
use crate::limits::{Budget, Exceeded};
use crate::tables::Tables;
use crate::tables::format::{CallKind, REJECT};

/// The bytes between two kept places of a scan that makes no call.
const BLOCK: usize = 32;

/// The memory that does not count against the limit, which is not meant for ordinary tokens.
const FREE_BYTES: usize = 64 * 1024;

/// What a kept step costs if the scan remembers a text. Only a scan with the same text can use its result, so without
/// this a few bytes that never close could each hold memory for all the rest of the input.
const COST_WITH_MEMORY: usize = 16;

/// An offset, a row and a memory.
type Place = (usize, u16, Memory);

/// The longest match of one terminal or skip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    /// A terminal, or the number of terminals plus a skip. Within a search, [`REJECT`] marks an excluded word.
    pub candidate: u16,
    pub end: usize,
}

/// The result of scanning from a place.
struct Known {
    /// Its part of [`Search::kept`].
    found: Range<usize>,
    reach: usize,
    /// The only run that it holds for, if it depends on the user's state.
    only_in: Option<usize>,
}

#[derive(Clone, Copy)]
enum Task {
    /// Scan on from this place.
    Scan(Place),
    /// Make a call at the frame's offset, and go on from the row.
    Call(CallKind, u16, u16, Memory),
}

/// A place whose result is being worked out.
#[derive(Clone, Copy)]
struct Frame {
    place: Place,
    /// Where its own entries start in the search's lists of these names.
    tasks: usize,
    found: usize,
    scanned: usize,
    reach: usize,
    saw_state: bool,
}

/// The results that are known of one text, and the stacks that work out more.
#[derive(Default)]
pub(super) struct Search {
    /// Whether results are kept from one run to the next.
    lasts: bool,
    runs: usize,
    known: Map<Place, Known>,
    kept: Vec<Match>,
    /// The frames that wait for the result of the current one.
    waiting: Vec<Frame>,
    tasks: Vec<Task>,
    found: Vec<Match>,
    /// The rows that each frame has scanned from, as lookaheads can lead in a circle.
    scanned: Vec<(u16, Memory)>,
    memories: Memories,
}

impl Search {
    #[cold]
    pub fn new(lasts: bool) -> Box<Self> {
        Box::new(Self { lasts, ..Self::default() })
    }

    /// What the last run found.
    #[inline]
    pub fn matches(&self) -> &[Match] {
        &self.found
    }

    /// Finds the matches from a row at an offset, and returns the furthest offset that it looked at.
    pub fn run(
        &mut self,
        lexicon: &dyn Lexicon,
        text: &str,
        (start, row): (usize, u16),
        budget: &mut Budget,
    ) -> Result<usize, Exceeded> {
        self.reset();
        let mut frame = self.open((start, row, EMPTY));
        loop {
            budget.spend(1)?;
            let Some(&task) = self.tasks[frame.tasks..].last() else {
                let Some(outer) = self.waiting.pop() else { break };
                self.close(core::mem::replace(&mut frame, outer));
                continue;
            };
            // Nothing can join the only scan of a run whose results are dropped, so it needs no further frames.
            let is_alone = !self.lasts && self.waiting.is_empty() && self.tasks.len() == 1;
            let at = frame.place.0;
            let needed = match task {
                Task::Scan(place) if is_alone || place.0 == at => {
                    self.tasks.pop();
                    let steps = self.scan(lexicon.tables(), text, &mut frame, place, is_alone);
                    budget.spend(if self.lasts && place.2 != EMPTY { steps * COST_WITH_MEMORY } else { steps })?;
                    continue;
                }
                Task::Call(CallKind::Extern, index, then, memory) => {
                    let end = lexicon.call_extern(index.into(), text, at);
                    let end = end.filter(|&end| end > at && text.is_char_boundary(end));
                    // Of the function's work, only the text that it takes can be counted.
                    budget.spend(end.map_or(0, |end| end - at))?;
                    frame.saw_state |= lexicon.reads_state();
                    self.tasks.pop();
                    self.tasks.extend(end.map(|end| Task::Scan((end, then, memory))));
                    continue;
                }
                Task::Scan(place) => place,
                Task::Call(CallKind::Take | CallKind::Is | CallKind::IsNot, row, _, memory) => (at, row, memory),
                Task::Call(kind, callee, then, memory) => {
                    self.tasks.pop();
                    budget.spend(self.call_at_once(
                        lexicon.tables(),
                        text,
                        &mut frame,
                        (kind, callee),
                        (then, memory),
                    ))?;
                    budget.hold(self.bytes().saturating_sub(FREE_BYTES))?;
                    continue;
                }
            };
            let Some(known) = self.known.get(&needed).filter(|it| it.only_in.is_none_or(|run| run == self.runs)) else {
                budget.hold(self.bytes().saturating_sub(FREE_BYTES))?;
                self.waiting.push(frame);
                frame = self.open(needed);
                continue;
            };
            frame.reach = frame.reach.max(known.reach);
            frame.saw_state |= known.only_in.is_some();
            let found = &self.kept[known.found.clone()];
            self.tasks.pop();
            if let Task::Call(kind, _, then, memory) = task {
                let end = found.iter().find(|it| is_allowed(it, found)).map(|it| it.end);
                let next = match kind {
                    CallKind::Is => end.map(|_| at),
                    CallKind::IsNot => end.is_none().then_some(at),
                    _ => end,
                };
                self.tasks.extend(next.map(|next| Task::Scan((next, then, memory))));
            } else {
                found.iter().for_each(|&found| record(&mut self.found, frame.found, found));
            }
        }
        while let Some(index) = self.found.iter().position(|it| it.candidate & REJECT != 0) {
            let word = self.found.remove(index);
            self.found.retain(|it| (it.candidate | REJECT, it.end) != (word.candidate, word.end));
        }
        Ok(frame.reach)
    }

    /// Makes a call that needs no frame, and returns its steps.
    #[inline(never)]
    fn call_at_once(
        &mut self,
        tables: &Tables<'_>,
        text: &str,
        frame: &mut Frame,
        (kind, callee): (CallKind, u16),
        (then, memory): (u16, Memory),
    ) -> usize {
        let at = frame.place.0;
        let (steps, next) = match kind {
            CallKind::Apart => (0, Some((at, memory))),
            CallKind::After | CallKind::NotAfter => {
                let is_inside = step_at(tables, callee, class_before(tables, text, at)).next != 0;
                (0, (is_inside == (kind == CallKind::After)).then_some((at, memory)))
            }
            CallKind::Words => {
                let reach = words::each_word(tables, callee, text, at, &mut |terminal, end| {
                    for code in step_at(tables, then, class_at(tables, text, end).0).matches() {
                        record(&mut self.found, frame.found, Match { candidate: code | terminal, end });
                    }
                });
                frame.reach = frame.reach.max(reach);
                (0, None)
            }
            _ => self.memories.call((kind, callee), text, at, memory),
        };
        if kind == CallKind::Recall {
            // Its steps are the bytes that were the same.
            let differs = (at..=at + steps).rfind(|&offset| text.is_char_boundary(offset));
            frame.reach = frame.reach.max(differs.unwrap_or(at));
        }
        self.tasks.extend(next.map(|(at, memory)| Task::Scan((at, then, memory))));
        steps
    }

    fn reset(&mut self) {
        if !self.lasts {
            self.known.clear();
            self.kept.clear();
            if self.memories.bytes != 0 {
                self.memories = Memories::default();
            }
        }
        self.runs += 1;
        self.waiting.clear();
        self.tasks.clear();
        self.found.clear();
        self.scanned.clear();
    }

    fn open(&mut self, place: Place) -> Frame {
        let (tasks, found, scanned) = (self.tasks.len(), self.found.len(), self.scanned.len());
        self.tasks.push(Task::Scan(place));
        Frame { place, tasks, found, scanned, reach: place.0, saw_state: false }
    }

    fn close(&mut self, frame: Frame) {
        let first = self.kept.len();
        self.kept.extend(self.found.drain(frame.found..));
        self.scanned.truncate(frame.scanned);
        let only_in = frame.saw_state.then_some(self.runs);
        self.known.insert(frame.place, Known { found: first..self.kept.len(), reach: frame.reach, only_in });
    }

    /// Scans up to the next call or, unless the scan `is_alone`, the next block. Returns the number of steps.
    fn scan(&mut self, tables: &Tables<'_>, text: &str, frame: &mut Frame, place: Place, is_alone: bool) -> usize {
        let (start, mut row, memory) = place;
        if start != frame.place.0 {
            frame.place = place;
            self.scanned.clear();
        } else if self.scanned[frame.scanned..].contains(&(row, memory)) {
            return 0;
        }
        self.scanned.push((row, memory));
        let stop = if is_alone { usize::MAX } else { (start + 1).next_multiple_of(BLOCK) };
        let (mut at, mut last) = (start, start);
        while row != 0 {
            let (class, length) = class_at(tables, text, at);
            let step = step_at(tables, row, class);
            if at >= stop || (step.has_calls() && at > start) {
                self.tasks.push(Task::Scan((at, row, memory)));
                break;
            }
            step.matches().for_each(|candidate| record(&mut self.found, frame.found, Match { candidate, end: at }));
            (row, last, at) = (step.next, at, at + length);
            if step.has_calls() {
                // The calls run first. Most fail, which leaves this scan alone again.
                self.tasks.extend((row != 0).then_some(Task::Scan((at, row, memory))));
                self.tasks.extend(step.calls().map(|(kind, callee, then)| Task::Call(kind, callee, then, memory)));
                break;
            }
        }
        frame.reach = frame.reach.max(last);
        at - start
    }

    fn bytes(&self) -> usize {
        self.known.bytes()
            + self.memories.bytes
            + size_of_val(&self.kept[..])
            + size_of_val(&self.waiting[..])
            + size_of_val(&self.tasks[..])
            + size_of_val(&self.found[..])
    }
}

/// Adds a match to those from `first` on, which hold each candidate's longest and every excluded word.
#[inline]
fn record(found: &mut Vec<Match>, first: usize, new: Match) {
    let is_rival =
        |it: &&mut Match| it.candidate == new.candidate && (new.candidate & REJECT == 0 || it.end == new.end);
    match found[first..].iter_mut().find(is_rival) {
        Some(rival) => rival.end = rival.end.max(new.end),
        None => found.push(new),
    }
}

/// Whether one of `all` is a match, and no excluded word.
fn is_allowed(one: &Match, all: &[Match]) -> bool {
    !all.contains(&Match { candidate: one.candidate | REJECT, end: one.end })
}
