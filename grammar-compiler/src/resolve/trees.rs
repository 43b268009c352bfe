//! Resolves the attributes that shape the generated types.
//!
//! They stand only where no derive's helper can, so on a sort or a production their names stay free.

use proc_macro2::TokenStream;
use quote::quote;

use super::Resolver;
use super::attributes::{Attributes, Host};
use super::foreign_attributes::is_known_to_rust;
use crate::grammar::{Production, Symbol, SymbolKind, TreeSettings};
use crate::syntax::Attribute;

/// Their names, where each can stand, and how it is written if it has arguments.
const FOR_TREES: [(&str, &[Host], Option<&str>); 10] = [
    ("text", &[Host::Block], Some("String")),
    ("ids", &[Host::Block], None),
    ("derive", &[Host::Block], Some("Eq, Hash")),
    ("cfg_attr", &[Host::Block], Some("test, derive(Eq)")),
    ("serde", &[Host::Block], Some("spans")),
    ("no_serde", &[Host::Block], None),
    ("no_display", &[Host::Block], None),
    ("spanned", &[Host::Symbol, Host::Token], None),
    ("field", &[Host::Symbol], Some("attribute")),
    ("attach", &[Host::Skip], None),
];

/// The names of those that can stand here.
pub(super) fn names(host: Host) -> impl Iterator<Item = &'static str> + Clone {
    FOR_TREES.iter().filter(move |(_, hosts, _)| hosts.contains(&host)).map(|(name, ..)| *name)
}

/// Where an attribute of this name belongs, if it is one of these.
pub(super) fn home(name: &str) -> Option<&'static str> {
    FOR_TREES.iter().find(|(known, ..)| *known == name && !is_known_to_rust(name)).map(|(_, hosts, _)| match hosts {
        [Host::Block] => "on the whole block, written with `#!`",
        [Host::Skip] => "before a `skip` item",
        [Host::Symbol] => "before a symbol inside a production",
        _ => "before a symbol inside a production, or before a `token` item",
    })
}

/// An element of a list. The action of a sequence is what gives a symbol its span, so a `#[spanned]` one needs a group.
pub(super) fn in_own_group(symbol: Symbol) -> Symbol {
    let span = symbol.span;
    if symbol.spanned { Symbol::new(SymbolKind::Group(vec![symbol]), span) } else { symbol }
}

/// The same for what is inside an optional, unless that is read straight from the frame.
pub(super) fn for_optional(symbol: Symbol) -> Symbol {
    if matches!(symbol.kind, SymbolKind::Lexeme(_) | SymbolKind::Choice(_)) { symbol } else { in_own_group(symbol) }
}

