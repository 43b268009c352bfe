//! Reads the tokens of a `grammar!` block into a tree that still has names.
//!
//! The parser never gives up: it reports the first mistake of an item or production, and keeps what it can of the
//! rest. Productions and patterns are both made of [`Term`]s, so that `resolve` can say what belongs where.

mod aliases;
mod attributes;
mod cursor;
mod items;
mod priorities;
pub(crate) mod spelling;
mod terms;
mod tree;
mod uses;
mod visit;

use proc_macro2::{Span, TokenStream};

pub(crate) use crate::grammar::name_of;
pub(crate) use aliases::Alias;
pub(crate) use cursor::{Cursor, string_of};
pub(crate) use tree::*;

use crate::diagnostic::Diagnostic;

/// How deep groups, repetitions and references between tokens may nest. Later stages recurse this far.
pub(crate) const MAX_DEPTH: usize = 64;

/// Parses a whole block.
pub(crate) fn parse(tokens: TokenStream) -> (Block, Vec<Diagnostic>) {
    let mut cursor = Cursor::new(tokens, Span::call_site());
    let mut parser = Parser { item_words: items::words_not_declared(&cursor), ..Parser::default() };
    while !cursor.is_empty() {
        parser.item(&mut cursor);
    }
    (parser.block, parser.diagnostics)
}

#[derive(Default)]
struct Parser {
    block: Block,
    diagnostics: Vec<Diagnostic>,
    /// The words that start an item and name no sort or token, and so betray a missing `;`.
    item_words: Vec<&'static str>,
    /// Whether the current item or production has an error, after which the parser only guesses.
    recovering: bool,
    /// Whether the next term is a name that was split off the end of a literal.
    after_suffix: bool,
}

impl Parser {
    /// Reports a mistake that leaves the parser unsure of what follows.
    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.slip(span, message);
        self.recovering = true;
    }

    /// Reports a mistake whose meaning is clear.
    fn slip(&mut self, span: Span, message: impl Into<String>) {
        if !self.recovering {
            self.diagnostics.push(Diagnostic::error(span, message));
        }
    }

    fn expected(&mut self, cursor: &Cursor, what: &str) {
        self.error(cursor.span(), format!("expected {what}, found {}", cursor.describe()));
    }
}
