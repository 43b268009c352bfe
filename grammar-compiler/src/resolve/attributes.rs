//! Sorts attributes into ours, which are checked, and Rust's, which pass through.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::foreign_attributes::{counterpart, is_known_to_rust};
use super::{Resolver, trees};
use crate::diagnostic::{Level, Lint, Lints};
use crate::grammar::Hint;
use crate::span::Span;
use crate::syntax::{
    Attribute, CHANGE_FLAGS, FOR_CONTEXT, FOR_LAYOUT, Name, PRODUCTION_FLAGS, TEST_FLAGS, nearest_within,
};

/// A name further than this from ours is taken to be rustc's or a derive macro's.
const MAX_EDITS: usize = 2;

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Host {
    Block,
    Sort,
    Variant,
    Bracket,
    Token,
    Symbol,
    Skip,
    OtherItem,
}

/// How an attribute of ours is written.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// At most once, and without arguments.
    Flag,
    Once,
    Repeatable,
    /// A level for lints, which may be ours or rustc's.
    Level,
}

/// Our attributes: their names and form, where they can stand, and that in words.
const OURS: [(&[&str], Form, &[Host], &str); 15] = {
    use {Form::*, Host::*};
    [
        (PRODUCTION_FLAGS, Flag, &[Variant, Bracket], "before a production"),
        (&["parse_with", "print_with"], Once, &[Token], "before a `token` item"),
        (&["example"], Repeatable, &[Token], "before a `token` item"),
        (&["display_name"], Once, &[Token, Sort], "before a sort or a `token` item"),
        (&["strict"], Flag, &[], "before a `priority` line"),
        (TEST_FLAGS, Repeatable, &[Variant, Bracket], "before a production"),
        (CHANGE_FLAGS, Repeatable, &[Symbol], "before a symbol inside a production"),
        (&["operand"], Flag, &[Symbol], "before a symbol inside a production"),
        (&["word_characters"], Once, &[Block], "on the whole block, written with `#!`"),
        (&["unicode_escapes", "placeholders"], Flag, &[Block], "on the whole block, written with `#!`"),
        (
            LEVELS,
            Level,
            &[Block, Sort, Variant, Bracket],
            "on a sort or a production, or as `#![NAME(..)]` on the block",
        ),
        (&["ignore_layout"], Repeatable, &[Variant, Bracket, Skip], "before a production"),
        (FOR_LAYOUT, Repeatable, &[Variant, Bracket], "before a production"),
        (FOR_CONTEXT, Repeatable, &[Variant, Bracket], "before a production"),
        (&["format"], Repeatable, &[Block, Sort, Variant, Bracket, Skip], FORMAT_HOME),
    ]
};
const LEVELS: &[&str] = &["allow", "warn", "deny", "expect", "forbid"];
const FORMAT_HOME: &str = "on a production or a sort, or as `#![format(..)]` on the block";

/// What the attributes in one place say.
#[derive(Default)]
pub(super) struct Attributes<'a> {
    /// What goes on to the generated code.
    pub passed: TokenStream,
    pub lints: Lints,
    pub hints: Vec<Hint>,
    /// Ours that stand where they belong.
    pub own: Vec<&'a Attribute>,
}

impl<'a> Attributes<'a> {
    pub fn get(&self, name: &str) -> Option<&'a Attribute> {
        self.own.iter().copied().find(|attribute| attribute.name == name)
    }
}

