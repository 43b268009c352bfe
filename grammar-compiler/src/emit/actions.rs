//! Sorts that have a type: the names that stand for them, and a function for each of their productions.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::docs;
use super::errors::explanation;
use super::model::Model;
use super::sorts::with_lifetime;
use super::target::{allow_case, unlinted};
use super::values::holds;
use crate::collections::BitSet;
use crate::grammar::rust::ValueType;
use crate::grammar::{Production, ProductionId, SortId, UserAction, Value, name_of};
use crate::syntax::Cursor;

/// The type that has the sort's `parse`. An instance of a generic sort is never an entry point, and needs none.
pub fn definition(model: &Model<'_>, id: SortId) -> TokenStream {
    let sort = model.grammar.sort(id);
    let (attributes, doc, name) = (&sort.attributes, docs::sort(model.grammar, id), unlinted(&sort.name));
    if sort.instance.is_some() {
        return TokenStream::new();
    }
    let allow = model.allow(&quote!(dead_code, missing_copy_implementations, non_camel_case_types));
    quote! {
        #allow
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        #[derive(::core::fmt::Debug)]
        #attributes
        #doc
        pub enum #name {}
    }
}

/// The type of a sort's values. In an instance, each parameter stands for the value of its argument.
pub fn value_type(model: &Model<'_>, sort: SortId) -> TokenStream {
    substitute(written_type(model, sort).tokens, &|name| {
        Some(model.rust_type(&argument(model, sort, name)?, model.runtime))
    })
}

/// Whether that type has the input's lifetime.
pub fn value_borrows(model: &Model<'_>, sort: SortId) -> bool {
    let ValueType { tokens, borrows } = written_type(model, sort);
    let is_borrowing_parameter = |name: &Ident| argument(model, sort, name).is_some_and(|it| model.value_borrows(&it));
    borrows || Cursor::new(tokens, None).names(false).iter().any(|name| is_borrowing_parameter(&name.ident))
}

fn written_type(model: &Model<'_>, sort: SortId) -> ValueType {
    ValueType::new(model.grammar.sort(sort).value_type.as_ref().expect("only a sort with a type gives a built value"))
}

fn argument(model: &Model<'_>, sort: SortId, parameter: &Ident) -> Option<Value> {
    let instance = model.grammar.sort(sort).instance.as_ref()?;
    let position = instance.parameters.iter().position(|it| name_of(it) == name_of(parameter))?;
    model.grammar.value_of(instance.arguments.get(position)?, true)
}

/// Replaces the names that do not follow a `::` or a `'`.
fn substitute(ty: TokenStream, replacement: &dyn Fn(&Ident) -> Option<TokenStream>) -> TokenStream {
    let (mut replaced, mut is_qualified) = (TokenStream::new(), false);
    for token in ty {
        let qualifies = matches!(&token, TokenTree::Punct(sign) if matches!(sign.as_char(), ':' | '\''));
        replaced.extend(match &token {
            TokenTree::Ident(name) if !is_qualified => replacement(name).unwrap_or_else(|| token.into()),
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), substitute(group.stream(), replacement));
                inner.set_span(group.span());
                TokenTree::from(inner).into()
            }
            _ => token.into(),
        });
        is_qualified = qualifies;
    }
    replaced
}

/// The type in the `context` item.
pub fn cx_type(model: &Model<'_>) -> Option<TokenStream> {
    Some(ValueType::new(model.grammar.cx_type.as_ref()?).tokens)
}

/// The sorts with a type whose values are fields of the other sorts.
pub fn held_sorts(model: &Model<'_>) -> Vec<SortId> {
    let fields = || model.grammar.sort_ids().flat_map(|sort| model.fields(sort));
    let is_held = |sort: SortId| fields().any(|field| holds(&field.value, &|it| *it == Value::Built(sort)));
    model.grammar.sort_ids().filter(|&sort| model.has_type(sort) && is_held(sort)).collect()
}

/// For [`Model::holders`].
pub fn holders(model: &Model<'_>) -> BitSet {
    let (mut holders, mut changed) = (BitSet::new(), model.grammar.has_actions());
    while std::mem::take(&mut changed) {
        for sort in (0..model.grammar.sorts.len()).rev() {
            let is_built = |value: &Value| match value {
                Value::Node(inner) => holders.contains(inner.0),
                _ => matches!(value, Value::Built(_)),
            };
            changed |= model.fields(SortId(sort)).any(|field| holds(&field.value, &is_built)) && holders.insert(sort);
        }
    }
    holders
}

