//! JSON parsers. All of them check escapes, numbers and control characters as RFC 8259 asks, except tree-sitter,
//! whose published grammar is used as it is.

pub mod by_hand;
#[cfg(feature = "lalrpop")]
mod with_lalrpop;
mod with_peg;
mod with_pest;
#[cfg(feature = "tree-sitter")]
mod with_tree_sitter;
mod with_winnow;

use crate::entrant;
use workload::Entrant;
use workload::json::Json;

/// Every peer that the enabled features allow.
pub const ENTRANTS: &[Entrant<Json<'static>>] = &[
    entrant!("hand-written", by_hand::parse),
    entrant!("rust-peg", with_peg::parse),
    entrant!("winnow", with_winnow::parse),
    #[cfg(feature = "lalrpop")]
    entrant!("LALRPOP + logos, recursive ascent", with_lalrpop::parse_by_recursive_ascent),
    #[cfg(feature = "lalrpop")]
    entrant!("LALRPOP + logos, tables", with_lalrpop::parse_by_tables),
    entrant!("pest", with_pest::parse),
    #[cfg(feature = "tree-sitter")]
    with_tree_sitter::ENTRANT,
];
