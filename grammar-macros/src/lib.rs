//! The `grammar!` macro. Use it through the `bindwise` crate, whose runtime its expansion calls.

mod report;

use bindwise_compiler::Expansion;
use proc_macro::TokenStream;

/// Turns a grammar into tree types and a parser.
///
/// Each sort becomes an enum or a struct, and each `pub` sort gets a `parse` function. The block expands in place, in
/// a module or a function body, and its items may come in any order.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let Expansion { code, diagnostics } = bindwise_compiler::expand(input.into());
    let mut output = report::errors(diagnostics);
    output.extend(code);
    output.into()
}
