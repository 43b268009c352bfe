//! The cases whose Rust items hold fragments.

use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::link;
use bindwise_compiler::{expand, resolve};
use proc_macro2::{TokenStream, TokenTree};

use crate::cases::{Case, agrees, outcome, read, squeeze};

const FILE: &str = include_str!("cases/composition.cases");

/// The contents of the `grammar!` blocks among some Rust items.
fn blocks(items: TokenStream) -> Vec<TokenStream> {
    let (mut found, mut after_bang) = (Vec::new(), false);
    for token in items {
        match &token {
            TokenTree::Group(group) if after_bang => found.push(group.stream()),
            TokenTree::Group(group) => found.extend(blocks(group.stream())),
            _ => {}
        }
        after_bang = matches!(token, TokenTree::Punct(punct) if punct.as_char() == '!');
    }
    found
}

fn linked(case: &Case) -> TokenStream {
    link(&case.grammar.parse().unwrap(), &blocks(case.rust.parse().unwrap())).unwrap()
}

#[test]
fn inputs_get_their_results() {
    for case in read(FILE).iter().filter(|case| !case.inputs.is_empty()) {
        let (grammar, diagnostics) = resolve::read(linked(case));
        assert!(diagnostics.is_empty(), "{}: {diagnostics:?}", case.name);
        let (parser, entry) = (Interpreter::new(&grammar, Options::default()).unwrap(), grammar.entries().next());
        let faults = crate::faults(case, |text| outcome(parser.parse(entry.unwrap(), text)), agrees);
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}

#[test]
fn fragments_are_checked_together() {
    let case = read(FILE).into_iter().find(|case| case.name == "fragments_are_checked_together").unwrap();
    let said: String = expand(linked(&case)).diagnostics.iter().map(|found| squeeze(&found.message())).collect();
    for words in ["[missing_priority]", "Pow > Add", "Add > Pow", "`Add` is from the fragment `Arithmetic`"] {
        assert!(said.contains(&squeeze(words)), "{words} is not in {said}");
    }
}
