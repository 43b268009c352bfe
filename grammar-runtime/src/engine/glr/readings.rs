//! The readings of a text as bare derivations, for messages that show them.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::super::reduce::Verdict;
use super::super::{Budget, Exceeded, Language, Limits, Parser};
use super::graph::{NIL, TreeId};
use crate::scan::Matcher;
use crate::tables::format::ProductionFlags;

/// One way to derive a whole text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    /// Its tokens and nodes, children before parents. The last is the entry point with the end of the input.
    pub steps: Vec<DerivationStep>,
    /// Whether it breaks a `non_assoc` or a `non_nested`.
    pub non_associative: bool,
}

/// A token or a node of a [`Derivation`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DerivationStep {
    /// The terminal of a token, or the plain production of a node.
    pub label: u16,
    /// How many children a node has, or `None` for a token.
    pub children: Option<usize>,
    /// Its bytes.
    pub span: Range<usize>,
}

/// The best derivations of a tree or of one of its alternatives.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// How many `#[prefer]` nodes they have.
    score: u32,
    /// How many there are, up to the number asked for.
    count: usize,
}

impl Language<'_> {
    /// Up to `most` of the derivations of `input` that `#[prefer]` leaves, or `None` past a limit.
    #[doc(hidden)]
    pub fn derivations(&self, entry: usize, input: &str, most: usize, limits: Limits) -> Option<Vec<Derivation>> {
        if input.len() > limits.input_bytes.min(u32::MAX as usize) {
            return None;
        }
        let mut parser = Parser::new(self, entry, input, limits);
        parser.run_carefully().ok()?;
        let Some(root) = parser.graph.root else { return Some(Vec::new()) };
        let tallies = parser.tally(root, most);
        (0..tallies[root.0 as usize].count).map(|rank| parser.derivation(root, rank, &tallies, most).ok()).collect()
    }

    /// The terminals and skips of a scanner row that match at the start of `input`, each with its end.
    #[doc(hidden)]
    pub fn matches(&self, row: u16, input: &str) -> Vec<(u16, usize)> {
        let (mut matcher, mut budget) = (Matcher::default(), Budget::new(Limits::DEFAULT, input.len()));
        let found = matcher.matches(self, input, row, 0, &mut budget).unwrap_or_default();
        found.iter().map(|found| (found.candidate, found.end)).collect()
    }
}

impl Parser<'_, '_> {
    fn tally(&self, root: TreeId, most: usize) -> Vec<Tally> {
        let mut tallies = vec![Tally::default(); self.graph.trees.len()];
        let mut entered = vec![false; self.graph.trees.len()];
        let mut pending = vec![(root.0, false)];
        while let Some((id, children_are_done)) = pending.pop() {
            if children_are_done {
                let mut best = Tally::default();
                for next in self.alternatives(id).map(|other| self.tally_of(other, &tallies, most)) {
                    if best.count == 0 || (next.count > 0 && next.score > best.score) {
                        best = next;
                    } else if next.score == best.score {
                        best.count = most.min(best.count.saturating_add(next.count));
                    }
                }
                tallies[id as usize] = best;
            } else if !core::mem::replace(&mut entered[id as usize], true) {
                pending.push((id, true));
                let children = self.alternatives(id).flat_map(|other| self.children_of(other));
                pending.extend(children.map(|child| (child.0, false)));
            }
        }
        tallies
    }

    fn tally_of(&self, alternative: u32, tallies: &[Tally], most: usize) -> Tally {
        let tree = &self.graph.trees[alternative as usize];
        let preferred = tree.children != NIL
            && self.language.tables.production(tree.label).flags().contains(ProductionFlags::PREFERRED);
        self.children_of(alternative).fold(Tally { score: preferred.into(), count: most.min(1) }, |all, child| {
            let child = tallies[child.0 as usize];
            Tally { score: all.score + child.score, count: most.min(all.count.saturating_mul(child.count)) }
        })
    }

    /// The derivation with this rank. A rank picks an alternative, and its digits pick the children's ranks.
    fn derivation(
        &mut self,
        root: TreeId,
        rank: usize,
        tallies: &[Tally],
        most: usize,
    ) -> Result<Derivation, Exceeded> {
        let mut derivation = Derivation::default();
        let mut pending = vec![(root.0, rank)];
        while let Some((id, mut rank)) = pending.pop() {
            self.budget.spend(1)?;
            let mut chosen = id;
            for alternative in self.alternatives(id) {
                let Tally { score, count } = self.tally_of(alternative, tallies, most);
                if score == tallies[id as usize].score {
                    chosen = alternative;
                    let Some(later) = rank.checked_sub(count) else { break };
                    rank = later;
                }
            }
            let tree = self.graph.trees[chosen as usize];
            let mut entries = Vec::new();
            for child in self.children_of(chosen) {
                let count = tallies[child.0 as usize].count.max(1);
                pending.push((child.0, rank % count));
                rank /= count;
                entries.push(self.entry_of(child));
            }
            let is_node = tree.children != NIL;
            if is_node {
                let verdict = self.judge(self.language.tables.production(tree.label), &entries, tree.entry.start)?;
                derivation.non_associative |= verdict == Verdict::NonAssociative;
            }
            let span = tree.entry.start as usize..tree.entry.end as usize;
            derivation.steps.push(DerivationStep {
                label: tree.label,
                children: is_node.then_some(entries.len()),
                span,
            });
        }
        derivation.steps.reverse();
        Ok(derivation)
    }
}
