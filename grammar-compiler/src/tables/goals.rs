//! Goals: a nonterminal together with what is forbidden on its node.

use std::collections::VecDeque;

use super::work::Work;
use crate::collections::{BitSet, Interner};
use crate::lower::{Lowered, Plain, PlainSymbol, Side};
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
    pub below: Vec<GoalId>,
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
        let mut keys: Interner<(usize, BitSet)> = Interner::default();
        let of_symbols = lowered.productions.iter().map(|plain| {
            let goals = plain.symbols.iter().map(|occurrence| match occurrence.symbol {
                PlainSymbol::Terminal(_) => None,
                PlainSymbol::Nonterminal(id) => {
                    Some(keys.intern((id, if prune { occurrence.forbidden.clone() } else { BitSet::new() })))
                }
            });
            goals.collect()
        });
        let mut goals = Self { all: Vec::new(), of_symbols: of_symbols.collect(), nullable };

        let mut starts_like: Vec<BitSet> = Vec::new();
        while goals.all.len() < keys.count() {
            let (nonterminal, forbidden) = keys[goals.all.len()].clone();
            let without_right = keys.intern((nonterminal, forbidden.difference(bits.on(Side::Right))));
            let mut goal = Goal { without_right, ..Goal::default() };
            let (mut below, mut leading) = (BitSet::new(), BitSet::new());
            for &production in &lowered.nonterminals[nonterminal].productions {
                let plain = &lowered.productions[production];
                work.spend(8).ok_or(production)?;
                if plain.own.meets(&forbidden) {
                    continue;
                }
                let mut child = |position: usize| {
                    let own = goals.of_symbols[production].get(position).copied().flatten()?;
                    let inherited = inherited(plain, position, &forbidden, bits);
                    Some(if inherited.is_empty() {
                        own
                    } else {
                        keys.intern((keys[own].0, keys[own].1.union(&inherited)))
                    })
                };
                let first_goal = child(0);
                below.add(&first_goal.into_iter().collect());
                goal.productions.push((production, first_goal));
                goal.allowed.insert(production);
                if let Some((first, _)) = plain.ends {
                    match plain.symbols[first].symbol {
                        PlainSymbol::Terminal(terminal) => goal.first.insert(terminal),
                        PlainSymbol::Nonterminal(_) => {
                            leading.add(&if first == 0 { first_goal } else { child(first) }.into_iter().collect())
                        }
                    };
                }
            }
            goal.below = below.iter().collect();
            goals.all.push(goal);
            starts_like.push(leading);
        }
        goals.close_first_sets(&starts_like);
        goals.drop_dead_productions(keys.values());
        Ok(goals)
    }

    fn close_first_sets(&mut self, starts_like: &[BitSet]) {
        let mut users = vec![Vec::new(); self.all.len()];
        for (id, others) in starts_like.iter().enumerate() {
            others.iter().for_each(|other| users[other].push(id));
        }
        let mut queue: VecDeque<GoalId> = (0..self.all.len()).rev().collect();
        let mut is_queued = vec![true; self.all.len()];
        while let Some(id) = queue.pop_front() {
            is_queued[id] = false;
            let first = self.all[id].first.clone();
            for &user in &users[id] {
                if self.all[user].first.add(&first) && !std::mem::replace(&mut is_queued[user], true) {
                    queue.push_back(user);
                }
            }
        }
    }

    /// Predicts no production whose first symbol can begin with nothing that its mask allows.
    ///
    /// Another goal may predict that symbol, and the production would then compete with real ones.
    fn drop_dead_productions(&mut self, keys: &[(usize, BitSet)]) {
        let is_dead = |&id: &GoalId| self.all[id].first.is_empty() && !self.nullable[keys[id].0];
        let dead: BitSet = (0..self.all.len()).filter(is_dead).collect();
        for goal in self.all.iter_mut().filter(|goal| goal.below.iter().any(|&below| dead.contains(below))) {
            goal.below.retain(|&below| !dead.contains(below));
            goal.productions.retain(|(_, first)| !first.is_some_and(|first| dead.contains(first)));
            goal.allowed = goal.productions.iter().map(|&(production, _)| production).collect();
        }
    }

    /// The terminals that a production's symbols from `dot` on can begin with.
    pub fn first_of_rest(&self, lowered: &Lowered, production: usize, dot: usize) -> BitSet {
        let mut first = BitSet::new();
        for (occurrence, goal) in
            lowered.productions[production].symbols.iter().zip(&self.of_symbols[production]).skip(dot)
        {
            match (occurrence.symbol, goal) {
                (PlainSymbol::Nonterminal(id), Some(goal)) => {
                    first.add(&self.all[*goal].first);
                    if !self.nullable[id] {
                        break;
                    }
                }
                (PlainSymbol::Terminal(terminal) | PlainSymbol::Nonterminal(terminal), _) => {
                    first.insert(terminal);
                    break;
                }
            }
        }
        first
    }

    /// The goals that `goal` predicts, itself included.
    pub fn closure(&self, goal: GoalId) -> BitSet {
        let mut reached = BitSet::of(goal);
        let mut pending = vec![goal];
        while let Some(next) = pending.pop() {
            pending.extend(self.all[next].below.iter().filter(|&&below| reached.insert(below)));
        }
        reached
    }
}

/// What is forbidden on the symbol at `position` because it is forbidden on the whole node.
fn inherited(plain: &Plain, position: usize, forbidden: &BitSet, bits: &Bits) -> BitSet {
    match plain.ends {
        _ if plain.wraps || forbidden.is_empty() => forbidden.clone(),
        Some((first, last)) if first == position && last == position => {
            forbidden.intersection(&bits.on(Side::Left).union(bits.on(Side::Right)))
        }
        Some((first, _)) if first == position => forbidden.intersection(bits.on(Side::Left)),
        _ => BitSet::new(),
    }
}
