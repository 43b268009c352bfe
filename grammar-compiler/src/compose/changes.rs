//! Renames and drops a fragment's items, as the braces of a `use` say.

use proc_macro2::Ident;

use crate::collections::Map;
use crate::diagnostic::Diagnostic;
use crate::grammar::LanguageId;
use crate::syntax::spelling::{did_you_mean, nearest};
use crate::syntax::{Block, Change, Definition, Excluded, Matcher, Retired, Sort, Term, TermKind, name_of};

/// Makes all changes at once, so every old name is one that the fragment has.
pub(super) fn apply(part: &mut Block, changes: &[Change], fragment: &Ident, diagnostics: &mut Vec<Diagnostic>) {
    let mut items = Map::new();
    let mut productions = Map::new();
    let mut dropped = Vec::new();
    for (index, change) in changes.iter().enumerate() {
        let is_same = |other: &Change| other.item == change.item && other.production == change.production;
        let found = match changes[..index].iter().any(is_same) {
            true => Err(Diagnostic::error(change.item.span(), "this `use` already renames or drops this")),
            false => retirements(part, change, fragment),
        };
        let retired = found.unwrap_or_else(|error| {
            diagnostics.push(error);
            part.has_unseen_names = true;
            Vec::new()
        });
        let item = name_of(&change.item);
        match (&change.production, &change.new_name) {
            _ if retired.is_empty() => {}
            (_, None) => dropped.extend(retired),
            (Some(old), Some(new)) => {
                productions.insert((item, name_of(old)), new.clone());
                part.retired.extend(retired);
            }
            (None, Some(new)) => {
                if part.sorts_mut().any(|sort| sort.is_struct && name_of(&sort.name) == item) {
                    productions.insert((item.clone(), item.clone()), new.clone());
                }
                items.insert(item, new.clone());
            }
        }
    }
    dropped.iter().for_each(|retired| remove(part, retired));
    part.retired.extend(dropped);
    if !productions.is_empty() {
        rename_productions(part, &productions);
    }
    if !items.is_empty() {
        rename_items(part, &items, None);
    }
}

/// What a change takes away. It is never empty.
fn retirements(part: &Block, change: &Change, fragment: &Ident) -> Result<Vec<Retired>, Diagnostic> {
    let item = name_of(&change.item);
    let Some(definition) = part.definitions.iter().find(|definition| name_of(definition.name()) == item) else {
        let names: Vec<String> = part.definitions.iter().map(|definition| name_of(definition.name())).collect();
        let hint = did_you_mean(nearest(&item, names.iter().map(String::as_str)));
        return Err(Diagnostic::error(change.item.span(), format!("`{fragment}` has no sort or token `{item}`{hint}")));
    };
    let successor = change.new_name.as_ref().map(name_of);
    let retired = |origin, production| Retired { origin, item: item.clone(), production, successor: successor.clone() };
    match (definition, &change.production) {
        (Definition::Token(token), None) => Ok(vec![retired(token.origin, None)]),
        (Definition::Token(_), Some(_)) => {
            Err(Diagnostic::error(change.item.span(), format!("`{item}` is a token, and has no productions")))
        }
        (Definition::Sort(sort), None) => {
            let each = sort.productions.iter().map(|it| retired(it.origin, Some(name_of(&it.name))));
            Ok(each.chain([retired(sort.origin, None)]).collect())
        }
        (Definition::Sort(sort), Some(written)) => {
            let name = name_of(written);
            let named = sort.productions.iter().filter(|production| name_of(&production.name) == name);
            let found: Vec<Retired> = named.map(|it| retired(it.origin, Some(name.clone()))).collect();
            let message = if found.is_empty() {
                let names: Vec<String> = sort.productions.iter().map(|it| name_of(&it.name)).collect();
                let hint = did_you_mean(nearest(&name, names.iter().map(String::as_str)));
                format!("`{item}` has no production `{name}` in `{fragment}`{hint}")
            } else if sort.is_struct {
                format!("this is all of `{item}`; rename the sort with `{item} as New`, or drop it with `-{item}`")
            } else if change.new_name.as_ref().is_some_and(|new| new == "_" || name == "_") {
                "a bracket has no name, so it can only be dropped".to_owned()
            } else {
                return Ok(found);
            };
            Err(Diagnostic::error(written.span(), message))
        }
    }
}

/// What one `use` drops, or renames in its sort, does not come back through another.
pub(super) fn share_retirements(parts: &mut [Block]) {
    let all: Vec<Retired> = parts.iter().flat_map(|part| part.retired.clone()).collect();
    for part in parts {
        for retired in &all {
            if !part.retired.contains(retired) {
                remove(part, retired);
            }
        }
    }
}

