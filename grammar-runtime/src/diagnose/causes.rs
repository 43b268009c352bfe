//! Guesses at the mistake behind a syntax error. Each guess is tried on the scanner or the parser first.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use super::summary::name_of;
use super::syntax::{DeadEnd, Word};
use crate::engine::glr::NodeId;
use crate::engine::{Exceeded, Parser};
use crate::error::{Lines, Note, NoteKind, Place, quoted};
use crate::scan::Token;
use crate::tables::format::TerminalFlags;
use crate::tables::{Item, Tables};

/// How many tokens have to parse after a keyword for it to pass as a name.
const TOKENS_AFTER_NAME: usize = 3;
/// How many constructs around the error, and how many tokens after it, are searched for a bracket.
const BRACKET_REACH: usize = 100;

pub(super) fn likeliest(
    parser: &mut Parser<'_, '_>,
    dead_end: &DeadEnd,
    found: &Word,
    expected: &[u16],
    lines: &mut Lines<'_>,
) -> Result<Option<Note>, Exceeded> {
    let (tables, input) = (&parser.language.tables, parser.input);
    let mut runs_to_end = false;
    let (kind, span, message) = if let Some(token) = parser.unfinished_token(dead_end, found, expected)? {
        let what = token.terminal.map_or("a comment".into(), |terminal| name_of(tables, terminal));
        let opener = quoted(&input[token.opener.clone()]);
        if let Some(stop) = token.stop {
            let span = stop..stop + input[stop..].chars().next().map_or(0, char::len_utf8);
            let message = format!("{opener} opens {what}, which cannot go on with {}", quoted(&input[span.clone()]));
            (NoteKind::MalformedToken, span, message)
        } else {
            runs_to_end = token.spans_lines;
            let kind = if token.terminal.is_some() { NoteKind::UnclosedToken } else { NoteKind::UnclosedComment };
            (
                kind,
                token.opener,
                format!("unclosed {opener}: it opens {what}, and no {} follows", quoted(&token.closer)),
            )
        }
    } else if parser.is_meant_as_name(dead_end, found, expected)? {
        let message = format!("{} is a keyword, so it cannot be a name", quoted(&input[found.span.clone()]));
        (NoteKind::KeywordAsName, found.span.clone(), message)
    } else if let Some((opener, closer)) = parser.unclosed_bracket(dead_end)?.filter(|it| !it.0.is_empty()) {
        let message = format!("unclosed {}: its {} is missing", quoted(&input[opener.clone()]), quoted(closer));
        (NoteKind::UnclosedBracket, opener, message)
    } else {
        return Ok(None);
    };
    Ok(Some(Note { kind, message, place: Place::new(lines, span), runs_to_end }))
}

