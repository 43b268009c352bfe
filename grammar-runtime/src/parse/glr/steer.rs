//! GLR one token at a time, with a way back, for those who try things out on a parse.
//!
//! None of this touches the flat stack, and the graph only grows, so cutting it back undoes any number of steps.

use alloc::vec::Vec;

use super::super::{Exceeded, Parser};
use super::Takes;
use super::graph::{Node, NodeId};
use crate::scan::Token;

/// The graph between two steps.
#[derive(Clone)]
pub(crate) struct Mark {
    pub nodes: usize,
    edges: usize,
    trees: usize,
    children: usize,
    packed: bool,
    /// A head is the only kind of node that later steps change.
    heads: Vec<(NodeId, Option<Node>)>,
}

impl Parser<'_, '_> {
    pub(crate) fn mark(&self) -> Mark {
        let graph = &self.graph;
        let mut heads = Vec::with_capacity(graph.heads.len());
        for &head in &graph.heads {
            heads.push((head, graph.nodes.get(head.0 as usize).copied()));
        }
        Mark {
            nodes: graph.nodes.len(),
            edges: graph.edges.len(),
            trees: graph.trees.len(),
            children: graph.children.len(),
            packed: graph.packed,
            heads,
        }
    }

    /// Goes back to a mark. Those made after it are then void.
    pub(crate) fn rewind(&mut self, mark: &Mark) {
        let graph = &mut self.graph;
        graph.nodes.truncate(mark.nodes);
        graph.edges.truncate(mark.edges);
        graph.trees.truncate(mark.trees);
        graph.children.truncate(mark.children);
        graph.packed = mark.packed;
        graph.root = None;
        graph.episode = graph.episode.wrapping_add(1);
        graph.dead_end.0 = 0;
        graph.dead_end.1.clear();
        graph.heads.clear();
        for &(head, record) in &mark.heads {
            graph.heads.push(head);
            if let Some(record) = record {
                graph.nodes[head.0 as usize] = record;
            }
        }
    }

    /// Moves the hindmost readings over their next tokens, and tells whether there were any.
    pub(crate) fn step(&mut self, carefully: bool) -> Result<bool, Exceeded> {
        let Some(position) = self.least_position() else { return Ok(false) };
        self.advance(position, carefully)?;
        Ok(true)
    }

    /// Makes these the only readings.
    pub(crate) fn keep_only(&mut self, nodes: &[NodeId]) {
        self.graph.heads.clear();
        self.graph.heads.extend_from_slice(nodes);
    }

    /// Drops all readings but the hindmost, takes those to where they need a token, and returns their nodes.
    pub(crate) fn settle(&mut self) -> Result<Vec<NodeId>, Exceeded> {
        let position = self.least_position();
        self.begin_phase();
        while let Some(head) = self.graph.heads.pop() {
            if Some(self.place(head).1) == position {
                self.seed(head);
            }
        }
        self.finish_phase(None)?;
        for index in 0..self.graph.phase.shifts.len() {
            self.graph.heads.push(self.graph.phase.shifts[index].0);
        }
        Ok(self.graph.heads.clone())
    }

    /// Gives the hindmost readings a token that the scanner did not find, and tells whether any takes it.
    pub(crate) fn force(&mut self, token: Token) -> Result<bool, Exceeded> {
        for node in self.settle()? {
            if self.takes(node, token.terminal)? != Takes::None {
                self.graph.choices.push((token, node));
            }
        }
        self.graph.heads.clear();
        self.take_choices()?;
        Ok(!self.graph.heads.is_empty())
    }

    /// The states in which the readings that end in `nodes` take `terminal`.
    pub(crate) fn states_taking(&mut self, nodes: &[NodeId], terminal: u16) -> Result<Vec<u32>, Exceeded> {
        let mark = self.mark();
        self.begin_phase();
        self.graph.phase.is_trial = true;
        nodes.iter().for_each(|&node| self.seed(node));
        self.finish_phase(Some(terminal))?;
        let mut states = Vec::new();
        for &(node, _) in &self.graph.phase.shifts {
            states.push(self.place(node).0);
        }
        self.rewind(&mark);
        Ok(states)
    }

    /// The bytes of the symbol on top of the oldest stack that ends in `node`, and the node under it.
    pub(crate) fn pop(&self, node: NodeId) -> Option<(core::ops::Range<usize>, NodeId)> {
        let mut edge = self.first_edge(node);
        while let Some(older) = self.next_edge(edge) {
            edge = older;
        }
        let entry = self.entry_of(edge.tree);
        (node != NodeId::flat(0)).then_some((entry.start as usize..entry.end as usize, edge.target))
    }
}
