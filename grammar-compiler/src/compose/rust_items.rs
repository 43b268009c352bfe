//! Keeps the meaning of a fragment's Rust paths in the blocks that use it.
//!
//! A fragment with such paths is a type as well as a macro, under one name, so whatever path leads to the macro leads
//! to the type. Where the fragment stands, `emit` wraps each path in an item of that type. In a block that uses the
//! fragment, each path is replaced with that item.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::parcel::Delivery;
use crate::collections::Set;
use crate::diagnostic::Diagnostic;
use crate::grammar::rust::{ValueType, is_primitive, wrapper};
use crate::grammar::{Export, TokenId};
use crate::syntax::{Block, Definition, Header, Route, State, Token, Use};

pub(super) fn names_rust_items(token: &Token) -> bool {
    token.function.is_some()
        || token.ty.as_ref().is_some_and(|ty| !is_primitive(ty))
        || token.attributes.iter().any(|attribute| matches!(attribute.name.as_str(), "parse_with" | "print_with"))
}

/// Visits the route of each token, state and piece of code that names Rust items.
pub(super) fn each_route(block: &mut Block, visit: &mut dyn FnMut(&mut Route)) {
    for definition in &mut block.definitions {
        match definition {
            Definition::Token(token) if names_rust_items(token) => visit(&mut token.route),
            _ => {}
        }
    }
    let attributes = block.productions_mut().flat_map(|production| &mut production.attributes);
    attributes.filter_map(|attribute| attribute.call.as_mut()).for_each(|call| visit(&mut call.route));
    block.states.iter_mut().filter(|state| !is_primitive(&state.ty)).for_each(|state| visit(&mut state.route));
}

/// What the block gives to others, if it is a fragment.
pub(super) fn export(block: &mut Block, delivery: &Delivery, errors: &mut Vec<Diagnostic>) -> Option<Export> {
    let Header { name, parses, docs } = block.header.clone()?;
    let mut positions = Set::new();
    each_route(block, &mut |route| positions.extend(route.first().copied()));
    let routes = positions.iter().map(|&position| (position, block.uses[position].path.clone())).collect();
    let own = block.tokens().enumerate().filter(|(_, it)| it.origin.fragment.is_none() && names_rust_items(it));
    let tokens = own.map(|(index, token)| (token.number, TokenId(index))).collect();
    let state = block.states.first().filter(|it| it.route.is_empty() && !is_primitive(&it.ty)).map(|it| it.ty.clone());
    let ((id, parcel), code) = (delivery.pack(&name), block.code.clone());
    let mut export = Export { name: name.ident.clone(), parses, docs, id, parcel, tokens, code, state, routes };
    if parses && export.has_type() && block.sorts_mut().any(|sort| sort.name == name) {
        (export.tokens, export.code, export.state, export.routes) = Default::default();
        let reason = "a fragment that names Rust items is a type as well";
        errors.push(name.error(format!("`{name}` is already the name of a sort, and {reason}")));
    }
    Some(export)
}

/// The path to the runtime, which only a block with a `use` has need of here.
fn runtime(uses: &[Use]) -> Option<&TokenStream> {
    uses.first().map(|item| &item.runtime)
}

/// The type of the fragment at the end of a route, or `None` for the block itself.
fn holder(route: &[usize], uses: &[Use], lifetime: &TokenStream) -> Option<TokenStream> {
    let (rt, (&first, rest)) = (runtime(uses), route.split_first()?);
    let (path, positions) = (&uses[first].path, rest.iter().map(|&position| Literal::usize_unsuffixed(position)));
    Some(positions.fold(quote!(#path<#lifetime>), |user, position| quote!(<#user as #rt::Uses<#position>>::Item)))
}

/// The path of the [`wrapper`] in the fragment at the end of a route, or `None` for the block itself.
pub(crate) fn function(route: &[usize], uses: &[Use], role: &str, number: usize) -> Option<TokenStream> {
    let (holder, name) = (holder(route, uses, &quote!('static))?, wrapper(role, number));
    Some(quote!(<#holder>::#name))
}

/// The type of a token as the block has to spell it.
pub(crate) fn token_type(token: &Token, uses: &[Use]) -> Option<TokenStream> {
    let (rt, ty, number) = (runtime(uses), token.ty.as_ref()?, Literal::usize_unsuffixed(token.number));
    let lifetime = if ValueType::new(ty).borrows { quote!('_) } else { quote!('static) };
    Some(match holder(&token.route, uses, &lifetime) {
        _ if token.origin.fragment.is_some() && is_primitive(ty) => quote!(::core::primitive::#ty),
        Some(holder) if !ty.is_empty() => quote!(<#holder as #rt::Exports<#number>>::Item),
        _ => ty.clone(),
    })
}

/// The type of a state as the block has to spell it.
pub(crate) fn state_type(State { ty, span, route }: &State, uses: &[Use]) -> TokenStream {
    let rt = runtime(uses);
    match holder(route, uses, &quote!('static)) {
        Some(holder) => quote!(<#holder as #rt::ExportsState>::Item),
        None if span.fragment.is_some() => quote!(::core::primitive::#ty),
        None => ty.clone(),
    }
}
