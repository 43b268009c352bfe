//! The LR(0) automaton, in which a state predicts only what its goals allow.

use super::goals::{GoalId, Goals};
use super::work::Work;
use crate::collections::{BitSet, Map, Set, Sorting};
use crate::lower::{Lowered, PlainSymbol};

/// A production with so many of its symbols matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: u32,
    /// How many symbols are matched.
    pub dot: u32,
}

/// One state.
pub struct State {
    /// The items that it was entered with, sorted.
    pub kernel: Vec<Item>,
    /// Its index into [`Automaton::predictions`].
    pub prediction: usize,
    /// The state after each symbol, sorted by symbol.
    pub transitions: Vec<(PlainSymbol, usize)>,
    /// The production that it completes, if that is all it does and any token may follow.
    pub only_reduction: Option<usize>,
}

/// All that some goals predict. Many states share one.
pub struct Prediction {
    /// The goals, with those under them.
    pub goals: BitSet,
    /// Their productions.
    pub productions: BitSet,
    /// The items after each first symbol, and the state with just those items once it is known.
    successors: Vec<(PlainSymbol, Vec<Item>, Option<usize>)>,
}

/// The states. The first ones start the entry points.
pub struct Automaton {
    /// The states, by id.
    pub states: Vec<State>,
    /// What they predict.
    pub predictions: Vec<Prediction>,
}

impl Item {
    /// The symbol after the dot.
    pub fn next(self, lowered: &Lowered) -> Option<PlainSymbol> {
        lowered.productions[self.production as usize].symbols.get(self.dot as usize).map(|it| it.symbol)
    }

    /// The goal of that symbol, if it is a nonterminal.
    pub fn goal(self, goals: &Goals) -> Option<GoalId> {
        goals.of_symbols[self.production as usize].get(self.dot as usize).copied().flatten()
    }

    /// The item with one more symbol matched.
    #[must_use]
    pub fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

impl State {
    /// The state after `symbol`.
    pub fn after(&self, symbol: PlainSymbol) -> Option<usize> {
        self.transitions.binary_search_by_key(&symbol, |&(on, _)| on).ok().map(|index| self.transitions[index].1)
    }
}

impl Prediction {
    fn new(lowered: &Lowered, goals: &Goals, roots: &BitSet, work: &mut Work) -> Self {
        let (mut reached, mut productions) = (BitSet::new(), BitSet::new());
        for root in roots {
            if !reached.contains(root) {
                let closure = goals.closure(root);
                work.spend(2 * closure.len());
                reached.add(&closure);
            }
        }
        reached.iter().for_each(|goal| _ = productions.add(&goals.all[goal].allowed));
        work.spend(4 * productions.len());
        let items = productions.iter().map(|production| Item { production: production as u32, dot: 0 });
        let groups = by_next_symbol(lowered, items).into_entries();
        let successors = groups.into_iter().map(|(symbol, items)| (symbol, items, None)).collect();
        Self { goals: reached, productions, successors }
    }
}

fn by_next_symbol(lowered: &Lowered, items: impl Iterator<Item = Item>) -> Map<PlainSymbol, Vec<Item>> {
    let mut groups: Map<PlainSymbol, Vec<Item>> = Map::new();
    for item in items {
        if let Some(symbol) = item.next(lowered) {
            groups.get_or_default(symbol).push(item.advanced());
        }
    }
    groups
}

impl Automaton {
    /// Builds the automaton.
    ///
    /// # Errors
    ///
    /// The production that is in the most states, if more than `most` of them look at a token or `work` runs out.
    pub(super) fn new(lowered: &Lowered, goals: &Goals, most: usize, work: &mut Work) -> Result<Self, usize> {
        let mut kernels: Set<Vec<Item>> = Set::new();
        for entry in 0..lowered.entries {
            let productions = &lowered.nonterminals[entry].productions;
            let mut kernel: Vec<Item> = productions.iter().map(|&it| Item { production: it as u32, dot: 0 }).collect();
            // An entry point with no sentence still needs a state of its own.
            kernel.extend(kernel.is_empty().then_some(Item { production: u32::MAX, dot: entry as u32 }));
            kernels.intern(kernel);
        }
        let mut automaton = Self { states: Vec::new(), predictions: Vec::new() };
        let mut roots: Set<BitSet> = Set::new();
        let mut looking = 0;
        while automaton.states.len() < kernels.len() {
            let mut kernel = kernels[automaton.states.len()].clone();
            kernel.retain(|item| item.production != u32::MAX);
            let prediction = roots.intern(kernel.iter().filter_map(|item| item.goal(goals)).collect());
            if prediction == automaton.predictions.len() {
                automaton.predictions.push(Prediction::new(lowered, goals, &roots[prediction], work));
            }

            let mut advanced = by_next_symbol(lowered, kernel.iter().copied());
            let mut transitions = Vec::new();
            for (symbol, predicted, known) in &mut automaton.predictions[prediction].successors {
                let target = match advanced.get_mut(symbol).map(std::mem::take) {
                    None => *known.get_or_insert_with(|| kernels.intern(predicted.clone())),
                    Some(mut items) => {
                        items.extend_from_slice(predicted);
                        items.order();
                        work.spend(2 * items.len());
                        kernels.intern(items)
                    }
                };
                transitions.push((*symbol, target));
            }
            for (symbol, items) in advanced.into_entries().into_iter().filter(|(_, items)| !items.is_empty()) {
                let index = transitions.partition_point(|&(earlier, _)| earlier < symbol);
                transitions.insert(index, (symbol, kernels.intern(items)));
            }

            let is_finished = kernel.len() == 1 && kernel[0].next(lowered).is_none();
            let only_reduction = is_finished.then(|| kernel[0].production as usize);
            let only_reduction = only_reduction.filter(|&it| {
                let plain = &lowered.productions[it];
                plain.followed_by.is_empty() && plain.glued_tails.is_empty()
            });
            looking += usize::from(only_reduction.is_none());
            let steps = 4 * kernel.len() + transitions.len();
            automaton.states.push(State { kernel, prediction, transitions, only_reduction });
            if looking > most || work.spend(steps).is_none() {
                return Err(automaton.commonest_production(lowered));
            }
        }
        Ok(automaton)
    }

    /// The production that is in the most states.
    pub fn commonest_production(&self, lowered: &Lowered) -> usize {
        let mut counts = vec![0_usize; lowered.productions.len()];
        for item in self.states.iter().flat_map(|state| &state.kernel) {
            counts[item.production as usize] += 1;
        }
        (0..counts.len()).max_by_key(|&production| counts[production]).unwrap_or(0)
    }
}
