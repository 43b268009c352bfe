//! The tables, and the `parse` and `recover` functions of each entry point.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::builder::Store;
use super::entries::{self, Bodies, Signature};
use super::model::{Model, index};
use super::{Parser, context, forest, tokens};
use crate::grammar::{SortId, name_of};

pub fn entry_points(model: &Model<'_>, parser: Option<Parser<'_>>) -> TokenStream {
    let rt = &model.rt;
    let Some(parser) = parser else {
        let none = || quote!(#rt::no_parser());
        return functions(model, false, |_, _| Bodies {
            parse: none(),
            parse_with_state: none(),
            recover: none(),
            forest: none(),
        });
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
    let cx = model.grammar.cx_type.is_some().then(|| quote!(cx));
    let functions = functions(model, true, |entry, sort| {
        let (name, stack) = (store.name(), store.stack(&model.grammar.sort_value(sort)));
        let (forest, entry) = (forest::body(model, entry, (&name, &stack), &prepare), index(entry));
        let start = quote! {
            let mut #local = #name::new(#cx);
            let #outcome = #run(#entry, input, &mut #local, #rt::Setup::#prepare(options))?;
        };
        let parse = quote!(#start #rt::Ok(#local.#stack.pop()));
        let parse_with_state = quote!(#start #rt::Ok((#local.#stack.pop(), #outcome.take())));
        if model.grammar.has_actions() {
            let recovered = if model.has_type(sort) { quote!(RecoveredValue) } else { quote!(Recovered) };
            let recover = quote! {
                let #setup = || #rt::Setup::#prepare(::core::clone::Clone::clone(&options));
                let mut #local = #name::new(#cx);
                let #outcome = #language.recover_once(#entry, input, &mut #local, &#setup, #source(#entry).converts);
                #rt::#recovered { tree: #outcome.0.then(|| #local.#stack.pop()), errors: #outcome.1 }
            };
            return Bodies { parse, parse_with_state, recover, forest };
        }
        let recover = quote! {
            #rt::Recovered::of(Self::parse_with(input, ::core::clone::Clone::clone(&options)), |#error| {
                let #setup = #rt::Setup::#prepare(options);
                let mut #local = #name::new();
                let #outcome = #language.recover(#entry, input, #error, &mut #local, #setup, #source(#entry).converts);
                (#outcome.0.then(|| #local.#stack.pop()), #outcome.1)
            })
        };
        Bodies { parse, parse_with_state, recover, forest }
    });
    let (name, generics) = (store.name(), store.generics(quote!('_)));
    let (driver, ending) = match model.grammar.state {
        Some(_) => (quote!(parse_with_state), quote!(#rt::FinalState)),
        None => (quote!(parse_with), quote!(())),
    };
    let store = store.finish(parser);
    let bytes = Literal::byte_string(parser.tables);
    let words = parser.masks.iter().map(|&mask| Literal::u64_unsuffixed(mask));
    let externs = tokens::externs(model);
    quote! {
        const #tables: &[#rt::u8] = #bytes;
        const #masks: &[#rt::u64] = &[#(#words),*];
        static #language: #rt::Language<'static> = #rt::Language::new(#tables, #masks, #externs) #with_context;
        // The driver is inlined here, once for all entry points.
        fn #run<'i>(#entry: #rt::usize, #text: &'i #rt::str, #local: &mut #name #generics, #setup: #rt::Setup) -> #rt::Result<#ending, #rt::ParseError> {
            #language.#driver(#entry, #text, #local, #setup)
        }
        #store
        #functions
        // With this, the user's types and functions count as used, whether or not anything is parsed.
        _ = #run;
    }
}

/// `bodies` is given each entry point's position and sort. A grammar with errors never `parses`.
fn functions(model: &Model<'_>, parses: bool, mut bodies: impl FnMut(usize, SortId) -> Bodies) -> TokenStream {
    let rt = &model.rt;
    let state = context::state_type(model.grammar);
    let allow = model.allow(&quote!(private_bounds, private_interfaces));
    let functions = model.grammar.entries().enumerate().map(|(entry, sort)| {
        let (parameters, ty, bodies) = (model.generics(sort), model.sort_type(sort), bodies(entry, sort));
        let Signature { generics, input, output, recovered, bounds } = Signature::new(model, sort);
        let Bodies { parse, parse_with_state, recover, forest } = bodies.with_default_context(model);
        let forest = forest::implementation(model, sort, &forest);
        let (stateful, in_context) =
            (entries::stateful(model, sort, &parse_with_state), entries::in_context(model, sort, &bodies));
        let doc = format!(
            "Parses all of `input` as one `{}`.\n\n# Errors\n\nIf `input` has no tree, or more than one, or if a \
             token's text does not convert to its type.",
            name_of(&model.grammar.sort(sort).name)
        );
        let grammar = match (parses, model.hidden("LANGUAGE"), index(sort.0)) {
            (true, language, sort) => quote!((&#language, #sort)),
            _ => quote!(#rt::no_grammar()),
        };
        let (language, index) = (model.hidden("language"), model.hidden("sort"));
        quote! {
            #stateful
            #forest
            #allow
            impl #parameters #ty {
                #in_context
                #[doc = #doc]
                pub fn parse #generics(input: #input) -> #rt::Result<#output, #rt::ParseError> #bounds {
                    Self::parse_with(input, #rt::Options::new())
                }
                /// `parse` with other limits, or from another first state.
                ///
                /// # Errors
                ///
                /// As for `parse`.
                pub fn parse_with #generics(input: #input, options: #rt::Options<#state>) -> #rt::Result<#output, #rt::ParseError> #bounds { #parse }
                /// Parses all of `input`, and goes on after each error by repairing the text.
                #[inline]
                pub fn recover #generics(input: #input) -> #recovered #bounds {
                    Self::recover_with(input, #rt::Options::new())
                }
                /// `recover` with other limits, or from another first state.
                #[inline]
                pub fn recover_with #generics(input: #input, options: #rt::Options<#state>) -> #recovered #bounds { #recover }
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
            fn cx() {}
            fn input() {}
            fn options() {}
            fn width() {}
            #(#functions)*
        };
    }
}
