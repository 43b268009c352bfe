//! GLR one token at a time, with a way back, for those who try things out on a parse.
//!
//! None of this touches the flat stack, and the graph only grows, so cutting it back undoes any number of steps.

use alloc::vec::Vec;

use super::super::frame::Entry;
use super::super::{Exceeded, Parser};
use super::Takes;
use super::graph::{Node, NodeId};
use crate::scan::Token;

/// What recovery makes the next step believe of the text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Steering {
    /// The text before this offset is not scanned.
    pub skipped_to: u32,
    /// The column in which the token starts a line, or 0 if it starts none.
    pub column: Option<u16>,
    /// For a made-up token, the index of its text among the stand-ins.
    pub spelling: Option<u16>,
}

/// The graph between two steps.
#[derive(Clone)]
pub(crate) struct Mark {
    /// The end of the last token that the hindmost readings took.
    pub position: u32,
    pub has_one_stack: bool,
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
            position: self.least_position().unwrap_or(0),
            has_one_stack: self.has_one_stack(),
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

    /// Whether some reading has taken the whole input.
    pub(crate) fn has_accepted(&self) -> bool {
        self.graph.root.is_some()
    }

    /// A node's state, and the offset from which its next token is scanned.
    #[inline]
    pub(crate) fn scanning_place(&self, node: NodeId) -> (u32, u32) {
        let (state, position) = self.place(node);
        (state, position.max(self.graph.steering.skipped_to))
    }

    pub(crate) fn first_head(&self) -> Option<NodeId> {
        self.graph.heads.first().copied()
    }

    /// A hash of the oldest stack of each head, down to the nodes that were there at `base`.
    pub(crate) fn hash_stacks(&self, base: &Mark) -> u64 {
        let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut all = 0_u64;
        for &head in &self.graph.heads {
            let (mut hash, mut node) = (mix(1, self.place(head).1.into()), head);
            while let Some((entry, below)) =
                self.pop_entry(node).filter(|_| node.as_flat().is_none() && node.index() >= base.nodes)
            {
                hash = mix(mix(mix(hash, self.place(node).0.into()), entry.mask), entry.lines.first.into());
                // Guards and counts tell lengths and made-up texts apart.
                hash = if self.language.context.is_some() { mix(hash, entry.count.into()) } else { hash };
                node = below;
            }
            all = all.wrapping_add(mix(hash, node.0.into()));
        }
        all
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

    /// The same without the readings in which that completes a `NonAssociative` error, if there are others.
    pub(crate) fn settle_for_proposals(&mut self, mark: &Mark) -> Result<Vec<NodeId>, Exceeded> {
        self.graph.phase.is_proposal = true;
        let nodes = self.settle();
        self.graph.phase.is_proposal = false;
        if nodes.as_ref().is_ok_and(Vec::is_empty) {
            self.rewind(mark);
            return self.settle();
        }
        nodes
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

    /// Completes all that `node` can before a column of the action rows, and returns the nodes that take its terminal.
    /// If `strict`, it completes nothing that is a `NonAssociative` error.
    pub(crate) fn nodes_taking(&mut self, node: NodeId, column: u16, strict: bool) -> Result<Vec<NodeId>, Exceeded> {
        self.begin_phase();
        self.seed(node);
        self.graph.phase.is_proposal = strict;
        let finished = self.finish_phase(Some(column));
        self.graph.phase.is_proposal = false;
        finished?;
        let mut nodes = Vec::new();
        for &(node, _) in &self.graph.phase.shifts {
            nodes.push(node);
        }
        Ok(nodes)
    }

    /// The bytes of the symbol on top of the oldest stack that ends in `node`, and the node under it.
    pub(crate) fn pop(&self, node: NodeId) -> Option<(core::ops::Range<usize>, NodeId)> {
        self.pop_entry(node).map(|(entry, below)| (entry.start as usize..entry.end as usize, below))
    }

    /// The same with the symbol's entry.
    pub(crate) fn pop_entry(&self, node: NodeId) -> Option<(Entry, NodeId)> {
        let mut edge = self.first_edge(node);
        while let Some(older) = self.next_edge(edge) {
            edge = older;
        }
        (node != NodeId::flat(0)).then_some((self.entry_of(edge.tree), edge.target))
    }
}
