//! Which productions can begin with an empty node, whose span then has to be moved.

use crate::grammar::{Grammar, Symbol, SymbolKind};

pub struct EmptySorts(Vec<bool>);

impl EmptySorts {
    pub fn new(grammar: &Grammar) -> Self {
        let mut empty = Self(vec![false; grammar.sorts.len()]);
        let mut changed = true;
        while changed {
            changed = false;
            for production in &grammar.productions {
                if !empty.0[production.sort.0] && production.parts().all(|part| empty.can_be_empty(part)) {
                    empty.0[production.sort.0] = true;
                    changed = true;
                }
            }
        }
        empty
    }

    /// Whether a node with no text can come before the first token of these symbols.
    pub fn can_lead(&self, symbols: &[Symbol]) -> bool {
        for part in Symbol::parts(symbols) {
            let leads = match &part.kind {
                SymbolKind::Sort(used) => self.0[used.sort.0],
                SymbolKind::Optional(inner) => self.can_lead(std::slice::from_ref(inner)),
                SymbolKind::List(list) => self.can_lead(std::slice::from_ref(&list.element)),
                SymbolKind::Group(symbols) => self.can_lead(symbols),
                SymbolKind::Lexeme(_) | SymbolKind::Choice(_) | SymbolKind::Lookahead { .. } => false,
            };
            if leads || !self.can_be_empty(part) {
                return leads;
            }
        }
        false
    }

    fn can_be_empty(&self, symbol: &Symbol) -> bool {
        match &symbol.kind {
            SymbolKind::Sort(used) => self.0[used.sort.0],
            SymbolKind::Optional(_) | SymbolKind::Lookahead { .. } => true,
            SymbolKind::List(list) => !list.at_least_one,
            SymbolKind::Group(symbols) => symbols.iter().all(|member| self.can_be_empty(member)),
            SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => false,
        }
    }
}
