//! A syntax error: what was found, and what could have come instead.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{causes, summary};
use crate::engine::glr::NodeId;
use crate::engine::{Exceeded, Parser};
use crate::error::{ErrorKind, Expected, Lines, ParseError, listed, quoted};
use crate::tables::Tables;
use crate::tables::format::{END, TerminalFlags};

/// Where the readings that got furthest found no token.
pub(crate) struct DeadEnd {
    /// The start of the text that they cannot take.
    pub at: usize,
    /// The end of the last token that they took.
    pub last_end: usize,
    pub nodes: Vec<NodeId>,
}

/// What a reader would call one token, whether or not it fits.
#[derive(Clone)]
pub(crate) struct Word {
    /// It is empty at the end of the input.
    pub span: Range<usize>,
    /// The terminal that matches it, if one does.
    pub terminal: Option<u16>,
}

impl Parser<'_, '_> {
    /// Where a careful run that has no reading left has ended.
    pub(crate) fn dead_end(&mut self) -> DeadEnd {
        let (at, nodes) = core::mem::take(&mut self.graph.dead_end);
        let at = if nodes.is_empty() { self.top().end } else { at } as usize;
        let last_end = nodes.iter().map(|&node| self.place(node).1 as usize).max().unwrap_or(at);
        DeadEnd { at, last_end, nodes }
    }

    /// The word at `at`, or with `skips` the one after any layout there.
    pub(crate) fn word_at(&mut self, mut at: usize, skips: bool) -> Result<Word, Exceeded> {
        let tables = &self.language.tables;
        while at < self.input.len() {
            // The longest wins, then a token over layout, then a literal over a pattern.
            let mut best = (at, false, false, 0);
            for found in self.matcher.matches(self.language, self.input, tables.any_token_row, at, &mut self.budget)? {
                let is_token = usize::from(found.candidate) < tables.terminal_count;
                let is_literal = is_token && tables.terminal(found.candidate).flags().contains(TerminalFlags::LITERAL);
                if is_token || skips {
                    best = best.max((found.end, is_token, is_literal, found.candidate));
                }
            }
            match best {
                (end, true, _, terminal) => return Ok(Word { span: at..end, terminal: Some(terminal) }),
                (end, ..) if end > at => at = end,
                _ => break,
            }
        }
        let rest = &self.input[at..];
        let letters = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        Ok(Word { span: at..at + letters.max(rest.chars().next().map_or(0, char::len_utf8)), terminal: None })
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

pub(crate) fn error(
    parser: &mut Parser<'_, '_>,
    dead_end: &DeadEnd,
    lines: &mut Lines<'_>,
) -> Result<ParseError, Exceeded> {
    let (tables, input) = (&parser.language.tables, parser.input);
    let &DeadEnd { at, last_end, ref nodes } = dead_end;
    if let Some((span, message)) = parser.context_error((!nodes.is_empty()).then_some(last_end as u32)) {
        return Ok(ParseError::new(ErrorKind::Syntax, lines, span, message));
    }
    if let Some((at, message)) = parser.layout_error((!nodes.is_empty()).then_some(last_end as u32)) {
        return Ok(ParseError::new(ErrorKind::Layout, lines, parser.word_at(at, false)?.span, message));
    }
    let (mut terminals, mut expected) = (Vec::new(), Vec::new());
    for terminal in parser.expected(nodes)? {
        if at == last_end || !tables.terminal(terminal).flags().contains(TerminalFlags::TIGHT) {
            let named = as_expected(tables, terminal);
            // A literal or token is several terminals if `~` stands beside some of its uses.
            if let Err(index) = expected.binary_search(&named) {
                expected.insert(index, named);
                terminals.insert(index, terminal);
            }
        }
    }
    let summary = summary::summarise(parser, nodes, &terminals)?;

    let word = parser.word_at(at, false)?;
    let is_keyword = word.terminal.is_some_and(|it| tables.terminal(it).flags().contains(TerminalFlags::KEYWORD));
    let (span, found) = match &input[word.span.clone()] {
        "" => (last_end..last_end, String::from("end of input")),
        text => (word.span.clone(), format!("{}{}", if is_keyword { "keyword " } else { "" }, quoted(text))),
    };
    let message = match summary[..] {
        [] => format!("unexpected {found}"),
        _ => format!("expected {}, found {found}", listed(&summary, " or ")),
    };
    let mut error = ParseError::new(ErrorKind::Syntax, lines, span, message);
    error.0.notes.extend(causes::likeliest(parser, dead_end, &word, &terminals, lines)?);
    (error.0.expected, error.0.summary) = (expected, summary);
    Ok(error)
}
