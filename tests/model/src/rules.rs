//! The rules that drop trees, each as a test on one tree and what is inside it.

use bindwise_compiler::grammar::{
    AnyOrder, Associativity, Extent, Grammar, List, Operator, ProductionId, SortId, SortUse, Symbol, SymbolKind,
};

use crate::priorities::{Priorities, Rank, opens, operators};
use crate::tree::Side::{Left, Right};
use crate::tree::{Kind, Side, Tree};

pub struct Rules<'g> {
    pub grammar: &'g Grammar,
    /// One for each sort.
    priorities: Vec<Priorities>,
    /// The productions that are chains, each with the sort of its operands.
    chains: Vec<(SortId, ProductionId)>,
}

impl<'g> Rules<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let priorities = grammar.sort_ids().map(|sort| Priorities::new(grammar, sort)).collect();
        let mut chains = Vec::new();
        for sort in grammar.sort_ids() {
            let productions = operators(grammar, sort).into_iter().map(|operator| operator.production());
            chains.extend(productions.filter(|&id| is_chain(grammar, sort, id)).map(|id| (sort, id)));
        }
        Self { grammar, priorities, chains }
    }

    /// Whether a tree whose children are allowed is allowed too.
    pub fn allow(&self, tree: &Tree<'g>) -> bool {
        let as_operator = |sort| {
            self.priority_holds(sort, tree)
                && self.strict_levels_hold(sort, tree)
                && self.chain_is_flat(sort, tree)
                && self.dangling_holds(sort, tree, Right)
                && self.dangling_holds(sort, tree, Left)
        };
        tree.sort().is_none_or(as_operator)
            && self.longest_holds(tree, Right)
            && self.longest_holds(tree, Left)
            && self.shortest_holds(tree)
            && self.exclusions_hold(tree)
    }

    pub fn has_chains(&self) -> bool {
        !self.chains.is_empty()
    }

    /// The operator that made a node, and the node of its last production.
    fn operator<'t>(&self, mut node: &'t Tree<'g>) -> Option<(Operator, &'t Tree<'g>)> {
        let mut path = vec![node.production()?];
        while opens(self.grammar, &path).is_some() {
            node = &node.children[0];
            path.push(node.production()?);
        }
        if let Some(signs) = self.grammar.sign_sort(node.production()?) {
            path.push(node.children.iter().find(|child| child.sort() == Some(signs))?.production()?);
        }
        Some((Operator(path), node))
    }

    fn rank(&self, node: &Tree<'g>, later: bool) -> Option<Rank> {
        self.priorities[node.sort()?.0].rank(&self.operator(node)?.0, later)
    }

    fn ranks(&self, x: &Tree<'g>, y: &Tree<'g>) -> Option<(Rank, Rank)> {
        self.rank(x, false).zip(self.rank(y, true))
    }

    /// The node of a chain's own production, if `node` is a chain.
    fn chain<'t>(&self, node: &'t Tree<'g>) -> Option<&'t Tree<'g>> {
        let (operator, inner) = self.operator(node)?;
        self.chains.contains(&(node.sort()?, operator.production())).then_some(inner)
    }

    /// A node's operands on one side: the one on its spine, and those that rules 2 and 7 add.
    fn operands<'t>(&self, node: &'t Tree<'g>, side: Side) -> Vec<&'t Tree<'g>> {
        let mut ends = Vec::new();
        if let Some(chain) = self.chain(node) {
            ends.extend(chain.children[1].elements());
            if side == Left {
                ends.pop();
            }
        }
        if let (Right, Some((_, inner))) = (side, self.operator(node)) {
            marked_operands(inner, &mut ends);
        }
        let added = ends.into_iter().filter_map(|end| end.spine_of(node.sort()?, Right).next());
        node.operand(side).into_iter().chain(added).collect()
    }

    /// Rule 1.
    fn priority_holds(&self, sort: SortId, node: &Tree<'g>) -> bool {
        let priorities = &self.priorities[sort.0];
        let facing = |side: Side| {
            let spines = self.operands(node, side).into_iter().flat_map(move |it| it.spine_in(node, side.opposite()));
            spines.filter(move |other| other.sort() == Some(sort) && other.operand(side.opposite()).is_some())
        };
        !facing(Left).any(|x| self.ranks(x, node).is_some_and(|(x, y)| priorities.later_wins(x, y)))
            && !facing(Right).any(|y| self.ranks(node, y).is_some_and(|(x, y)| priorities.earlier_wins(x, y)))
    }

    /// `#[strict]`. Each of the two goes by its priority on the side that faces the other.
    fn strict_levels_hold(&self, sort: SortId, node: &Tree<'g>) -> bool {
        [Left, Right].into_iter().all(|side| {
            self.operands(node, side).into_iter().all(|operand| {
                let ranks = self.rank(node, side == Left).zip(self.rank(operand, side == Right));
                !ranks.is_some_and(|(outer, inner)| self.priorities[sort.0].is_strictly_above(outer, inner))
            })
        })
    }

    /// Rule 2.
    fn chain_is_flat(&self, sort: SortId, node: &Tree<'g>) -> bool {
        let Some(chain) = self.chain(node) else { return true };
        let is_same = |other: &Tree<'g>| {
            other.sort() == Some(sort) && self.chain(other).is_some_and(|it| it.production() == chain.production())
        };
        [Left, Right].into_iter().all(|side| {
            self.operands(node, side).iter().all(|operand| !operand.spine_in(node, side.opposite()).any(is_same))
        })
    }

    /// Rule 3, for a dangling suffix on the right or a dangling prefix on the left.
    fn dangling_holds(&self, sort: SortId, node: &Tree<'g>, side: Side) -> bool {
        let (Some(high), Some((_, higher))) = (self.rank(node, side == Left), self.operator(node)) else { return true };
        let symbols = |node: &Tree<'g>| {
            let mut symbols: Vec<_> = node.parts().into_iter().map(|(symbol, _)| symbol).collect();
            if side == Left {
                symbols.reverse();
            }
            symbols
        };
        let own = symbols(higher);
        higher.children_from(side.opposite()).enumerate().skip(1).all(|(index, child)| {
            !child.spine_in(node, side).filter(|other| other.sort() == Some(sort)).any(|other| {
                self.rank(other, side == Left).is_some_and(|low| self.priorities[sort.0].is_above(high, low))
                    && self.operator(other).map(|(_, lower)| symbols(lower)).is_some_and(|theirs| {
                        own.len().min(theirs.len()) == index + 1
                            && own.len() != theirs.len()
                            && own.iter().zip(theirs).all(|(a, b)| same_symbol(a, b))
                    })
            })
        })
    }

    /// The nodes that have this attribute on a spine of a child of `outer`.
    fn marked<'t>(
        &self,
        outer: &Tree<'g>,
        tree: &'t Tree<'g>,
        extent: Extent,
        side: Side,
    ) -> impl Iterator<Item = &'t Tree<'g>> {
        let has_extent = move |id| self.grammar.production(id).extent.is_some_and(|(own, _)| own == extent);
        tree.spine_in(outer, side).filter(move |node| node.production().is_some_and(has_extent))
    }

    /// Rule 4, for tails on the right or heads on the left.
    fn longest_holds(&self, tree: &Tree<'g>, side: Side) -> bool {
        let children: Vec<_> = tree.children_from(side.opposite()).filter(|child| !child.is_empty()).collect();
        children.windows(2).all(|pair| {
            let (before, next) = (pair[0], pair[1]);
            let mut ends = Vec::new();
            self.marked(tree, before, Extent::Longest, side).for_each(|node| own_open_ends(node, side, &mut ends));
            !ends.into_iter().any(|end| {
                let wants_element = |list: &List| {
                    list.separator.is_empty() || end.children_from(side).next().is_none_or(Tree::is_separator)
                };
                match (end.kind, tree.kind, next.kind) {
                    (Kind::List(own), ..) if own.length.most == Some(end.children.len()) => false,
                    (Kind::List(own), Kind::List(outer), _) => {
                        same_list(own, outer) && wants_element(own) != next.is_separator()
                    }
                    (_, Kind::List(_), _) => false,
                    (Kind::List(own), _, Kind::List(sibling)) => same_list(own, sibling) && wants_element(own),
                    (Kind::Optional(own), _, Kind::Optional(sibling)) => side == Right && same_symbol(own, sibling),
                    _ => false,
                }
            })
        })
    }

    /// Rule 5.
    fn shortest_holds(&self, tree: &Tree<'g>) -> bool {
        let Kind::List(outer) = tree.kind else { return true };
        let nodes = tree.elements().flat_map(|element| self.marked(tree, element, Extent::Shortest, Right));
        !nodes.filter_map(|node| node.spine(Right).nth(1)).any(|end| {
            matches!(end.kind, Kind::List(own) if same_list(own, outer) && end.elements().count() > own.length.least)
        })
    }

    /// `-`, `--`, `>=` and `>`.
    fn exclusions_hold(&self, tree: &Tree<'g>) -> bool {
        tree.parts().into_iter().all(|(symbol, child)| match &symbol.kind {
            SymbolKind::Sort(SortUse { sort, without, without_deep, bounds, .. }) => {
                let is_below =
                    |bound| self.rank(child, false).is_some_and(|it| self.priorities[sort.0].is_below(it, bound));
                !bounds.iter().any(is_below)
                    && !self.is_made_by(child, without)
                    && !self.is_made_by_at_depth(child, without_deep)
            }
            _ => true,
        })
    }

    fn is_made_by(&self, node: &Tree<'g>, excluded: &[Operator]) -> bool {
        excluded.iter().any(|path| self.operator(node).is_some_and(|(operator, _)| path.covers(&operator)))
    }

    fn is_made_by_at_depth(&self, node: &Tree<'g>, excluded: &[Operator]) -> bool {
        let below = |side| self.operands(node, side).into_iter().any(|it| self.is_made_by_at_depth(it, excluded));
        !excluded.is_empty() && (self.is_made_by(node, excluded) || below(Left) || below(Right))
    }

    /// Rule 6, anywhere in a tree.
    pub fn is_non_associative(&self, tree: &Tree<'g>) -> bool {
        tree.descendants().into_iter().any(|node| {
            let Some(sort) = node.sort() else { return false };
            let priorities = &self.priorities[sort.0];
            let is_of_its_level =
                |x| self.ranks(x, node).is_some_and(|(x, y)| priorities.share(Associativity::NonAssoc, x, y));
            let is_of_its_list = |inner| {
                let operators = self.operator(node).zip(self.operator(inner));
                operators.is_some_and(|((outer, _), (inner, _))| priorities.never_nest(&outer, &inner))
            };
            self.operands(node, Left).into_iter().any(is_of_its_level)
                || self.operands(node, Left).into_iter().chain(node.operand(Right)).any(is_of_its_list)
        })
    }

    /// How many nodes of a tree have `#[prefer]`.
    pub fn preferred_nodes(&self, tree: &Tree<'g>) -> usize {
        let productions = tree.descendants().into_iter().filter_map(Tree::production);
        productions.filter(|&id| self.grammar.production(id).preferred).count()
    }
}

