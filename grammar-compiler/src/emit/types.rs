//! The enum or struct of each sort.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::attributes::without_own_derives;
use super::docs;
use super::model::{Model, Variant};
use crate::grammar::SortId;

pub fn definition(model: &Model<'_>, id: SortId) -> TokenStream {
    let sort = model.grammar.sort(id);
    let name = model.type_name(id);
    let (generics, bounds) = match model.family(id) {
        Some(family) if family.members[0] != id => return TokenStream::new(),
        Some(family) => family.head(model),
        None => (model.generics(id).unwrap_or_default(), TokenStream::new()),
    };
    let attributes = without_own_derives(&sort.attributes);
    let serde = super::serde::derives(model, id);
    let doc = docs::sort(model.grammar, id);
    let derives = model
        .is_derived(id)
        .then(|| quote!(#[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq)]));
    // The names carry the user's spans, so lints would take the type for the user's own code.
    let head = quote! {
        #[allow(dead_code, non_camel_case_types, non_snake_case, private_interfaces, clippy::all, clippy::pedantic, clippy::nursery)]
        #derives
        #serde
        #attributes
        #doc
    };
    if let Some(variant) = model.variants(id).next().filter(|_| model.is_struct(id)) {
        let fields = fields(model, 0, variant, &quote!(pub));
        let body = if variant.labelled { quote!(#bounds #fields) } else { quote!(#fields #bounds;) };
        return quote!(#head pub struct #name #generics #body);
    }
    let variants = model.variants(id).enumerate().map(|(position, variant)| {
        let (attributes, name) = (&variant.production.attributes, variant.name);
        let doc = docs::production(model.grammar, variant.production);
        let fields = fields(model, position, variant, &TokenStream::new());
        quote!(#attributes #doc #name #fields)
    });
    quote!(#head pub enum #name #generics #bounds { #(#variants),* })
}

fn fields(model: &Model<'_>, position: usize, variant: &Variant<'_>, visibility: &TokenStream) -> TokenStream {
    let family = model.family(variant.production.sort);
    let fields = variant.fields.iter().enumerate().map(|(at, field)| {
        let ty = match family {
            Some(family) => family.field_type(model, position, at),
            None => model.rust_type(&field.value, model.runtime),
        };
        if !variant.labelled {
            return quote!(#visibility #ty);
        }
        let doc = match family {
            Some(_) => docs::production(model.grammar, variant.production),
            None => docs::field(model.grammar, field.symbol),
        };
        let name = field.symbol.label.as_ref().map_or_else(|| field.member.clone(), ToTokens::to_token_stream);
        quote!(#doc #visibility #name: #ty)
    });
    if variant.labelled {
        quote!({ #(#fields),* })
    } else if variant.fields.is_empty() {
        TokenStream::new()
    } else {
        quote!((#(#fields),*))
    }
}
