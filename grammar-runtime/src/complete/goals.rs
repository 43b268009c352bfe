//! What can stand in a place, under the masks that hold there.

use alloc::vec;
use alloc::vec::Vec;

use crate::engine::Language;
use crate::tables::Production;

/// How deep the search for a goal's text goes before it trusts that there is one.
const DEEPEST: usize = 64;

/// A symbol in a place, with the bits that its node must not carry.
#[derive(Clone)]
pub(super) struct Goal {
    pub symbol: u16,
    pub forbidden: Vec<u64>,
}

impl Goal {
    /// Whether it allows all that `other` does.
    fn covers(&self, other: &Self) -> bool {
        if self.symbol != other.symbol {
            return false;
        }
        for word in 0..self.forbidden.len() {
            if self.forbidden[word] & !other.forbidden[word] != 0 {
                return false;
            }
        }
        true
    }
}

/// Answers questions about goals, and counts the steps that they take.
pub(super) struct Goals<'t> {
    language: &'t Language<'t>,
    /// For each nonterminal, the goals that some text meets, and those for which none was found.
    met: Vec<Vec<Goal>>,
    unmet: Vec<Vec<Goal>>,
    /// The nonterminals of the goals that the current search has added to `unmet`.
    doubted: Vec<u16>,
    has_learned: bool,
    pub steps: usize,
}

impl<'t> Goals<'t> {
    pub fn new(language: &'t Language<'t>, nonterminals: usize) -> Self {
        let met = vec![Vec::new(); nonterminals];
        Self { language, unmet: met.clone(), met, doubted: Vec::new(), has_learned: false, steps: 0 }
    }

    fn viewed(&self, production: Production<'_>) -> crate::grammar::Production<'t> {
        self.language.grammar().production(crate::grammar::ProductionId(self.language.tables.id_of(production)))
    }

    /// The goal of one symbol of a production whose own node must not carry `outer`.
    pub fn of_symbol(&self, production: Production<'_>, position: usize, outer: &[u64]) -> Goal {
        let mut forbidden = outer.to_vec();
        for (word, bits) in forbidden.iter_mut().enumerate() {
            *bits = self.viewed(production).forbidden_word(position, word, *bits);
        }
        Goal { symbol: self.language.tables.symbol_at(production, position), forbidden }
    }

    /// Adds the goal of a nonterminal, unless one that is there covers it.
    pub fn want(&mut self, goals: &mut Vec<Goal>, goal: Goal) {
        self.steps += goals.len() / 16;
        let is_terminal = usize::from(goal.symbol) < self.language.tables.terminal_count;
        if !is_terminal && !goals.iter().any(|known| known.covers(&goal)) {
            goals.push(goal);
        }
    }

    /// The productions that can begin one of the goals, or if `whole` be all of it, each with the index of its goal.
    /// The goals of their first symbols are added.
    pub fn predict(&mut self, goals: &mut Vec<Goal>, whole: bool) -> Vec<(u16, usize)> {
        let tables = &self.language.tables;
        let (mut predicted, mut next) = (Vec::new(), 0);
        while let Some(goal) = goals.get(next).cloned() {
            for id in tables.nonterminal(goal.symbol - tables.terminal_count as u16).productions {
                let production = tables.production(id);
                if production.arity() > 0 && self.can_finish(production, 0, &goal.forbidden) {
                    predicted.push((id, next));
                    if !whole || production.arity() == 1 {
                        self.want(goals, self.of_symbol(production, 0, &goal.forbidden));
                    }
                    if !whole && (1..production.arity()).contains(&production.first()) {
                        self.want(goals, self.of_symbol(production, production.first(), &goal.forbidden));
                    }
                }
            }
            next += 1;
        }
        predicted
    }

    /// Whether a production's symbols from `dot` on have a text that gives its node no bit of `outer`.
    pub fn can_finish(&mut self, production: Production<'_>, dot: usize, outer: &[u64]) -> bool {
        loop {
            self.has_learned = false;
            let can_finish = self.search_rest(production, dot, outer, DEEPEST);
            // A goal may have failed only because one that it needs was not yet known to be met.
            while let Some(nonterminal) = self.doubted.pop() {
                if self.has_learned {
                    self.unmet[usize::from(nonterminal)].pop();
                }
            }
            if can_finish || !self.has_learned {
                return can_finish;
            }
        }
    }

    fn search_rest(&mut self, production: Production<'_>, dot: usize, outer: &[u64], depth: usize) -> bool {
        self.steps += 1;
        if !self.viewed(production).avoids(outer) {
            return false;
        }
        for position in dot..production.arity() {
            if let Some(nonterminal) = self.language.tables.nonterminal_at(production, position)
                && !self.search(nonterminal, self.of_symbol(production, position, outer), depth)
            {
                return false;
            }
        }
        true
    }

    /// Whether some text meets a goal. At depth 0 it only looks up what is known.
    fn search(&mut self, nonterminal: u16, goal: Goal, depth: usize) -> bool {
        let (tables, index) = (&self.language.tables, usize::from(nonterminal));
        self.steps += (self.met[index].len() + self.unmet[index].len()) / 16;
        if self.met[index].iter().any(|known| goal.covers(known)) {
            return true;
        } else if depth == 0 || self.unmet[index].iter().any(|known| known.covers(&goal)) {
            return false;
        } else if depth == 1 {
            return true;
        }
        self.unmet[index].push(goal.clone());
        self.doubted.push(nonterminal);
        // An atom is found before any operator is looked into.
        for depth in [0, depth - 1] {
            for id in tables.nonterminal(nonterminal).productions {
                if self.search_rest(tables.production(id), 0, &goal.forbidden, depth) {
                    self.met[index].push(goal);
                    self.has_learned = true;
                    return true;
                }
            }
        }
        false
    }
}
