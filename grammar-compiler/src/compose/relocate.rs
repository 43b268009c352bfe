//! Moves diagnostics out of fragments, to the block that put them together.

use crate::collections::Set;
use crate::diagnostic::{Diagnostic, Note};
use crate::grammar::name_of;
use crate::grammar::{FragmentId, Grammar, Lint, Origin, Production, Sources};

/// Makes the diagnostics of a composed grammar fit for its user. [`read`](crate::resolve::read) does so for its own.
///
/// One that points into a fragment moves to the `use` that leads there, and each says which fragments the items that
/// it names come from. A fragment is a library: nothing is said about its unused parts, or what its block allows.
pub fn relocate(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let sources = &grammar.sources;
    if !sources.fragments.is_empty() && !diagnostics.is_empty() {
        diagnostics.retain_mut(|diagnostic| {
            let notes = origins(grammar, diagnostic, diagnostic.span.fragment);
            if let Some(FragmentId(index)) = diagnostic.span.fragment {
                let fragment = &sources.fragments[index];
                let mut quiet = [Lint::Unreachable, Lint::UselessPriority].iter().chain(&fragment.allowed);
                if quiet.any(|&lint| diagnostic.lint == Some(lint)) {
                    return false;
                }
                diagnostic.span = fragment.used_at;
            } else if diagnostic.span.token.is_none() {
                diagnostic.span = sources.fragments[sources.fragments.len() - 1].used_at;
            }
            diagnostic.notes.extend(notes.map(|text| Note { text, span: None }));
            true
        });
    }
    if !sources.fragments.is_empty() || grammar.sorts.iter().any(|sort| sort.instance.is_some()) {
        deduplicate(diagnostics);
    }
}

/// Says once what is wrong in every instance of a generic sort.
pub(crate) fn deduplicate(diagnostics: &mut Vec<Diagnostic>) {
    let mut seen = Set::new();
    diagnostics
        .retain(|diagnostic| seen.insert((diagnostic.span.fragment, diagnostic.span.token, diagnostic.message())));
}

/// A line that tells where the items which a message's first line quotes come from, or at least where it arose.
fn origins(grammar: &Grammar, diagnostic: &Diagnostic, owner: Option<FragmentId>) -> Option<String> {
    let sources = &grammar.sources;
    let headline = diagnostic.headline.split(';').next().unwrap_or_default();
    if diagnostic.names_fragments || headline.contains("fragment `") {
        return None;
    }
    let mut named: Vec<(&str, Origin)> = Vec::new();
    for quoted in diagnostic.items.iter().map(String::as_str).chain(headline.split('`').skip(1).step_by(2)) {
        if let Some(origin) = origin_of(grammar, quoted).filter(|_| named.iter().all(|&(known, _)| known != quoted)) {
            named.push((quoted, origin));
        }
    }
    let mut parts: Vec<String> = Vec::new();
    if owner.is_some() && named.iter().all(|(_, origin)| origin.fragment != owner) {
        parts.push(format!("this is in {}", sources.describe(Origin { fragment: owner, ..Origin::default() })));
    }
    if named.iter().any(|(_, origin)| origin.fragment.is_some()) {
        parts.extend(named.iter().map(|&(name, origin)| format!("`{name}` is from {}", sources.describe(origin))));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
}

/// The origin of the production or token that a message calls `Name` or `Sort::Name`, unless that is in doubt.
fn origin_of(grammar: &Grammar, path: &str) -> Option<Origin> {
    let (sort, name) = path.rsplit_once("::").unwrap_or(("", path));
    let mut namesakes: Vec<&Production> = grammar.productions.iter().collect();
    namesakes.retain(|production| production.name.as_ref().is_some_and(|own| name_of(own) == name));
    let is_in_sort = |production: &&Production| name_of(&grammar.sort(production.sort).name) == sort;
    if namesakes.iter().any(is_in_sort) {
        namesakes.retain(is_in_sort);
    }
    let token = grammar.tokens.iter().find(|token| name_of(&token.name) == path).map(|token| token.origin);
    let first = namesakes.first().map(|production| production.origin).or(token)?;
    namesakes.iter().all(|production| production.origin.fragment == first.fragment).then_some(first)
}

impl Sources {
    /// Where an item was written, for a message.
    pub fn describe(&self, origin: Origin) -> String {
        origin
            .fragment
            .map_or_else(|| "this block".to_owned(), |id| format!("the fragment `{}`", self.fragments[id.0].name))
    }
}
