//! LALR(1) lookaheads that carry masks.
//!
//! A *tag* is a terminal with the bits that are forbidden on the right spine of what comes before
//! it. Tags flow from a state's items to the goals that they predict, from a goal to its
//! productions, and along each production to its end, as in the propagation method of the dragon
//! book. A tag does not enter a production that sets one of its bits, and it gathers the mask of
//! each last symbol that it passes.

use super::Reductions;
use super::automaton::{Automaton, Item, Prediction};
use super::gaps::{AfterGap, GapReductions};
use super::goals::{GoalId, Goals};
use super::work::Work;
use crate::collections::{BitSet, Map, Set};
use crate::fixpoint::Spread;
use crate::lower::{Lowered, Plain, Side};
use crate::masks::Bits;

/// Tags flow to `target`, except those that `filter` stops, and gain the mask `gathers`.
#[derive(Clone, Copy, PartialEq)]
struct Edge {
    target: usize,
    filter: usize,
    gathers: usize,
}

/// What follows the nonterminal after an item's dot.
#[derive(Clone)]
enum Follow {
    /// These tags, from the rest of the production.
    Fixed(BitSet),
    /// Whatever follows the production, with this mask gathered.
    Inherited(usize),
}

/// The tags that each vertex starts with, and the edges that leave it.
#[derive(Default)]
struct Graph {
    tags: Vec<BitSet>,
    edges: Vec<Vec<Edge>>,
}

impl Graph {
    /// Adds so many vertices, and returns the first.
    fn grow(&mut self, count: usize) -> usize {
        let first = self.tags.len();
        self.tags.resize(first + count, BitSet::new());
        self.edges.resize(first + count, Vec::new());
        first
    }

    /// Gives the goal `target` what follows it in an item, whose own tags come from `source` through `filter`.
    fn link(&mut self, source: usize, filter: usize, follow: &Follow, target: usize) {
        match *follow {
            Follow::Fixed(ref tags) => _ = self.tags[target].add(tags),
            Follow::Inherited(gathers) if self.edges[source].contains(&Edge { target, filter, gathers }) => {}
            Follow::Inherited(gathers) => self.edges[source].push(Edge { target, filter, gathers }),
        }
    }
}

/// The graph among the goals of one [`Prediction`], which each state with that prediction copies.
struct Predicted {
    /// The vertices: the goals without their right bits.
    goals: Set<GoalId>,
    graph: Graph,
    /// The productions of each.
    productions: Vec<Vec<usize>>,
}

/// Numbers the tags, and knows which productions each can enter. Mask 0 is empty and filter 0 stops nothing.
struct Tagger<'a> {
    lowered: &'a Lowered,
    goals: &'a Goals,
    /// The bits that tags carry.
    right: BitSet,
    /// A bit that no production sets. It marks the tags of terminals that have to start a line.
    line_break: usize,
    /// Another, for those that come after a production which [yields](Plain::yields).
    yielded: usize,
    /// With `line_break`, the kind of gap that the tags are for.
    gap: Option<&'a AfterGap<'a>>,
    masks: Set<BitSet>,
    /// Each tag's terminal and mask.
    tags: Set<(usize, usize)>,
    /// The right bits of a production, and the terminals that its closing lookaheads refuse.
    filters: Set<(BitSet, BitSet)>,
    /// By production, its filter.
    filter_of: Vec<usize>,
    /// By filter, the tags that it stops.
    stopped: Vec<BitSet>,
    /// By production and dot, what follows, once it is known.
    follows: Vec<Vec<Option<Follow>>>,
    /// The tags of some terminals with one mask.
    tagged: Map<(BitSet, usize), BitSet>,
}

/// The reductions of each state: all, and those on terminals that do not start a line. `None` if `work` runs out.
pub fn compute(
    lowered: &Lowered,
    bits: &Bits,
    (goals, automaton): (&Goals, &Automaton),
    gap: Option<&AfterGap<'_>>,
    prune: bool,
    work: &mut Work,
) -> Option<(GapReductions, Vec<Reductions>)> {
    let mut tagger =
        Tagger::new(lowered, goals, gap, bits.count, if prune { bits.on(Side::Right).clone() } else { BitSet::new() });
    let mut graph = Graph::default();
    let completions = tagger.link_states(automaton, &mut graph, work)?;
    let tags = tagger.propagate(graph, work)?;
    let reductions = |without: Option<usize>| {
        let fits = |&(_, mask): &(usize, usize)| without.is_none_or(|bit| !tagger.masks[mask].contains(bit));
        let terminals = |tags: &BitSet| tags.iter().map(|tag| tagger.tags[tag]).filter(fits).map(|tag| tag.0).collect();
        let reduction = |&(production, vertex): &(usize, usize)| {
            let is_out = without == Some(tagger.yielded) && lowered.productions[production].yields;
            (production, if is_out { BitSet::new() } else { terminals(&tags[vertex]) })
        };
        completions.iter().map(|completed| completed.iter().map(reduction).collect()).collect()
    };
    let has_layout = lowered.productions.iter().any(|plain| !plain.layout.is_empty());
    let firm = if gap.is_some() { reductions(Some(tagger.yielded)) } else { Vec::new() };
    let same_line = if has_layout { reductions(Some(tagger.line_break)) } else { Vec::new() };
    Some((GapReductions { all: reductions(None), firm }, same_line))
}

