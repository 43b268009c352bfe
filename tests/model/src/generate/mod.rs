//! Seeded random grammars and sentences.

mod context_free;
mod draft;
mod families;
mod flags;
mod forms;
mod glued;
mod layout;
mod levels;
mod lexical;
mod lines;
mod operators;
mod sentences;

pub use context_free::context_free_grammar;
pub use draft::Draft;
pub use fastrand::Rng;
pub use flags::flagged_grammar;
pub use forms::{nested_forms_grammar, operator_forms_grammar};
pub use glued::glued_grammar;
pub use layout::{arbitrary_layout_grammar, block_grammar, indent, offside_grammar};
pub use levels::{levelled_grammar, signed_grammar, strict_grammar};
pub use lexical::{giving_way_grammar, lexical_grammar};
pub use lines::{arbitrary_line_grammar, statement_grammar};
pub use operators::{free_grammar, total_grammar, wide_grammar};
pub use sentences::Sentences;

/// A random grammar can be malformed: a sort may derive only itself, or no text.
fn first_that_resolves(rng: &mut Rng, attempt: fn(&mut Rng) -> Draft) -> Draft {
    (0..100).map(|_| attempt(rng)).find(|draft| draft.resolve().is_ok()).expect("no random grammar resolves")
}

fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> &'a T {
    &items[rng.usize(..items.len())]
}

fn percent(rng: &mut Rng, chance: u32) -> bool {
    rng.u32(..100) < chance
}
