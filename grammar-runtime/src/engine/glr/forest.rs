//! From the trees on the graph to single readings: settles `#[prefer]`, finds ambiguity, and replays the winner.
//!
//! A tree's *ways* are those of its alternatives that have the most `#[prefer]` nodes. Its readings are numbered from 0:
//! a *rank* picks a way, and the digits of what is left of it pick the ranks of the children.

use alloc::vec;
use alloc::vec::Vec;

use super::phase::ENOUGH_ALTERNATIVES;
use crate::engine::graph::{Graph, NIL, Tree, TreeId};
use crate::engine::{Cursor, Entry, Failure, Fault, Sink};
use crate::error::ErrorKind;
use crate::tables::Tables;
use crate::tables::format::{NONE, ProductionFlags};

/// The best readings of a tree, or of one of its alternatives.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// How many `#[prefer]` nodes they have.
    score: u32,
    /// How many there are, up to `u32::MAX`. It is 0 until the tree is scored.
    count: u32,
    /// Whether the tree has several ways.
    is_tied: bool,
}

/// A token or a node that a walk has passed.
struct Passed {
    tree: TreeId,
    /// The alternative that the reading has.
    way: TreeId,
    is_tied: bool,
}

/// One way to read a tree.
pub(crate) struct Way<'c> {
    /// Its production, or a token's terminal.
    pub label: u16,
    pub is_non_associative: bool,
    pub children: &'c [TreeId],
}

/// The trees of the only stack that is left, with all their readings.
#[derive(Default)]
pub(crate) struct Forest {
    /// From the top of the stack down.
    pub roots: Vec<TreeId>,
    /// By tree. It is empty if no tree has an alternative.
    tallies: Vec<Tally>,
    /// What a walk has yet to do: each tree with its rank, or if its children are done, with its way.
    pending: Vec<(TreeId, Result<u32, TreeId>)>,
}

/// The graph, and the tables that tell how many children its trees have.
#[derive(Clone, Copy)]
struct Trees<'g>(&'g Graph, &'g Tables<'g>);

impl<'g> Trees<'g> {
    fn alternatives(self, tree: TreeId) -> impl Iterator<Item = TreeId> + use<'g> {
        let next =
            move |it: &TreeId| Some(TreeId(self.0.trees[it.0 as usize].alternative)).filter(|next| next.0 != NIL);
        core::iter::successors(Some(tree), next)
    }

    #[inline]
    fn children(self, alternative: TreeId) -> &'g [TreeId] {
        match self.0.trees[alternative.0 as usize] {
            tree if tree.children == NIL => &[],
            tree => &self.0.children[tree.children as usize..][..self.1.production(tree.label).arity()],
        }
    }
}

impl Forest {
    /// Scores each tree under the roots.
    fn score(&mut self, trees: Trees<'_>) {
        self.tallies.resize(trees.0.trees.len(), Tally::default());
        let mut entered = vec![false; trees.0.trees.len()];
        let mut pending: Vec<_> = self.roots.iter().map(|&root| (root, false)).collect();
        while let Some((tree, children_are_done)) = pending.pop() {
            if children_are_done {
                let mut best = Tally::default();
                for next in trees.alternatives(tree).map(|it| self.tally_of_way(trees, it)).filter(|it| it.count > 0) {
                    if best.count == 0 || next.score > best.score {
                        best = next;
                    } else if next.score == best.score {
                        (best.count, best.is_tied) = (best.count.saturating_add(next.count), true);
                    }
                }
                self.tallies[tree.0 as usize] = best;
            } else if tree.as_flat().is_none() && !core::mem::replace(&mut entered[tree.0 as usize], true) {
                pending.push((tree, true));
                pending.extend(trees.alternatives(tree).flat_map(|it| trees.children(it)).map(|&child| (child, false)));
            }
        }
    }

    #[inline]
    fn tally(&self, tree: TreeId) -> Tally {
        self.tallies.get(tree.0 as usize).copied().unwrap_or(Tally { score: 0, count: 1, is_tied: false })
    }

    fn tally_of_way(&self, trees: Trees<'_>, alternative: TreeId) -> Tally {
        let tree = &trees.0.trees[alternative.0 as usize];
        let is_preferred =
            tree.children != NIL && trees.1.production(tree.label).flags().contains(ProductionFlags::PREFERRED);
        let mut all = Tally { score: is_preferred.into(), count: 1, is_tied: false };
        for child in trees.children(alternative).iter().map(|&child| self.tally(child)) {
            (all.score, all.count) = (all.score + child.score, all.count.saturating_mul(child.count));
        }
        all
    }

