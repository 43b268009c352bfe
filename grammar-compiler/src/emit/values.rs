//! Values that are made of others: options, lists, tuples and choices.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::grammar::Value;

/// The values directly inside this one.
pub fn members(value: &Value) -> &[Value] {
    match value {
        Value::Optional(inner) | Value::List(inner) | Value::Spanned(inner) => std::slice::from_ref(inner),
        Value::Tuple(members) | Value::Choice(members) => members,
        _ => &[],
    }
}

/// Whether a value, or any inside it, passes the test.
pub fn holds(value: &Value, test: &dyn Fn(&Value) -> bool) -> bool {
    test(value) || members(value).iter().any(|member| holds(member, test))
}

/// `Choice2` or the like.
pub fn choice_type(choice: &Value) -> Ident {
    Ident::new(&format!("Choice{}", members(choice).len()), Span::call_site())
}

/// The type of an option, a list, a tuple or a choice, given those of its members. `names` are those in `rt` for the first two.
pub fn compound(value: &Value, members: Vec<TokenStream>, rt: &TokenStream, names: [&str; 2]) -> TokenStream {
    if let Value::Tuple(_) = value {
        return quote!((#(#members),*));
    }
    if let Value::Choice(_) = value {
        let name = choice_type(value);
        return quote!(#rt::#name<#(#members),*>);
    }
    let name = Ident::new(names[usize::from(matches!(value, Value::List(_)))], Span::call_site());
    quote!(#rt::#name<#(#members)*>)
}
