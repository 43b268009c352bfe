//! Where generated code will stand: how it reaches the runtime, and how it keeps lints quiet.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::grammar::name_of;

/// What generated code has to know of the crate that it is for.
#[derive(Clone, Debug)]
pub struct Target {
    /// The path to `bindwise_runtime::generated`.
    pub runtime: TokenStream,
    /// The path to the `grammar!` macro, if the code is an expansion of it.
    pub grammar_macro: Option<TokenStream>,
    /// Whether sorts derive serde's traits.
    pub serde: bool,
}

impl Target {
    /// An expansion in a crate that reaches `bindwise` by this path.
    pub fn expansion(bindwise: &TokenStream, serde: bool) -> Self {
        Self { runtime: quote!(#bindwise::__private), grammar_macro: Some(quote!(#bindwise::grammar)), serde }
    }

    /// A source file in a crate that depends on `bindwise-runtime`.
    pub fn file() -> Self {
        Self { runtime: quote!(::bindwise_runtime::generated), grammar_macro: None, serde: false }
    }
}

/// The name of an item at the place where the user wrote it, but as the macro's work, which lints pass over.
///
/// A variable or a field cannot be named so: the user's code and derives would no longer see it.
pub(super) fn unlinted(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(Span::call_site().located_at(name.span()));
    name
}

/// An `allow` for a field or a variable, if its name needs one.
pub(super) fn allow_case(name: &Ident) -> Option<TokenStream> {
    let text = name_of(name);
    (text.contains(char::is_uppercase) || text.trim_matches('_').contains("__"))
        .then(|| quote!(#[allow(non_snake_case)]))
}
