//! What a parse of bad input returns.

pub(crate) mod cause;
mod details;
mod excerpt;
#[cfg(feature = "miette")]
mod miette;
pub(crate) mod position;
mod repair;
mod source;
mod width;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use cause::ErrorAt;
pub use details::{Expected, Note, NoteKind, Reading, Selection};
pub(crate) use excerpt::{Place, abridged, quoted};
pub(crate) use position::Lines;
pub use repair::Edit;
pub(crate) use repair::apply;

/// How many of the changes of a repair its message lists.
const MOST_EDITS_SHOWN: usize = 3;

/// Why a text has no tree, and where.
///
/// `Display` gives `line:column: message`, then the line with a caret, the notes, the readings and the repair.
/// The alternate form, `{:#}`, gives only the first of those lines. All of it is also there as data.
#[derive(Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ParseError(pub(crate) Box<Details>);

#[derive(Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Details {
    pub kind: ErrorKind,
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub place: Place,
    pub message: String,
    pub found: Option<String>,
    pub expected: Vec<Expected>,
    pub summary: Vec<String>,
    pub notes: Vec<Note>,
    pub readings: Vec<Reading>,
    pub more_readings: bool,
    pub repair: Vec<Edit>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub source: source::Source,
}

/// The kinds of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum ErrorKind {
    /// No reading can take a token, or the input ends early.
    Syntax,
    /// The text has more than one tree.
    Ambiguous,
    /// Operators meet that are `non_assoc` or `non_nested`.
    NonAssociative,
    /// The text breaks a layout rule.
    Layout,
    /// A token's text does not convert to its type, or an action fails.
    Value,
    /// The parse would pass one of its [`Limits`](crate::Limits).
    Limit,
}

impl ParseError {
    pub(crate) fn new(kind: ErrorKind, lines: &mut Lines<'_>, span: Range<usize>, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            found: (!span.is_empty()).then(|| lines.input[span.clone()].to_string()),
            place: Place::new(lines, span),
            message,
            expected: Vec::new(),
            summary: Vec::new(),
            notes: Vec::new(),
            readings: Vec::new(),
            more_readings: false,
            repair: Vec::new(),
            source: source::Source::default(),
        }))
    }

    /// The same with all of its spans later by `distance`, which wraps around.
    pub(crate) fn moved(mut self, distance: usize) -> Self {
        let Details { place, notes, repair, .. } = &mut *self.0;
        let of_notes = notes.iter_mut().map(|note| &mut note.place.span);
        for span in of_notes.chain(repair.iter_mut().map(|edit| &mut edit.span)).chain([&mut place.span]) {
            *span = span.start.wrapping_add(distance)..span.end.wrapping_add(distance);
        }
        self
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The guilty bytes of the input. If the input ends early, this is empty, at the end of the last token.
    pub fn span(&self) -> Range<usize> {
        self.0.place.span.clone()
    }

    /// The line on which the span starts, from 1. `\n`, `\r\n` and `\r` each end a line.
    pub fn line(&self) -> usize {
        self.0.place.line
    }

    /// The column in which the span starts, from 1, in characters. A tab goes to the next stop (9, 17, ..).
    pub fn column(&self) -> usize {
        self.0.place.column
    }

    /// That line as it is shown, escaped and cut around the span, and the terminal cells that the carets mark.
    pub fn excerpt(&self) -> (&str, Range<usize>) {
        (&self.0.place.excerpt, self.0.place.carets.clone())
    }

    /// The text of the span, or `None` if that is empty.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// For a syntax error, all that could have come next, sorted.
    pub fn expected(&self) -> &[Expected] {
        &self.0.expected
    }

    /// The same as the message words it, with a phrase such as `an expression` in place of many tokens.
    pub fn expected_summary(&self) -> &[String] {
        &self.0.summary
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The likely causes of a syntax error.
    pub fn notes(&self) -> &[Note] {
        &self.0.notes
    }

    /// For an `Ambiguous` or a `NonAssociative` error, the ways to read the span. There are at most eight.
    pub fn readings(&self) -> &[Reading] {
        &self.0.readings
    }

    /// Whether there may be readings that [`readings`](Self::readings) leaves out.
    pub fn has_more_readings(&self) -> bool {
        self.0.more_readings
    }

    /// What `recover` changed to get past this error, in the order of the text. `parse` changes nothing.
    pub fn repair(&self) -> &[Edit] {
        &self.0.repair
    }

    /// The repair as a message lists it, with its places as `locate` counts them.
    #[doc(hidden)]
    pub fn repair_lines(&self, locate: Option<repair::Locate<'_>>) -> Vec<String> {
        let mut lines = Vec::new();
        for edit in self.repair().iter().take(MOST_EDITS_SHOWN) {
            lines.push(format!("repair: {}", edit.relocated(locate)));
        }
        if let (Some(last), more @ 1..) = (lines.last_mut(), self.repair().len().saturating_sub(MOST_EDITS_SHOWN)) {
            *last += &format!(", and made {more} more changes");
        }
        lines
    }

    /// The readings as a message lists them, if there are any.
    pub fn help(&self) -> Option<String> {
        let mut help = String::from(match self.readings() {
            [] => return None,
            all if all.iter().all(|reading| reading.text().is_some()) => "say which is meant:",
            _ => "the readings are:",
        });
        for reading in self.readings() {
            help += "\n    ";
            help += &reading.shown;
        }
        Some(help + if self.0.more_readings { "\n    and perhaps others" } else { "" })
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { place, message, notes, .. } = &*self.0;
        write!(f, "{}:{}: {message}", place.line, place.column)?;
        if f.alternate() {
            return Ok(());
        }
        place.show(f)?;
        for note in notes {
            if note.place.span.start == place.span.start {
                write!(f, "\nnote: {}", note.message)?;
            } else {
                write!(f, "\nnote: {}:{}: {}", note.place.line, note.place.column, note.message)?;
                note.place.show(f)?;
            }
        }
        if let Some(help) = self.help() {
            write!(f, "\nhelp: {help}")?;
        }
        for line in self.repair_lines(None) {
            write!(f, "\n{line}")?;
        }
        Ok(())
    }
}

/// `unwrap` and `main` show an error through `Debug`, so it leaves out what the message already says.
impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseError")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("line", &self.line())
            .field("column", &self.column())
            .field("message", &self.message())
            .finish_non_exhaustive()
    }
}

/// The source of a `Value` error is the error of the conversion or the action, if that is an `Error + Send + Sync`.
impl core::error::Error for ParseError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.get()
    }
}

/// `a`, `a or b`, `a, b or c`.
pub(crate) fn listed(items: &[String], conjunction: &str) -> String {
    let mut text = String::new();
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            text += if index + 1 == items.len() { conjunction } else { ", " };
        }
        text += item;
    }
    text
}