    /// A tree's ways, each with the number of its readings.
    fn ways(&self, trees: Trees<'_>, tree: TreeId) -> impl Iterator<Item = (TreeId, u32)> {
        let (best, all) = (self.tally(tree).score, trees.alternatives(tree));
        all.map(move |way| (way, self.tally_of_way(trees, way)))
            .filter_map(move |(way, tally)| (tally.count > 0 && tally.score == best).then_some((way, tally.count)))
    }

    /// The next token or node of the walk, children before parents.
    #[inline]
    fn next(&mut self, trees: Trees<'_>) -> Option<Passed> {
        loop {
            let (tree, progress) = self.pending.pop()?;
            let is_tied = self.tally(tree).is_tied;
            let (mut way, mut rank) = match progress {
                Err(way) => return Some(Passed { tree, way, is_tied }),
                Ok(_) if tree.as_flat().is_some() => return Some(Passed { tree, way: tree, is_tied }),
                Ok(rank) => (tree, rank),
            };
            if !self.tallies.is_empty() {
                for (next, count) in self.ways(trees, tree) {
                    way = next;
                    let Some(later) = rank.checked_sub(count) else { break };
                    rank = later;
                }
            }
            let children = trees.children(way);
            if children.is_empty() {
                return Some(Passed { tree, way, is_tied });
            }
            self.pending.push((tree, Err(way)));
            let first = self.pending.len();
            self.pending.extend(children.iter().rev().map(|&child| (child, Ok(0))));
            for index in first..if rank == 0 { first } else { self.pending.len() } {
                let count = self.tally(self.pending[index].0).count;
                (self.pending[index].1, rank) = (Ok(rank % count), rank / count);
            }
        }
    }

    /// How many readings a tree has, up to `u32::MAX`.
    pub fn count(&self, tree: TreeId) -> u32 {
        self.tally(tree).count
    }

    /// Reports the reading of each of `roots` that has this rank, the last root first, unless they have more than
    /// `most` tokens and nodes. An entry of the flat stack is a token of no terminal.
    ///
    /// Returns whether some node is `NonAssociative`, and the trees with several ways, children before parents.
    pub fn report<'i>(
        &mut self,
        cursor: &Cursor<'_, 'i>,
        roots: &[TreeId],
        rank: u32,
        most: usize,
        sink: &mut dyn Sink<'i>,
    ) -> Option<(bool, Vec<TreeId>)> {
        let trees = Trees(&cursor.graph, &cursor.language.tables);
        let (mut is_non_associative, mut ties) = (false, Vec::new());
        self.pending.clear();
        self.pending.extend(roots.iter().map(|&root| (root, Ok(rank))));
        for _ in 0..=most {
            let Some(Passed { tree, way, is_tied }) = self.next(trees) else { return Some((is_non_associative, ties)) };
            ties.extend(is_tied.then_some(tree));
            let span = trees.0.entry_of(way).span();
            match trees.0.trees.get(way.0 as usize) {
                None => sink.token(NONE, span),
                Some(token) if token.children == NIL => sink.token(token.label, span),
                Some(node) => {
                    is_non_associative |= node.is_non_associative;
                    sink.node(node.label, trees.children(way).len(), span);
                }
            }
        }
        None
    }

    /// The ways of a tree of the graph.
    pub fn ways_of<'c>(&self, cursor: &'c Cursor<'_, '_>, tree: TreeId) -> impl Iterator<Item = Way<'c>> {
        let trees = Trees(&cursor.graph, &cursor.language.tables);
        let only = self.tallies.is_empty().then_some(tree);
        let scored = self.ways(trees, tree).map(|(way, _)| way).take_while(move |_| only.is_none());
        only.into_iter().chain(scored).map(move |way| {
            let Tree { label, is_non_associative, .. } = trees.0.trees[way.index()];
            Way { label, is_non_associative, children: trees.children(way) }
        })
    }

    /// The children of each of them.
    pub fn children_of_ways<'c>(&self, cursor: &'c Cursor<'_, '_>, tree: TreeId) -> Vec<&'c [TreeId]> {
        self.ways_of(cursor, tree).map(|way| way.children).collect()
    }

    /// Whether the graph may have left out some ways of a tree.
    pub fn is_cut_short(&self, cursor: &Cursor<'_, '_>, tree: TreeId) -> bool {
        !cursor.language.tables.prefers && self.children_of_ways(cursor, tree).len() >= ENOUGH_ALTERNATIVES
    }

    /// The outermost trees with this [`footprint`](Cursor::footprint) that some reading has.
    pub fn find(&self, cursor: &Cursor<'_, '_>, footprint: (u32, u32, Option<u16>)) -> Vec<TreeId> {
        let mut entered = vec![false; cursor.graph.trees.len()];
        let (mut pending, mut found) = (self.roots.clone(), Vec::new());
        while let Some(tree) = pending.pop() {
            if tree.as_flat().is_some() || core::mem::replace(&mut entered[tree.0 as usize], true) {
                continue;
            } else if cursor.footprint(tree) == footprint {
                found.push(tree);
            } else {
                pending.extend(self.children_of_ways(cursor, tree).into_iter().flatten());
            }
        }
        found
    }
}

