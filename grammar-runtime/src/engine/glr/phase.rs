//! One phase of GLR: every production that some nodes can complete before one token.
//!
//! This is Tomita's algorithm with Farshi's correction for empty productions: when a node gains an
//! edge, the paths that reach that over empty trees are walked too. A phase never changes a node
//! that it did not make, so cutting the graph back undoes it.

use alloc::vec::Vec;

use super::paths::Cache;
use crate::engine::graph::{Edge, Graph, NIL, NodeId, Path, Tree, TreeId};
use crate::engine::judge::Verdict;
use crate::engine::{Cursor, Entry, Exceeded, Guide, Objection};
use crate::tables::format::{NONE, ProductionFlags, action};

/// How many alternatives a tree keeps in a grammar without `#[prefer]`.
pub(super) const ENOUGH_ALTERNATIVES: usize = 4;

/// How many edges a phase searches before it counts as crowded.
const CROWD: usize = 8;

/// Something left to do at a node.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Shift, and complete empty productions.
    Visit(NodeId),
    /// Complete the productions that end in this edge's tree.
    Follow(NodeId, Edge),
    /// The same for an empty tree, along the paths through this tree that was added under it.
    Revisit(NodeId, Edge, TreeId),
}

#[derive(Default)]
pub(in crate::engine) struct Phase {
    /// The first node that this phase made.
    first_node: usize,
    /// Whether it only tries a terminal, for the choice of a token. Guards and layout rules have no say in that.
    is_trial: bool,
    /// The column of its token in the action rows, or `NONE`.
    pub(super) column: u16,
    /// Whether it is a trial in which no `#[longest]` node may end at a line break.
    pub(super) forbids_yielding: bool,
    pub(super) tasks: Vec<Task>,
    /// The edges that have an empty tree, with the nodes that they leave.
    pub(super) over_empty: Vec<(NodeId, Edge)>,
    /// Whether there are so many readings that the caches pay.
    pub(super) is_crowded: bool,
    /// By its two nodes, an edge's tree plus one.
    trees: Cache,
    pub(super) visits: Cache,
    /// The nodes that take the token, with the state after it. With no token, those that need one.
    pub shifts: Vec<(NodeId, u32)>,
    pub(super) path: Path,
    entries: Vec<Entry>,
}

impl Phase {
    /// Starts a phase, to which [`seed`](Self::seed) adds nodes.
    #[inline]
    pub fn begin(&mut self, graph: &Graph, is_trial: bool) {
        self.first_node = graph.nodes.len();
        (self.is_trial, self.column) = (is_trial, NONE);
        self.tasks.clear();
        self.over_empty.clear();
        self.shifts.clear();
        self.path.oldest_fork = NIL;
        self.is_crowded = false;
    }

    pub fn seed(&mut self, graph: &Graph, node: NodeId) {
        for edge in graph.edges_of(node) {
            if edge.next != NIL {
                self.path.oldest_fork = 0;
            }
            self.tasks.push(Task::Follow(node, edge));
        }
        self.tasks.push(Task::Visit(node));
    }

    /// Whether this phase made the node.
    #[inline]
    pub(super) fn has_made(&self, node: NodeId) -> bool {
        node.as_flat().is_none() && node.0 as usize >= self.first_node
    }

    /// Whether a path has passed a fork in the nodes that were there before.
    pub(super) fn met_fork(&self) -> bool {
        (self.path.oldest_fork as usize) < self.first_node
    }
}