impl<'t> Parser<'t, '_> {
    /// `wanted` if it matches at `at` in `text`, or with none wanted a terminal or skip that takes all the rest.
    pub(super) fn probe(&mut self, text: &str, at: usize, wanted: Option<u16>) -> Result<Option<u16>, Exceeded> {
        let row = self.language.tables.any_token_row;
        let matches = self.matcher.matches(self.language, text, row, at, &mut self.budget)?;
        let found = matches.iter().find(|it| wanted.map_or(it.end == text.len(), |wanted| it.candidate == wanted));
        Ok(found.map(|found| found.candidate))
    }

    /// Whether all of `text` is one piece of layout.
    pub(crate) fn is_layout(&mut self, text: &str) -> Result<bool, Exceeded> {
        Ok(self.probe(text, 0, None)?.is_some_and(|found| usize::from(found) >= self.language.tables.terminal_count))
    }

    /// Whether a name in place of this keyword would let the parse take the next few tokens.
    fn is_meant_as_name(&mut self, dead_end: &DeadEnd, found: &Word, expected: &[u16]) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        if !found.terminal.is_some_and(|it| tables.terminal(it).flags().contains(TerminalFlags::KEYWORD)) {
            return Ok(false);
        }
        let keyword = &self.input[found.span.clone()];
        for &terminal in expected {
            if literal(tables, terminal).is_none() && self.probe(&keyword.repeat(2), 0, Some(terminal))?.is_some() {
                let mark = self.mark();
                self.keep_only(&dead_end.nodes);
                let name = Token { terminal, start: found.span.start as u32, end: found.span.end as u32 };
                let mut fits = self.force(name)?;
                for _ in 0..TOKENS_AFTER_NAME {
                    let Some(position) = self.least_position() else { break };
                    if !self.word_at(position as usize, true)?.span.is_empty() {
                        fits = self.step(true)? && self.least_position().is_some();
                    }
                }
                self.rewind(&mark);
                if fits {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The innermost bracket around the error that the text after it does not close, and the text that would.
    fn unclosed_bracket(&mut self, dead_end: &DeadEnd) -> Result<Option<(Range<usize>, &'t str)>, Exceeded> {
        let Some((opener, closer)) = dead_end.nodes.first().and_then(|&node| self.open_bracket(node)) else {
            return Ok(None);
        };
        let (mut at, mut depth, mut strays) = (dead_end.at, 0, 0);
        for count in 0..BRACKET_REACH {
            let span = self.word_at(at, true)?.span;
            let text = &self.input[span.clone()];
            if text.is_empty() {
                return Ok((count == 0 || is_closer(closer)).then_some((opener, closer)));
            } else if !is_closer(closer) || (depth == 0 && text == closer) {
                break;
            } else if is_opener(text) {
                depth += 1;
            } else if is_closer(text) && depth > 0 {
                depth -= 1;
            } else if is_closer(text) {
                // One that is the error itself may be a stray.
                strays += if count == 0 { 1 } else { 2 };
                if strays > 1 {
                    return Ok(Some((opener, closer)));
                }
            }
            at = span.end;
        }
        Ok(None)
    }

    fn open_bracket(&self, mut node: NodeId) -> Option<(Range<usize>, &'t str)> {
        let tables = &self.language.tables;
        for _ in 0..BRACKET_REACH {
            let state = self.place(node).0;
            let mut depth = tables.only_reduction(state).map_or(1, |done| tables.production(done).arity().max(1));
            if tables.only_reduction(state).is_none() {
                for item in tables.items(tables.state(state)) {
                    depth = depth.max(item.dot);
                    if let Some((position, closer)) = pending_closer(tables, item) {
                        for _ in position + 1..item.dot {
                            node = self.pop(node)?.1;
                        }
                        return Some((self.pop(node)?.0, closer));
                    }
                }
            }
            for _ in 0..depth {
                node = self.pop(node)?.1;
            }
        }
        None
    }
}

/// The position of an opening bracket that an item has taken, and the closing one that it has not.
fn pending_closer<'t>(tables: &Tables<'t>, item: Item) -> Option<(usize, &'t str)> {
    let mut texts = Vec::new();
    for symbol in tables.symbols(tables.production(item.production)) {
        texts.push(literal(tables, symbol).unwrap_or(""));
    }
    let (taken, rest) = texts.split_at(item.dot);
    let last_bracket = taken.iter().rposition(|text| is_opener(text) || is_closer(text));
    if let Some(position) = last_bracket.filter(|&position| is_opener(taken[position])) {
        return Some((position, rest.iter().find(|text| is_closer(text))?));
    }
    let is_word = |text: &&str| text.starts_with(char::is_alphabetic);
    let closer = rest.last().filter(|_| texts.len() > 2).copied().filter(is_word)?;
    taken.first().copied().filter(is_word).map(|_| (0, closer))
}

fn literal<'t>(tables: &Tables<'t>, symbol: u16) -> Option<&'t str> {
    let terminal = tables.terminals().contains(&symbol).then(|| tables.terminal(symbol))?;
    terminal.flags().contains(TerminalFlags::LITERAL).then(|| tables.text(terminal.name()))
}

fn is_opener(text: &str) -> bool {
    text.len() <= 4 && text.bytes().any(|byte| b"([{".contains(&byte)) && !text.ends_with([')', ']', '}', '"', '\''])
}

fn is_closer(text: &str) -> bool {
    text.len() <= 4 && text.ends_with([')', ']', '}']) && !text.bytes().any(|byte| b"([{".contains(&byte))
}
