//! Reads the type of a sort and the actions of its productions.

use proc_macro2::TokenStream;

use super::{Cursor, Parser};
use crate::diagnostic::Diagnostic;
use crate::grammar::UserAction;

impl Parser {
    /// Takes `: Type` after a sort's name, if the sort's `=` or `{` follows. It is empty only after an error.
    pub(super) fn sort_type(&mut self, cursor: &mut Cursor) -> Option<TokenStream> {
        let mut rest = cursor.clone();
        let ty = rest.eat(":").then(|| rest.take_until(|this, at| matches!(this.text(at), "=" | "{")))?;
        if !matches!(rest.text(0), "=" | "{") {
            return None;
        } else if ty.is_empty() {
            self.report(rest.expected("a type"));
        }
        *cursor = rest;
        Some(ty.stream())
    }

    /// Takes `=> code` or `=>? code`, up to the `;`.
    pub(super) fn action(&mut self, cursor: &mut Cursor) -> Option<UserAction> {
        let arrow = cursor.span();
        let is_fallible = cursor.eat("=>").then(|| cursor.eat("?"))?;
        let length = (0..cursor.len()).find(|&at| cursor.is(at, ";")).unwrap_or(cursor.len());
        // No expression has an arrow outside of brackets.
        if (0..length).any(|at| cursor.is(at, "=>")) {
            self.fail(Diagnostic::error(arrow, "this action runs into the next production; end it with `;`"));
            self.block.excuse_what_is_missing();
        } else if length == 0 {
            self.expected(cursor, "a Rust expression after `=>`");
        }
        Some(UserAction { arrow, is_fallible, code: cursor.take(length).code() })
    }
}
