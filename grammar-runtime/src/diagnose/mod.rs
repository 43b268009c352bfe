//! Puts a failed parse into words.
//!
//! The fast driver keeps nothing for errors. After a syntax error the input is parsed again with no
//! values, and the last stretch with every token tried first, which gives the exact place and
//! exactly the tokens that could follow.

mod brackets;
mod causes;
mod readings;
mod summary;
mod syntax;
mod unfinished;

use alloc::format;
use core::ops::Range;

use crate::engine::{BadValue, Builder, Exceeded, Failure, Frame, Parser, lr};
use crate::error::{ErrorKind, Lines, ParseError, quoted};
use readings::Readings;
pub(crate) use readings::error as fault_error;
pub(crate) use summary::name_of;
pub(crate) use syntax::{DeadEnd, error as syntax_error};

/// How far before the failure the careful stretch begins, in bytes.
const MARGIN: u32 = 256;

struct NoValues;

impl<'i> Builder<'i> for NoValues {
    fn build(&mut self, _: u16, _: &Frame<'_, 'i>) -> Result<(), BadValue> {
        Ok(())
    }
}

#[cold]
pub(crate) fn explain(parser: &mut Parser<'_, '_>, failure: Failure) -> ParseError {
    let lines = &mut Lines::new(parser.input);
    match failure {
        Failure::Syntax { sound_until } => {
            let error = parser.run_again(&|at| at >= sound_until.saturating_sub(MARGIN)).and_then(|()| {
                parser.layout.evidence = Some(Default::default());
                parser.run_carefully()?;
                let dead_end = parser.dead_end();
                syntax::error(parser, &dead_end, lines)
            });
            error.unwrap_or_else(|limit| limit_error(parser, limit, lines))
        }
        Failure::Ambiguous(span) => {
            let readings = readings::of_ambiguity(parser, span.clone());
            readings::error(ErrorKind::Ambiguous, widen(span), readings, lines)
        }
        Failure::NonAssociative(span) => {
            let readings = readings::of_non_associative(parser, span.clone());
            readings::error(ErrorKind::NonAssociative, widen(span), readings, lines)
        }
        Failure::Value(bad) => value_error(bad, lines),
        Failure::Limit(limit) => limit_error(parser, limit, lines),
    }
}

/// The readings of an `Ambiguous` or a `NonAssociative` span of the parser's input.
pub(crate) fn readings_of(kind: ErrorKind, parser: &mut Parser<'_, '_>, span: Range<u32>) -> Option<Readings> {
    if kind == ErrorKind::Ambiguous {
        readings::of_ambiguity(parser, span)
    } else {
        readings::of_non_associative(parser, span)
    }
}

fn widen(span: Range<u32>) -> Range<usize> {
    span.start as usize..span.end as usize
}

pub(crate) fn value_error(BadValue(bad): BadValue, lines: &mut Lines<'_>) -> ParseError {
    let (span, cause) = *bad;
    // A conversion's error may repeat the text.
    let cause = crate::error::abridged(&cause, 400);
    let message = format!("invalid value {}: {cause}", quoted(&lines.input[span.clone()]));
    ParseError::new(ErrorKind::Value, lines, span, message)
}

pub(crate) fn limit_error(parser: &Parser<'_, '_>, limit: Exceeded, lines: &mut Lines<'_>) -> ParseError {
    let limits = parser.limits;
    let message = match limit {
        Exceeded::Input => {
            let most = limits.input_bytes.min(u32::MAX as usize);
            format!("the input has {} bytes, past the limit `input_bytes` of {most}", parser.input.len())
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
    let at = parser.top().end as usize;
    ParseError::new(ErrorKind::Limit, lines, at..at, message)
}

impl Parser<'_, '_> {
    /// Starts over, and parses with no values until `pause` says so or something fails.
    pub(crate) fn run_again(&mut self, pause: &dyn Fn(u32) -> bool) -> Result<(), Exceeded> {
        *self = self.restarted(self.input);
        match lr::run_until(self.language, self, &mut NoValues, pause) {
            Err(Failure::Limit(limit)) => Err(limit),
            _ => Ok(()),
        }
    }
}
