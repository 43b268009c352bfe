//! Turns a block's syntax into a [`Grammar`], and reports all that is malformed in it.
//!
//! One mistake gets one error. Whatever has an error is marked as broken, and later checks assume the best of it.

mod actions;
mod attributes;
mod context;
mod declarations;
mod derivations;
mod flags;
mod foreign_attributes;
mod format;
mod graph;
mod layout;
mod link;
mod names;
mod operators;
mod patterns;
mod places;
mod productions;
mod signs;
mod symbols;
#[cfg(test)]
mod tests;
mod token_checks;
mod trees;
mod word_characters;

use proc_macro2::TokenStream;

pub use link::{LinkError, link};
pub use token_checks::regex_can_be_empty;

use crate::collections::{Map, Set};
use crate::compose::{self, Composed};
use crate::diagnostic::Diagnostic;
use crate::grammar::rust::runtime_path;
use crate::grammar::{Grammar, Hint, LanguageId, ProductionId, SortId, TokenId};
use crate::span::Span;
use crate::syntax::{self, Block};

/// Reads the contents of a `grammar!` block. One with `use` items goes through [`link`] first.
///
/// After errors the grammar is fit only for emitting types: its ids are valid, and it has the sorts, variants and
/// fields that could be understood.
pub fn read(tokens: TokenStream) -> (Grammar, Vec<Diagnostic>) {
    read_for(tokens, &runtime_path())
}

/// The same for code that reaches `bindwise_runtime::generated` by this path.
pub(crate) fn read_for(tokens: TokenStream, runtime: &TokenStream) -> (Grammar, Vec<Diagnostic>) {
    let Composed { block, grammar, diagnostics, faulty_fragment } = compose::compose(tokens, runtime);
    let mut resolver =
        Resolver { block: &block, grammar, diagnostics, declared: Declared::default(), current: Current::default() };
    resolver.declare_flags();
    resolver.declare();
    resolver.resolve_tokens();
    resolver.resolve_productions();
    resolver.resolve_hints();
    resolver.resolve_priorities();
    resolver.resolve_soft_words();
    resolver.check_tokens();
    resolver.check_derivations();
    resolver.check_entry();
    resolver.check_flags();
    resolver.record_places();
    let Resolver { mut grammar, mut diagnostics, .. } = resolver;
    patterns::add_placeholders(&mut grammar);
    compose::relocate(&grammar, &mut diagnostics);
    (grammar, faulty_fragment.map_or(diagnostics, |error| vec![error]))
}

/// As [`read`], from text.
///
/// ```
/// let (grammar, errors) = bindwise_compiler::resolve::read_str(r#"pub Pair = "(" Pair? ")";"#);
/// assert!(errors.is_empty());
/// assert_eq!(grammar.sorts[0].name, "Pair");
/// ```
pub fn read_str(text: &str) -> (Grammar, Vec<Diagnostic>) {
    match text.parse::<TokenStream>() {
        Ok(tokens) => read(tokens),
        Err(error) => (Grammar::default(), vec![Diagnostic::error(error.span().into(), crate::file::NOT_TOKENS)]),
    }
}

struct Resolver<'a> {
    block: &'a Block,
    grammar: Grammar,
    diagnostics: Vec<Diagnostic>,
    declared: Declared<'a>,
    current: Current,
}

/// What is known of the items besides what the grammar holds.
#[derive(Default)]
struct Declared<'a> {
    names: Map<String, names::Meaning>,
    /// The instances of generic sorts, with their arguments. They have no names, so none can be its own argument.
    instances: Vec<(SortId, &'a [syntax::Term])>,
    /// These three run parallel to the grammar's, but the unknown token has no entry.
    sorts: Vec<DeclaredSort>,
    productions: Vec<DeclaredProduction<'a>>,
    tokens: Vec<DeclaredToken<'a>>,
    /// The productions that lost their name to an earlier one. They are checked, then dropped.
    repeated_productions: Vec<&'a syntax::Production>,
    /// What each `#[format]` says, until the symbols are known.
    hints: Vec<(format::Reach, Vec<Hint>)>,
    /// The operator after each `>=` and `>`, and its last name, until the levels are known.
    bounds: Vec<(crate::grammar::Operator, syntax::Name)>,
    /// Each flag in a `#[set]` or an `#[unset]`, and the names that were reported as no flags.
    flag_changes: Vec<flags::FlagChange>,
    unknown_flags: Set<String>,
    /// The token that stands for every symbol that could not be understood.
    unknown_token: Option<TokenId>,
    /// Whether the sort that is being declared has a derive that may own attributes of any name.
    has_helpers: bool,
}

/// What is known of the production or pattern that is being resolved.
#[derive(Default)]
struct Current {
    /// The language of a pattern.
    language: LanguageId,
    /// Whether this part is a guess, so that its errors would only follow from an earlier one.
    quiet: bool,
    /// Whether it has an error or a guess in it.
    broken: bool,
    /// Whether it has a label inside parentheses, which may be the one that a value lacks.
    misplaced_label: bool,
}

struct DeclaredToken<'a> {
    syntax: &'a syntax::Token,
    broken: bool,
}

struct DeclaredProduction<'a> {
    syntax: &'a syntax::Production,
    broken: bool,
}

struct DeclaredSort {
    /// Its named productions.
    variants: Map<String, ProductionId>,
    /// Whether it may have more productions than are known.
    incomplete: bool,
}

impl Resolver<'_> {
    fn report(&mut self, error: Diagnostic) {
        self.current.broken = true;
        if !self.current.quiet {
            self.diagnostics.push(error);
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message));
    }

    /// Runs `resolve`, with its errors unreported if `quiet`.
    fn quiet_if<T>(&mut self, quiet: bool, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.current.quiet;
        self.current.quiet |= quiet;
        self.current.broken |= quiet;
        let result = resolve(self);
        self.current.quiet = before;
        result
    }
}
