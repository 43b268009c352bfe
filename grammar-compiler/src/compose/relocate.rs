//! Moves diagnostics out of fragments, to the block that put them together.

use crate::collections::Set;
use crate::diagnostic::{Diagnostic, Edit, Note, Place};
use crate::grammar::{Grammar, Lint, Origin, Production, Sources, name_of};

/// Makes the diagnostics of a composed grammar fit for its user. [`read`](crate::resolve::read) does so for its own.
///
/// One that points into a fragment moves to the `use` that leads there, and each says which fragments the items that
/// it names come from. A fragment is a library: nothing is said about its unused parts, or what its block allows.
pub fn relocate(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let sources = &grammar.sources;
    if let Some(last) = sources.fragments.last() {
        diagnostics.retain_mut(|diagnostic| {
            diagnostic.notes.extend(origins(grammar, diagnostic).map(|text| Note { text, span: None }));
            let fixes = diagnostic.fixes.iter_mut();
            fixes.filter(|fix| fix.edits.iter().any(is_in_fragment)).for_each(|fix| fix.edits.clear());
            let Some(fragment) = diagnostic.span.fragment.map(|id| &sources.fragments[id.0]) else {
                diagnostic.span = if diagnostic.span.token.is_some() { diagnostic.span } else { last.used_at };
                return true;
            };
            diagnostic.span = fragment.used_at;
            let mut quiet =
                [Lint::Unreachable, Lint::UselessPriority, Lint::UselessRestriction].iter().chain(&fragment.allowed);
            !quiet.any(|&lint| diagnostic.lint == Some(lint))
        });
    }
    if !sources.fragments.is_empty() || grammar.sorts.iter().any(|sort| sort.instance.is_some()) {
        deduplicate(diagnostics);
    }
}

fn is_in_fragment(edit: &Edit) -> bool {
    let (Edit::Before(span, _) | Edit::After(span, _) | Edit::Replace(Place { first: span, .. }, _)) = edit;
    span.fragment.is_some()
}

/// Says once what is wrong in every instance of a generic sort.
pub(crate) fn deduplicate(diagnostics: &mut Vec<Diagnostic>) {
    let mut seen = Set::new();
    diagnostics
        .retain(|diagnostic| seen.insert((diagnostic.span.fragment, diagnostic.span.token, diagnostic.message())));
}

/// A line that tells which fragments a diagnostic's items come from, or at least in which one it arose.
fn origins(grammar: &Grammar, diagnostic: &Diagnostic) -> Option<String> {
    let (sources, owner) = (&grammar.sources, diagnostic.span.fragment);
    if diagnostic.names_fragments {
        return None;
    }
    let mut seen = Set::new();
    let items = diagnostic.items.iter().filter(|&item| seen.insert(item));
    let named: Vec<(&String, Origin)> = items.filter_map(|item| Some((item, origin_of(grammar, item)?))).collect();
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
