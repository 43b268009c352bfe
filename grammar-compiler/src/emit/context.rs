//! The code of a grammar's guards, counts and state.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::builder::read_from_frame;
use super::model::{Model, index};
use super::target::allow_case;
use crate::collections::Sorting;
use crate::grammar::{Grammar, Production, Symbol, SymbolKind, name_of};
use crate::syntax::Cursor;

/// The type that implements `Context`, if the grammar needs one.
pub fn name(model: &Model<'_>) -> Option<Ident> {
    model.grammar.has_context().then(|| model.hidden("Context"))
}

/// The type of the state.
pub fn state_type(grammar: &Grammar) -> TokenStream {
    grammar.state.clone().unwrap_or_else(|| quote!(()))
}

/// The implementation of `Context`.
pub fn implementation(model: &Model<'_>) -> Option<TokenStream> {
    let (rt, name, grammar) = (&model.rt, name(model)?, model.grammar);
    let [which, part, frame, state, text, at] =
        ["production", "part", "frame", "state", "text", "at"].map(|name| model.hidden(name));
    let (mut guards, mut counts, mut updates, mut rules) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (id, production) in grammar.productions.iter().enumerate().filter(|(_, it)| !it.context.is_empty()) {
        let (id, context) = (index(id), &production.context);
        let in_scope = |code: &TokenStream, borrow: TokenStream| {
            let bindings = bindings(model, production, code, &frame, &quote!(#borrow *#state));
            quote!({ #bindings #code })
        };
        let checks = context.guards.iter().map(|(condition, words)| {
            let condition = in_scope(condition, quote!(&));
            let holds = model.hidden("holds");
            quote!(let #holds: #rt::bool = #condition; if !#holds { return #rt::Ok(#rt::Some(#words)); })
        });
        guards.push(quote!(#id => { #(#checks)* }));
        let parts: Vec<_> =
            context.counts.iter().map(|&(list, _)| index(Symbol::parts(&production.symbols[..list]).count())).collect();
        for (list, (_, length)) in parts.iter().zip(&context.counts) {
            let length = in_scope(length, quote!(&));
            // A length that is negative or too large matches no list.
            counts.push(quote!((#id, #list) => #rt::Some(::core::convert::TryInto::try_into(#length).unwrap_or(#rt::usize::MAX)),));
        }
        let changes = context.updates.iter().map(|code| in_scope(code, quote!(&mut)));
        updates.push(quote!(#id => { #(_ = #changes;)* }));
        let (scoped, changes) = (context.scoped, !context.updates.is_empty());
        rules.push(quote!(#id => (&[#(#parts),*], #scoped, #changes),));
    }
    let externs = grammar.externs().enumerate().map(|(position, (_, path))| {
        let position = index(position);
        quote!(#position => #rt::ExternToken::scan(#path, #text, #at, #state),)
    });
    let (ty, has_counts) = (state_type(grammar), !counts.is_empty());
    let has_scopes = grammar.productions.iter().any(|production| production.context.scoped);
    Some(quote! {
        struct #name;
        impl #rt::Context for #name {
            type State = #ty;
            const COUNTS: #rt::bool = #has_counts;
            const SCOPES: #rt::bool = #has_scopes;
            fn guard(#which: #rt::u16, #frame: &#rt::Frame<'_, '_>, #state: &Self::State) -> #rt::Result<#rt::Option<&'static #rt::str>, #rt::BadValue> {
                match #which { #(#guards)* _ => {} }
                #rt::Ok(#rt::None)
            }
            fn rules(#which: #rt::u16) -> (&'static [#rt::usize], #rt::bool, #rt::bool) {
                match #which { #(#rules)* _ => (&[], false, false) }
            }
            fn count(#which: #rt::u16, #part: #rt::usize, #frame: &#rt::Frame<'_, '_>, #state: &Self::State) -> #rt::Result<#rt::Option<#rt::usize>, #rt::BadValue> {
                #rt::Ok(match (#which, #part) { #(#counts)* _ => #rt::None })
            }
            fn update(#which: #rt::u16, #frame: &#rt::Frame<'_, '_>, #state: &mut Self::State) -> #rt::Result<(), #rt::BadValue> {
                match #which { #(#updates)* _ => {} }
                #rt::Ok(())
            }
            fn scan(#which: #rt::usize, #text: &#rt::str, #at: #rt::usize, #state: &Self::State) -> #rt::Option<#rt::usize> {
                match #which { #(#externs)* _ => #rt::None }
            }
        }
    })
}

/// A `let` for each label that `code` names, and for `state`, spelled as the code spells them.
fn bindings(
    model: &Model<'_>,
    production: &Production,
    code: &TokenStream,
    frame: &Ident,
    state: &TokenStream,
) -> TokenStream {
    let mut names: Vec<Ident> = Cursor::new(code.clone(), None).names(true).into_iter().map(|it| it.ident).collect();
    names.order_by_key(name_of);
    names.dedup_by_key(|name| name_of(name));
    let binding = |name: Ident| {
        let is_it = |(_, symbol): &(usize, &Symbol)| {
            symbol.label.as_ref().is_some_and(|label| name_of(label) == name_of(&name))
        };
        let value = match production.parts().enumerate().find(is_it) {
            Some((part, symbol)) => read(model, symbol, part, frame)?,
            None if name == "state" && model.grammar.state.is_some() => state.clone(),
            None => return None,
        };
        // The name may be that of something else in the code, such as a field, which leaves the variable unused.
        let allow = allow_case(&name);
        Some(quote!(#allow let #name = #value; _ = &#name;))
    };
    names.into_iter().filter_map(binding).collect()
}

/// What code sees of a labelled part: a list's length, the value of a token, and otherwise the text.
fn read(model: &Model<'_>, symbol: &Symbol, part: usize, frame: &Ident) -> Option<TokenStream> {
    let (rt, position, value) = (&model.rt, index(part), model.grammar.value(symbol)?.without_spans());
    Some(read_from_frame(model, symbol, &value, part, frame, false).unwrap_or_else(|| match symbol.kind {
        SymbolKind::List(_) => quote!(#rt::Length(#frame.count(#position))),
        _ => quote!(#frame.text(#position)),
    }))
}
