//! The enum or struct of each sort.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::attributes::without_own_derives;
use super::docs;
use super::model::{Model, Variant};
use super::target::{allow_case, unlinted};
use super::trees::{RANGE_DERIVES, has_ranges};
use super::values::holds;
use crate::grammar::rust::is_primitive;
use crate::grammar::{SortId, Value};

pub fn definition(model: &Model<'_>, id: SortId) -> TokenStream {
    let name = unlinted(model.type_name(id));
    let (generics, bounds) = match model.family(id) {
        Some(family) if family.members[0] != id => return TokenStream::new(),
        Some(family) => family.head(model),
        None => (model.generics(id).unwrap_or_default(), TokenStream::new()),
    };
    let attributes =
        without_own_derives(&model.attributes(id), if has_ranges(model, id) { &RANGE_DERIVES } else { &[] });
    let serde = model.derives_serde.then(|| super::serde::derives(model, id));
    let doc = docs::sort(model.grammar, id);
    let derives = model
        .is_derived(id)
        .then(|| quote!(#[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq)]));
    let allow = allowances(model, id);
    let head = quote! {
        #allow
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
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
        let (attributes, name) = (&variant.production.attributes, unlinted(variant.name));
        let doc = docs::production(model.grammar, variant.production);
        let fields = fields(model, position, variant, &TokenStream::new());
        quote!(#attributes #doc #name #fields)
    });
    quote!(#head pub enum #name #generics #bounds { #(#variants),* })
}

/// The lints that a type has to allow. Its fields and parameters carry the user's spans, so lints do look at those.
fn allowances(model: &Model<'_>, id: SortId) -> TokenStream {
    let may_be_private = |value: &Value| match value {
        Value::Converted(token) => !is_primitive(&model.value_type(*token).tokens),
        Value::Built(_) => true,
        Value::Text => model.text.is_some(),
        _ => false,
    };
    let parameters = model.grammar.sort(id).instance.iter().flat_map(|instance| &instance.parameters);
    let is_camel_case = |name: String| !name.starts_with(char::is_lowercase) && !name.contains('_');
    model.allow(&quote!(dead_code, non_camel_case_types, non_snake_case, private_interfaces)).unwrap_or_else(|| {
        let private = model
            .fields(id)
            .any(|field| holds(&field.value, &may_be_private))
            .then(|| quote!(#[allow(private_interfaces)]));
        let camel =
            (!parameters.map(ToString::to_string).all(is_camel_case)).then(|| quote!(#[allow(non_camel_case_types)]));
        let snake = model.fields(id).find_map(|field| allow_case(field.symbol.label.as_ref()?));
        quote!(#private #camel #snake)
    })
}

fn fields(model: &Model<'_>, position: usize, variant: &Variant<'_>, visibility: &TokenStream) -> TokenStream {
    let family = model.family(variant.production.sort);
    let has_shapes = super::serde::has_shapes(model, variant.production.sort);
    let fields = variant.fields.iter().enumerate().map(|(at, field)| {
        let ty = match family {
            Some(family) => family.field_type(model, position, at),
            None => model.rust_type(&field.value, model.runtime),
        };
        let serde = has_shapes.then(|| super::serde::field_attribute(model, variant, position, at)).flatten();
        let attributes = &field.symbol.field_attributes;
        if !variant.labelled {
            return quote!(#attributes #serde #visibility #ty);
        }
        let doc = match family {
            Some(_) => docs::production(model.grammar, variant.production),
            None => docs::field(model.grammar, field.symbol),
        };
        let name = field.symbol.label.as_ref().map_or_else(|| field.member.clone(), ToTokens::to_token_stream);
        quote!(#attributes #doc #serde #visibility #name: #ty)
    });
    if variant.labelled {
        quote!({ #(#fields),* })
    } else if variant.fields.is_empty() {
        TokenStream::new()
    } else {
        quote!((#(#fields),*))
    }
}
