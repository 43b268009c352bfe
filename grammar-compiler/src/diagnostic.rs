//! What the compiler tells a grammar's author.

use proc_macro2::Span;

/// One message, at one place in the grammar.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether the grammar still compiles.
    pub severity: Severity,
    /// The guilty token.
    pub span: Span,
    /// A lower-case first line, then any example and fix on further lines.
    pub message: String,
}

/// Whether a [`Diagnostic`] stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No parser is generated.
    Error,
    /// The parser is generated all the same.
    Warning,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into() }
    }
}
