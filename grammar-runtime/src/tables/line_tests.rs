//! What the tables of a grammar with `line_break` have besides.
//!
//! An action row has two more parts, each with just the reductions that one kind of `Gap` allows. The first part has
//! those of both. A record among the [forms](super::forms) has an [`Ending`] for each plain production, and then for
//! each lookahead and each kind of gap a bit for each terminal that it allows, and one for a token that it does not name.

use bitflags::bitflags;

use super::Tables;

/// What `line_break` makes of the layout before a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Gap {
    /// The token has no place yet, or the grammar does not ask.
    #[default]
    Unknown,
    Unbroken,
    Broken,
}

impl Gap {
    pub fn new(is_broken: bool) -> Self {
        if is_broken { Self::Broken } else { Self::Unbroken }
    }
}

bitflags! {
    /// How a plain production ends.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Ending: u32 {
        /// It ends a `#[longest]` node at a line break, and so only if the next token cannot go on inside.
        const YIELDS = 1;
        /// It is empty, and only makes a test before another production's symbol.
        const PROBE = 1 << 1;
        /// It is no such probe, and a line break can be what lets it end.
        const AT_BREAK = 1 << 2;
        /// Before most tokens, it ends only at a line break.
        const NEEDS_BREAK = 1 << 3;
    }
}

impl Tables<'_> {
    /// Whether the grammar has `line_break`.
    #[inline(always)]
    pub fn has_line_tests(&self) -> bool {
        self.line_tests != 0
    }

    /// Whether it matters in any way which line a token is on.
    pub fn reads_lines(&self) -> bool {
        self.has_layout() || self.has_line_tests()
    }

    /// The column of the action rows for a terminal after a gap. Layout rules prune it further unless it `starts_a_line`.
    #[inline(always)]
    pub(crate) fn column_after(&self, gap: Gap, terminal: u16, starts_a_line: bool) -> u16 {
        let part = |index: u16| terminal + (index + u16::from(self.has_layout())) * self.terminal_count as u16;
        match gap {
            Gap::Broken => part(2),
            Gap::Unbroken if starts_a_line || !self.has_layout() => part(1),
            _ => self.action_column(terminal, starts_a_line),
        }
    }

    pub(crate) fn ending(&self, production: u16) -> Ending {
        let word = if self.has_line_tests() { self.form_word(self.line_tests + u32::from(production)) } else { 0 };
        Ending::from_bits_retain(word)
    }

    /// Whether a symbol is a nonterminal all of whose productions are empty and end so.
    pub(crate) fn is_test(&self, symbol: u16, ending: Ending) -> bool {
        let Some(id) = symbol.checked_sub(self.terminal_count as u16).filter(|_| self.has_line_tests()) else {
            return false;
        };
        self.nonterminal(id).productions.all(|it| self.production(it).arity() == 0 && self.ending(it).contains(ending))
    }

    /// Whether the lookahead with this index allows a terminal, or with `None` some token that it does not name.
    pub(crate) fn test_holds(&self, lookahead: u32, is_broken: bool, terminal: Option<u16>) -> bool {
        let (words, bit) =
            (self.terminal_count as u32 / 32 + 1, terminal.map_or(self.terminal_count as u32, u32::from));
        let set = self.line_tests + u32::from(self.productions().end) + (2 * lookahead + u32::from(is_broken)) * words;
        self.form_word(set + bit / 32) >> (bit % 32) & 1 != 0
    }
}
