//! What can stand in a place, under the masks that hold there.

use alloc::vec;
use alloc::vec::Vec;

use crate::collections::BitSet;
use crate::grammar::{Grammar, NonterminalId, Production, Symbol};

/// How deep the search for a goal's text goes before it trusts that there is one.
const DEEPEST: usize = 64;

/// A nonterminal in a place, with the bits that its node must not carry.
#[derive(Clone)]
pub(super) struct Goal {
    pub nonterminal: NonterminalId,
    pub forbidden: BitSet,
}

impl Goal {
    /// The goal at a position of a production whose own node must not carry `outer`, if a nonterminal stands there.
    pub fn at(production: Production<'_>, position: usize, outer: &BitSet) -> Option<Self> {
        let Symbol::Nonterminal(nonterminal) = production.symbol(position)? else { return None };
        Some(Self { nonterminal, forbidden: production.forbidden_on(position, outer) })
    }

    /// Whether it allows all that `other` does.
    fn covers(&self, other: &Self) -> bool {
        self.nonterminal == other.nonterminal && self.forbidden.is_subset(&other.forbidden)
    }
}

/// Answers questions about goals, and counts the steps that they take.
pub(super) struct Goals<'t> {
    grammar: Grammar<'t>,
    /// For each nonterminal, the goals that some text meets, and those for which none was found.
    met: Vec<Vec<Goal>>,
    unmet: Vec<Vec<Goal>>,
    /// The nonterminals of the goals that the current search has added to `unmet`.
    doubted: Vec<NonterminalId>,
    /// Whether it has added one to `met`.
    has_learned: bool,
    pub steps: usize,
}

impl<'t> Goals<'t> {
    pub fn new(grammar: Grammar<'t>) -> Self {
        let met = vec![Vec::new(); grammar.symbol_count() - grammar.terminal_count()];
        Self { grammar, unmet: met.clone(), met, doubted: Vec::new(), has_learned: false, steps: 0 }
    }

    /// Adds a goal, unless one that is there covers it.
    pub fn want(&mut self, goals: &mut Vec<Goal>, goal: Option<Goal>) {
        self.steps += goals.len() / 16;
        if let Some(goal) = goal.filter(|goal| !goals.iter().any(|known| known.covers(goal))) {
            goals.push(goal);
        }
    }

    /// The productions that can begin one of the goals, or if `whole` be all of it, each with the index of its goal.
    /// The goals of their first symbols are added.
    pub fn predict(&mut self, goals: &mut Vec<Goal>, whole: bool) -> Vec<(Production<'t>, usize)> {
        let (mut predicted, mut next) = (Vec::new(), 0);
        while let Some(Goal { nonterminal, forbidden }) = goals.get(next).cloned() {
            for production in self.grammar.productions_of(nonterminal) {
                if production.arity() > 0 && self.can_finish(production, 0, &forbidden) {
                    predicted.push((production, next));
                    if !whole && production.arity() > 1 && self.grammar.tables().lists_clauses(nonterminal.0) {
                        // Any clauses can be followed by the others, so one goal serves for all subsets.
                        let forbidden = forbidden.intersection(&production.passing(0));
                        self.want(goals, Goal::at(production, 0, &forbidden).map(|goal| Goal { forbidden, ..goal }));
                    } else if !whole || production.arity() == 1 {
                        self.want(goals, Goal::at(production, 0, &forbidden));
                    }
                    if !whole && production.record.first() > 0 {
                        self.want(goals, Goal::at(production, production.record.first(), &forbidden));
                    }
                }
            }
            next += 1;
        }
        predicted
    }

    /// Whether a production's symbols from `dot` on have a text that gives its node no bit of `outer`.
    pub fn can_finish(&mut self, production: Production<'_>, dot: usize, outer: &BitSet) -> bool {
        loop {
            self.has_learned = false;
            let can_finish = self.search_rest(production, dot, outer, DEEPEST);
            // A goal may have failed only because one that it needs was not yet known to be met.
            while let Some(nonterminal) = self.doubted.pop() {
                if self.has_learned {
                    self.unmet[nonterminal.index()].pop();
                }
            }
            if can_finish || !self.has_learned {
                return can_finish;
            }
        }
    }

    fn search_rest(&mut self, production: Production<'_>, dot: usize, outer: &BitSet, depth: usize) -> bool {
        self.steps += 1;
        let mut goals = (dot..production.arity()).filter_map(|position| Goal::at(production, position, outer));
        production.avoids(outer.words()) && goals.all(|goal| self.search(goal, depth))
    }

    /// Whether some text meets a goal. At depth 0 it only looks up what is known.
    fn search(&mut self, goal: Goal, depth: usize) -> bool {
        let index = goal.nonterminal.index();
        self.steps += (self.met[index].len() + self.unmet[index].len()) / 16;
        if self.met[index].iter().any(|known| goal.covers(known)) {
            return true;
        } else if depth == 0 || self.unmet[index].iter().any(|known| known.covers(&goal)) {
            return false;
        } else if depth == 1 {
            return true;
        }
        self.unmet[index].push(goal.clone());
        self.doubted.push(goal.nonterminal);
        // An atom is found before any operator is looked into.
        for depth in [0, depth - 1] {
            if self.grammar.productions_of(goal.nonterminal).any(|it| self.search_rest(it, 0, &goal.forbidden, depth)) {
                self.met[index].push(goal);
                self.has_learned = true;
                return true;
            }
        }
        false
    }
}
