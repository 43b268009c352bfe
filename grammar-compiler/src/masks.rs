//! Turns the facts in a lowered grammar's masks into as few bits as tell them apart.
//!
//! A fact that no production sets, or that no symbol forbids, gets no bit. Facts that pass up the
//! same spine share one unless some symbol forbids one of them and can carry the other. That is how
//! a level comes to have one bit however many operators it has, and how sorts that never stand on
//! each other's spines use the same bits.

use crate::collections::{BitSet, Set};
use crate::fixpoint::Spread;
use crate::lower::{Fact, Lowered, Occurrence, Plain, PlainSymbol, Side};

/// What the bits of a grammar's masks are.
#[derive(Clone, Debug, Default)]
pub struct Bits {
    /// How many there are.
    pub count: usize,
    /// By side, those that pass up that spine. The others describe only a node's root.
    pub spines: [BitSet; 2],
    /// Those that stand, at least in part, for `-`, `non_assoc`, a lookahead or a clause.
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

    /// The part of `mask` that passes between a production's node and its symbol at `position`: up as what a node
    /// carries, and down as what it must not carry.
    pub fn passed(&self, plain: &Plain, position: usize, mask: &BitSet) -> BitSet {
        match plain.ends.map(|(first, last)| (first == position, last == position)) {
            _ if plain.wraps || mask.is_empty() => mask.clone(),
            Some((true, false)) if plain.gathers => mask.difference(self.on(Side::Right)),
            Some((true, true)) => mask.intersection(&self.spines[0].union(&self.spines[1])),
            Some((true, false)) => mask.intersection(self.on(Side::Left)),
            Some((false, true)) => mask.intersection(self.on(Side::Right)),
            _ => BitSet::new(),
        }
    }

    fn spine_of(&self, bit: usize) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| self.on(side).contains(bit))
    }
}

/// Rewrites every mask of `lowered` from facts to bits.
pub fn assign(lowered: &mut Lowered) -> Bits {
    let as_facts = |plain: &Plain| Facts {
        own: plain.own.clone(),
        forbidden: plain.symbols.iter().map(|it| it.forbidden.clone()).collect(),
    };
    let facts = lowered.productions.iter().map(as_facts).collect();
    let count = lowered.facts.len();
    let those = |test: &dyn Fn(&Fact) -> bool| (0..count).filter(|&fact| test(&lowered.facts[fact])).collect();
    let spines = Side::BOTH.map(|side| those(&|fact| fact.spine() == Some(side)));
    let explicit = those(&|fact| matches!(fact, Fact::Root(_) | Fact::Starts(_) | Fact::Seen(_)));
    // At first each fact is a bit. The first merge is cheap, and leaves the second few bits to compare.
    let mut bits = Bits { count, spines, explicit, facts };
    for merge in [merge_alike, merge_compatible] {
        renumber(&merge(lowered, &bits), lowered, &mut bits);
    }
    bits
}

/// Each distinct mask that stands on a symbol, with that symbol.
fn constraints(lowered: &Lowered) -> Set<(&BitSet, PlainSymbol)> {
    let mut all = Set::new();
    for Occurrence { symbol, forbidden, non_associative } in lowered.productions.iter().flat_map(|it| &it.symbols) {
        all.extend([forbidden, non_associative].into_iter().filter(|it| !it.is_empty()).map(|mask| (mask, *symbol)));
    }
    all
}

/// New numbers for the bits: one for all of a spine that are forbidden in the same places, and none for an idle bit.
fn merge_alike(lowered: &Lowered, bits: &Bits) -> Vec<Option<usize>> {
    let mut set_somewhere = BitSet::new();
    lowered.productions.iter().for_each(|plain| _ = set_somewhere.add(&plain.own));
    let masks: Set<&BitSet> = constraints(lowered).values().iter().map(|&(mask, _)| mask).collect();
    let mut places = vec![BitSet::new(); bits.count];
    for (index, mask) in masks.values().iter().enumerate() {
        mask.iter().for_each(|bit| _ = places[bit].insert(index));
    }
    let mut classes = Set::new();
    let class = |(bit, places): (usize, BitSet)| {
        (set_somewhere.contains(bit) && !places.is_empty()).then(|| classes.intern((bits.spine_of(bit), places)))
    };
    places.into_iter().enumerate().map(class).collect()
}

/// New numbers for the bits: one for several that no symbol needs to tell apart.
fn merge_compatible(lowered: &Lowered, bits: &Bits) -> Vec<Option<usize>> {
    let carried = carried_bits(lowered, bits);
    let mut rivals = vec![BitSet::new(); bits.count];
    for &(mask, symbol) in constraints(lowered).values() {
        let PlainSymbol::Nonterminal(id) = symbol else { continue };
        let allowed = carried[id].difference(mask);
        mask.iter().for_each(|bit| _ = rivals[bit].add(&allowed));
        allowed.iter().for_each(|bit| _ = rivals[bit].add(mask));
    }
    let mut groups: Vec<(Option<Side>, BitSet)> = Vec::new();
    let first_fit = |(bit, rivals): (usize, &BitSet)| {
        let spine = bits.spine_of(bit);
        let fitting = groups.iter().position(|(other, members)| *other == spine && !members.meets(rivals));
        let group = fitting.unwrap_or(groups.len());
        groups.extend(fitting.is_none().then(|| (spine, BitSet::new())));
        groups[group].1.insert(bit);
        Some(group)
    };
    rivals.iter().enumerate().map(first_fit).collect()
}

/// For each nonterminal, the bits that its nodes can have.
pub fn carried_bits(lowered: &Lowered, bits: &Bits) -> Vec<BitSet> {
    let count = lowered.nonterminals.len();
    let (mut own, mut uses) = (vec![BitSet::new(); count], vec![Vec::new(); count]);
    for plain in &lowered.productions {
        own[plain.nonterminal].add(&plain.own);
        for (position, occurrence) in plain.symbols.iter().enumerate() {
            if let PlainSymbol::Nonterminal(id) = occurrence.symbol {
                uses[id].push((plain, position));
            }
        }
    }
    let mut carried = Spread::new(own);
    while let Some((id, new)) = carried.pop() {
        for &(plain, position) in &uses[id] {
            carried.send(plain.nonterminal, &bits.passed(plain, position, &new), &BitSet::new());
        }
    }
    carried.sets
}

fn renumber(numbers: &[Option<usize>], lowered: &mut Lowered, bits: &mut Bits) {
    let renumber = |mask: &mut BitSet| *mask = mask.iter().filter_map(|bit| numbers[bit]).collect();
    bits.count = numbers.iter().flatten().max().map_or(0, |last| last + 1);
    bits.spines.iter_mut().chain([&mut bits.explicit]).for_each(renumber);
    for plain in &mut lowered.productions {
        renumber(&mut plain.own);
        for occurrence in &mut plain.symbols {
            renumber(&mut occurrence.forbidden);
            renumber(&mut occurrence.non_associative);
        }
    }
}
