//! Finds gaps: pairs of operators that can meet, and that no priority orders.
//!
//! A *dangling pair* is a short production and a long one that begins or ends like it, such as `if` without and with
//! `else`. A *tail* is a list or an optional at the edge of a production.

use std::ops::Range;

use super::Checker;
use super::conflicts::{Conflict, Start};
use super::reading::Reading;
use crate::collections::{BitSet, Map, Set, Sorting};
use crate::grammar::{Grammar, Operator, ProductionId, SortId};
use crate::lower::Side;
use crate::lower::operators::dangling;
use crate::lower::priorities::{Priorities, operators_of};
use crate::lower::shapes::{ListShape, Shape, ShapeId, Shapes};
use crate::lower::spines::Spines;

/// Two operators of one sort that meet.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gap {
    pub sort: SortId,
    /// The earlier and the later one in the text, or the short and the long one of a dangling pair.
    pub operators: [Operator; 2],
    pub dangles: bool,
}

impl Gap {
    /// The productions whose attributes apply to it.
    pub fn productions(&self) -> Vec<ProductionId> {
        self.operators.iter().flat_map(|operator| &operator.0).copied().collect()
    }
}

/// What is known of a grammar's operators.
pub struct Operators {
    pub shapes: Shapes,
    pub spines: Spines,
    priorities: Option<Priorities>,
    /// The productions that have signs.
    hosts: BitSet,
}

impl Operators {
    pub fn new(grammar: &Grammar) -> Self {
        let shapes = Shapes::new(grammar);
        let hosts = grammar.sign_sorts.iter().map(|(host, _)| host.0).collect();
        Self { spines: Spines::new(grammar, &shapes), shapes, priorities: Priorities::new(grammar).ok(), hosts }
    }

    /// As [`Operator::host`].
    fn host(&self, operator: &Operator) -> ProductionId {
        operator.0.iter().copied().find(|id| self.hosts.contains(id.0)).unwrap_or(operator.production())
    }

    pub fn is_open(&self, sort: SortId, operator: &Operator, side: Side) -> bool {
        self.spines.can_be_open(side, self.shapes.body(self.host(operator)), sort)
    }

    /// Whether one of the two gets the operand between them, where `x` comes first.
    pub fn has_winner(&self, sort: SortId, x: &Operator, y: &Operator) -> bool {
        let winner = || {
            let order = self.priorities.as_ref()?.of(sort);
            order.winner(order.index_of(x)?, order.index_of(y)?)
        };
        winner().is_some()
    }

    /// If the two are a dangling pair, which one is the higher: `Some(None)` for neither, and 0 for `short`.
    pub fn dangle(&self, sort: SortId, short: &Operator, long: &Operator) -> Option<Option<usize>> {
        let side = dangling(&self.shapes, &self.spines, sort, self.host(short), self.host(long)).first()?.side;
        let higher = || {
            let order = self.priorities.as_ref()?.of(sort);
            let ranks = [order.index_of(short)?, order.index_of(long)?];
            (0..2).find(|&high| order.outranks(side, ranks[high], ranks[1 - high]))
        };
        Some(higher())
    }

    /// Whether a production can begin with a list, or end with a list or an optional.
    pub fn has_tail(&self, production: ProductionId) -> bool {
        !self.tails(production).is_empty()
    }

    /// Whether `outer` has a list or an optional that continues a tail of `inner`.
    pub fn shares_a_tail(&self, inner: ProductionId, outer: ProductionId) -> bool {
        let mut all = BitSet::new();
        self.shapes.body(outer).iter().for_each(|part| self.add_tails(None, part.shape, &mut all));
        all.meets(&self.tails(inner))
    }

    fn tails(&self, production: ProductionId) -> BitSet {
        let mut keys = BitSet::new();
        for side in Side::BOTH {
            let parts = self.spines.outermost(side, self.shapes.body(production));
            parts.iter().for_each(|part| self.add_tails(Some(side), part.shape, &mut keys));
        }
        keys
    }

