//! Gives every sort, production and token its id, and looks names up.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::attributes::{Attributes, Place};
use super::format::Reach;
use super::{DeclaredProduction, DeclaredSort, DeclaredToken, Resolver};
use crate::collections::Map;
use crate::grammar::{
    Conversion, Instance, Level, Literal, Origin, Pattern, Production, ProductionId, Sort, SortId, Token, TokenId,
};
use crate::syntax::spelling::{did_you_mean, nearest};
use crate::syntax::{self, Definition, name_of};

/// Each proposal compares a name with all others, so a flood of errors gets none.
const MAX_PROPOSALS: usize = 100;

/// The functions of a `pub` sort.
const METHODS: [&str; 7] = ["parse", "parse_with", "recover", "recover_with", "complete", "format", "comments"];

/// The keywords of any edition that can be raw identifiers.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// What a name stands for. Sorts and tokens share one namespace.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Sort(SortId),
    Token(TokenId),
    /// Both were defined, which is already reported.
    Both(SortId, TokenId),
}

/// Which meanings fit where a name stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Sort,
    Token,
    Either,
}

impl<'a> Resolver<'a> {
    pub(super) fn declare(&mut self) {
        let block = self.block;
        let for_all = self.attributes(&block.attributes, Place::Block);
        self.grammar.lints = for_all.lints;
        self.hints.push((Reach::Block, for_all.hints));
        self.grammar.unicode_escapes = for_all.unicode_escapes;
        self.grammar.placeholders = for_all.placeholders;
        self.attributes(&block.other_attributes, Place::OtherItem);
        self.grammar.state =
            block.states.first().map(|state| crate::compose::rust_code::state_type(state, &block.uses));
        for state in block.states.iter().skip(1) {
            self.error(state.span, "a grammar has only one state; put both in one type");
        }
        for definition in &block.definitions {
            match definition {
                Definition::Sort(sort) => self.declare_sort(sort, &for_all.passed),
                Definition::Token(token) => self.declare_token(token),
            }
        }
    }

    fn declare_token(&mut self, token: &'a syntax::Token) {
        let id = TokenId(self.tokens.len());
        let name = name_of(&token.name);
        let earlier = self.names.get(&name).copied();
        match earlier {
            None => self.names.insert(name, Meaning::Token(id)),
            Some(Meaning::Sort(sort)) => self.names.insert(name, Meaning::Both(sort, id)),
            Some(_) => None,
        };
        if let Some(earlier) = earlier {
            self.repeated(&token.name, earlier);
        }
        self.tokens.push(DeclaredToken { syntax: token, broken: earlier.is_some() });
        self.grammar.tokens.push(Token { origin: token.origin, ..stand_in(token.name.clone()) });
    }

    fn repeated(&mut self, name: &Ident, earlier: Meaning) {
        let kind = if matches!(earlier, Meaning::Token(_)) { "token" } else { "sort" };
        self.error(name.span(), format!("`{name}` is already the name of a {kind}"));
    }

