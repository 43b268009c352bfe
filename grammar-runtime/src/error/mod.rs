//! What a parse of bad input returns.

pub(crate) mod position;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// Why a text has no tree, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    line: usize,
    column: usize,
    message: String,
    found: Option<String>,
    expected: Vec<Expected>,
}

/// The kinds of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No reading can take a token, or the input ends early.
    Syntax,
    /// The text has more than one tree.
    Ambiguous,
    /// Operators meet that are `non_assoc` or `non_nested`.
    NonAssociative,
    /// The text breaks a layout rule.
    Layout,
    /// A token's text does not convert to its type.
    Value,
    /// The parse would pass one of its [`Limits`](crate::Limits).
    Limit,
}

/// Something that could have come next.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Expected {
    /// The token with this name.
    Token(String),
    /// This text.
    Literal(String),
    /// Nothing more.
    EndOfInput,
}

impl ParseError {
    pub(crate) fn new(kind: ErrorKind, input: &str, span: Range<usize>, message: String) -> Self {
        let (line, column) = position::line_and_column(input, span.start);
        let found = (!span.is_empty()).then(|| input[span.clone()].to_string());
        Self(Box::new(Details { kind, span, line, column, message, found, expected: Vec::new() }))
    }

    pub(crate) fn syntax(input: &str, span: Range<usize>, found: &str, expected: Vec<Expected>) -> Self {
        let names: Vec<String> = expected.iter().map(ToString::to_string).collect();
        let message = match names.split_last() {
            None => format!("unexpected {found}"),
            Some((only, [])) => format!("expected {only}, found {found}"),
            Some((last, others)) => format!("expected {} or {last}, found {found}", others.join(", ")),
        };
        let mut error = Self::new(ErrorKind::Syntax, input, span, message);
        error.0.expected = expected;
        error
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The guilty bytes of the input. If the input ends early, this is empty, at the end of the last token.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span starts, from 1. `\n`, `\r\n` and `\r` each end a line.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column in which the span starts, from 1, in characters. A tab goes to the next stop (9, 17, ..).
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The text of the span, or `None` if that is empty.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// For a syntax error, all that could have come next, sorted.
    pub fn expected(&self) -> &[Expected] {
        &self.0.expected
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.0.line, self.0.column, self.0.message)
    }
}

impl core::error::Error for ParseError {}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(name) => f.write_str(name),
            Self::Literal(text) => f.write_str(&quoted(text)),
            Self::EndOfInput => f.write_str("end of input"),
        }
    }
}

/// Some of the user's text for a message: in backticks, cut short, and with nothing that a terminal acts on.
pub(crate) fn quoted(text: &str) -> String {
    const MOST: usize = 60;
    let mut shown = String::from("`");
    for character in text.chars().take(MOST) {
        match character {
            '\\' | '"' | '\'' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown + if text.chars().nth(MOST).is_some() { "…`" } else { "`" }
}