    /// Adds the keys of the lists and optionals at one end of a shape, or anywhere in it.
    fn add_tails(&self, side: Option<Side>, shape: ShapeId, keys: &mut BitSet) {
        match self.shapes.get(shape) {
            Shape::Optional(inner) if side == Some(Side::Left) => self.add_tails(side, *inner, keys),
            Shape::Optional(inner) | Shape::List(ListShape { element: inner, .. }) => {
                keys.insert(self.shapes.tail_key(shape));
                self.add_tails(side, *inner, keys);
            }
            _ => {
                for parts in self.shapes.sequences(shape) {
                    let parts = side.map_or(&parts[..], |side| self.spines.outermost(side, parts));
                    parts.iter().for_each(|part| self.add_tails(side, part.shape, keys));
                }
            }
        }
    }
}

/// Finds the gaps that a conflict comes from, before any search.
pub struct Suspects<'c> {
    checker: &'c Checker<'c>,
    /// For a sort and a side, the operators whose operand each plain production holds at that end.
    holders: Map<(SortId, Side), Map<usize, Vec<Operator>>>,
}

impl<'c> Suspects<'c> {
    pub fn new(checker: &'c Checker<'c>) -> Self {
        Self { checker, holders: Map::new() }
    }

    fn sort_at(&self, plain: usize, side: Side) -> Option<SortId> {
        let rules = &self.checker.sentences().rules;
        let symbol = rules.all[plain].symbols.get(rules.all[plain].ends[side as usize])?;
        self.checker.compiled.lowered.nonterminals[symbol.checked_sub(rules.terminals)?].sort
    }

    fn holders(&mut self, sort: SortId, side: Side, plain: usize) -> Vec<Operator> {
        if !self.holders.contains_key(&(sort, side)) {
            let (checker, rules) = (self.checker, &self.checker.sentences().rules);
            let mut plains: Map<(ProductionId, Option<ProductionId>), Vec<usize>> = Map::new();
            for (id, plain) in checker.compiled.lowered.productions.iter().enumerate() {
                plain.source.into_iter().for_each(|source| plains.get_or_default((source, plain.sign)).push(id));
            }
            let mut holders: Map<usize, Vec<Operator>> = Map::new();
            for operator in operators_of(checker.grammar, sort) {
                if !checker.operators().is_open(sort, &operator, side) {
                    continue;
                }
                let (mut pending, mut seen) = (
                    plains
                        .get(&(operator.host(checker.grammar), operator.sign(checker.grammar)))
                        .cloned()
                        .unwrap_or_default(),
                    BitSet::new(),
                );
                while let Some(id) = pending.pop() {
                    let end = rules.all[id].symbols.get(rules.all[id].ends[side as usize]);
                    if self.sort_at(id, side) == Some(sort) {
                        holders.get_or_default(id).push(operator.clone());
                    } else if let Some(&symbol) = end.filter(|&&symbol| seen.insert(symbol)) {
                        pending.extend(&rules.of[symbol]);
                    }
                }
            }
            self.holders.insert((sort, side), holders);
        }
        self.holders[&(sort, side)].get(&plain).cloned().unwrap_or_default()
    }

    /// The unordered pairs of which one can end at this conflict, and the other has just had its left operand.
    pub fn of(&mut self, conflict: &Conflict) -> Vec<Gap> {
        let (rules, operators) = (&self.checker.sentences().rules, self.checker.operators());
        let mut gaps = Vec::new();
        for (one, other) in [(0, 1), (1, 0)] {
            let (Start::Item(ending, length), Start::Item(going, dot)) = (conflict.starts[one], conflict.starts[other])
            else {
                continue;
            };
            let meet =
                length == rules.all[ending].symbols.len() && dot.checked_sub(1) == Some(rules.all[going].ends[0]);
            let sort =
                self.sort_at(ending, Side::Right).filter(|&sort| meet && self.sort_at(going, Side::Left) == Some(sort));
            let Some(sort) = sort else { continue };
            let later = self.holders(sort, Side::Left, going);
            for x in self.holders(sort, Side::Right, ending) {
                let unordered = later.iter().filter(|y| !operators.has_winner(sort, &x, y));
                gaps.extend(unordered.map(|y| Gap { sort, operators: [x.clone(), y.clone()], dangles: false }));
            }
        }
        gaps
    }
}

