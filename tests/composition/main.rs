//! Generic sorts, fragments and embedded languages.

mod context;
mod embedded;
mod errors;
mod fragments;
mod generics;
mod macros;

use bindwise_compiler::diagnostic::Diagnostic;
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::link;
use bindwise_compiler::resolve::read;

/// The last of some blocks, with the fragments among the others.
#[allow(clippy::result_large_err)]
fn linked(blocks: &[&str]) -> Result<proc_macro2::TokenStream, Diagnostic> {
    let mut blocks: Vec<_> = blocks.iter().map(|block| block.parse().unwrap()).collect();
    link(&blocks.pop().unwrap(), &blocks).map_err(|error| error.diagnostic)
}

/// Checks what the first entry point of the last block makes of each text: a tree, or `Kind @offset`.
#[track_caller]
fn parses(blocks: &[&str], cases: &[(&str, &str)]) {
    let (grammar, errors) = read(linked(blocks).unwrap());
    assert!(errors.is_empty(), "{errors:#?}");
    let parser = Interpreter::new(&grammar, Options::default()).unwrap();
    for (text, wanted) in cases {
        let got = match parser.parse(grammar.entries().next().unwrap(), text) {
            Ok(tree) => format!("{tree:?}").replace('"', ""),
            Err(error) => format!("{:?} @{}", error.kind(), error.span().start),
        };
        assert_eq!(got, *wanted, "{text:?}");
    }
}
