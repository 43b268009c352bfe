//! Which symbols can stand next to which, to cut the search short.

use super::Checker;
use super::rules::Rules;
use crate::collections::{BitSet, Map, QuickMap};
use crate::grammar::Lexeme;

pub struct Neighbours {
    /// For each symbol, the symbols that it can begin with, itself included.
    pub corners: Vec<BitSet>,
    /// For each symbol, the terminals whose text can begin like its own.
    pub reach: Vec<BitSet>,
    /// For each symbol, the symbols that can begin directly after it within one production.
    pub after: Vec<BitSet>,
    /// For each production, the terminals that can follow it.
    follow: Vec<BitSet>,
    /// For each production that ends in a lookahead, the terminals that it allows.
    pub allowed_after: Vec<Option<BitSet>>,
    /// For a literal and a shorter one that begins it, the literal that is left.
    pub rests: QuickMap<(usize, usize), usize>,
}

/// Makes each set take in the sets that it has an edge to.
pub fn close(sets: &mut [BitSet], edges: &[BitSet]) {
    let edges: Vec<Vec<usize>> = edges.iter().map(|targets| targets.iter().collect()).collect();
    let mut changed_in = vec![0; sets.len()];
    for round in 0.. {
        let mut changed = false;
        for step in 0..sets.len() {
            let id = if round % 2 == 0 { sets.len() - 1 - step } else { step };
            let mut set = std::mem::take(&mut sets[id]);
            for &target in &edges[id] {
                if changed_in[target] >= round && set.add(&sets[target]) {
                    (changed, changed_in[id]) = (true, round + 1);
                }
            }
            sets[id] = set;
        }
        if !changed {
            break;
        }
    }
}

impl Neighbours {
    pub fn new(checker: &Checker<'_>) -> Self {
        let (rules, lowered) = (&checker.sentences().rules, &checker.compiled.lowered);
        let empty = vec![BitSet::new(); rules.of.len()];
        let (mut leading, mut next, mut following, mut ending) =
            (empty.clone(), empty.clone(), empty.clone(), empty.clone());
        for rule in &rules.all {
            let solid = |from: usize| (from..rule.symbols.len()).find(|&it| !rules.nullable[rule.symbols[it]]);
            let up_to_solid = |from: usize| &rule.symbols[from..solid(from).map_or(rule.symbols.len(), |it| it + 1)];
            up_to_solid(0).iter().for_each(|&symbol| _ = leading[rule.head].insert(symbol));
            for (position, &symbol) in rule.symbols.iter().enumerate() {
                up_to_solid(position + 1).iter().for_each(|&later| _ = next[symbol].insert(later));
                if symbol >= rules.terminals && solid(position + 1).is_none() {
                    ending[symbol].insert(rule.head);
                }
            }
        }
        let mut corners: Vec<BitSet> = (0..empty.len()).map(BitSet::of).collect();
        close(&mut corners, &leading);
        let terminals: BitSet = (0..rules.terminals).collect();
        let mut after = empty.clone();
        for (symbol, next) in next.iter().enumerate() {
            next.iter().for_each(|later| _ = after[symbol].add(&corners[later]));
            following[symbol] = after[symbol].intersection(&terminals);
        }
        close(&mut following, &ending);

        let (mut reach, rests) = alike(checker);
        reach.resize(empty.len(), BitSet::new());
        close(&mut reach, &leading);
        let allowed_after = lowered.productions.iter().map(|plain| {
            let allows =
                |&id: &usize| plain.followed_by.iter().all(|&it| lowered.lookaheads[it].allows(&lowered.terminals[id]));
            (!plain.followed_by.is_empty()).then(|| terminals.iter().filter(allows).collect())
        });
        let follow = follow_of_productions(checker, &following);
        Self { corners, reach, after, follow, allowed_after: allowed_after.collect(), rests }
    }

    /// Whether one of `wanted` can come after so many symbols of a production.
    pub fn can_go_on(&self, rules: &Rules, production: usize, mut dot: usize, wanted: &BitSet) -> bool {
        let symbols = rules.all.as_slice()[production].symbols.as_slice();
        while dot < symbols.len() {
            if self.corners.as_slice()[symbols[dot]].meets(wanted) {
                return true;
            } else if !rules.nullable.as_slice()[symbols[dot]] {
                return false;
            }
            dot += 1;
        }
        self.follow.as_slice()[production].meets(wanted)
    }
}

/// What follows each production: its lookaheads in the tables, which know the masks, if it has any there.
fn follow_of_productions(checker: &Checker<'_>, following: &[BitSet]) -> Vec<BitSet> {
    let (rules, parser) = (&checker.sentences().rules, &checker.compiled.parser);
    let mut follow = vec![BitSet::new(); rules.all.len()];
    for (state, reductions) in parser.automaton.states.iter().zip(&parser.reductions) {
        if let Some(production) = state.only_reduction {
            follow[production].add(&following[rules.all[production].head]);
        }
        reductions.iter().for_each(|(production, terminals)| _ = follow[*production].add(terminals));
    }
    follow
}

/// For each terminal, those that can match its text or a part of it, and what is left of a literal then.
fn alike(checker: &Checker<'_>) -> (Vec<BitSet>, QuickMap<(usize, usize), usize>) {
    let terminals = &checker.compiled.lowered.terminals;
    let mut alike: Vec<BitSet> = (0..terminals.len()).map(BitSet::of).collect();
    let mut relate = |one: usize, other: usize| {
        alike[one].insert(other);
        alike[other].insert(one);
    };
    checker.speller.overlaps.rivals().for_each(|(one, other)| relate(one, other));
    let mut literals = Map::new();
    for (id, terminal) in terminals.iter().enumerate() {
        if let Some(Lexeme::Literal(literal)) = &terminal.lexeme
            && !literal.is_word()
        {
            literals.get_or_insert_with(literal.text.as_str(), |_| id);
        }
    }
    let mut rests = QuickMap::default();
    for (text, &long) in &literals {
        for (cut, _) in text.char_indices().skip(1) {
            if let (Some(&short), Some(&rest)) = (literals.get(&text[..cut]), literals.get(&text[cut..])) {
                rests.insert((long, short), rest);
                relate(long, short);
            }
        }
    }
    (alike, rests)
}
