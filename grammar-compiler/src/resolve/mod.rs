//! Turns a block's syntax into a [`Grammar`], and reports all that is malformed in it.
//!
//! One mistake gets one error. Whatever has an error is marked as broken, and later checks assume the best of it.

mod attributes;
pub(crate) mod context;
mod derivations;
mod format;
mod graph;
mod layout;
mod names;
mod operators;
mod patterns;
pub(crate) mod placeholders;
mod productions;
mod symbols;
#[cfg(test)]
mod tests;
mod token_checks;

use proc_macro2::{Span, TokenStream};

pub(crate) use attributes::is_for_productions;

use crate::collections::Map;
use crate::compose::{self, Composed, rust_items};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, LanguageId, ProductionId, SortId, TokenId};
use crate::syntax;

/// Reads the contents of a `grammar!` block. One with `use` items goes through [`compose::link`] first.
///
/// After errors the grammar is fit only for emitting types: its ids are valid, and it has the sorts, variants and
/// fields that could be understood.
pub fn read(tokens: TokenStream) -> (Grammar, Vec<Diagnostic>) {
    let Composed { block, diagnostics, sources, export, spoilt } = compose::compose(tokens);
    let mut resolver = Resolver {
        block: &block,
        grammar: Grammar { sources, export, ..Grammar::default() },
        diagnostics,
        names: Map::new(),
        instances: Vec::new(),
        sorts: Vec::new(),
        productions: Vec::new(),
        tokens: Vec::new(),
        repeated_productions: Vec::new(),
        hints: Vec::new(),
        placeholder: None,
        language: LanguageId::default(),
        quiet: false,
        broken: false,
        misplaced_label: false,
    };
    resolver.declare();
    resolver.resolve_tokens();
    resolver.resolve_productions();
    resolver.resolve_arguments();
    resolver.resolve_hints();
    resolver.resolve_priorities();
    resolver.resolve_soft_words();
    resolver.check_tokens();
    resolver.check_derivations();
    placeholders::add_to_tokens(&mut resolver.grammar);
    resolver.check_entry();
    resolver.export_rust_items();
    compose::relocate(&resolver.grammar, &mut resolver.diagnostics);
    if let Some(spoilt) = spoilt {
        resolver.diagnostics = vec![spoilt];
    }
    resolver.fill_unknown_types();
    (resolver.grammar, resolver.diagnostics)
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
        Err(error) => (Grammar::default(), vec![Diagnostic::error(error.span(), crate::file::NOT_TOKENS)]),
    }
}

struct Resolver<'a> {
    block: &'a syntax::Block,
    grammar: Grammar,
    diagnostics: Vec<Diagnostic>,
    names: Map<String, names::Meaning>,
    /// The instances of generic sorts. They have no names, so none can be its own argument.
    instances: Vec<SortId>,
    /// These three run parallel to the grammar's, but the placeholder has no entry.
    sorts: Vec<DeclaredSort<'a>>,
    productions: Vec<DeclaredProduction<'a>>,
    tokens: Vec<DeclaredToken<'a>>,
    /// The productions that lost their name to an earlier one. They are checked, then dropped.
    repeated_productions: Vec<&'a syntax::Production>,
    /// What each `#[format]` says, until the symbols are known.
    hints: Vec<(format::Reach, Vec<crate::grammar::Hint>)>,
    /// The token that stands for every symbol that could not be understood.
    placeholder: Option<TokenId>,
    /// The language of the current pattern.
    language: LanguageId,
    /// Whether what is being resolved is a guess, so that its errors would be follow-on errors.
    quiet: bool,
    /// Whether the current production or pattern has an error or a guess in it.
    broken: bool,
    /// Whether the current production has a label inside parentheses, which may be the one that a value lacks.
    misplaced_label: bool,
}

struct DeclaredToken<'a> {
    syntax: &'a syntax::Token,
    broken: bool,
}

struct DeclaredProduction<'a> {
    syntax: &'a syntax::Production,
    no_skip: bool,
    layout: Vec<syntax::Attribute>,
    context: Vec<syntax::Attribute>,
    broken: bool,
}

struct DeclaredSort<'a> {
    /// Its named productions.
    variants: Map<String, ProductionId>,
    /// Its arguments, if it is an instance.
    arguments: &'a [syntax::Term],
    /// Whether it may have more productions than are known.
    incomplete: bool,
}

impl Resolver<'_> {
    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.broken = true;
        if !self.quiet {
            self.diagnostics.push(Diagnostic::error(span, message));
        }
    }

    /// Runs `resolve`, with its errors unreported if `quiet`.
    fn quiet_if<T>(&mut self, quiet: bool, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.quiet;
        self.quiet |= quiet;
        self.broken |= quiet;
        let result = resolve(self);
        self.quiet = before;
        result
    }

    /// Lists what the block itself has of Rust items, if it is a fragment.
    fn export_rust_items(&mut self) {
        let Some(export) = &mut self.grammar.export else { return };
        for (index, token) in self.tokens.iter().map(|declared| declared.syntax).enumerate() {
            if token.origin.fragment.is_none() && rust_items::names_rust_items(token) {
                export.tokens.push((token.number, TokenId(index)));
            }
        }
        let state =
            self.block.states.first().filter(|it| it.route.is_empty() && !crate::grammar::rust::is_primitive(&it.ty));
        (export.code, export.state) = (self.block.code.clone(), state.map(|state| state.ty.clone()));
        let name = export.name.clone();
        if export.parses && export.has_type() && self.grammar.sorts.iter().any(|sort| sort.name == name) {
            (export.tokens, export.code, export.state, export.routes) = Default::default();
            let message = format!(
                "`{name}` is already the name of a sort, and a fragment that names Rust items is a type as well"
            );
            self.error(name.span(), message);
        }
    }

    fn check_entry(&mut self) {
        if self.block.incomplete || self.grammar.entries().next().is_some() {
            return;
        }
        match self.grammar.sorts.first() {
            Some(first) => {
                let message = format!("no sort is `pub`, so nothing can be parsed; write `pub {}`", first.name);
                self.error(first.name.span(), message);
            }
            None => self.error(Span::call_site(), "a grammar needs a `pub` sort, such as `pub Greeting = \"hello\";`"),
        }
    }
}
