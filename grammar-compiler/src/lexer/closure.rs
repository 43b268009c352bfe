//! Follows the edges of the [`Nfa`] that take no character.

use bindwise_runtime::tables::format::{CallKind, column};

use super::classes::Classes;
use super::nfa::{Nfa, Node, NodeId};
use crate::collections::{BitSet, Map, Sorting};

/// How many calls in a row are looked through, to find the characters before which the first is worth making.
const DEEPEST: usize = 80;

pub(super) struct Closure<'a> {
    nfa: &'a Nfa<'a>,
    classes: &'a Classes,
    /// The classes before which some kernels can do anything, once known.
    starts: Map<Vec<NodeId>, BitSet>,
    depth: usize,
    /// How many nodes were visited, as a measure of work.
    pub passed: usize,
}

impl<'a> Closure<'a> {
    pub fn new(nfa: &'a Nfa<'a>, classes: &'a Classes) -> Self {
        Self { nfa, classes, starts: Map::new(), depth: 0, passed: 0 }
    }

    /// The nodes that take, call or match after `kernel`, each with the classes before which it does.
    pub fn leaves(&mut self, kernel: &[NodeId]) -> Vec<(NodeId, BitSet)> {
        let (nfa, classes) = (self.nfa, self.classes);
        let mut reached: Map<NodeId, BitSet> = Map::new();
        let (mut leaves, mut cuts, mut facts, mut pending) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &node in kernel {
            match nfa.nodes[node] {
                Node::Fact(..) => facts.push(node),
                _ => pending.push((node, classes.all.clone())),
            }
        }
        while let Some((id, guard)) = pending.pop() {
            self.passed += 1;
            match nfa.nodes[id] {
                Node::Take(set, _) => leaves.push((id, guard.intersection(&classes.of_set[set]))),
                Node::Match(_) | Node::Call(CallKind::Extern | CallKind::Recall | CallKind::Words, ..) => {
                    leaves.push((id, guard));
                }
                _ if !reached.get_or_default(id).add(&guard) => {}
                Node::Split(ref ways) => pending.extend(ways.iter().map(|&way| (way, guard.clone()))),
                Node::Peek(true, set, next) => pending.push((next, guard.intersection(&classes.of_set[set]))),
                Node::Peek(false, set, next) => pending.push((next, guard.difference(&classes.of_set[set]))),
                Node::End(next) => pending.push((next, guard.intersection(&BitSet::of(column::END)))),
                Node::Enter(lazy, _) if kernel.iter().any(|&node| nfa.lazies[lazy].nodes.contains(node)) => {
                    leaves.push((id, guard));
                }
                Node::Enter(_, next) | Node::Exit(next) => pending.push((next, guard)),
                Node::Cut(lazy, next) => {
                    cuts.push((lazy, guard.clone()));
                    pending.push((next, guard));
                }
                Node::Gate(_, rest, _) => {
                    leaves.push((id, guard.intersection(&self.starts(nfa.machines[rest], &facts))));
                }
                // Most characters show that a machine cannot match, which saves the call.
                Node::Call(kind @ (CallKind::Take | CallKind::Is | CallKind::IsNot), machine, next) => {
                    let starts = self.starts(nfa.machines[machine], &facts);
                    leaves.push((id, guard.intersection(&starts)));
                    pending.extend((kind == CallKind::IsNot).then(|| (next, guard.difference(&starts))));
                }
                Node::Call(kind, callee, next) => match nfa.holds(kind, callee, &facts) {
                    Some(holds) => pending.extend(holds.then_some((next, guard))),
                    None => leaves.push((id, guard.intersection(&self.starts(next, &facts)))),
                },
                Node::Fact(..) => {}
            }
        }
        for (lazy, before) in cuts {
            let inside = leaves.iter_mut().filter(|(id, _)| nfa.lazies[lazy].nodes.contains(*id));
            inside.for_each(|(_, guard)| *guard = guard.difference(&before));
        }
        self.add_facts(&mut leaves);
        leaves.order_by_key(|&(id, _)| id);
        leaves
    }

    /// Where a pattern that looks behind takes a character, the next row has to know which sets that is in.
    fn add_facts(&self, leaves: &mut Vec<(NodeId, BitSet)>) {
        let nfa = self.nfa;
        for watch in &nfa.watches {
            let mut taken = BitSet::new();
            let takes = |id: NodeId| watch.nodes.contains(&id) && matches!(nfa.nodes[id], Node::Take(..));
            leaves.iter().filter(|(id, _)| takes(*id)).for_each(|(_, guard)| _ = taken.add(guard));
            let set = &self.classes.of_set[watch.set];
            leaves.extend([(watch.facts[0], taken.difference(set)), (watch.facts[1], taken.intersection(set))]);
        }
    }

    /// The classes before which a node can do anything.
    fn starts(&mut self, node: NodeId, facts: &[NodeId]) -> BitSet {
        let kernel = [&[node], facts].concat();
        if let Some(known) = self.starts.get(&kernel) {
            return known.clone();
        } else if self.depth == DEEPEST {
            return self.classes.all.clone();
        }
        self.starts.insert(kernel.clone(), self.classes.all.clone());
        self.depth += 1;
        let mut starts = BitSet::new();
        self.leaves(&kernel).iter().for_each(|(_, guard)| _ = starts.add(guard));
        self.depth -= 1;
        self.starts.insert(kernel, starts.clone());
        starts
    }
}
