//! Algorithms on the references between sorts, or between tokens. None recurses on the length of a chain.

use crate::collections::{Map, Sorting};
use std::collections::VecDeque;

/// For each vertex, those that it refers to.
pub(super) struct Graph {
    targets: Vec<Vec<usize>>,
    sources: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(mut targets: Vec<Vec<usize>>) -> Self {
        let mut sources = vec![Vec::new(); targets.len()];
        for (source, targets) in targets.iter_mut().enumerate() {
            targets.order();
            targets.dedup();
            targets.iter().for_each(|&target| sources[target].push(source));
        }
        Self { targets, sources }
    }

    pub fn targets(&self, vertex: usize) -> &[usize] {
        &self.targets[vertex]
    }

    pub fn sources(&self, vertex: usize) -> &[usize] {
        &self.sources[vertex]
    }

    /// The least set of vertices that `test` accepts, given the set so far. It may look only at a vertex's targets.
    pub fn least_set(&self, test: impl Fn(usize, &[bool]) -> bool) -> Vec<bool> {
        let mut set = vec![false; self.targets.len()];
        self.grow(&mut set, (0..self.targets.len()).collect(), &test);
        set
    }

    fn grow(&self, set: &mut [bool], mut pending: VecDeque<usize>, test: &impl Fn(usize, &[bool]) -> bool) {
        while let Some(vertex) = pending.pop_front() {
            if !set[vertex] && test(vertex, set) {
                set[vertex] = true;
                pending.extend(&self.sources[vertex]);
            }
        }
    }

    /// The vertices to blame that the [`least_set`](Self::least_set) is not everything: with them added, it is.
    pub fn root_failures(&self, test: impl Fn(usize, &[bool]) -> bool) -> Vec<usize> {
        let mut set = self.least_set(&test);
        let failing = |vertex: usize| self.targets[vertex].iter().copied().filter(|&target| !set[target]);
        let among_failing = Self::new((0..set.len()).map(|vertex| failing(vertex).collect()).collect());
        let mut roots = Vec::new();
        for vertex in among_failing.components().into_iter().flatten() {
            if !set[vertex] {
                roots.push(vertex);
                set[vertex] = true;
                self.grow(&mut set, self.sources[vertex].iter().copied().collect(), &test);
            }
        }
        roots.order();
        roots
    }

    /// The strongly connected components (Kosaraju), each in ascending order, and each after those it refers to.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.targets.len()];
        let mut finished = Vec::new();
        for root in 0..seen.len() {
            if std::mem::replace(&mut seen[root], true) {
                continue;
            }
            let mut path = vec![(root, self.sources[root].iter())];
            while let Some((vertex, rest)) = path.last_mut() {
                if let Some(&next) = rest.find(|&&next| !seen[next]) {
                    seen[next] = true;
                    path.push((next, self.sources[next].iter()));
                } else {
                    finished.push(*vertex);
                    path.pop();
                }
            }
        }
        seen.fill(false);
        let mut components = Vec::new();
        for root in finished.into_iter().rev() {
            let mut members = Vec::new();
            let mut pending = vec![root];
            while let Some(vertex) = pending.pop() {
                if !std::mem::replace(&mut seen[vertex], true) {
                    members.push(vertex);
                    pending.extend(&self.targets[vertex]);
                }
            }
            if !members.is_empty() {
                members.order();
                components.push(members);
            }
        }
        components
    }

    /// For each component that has a cycle, the shortest one through its first vertex, which it starts with.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut cycles: Vec<_> = self.components().iter().filter_map(|members| self.cycle_in(members)).collect();
        cycles.order();
        cycles
    }

    fn cycle_in(&self, members: &[usize]) -> Option<Vec<usize>> {
        let start = members[0];
        let mut next_towards_start = Map::new();
        let mut pending = VecDeque::from([start]);
        while !next_towards_start.contains_key(&start) {
            let vertex = pending.pop_front()?;
            for &source in self.sources[vertex].iter().filter(|source| members.binary_search(source).is_ok()) {
                next_towards_start.get_or_insert_with(source, |_| {
                    pending.push_back(source);
                    vertex
                });
            }
        }
        let step = |vertex: &usize| Some(next_towards_start[vertex]).filter(|&next| next != start);
        Some(std::iter::successors(Some(start), step).collect())
    }
}

/// ", through `B` and `C`" for the cycle A, B, C; nothing for A alone.
pub(super) fn through(cycle: &[usize], name: impl Fn(usize) -> String) -> String {
    const MAX_NAMES: usize = 6;
    let mut names: Vec<String> =
        cycle[1..].iter().take(MAX_NAMES).map(|&vertex| format!("`{}`", name(vertex))).collect();
    if cycle.len() > MAX_NAMES + 1 {
        names.push(format!("{} more", cycle.len() - MAX_NAMES - 1));
    }
    match names.split_last() {
        None => String::new(),
        Some((only, [])) => format!(", through {only}"),
        Some((last, others)) => format!(", through {} and {last}", others.join(", ")),
    }
}
