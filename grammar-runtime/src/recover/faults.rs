//! Puts the ambiguities of a repaired text into words.

use alloc::string::String;
use alloc::vec::Vec;

use crate::diagnose::{self, Readings};
use crate::engine::{Cursor, Fault};
use crate::error::{ErrorKind, ParseError, apply};

/// How many ambiguities get their readings, each of which takes a few passes over the text.
const MOST_EXPLAINED: usize = 8;

/// `errors` and those for the cursor's faults, in the order of the text.
pub(crate) fn with_faults(cursor: &mut Cursor<'_, '_>, errors: Vec<ParseError>) -> Vec<ParseError> {
    let faults = fault_errors(cursor, &errors);
    merged(errors, faults)
}

/// The `Ambiguous` and `NonAssociative` errors of the text that the repairs of `errors` have left alone.
fn fault_errors(cursor: &mut Cursor<'_, '_>, errors: &[ParseError]) -> Vec<ParseError> {
    let mut faults: Vec<Fault> = Vec::new();
    for fault in core::mem::take(&mut cursor.faults) {
        // Operators inside an ambiguity may fail to associate in just the reading that was taken.
        let is_moot = |it: &mut Fault| it.kind == ErrorKind::NonAssociative && it.span.start >= fault.span.start;
        while fault.kind == ErrorKind::Ambiguous && faults.pop_if(is_moot).is_some() {}
        faults.push(fault);
    }
    let input = cursor.input;
    let mut edits = errors.iter().flat_map(ParseError::repair).peekable();
    let repaired = if faults.is_empty() { String::new() } else { apply(input, errors) };
    let (mut found, mut growth, mut last_end, mut explained) = (Vec::new(), 0_usize, 0, 0);
    for fault in faults {
        let span = fault.span();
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
            let moved = span.start.wrapping_add(growth) as u32..span.end.wrapping_add(growth) as u32;
            readings = Readings::of(&mut cursor.restarted(&repaired), &Fault { span: moved, ..fault });
            readings = readings.and_then(|mut readings| {
                let text = &repaired[readings.span.clone()];
                readings.span = readings.span.start.wrapping_sub(growth)..readings.span.end.wrapping_sub(growth);
                (input.get(readings.span.clone()) == Some(text)).then_some(readings)
            });
        }
        let error = diagnose::fault_error(&fault, readings, &mut cursor.judge.lines);
        last_end = span.end.max(error.span().end);
        // The readings may differ over more than the fault, and so take in earlier ones.
        while found.pop_if(|earlier: &mut ParseError| earlier.span().start > error.span().start).is_some() {}
        found.push(error);
    }
    found
}

/// Joins two lists that are each in the order of the text.
pub(super) fn merged(mut first: Vec<ParseError>, mut second: Vec<ParseError>) -> Vec<ParseError> {
    let mut all = Vec::new();
    let start = |list: &[ParseError]| list.last().map(|error| error.span().start);
    while let Some(error) = if start(&first) > start(&second) { first.pop() } else { second.pop() } {
        all.push(error);
    }
    all.reverse();
    all
}
