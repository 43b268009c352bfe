//! What the rules for priorities, chains and dangling pairs ask of each operator.

use super::context::Duty;
use super::priorities::{Order, Priorities, operators_of, rows_of_wrappers};
use super::shapes::{Shape, ShapeId, Shapes};
use super::spines::Spines;
use super::{Fact, Side};
use crate::collections::{BitSet, Map, Set, Sorting};
use crate::grammar::{Grammar, Operator, ProductionId, SortId};

/// The rules for one operator, or for a wrapper on the way to some.
#[derive(Clone, Default)]
pub(super) struct Rules {
    /// The facts that its node always carries.
    pub own: BitSet,
    /// By side, what it asks of its operand.
    pub operand: [Duty; 2],
    /// What dangling pairs forbid on the symbol at a position.
    pub dangling: Vec<(usize, BitSet)>,
    /// Whether it is a chain, whose elements all end in right operands.
    pub is_chain: bool,
    /// For a chain, what is forbidden on all elements but the last.
    pub non_last: BitSet,
}

/// The rules of all operators that have any.
#[derive(Default)]
pub(super) struct OperatorRules {
    rules: Map<Operator, Rules>,
    /// The wrappers with such an operator under them.
    leads_on: Set<Operator>,
    /// By shape, what its `-`, `>=` and `>` forbid.
    excluded: Vec<BitSet>,
}

/// A *dangling pair*: one production's symbols begin or end another's, as with `if` and `if .. else`.
#[derive(Clone, Copy, Debug)]
pub struct Dangling {
    /// `Right` if they begin it, so that the suffix dangles.
    pub side: Side,
    /// The position of the innermost shared symbol in the short production and in the long one.
    pub shared: [usize; 2],
}

/// The ways in which `short` and `long` dangle as operators of `sort`.
pub fn dangling(
    shapes: &Shapes,
    spines: &Spines,
    sort: SortId,
    short: ProductionId,
    long: ProductionId,
) -> Vec<Dangling> {
    let real = |production| shapes.real(shapes.body(production)).collect::<Vec<_>>();
    let (short, long) = (real(short), real(long));
    if short.len() < 2 || short.len() >= long.len() {
        return Vec::new();
    }
    let found = |side| {
        let (offset, inner) = if side == Side::Right { (0, short.len() - 1) } else { (long.len() - short.len(), 0) };
        let is_shared = short.iter().zip(&long[offset..]).all(|(a, b)| shapes.key(a.1.shape) == shapes.key(b.1.shape));
        let shared = [short[inner].0, long[offset + inner].0];
        (is_shared && spines.reaches(side, short[inner].1.shape, sort)).then_some(Dangling { side, shared })
    };
    Side::BOTH.into_iter().filter_map(found).collect()
}

/// Whether an operator of `sort` is a *chain*: one left-open symbol and one repetition.
fn is_chain(grammar: &Grammar, shapes: &Shapes, spines: &Spines, sort: SortId, production: ProductionId) -> bool {
    let [(_, head), (_, list)] = shapes.real(shapes.body(production)).collect::<Vec<_>>()[..] else { return false };
    let is_operator_of = |sort| operators_of(grammar, sort).iter().any(|other| other.host(grammar) == production);
    matches!(shapes.get(list.shape), Shape::List(_))
        && spines.reaches(Side::Left, head.shape, sort)
        // `Tuple = E ("," E)+` is a chain of the `E` that wraps it, and not of `Tuple` as well.
        && !matches!(shapes.get(head.shape), Shape::Sort(used) if used.sort != sort && is_operator_of(used.sort))
}

impl OperatorRules {
    pub fn new(
        grammar: &Grammar,
        shapes: &Shapes,
        spines: &Spines,
        priorities: &Priorities,
        facts: &mut Set<Fact>,
    ) -> Self {
        let mut all = Self::default();
        for shape in shapes.all() {
            let mut operators = Vec::new();
            if let Shape::Sort(used) = shape {
                operators.extend_from_slice(&used.without);
                operators.extend(used.bounds.iter().flat_map(|bound| priorities.of(used.sort).below(bound)));
            }
            let mask = all.mark_roots(&operators, facts);
            all.excluded.push(mask);
        }
        for (sort, (_, may_have_chain)) in grammar.sort_ids().zip(rows_of_wrappers(grammar)) {
            let order = priorities.of(sort);
            let body = |index: usize| shapes.body(order.operators[index].host(grammar));
            let open: [BitSet; 2] = Side::BOTH.map(|side| {
                (0..order.operators.len()).filter(|&index| spines.can_be_open(side, body(index), sort)).collect()
            });
            all.add_priorities(grammar, order, &open, facts);
            all.add_strict_levels(order, &|index, side| spines.is_always_open(side, body(index), sort), facts);
            let hosts: Vec<ProductionId> = order.operators.iter().map(|operator| operator.host(grammar)).collect();
            all.add_dangling_pairs(shapes, spines, sort, (order, &hosts), &open[0].union(&open[1]), facts);
            for operator in if may_have_chain { operators_of(grammar, sort) } else { Vec::new() } {
                if is_chain(grammar, shapes, spines, sort, operator.host(grammar)) {
                    all.add_chain(&operator, facts);
                }
            }
        }
        all
    }

    pub fn of(&self, path: &Operator) -> Option<&Rules> {
        self.rules.get(path)
    }

    /// What is forbidden at the root of a sort in this shape.
    pub fn excluded(&self, shape: ShapeId) -> &BitSet {
        &self.excluded[shape]
    }

