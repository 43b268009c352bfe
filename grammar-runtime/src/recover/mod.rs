//! Goes on after errors.
//!
//! The whole parse runs on the GLR graph, where steps can be taken back, and builds values only for
//! what lies well behind it. At an error, [`search`] tries repairs through the parser's own steps, so
//! priorities, layout rules and the choice of tokens hold for repaired text as for any other. The
//! input itself never changes: a made-up token is one with no bytes.

mod build;
mod closing;
mod repair;
mod repeats;
mod search;
mod skip;
mod trials;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::diagnose::{self, DeadEnd};
use crate::engine::glr::Mark;
use crate::engine::{Builder, Exceeded, Failure, Language, Limits, Parser, Setup, Waiver};
use crate::error::{ErrorKind, Lines, Note, NoteKind, ParseError, apply};
use crate::tables::Tables;
use crate::tables::format::TerminalFlags;
use build::Slot;
use closing::Distances;
use repair::Repair;
use repeats::Repeats;
use trials::ENOUGH_TOKENS;

/// How many tokens before an error stay open to repair.
const LOOK_BACK: usize = 48;
/// How many tokens the graph takes before their values are built.
const STRETCH: usize = 512;
/// An error that comes sooner than this many tokens after a repair is taken to be the same error.
const FEWEST_BETWEEN: usize = 2;
/// How many ambiguities get their readings, each of which takes a few passes over the text.
const MOST_EXPLAINED: usize = 8;

/// One parse that goes on after errors.
struct Recovery<'r, 't, 'i> {
    parser: Parser<'t, 'i>,
    lines: Lines<'i>,
    /// The graph before each step since the last repair, or since values were last built.
    marks: Vec<Mark>,
    /// The text that a made-up token of each [spelling](repeats) has. It is empty if there is none.
    stand_ins: Vec<&'i str>,
    repeats: Repeats<'i>,
    /// `None` once a value could not be built.
    builder: Option<&'r mut dyn Builder<'i>>,
    /// Whether the input is only the start of a text, so that to reach its end is enough.
    is_unfinished: bool,
    /// What is known of each entry of the flat stack.
    slots: Vec<Slot>,
    /// The offsets before which text was dropped or moved, until the token after each is on the flat stack.
    gaps: Vec<u32>,
    distances: Distances,
    /// How many repairs are done for good.
    repairs: usize,
    /// The steps that searches have taken so far.
    searched: usize,
    /// How many unclosed tokens have run to the end of the input.
    endless_tokens: usize,
    /// Where the last repair left off.
    resumed_at: Option<u32>,
    /// How many repairs in a row were followed by an error before they had proved to work.
    stumbles: usize,
    errors: Vec<ParseError>,
    /// The `Value` errors, which come to light later than the syntax errors around them.
    bad_values: Vec<ParseError>,
    faults: Vec<(ErrorKind, Range<u32>)>,
}

