//! Puts a failed parse into words.
//!
//! The fast driver keeps nothing for errors. After a syntax error the input is parsed again with no
//! values, and the last stretch with every token tried first, which gives the exact place and
//! exactly the tokens that could follow.

mod brackets;
mod causes;
mod levels;
mod readings;
mod rules;
mod summary;
mod syntax;
mod unfinished;
mod words;

use alloc::format;

use crate::engine::{BadValue, Cursor, Failure};
use crate::error::{ErrorKind, Lines, ParseError, abridged, quoted};
use crate::limits::Exceeded;
pub(crate) use readings::{Readings, fault_error};
pub(crate) use rules::Evidence;
pub(crate) use summary::name_of;
pub(crate) use syntax::{DeadEnd, short_line_error, syntax_error};
pub(crate) use words::word_at;

/// How far before the failure the careful stretch begins, in bytes.
const MARGIN: u32 = 256;

/// The error for a failure of this cursor. To list the readings of an ambiguity takes far longer than the rest.
#[cold]
pub(crate) fn explain(cursor: &mut Cursor<'_, '_>, failure: Failure, with_readings: bool) -> ParseError {
    match failure {
        Failure::Syntax { sound_until } => {
            find_syntax_error(cursor, sound_until).unwrap_or_else(|limit| limit_error(cursor, limit))
        }
        Failure::Fault(fault) => {
            let readings = if with_readings { Readings::of(cursor, &fault) } else { None };
            fault_error(&fault, readings, &mut cursor.judge.lines)
        }
        Failure::Value(bad) => value_error(bad, &mut cursor.judge.lines),
        Failure::Limit(limit) => limit_error(cursor, limit),
    }
}

fn find_syntax_error(cursor: &mut Cursor<'_, '_>, sound_until: u32) -> Result<ParseError, Exceeded> {
    cursor.run_to(sound_until.saturating_sub(MARGIN)..u32::MAX)?;
    let mut evidence = Evidence::default();
    while evidence.step(cursor)? {}
    syntax_error(cursor, &DeadEnd::of(cursor), &evidence)
}

pub(crate) fn value_error(BadValue(bad): BadValue, lines: &mut Lines<'_>) -> ParseError {
    let (whole, reason) = (bad.span, *bad.why.0);
    let (origin, within) = if bad.is_token { (whole.start, &lines.input[whole.clone()]) } else { (0, lines.input) };
    let part = reason.part.filter(|part| within.get(part.clone()).is_some());
    let span = part.map_or(whole.clone(), |part| origin + part.start..origin + part.end);
    let text = &lines.input[if span.is_empty() { whole } else { span.clone() }];
    // A conversion's error may repeat the text.
    let message = format!("invalid value {}: {}", quoted(text), abridged(&reason.words, 400));
    let mut error = ParseError::new(ErrorKind::Value, lines, span, message);
    error.0.source = reason.source;
    error
}

pub(crate) fn limit_error(cursor: &mut Cursor<'_, '_>, limit: Exceeded) -> ParseError {
    let limits = cursor.judge.budget.limits;
    let message = match limit {
        Exceeded::Input => {
            let most = limits.input_bytes.min(u32::MAX as usize);
            format!("the input has {} bytes, past the limit `input_bytes` of {most}", cursor.input.len())
        }
        Exceeded::Indentation => {
            format!("the next line starts past column {}, the limit for layout rules", u16::MAX - 1)
        }
        Exceeded::Work => {
            format!("the text from here on takes more work than the limit `work_per_byte` of {}", limits.work_per_byte)
        }
        Exceeded::Memory => format!(
            "the text from here on has readings that take more than the limit `memory_per_byte` of {}",
            limits.memory_per_byte
        ),
    };
    let at = cursor.graph.top().end as usize;
    ParseError::new(ErrorKind::Limit, &mut cursor.judge.lines, at..at, message)
}
