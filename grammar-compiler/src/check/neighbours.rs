//! Which symbols can stand next to which, to cut the search short.

use bindwise_runtime::grammar::{self, close};

use super::Checker;
use super::rules::Rules;
use crate::collections::{BitSet, Map};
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
    pub rests: Map<(usize, usize), usize>,
}

impl Neighbours {
    pub fn new(checker: &Checker<'_>) -> Self {
        let language = checker.compiled.language(&[]);
        let grammar::Neighbours { leading, corners, after, follow } =
            grammar::Neighbours::new(language.grammar(), &|_| true);
        let (mut reach, rests) = alike(checker);
        reach.resize(corners.len(), BitSet::new());
        close(&mut reach, &leading);
        let allowed_after = language.grammar().productions().map(|production| production.followers()).collect();
        Self { corners, reach, after, follow: follow_of_productions(checker, &follow), allowed_after, rests }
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
fn alike(checker: &Checker<'_>) -> (Vec<BitSet>, Map<(usize, usize), usize>) {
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
    let mut rests = Map::new();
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
