//! What the stages need to know about the Rust types and code in a grammar.

use proc_macro2::{Group, Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::Grammar;
use crate::diagnostic::Diagnostic;

const PRIMITIVES: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

/// The text of a name, without any `r#`.
pub fn name_of(ident: &Ident) -> String {
    let text = ident.to_string();
    text.strip_prefix("r#").map(str::to_owned).unwrap_or(text)
}

/// The path to `bindwise_runtime::generated`, in a crate that depends on `bindwise`.
pub fn runtime_path() -> TokenStream {
    quote!(::bindwise::__private)
}

/// Whether a type is primitive, and so means the same in every module.
pub fn is_primitive(ty: &TokenStream) -> bool {
    let text = ty.to_string();
    PRIMITIVES.split(' ').any(|primitive| primitive == text)
}

/// The name of the item through which other blocks call a function of a fragment's token, or its code.
pub fn wrapper(role: &str, number: usize) -> Ident {
    format_ident!("__{role}{number}")
}

fn is_sign(token: Option<&TokenTree>, sign: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

impl Grammar {
    /// Gives each token whose type an error has left unknown a type that rustc lets code do anything with.
    ///
    /// That type repeats `error`, which rustc then shows only once. It does so in an array's length, because in a
    /// type's place rustc would take it for `()`.
    pub(crate) fn fill_unknown_types(&mut self, error: &Diagnostic) {
        let mut message = Literal::string(&error.message());
        message.set_span(error.span.rust);
        let unknown = quote_spanned!(error.span.rust=> [(); ::core::compile_error! { #message }]);
        let conversions = self.tokens.iter_mut().filter_map(|token| token.conversion.as_mut());
        conversions.filter(|conversion| conversion.ty.is_empty()).for_each(|it| it.ty = unknown.clone());
    }
}

/// The type of a typed token.
pub struct ValueType {
    /// The type, with `'i` for `'_` and after a bare `&`.
    pub tokens: TokenStream,
    /// Whether it has that lifetime, which is the input's.
    pub borrows: bool,
}

impl ValueType {
    /// Names the lifetimes in a type as it was written.
    pub fn new(written: &TokenStream) -> Self {
        let mut borrows = false;
        let tokens = name_lifetimes(written.clone(), &mut borrows);
        Self { tokens, borrows }
    }
}

fn name_lifetimes(written: TokenStream, borrows: &mut bool) -> TokenStream {
    let mut named: Vec<TokenTree> = Vec::new();
    for token in written {
        if is_sign(named.last(), '&') && !is_sign(Some(&token), '\'') {
            *borrows = true;
            named.extend(quote!('i));
        }
        match (named.last(), &token) {
            (last, TokenTree::Ident(name)) if is_sign(last, '\'') && (name == "_" || name == "i") => {
                *borrows = true;
                named.pop();
                named.extend(quote!('i));
            }
            // The parameters of `fn(&str)` or `Fn(&str)` have lifetimes of their own.
            (Some(TokenTree::Ident(name)), _) if name == "fn" || name == "Fn" => named.push(token),
            (_, TokenTree::Group(group)) => {
                let mut inner = Group::new(group.delimiter(), name_lifetimes(group.stream(), borrows));
                inner.set_span(group.span());
                named.push(inner.into());
            }
            _ => named.push(token),
        }
    }
    named.into_iter().collect()
}
