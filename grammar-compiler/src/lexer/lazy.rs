//! Lazy repetitions: each stops at the first place where its *rest* matches.
//!
//! The rest ends with the regular expression or, if the repetition ends that, with the `token` or `skip`. Most rests
//! begin with a plain closer such as `*/`, and the first that is complete *cuts* the repetition, with no call. Before
//! any other rest stands a *gate*, which calls a copy of it to learn whether to stop. Both act on all of a repetition's
//! nodes in a row, so a repetition that starts again while it is still under way goes on in a scan of its own.

use regex_syntax::hir::Repetition;

use super::classes::{CharSet, meet};
use super::nfa::{Nfa, Node, NodeId};
use crate::collections::{BitSet, Map};
use crate::fixpoint::Reach;

/// One lazy repetition.
pub(super) struct Lazy {
    /// The nodes that stop when it does.
    pub nodes: BitSet,
    exit: NodeId,
    /// The first node of its rest.
    rest: NodeId,
    pub ends_regex: bool,
}

impl Nfa<'_> {
    /// The start of a lazy repetition before `next`. It is greedy until it is [settled](Self::settle).
    pub(super) fn lazy(&mut self, repetition: &Repetition, ends_regex: bool, next: NodeId) -> NodeId {
        let body = |nfa: &mut Self, next| nfa.regex(&repetition.sub, ends_regex, next);
        let exit = self.add(Node::Exit(next));
        let start = self.repeat(0, repetition.max.map(|most| most - repetition.min), exit, &body);
        let enter = self.add(Node::Enter(self.lazies.len(), start));
        self.unsettled.push(self.lazies.len());
        self.lazies.push(Lazy { nodes: (exit..enter).collect(), exit, rest: next, ends_regex });
        self.repeat(repetition.min, Some(repetition.min), enter, &body)
    }

    /// Lets the rests of some repetitions end at `end`. They are taken from those unsettled past the `first` so many.
    pub(super) fn settle(&mut self, first: usize, is_due: fn(&Lazy) -> bool, end: NodeId) {
        let due: Vec<usize> = self.unsettled[first..].iter().copied().filter(|&id| is_due(&self.lazies[id])).collect();
        // Whether a rest matches does not depend on where its own repetitions stop, so its copy has them greedy.
        let exits: Vec<Node> = due.iter().map(|&lazy| self.way_out(lazy, end)).collect();
        for (&lazy, node) in due.iter().zip(exits) {
            self.nodes[self.lazies[lazy].exit] = node;
        }
        self.unsettled.retain(|lazy| !due.contains(lazy));
    }

    fn way_out(&mut self, lazy: usize, end: NodeId) -> Node {
        let rest = self.lazies[lazy].rest;
        if self.is_full() {
            return Node::Exit(rest);
        }
        let nodes = self.reached(rest, &|node| node == end);
        let sure = self.sure_of(&nodes, end);
        let closer = self.reached(rest, &|node| sure.contains(node));
        let first = self.nodes.len();
        if self.has_one_length(rest, &closer) || self.ends_with_a_mark(&closer) {
            let start = self.copy(rest, &closer, &|after| Node::Cut(lazy, after));
            (first..self.nodes.len()).for_each(|node| _ = self.lazies[lazy].nodes.insert(node));
            return Node::Split(vec![start]);
        }
        let start = self.copy(rest, &nodes, &|_| Node::Match(0));
        self.machines.push(start);
        Node::Gate(lazy, self.machines.len() - 1, rest)
    }

    /// The nodes from `start` on, up to but without those that `stop`.
    fn reached(&self, start: NodeId, stop: &dyn Fn(NodeId) -> bool) -> BitSet {
        let mut reach = Reach::new(start);
        while let Some(node) = reach.pop() {
            if !stop(node) {
                self.nodes[node].clone().each_next(&mut |next| reach.add(*next));
            }
        }
        reach.seen.iter().filter(|&node| !stop(node)).collect()
    }

    /// `end`, and those of `nodes` that lead to it whatever the text is.
    fn sure_of(&self, nodes: &BitSet, end: NodeId) -> BitSet {
        let mut sources: Map<NodeId, Vec<NodeId>> = Map::new();
        for node in nodes {
            if let Node::Split(_) | Node::Enter(..) | Node::Exit(_) = self.nodes[node] {
                self.nodes[node].clone().each_next(&mut |next| sources.get_or_default(*next).push(node));
            }
        }
        let mut reach = Reach::new(end);
        while let Some(node) = reach.pop() {
            sources.get(&node).into_iter().flatten().for_each(|&source| reach.add(source));
        }
        reach.seen
    }

    /// Whether all ways through a closer take as many characters, so that the first to start is the first to end.
    fn has_one_length(&self, start: NodeId, closer: &BitSet) -> bool {
        let (mut depths, mut pending) = (Map::new(), vec![(start, 0)]);
        while let Some((node, depth)) = pending.pop() {
            let key = closer.contains(node).then_some(node);
            match (depths.insert(key, depth), &self.nodes[node]) {
                (Some(known), _) if known != depth => return false,
                (known, _) if known.is_some() || key.is_none() => {}
                (_, Node::Take(_, next)) => pending.push((*next, depth + 1)),
                (_, Node::Peek(_, _, next) | Node::End(next)) => pending.push((*next, depth)),
                (_, Node::Split(ways)) => pending.extend(ways.iter().map(|&way| (way, depth))),
                _ => return false,
            }
        }
        true
    }

    /// Whether a closer ends with a character that it has nowhere else, as `\r?\n` does, so that all end at the first.
    fn ends_with_a_mark(&self, closer: &BitSet) -> bool {
        const MOST_NODES: usize = 32;
        let (mut marks, mut others): (Vec<&CharSet>, Vec<&CharSet>) = (Vec::new(), Vec::new());
        for node in closer {
            match &self.nodes[node] {
                Node::Take(set, next) if closer.contains(*next) => others.push(&self.sets[*set]),
                Node::Take(set, _) => marks.push(&self.sets[*set]),
                Node::Split(_) => {}
                _ => return false,
            }
        }
        closer.len() <= MOST_NODES && !marks.iter().any(|mark| others.iter().any(|other| meet(mark, other)))
    }

    /// Copies `nodes`, and returns the new `start`. An edge that leaves them leads to what `beyond` makes of its target.
    fn copy(&mut self, start: NodeId, nodes: &BitSet, beyond: &dyn Fn(NodeId) -> Node) -> NodeId {
        let mut copies: Map<NodeId, NodeId> = Map::new();
        for node in nodes {
            let copy = match self.nodes[node] {
                Node::Enter(lazy, next) if self.unsettled.contains(&lazy) => Node::Split(vec![next]),
                ref other => other.clone(),
            };
            let copy = self.add(copy);
            copies.insert(node, copy);
            self.lazies.iter_mut().filter(|it| it.nodes.contains(node)).for_each(|it| _ = it.nodes.insert(copy));
        }
        let mut redirect = |nfa: &mut Self, node: NodeId| *copies.get_or_insert_with(node, |_| nfa.add(beyond(node)));
        for node in nodes {
            let copy = redirect(self, node);
            let mut changed = self.nodes[copy].clone();
            changed.each_next(&mut |next| *next = redirect(self, *next));
            self.nodes[copy] = changed;
        }
        redirect(self, start)
    }
}

impl Node {
    fn each_next(&mut self, visit: &mut dyn FnMut(&mut NodeId)) {
        match self {
            Self::Split(ways) => ways.iter_mut().for_each(visit),
            Self::Take(_, next)
            | Self::Peek(_, _, next)
            | Self::End(next)
            | Self::Call(_, _, next)
            | Self::Enter(_, next)
            | Self::Exit(next)
            | Self::Cut(_, next)
            | Self::Gate(_, _, next) => visit(next),
            Self::Match(_) | Self::Fact(..) => {}
        }
    }
}