impl<'i> Cursor<'_, 'i> {
    /// Where a tree of the graph starts and ends, and the nonterminal that it is, unless it is a token.
    pub fn footprint(&self, tree: TreeId) -> (u32, u32, Option<u16>) {
        let tree = &self.graph.trees[tree.0 as usize];
        let nonterminal = (tree.children != NIL).then(|| self.language.tables.production(tree.label).nonterminal());
        (tree.entry.start, tree.entry.end, nonterminal)
    }

    /// How many trees the graph has, each alternative counting as one.
    pub fn tree_count(&self) -> usize {
        self.graph.trees.len()
    }

    /// The forest, if the input is accepted or just one stack is left.
    pub fn forest(&mut self) -> Option<Forest> {
        self.find_forest().then(|| core::mem::take(&mut self.glr.forest))
    }

    #[inline]
    fn find_forest(&mut self) -> bool {
        let (graph, forest) = (&mut self.graph, &mut self.glr.forest);
        forest.roots.clear();
        match (&graph.heads[..], graph.root) {
            ([], Some(root)) => forest.roots.push(root),
            (&[head], None) => {
                let mut node = head;
                while node.as_flat().is_none() {
                    let edge = graph.first_edge(node);
                    if graph.is_forked(node) || edge.next != NIL {
                        // Marking the way here keeps the next token from walking it again.
                        let mut above = head;
                        while above != node {
                            graph.nodes[above.0 as usize].forked = true;
                            above = graph.first_edge(above).target;
                        }
                        return false;
                    }
                    forest.roots.push(edge.tree);
                    node = edge.target;
                }
            }
            _ => return false,
        }
        forest.tallies.clear();
        if graph.packed {
            forest.score(Trees(graph, &self.language.tables));
        }
        true
    }

    /// If the input is accepted or just one stack is left, repeats the steps of its first reading on the flat stack.
    pub fn commit(&mut self, sink: &mut dyn Sink<'i>) -> Result<bool, Failure> {
        if !self.find_forest() {
            return Ok(false);
        }
        let (language, forest) = (self.language, &mut self.glr.forest);
        forest.pending.clear();
        forest.pending.extend(forest.roots.iter().map(|&root| (root, Ok(0))));
        while let Some(Passed { tree: packed, way, is_tied }) =
            self.glr.forest.next(Trees(&self.graph, &language.tables))
        {
            let Some(&tree) = self.graph.trees.get(way.0 as usize) else { continue };
            if tree.children == NIL {
                self.graph.flat.push(Entry { context: self.graph.top().context, ..tree.entry });
                sink.token(tree.label, tree.entry.span());
                continue;
            }
            let production = language.tables.production(tree.label);
            if is_tied {
                // The node of the whole input reaches past the tree, to the end of the layout after it.
                let accepts = production.flags().contains(ProductionFlags::ACCEPTS);
                let Entry { start, end, .. } =
                    if accepts { self.graph.flat[self.graph.flat.len() - 2] } else { tree.entry };
                self.faults.push(Fault { kind: ErrorKind::Ambiguous, span: start..end });
            }
            if tree.is_non_associative {
                self.faults.push(Fault { kind: ErrorKind::NonAssociative, span: tree.entry.start..tree.entry.end });
            }
            self.reduce(language, tree.label, production.action(), sink, true)?;
            if language.tables.has_layout() {
                // A node that layout has closed carries less than its children give it.
                let top = self.graph.flat.len() - 1;
                self.graph.flat[top].mask = self.graph.entry_of(packed).mask;
            }
        }
        if self.graph.root.is_none() {
            self.graph.restart();
        }
        Ok(true)
    }
}
