//! The graph-structured stack, which grows out of the flat stack, and the forest on its edges.

use alloc::vec::Vec;

use super::super::frame::Entry;
use super::super::{Exceeded, Parser};
use crate::scan::{Match, Token};

/// The end of a linked list.
pub(super) const NIL: u32 = u32::MAX;
const FLAT: u32 = 1 << 31;

/// A stack node: an entry of the flat stack, or a node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NodeId(pub(super) u32);

/// A tree: an entry of the flat stack, whose value is built already, or a tree of the forest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TreeId(pub(super) u32);

impl NodeId {
    pub fn flat(index: usize) -> Self {
        Self(index as u32 | FLAT)
    }

    /// Its index in the graph, if it is not on the flat stack.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn as_flat(self) -> Option<usize> {
        (self.0 & FLAT != 0).then_some((self.0 & !FLAT) as usize)
    }
}

impl TreeId {
    #[inline]
    pub(super) fn as_flat(self) -> Option<usize> {
        NodeId(self.0).as_flat()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub state: u32,
    /// The end of the last token taken.
    pub position: u32,
    /// Its newest edge.
    pub edges: u32,
    /// Whether more than one stack is known to end here.
    pub forked: bool,
    /// Whether an empty tree leads from another node down to this one.
    pub under_empty: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub target: NodeId,
    pub tree: TreeId,
    /// The same node's next older edge.
    pub next: u32,
    /// The least position of this edge's target and all older ones', which cuts searches short.
    pub lowest: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Tree {
    /// For a token, `state` is the state after it.
    pub entry: Entry,
    /// The production, or the terminal if `children` is [`NIL`].
    pub label: u16,
    pub children: u32,
    /// Another tree for the same text, between the same stack nodes and with the same mask.
    pub alternative: u32,
}

/// The arenas and scratch lists of GLR. They keep their capacity from one conflict to the next.
#[derive(Default)]
pub(crate) struct Graph {
    /// How often the graph was cleared, which tells a node from earlier ones with its id.
    pub episode: u32,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) trees: Vec<Tree>,
    pub(super) children: Vec<TreeId>,
    /// Whether any tree has an alternative.
    pub(super) packed: bool,
    /// The tree of the whole input.
    pub(super) root: Option<TreeId>,
    /// The nodes that wait for their next token.
    pub(super) heads: Vec<NodeId>,
    pub(super) active: Vec<NodeId>,
    pub(super) phase: super::phase::Phase,
    pub(super) trials: super::trials::Trials,
    pub(super) replay: Vec<(TreeId, bool)>,
    pub choices: Vec<(Token, NodeId)>,
    pub matches: Vec<Match>,
    pub steering: super::Steering,
    /// The furthest offset at which readings found no token, and their nodes.
    pub dead_end: (u32, Vec<NodeId>),
}

impl Graph {
    pub fn clear(&mut self) {
        self.episode = self.episode.wrapping_add(1);
        self.nodes.clear();
        self.edges.clear();
        self.trees.clear();
        self.children.clear();
        self.heads.clear();
        self.choices.clear();
        self.packed = false;
        self.root = None;
        self.dead_end.0 = 0;
        self.dead_end.1.clear();
    }

    pub fn note_dead_end(&mut self, node: NodeId, at: u32) {
        if at > self.dead_end.0 {
            self.dead_end.0 = at;
            self.dead_end.1.clear();
        }
        if at == self.dead_end.0 {
            self.dead_end.1.push(node);
        }
    }

