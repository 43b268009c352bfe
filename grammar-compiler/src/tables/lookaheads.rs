//! LALR(1) lookaheads that carry masks.
//!
//! A *tag* is a terminal with the bits that are forbidden on the right spine of what comes before
//! it. Tags flow from a state's items to the goals that they predict, from a goal to its
//! productions, and along each production to its end, as in the propagation method of the dragon
//! book. A tag does not enter a production that sets one of its bits, and it gathers the mask of
//! each last symbol that it passes.

use std::collections::VecDeque;

use super::automaton::{Automaton, Item, Prediction};
use super::goals::{GoalId, Goals};
use super::work::Work;
use crate::collections::{BitSet, Interner, QuickMap};
use crate::lower::{Lowered, PlainSymbol, Side};
use crate::masks::Bits;

/// Tags flow to `target`, except those that `filter` stops, and gain the mask `gathers`.
#[derive(Clone, Copy, PartialEq)]
struct Edge {
    target: usize,
    filter: usize,
    gathers: usize,
}

/// The tags, and the filters that stop some of them. Mask 0 is empty and filter 0 stops nothing.
struct Tags<'a> {
    lowered: &'a Lowered,
    masks: Interner<BitSet>,
    tags: Interner<(usize, usize)>,
    /// The right bits and the closing lookaheads of a production.
    filters: Interner<(BitSet, Vec<usize>)>,
    stopped: Vec<BitSet>,
}

impl Tags<'_> {
    fn tag(&mut self, terminal: usize, mask: usize) -> usize {
        let known = self.tags.count();
        let tag = self.tags.intern((terminal, mask));
        if tag == known {
            for ((own, lookaheads), stopped) in self.filters.values().iter().zip(&mut self.stopped) {
                let allows = |&index: &usize| self.lowered.lookaheads[index].allows(&self.lowered.terminals[terminal]);
                if own.meets(&self.masks[mask]) || !lookaheads.iter().all(allows) {
                    stopped.insert(tag);
                }
            }
        }
        tag
    }

    fn gathered(&mut self, tags: &BitSet, gathers: usize) -> BitSet {
        let regather = |tag: usize| {
            let (terminal, mask) = self.tags[tag];
            let mask = self.masks.intern(self.masks[mask].union(&self.masks[gathers]));
            self.tag(terminal, mask)
        };
        tags.iter().map(regather).collect()
    }
}

/// What follows the nonterminal after an item's dot.
#[derive(Clone)]
enum Follow {
    /// These tags, from the rest of the production.
    Fixed(BitSet),
    /// Whatever follows the production, with this mask gathered.
    Inherited(usize),
}

/// The flow inside one [`Prediction`], over its goals without their right bits.
struct Inner {
    goals: Interner<GoalId>,
    fixed: Vec<BitSet>,
    edges: Vec<Vec<Edge>>,
    productions: Vec<Vec<usize>>,
}

struct Flow<'a> {
    lowered: &'a Lowered,
    goals: &'a Goals,
    right: BitSet,
    /// A bit that no production sets. It marks the tags of terminals that have to start a line.
    line_break: usize,
    tags: Tags<'a>,
    filter_of: Vec<usize>,
    follows: Vec<Vec<Option<Follow>>>,
    tagged: QuickMap<(BitSet, usize), BitSet>,
    sets: Vec<BitSet>,
    edges: Vec<Vec<Edge>>,
}

/// The productions that a state completes, and on which terminals.
pub type Reductions = Vec<(usize, BitSet)>;

