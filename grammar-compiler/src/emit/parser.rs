//! The tables, and the `parse` and `recover` functions of each entry point.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::builder::Store;
use super::model::{Model, index};
use super::{Parser, context, tokens};
use crate::grammar::{SortId, Value, name_of};

pub fn entry_points(model: &Model<'_>, parser: Option<Parser<'_>>) -> TokenStream {
    let rt = &model.rt;
    let Some(parser) = parser else {
        return functions(model, |_, _| [(); 2].map(|()| quote!(#rt::no_parser())));
    };
    let [language, tables, masks, run, local, entry, text] =
        ["LANGUAGE", "TABLES", "MASKS", "run", "store", "entry", "text"].map(|name| model.hidden(name));
    let setup = model.hidden("setup");
    let (prepare, with_context) = match context::name(model) {
        Some(context) => (quote!(of::<#context>), quote!(.with_context::<#context>())),
        None => (quote!(new), TokenStream::new()),
    };
    let [source, error, outcome] = ["source", "error", "outcome"].map(|name| model.hidden(name));
    let mut store = Store::new(model);
    let functions = functions(model, |entry, sort| {
        let (name, stack, entry) = (store.name(), store.stack(&Value::Node(sort)), index(entry));
        let parse = quote! {
            let mut #local = #name::new();
            #run(#entry, input, &mut #local, #rt::Setup::#prepare(options))?;
            #rt::Ok(#local.#stack.pop())
        };
        let recover = quote! {
            #rt::Recovered::of(Self::parse_with(input, ::core::clone::Clone::clone(&options)), |#error| {
                let #setup = #rt::Setup::#prepare(options);
                let mut #local = #name::new();
                let #outcome = #language.recover(#entry, input, #error, &mut #local, #setup, #source(#entry).converts);
                (#outcome.0.then(|| #local.#stack.pop()), #outcome.1)
            })
        };
        [parse, recover]
    });
    let name = store.name();
    let store = store.finish(parser);
    let bytes = Literal::byte_string(parser.tables);
    let words = parser.masks.iter().map(|&mask| Literal::u64_unsuffixed(mask));
    let externs = tokens::externs(model);
    quote! {
        const #tables: &[#rt::u8] = #bytes;
        const #masks: &[#rt::u64] = &[#(#words),*];
        static #language: #rt::Language<'static> = #rt::Language::new(#tables, #masks, #externs) #with_context;
        // The driver is inlined here, once for all entry points.
        fn #run<'i>(#entry: #rt::usize, #text: &'i #rt::str, #local: &mut #name<'i>, #setup: #rt::Setup) -> #rt::Result<(), #rt::ParseError> {
            #language.parse_with(#entry, #text, #local, #setup)
        }
        #store
        #functions
    }
}

/// `bodies` is given each entry point's position and sort, and returns those of `parse` and `recover`.
fn functions(model: &Model<'_>, mut bodies: impl FnMut(usize, SortId) -> [TokenStream; 2]) -> TokenStream {
    let rt = &model.rt;
    let state = context::state_type(model.grammar);
    let functions = model.grammar.entries().enumerate().map(|(entry, sort)| {
        let (generics, ty, [parse, recover]) = (model.generics(sort), model.sort_type(sort), bodies(entry, sort));
        let lifetime = model.borrows(sort).then(|| quote!('i));
        let doc = format!(
            "Parses all of `input` as one `{}`.\n\n# Errors\n\nIf `input` has no tree, or more than one, or if a \
             token's text does not convert to its type.",
            name_of(&model.grammar.sort(sort).name)
        );
        let grammar = quote!(<Self as #rt::Sort<'_>>::grammar());
        let (language, index) = (model.hidden("language"), model.hidden("sort"));
        quote! {
            impl #generics #ty {
                #[doc = #doc]
                pub fn parse(input: &#lifetime #rt::str) -> #rt::Result<#rt::Node<Self>, #rt::ParseError> {
                    Self::parse_with(input, #rt::Options::new())
                }
                /// `parse` with other limits, or from another first state.
                ///
                /// # Errors
                ///
                /// As for `parse`.
                #[allow(private_interfaces)]
                pub fn parse_with(input: &#lifetime #rt::str, options: #rt::Options<#state>) -> #rt::Result<#rt::Node<Self>, #rt::ParseError> { #parse }
                /// Parses all of `input`, and goes on after each error by repairing the text.
                #[inline]
                pub fn recover(input: &#lifetime #rt::str) -> #rt::Recovered<Self> {
                    Self::recover_with(input, #rt::Options::new())
                }
                /// `recover` with other limits, or from another first state.
                #[inline]
                #[allow(private_interfaces)]
                pub fn recover_with(input: &#lifetime #rt::str, options: #rt::Options<#state>) -> #rt::Recovered<Self> { #recover }
                /// Lays `input` out anew in lines of `width` characters. It keeps every token and comment, and
                /// blank lines between items.
                ///
                /// # Errors
                ///
                /// If `input` does not parse, or if no such text has the same tree.
                #[inline]
                pub fn format(input: &#rt::str, width: #rt::usize) -> #rt::Result<#rt::String, #rt::PrintError> {
                    let (#language, #index) = #grammar;
                    #language.format(#index, input, width)
                }
                /// The comments in `input`, in order: all layout that is not only white space. `input` may have errors.
                ///
                /// # Errors
                ///
                /// If its parse runs into a limit.
                #[inline]
                pub fn comments(input: &#rt::str) -> #rt::Result<#rt::Vec<#rt::Comment<'_>>, #rt::ParseError> {
                    let (#language, #index) = #grammar;
                    #language.comments(#index, input)
                }
            }
        }
    });
    quote! {
        const _: () = {
            // These hide any constant of their name, which would turn a parameter into a pattern.
            fn input() {}
            fn options() {}
            fn width() {}
            #(#functions)*
        };
    }
}
