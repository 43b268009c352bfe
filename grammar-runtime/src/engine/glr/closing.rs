//! Layout that ends an operand acts as brackets.
//!
//! Priorities give a token to the innermost node that may have it, and the tables are pruned to match. If layout rules
//! refuse the token there, and no other reading takes it, the nodes around that place are completed regardless. The
//! innermost one after which the token fits is *closed*: it loses the bits of its right spine, as a bracket would.

use alloc::vec::Vec;

use super::phase::Task;
use crate::engine::graph::{Edge, NodeId};
use crate::engine::{Care, Cursor, Entry, Exceeded};
use crate::tables::format::{action, rule};

impl Cursor<'_, '_> {
    /// Unless some reading has taken a token, adds to `choices` the closed nodes that take a refused one.
    #[inline(never)]
    pub(super) fn close_operands(&mut self) -> Result<(), Exceeded> {
        if self.has_live_head()? {
            return Ok(());
        }
        while let Some((token, entry)) = self.glr.refused.pop() {
            self.glr.refused.retain(|&(other, _)| other != token);
            self.glr.phase.begin(&self.graph, false);
            for &(_, node) in self.glr.chosen.iter().filter(|&&(chosen, _)| chosen == token) {
                self.glr.phase.seed(&self.graph, node);
            }
            for (node, edge) in self.innermost_takers(token.terminal, entry)? {
                let mut closed = self.graph.trees[edge.tree.0 as usize];
                closed.entry = self.closed(edge);
                let closed = self.graph.add_copy(closed);
                self.choices.push((token, self.graph.copy_with_edge(node, edge.target, closed)));
            }
        }
        Ok(())
    }

    /// Whether a head is left that the masks have nothing against so far. The tables may let others pass.
    fn has_live_head(&mut self) -> Result<bool, Exceeded> {
        let (graph, judge) = (&self.graph, &mut self.judge);
        for shifted in graph.heads.iter().flat_map(|&head| graph.edges_of(head)) {
            let Some(token) = graph.trees.get(shifted.tree.0 as usize) else { return Ok(true) };
            for edge in graph.edges_of(shifted.target) {
                let (state, top) = (graph.state(shifted.target), *graph.entry_of(edge.tree));
                if judge.admits(state, top, token.label, &mut Care::Usual)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Finishes the phase with unpruned lookaheads, up to the trees that start last among those that `next` may follow.
    fn innermost_takers(&mut self, terminal: u16, next: Entry) -> Result<Vec<(NodeId, Edge)>, Exceeded> {
        let (mut takers, mut latest) = (Vec::new(), 0);
        while let Some(task) = self.glr.phase.tasks.pop() {
            let (Task::Visit(node) | Task::Follow(node, _) | Task::Revisit(node, ..)) = task;
            if let Task::Follow(_, edge) = task {
                let Entry { start, end, .. } = *self.graph.entry_of(edge.tree);
                if start < latest {
                    continue;
                } else if start < end && self.glr.phase.has_made(node) && self.follows(node, edge, terminal, next)? {
                    takers.retain(|_| start == latest);
                    takers.push((node, edge));
                    latest = start;
                }
            }
            for production in self.completed_in(self.graph.state(node), terminal)? {
                self.attempt(task, production, &mut Care::Usual)?;
            }
        }
        Ok(takers)
    }

    /// The productions that a state completes before any terminal, unless their own lookaheads refuse this one.
    fn completed_in(&mut self, state: u32, terminal: u16) -> Result<Vec<u16>, Exceeded> {
        let tables = &self.language.tables;
        if let Some(production) = tables.only_reduction(state) {
            return Ok([production].into());
        }
        self.judge.budget.spend(1 + tables.terminal_count / 64)?;
        let mut completed = Vec::new();
        for cell in tables.terminals().flat_map(|any| tables.actions(tables.state(state), any)) {
            let production = cell.checked_sub(action::REDUCE).filter(|production| !completed.contains(production));
            completed.extend(production.filter(|&production| tables.may_follow(production, terminal)));
        }
        Ok(completed)
    }

    /// Whether the token `next` may follow the tree on an edge from `node`, once that is closed.
    fn follows(&mut self, node: NodeId, edge: Edge, terminal: u16, next: Entry) -> Result<bool, Exceeded> {
        let (state, top) = (self.graph.state(node), self.closed(edge));
        if self.language.tables.only_reduction(state).is_some()
            || !self.judge.admits(state, top, terminal, &mut Care::Usual)?
        {
            return Ok(false);
        }
        let alone = self.graph.copy_with_edge(node, edge.target, edge.tree);
        self.layout_allows(alone, terminal, next, &mut Care::Usual)
    }

    /// The entry of the node on an edge, without the bits of its right spine.
    fn closed(&mut self, edge: Edge) -> Entry {
        let tree = &self.graph.trees[edge.tree.0 as usize];
        let right_spine = self.language.tables.production(tree.label).rule() + rule::KEEP_LAST;
        Entry { mask: self.judge.masks.without(self.language, tree.entry.mask, right_spine), ..tree.entry }
    }
}
