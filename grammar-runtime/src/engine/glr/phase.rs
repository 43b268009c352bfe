//! One phase of GLR: every production that some nodes can complete before one token.
//!
//! This is Tomita's algorithm with Farshi's correction for empty productions: when a node gains an
//! edge, the paths that reach that over empty trees are walked too. A phase never changes a node
//! that it did not make, so cutting the arenas back undoes it.

use alloc::vec::Vec;

use super::super::frame::Entry;
use super::super::reduce::{Verdict, join};
use super::super::{Exceeded, Parser, Waiver};
use super::graph::{Edge, NIL, NodeId, TreeId};
use super::paths::Cache;
use super::trials::SHORT_TRIAL;
use crate::tables::format::{ProductionFlags, action};

/// How many alternatives a tree keeps in a grammar without `#[prefer]`.
pub(super) const ENOUGH_ALTERNATIVES: usize = 4;

/// How many edges a phase searches before it counts as crowded.
const CROWD: usize = 8;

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
    /// The same for an empty tree, along the paths through this tree that was added under it.
    Revisit(NodeId, Edge, TreeId),
}

#[derive(Default)]
pub(super) struct Phase {
    /// The first node that this phase made.
    first_node: usize,
    tasks: Vec<Task>,
    over_empty: Vec<(NodeId, Edge)>,
    /// Whether there are so many readings that the caches pay.
    pub is_crowded: bool,
    /// By its two nodes, an edge's tree plus one.
    trees: Cache,
    pub visits: Cache,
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
        phase.is_crowded = false;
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
        while let Some(task) = self.graph.phase.tasks.pop() {
            self.perform(task, terminal)?;
        }
        Ok(())
    }

    /// The same for a trial, which stops early if an earlier one tells whether the terminal is taken.
    fn finish_trial(&mut self, terminal: u16) -> Result<Option<bool>, Exceeded> {
        let mut steps = 0;
        while let Some(task) = self.graph.phase.tasks.pop() {
            steps += 1;
            let phase = &self.graph.phase;
            if steps > SHORT_TRIAL
                && let (Task::Follow(node, edge), [], [], []) =
                    (task, &phase.tasks[..], &phase.shifts[..], &phase.over_empty[..])
                && let Some(taken) = self.recall(node, edge, terminal)
            {
                return Ok(Some(taken));
            }
            self.perform(task, Some(terminal))?;
        }
        Ok(None)
    }

    #[inline]
    fn perform(&mut self, task: Task, terminal: Option<u16>) -> Result<(), Exceeded> {
        let tables = &self.language.tables;
        self.budget.spend(1)?;
        let (Task::Visit(node) | Task::Follow(node, _) | Task::Revisit(node, ..)) = task;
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
        Ok(())
    }

    /// Whether this phase made the node.
    #[inline]
    pub(super) fn is_new(&self, node: NodeId) -> bool {
        node.as_flat().is_none() && node.0 as usize >= self.graph.phase.first_node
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
        let searches = self.matcher.searches;
        self.graph.trials.close(None);
        let mut taken = self.finish_trial(terminal)?.unwrap_or(false);
        for index in 0..self.graph.phase.shifts.len() {
            let shifter = self.graph.phase.shifts[index].0;
            let mut way = Some(self.first_edge(shifter));
            while let Some(edge) = way.filter(|_| !taken) {
                taken = self.admits(self.place(shifter).0, self.entry_of(edge.tree), terminal)?;
                way = self.next_edge(edge);
            }
        }
        let graph = &mut self.graph;
        // A look at the text holds only here, and the memory has no room for a fork.
        let holds_again = searches == self.matcher.searches && !(taken && graph.phase.met_fork);
        graph.trials.close((holds_again && self.waiver == Waiver::Nothing).then_some(taken));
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
            Task::Revisit(node, edge, newest) if arity > 1 => return self.walk(production, node, edge, newest),
            Task::Follow(node, edge) if arity > 1 && (self.graph.phase.is_crowded || self.is_new(edge.target)) => {
                return self.walk(production, node, edge, edge.tree);
            }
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
    pub(super) fn complete(&mut self, id: u16, top: NodeId, bottom: NodeId) -> Result<(), Exceeded> {
        let language = self.language;
        let production = language.tables.production(id);
        self.budget.spend_at_pace(1 + production.arity())?;
        let position = self.place(top).1;
        let mut entries = core::mem::take(&mut self.graph.phase.entries);
        entries.clear();
        entries.extend(self.graph.phase.path.iter().rev().map(|edge| self.entry_of(edge.tree)));
        let (mut entry, suspect) = join(language, &mut self.wide_masks, production, &entries, position);
        let mut refused = suspect
            && match self.judge(production, &entries, entry.start)? {
                Verdict::NonAssociative => self.graph.phase.is_proposal,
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
        self.budget.spend(existing.unwrap_or(self.graph.nodes.len() - first_node) / 4)?;
        let node = match existing {
            Some(offset) => NodeId((first_node + offset) as u32),
            None => self.graph.add_node(state, position),
        };
        if existing.is_some() {
            if let Some(known) = self.tree_between(node, bottom, &entry)? {
                return self.pack(known, entry, label, children);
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
            graph.phase.tasks.extend(graph.phase.over_empty.iter().map(|&(top, edge)| Task::Revisit(top, edge, tree)));
        }
        if bottom.as_flat().is_none() && bottom.0 as usize >= first_node {
            graph.nodes[bottom.0 as usize].under_empty = true;
            graph.phase.over_empty.push((node, edge));
        }
        Ok(())
    }

    /// The tree on an edge from `node` to `bottom` that the rest of the parse cannot tell from `entry`.
    fn tree_between(&mut self, node: NodeId, bottom: NodeId, entry: &Entry) -> Result<Option<TreeId>, Exceeded> {
        let has_context = self.language.context.is_some();
        let is_alike = |known: &Entry| {
            known.mask == entry.mask && known.lines == entry.lines && (!has_context || known.count == entry.count)
        };
        let key = u64::from(node.0) << 32 | u64::from(bottom.0);
        if self.graph.phase.is_crowded
            && let Some(tree) = self.graph.phase.trees.at(key).checked_sub(1)
            && is_alike(&self.graph.trees[tree as usize].entry)
        {
            return Ok(Some(TreeId(tree)));
        }
        let bottom_position = self.place(bottom).1;
        let (mut way, mut steps) = (self.graph.nodes[node.0 as usize].edges, 0);
        let mut found = None;
        while let Some(edge) = self.graph.edges.get(way as usize).filter(|edge| edge.lowest <= bottom_position) {
            steps += 1;
            if edge.target == bottom && is_alike(&self.graph.trees[edge.tree.0 as usize].entry) {
                found = Some(edge.tree);
                break;
            }
            way = edge.next;
        }
        let phase = &mut self.graph.phase;
        if steps > CROWD && !core::mem::replace(&mut phase.is_crowded, true) {
            phase.trees.phase += 1;
            phase.visits.phase += 1;
        }
        if let (Some(tree), true) = (found, phase.is_crowded) {
            *phase.trees.at(key) = tree.0 + 1;
        }
        self.budget.spend(steps)?;
        Ok(found)
    }

    /// Adds an alternative to a tree, unless it has that one. Without `#[prefer]`, a few are proof enough.
    fn pack(&mut self, tree: TreeId, entry: Entry, label: u16, children: &[TreeId]) -> Result<(), Exceeded> {
        let graph = &mut self.graph;
        let mut last = tree.0 as usize;
        self.budget.spend(ENOUGH_ALTERNATIVES)?;
        // Each path is walked once, so the search for a double can be short.
        for known in 1.. {
            let other = &graph.trees[last];
            let is_same = other.label == label && graph.children[other.children as usize..].starts_with(children);
            if is_same || (known == ENOUGH_ALTERNATIVES && !self.language.tables.prefers) {
                return Ok(());
            } else if other.alternative == NIL || known == ENOUGH_ALTERNATIVES {
                break;
            }
            last = other.alternative as usize;
        }
        let added = graph.add_tree(entry, label, Some(children)).0;
        graph.trees[added as usize].alternative = core::mem::replace(&mut graph.trees[last].alternative, added);
        graph.packed = true;
        self.check_memory()
    }
}
