//! Walks the paths of a production where a phase has empty trees or many readings.
//!
//! An edge that a phase adds may lie under empty trees whose paths were walked already. Each path is therefore
//! walked when its newest edge is added, and only then.

use alloc::vec::Vec;

use super::phase::ENOUGH_ALTERNATIVES;
use crate::engine::graph::{Edge, NodeId, TreeId};
use crate::engine::{Cursor, Exceeded, Guide};
use crate::tables::format::ProductionFlags;

/// A number for each of some keys of the current phase. It may forget any of them.
#[derive(Default)]
pub(super) struct Cache {
    /// Each slot has the phase that wrote it.
    slots: Vec<(u64, u64, u32)>,
    pub phase: u64,
}

impl Cache {
    const BITS: u32 = 12;

    /// The number for `key`, which starts as 0.
    #[inline]
    pub fn at(&mut self, key: u64) -> &mut u32 {
        if self.slots.is_empty() {
            self.slots.resize(1 << Self::BITS, (0, 0, 0));
        }
        let slot = &mut self.slots[(key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - Self::BITS)) as usize];
        if slot.0 != self.phase || slot.1 != key {
            *slot = (self.phase, key, 0);
        }
        &mut slot.2
    }
}

impl Cursor<'_, '_> {
    /// Completes `production` along the paths that start with `first`, and whose newest tree is `newest`.
    #[inline(never)]
    pub(super) fn walk(
        &mut self,
        production: u16,
        top: NodeId,
        first: Edge,
        newest: TreeId,
        guide: &mut dyn Guide,
    ) -> Result<(), Exceeded> {
        let tables = &self.language.tables;
        let record = tables.production(production);
        let arity = record.arity();
        let has_context = tables.has_layout() || self.language.has_context();
        let may_skip = self.glr.phase.is_crowded
            && !(tables.prefers || has_context || record.flags().contains(ProductionFlags::CONSTRAINED));
        let (mut edge, mut depth) = (first, 1);
        // The depths at which the path has the newest tree, and its first tree with a mask.
        let (mut newest_at, mut mask_at) = (usize::MAX, usize::MAX);
        self.glr.phase.path.edges.push(first);
        loop {
            self.judge.budget.spend_at_pace(1)?;
            if newest_at >= depth {
                newest_at = if edge.tree.0 == newest.0 { depth } else { usize::MAX };
            }
            let has_newest = newest_at <= depth;
            if edge.tree.0 > newest.0 && edge.tree.as_flat().is_none() && self.glr.phase.has_made(top) {
                // The path is left to this edge.
            } else if depth == arity {
                if has_newest {
                    self.complete(production, top, edge.target, guide)?;
                }
            } else {
                if may_skip && mask_at >= depth {
                    mask_at = if self.graph.entry_of(edge.tree).mask == 0 { usize::MAX } else { depth };
                }
                let goes_on = self.glr.phase.has_made(edge.target)
                    || (has_newest
                        && !(may_skip && mask_at > depth && self.is_exhausted(production, edge.target, depth)));
                if goes_on {
                    depth += 1;
                    self.graph.descend(&mut self.glr.phase.path, top, depth);
                    edge = self.glr.phase.path.edges[depth - 1];
                    continue;
                }
            }
            if !self.graph.turn(&mut self.glr.phase.path, 1) {
                return Ok(());
            }
            depth = self.glr.phase.path.edges.len();
            edge = self.glr.phase.path.edges[depth - 1];
        }
    }

    /// Counts a path that reaches `node`, and tells whether so many have that all trees from there on have
    /// alternatives enough. This keeps the work cubic, however long the production.
    fn is_exhausted(&mut self, production: u16, node: NodeId, depth: usize) -> bool {
        let key = u64::from(node.0) << 32 | u64::from(production) << 16 | depth as u64;
        let visits = self.glr.phase.visits.at(key);
        *visits += 1;
        *visits as usize > ENOUGH_ALTERNATIVES
    }
}
