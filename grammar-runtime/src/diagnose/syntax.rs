//! A syntax error: what was found, and what could have come instead.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::rules::Evidence;
use super::words::{Word, word_at};
use crate::engine::{Care, Cursor, NodeId};
use crate::error::{ErrorKind, Expected, Note, NoteKind, ParseError, listed, quoted};
use crate::grammar::TerminalId;
use crate::limits::Exceeded;
use crate::tables::Tables;
use crate::tables::format::{END, TerminalFlags};
use crate::tables::line_tests::Gap;

/// Where the readings that got furthest found no token.
pub(crate) struct DeadEnd {
    /// The start of the text that they cannot take.
    pub at: usize,
    /// The end of the last token that they took.
    pub last_end: usize,
    pub nodes: Vec<NodeId>,
}

impl DeadEnd {
    /// Where a cursor that has tried every token and has no reading left has ended.
    pub fn of(cursor: &Cursor<'_, '_>) -> Self {
        let (at, nodes) = cursor.dead_end();
        let at = if nodes.is_empty() { cursor.graph.top().end } else { at };
        let last_end = nodes.iter().map(|&node| cursor.graph.position(node)).max().unwrap_or(at);
        Self { at: at as usize, last_end: last_end as usize, nodes: nodes.to_vec() }
    }
}

/// One syntax error that is being put into words.
pub(super) struct Diagnosis<'d, 't, 'i> {
    pub cursor: &'d mut Cursor<'t, 'i>,
    pub dead_end: &'d DeadEnd,
    pub found: Word,
    /// A terminal for each literal or token that could have come instead.
    pub expected: Vec<u16>,
    /// The place of a clause of an `any_order` that has come before, and the words for that.
    pub repetition: Option<(Range<usize>, String)>,
}

impl Diagnosis<'_, '_, '_> {
    pub fn has_found_keyword(&self) -> bool {
        self.found.terminal.is_some_and(|it| self.cursor.language.grammar().is(TerminalId(it), TerminalFlags::KEYWORD))
    }
}

/// A terminal as the grammar names it.
pub(super) fn as_expected(tables: &Tables<'_>, terminal: u16) -> Expected {
    let record = tables.terminal(terminal);
    let name = String::from(tables.text(record.name()));
    match terminal {
        END => Expected::EndOfInput,
        _ if record.flags().contains(TerminalFlags::LITERAL) => Expected::Literal(name),
        _ => Expected::Token(name),
    }
}

/// One terminal for each name among some, and those names in order.
fn by_name(tables: &Tables<'_>, terminals: Vec<u16>, with_tight: bool) -> (Vec<u16>, Vec<Expected>) {
    let (mut kept, mut named) = (Vec::new(), Vec::new());
    for terminal in terminals {
        if with_tight || !tables.terminal(terminal).flags().contains(TerminalFlags::TIGHT) {
            let name = as_expected(tables, terminal);
            // A literal or token is several terminals if `~` stands beside some of its uses.
            if let Err(index) = named.binary_search(&name) {
                named.insert(index, name);
                kept.insert(index, terminal);
            }
        }
    }
    (kept, named)
}

/// The error for a line that ends at `dead_end` too soon, and so has led to `failure`. `missing` would finish it.
pub(crate) fn short_line_error(
    cursor: &mut Cursor<'_, '_>,
    dead_end: &DeadEnd,
    missing: &[&str],
    failure: &ParseError,
) -> Result<ParseError, Exceeded> {
    let (tables, at) = (&cursor.language.tables, dead_end.at);
    let mut possible = cursor.expected(&dead_end.nodes, &mut Care::Usual)?;
    possible.retain(|&terminal| terminal != END);
    let (expected, named) = by_name(tables, possible, false);
    let mut diagnosis =
        Diagnosis { found: Word { span: at..at, terminal: None }, cursor, dead_end, expected, repetition: None };
    let (summary, unclosed) = (diagnosis.summary()?, diagnosis.bracket_closed_by(missing));
    let message = match summary[..] {
        [] => String::from("unexpected end of line"),
        _ => format!("expected {}, found end of line", listed(&summary, " or ")),
    };
    let mut error = ParseError::new(failure.kind(), &mut cursor.judge.lines, at..at, message);
    let (message, place) = (format!("the parse then fails here: {}", failure.message()), failure.0.place.clone());
    let consequence = Note { kind: NoteKind::Consequence, message, place, runs_to_end: false };
    (error.0.expected, error.0.summary) = (named, summary);
    error.0.notes = unclosed.into_iter().chain([consequence]).collect();
    Ok(error)
}