/// What `#[operand]` marks among a production's own symbols.
fn marked_operands<'t, 'g>(tree: &'t Tree<'g>, marked: &mut Vec<&'t Tree<'g>>) {
    for (symbol, child) in tree.parts() {
        match child.kind {
            Kind::List(_) if symbol.operand => marked.extend(child.elements()),
            _ if symbol.operand => marked.push(child),
            _ => {}
        }
        if child.sort().is_none() {
            marked_operands(child, marked);
        }
    }
}

/// A production's own lists and absent optionals, from one side up to its outermost non-empty child.
fn own_open_ends<'t, 'g>(tree: &'t Tree<'g>, side: Side, ends: &mut Vec<&'t Tree<'g>>) {
    for child in tree.children_from(side) {
        match child.kind {
            Kind::List(_) => ends.push(child),
            Kind::Optional(_) if child.children.is_empty() => ends.push(child),
            _ => {}
        }
        if child.sort().is_none() {
            own_open_ends(child, side, ends);
        }
        if !child.is_empty() {
            break;
        }
    }
}

/// Whether an operator of `sort` is one left-open symbol and one repetition.
fn is_chain(grammar: &Grammar, sort: SortId, id: ProductionId) -> bool {
    let parts: Vec<&Symbol> = grammar.production(id).parts().collect();
    let [first, Symbol { kind: SymbolKind::List(_), .. }] = parts[..] else { return false };
    match &first.kind {
        SymbolKind::Sort(used) if operators(grammar, used.sort).iter().any(|it| it.production() == id) => {
            used.sort == sort
        }
        _ => can_start_with(grammar, std::slice::from_ref(first), sort, &mut Vec::new()),
    }
}