impl Resolver<'_> {
    /// Checks the form of an attribute that has one of the [`names`].
    pub(super) fn tree_attribute<'w>(&mut self, attribute: &'w Attribute, host: Host, found: &mut Attributes<'w>) {
        let name = attribute.name.as_str();
        let written = |inside: &str| format!("`#{}[{inside}]`", if host == Host::Block { "!" } else { "" });
        match FOR_TREES.iter().find(|(known, ..)| *known == name).and_then(|(.., example)| *example) {
            _ if found.get(name).is_some() && !matches!(name, "derive" | "cfg_attr" | "field") => {
                self.report(attribute.error(format!("{} is repeated", written(name))));
            }
            None if !attribute.rest.is_empty() => {
                self.error(attribute.rest.span(), format!("{} takes no arguments", written(name)));
            }
            Some(example) if attribute.arguments().is_none_or(|inside| inside.is_empty()) => {
                self.report(attribute.error(format!("expected the form {}", written(&format!("{name}({example})")))));
            }
            _ => found.own.push(attribute),
        }
    }

    /// Reads those on the block.
    pub(super) fn resolve_tree_settings(&mut self, attributes: &Attributes<'_>) {
        if self.block.header.as_ref().is_some_and(|header| !header.parses)
            && let Some(attribute) = names(Host::Block).find_map(|name| attributes.get(name))
        {
            let message =
                format!("a fragment has no types, so `#![{}]` belongs in the block that uses it", attribute.name);
            self.report(attribute.error(message));
        }
        let text = attributes.get("text").and_then(|attribute| {
            let mut inside = attribute.arguments()?;
            let ty = inside.take_until(|this, at| this.is(at, ",") || this.is(at, "=") || this.is_literal(at));
            self.required(
                inside.is_empty().then(|| ty.stream()),
                attribute,
                "expected one type, as in `#![text(String)]`",
            )
        });
        let stores_spans = attributes.get("serde").is_some_and(|attribute| {
            let spans = attribute.arguments().filter(|inside| inside.len() == 1 && inside.is(0, "spans"));
            self.required(spans, attribute, "expected `#![serde(spans)]`; serde's own attributes stand on a sort")
                .is_some()
        });
        let derives = attributes
            .own
            .iter()
            .filter(|it| matches!(&*it.name, "derive" | "cfg_attr"))
            .map(|it| it.tokens.clone())
            .collect();
        let [ids, no_serde, no_display] = ["ids", "no_serde", "no_display"].map(|name| attributes.get(name).is_some());
        self.grammar.trees = TreeSettings { text, ids, derives, stores_spans, no_serde, no_display };
    }

    /// Gives a symbol what its `#[spanned]` and `#[field(..)]` say.
    pub(super) fn shape_field(&mut self, symbol: &mut Symbol, attributes: &Attributes<'_>) {
        match attributes.get("spanned") {
            Some(attribute) if matches!(symbol.kind, SymbolKind::Lookahead { .. }) => {
                self.report(attribute.error("a lookahead takes no text, so it has no span"));
            }
            Some(attribute) if symbol.labelled_clauses().is_some() => {
                self.report(
                    attribute.error("the clauses are fields themselves; put `#[spanned]` before those that need it"),
                );
            }
            Some(_) => self.add_span(symbol),
            None => {}
        }
        for attribute in attributes.own.iter().filter(|attribute| attribute.name == "field") {
            let Some(mut inside) = attribute.arguments() else { continue };
            while !inside.is_empty() {
                let entry = inside.take_until(|this, at| this.is(at, ","));
                inside.take(1);
                if entry.is(0, "cfg") {
                    self.error(entry.span(), "a field cannot be left out with `cfg`: the parser fills it");
                } else if entry.is_name(0) {
                    let entry: TokenStream = entry.stream();
                    symbol.field_attributes.extend(quote!(#[#entry]));
                } else {
                    self.report(entry.expected("an attribute without its `#[..]`, as in `#[field(serde(skip))]`"));
                }
            }
        }
    }

    fn add_span(&self, symbol: &mut Symbol) {
        match &mut symbol.kind {
            SymbolKind::Optional(inner) => {
                self.add_span(inner);
                **inner = for_optional(inner.as_ref().clone());
            }
            SymbolKind::Group(symbols) if matches!(&symbols[..], [only] if only.spanned) => {}
            SymbolKind::Sort(used) => symbol.spanned = self.grammar.sort(used.sort).value_type.is_some(),
            // Only a group can give its text as its value.
            kind @ (SymbolKind::Either(_) | SymbolKind::AnyOrder(_))
                if self.grammar.value_of_kind(kind, false).is_none() =>
            {
                *kind = SymbolKind::Group(vec![Symbol::new(kind.clone(), symbol.span)]);
                symbol.spanned = true;
            }
            _ => symbol.spanned = true,
        }
    }

    /// Reports a `#[field(..)]` on a symbol that gives no field.
    pub(super) fn check_field_attributes(&mut self, production: &Production) {
        let has_fields = production.name.is_some() && self.grammar.sort(production.sort).value_type.is_none();
        let mut stray = None;
        production.walk(&mut |symbol| {
            if !symbol.field_attributes.is_empty() {
                let is_field =
                    self.grammar.fields(&production.symbols).iter().any(|it| std::ptr::eq(it.symbol, symbol));
                stray = stray.or((!has_fields || !is_field).then_some(symbol.span));
            }
        });
        if let Some(span) = stray.filter(|_| !self.current.broken) {
            self.error(span, "`#[field]` needs a symbol that is a field of a generated type, and this one is not");
        }
    }
}
