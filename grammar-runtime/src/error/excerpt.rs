//! The user's text as messages show it: cut short, and with nothing that a terminal acts on.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use super::Lines;
use super::width::cells;

/// How many characters of a line are shown before the place, and how many from it on.
const BEFORE: usize = 60;
const AFTER: usize = 60;

/// A span with its own copy of the line on which it starts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Place {
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
    pub excerpt: String,
    /// In terminal cells.
    pub carets: Range<usize>,
}

impl Place {
    pub fn new(lines: &mut Lines<'_>, span: Range<usize>) -> Self {
        let (line, column) = lines.locate(span.start);
        let (before, after) = lines.input.split_at(span.start);
        let before = before.strip_prefix('\u{feff}').unwrap_or(before);
        let mut excerpt = String::new();
        let mut from = before.len();
        for (count, (at, character)) in before.char_indices().rev().enumerate() {
            if matches!(character, '\n' | '\r') {
                break;
            } else if count == BEFORE {
                excerpt.push('…');
                break;
            }
            from = at;
        }
        let mut first = excerpt.chars().count();
        for character in before[from..].chars() {
            first += push_in_line(&mut excerpt, character);
        }
        let mut width = 0;
        for (count, (at, character)) in after.char_indices().enumerate() {
            if matches!(character, '\n' | '\r') {
                break;
            } else if count == AFTER {
                excerpt.push('…');
                break;
            }
            let taken = push_in_line(&mut excerpt, character);
            width += if at < span.len() { taken } else { 0 };
        }
        Self { span, line, column, excerpt, carets: first..first + width.max(1) }
    }

    /// Writes the line and the carets, each after a line break.
    pub fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.line.to_string();
        let (gutter, indent, width) = (number.len(), self.carets.start, self.carets.len());
        write!(f, "\n {number} | {}\n {:gutter$} | {:indent$}{:^<width$}", self.excerpt, "", "", "")
    }
}

fn push_in_line(shown: &mut String, character: char) -> usize {
    if character != '\t' {
        return push_escaped(shown, character);
    }
    *shown += "    ";
    4
}

/// Appends a character or its escape, and returns how many cells that takes.
fn push_escaped(shown: &mut String, character: char) -> usize {
    if let Some(width) = cells(character) {
        shown.push(character);
        return width;
    }
    let before = shown.len();
    for part in character.escape_debug() {
        shown.push(part);
    }
    shown.len() - before
}

/// The start of a text, in backticks.
pub(crate) fn quoted(text: &str) -> String {
    let mut shown = String::from("`");
    for (count, character) in text.chars().enumerate() {
        if count == AFTER {
            shown.push('…');
            break;
        }
        push_escaped(&mut shown, character);
    }
    shown + "`"
}

/// A text on one line, without its middle if it has more than `most` characters.
pub(crate) fn abridged(text: &str, most: usize) -> String {
    let length = text.chars().count();
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        if length > most && (most / 2..length - most / 2).contains(&count) {
            shown += if count == most / 2 { "…" } else { "" };
        } else if !character.is_ascii_whitespace() {
            push_escaped(&mut shown, character);
        } else if !shown.ends_with(' ') {
            shown.push(' ');
        }
    }
    shown
}