pub(crate) fn syntax_error(
    cursor: &mut Cursor<'_, '_>,
    dead_end: &DeadEnd,
    evidence: &Evidence,
) -> Result<ParseError, Exceeded> {
    let (tables, input) = (&cursor.language.tables, cursor.input);
    let &DeadEnd { at, last_end, ref nodes } = dead_end;
    // A rule is to blame only if it stopped a reading that had come as far as those that found no token.
    let since = if nodes.is_empty() { (0, false) } else { (last_end as u32, true) };
    if let Some((span, message)) = evidence.context_error(since) {
        return Ok(ParseError::new(ErrorKind::Syntax, &mut cursor.judge.lines, span, message));
    } else if let Some((at, message)) = evidence.layout_error(since, tables, &mut cursor.judge.lines) {
        let span = word_at(cursor, at, false)?.span;
        return Ok(ParseError::new(ErrorKind::Layout, &mut cursor.judge.lines, span, message));
    }
    let found = word_at(cursor, at, false)?;
    let (mut possible, mut elsewhere) = (cursor.expected(nodes, &mut Care::Usual)?, Vec::new());
    let gap = cursor.judge.gap(last_end as u32, at as u32)?;
    if gap != Gap::Unknown {
        let here = cursor.expected_after(gap, nodes, &mut Care::Usual)?;
        elsewhere.extend(possible.iter().copied().filter(|terminal| !here.contains(terminal)));
        let is_misplaced =
            |terminal: &u16| found.terminal.is_some_and(|it| as_expected(tables, it) == as_expected(tables, *terminal));
        if gap == Gap::Broken && !found.span.is_empty() && elsewhere.iter().any(is_misplaced) {
            let message = format!("{} cannot begin a line here", quoted(&input[found.span.clone()]));
            return Ok(ParseError::new(ErrorKind::Syntax, &mut cursor.judge.lines, found.span, message));
        } else if gap == Gap::Unbroken || !here.is_empty() {
            possible = here;
        }
    }
    let (expected, named) = by_name(tables, possible, at == last_end);
    let mut repetition = None;
    if let Some(clause) = evidence.repeated_clause(since) {
        let start = word_at(cursor, clause.start, true)?.span.start;
        let span = if clause.is_empty() { found.span.clone() } else { start.min(clause.end)..clause.end };
        let message = format!("{} repeats a clause that may come only once", quoted(&input[span.clone()]));
        // A clause that begins like another is found out only at its end. If the input ends there, it may yet become another.
        if !clause.is_empty() && (!found.span.is_empty() || expected.is_empty()) {
            return Ok(ParseError::new(ErrorKind::Syntax, &mut cursor.judge.lines, span, message));
        }
        repetition = Some((span, message));
    }
    let mut diagnosis = Diagnosis { found, cursor, dead_end, expected, repetition };
    let (mut summary, note) = (diagnosis.summary()?, diagnosis.likeliest_cause()?);
    summary.extend((gap == Gap::Unbroken && !elsewhere.is_empty()).then(|| String::from("a line break")));
    let kind = if diagnosis.has_found_keyword() { "keyword " } else { "" };
    let (span, found) = match &input[diagnosis.found.span.clone()] {
        "" => (last_end..last_end, String::from("end of input")),
        text => (diagnosis.found.span, format!("{kind}{}", quoted(text))),
    };
    let message = match summary[..] {
        [] => format!("unexpected {found}"),
        _ => format!("expected {}, found {found}", listed(&summary, " or ")),
    };
    let mut error = ParseError::new(ErrorKind::Syntax, &mut cursor.judge.lines, span, message);
    (error.0.expected, error.0.summary, error.0.notes) = (named, summary, Vec::from_iter(note));
    Ok(error)
}
