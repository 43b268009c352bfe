//! What may come next after one kind of gap, in a grammar with `line_break`.

use super::Reductions;
use crate::collections::BitSet;
use crate::lower::{Lookahead, Lowered, Plain, PlainSymbol};

/// The reductions of each state after one kind of gap.
#[derive(Default)]
pub struct GapReductions {
    /// All of them.
    pub all: Vec<Reductions>,
    /// Without those that lead only to the end of a `#[longest]` node, and so give way to a shift.
    pub firm: Vec<Reductions>,
}

/// The lookaheads of a grammar, as they are where a line ends before the next token, or where none does.
pub(super) struct AfterGap<'l> {
    lowered: &'l Lowered,
    /// By lookahead, the terminals that it allows.
    allowed: Vec<BitSet>,
    all: BitSet,
    /// By nonterminal, the terminals that its text can begin with, and those before which it can be empty.
    first: Vec<BitSet>,
    passes: Vec<BitSet>,
}

impl<'l> AfterGap<'l> {
    pub fn new(lowered: &'l Lowered, is_broken: bool) -> Self {
        let (terminals, none) = (&lowered.terminals, vec![BitSet::new(); lowered.nonterminals.len()]);
        let allowed = |lookahead: &Lookahead| {
            (0..terminals.len()).filter(|&id| lookahead.holds(terminals[id].lexeme.as_ref(), is_broken)).collect()
        };
        let (allowed, all) = (lowered.lookaheads.iter().map(allowed).collect(), (0..terminals.len()).collect());
        let mut gap = Self { lowered, allowed, all, first: none.clone(), passes: none };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for plain in lowered.productions.iter().rev() {
                let (first, passes) = gap.rest(plain, 0);
                changed |= gap.first[plain.nonterminal].add(&first) | gap.passes[plain.nonterminal].add(&passes);
            }
        }
        gap
    }

    /// The terminals that a production's symbols from `dot` on can begin with, and those before which they can all be empty.
    pub fn rest(&self, plain: &Plain, dot: usize) -> (BitSet, BitSet) {
        let (mut first, mut passes) = (BitSet::new(), self.all.clone());
        for occurrence in &plain.symbols[dot..] {
            match occurrence.symbol {
                PlainSymbol::Terminal(id) => {
                    first.add(&passes.intersection(&BitSet::of(id)));
                    passes = BitSet::new();
                }
                PlainSymbol::Nonterminal(id) => {
                    first.add(&passes.intersection(&self.first[id]));
                    passes = passes.intersection(&self.passes[id]);
                }
            }
            if passes.is_empty() {
                break;
            }
        }
        (first, plain.followed_by.iter().fold(passes, |passes, &index| passes.intersection(&self.allowed[index])))
    }

    /// The terminals that may not come after a production.
    pub fn refused_after(&self, production: usize) -> BitSet {
        let plain = &self.lowered.productions[production];
        self.all.difference(&self.rest(plain, plain.ends.map_or(plain.symbols.len(), |(_, last)| last + 1)).1)
    }
}

/// The reductions that either of two lists for the same states has.
pub(super) fn union(one: &[Reductions], other: &[Reductions]) -> Vec<Reductions> {
    let join = |(one, other): (&Reductions, &Reductions)| {
        one.iter().zip(other).map(|((production, ours), (_, theirs))| (*production, ours.union(theirs))).collect()
    };
    one.iter().zip(other).map(join).collect()
}
