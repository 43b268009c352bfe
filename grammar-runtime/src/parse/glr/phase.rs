//! One phase of GLR: every production that some nodes can complete before one token.
//!
//! This is Tomita's algorithm with Farshi's correction for empty productions: when a node gains an
//! edge, the paths that reach it over empty trees are walked again. A phase never changes a node
//! that it did not make, so cutting the arenas back undoes it.

use alloc::vec::Vec;

use super::super::frame::Entry;
use super::super::reduce::{Verdict, join};
use super::super::{Exceeded, Parser};
use super::graph::{Edge, NIL, NodeId, TreeId};
use crate::tables::format::{NONE, ProductionFlags, action};

/// How many alternatives a tree keeps in a grammar without `#[prefer]`.
pub(super) const ENOUGH_ALTERNATIVES: usize = 4;

/// Which of the readings that end in a node can take a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Takes {
    None,
    /// At least one, and perhaps not all.
    Some,
    All,
}

/// Something left to do at a node.
#[derive(Clone, Copy)]
enum Task {
    /// Shift, and complete empty productions.
    Visit(NodeId),
    /// Complete the productions that end in this edge's tree.
    Follow(NodeId, Edge),
}

#[derive(Default)]
pub(super) struct Phase {
    /// The first node that this phase made.
    first_node: usize,
    tasks: Vec<Task>,
    over_empty: Vec<Task>,
    /// The nodes that take the token, with the state after it. With no token, those that need one.
    pub shifts: Vec<(NodeId, u32)>,
    /// Whether a path passed a fork in the nodes that were there before.
    met_fork: bool,
    /// Whether it is a trial for the choice of a token, in which guards and layout rules have no say.
    pub is_trial: bool,
    /// Whether it is for a proposal, which must not make a node the operand of an operator that refuses it.
    pub is_proposal: bool,
    pub path: Vec<Edge>,
    children: Vec<TreeId>,
    entries: Vec<Entry>,
}

impl Parser<'_, '_> {
    /// Starts a phase, to which [`seed`](Self::seed) adds nodes.
    pub(super) fn begin_phase(&mut self) {
        let phase = &mut self.graph.phase;
        phase.first_node = self.graph.nodes.len();
        phase.tasks.clear();
        phase.over_empty.clear();
        phase.shifts.clear();
        phase.met_fork = false;
        phase.is_trial = false;
    }

    pub(super) fn seed(&mut self, node: NodeId) {
        let mut way = Some(self.first_edge(node));
        while let Some(edge) = way {
            self.graph.phase.met_fork |= edge.next != NIL;
            self.graph.phase.tasks.push(Task::Follow(node, edge));
            way = self.next_edge(edge);
        }
        self.graph.phase.tasks.push(Task::Visit(node));
    }

