//! The plain productions in a grammar's tables, as the tools read them.
//!
//! A [`Grammar`] only borrows the tables, so it costs nothing to make. The parser's own loop reads the raw records.

mod forms;
mod ids;
mod neighbours;
mod production;

use alloc::vec;
use alloc::vec::Vec;

pub use forms::{Form, Forms, Settings};
pub use ids::{NonterminalId, ProductionId, Symbol, TerminalId};
pub use neighbours::{Neighbours, close};
pub use production::Production;

use crate::tables::Tables;
use crate::tables::format::TerminalFlags;

/// The length of a symbol that has no text, or only absurdly long ones. A production's lengths add up without overflow.
pub const ENDLESS: usize = 1 << 20;

/// The terminals, nonterminals and plain productions of one grammar.
#[derive(Clone, Copy, Debug)]
pub struct Grammar<'t> {
    tables: &'t Tables<'t>,
    masks: &'t [u64],
}

impl<'t> Grammar<'t> {
    /// The view of these tables and their mask constants.
    pub fn new(tables: &'t Tables<'t>, masks: &'t [u64]) -> Self {
        Self { tables, masks }
    }

    /// The tables that it reads.
    pub fn tables(self) -> &'t Tables<'t> {
        self.tables
    }

    /// All terminals. The first is [`TerminalId::END`].
    pub fn terminals(self) -> impl Iterator<Item = TerminalId> + Clone + use<> {
        self.tables.terminals().map(TerminalId)
    }

    /// Whether a terminal has this flag.
    pub fn is(self, terminal: TerminalId, flag: TerminalFlags) -> bool {
        self.tables.terminal(terminal.0).flags().contains(flag)
    }

    /// The text of a terminal, if it is a literal.
    pub fn literal(self, terminal: TerminalId) -> Option<&'t str> {
        self.is(terminal, TerminalFlags::LITERAL).then(|| self.tables.text(self.tables.terminal(terminal.0).name()))
    }

    /// How many terminals there are.
    pub fn terminal_count(self) -> usize {
        self.tables.terminal_count
    }

    /// How many terminals and nonterminals there are.
    pub fn symbol_count(self) -> usize {
        self.tables.symbol_count()
    }

    /// A symbol's place in a list of all terminals and then all nonterminals.
    pub fn index_of(self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => self.tables.terminal_count + nonterminal.index(),
        }
    }

    /// The symbol at a place in that list.
    pub fn symbol(self, index: usize) -> Symbol {
        if index < self.tables.terminal_count {
            Symbol::Terminal(TerminalId(index as u16))
        } else {
            Symbol::Nonterminal(NonterminalId((index - self.tables.terminal_count) as u16))
        }
    }

    /// One plain production.
    pub fn production(self, id: ProductionId) -> Production<'t> {
        Production { grammar: self, id, record: self.tables.production(id.0) }
    }

    /// All plain productions, by id.
    pub fn productions(self) -> impl DoubleEndedIterator<Item = Production<'t>> + Clone + use<'t> {
        self.listed(self.tables.productions())
    }

    /// The productions that make a nonterminal.
    pub fn productions_of(
        self,
        id: NonterminalId,
    ) -> impl DoubleEndedIterator<Item = Production<'t>> + Clone + use<'t> {
        self.listed(self.tables.nonterminal(id.0).productions)
    }

    fn listed(self, ids: core::ops::Range<u16>) -> impl DoubleEndedIterator<Item = Production<'t>> + Clone + use<'t> {
        ids.map(move |id| self.production(ProductionId(id)))
    }

    /// For each symbol by its [index](Self::index_of), the length of its shortest text, masks aside.
    pub fn shortest_lengths(self, of_terminal: &dyn Fn(TerminalId) -> usize) -> Vec<usize> {
        let mut lengths = vec![ENDLESS; self.symbol_count()];
        for terminal in self.terminals() {
            lengths[terminal.index()] = of_terminal(terminal);
        }
        let mut changed = true;
        while core::mem::take(&mut changed) {
            // Grammars are mostly written top-down, so this order needs the fewest rounds.
            for production in self.productions().rev() {
                let length = production.length_from(0, &lengths);
                if length < lengths[production.head_index()] {
                    (lengths[production.head_index()], changed) = (length, true);
                }
            }
        }
        lengths
    }
}
