//! Sorts attributes into ours, which are checked, and Rust's, which pass through.

use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::quote;

use super::Resolver;
use crate::grammar::{Extent, Level, Lint, Lints};
use crate::syntax::spelling::{did_you_mean, nearest_within};
use crate::syntax::{Attribute, Cursor, string_of};

const OF_PRODUCTIONS: [&str; 4] = ["longest", "shortest", "prefer", "no_skip"];
const OF_TOKENS: [&str; 3] = ["parse_with", "print_with", "example"];
const OF_NAMES: [&str; 1] = ["display_name"];
const OF_SYMBOLS: [&str; 1] = ["operand"];
const OF_BLOCKS: [&str; 2] = ["unicode_escapes", "placeholders"];
const OF_LAYOUT: [&str; 9] =
    ["align", "offside", "indent", "newline", "newline_indent", "single_line", "same_line", "ignore_layout", "layout"];
const OF_CONTEXT: [&str; 4] = ["guard", "count", "update", "scoped"];
const OF_LINTS: [&str; 5] = ["allow", "warn", "deny", "expect", "forbid"];

/// A name further than this from ours is taken to be rustc's or a derive macro's.
const MAX_EDITS: usize = 2;

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Block,
    Enum,
    /// A sort and its one production.
    Struct,
    Variant,
    Bracket,
    Token,
    Symbol,
    Skip,
    OtherItem,
}

/// What the attributes in one place say.
#[derive(Default)]
pub(super) struct Attributes {
    pub passed: TokenStream,
    pub lints: Lints,
    pub extent: Option<(Extent, Span)>,
    pub preferred: bool,
    pub no_skip: bool,
    pub hints: Vec<crate::grammar::Hint>,
    /// The layout attributes, which can be read only once the symbols are known.
    pub layout: Vec<Attribute>,
    /// The same for guards, counts and updates.
    pub context: Vec<Attribute>,
    pub unicode_escapes: bool,
    pub placeholders: bool,
    pub operand: Option<Span>,
    pub parse_with: Option<(TokenStream, Span)>,
    pub print_with: Option<(TokenStream, Span)>,
    pub display_name: Option<String>,
    pub examples: Vec<(String, Span)>,
}