impl<'t> Language<'t> {
    /// Goes through an input that `parse` has refused with `first`, and returns whether `builder` got a
    /// whole tree, and all errors. `converts` tells whether a text is a value of a terminal's type.
    pub fn recover<'i>(
        &self,
        entry: usize,
        input: &'i str,
        first: ParseError,
        builder: &mut dyn Builder<'i>,
        setup: Setup,
        converts: fn(u16, &str) -> bool,
    ) -> (bool, Vec<ParseError>)
    where
        't: 'i,
    {
        if first.kind() == ErrorKind::Limit {
            return (false, alloc::vec![first]);
        }
        let mut recovery =
            Recovery::new(&self.tables, Parser::with_setup(self, entry, input, setup), Some(builder), converts);
        let outcome = recovery.run();
        let has_tree = matches!(outcome, Ok(true)) && recovery.builder.is_some();
        let mut errors = recovery.all_errors();
        if let Err(limit) = outcome {
            errors.push(diagnose::limit_error(&recovery.parser, limit, &mut recovery.lines));
        } else if errors.is_empty() {
            errors.push(first);
        }
        (has_tree, errors)
    }

    /// The start of a text with its errors repaired and nothing closed, or `None` if it ends in a comment or a string.
    pub(crate) fn repaired_start(&self, entry: usize, start: &str) -> Result<Option<String>, Exceeded> {
        let mut recovery =
            Recovery::new(&self.tables, Parser::new(self, entry, start, Limits::DEFAULT), None, |_, _| true);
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

impl<'r, 't, 'i> Recovery<'r, 't, 'i> {
    fn new(
        tables: &Tables<'i>,
        parser: Parser<'t, 'i>,
        builder: Option<&'r mut dyn Builder<'i>>,
        converts: fn(u16, &str) -> bool,
    ) -> Self {
        let input = parser.input;
        let mut stand_ins = Vec::new();
        for terminal in tables.terminals() {
            let record = tables.terminal(terminal);
            stand_ins.push(match record.flags().contains(TerminalFlags::LITERAL) {
                true => tables.text(record.name()),
                false => tables.stand_ins(terminal).find(|it| !it.is_empty() && converts(terminal, it)).unwrap_or(""),
            });
        }
        Self {
            parser,
            lines: Lines::new(input),
            marks: Vec::new(),
            repeats: Repeats::new(tables, &mut stand_ins, converts),
            stand_ins,
            builder,
            is_unfinished: false,
            slots: alloc::vec![Slot::NODE],
            gaps: Vec::new(),
            distances: Distances::default(),
            repairs: 0,
            searched: 0,
            endless_tokens: 0,
            resumed_at: None,
            stumbles: 0,
            errors: Vec::new(),
            bad_values: Vec::new(),
            faults: Vec::new(),
        }
    }
}

impl Recovery<'_, '_, '_> {
    /// Whether the text is unfinished, and has only layout from `offset` on.
    fn is_at_open_end(&mut self, offset: u32) -> Result<bool, Exceeded> {
        Ok(self.is_unfinished && self.parser.word_at(offset as usize, true)?.span.is_empty())
    }

    /// Parses to the end, and tells whether it got there.
    fn run(&mut self) -> Result<bool, Exceeded> {
        self.parser.start_graph();
        let mut stretch = STRETCH;
        loop {
            self.marks.push(self.parser.mark());
            self.parser.step(false)?;
            if self.parser.least_position().is_none() {
                if self.parser.has_accepted() {
                    return self.build_values();
                } else if !self.get_past_error()? {
                    return Ok(false);
                }
                stretch = STRETCH;
            } else if self.marks.len() >= stretch {
                stretch += STRETCH;
                let old = self.marks.len() - STRETCH / 2..self.marks.len() - LOOK_BACK;
                if let Some(index) = old.rev().find(|&index| self.marks[index].has_one_stack) {
                    self.back_to(index);
                    if self.build_values()? {
                        self.marks.clear();
                        stretch = STRETCH;
                    }
                }
            }
        }
    }

    /// Goes back to before the step that a mark was made for, and forgets that mark and all later ones.
    fn back_to(&mut self, index: usize) {
        self.parser.rewind(&self.marks[index]);
        self.marks.truncate(index);
    }

    /// Takes the last steps again with every token tried first, which finds the exact place of the error.
    fn find_dead_end(&mut self) -> Result<DeadEnd, Exceeded> {
        self.back_to(self.marks.len().saturating_sub(LOOK_BACK));
        self.parser.layout.evidence = Some(Default::default());
        self.parser.refusal = None;
        while self.parser.least_position().is_some() {
            self.marks.push(self.parser.mark());
            self.parser.step(true)?;
        }
        let mut dead_end = self.parser.dead_end();
        let last_end = self.marks[self.marks.len() - 1].position as usize;
        if dead_end.nodes.is_empty() {
            (dead_end.at, dead_end.last_end) = (self.parser.word_at(last_end, true)?.span.start, last_end);
        }
        Ok(dead_end)
    }

    /// Reports and repairs the error at which the last reading has ended, and tells whether that worked.
    fn get_past_error(&mut self) -> Result<bool, Exceeded> {
        let dead_end = self.find_dead_end()?;
        if self.is_at_open_end(dead_end.at as u32)? {
            return Ok(false);
        }
        let error = diagnose::syntax_error(&mut self.parser, &dead_end, &mut self.lines)?;
        self.parser.layout.evidence = None;
        let since_repair = if self.resumed_at == Some(self.marks[0].position) { self.marks.len() } else { usize::MAX };
        self.stumbles = if since_repair < ENOUGH_TOKENS { self.stumbles + 1 } else { 0 };
        let repair = self.search(&error);
        let follows_repair = since_repair < FEWEST_BETWEEN;
        let is_bad_token = |note: &Note| !matches!(note.kind(), NoteKind::KeywordAsName | NoteKind::UnclosedBracket);
        if !follows_repair || error.notes().iter().any(is_bad_token) {
            self.errors.push(error);
        }
        let Some(repair) = repair? else { return Ok(false) };

        let last = self.errors.len() - 1;
        let edit = self.edit_for(&repair, self.errors[last].span().start)?;
        self.errors[last].0.repair.push(edit);
        if self.is_at_open_end(repair.dropped.end)? {
            return Ok(false);
        } else if repair.insertions.is_empty() {
            self.gaps.push(repair.dropped.end);
        }
        self.parser.rewind(&self.marks[repair.mark]);
        // After long scans the parser tries each token first, and may then see a restriction sooner than the trial did.
        if !self.apply(&repair)? {
            self.parser.rewind(&self.marks[repair.mark]);
            if !self.apply(&Repair { waiver: Waiver::Restrictions, ..repair })? {
                return Ok(false);
            }
        }
        self.repairs += 1;
        self.marks.clear();
        self.resumed_at = self.parser.least_position();
        if self.resumed_at.is_some_and(|at| (at as usize) < self.parser.input.len()) {
            self.build_values()?;
        }
        Ok(true)
    }

    /// The errors of all kinds, in the order of the text.
    fn all_errors(&mut self) -> Vec<ParseError> {
        let errors = merged(core::mem::take(&mut self.errors), core::mem::take(&mut self.bad_values));
        let mut edits = errors.iter().flat_map(ParseError::repair).peekable();
        let repaired = if self.faults.is_empty() { Default::default() } else { apply(self.parser.input, &errors) };
        let (mut faults, mut growth, mut last_end) = (Vec::new(), 0_usize, 0);
        let mut explained = 0;
        for (kind, span) in core::mem::take(&mut self.faults) {
            let span = span.start as usize..span.end as usize;
            while let Some(edit) = edits.next_if(|edit| edit.span.end < span.start) {
                growth = growth.wrapping_add(edit.text.len()).wrapping_sub(edit.span.len());
            }
            // A fault around another, or around a repair, says nothing new about the user's text.
            if span.start < last_end || edits.peek().is_some_and(|edit| edit.span.start <= span.end) {
                continue;
            }
            let mut readings = None;
            explained += 1;
            if explained <= MOST_EXPLAINED && u32::try_from(repaired.len()).is_ok() {
                let base = &mut self.parser.restarted(&repaired);
                let moved = span.start.wrapping_add(growth) as u32..span.end.wrapping_add(growth) as u32;
                readings = diagnose::readings_of(kind, base, moved).and_then(|mut readings| {
                    let text = &repaired[readings.span.clone()];
                    readings.span = readings.span.start.wrapping_sub(growth)..readings.span.end.wrapping_sub(growth);
                    (self.parser.input.get(readings.span.clone()) == Some(text)).then_some(readings)
                });
            }
            let error = diagnose::fault_error(kind, span.clone(), readings, &mut self.lines);
            last_end = span.end.max(error.span().end);
            // The readings may differ over more than the fault, and so take in earlier ones.
            while faults.pop_if(|earlier: &mut ParseError| earlier.span().start > error.span().start).is_some() {}
            faults.push(error);
        }
        merged(errors, faults)
    }

    fn note_fault(&mut self) {
        match self.parser.fault.take() {
            Some(Failure::NonAssociative(span)) => self.faults.push((ErrorKind::NonAssociative, span)),
            Some(Failure::Ambiguous(span)) => {
                // Operators inside it may fail to associate in just the reading that was taken.
                while self.faults.pop_if(|it| it.0 == ErrorKind::NonAssociative && it.1.start >= span.start).is_some() {
                }
                self.faults.push((ErrorKind::Ambiguous, span));
            }
            _ => {}
        }
    }
}

/// Joins two lists that are each in the order of the text.
fn merged(mut first: Vec<ParseError>, mut second: Vec<ParseError>) -> Vec<ParseError> {
    let mut all = Vec::new();
    let start = |list: &[ParseError]| list.last().map(|error| error.span().start);
    while let Some(error) = if start(&first) > start(&second) { first.pop() } else { second.pop() } {
        all.push(error);
    }
    all.reverse();
    all
}