/// The reductions of each state: all, and those on terminals that do not start a line. `None` if `work` runs out.
pub fn compute(
    lowered: &Lowered,
    bits: &Bits,
    goals: &Goals,
    automaton: &Automaton,
    prune: bool,
    work: &mut Work,
) -> Option<[Vec<Reductions>; 2]> {
    let mut flow =
        Flow::new(lowered, goals, bits.count, if prune { bits.on(Side::Right).clone() } else { BitSet::new() });
    let inners: Vec<Inner> =
        automaton.predictions.iter().map(|prediction| flow.inner(prediction, work)).collect::<Option<_>>()?;
    let kernel_nodes: Vec<usize> = automaton.states.iter().map(|state| flow.add_nodes(state.kernel.len())).collect();
    let terminals = lowered.terminals.len();
    let column = |symbol| match symbol {
        PlainSymbol::Terminal(id) => id,
        PlainSymbol::Nonterminal(id) => terminals + id,
    };
    let first_columns: Vec<Option<usize>> =
        lowered.productions.iter().map(|plain| plain.symbols.first().map(|it| column(it.symbol))).collect();
    let mut targets = vec![0; terminals + lowered.nonterminals.len()];

    let mut completions: Vec<Vec<(usize, usize)>> = Vec::new();
    for (state, &kernel_node) in automaton.states.iter().zip(&kernel_nodes) {
        for &(symbol, target) in &state.transitions {
            targets[column(symbol)] = target;
        }
        // A state that reduces whatever follows needs no lookaheads.
        let node_of = |column: usize, item: Item| {
            let (id, target) = (targets[column], &automaton.states[targets[column]]);
            match target.kernel[..] {
                _ if target.only_reduction.is_some() => None,
                [_] => Some(kernel_nodes[id]),
                _ => target.kernel.binary_search(&item).ok().map(|index| kernel_nodes[id] + index),
            }
        };
        let inner = &inners[state.prediction];
        let goal_node = flow.add_nodes(inner.goals.count());
        let mut completed: Vec<(usize, usize)> = Vec::new();
        for (index, &item) in state.kernel.iter().enumerate() {
            let node = kernel_node + index;
            let Some(next) = item.next(lowered) else {
                completed.extend(state.only_reduction.is_none().then_some((item.production as usize, node)));
                continue;
            };
            flow.edges[node].extend(node_of(column(next), item.advanced()).map(|target| Edge {
                target,
                filter: 0,
                gathers: 0,
            }));
            if let Some(goal) = item.goal(goals).and_then(|goal| inner.goals.id(&goals.all[goal].without_right)) {
                match flow.follow(item.production as usize, item.dot as usize) {
                    Follow::Fixed(tags) => _ = flow.sets[goal_node + goal].add(&tags),
                    Follow::Inherited(gathers) => {
                        flow.edges[node].push(Edge { target: goal_node + goal, filter: 0, gathers })
                    }
                }
            }
        }
        for goal in 0..inner.goals.count() {
            flow.sets[goal_node + goal].add(&inner.fixed[goal]);
            let mut edges: Vec<Edge> =
                inner.edges[goal].iter().map(|&edge| Edge { target: goal_node + edge.target, ..edge }).collect();
            for &production in &inner.productions[goal] {
                let target = match first_columns[production] {
                    Some(column) => node_of(column, Item { production: production as u32, dot: 1 }),
                    None => Some(
                        completed.iter().find(|(known, _)| *known == production).map(|&(_, node)| node).unwrap_or_else(
                            || {
                                completed.push((production, flow.add_nodes(1)));
                                flow.sets.len() - 1
                            },
                        ),
                    ),
                };
                if let Some(target) = target {
                    edges.push(Edge { target, filter: flow.filter_of[production], gathers: 0 });
                }
            }
            work.spend(2 + edges.len() + inner.productions[goal].len())?;
            flow.edges[goal_node + goal] = edges;
        }
        completions.push(completed);
    }

    flow.propagate(work)?;
    let reductions = |wanted: &dyn Fn(&BitSet) -> bool| {
        let tags = |node: usize| flow.sets[node].iter().map(|tag| flow.tags.tags[tag]);
        let terminals_at = |node| {
            tags(node).filter(|&(_, mask)| wanted(&flow.tags.masks[mask])).map(|(terminal, _)| terminal).collect()
        };
        completions
            .iter()
            .map(|completed| completed.iter().map(|&(it, node)| (it, terminals_at(node))).collect())
            .collect()
    };
    let has_layout = lowered.productions.iter().any(|plain| !plain.layout.is_empty());
    Some([
        reductions(&|_| true),
        if has_layout { reductions(&|mask| !mask.contains(flow.line_break)) } else { Vec::new() },
    ])
}

