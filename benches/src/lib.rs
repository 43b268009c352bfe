//! Puts bindwise's parsers and their peers side by side.

use workload::{Entrant, Run, expressions, json};

/// A language that every peer has a parser for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    /// RFC 8259.
    Json,
    /// Ten levels of operators.
    Expressions,
}

impl Language {
    /// Both languages.
    pub const ALL: [Self; 2] = [Self::Json, Self::Expressions];

    /// The name that reports show.
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "JSON",
            Self::Expressions => "Expressions",
        }
    }

    /// A typical text of about `size` bytes.
    pub fn text(self, size: usize) -> &'static str {
        match self {
            Self::Json => json::document(size).leak(),
            Self::Expressions => expressions::program(size).leak(),
        }
    }

    /// A 20-byte text.
    pub fn tiny_text(self) -> &'static str {
        match self {
            Self::Json => json::TINY,
            Self::Expressions => expressions::TINY,
        }
    }

    /// Every parser with its name, bindwise's first.
    pub fn parsers(self) -> Vec<(&'static str, Run)> {
        fn join<T>(ours: &[Entrant<T>], peers: &[Entrant<T>]) -> Vec<(&'static str, Run)> {
            ours.iter().chain(peers).map(|entrant| (entrant.name, entrant.run)).collect()
        }
        match self {
            Self::Json => join(subjects::JSON, peers::json::ENTRANTS),
            Self::Expressions => join(subjects::EXPRESSIONS, peers::expressions::ENTRANTS),
        }
    }
}
