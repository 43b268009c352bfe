//! The subset construction, with matches and calls that depend on the next character.

use bindwise_runtime::tables::format::{CallKind, REJECT};

use super::classes::Classes;
use super::closure::Closure;
use super::nfa::{Nfa, Node, NodeId};
use crate::collections::{BitSet, Map, Set, Sorting};

/// An index into [`Dfa::rows`]. Row 0 matches nothing.
pub type RowId = usize;

/// The candidates that matched a shorter text, as far as it matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Earlier {
    /// None did.
    Nothing,
    /// Only this one. All skips count as the first.
    Only(u16),
    /// Several, so at least one token.
    Several,
}

/// What a row does before a character of one class.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Step {
    /// The row after the character.
    pub next: RowId,
    /// The candidates that match the text before it, and those that exclude that text.
    pub matches: Vec<u16>,
    /// The calls to make before it: the kind, the callee's row or the extern, and where to go on.
    pub calls: Vec<(CallKind, usize, RowId)>,
}

impl Step {
    /// The candidates that match and do not exclude the text.
    pub fn valid(&self) -> impl Iterator<Item = u16> {
        self.matches.iter().copied().filter(|code| code & REJECT == 0 && !self.matches.contains(&(code | REJECT)))
    }
}

/// A scanner automaton with any number of starts.
pub struct Dfa {
    /// For each row, its index into `steps` in each column.
    pub rows: Vec<Vec<usize>>,
    /// The distinct steps. Step 0 does nothing.
    pub steps: Set<Step>,
    /// For each row, its nodes and what matched on the way to it.
    pub kernels: Set<(Vec<NodeId>, Earlier)>,
    /// The candidates from this one on are skips.
    pub first_skip: u16,
    /// The rows that some character leads to themselves.
    runs: BitSet,
    /// A row needs a node from this one on, or it counts as row 0.
    pub(super) first_needed: NodeId,
}

impl Dfa {
    /// An automaton with only row 0. Candidates from `first_skip` on are skips.
    pub fn new(first_skip: u16) -> Self {
        let steps = Set::from_iter([Step::default()]);
        let (rows, kernels, runs, first_needed) = Default::default();
        let mut dfa = Self { rows, steps, kernels, runs, first_skip, first_needed };
        dfa.start(Vec::new());
        dfa
    }

    /// The row that starts at these nodes. [`complete`](Self::complete) fills it in.
    pub fn start(&mut self, nodes: Vec<NodeId>) -> RowId {
        self.row(nodes, Earlier::Nothing)
    }

    fn row(&mut self, mut nodes: Vec<NodeId>, earlier: Earlier) -> RowId {
        nodes.order();
        nodes.dedup();
        if nodes.last() < Some(&self.first_needed) {
            nodes.clear();
        }
        let earlier = if nodes.is_empty() { Earlier::Nothing } else { earlier };
        self.kernels.intern((nodes, earlier))
    }

    /// Fills in every row that can be reached. Gives up if there are more than `most_rows`, or the work is out of all
    /// proportion, and tells whether it got through.
    #[must_use]
    pub fn complete(&mut self, nfa: &Nfa<'_>, classes: &Classes, most_rows: usize) -> bool {
        const MOST_WORK: usize = 20_000_000;
        let mut closure = Closure::new(nfa, classes);
        let mut known: Map<(Vec<NodeId>, Earlier), usize> = Map::new();
        let mut buckets: Vec<Vec<NodeId>> = vec![Vec::new(); classes.columns];
        let mut work = 0;
        while self.rows.len() < self.kernels.len() {
            let (kernel, earlier) = self.kernels[self.rows.len()].clone();
            if self.kernels.len() > most_rows || work + 8 * closure.passed > MOST_WORK {
                return false;
            }
            for (leaf, guard) in closure.leaves(&kernel) {
                work += 8 + guard.len();
                guard.iter().for_each(|class| buckets[class].push(leaf));
            }
            let mut row = vec![0; classes.columns];
            for class in 0..classes.columns {
                if class > 0 && buckets[class] == buckets[class - 1] {
                    row[class] = row[class - 1];
                } else if !buckets[class].is_empty() {
                    let step = |(leaves, _): &(Vec<NodeId>, Earlier)| self.step(nfa, leaves, earlier);
                    row[class] = *known.get_or_insert_with((buckets[class].clone(), earlier), step);
                    if self.steps[row[class]].next == self.rows.len() && !kernel.is_empty() {
                        self.runs.insert(self.rows.len());
                    }
                }
            }
            buckets.iter_mut().for_each(Vec::clear);
            self.rows.push(row);
        }
        true
    }

    /// Whether some character leads from this row to itself.
    pub fn has_run(&self, row: RowId) -> bool {
        self.runs.contains(row)
    }

    fn step(&mut self, nfa: &Nfa<'_>, leaves: &[NodeId], earlier: Earlier) -> usize {
        let mut step = Step::default();
        let (mut next_nodes, mut facts, mut held) = (Vec::new(), Vec::new(), Vec::new());
        for &leaf in leaves {
            match nfa.nodes[leaf] {
                _ if held.contains(&leaf) => {}
                Node::Take(_, next) => next_nodes.push(next),
                Node::Fact(..) => facts.push(leaf),
                Node::Match(code) => step.matches.push(code),
                Node::Call(kind, callee, next) => {
                    let callee = if kind.asks_a_row() { self.start(vec![nfa.machines[callee]]) } else { callee };
                    step.calls.push((kind, callee, self.start(vec![next])));
                }
                Node::Enter(_, next) => step.calls.push((CallKind::Apart, 0, self.start(vec![next]))),
                // A gate is the first of its repetition's nodes. The last call is made first, and that one mostly fails.
                Node::Gate(lazy, rest, next) => {
                    let is_inside = |&other: &NodeId| other > leaf && nfa.lazies[lazy].nodes.contains(other);
                    let inside: Vec<NodeId> = leaves.iter().copied().filter(is_inside).collect();
                    let rest = self.start(vec![nfa.machines[rest]]);
                    held.extend_from_slice(&inside);
                    step.calls.extend((!inside.is_empty()).then(|| (CallKind::IsNot, rest, self.start(inside))));
                    step.calls.push((CallKind::Is, rest, self.start(vec![next])));
                }
                _ => {}
            }
        }
        if !next_nodes.is_empty() {
            next_nodes.append(&mut facts);
        }
        step.matches.order();
        step.matches.dedup();
        step.calls.dedup();
        step.next = self.row(next_nodes, self.after(earlier, &step));
        self.steps.intern(step)
    }

    /// The rivals from shorter texts that a step leaves standing: a candidate's longer match replaces its own.
    pub fn surviving(&self, earlier: Earlier, step: &Step) -> Earlier {
        let is_replaced = |code: &u16| code & REJECT == 0 && earlier == Earlier::Only(self.first_skip.min(*code));
        if step.matches.iter().any(is_replaced) { Earlier::Nothing } else { earlier }
    }

    /// What has matched once a step is taken.
    fn after(&self, earlier: Earlier, step: &Step) -> Earlier {
        step.valid().map(|code| code.min(self.first_skip)).fold(self.surviving(earlier, step), |earlier, code| {
            match earlier {
                Earlier::Nothing => Earlier::Only(code),
                Earlier::Only(rival) if rival == code => earlier,
                _ => Earlier::Several,
            }
        })
    }
}
