//! All stages in a row: from the tokens of a block to its code.

use proc_macro2::TokenStream;

use crate::check::{Budget, check};
use crate::diagnostic::{Diagnostic, Severity};
use crate::emit::{self, Parser};
use crate::notes::Notes;
use crate::{compile, compose, resolve};

/// What a `grammar!` block becomes.
#[derive(Debug)]
pub struct Expansion {
    /// The types, the parser unless there are errors, and code that makes rustc show each warning.
    pub code: TokenStream,
    /// All errors and warnings. Reporting the errors is left to the caller.
    pub diagnostics: Vec<Diagnostic>,
}

/// Expands the contents of a block, for a crate that depends on `bindwise`.
pub fn expand(tokens: TokenStream) -> Expansion {
    let is_error = |diagnostic: &Diagnostic| diagnostic.severity == Severity::Error;
    let runtime = emit::runtime_path();
    if let Some(code) = compose::parcel::request(&tokens, &runtime) {
        return Expansion { code, diagnostics: Vec::new() };
    }
    let (grammar, mut diagnostics) = resolve::read(tokens);
    let parses = grammar.export.as_ref().is_none_or(|export| export.parses);
    let mut found = Vec::new();
    let compiled = if !parses || diagnostics.iter().any(is_error) {
        None
    } else {
        compile(&grammar).map_err(|errors| found = errors).ok()
    };
    if let Some(compiled) = &compiled {
        found.extend(check(&grammar, compiled, Budget::MACRO).diagnostics);
    }
    compose::relocate(&grammar, &mut found);
    diagnostics.append(&mut found);
    let compiled = compiled.filter(|_| !diagnostics.iter().any(is_error));
    let notes = compiled.as_ref().map(|compiled| Notes::new(&grammar, compiled));
    let parser = compiled.as_ref().zip(notes.as_ref()).map(|(compiled, notes)| Parser {
        tables: &compiled.tables,
        masks: &compiled.masks,
        actions: &compiled.actions,
        notes,
    });
    let mut code = if parses { emit::emit(&grammar, parser, &runtime) } else { TokenStream::new() };
    if let Some(export) = &grammar.export {
        code.extend(emit::fragment(&grammar, export, !diagnostics.iter().any(is_error), &runtime));
    }
    code.extend(diagnostics.iter().filter(|diagnostic| !is_error(diagnostic)).map(emit::warning));
    Expansion { code, diagnostics }
}
