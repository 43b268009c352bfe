//! Which symbols can stand next to which, to cut the search short.

use bindwise_runtime::grammar::{self, close};

use super::rules::Rules;
use super::{Checker, glue};
use crate::collections::{BitSet, Map, Set};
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
    /// A token and a terminal whose text it can begin with and then go on, if one of them stands after `~`.
    pub cuts: Set<(usize, usize)>,
    /// For each terminal, those that can match all of its text.
    pub ties: Vec<BitSet>,
    /// The terminals that stand after `~`.
    pub tight: BitSet,
}

impl Neighbours {
    pub fn new(checker: &Checker<'_>) -> Self {
        let language = checker.compiled.language(&[]);
        let grammar::Neighbours { leading, corners, after, follow } =
            grammar::Neighbours::new(language.grammar(), &|_| true);
        let (ties, rests, cuts) = (ties(checker), rests(checker), glue::cuts(checker));
        let mut reach = ties.clone();
        rests.keys().chain(&cuts).for_each(|&pair| relate(&mut reach, pair));
        reach.resize(corners.len(), BitSet::new());
        close(&mut reach, &leading);
        let allowed_after = language.grammar().productions().map(|production| production.followers()).collect();
        Self {
            corners,
            reach,
            after,
            follow: follow_of_productions(checker, &follow),
            allowed_after,
            rests,
            cuts,
            ties,
            tight: glue::tight_terminals(checker.compiled),
        }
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

fn relate(sets: &mut [BitSet], (one, other): (usize, usize)) {
    sets[one].insert(other);
    sets[other].insert(one);
}

fn ties(checker: &Checker<'_>) -> Vec<BitSet> {
    let (terminals, mut namesakes) = (&checker.compiled.lowered.terminals, Map::<_, BitSet>::new());
    terminals.iter().enumerate().for_each(|(id, terminal)| _ = namesakes.get_or_default(&terminal.lexeme).insert(id));
    let mut ties: Vec<BitSet> = terminals.iter().map(|terminal| namesakes[&&terminal.lexeme].clone()).collect();
    let glued = checker.speller.glued_overlaps().keys().copied();
    checker.speller.overlaps.rivals().chain(glued).for_each(|pair| relate(&mut ties, pair));
    ties
}

fn rests(checker: &Checker<'_>) -> Map<(usize, usize), usize> {
    // Each text has a terminal for each kind of gap before it.
    let mut literals: Map<&str, Vec<usize>> = Map::new();
    for (id, terminal) in checker.compiled.lowered.terminals.iter().enumerate() {
        if let Some(Lexeme::Literal(literal)) = &terminal.lexeme
            && !literal.is_word()
        {
            literals.get_or_default(literal.text.as_str()).push(id);
        }
    }
    let mut rests = Map::new();
    for (text, longs) in &literals {
        for (cut, _) in text.char_indices().skip(1) {
            if let (Some(shorts), Some(rest)) = (literals.get(&text[..cut]), literals.get(&text[cut..])) {
                for &long in longs {
                    shorts.iter().for_each(|&short| _ = rests.insert((long, short), rest[0]));
                }
            }
        }
    }
    rests
}
