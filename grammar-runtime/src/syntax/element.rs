//! A node or a token.

use core::ops::Range;

use super::{SyntaxNode, SyntaxToken};

/// A node or a token of a [`Syntax`](super::Syntax).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SyntaxElement<'s> {
    /// A node.
    Node(SyntaxNode<'s>),
    /// A token, a piece of layout or a skipped word.
    Token(SyntaxToken<'s>),
}

impl<'s> SyntaxElement<'s> {
    /// The node, if it is one.
    pub fn as_node(&self) -> Option<SyntaxNode<'s>> {
        if let Self::Node(node) = *self { Some(node) } else { None }
    }

    /// The token, if it is one.
    pub fn as_token(&self) -> Option<SyntaxToken<'s>> {
        if let Self::Token(token) = *self { Some(token) } else { None }
    }

    /// Its bytes.
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// Its text.
    pub fn text(&self) -> &'s str {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => token.text(),
        }
    }

    /// The node around it, unless it is the root.
    pub fn parent(&self) -> Option<SyntaxNode<'s>> {
        match self {
            Self::Node(node) => node.parent(),
            Self::Token(token) => token.parent(),
        }
    }
}
