//! The rules for `#[longest]` and `#[shortest]`: which tails a node leaves open, and what continues them.

use super::shapes::{KeyId, Part, Shape, ShapeId, Shapes};
use super::spines::Spines;
use super::{Fact, Side, Tail};
use crate::collections::{BitSet, Map, Set};
use crate::grammar::{Extent, Grammar, SortId};

/// The facts about open tails that one grammar needs.
pub(super) struct Tails<'g> {
    shapes: &'g Shapes,
    spines: &'g Spines,
    /// Each fact's id, and the sorts whose nodes can set it.
    facts: Map<Fact, (usize, Vec<SortId>)>,
}

impl<'g> Tails<'g> {
    pub fn new(grammar: &Grammar, shapes: &'g Shapes, spines: &'g Spines, facts: &mut Set<Fact>) -> Self {
        let mut tails = Self { shapes, spines, facts: Map::new() };
        for id in grammar.production_ids() {
            let (production, body) = (grammar.production(id), shapes.body(id));
            let mut found = Vec::new();
            match production.extent {
                None => {}
                Some((Extent::Longest, _)) => {
                    Side::BOTH.into_iter().for_each(|side| tails.possible_in(side, body, &mut found));
                }
                Some((Extent::Shortest, _)) => {
                    let lists = spines.outermost(Side::Right, body).iter();
                    let lists = lists.filter(|part| matches!(shapes.get(part.shape), Shape::List(_)));
                    found.extend(lists.map(|part| Fact::Long(shapes.tail_key(part.shape))));
                }
            }
            for fact in found {
                let id = facts.intern(fact.clone());
                tails.facts.get_or_insert_with(fact, |_| (id, Vec::new())).1.push(production.sort);
            }
        }
        tails
    }

    /// Adds every tail that `shape` can leave open at this end of a node.
    fn possible(&self, side: Side, shape: ShapeId, found: &mut Vec<Fact>) {
        let key = self.shapes.tail_key(shape);
        match self.shapes.get(shape) {
            Shape::List(list) => {
                found.push(Fact::Tail(side, key, Tail::More));
                if list.separator.is_some() && (list.trailing || list.length.allows(0)) {
                    found.push(Fact::Tail(side, key, Tail::Fresh));
                }
                self.possible(side, list.element, found);
            }
            Shape::Optional(inner) => {
                found.extend((side == Side::Right).then_some(Fact::Tail(side, key, Tail::Fresh)));
                self.possible(side, *inner, found);
            }
            _ => self.shapes.sequences(shape).iter().for_each(|parts| self.possible_in(side, parts, found)),
        }
    }

    /// The same for a sequence.
    fn possible_in(&self, side: Side, parts: &[Part], found: &mut Vec<Fact>) {
        self.spines.outermost(side, parts).iter().for_each(|part| self.possible(side, part.shape, found));
    }

    /// Whether `shape` can leave any tail open at this end.
    pub fn has_any(&self, side: Side, shape: ShapeId) -> bool {
        let mut found = Vec::new();
        self.possible(side, shape, &mut found);
        !found.is_empty()
    }

    /// The mask of one fact, which is empty if no node can set it.
    pub fn mask(&self, fact: &Fact) -> BitSet {
        self.facts.get(fact).map_or(BitSet::new(), |(id, _)| BitSet::of(*id))
    }

    /// The same, if a node that sets the fact can be on the spine of `shape`.
    pub fn mask_on(&self, shape: ShapeId, fact: &Fact) -> BitSet {
        let side = fact.spine().unwrap_or(Side::Right);
        let reaches = |sorts: &[SortId]| sorts.iter().any(|&sort| self.spines.reaches(side, shape, sort));
        self.facts.get(fact).filter(|(_, sorts)| reaches(sorts)).map_or(BitSet::new(), |(id, _)| BitSet::of(*id))
    }

    /// The tail that `shape` leaves open when it is absent, which is the one that it continues when it is not.
    fn outer_tail(&self, side: Side, shape: ShapeId) -> Option<Fact> {
        let tail = match self.shapes.get(shape) {
            Shape::List(list) if list.separator.is_none() => Tail::More,
            Shape::List(list) if self.spines.can_be_empty(list.element) => return None,
            Shape::List(_) | Shape::Optional(_) => Tail::Fresh,
            _ => return None,
        };
        Some(Fact::Tail(side, self.shapes.tail_key(shape), tail))
    }

    /// The tails that these parts leave open by taking no text.
    pub fn left_open_by(&self, side: Side, parts: &[Part]) -> BitSet {
        let mut open = BitSet::new();
        for part in parts {
            open.add(&self.outer_tail(side, part.shape).map_or(BitSet::new(), |fact| self.mask(&fact)));
            if let Shape::List(list) = self.shapes.get(part.shape)
                && self.spines.can_be_empty(list.element)
            {
                open.add(&self.mask(&Fact::Tail(side, self.shapes.tail_key(part.shape), Tail::More)));
                open.add(&self.left_open_by(side, &[Part { shape: list.element, ..*part }]));
            }
            for inner in self.shapes.sequences(part.shape) {
                if inner.iter().all(|part| self.spines.can_be_empty(part.shape)) {
                    open.add(&self.left_open_by(side, inner));
                }
            }
        }
        open
    }

    /// What is forbidden on `shape` when `neighbour` stands directly on that side of it.
    pub fn beside(&self, shape: ShapeId, side: Side, neighbour: ShapeId) -> BitSet {
        if self.facts.is_empty() {
            return BitSet::new();
        }
        self.outer_tail(side, neighbour).map_or(BitSet::new(), |fact| self.mask_on(shape, &fact))
    }

    /// What is forbidden on an element of a list that has another element on that side.
    pub fn between(&self, element: ShapeId, side: Side, key: KeyId) -> BitSet {
        self.mask_on(element, &Fact::Tail(side, key, Tail::More))
    }
}
