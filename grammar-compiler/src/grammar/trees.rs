//! What a block asks of its generated types.

use proc_macro2::TokenStream;

use super::{Lexeme, Symbol, SymbolKind, Value};

/// The block's attributes about its trees.
#[derive(Clone, Debug, Default)]
pub struct TreeSettings {
    /// The type in `#![text(..)]`.
    pub text: Option<TokenStream>,
    /// Whether `#![ids]` numbers the nodes.
    pub ids: bool,
    /// Each `#![derive(..)]` and `#![cfg_attr(..)]`, as an attribute for a type.
    pub derives: TokenStream,
    /// Whether `#![serde(spans)]` stores nodes with their spans.
    pub stores_spans: bool,
    /// Whether `#![no_serde]` leaves serde's traits to the user.
    pub no_serde: bool,
    /// Whether `#![no_display]` does the same for `Display`.
    pub no_display: bool,
}

impl Symbol {
    /// If the action that reads this symbol has to put its `value` in a node, what is inside that node.
    ///
    /// A group may also have such a value from a symbol inside it, which is in its node already.
    pub fn inside_own_span<'v>(&self, value: &'v Value) -> Option<&'v Value> {
        let is_own = self.spanned || matches!(self.kind, SymbolKind::Lexeme(Lexeme::Token(_)) | SymbolKind::Choice(_));
        if let (Value::Spanned(inner), true) = (value, is_own) { Some(inner) } else { None }
    }
}

impl Value {
    /// The value as guards, counts and updates see it, which is as if nothing were `#[spanned]`.
    #[must_use]
    pub fn without_spans(self) -> Self {
        match self {
            Self::Span => Self::Text,
            Self::Spanned(inner) => inner.without_spans(),
            Self::Optional(inner) if *inner == Self::Span => Self::Flag,
            Self::Optional(inner) => Self::Optional(Box::new(inner.without_spans())),
            other => other,
        }
    }
}
