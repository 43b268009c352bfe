//! Remembers how long trials ended.
//!
//! A trial may complete productions all the way down a right-recursive stack, only to find that the terminal does not
//! fit. The trial for the next token soon joins its way, and can stop there.

use alloc::vec::Vec;

use super::super::Parser;
use super::graph::{Edge, NodeId};
use crate::collections::Map;

/// The steps of a trial that are not worth remembering.
pub(crate) const SHORT_TRIAL: usize = 32;

/// All that the rest of a trial depends on: the node under its only tree, the state and mask of that, and the terminal.
type Point = (u32, u32, u64, u16);

/// Tells a node from others that had its id.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stamp {
    /// An entry of the flat stack that ends here, before the top one does. Whatever replaces it ends later.
    End(u32),
    Episode(u32),
}

#[derive(Default)]
pub(super) struct Trials {
    /// Whether the terminal was taken.
    outcomes: Map<Point, (Stamp, bool)>,
    /// The points that the current trial has passed.
    passed: Vec<(Point, Stamp)>,
}

impl Trials {
    /// Ends a trial. It has no `outcome` if that might not hold for another.
    #[inline]
    pub fn close(&mut self, outcome: Option<bool>) {
        while let Some((point, stamp)) = self.passed.pop() {
            if let Some(taken) = outcome {
                self.outcomes.insert(point, (stamp, taken));
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.outcomes.bytes()
    }
}

impl Parser<'_, '_> {
    /// How an earlier trial ended that had only `edge` from `node` left to follow.
    #[cold]
    pub(super) fn recall(&mut self, node: NodeId, edge: Edge, terminal: u16) -> Option<bool> {
        let ((state, position), end) = (self.place(node), self.place(edge.target).1);
        if end == position {
            return None;
        }
        let is_buried = edge.target.as_flat().is_some() && end < self.top().end;
        let stamp = if is_buried { Stamp::End(end) } else { Stamp::Episode(self.graph.episode) };
        let point = (edge.target.0, state, self.entry_of(edge.tree).mask, terminal);
        let trials = &mut self.graph.trials;
        trials.passed.push((point, stamp));
        trials.outcomes.get(&point).filter(|known| known.0 == stamp).map(|known| known.1)
    }
}
