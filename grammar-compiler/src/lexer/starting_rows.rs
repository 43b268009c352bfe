//! The rows in which a token starts: one for each set of terminals, with the skips that may come before them.

use super::dfa::{Dfa, RowId};
use super::nfa::NodeId;
use crate::collections::{BitSet, Map};
use crate::grammar::{Grammar, LanguageId};
use crate::lower::Lowered;

pub(super) struct StartingRows<'a> {
    grammar: &'a Grammar,
    /// The first node of each terminal, and of each skip.
    terminals: &'a [NodeId],
    skips: &'a [NodeId],
    /// The terminals that the layout of each language may precede.
    by_layout: Map<LanguageId, BitSet>,
    tight: BitSet,
    /// The reserved words. Every row has them, so that states which differ only in them share one. The parser sorts
    /// out a word that it does not allow.
    always: BitSet,
    known: Map<BitSet, RowId>,
    /// For each row, the one to start from once layout was skipped. It is 0 if that depends on which skip matched.
    pub after_layout: Map<RowId, RowId>,
    /// For each row with terminals of several layouts, a row for each of those.
    pub by_language: Map<RowId, Vec<RowId>>,
}

impl<'a> StartingRows<'a> {
    pub fn new(grammar: &'a Grammar, lowered: &Lowered, starts: &'a [NodeId], reserved: &BitSet) -> Self {
        let (mut by_layout, mut tight) = (Map::new(), BitSet::new());
        for (id, terminal) in lowered.terminals.iter().enumerate() {
            let set = if terminal.tight { &mut tight } else { by_layout.get_or_default(terminal.layout) };
            set.insert(id);
        }
        let always = reserved.iter().filter(|&id| !tight.contains(id) && !lowered.terminals[id].glued).collect();
        let (terminals, skips) = starts.split_at(lowered.terminals.len());
        let (known, after_layout, by_language) = Default::default();
        Self { grammar, terminals, skips, by_layout, tight, always, known, after_layout, by_language }
    }

    /// The row that matches every terminal which some layout may precede.
    pub fn any_token(&mut self, dfa: &mut Dfa) -> RowId {
        self.row(dfa, self.by_layout.values().flatten().collect())
    }

    /// The row that matches these terminals, the layout before them, and from some `more` nodes.
    pub fn row_with(&self, dfa: &mut Dfa, terminals: &BitSet, more: &[NodeId]) -> RowId {
        let languages = self.by_layout.iter().filter(|(_, loose)| terminals.meets(loose)).map(|it| *it.0);
        dfa.start([&self.nodes(terminals, &Vec::from_iter(languages)), more].concat())
    }

    fn nodes(&self, terminals: &BitSet, languages: &[LanguageId]) -> Vec<NodeId> {
        let skips = self.grammar.skips.iter().zip(self.skips);
        let skips = skips.filter(|(skip, _)| languages.contains(&skip.origin.language)).map(|(_, &node)| node);
        terminals.iter().map(|id| self.terminals[id]).chain(skips).collect()
    }

    /// The row that matches these terminals.
    pub fn row(&mut self, dfa: &mut Dfa, mut terminals: BitSet) -> RowId {
        let mut languages = Vec::new();
        for (&language, loose) in &self.by_layout {
            if terminals.meets(loose) {
                terminals.add(&self.always.intersection(loose));
                languages.push(language);
            }
        }
        if let Some(&known) = self.known.get(&terminals) {
            return known;
        }
        let row = dfa.start(self.nodes(&terminals, &languages));
        if languages.len() > 1 {
            let part = |language| self.row(dfa, terminals.intersection(&self.by_layout[language].union(&self.tight)));
            let parts = languages.iter().map(part).collect();
            self.by_language.insert(row, parts);
            self.after_layout.insert(row, 0);
        } else {
            let after = dfa.start(self.nodes(&terminals.difference(&self.tight), &languages));
            self.after_layout.insert(row, after);
            self.after_layout.insert(after, after);
        }
        self.known.insert(terminals, row);
        row
    }
}
