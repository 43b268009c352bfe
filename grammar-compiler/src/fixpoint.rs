//! The two ways in which the stages go over a graph until nothing is new. Neither recurses.

use std::collections::VecDeque;

use crate::collections::BitSet;

/// Yields each vertex once: the first, and all that the caller [adds](Self::add) as it goes.
pub struct Reach {
    /// The vertices so far.
    pub seen: BitSet,
    pending: Vec<usize>,
}

impl Reach {
    pub fn new(first: usize) -> Self {
        Self { seen: BitSet::of(first), pending: vec![first] }
    }

    pub fn add(&mut self, vertex: usize) {
        if self.seen.insert(vertex) {
            self.pending.push(vertex);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        self.pending.pop()
    }
}

/// A set for each vertex. The caller takes what is new in one, and sends it on along that vertex's edges.
pub struct Spread {
    /// The sets so far.
    pub sets: Vec<BitSet>,
    /// What [`pop`](Self::pop) has given of each.
    sent: Vec<BitSet>,
    is_queued: Vec<bool>,
    queue: VecDeque<usize>,
}

impl Spread {
    pub fn new(sets: Vec<BitSet>) -> Self {
        let is_queued: Vec<bool> = sets.iter().map(|set| !set.is_empty()).collect();
        let queue = (0..sets.len()).filter(|&vertex| is_queued[vertex]).collect();
        Self { sent: vec![BitSet::new(); sets.len()], sets, is_queued, queue }
    }

    /// A vertex whose set has grown, and its new members.
    pub fn pop(&mut self) -> Option<(usize, BitSet)> {
        let vertex = self.queue.pop_front()?;
        self.is_queued[vertex] = false;
        let new = self.sets[vertex].difference(&self.sent[vertex]);
        self.sent[vertex].add(&new);
        Some((vertex, new))
    }

    /// Adds the `members` that are not in `except` to a vertex's set.
    pub fn send(&mut self, vertex: usize, members: &BitSet, except: &BitSet) {
        // Indexing a slice takes no call in an unoptimised build.
        if self.sets.as_mut_slice()[vertex].add_except(members, except) && !self.is_queued.as_slice()[vertex] {
            self.is_queued[vertex] = true;
            self.queue.push_back(vertex);
        }
    }
}
