//! What a fragment becomes: a macro that hands over its text, and a type that holds its Rust items.
//!
//! `compose::parcel` and `compose::rust_items` are the other end of these two.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::errors::explanation_of_conversion;
use super::model::index;
use super::target::{Target, allow_case, unlinted};
use crate::compose::parcel::waiting;
use crate::grammar::rust::{ValueType, wrapper};
use crate::grammar::{CodeKind, Export, ExportedCode, Grammar, Parameter, Pattern, Token, name_of};

/// The code that lets other blocks `use` this one, which is `sound` if it has no errors.
pub fn fragment(grammar: &Grammar, export: &Export, sound: bool, rt: &TokenStream) -> TokenStream {
    let Export { name, docs, id, parcel, .. } = export;
    let name = &unlinted(name);
    let usage = "\n\n A grammar fragment. Take it in with `use` inside a `bindwise::grammar!` block.";
    let holder = export.has_type().then(|| holder(grammar, export, rt));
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
            ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* { #parcel #sound } } };
        }
        #docs
        #[doc = #usage]
        #[doc(inline)]
        #[allow(clippy::all, clippy::pedantic)]
        pub use #id as #name;
        #holder
        #arrival
    }
}

fn watch_name(fragment: &Ident) -> Ident {
    format_ident!("__Fragment{}", name_of(fragment), span = Span::call_site())
}

