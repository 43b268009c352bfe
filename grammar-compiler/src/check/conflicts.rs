//! The places where the parser may have to follow two readings. With none, no text has two trees.

use super::Checker;
use crate::collections::{BitSet, Map};
use crate::grammar::ProductionId;
use crate::lower::{Lowered, PlainSymbol};

/// What one reading does at a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Start {
    /// It has matched so many symbols of a plain production, and ends it or goes on.
    Item(usize, usize),
    /// It begins this nonterminal.
    Inside(usize),
}

/// Two things to do with the same text behind them, each with the terminals before which it applies.
pub struct Conflict {
    pub starts: [Start; 2],
    pub next: [BitSet; 2],
}

impl Conflict {
    /// The user's production of each start. A helper counts as its first user.
    pub fn users(&self, lowered: &Lowered) -> [ProductionId; 2] {
        self.starts.map(|start| match start {
            Start::Item(id, _) => {
                let plain = &lowered.productions[id];
                plain.source.unwrap_or(lowered.nonterminals[plain.nonterminal].origin)
            }
            Start::Inside(nonterminal) => lowered.nonterminals[nonterminal].origin,
        })
    }
}

/// What a user would call one conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    /// The first production can end where the second ends or goes on.
    Productions(ProductionId, ProductionId),
    /// Two terminals may match the same text.
    Terminals(usize, usize),
}

/// All conflicts, by their cause.
pub fn find(checker: &Checker<'_>) -> Map<Cause, Vec<Conflict>> {
    let (lowered, parser) = (&checker.compiled.lowered, &checker.compiled.parser);
    let ties = ties(checker);
    let mut found: Map<(Option<Cause>, [Start; 2]), [BitSet; 2]> = Map::new();
    let mut firsts: Map<Start, BitSet> = Map::new();
    let states = parser.automaton.states.iter().enumerate();
    let contests = states.flat_map(|(id, state)| parser.contests_of(id).into_iter().map(move |it| (state, it)));
    for (state, (reductions, (all, contested))) in contests {
        let tied: Vec<_> = ties.iter().filter(|(one, other)| all.contains(*one) && all.contains(*other)).collect();
        if contested.is_empty() && tied.is_empty() {
            continue;
        }
        let ending = reductions.iter();
        let mut actions: Vec<(Start, BitSet)> =
            ending.map(|(it, next)| (Start::Item(*it, lowered.productions[*it].symbols.len()), next.clone())).collect();
        let ending = actions.len();
        for item in state.kernel.iter().filter(|item| item.next(lowered).is_some()) {
            let (production, dot) = (item.production as usize, item.dot as usize);
            let first = firsts.get_or_insert_with(Start::Item(production, dot), |_| {
                parser.goals.first_of_rest(lowered, production, dot)
            });
            if !tied.is_empty() || first.meets(&contested) {
                actions.push((Start::Item(production, dot), first.clone()));
            }
        }
        for (index, (one, before)) in actions[..ending].iter().enumerate() {
            for (other, next) in actions[index + 1..].iter().filter(|(_, next)| next.meets(before)) {
                let both = before.intersection(next).intersection(&contested);
                if both.is_empty() {
                    continue;
                }
                found.get_or_default((None, [*one, *other])).iter_mut().for_each(|set| _ = set.add(&both));
            }
        }
        for &&(a, b) in &tied {
            let taking = |terminal| (0..actions.len()).filter(|&it| actions[it].1.contains(terminal)).collect();
            let (with_a, with_b): (Vec<usize>, Vec<usize>) = (taking(a), taking(b));
            for (one, other) in with_a.iter().flat_map(|&one| with_b.iter().map(move |&other| (one, other))) {
                let starts = match actions[one].0 {
                    // Both readings end the same production, so they part later.
                    _ if one == other && one < ending => continue,
                    Start::Item(production, dot) if one == other => {
                        match lowered.productions[production].symbols[dot].symbol {
                            PlainSymbol::Nonterminal(inner) if !parser.goals.nullable[inner] => {
                                [Start::Inside(inner); 2]
                            }
                            _ => [actions[one].0; 2],
                        }
                    }
                    start => [start, actions[other].0],
                };
                let next = |_: &_| [BitSet::of(a), BitSet::of(b)];
                found.get_or_insert_with((Some(Cause::Terminals(a, b)), starts), next);
            }
        }
    }

    let mut conflicts: Map<Cause, Vec<Conflict>> = Map::new();
    for ((cause, starts), next) in found.into_entries() {
        let conflict = Conflict { starts, next };
        let [one, other] = conflict.users(lowered);
        conflicts.get_or_default(cause.unwrap_or(Cause::Productions(one, other))).push(conflict);
    }
    conflicts
}

/// The pairs of terminals that may match the same text with neither one winning.
fn ties(checker: &Checker<'_>) -> Vec<(usize, usize)> {
    let wins_ties = &checker.compiled.lexer.wins_ties;
    checker
        .speller
        .overlaps
        .rivals()
        .filter(|&(one, other)| wins_ties.contains(one) == wins_ties.contains(other))
        .collect()
}
