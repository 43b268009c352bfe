//! Renames and drops a fragment's items, as the braces of a `use` say.

use proc_macro2::Ident;

use crate::collections::Map;
use crate::diagnostic::Diagnostic;
use crate::grammar::LanguageId;
use crate::syntax::{Block, Change, Definition, Excluded, Name, Retired, Term, TermKind, nearest};

/// Makes all changes at once, so every old name is one that the fragment has.
pub(super) fn apply(part: &mut Block, changes: &[Change], fragment: &Ident, diagnostics: &mut Vec<Diagnostic>) {
    let (mut items, mut productions, mut dropped) = (Map::new(), Map::new(), Vec::new());
    for (index, change) in changes.iter().enumerate() {
        let Change { item, production, new_name } = change;
        let retired = match changes[..index].iter().any(|it| it.item == *item && it.production == *production) {
            true => Err(Diagnostic::error(item.span, "this `use` already renames or drops this")),
            false => retirements(part, change, fragment),
        };
        match (retired, production, new_name) {
            (Err(error), ..) => {
                diagnostics.push(error);
                part.has_unseen_names = true;
            }
            (Ok(retired), _, None) => dropped.extend(retired),
            (Ok(retired), Some(old), Some(new)) => {
                productions.insert((item.text.clone(), old.text.clone()), new.clone());
                part.retired.extend(retired);
            }
            (Ok(_), None, Some(new)) => {
                if part.sorts_mut().any(|sort| sort.is_struct && sort.name == *item) {
                    productions.insert((item.text.clone(), item.text.clone()), new.clone());
                }
                items.insert(item.text.clone(), new.clone());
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

/// What a change takes away.
fn retirements(part: &Block, change: &Change, fragment: &Ident) -> Result<Vec<Retired>, Diagnostic> {
    let Change { item, new_name, .. } = change;
    let Some(definition) = part.definition(item) else {
        let meant = nearest(&item.text, part.definitions.iter().map(|definition| definition.name().text.as_str()));
        return Err(item.error(format!("`{fragment}` has no sort or token `{item}`")).did_you_mean(meant));
    };
    let retired = |origin, production| Retired { origin, item: item.clone(), production, successor: new_name.clone() };
    let productions = if let Definition::Sort(sort) = definition { &sort.productions[..] } else { &[] };
    let named = productions.iter().filter(|it| change.production.as_ref().is_none_or(|name| *name == it.name));
    let mut found: Vec<Retired> = named.map(|it| retired(it.origin, Some(it.name.clone()))).collect();
    match (definition, &change.production) {
        (_, None) => found.push(retired(definition.origin(), None)),
        (Definition::Token(_), _) => return Err(item.error(format!("`{item}` is a token, and has no productions"))),
        (_, Some(name)) if found.is_empty() => {
            let meant = nearest(&name.text, productions.iter().map(|it| it.name.text.as_str()));
            return Err(name.error(format!("`{item}` has no production `{name}` in `{fragment}`")).did_you_mean(meant));
        }
        (Definition::Sort(sort), Some(name)) if sort.is_struct => {
            let advice = format!("rename the sort with `{item} as New`, or drop it with `-{item}`");
            return Err(name.error(format!("this is all of `{item}`; {advice}")));
        }
        (_, Some(name)) if new_name.as_ref().is_some_and(|new| new.text == "_" || name.text == "_") => {
            return Err(Diagnostic::error(name.span, "a bracket has no name, so it can only be dropped"));
        }
        _ => {}
    }
    Ok(found)
}

/// What one `use` drops, or renames in its sort, does not come back through another.
pub(super) fn share_retirements(parts: &mut [Block]) {
    for retired in parts.iter().flat_map(|part| part.retired.clone()).collect::<Vec<_>>() {
        parts.iter_mut().filter(|part| !part.retired.contains(&retired)).for_each(|part| remove(part, &retired));
    }
}

fn remove(part: &mut Block, Retired { origin, item, production, .. }: &Retired) {
    if let Some(name) = production {
        for sort in part.sorts_mut().filter(|sort| sort.name == *item) {
            sort.productions.retain(|it| it.origin != *origin || it.name != *name);
            sort.is_struct &= !sort.productions.is_empty();
        }
        return;
    }
    let count = part.definitions.len();
    part.definitions.retain(|definition| match definition {
        Definition::Token(token) => token.name != *item || token.origin != *origin,
        Definition::Sort(sort) => sort.name != *item || !sort.productions.is_empty(),
    });
    if part.definitions.len() < count {
        part.priorities.retain(|line| line.sort.name != *item);
    }
}

/// Gives a mention its new name, if it has one, in its old place.
fn respell(mention: &mut Name, new: Option<&Name>) {
    if let Some(new) = new {
        *mention = Name { span: mention.span, ..new.clone() };
        mention.ident.set_span(mention.span.rust);
    }
}

/// Respells each mention in a term for which `new_name` gives a name.
pub(super) fn rename_in<'n>(term: &mut Term, new_name: &dyn Fn(&Name) -> Option<&'n Name>) {
    term.walk_mut(&mut |term| {
        if let TermKind::Name(mention) = &mut term.kind {
            let new = new_name(&mention.name);
            respell(&mut mention.name, new);
        }
    });
}

/// `new_names` is by the old names of the sort and the production.
fn rename_productions(part: &mut Block, new_names: &Map<(String, String), Name>) {
    // For each production the sorts that a path can go on in: the one that it wraps, or those that may have its signs.
    let mut inner_sorts: Map<(String, String), Vec<String>> = Map::new();
    for sort in part.sorts_mut() {
        for production in &mut sort.productions {
            let key = (sort.name.text.clone(), production.name.text.clone());
            production.name = new_names.get(&key).unwrap_or(&production.name).clone();
            let mentions = production.body.inner.iter().filter_map(|term| term.innermost().mention());
            inner_sorts
                .insert(key, mentions.map(|it| it.name.text.clone()).filter(|it| *it != sort.name.text).collect());
        }
    }
    let rename_path = |sort: &Name, path: &mut [Name]| {
        path.iter_mut().try_fold(vec![sort.text.clone()], |sorts, step| {
            // A path need not name the production of a struct.
            let in_structs = sorts.iter().filter_map(|sort| inner_sorts.get(&(sort.clone(), sort.clone()))).flatten();
            let keys = sorts.iter().chain(in_structs).map(|sort| (sort.clone(), step.text.clone()));
            let key = keys.into_iter().find(|key| inner_sorts.contains_key(key) || new_names.contains_key(key))?;
            respell(step, new_names.get(&key));
            inner_sorts.get(&key).cloned()
        });
    };
    for line in &mut part.priorities {
        let members = line.levels.iter_mut().flat_map(|level| &mut level.members);
        members.for_each(|member| rename_path(&line.sort.name, &mut member.path));
    }
    let rename_exclusions = &mut |term: &mut Term| {
        let TermKind::Minus(exclusions) = &mut term.kind else { return };
        for exclusion in exclusions {
            if let (Some(sort), Excluded::Path(path)) = (term.inner[0].innermost().mention(), &mut exclusion.target) {
                rename_path(&sort.name, path);
            }
        }
    };
    part.each_root(&mut |root, _, _| root.walk_mut(rename_exclusions));
}

/// Renames sorts and tokens, or `only` the tokens of one language.
pub(super) fn rename_items(part: &mut Block, new_names: &Map<String, Name>, only: Option<LanguageId>) {
    part.each_root(&mut |root, parameters, language| {
        if only.is_none() || only == language {
            rename_in(root, &|name| new_names.get(&name.text).filter(|_| !parameters.contains(name)));
        }
    });
    for definition in &mut part.definitions {
        let name = match definition {
            Definition::Sort(sort) if only.is_none() => &mut sort.name,
            Definition::Token(token) if only.is_none_or(|only| only == token.origin.language) => &mut token.name,
            _ => continue,
        };
        *name = new_names.get(&name.text).unwrap_or(name).clone();
    }
    let of_lines = part.priorities.iter_mut().map(|line| &mut line.sort.name);
    let of_retired = part.retired.iter_mut().filter(|it| it.production.is_some()).map(|it| &mut it.item);
    for sort in of_lines.chain(of_retired).filter(|_| only.is_none()) {
        respell(sort, new_names.get(&sort.text));
    }
}