    /// Whether some operator under this wrapper has rules.
    pub fn reach_into(&self, wrapper: &Operator) -> bool {
        self.leads_on.contains(wrapper)
    }

    fn entry(&mut self, path: &Operator) -> &mut Rules {
        for length in 1..path.0.len() {
            self.leads_on.intern(Operator(path.0[..length].to_vec()));
        }
        self.rules.get_or_default(path.clone())
    }

    /// Makes these operators carry the fact that they are one of them, and returns it as a mask.
    fn mark_roots(&mut self, operators: &[Operator], facts: &mut Set<Fact>) -> BitSet {
        let mask = root_mask(operators, facts);
        for operator in operators {
            self.entry(operator).own.add(&mask);
        }
        mask
    }

    /// `open` has, by side, the indices of the operators that can have an operand there.
    fn add_priorities(&mut self, grammar: &Grammar, order: &Order, open: &[BitSet; 2], facts: &mut Set<Fact>) {
        let operators = &order.operators;
        // `#[operand]` gives a right operand even to an operator that is never right-open.
        let marks = |&index: &usize| {
            grammar.production(operators[index].host(grammar)).symbols.iter().any(|it| it.any(&|it| it.operand))
        };
        let with_operand = [open[0].clone(), open[1].union(&(0..operators.len()).filter(marks).collect())];
        for side in Side::BOTH {
            // The loser is open on `side`, and so is kept off that spine of the winner's operand.
            for loser in &open[side as usize] {
                let wins = |&other: &usize| match side {
                    Side::Right => order.winner(loser, other) == Some(Side::Right),
                    Side::Left => order.winner(other, loser) == Some(Side::Left),
                };
                for winner in with_operand[side.opposite() as usize].iter().filter(wins) {
                    let fact = facts.intern(Fact::Open(side, operators[loser].clone()));
                    self.entry(&operators[loser]).operand[side as usize].own.insert(fact);
                    self.entry(&operators[winner]).operand[side.opposite() as usize].forbidden.insert(fact);
                }
                let clashing: Vec<Operator> =
                    order.non_associative(loser, side).iter().map(|other| operators[other].clone()).collect();
                if !clashing.is_empty() {
                    let mask = self.mark_roots(&clashing, facts);
                    self.entry(&operators[loser]).operand[side as usize].non_associative = mask;
                }
            }
        }
    }

    /// Keeps the looser operators of a strict line from being operands.
    ///
    /// Priorities already do so for one that `is_always_open` towards the outer one, and that saves most of the bits.
    fn add_strict_levels(
        &mut self,
        order: &Order,
        is_always_open: &dyn Fn(usize, Side) -> bool,
        facts: &mut Set<Fact>,
    ) {
        for (index, operator) in order.operators.iter().enumerate() {
            for side in Side::BOTH {
                let looser = order.too_loose(index, side);
                let closed = looser.iter().filter(|&other| !is_always_open(other, side.opposite()));
                let closed: Vec<Operator> = closed.map(|other| order.operators[other].clone()).collect();
                if !closed.is_empty() {
                    let mask = self.mark_roots(&closed, facts);
                    self.entry(operator).operand[side as usize].forbidden.add(&mask);
                }
            }
        }
    }

    /// Keeps the lower production of each dangling pair off the spine of the higher one's shared symbol.
    fn add_dangling_pairs(
        &mut self,
        shapes: &Shapes,
        spines: &Spines,
        sort: SortId,
        (order, hosts): (&Order, &[ProductionId]),
        open: &BitSet,
        facts: &mut Set<Fact>,
    ) {
        let operators = &order.operators;
        let lengths: Vec<usize> = hosts.iter().map(|&host| shapes.real(shapes.body(host)).count()).collect();
        for short in open {
            for long in (0..operators.len()).filter(|&long| lengths[long] > lengths[short]) {
                for pair in dangling(shapes, spines, sort, hosts[short], hosts[long]) {
                    for (high, low, position) in [(short, long, pair.shared[0]), (long, short, pair.shared[1])] {
                        if order.outranks(pair.side, high, low) {
                            let fact = facts.intern(Fact::Stands(pair.side, operators[low].clone()));
                            self.entry(&operators[low]).own.insert(fact);
                            self.entry(&operators[high]).dangling.push((position, BitSet::of(fact)));
                        }
                    }
                }
            }
        }
    }

    /// Keeps a chain off the inner spines of its own operands, so that it takes all its elements at once.
    fn add_chain(&mut self, operator: &Operator, facts: &mut Set<Fact>) {
        let rules = self.entry(operator);
        rules.is_chain = true;
        for side in Side::BOTH {
            let fact = facts.intern(Fact::Stands(side, operator.clone()));
            rules.own.insert(fact);
            rules.operand[side.opposite() as usize].forbidden.insert(fact);
        }
        // The elements themselves may carry the chain's own openness, and `Stands` covers that case.
        rules.non_last =
            rules.operand[Side::Left as usize].forbidden.difference(&rules.operand[Side::Right as usize].own);
    }
}

/// The mask that forbids these operators at a node's root.
fn root_mask(operators: &[Operator], facts: &mut Set<Fact>) -> BitSet {
    let mut operators = operators.to_vec();
    operators.order();
    operators.dedup();
    if operators.is_empty() { BitSet::new() } else { BitSet::of(facts.intern(Fact::Root(operators))) }
}