impl Resolver<'_> {
    pub(super) fn attributes<'w>(&mut self, written: &'w [Attribute], host: Host) -> Attributes<'w> {
        let mut found = Attributes::default();
        for attribute in written {
            let (name, span) = (attribute.name.as_str(), attribute.span);
            let names_a_flag = self.may_be_about_flags(attribute);
            match OURS.iter().find(|(names, ..)| names.contains(&name)) {
                _ if names_a_flag == Some(false) && self.may_be_helper(host) => {
                    found.passed.extend(attribute.tokens.clone())
                }
                None if trees::names(host).any(|it| it == name) => self.tree_attribute(attribute, host, &mut found),
                None => self.other_attribute(attribute, host, &mut found),
                Some((_, _, hosts, _))
                    if !hosts.contains(&host) && names_a_flag.is_none() && self.may_be_helper(host) =>
                {
                    found.passed.extend(attribute.tokens.clone());
                }
                Some((_, _, hosts, home)) if !hosts.contains(&host) => {
                    self.error(span, format!("`#[{name}]` belongs {}", home.replace("NAME", name)));
                }
                Some((_, Form::Flag | Form::Once, ..)) if found.get(name).is_some() => {
                    self.error(span, format!("`#[{name}]` is repeated"));
                }
                Some((_, Form::Level, ..)) => self.level_attribute(attribute, host, &mut found),
                Some(_) if name == "format" => self.format_attribute(attribute, host, &mut found.hints),
                Some((_, form, ..)) => {
                    if *form == Form::Flag && !attribute.rest.is_empty() {
                        self.error(attribute.rest.span(), format!("`#[{name}]` takes no arguments"));
                    }
                    found.own.push(attribute);
                }
            }
        }
        found
    }

    /// Whether an attribute that means nothing to us here may belong to a derive.
    fn may_be_helper(&self, host: Host) -> bool {
        matches!(host, Host::Sort | Host::Variant) && self.declared.has_helpers
    }

    fn other_attribute(&mut self, attribute: &Attribute, host: Host, found: &mut Attributes<'_>) {
        let (name, has_type) = (attribute.name.as_str(), matches!(host, Host::Sort | Host::Variant));
        let ours = OURS.iter().flat_map(|(names, ..)| names.iter().copied()).chain(trees::names(host));
        let is_suspect = !is_known_to_rust(name) && !self.may_be_helper(host);
        if let Some(home) = trees::home(name).filter(|_| is_suspect) {
            return self.report(attribute.error(format!("`#[{name}]` belongs {home}")));
        }
        if let Some(advice) = counterpart(name).filter(|_| is_suspect) {
            return self.report(attribute.error(format!("there is no attribute `{name}`")).note(advice));
        }
        let meant = if is_suspect { nearest_within(MAX_EDITS, name, ours) } else { None };
        let message = match name {
            "cfg" => "`#[cfg]` is not supported inside a grammar; put it on the whole `grammar!` block",
            "derive" if host != Host::Sort => "`#[derive]` belongs on a sort, or as `#![derive(..)]` on the block",
            _ if meant.is_some() => &format!("there is no attribute `{name}`"),
            _ if has_type => return found.passed.extend(attribute.tokens.clone()),
            "doc" => return,
            _ => "this attribute means nothing here: only a sort or a named production passes one on",
        };
        self.report(attribute.error(message).did_you_mean(meant));
    }

    fn level_attribute(&mut self, attribute: &Attribute, host: Host, found: &mut Attributes<'_>) {
        let (word, span) = (attribute.name.as_str(), attribute.span);
        let Some(mut inside) = attribute.arguments() else {
            return self.error(span, format!("expected names in parentheses, as in `#[{word}(unreachable)]`"));
        };
        let (mut for_rustc, mut reason) = (Vec::new(), None);
        while !inside.is_empty() {
            let entry = inside.take_until(|cursor, at| cursor.is(at, ","));
            inside.take(1);
            let single = entry.name(0).filter(|_| entry.len() == 1);
            if entry.is(0, "reason") && entry.is(1, "=") {
                reason = Some(entry.stream());
            } else if !single.is_some_and(|name| self.own_lint(&name, attribute, &mut found.lints)) {
                for_rustc.push(entry.stream());
            }
        }
        if !for_rustc.is_empty() && host != Host::Bracket {
            for_rustc.extend(reason);
            let word = Ident::new(word, span.rust);
            found.passed.extend(quote!(#[#word(#(#for_rustc),*)]));
        }
    }

    /// Whether the name is one of ours, or was meant to be.
    fn own_lint(&mut self, name: &Name, attribute: &Attribute, lints: &mut Lints) -> bool {
        let Some(meant) = nearest_within(MAX_EDITS, &name.text, Lint::ALL.map(Lint::name)) else { return false };
        match (Lint::ALL.into_iter().find(|lint| name.text == lint.name()), attribute.name.as_str()) {
            (None, _) => self.report(name.error(format!("there is no diagnostic `{name}`")).did_you_mean(Some(meant))),
            (Some(lint), "deny") => lints.0.push((lint, Level::Deny)),
            (_, "expect" | "forbid") => self.error(attribute.span, format!("`{name}` takes `allow`, `warn` or `deny`")),
            (Some(Lint::ContradictoryPriority), _) => {
                self.error(name.span, format!("`{name}` is always an error: no parser can follow both priorities"));
            }
            (Some(lint), word) => lints.0.push((lint, if word == "warn" { Level::Warn } else { Level::Allow })),
        }
        true
    }

    pub(super) fn display_name(&mut self, attributes: &Attributes<'_>) -> Option<String> {
        let attribute = attributes.get("display_name")?;
        let text = text_argument(attribute).map(|(text, _)| text);
        let expected = "expected a few words on one line, as in `#[display_name(\"a number\")]`";
        self.required(text.filter(|text| !text.is_empty() && !text.contains(char::is_control)), attribute, expected)
    }

    /// The argument of an attribute. If there is none, reports what was `expected`.
    pub(super) fn required<T>(&mut self, argument: Option<T>, attribute: &Attribute, expected: &str) -> Option<T> {
        if argument.is_none() {
            self.report(attribute.error(expected));
        }
        argument
    }
}

/// The text in `#[name("text")]`, and where it stands.
pub(super) fn text_argument(attribute: &Attribute) -> Option<(String, Span)> {
    let inside = attribute.arguments().filter(|inside| inside.len() == 1)?;
    inside.string(0).filter(|text| text.suffix().is_empty()).map(|text| (text.value(), inside.span()))
}
