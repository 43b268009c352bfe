//! Which level a diagnostic has at some place in the grammar.

use crate::grammar::{Grammar, Level, Lint, Lints, ProductionId, SortId};

fn set_in(lints: &Lints, lint: Lint) -> Option<Level> {
    lints.0.iter().rev().find(|(named, _)| *named == lint).map(|&(_, level)| level)
}

/// The level in a sort, or in the block.
pub fn level_in(grammar: &Grammar, lint: Lint, sorts: impl IntoIterator<Item = SortId>) -> Level {
    let default = match lint {
        Lint::ExplicitUnsafety | Lint::Unproven => Level::Allow,
        Lint::Unreachable | Lint::SwallowedToken | Lint::UselessPriority | Lint::UselessRestriction => Level::Warn,
        Lint::SplitKeyword | Lint::BypassedPreference | Lint::AnyCaseChoice => Level::Warn,
        _ => Level::Deny,
    };
    let of_sorts = sorts.into_iter().filter_map(|sort| set_in(&grammar.sort(sort).lints, lint)).min();
    of_sorts.or(set_in(&grammar.lints, lint)).unwrap_or(default)
}

/// The level for a finding about these productions: the innermost that is set, and the mildest of several.
pub fn level(grammar: &Grammar, lint: Lint, productions: &[ProductionId]) -> Level {
    let productions = productions.iter().map(|&id| grammar.production(id));
    let own = productions.clone().filter_map(|production| set_in(&production.lints, lint)).min();
    own.unwrap_or_else(|| level_in(grammar, lint, productions.map(|production| production.sort)))
}

/// Whether the lint is allowed all over the grammar, so that nothing need be looked for.
pub fn is_off(grammar: &Grammar, lint: Lint) -> bool {
    level(grammar, lint, &[]) == Level::Allow
        && grammar.production_ids().all(|id| level(grammar, lint, &[id]) == Level::Allow)
}
