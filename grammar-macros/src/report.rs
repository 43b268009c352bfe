//! Hands the compiler's errors to rustc.

use bindwise_compiler::diagnostic::Diagnostic;
use proc_macro_error3::Level;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// Code that makes rustc report each error at its token. Warnings are already part of the expansion.
///
/// The errors are rendered, not emitted: emitting discards the macro's output, whose types the user's code needs,
/// and calls `compile_error!` by its bare name, which a macro of the user's can hide.
///
/// The first error is the definition of `unknown_type`, so rustc lets code do anything with that type. It stands in an
/// array's length, because in a type's place rustc would take it for `()`.
pub(crate) fn errors(diagnostics: Vec<Diagnostic>, mut unknown_type: Option<Ident>) -> TokenStream {
    let render = |error: Diagnostic| {
        let call = proc_macro_error3::Diagnostic::spanned(error.span.rust, Level::Error, error.message());
        let call = quote_spanned!(error.span.rust=> ::core::#call);
        match unknown_type.take() {
            Some(name) => quote!(type #name = [(); #call];),
            None => call,
        }
    };
    diagnostics.into_iter().filter(Diagnostic::is_error).map(render).collect()
}
