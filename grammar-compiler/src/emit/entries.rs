//! The functions that only some entry points have: those that take the context, and those that give the final state.

use proc_macro2::TokenStream;
use quote::quote;

use super::model::Model;
use super::{actions, context};
use crate::grammar::SortId;

/// What the functions of one entry point take and give.
pub struct Signature {
    /// The parameter of a function whose `impl` does not have the input's lifetime, though it needs that.
    pub generics: Option<TokenStream>,
    /// The type of the input.
    pub input: TokenStream,
    /// What `parse` gives, without its `Result`.
    pub output: TokenStream,
    /// What `recover` gives.
    pub recovered: TokenStream,
    /// The `where` clause of a function that has to make its own context.
    pub bounds: Option<TokenStream>,
}

impl Signature {
    pub fn new(model: &Model<'_>, sort: SortId) -> Self {
        let rt = &model.rt;
        let generics = (model.grammar.has_actions() && !model.borrows(sort)).then(|| quote!(<'i>));
        let lifetime = (generics.is_some() || model.borrows(sort)).then(|| quote!('i));
        let output = model.rust_type(&model.grammar.sort_value(sort), rt);
        let recovered =
            if model.has_type(sort) { quote!(#rt::RecoveredValue<#output>) } else { quote!(#rt::Recovered<Self>) };
        // `for<..>` keeps rustc from refusing a bound that is plainly false.
        let bounds = actions::cx_type(model).map(|cx| quote!(where for<'any> #cx: #rt::DefaultContext));
        Self { generics, input: quote!(&#lifetime #rt::str), output, recovered, bounds }
    }
}

/// The bodies of an entry point's functions, which find `input`, `options` and any `cx` in scope.
pub struct Bodies {
    pub parse: TokenStream,
    /// It gives the final state as well.
    pub parse_with_state: TokenStream,
    pub recover: TokenStream,
    pub forest: TokenStream,
}

impl Bodies {
    /// Those of the functions that are given no context.
    pub fn with_default_context(&self, model: &Model<'_>) -> Self {
        let body = |own: &TokenStream, function: TokenStream| match model.grammar.cx_type {
            Some(_) => quote!(Self::#function(input, &mut ::core::default::Default::default(), options)),
            None => own.clone(),
        };
        Self {
            parse: body(&self.parse, quote!(parse_in_with)),
            parse_with_state: body(&self.parse_with_state, quote!(parse_in_with_state)),
            recover: body(&self.recover, quote!(recover_in_with)),
            forest: self.forest.clone(),
        }
    }
}

/// The implementation of `Stateful`, if the grammar has a state.
pub fn stateful(model: &Model<'_>, sort: SortId, body: &TokenStream) -> Option<TokenStream> {
    let (rt, state, ty) = (&model.rt, model.grammar.state.as_ref()?, model.sort_type(sort));
    let Signature { output, bounds, .. } = Signature::new(model, sort);
    Some(quote! {
        impl<'i> #rt::Stateful<'i, #output, #state> for #ty #bounds {
            #[inline]
            fn parse_with_state(input: &'i #rt::str, options: #rt::Options<#state>) -> #rt::Result<(#output, #state), #rt::ParseError> { #body }
        }
    })
}

/// `parse_in` and its kin, if the grammar has a context.
pub fn in_context(model: &Model<'_>, sort: SortId, bodies: &Bodies) -> Option<TokenStream> {
    let (rt, cx, state) = (&model.rt, actions::cx_type(model)?, context::state_type(model.grammar));
    let Signature { generics, input, output, recovered, .. } = Signature::new(model, sort);
    let Bodies { parse, parse_with_state, recover, .. } = bodies;
    let (plain, options) = (quote!(input: #input, cx: &mut #cx), quote!(options: #rt::Options<#state>));
    let with_state = model.grammar.state.is_some().then(|| {
        quote! {
            /// `parse_in_with` that also gives the state at the end of the input.
            ///
            /// # Errors
            ///
            /// As for `parse`.
            #[inline]
            pub fn parse_in_with_state #generics(#plain, #options) -> #rt::Result<(#output, #state), #rt::ParseError> { #parse_with_state }
        }
    });
    Some(quote! {
        /// `parse` with this context for the actions.
        ///
        /// # Errors
        ///
        /// As for `parse`.
        pub fn parse_in #generics(#plain) -> #rt::Result<#output, #rt::ParseError> {
            Self::parse_in_with(input, cx, #rt::Options::new())
        }
        /// `parse_with` with this context for the actions.
        ///
        /// # Errors
        ///
        /// As for `parse`.
        pub fn parse_in_with #generics(#plain, #options) -> #rt::Result<#output, #rt::ParseError> { #parse }
        #with_state
        /// `recover` with this context for the actions.
        #[inline]
        pub fn recover_in #generics(#plain) -> #recovered {
            Self::recover_in_with(input, cx, #rt::Options::new())
        }
        /// `recover_with` with this context for the actions.
        #[inline]
        pub fn recover_in_with #generics(#plain, #options) -> #recovered { #recover }
    })
}
