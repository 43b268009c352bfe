//! Gives every sort, production and token its id and its name.

use proc_macro2::TokenStream;

use super::attributes::Host;
use super::foreign_attributes::brings_helpers;
use super::format::Reach;
use super::names::Meaning;
use super::{DeclaredProduction, DeclaredSort, DeclaredToken, Resolver};
use crate::collections::Map;
use crate::compose::rust_items::state_type;
use crate::diagnostic::{Diagnostic, Edit, Level};
use crate::grammar::{Extent, Instance, Production, ProductionId, Sort, SortId, Token, TokenId};
use crate::span::Span;
use crate::syntax::{self, Definition, Name};

/// The functions of a `pub` sort.
const METHODS: [&str; 7] = ["parse", "parse_with", "recover", "recover_with", "complete", "format", "comments"];

impl<'a> Resolver<'a> {
    pub(super) fn declare(&mut self) {
        let block = self.block;
        let for_all = self.attributes(&block.attributes, Host::Block);
        self.resolve_tree_settings(&for_all);
        self.grammar.unicode_escapes = for_all.get("unicode_escapes").is_some();
        self.grammar.placeholders = for_all.get("placeholders").is_some();
        self.grammar.lints = for_all.lints;
        self.declared.hints.push((Reach::Block, for_all.hints));
        self.attributes(&block.other_attributes, Host::OtherItem);
        self.grammar.state = block.states.first().map(|state| state_type(state, &block.uses));
        for state in block.states.iter().skip(1) {
            self.error(state.span, "a grammar has only one state; put both in one type");
        }
        self.declare_context();
        for definition in &block.definitions {
            match definition {
                Definition::Sort(sort) => self.declare_sort(sort, &for_all.passed),
                Definition::Token(token) => self.declare_token(token),
            }
        }
    }

    /// What a name that is being defined means already. Reports it if that is anything.
    fn earlier_meaning(&mut self, name: &Name) -> Meaning {
        let Some(&earlier) = self.declared.names.get(&name.text) else { return Meaning::default() };
        let kind = if earlier.sort.is_some() { "sort" } else { "token" };
        self.report(name.error(format!("`{name}` is already the name of a {kind}")));
        earlier
    }

    fn declare_token(&mut self, token: &'a syntax::Token) {
        let (name, id) = (&token.name, TokenId(self.grammar.tokens.len()));
        let earlier = self.earlier_meaning(name);
        self.declared.names.insert(name.text.clone(), Meaning { token: earlier.token.or(Some(id)), ..earlier });
        self.declared.tokens.push(DeclaredToken { syntax: token, broken: earlier != Meaning::default() });
        self.grammar.tokens.push(Token { origin: token.origin, ..Token::stand_in(name.ident.clone(), name.span) });
    }

    fn declare_sort(&mut self, sort: &'a syntax::Sort, block_attributes: &TokenStream) {
        self.declared.has_helpers = self.block.attributes.iter().chain(&sort.attributes).any(brings_helpers);
        let attributes = self.attributes(&sort.attributes, Host::Sort);
        let (id, display_name) = (SortId(self.grammar.sorts.len()), self.display_name(&attributes));
        if let Some((_, arguments)) = &sort.instance {
            self.declared.instances.push((id, arguments));
        } else {
            // Without its `=` it may be no sort at all, but a `skip` or `priority` item that lacks its word.
            let earlier = self.quiet_if(sort.is_struct && sort.incomplete, |this| this.earlier_meaning(&sort.name));
            if let Some(first) = earlier.sort {
                return self.declare_again(sort, first);
            }
            self.declared.names.insert(sort.name.text.clone(), Meaning { sort: Some(id), ..earlier });
        }
        let name = self.rust_name(&sort.name, "sort");
        let parameters = sort.parameters.iter().map(|name| self.rust_name(name, "parameter")).collect();
        let incomplete = sort.incomplete || self.block.has_unseen_names;
        self.declared.sorts.push(DeclaredSort { variants: Map::new(), incomplete });
        self.declared.hints.push((Reach::Sort(id), attributes.hints));
        let value_type = self.value_type(sort);
        // What the block says of all types is about those that it derives.
        let for_all = if value_type.is_none() { block_attributes.clone() } else { TokenStream::new() };
        self.grammar.sorts.push(Sort {
            name,
            span: sort.name.span,
            can_be_empty: false,
            display_name,
            public: sort.public,
            is_struct: sort.is_struct,
            value_type,
            productions: Vec::new(),
            attributes: for_all.into_iter().chain(attributes.passed).collect(),
            lints: attributes.lints,
            instance: sort.instance.as_ref().map(|(instance, _)| Instance { parameters, ..instance.clone() }),
        });
        sort.productions.iter().for_each(|production| self.declare_production(production, id));
    }

