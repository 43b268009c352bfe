//! `include "path";`: a block whose contents are in a file.
//!
//! rustc has no spans for a file that it did not read. So every message is shown at the path, and says itself which
//! line it is about.

use std::path::Path;

use bindwise_compiler::compose::unpack;
use bindwise_compiler::diagnostic::Diagnostic;
use bindwise_compiler::emit::Target;
use bindwise_compiler::file::{Decoded, included};
use bindwise_compiler::span::Span;
use bindwise_compiler::{Expansion, expand_in_place_of};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::lex::{Lexed, lex};

/// The most characters of a line that a message quotes.
const MAX_QUOTED: usize = 200;

/// The expansion, if the block includes a file.
pub(crate) fn expand(input: &TokenStream, target: &Target) -> Option<Expansion> {
    let (block, parcels) = unpack(input.clone());
    let (name, span) = included(block.clone())?;
    let path = Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&name);
    let path = std::path::absolute(&path).unwrap_or(path);
    let error = |message: String| Diagnostic::error(span.into(), message);
    let mut expansion = match std::fs::read(&path).map(|bytes| Decoded::new(&bytes)) {
        Ok(Ok(file)) => {
            File { name, text: file.with_plain_line_ends().text, span: span.into() }.expand(&block, &parcels, target)
        }
        Ok(Err(fault)) => refusal(error(format!("{name}:{}: {}", fault.line, fault.message))),
        Err(cause) => {
            let advice = "the path starts at the folder of `Cargo.toml`";
            return Some(refusal(error(format!("cannot read `{name}`: {cause}")).note(advice)));
        }
    };
    // `include_bytes!` is what makes cargo watch the file.
    let path = path.to_string_lossy();
    expansion.code.extend(quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    ));
    Some(expansion)
}

fn refusal(error: Diagnostic) -> Expansion {
    Expansion { code: TokenStream::new(), diagnostics: vec![error], unknown_type: None }
}

struct File {
    /// Its path as the block has it, and where that stands.
    name: String,
    span: Span,
    text: String,
}

impl File {
    /// `parcels` are the fragments that have come for the `block` which includes it.
    fn expand(&self, block: &TokenStream, parcels: &[TokenTree], target: &Target) -> Expansion {
        match lex(&self.text) {
            Ok(Lexed { tokens, starts }) => {
                let tokens = if parcels.is_empty() { tokens } else { quote!(@uses { #tokens } #(#parcels)*) };
                expand_in_place_of(block, tokens, target, &|diagnostic| {
                    let token = diagnostic.span.token.filter(|_| diagnostic.span.fragment.is_none());
                    self.locate(diagnostic, token.and_then(|token| starts.get(token).copied()));
                })
            }
            Err((at, message)) => {
                let mut error = Diagnostic::error(self.span, message);
                self.locate(&mut error, Some(at));
                refusal(error)
            }
        }
    }

    /// Puts the place of the byte `at` before a message, and its line after it.
    fn locate(&self, diagnostic: &mut Diagnostic, at: Option<usize>) {
        let mut place = self.name.clone();
        if let Some(at) = at {
            let start = self.text[..at].rfind('\n').map_or(0, |end| end + 1);
            let line = 1 + self.text[..start].matches('\n').count();
            let quoted = self.text[start..].lines().next().unwrap_or_default().trim().chars().take(MAX_QUOTED);
            let quoted: String = quoted.map(|it| if it.is_control() { ' ' } else { it }).collect();
            place += &format!(":{line}:{}", 1 + self.text[start..at].chars().count());
            *diagnostic = diagnostic.clone().note(format!("{line} | {quoted}"));
        }
        diagnostic.headline.insert_str(0, &format!("{place}: "));
        diagnostic.span = self.span;
    }
}