    pub(super) fn add_node(&mut self, state: u32, position: u32) -> NodeId {
        self.nodes.push(Node { state, position, edges: NIL, forked: false, under_empty: false });
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub(super) fn add_tree(&mut self, entry: Entry, label: u16, children: Option<&[TreeId]>) -> TreeId {
        let first = children.map_or(NIL, |_| self.children.len() as u32);
        self.children.extend_from_slice(children.unwrap_or_default());
        self.trees.push(Tree { entry, label, children: first, alternative: NIL });
        TreeId(self.trees.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn is_forked(&self, node: NodeId) -> bool {
        node.as_flat().is_none() && self.nodes[node.0 as usize].forked
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.edges[..])
            + size_of_val(&self.trees[..])
            + size_of_val(&self.children[..])
    }
}

impl Parser<'_, '_> {
    /// A node's state and position.
    #[inline]
    pub(crate) fn place(&self, node: NodeId) -> (u32, u32) {
        match node.as_flat() {
            Some(index) => (self.stack[index].state, self.stack[index].end),
            None => (self.graph.nodes[node.0 as usize].state, self.graph.nodes[node.0 as usize].position),
        }
    }

    #[inline]
    pub(super) fn entry_of(&self, tree: TreeId) -> Entry {
        match tree.as_flat() {
            Some(index) => self.stack[index],
            None => self.graph.trees[tree.0 as usize].entry,
        }
    }

    /// The entry on a node's newest edge.
    #[inline]
    pub(crate) fn entry_under(&self, node: NodeId) -> Entry {
        self.entry_of(self.first_edge(node).tree)
    }

    /// A node's newest edge. That of the flat stack's bottom leads nowhere, and is never followed.
    #[inline]
    pub(super) fn first_edge(&self, node: NodeId) -> Edge {
        match node.as_flat() {
            Some(index) => {
                Edge { target: NodeId::flat(index.saturating_sub(1)), tree: TreeId(node.0), next: NIL, lowest: 0 }
            }
            None => self.graph.edges[self.graph.nodes[node.0 as usize].edges as usize],
        }
    }

    #[inline]
    pub(super) fn next_edge(&self, edge: Edge) -> Option<Edge> {
        self.graph.edges.get(edge.next as usize).copied()
    }

    pub(super) fn add_edge(&mut self, node: NodeId, target: NodeId, tree: TreeId) -> Edge {
        let next = self.graph.nodes[node.0 as usize].edges;
        let older = self.graph.edges.get(next as usize).map_or(u32::MAX, |edge| edge.lowest);
        let edge = Edge { target, tree, next, lowest: older.min(self.place(target).1) };
        let forked = next != NIL || self.graph.is_forked(target);
        let record = &mut self.graph.nodes[node.0 as usize];
        record.forked = forked;
        record.edges = self.graph.edges.len() as u32;
        self.graph.edges.push(edge);
        edge
    }

    pub(super) fn check_memory(&self) -> Result<(), Exceeded> {
        let graph = &self.graph;
        if (graph.nodes.len() | graph.trees.len() | graph.edges.len() | graph.children.len() | self.stack.len()) >> 30
            != 0
        {
            return Err(Exceeded::Memory);
        }
        self.budget.hold_since(self.top().end as usize, graph.bytes())?;
        // These outlast a stretch, and are slower to count.
        if graph.trees.len() >= 1024 {
            let states = self.matcher.hooks.as_ref().map_or(0, |hooks| hooks.bytes());
            let kept = graph.trials.bytes() + self.wide_masks.bytes() + self.layout.bytes() + states;
            self.budget.hold_since(0, graph.bytes() + kept)?;
        }
        Ok(())
    }

    /// Lists the paths of `length` edges down from `node`: where each ends, and its entries from left to right.
    pub(crate) fn paths(
        &mut self,
        node: NodeId,
        length: usize,
        ends: &mut Vec<NodeId>,
        entries: &mut Vec<Entry>,
    ) -> Result<(), Exceeded> {
        ends.clear();
        entries.clear();
        self.graph.phase.path.clear();
        loop {
            self.budget.spend(1 + length)?;
            ends.push(self.descend(node, length));
            entries.extend(self.graph.phase.path.iter().rev().map(|edge| self.entry_of(edge.tree)));
            if !self.turn(0) {
                return Ok(());
            }
        }
    }

    /// Copies the stacks that end in `node` down to their first fork, once for each way on from it.
    pub(crate) fn take_apart(&mut self, node: NodeId) -> Result<Vec<NodeId>, Exceeded> {
        let mut chain = Vec::new();
        let mut fork = node;
        let mut edge = self.first_edge(fork);
        while edge.next == NIL && fork.as_flat().is_none() {
            chain.push((fork, edge.tree));
            fork = edge.target;
            edge = self.first_edge(fork);
        }
        let mut parts = Vec::new();
        let mut way = Some(edge);
        while let Some(edge) = way {
            self.budget.spend(1 + chain.len())?;
            self.check_memory()?;
            let mut below = edge.target;
            for (original, tree) in core::iter::once((fork, edge.tree)).chain(chain.iter().rev().copied()) {
                let (state, position) = self.place(original);
                let copy = self.graph.add_node(state, position);
                self.add_edge(copy, below, tree);
                below = copy;
            }
            parts.push(below);
            way = self.next_edge(edge);
        }
        Ok(parts)
    }
}