    /// Keeps what it can of a second sort with the name of `first`.
    fn declare_again(&mut self, sort: &'a syntax::Sort, first: SortId) {
        self.grammar.sorts[first.0].public |= sort.public;
        self.declared.sorts[first.0].incomplete = true;
        let joins = !sort.is_struct && !self.grammar.sort(first).is_struct;
        for production in &sort.productions {
            if joins && !self.declared.sorts[first.0].variants.contains_key(&production.name.text) {
                self.declare_production(production, first);
            } else {
                self.declared.repeated_productions.push(production);
            }
        }
    }

    fn declare_production(&mut self, written: &'a syntax::Production, sort: SortId) {
        let (id, name) = (ProductionId(self.grammar.productions.len()), &written.name);
        let Sort { name: owner, is_struct, public, .. } = self.grammar.sort(sort);
        let (owner, is_struct, public) = (owner.clone(), *is_struct, *public);
        let is_bracket = name.text == "_" && !is_struct;
        let mut attributes =
            self.attributes(&written.attributes, if is_bracket { Host::Bracket } else { Host::Variant });
        let mut extents = attributes.own.iter().filter(|it| it.name == "longest" || it.name == "shortest");
        let (extent, second_extent) = (extents.next().copied(), extents.next());
        if let Some(second) = second_extent {
            self.report(second.error("a production cannot be both `#[longest]` and `#[shortest]`"));
        }
        let declared = &mut self.declared.sorts[sort.0];
        if !is_bracket && *declared.variants.get_or_insert_with(name.text.clone(), |_| id) != id {
            declared.incomplete = true;
            self.report(name.error(format!("`{owner}` already has a production `{name}`")));
            return self.declared.repeated_productions.push(written);
        }
        let variant = if is_struct {
            Some(owner)
        } else if public && METHODS.contains(&name.text.as_str()) {
            self.report(name.error(format!("a production called `{name}` would hide `{owner}::{name}`")));
            Some(name.respelled(&format!("Method_{}", name.text)).ident)
        } else {
            (!is_bracket).then(|| self.rust_name(name, "production"))
        };
        let allowed = written.origin.fragment.iter().flat_map(|it| &self.grammar.sources.fragments[it.0].allowed);
        attributes.lints.0.splice(0..0, allowed.map(|&lint| (lint, Level::Allow)));
        let condition = self.condition(&attributes);
        if is_struct {
            // What looked like an attribute of its production belongs to a derive of the struct.
            self.grammar.sorts[sort.0].attributes.extend(std::mem::take(&mut attributes.passed));
        }
        self.declared.productions.push(DeclaredProduction { syntax: written, broken: false });
        self.grammar.sorts[sort.0].productions.push(id);
        self.grammar.productions.push(Production {
            sort,
            name: variant,
            span: name.span,
            start: written.start,
            symbols: Vec::new(),
            extent: extent.map(|it| (if it.name == "longest" { Extent::Longest } else { Extent::Shortest }, it.span)),
            extent_place: extent.map(|it| it.place),
            condition,
            preferred: attributes.get("prefer").is_some(),
            action: written.action.clone(),
            layout: Default::default(),
            context: Default::default(),
            hints: Vec::new(),
            attributes: attributes.passed,
            lints: attributes.lints,
            origin: written.origin,
        });
        self.declared.hints.push((Reach::Production(id), attributes.hints));
    }

    pub(super) fn check_entry(&mut self) {
        if self.block.incomplete || self.grammar.entries().next().is_some() {
            return;
        }
        let Some(Sort { name, span, .. }) = self.grammar.sorts.first() else {
            return self.error(Span::call_site(), "a grammar needs a `pub` sort, such as `pub Greeting = \"hello\";`");
        };
        let error = Diagnostic::error(*span, format!("no sort is `pub`, so nothing can be parsed; write `pub {name}`"));
        self.report(error.fixed_by(format!("`pub {name}`"), Edit::Before(*span, "pub ".to_owned())));
    }
}
