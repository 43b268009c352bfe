//! Finds the places in a derivation where another grouping was ruled out.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use bindwise_compiler::grammar::{Extent, Operator, ProductionId, SortId, SymbolKind};
use bindwise_compiler::lower::priorities::{Priorities, wrapped_by};
use bindwise_compiler::lower::{Count, Fact, Side, Tail};

use super::parsed::Parsed;

/// A node that has implied brackets around it.
pub struct Decision {
    pub span: Range<usize>,
    pub reason: Reason,
    pub deep: Option<Deep>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// Both wanted one operand, and the winner is on this side of it.
    Priority {
        winner: Operator,
        loser: Operator,
        side: Side,
    },
    /// One's symbols begin or end the other's, and the higher is the inner one.
    Dangling {
        higher: Operator,
        lower: Operator,
    },
    /// The inner production took what could also have continued the outer one.
    Longest {
        inner: ProductionId,
        outer: ProductionId,
    },
    Shortest(ProductionId),
}

/// The kinds of conflict that a look at a node and its direct operands cannot settle.
#[derive(Clone, Copy)]
pub enum Deep {
    OperatorStyle,
    DanglingElse,
    LongestMatch,
}

/// Things that lie above a node on a spine, each kind once, so that the list stays short at any depth.
type Above<T> = Rc<Vec<T>>;

fn with<T: Clone + PartialEq>(above: &Above<T>, item: T) -> Above<T> {
    if above.contains(&item) { above.clone() } else { Rc::new(above.iter().cloned().chain([item]).collect()) }
}

/// All decisions, in the order of the text and the outer one first.
pub fn find(tree: &Parsed<'_>, priorities: &Priorities) -> Vec<Decision> {
    let mut found = Vec::new();
    let contests = Contests::new(tree, priorities);
    for side in Side::BOTH {
        find_tails(tree, side, &mut found);
        contests.find(side, &mut found);
    }
    find_shortest(tree, &mut found);
    found.sort_by_key(|it| (it.span.start, std::cmp::Reverse(it.span.end), it.deep.is_none()));
    found.dedup_by_key(|it| it.span.clone());
    found
}

/// The nodes of sorts that have priorities.
struct Contests<'t> {
    priorities: &'t Priorities,
    tree: &'t Parsed<'t>,
    nodes: BTreeMap<usize, OperatorNode>,
}

struct OperatorNode {
    sort: SortId,
    /// Its position among the sort's operators.
    operator: usize,
    /// By side, the operand at that end.
    outermost: [Option<usize>; 2],
    /// In a chain, the operands that have one of its signs on both sides.
    inner: Vec<usize>,
}

impl<'t> Contests<'t> {
    fn new(tree: &'t Parsed<'t>, priorities: &'t Priorities) -> Self {
        let nodes = tree.parts().filter_map(|node| Some((node, OperatorNode::new(tree, priorities, node)?)));
        Self { priorities, tree, nodes: nodes.collect() }
    }

    /// Finds the winners inside the operands that losers have on `side`.
    fn find(&self, side: Side, found: &mut Vec<Decision>) {
        let facing = side.opposite();
        let mut above: BTreeMap<usize, Above<usize>> = BTreeMap::new();
        for (node, loser) in self.nodes.iter().rev() {
            let order = self.priorities.of(loser.sort);
            // Which of `outer` and an operator in its operand gets the operand between them.
            let winning_side = |outer, inner| {
                if side == Side::Right { order.winner(outer, inner) } else { order.winner(inner, outer) }
            };
            let outer = above.remove(node).unwrap_or_default();
            let outermost = loser.outermost[side as usize];
            above.extend(outermost.map(|operand| (operand, with(&outer, loser.operator))));
            for &operand in outermost.iter().chain(&loser.inner) {
                let mut next = operand;
                while let Some(winner) = self.nodes.get(&next)
                    && let Some(below) = winner.outermost[facing as usize]
                {
                    // The winner could have stood around an outer operator that beats it, but for the loser in there.
                    let is_deep = Some(operand) == outermost
                        && outer.iter().any(|&other| winning_side(other, winner.operator) == Some(facing));
                    if (next == operand || is_deep) && winning_side(loser.operator, winner.operator) == Some(side) {
                        let name = |node: &OperatorNode| order.operators[node.operator].clone();
                        let reason = Reason::Priority { winner: name(winner), loser: name(loser), side };
                        found.push(Decision {
                            span: self.tree.span(next),
                            reason,
                            deep: is_deep.then_some(Deep::OperatorStyle),
                        });
                    }
                    next = below;
                }
            }
        }
    }
}

