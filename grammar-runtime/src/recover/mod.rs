//! Goes on after errors.
//!
//! The whole parse runs on the GLR graph, where steps can be taken back, and builds values only for
//! what lies well behind it. At an error, [`search`] tries repairs through the parser's own steps, so
//! priorities, layout rules and the choice of tokens hold for repaired text as for any other. The
//! input itself never changes: a made-up token is one with no bytes.

mod build;
mod closing;
mod edits;
mod faults;
mod indentation;
mod lines;
mod once;
mod repair;
mod search;
mod skip;
mod trials;

use alloc::string::String;
use alloc::vec::Vec;

use crate::diagnose::{self, DeadEnd, Evidence, word_at};
use crate::engine::{Care, Cursor, Failure, Language, Mark, Setup, Sink};
use crate::error::{ErrorKind, Note, NoteKind, ParseError, apply, quoted};
use crate::grammar::Grammar;
use crate::limits::{Exceeded, Limits};
use crate::parse::offset::recover_from;
use crate::tables::Tables;
use build::Patcher;
use closing::Distances;
use faults::merged;
pub(crate) use faults::with_faults;
pub(crate) use indentation::NEAR_BYTES;
use repair::{Repair, Waiver};
use trials::ENOUGH_TOKENS;

/// How many tokens before an error stay open to repair.
pub(crate) const LOOK_BACK: usize = 48;
/// How many tokens stay on the graph, so that a line among them can still be finished.
const KEPT: usize = 16 * 1024;
/// How many tokens after a repair its error lies well behind.
const CALM: usize = 256;
/// An error that comes sooner than this many tokens after a repair is taken to be the same error.
const FEWEST_BETWEEN: usize = 2;

/// One parse that goes on after errors.
struct Recovery<'r, 'i> {
    grammar: Grammar<'r>,
    /// The same tables, whose texts may become part of the tree.
    tables: &'r Tables<'i>,
    cursor: Cursor<'r, 'i>,
    /// The cursor before each step since the last repair, or since values were last built.
    marks: Vec<Mark>,
    /// The guide of the steps that repairs take.
    waiver: Waiver,
    patcher: Patcher<'r, 'i>,
    /// Whether a text is a value of a terminal's type.
    converts: fn(u16, &str) -> bool,
    /// Whether the input is only the start of a text, so that to reach its end is enough.
    is_unfinished: bool,
    /// Whether it ends once the errors lie well behind.
    ends_early: bool,
    /// Whether its caller could have begun earlier, and if that is needed, from where.
    may_go_back: bool,
    goes_back_to: Option<u32>,
    /// Where it began.
    origin: u32,
    /// The offsets before which repairs have dropped or moved text.
    gaps: Vec<u32>,
    distances: Distances,
    /// The steps that searches have taken so far.
    searched: usize,
    /// How many unclosed tokens have run to the end of the input.
    endless_tokens: usize,
    /// Where the last repair left off.
    resumed_at: Option<u32>,
    /// How many repairs in a row were followed by an error before they had proved to work.
    stumbles: usize,
    errors: Vec<ParseError>,
}

/// What [`mend`] has done.
pub(crate) struct Mended {
    /// Whether the cursor has accepted the input, or else has a flat stack from which plain parsing can go on.
    pub is_mended: bool,
    /// All but the cursor's faults.
    pub errors: Vec<ParseError>,
    /// The offsets before which repairs have dropped or moved text.
    pub gaps: Vec<u32>,
}

/// Goes on from a flat stack through the errors that come next. With `ends_early`, it stops once they lie well behind.
///
/// If it `may_go_back` and the first mistake may lie before the stack's end, it only tells from where to begin again.
pub(crate) fn mend<'t>(
    cursor: &mut Cursor<'t, 't>,
    sink: &mut dyn Sink<'t>,
    ends_early: bool,
    may_go_back: bool,
) -> Result<Mended, u32> {
    let (tables, spare) = (&cursor.language.tables, cursor.restarted(cursor.input));
    let mut recovery = Recovery::new(tables, core::mem::replace(cursor, spare), Some(sink), |_, _| true);
    (recovery.ends_early, recovery.may_go_back) = (ends_early, may_go_back);
    let outcome = recovery.run();
    let Recovery { cursor: mut moved, mut errors, gaps, goes_back_to, .. } = recovery;
    errors.extend(outcome.err().map(|limit| diagnose::limit_error(&mut moved, limit)));
    cursor.take_over(moved);
    goes_back_to.map_or(Ok(Mended { is_mended: matches!(outcome, Ok(true)), errors, gaps }), Err)
}

