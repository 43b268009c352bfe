//! The implementations of `Lossless`, which give each entry point its `syntax`.
//!
//! All of it is `#[inline]`, so a program that makes no lossless tree gets neither machine code nor data for it.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::model::{Model, index};
use crate::names::Names;

/// A grammar with errors has no `names`.
pub fn entry_points(model: &Model<'_>, names: Option<&Names>) -> TokenStream {
    let rt = &model.rt;
    let [language, data] = ["LANGUAGE", "names"].map(|name| model.hidden(name));
    let implementations = model.grammar.entries().enumerate().map(|(entry, sort)| {
        let (generics, ty, entry) = (model.generics(sort), model.sort_type(sort), index(entry));
        let body = if names.is_some() { quote!(((&#language, #data()), #entry)) } else { quote!(#rt::no_parser()) };
        quote! {
            impl #generics #rt::Lossless for #ty {
                #[inline]
                fn reader() -> (#rt::StaticReader, #rt::usize) { #body }
            }
        }
    });
    let data = names.map(Names::lend).map(|names| {
        let (texts, ends, [entries, productions]) = (names.texts, Literal::byte_string(names.ends), names.counts.map(index));
        quote! {
            #[inline]
            fn #data() -> #rt::Names<'static> { #rt::Names { texts: #texts, ends: #ends, counts: [#entries, #productions] } }
        }
    });
    quote!(#data #(#implementations)*)
}
