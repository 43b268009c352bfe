//! The scanner: one DFA, with a starting row for each set of tokens that a state allows.
//!
//! [`quick`] settles nearly every token in one pass. Where it cannot, [`Matcher`] lists every match.

mod escapes;
mod matcher;

pub(crate) use matcher::{Match, Matcher};

use crate::tables::format::{ROW_UNIT, cell, column};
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
fn class_at(tables: &Tables<'_>, input: &str, at: usize) -> (usize, usize) {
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

/// Skips layout from `at` on, and finds the longest token after it.
#[inline(always)]
pub(crate) fn quick(tables: &Tables<'_>, input: &str, mut first_row: u16, mut at: usize) -> Scanned {
    let bytes = input.as_bytes();
    loop {
        let mut next = cell_for(tables, first_row, bytes, at);
        while next == cell::BLANK {
            at += 1;
            next = cell_for(tables, first_row, bytes, at);
        }
        let start = at;
        let mut row = first_row;
        loop {
            while next < cell::TOKEN {
                row = next;
                // A loop of its own for a row that leads to itself: no step waits for the one before.
                loop {
                    at += 1;
                    next = cell_for(tables, row, bytes, at);
                    if next != row {
                        break;
                    }
                }
            }
            let token = |base: u16| Token { terminal: next - base, start: start as u32, end: at as u32 };
            if next < cell::CONTESTED {
                return Scanned::Certain(token(cell::TOKEN));
            } else if next < cell::BLANK {
                return Scanned::Likely(token(cell::CONTESTED));
            } else if next != cell::DECODE {
                break;
            }
            let (class, length) = wide_class_at(tables, input, at);
            next = column_of(tables, row, class);
            if next < cell::TOKEN {
                at += length - 1;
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