fn can_start_with(grammar: &Grammar, symbols: &[Symbol], sort: SortId, seen: &mut Vec<SortId>) -> bool {
    for symbol in Symbol::parts(symbols) {
        let starts = match &symbol.kind {
            SymbolKind::Sort(used) if used.sort == sort => true,
            SymbolKind::Sort(used) if !seen.contains(&used.sort) => {
                seen.push(used.sort);
                let productions = &grammar.sort(used.sort).productions;
                productions.iter().any(|&id| can_start_with(grammar, &grammar.production(id).symbols, sort, seen))
            }
            SymbolKind::Optional(inner) => can_start_with(grammar, std::slice::from_ref(inner), sort, seen),
            SymbolKind::List(list) => can_start_with(grammar, std::slice::from_ref(&list.element), sort, seen),
            SymbolKind::Either(groups) => groups.iter().any(|it| can_start_with(grammar, it.inner(), sort, seen)),
            SymbolKind::AnyOrder(any) => any.clauses.chunks(1).any(|it| can_start_with(grammar, it, sort, seen)),
            SymbolKind::Group(inner) => can_start_with(grammar, inner, sort, seen),
            _ => false,
        };
        if starts || !can_be_empty(grammar, symbol, &[]) {
            return starts;
        }
    }
    false
}