    fn declare_sort(&mut self, sort: &'a syntax::Sort, block_attributes: &TokenStream) {
        let mut attributes =
            self.attributes(&sort.attributes, if sort.is_struct { Place::Struct } else { Place::Enum });
        let name = name_of(&sort.name);
        let earlier = self.names.get(&name).copied().filter(|_| sort.instance.is_none());
        if let Some(earlier) = earlier {
            // Without its `=` it may be no sort at all, but a `skip` or `priority` item that lacks its word.
            self.quiet_if(sort.is_struct && sort.incomplete, |this| this.repeated(&sort.name, earlier));
        }
        if let Some(Meaning::Sort(id) | Meaning::Both(id, _)) = earlier {
            self.grammar.sorts[id.0].public |= sort.public;
            self.sorts[id.0].incomplete = true;
            let joins = !sort.is_struct && !self.grammar.sort(id).is_struct;
            for production in &sort.productions {
                if joins && !self.sorts[id.0].variants.contains_key(&name_of(&production.name)) {
                    self.declare_variant(production, id);
                } else {
                    self.repeated_productions.push(production);
                }
            }
            return;
        }

        let id = SortId(self.sorts.len());
        if sort.instance.is_some() {
            self.instances.push(id);
        } else if let Some(Meaning::Token(token)) = earlier {
            self.names.insert(name, Meaning::Both(id, token));
        } else {
            self.names.insert(name, Meaning::Sort(id));
        }
        let name = self.rust_name(&sort.name, "sort");
        let mut passed = block_attributes.clone();
        passed.extend(std::mem::take(&mut attributes.passed));
        let instance = sort.instance.as_ref().map(|instance| Instance {
            type_name: instance.type_name.clone(),
            parameters: instance.parameters.iter().map(|name| self.rust_name(name, "parameter")).collect(),
            arguments: Vec::new(),
            productions: instance.productions.clone(),
        });
        self.sorts.push(DeclaredSort {
            variants: Map::new(),
            arguments: sort.instance.as_ref().map_or(&[], |instance| &instance.arguments),
            incomplete: sort.incomplete || self.block.has_unseen_names,
        });
        self.grammar.sorts.push(Sort {
            name: name.clone(),
            span: name.span(),
            can_be_empty: false,
            display_name: attributes.display_name.take(),
            public: sort.public,
            is_struct: sort.is_struct,
            productions: Vec::new(),
            attributes: passed,
            lints: std::mem::take(&mut attributes.lints),
            instance,
        });
        if sort.is_struct {
            self.declare_production(&sort.productions[0], id, Some(name), attributes);
        } else {
            self.hints.push((Reach::Sort(id), attributes.hints));
            sort.productions.iter().for_each(|production| self.declare_variant(production, id));
        }
    }

    fn declare_variant(&mut self, production: &'a syntax::Production, sort: SortId) {
        let written = &production.name;
        if written == "_" {
            let attributes = self.attributes(&production.attributes, Place::Bracket);
            return self.declare_production(production, sort, None, attributes);
        }
        let attributes = self.attributes(&production.attributes, Place::Variant);
        let owner = self.grammar.sort(sort);
        if self.sorts[sort.0].variants.contains_key(&name_of(written)) {
            self.error(written.span(), format!("`{}` already has a production `{written}`", owner.name));
            self.sorts[sort.0].incomplete = true;
            return self.repeated_productions.push(production);
        }
        let name = if owner.public && METHODS.iter().any(|method| written == method) {
            self.error(
                written.span(),
                format!("a production called `{written}` would hide `{}::{written}`", owner.name),
            );
            Ident::new(&format!("Method_{written}"), written.span())
        } else {
            self.rust_name(written, "production")
        };
        self.declare_production(production, sort, Some(name), attributes);
    }

    fn declare_production(
        &mut self,
        production: &'a syntax::Production,
        sort: SortId,
        name: Option<Ident>,
        mut attributes: Attributes,
    ) {
        if let Some(fragment) = production.origin.fragment {
            let allowed = &self.grammar.sources.fragments[fragment.0].allowed;
            attributes.lints.0.splice(0..0, allowed.iter().map(|&lint| (lint, Level::Allow)));
        }
        let id = ProductionId(self.productions.len());
        if name.is_some() {
            self.sorts[sort.0].variants.insert(name_of(&production.name), id);
        }
        self.productions.push(DeclaredProduction {
            syntax: production,
            no_skip: attributes.no_skip,
            layout: attributes.layout,
            context: attributes.context,
            broken: false,
        });
        self.hints.push((Reach::Production(id), attributes.hints));
        self.grammar.sorts[sort.0].productions.push(id);
        self.grammar.productions.push(Production {
            sort,
            name,
            span: production.name.span(),
            symbols: Vec::new(),
            extent: attributes.extent,
            preferred: attributes.preferred,
            layout: crate::grammar::Layout::default(),
            context: crate::grammar::ContextRules::default(),
            hints: Vec::new(),
            attributes: attributes.passed,
            lints: attributes.lints,
            origin: production.origin,
        });
    }

    /// The name as generated code must spell it: raw if it is a keyword.
    pub(super) fn rust_name(&mut self, written: &Ident, what: &str) -> Ident {
        let (text, span) = (written.to_string(), written.span());
        if matches!(text.as_str(), "_" | "self" | "Self" | "super" | "crate" | "$crate") {
            let bracket =
                if text == "_" && what == "sort" { "; a bracket stands inside its sort's braces" } else { "" };
            self.error(span, format!("Rust does not allow `{text}` as the name of a {what}{bracket}"));
            let prefix = if what == "field" { "unnamed" } else { "Unnamed" };
            Ident::new(&format!("{prefix}{}", self.diagnostics.len()), span)
        } else if KEYWORDS.split(' ').any(|keyword| keyword == text) {
            Ident::new_raw(&text, span)
        } else {
            written.clone()
        }
    }

