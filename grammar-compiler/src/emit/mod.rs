//! The last stage: Rust code for a grammar's types and its parser.
//!
//! Only the types are visible. All else stands in a `const _` block, under names that no sort has.
//! rustc checks this code on every edit, so it is one call for each field, and the runtime does the rest.

mod actions;
mod attributes;
mod builder;
mod complete;
mod context;
mod docs;
mod entries;
mod errors;
mod forest;
mod fragment;
mod generics;
mod model;
mod parser;
mod sample;
mod serde;
mod sorts;
mod syntax;
mod target;
mod tokens;
mod trees;
mod types;
mod values;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Action, Grammar};
use crate::notes::Notes;
pub use fragment::fragment;
pub(crate) use fragment::request;
use model::Model;
pub use target::Target;

/// What the earlier stages made of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Parser<'c> {
    /// The encoded scanner and parser tables.
    pub tables: &'c [u8],
    /// The masks that the tables refer to.
    pub masks: &'c [u64],
    /// The actions, by the index that the tables give them.
    pub actions: &'c [Action],
    /// What making up sentences takes besides.
    pub notes: &'c Notes,
}

/// The code for one block.
///
/// A grammar with errors has no `parser`. It gets the same types and signatures, so that the code
/// which uses them adds no errors of its own.
pub fn emit(grammar: &Grammar, parser: Option<Parser<'_>>, target: &Target) -> TokenStream {
    let mut model = Model::new(grammar, target);
    let aliases = serde::aliases(&mut model);
    let (runtime, rt) = (model.runtime, &model.rt);
    let types = grammar.sort_ids().map(|sort| match model.has_type(sort) {
        true => actions::definition(&model, sort),
        false => types::definition(&model, sort),
    });
    let actions = actions::support(&model, parser.is_some());
    let sorts = grammar
        .sort_ids()
        .filter(|&sort| !model.has_type(sort))
        .map(|sort| sorts::implementations(&model, sort, parser.is_some()));
    let text = trees::text_marker(&model);
    let tokens = tokens::support(&model, parser.is_some());
    let sample = sample::entry_points(&model, parser.map(|parser| parser.notes));
    let syntax = syntax::entry_points(&model, parser.map(|parser| &parser.notes.names));
    let complete = complete::entry_points(&model, parser.map(|parser| &parser.notes.templates));
    let parser = parser::entry_points(&model, parser);
    let allow = model.allow(&quote! {
        dead_code, deprecated, non_camel_case_types, non_snake_case, non_upper_case_globals, unused_imports, unused_mut,
        unused_variables
    });
    // rustc reports this one even in an expansion.
    let mut passed =
        grammar.sorts.iter().map(|it| &it.attributes).chain(grammar.productions.iter().map(|it| &it.attributes));
    let mut of_fields = grammar.productions.iter().flat_map(|it| &it.symbols);
    let is_deprecated = |it: &TokenStream| attributes::mentions(it, &["deprecated"]);
    let deprecated = (passed.any(is_deprecated)
        || of_fields.any(|it| it.any(&|it| is_deprecated(&it.field_attributes))))
    .then(|| quote!(#[allow(deprecated)]));
    quote! {
        #aliases
        #(#types)*
        #allow
        #deprecated
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use #runtime as #rt;
            #(#sorts)*
            #text
            #tokens
            #actions
            #parser
            #sample
            #complete
            #syntax
        };
    }
}

/// Code that makes rustc warn. On stable Rust, only the use of a deprecated item can do that.
pub fn warning(diagnostic: &Diagnostic) -> TokenStream {
    let message = diagnostic.message();
    let name = quote_spanned!(diagnostic.span.rust=> GRAMMAR);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const #name: () = ();
            #name
        };
    }
}