fn remove(part: &mut Block, retired: &Retired) {
    let is_named = |name: &Ident| name_of(name) == retired.item;
    if let Some(name) = &retired.production {
        for sort in part.sorts_mut().filter(|sort| is_named(&sort.name)) {
            sort.productions.retain(|it| it.origin != retired.origin || name_of(&it.name) != *name);
            sort.is_struct &= !sort.productions.is_empty();
        }
        return;
    }
    let count = part.definitions.len();
    part.definitions.retain(|definition| match definition {
        Definition::Token(token) => !is_named(&token.name) || token.origin != retired.origin,
        Definition::Sort(sort) => !is_named(&sort.name) || !sort.productions.is_empty(),
    });
    if part.definitions.len() < count {
        part.priorities.retain(|line| !is_named(&line.sort));
    }
}

/// Gives a mention a new name, in its old place.
fn respell(mention: &mut Ident, new: &Ident) {
    let span = mention.span();
    mention.clone_from(new);
    mention.set_span(span);
}

fn rename_productions(part: &mut Block, new_names: &Map<(String, String), Ident>) {
    let mut wrapped = Map::new();
    for sort in part.sorts_mut() {
        for production in &mut sort.productions {
            let key = (name_of(&sort.name), name_of(&production.name));
            if let Some(new) = new_names.get(&key) {
                production.name.clone_from(new);
            }
            if let Some(inner) = production.body.only_term().and_then(Term::name) {
                wrapped.insert(key, name_of(inner));
            }
        }
    }
    let rename_path = |sort: &Ident, path: &mut [Ident]| {
        let mut sort = Some(name_of(sort));
        for step in path {
            let Some(key) = sort.map(|sort| (sort, name_of(step))) else { break };
            if let Some(new) = new_names.get(&key) {
                respell(step, new);
            }
            sort = wrapped.get(&key).cloned();
        }
    };
    for line in &mut part.priorities {
        let members = line.levels.iter_mut().flat_map(|level| &mut level.members);
        members.for_each(|member| rename_path(&line.sort, &mut member.path));
    }
    let rename_exclusions = &mut |term: &mut Term| {
        let TermKind::Minus(inner, exclusions) = &mut term.kind else { return };
        for exclusion in exclusions {
            if let (Some(sort), Excluded::Path(path)) = (inner.innermost().name(), &mut exclusion.target) {
                rename_path(sort, path);
            }
        }
    };
    part.sorts_mut().flat_map(|sort| &mut sort.productions).for_each(|it| it.body.walk_mut(rename_exclusions));
    part.aliases.iter_mut().for_each(|alias| alias.body.walk_mut(rename_exclusions));
}

/// Renames sorts and tokens: everywhere, or in the items of `only` one language.
pub(super) fn rename_items(part: &mut Block, new_names: &Map<String, Ident>, only: Option<LanguageId>) {
    let applies = |language: LanguageId| only.is_none_or(|only| only == language);
    let rename = |term: &mut Term, parameters: &[Ident]| {
        if let TermKind::Name(name, _) = &mut term.kind
            && let Some(new) = new_names.get(&name_of(name)).filter(|_| !parameters.contains(name))
        {
            respell(name, new);
        }
    };
    for definition in &mut part.definitions {
        let new = new_names.get(&name_of(definition.name()));
        match definition {
            Definition::Sort(sort) => {
                sort.name = new.filter(|_| only.is_none()).unwrap_or(&sort.name).clone();
                for production in sort.productions.iter_mut().filter(|it| applies(it.origin.language)) {
                    production.body.walk_mut(&mut |term| rename(term, &sort.parameters));
                }
            }
            Definition::Token(token) if applies(token.origin.language) => {
                token.name = new.unwrap_or(&token.name).clone();
                if let Matcher::Pattern(body) = &mut token.matcher {
                    body.walk_mut(&mut |term| rename(term, &[]));
                }
            }
            Definition::Token(_) => {}
        }
    }
    for skip in part.skips.iter_mut().filter(|skip| applies(skip.origin.language)) {
        skip.body.walk_mut(&mut |term| rename(term, &[]));
    }
    if only.is_some() {
        return;
    }
    part.aliases.iter_mut().for_each(|alias| alias.body.walk_mut(&mut |term| rename(term, &[])));
    for line in &mut part.priorities {
        if let Some(new) = new_names.get(&name_of(&line.sort)) {
            respell(&mut line.sort, new);
        }
        let arguments = line.arguments.iter_mut().flat_map(|arguments| &mut arguments.terms);
        arguments.for_each(|argument| argument.walk_mut(&mut |term| rename(term, &[])));
    }
    for retired in part.retired.iter_mut().filter(|retired| retired.production.is_some()) {
        if let Some(new) = new_names.get(&retired.item) {
            retired.item = name_of(new);
        }
    }
}

/// Spells a generic sort's productions with other names for its parameters.
pub(super) fn rename_parameters(sort: &mut Sort, parameters: &[Ident]) {
    for production in &mut sort.productions {
        production.body.walk_mut(&mut |term| {
            if let TermKind::Name(name, _) = &mut term.kind
                && let Some(position) = sort.parameters.iter().position(|parameter| parameter == name)
            {
                respell(name, &parameters[position]);
            }
        });
    }
}
