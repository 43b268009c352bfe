//! Rustdoc that shows productions as they are written.

use proc_macro2::TokenStream;
use quote::quote;

use crate::grammar::text::{production_text, symbol_text};
use crate::grammar::{Grammar, Production, SortId, Symbol, name_of};

pub(crate) fn sort(grammar: &Grammar, id: SortId) -> TokenStream {
    let sort = grammar.sort(id);
    let lines = sort.productions.iter().map(|&id| code(&production_text(grammar, grammar.production(id))));
    if sort.is_struct {
        return paragraph(&lines.collect::<String>());
    }
    let list: String = lines.map(|line| format!("\n - {line}")).collect();
    paragraph(&format!("The productions of {}:\n{list}", code(&name_of(&sort.name))))
}

pub(crate) fn production(grammar: &Grammar, production: &Production) -> TokenStream {
    paragraph(&code(&production_text(grammar, production)))
}

pub(crate) fn field(grammar: &Grammar, symbol: &Symbol) -> TokenStream {
    paragraph(&code(&symbol_text(grammar, symbol)))
}

/// Follows the user's own doc comment. The leading space matches that of `///`.
fn paragraph(text: &str) -> TokenStream {
    let text = format!("\n\n {text}");
    quote!(#[doc = #text])
}

/// A code span, which is never a doctest, a link or HTML. `text` is one line.
fn code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    format!("{fence}{text}{fence}")
}
