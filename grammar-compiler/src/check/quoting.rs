//! How the checks' messages name productions and show texts.

use std::ops::Range;

use bindwise_runtime::brackets::{Pair, enclose};

use super::Checker;
use super::witness::unique;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::text::visible;
use crate::grammar::{Grammar, ProductionId};

/// A longer list is cut short.
const MOST_LISTED: usize = 6;

/// A production's name, with its sort if another sort has a production of that name. A bracket has none.
fn production_path(grammar: &Grammar, id: ProductionId) -> Option<String> {
    let (name, sort) = (grammar.production(id).name.as_ref()?, grammar.sort(grammar.production(id).sort));
    let is_shared = grammar.productions.iter().filter(|other| other.name.as_ref() == Some(name)).count() > 1;
    Some(if is_shared && !sort.is_struct { format!("{}::{name}", sort.name) } else { name.to_string() })
}

/// What a message calls a production.
pub fn production_name(grammar: &Grammar, id: ProductionId) -> String {
    let bracket = || format!("the bracket of `{}`", grammar.sort(grammar.production(id).sort).name);
    production_path(grammar, id).map_or_else(bracket, |path| format!("`{path}`"))
}

/// Records the productions that a headline names.
pub fn about(grammar: &Grammar, productions: &[ProductionId], diagnostic: Diagnostic) -> Diagnostic {
    productions.iter().filter_map(|&id| production_path(grammar, id)).fold(diagnostic, Diagnostic::about)
}

/// The first few of the items, each once, and then `prefix` and how many more there are.
pub fn shortened(items: impl IntoIterator<Item = String>, prefix: &str) -> Vec<String> {
    let mut items = unique(items);
    if items.len() > MOST_LISTED {
        let more = items.len() + 1 - MOST_LISTED;
        items.splice(MOST_LISTED - 1.., [format!("{prefix}{more} more")]);
    }
    items
}

/// `a`, `a and b`, `a, b and c`, and so on.
pub fn list(names: impl IntoIterator<Item = String>) -> String {
    let names = shortened(names, "");
    match names.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => names.concat(),
    }
}

/// A text of several lines as it stands, where layout rules make its columns matter.
pub fn lines_of(checker: &Checker<'_>, text: &str) -> Vec<String> {
    if !text.contains('\n') || !checker.compiled.language(&[]).tables().reads_lines() {
        return Vec::new();
    }
    let lines = text.lines().map(|line| format!("    | {}", visible(line)));
    ["the lines of that text are".to_owned()].into_iter().chain(lines).collect()
}

/// Some of the text, with brackets around these parts of it: the first kind that it does not have itself.
pub fn bracketed(text: &str, shown: Range<usize>, mut parts: Vec<Range<usize>>) -> String {
    let kinds = [["(", ")"], ["[", "]"], ["{", "}"], ["«", "»"]];
    let is_free = |kind: &[&str; 2]| kind.iter().all(|bracket| !text[shown.clone()].contains(bracket));
    let [opener, closer] = kinds.into_iter().find(is_free).unwrap_or(kinds[3]);
    parts.retain(|part| *part != shown && !part.is_empty() && shown.start <= part.start && part.end <= shown.end);
    let pairs: Vec<Pair<'_>> = unique(parts).into_iter().map(|span| Pair { span, opener, closer }).collect();
    enclose(text, shown, &pairs, false, &visible).0
}
