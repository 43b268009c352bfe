//! Cuts text as a reader would, with no regard to what the parser expects.

use core::ops::Range;

use crate::engine::Cursor;
use crate::grammar::TerminalId;
use crate::limits::Exceeded;

/// What a reader would call one token, whether or not it fits.
#[derive(Clone)]
pub(crate) struct Word {
    /// It is empty at the end of the input.
    pub span: Range<usize>,
    /// The terminal that matches it, if one does.
    pub terminal: Option<u16>,
}

/// The word at `at`, or with `skips` the one after any layout there.
pub(crate) fn word_at(cursor: &mut Cursor<'_, '_>, mut at: usize, skips: bool) -> Result<Word, Exceeded> {
    let (grammar, tables, input) = (cursor.language.grammar(), &cursor.language.tables, cursor.input);
    while at < input.len() {
        // The longest wins, then a token over layout, then a literal over a pattern.
        let mut best = (at, false, false, 0);
        for found in cursor.judge.matches(tables.any_token_row, input, at)? {
            let is_token = usize::from(found.candidate) < tables.terminal_count;
            let is_literal = is_token && grammar.literal(TerminalId(found.candidate)).is_some();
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
    let rest = &input[at..];
    let letters = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    Ok(Word { span: at..at + letters.max(rest.chars().next().map_or(0, char::len_utf8)), terminal: None })
}

/// Whether a terminal or skip matches at `at` in `text`.
pub(super) fn matches(cursor: &mut Cursor<'_, '_>, candidate: u16, text: &str, at: usize) -> Result<bool, Exceeded> {
    let row = cursor.language.tables.any_token_row;
    Ok(cursor.judge.matches(row, text, at)?.iter().any(|found| found.candidate == candidate))
}

/// A terminal or skip that matches all of `text`.
pub(super) fn whole_match(cursor: &mut Cursor<'_, '_>, text: &str) -> Result<Option<u16>, Exceeded> {
    let row = cursor.language.tables.any_token_row;
    Ok(cursor.judge.matches(row, text, 0)?.iter().find(|found| found.end == text.len()).map(|found| found.candidate))
}
