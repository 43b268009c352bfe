//! What a fragment becomes: a macro that hands over its text, and a type that holds its Rust items.
//!
//! `compose::parcel` and `compose::rust_items` are the other end of these two.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::model::{index, plain};
use super::tokens::ValueType;
use crate::compose::rust_items::wrapper;
use crate::grammar::{Export, Grammar, Pattern, Token};

/// The code that lets other blocks `use` this one, which is `sound` if it has no errors.
pub fn fragment(grammar: &Grammar, export: &Export, sound: bool, rt: &TokenStream) -> TokenStream {
    let Export { name, docs, id, .. } = export;
    let parcel = if sound { &export.parcel } else { &export.spoilt_parcel };
    let usage = "\n\n A grammar fragment. Take it in with `use` inside a `bindwise::grammar!` block.";
    let holder = (!export.tokens.is_empty() || !export.routes.is_empty()).then(|| holder(grammar, export, rt));
    let arrival = (!grammar.sources.fragments.is_empty()).then(|| {
        let watch = watch_name(name);
        quote!(impl #rt::Arrived for #watch {})
    });
    // rustc refuses a path from the crate's root to an exported macro that a macro made, but not a `use` beside it.
    quote! {
        #[doc(hidden)]
        #[allow(non_local_definitions, clippy::crate_in_macro_def)]
        #[macro_export]
        macro_rules! #id {
            ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* { #parcel } } };
        }
        #docs
        #[doc = #usage]
        #[doc(inline)]
        #[allow(unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]
        pub use #id as #name;
        #holder
        #arrival
    }
}

fn watch_name(fragment: &Ident) -> Ident {
    format_ident!("__Fragment{}", plain(fragment), span = Span::call_site())
}

/// Code that fails to compile unless the fragment gets all that it uses. Of a cycle, rustc says only that it is stuck.
pub(crate) fn watch_for_cycle(fragment: &Ident, first_use: Span, rt: &TokenStream) -> TokenStream {
    let mut watch = watch_name(fragment);
    let definition = quote!(#[allow(dead_code, non_camel_case_types)] struct #watch;);
    watch.set_span(Span::call_site().located_at(first_use));
    let check = quote_spanned!(watch.span()=> #rt::arrived::<#watch>());
    quote!(#definition const _: () = #check;)
}

/// An impl may not name a private type, but an alias may. So the types are arguments of the one that holds them.
fn holder(grammar: &Grammar, export: &Export, rt: &TokenStream) -> TokenStream {
    let (name, holder) = (&export.name, format_ident!("{}_items", export.id));
    let functions = export.tokens.iter().map(|&(number, token)| functions(grammar.token(token), number, rt));
    let types = export.tokens.iter().filter_map(|&(number, token)| {
        let (ty, number) = (ValueType::new(&grammar.token(token).conversion.as_ref()?.ty).tokens, index(number));
        Some((quote!(Exports<#number>), ty))
    });
    let routes = export.routes.iter().map(|(position, path)| {
        let position = index(*position);
        (quote!(Uses<#position>), quote!(#path<'i>))
    });
    let (traits, arguments): (Vec<_>, Vec<_>) = types.chain(routes).unzip();
    let parameters: Vec<Ident> = (0..traits.len()).map(|at| format_ident!("__T{at}")).collect();
    let list = quote!(#(#parameters,)*);
    let allow = quote! {
        #[allow(
            dead_code, missing_debug_implementations, non_camel_case_types, non_upper_case_globals, private_interfaces,
            unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic, clippy::nursery
        )]
    };
    quote! {
        #allow #[doc(hidden)] pub struct #holder<#list>(::core::marker::PhantomData<(#list)>);
        #allow #[doc(hidden)] pub type #name<'i> = #holder<#(#arguments),*>;
        #allow impl<#list> #holder<#list> { #(#functions)* }
        #(#allow impl<#list> #rt::#traits for #holder<#list> { type Item = #parameters; })*
    }
}

fn functions(token: &Token, number: usize, rt: &TokenStream) -> TokenStream {
    let mut code = TokenStream::new();
    if let Pattern::Extern(path) = &token.pattern {
        let name = wrapper("extern", number);
        code.extend(quote!(#[doc(hidden)] pub const #name: #rt::Extern = #path;));
    }
    let Some(conversion) = &token.conversion else { return code };
    let ty = ValueType::new(&conversion.ty).tokens;
    if let Some(path) = &conversion.parse_with {
        let name = wrapper("parse", number);
        code.extend(quote! {
            #[doc(hidden)]
            #[inline]
            pub fn #name<'i>(__text: &'i #rt::str) -> #rt::Result<#ty, #rt::String> {
                let __result: #rt::Result<#ty, _> = #path(__text);
                __result.map_err(|__cause| #rt::ToString::to_string(&#rt::Cause(__cause).explain()))
            }
        });
    }
    if let Some(path) = &conversion.print_with {
        let name = wrapper("print", number);
        code.extend(quote! {
            #[doc(hidden)]
            #[inline]
            pub fn #name<'i>(__value: &#ty, __out: &mut #rt::Formatter<'_>) -> #rt::FmtResult { #path(__value, __out) }
        });
    }
    code
}
