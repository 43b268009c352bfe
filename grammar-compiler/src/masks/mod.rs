//! Turns the facts in a lowered grammar's masks into as few bits as tell them apart.
//!
//! A fact that no production sets, or that no symbol forbids, gets no bit. Facts that pass up the
//! same spine and are forbidden in the same places share one, which is how a level comes to have
//! one bit however many operators it has.

use crate::collections::{BitSet, Interner};
use crate::lower::{Lowered, Side};

/// What the bits of a grammar's masks are.
#[derive(Clone, Debug, Default)]
pub struct Bits {
    /// How many there are.
    pub count: usize,
    /// By side, those that pass up that spine. The others describe only a node's root.
    pub spines: [BitSet; 2],
}

impl Bits {
    /// The bits that pass up this spine.
    pub fn on(&self, side: Side) -> &BitSet {
        &self.spines[side as usize]
    }
}

/// Rewrites every mask of `lowered` from facts to bits.
pub fn assign(lowered: &mut Lowered) -> Bits {
    let mut set_somewhere = BitSet::new();
    let mut masks = Interner::default();
    for plain in &lowered.productions {
        set_somewhere.add(&plain.own);
        for mask in
            plain.symbols.iter().flat_map(|it| [&it.forbidden, &it.non_associative]).filter(|mask| !mask.is_empty())
        {
            masks.intern(mask.clone());
        }
    }
    let mut places = vec![BitSet::new(); lowered.facts.count()];
    for (index, mask) in masks.values().iter().enumerate() {
        for fact in mask {
            places[fact].insert(index);
        }
    }

    let mut bits = Bits::default();
    let mut classes = Interner::default();
    let mut bit_of = vec![None; places.len()];
    for (fact, places) in places.into_iter().enumerate() {
        if set_somewhere.contains(fact) && !places.is_empty() {
            let spine = lowered.facts[fact].spine();
            let bit = classes.intern((spine, places));
            bit_of[fact] = Some(bit);
            if let Some(side) = spine {
                bits.spines[side as usize].insert(bit);
            }
        }
    }
    bits.count = classes.count();

    let rewrite = |mask: &mut BitSet| *mask = mask.iter().filter_map(|fact| bit_of[fact]).collect();
    for plain in &mut lowered.productions {
        rewrite(&mut plain.own);
        for occurrence in &mut plain.symbols {
            rewrite(&mut occurrence.forbidden);
            rewrite(&mut occurrence.non_associative);
        }
    }
    bits
}