/// The operators that make the differing nodes of a reading, each with its sort and its node.
fn differing(grammar: &Grammar, reading: &Reading, other: &Reading) -> Vec<(SortId, Operator, usize)> {
    let roles = |node| reading.roles(grammar, node).into_iter().map(move |(sort, operator)| (sort, operator, node));
    reading.differences([other]).into_iter().flat_map(roles).collect()
}

/// An operator inside the operand of another, on the side that faces it.
struct Nesting {
    sort: SortId,
    outer: Operator,
    inner: Operator,
    /// The bytes of the operand between them, which the inner one has taken.
    between: Range<usize>,
}

/// The nestings among the nodes in which `reading` differs, in the outer operators' operands on one side.
fn nestings(grammar: &Grammar, reading: &Reading, other: &Reading, side: Side) -> Vec<Nesting> {
    let (nodes, mut found) = (differing(grammar, reading, other), Vec::new());
    for &(sort, ref outer, node) in &nodes {
        let Some(operand) = reading.operand(grammar, node, side, sort) else { continue };
        let faces_outer = |node: usize| reading.spine(operand, side.opposite()).any(|it| it == node);
        for (_, inner, below) in nodes.iter().filter(|&&(own, _, node)| own == sort && faces_outer(node)) {
            let between = reading.operand(grammar, *below, side.opposite(), sort).map(|it| reading.span(it));
            found.extend(between.map(|between| Nesting { sort, outer: outer.clone(), inner: inner.clone(), between }));
        }
    }
    found
}

/// The unordered pair of which each takes the operand between them in one of the readings.
pub fn contest(checker: &Checker<'_>, [one, other]: [&Reading; 2]) -> Option<Gap> {
    [(one, other), (other, one)].into_iter().find_map(|(one, other)| {
        let later_wins = nestings(checker.grammar, other, one, Side::Right);
        let is_contested = |Nesting { sort, outer, inner, between }: &Nesting| {
            let overlaps = |span: &Range<usize>| span.start < between.end && between.start < span.end;
            later_wins.iter().any(|it| it.outer == *inner && it.inner == *outer && overlaps(&it.between))
                && !checker.operators().has_winner(*sort, inner, outer)
        };
        let found = nestings(checker.grammar, one, other, Side::Left).into_iter().find(is_contested)?;
        Some(Gap { sort: found.sort, operators: [found.inner, found.outer], dangles: false })
    })
}

/// The dangling pairs that stand differently in two readings, each with its higher member.
pub fn dangling_pairs(checker: &Checker<'_>, [one, other]: [&Reading; 2]) -> Vec<(Gap, Option<usize>)> {
    let (ours, theirs) = (differing(checker.grammar, one, other), differing(checker.grammar, other, one));
    let in_both: Vec<_> = ours.iter().filter(|(_, operator, _)| theirs.iter().any(|it| it.1 == *operator)).collect();
    let mut pairs = Vec::new();
    for (sort, short, _) in &in_both {
        for (_, long, _) in in_both.iter().filter(|(long_sort, ..)| long_sort == sort) {
            if let Some(higher) = checker.operators().dangle(*sort, short, long) {
                pairs.push((Gap { sort: *sort, operators: [short.clone(), long.clone()], dangles: true }, higher));
            }
        }
    }
    pairs.order();
    pairs.dedup();
    pairs
}

/// The gaps that one line could close together with `first`: those linked to it by shared operators.
pub fn linked<'a>(first: &'a Gap, all: &'a [Gap]) -> Vec<&'a Gap> {
    let mut members: Set<&Operator> = first.operators.iter().collect();
    let (mut found, mut rest): (Vec<&Gap>, Vec<&Gap>) = (vec![first], all.iter().filter(|gap| *gap != first).collect());
    loop {
        let known = found.len();
        rest.retain(|&gap| {
            let is_linked = gap.operators.iter().any(|operator| members.contains(operator));
            if is_linked {
                members.extend(&gap.operators);
                found.push(gap);
            }
            !is_linked
        });
        if found.len() == known {
            return found;
        }
    }
}
