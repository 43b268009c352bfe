//! The `complete` function of each entry point.
//!
//! All of it is `#[inline]`, so a program that completes nothing gets neither machine code nor data for it.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::model::{Model, index};
use crate::grammar::name_of;
use crate::templates::Templates;

/// A grammar with errors has no `templates`.
pub fn entry_points(model: &Model<'_>, templates: Option<&Templates>) -> TokenStream {
    let rt = &model.rt;
    let [language, data] = ["LANGUAGE", "templates"].map(|name| model.hidden(name));
    let functions = model.grammar.entries().enumerate().map(|(entry, sort)| {
        let (generics, ty, entry) = (model.generics(sort), model.sort_type(sort), index(entry));
        let body = match templates {
            Some(_) => quote!(#language.complete(#entry, input, at, #data())),
            None => quote!(#rt::no_parser()),
        };
        let doc = format!(
            "Proposes what can be written at the byte offset `at` of `input`, which may be an unfinished `{}`.",
            name_of(&model.grammar.sort(sort).name)
        );
        quote! {
            impl #generics #ty {
                #[doc = #doc]
                #[inline]
                pub fn complete(input: &#rt::str, at: #rt::usize) -> #rt::Vec<#rt::Completion> { #body }
            }
        }
    });
    let data = templates.map(Templates::lend).map(|templates| {
        let (fillings, docs) = (Literal::byte_string(templates.fillings), templates.docs);
        quote! {
            #[inline]
            fn #data() -> #rt::Templates<'static> { #rt::Templates { fillings: #fillings, docs: #docs } }
        }
    });
    quote! {
        #data
        const _: () = {
            // These hide any constants of their names, which would turn the parameters into patterns.
            fn input() {}
            fn at() {}
            #(#functions)*
        };
    }
}