impl<'t> Language<'t> {
    /// Goes through an input that `parse` has refused with `first`, and returns whether `sink` got a
    /// whole tree, and all errors. `converts` tells whether a text is a value of a terminal's type.
    pub fn recover<'i>(
        &self,
        entry: usize,
        input: &'i str,
        first: ParseError,
        sink: &mut dyn Sink<'i>,
        setup: Setup,
        converts: fn(u16, &str) -> bool,
    ) -> (bool, Vec<ParseError>)
    where
        't: 'i,
    {
        if first.kind() == ErrorKind::Limit {
            return (false, alloc::vec![first]);
        }
        let first = first.moved(setup.start.offset.wrapping_neg());
        recover_from(setup.start, input, sink, |sink| {
            let mut recovery =
                Recovery::new(&self.tables, Cursor::new(self, entry, input, setup), Some(sink), converts);
            let outcome = recovery.run();
            let has_tree = matches!(outcome, Ok(true)) && recovery.patcher.has_all_values();
            let mut errors = recovery.all_errors();
            if let Err(limit) = outcome {
                errors.push(diagnose::limit_error(&mut recovery.cursor, limit));
            } else if errors.is_empty() {
                errors.push(first);
            }
            (has_tree, errors)
        })
    }

    /// The start of a text with its errors repaired and nothing closed, or `None` if it ends in a comment or a string.
    pub(crate) fn repaired_start(&self, entry: usize, start: &str) -> Result<Option<String>, Exceeded> {
        let mut recovery =
            Recovery::new(&self.tables, Cursor::new(self, entry, start, Limits::DEFAULT.into()), None, |_, _| true);
        recovery.is_unfinished = true;
        recovery.run()?;
        let is_open = |note: &Note| match note.kind() {
            NoteKind::UnclosedComment => true,
            NoteKind::UnclosedToken => !start[note.span().start..].contains(['\n', '\r']),
            _ => false,
        };
        let ends_inside = recovery.errors.iter().any(|error| error.notes().iter().any(is_open));
        Ok(if ends_inside { None } else { Some(apply(start, &recovery.errors)) })
    }
}

impl<'r, 'i> Recovery<'r, 'i> {
    fn new(
        tables: &'r Tables<'i>,
        cursor: Cursor<'r, 'i>,
        sink: Option<&'r mut dyn Sink<'i>>,
        converts: fn(u16, &str) -> bool,
    ) -> Self {
        let grammar = cursor.language.grammar();
        let stand_in = |terminal| repair::texts_of(tables, terminal, converts).next().unwrap_or("");
        Self {
            grammar,
            tables,
            ends_early: false,
            may_go_back: false,
            goes_back_to: None,
            origin: cursor.graph.top().end,
            gaps: Vec::new(),
            marks: Vec::new(),
            waiver: Waiver::Nothing,
            patcher: Patcher::new(tables, sink, tables.terminals().map(stand_in).collect(), cursor.graph.depth()),
            cursor,
            converts,
            is_unfinished: false,
            distances: Distances::default(),
            searched: 0,
            endless_tokens: 0,
            resumed_at: None,
            stumbles: 0,
            errors: Vec::new(),
        }
    }

    /// The next word from `offset` on, which is empty at the end of the input.
    fn word_at(&mut self, offset: u32) -> Result<core::ops::Range<u32>, Exceeded> {
        let span = word_at(&mut self.cursor, offset as usize, true)?.span;
        Ok(span.start as u32..span.end as u32)
    }

    /// Whether the text is unfinished, and has only layout from `offset` on.
    fn is_at_open_end(&mut self, offset: u32) -> Result<bool, Exceeded> {
        Ok(self.is_unfinished && self.word_at(offset)?.is_empty())
    }

    /// Parses to the end, and tells whether it got there.
    fn run(&mut self) -> Result<bool, Exceeded> {
        self.cursor.graph.restart();
        let mut due = 3 * KEPT;
        loop {
            self.marks.push(self.cursor.mark());
            if !self.cursor.step(&mut Care::Usual)? {
                if self.cursor.has_accepted() {
                    return self.build_values();
                } else if !self.get_past_error()? {
                    return Ok(false);
                }
                due = if self.ends_early { CALM } else { 3 * KEPT };
            } else if self.marks.len() >= due {
                // Were it to start anew after a scan to the end of the input, each error might repeat that scan.
                let is_calm =
                    self.ends_early && self.resumed_at.is_some() && self.cursor.seen() < self.cursor.input.len();
                let kept = if is_calm { LOOK_BACK } else { KEPT };
                due += CALM;
                let old = self.marks.len().saturating_sub(kept + CALM / 2)..self.marks.len().saturating_sub(kept);
                if let Some(index) = old.rev().find(|&index| self.marks[index].has_one_stack) {
                    self.back_to(index);
                    if self.build_values()? {
                        if is_calm {
                            return Ok(true);
                        }
                        self.marks.clear();
                        (due, self.may_go_back) = (3 * KEPT, false);
                    }
                }
            }
        }
    }

