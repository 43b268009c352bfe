//! Puts a failed parse into words.
//!
//! The fast driver keeps nothing for errors. After a syntax error the input is parsed again with no
//! values, and the last stretch with every token tried first, which gives the exact place and
//! exactly the tokens that could follow.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{BadValue, Builder, Exceeded, Failure, Frame, Parser, lr};
use crate::error::{ErrorKind, Expected, ParseError, quoted};
use crate::tables::format::{END, TerminalFlags};

/// How far before the failure the careful stretch begins, in bytes.
const MARGIN: u32 = 256;

struct NoValues;

impl<'i> Builder<'i> for NoValues {
    fn build(&mut self, _: u16, _: &Frame<'_, 'i>) -> Result<(), BadValue> {
        Ok(())
    }
}

#[cold]
pub(super) fn explain(parser: &mut Parser<'_, '_>, failure: Failure) -> ParseError {
    let input = parser.input;
    let widen = |span: Range<u32>| span.start as usize..span.end as usize;
    match failure {
        Failure::Syntax { sound_until } => {
            *parser = Parser::new(parser.language, parser.entry, input, parser.limits);
            syntax_error(parser, sound_until.saturating_sub(MARGIN)).unwrap_or_else(|limit| limit_error(parser, limit))
        }
        Failure::Ambiguous(span) => {
            let message = format!("{} can be read in more than one way", quoted(&input[widen(span.clone())]));
            ParseError::new(ErrorKind::Ambiguous, input, widen(span), message)
        }
        Failure::NonAssociative(span) => {
            let text = quoted(&input[widen(span.clone())]);
            let message = format!("{text} needs brackets: its operators do not associate");
            ParseError::new(ErrorKind::NonAssociative, input, widen(span), message)
        }
        Failure::Value(BadValue(bad)) => {
            let (span, cause) = *bad;
            let message = format!("invalid value {}: {cause}", quoted(&input[span.clone()]));
            ParseError::new(ErrorKind::Value, input, span, message)
        }
        Failure::Limit(limit) => limit_error(parser, limit),
    }
}

fn limit_error(parser: &Parser<'_, '_>, limit: Exceeded) -> ParseError {
    let limits = parser.limits;
    let message = match limit {
        Exceeded::Input => {
            let most = limits.input_bytes.min(u32::MAX as usize);
            format!("the input has {} bytes, past the limit `input_bytes` of {most}", parser.input.len())
        }
        Exceeded::Indentation => format!("the next line starts past column {}, the limit for layout rules", u16::MAX),
        Exceeded::Work => {
            format!("the text from here on takes more work than the limit `work_per_byte` of {}", limits.work_per_byte)
        }
        Exceeded::Memory => format!(
            "the text from here on has readings that take more than the limit `memory_per_byte` of {}",
            limits.memory_per_byte
        ),
    };
    let at = parser.top().end as usize;
    ParseError::new(ErrorKind::Limit, parser.input, at..at, message)
}

fn syntax_error(parser: &mut Parser<'_, '_>, careful_from: u32) -> Result<ParseError, Exceeded> {
    let language = parser.language;
    if let Err(Failure::Limit(limit)) = lr::run_until(language, parser, &mut NoValues, |at| at >= careful_from) {
        return Err(limit);
    }
    parser.layout.evidence = Some(Default::default());
    parser.run_carefully()?;
    let (at, nodes) = core::mem::take(&mut parser.graph.dead_end);
    let at = if nodes.is_empty() { parser.top().end } else { at } as usize;
    let last_end = nodes.iter().map(|&node| parser.place(node).1 as usize).max().unwrap_or(at);

    if let Some((at, message)) = parser.layout_error((!nodes.is_empty()).then_some(last_end as u32)) {
        return Ok(ParseError::new(ErrorKind::Layout, parser.input, at..found_at(parser, at)?.0, message));
    }

    let mut expected: Vec<Expected> = Vec::new();
    for terminal in parser.expected(&nodes)? {
        let record = language.tables.terminal(terminal);
        let name = String::from(language.tables.text(record.name()));
        if record.flags().contains(TerminalFlags::TIGHT) && at > last_end {
            continue;
        }
        expected.push(match terminal {
            END => Expected::EndOfInput,
            _ if record.flags().contains(TerminalFlags::LITERAL) => Expected::Literal(name),
            _ => Expected::Token(name),
        });
    }
    expected.sort();
    expected.dedup();

    let input = parser.input;
    if at == input.len() {
        return Ok(ParseError::syntax(input, last_end..last_end, "end of input", expected));
    }
    let (end, is_keyword) = found_at(parser, at)?;
    let found = format!("{}{}", if is_keyword { "keyword " } else { "" }, quoted(&input[at..end]));
    Ok(ParseError::syntax(input, at..end, &found, expected))
}

/// The end of what a reader would call the token at `at`, and whether it is a keyword.
fn found_at(parser: &mut Parser<'_, '_>, at: usize) -> Result<(usize, bool), Exceeded> {
    let tables = &parser.language.tables;
    let matches =
        parser.matcher.matches(parser.language, parser.input, tables.any_token_row, at, &mut parser.budget)?;
    let tokens = matches.iter().filter(|found| usize::from(found.candidate) < tables.terminal_count);
    let longest = tokens
        .map(|found| (found.end, tables.terminal(found.candidate).flags().contains(TerminalFlags::KEYWORD)))
        .max();
    Ok(longest.unwrap_or_else(|| {
        let rest = &parser.input[at..];
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        (at + word.max(rest.chars().next().map_or(0, char::len_utf8)), false)
    }))
}
