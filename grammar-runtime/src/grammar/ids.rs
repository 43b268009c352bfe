//! The ids of a grammar's symbols and productions. Each wraps the number that the tables use.

/// A literal or token, as the parser tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalId(pub u16);

/// A sort, or a list, group or optional. The first ones are the entry points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NonterminalId(pub u16);

/// A plain production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductionId(pub u16);

/// What a plain production is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A token of the input.
    Terminal(TerminalId),
    /// A node.
    Nonterminal(NonterminalId),
}

impl TerminalId {
    /// The end of the input.
    pub const END: Self = Self(crate::tables::format::END);

    /// Its place in a list or set of terminals.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl NonterminalId {
    /// Its place in a list of nonterminals.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl ProductionId {
    /// Its place in a list of productions.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
