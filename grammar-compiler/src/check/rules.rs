//! The plain productions in a flat form, which the searches can read quickly without optimisation.

use bindwise_runtime::tables::format::ConstraintKind;

use crate::collections::BitSet;
use crate::compile::Compiled;
use crate::grammar::ProductionId;
use crate::lower::Side;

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
    /// For each symbol, what the production forbids on it, and what passes from it up to the node.
    pub forbidden: Vec<Mask>,
    pub passing: Vec<Mask>,
    pub own: Mask,
    /// By side, the position of the outermost symbol that takes text, or `usize::MAX`.
    pub ends: [usize; 2],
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
        let (lowered, language) = (&compiled.lowered, compiled.language(&[]));
        let (terminals, count) = (language.grammar().terminal_count(), language.grammar().symbol_count());
        let mut rules = Self {
            all: Vec::new(),
            terminals,
            entries: lowered.entries,
            of: vec![Vec::new(); count],
            uses: vec![Vec::new(); count],
            nullable: vec![false; count],
            spines: Side::BOTH.map(|side| mask_of(compiled.bits.on(side))),
        };
        for (production, plain) in language.grammar().productions().zip(&lowered.productions) {
            let id = production.id.index();
            let mut rule = Rule {
                head: production.head_index(),
                symbols: Vec::new(),
                forbidden: Vec::new(),
                passing: Vec::new(),
                own: mask_of(&production.own()),
                ends: plain.ends.map_or([usize::MAX; 2], Into::into),
                source: plain.source,
            };
            for position in 0..production.arity() {
                rules.uses[production.symbol_index(position)].push((id, position));
                rule.symbols.push(production.symbol_index(position));
                rule.forbidden.push(mask_of(&production.refused(position, ConstraintKind::Forbid)));
                rule.passing.push(mask_of(&production.passing(position)));
            }
            rules.of[rule.head].push(id);
            rules.nullable[rule.head] |= plain.ends.is_none();
            rules.all.push(rule);
        }
        rules
    }

    /// The productions that can stand on one spine of `symbol`, nearest first, each with the way down to it.
    pub fn on_spine(&self, symbol: SymbolId, side: Side) -> Vec<(usize, Vec<Place>)> {
        self.descend(&self.of[symbol], BitSet::of(symbol), &|rule, position| position == rule.ends[side as usize])
    }

    /// The plain productions of a user's production and of its lists, groups and optionals, each with the way to it.
    pub fn within(&self, production: ProductionId) -> Vec<(usize, Vec<Place>)> {
        let own: Vec<usize> = (0..self.all.len()).filter(|&id| self.all[id].source == Some(production)).collect();
        let is_helper = |symbol: SymbolId| self.of[symbol].first().is_some_and(|&id| self.all[id].source.is_none());
        self.descend(&own, BitSet::new(), &|rule, position| is_helper(rule.symbols[position]))
    }

    /// The productions `from`, and then those of each symbol not yet `seen` in a place that the search `enters`.
    fn descend(
        &self,
        from: &[usize],
        mut seen: BitSet,
        enters: &dyn Fn(&Rule, usize) -> bool,
    ) -> Vec<(usize, Vec<Place>)> {
        let (mut found, mut next) = (Vec::from_iter(from.iter().map(|&id| (id, Vec::new()))), 0);
        while let Some(&(id, _)) = found.get(next) {
            for (position, &symbol) in self.all[id].symbols.iter().enumerate() {
                if enters(&self.all[id], position) && seen.insert(symbol) {
                    let way = [&found[next].1[..], &[(id, position)]].concat();
                    found.extend(self.of[symbol].iter().map(|&inner| (inner, way.clone())));
                }
            }
            next += 1;
        }
        found
    }
}

impl Rule {
    /// What is forbidden on the symbol at `position` when `on_node` is forbidden on the node.
    pub fn forbidden_on(&self, position: usize, on_node: Mask) -> Mask {
        self.forbidden.as_slice()[position] | (on_node & self.passing.as_slice()[position])
    }
}
