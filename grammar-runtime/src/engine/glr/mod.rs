//! GLR: follows every reading until one is left.
//!
//! Readings may cut the text into tokens differently, so the heads of the graph stand at different
//! offsets. Those furthest behind move first.

mod forest;
mod graph;
mod paths;
mod phase;
mod readings;
mod steer;
mod trials;
mod unfold;

pub(crate) use graph::{Graph, NodeId, TreeId};
pub(crate) use phase::Takes;
pub use readings::{Derivation, DerivationStep};
pub(crate) use steer::{Mark, Steering};
pub(crate) use trials::SHORT_TRIAL;
pub(crate) use unfold::{Forest, Piece, Turn};

use super::frame::Entry;
use super::{Builder, Exceeded, Failure, Parser};
use crate::scan::Token;
use graph::NIL;

/// How a driver left off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted,
    /// One reading is left, on the flat stack.
    Resumed,
    /// The caller asked for a pause. The readings are the graph's heads, or else the flat stack.
    Paused,
}

impl<'i> Parser<'_, 'i> {
    /// Forks the flat stack, on `token` if the next one is known.
    #[inline(never)]
    pub(crate) fn run_glr(
        &mut self,
        token: Option<Token>,
        builder: &mut dyn Builder<'i>,
        pause: &dyn Fn(u32) -> bool,
    ) -> Result<Outcome, Failure> {
        let mut sound_until = self.top().end;
        self.budget.reach(sound_until as usize)?;
        self.start_graph();
        if let Some(token) = token {
            self.graph.choices.extend(self.graph.heads.pop().map(|top| (token, top)));
            self.take_choices()?;
        }
        // The flat stack itself could not choose, so it cannot take over before a token is taken.
        let mut moved = token.is_some();
        while let Some(position) = self.least_position() {
            if let ([only], true, None) = (&self.graph.heads[..], moved, self.graph.root)
                && self.flatten(*only, builder)?
            {
                if !self.is_overrun(position) {
                    self.graph.heads.clear();
                    return Ok(Outcome::Resumed);
                }
                sound_until = position;
                self.start_graph();
            }
            if pause(position) {
                return Ok(Outcome::Paused);
            }
            self.advance(position, false)?;
            moved = true;
        }
        let root = self.graph.root.ok_or(Failure::Syntax { sound_until })?;
        self.graph.replay.clear();
        self.graph.replay.push((root, false));
        self.replay(builder)?;
        Ok(Outcome::Accepted)
    }

    /// Goes on from a pause, trying every token before it is taken, until no reading is left.
    pub(crate) fn run_carefully(&mut self) -> Result<(), Exceeded> {
        if self.graph.heads.is_empty() {
            self.start_graph();
        }
        while let Some(position) = self.least_position() {
            self.advance(position, true)?;
        }
        Ok(())
    }

    pub(crate) fn start_graph(&mut self) {
        self.graph.clear();
        self.graph.heads.push(NodeId::flat(self.stack.len() - 1));
    }

    pub(crate) fn least_position(&self) -> Option<u32> {
        self.graph.heads.iter().map(|&head| self.place(head).1).min()
    }

    /// Moves the heads at `position` over their next tokens.
    fn advance(&mut self, position: u32, carefully: bool) -> Result<(), Exceeded> {
        self.budget.reach(position as usize)?;
        self.check_memory()?;
        self.budget.spend(self.graph.heads.len())?;
        self.begin_phase();
        let mut heads = core::mem::take(&mut self.graph.heads);
        heads.retain(|&head| {
            let is_due = self.place(head).1 == position;
            if is_due {
                self.seed(head);
            }
            !is_due
        });
        self.graph.heads = heads;
        self.layout.evidence.iter_mut().for_each(|evidence| evidence.now = (position, false));
        self.finish_phase(None)?;
        self.layout.evidence.iter_mut().for_each(|evidence| evidence.now = (position, true));

        let mut active = core::mem::take(&mut self.graph.active);
        let mut choices = core::mem::take(&mut self.graph.choices);
        active.extend(self.graph.phase.shifts.iter().map(|&(node, _)| node));
        for node in active.drain(..) {
            if carefully { self.choose_carefully(node, &mut choices) } else { self.choose(node, &mut choices) }?;
        }
        (self.graph.active, self.graph.choices) = (active, choices);
        self.take_choices()
    }

    /// Runs a phase for each chosen token, and shifts it.
    fn take_choices(&mut self) -> Result<(), Exceeded> {
        let mut choices = core::mem::take(&mut self.graph.choices);
        while let Some(&(token, _)) = choices.first() {
            let mut entry = Entry { start: token.start, end: token.end, count: 1, ..Entry::default() };
            // While an error is explained, every step is tried, so that the rule which stops it is seen.
            let may_start_line = self.language.tables.has_layout() && {
                let Steering { skipped_to, column, .. } = self.graph.steering;
                entry.lines = self.lines_of_token(self.place(choices[0].1).1.max(skipped_to), token.start)?;
                entry.lines.first = column.unwrap_or(entry.lines.first);
                entry.lines.first != 0 || column.is_some() || self.layout.evidence.is_some()
            };
            let is_judged = may_start_line || (self.layout.judges_all && self.language.tables.has_layout());
            self.budget.spend(choices.len())?;
            self.begin_phase();
            choices.retain(|&(chosen, node)| {
                if chosen == token {
                    self.seed(node);
                }
                chosen != token
            });
            self.finish_phase(Some(self.language.tables.action_column(token.terminal, may_start_line)))?;
            for index in 0..self.graph.phase.shifts.len() {
                let (node, state) = self.graph.phase.shifts[index];
                let node = if is_judged { self.readings_that_fit(node, token.terminal, entry)? } else { Some(node) };
                let Some(node) = node else { continue };
                if self.language.context.is_some() {
                    entry.context = self.context_of(node);
                    entry.count = self.graph.steering.spelling.map_or(1, Entry::count_of_spelling);
                    if !self.counts_allow(node, token.terminal)? {
                        continue;
                    }
                }
                self.budget.spend(self.graph.heads.len())?;
                let existing = self.graph.heads.iter().copied().find(|&head| {
                    self.place(head) == (state, token.end) && self.is_same_context(self.context_of(head), entry.context)
                });
                let head = existing.unwrap_or_else(|| {
                    let head = self.graph.add_node(state, token.end);
                    self.graph.heads.push(head);
                    head
                });
                let tree = self.graph.add_tree(Entry { state, ..entry }, token.terminal, None);
                self.add_edge(head, node, tree);
            }
        }
        self.graph.choices = choices;
        Ok(())
    }

    /// `node`, or a copy with only those edges whose layout rules allow the token `next`.
    ///
    /// Nested blocks end in one state, so they share a node. Were the token taken for all of them
    /// because it fits one, the stack would stay forked for as long as the outer block lasts.
    fn readings_that_fit(&mut self, node: NodeId, terminal: u16, next: Entry) -> Result<Option<NodeId>, Exceeded> {
        let mut way = Some(self.first_edge(node));
        if way.is_some_and(|edge| edge.next == NIL) {
            return Ok(self.layout_allows(node, terminal, next)?.then_some(node));
        }
        let (state, position) = self.place(node);
        let mut fitting = None;
        while let Some(edge) = way {
            let alone = self.graph.add_node(state, position);
            self.add_edge(alone, edge.target, edge.tree);
            if self.layout_allows(alone, terminal, next)? {
                match fitting {
                    Some(copy) => _ = self.add_edge(copy, edge.target, edge.tree),
                    None => fitting = Some(alone),
                }
            }
            way = self.next_edge(edge);
        }
        Ok(fitting)
    }

    /// If only one stack ends in `head`, makes it the flat stack.
    fn flatten(&mut self, head: NodeId, builder: &mut dyn Builder<'i>) -> Result<bool, Failure> {
        let is_only = self.list_only_stack(head);
        if is_only {
            self.replay(builder)?;
        }
        Ok(is_only)
    }

    /// If only one stack ends in `head`, lists its trees in `graph.replay`.
    #[inline]
    fn list_only_stack(&mut self, head: NodeId) -> bool {
        self.graph.replay.clear();
        let mut node = head;
        while node.as_flat().is_none() {
            let edge = self.first_edge(node);
            if self.graph.is_forked(node) || edge.next != NIL {
                // Marking the way here keeps the next token from walking it again.
                let mut above = head;
                while above != node {
                    self.graph.nodes[above.0 as usize].forked = true;
                    above = self.first_edge(above).target;
                }
                return false;
            }
            self.graph.replay.push((edge.tree, false));
            node = edge.target;
        }
        true
    }
}
