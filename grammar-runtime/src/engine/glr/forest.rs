//! From the forest to one tree: settles `#[prefer]`, finds ambiguity, and replays the winner.

use alloc::vec;
use alloc::vec::Vec;

use super::super::frame::Entry;
use super::super::{Builder, Failure, Parser};
use super::graph::{NIL, TreeId};
use crate::tables::format::ProductionFlags;

/// The best of a tree's alternatives.
#[derive(Clone, Copy)]
pub(super) struct Best {
    pub alternative: u32,
    /// How many `#[prefer]` nodes it has.
    pub score: u32,
    pub tied: bool,
}

impl<'i> Parser<'_, 'i> {
    /// Repeats on the flat stack the steps that made the trees in `graph.replay`, last tree first.
    pub(super) fn replay(&mut self, builder: &mut dyn Builder<'i>) -> Result<(), Failure> {
        let language = self.language;
        let best = if self.graph.packed { self.best_alternatives() } else { Vec::new() };
        while let Some((id, children_are_done)) = self.graph.replay.pop() {
            if id.as_flat().is_some() {
                continue;
            }
            let choice = best.get(id.0 as usize).copied().flatten();
            let chosen = choice.map_or(id.0, |best| best.alternative);
            let tree = self.graph.trees[chosen as usize];
            if tree.children == NIL {
                self.stack.push(Entry { context: self.top().context, ..tree.entry });
                builder.token(tree.label, tree.entry.start as usize..tree.entry.end as usize);
                continue;
            }
            let production = language.tables.production(tree.label);
            if !children_are_done {
                let children = &self.graph.children[tree.children as usize..][..production.arity()];
                self.graph.replay.push((id, true));
                self.graph.replay.extend(children.iter().rev().map(|&child| (child, false)));
                continue;
            }
            let accepts = production.flags().contains(ProductionFlags::ACCEPTS);
            // Children come first, so the first ambiguity noted has no other inside it.
            if choice.is_some_and(|best| best.tied) {
                let span = if accepts { self.stack[self.stack.len() - 2] } else { tree.entry };
                self.note(Failure::Ambiguous(span.start..span.end));
            }
            if accepts {
                builder.node(tree.label, production.arity(), 0..self.input.len());
            } else {
                self.reduce(language, production, production.action(), builder)?;
            }
        }
        Ok(())
    }

    pub(super) fn alternatives(&self, tree: u32) -> impl Iterator<Item = u32> {
        let next = |&id: &u32| Some(self.graph.trees[id as usize].alternative).filter(|&next| next != NIL);
        core::iter::successors(Some(tree), next)
    }

    pub(super) fn children_of(&self, alternative: u32) -> impl Iterator<Item = TreeId> {
        let tree = &self.graph.trees[alternative as usize];
        let children = match tree.children {
            NIL => &[],
            first => &self.graph.children[first as usize..][..self.language.tables.production(tree.label).arity()],
        };
        children.iter().copied().filter(|child| child.as_flat().is_none())
    }

    /// The best alternative of each tree under those in `graph.replay`.
    pub(super) fn best_alternatives(&self) -> Vec<Option<Best>> {
        let mut best: Vec<Option<Best>> = vec![None; self.graph.trees.len()];
        let mut entered = vec![false; self.graph.trees.len()];
        let mut pending = self.graph.replay.clone();
        pending.retain(|(tree, _)| tree.as_flat().is_none());
        while let Some((TreeId(id), children_are_done)) = pending.pop() {
            if children_are_done {
                best[id as usize] = Some(self.best_of(id, &best));
            } else if !core::mem::replace(&mut entered[id as usize], true) {
                pending.push((TreeId(id), true));
                pending.extend(
                    self.alternatives(id).flat_map(|other| self.children_of(other)).map(|child| (child, false)),
                );
            }
        }
        best
    }

    fn best_of(&self, tree: u32, known: &[Option<Best>]) -> Best {
        let mut best: Option<Best> = None;
        for alternative in self.alternatives(tree) {
            let record = &self.graph.trees[alternative as usize];
            let preferred = record.children != NIL
                && self.language.tables.production(record.label).flags().contains(ProductionFlags::PREFERRED);
            let below: Option<u32> =
                self.children_of(alternative).map(|child| Some(known[child.0 as usize]?.score)).sum();
            // A tree that contains itself has no end of alternatives. Its first one is finite.
            let Some(score) = below.map(|below| below + u32::from(preferred)) else {
                return Best { alternative: tree, score: 0, tied: true };
            };
            match &mut best {
                Some(best) if score == best.score => best.tied = true,
                Some(best) if score < best.score => {}
                _ => best = Some(Best { alternative, score, tied: false }),
            }
        }
        best.unwrap_or(Best { alternative: tree, score: 0, tied: false })
    }
}
