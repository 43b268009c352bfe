//! Parsers of the ten-level expression language.

pub mod by_hand;
#[cfg(any(feature = "lalrpop", feature = "rusty-lr"))]
mod token;
#[cfg(feature = "lalrpop")]
mod with_lalrpop;
mod with_peg;
mod with_pest;
#[cfg(feature = "rusty-lr")]
mod with_rusty_lr;
mod with_winnow;

use crate::entrant;
use workload::Entrant;
use workload::expressions::Program;

/// Every peer that the enabled features allow.
pub const ENTRANTS: &[Entrant<Program<'static>>] = &[
    entrant!("hand-written", by_hand::parse),
    Entrant { name: "hand-written, no tree", run: by_hand::recognize, tree: None },
    entrant!("rust-peg", with_peg::parse),
    entrant!("winnow", with_winnow::parse),
    #[cfg(feature = "lalrpop")]
    entrant!("LALRPOP + logos, recursive ascent", with_lalrpop::parse_by_recursive_ascent),
    #[cfg(feature = "lalrpop")]
    entrant!("LALRPOP + logos, tables", with_lalrpop::parse_by_tables),
    #[cfg(feature = "rusty-lr")]
    entrant!("rusty_lr + logos, GLR", with_rusty_lr::parse),
    entrant!("pest", with_pest::parse),
];
