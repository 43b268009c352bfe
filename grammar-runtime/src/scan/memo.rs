//! Finds the same matches as the [`Matcher`](super::Matcher), but never goes over a stretch of text twice from one row.
//!
//! What matches from a row at an offset does not depend on how the scan got there. It is kept for each such place
//! that makes a call, and for one in every block of text, so a later scan that joins an earlier one soon ends.
//! This is Reps's linear maximal munch, extended to matches that lose and to calls.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::matcher::Externs;
use super::{class_at, step_at};
use crate::collections::{Map, Sorting};
use crate::engine::{Budget, Exceeded};
use crate::tables::format::{CallKind, REJECT};

/// The bytes between two kept places of a scan that makes no call.
const BLOCK: usize = 32;

/// An offset and a row.
type Place = (usize, u16);

/// A candidate, perhaps with [`REJECT`], and where it ends.
type Ending = (u16, usize);

/// All that follows from a place.
#[derive(Clone)]
struct Known {
    /// Its part of [`Memo::kept`].
    endings: Range<usize>,
    reach: usize,
    /// The only search that it holds for, if it depends on the user's state.
    only_in: Option<usize>,
}

#[derive(Clone, Copy)]
enum Task {
    /// Scan from this row at the frame's offset.
    Follow(u16),
    /// Take over what follows from a later place.
    Join(Place),
    /// Make a call at the frame's offset, and go on from a row.
    Call(CallKind, u16, u16),
}

/// A place that is being worked out. It owns the tails of the memo's lists.
#[derive(Clone, Copy)]
struct Frame {
    place: Place,
    tasks: usize,
    endings: usize,
    followed: usize,
    reach: usize,
    saw_state: bool,
}

/// What is known of one text.
#[derive(Default)]
pub(super) struct Memo {
    known: Map<Place, Known>,
    kept: Vec<Ending>,
    searches: usize,
    callers: Vec<Frame>,
    tasks: Vec<Task>,
    endings: Vec<Ending>,
    /// The rows that each frame has scanned from, as lookaheads can lead in a circle.
    followed: Vec<u16>,
}

impl Memo {
    /// Reports each candidate that matches from `start` with its end, and returns the furthest offset looked at.
    pub fn search(
        &mut self,
        externs: &Externs<'_>,
        start: Place,
        budget: &mut Budget,
        mut report: impl FnMut(u16, usize),
    ) -> Result<usize, Exceeded> {
        self.searches += 1;
        self.callers.clear();
        self.tasks.clear();
        self.endings.clear();
        self.followed.clear();
        let mut frame = self.open(start);
        loop {
            budget.spend(1)?;
            let at = frame.place.0;
            let Some(&task) = self.tasks[frame.tasks..].last() else {
                self.keep_longest(frame.endings);
                let Some(caller) = self.callers.pop() else { break };
                self.close(frame);
                frame = caller;
                continue;
            };
            let needed = match task {
                Task::Follow(_) | Task::Call(CallKind::Extern, ..) => None,
                Task::Join(place) => Some(place),
                Task::Call(_, callee, _) => Some((at, callee)),
            };
            let mut endings = 0..0;
            if let Some(place) = needed {
                let Some(known) = self.known.get(&place).filter(|it| it.only_in.is_none_or(|it| it == self.searches))
                else {
                    budget.hold(self.bytes())?;
                    self.callers.push(frame);
                    frame = self.open(place);
                    continue;
                };
                frame.reach = frame.reach.max(known.reach);
                frame.saw_state |= known.only_in.is_some();
                endings = known.endings.clone();
            }
            self.tasks.pop();
            match task {
                Task::Follow(row) => budget.spend(self.follow(externs, &mut frame, row))?,
                Task::Join(_) => self.endings.extend_from_slice(&self.kept[endings]),
                Task::Call(kind, callee, then) => {
                    let end = if kind == CallKind::Extern {
                        frame.saw_state |= externs.hooks.is_some();
                        externs.call(callee, at, budget)?
                    } else {
                        valid(&self.kept[endings]).next().map(|(_, end)| end)
                    };
                    let task = |next| if next == at { Task::Follow(then) } else { Task::Join((next, then)) };
                    self.tasks.extend(super::matcher::offset_after(kind, at, end).map(task));
                }
            }
        }
        valid(&self.endings).for_each(|(candidate, end)| report(candidate, end));
        Ok(frame.reach)
    }

    fn open(&mut self, place: Place) -> Frame {
        let (tasks, endings, followed) = (self.tasks.len(), self.endings.len(), self.followed.len());
        self.tasks.push(Task::Follow(place.1));
        Frame { place, tasks, endings, followed, reach: place.0, saw_state: false }
    }

    fn close(&mut self, frame: Frame) {
        let first = self.kept.len();
        self.kept.extend(self.endings.drain(frame.endings..));
        self.followed.truncate(frame.followed);
        let only_in = frame.saw_state.then_some(self.searches);
        self.known.insert(frame.place, Known { endings: first..self.kept.len(), reach: frame.reach, only_in });
    }

    /// Of the endings from `first` on, keeps each candidate's last and every excluded word.
    fn keep_longest(&mut self, first: usize) {
        self.endings[first..].order_by_key(|&(code, end)| (code, Reverse(end)));
        let mut length = first;
        for index in first..self.endings.len() {
            let (code, end) = self.endings[index];
            let is_beaten = |&(last, at): &Ending| last == code && (code & REJECT == 0 || at == end);
            if !self.endings[first..length].last().is_some_and(is_beaten) {
                self.endings[length] = (code, end);
                length += 1;
            }
        }
        self.endings.truncate(length);
    }

    /// Scans up to the next place that is kept, and returns the number of steps.
    fn follow(&mut self, externs: &Externs<'_>, frame: &mut Frame, mut row: u16) -> usize {
        if self.followed[frame.followed..].contains(&row) {
            return 0;
        }
        self.followed.push(row);
        let (tables, start) = (&externs.language.tables, frame.place.0);
        let mut at = start;
        while row != 0 {
            let (class, length) = class_at(tables, externs.input, at);
            let step = step_at(tables, row, class);
            if at > start && (at / BLOCK > start / BLOCK || step.calls().next().is_some()) {
                self.tasks.push(Task::Join((at, row)));
                break;
            }
            self.endings.extend(step.matches().map(|code| (code, at)));
            self.tasks.extend(step.calls().map(|(kind, callee, then)| Task::Call(kind, callee, then)));
            frame.reach = frame.reach.max(at);
            (row, at) = (step.next, at + length);
        }
        at - start
    }

    fn bytes(&self) -> usize {
        self.known.bytes()
            + size_of_val(&self.kept[..])
            + size_of_val(&self.callers[..])
            + size_of_val(&self.tasks[..])
            + size_of_val(&self.endings[..])
    }
}

/// The endings that are no excluded word.
fn valid(endings: &[Ending]) -> impl Iterator<Item = Ending> {
    endings.iter().copied().filter(|&(code, end)| code & REJECT == 0 && !endings.contains(&(code | REJECT, end)))
}
