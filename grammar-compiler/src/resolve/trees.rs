//! Resolves the attributes that shape the generated types.
//!
//! They stand only where no derive's helper can, so on a sort or a production their names stay free.

use super::Resolver;
use super::attributes::{Attributes, Host};
use crate::syntax::Attribute;

/// Their names, where each can stand, and how it is written if it has arguments.
const FOR_TREES: [(&str, &[Host], Option<&str>); 1] = [("no_serde", &[Host::Block], None)];

/// The names of those that can stand here.
pub(super) fn names(host: Host) -> impl Iterator<Item = &'static str> + Clone {
    FOR_TREES.iter().filter(move |(_, hosts, _)| hosts.contains(&host)).map(|(name, ..)| *name)
}

impl Resolver<'_> {
    /// Checks the form of an attribute that has one of the [`names`].
    pub(super) fn tree_attribute<'w>(&mut self, attribute: &'w Attribute, host: Host, found: &mut Attributes<'w>) {
        let name = attribute.name.as_str();
        let written = |inside: &str| format!("`#{}[{inside}]`", if host == Host::Block { "!" } else { "" });
        match FOR_TREES.iter().find(|(known, ..)| *known == name).and_then(|(.., example)| *example) {
            _ if found.get(name).is_some() && !matches!(name, "derive" | "field") => {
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
    pub(super) fn resolve_tree_settings(&mut self, attributes: &mut Attributes<'_>) {
        if self.block.header.as_ref().is_some_and(|header| !header.parses)
            && let Some(attribute) = names(Host::Block).find_map(|name| attributes.get(name))
        {
            let message =
                format!("a fragment has no types, so `#![{}]` belongs in the block that uses it", attribute.name);
            self.report(attribute.error(message));
        }
        self.grammar.trees.no_serde = attributes.get("no_serde").is_some();
    }
}
