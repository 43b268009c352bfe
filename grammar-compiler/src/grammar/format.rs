//! What `#[format(..)]` says.

use super::{Grammar, Lexeme, Symbol, SymbolKind};
use crate::span::Span;

/// The settings of `#![format(..)]`.
#[derive(Clone, Debug)]
pub struct FormatSettings {
    /// The columns in one step of indentation.
    pub indent: u8,
    /// The most blank lines in a row that the formatter keeps.
    pub blank_lines: u8,
    /// The spaces between a token and the comment that ends its line.
    pub comment_gap: u8,
    /// The comments that turn the formatter off and on, and where each stands.
    pub switches: [Option<(String, crate::span::Span)>; 2],
}

impl Default for FormatSettings {
    fn default() -> Self {
        Self { indent: 4, blank_lines: 1, comment_gap: 1, switches: [None, None] }
    }
}

/// One wish about some symbols of a production.
#[derive(Clone, Debug)]
pub struct Hint {
    /// What is wished.
    pub wish: Wish,
    /// A label, the name of a sort or token, or a literal's text.
    pub selector: String,
    /// Whether the selector is a literal.
    pub is_literal: bool,
    /// Where it stands.
    pub span: Span,
}

/// How a symbol is to be laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wish {
    /// On indented lines of its own.
    Block,
    /// At the start of a line.
    LineBefore,
    /// At the end of one.
    LineAfter,
    /// At the start of a line if its node does not fit on one.
    BreakBefore,
    /// On an indented line if it does not fit itself.
    Wrap,
    /// With as many elements on a line as fit.
    Fill,
    /// Never wrapped.
    Hug,
    /// Directly after what comes before.
    NoSpaceBefore,
    /// Directly before what comes after.
    NoSpaceAfter,
    /// After a space.
    SpaceBefore,
    /// Before one.
    SpaceAfter,
    /// With its later lines indented.
    Nest,
}

impl Wish {
    /// Each with its name in the attribute.
    pub const ALL: [(&str, Self); 12] = [
        ("block", Self::Block),
        ("line_before", Self::LineBefore),
        ("line_after", Self::LineAfter),
        ("break_before", Self::BreakBefore),
        ("wrap", Self::Wrap),
        ("fill", Self::Fill),
        ("hug", Self::Hug),
        ("no_space_before", Self::NoSpaceBefore),
        ("no_space_after", Self::NoSpaceAfter),
        ("space_before", Self::SpaceBefore),
        ("space_after", Self::SpaceAfter),
        ("nest", Self::Nest),
    ];
}

impl Hint {
    /// Whether it names this literal or token.
    pub fn selects_lexeme(&self, grammar: &Grammar, lexeme: &Lexeme) -> bool {
        match lexeme {
            Lexeme::Literal(literal) => self.is_literal && literal.text == self.selector,
            Lexeme::Token(token) => self.names(&grammar.token(*token).name),
        }
    }

    /// Whether it names this symbol's label or sort.
    pub fn selects(&self, grammar: &Grammar, symbol: &Symbol) -> bool {
        symbol.label.as_ref().is_some_and(|label| self.names(label))
            || matches!(&symbol.kind, SymbolKind::Sort(used) if self.names(&grammar.sort(used.sort).name))
    }

    fn names(&self, name: &proc_macro2::Ident) -> bool {
        !self.is_literal && super::name_of(name) == self.selector
    }
}
