//! The plain productions in a flat form, which the searches can read quickly without optimisation.

use crate::collections::BitSet;
use crate::compile::Compiled;
use crate::grammar::ProductionId;
use crate::lower::{PlainSymbol, Side};

/// The first 128 bits of a mask. Ignoring the others only makes more candidates for the engine to refuse.
pub type Mask = u128;

/// A terminal, or the number of terminals plus a nonterminal.
pub type SymbolId = usize;

/// A plain production and the position of one of its symbols.
pub type Place = (usize, usize);

/// A plain production.
pub struct Rule {
    pub head: SymbolId,
    pub symbols: Vec<SymbolId>,
    pub forbidden: Vec<Mask>,
    pub own: Mask,
    /// By side, the position of the outermost symbol that takes text, or `usize::MAX`.
    pub ends: [usize; 2],
    pub wraps: bool,
    pub source: Option<ProductionId>,
}

/// All plain productions, by the ids that they have in the tables.
pub struct Rules {
    pub all: Vec<Rule>,
    pub terminals: usize,
    pub entries: usize,
    /// For each symbol, the productions that make it.
    pub of: Vec<Vec<usize>>,
    /// For each symbol, where it stands.
    pub uses: Vec<Vec<Place>>,
    pub nullable: Vec<bool>,
    /// By side, the bits that pass up that spine.
    pub spines: [Mask; 2],
}

fn mask_of(set: &BitSet) -> Mask {
    match *set.words() {
        [] => 0,
        [low] => low as Mask,
        [low, high, ..] => (high as Mask) << 64 | low as Mask,
    }
}

impl Rules {
    pub fn new(compiled: &Compiled) -> Self {
        let lowered = &compiled.lowered;
        let terminals = lowered.terminals.len();
        let count = terminals + lowered.nonterminals.len();
        let mut rules = Self {
            all: Vec::new(),
            terminals,
            entries: lowered.entries,
            of: vec![Vec::new(); count],
            uses: vec![Vec::new(); count],
            nullable: vec![false; count],
            spines: Side::BOTH.map(|side| mask_of(compiled.bits.on(side))),
        };
        for (id, plain) in lowered.productions.iter().enumerate() {
            let mut rule = Rule {
                head: terminals + plain.nonterminal,
                symbols: Vec::new(),
                forbidden: Vec::new(),
                own: mask_of(&plain.own),
                ends: plain.ends.map_or([usize::MAX; 2], Into::into),
                wraps: plain.wraps,
                source: plain.source,
            };
            for occurrence in &plain.symbols {
                let symbol = match occurrence.symbol {
                    PlainSymbol::Terminal(terminal) => terminal,
                    PlainSymbol::Nonterminal(nonterminal) => terminals + nonterminal,
                };
                rules.uses[symbol].push((id, rule.symbols.len()));
                rule.symbols.push(symbol);
                rule.forbidden.push(mask_of(&occurrence.forbidden));
            }
            rules.of[rule.head].push(id);
            rules.nullable[rule.head] |= plain.ends.is_none();
            rules.all.push(rule);
        }
        rules
    }

    /// The bits that pass from the symbol at `position` up to the node.
    pub fn passing(&self, rule: &Rule, position: usize) -> Mask {
        if rule.wraps {
            return Mask::MAX;
        }
        (if position == rule.ends[0] { self.spines[0] } else { 0 })
            | (if position == rule.ends[1] { self.spines[1] } else { 0 })
    }

    /// What is forbidden on the symbol at `position` when `on_node` is forbidden on the node.
    pub fn forbidden(&self, rule: &Rule, position: usize, on_node: Mask) -> Mask {
        rule.forbidden.as_slice()[position] | (on_node & self.passing(rule, position))
    }

    /// The productions that can stand on one spine of `symbol`, nearest first, each with the way down to it.
    pub fn on_spine(&self, symbol: SymbolId, side: Side) -> Vec<(usize, Vec<Place>)> {
        let mut found: Vec<_> = self.of[symbol].iter().map(|&id| (id, Vec::new())).collect();
        let (mut seen, mut next) = (BitSet::of(symbol), 0);
        while next < found.len() {
            let (id, rule) = (found[next].0, &self.all[found[next].0]);
            let end = rule.ends[side as usize];
            if end != usize::MAX && seen.insert(rule.symbols[end]) {
                let way = [&found[next].1[..], &[(id, end)]].concat();
                found.extend(self.of[rule.symbols[end]].iter().map(|&inner| (inner, way.clone())));
            }
            next += 1;
        }
        found
    }

    /// The plain productions of a user's production and of its lists, groups and optionals, each with the way to it.
    pub fn within(&self, production: ProductionId) -> Vec<(usize, Vec<Place>)> {
        let own = (0..self.all.len()).filter(|&id| self.all[id].source == Some(production));
        let mut found: Vec<_> = own.map(|id| (id, Vec::new())).collect();
        let (mut seen, mut next) = (BitSet::new(), 0);
        while next < found.len() {
            let id = found[next].0;
            for (position, &symbol) in self.all[id].symbols.iter().enumerate() {
                if self.of[symbol].first().is_some_and(|&it| self.all[it].source.is_none()) && seen.insert(symbol) {
                    let way = [&found[next].1[..], &[(id, position)]].concat();
                    found.extend(self.of[symbol].iter().map(|&inner| (inner, way.clone())));
                }
            }
            next += 1;
        }
        found
    }
}
