//! The Rust code in a production's attributes: guards, counts and updates of the state.

use proc_macro2::TokenStream;

/// What a production has to do with its context.
#[derive(Clone, Debug, Default)]
pub struct ContextRules {
    /// Each `#[guard(..)]`: the condition, and what an error says when it is false.
    pub guards: Vec<(TokenStream, String)>,
    /// Each `#[count(list = ..)]`: the list's index among the symbols, and its length.
    pub counts: Vec<(usize, TokenStream)>,
    /// The code of each `#[update(..)]`.
    pub updates: Vec<TokenStream>,
    /// Whether it has `#[scoped]`.
    pub scoped: bool,
}

impl ContextRules {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        !self.can_refuse() && self.updates.is_empty() && !self.scoped
    }

    /// Whether code that only rustc can run decides if a node stands.
    pub fn can_refuse(&self) -> bool {
        !self.guards.is_empty() || !self.counts.is_empty()
    }
}