    /// If just one stack is left, builds its values.
    fn build_values(&mut self) -> Result<bool, Exceeded> {
        self.cursor.commit(&mut self.patcher).map_err(|failure| match failure {
            Failure::Limit(limit) => limit,
            // Only a guard that changes its mind can refuse a node now.
            _ => Exceeded::Work,
        })
    }

    /// Goes back to before the step that a mark was made for, and forgets that mark and all later ones.
    fn back_to(&mut self, index: usize) {
        self.cursor.rewind(&self.marks[index]);
        self.marks.truncate(index);
    }

    /// Takes the last steps again with every token tried first, which finds the exact place of the error.
    fn find_dead_end(&mut self) -> Result<(DeadEnd, Evidence), Exceeded> {
        self.back_to(self.marks.len().saturating_sub(LOOK_BACK));
        let mut evidence = Evidence::default();
        while self.cursor.position().is_some() {
            self.marks.push(self.cursor.mark());
            evidence.step(&mut self.cursor)?;
        }
        let mut dead_end = DeadEnd::of(&self.cursor);
        let last_end = self.marks[self.marks.len() - 1].position;
        if dead_end.nodes.is_empty() {
            (dead_end.at, dead_end.last_end) = (self.word_at(last_end)?.start as usize, last_end as usize);
        }
        Ok((dead_end, evidence))
    }

    /// Reports and repairs the error at which the last reading has ended, and tells whether that worked.
    fn get_past_error(&mut self) -> Result<bool, Exceeded> {
        let (dead_end, evidence) = self.find_dead_end()?;
        if self.is_at_open_end(dead_end.at as u32)? {
            return Ok(false);
        }
        let is_at_end = self.word_at(dead_end.at as u32)?.is_empty();
        let from = self.start_of_survey(dead_end.at as u32, dead_end.nodes.first().copied(), is_at_end);
        if core::mem::take(&mut self.may_go_back) && from < self.origin {
            self.goes_back_to = Some(from);
            return Ok(false);
        }
        let mut error = diagnose::syntax_error(&mut self.cursor, &dead_end, &evidence)?;
        let since_repair = if self.resumed_at == Some(self.marks[0].position) { self.marks.len() } else { usize::MAX };
        self.stumbles = if since_repair < ENOUGH_TOKENS { self.stumbles + 1 } else { 0 };
        let repair = self.search(&error, from);
        let is_bad_token = |note: &Note| {
            !matches!(note.kind(), NoteKind::KeywordAsName | NoteKind::UnclosedBracket | NoteKind::MissingBrackets)
        };
        if since_repair >= FEWEST_BETWEEN || error.notes().iter().any(is_bad_token) {
            if let Ok(Some(repair)) = &repair {
                error = self.moved_to_its_line(error, repair)?;
            }
            self.errors.push(error);
        }
        let Some(repair) = repair? else { return Ok(false) };

        let last = self.errors.len() - 1;
        let edit = self.edit_for(&repair, self.errors[last].span().start)?;
        self.errors[last].0.repair.push(edit);
        if self.is_at_open_end(repair.dropped.end)? {
            return Ok(false);
        }
        self.patcher.expect(&repair);
        self.gaps.extend((!repair.dropped.is_empty() || repair.insertions.is_empty()).then_some(repair.dropped.end));
        // After long scans the parser tries each token first, and may then see a restriction sooner than the trial did.
        if !self.apply(&repair)? && !self.apply(&Repair { waiver: Waiver::Restrictions, ..repair })? {
            return Ok(false);
        }
        self.marks.clear();
        self.resumed_at = self.cursor.position();
        if self.resumed_at.is_some_and(|at| (at as usize) < self.cursor.input.len()) {
            self.build_values()?;
        }
        Ok(true)
    }

    /// The errors of all kinds, in the order of the text.
    fn all_errors(&mut self) -> Vec<ParseError> {
        let mut bad_values = Vec::new();
        for (bad, stand_in) in self.patcher.take_bad_values() {
            let span = bad.0.span.clone();
            let mut error = diagnose::value_error(bad, &mut self.cursor.judge.lines);
            if !stand_in.is_empty() {
                let message = alloc::format!("replaced it with {}", quoted(stand_in));
                error.0.repair.push(crate::error::Edit::new(span, stand_in.into(), message));
            }
            bad_values.push(error);
        }
        with_faults(&mut self.cursor, merged(core::mem::take(&mut self.errors), bad_values))
    }
}
