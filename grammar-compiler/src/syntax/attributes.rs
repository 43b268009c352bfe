//! Reads attributes, and leaves their meaning to `resolve`.

use proc_macro2::{Delimiter, Punct, Spacing, TokenTree};

use super::{Attribute, Cursor, Parser};

impl Parser {
    /// Takes the `#[..]` attributes that are next. A `#![..]` goes to the block.
    pub(super) fn attributes(&mut self, cursor: &mut Cursor, inner_allowed: bool) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while let Some(length) = attribute_length(cursor, 0) {
            let mut hash = Punct::new('#', Spacing::Alone);
            hash.set_span(cursor.span());
            cursor.take_punct('#');
            cursor.take_punct('!');
            let Some(group) = cursor.take_group(Delimiter::Bracket) else { break };
            let mut rest = Cursor::inside(&group);
            let span = rest.span();
            if rest.ident(0).is_none() && !rest.is_path_separator(0) {
                self.slip(span, format!("expected an attribute's name, found {}", rest.describe()));
                continue;
            }
            let name = if rest.is_path_separator(1) { None } else { rest.take_ident() };
            let name = name.map(|name| name.to_string()).unwrap_or_default();
            let tokens = [TokenTree::Punct(hash), TokenTree::Group(group)].into_iter().collect();
            let attribute = Attribute { name, span, rest, tokens, call: None };
            if length == OUTER_LENGTH {
                attributes.push(attribute);
            } else if inner_allowed {
                self.block.attributes.push(attribute);
            } else {
                self.slip(span, "`#![..]` is for the whole block, and stands outside any sort; write `#[..]` here");
            }
        }
        attributes
    }
}

const OUTER_LENGTH: usize = 2;

/// How many tokens the attribute that starts here has, if one does.
pub(super) fn attribute_length(cursor: &Cursor, ahead: usize) -> Option<usize> {
    if !cursor.is_punct(ahead, '#') {
        return None;
    }
    let length = OUTER_LENGTH + usize::from(cursor.is_punct(ahead + 1, '!'));
    cursor.group(ahead + length - 1, Delimiter::Bracket).map(|_| length)
}