impl Resolver<'_> {
    pub(super) fn attributes(&mut self, written: &[Attribute], place: Place) -> Attributes {
        let mut found = Attributes::default();
        let mut seen: Vec<&str> = Vec::new();
        for attribute in written {
            let (name, span) = (attribute.name.as_str(), attribute.span);
            if let Some((fits, home)) = home_of(name, place) {
                if !fits {
                    self.error(span, format!("`#[{name}]` belongs {home}"));
                } else if OF_LAYOUT.contains(&name) {
                    found.layout.push(attribute.clone());
                } else if OF_CONTEXT.contains(&name) {
                    found.context.push(attribute.clone());
                } else if seen.contains(&name) {
                    self.error(span, format!("`#[{name}]` is repeated"));
                } else {
                    seen.extend((name != "example").then_some(name));
                    self.own_attribute(attribute, &mut found);
                }
            } else if name == "format" {
                self.format_attribute(attribute, place, &mut found.hints);
            } else if OF_LINTS.contains(&name) {
                self.lint_attribute(attribute, place, &mut found);
            } else {
                self.other_attribute(attribute, place, &mut found);
            }
        }
        found
    }

    fn own_attribute(&mut self, attribute: &Attribute, found: &mut Attributes) {
        let (name, span) = (attribute.name.as_str(), attribute.span);
        if !OF_TOKENS.contains(&name) && !OF_NAMES.contains(&name) && !attribute.rest.is_empty() {
            self.error(attribute.rest.span(), format!("`#[{name}]` takes no arguments"));
        }
        match name {
            "longest" | "shortest" if found.extent.is_some() => {
                self.error(span, "a production cannot be both `#[longest]` and `#[shortest]`");
            }
            "longest" => found.extent = Some((Extent::Longest, span)),
            "shortest" => found.extent = Some((Extent::Shortest, span)),
            "prefer" => found.preferred = true,
            "no_skip" => found.no_skip = true,
            "unicode_escapes" => found.unicode_escapes = true,
            "placeholders" => found.placeholders = true,
            "operand" => found.operand = Some(span),
            "example" => match text_argument(attribute) {
                Some(example) => found.examples.push(example),
                None => self.error(span, "expected one text, as in `#[example(\"0x1f\")]`"),
            },
            "display_name" => match text_argument(attribute) {
                Some((text, _)) if !text.is_empty() && !text.contains(char::is_control) => {
                    found.display_name = Some(text)
                }
                _ => self.error(span, "expected a few words on one line, as in `#[display_name(\"a number\")]`"),
            },
            _ => {
                let path =
                    arguments(attribute).and_then(|mut inside| inside.take_rust_path().filter(|_| inside.is_empty()));
                if path.is_none() {
                    self.error(span, format!("expected the path of a function, as in `#[{name}(path)]`"));
                }
                let slot = if name == "parse_with" { &mut found.parse_with } else { &mut found.print_with };
                *slot = path.map(|path| (path, span));
            }
        }
    }

    fn other_attribute(&mut self, attribute: &Attribute, place: Place, found: &mut Attributes) {
        let (name, span) = (attribute.name.as_str(), attribute.span);
        let has_type = matches!(place, Place::Enum | Place::Struct | Place::Variant);
        let ours = OF_PRODUCTIONS
            .into_iter()
            .chain(OF_TOKENS)
            .chain(OF_NAMES)
            .chain(OF_SYMBOLS)
            .chain(OF_BLOCKS)
            .chain(OF_LINTS)
            .chain(OF_LAYOUT)
            .chain(OF_CONTEXT)
            .chain(["format"]);
        let message = match name {
            "doc" if has_type => return found.passed.extend(attribute.tokens.clone()),
            "doc" => return,

            "cfg" => "`#[cfg]` is not supported inside a grammar; put it on the whole `grammar!` block".to_owned(),
            "derive" if !matches!(place, Place::Enum | Place::Struct) => "`#[derive]` belongs on a sort".to_owned(),
            _ => match nearest_within(MAX_EDITS, name, ours) {
                meant @ Some(_) => format!("there is no attribute `{name}`{}", did_you_mean(meant)),
                None if has_type => return found.passed.extend(attribute.tokens.clone()),
                None => "this attribute means nothing here: only a sort or a named production passes one on".to_owned(),
            },
        };
        self.error(span, message);
    }

    fn lint_attribute(&mut self, attribute: &Attribute, place: Place, found: &mut Attributes) {
        let (word, span) = (attribute.name.as_str(), attribute.span);
        if matches!(place, Place::Token | Place::Symbol | Place::Skip | Place::OtherItem) {
            let message = format!("`#[{word}]` belongs on a sort or a production, or as `#![{word}(..)]` on the block");
            return self.error(span, message);
        }
        let Some(mut inside) = arguments(attribute) else {
            return self.error(span, format!("expected names in parentheses, as in `#[{word}(unreachable)]`"));
        };
        let mut for_rustc = Vec::new();
        let mut reason = None;
        while !inside.is_empty() {
            let is_reason = inside.is_word(0, "reason") && inside.is_punct(1, '=');
            let single = inside.ident(0).filter(|_| inside.len() == 1 || inside.is_punct(1, ',')).cloned();
            let mut entry = TokenStream::new();
            while !inside.is_empty() && !inside.take_punct(',') {
                entry.extend(inside.take());
            }
            if is_reason {
                reason = Some(entry);
            } else if !single.is_some_and(|name| self.own_lint(&name, attribute, &mut found.lints)) {
                for_rustc.push(entry);
            }
        }
        if !for_rustc.is_empty() && place != Place::Bracket {
            for_rustc.extend(reason);
            let word = Ident::new(word, span);
            found.passed.extend(quote!(#[#word(#(#for_rustc),*)]));
        }
    }

    /// Whether the name is one of ours, or was meant to be.
    fn own_lint(&mut self, name: &Ident, attribute: &Attribute, lints: &mut Lints) -> bool {
        let Some(lint) = Lint::ALL.into_iter().find(|lint| name == lint.name()) else {
            let meant = nearest_within(MAX_EDITS, &name.to_string(), Lint::ALL.map(Lint::name));
            if meant.is_some() {
                self.error(name.span(), format!("there is no diagnostic `{name}`{}", did_you_mean(meant)));
            }
            return meant.is_some();
        };
        match attribute.name.as_str() {
            "deny" => lints.0.push((lint, Level::Deny)),
            "expect" | "forbid" => self.error(attribute.span, format!("`{name}` takes `allow`, `warn` or `deny`")),
            _ if lint == Lint::ContradictoryPriority => {
                self.error(name.span(), format!("`{name}` is always an error: no parser can follow both priorities"));
            }
            "warn" => lints.0.push((lint, Level::Warn)),
            _ => lints.0.push((lint, Level::Allow)),
        }
        true
    }
}

/// Whether an attribute on a sort with one production is about that production.
pub(crate) fn is_for_productions(name: &str) -> bool {
    OF_PRODUCTIONS.contains(&name) || OF_LAYOUT.contains(&name) || OF_CONTEXT.contains(&name)
}

/// For one of our attributes, whether it may stand in this place, and where it belongs.
fn home_of(name: &str, place: Place) -> Option<(bool, &'static str)> {
    if name == "ignore_layout" && place == Place::Skip {
        Some((true, "before a production or a `skip`"))
    } else if OF_PRODUCTIONS.contains(&name) || OF_LAYOUT.contains(&name) || OF_CONTEXT.contains(&name) {
        Some((matches!(place, Place::Struct | Place::Variant | Place::Bracket), "before a production"))
    } else if OF_TOKENS.contains(&name) {
        Some((place == Place::Token, "before a `token` item"))
    } else if OF_NAMES.contains(&name) {
        Some((matches!(place, Place::Token | Place::Enum | Place::Struct), "before a sort or a `token` item"))
    } else if OF_BLOCKS.contains(&name) {
        Some((place == Place::Block, "on the whole block, written with `#!`"))
    } else {
        OF_SYMBOLS.contains(&name).then_some((place == Place::Symbol, "before a symbol inside a production"))
    }
}

/// The text in `#[name("text")]`, and where it stands.
fn text_argument(attribute: &Attribute) -> Option<(String, Span)> {
    let inside = arguments(attribute).filter(|inside| inside.len() == 1)?;
    string_of(inside.peek(0)?).filter(|text| text.suffix().is_empty()).map(|text| (text.value(), text.span()))
}

/// What stands in the parentheses of `#[name(..)]`.
pub(super) fn arguments(attribute: &Attribute) -> Option<Cursor> {
    attribute.rest.group(0, Delimiter::Parenthesis).filter(|_| attribute.rest.len() == 1).map(Cursor::inside)
}
