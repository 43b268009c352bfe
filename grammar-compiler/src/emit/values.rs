//! Values that are made of others: options, lists and tuples.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::grammar::Value;

/// The values directly inside this one.
pub fn members(value: &Value) -> &[Value] {
    match value {
        Value::Optional(inner) | Value::List(inner) => std::slice::from_ref(inner),
        Value::Tuple(members) => members,
        _ => &[],
    }
}

/// Whether a value, or any inside it, passes the test.
pub fn holds(value: &Value, test: &dyn Fn(&Value) -> bool) -> bool {
    test(value) || members(value).iter().any(|member| holds(member, test))
}

/// The type of an option, a list or a tuple, given those of its members. `names` are those in `rt` for the first two.
pub fn compound(value: &Value, members: Vec<TokenStream>, rt: &TokenStream, names: [&str; 2]) -> TokenStream {
    if let Value::Tuple(_) = value {
        return quote!((#(#members),*));
    }
    let name = Ident::new(names[usize::from(matches!(value, Value::List(_)))], Span::call_site());
    quote!(#rt::#name<#(#members)*>)
}
