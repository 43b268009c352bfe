//! The ids by which the page links to its own parts.

use bindwise_compiler::grammar::{Grammar, ProductionId, SortId, TokenId, name_of};

pub fn sort_anchor(grammar: &Grammar, id: SortId) -> String {
    let sort = grammar.sort(id);
    format!("sort-{}", name_of(sort.instance.as_ref().map_or(&sort.name, |instance| &instance.type_name)))
}

pub fn token_anchor(grammar: &Grammar, id: TokenId) -> String {
    format!("token-{}", name_of(&grammar.token(id).name))
}

pub fn production_anchor(id: ProductionId) -> String {
    format!("production-{}", id.0)
}
