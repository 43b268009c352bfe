//! All stages in a row: from the tokens of a block to its code.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::check::{Budget, check};
use crate::diagnostic::Diagnostic;
use crate::emit::{self, Parser, Target};
use crate::grammar::Grammar;
use crate::notes::Notes;
use crate::{Compiled, compile, compose, resolve};

/// What a `grammar!` block becomes.
#[derive(Debug)]
pub struct Expansion {
    /// The types, the parser unless there are errors, and code that makes rustc show each warning.
    pub code: TokenStream,
    /// All errors and warnings. Reporting the errors is left to the caller.
    pub diagnostics: Vec<Diagnostic>,
    /// What the code calls a type that an error has left unknown. Defining it is left to the caller as well.
    pub unknown_type: Option<Ident>,
}

/// A block after all stages but the last.
pub struct Analysis {
    /// What could be read.
    pub grammar: Grammar,
    /// Its parser, unless it has errors or is only a fragment.
    pub compiled: Option<Compiled>,
    /// All errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it is certain that no text has two trees.
    pub proved: bool,
}

impl Analysis {
    /// Reads, compiles and checks a block that has its fragments with it.
    pub fn new(tokens: TokenStream, budget: Budget) -> Self {
        Self::of(resolve::read(tokens), budget)
    }

    fn of((grammar, mut diagnostics): (Grammar, Vec<Diagnostic>), budget: Budget) -> Self {
        let (mut found, mut proved) = (Vec::new(), false);
        let compiled = if !parses(&grammar) || diagnostics.iter().any(Diagnostic::is_error) {
            None
        } else {
            compile(&grammar).map_err(|errors| found = errors).ok()
        };
        if let Some(compiled) = &compiled {
            let report = check(&grammar, compiled, budget);
            (found, proved) = (report.diagnostics, report.proved);
        }
        compose::relocate(&grammar, &mut found);
        diagnostics.append(&mut found);
        let compiled = compiled.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
        Self { grammar, compiled, diagnostics, proved }
    }

    /// The types and the parser.
    pub fn code(&self, target: &Target) -> TokenStream {
        let Self { grammar, compiled, .. } = self;
        let notes = compiled.as_ref().map(|compiled| Notes::new(grammar, compiled));
        let parser = compiled.as_ref().zip(notes.as_ref()).map(|(compiled, notes)| Parser {
            tables: &compiled.tables,
            masks: &compiled.masks,
            actions: &compiled.actions,
            notes,
        });
        if parses(grammar) { emit::emit(grammar, parser, target) } else { TokenStream::new() }
    }
}

fn parses(grammar: &Grammar) -> bool {
    grammar.export.as_ref().is_none_or(|export| export.parses)
}

/// Expands the contents of a block, for a crate that depends on `bindwise`.
pub fn expand(tokens: TokenStream) -> Expansion {
    expand_in_place_of(&tokens.clone(), tokens, &Target::expansion(&quote!(::bindwise), false), &|_| {})
}

/// The same for any target. `tokens` may come from the file that the block `written` includes.
///
/// `locate` adds its place to each diagnostic.
pub fn expand_in_place_of(
    written: &TokenStream,
    tokens: TokenStream,
    target: &Target,
    locate: &dyn Fn(&mut Diagnostic),
) -> Expansion {
    if let Some(code) = emit::request(&tokens, written, target) {
        return Expansion { code, diagnostics: Vec::new(), unknown_type: None };
    }
    let mut analysis = Analysis::of(resolve::read_for(tokens, &target.runtime), Budget::MACRO);
    analysis.diagnostics.iter_mut().for_each(locate);
    let first_error = analysis.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    let unknown_type = first_error.and_then(|_| analysis.grammar.fill_unknown_types());
    let (grammar, mut code) = (&analysis.grammar, analysis.code(target));
    code.extend(
        grammar.export.iter().map(|export| emit::fragment(grammar, export, first_error.is_none(), &target.runtime)),
    );
    code.extend(analysis.diagnostics.iter().filter(|diagnostic| !diagnostic.is_error()).map(emit::warning));
    Expansion { code, diagnostics: analysis.diagnostics, unknown_type }
}