impl Cursor<'_, '_> {
    /// Completes all that can be completed before a terminal, given as its column in the action
    /// rows, or before any token at all.
    pub(in crate::engine) fn finish_phase(
        &mut self,
        terminal: Option<u16>,
        guide: &mut dyn Guide,
    ) -> Result<(), Exceeded> {
        self.glr.phase.column = terminal.unwrap_or(NONE);
        while let Some(task) = self.glr.phase.tasks.pop() {
            self.perform(task, terminal, guide)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn perform(&mut self, task: Task, terminal: Option<u16>, guide: &mut dyn Guide) -> Result<(), Exceeded> {
        let tables = &self.language.tables;
        self.judge.budget.spend(1)?;
        let (Task::Visit(node) | Task::Follow(node, _) | Task::Revisit(node, ..)) = task;
        let state = self.graph.state(node);
        match (tables.only_reduction(state), terminal) {
            (Some(production), _) => self.attempt(task, production, guide)?,
            (None, None) if matches!(task, Task::Visit(_)) => self.glr.phase.shifts.push((node, state)),
            (None, None) => {}
            (None, Some(terminal)) => {
                for cell in tables.actions(tables.state(state), terminal) {
                    if cell >= action::REDUCE {
                        self.attempt(task, cell - action::REDUCE, guide)?;
                    } else if matches!(task, Task::Visit(_)) {
                        self.glr.phase.shifts.push((node, u32::from(cell)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Completes `production` along every path that `task` stands for.
    pub(super) fn attempt(&mut self, task: Task, production: u16, guide: &mut dyn Guide) -> Result<(), Exceeded> {
        let (arity, phase) = (self.language.tables.production(production).arity(), &mut self.glr.phase);
        phase.path.edges.clear();
        match task {
            Task::Visit(node) if arity == 0 => self.complete(production, node, node, guide),
            Task::Revisit(node, edge, newest) if arity > 1 => self.walk(production, node, edge, newest, guide),
            Task::Follow(node, edge) if arity > 1 && (phase.is_crowded || phase.has_made(edge.target)) => {
                self.walk(production, node, edge, edge.tree, guide)
            }
            Task::Follow(node, edge) if arity > 0 => {
                phase.path.edges.push(edge);
                loop {
                    let bottom = self.graph.descend(&mut self.glr.phase.path, node, arity);
                    self.complete(production, node, bottom, guide)?;
                    if !self.graph.turn(&mut self.glr.phase.path, 1) {
                        return Ok(());
                    }
                }
            }
            _ => Ok(()),
        }
    }

    /// Makes a tree of the current path, which leads from `top` down to `bottom`, if that keeps all rules.
    pub(super) fn complete(
        &mut self,
        id: u16,
        top: NodeId,
        bottom: NodeId,
        guide: &mut dyn Guide,
    ) -> Result<(), Exceeded> {
        let mut declines = false;
        if self.language.tables.has_line_tests() {
            let Some(found) = self.declines(id, top, guide)? else { return Ok(()) };
            declines = found;
        }
        let (language, graph, judge, phase) = (self.language, &self.graph, &mut self.judge, &mut self.glr.phase);
        let production = language.tables.production(id);
        judge.budget.spend_at_pace(1 + production.arity())?;
        let position = graph.position(top);
        phase.entries.clear();
        phase.entries.extend(phase.path.edges.iter().rev().map(|edge| *graph.entry_of(edge.tree)));
        let children = &phase.entries[..];
        let (mut entry, is_suspect) = judge.join(language, production, children, position);
        let verdict = if is_suspect {
            judge.verdict(production, children, graph.position(bottom)..entry.start, guide)?
        } else {
            Verdict::Allowed
        };
        if verdict == Verdict::Refused {
            return Ok(());
        }
        if language.tables.has_layout() && !phase.is_trial {
            if !judge.keeps_layout(production, children, guide) {
                return Ok(());
            }
            entry.lines = judge.lines_of_node(production, children);
        }
        if language.has_context() && !phase.is_trial {
            match judge.context_after(production, children, entry, graph.context(bottom), false) {
                Ok(context) => entry.context = context,
                Err(refusal) => {
                    guide.allows(Objection::Context { refusal, start: entry.start, end: entry.end });
                    return Ok(());
                }
            }
        }
        let is_non_associative = verdict == Verdict::NonAssociative;
        let tree = Tree { entry, label: id, is_non_associative, declines, children: NIL, alternative: NIL };
        if !production.flags().contains(ProductionFlags::ACCEPTS) {
            return self.link(language.tables.goto(graph.state(bottom), production), position, bottom, &tree);
        } else if let Some(root) = graph.root {
            return self.pack(root, &tree);
        }
        self.graph.root = Some(self.graph.add_tree(tree, Some(&phase.path)));
        Ok(())
    }

    /// Puts a tree on the edge from this phase's node for `state` down to `bottom`.
    #[inline]
    fn link(&mut self, state: u32, position: u32, bottom: NodeId, tree: &Tree) -> Result<(), Exceeded> {
        let (first_node, graph) = (self.glr.phase.first_node, &self.graph);
        let existing = graph.nodes[first_node..].iter().zip(first_node as u32..).position(|(node, id)| {
            node.state == state
                && (!self.language.has_context()
                    || self.judge.is_same_context(graph.context(NodeId(id)), tree.entry.context))
        });
        self.judge.budget.spend(existing.unwrap_or(graph.nodes.len() - first_node) / 4)?;
        let node = match existing {
            Some(offset) => NodeId((first_node + offset) as u32),
            None => self.graph.add_node(state, position),
        };
        if existing.is_some() {
            if let Some(known) = self.tree_between(node, bottom, &tree.entry)? {
                return self.pack(known, tree);
            }
            self.check_memory()?;
        }
        let (graph, phase) = (&mut self.graph, &mut self.glr.phase);
        let tree = graph.add_tree(*tree, Some(&phase.path));
        let edge = graph.add_edge(node, bottom, tree);
        phase.tasks.push(Task::Follow(node, edge));
        if existing.is_none() {
            // A state that only completes a production has nothing to do on a visit.
            if self.language.tables.only_reduction(state).is_none() {
                phase.tasks.push(Task::Visit(node));
            }
        } else if graph.nodes[node.0 as usize].under_empty {
            self.judge.budget.spend(phase.over_empty.len())?;
            phase.tasks.extend(phase.over_empty.iter().map(|&(top, edge)| Task::Revisit(top, edge, tree)));
        }
        if phase.has_made(bottom) {
            graph.nodes[bottom.0 as usize].under_empty = true;
            phase.over_empty.push((node, edge));
        }
        Ok(())
    }

    /// The tree on an edge from `node` to `bottom` that the rest of the parse cannot tell from `entry`.
    fn tree_between(&mut self, node: NodeId, bottom: NodeId, entry: &Entry) -> Result<Option<TreeId>, Exceeded> {
        let (has_context, graph, phase) = (self.language.has_context(), &self.graph, &mut self.glr.phase);
        let is_alike = |tree: u32| {
            let known = &graph.trees[tree as usize].entry;
            known.mask == entry.mask && known.lines == entry.lines && (!has_context || known.count == entry.count)
        };
        let key = u64::from(node.0) << 32 | u64::from(bottom.0);
        if phase.is_crowded
            && let Some(tree) = phase.trees.at(key).checked_sub(1).filter(|&tree| is_alike(tree))
        {
            return Ok(Some(TreeId(tree)));
        }
        let (bottom_position, mut steps) = (graph.position(bottom), 0);
        let mut edges = graph.edges_of(node).take_while(|edge| edge.lowest <= bottom_position).inspect(|_| steps += 1);
        let found = edges.find(|edge| edge.target == bottom && is_alike(edge.tree.0)).map(|edge| edge.tree);
        drop(edges);
        if steps > CROWD && !core::mem::replace(&mut phase.is_crowded, true) {
            phase.trees.phase += 1;
            phase.visits.phase += 1;
        }
        if let (Some(tree), true) = (found, phase.is_crowded) {
            *phase.trees.at(key) = tree.0 + 1;
        }
        self.judge.budget.spend(steps)?;
        Ok(found)
    }

    /// Adds an alternative to a tree, unless it has that one. Without `#[prefer]`, a few are proof enough.
    fn pack(&mut self, tree: TreeId, alternative: &Tree) -> Result<(), Exceeded> {
        let (graph, path) = (&mut self.graph, &self.glr.phase.path);
        let mut last = tree.0 as usize;
        self.judge.budget.spend(ENOUGH_ALTERNATIVES)?;
        // Each path is walked once, so the search for a double can be short.
        for known in 1.. {
            let other = &graph.trees[last];
            let mut pairs = graph.children[other.children as usize..].iter().zip(path.edges.iter().rev());
            let is_same = other.label == alternative.label && pairs.all(|(&child, edge)| child == edge.tree);
            if is_same || (known == ENOUGH_ALTERNATIVES && !self.language.tables.prefers) {
                return Ok(());
            } else if other.alternative == NIL || known == ENOUGH_ALTERNATIVES {
                break;
            }
            last = other.alternative as usize;
        }
        graph.trees[last].alternative =
            graph.add_tree(Tree { alternative: graph.trees[last].alternative, ..*alternative }, Some(path)).0;
        graph.packed = true;
        self.check_memory()
    }
}
