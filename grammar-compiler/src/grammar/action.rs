//! The code with which a sort that has a type builds its values.

use proc_macro2::TokenStream;

use super::{Grammar, SortId, Value};
use crate::span::Span;

/// What follows a production's `=>`.
#[derive(Clone, Debug)]
pub struct UserAction {
    /// Where the arrow stands.
    pub arrow: Span,
    /// Whether it is `=>?`, so that the code gives a `Result`.
    pub is_fallible: bool,
    /// A Rust expression.
    pub code: TokenStream,
}

impl Grammar {
    /// The value that a use of this sort gives.
    pub fn sort_value(&self, sort: SortId) -> Value {
        if self.sort(sort).value_type.is_some() { Value::Built(sort) } else { Value::Node(sort) }
    }

    /// Whether building values may have effects: some sort has a type, or there is a `context` item.
    pub fn has_actions(&self) -> bool {
        self.cx_type.is_some() || self.sorts.iter().any(|sort| sort.value_type.is_some())
    }
}