impl<'a> Tagger<'a> {
    fn new(
        lowered: &'a Lowered,
        goals: &'a Goals,
        gap: Option<&'a AfterGap<'a>>,
        line_break: usize,
        right: BitSet,
    ) -> Self {
        let (masks, mut filters) = (Set::from_iter([BitSet::new()]), Set::from_iter([(BitSet::new(), BitSet::new())]));
        let mut refusals: Map<&[usize], BitSet> = Map::new();
        let filter = |(id, plain): (usize, &'a Plain)| {
            let is_refused = |&terminal: &usize| {
                !plain.followed_by.iter().all(|&index| lowered.terminals[terminal].obeys(&lowered.lookaheads[index]))
            };
            let all = |_: &_| (0..lowered.terminals.len()).filter(is_refused).collect();
            let refused = match gap {
                Some(gap) => gap.refused_after(id),
                None => refusals.get_or_insert_with(&plain.followed_by, all).clone(),
            };
            filters.intern((plain.own.intersection(&right), refused))
        };
        let filter_of = lowered.productions.iter().enumerate().map(filter).collect();
        let follows = lowered.productions.iter().map(|plain| vec![None; plain.symbols.len()]).collect();
        let (stopped, tags, tagged) = (vec![BitSet::new(); filters.len()], Set::new(), Map::new());
        Self {
            lowered,
            goals,
            right,
            line_break,
            yielded: line_break + 1,
            gap,
            masks,
            tags,
            filters,
            filter_of,
            stopped,
            follows,
            tagged,
        }
    }

    fn tag(&mut self, terminal: usize, mask: usize) -> usize {
        let known = self.tags.len();
        let tag = self.tags.intern((terminal, mask));
        if tag == known {
            for ((own, refused), stopped) in self.filters.values().iter().zip(&mut self.stopped) {
                if own.meets(&self.masks[mask]) || refused.contains(terminal) {
                    stopped.insert(tag);
                }
            }
        }
        tag
    }

    /// The tag that has the mask `gathers` as well.
    fn gather(&mut self, tag: usize, gathers: usize) -> usize {
        let (terminal, mask) = self.tags[tag];
        let mask = self.masks.intern(self.masks[mask].union(&self.masks[gathers]));
        self.tag(terminal, mask)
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
        let is_inner = plain.ends.is_some_and(|(_, last)| dot < last);
        if plain.yields && !is_inner {
            mask.insert(self.yielded);
        }
        let mask = self.masks.intern(mask);
        let follow = if is_inner {
            let mut first = self.goals.first_of_rest(self.lowered, production, dot + 1);
            if let Some(gap) = self.gap {
                first = first.intersection(&gap.rest(plain, dot + 1).0);
            }
            let key = (first, mask);
            let known = self.tagged.get(&key).cloned();
            let tags = known.unwrap_or_else(|| key.0.iter().map(|terminal| self.tag(terminal, mask)).collect());
            Follow::Fixed(self.tagged.get_or_insert_with(key, |_| tags).clone())
        } else {
            Follow::Inherited(mask)
        };
        self.follows[production][dot].insert(follow).clone()
    }

    fn link_prediction(&mut self, prediction: &Prediction, work: &mut Work) -> Option<Predicted> {
        let all = &self.goals.all;
        let goals: Set<GoalId> = prediction.goals.iter().map(|goal| all[goal].without_right).collect();
        let (mut graph, mut productions) = (Graph::default(), vec![Vec::new(); goals.len()]);
        graph.grow(goals.len());
        for (source, &goal) in goals.values().iter().enumerate() {
            work.spend(2 * all[goal].productions.len())?;
            for &(production, below) in all[goal].productions.iter().filter(|it| prediction.productions.contains(it.0))
            {
                productions[source].push(production);
                if let Some(target) = below.and_then(|below| goals.id(&all[below].without_right)) {
                    graph.link(source, self.filter_of[production], &self.follow(production, 0), target);
                }
            }
        }
        Some(Predicted { goals, graph, productions })
    }