impl OperatorNode {
    fn new(tree: &Parsed<'_>, priorities: &Priorities, node: usize) -> Option<Self> {
        let sort = tree.written(node)?.sort;
        let order = priorities.of(sort);
        order.operators.first()?;
        let (mut path, mut core) = (vec![tree.source(node)?], node);
        while wrapped_by(tree.grammar, &path).is_some() {
            core = *tree.children(core).first()?;
            path.push(tree.source(core)?);
        }
        let children = tree.children(core).iter().filter_map(|&child| tree.source(child));
        path.extend(tree.grammar.sign_among(tree.source(core)?, children));
        let operand = |from, side| {
            tree.spine(from, side).find(|&it| it != node && tree.written(it).is_some_and(|it| it.sort == sort))
        };
        let outermost = Side::BOTH.map(|side| operand(node, side));
        let mut inner = Vec::new();
        let is_chain = matches!(tree.written(core)?.parts().collect::<Vec<_>>()[..], [_, list] if matches!(list.kind, SymbolKind::List(_)));
        if let (true, Some(_), &[_, mut list]) = (is_chain, outermost[0], tree.children(core)) {
            while let Some(count @ (Count::OneMore | Count::Same)) = tree.plain(list).map(|plain| plain.count) {
                list = *tree.children(list).first()?;
                inner.extend(operand(list, Side::Right).filter(|_| count == Count::OneMore));
            }
        }
        Some(Self { sort, operator: order.index_of(&Operator(path))?, outermost, inner })
    }
}

/// What a node's place in a spine means for the rules about tails.
#[derive(Clone, Default)]
struct Place {
    /// The nearest node of a user's production at or above it, with that one's nearest of the same kind.
    owner: Option<(usize, Option<usize>)>,
    /// The open tails and the dangling productions above the owner, each with the production that it belongs to.
    outside: Above<(usize, ProductionId)>,
    /// The same with those from the owner down.
    all: Above<(usize, ProductionId)>,
}

/// Finds the nodes that went on where a node above them on this spine could have instead.
fn find_tails(tree: &Parsed<'_>, side: Side, found: &mut Vec<Decision>) {
    let (facts, masks) = (&tree.compiled.lowered.facts, &tree.compiled.bits.facts);
    let is_tail = |&fact: &usize| matches!(facts[fact], Fact::Tail(on, ..) | Fact::Stands(on, _) if on == side);
    let mut tails: Vec<Option<Vec<usize>>> = vec![None; masks.len()];
    let blank = Place::default();
    let mut pending = vec![(tree.root(), blank.clone())];
    while let Some((node, mut place)) = pending.pop() {
        let Some(label) = tree.production(node).map(usize::from) else { continue };
        if tree.source(node).is_some() {
            (place.owner, place.outside) = (Some((node, place.owner.map(|(owner, _)| owner))), place.all.clone());
        }
        let end = tree.end(node, side);
        if let Some((owner, parent)) = place.owner
            && let Some(inner) = tree.source(owner)
        {
            let is_refused = |fact| {
                masks[label].forbidden.iter().enumerate().any(|(at, mask)| Some(at) != end && mask.contains(fact))
            };
            for &(fact, outer) in place.outside.iter().filter(|&&(fact, _)| is_refused(fact)) {
                let is_direct = parent.and_then(|parent| tree.source(parent)) == Some(outer);
                let dangling = (!is_direct).then_some(Deep::DanglingElse);
                let (reason, deep) = match &facts[fact] {
                    Fact::Tail(.., Tail::More) => (Reason::Longest { inner, outer }, Some(Deep::LongestMatch)),
                    Fact::Tail(..) => (Reason::Longest { inner, outer }, dangling),
                    Fact::Stands(_, lower) if outer != inner => {
                        let wrappers = lower.0.iter().copied().take_while(|&it| it != lower.host(tree.grammar));
                        let higher = Operator(wrappers.chain([inner]).collect());
                        (Reason::Dangling { higher, lower: lower.clone() }, dangling)
                    }
                    _ => continue,
                };
                found.push(Decision { span: tree.span(owner), reason, deep });
            }
            for &fact in tails[label].get_or_insert_with(|| masks[label].own.iter().filter(is_tail).collect()).iter() {
                place.all = with(&place.all, (fact, inner));
            }
        }
        for (at, &child) in tree.children(node).iter().enumerate() {
            pending.push((child, if Some(at) == end { place.clone() } else { blank.clone() }));
        }
    }
}

/// Finds the `#[shortest]` nodes that left an element to a list around them.
fn find_shortest(tree: &Parsed<'_>, found: &mut Vec<Decision>) {
    let (facts, masks) = (&tree.compiled.lowered.facts, &tree.compiled.bits.facts);
    let is_long =
        |id: u16| masks[usize::from(id)].forbidden.iter().flatten().any(|it| matches!(facts[it], Fact::Long(_)));
    for list in tree.parts().filter(|&node| tree.plain(node).is_some_and(|it| it.count == Count::OneMore)) {
        if tree.production(list).is_some_and(is_long) {
            for node in tree.spine(tree.children(list)[0], Side::Right) {
                if let Some(id) = tree.source(node)
                    && let Some((Extent::Shortest, _)) = tree.grammar.production(id).extent
                {
                    found.push(Decision {
                        span: tree.span(node),
                        reason: Reason::Shortest(id),
                        deep: Some(Deep::LongestMatch),
                    });
                }
            }
        }
    }
}
