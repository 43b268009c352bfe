//! The parts of an error, as data.

use alloc::string::String;
use core::fmt;
use core::ops::Range;

use super::{Place, quoted};

/// Something that could have come next.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Expected {
    /// The token with this name.
    Token(String),
    /// This text.
    Literal(String),
    /// Nothing more.
    EndOfInput,
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(name) => f.write_str(name),
            Self::Literal(text) => f.write_str(&quoted(text)),
            Self::EndOfInput => f.write_str("end of input"),
        }
    }
}

/// A likely cause of a syntax error, with its own place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Note {
    pub(crate) kind: NoteKind,
    pub(crate) message: String,
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub(crate) place: Place,
    /// Whether it is about an unclosed token that may span lines.
    pub(crate) runs_to_end: bool,
}

/// The kinds of [`Note`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum NoteKind {
    /// A keyword stands where a name would fit.
    KeywordAsName,
    /// A bracket, or a keyword such as `begin`, is never closed. The note is at the opening one.
    UnclosedBracket,
    /// A token such as a string is never closed. The note is at its opening characters.
    UnclosedToken,
    /// The same for a comment.
    UnclosedComment,
    /// A token such as a string has a character that it cannot have. The note is at that character.
    MalformedToken,
    /// An operator is too loose for its place, and brackets would let it stand there. The note is at the found token.
    MissingBrackets,
    /// A line has stopped short, and the parse has failed only later. The note is where it did.
    Consequence,
    /// A clause of an `any_order` comes a second time. The note is at its start.
    RepeatedClause,
}

impl Note {
    /// What kind of cause it is.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// The cause in words.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes that it is about.
    pub fn span(&self) -> Range<usize> {
        self.place.span.clone()
    }

    /// The line on which they start, from 1.
    pub fn line(&self) -> usize {
        self.place.line
    }

    /// The column in which they start, from 1.
    pub fn column(&self) -> usize {
        self.place.column
    }
}

/// One way to read the span of an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Reading {
    pub(crate) production: String,
    pub(crate) selection: Selection,
    pub(crate) shown: String,
}

/// Whether brackets can make a text have just one of its readings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Selection {
    /// This text, in place of the error's span, was parsed and had that reading alone.
    Brackets(String),
    /// No brackets of the grammar select the reading.
    Impossible,
    /// The search for brackets ran out of steps.
    Unknown,
}

impl Reading {
    /// The outermost production that sets it apart from the other readings, as `Sort::Variant`.
    pub fn production(&self) -> &str {
        &self.production
    }

    /// Whether and how brackets select it.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The text of the error's span with the brackets that select it, if any do.
    pub fn text(&self) -> Option<&str> {
        if let Selection::Brackets(text) = &self.selection { Some(text) } else { None }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}
