//! How tools move a cursor: one token at a time, with tokens that the text lacks, and back again.
//!
//! All of this happens on the graph. Only [`Cursor::commit`] changes the flat stack, after which there is no way back.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use super::glr::Arrival;
use super::graph::{Node, NodeId, Size};
use super::{Care, Cursor, Entry, Exceeded, Failure, Guide, Takes};
use crate::scan::Token;
use crate::tables::line_tests::Gap;

/// A cursor between two steps.
#[derive(Clone)]
pub(crate) struct Mark {
    /// The end of the last token that the hindmost readings took.
    pub position: u32,
    /// Whether [`Cursor::commit`] is likely to find a single stack.
    pub has_one_stack: bool,
    size: Size,
    dropped: usize,
    /// A head is the only kind of node that later steps change.
    heads: Vec<(NodeId, Option<Node>)>,
}

impl Mark {
    /// The nodes in which the readings ended.
    pub fn heads(&self) -> impl Iterator<Item = NodeId> {
        self.heads.iter().map(|&(head, _)| head)
    }

    /// Whether the node was there when the mark was made.
    pub fn has(&self, node: NodeId) -> bool {
        node.is_older_than(NodeId(self.size.nodes as u32))
    }
}

impl<'i> Cursor<'_, 'i> {
    /// The end of the last token that the hindmost readings took, or `None` if no reading waits for a token.
    #[inline]
    pub fn position(&self) -> Option<u32> {
        self.graph.heads.iter().map(|&head| self.graph.position(head)).min()
    }

    /// The nodes in which the readings end.
    pub fn heads(&self) -> &[NodeId] {
        &self.graph.heads
    }

    /// Whether some reading has taken the whole input.
    pub fn has_accepted(&self) -> bool {
        self.graph.root.is_some()
    }

    /// The furthest offset at which readings have found no token since the last rewind, and their nodes.
    pub fn dead_end(&self) -> (u32, &[NodeId]) {
        (self.graph.dead_end.0, &self.graph.dead_end.1)
    }

    /// Starts over, and parses at full speed to the first place from `goal.start` on where a token is due. If that lies
    /// past `goal.end`, or an error comes first, it goes to the last such place before.
    pub fn run_to(&mut self, goal: Range<u32>) -> Result<(), Exceeded> {
        let (mut before, mut reached) = (0, None);
        self.rerun(&mut |at| {
            if at < goal.start {
                before = at
            } else {
                reached = Some(at)
            }
            reached.is_some()
        })?;
        if reached.is_none_or(|at| at > goal.end) {
            self.rerun(&mut |at| at >= before)?;
        }
        if self.graph.heads.is_empty() {
            self.graph.restart();
        }
        Ok(())
    }

    fn rerun(&mut self, pause: &mut dyn FnMut(u32) -> bool) -> Result<(), Exceeded> {
        *self = self.restarted(self.input);
        let pause = RefCell::new(pause);
        let outcome = self.run_until(self.language, &mut (), |at| pause.borrow_mut()(at), |at| pause.borrow_mut()(at));
        // Plain LR leaves its last choice behind, whose node may be gone.
        self.choices.clear();
        if let Err(Failure::Limit(limit)) = outcome { Err(limit) } else { Ok(()) }
    }

    /// Parses on, and lists the offsets up to `last` at which a token was due on the flat stack.
    pub fn offsets_of_tokens(&mut self, last: u32, offsets: &mut Vec<u32>) {
        let note = |at| {
            offsets.extend((at <= last).then_some(at));
            at > last
        };
        _ = self.run_until(self.language, &mut (), note, |_| false);
    }

    /// An offset that lies past all the text that it has looked at.
    pub fn seen(&self) -> usize {
        self.judge.scanner.seen(self.judge.budget.reached().max(self.graph.top().end as usize))
    }

    /// Moves the hindmost readings over their next tokens, and tells whether any reading waits for another.
    pub fn step(&mut self, guide: &mut dyn Guide) -> Result<bool, Exceeded> {
        if let Some(position) = self.position() {
            self.advance(position, Arrival::after(position), guide)?;
        }
        Ok(!self.graph.heads.is_empty())
    }

    /// A [`step`](Self::step) for which the text before `from` is not there. With a `column`, the token starts a line
    /// there, or none if that is 0.
    pub fn step_from(&mut self, from: u32, column: Option<u16>, guide: &mut dyn Guide) -> Result<bool, Exceeded> {
        if let Some(position) = self.position() {
            let arrival = Arrival { after: from.max(position), column, count: 1 };
            self.with_column(column, |cursor| cursor.advance(position, arrival, guide))?;
        }
        Ok(!self.graph.heads.is_empty())
    }

    /// Hides some bytes from lookaheads. They lie after all that were hidden before.
    pub fn hide(&mut self, bytes: Range<u32>) {
        self.judge.dropped.push(bytes);
    }

    /// Gives the hindmost readings a token that the scanner did not find, and tells whether any takes it.
    ///
    /// One with no bytes is `made_up`: it has a text for guards to read, and a column as in [`step_from`](Self::step_from).
    pub fn insert(
        &mut self,
        token: Token,
        made_up: Option<(&'i str, u16)>,
        guide: &mut dyn Guide,
    ) -> Result<bool, Exceeded> {
        let mut arrival = Arrival::after(self.position().unwrap_or(0));
        if let Some((text, column)) = made_up {
            (arrival.after, arrival.column) = (arrival.after.max(token.start), Some(column));
            arrival.count = self.judge.count_of_made_up(text);
        }
        self.choices.clear();
        for node in self.settle(guide)? {
            if self.takes(node, token.terminal, guide)? != Takes::None {
                self.choices.push((token, node));
            }
        }
        self.graph.heads.clear();
        self.with_column(arrival.column, |cursor| cursor.take_choices(arrival, guide))?;
        Ok(!self.graph.heads.is_empty())
    }

    pub fn mark(&self) -> Mark {
        let graph = &self.graph;
        Mark {
            position: self.position().unwrap_or(0),
            has_one_stack: matches!(graph.heads[..], [head] if !graph.is_forked(head)),
            size: graph.size(),
            dropped: self.judge.dropped.len(),
            heads: graph.heads.iter().map(|&head| (head, graph.nodes.get(head.0 as usize).copied())).collect(),
        }
    }

    /// Goes back to a mark. Those made after it are then void.
    pub fn rewind(&mut self, mark: &Mark) {
        let graph = &mut self.graph;
        graph.cut_back(mark.size);
        graph.begin_episode();
        self.judge.dropped.truncate(mark.dropped);
        for &(head, record) in &mark.heads {
            graph.heads.push(head);
            if let Some(record) = record {
                graph.nodes[head.0 as usize] = Node { episode: graph.episode, ..record };
            }
        }
    }

    /// Makes these the only readings.
    pub fn keep_only(&mut self, nodes: &[NodeId]) {
        self.graph.heads.clear();
        self.graph.heads.extend_from_slice(nodes);
    }

    /// Drops all readings but the hindmost, takes those to where they need a token, and returns their nodes.
    pub fn settle(&mut self, guide: &mut dyn Guide) -> Result<Vec<NodeId>, Exceeded> {
        self.graph.heads.reverse();
        self.gather(self.position().unwrap_or(0), guide)?;
        let nodes = self.shifters();
        self.keep_only(&nodes);
        Ok(nodes)
    }

    /// The terminals that some reading which ends in one of `nodes` can take.
    pub fn expected(&mut self, nodes: &[NodeId], guide: &mut dyn Guide) -> Result<Vec<u16>, Exceeded> {
        self.expected_after(Gap::Unknown, nodes, guide)
    }

    /// The same after one kind of gap.
    pub fn expected_after(&mut self, gap: Gap, nodes: &[NodeId], guide: &mut dyn Guide) -> Result<Vec<u16>, Exceeded> {
        let mut expected = Vec::new();
        for terminal in self.language.tables.terminals() {
            for &node in nodes {
                if self.takes_after(gap, node, terminal, guide)? != Takes::None {
                    expected.push(terminal);
                    break;
                }
            }
        }
        Ok(expected)
    }

    /// The states in which the readings that end in `nodes` take `terminal`, layout rules and guards aside.
    pub fn states_taking(&mut self, nodes: &[NodeId], terminal: u16) -> Result<Vec<u32>, Exceeded> {
        let size = self.graph.size();
        self.glr.phase.begin(&self.graph, true);
        nodes.iter().for_each(|&node| self.glr.phase.seed(&self.graph, node));
        self.finish_phase(Some(terminal), &mut Care::Usual)?;
        let states = self.shifters().into_iter().map(|node| self.graph.state(node)).collect();
        self.graph.cut_back(size);
        Ok(states)
    }

    /// Completes all that `node` can before `terminal`, which stands where `next` does, and returns the nodes that take it.
    pub fn nodes_taking(
        &mut self,
        node: NodeId,
        terminal: u16,
        (gap, next): (Gap, &Entry),
        guide: &mut dyn Guide,
    ) -> Result<Vec<NodeId>, Exceeded> {
        self.glr.phase.begin(&self.graph, false);
        self.glr.phase.seed(&self.graph, node);
        self.finish_phase(Some(self.language.tables.column_after(gap, terminal, next.lines.first != 0)), guide)?;
        Ok(self.shifters())
    }

    fn shifters(&self) -> Vec<NodeId> {
        self.glr.phase.shifts.iter().map(|&(node, _)| node).collect()
    }

    /// A hash of the oldest stack of each head, down to the nodes that were there at `base`.
    pub fn hash_stacks(&self, base: &Mark) -> u64 {
        let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (graph, mut all) = (&self.graph, 0_u64);
        for &head in &graph.heads {
            let (mut hash, mut node) = (mix(1, graph.position(head).into()), head);
            for (entry, below) in graph.stack(head) {
                if base.has(node) {
                    break;
                }
                hash = mix(mix(mix(hash, graph.state(node).into()), entry.mask), entry.lines.first.into());
                // Guards and counts tell lengths and made-up texts apart.
                hash = if self.language.has_context() { mix(hash, entry.count.into()) } else { hash };
                node = below;
            }
            all = all.wrapping_add(mix(hash, node.0.into()));
        }
        all
    }
}
