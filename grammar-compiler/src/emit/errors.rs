//! The code that explains an error of the user's. The runtime's `error::cause` is the other end.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// A closure from an error to its `Explanation`. `kind` says whether that error, which it may call [`error`], is `Owned`.
pub fn explanation(rt: &TokenStream, kind: &TokenStream, span: Span) -> TokenStream {
    let (error, [owned, part]) = (error(span), ["__kind", "__part"].map(|name| Ident::new(name, span)));
    quote_spanned! {span=>
        |#error| {
            let #owned = #kind;
            let (#part, #error) = #rt::Placed::of(&#error).splitter()(#error);
            #rt::Cause::of(#owned, &#error).explainer()(#error).at(#part)
        }
    }
}

/// The same for an error of the conversion that `function` refers to.
pub fn explanation_of_conversion(rt: &TokenStream, function: &Ident, span: Span) -> TokenStream {
    let error = error(span);
    explanation(rt, &quote!(#rt::Ownership::of(#function, &#error).kind()), span)
}

fn error(span: Span) -> Ident {
    Ident::new("__error", span)
}