fn can_be_empty(grammar: &Grammar, symbol: &Symbol, outer: &[SortId]) -> bool {
    match &symbol.kind {
        SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => false,
        SymbolKind::Optional(_) | SymbolKind::Lookahead { .. } => true,
        SymbolKind::List(list) => list.length.allows(0) || can_be_empty(grammar, &list.element, outer),
        SymbolKind::Either(groups) => groups.iter().any(|group| can_be_empty(grammar, group, outer)),
        SymbolKind::AnyOrder(any) => any.clauses.iter().all(Symbol::is_optional),
        SymbolKind::Group(inner) => inner.iter().all(|symbol| can_be_empty(grammar, symbol, outer)),
        SymbolKind::Sort(used) if outer.contains(&used.sort) => false,
        SymbolKind::Sort(used) => {
            let outer = [outer, &[used.sort]].concat();
            let mut productions = grammar.sort(used.sort).productions.iter().map(|&id| grammar.production(id));
            productions.any(|production| production.parts().all(|symbol| can_be_empty(grammar, symbol, &outer)))
        }
    }
}

fn same_list(a: &List, b: &List) -> bool {
    a.separator == b.separator && same_symbol(&a.element, &b.element)
}

/// Equality without labels, `#[operand]`, `~`, lookaheads and exclusions.
fn same_symbol(a: &Symbol, b: &Symbol) -> bool {
    match (&a.kind, &b.kind) {
        (SymbolKind::Lexeme(a), SymbolKind::Lexeme(b)) => a == b,
        (SymbolKind::Choice(a), SymbolKind::Choice(b)) => a == b,
        (SymbolKind::Sort(a), SymbolKind::Sort(b)) => a.sort == b.sort,
        (SymbolKind::Optional(a), SymbolKind::Optional(b)) => same_symbol(a, b),
        (SymbolKind::List(a), SymbolKind::List(b)) => {
            same_list(a, b) && (a.length, a.trailing) == (b.length, b.trailing)
        }
        (SymbolKind::Group(a), SymbolKind::Group(b))
        | (SymbolKind::Either(a), SymbolKind::Either(b))
        | (SymbolKind::AnyOrder(AnyOrder { clauses: a, .. }), SymbolKind::AnyOrder(AnyOrder { clauses: b, .. })) => {
            Symbol::parts(a).count() == Symbol::parts(b).count()
                && Symbol::parts(a).zip(Symbol::parts(b)).all(|(a, b)| same_symbol(a, b))
        }
        _ => false,
    }
}
