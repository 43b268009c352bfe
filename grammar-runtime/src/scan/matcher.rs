//! Finds every token's own longest match, with the calls that a DFA alone cannot make: recursive
//! tokens, long lookaheads and `extern` functions.
//!
//! Calls nest on the heap, never on the machine stack. A scan may run far and then settle for a short token, so once
//! long scans have covered the input a few times over, the [`Memo`] takes them on.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::memo::Memo;
use super::{class_at, column_of};
use crate::collections::Map;
use crate::engine::{Budget, Exceeded, Hooks, Language};
use crate::tables::format::{CallKind, NONE, REJECT, column};
use crate::tables::{Cells, Tables, cell_at};

/// The steps that any scan may take: repeating those stays linear.
const SHORT: usize = 48;

/// How often longer scans may cover the input before the memo takes over.
const PASSES: usize = 3;

/// The longest match of one terminal or skip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    /// A terminal, or the number of terminals plus a skip.
    pub candidate: u16,
    pub end: usize,
    /// Whether there is a match that ends at `end`, and it is no excluded word.
    valid: bool,
    /// Where the last excluded word ended.
    word_end: usize,
}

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
    /// The candidates that end before the character, some perhaps with [`REJECT`].
    #[inline]
    pub fn matches(&self) -> impl Iterator<Item = u16> {
        self.matches.iter().map(|&found| u16::from_le_bytes(found))
    }

    /// Each call's kind, its row or extern, and the row to go on from.
    #[inline]
    pub fn calls(&self) -> impl Iterator<Item = (CallKind, u16, u16)> {
        use CallKind::{Extern, Is, IsNot, Take};
        let kind = |code: u16| [Take, Extern, Is, IsNot][usize::from(code)];
        self.calls.chunks(3).map(move |call| (kind(cell_at(call, 0)), cell_at(call, 1), cell_at(call, 2)))
    }
}

/// A text, and the way to call `extern` tokens on it.
pub(super) struct Externs<'a> {
    pub language: &'a Language<'a>,
    pub input: &'a str,
    pub hooks: Option<&'a dyn Hooks>,
    context: u32,
}

impl Externs<'_> {
    /// The end of a token, if its function names one. Only the text that it takes can be counted as work.
    #[inline]
    pub fn call(&self, index: u16, at: usize, budget: &mut Budget) -> Result<Option<usize>, Exceeded> {
        let end = match self.hooks {
            Some(hooks) => hooks.scan(index.into(), self.input, at, self.context),
            None => self.language.externs[usize::from(index)](self.input, at),
        };
        let end = end.filter(|&end| end > at && self.input.is_char_boundary(end));
        budget.spend(end.map_or(0, |end| end - at))?;
        Ok(end)
    }
}

/// Where a scan goes on after a call at `at` whose callee matched up to `end`.
#[inline]
pub(super) fn offset_after(kind: CallKind, at: usize, end: Option<usize>) -> Option<usize> {
    match kind {
        CallKind::Take | CallKind::Extern => end,
        CallKind::Is => end.map(|_| at),
        CallKind::IsNot => end.is_none().then_some(at),
    }
}

/// One place in the DFA that is still to be followed.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Thread {
    at: usize,
    row: u16,
    /// What has to succeed before `row` applies.
    call: Option<(CallKind, u16)>,
}

/// A call in progress. It owns the tails of the matcher's lists.
#[derive(Clone, Copy)]
struct Run {
    caller: Thread,
    threads: usize,
    matches: usize,
    seen: usize,
}

/// Scratch space, kept between tokens.
#[derive(Default)]
pub(crate) struct Matcher {
    /// The grammar's guards and states, and the state that `extern` tokens see.
    pub hooks: Option<Box<dyn Hooks>>,
    pub context: u32,
    threads: Vec<Thread>,
    matches: Vec<Match>,
    /// The threads that each run has followed at its current position.
    seen: Vec<Thread>,
    runs: Vec<Run>,
    /// Results of calls that another thread may make again.
    results: Map<(u16, usize), Option<usize>>,
    /// The start of the furthest character that the last search looked at.
    pub reach: usize,
    /// How many searches there were.
    pub searches: usize,
    /// The addresses of the parser's input. What is learned of any other text is not kept.
    input: (usize, usize),
    /// The steps of long scans over the input so far.
    long_steps: usize,
    memo: Option<Box<Memo>>,
    /// Tokens before this offset are left to the memo, as a scan from there may be long.
    pub overrun: usize,
}

impl Matcher {
    #[inline]
    pub fn new(hooks: Option<Box<dyn Hooks>>, input: &str) -> Self {
        Self { hooks, input: (input.as_ptr().addr(), input.len()), ..Self::default() }
    }

    /// Counts a scan of the input that took so many steps and looked as far as `reach`.
    #[inline]
    pub fn count_scan(&mut self, steps: usize, reach: usize) {
        if steps > SHORT {
            self.long_steps = self.long_steps.saturating_add(steps - SHORT);
            if self.long_steps > self.input.1.saturating_mul(PASSES) {
                self.overrun = self.overrun.max(reach);
            }
        }
    }

    /// The matches at `at`, in no order.
    pub fn matches(
        &mut self,
        language: &Language<'_>,
        input: &str,
        row: u16,
        at: usize,
        budget: &mut Budget,
    ) -> Result<&[Match], Exceeded> {
        self.searches = self.searches.wrapping_add(1);
        let is_input = self.input == (input.as_ptr().addr(), input.len());
        let used = if is_input { self.long_steps } else { 0 };
        if !is_input || at >= self.overrun {
            let left = budget.left();
            let most = input.len().saturating_mul(PASSES).saturating_sub(used).saturating_add(SHORT);
            let is_done = self.search(language, input, (at, row), budget, left.saturating_sub(most))?;
            if is_input {
                self.count_scan(left - budget.left(), self.reach);
            }
            if is_done {
                return Ok(&self.matches);
            }
        }
        self.recall(language, input, (at, row), budget, is_input)?;
        Ok(&self.matches)
    }

