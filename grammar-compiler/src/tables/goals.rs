//! A *goal* is what a state can predict: a nonterminal, together with what is forbidden on its node.

use super::work::Work;
use crate::collections::{BitSet, Set};
use crate::fixpoint::{Reach, Spread};
use crate::lower::{Lowered, PlainSymbol, Side};
use crate::masks::Bits;

/// An index into [`Goals`].
pub type GoalId = usize;

/// What one goal predicts.
#[derive(Default)]
pub struct Goal {
    /// The productions that its mask allows, each with the goal of its first symbol.
    pub productions: Vec<(usize, Option<GoalId>)>,
    /// The same productions as a set.
    pub allowed: BitSet,
    /// The distinct goals of their first symbols.
    pub below: BitSet,
    /// The goal that forbids the same but for the right spine, whose bits travel with lookaheads.
    pub without_right: GoalId,
    /// The terminals that it can begin with.
    pub first: BitSet,
}

/// The goals of a grammar.
pub struct Goals {
    /// The goals, by id.
    pub all: Vec<Goal>,
    /// For each production, the goal of each symbol that is a nonterminal.
    pub of_symbols: Vec<Vec<Option<GoalId>>>,
    /// Whether each nonterminal can be empty.
    pub nullable: Vec<bool>,
}

impl Goals {
    /// Finds all goals that prediction can reach. Without `prune` no goal forbids anything.
    ///
    /// # Errors
    ///
    /// The production at which `work` ran out.
    pub(super) fn new(lowered: &Lowered, bits: &Bits, prune: bool, work: &mut Work) -> Result<Self, usize> {
        let mut nullable = vec![false; lowered.nonterminals.len()];
        for plain in &lowered.productions {
            nullable[plain.nonterminal] |= plain.ends.is_none();
        }
        let mut keys: Set<(usize, BitSet)> = Set::new();
        let of_symbols = lowered.productions.iter().map(|plain| {
            let goals = plain.symbols.iter().map(|occurrence| match occurrence.symbol {
                PlainSymbol::Terminal(_) => None,
                PlainSymbol::Nonterminal(id) => {
                    // What an `any_order` forbids would make a goal for each subset of its clauses.
                    Some(keys.intern((
                        id,
                        if prune && !plain.gathers { occurrence.forbidden.clone() } else { BitSet::new() },
                    )))
                }
            });
            goals.collect()
        });
        let mut goals = Self { all: Vec::new(), of_symbols: of_symbols.collect(), nullable };

        // For each goal, the goals that its text can begin with.
        let mut starters = Vec::new();
        while goals.all.len() < keys.len() {
            let (nonterminal, forbidden) = keys[goals.all.len()].clone();
            let without_right = keys.intern((nonterminal, forbidden.difference(bits.on(Side::Right))));
            let mut goal = Goal { without_right, ..Goal::default() };
            let mut leading = BitSet::new();
            for &production in &lowered.nonterminals[nonterminal].productions {
                let plain = &lowered.productions[production];
                work.spend(8).ok_or(production)?;
                if plain.own.meets(&forbidden) {
                    continue;
                }
                let mut child = |position: usize| {
                    let own = goals.of_symbols[production].get(position).copied().flatten()?;
                    let inherited = bits.passed(plain, position, &forbidden);
                    let narrowed = (!inherited.is_empty()).then(|| (keys[own].0, keys[own].1.union(&inherited)));
                    Some(narrowed.map_or(own, |key| keys.intern(key)))
                };
                let first_goal = child(0);
                goal.productions.push((production, first_goal));
                let Some((first, _)) = plain.ends else { continue };
                if let PlainSymbol::Terminal(terminal) = plain.symbols[first].symbol {
                    goal.first.insert(terminal);
                } else if let Some(starter) = if first == 0 { first_goal } else { child(first) } {
                    leading.insert(starter);
                }
            }
            starters.push(leading);
            goals.all.push(goal);
        }
        goals.close_first_sets(&starters);
        goals.settle_productions(keys.values());
        Ok(goals)
    }

    fn close_first_sets(&mut self, starters: &[BitSet]) {
        let mut users = vec![Vec::new(); self.all.len()];
        for (id, others) in starters.iter().enumerate() {
            others.iter().for_each(|other| users[other].push(id));
        }
        let mut first = Spread::new(self.all.iter().map(|goal| goal.first.clone()).collect());
        while let Some((id, new)) = first.pop() {
            users[id].iter().for_each(|&user| first.send(user, &new, &BitSet::new()));
        }
        self.all.iter_mut().zip(first.sets).for_each(|(goal, first)| goal.first = first);
    }

    /// Drops each production whose first symbol has no text that its mask allows, and sums up the others.
    ///
    /// Another goal may predict that symbol, and the production would then compete with real ones.
    fn settle_productions(&mut self, keys: &[(usize, BitSet)]) {
        let is_dead = |&id: &GoalId| self.all[id].first.is_empty() && !self.nullable[keys[id].0];
        let dead: BitSet = (0..self.all.len()).filter(is_dead).collect();
        for goal in &mut self.all {
            goal.productions.retain(|(_, first)| !first.is_some_and(|first| dead.contains(first)));
            for &(production, first) in &goal.productions {
                goal.allowed.insert(production);
                if let Some(first) = first {
                    goal.below.insert(first);
                }
            }
        }
    }

    /// The terminals that a production's symbols from `dot` on can begin with.
    pub fn first_of_rest(&self, lowered: &Lowered, production: usize, dot: usize) -> BitSet {
        let mut first = BitSet::new();
        let symbols = &lowered.productions[production].symbols;
        for (occurrence, goal) in symbols.iter().zip(&self.of_symbols[production]).skip(dot) {
            match goal {
                Some(goal) => first.add(&self.all[*goal].first),
                None => first.insert(lowered.index_of(occurrence.symbol)),
            };
            if !matches!(occurrence.symbol, PlainSymbol::Nonterminal(id) if self.nullable[id]) {
                break;
            }
        }
        first
    }

    /// The goals that `goal` predicts, itself included.
    pub fn closure(&self, goal: GoalId) -> BitSet {
        let mut reach = Reach::new(goal);
        while let Some(next) = reach.pop() {
            self.all[next].below.iter().for_each(|below| reach.add(below));
        }
        reach.seen
    }
}