/// The type that stands for a sort's values in a shape.
pub fn marker(model: &Model<'_>, sort: SortId) -> Ident {
    model.hidden(format_args!("Built{}", sort.0))
}

/// The markers, and with `parses` the functions of the productions.
pub fn support(model: &Model<'_>, parses: bool) -> TokenStream {
    let (rt, grammar) = (&model.rt, model.grammar);
    let markers = held_sorts(model).into_iter().map(|sort| {
        let (marker, ty) = (marker(model, sort), value_type(model, sort));
        quote!(struct #marker; impl #rt::TokenType for #marker { type Value<'i> = #ty; })
    });
    let has_function = |production: &Production| parses && production.name.is_some() && model.has_type(production.sort);
    let functions = grammar.production_ids().filter(|&id| has_function(grammar.production(id)));
    markers.chain(functions.map(|id| function(model, id))).collect()
}

fn function_name(model: &Model<'_>, production: ProductionId) -> Ident {
    model.hidden(format_args!("act{}", production.0))
}

/// The expression that makes a production's value from those of its parts, in a method of the store.
pub fn call(model: &Model<'_>, id: ProductionId, parts: &[Ident], frame: &Ident) -> TokenStream {
    let cx = model.grammar.cx_type.is_some().then(|| quote!(self.cx,));
    let (function, cause) = (function_name(model, id), model.hidden("cause"));
    let is_fallible = model.grammar.production(id).action.as_ref().is_some_and(|action| action.is_fallible);
    let check = is_fallible.then(|| quote!(.map_err(|#cause| #frame.refuse(#cause))?));
    quote!(#function(#cx #frame.span(), #(#parts),*) #check)
}

/// The user's code as a function of the context, the span and the production's values.
fn function(model: &Model<'_>, id: ProductionId) -> TokenStream {
    let (rt, production) = (&model.rt, model.grammar.production(id));
    // In errors about the user's code, the lifetime has the name that the user knows.
    let spell = |ty: TokenStream| with_lifetime(ty, "input");
    let valued = model.grammar.fields(&production.symbols).into_iter().map(|field| (field.symbol, field.value));
    let (names, types): (Vec<Ident>, Vec<TokenStream>) = valued
        .enumerate()
        .map(|(at, (symbol, value))| {
            let mut unnamed = model.hidden(format_args!("part{at}"));
            unnamed.set_span(Span::call_site().located_at(symbol.span.rust));
            (symbol.label.clone().unwrap_or(unnamed), spell(model.rust_type(&value, rt)))
        })
        .unzip();
    let [cx, span] = ["cx", "span"].map(|name| given(model, production, name));
    let (takes_cx, uses_cx) = cx_type(model).map(spell).map(|ty| (quote!(#cx: &mut #ty,), quote!(_ = &#cx;))).unzip();
    let ty = spell(value_type(model, production.sort));
    let (output, body) = match &production.action {
        None => (ty, quote!(#(#names)*)),
        Some(UserAction { is_fallible: false, code, .. }) => (ty, code.clone()),
        Some(UserAction { code, arrow, .. }) => {
            let place = Span::call_site().located_at(arrow.rust);
            let explain = explanation(rt, &quote!(#rt::Owned), place);
            let body = quote_spanned!(place=> #rt::attempt::<#ty, _>(|| #code).map_err(#explain));
            (quote!(#rt::Result<#ty, #rt::Explanation>), body)
        }
    };
    let (attributes, name) = (&production.attributes, function_name(model, id));
    let (allow, case) = (model.allow(&quote!(unused_lifetimes)), names.iter().find_map(allow_case));
    let brackets = match &Vec::from_iter(production.action.iter().flat_map(|action| action.code.clone()))[..] {
        [TokenTree::Group(_)] => Some(quote!(#[allow(unused_braces, unused_parens)])),
        _ => None,
    };
    quote! {
        #allow
        #case
        #brackets
        #attributes
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn #name<'input>(#takes_cx #span: ::core::ops::Range<#rt::usize>, #(mut #names: #types),*) -> #output {
            // The code need not use its values, nor change them.
            #(_ = &mut #names;)*
            _ = &#span;
            #uses_cx
            #body
        }
    }
}

/// A parameter that every action has, as its code spells it. If the code has no use for it, it gets a hidden name.
fn given(model: &Model<'_>, production: &Production, name: &str) -> Ident {
    let action = production.action.as_ref().filter(|_| production.labels().all(|label| label != name));
    let mut written = action.into_iter().flat_map(|action| Cursor::new(action.code.clone(), None).names(true));
    written.find(|written| written.text == name).map_or_else(|| model.hidden(name), |written| written.ident)
}
