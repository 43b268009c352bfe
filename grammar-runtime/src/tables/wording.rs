//! What messages call symbols and productions.

use super::records::short;
use super::{Production, Tables, word};

/// How messages speak of a terminal or a nonterminal. A text that it lacks is empty.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'t> {
    /// A phrase such as `an expression`.
    pub phrase: &'t str,
    /// Whether `#[display_name]` gave the phrase.
    pub is_chosen: bool,
    /// The text before and after a sort in its first bracket.
    pub opener: &'t str,
    pub closer: &'t str,
    /// The first symbol of the same sort, or [`NONE`](super::format::NONE) if it is no sort.
    pub sort: u16,
}

impl<'t> Tables<'t> {
    pub(crate) fn wording(&self, symbol: u16) -> Wording<'t> {
        let record = &self.wordings[usize::from(symbol)];
        let text = |field: usize| self.text(word(record, field) as usize);
        Wording {
            phrase: text(0),
            opener: text(1),
            closer: text(2),
            sort: short(record, 6),
            is_chosen: short(record, 7) != 0,
        }
    }

    /// The texts that a made-up token of this terminal may have, the best first. They lie where a sort has its opener.
    pub(crate) fn stand_ins(&self, terminal: u16) -> core::str::Split<'t, char> {
        self.wording(terminal).opener.split('\0')
    }

    /// How many terminals and nonterminals there are.
    pub(crate) fn symbol_count(&self) -> usize {
        self.wordings.len()
    }

    /// The wording of what a production makes.
    pub(crate) fn wording_of(&self, production: Production<'_>) -> Wording<'t> {
        self.wording(self.terminal_count as u16 + production.nonterminal())
    }

    /// `Sort::Variant`, `Sort::_` or `Sort`, for a production as it was written.
    pub(crate) fn source_name(&self, source: u16) -> &'t str {
        self.text(word(self.source_names, usize::from(source)) as usize)
    }
}