impl<'a> Flow<'a> {
    fn new(lowered: &'a Lowered, goals: &'a Goals, line_break: usize, right: BitSet) -> Self {
        let (mut masks, mut filters) = (Interner::default(), Interner::default());
        masks.intern(BitSet::new());
        filters.intern((BitSet::new(), Vec::new()));
        let productions = lowered.productions.iter();
        let filter_of = productions
            .clone()
            .map(|plain| filters.intern((plain.own.intersection(&right), plain.followed_by.clone())))
            .collect();
        let stopped = vec![BitSet::new(); filters.count()];
        Self {
            lowered,
            goals,
            right,
            line_break,
            tags: Tags { lowered, masks, tags: Interner::default(), filters, stopped },
            filter_of,
            follows: productions.map(|plain| vec![None; plain.symbols.len()]).collect(),
            tagged: QuickMap::default(),
            sets: Vec::new(),
            edges: Vec::new(),
        }
    }

    fn add_nodes(&mut self, count: usize) -> usize {
        let first = self.sets.len();
        self.sets.resize(first + count, BitSet::new());
        self.edges.resize(first + count, Vec::new());
        first
    }

    fn follow(&mut self, production: usize, dot: usize) -> Follow {
        if let Some(known) = &self.follows[production][dot] {
            return known.clone();
        }
        let plain = &self.lowered.productions[production];
        let mut mask = plain.symbols[dot].forbidden.intersection(&self.right);
        if plain.starts_a_line(dot + 1) {
            mask.insert(self.line_break);
        }
        let mask = self.tags.masks.intern(mask);
        let follow = if plain.ends.is_some_and(|(_, last)| dot < last) {
            let first = self.goals.first_of_rest(self.lowered, production, dot + 1);
            let tag_all =
                |(first, _): &(BitSet, usize)| first.iter().map(|terminal| self.tags.tag(terminal, mask)).collect();
            Follow::Fixed(self.tagged.get_or_insert_with((first, mask), tag_all).clone())
        } else {
            Follow::Inherited(mask)
        };
        self.follows[production][dot].insert(follow).clone()
    }

    fn inner(&mut self, prediction: &Prediction, work: &mut Work) -> Option<Inner> {
        let all = &self.goals.all;
        let mut goals = Interner::default();
        for goal in &prediction.goals {
            goals.intern(all[goal].without_right);
        }
        let count = goals.count();
        let mut inner = Inner {
            goals,
            fixed: vec![BitSet::new(); count],
            edges: vec![Vec::new(); count],
            productions: vec![Vec::new(); count],
        };
        for index in 0..count {
            work.spend(2 * all[inner.goals[index]].productions.len())?;
            for &(production, below) in &all[inner.goals[index]].productions {
                if !prediction.productions.contains(production) {
                    continue;
                }
                inner.productions[index].push(production);
                let Some(target) = below.and_then(|below| inner.goals.id(&all[below].without_right)) else { continue };
                match self.follow(production, 0) {
                    Follow::Fixed(tags) => _ = inner.fixed[target].add(&tags),
                    Follow::Inherited(gathers) => {
                        let edge = Edge { target, filter: self.filter_of[production], gathers };
                        if !inner.edges[index].contains(&edge) {
                            inner.edges[index].push(edge);
                        }
                    }
                }
            }
        }
        Some(inner)
    }

    /// Sends on only what is new at each node, until nothing is.
    fn propagate(&mut self, work: &mut Work) -> Option<()> {
        let mut sent = vec![BitSet::new(); self.sets.len()];
        let mut is_queued: Vec<bool> = self.sets.iter().map(|set| !set.is_empty()).collect();
        let mut queue: VecDeque<usize> = (0..self.sets.len()).filter(|&node| is_queued[node]).collect();
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            let fresh = self.sets[node].difference(&sent[node]);
            sent[node].add(&fresh);
            work.spend((1 + self.edges[node].len()) * (1 + self.tags.tags.count() / 2048))?;
            let (sets, is_queued) = (self.sets.as_mut_slice(), is_queued.as_mut_slice());
            for &Edge { target, filter, gathers } in &self.edges[node] {
                let stopped = &self.tags.stopped.as_slice()[filter];
                let changed = match gathers {
                    0 => sets[target].add_except(&fresh, stopped),
                    _ => {
                        let passing = fresh.difference(stopped);
                        let known = self.tags.tags.count();
                        let gathered = self.tags.gathered(&passing, gathers);
                        let new_tags = self.tags.tags.count() - known;
                        work.spend(4 * passing.len() + new_tags * self.tags.filters.count())?;
                        sets[target].add(&gathered)
                    }
                };
                if changed && !is_queued[target] {
                    is_queued[target] = true;
                    queue.push_back(target);
                }
            }
        }
        Some(())
    }
}
