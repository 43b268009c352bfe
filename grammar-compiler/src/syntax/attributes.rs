//! Reads attributes, and leaves their meaning to `resolve`.

use proc_macro2::{TokenStream, TokenTree};

use super::{Cursor, Name, Parser};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::CodeKind;
use crate::span::Span;

pub(crate) const PRODUCTION_FLAGS: &[&str] = &["longest", "shortest", "prefer", "no_skip"];
pub(crate) const FOR_LAYOUT: &[&str] =
    &["align", "offside", "indent", "newline", "newline_indent", "single_line", "same_line", "ignore_layout", "layout"];
/// In both pairs the first is for flags that are set.
pub(crate) const CHANGE_FLAGS: &[&str] = &["set", "unset"];
pub(crate) const TEST_FLAGS: &[&str] = &["when", "unless"];
pub(crate) const FOR_CONTEXT: &[&str] = &["guard", "count", "update", "scoped"];

/// `#[name ..]`
#[derive(Clone)]
pub(crate) struct Attribute {
    /// Its path, or nothing if that is not a single name.
    pub name: String,
    /// Where its path starts.
    pub span: Span,
    /// What follows the name.
    pub rest: Cursor,
    /// All of it, as an outer attribute.
    pub tokens: TokenStream,
    pub place: Place,
    /// How the users of its fragment run its code.
    pub call: Option<Call>,
    /// If it is a layout attribute of the whole block, the positions of the symbols that it names in this production.
    pub parts: Option<Vec<usize>>,
}

/// A call of the function that a fragment has for the code of an attribute.
#[derive(Clone)]
pub(crate) struct Call {
    /// Its index into the [`Block::code`](super::Block::code) of that fragment.
    pub number: usize,
    pub route: super::Route,
    pub arguments: Vec<proc_macro2::Ident>,
}

/// What stands in `#[guard(code, "message")]`, `#[count(list = code)]` or `#[update(code)]`.
pub(crate) struct Code {
    pub kind: CodeKind,
    pub tokens: TokenStream,
    /// The same tokens, for finding names in.
    pub cursor: Cursor,
    pub list: Option<Name>,
    pub message: Option<String>,
}

impl Attribute {
    /// Whether it is about a production, even where it stands before a struct sort.
    pub fn is_for_productions(&self) -> bool {
        [PRODUCTION_FLAGS, FOR_LAYOUT, FOR_CONTEXT, TEST_FLAGS].iter().any(|names| names.contains(&self.name.as_str()))
    }

    /// What stands in the parentheses of `#[name(..)]`.
    pub fn arguments(&self) -> Option<Cursor> {
        self.rest.group(0, "(").filter(|_| self.rest.len() == 1)
    }

    /// The same as Rust has it: with its spacing, and the invisible groups that keep an expression together.
    pub fn written_arguments(&self) -> TokenStream {
        if let Some(TokenTree::Group(group)) = self.rest.peek(0) { group.stream() } else { TokenStream::new() }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message)
    }

    /// Its Rust code, if it is a well-formed guard, count or update.
    pub fn code(&self) -> Option<Code> {
        let (mut cursor, mut list, mut message) = (self.arguments()?, None, None);
        let kind = match self.name.as_str() {
            "update" => CodeKind::Update,
            "guard" => {
                if let comma @ 1.. = cursor.len().saturating_sub(2)
                    && let Some(string) = cursor.string(comma + 1).filter(|_| cursor.is(comma, ","))
                {
                    message = Some(string.value());
                    cursor = cursor.take(comma);
                }
                CodeKind::Guard
            }
            "count" => {
                list = Some(cursor.take_name().filter(|_| cursor.eat("="))?);
                CodeKind::Count
            }
            _ => return None,
        };
        (!cursor.is_empty()).then(|| Code { kind, tokens: cursor.code(), cursor, list, message })
    }
}

impl Parser {
    /// Takes the `#[..]` attributes that are next. A `#![..]` goes to the block.
    pub(super) fn attributes(&mut self, cursor: &mut Cursor, inner_allowed: bool) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while attribute_length(cursor, 0).is_some() {
            let (first, mut tokens) = (cursor.span(), cursor.take(1).stream());
            let is_inner = cursor.eat("!");
            tokens.extend(cursor.peek(0).cloned());
            let Some(mut rest) = cursor.take_group("[") else { break };
            if !rest.is_name(0) && !rest.is(0, "::") {
                self.report(rest.expected("an attribute's name"));
                continue;
            }
            let span = rest.span();
            let name = if rest.is(1, "::") { None } else { rest.take_name() };
            let name = name.map(|name| name.to_string()).unwrap_or_default();
            let attribute =
                Attribute { name, span, rest, tokens, place: cursor.place_from(first), call: None, parts: None };
            if !is_inner {
                attributes.push(attribute);
            } else if inner_allowed {
                self.block.attributes.push(attribute);
            } else {
                let message = "`#![..]` is for the whole block, and stands outside any sort; write `#[..]` here";
                self.report(attribute.error(message));
            }
        }
        attributes
    }
}

/// How many tokens the attribute that starts here has, if one does.
pub(super) fn attribute_length(cursor: &Cursor, ahead: usize) -> Option<usize> {
    ["#[", "#!["].into_iter().find(|start| cursor.is(ahead, start)).map(str::len)
}