/// The code that fetches the fragments of a block and expands it again, as it was `written`, if it needs any.
pub(crate) fn request(tokens: &TokenStream, written: &TokenStream, target: &Target) -> Option<TokenStream> {
    let (block, rt, grammar_macro) = (waiting(tokens)?, &target.runtime, &target.grammar_macro);
    // Of a cycle, rustc says only that it is stuck. So a fragment checks that it gets all that it uses.
    let watch = block.header.map(|header| {
        let mut watch = watch_name(&header.name.ident);
        let definition = quote!(struct #watch;);
        watch.set_span(Span::call_site().located_at(block.uses[0].name.span.rust));
        let check = quote_spanned!(watch.span()=> #rt::arrived::<#watch>());
        quote!(#definition const _: () = #check;)
    });
    let (first, rest) = (&block.uses[0].path, block.uses[1..].iter().map(|item| &item.path));
    Some(quote!(#watch #first! { #([#rest])* [#grammar_macro] @uses { #written } }))
}

/// An impl may not name a private type, but an alias may. So the types are arguments of the one that holds them.
fn holder(grammar: &Grammar, export: &Export, rt: &TokenStream) -> TokenStream {
    let (name, holder) = (unlinted(&export.name), format_ident!("{}_items", export.id));
    let functions = export.tokens.iter().map(|&(number, token)| functions(grammar, grammar.token(token), number, rt));
    let code = export.code.iter().enumerate().map(|(number, code)| function_for(grammar, code, number, rt));
    let state = export.state.clone().map(|ty| (quote!(ExportsState), ty));
    let types = export.tokens.iter().filter_map(|&(number, token)| {
        let (ty, number) = (ValueType::new(&grammar.token(token).conversion.as_ref()?.ty).tokens, index(number));
        Some((quote!(Exports<#number>), ty))
    });
    let routes = export.routes.iter().map(|(position, path)| {
        let position = index(*position);
        (quote!(Uses<#position>), quote!(#path<'i>))
    });
    let (traits, arguments): (Vec<_>, Vec<_>) = types.chain(state).chain(routes).unzip();
    let parameters: Vec<Ident> = (0..traits.len()).map(|at| format_ident!("__T{at}")).collect();
    let list = quote!(#(#parameters,)*);
    let items: TokenStream = functions.chain(code).collect();
    // The user's functions count as used, whether or not a block uses the fragment.
    let words = Vec::from_iter(items.clone());
    let used = words.windows(2).filter(|pair| matches!(&*pair[0].to_string(), "fn" | "const")).map(|pair| &pair[1]);
    let allow = quote!(#[allow(clippy::all, clippy::pedantic, clippy::nursery)]);
    quote! {
        #allow #[doc(hidden)] pub struct #holder<#list>(::core::marker::PhantomData<(#list)>);
        #allow #[doc(hidden)] pub type #name<'i> = #holder<#(#arguments),*>;
        #allow impl<#list> #holder<#list> { #items }
        #allow const _: () = { #(_ = <#name<'static>>::#used;)* };
        #(#allow impl<#list> #rt::#traits for #holder<#list> { type Item = #parameters; })*
    }
}

fn function_for(grammar: &Grammar, exported: &ExportedCode, number: usize, rt: &TokenStream) -> TokenStream {
    let ExportedCode { kind, parameters, code } = exported;
    let name = wrapper("code", number);
    let names = parameters.iter().map(|(name, _)| name);
    let code = quote!(#(_ = &#names;)* #code);
    let parameters = parameters.iter().map(|(name, parameter)| {
        let (allow, ty) = (allow_case(name), parameter_type(grammar, parameter, *kind, rt));
        quote!(#allow #name: #ty)
    });
    let rest = match kind {
        CodeKind::Guard => quote!(-> #rt::bool { #code }),
        CodeKind::Count => {
            quote!(-> #rt::usize { ::core::convert::TryInto::try_into({ #code }).unwrap_or(#rt::usize::MAX) })
        }
        CodeKind::Update => quote!({ _ = { #code }; }),
    };
    quote!(#[doc(hidden)] #[inline] pub fn #name<'i>(#(#parameters),*) #rest)
}

fn parameter_type(grammar: &Grammar, parameter: &Parameter, kind: CodeKind, rt: &TokenStream) -> TokenStream {
    let (state, text) = (&grammar.state, quote!(&'i #rt::str));
    match parameter {
        Parameter::Text => text,
        Parameter::Flag => quote!(#rt::bool),
        Parameter::List => quote!(#rt::Length),
        Parameter::Token(name) => {
            let token = grammar.tokens.iter().find(|token| name_of(&token.name) == *name);
            token.and_then(|token| token.conversion.as_ref()).map_or(text, |it| ValueType::new(&it.ty).tokens)
        }
        Parameter::Optional(inner) => {
            let inner = parameter_type(grammar, inner, kind, rt);
            quote!(#rt::Option<#inner>)
        }
        Parameter::State if kind == CodeKind::Update => quote!(&mut #state),
        Parameter::State => quote!(&#state),
    }
}

fn functions(grammar: &Grammar, token: &Token, number: usize, rt: &TokenStream) -> TokenStream {
    let mut code = TokenStream::new();
    if let Pattern::Extern(path) = &token.pattern {
        let name = wrapper("extern", number);
        code.extend(match &grammar.state {
            None => quote!(#[doc(hidden)] pub const #name: #rt::Extern = #path;),
            Some(state) => quote! {
                #[doc(hidden)]
                #[inline]
                pub fn #name(__text: &#rt::str, __at: #rt::usize, __state: &#state) -> #rt::Option<#rt::usize> {
                    #rt::ExternToken::scan(#path, __text, __at, __state)
                }
            },
        });
    }
    let Some(conversion) = &token.conversion else { return code };
    let ty = ValueType::new(&conversion.ty).tokens;
    if let Some(path) = &conversion.parse_with {
        let (name, function) = (wrapper("parse", number), format_ident!("__function"));
        let explain = explanation_of_conversion(rt, &function, Span::call_site());
        code.extend(quote! {
            #[doc(hidden)]
            #[inline]
            pub fn #name<'i>(__text: &'i #rt::str) -> #rt::Result<#ty, #rt::Explanation> {
                let #function = &#path;
                let __result: #rt::Result<#ty, _> = #function(__text);
                __result.map_err(#explain)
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
