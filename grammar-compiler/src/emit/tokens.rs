//! The user's types and functions for tokens. Each is checked in one place, at its own span.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::actions::cx_type;
use super::errors::{explanation, explanation_of_conversion};
use super::model::Model;
use super::values::holds;
use crate::grammar::{Conversion, Production, Symbol, TokenId, Value, name_of};

/// The type that stands for a typed token in a shape.
pub fn marker(model: &Model<'_>, token: TokenId) -> Ident {
    model.hidden(format_args!("Token{}", token.0))
}

/// The function that gives a typed token's value, from a frame and a part.
pub fn converter(model: &Model<'_>, token: TokenId) -> Ident {
    model.hidden(format_args!("convert{}", token.0))
}

/// The same with the context, if there is one at hand.
fn converter_in_context(model: &Model<'_>, token: TokenId) -> Ident {
    model.hidden(format_args!("convert_in{}", token.0))
}

/// Whether a token's function may take the context. A guard has none to give, since it runs for readings that lose.
fn may_take_context(model: &Model<'_>, token: TokenId) -> bool {
    let grammar = model.grammar;
    let reads_it = |production: &Production| {
        let rules = &production.context;
        let code = rules.guards.iter().map(|it| &it.0).chain(rules.counts.iter().map(|it| &it.1)).chain(&rules.updates);
        let is_it =
            |part: &&Symbol| grammar.value(part).is_some_and(|it| holds(&it, &|it| *it == Value::Converted(token)));
        let mut labels = production.parts().filter(is_it).filter_map(|part| part.label.as_ref().map(name_of));
        labels.any(|label| code.clone().any(|code| code.to_string().split(is_no_letter).any(|word| word == label)))
    };
    grammar.cx_type.is_some()
        && grammar.token(token).conversion.as_ref().is_some_and(|conversion| conversion.parse_with.is_some())
        && !grammar.productions.iter().any(reads_it)
}

fn is_no_letter(character: char) -> bool {
    !character.is_alphanumeric() && character != '_'
}

/// The expression for the value of a typed token that is this part of the frame.
pub fn value(model: &Model<'_>, token: TokenId, frame: &Ident, part: &Literal) -> TokenStream {
    let (rt, plain, in_context) = (&model.rt, converter(model, token), converter_in_context(model, token));
    match may_take_context(model, token) {
        true => quote!(#in_context(#frame, #part, #rt::Some(&mut *self.cx))?),
        false => quote!(#plain(#frame, #part)?),
    }
}

/// The constant that lists the functions of the `extern` tokens.
pub fn externs(model: &Model<'_>) -> Ident {
    model.hidden("EXTERNS")
}

/// Without `parses`, for a grammar with errors, only the user's own functions are called, so that they count as used.
pub fn support(model: &Model<'_>, parses: bool) -> TokenStream {
    let rt = &model.rt;
    let mut code = TokenStream::new();
    for (id, token) in model.grammar.tokens.iter().enumerate() {
        let Some(conversion) = &token.conversion else { continue };
        code.extend(define_marker(model, TokenId(id), conversion, parses));
        if parses || conversion.parse_with.is_some() || model.grammar.has_context() {
            code.extend(define_converter(model, TokenId(id), conversion));
        }
    }
    // Outside a parse, as when printing, an `extern` token sees the default state.
    let plain_call = |(position, (_, path)): (usize, (TokenId, &TokenStream))| match super::context::name(model) {
        None => path.clone(),
        Some(context) => {
            let (text, at) = (model.hidden("text"), model.hidden("at"));
            quote!(|#text, #at| <#context as #rt::Context>::scan(#position, #text, #at, &::core::default::Default::default()))
        }
    };
    code.extend(super::context::implementation(model));
    let (externs, paths) = (externs(model), model.grammar.externs().enumerate().map(plain_call));
    quote!(#code const #externs: &[#rt::Extern] = &[#(#paths),*];)
}

fn define_marker(model: &Model<'_>, token: TokenId, conversion: &Conversion, parses: bool) -> TokenStream {
    let (rt, marker, ty) = (&model.rt, marker(model, token), &model.value_type(token).tokens);
    let [value, text, read] = ["value", "text", "read"].map(|name| model.hidden(name));
    let shown = match &conversion.print_with {
        Some(path) => {
            let span = path.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
            Some(quote_spanned!(Span::call_site().located_at(span)=> #rt::PrintWith::text(#path, #value)))
        }
        None => parses.then(|| quote!(#rt::Shown(#value).text())),
    };
    let show =
        shown.map(|shown| quote!(#[inline] fn show(#value: &Self::Value<'_>) -> #rt::Option<#rt::String> { #shown }));
    let is_read_from = parses.then(|| {
        let converter = converter(model, token);
        // The trait's own bound supplies `eq`, so a type that lacks it is reported only once.
        let same =
            if model.value_type(token).borrows { quote!(#rt::look_alike::<Self>) } else { quote!(#rt::same::<Self>) };
        quote! {
            #[inline]
            fn is_read_from(#value: &Self::Value<'_>, #text: &#rt::str) -> #rt::bool {
                #rt::Frame::converted(#text, #converter).is_some_and(|#read| #same(&#read, #value))
            }
        }
    });
    quote! {
        struct #marker;
        impl #rt::TokenType for #marker {
            type Value<'i> = #ty;
            #show
            #is_read_from
        }
    }
}

fn define_converter(model: &Model<'_>, token: TokenId, conversion: &Conversion) -> TokenStream {
    let (rt, converter, ty) = (&model.rt, converter(model, token), &model.value_type(token).tokens);
    let written = conversion.parse_with.as_ref().unwrap_or(ty).clone().into_iter().next();
    let span = written.map_or_else(Span::call_site, |first| Span::call_site().located_at(first.span()));
    let from_str = || quote_spanned!(span=> <#ty as ::core::str::FromStr>::from_str);
    let path = conversion.parse_with.clone().unwrap_or_else(from_str);
    let [frame, part, text, result, function] = ["frame", "part", "text", "result", "function"].map(|name| {
        let mut local = model.hidden(name);
        local.set_span(span);
        local
    });
    let explain = match conversion.parse_with.is_some() || model.value_type(token).borrows {
        true => explanation_of_conversion(rt, &function, span),
        false => explanation(rt, &quote!(#rt::Owned), span),
    };
    let convert = |call: TokenStream| {
        quote_spanned! {span=>
            #frame.convert(#part, |#text| {
                let #function = &#path;
                let #result: #rt::Result<#ty, _> = #call;
                #result.map_err(#explain)
            })
        }
    };
    let parameters = quote!(#frame: &#rt::Frame<'_, 'i>, #part: #rt::usize);
    let output = quote!(#rt::Result<#ty, #rt::BadValue>);
    // A call would need the frame in memory.
    let inline = quote!(#[cfg_attr(not(debug_assertions), inline(always))]);
    if !may_take_context(model, token) {
        let body = convert(quote_spanned!(span=> #function(#text)));
        return quote!(#inline fn #converter<'i>(#parameters) -> #output { #body });
    }
    let (in_context, cx, cx_type) = (converter_in_context(model, token), model.hidden("cx"), cx_type(model));
    let body = convert(quote_spanned! {span=>
        #rt::Convert::convert(#function, #text, #cx).ok_or_else(#rt::Explanation::lacking_context)?
    });
    quote! {
        #inline
        fn #in_context<'i>(#parameters, #cx: #rt::Option<&mut #cx_type>) -> #output { #body }
        #[inline]
        fn #converter<'i>(#parameters) -> #output { #in_context(#frame, #part, #rt::None) }
    }
}
