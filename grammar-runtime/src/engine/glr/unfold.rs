//! Spells out the trees of the forest one reading at a time.

use alloc::vec::Vec;

use super::super::Parser;
use super::super::frame::Entry;
use super::forest::Best;
use super::graph::{NIL, TreeId};
use super::phase::ENOUGH_ALTERNATIVES;
use crate::tables::format::ProductionFlags;

/// A token or a node of one reading.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub tree: TreeId,
    pub entry: Entry,
    /// The terminal of a token, or the production of a node.
    pub label: u16,
    pub is_token: bool,
    /// Whether another reading has something else in its place.
    pub tied: bool,
}

/// The way that a reading takes at a tree with several.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub tree: TreeId,
    pub taken: usize,
    pub ways: usize,
}

/// The trees of the only stack that is left.
pub(crate) struct Forest {
    /// Last first.
    pub roots: Vec<TreeId>,
    best: Vec<Option<Best>>,
}

impl Parser<'_, '_> {
    /// Whether the input is accepted, or just one stack is left.
    pub(crate) fn has_one_stack(&self) -> bool {
        match self.graph.heads[..] {
            [] => self.graph.root.is_some(),
            [head] => self.graph.root.is_none() && !self.graph.is_forked(head),
            _ => false,
        }
    }

    /// The forest, if just one stack is left.
    pub(crate) fn forest(&mut self) -> Option<Forest> {
        if !self.has_one_stack() {
            return None;
        }
        self.graph.replay.clear();
        if let Some(root) = self.graph.root {
            self.graph.replay.push((root, false));
        } else if !self.list_only_stack(self.graph.heads[0]) {
            return None;
        }
        let best = if self.graph.packed { self.best_alternatives() } else { Vec::new() };
        let mut roots = Vec::new();
        for &(root, _) in &self.graph.replay {
            roots.push(root);
        }
        Some(Forest { roots, best })
    }

    /// One reading of `roots`, children before parents, unless it has more than `most` pieces.
    ///
    /// It takes the given `turns`, parents before children, and then the first way of each tree, which it adds to them.
    pub(crate) fn unfold(
        &self,
        forest: &Forest,
        roots: &[TreeId],
        turns: &mut Vec<Turn>,
        most: usize,
    ) -> Option<Vec<Piece>> {
        let mut pieces = Vec::new();
        let mut pending: Vec<(TreeId, Option<Piece>)> = Vec::new();
        roots.iter().for_each(|&root| pending.push((root, None)));
        let mut passed = 0;
        while let Some((id, finished)) = pending.pop() {
            if let Some(piece) = finished {
                pieces.push(piece);
                continue;
            } else if id.as_flat().is_some() {
                continue;
            } else if pieces.len() + pending.len() > most {
                return None;
            }
            let best = forest.best.get(id.0 as usize).copied().flatten();
            let mut chosen = best.map_or(id.0, |best| best.alternative);
            let tied = best.is_some_and(|best| best.tied);
            if tied {
                let ways = self.ways(forest, id, chosen);
                if passed == turns.len() {
                    turns.push(Turn { tree: id, taken: 0, ways: ways.len() });
                }
                chosen = ways[turns[passed].taken];
                passed += 1;
            }
            let tree = &self.graph.trees[chosen as usize];
            let is_token = tree.children == NIL;
            pending.push((id, Some(Piece { tree: id, entry: tree.entry, label: tree.label, is_token, tied })));
            if !is_token {
                let arity = self.language.tables.production(tree.label).arity();
                for &child in self.graph.children[tree.children as usize..][..arity].iter().rev() {
                    pending.push((child, None));
                }
            }
        }
        Some(pieces)
    }

    /// The alternatives of a tree that `#[prefer]` ranks with `first`.
    fn ways(&self, forest: &Forest, tree: TreeId, first: u32) -> Vec<u32> {
        let score = |alternative: u32| {
            let production = self.language.tables.production(self.graph.trees[alternative as usize].label);
            let mut score = u32::from(production.flags().contains(ProductionFlags::PREFERRED));
            for child in self.children_of(alternative) {
                score += forest.best[child.0 as usize].map_or(0, |best| best.score);
            }
            score
        };
        let mut ways = alloc::vec![first];
        for other in self.alternatives(tree.0) {
            if other != first && score(other) == score(first) {
                ways.push(other);
            }
        }
        ways
    }

    /// Whether the forest may have left out some ways of this turn.
    pub(crate) fn is_cut_short(&self, turn: Turn) -> bool {
        turn.ways >= ENOUGH_ALTERNATIVES && !self.language.tables.prefers
    }

    /// What a tree of the forest covers, and the nonterminal that it is, unless it is a token.
    pub(crate) fn footprint(&self, tree: TreeId) -> (u32, u32, Option<u16>) {
        let tree = &self.graph.trees[tree.0 as usize];
        let nonterminal = (tree.children != NIL).then(|| self.language.tables.production(tree.label).nonterminal());
        (tree.entry.start, tree.entry.end, nonterminal)
    }

    /// The trees with this [`footprint`](Self::footprint) that some reading has.
    pub(crate) fn find_trees(&self, forest: &Forest, footprint: (u32, u32, Option<u16>)) -> Vec<TreeId> {
        let mut entered = alloc::vec![false; self.graph.trees.len()];
        let (mut pending, mut found) = (forest.roots.clone(), Vec::new());
        while let Some(id) = pending.pop() {
            if id.as_flat().is_some() || core::mem::replace(&mut entered[id.0 as usize], true) {
                continue;
            } else if self.footprint(id) == footprint {
                found.push(id);
                continue;
            }
            let ways = match forest.best.get(id.0 as usize).copied().flatten() {
                Some(best) if best.tied => self.ways(forest, id, best.alternative),
                best => alloc::vec![best.map_or(id.0, |best| best.alternative)],
            };
            for way in ways {
                self.children_of(way).for_each(|child| pending.push(child));
            }
        }
        found
    }
}