    /// Adds a vertex for each item and goal of each state. Returns each state's reductions, with their vertices.
    fn link_states(
        &mut self,
        automaton: &Automaton,
        graph: &mut Graph,
        work: &mut Work,
    ) -> Option<Vec<Vec<(usize, usize)>>> {
        let (lowered, goals, states) = (self.lowered, self.goals, &automaton.states);
        let predictions: Vec<Predicted> =
            automaton.predictions.iter().map(|it| self.link_prediction(it, work)).collect::<Option<_>>()?;
        let first_items: Vec<usize> = states.iter().map(|state| graph.grow(state.kernel.len())).collect();
        let first_symbols: Vec<Option<usize>> = lowered
            .productions
            .iter()
            .map(|plain| plain.symbols.first().map(|it| lowered.index_of(it.symbol)))
            .collect();
        let mut after = vec![0; lowered.terminals.len() + lowered.nonterminals.len()];
        let mut completions = Vec::new();
        for (state, &first_item) in states.iter().zip(&first_items) {
            state.transitions.iter().for_each(|&(symbol, target)| after[lowered.index_of(symbol)] = target);
            // The vertex of an item in the state after a symbol. A state that reduces whatever follows needs none.
            let vertex_after = |symbol: usize, item: Item| {
                let (first, target) = (first_items[after[symbol]], &states[after[symbol]]);
                match target.kernel[..] {
                    _ if target.only_reduction.is_some() => None,
                    [_] => Some(first),
                    _ => target.kernel.binary_search(&item).ok().map(|index| first + index),
                }
            };
            let predicted = &predictions[state.prediction];
            let first_goal = graph.grow(predicted.goals.len());
            let mut completed = Vec::new();
            for (&item, vertex) in state.kernel.iter().zip(first_item..) {
                let Some(next) = item.next(lowered) else {
                    completed.extend(state.only_reduction.is_none().then_some((item.production as usize, vertex)));
                    continue;
                };
                let target = vertex_after(lowered.index_of(next), item.advanced());
                graph.edges[vertex].extend(target.map(|target| Edge { target, filter: 0, gathers: 0 }));
                if let Some(goal) = item.goal(goals).and_then(|it| predicted.goals.id(&goals.all[it].without_right)) {
                    graph.link(vertex, 0, &self.follow(item.production as usize, item.dot as usize), first_goal + goal);
                }
            }
            for (goal, productions) in predicted.productions.iter().enumerate() {
                let copy = |&edge: &Edge| Edge { target: first_goal + edge.target, ..edge };
                let mut edges: Vec<Edge> = predicted.graph.edges[goal].iter().map(copy).collect();
                for &production in productions {
                    let target = match first_symbols[production] {
                        Some(symbol) => vertex_after(symbol, Item { production: production as u32, dot: 1 }),
                        None => completed.iter().find(|it| it.0 == production).map(|it| it.1).or_else(|| {
                            completed.push((production, graph.tags.len()));
                            Some(graph.grow(1))
                        }),
                    };
                    if let Some(target) = target {
                        edges.push(Edge { target, filter: self.filter_of[production], gathers: 0 });
                    }
                }
                work.spend(2 + edges.len() + productions.len())?;
                graph.tags[first_goal + goal].add(&predicted.graph.tags[goal]);
                graph.edges[first_goal + goal] = edges;
            }
            completions.push(completed);
        }
        Some(completions)
    }

    /// All the tags that reach each vertex.
    fn propagate(&mut self, graph: Graph, work: &mut Work) -> Option<Vec<BitSet>> {
        let mut spread = Spread::new(graph.tags);
        while let Some((vertex, new)) = spread.pop() {
            work.spend((1 + graph.edges[vertex].len()) * (1 + self.tags.len() / 2048))?;
            for &Edge { target, filter, gathers } in &graph.edges[vertex] {
                let stopped = &self.stopped.as_slice()[filter];
                if gathers == 0 {
                    spread.send(target, &new, stopped);
                } else {
                    let (passing, known) = (new.difference(stopped), self.tags.len());
                    spread.send(target, &passing.iter().map(|tag| self.gather(tag, gathers)).collect(), &BitSet::new());
                    work.spend(4 * passing.len() + (self.tags.len() - known) * self.filters.len())?;
                }
            }
        }
        Some(spread.sets)
    }
}
