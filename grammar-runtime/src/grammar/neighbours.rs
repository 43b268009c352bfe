//! Which symbols can begin and follow which, masks aside.

use alloc::vec;
use alloc::vec::Vec;

use super::{Grammar, Production};
use crate::collections::BitSet;

/// Each list has a set for each symbol, and symbols are named by their [index](Grammar::index_of).
#[derive(Clone, Debug)]
pub struct Neighbours {
    /// The symbols that can stand first in one of its productions.
    pub leading: Vec<BitSet>,
    /// The symbols that it can begin with, itself included.
    pub corners: Vec<BitSet>,
    /// The symbols that can begin directly after it within one production.
    pub after: Vec<BitSet>,
    /// The terminals that can come directly after it anywhere.
    pub follow: Vec<BitSet>,
}

impl Neighbours {
    /// The neighbours in those productions that count.
    pub fn new(grammar: Grammar<'_>, counts: &dyn Fn(Production<'_>) -> bool) -> Self {
        let lengths = grammar.shortest_lengths(&|_| 1);
        let empty = vec![BitSet::new(); lengths.len()];
        let (mut leading, mut next, mut ending) = (empty.clone(), empty.clone(), empty.clone());
        for production in grammar.productions().filter(|&it| counts(it)) {
            // The symbols that can stand first in the rest of the production, and whether that rest can be empty.
            let (mut ahead, mut is_last) = (BitSet::new(), true);
            for position in (0..production.arity()).rev() {
                let symbol = production.symbol_index(position);
                next[symbol].add(&ahead);
                if is_last {
                    ending[symbol].insert(production.head_index());
                }
                if lengths[symbol] > 0 {
                    (ahead, is_last) = (BitSet::new(), false);
                }
                ahead.insert(symbol);
            }
            leading[production.head_index()].add(&ahead);
        }
        let mut corners: Vec<BitSet> = (0..empty.len()).map(BitSet::of).collect();
        close(&mut corners, &leading);
        let terminals: BitSet = (0..grammar.tables.terminal_count).collect();
        let (mut after, mut follow) = (empty.clone(), empty);
        for (symbol, next) in next.iter().enumerate() {
            for later in next {
                after[symbol].add(&corners[later]);
            }
            follow[symbol] = after[symbol].intersection(&terminals);
        }
        close(&mut follow, &ending);
        Self { leading, corners, after, follow }
    }
}

/// Makes each set take in the sets that it has an edge to, until none changes.
pub fn close(sets: &mut [BitSet], edges: &[BitSet]) {
    let edges: Vec<Vec<usize>> = edges.iter().map(|targets| targets.iter().collect()).collect();
    let mut changed_in = vec![0; sets.len()];
    for round in 0.. {
        let mut changed = false;
        for step in 0..sets.len() {
            let id = if round % 2 == 0 { sets.len() - 1 - step } else { step };
            let mut set = core::mem::take(&mut sets[id]);
            for &target in &edges[id] {
                if changed_in[target] >= round && set.add(&sets[target]) {
                    (changed, changed_in[id]) = (true, round + 1);
                }
            }
            sets[id] = set;
        }
        if !changed {
            break;
        }
    }
}
