//! Where a production breaks if the grammar says nothing about its lines: between its clauses, and before its body.

use bindwise_runtime::tables::forms::{Hints, Kind};

use super::customs::{always_begins, is_closer, is_opener, may_vanish, text};
use super::draft::{Detail, Draft};
use crate::grammar::{Grammar, SortId};

/// Adds those breaks to the parts of a production of `sort`.
pub fn apply(grammar: &Grammar, sort: SortId, parts: &mut [Draft<'_>]) {
    let is_own = |part: &Draft<'_>| matches!(part.detail, Detail::Sort(used) if used == sort);
    let Some(first) = parts.first().filter(|first| !is_own(first)) else { return };
    // The head of a block stays on one line, however many the block has.
    let has_clauses = begins_with_word(first) && !parts.iter().any(|part| is_braced(grammar, part));
    let mut depth = 0_usize;
    for index in 1..parts.len() {
        let (before, part) = (&parts[index - 1], &parts[index]);
        let sign = text(before).unwrap_or_default();
        depth = (depth + usize::from(is_opener(sign))).saturating_sub(usize::from(is_closer(sign)));
        if depth > 0 || part.hints.intersects(Hints::OPENS | Hints::CLOSES) || before.hints.contains(Hints::OPENS) {
            continue;
        }
        let next = parts.get(index + 1);
        // Attributes after a keyword are no clause, as in `"let" Attribute* "rec"`.
        let ends_clause = holds_sort(before) && (!may_vanish(before) || begins_with_word(before));
        let is_clause = has_clauses
            && begins_with_word(part)
            && (ends_clause || (part.kind == Kind::List && holds_sort(part)))
            && !(text(part).is_some() && next.is_some_and(has_arms));
        let is_body = part.kind == Kind::Sort
            && match sign {
                "->" | "=>" => true,
                ")" => has_clauses && is_own(part),
                "=" => has_clauses && next.is_some_and(begins_with_word),
                _ => false,
            };
        let are_arms = has_clauses && begins_with_word(before) && has_arms(part);
        let hints = &mut parts[index].hints;
        if is_clause {
            *hints |= Hints::BREAK;
        } else if are_arms {
            *hints = *hints & !Hints::FILL | Hints::WRAP | Hints::EACH_BREAK;
        } else if is_body {
            *hints |= Hints::WRAP;
        }
    }
}

fn begins_with_word(draft: &Draft<'_>) -> bool {
    match draft.kind {
        Kind::Sequence | Kind::List => draft.members.first().is_some_and(begins_with_word),
        Kind::Choice | Kind::Either => draft.members.iter().all(begins_with_word),
        _ => text(draft).is_some_and(|text| text.ends_with(char::is_alphabetic)),
    }
}

fn holds_sort(draft: &Draft<'_>) -> bool {
    draft.kind == Kind::Sort || draft.members.iter().any(holds_sort)
}

/// Whether it is a list whose lines begin with `|`.
fn has_arms(draft: &Draft<'_>) -> bool {
    draft.kind == Kind::List && draft.members.get(1).and_then(text) == Some("|")
}

/// Whether it has a `{`, or is a sort that always begins with one.
fn is_braced(grammar: &Grammar, draft: &Draft<'_>) -> bool {
    text(draft) == Some("{")
        || always_begins(grammar, draft, |text| text == "{")
        || draft.members.iter().any(|member| is_braced(grammar, member))
}
