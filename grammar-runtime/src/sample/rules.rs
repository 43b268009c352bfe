//! The plain productions, with what making up sentences needs to know of them.

use alloc::vec;
use alloc::vec::Vec;

use super::Source;
use crate::collections::BitSet;
use crate::grammar::{ENDLESS, Grammar, Neighbours, NonterminalId, Production, Symbol, TerminalId};
use crate::tables::format::ConstraintKind;

/// Which of the restrictions that remove trees are in force.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Obey {
    All,
    /// Only those that remove sentences on purpose: `-`, lookaheads, `non_assoc` and the like.
    Explicit,
    /// Only priorities, `#[longest]` and `#[shortest]`.
    Priorities,
}

/// A symbol in a production.
pub(super) struct Place {
    pub symbol: Symbol,
    /// By [`Obey`], what its node must not carry.
    pub refused: [BitSet; 3],
    /// What passes up from its node to the production's.
    pub passes: BitSet,
}

/// A production with its masks read out.
pub(super) struct Rule<'t> {
    pub production: Production<'t>,
    pub places: Vec<Place>,
    pub own: BitSet,
    /// The fewest tokens that it derives, masks aside.
    pub length: usize,
    /// How many more those are than its nonterminal needs.
    pub excess: usize,
    /// The terminals that it can begin with.
    pub first: BitSet,
    /// The terminals that may come after it, if it ends in a lookahead.
    pub followers: Option<BitSet>,
}

/// What is known of a nonterminal. Rules are named by their index.
#[derive(Clone, Default)]
pub(super) struct Nonterminal {
    pub rules: Vec<usize>,
    /// Each rule and position that it stands in.
    pub uses: Vec<(usize, usize)>,
    /// The fewest tokens that a sentence with it has beyond the shortest one. `None` if the entry point never leads here.
    pub added: Option<usize>,
    /// Its use in that sentence. The entry point has none.
    pub parent: Option<(usize, usize)>,
    /// Whether it derives anything longer than its shortest text.
    grows: bool,
}

pub(super) struct Rules<'t> {
    pub grammar: Grammar<'t>,
    pub entry: NonterminalId,
    pub all: Vec<Rule<'t>>,
    pub nonterminals: Vec<Nonterminal>,
    /// The fewest tokens of each symbol.
    pub lengths: Vec<usize>,
    /// What can come after each terminal in some sentence. The end of the input stands for its start as well.
    follow: Vec<BitSet>,
}

impl<'t> Rules<'t> {
    pub fn new(source: Source<'t>, has_text: &dyn Fn(TerminalId) -> bool) -> Self {
        let (grammar, entry) = (source.language.grammar(), NonterminalId(source.entry as u16));
        let length = |terminal| if has_text(terminal) { usize::from(terminal != TerminalId::END) } else { ENDLESS };
        let lengths = grammar.shortest_lengths(&length);
        let nonterminals = vec![Nonterminal::default(); grammar.symbol_count() - grammar.terminal_count()];
        let mut rules = Self { grammar, entry, all: Vec::new(), nonterminals, lengths, follow: Vec::new() };
        let explicit = BitSet::from_words(source.notes.explicit_bits.to_vec());
        grammar.productions().for_each(|production| rules.add(production, &explicit));
        rules.nonterminals[entry.index()].added = Some(0);
        while rules.improve() {}

        let neighbours = Neighbours::new(grammar, &|production| rules.of(production.head()).added.is_some());
        let terminals: BitSet = (0..grammar.terminal_count()).collect();
        let first_of = |symbol: usize| neighbours.corners[symbol].intersection(&terminals);
        for rule in rules.all.iter_mut().filter(|rule| !rule.places.is_empty()) {
            rule.first = first_of(rule.production.symbol_index(rule.production.record.first()));
        }
        let start = first_of(grammar.index_of(Symbol::Nonterminal(entry)));
        rules.follow = neighbours.follow;
        rules.follow[TerminalId::END.index()] = start;
        rules
    }

    fn add(&mut self, production: Production<'t>, explicit: &BitSet) {
        let (id, mut places) = (production.id.index(), Vec::new());
        for (position, symbol) in production.symbols().enumerate() {
            let forbidden = production.refused(position, ConstraintKind::Forbid);
            let non_associative = production.refused(position, ConstraintKind::NonAssociative);
            let on_purpose = forbidden.intersection(explicit).union(&non_associative);
            let refused = [forbidden.union(&non_associative), on_purpose, forbidden.difference(explicit)];
            places.push(Place { symbol, refused, passes: production.passing(position) });
            if let Symbol::Nonterminal(child) = symbol {
                self.nonterminals[child.index()].uses.push((id, position));
            }
        }
        self.nonterminals[production.head().index()].rules.push(id);
        let length = production.length_from(0, &self.lengths);
        let excess = length - self.length_of(production.head());
        let (own, followers) = (production.own(), production.followers());
        self.all.push(Rule { production, places, own, length, excess, first: BitSet::new(), followers });
    }

    /// One round of the search for the ways to the nonterminals, and for those that grow. Tells whether it found any.
    fn improve(&mut self) -> bool {
        let mut changed = false;
        for rule in self.all.iter().rev().filter(|rule| rule.length < ENDLESS) {
            if rule.excess > 0 || rule.places.iter().any(|place| self.can_grow(place)) {
                changed |= !core::mem::replace(&mut self.nonterminals[rule.production.head().index()].grows, true);
            }
        }
        for (id, rule) in self.all.iter().enumerate() {
            let Some(added) = self.added_by(rule) else { continue };
            for (position, place) in rule.places.iter().enumerate() {
                let Symbol::Nonterminal(child) = place.symbol else { continue };
                let child = &mut self.nonterminals[child.index()];
                if child.added.is_none_or(|known| added < known) {
                    (child.added, child.parent, changed) = (Some(added), Some((id, position)), true);
                }
            }
        }
        changed
    }

    pub fn of(&self, nonterminal: NonterminalId) -> &Nonterminal {
        &self.nonterminals[nonterminal.index()]
    }

    /// The fewest tokens that a nonterminal derives.
    pub fn length_of(&self, nonterminal: NonterminalId) -> usize {
        self.lengths[self.grammar.index_of(Symbol::Nonterminal(nonterminal))]
    }

    /// The tokens that a sentence needs beyond the shortest one to use this rule.
    pub fn added_by(&self, rule: &Rule<'_>) -> Option<usize> {
        Some((self.of(rule.production.head()).added? + rule.excess).min(ENDLESS))
    }

    /// Whether the symbol derives anything longer than its shortest text.
    pub fn can_grow(&self, place: &Place) -> bool {
        matches!(place.symbol, Symbol::Nonterminal(id) if self.of(id).grows)
    }

    /// Whether some sentence has the second terminal directly after the first.
    pub fn can_follow(&self, first: TerminalId, second: TerminalId) -> bool {
        self.follow[first.index()].contains(second.index())
    }
}
