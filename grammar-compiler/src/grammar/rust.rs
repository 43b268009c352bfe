//! What the stages need to know about the Rust types and code in a grammar.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::Grammar;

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
    /// Gives each token or sort whose type an error has left unknown one alias as its type, and returns that if any needs it.
    pub(crate) fn fill_unknown_types(&mut self) -> Option<Ident> {
        // No other block of the module has a sort or a fragment of this name.
        let owner = self.export.iter().map(|it| &it.name).chain(self.sorts.iter().map(|sort| &sort.name)).next();
        let alias = format_ident!("__Unknown{}", owner.map(name_of).unwrap_or_default());
        let conversions = self.tokens.iter_mut().filter_map(|token| token.conversion.as_mut());
        let mut is_needed = false;
        let of_sorts = self.sorts.iter_mut().filter_map(|sort| sort.value_type.as_mut()).chain(&mut self.cx_type);
        for ty in conversions.map(|conversion| &mut conversion.ty).chain(of_sorts).filter(|ty| ty.is_empty()) {
            (*ty, is_needed) = (quote!(#alias), true);
        }
        is_needed.then_some(alias)
    }
}

/// The type of a typed token, of a sort or of the context.
pub struct ValueType {
    /// The type, with `'i` for `'_` and `'input`, and after a bare `&`.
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
            (last, TokenTree::Ident(name))
                if is_sign(last, '\'') && (name == "_" || name == "i" || name == "input") =>
            {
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
