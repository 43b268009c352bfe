//! The implementations of `AllTrees`, which give each entry point its `forest`.
//!
//! They are `#[inline]`, so a program that makes no forest gets no machine code for it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::context;
use super::model::{Model, index};
use crate::grammar::SortId;

/// The body of `forest_with`, where `stack` is the one of `store` that has the sort. `prepare` makes a `Setup`.
pub fn body(model: &Model<'_>, entry: usize, (store, stack): (&Ident, &Ident), prepare: &TokenStream) -> TokenStream {
    let (rt, entry) = (&model.rt, index(entry));
    let [language, source, replay, local] = ["LANGUAGE", "source", "replay", "store"].map(|name| model.hidden(name));
    quote! {
        #rt::Forest::new((&#language, #entry), input, #rt::Setup::#prepare(options), #source(#entry).converts, |#replay| {
            let mut #local = #store::new();
            #replay(&mut #local)?;
            #rt::Ok(#local.#stack.pop())
        })
    }
}

/// Actions run once, and for the one reading, so a grammar with any has no forest.
pub fn implementation(model: &Model<'_>, sort: SortId, body: &TokenStream) -> Option<TokenStream> {
    let (rt, ty, state) = (&model.rt, model.sort_type(sort), context::state_type(model.grammar));
    (!model.grammar.has_actions()).then(|| {
        quote! {
            impl<'i> #rt::AllTrees<'i, #state> for #ty {
                #[inline]
                fn forest_with(input: &'i #rt::str, options: #rt::Options<#state>) -> #rt::Result<#rt::Forest<'i, Self>, #rt::ParseError> { #body }
            }
        }
    })
}
