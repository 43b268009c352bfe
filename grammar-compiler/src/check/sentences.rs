//! The shortest text of each symbol, and the shortest way to it from an entry point, under any mask.
//!
//! Masks only forbid. A text that is cheaper than another and carries no more bits can stand wherever that one can,
//! and likewise for a way that forbids no more. So a few texts and ways serve for all masks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use bindwise_runtime::grammar::ENDLESS;

use super::rules::{Mask, Place, Rule, Rules, SymbolId};
use super::spelling::Speller;
use crate::compile::Compiled;
use crate::grammar::Grammar;

/// A text that costs more is too long to show.
const MOST_COST: usize = 1000;
/// What a guard adds to the cost of a text. No reading that has one is evidence, so almost any other text is better.
const GUARD_RISK: usize = 60;
/// How many texts of a symbol, and how many ways to it, are kept.
const MOST_CHOICES: usize = 6;

/// A token of a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    pub terminal: usize,
    /// Another terminal that its text has to match too.
    pub rival: Option<usize>,
    /// Whether it has to touch the word before it.
    pub touches: bool,
}

/// The tokens of a whole input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sentence {
    pub entry: usize,
    pub words: Vec<Word>,
    /// The words that it was made for. The others only lead there.
    pub core: Range<usize>,
}

/// A text of one symbol.
pub struct Phrase {
    mask: Mask,
    pub cost: usize,
    pub terminals: Vec<usize>,
}

/// A way from an entry point down to a symbol.
#[derive(Clone, Copy)]
struct Way {
    symbol: SymbolId,
    forbidden: Mask,
    cost: usize,
    /// The way to the node above, and the place in that node.
    above: Option<(usize, Place)>,
}

pub struct Sentences {
    pub rules: Rules,
    /// For each symbol, cheapest first.
    phrases: Vec<Vec<Phrase>>,
    ways: Vec<Way>,
    /// For each symbol its ways, cheapest first.
    ways_to: Vec<Vec<usize>>,
    /// For each production, the cost of its first so many symbols.
    pub costs: Vec<Vec<usize>>,
}

impl Word {
    pub fn of(terminal: usize) -> Self {
        Self { terminal, rival: None, touches: false }
    }
}

impl Sentences {
    pub fn new(grammar: &Grammar, compiled: &Compiled, speller: &Speller<'_>) -> Self {
        let rules = Rules::new(compiled);
        // A lookahead or a `#[prefer]` in the padding of a witness could spoil it.
        let risk = |plain: &crate::lower::Plain| {
            let preferred = plain.source.is_some_and(|id| grammar.production(id).preferred);
            let is_guarded = plain.source.is_some_and(|id| grammar.production(id).context.can_refuse());
            usize::from(is_guarded) * GUARD_RISK
                + usize::from(preferred || !plain.followed_by.is_empty() || !plain.texts.is_empty())
        };
        let risks: Vec<usize> = compiled.lowered.productions.iter().map(risk).collect();
        let mut phrases: Vec<Vec<Phrase>> = rules.of.iter().map(|_| Vec::new()).collect();
        for (terminal, phrases) in phrases.iter_mut().enumerate().take(rules.terminals) {
            phrases.extend(speller.cost(terminal).map(|cost| Phrase { mask: 0, cost, terminals: vec![terminal] }));
        }
        let ways_to = vec![Vec::new(); rules.of.len()];
        let mut sentences = Self { rules, phrases, ways: Vec::new(), ways_to, costs: Vec::new() };
        sentences.find_phrases(&risks);
        for rule in &sentences.rules.all {
            let mut costs = vec![0];
            for (position, &symbol) in rule.symbols.iter().enumerate() {
                costs.push(costs[position] + sentences.cost(symbol, rule.forbidden[position]));
            }
            sentences.costs.push(costs);
        }
        sentences.find_ways(&risks);
        sentences
    }

