//! `include "path";`: a block whose contents are in a file.
//!
//! rustc has no spans for a file that it did not read. So the file is expanded on `proc_macro2`'s own tokens, which
//! know their lines, and only text comes back.

use std::path::Path;

use bindwise_compiler::diagnostic::{Diagnostic, Severity};
use bindwise_compiler::file::{Decoded, NOT_TOKENS, included};
use bindwise_compiler::{Expansion, emit, expand_in_place_of};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

/// The expansion, if the block includes a file.
pub(crate) fn expand(input: &TokenStream) -> Option<Expansion> {
    // A block that asked for fragments comes back as `@uses { block } parcels`.
    let mut tokens = input.clone().into_iter();
    let (block, parcels) = match (tokens.next(), tokens.nth(1)) {
        (Some(TokenTree::Punct(at)), Some(TokenTree::Group(block))) if at.as_char() == '@' => {
            (block.stream(), Some(tokens))
        }
        _ => (input.clone(), None),
    };
    let (name, span) = included(block.clone())?;
    let path = Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&name);
    let path = std::path::absolute(&path).unwrap_or(path);
    let bytes = match std::fs::read(&path) {
        Ok(bytes) => bytes,
        Err(cause) => {
            let message = format!("cannot read `{name}`: {cause}\nthe path starts at the folder of `Cargo.toml`");
            return Some(Expansion { code: TokenStream::new(), diagnostics: vec![Diagnostic::error(span, message)] });
        }
    };
    let (code, messages) = match Decoded::new(&bytes) {
        Ok(file) => {
            let (block, parcels) = (block.to_string(), parcels.map(|rest| rest.collect::<TokenStream>().to_string()));
            expand_text(&name, &file.with_plain_line_ends().text, &block, parcels.as_deref())
        }
        Err(error) => (String::new(), vec![(Severity::Error, format!("{name}:{}: {}", error.line, error.message))]),
    };
    let diagnostics: Vec<_> =
        messages.into_iter().map(|(severity, message)| Diagnostic::new(severity, span, &message)).collect();
    let warnings = diagnostics.iter().filter(|it| it.severity == Severity::Warning).map(emit::warning);
    let (code, path): (TokenStream, _) = (code.parse().ok()?, path.to_string_lossy());
    // `include_bytes!` is what makes cargo watch the file.
    let code = quote!(const _: &[::core::primitive::u8] = ::core::include_bytes!(#path); #code #(#warnings)*);
    Some(Expansion { code, diagnostics })
}

/// While it lives, tokens are `proc_macro2`'s own.
struct OwnTokens;

impl Drop for OwnTokens {
    fn drop(&mut self) {
        proc_macro2::fallback::unforce();
    }
}

/// The code and the messages for the file `name`, which `block` includes.
fn expand_text(name: &str, text: &str, block: &str, parcels: Option<&str>) -> (String, Vec<(Severity, String)>) {
    proc_macro2::fallback::force();
    let _own_tokens = OwnTokens;
    let mut tokens: TokenStream = match text.parse() {
        Ok(tokens) => tokens,
        Err(error) => return (String::new(), vec![(Severity::Error, locate(NOT_TOKENS, error.span(), name, text))]),
    };
    let file = tokens.clone().into_iter().next().map(|token| token.span().file());
    if let Some(parcels) = parcels {
        let parcels: TokenStream = parcels.parse().unwrap_or_default();
        tokens = quote!(@uses { #tokens } #parcels);
    }
    let Expansion { code, diagnostics } = expand_in_place_of(&block.parse().unwrap_or_default(), tokens);
    let word = |found: Diagnostic| match Some(found.span.file()) == file {
        true => (found.severity, locate(&found.message(), found.span, name, text)),
        false => (found.severity, format!("{name}: {}", found.message())),
    };
    (code.to_string(), diagnostics.into_iter().map(word).collect())
}

/// Puts the place before a message, and its line after it.
fn locate(message: &str, span: Span, name: &str, text: &str) -> String {
    let start = span.start();
    let line = text.lines().nth(start.line.saturating_sub(1)).unwrap_or_default().trim();
    let line: String = line.chars().take(200).map(|it| if it.is_control() { ' ' } else { it }).collect();
    format!("{name}:{}:{}: {message}\n{} | {line}", start.line, start.column + 1, start.line)
}