    /// Lists the matches by way of the memo.
    #[cold]
    fn recall(
        &mut self,
        language: &Language<'_>,
        input: &str,
        start: (usize, u16),
        budget: &mut Budget,
        is_input: bool,
    ) -> Result<(), Exceeded> {
        let externs = Externs { language, input, hooks: self.hooks.as_deref(), context: self.context };
        let mut passing = Memo::default();
        let memo = if is_input { self.memo.get_or_insert_default() } else { &mut passing };
        self.matches.clear();
        let report = |candidate, end| self.matches.push(Match { candidate, end, valid: true, word_end: usize::MAX });
        self.reach = memo.search(&externs, start, budget, report)?;
        if is_input {
            self.overrun = self.overrun.max(self.reach);
        }
        Ok(())
    }

    /// Lists the matches in one pass, unless that takes the budget below `floor`.
    #[inline]
    fn search(
        &mut self,
        language: &Language<'_>,
        input: &str,
        (at, row): (usize, u16),
        budget: &mut Budget,
        floor: usize,
    ) -> Result<bool, Exceeded> {
        self.threads.clear();
        self.matches.clear();
        self.seen.clear();
        self.runs.clear();
        self.results.clear();
        self.reach = at;
        let first = Thread { at, row, call: None };
        let mut run = Run { caller: first, threads: 0, matches: 0, seen: 0 };
        self.threads.push(first);
        loop {
            budget.spend(1 + self.threads.len() - run.threads)?;
            let Some(thread) = self.earliest(run) else {
                let Some(outer) = self.runs.pop() else { break };
                let end = self.matches.drain(run.matches..).find(|found| found.valid).map(|found| found.end);
                self.seen.truncate(run.seen);
                if let (Some((_, callee)), false) = (run.caller.call, self.threads.is_empty()) {
                    self.results.insert((callee, run.caller.at), end);
                }
                self.resume(run.caller, end);
                run = outer;
                continue;
            };
            if budget.left() < floor {
                return Ok(false);
            }
            match thread.call {
                None => budget.spend(self.follow(language, input, thread, run))?,
                Some((CallKind::Extern, index)) => {
                    let externs = Externs { language, input, hooks: self.hooks.as_deref(), context: self.context };
                    let end = externs.call(index, thread.at, budget)?;
                    self.resume(thread, end);
                }
                Some((_, callee)) => match self.results.get(&(callee, thread.at)) {
                    Some(&end) => self.resume(thread, end),
                    None => {
                        self.runs.push(run);
                        let (threads, matches, seen) = (self.threads.len(), self.matches.len(), self.seen.len());
                        run = Run { caller: thread, threads, matches, seen };
                        self.threads.push(Thread { at: thread.at, row: callee, call: None });
                    }
                },
            }
        }
        self.matches.retain(|found| found.valid);
        Ok(true)
    }

    /// Takes the run's thread that is furthest behind, so that threads which meet are followed once.
    fn earliest(&mut self, run: Run) -> Option<Thread> {
        loop {
            let index = (run.threads..self.threads.len()).min_by_key(|&index| self.threads[index].at)?;
            let thread = self.threads.swap_remove(index);
            if self.seen.get(run.seen).is_some_and(|seen| seen.at != thread.at) {
                self.seen.truncate(run.seen);
            }
            if !self.seen[run.seen..].contains(&thread) {
                self.seen.push(thread);
                return Some(thread);
            }
        }
    }

    fn resume(&mut self, caller: Thread, end: Option<usize>) {
        if let Some(at) = caller.call.and_then(|(kind, _)| offset_after(kind, caller.at, end)) {
            self.threads.push(Thread { at, row: caller.row, call: None });
        }
    }

    /// Steps a thread for as long as it is its run's only one, and returns the number of steps.
    fn follow(&mut self, language: &Language<'_>, input: &str, thread: Thread, run: Run) -> usize {
        let tables = &language.tables;
        let Thread { mut at, mut row, .. } = thread;
        loop {
            let (class, length) = class_at(tables, input, at);
            let step = step_at(tables, row, class);
            step.matches().for_each(|found| self.record(run, found, at));
            for (kind, callee, then) in step.calls() {
                self.threads.push(Thread { at, row: then, call: Some((kind, callee)) });
            }
            row = step.next;
            at += length;
            if row == 0 {
                self.reach = self.reach.max(at - length);
                break;
            } else if self.threads.len() > run.threads {
                self.threads.push(Thread { at, row, call: None });
                break;
            }
        }
        at - thread.at
    }

    #[inline]
    fn record(&mut self, run: Run, code: u16, at: usize) {
        let candidate = code & !REJECT;
        let index = (run.matches..self.matches.len()).find(|&index| self.matches[index].candidate == candidate);
        let index = index.unwrap_or_else(|| {
            self.matches.push(Match { candidate, end: usize::MAX, valid: false, word_end: usize::MAX });
            self.matches.len() - 1
        });
        let found = &mut self.matches[index];
        if code & REJECT == 0 {
            found.end = at;
            found.valid = found.word_end != at;
        } else {
            found.word_end = at;
            found.valid &= found.end != at;
        }
    }
}
