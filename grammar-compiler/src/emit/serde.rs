//! With the `serde` feature, the derives for every sort.
//!
//! Another crate may have turned the feature on, so no grammar may fail to compile with it. A token type that lacks the
//! traits only makes its trees not serializable.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::attributes::{derived_if, mentions};
use super::generics::Template;
use super::model::{Field, Model, Variant, index};
use super::values::{compound, holds, members};
use crate::collections::Set;
use crate::grammar::rust::is_primitive;
use crate::grammar::{Grammar, SortId, Value, name_of};

/// Whether the sorts of a block can derive the traits, and it leaves that to the feature.
pub fn is_wanted(grammar: &Grammar) -> bool {
    let is_own = |attributes: &TokenStream| mentions(attributes, &["Serialize", "Deserialize"]);
    // serde's derives do not survive a type that hides a primitive one.
    let hides_a_primitive = |name: &Ident| name == "str" || is_primitive(&quote!(#name));
    !grammar.trees.no_serde
        && !is_own(&grammar.trees.derives)
        && !grammar.sorts.is_empty()
        && !grammar.sorts.iter().any(|sort| is_own(&sort.attributes) || hides_a_primitive(&sort.name))
}

/// A name in the block's module. No other block there has a sort of the same name.
fn alias(model: &Model<'_>, role: &str) -> Ident {
    model.hidden(format_args!("{}{role}", name_of(&model.grammar.sorts[0].name)))
}

/// Whether a sort's fields say how they are stored. They do under the user's own derive too, if that is sure to be
/// there and infers no bounds from them.
pub fn has_shapes(model: &Model<'_>, sort: SortId) -> bool {
    let is_derived = |name| derived_if(&model.attributes(sort), name).is_some_and(|it| it.is_empty());
    model.derives_serde
        || model.target.serde && model.family(sort).is_none() && (is_derived("Serialize") || is_derived("Deserialize"))
}

/// Defines the names that the attributes use, and gives the user's types theirs.
///
/// serde takes paths as strings, which cannot hold `$crate`, and reads a field that is spelled `&'static str` from
/// static input, whatever the bounds say.
pub fn aliases(model: &mut Model<'_>) -> Option<TokenStream> {
    model.grammar.sort_ids().find(|&sort| has_shapes(model, sort))?;
    let (runtime, name) = (model.runtime, alias(model, "Serde"));
    let mut items = quote!(use #runtime::stored as #name;);
    model.foreign = if model.derives_serde { foreign_values(model) } else { Vec::new() };
    for (number, value) in model.foreign.clone().into_iter().enumerate() {
        let (name, ty) = (alias(model, &format!("Type{number}")), model.rust_type(&value, runtime));
        if ["$", "'static"].iter().any(|part| ty.to_string().contains(part)) {
            let lifetime = model.value_borrows(&value).then(|| quote!(<'i>));
            items.extend(quote!(type #name #lifetime = #ty;));
            model.aliases.insert(value, quote!(#name #lifetime));
        }
    }
    Some(items)
}

/// The values in trees whose types the user has named, and which may lack the traits.
fn foreign_values(model: &Model<'_>) -> Vec<Value> {
    let fields = model.grammar.sort_ids().flat_map(|sort| model.fields(sort));
    let mut pending: Vec<&Value> = fields.filter(|field| !is_stored_by_user(field)).map(|field| &field.value).collect();
    let mut found = Set::new();
    while let Some(value) = pending.pop() {
        pending.extend(members(value));
        found.insert(value);
    }
    found.iter().filter(|value| is_foreign(model, value)).map(|&value| value.clone()).collect()
}

/// Whether the user's `#[field(serde(..))]` says how a field is stored.
fn is_stored_by_user(field: &Field<'_>) -> bool {
    mentions(
        &field.symbol.field_attributes,
        &["with", "serialize_with", "deserialize_with", "skip", "flatten", "borrow"],
    )
}

/// Whether a value is of the type in `#![text(..)]`, and can be stored as its text.
fn is_owned_text(model: &Model<'_>, value: &Value) -> bool {
    *value == Value::Text && is_foreign(model, value) && !model.value_borrows(value)
}

fn is_foreign(model: &Model<'_>, value: &Value) -> bool {
    written_type(model, value)
        .is_some_and(|ty| !is_primitive(ty) && !spelling(model, value).starts_with("::core::primitive::"))
}

fn written_type<'g>(model: &Model<'g>, value: &Value) -> Option<&'g TokenStream> {
    match value {
        Value::Converted(token) => model.grammar.token(*token).conversion.as_ref().map(|it| &it.ty),
        Value::Built(sort) => model.grammar.sort(*sort).value_type.as_ref(),
        Value::Text => model.grammar.trees.text.as_ref(),
        _ => None,
    }
}

/// That type without spaces.
fn spelling(model: &Model<'_>, value: &Value) -> String {
    written_type(model, value).map(|ty| ty.to_string().replace(' ', "")).unwrap_or_default()
}

/// The attributes for a sort's type.
pub fn derives(model: &Model<'_>, sort: SortId) -> TokenStream {
    let (runtime, rt, family) = (model.runtime, alias(model, "Serde"), model.family(sort));
    let borrows = family.map_or(model.borrows(sort), |family| family.borrows);
    let (mut serialize, mut deserialize) =
        (TokenStream::new(), TokenStream::from_iter(borrows.then(|| quote!('de: 'i,))));
    let mut bare: Vec<TokenStream> = family.map(|it| it.type_parameters(model)).unwrap_or_default();
    for value in model.foreign.iter().filter(|it| borrows || !model.value_borrows(it)) {
        // A bound on the type itself would also catch a type that differs only in its lifetime.
        let (ty, number) = (model.rust_type(value, runtime), number(model, value));
        if !is_owned_text(model, value) {
            serialize.extend(quote!(for<'any> #rt::Own<'any, #number>: #rt::Store<#ty>,));
            deserialize.extend(quote!(#rt::Own<'static, #number>: #rt::Load<'de, #ty>,));
        }
        if is_argument(model, value) && spelling(model, value) == "&'staticstr" {
            deserialize.extend(quote!('de: 'static,));
        } else if is_argument(model, value) {
            bare.push(ty);
        }
    }
    // `for<..>` keeps rustc from refusing a bound that is plainly false.
    let serialize = quote!(#serialize #(for<'any> #bare: #rt::serde::Serialize,)*).to_string();
    let deserialize = quote!(#deserialize #(#bare: #rt::serde::Deserialize<'de>,)*).to_string();
    let path = quote!(#rt::serde).to_string();
    quote! {
        #[derive(#runtime::stored::serde::Serialize, #runtime::stored::serde::Deserialize)]
        #[serde(crate = #path, bound(serialize = #serialize, deserialize = #deserialize))]
    }
}

/// Whether a value is in an argument of a generic type, which can store it only by the value's own traits.
fn is_argument(model: &Model<'_>, wanted: &Value) -> bool {
    let instances = model.families.iter().flat_map(|it| &it.members).flat_map(|&it| &model.grammar.sort(it).instance);
    let mut values = instances.flat_map(|it| &it.arguments).filter_map(|it| model.grammar.value(it));
    values.any(|value| holds(&value, &|inner| inner == wanted))
}

/// The attribute for a field that its own traits do not store well enough. It is field `at` of variant `position`.
pub fn field_attribute(model: &Model<'_>, variant: &Variant<'_>, position: usize, at: usize) -> Option<TokenStream> {
    let (rt, field, family) = (alias(model, "Serde"), &variant.fields[at], model.family(variant.production.sort));
    // The user's own derive may borrow a field by its spelling, which a shape would stop.
    if !model.derives_serde && holds(&field.value, &|it| written_type(model, it).is_some() && model.value_borrows(it)) {
        return None;
    }
    if is_stored_by_user(field) {
        return None;
    }
    let is_special = |field: &Field<'_>| holds(&field.value, &|value| needs_a_shape(model, value));
    let shape = match family {
        Some(family) if matches!(family.template(position, at), Template::Parameter(_)) => return None,
        Some(family) => {
            let mut variants = family.members.iter().filter_map(|&member| model.variants(member).nth(position));
            variants
                .any(|it| is_special(&it.fields[at]))
                .then(|| template_shape(model, family.template(position, at)))?
        }
        None => is_special(field).then(|| shape(model, &field.value))?,
    };
    let [store, load] =
        [quote!(Store < _ >> ::store), quote!(Load < _ >> ::load)].map(|it| quote!(<#shape as #rt::#it).to_string());
    // Formats such as TOML leave out a field that is `None`.
    let is_optional = matches!(field.value, Value::Optional(_)) || spelling(model, &field.value).starts_with("Option<");
    let is_transparent = mentions(&model.grammar.sort(variant.production.sort).attributes, &["transparent"]);
    let default =
        (is_optional && variant.labelled && !is_transparent && !mentions(&field.symbol.field_attributes, &["default"]))
            .then(|| quote!(default));
    Some(quote!(#[serde(serialize_with = #store, deserialize_with = #load, #default)]))
}

fn needs_a_shape(model: &Model<'_>, value: &Value) -> bool {
    match value {
        Value::Optional(inner) => may_be_null(model, inner),
        Value::Spanned(_) => model.grammar.trees.stores_spans,
        _ => is_foreign(model, value),
    }
}

/// Whether JSON may write a value as it writes `None`.
fn may_be_null<'m>(model: &'m Model<'_>, mut value: &'m Value) -> bool {
    // A grammar with errors may have sorts that only wrap each other.
    for _ in 0..=model.grammar.sorts.len() {
        value = match value {
            Value::Spanned(inner) => inner,
            Value::Node(sort) if mentions(&model.grammar.sort(*sort).attributes, &["transparent", "untagged"]) => {
                return true;
            }
            Value::Node(sort) if model.is_struct(*sort) => {
                match model.variants(*sort).next().map(|it| (it.labelled, &it.fields[..])) {
                    Some((false, [only])) => &only.value,
                    other => return matches!(other, Some((_, []))),
                }
            }
            Value::Converted(_) | Value::Built(_) => {
                return ["()", "Option<"].iter().any(|it| spelling(model, value).contains(it));
            }
            _ => return matches!(value, Value::Optional(_)),
        };
    }
    false
}

/// The type from the runtime's `stored` module that says how to store a value.
fn shape(model: &Model<'_>, value: &Value) -> TokenStream {
    let rt = alias(model, "Serde");
    let number = number(model, value);
    match value {
        _ if is_owned_text(model, value) => quote!(#rt::Text),
        _ if is_foreign(model, value) || !holds(value, &|it| needs_a_shape(model, it)) => {
            quote!(#rt::Own<'static, #number>)
        }
        Value::Optional(inner) => optional_shape(model, &shape(model, inner), may_be_null(model, inner)),
        Value::Spanned(inner) => {
            let (inner, spans) = (shape(model, inner), model.grammar.trees.stores_spans);
            quote!(#rt::Around<#inner, #spans>)
        }
        _ => compound_shape(model, value, members(value).iter().map(|it| shape(model, it)).collect()),
    }
}

/// The number of a value's type in the shape `Own`.
fn number(model: &Model<'_>, value: &Value) -> Literal {
    index(match value {
        Value::Text if model.text.is_some() => 1,
        Value::Converted(token) => 2 + token.0,
        Value::Built(sort) => 2 + model.grammar.tokens.len() + sort.0,
        _ => 0,
    })
}

fn template_shape(model: &Model<'_>, template: &Template) -> TokenStream {
    match template {
        Template::Fixed(value) => shape(model, value),
        Template::Compound(Value::Optional(_), inner) => {
            let may_be_null = if let Template::Fixed(value) = &inner[0] { may_be_null(model, value) } else { true };
            optional_shape(model, &template_shape(model, &inner[0]), may_be_null)
        }
        Template::Compound(value, members) if !members.is_empty() => {
            compound_shape(model, value, members.iter().map(|it| template_shape(model, it)).collect())
        }
        _ => shape(model, &Value::Flag),
    }
}

fn optional_shape(model: &Model<'_>, inner: &TokenStream, may_be_null: bool) -> TokenStream {
    let rt = alias(model, "Serde");
    quote!(#rt::Optional<#rt::Present<#inner, #may_be_null>>)
}

fn compound_shape(model: &Model<'_>, value: &Value, members: Vec<TokenStream>) -> TokenStream {
    let rt = alias(model, "Serde");
    compound(value, members, &quote!(#rt), ["Optional", "List"])
}
