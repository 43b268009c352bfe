//! Turns the facts in a lowered grammar's masks into as few bits as tell them apart.
//!
//! A fact that no production sets, or that no symbol forbids, gets no bit. Facts that pass up the
//! same spine share one unless some symbol forbids one of them and can carry the other. That is how
//! a level comes to have one bit however many operators it has, and how sorts that never stand on
//! each other's spines use the same bits.

use crate::collections::{BitSet, Interner};
use crate::lower::{Fact, Lowered, PlainSymbol, Side};

/// What the bits of a grammar's masks are.
#[derive(Clone, Debug, Default)]
pub struct Bits {
    /// How many there are.
    pub count: usize,
    /// By side, those that pass up that spine. The others describe only a node's root.
    pub spines: [BitSet; 2],
    /// Those that stand, at least in part, for `-`, `non_assoc` or a lookahead.
    pub explicit: BitSet,
    /// For each production, what its masks stand for.
    pub facts: Vec<Facts>,
}

/// The masks of one production, as sets of facts.
#[derive(Clone, Debug)]
pub struct Facts {
    /// What it adds to its node.
    pub own: BitSet,
    /// What is forbidden on each of its symbols.
    pub forbidden: Vec<BitSet>,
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
            if matches!(lowered.facts[fact], Fact::Root(_) | Fact::Starts(_)) {
                bits.explicit.insert(bit);
            }
            if let Some(side) = spine {
                bits.spines[side as usize].insert(bit);
            }
        }
    }
    bits.count = classes.count();
    let facts = lowered.productions.iter().map(|plain| Facts {
        own: plain.own.clone(),
        forbidden: plain.symbols.iter().map(|occurrence| occurrence.forbidden.clone()).collect(),
    });
    let facts = facts.collect();
    rewrite(lowered, &bit_of);
    Bits { facts, ..share_bits(lowered, &bits) }
}

/// Lets one bit stand for several that no symbol needs to tell apart.
fn share_bits(lowered: &mut Lowered, bits: &Bits) -> Bits {
    let carried = carried_bits(lowered, bits);
    let mut rivals = vec![BitSet::new(); bits.count];
    let mut places = Interner::default();
    for occurrence in lowered.productions.iter().flat_map(|plain| &plain.symbols) {
        if let PlainSymbol::Nonterminal(id) = occurrence.symbol {
            for mask in [&occurrence.forbidden, &occurrence.non_associative].into_iter().filter(|it| !it.is_empty()) {
                places.intern((mask, id));
            }
        }
    }
    for &(mask, id) in places.values() {
        let allowed = carried[id].difference(mask);
        mask.iter().for_each(|bit| _ = rivals[bit].add(&allowed));
        allowed.iter().for_each(|bit| _ = rivals[bit].add(mask));
    }

    let mut shared = Bits::default();
    let mut groups: Vec<(Option<Side>, BitSet)> = Vec::new();
    let mut bit_of = Vec::new();
    for (bit, rivals) in rivals.iter().enumerate() {
        let spine = Side::BOTH.into_iter().find(|&side| bits.on(side).contains(bit));
        let fitting = groups.iter().position(|(other, members)| *other == spine && !members.meets(rivals));
        let group = fitting.unwrap_or(groups.len());
        groups.extend(fitting.is_none().then(|| (spine, BitSet::new())));
        groups[group].1.insert(bit);
        bit_of.push(Some(group));
        if bits.explicit.contains(bit) {
            shared.explicit.insert(group);
        }
        if let Some(side) = spine {
            shared.spines[side as usize].insert(group);
        }
    }
    shared.count = groups.len();
    rewrite(lowered, &bit_of);
    shared
}

/// For each nonterminal, the bits that its nodes can have.
pub fn carried_bits(lowered: &Lowered, bits: &Bits) -> Vec<BitSet> {
    let mut carried = vec![BitSet::new(); lowered.nonterminals.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for plain in lowered.productions.iter().rev() {
            let mut mask = plain.own.clone();
            for (position, occurrence) in plain.symbols.iter().enumerate() {
                let PlainSymbol::Nonterminal(id) = occurrence.symbol else { continue };
                let (first, last) = plain.ends.unwrap_or((position, position));
                if plain.wraps {
                    mask.add(&carried[id]);
                }
                for (side, _) in Side::BOTH.into_iter().zip([first, last]).filter(|&(_, end)| end == position) {
                    mask.add(&carried[id].intersection(bits.on(side)));
                }
            }
            changed |= carried[plain.nonterminal].add(&mask);
        }
    }
    carried
}

fn rewrite(lowered: &mut Lowered, bit_of: &[Option<usize>]) {
    let rewrite = |mask: &mut BitSet| *mask = mask.iter().filter_map(|member| bit_of[member]).collect();
    for plain in &mut lowered.productions {
        rewrite(&mut plain.own);
        for occurrence in &mut plain.symbols {
            rewrite(&mut occurrence.forbidden);
            rewrite(&mut occurrence.non_associative);
        }
    }
}