    /// Completes all that can be completed before a terminal, given as its column in the action
    /// rows, or before any token at all.
    pub(super) fn finish_phase(&mut self, terminal: Option<u16>) -> Result<(), Exceeded> {
        let tables = &self.language.tables;
        while let Some(task) = self.graph.phase.tasks.pop() {
            let (Task::Visit(node) | Task::Follow(node, _)) = task;
            let state = self.place(node).0;
            match (tables.only_reduction(state), terminal) {
                (Some(production), _) => self.attempt(task, production)?,
                (None, None) if matches!(task, Task::Visit(_)) => self.graph.phase.shifts.push((node, state)),
                (None, None) => {}
                (None, Some(terminal)) => {
                    for cell in tables.actions(tables.state(state), terminal) {
                        if cell >= action::REDUCE {
                            self.attempt(task, cell - action::REDUCE)?;
                        } else if matches!(task, Task::Visit(_)) {
                            self.graph.phase.shifts.push((node, u32::from(cell)));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Tries `terminal` on the readings that end in `node`, and leaves no trace.
    pub(crate) fn takes(&mut self, node: NodeId, terminal: u16) -> Result<Takes, Exceeded> {
        let tables = &self.language.tables;
        if tables.action(tables.state(self.place(node).0), terminal) == action::ERROR {
            return Ok(Takes::None);
        }
        let graph = &self.graph;
        let before = (graph.nodes.len(), graph.edges.len(), graph.trees.len(), graph.children.len(), graph.packed);
        self.begin_phase();
        self.graph.phase.is_trial = true;
        self.seed(node);
        self.finish_phase(Some(terminal))?;
        let mut taken = false;
        for index in 0..self.graph.phase.shifts.len() {
            let shifter = self.graph.phase.shifts[index].0;
            let mut way = Some(self.first_edge(shifter));
            while let Some(edge) = way.filter(|_| !taken) {
                taken = self.admits(self.place(shifter).0, self.entry_of(edge.tree), terminal)?;
                way = self.next_edge(edge);
            }
        }
        let graph = &mut self.graph;
        graph.nodes.truncate(before.0);
        graph.edges.truncate(before.1);
        graph.trees.truncate(before.2);
        graph.children.truncate(before.3);
        graph.packed = before.4;
        Ok(match (taken, graph.phase.met_fork) {
            (false, _) => Takes::None,
            (true, true) => Takes::Some,
            (true, false) => Takes::All,
        })
    }

    /// Completes `production` along every path that `task` stands for.
    fn attempt(&mut self, task: Task, production: u16) -> Result<(), Exceeded> {
        let arity = self.language.tables.production(production).arity();
        self.graph.phase.path.clear();
        match task {
            Task::Visit(node) if arity == 0 => return self.complete(production, node, node),
            Task::Follow(node, edge) if arity > 0 => {
                self.graph.phase.path.push(edge);
                loop {
                    let bottom = self.descend(node, arity);
                    self.complete(production, node, bottom)?;
                    if !self.turn(1) {
                        break;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Follows the newest edges until the path from `top` has `length` of them, and returns where it ends.
    #[inline]
    pub(super) fn descend(&mut self, top: NodeId, length: usize) -> NodeId {
        let mut bottom = self.graph.phase.path.last().map_or(top, |edge| edge.target);
        while self.graph.phase.path.len() < length {
            let edge = self.first_edge(bottom);
            let phase = &mut self.graph.phase;
            phase.met_fork |= edge.next != NIL && (bottom.0 as usize) < phase.first_node;
            phase.path.push(edge);
            bottom = edge.target;
        }
        bottom
    }

    /// Takes the next way at the path's deepest fork, if it has one left. So many first edges are `fixed`.
    #[inline]
    pub(super) fn turn(&mut self, fixed: usize) -> bool {
        while self.graph.phase.path.len() > fixed {
            if let Some(next) = self.graph.phase.path.pop().and_then(|edge| self.next_edge(edge)) {
                self.graph.phase.path.push(next);
                return true;
            }
        }
        false
    }

    /// Makes a tree of the current path, which leads from `top` down to `bottom`.
    fn complete(&mut self, id: u16, top: NodeId, bottom: NodeId) -> Result<(), Exceeded> {
        let language = self.language;
        let production = language.tables.production(id);
        self.budget.spend(1 + production.arity())?;
        let position = self.place(top).1;
        let mut entries = core::mem::take(&mut self.graph.phase.entries);
        entries.clear();
        entries.extend(self.graph.phase.path.iter().rev().map(|edge| self.entry_of(edge.tree)));
        let (mut entry, suspect) = join(language, &mut self.wide_masks, production, &entries, position);
        let mut refused = suspect
            && match self.judge(production, &entries, entry.start)? {
                Verdict::NonAssociative => {
                    self.graph.phase.is_proposal && (production.source() == NONE || production.arity() == 1)
                }
                verdict => verdict == Verdict::Refused,
            };
        if language.tables.has_layout() && !refused && !self.graph.phase.is_trial {
            refused = !self.keeps_layout(production, &entries);
            entry.lines = self.lines_of_node(production, &entries);
        }
        if language.context.is_some() && !refused && !self.graph.phase.is_trial {
            let context = self.context_after(production, &entries, entry, self.context_of(bottom), false);
            (refused, entry.context) = (context.is_none(), context.unwrap_or(0));
        }
        self.graph.phase.entries = entries;
        if refused {
            return Ok(());
        }

        let mut children = core::mem::take(&mut self.graph.phase.children);
        children.clear();
        children.extend(self.graph.phase.path.iter().rev().map(|edge| edge.tree));
        if production.flags().contains(ProductionFlags::ACCEPTS) {
            match self.graph.root {
                Some(root) => self.pack(root, entry, id, &children)?,
                None => self.graph.root = Some(self.graph.add_tree(entry, id, Some(&children))),
            }
        } else {
            let state = language.tables.goto(self.place(bottom).0, production);
            self.link(state, position, bottom, (entry, id, &children))?;
        }
        self.graph.phase.children = children;
        Ok(())
    }

    /// Puts a tree on the edge from this phase's node for `state` down to `bottom`.
    fn link(
        &mut self,
        state: u32,
        position: u32,
        bottom: NodeId,
        tree: (Entry, u16, &[TreeId]),
    ) -> Result<(), Exceeded> {
        let (entry, label, children) = tree;
        let first_node = self.graph.phase.first_node;
        let has_context = self.language.context.is_some();
        let existing = self.graph.nodes[first_node..].iter().zip(first_node as u32..).position(|(node, id)| {
            node.state == state && (!has_context || self.is_same_context(self.context_of(NodeId(id)), entry.context))
        });
        let node = match existing {
            Some(offset) => NodeId((first_node + offset) as u32),
            None => self.graph.add_node(state, position),
        };
        if existing.is_some() {
            let bottom_position = self.place(bottom).1;
            let mut way = Some(self.first_edge(node));
            while let Some(edge) = way.filter(|edge| edge.lowest <= bottom_position) {
                self.budget.spend(1)?;
                let known = self.entry_of(edge.tree);
                if edge.target == bottom
                    && known.mask == entry.mask
                    && known.lines == entry.lines
                    && (!has_context || known.count == entry.count)
                {
                    return self.pack(edge.tree, entry, label, children);
                }
                way = self.next_edge(edge);
            }
            self.check_memory()?;
        }
        let tree = self.graph.add_tree(entry, label, Some(children));
        let edge = self.add_edge(node, bottom, tree);
        let graph = &mut self.graph;
        graph.phase.tasks.push(Task::Follow(node, edge));
        if existing.is_none() {
            graph.phase.tasks.push(Task::Visit(node));
        } else if graph.nodes[node.0 as usize].under_empty {
            self.budget.spend(graph.phase.over_empty.len())?;
            graph.phase.tasks.extend_from_slice(&graph.phase.over_empty);
        }
        if bottom.as_flat().is_none() && bottom.0 as usize >= first_node {
            graph.nodes[bottom.0 as usize].under_empty = true;
            graph.phase.over_empty.push(Task::Follow(node, edge));
        }
        Ok(())
    }

    /// Adds an alternative to a tree, unless it has that one. Without `#[prefer]`, a few are proof enough.
    fn pack(&mut self, tree: TreeId, entry: Entry, label: u16, children: &[TreeId]) -> Result<(), Exceeded> {
        let graph = &mut self.graph;
        let mut last = tree.0 as usize;
        for known in 1.. {
            self.budget.spend(1)?;
            let other = graph.trees[last];
            let is_same = other.label == label && graph.children[other.children as usize..].starts_with(children);
            if is_same || (known == ENOUGH_ALTERNATIVES && !self.language.tables.prefers) {
                return Ok(());
            } else if other.alternative == NIL {
                break;
            }
            last = other.alternative as usize;
        }
        graph.trees[last].alternative = graph.add_tree(entry, label, Some(children)).0;
        graph.packed = true;
        self.check_memory()
    }
}
