#![doc = include_str!("../README.md")]

mod include;
mod lex;
mod report;

use bindwise_compiler::Expansion;
use proc_macro::TokenStream;

/// A block expands in place, in a module or a function body, and its items may come in any order.
///
/// A block that is just `include "path";` stands for the contents of that file. The path starts at the folder of the
/// crate's `Cargo.toml`.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let input = input.into();
    let Expansion { code, diagnostics, unknown_type } =
        include::expand(&input).unwrap_or_else(|| bindwise_compiler::expand(input));
    let mut output = report::errors(diagnostics, unknown_type);
    output.extend(code);
    output.into()
}
