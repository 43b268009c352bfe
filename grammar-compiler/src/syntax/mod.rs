//! Reads the tokens of a `grammar!` block into a tree that still has names.
//!
//! The parser never gives up: it reports the first mistake of an item or production, and keeps what it can of the
//! rest. Productions and patterns are both made of [`Term`]s, so that `resolve` can say what belongs where.

mod actions;
mod attributes;
mod counts;
mod cursor;
mod items;
mod priorities;
mod rust_code;
mod shared_layout;
mod spelling;
mod term;
mod terms;
mod tree;
mod uses;

use proc_macro2::TokenStream;

pub(crate) use attributes::{
    Attribute, CHANGE_FLAGS, Call, Code, FOR_CONTEXT, FOR_LAYOUT, PRODUCTION_FLAGS, TEST_FLAGS,
};
pub(crate) use counts::MAX_COUNT;
pub(crate) use cursor::{Cursor, Name};
pub(crate) use priorities::no_associativity;
pub(crate) use spelling::{nearest, nearest_within};
pub(crate) use term::{Cut, Excluded, Exclusion, Mention, Term, TermKind};
pub(crate) use tree::*;

use crate::diagnostic::Diagnostic;
use crate::grammar::Origin;
use crate::span::{FragmentId, Span};

/// How deep groups, repetitions and references between tokens may nest. Later stages recurse this far.
pub(crate) const MAX_DEPTH: usize = 64;

/// Parses the block itself, or a fragment that it uses.
pub(crate) fn parse(tokens: TokenStream, fragment: Option<FragmentId>) -> (Block, Vec<Diagnostic>) {
    let mut cursor = Cursor::new(tokens, fragment);
    let (item_words, origin) = (items::words_not_declared(&cursor), Origin { fragment, ..Origin::default() });
    let mut parser = Parser { item_words, origin, ..Parser::default() };
    while !cursor.is_empty() {
        parser.item(&mut cursor);
        parser.block.end = Some(cursor.previous());
    }
    parser.share_layout_attributes();
    (parser.block, parser.diagnostics)
}

#[derive(Default)]
struct Parser {
    block: Block,
    diagnostics: Vec<Diagnostic>,
    origin: Origin,
    /// The words that start an item and name no sort or token. Inside an item, they show that a `;` is missing.
    item_words: Vec<&'static str>,
    /// Whether the current item or production has an error, after which the parser only guesses.
    recovering: bool,
}

impl Parser {
    /// Reports a mistake after which it is still clear what was meant.
    fn report(&mut self, error: Diagnostic) {
        if !self.recovering {
            self.diagnostics.push(error);
        }
    }

    /// Reports a token that should not be there.
    fn needless(&mut self, span: Span, message: &str) {
        self.report(Diagnostic::error(span, message).replace_with(""));
    }

    /// Reports a mistake that leaves the parser unsure of what follows.
    fn fail(&mut self, error: Diagnostic) {
        self.report(error);
        self.recovering = true;
    }

    fn expected(&mut self, cursor: &Cursor, what: &str) {
        self.fail(cursor.expected(what));
    }

    /// Takes a name, or reports that `what` was expected.
    fn name(&mut self, cursor: &mut Cursor, what: &str) -> Option<Name> {
        if !cursor.is_name(0) {
            self.expected(cursor, what);
        }
        cursor.take_name()
    }

    /// Takes one or more names with `::` between them.
    fn path(&mut self, cursor: &mut Cursor, what: &str) -> Option<Vec<Name>> {
        let mut path = vec![self.name(cursor, what)?];
        while cursor.eat("::") {
            path.push(self.name(cursor, what)?);
        }
        Some(path)
    }

    /// Reads `x` or `(x, y, ..)`. It is empty only after an error.
    fn one_or_list<T>(&mut self, cursor: &mut Cursor, one: impl Fn(&mut Self, &mut Cursor) -> Option<T>) -> Vec<T> {
        let Some(mut inside) = cursor.take_group("(") else { return one(self, cursor).into_iter().collect() };
        let mut list = Vec::new();
        while let Some(element) = one(self, &mut inside) {
            list.push(element);
            if !inside.eat(",") && !inside.is_empty() {
                self.expected(&inside, "`,` or `)`");
                break;
            } else if inside.is_empty() {
                break;
            }
        }
        list
    }
}