    /// The cheapest text of `symbol` that carries none of these bits.
    pub fn phrase(&self, symbol: SymbolId, forbidden: Mask) -> Option<&Phrase> {
        let mut phrases = self.phrases.as_slice()[symbol].as_slice();
        while let [phrase, rest @ ..] = phrases {
            if phrase.mask & forbidden == 0 {
                return Some(phrase);
            }
            phrases = rest;
        }
        None
    }

    /// Its cost, or [`ENDLESS`].
    pub fn cost(&self, symbol: SymbolId, forbidden: Mask) -> usize {
        match self.phrase(symbol, forbidden) {
            Some(phrase) => phrase.cost,
            None => ENDLESS,
        }
    }

    /// The cost of the least text around a symbol.
    pub fn distance(&self, symbol: SymbolId) -> usize {
        self.ways_to[symbol].first().map_or(ENDLESS, |&way| self.ways[way].cost)
    }

    fn find_phrases(&mut self, risks: &[usize]) {
        // Grammars are mostly written top-down, and of two equally short texts the first one written reads best.
        let order: Vec<usize> = self.rules.of.iter().rev().flatten().copied().collect();
        let mut is_due = vec![true; self.rules.all.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in order.iter().copied() {
                if !std::mem::take(&mut is_due[id]) {
                    continue;
                }
                let rule = &self.rules.all[id];
                for phrase in self.better_phrases(rule, risks[id]) {
                    let known = &mut self.phrases[rule.head];
                    known.retain(|other| other.cost < phrase.cost || phrase.mask & !other.mask != 0);
                    known.insert(known.partition_point(|other| other.cost <= phrase.cost), phrase);
                    known.truncate(MOST_CHOICES);
                    self.rules.uses[rule.head].iter().for_each(|&(user, _)| is_due[user] = true);
                    changed = true;
                }
            }
        }
    }

    /// The texts of a production that improve on those of its symbol.
    fn better_phrases(&self, rule: &Rule, risk: usize) -> Vec<Phrase> {
        let known = &self.phrases[rule.head];
        let mut found: Vec<Phrase> = Vec::new();
        // Each round forbids what the one before inherited, so the texts get longer and their masks differ.
        let mut avoided = 0;
        while found.len() < MOST_CHOICES {
            let (mut cost, mut inherited) = (risk, 0);
            for (position, &symbol) in rule.symbols.iter().enumerate() {
                let Some(part) = self.phrase(symbol, rule.forbidden_on(position, avoided)) else {
                    return found;
                };
                cost += part.cost;
                inherited |= part.mask & rule.passing.as_slice()[position];
            }
            let mask = rule.own | inherited;
            let is_beaten = known.iter().any(|other| other.cost <= cost && other.mask & !mask == 0)
                || known.get(MOST_CHOICES - 1).is_some_and(|last| last.cost <= cost);
            if !is_beaten && cost <= MOST_COST {
                let mut words = Vec::new();
                self.write_symbols(rule, 0..rule.symbols.len(), avoided, &mut words);
                found.push(Phrase { mask, cost, terminals: words.iter().map(|word| word.terminal).collect() });
            }
            if inherited == 0 {
                break;
            }
            avoided |= inherited;
        }
        found
    }

