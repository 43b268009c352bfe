#![doc = include_str!("../README.md")]

mod include;
mod lex;
mod report;

use bindwise_compiler::emit::Target;
use bindwise_compiler::{Expansion, expand_in_place_of};
use proc_macro::TokenStream;

/// What `bindwise::grammar!` calls, with its `$crate` before the contents of the block.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand(input, false)
}

/// The same, with types that derive serde's traits.
///
/// `bindwise` chooses between the two. A feature of this crate would be shared with the dependencies of build scripts.
#[proc_macro]
pub fn grammar_with_serde(input: TokenStream) -> TokenStream {
    expand(input, true)
}

fn expand(input: TokenStream, serde: bool) -> TokenStream {
    let mut tokens = input.into_iter();
    let target = Target::expansion(&TokenStream::from_iter(tokens.next()).into(), serde);
    let block = TokenStream::from_iter(tokens).into();
    let Expansion { code, diagnostics, unknown_type } =
        include::expand(&block, &target).unwrap_or_else(|| expand_in_place_of(&block, block.clone(), &target, &|_| {}));
    let mut output = report::errors(diagnostics, unknown_type);
    output.extend(code);
    output.into()
}
