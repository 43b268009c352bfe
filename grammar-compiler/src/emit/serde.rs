//! With the `serde` feature, the derives for every sort.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::model::Model;
use crate::grammar::rust::is_primitive;
use crate::grammar::{SortId, TokenId, Value};

/// The attributes for a sort's type, unless the block derives serde's traits itself.
///
/// Another crate may have turned the feature on, so a token type that lacks the traits must not be
/// an error. The bounds make such a tree merely not serializable.
pub fn derives(model: &Model<'_>, sort: SortId) -> Option<TokenStream> {
    let is_own = |attributes: &TokenStream| mentions(attributes.clone(), &["Serialize", "Deserialize"]);
    // serde's derives do not survive a type that hides a primitive one.
    let hides_a_primitive = |name: &Ident| name == "str" || is_primitive(&quote!(#name));
    if !cfg!(feature = "serde")
        || model.grammar.sorts.iter().any(|sort| is_own(&sort.attributes) || hides_a_primitive(&sort.name))
    {
        return None;
    }
    let (runtime, family) = (model.runtime, model.family(sort));
    let borrows = family.map_or(model.borrows(sort), |family| family.borrows);
    let typed = (0..model.grammar.tokens.len()).map(TokenId).filter(|&id| model.grammar.token(id).conversion.is_some());
    let values = typed.map(Value::Converted).chain(super::actions::held_sorts(model).into_iter().map(Value::Built));
    let tokens = values.filter(|it| borrows || !model.value_borrows(it)).map(|it| model.rust_type(&it, runtime));
    let types: Vec<TokenStream> = tokens.chain(family.into_iter().flat_map(|it| it.type_parameters(model))).collect();
    let input = borrows.then(|| quote!('de: 'i,));
    // `for<..>` keeps rustc from refusing a bound that is plainly false.
    let serialize = quote!(#(for<'any> #types: #runtime::serde::Serialize,)*).to_string();
    let deserialize = quote!(#input #(#types: #runtime::serde::Deserialize<'de>,)*).to_string();
    let path = quote!(#runtime::serde).to_string();
    Some(quote! {
        #[derive(#runtime::serde::Serialize, #runtime::serde::Deserialize)]
        #[serde(crate = #path, bound(serialize = #serialize, deserialize = #deserialize))]
    })
}

fn mentions(tokens: TokenStream, names: &[&str]) -> bool {
    let is_named = |name: &Ident| names.iter().any(|wanted| name == wanted);
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => is_named(&name),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}