    fn find_ways(&mut self, risks: &[usize]) {
        let rules = &self.rules;
        let mut queue = BinaryHeap::new();
        for entry in 0..rules.entries {
            queue.push(Reverse((0, self.ways.len())));
            self.ways.push(Way { symbol: rules.terminals + entry, forbidden: 0, cost: 0, above: None });
        }
        // One way that a cheaper one beats is kept, in case the engine refuses that one.
        let is_wanted = |known: &[usize], ways: &[Way], forbidden: Mask| {
            let better = known.iter().filter(|&&other| ways[other].forbidden & !forbidden == 0).count();
            better < 2 && (known.len() < MOST_CHOICES || forbidden == 0)
        };
        while let Some(Reverse((cost, id))) = queue.pop() {
            let way = self.ways[id];
            if !is_wanted(&self.ways_to[way.symbol], &self.ways, way.forbidden) {
                continue;
            }
            self.ways_to[way.symbol].push(id);
            for &production in &rules.of[way.symbol] {
                let (rule, costs) = (&rules.all[production], &self.costs[production]);
                for (position, &symbol) in rule.symbols.iter().enumerate() {
                    if symbol < rules.terminals || rule.own & way.forbidden != 0 {
                        continue;
                    }
                    let forbidden = rule.forbidden_on(position, way.forbidden);
                    let around = costs[position] + costs[rule.symbols.len()] - costs[position + 1];
                    if cost + around <= MOST_COST && is_wanted(&self.ways_to[symbol], &self.ways, forbidden) {
                        queue.push(Reverse((cost + around + risks[production], self.ways.len())));
                        self.ways.push(Way {
                            symbol,
                            forbidden,
                            cost: cost + around,
                            above: Some((id, (production, position))),
                        });
                    }
                }
            }
        }
    }

    /// Appends the cheapest text of a symbol, if it has one.
    pub fn write(&self, symbol: SymbolId, forbidden: Mask, words: &mut Vec<Word>) -> Option<()> {
        words.extend(self.phrase(symbol, forbidden)?.terminals.iter().map(|&terminal| Word::of(terminal)));
        Some(())
    }

    /// The same for some symbols of a production, where `on_node` is forbidden on its node.
    pub fn write_symbols(&self, rule: &Rule, range: Range<usize>, on_node: Mask, words: &mut Vec<Word>) -> Option<()> {
        range
            .into_iter()
            .try_for_each(|position| self.write(rule.symbols[position], rule.forbidden_on(position, on_node), words))
    }

    /// Puts `inner` at the end of a way down, and returns the text and where `inner` starts in it.
    pub fn surround(&self, way: &[Place], inner: &[Word]) -> Option<(Vec<Word>, usize)> {
        let (mut words, mut on_nodes) = (Vec::new(), vec![0]);
        for (depth, &(id, position)) in way.iter().enumerate() {
            self.write_symbols(&self.rules.all[id], 0..position, on_nodes[depth], &mut words)?;
            on_nodes.push(self.rules.all[id].forbidden_on(position, on_nodes[depth]));
        }
        let start = words.len();
        words.extend_from_slice(inner);
        for (depth, &(id, position)) in way.iter().enumerate().rev() {
            let rule = &self.rules.all[id];
            self.write_symbols(rule, position + 1..rule.symbols.len(), on_nodes[depth], &mut words)?;
        }
        Some((words, start))
    }

    /// The cheapest text of a production at the end of a way down, whether or not the way allows it there.
    pub fn nested(&self, way: &[Place], production: usize) -> Option<Vec<Word>> {
        let (rule, mut inner) = (&self.rules.all[production], Vec::new());
        self.write_symbols(rule, 0..rule.symbols.len(), 0, &mut inner)?;
        Some(self.surround(way, &inner)?.0)
    }

    /// Whole sentences, cheapest first, in which `core` stands for a node of `symbol` that carries `mask`.
    pub fn around(&self, symbol: SymbolId, mask: Mask, core: &[Word]) -> impl Iterator<Item = Sentence> {
        let allowed = self.ways_to[symbol].iter().filter(move |&&id| self.ways[id].forbidden & mask == 0);
        allowed.filter_map(move |&id| {
            let (mut way, mut places) = (self.ways[id], Vec::new());
            while let Some((above, place)) = way.above {
                places.push(place);
                way = self.ways[above];
            }
            places.reverse();
            let (words, start) = self.surround(&places, core)?;
            Some(Sentence { entry: way.symbol - self.rules.terminals, words, core: start..start + core.len() })
        })
    }
}
