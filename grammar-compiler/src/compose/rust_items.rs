//! Keeps the meaning of a fragment's Rust paths in the blocks that use it.
//!
//! A fragment with such paths is a type as well as a macro, under one name, so whatever path leads to the macro leads
//! to the type. Where the fragment stands, `emit` wraps each path in an item of that type. Here, in a block that uses
//! the fragment, each path is replaced with that item.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::collections::Set;
use crate::grammar::rust::{ValueType, is_primitive, runtime_path, wrapper};
use crate::grammar::{self, Pattern};
use crate::syntax::{Block, Definition, Matcher, Token, Use};

pub(crate) fn names_rust_items(token: &Token) -> bool {
    matches!(token.matcher, Matcher::Extern(_))
        || token.ty.as_ref().is_some_and(|ty| !is_primitive(ty))
        || token.attributes.iter().any(|attribute| matches!(attribute.name.as_str(), "parse_with" | "print_with"))
}

/// The `use` items through which Rust paths came.
pub(super) fn routes(block: &mut Block) -> Vec<(usize, TokenStream)> {
    let mut positions: Set<usize> = block.calls_mut().filter_map(|call| call.route.first().copied()).collect();
    positions.extend(
        block.states.iter().filter(|state| !is_primitive(&state.ty)).filter_map(|it| it.route.first().copied()),
    );
    positions.extend(block.definitions.iter().filter_map(|definition| match definition {
        Definition::Token(token) if names_rust_items(token) => token.route.first().copied(),
        _ => None,
    }));
    positions.iter().map(|&position| (position, block.uses[position].path.clone())).collect()
}

/// The type of the fragment at the end of a route, or `None` for the block itself.
pub(super) fn holder_at(route: &[usize], uses: &[Use], lifetime: &TokenStream) -> Option<TokenStream> {
    let (rt, (&first, rest)) = (runtime_path(), route.split_first()?);
    let (path, positions) = (&uses[first].path, rest.iter().map(|&position| Literal::usize_unsuffixed(position)));
    Some(positions.fold(quote!(#path<#lifetime>), |user, position| quote!(<#user as #rt::Uses<#position>>::Item)))
}

/// Points the Rust paths of a token at its fragment, if it has one.
pub(crate) fn redirect(token: &mut grammar::Token, written: &Token, uses: &[Use]) {
    if written.route.is_empty() {
        return;
    }
    let rt = runtime_path();
    let fragment = |lifetime: TokenStream| holder_at(&written.route, uses, &lifetime);
    let function = |role: &str| {
        let (fragment, name) = (fragment(quote!('static)), wrapper(role, written.number));
        quote!(<#fragment>::#name)
    };
    if let Pattern::Extern(path) = &mut token.pattern {
        *path = function("extern");
    }
    let Some(conversion) = &mut token.conversion else { return };
    conversion.parse_with = conversion.parse_with.as_ref().map(|_| function("parse"));
    conversion.print_with = conversion.print_with.as_ref().map(|_| function("print"));
    if is_primitive(&conversion.ty) {
        let ty = &conversion.ty;
        conversion.ty = quote!(::core::primitive::#ty);
    } else if !conversion.ty.is_empty() {
        let fragment = fragment(if ValueType::new(&conversion.ty).borrows { quote!('_) } else { quote!('static) });
        let number = Literal::usize_unsuffixed(written.number);
        conversion.ty = quote!(<#fragment as #rt::Exports<#number>>::Item);
    }
}
