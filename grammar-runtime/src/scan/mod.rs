//! The scanner: one DFA, with a starting row for each set of tokens that a state allows.
//!
//! [`quick`] settles nearly every token in one pass. Where it cannot, [`Scanner`] lists every match.

mod escapes;
mod lookahead;
mod memory;
mod scanner;
mod search;
mod step;
mod words;

pub(crate) use lookahead::sees;
pub(crate) use scanner::{Lexicon, Scanner};
pub(crate) use search::Match;
pub(crate) use step::step_at;

use crate::tables::format::{ROW_UNIT, TerminalFlags, cell, column};
use crate::tables::{Tables, cell_at};

/// A terminal and where it lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Token {
    pub terminal: u16,
    pub start: u32,
    pub end: u32,
}

/// What one pass over the DFA found.
pub(crate) enum Scanned {
    /// The only token that matches.
    Certain(Token),
    /// The best match, which is the next token if the reading can take it.
    Likely(Token),
    /// Only the full list of matches can tell.
    Unsure,
}

#[inline(always)]
pub(crate) fn column_of(tables: &Tables<'_>, row: u16, column: usize) -> u16 {
    cell_at(tables.scan_cells, usize::from(row) * ROW_UNIT + column)
}

#[inline(always)]
fn cell_for(tables: &Tables<'_>, row: u16, bytes: &[u8], at: usize) -> u16 {
    match bytes.get(at) {
        Some(&byte) => column_of(tables, row, usize::from(tables.byte_classes[usize::from(byte)])),
        None => column_of(tables, row, column::END),
    }
}

/// The class of the character at `at`, and its length.
#[inline]
pub(crate) fn class_at(tables: &Tables<'_>, input: &str, at: usize) -> (usize, usize) {
    match input.as_bytes().get(at) {
        Some(&byte) if byte.is_ascii() && byte != b'\\' => (usize::from(tables.byte_classes[usize::from(byte)]), 1),
        _ => wide_class_at(tables, input, at),
    }
}

#[inline(never)]
fn wide_class_at(tables: &Tables<'_>, input: &str, at: usize) -> (usize, usize) {
    match input[at..].chars().next() {
        None => (column::END, 0),
        Some('\\') => escapes::class_at_backslash(tables, input, at),
        Some(wide) => (tables.char_class(wide), wide.len_utf8()),
    }
}

/// The class of the character before `at`, or that of the input's end if only a byte order mark is.
#[inline(never)]
fn class_before(tables: &Tables<'_>, input: &str, at: usize) -> usize {
    let start = tables.malformed_escape_class.and_then(|_| escapes::start_of_escape_before(input, at));
    let escape = start.map(|start| (class_at(tables, input, start), start)).filter(|&((_, size), it)| it + size == at);
    match (escape, input[..at].char_indices().next_back()) {
        (Some(((class, _), _)), _) => class,
        (_, None | Some((0, '\u{feff}'))) => column::END,
        (_, Some((start, _))) => class_at(tables, input, start).0,
    }
}

/// Whether a token that ends at `at` has word characters on both sides of its end. That is known only in a grammar with
/// a literal that gives way.
pub(crate) fn is_inside_word(tables: &Tables<'_>, input: &str, at: usize) -> bool {
    let is_word = |class| step_at(tables, tables.word_row, class).next != 0;
    tables.word_row != 0 && is_word(class_at(tables, input, at).0) && is_word(class_before(tables, input, at))
}

/// Whether a character is among the word characters, if the grammar names its own.
pub(crate) fn is_named_word_character(tables: &Tables<'_>, character: char) -> bool {
    let class = class_at(tables, character.encode_utf8(&mut [0; 4]), 0).0;
    tables.word_row != 0 && step_at(tables, tables.word_row, class).next != 0
}

/// Whether a token is a literal that ends inside a word, and so loses to any other that fits and does not.
pub(crate) fn gives_way(tables: &Tables<'_>, input: &str, token: Token) -> bool {
    tables.terminal(token.terminal).flags().contains(TerminalFlags::GIVES_WAY)
        && is_inside_word(tables, input, token.end as usize)
}

/// The end of the run of `row` that goes on at `at`, or an offset in the input's last eight bytes.
///
/// Eight bytes are judged at a time with no branch, so a short run costs no misprediction.
#[inline(always)]
fn end_of_run(tables: &Tables<'_>, row: u16, bytes: &[u8], mut at: usize) -> usize {
    let ends = &tables.scan_runs[usize::from(column_of(tables, row, column::RUN))];
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        let end = |index: usize| u32::from(ends[usize::from(chunk[index])]);
        let low = end(0) + 2 * end(1) + 4 * (end(2) + 2 * end(3));
        let high = end(4) + 2 * end(5) + 4 * (end(6) + 2 * end(7));
        if low | high != 0 {
            return at + (low + 16 * high).trailing_zeros() as usize;
        }
        at += 8;
    }
    at
}

/// Skips layout from `at` on, and finds the longest token after it.
#[inline(always)]
pub(crate) fn quick(tables: &Tables<'_>, input: &str, mut first_row: u16, mut at: usize) -> Scanned {
    const ENDS_AFTER: u16 = cell::TOKEN + cell::AFTER;
    let bytes = input.as_bytes();
    loop {
        let mut next = cell_for(tables, first_row, bytes, at);
        if next == cell::BLANK {
            at += 1;
            next = cell_for(tables, first_row, bytes, at);
            while next == cell::BLANK {
                at = end_of_run(tables, first_row, bytes, at + 1);
                next = cell_for(tables, first_row, bytes, at);
            }
        }
        let start = at;
        // Each way to end has a branch of its own. The processor then guesses where the next token starts, where
        // arithmetic on the cell would make it wait for the tables.
        let token = |terminal: u16, end: usize| Token { terminal, start: start as u32, end: end as u32 };
        if (ENDS_AFTER..cell::CONTESTED).contains(&next) {
            return Scanned::Certain(token(next - ENDS_AFTER, at + 1));
        }
        let mut row = first_row;
        loop {
            if next < cell::TOKEN {
                row = next;
                at += 1;
                if row >= tables.first_run_row {
                    at = end_of_run(tables, row, bytes, at);
                }
                next = cell_for(tables, row, bytes, at);
            } else if next < ENDS_AFTER {
                return Scanned::Certain(token(next - cell::TOKEN, at));
            } else if next < cell::CONTESTED {
                return Scanned::Certain(token(next - ENDS_AFTER, at + 1));
            } else if next < cell::BLANK {
                return Scanned::Likely(token(next & (cell::AFTER - 1), at + usize::from(next & cell::AFTER != 0)));
            } else if next == cell::DECODE {
                let (class, length) = wide_class_at(tables, input, at);
                next = column_of(tables, row, class);
                if next < cell::TOKEN || (next < cell::BLANK && next & cell::AFTER != 0) {
                    at += length - 1;
                }
            } else {
                break;
            }
        }
        let after_layout = column_of(tables, first_row, column::AFTER_LAYOUT);
        // Layout may lose to a shorter token only where some token allows no layout before it.
        if next != cell::LAYOUT && (next != cell::CONTESTED_LAYOUT || after_layout != first_row) {
            return Scanned::Unsure;
        }
        first_row = after_layout;
    }
}