    /// What a name means. If nothing, reports that and gives what was probably meant.
    ///
    /// The flag tells whether the answer is a guess.
    pub(super) fn look_up(&mut self, written: &Ident, wanted: Wanted) -> Option<(Meaning, bool)> {
        let name = name_of(written);
        let (meaning, mut guessed) = match self.names.get(&name) {
            Some(&meaning) => (meaning, false),
            None => (self.unknown(&name, written.span(), wanted)?, true),
        };
        guessed |= matches!(meaning, Meaning::Both(..));
        self.broken |= guessed;
        Some((meaning, guessed))
    }

    /// The same for a name that may stand for an instance.
    pub(super) fn look_up_use(
        &mut self,
        written: &Ident,
        instance: Option<usize>,
        wanted: Wanted,
    ) -> Option<(Meaning, bool)> {
        match instance {
            Some(instance) => Some((Meaning::Sort(self.instances[instance]), false)),
            None => self.look_up(written, wanted),
        }
    }

    pub(super) fn is_defined(&self, name: &Ident) -> bool {
        self.names.contains_key(&name_of(name))
    }

    fn unknown(&mut self, name: &str, span: Span, wanted: Wanted) -> Option<Meaning> {
        self.broken = true;
        if self.quiet || self.block.has_unseen_names || self.block.skipped_names.contains(name) {
            return None;
        }
        let fitting = self.names.iter().filter(|(_, meaning)| match meaning {
            Meaning::Sort(_) => wanted != Wanted::Token,
            Meaning::Token(_) => wanted != Wanted::Sort,
            Meaning::Both(..) => true,
        });
        let meant = self.propose(name, fitting.map(|(name, _)| name.as_str()));
        let kind = match wanted {
            Wanted::Sort => "sort",
            Wanted::Token => "token",
            Wanted::Either => "sort or token",
        };
        let meaning = meant.map(|meant| self.names[meant]);
        self.error(span, format!("there is no {kind} `{name}`{}", did_you_mean(meant)));
        meaning
    }

    pub(super) fn propose<'n>(&self, name: &str, candidates: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
        if self.diagnostics.len() < MAX_PROPOSALS { nearest(name, candidates) } else { None }
    }

    /// The token that takes the place of a symbol that could not be understood.
    pub(super) fn placeholder(&mut self) -> TokenId {
        self.broken = true;
        if let Some(id) = self.placeholder {
            return id;
        }
        let id = TokenId(self.grammar.tokens.len());
        let conversion = Some(Conversion { ty: TokenStream::new(), parse_with: None, print_with: None });
        self.grammar.tokens.push(Token { conversion, ..stand_in(Ident::new("Unknown", Span::call_site())) });
        *self.placeholder.insert(id)
    }

    /// Gives a type to the tokens whose type could not be understood.
    pub(super) fn fill_unknown_types(&mut self) {
        let unknown = self.error_type();
        let conversions = self.grammar.tokens.iter_mut().filter_map(|token| token.conversion.as_mut());
        conversions.filter(|conversion| conversion.ty.is_empty()).for_each(|it| it.ty = unknown.clone());
    }

    /// A type that rustc lets code do anything with. It repeats an error, which rustc then shows only once.
    ///
    /// The error is an array's length, because in a type's place rustc would take it for `()`.
    fn error_type(&self) -> TokenStream {
        let Some(first) = self.diagnostics.first() else { return quote!(()) };
        let mut message = proc_macro2::Literal::string(&first.message());
        message.set_span(first.span);
        quote_spanned!(first.span=> [(); ::core::compile_error! { #message }])
    }
}

/// A pattern that gives no cause for further errors.
pub(super) fn harmless_pattern() -> Pattern {
    Pattern::Literal(Literal { text: "?".to_owned(), any_case: false })
}

fn stand_in(name: Ident) -> Token {
    Token {
        span: name.span(),
        name,
        display_name: None,
        pattern: harmless_pattern(),
        conversion: None,
        examples: Vec::new(),
        origin: Origin::default(),
    }
}
