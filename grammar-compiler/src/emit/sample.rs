//! The implementations of `EntryPoint`, through which the runtime makes up sentences.
//!
//! All of it is `#[inline]` or constant, so a crate that makes up none gets no machine code for it.

use proc_macro2::TokenStream;
use quote::quote;

use super::model::{Model, index};
use super::tokens::converter;
use crate::notes::Notes;

/// A grammar with errors has no `notes`.
pub fn entry_points(model: &Model<'_>, notes: Option<&Notes>) -> TokenStream {
    let (rt, source) = (&model.rt, model.hidden("source"));
    let implementations = model.grammar.entries().enumerate().map(|(entry, sort)| {
        let (generics, ty, entry) = (model.generics(sort), model.sort_type(sort), index(entry));
        let body = if notes.is_some() { quote!(#source(#entry)) } else { quote!(#rt::no_parser()) };
        quote! {
            impl #generics #rt::EntryPoint for #ty {
                #[inline]
                fn source() -> #rt::Source<'static> { #body }
            }
        }
    });
    let source = notes.map(|notes| define_source(model, notes));
    quote!(#source #(#implementations)*)
}

fn define_source(model: &Model<'_>, notes: &Notes) -> TokenStream {
    let rt = &model.rt;
    let [source, language, run, store, entry, terminal, text] =
        ["source", "LANGUAGE", "run", "Store", "entry", "terminal", "text"].map(|name| model.hidden(name));
    let conversions = notes.typed.iter().map(|&(id, token)| {
        let converter = converter(model, token);
        quote!(#id => #rt::Frame::converts(#text, #converter),)
    });
    // A test of the grammar runs no actions.
    let parse = match model.grammar.has_actions() {
        true => quote!(#language.parse(#entry, #text, &mut ())),
        false => quote!(#run(#entry, #text, &mut #store::new(), #rt::Setup::new(#rt::Options::new())).map(|_| ())),
    };
    let notes = notes.lend(|notes| {
        let bindwise_runtime::sample::Notes { explicit_bits, entangled, .. } = notes;
        let examples = notes.examples.iter().map(|(owner, text)| quote!((#owner, #text)));
        quote! {
            #rt::Notes {
                examples: &[#(#examples),*],
                explicit_bits: &[#(#explicit_bits),*],
                entangled: &[#(#entangled),*],
            }
        }
    });
    quote! {
        #[inline]
        fn #source(#entry: #rt::usize) -> #rt::Source<'static> {
            #rt::Source {
                language: &#language,
                entry: #entry,
                notes: #notes,
                parse: &|#entry, #text| #parse,
                converts: |#terminal, #text| match #terminal { #(#conversions)* _ => true },
            }
        }
    }
}
