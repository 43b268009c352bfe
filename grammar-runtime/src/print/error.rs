//! Why a tree or a source has no printed text.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

use crate::ParseError;

/// Why no text expresses a tree, or why a source cannot be formatted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PrintError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Details {
    kind: PrintErrorKind,
    span: Range<usize>,
    message: String,
    cause: Option<ParseError>,
}

/// The kinds of [`PrintError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum PrintErrorKind {
    /// A value is no text of its token: a name that is a keyword, or an infinite float.
    Token,
    /// A list that needs an element has none.
    EmptyList,
    /// A node cannot stand where it is, and no bracket helps.
    Misplaced,
    /// Every text that was tried reads as another tree, as several, or as none.
    Misread,
    /// The source to format does not parse.
    Parse,
    /// A list has more or fewer elements than its count, such as `{2,4}`, allows.
    ListLength,
    /// The sort can hold the value of an action, for which no text is known.
    Action,
    /// An end of the range to format lies outside the source or inside a character.
    Range,
}

impl PrintError {
    pub(crate) fn new(kind: PrintErrorKind, span: Range<usize>, message: String) -> Self {
        Self(Box::new(Details { kind, span, message, cause: None }))
    }

    /// What kind of error it is.
    pub fn kind(&self) -> PrintErrorKind {
        self.0.kind
    }

    /// The span of the guilty node, or the guilty bytes of the source.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// For the kind [`Parse`](PrintErrorKind::Parse), what is wrong with the source.
    pub fn parse_error(&self) -> Option<&ParseError> {
        self.0.cause.as_ref()
    }
}

impl From<ParseError> for PrintError {
    fn from(cause: ParseError) -> Self {
        let mut error = Self::new(PrintErrorKind::Parse, cause.span(), String::new());
        error.0.cause = Some(cause);
        error
    }
}

impl fmt::Display for PrintError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.cause {
            Some(cause) => cause.fmt(f),
            None => f.write_str(&self.0.message),
        }
    }
}

impl core::error::Error for PrintError {}
