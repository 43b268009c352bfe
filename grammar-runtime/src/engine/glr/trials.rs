//! Trials: phases that only ask whether some readings take a terminal, and leave no trace.
//!
//! A trial may complete productions all the way down a right-recursive stack, only to find that the terminal does not
//! fit. So the outcomes of long trials are remembered: the trial for the next token soon joins the way of an earlier
//! one, and can stop there.

use alloc::vec::Vec;

use super::phase::Task;
use crate::collections::Map;
use crate::engine::graph::{Edge, NodeId};
use crate::engine::{Cursor, Exceeded, Guide};
use crate::tables::format::action;

/// The steps of a trial that are not worth remembering.
pub(in crate::engine) const SHORT_TRIAL: usize = 32;

/// Which of the readings that end in a node can take a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Takes {
    None,
    /// At least one, and perhaps not all.
    Some,
    All,
}

/// All that the rest of a trial depends on: the node under its only tree, the state and mask of that, the
/// terminal's column, and whether a production may still end a `#[longest]` node at a line break.
type Point = (u32, u32, u64, u16, bool);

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
    pub fn bytes(&self) -> usize {
        self.outcomes.bytes()
    }
}

impl Cursor<'_, '_> {
    /// Tries `terminal` on the readings that end in `node`.
    #[inline]
    pub fn takes(&mut self, node: NodeId, terminal: u16, guide: &mut dyn Guide) -> Result<Takes, Exceeded> {
        self.takes_in_column(node, terminal, terminal, guide)
    }

    /// The same with the actions in one of the terminal's columns.
    pub(super) fn takes_in_column(
        &mut self,
        node: NodeId,
        terminal: u16,
        column: u16,
        guide: &mut dyn Guide,
    ) -> Result<Takes, Exceeded> {
        let tables = &self.language.tables;
        if tables.action(tables.state(self.graph.state(node)), column) == action::ERROR {
            return Ok(Takes::None);
        }
        let (size, exceptions) = (self.graph.size(), self.judge.exceptions);
        self.glr.phase.begin(&self.graph, true);
        self.glr.phase.seed(&self.graph, node);
        self.glr.trials.passed.clear();
        let mut taken = self.finish_trial(column, guide)?;
        let (graph, super::Glr { phase, trials, .. }) = (&mut self.graph, &mut self.glr);
        for &(shifter, _) in &phase.shifts {
            for edge in graph.edges_of(shifter) {
                taken =
                    taken || self.judge.admits(graph.state(shifter), *graph.entry_of(edge.tree), terminal, guide)?;
            }
        }
        // An outcome has no room for "some readings".
        if exceptions == self.judge.exceptions && !(taken && phase.met_fork()) {
            while let Some((point, stamp)) = trials.passed.pop() {
                trials.outcomes.insert(point, (stamp, taken));
            }
        }
        graph.cut_back(size);
        Ok(match (taken, phase.met_fork()) {
            (false, _) => Takes::None,
            (true, true) => Takes::Some,
            (true, false) => Takes::All,
        })
    }

    /// Finishes the phase, or stops where an earlier trial has the outcome. Returns whether that one took the terminal.
    fn finish_trial(&mut self, column: u16, guide: &mut dyn Guide) -> Result<bool, Exceeded> {
        self.glr.phase.column = column;
        let mut steps = 0;
        while let Some(task) = self.glr.phase.tasks.pop() {
            steps += 1;
            let phase = &self.glr.phase;
            if steps > SHORT_TRIAL
                && let (Task::Follow(node, edge), [], [], []) =
                    (task, &phase.tasks[..], &phase.shifts[..], &phase.over_empty[..])
                && let Some(taken) = self.recall(node, edge, column)
            {
                return Ok(taken);
            }
            self.perform(task, Some(column), guide)?;
        }
        Ok(false)
    }

    /// How an earlier trial ended that had only `edge` from `node` left to follow.
    #[cold]
    fn recall(&mut self, node: NodeId, edge: Edge, column: u16) -> Option<bool> {
        let may_yield = !self.glr.phase.forbids_yielding && !self.graph.declines(edge.tree);
        let (graph, trials) = (&self.graph, &mut self.glr.trials);
        let end = graph.position(edge.target);
        if end == graph.position(node) {
            return None;
        }
        let is_buried = edge.target.as_flat().is_some() && end < graph.top().end;
        let stamp = if is_buried { Stamp::End(end) } else { Stamp::Episode(graph.episode) };
        let point = (edge.target.0, graph.state(node), graph.entry_of(edge.tree).mask, column, may_yield);
        trials.passed.push((point, stamp));
        trials.outcomes.get(&point).filter(|known| known.0 == stamp).map(|known| known.1)
    }
}
