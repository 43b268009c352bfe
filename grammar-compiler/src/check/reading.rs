//! One reading of a text, in the user's productions, and how it differs from another.

use std::ops::Range;

use bindwise_runtime::engine::Derivation;

use crate::collections::Sorting;
use crate::grammar::{Grammar, Lexeme, Operator, Pattern, ProductionId, SortId};
use crate::lower::priorities::wrapped_by;
use crate::lower::{Lowered, Side};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A literal, a token or the end of the input.
    Token(Option<Lexeme>),
    /// A node or a bracket, with the index among its children of each part that is there.
    Node(ProductionId, Vec<Option<usize>>),
    /// A list, a group or the like.
    Helper(Vec<Option<usize>>),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Range<usize>,
    pub children: Vec<usize>,
    pub parent: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Reading {
    /// Children before parents.
    pub nodes: Vec<Node>,
    pub non_associative: bool,
}

impl Reading {
    pub fn new(lowered: &Lowered, derivation: &Derivation) -> Self {
        let (mut nodes, mut roots): (Vec<Node>, Vec<usize>) = (Vec::new(), Vec::new());
        for step in &derivation.steps {
            let (id, label) = (nodes.len(), usize::from(step.label));
            let children = roots.split_off(roots.len() - step.children.unwrap_or(0));
            children.iter().for_each(|&child| nodes[child].parent = Some(id));
            let kind = match step.children.map(|_| &lowered.productions[label]) {
                None => Kind::Token(lowered.terminals[label].lexeme.clone()),
                Some(plain) => match plain.source {
                    Some(source) => Kind::Node(source, plain.slots.clone()),
                    None => Kind::Helper(plain.slots.clone()),
                },
            };
            nodes.push(Node { kind, span: step.span.clone(), children, parent: None });
            roots.push(id);
        }
        Self { nodes, non_associative: derivation.non_associative }
    }

    pub fn production(&self, node: usize) -> Option<ProductionId> {
        if let Kind::Node(production, _) = self.nodes[node].kind { Some(production) } else { None }
    }

    /// Whether it stands whatever the user's code says. Only rustc can run a guard, a count, or an `extern` token
    /// that may read the state, so a reading with one is no evidence.
    pub fn is_certain(&self, grammar: &Grammar) -> bool {
        self.nodes.iter().all(|node| match &node.kind {
            Kind::Node(production, _) => !grammar.production(*production).context.can_refuse(),
            Kind::Token(Some(Lexeme::Token(id))) if grammar.state.is_some() => {
                !matches!(grammar.token(*id).pattern, Pattern::Extern(_))
            }
            _ => true,
        })
    }

    /// The nearest node of a user's production at or above `node`.
    pub fn owner(&self, node: usize) -> Option<usize> {
        std::iter::successors(Some(node), |&it| self.nodes[it].parent).find(|&it| self.production(it).is_some())
    }

    /// The productions and bytes of its nodes, which a change to the grammar leaves comparable.
    pub fn outline(&self) -> Vec<(ProductionId, Range<usize>)> {
        (0..self.nodes.len()).filter_map(|id| Some((self.production(id)?, self.nodes[id].span.clone()))).collect()
    }

    /// Whether `other` has a node of the same kind on the same bytes.
    pub fn has_like(&self, node: usize, other: &Self) -> bool {
        other.nodes.iter().any(|it| it.span == self.nodes[node].span && it.kind == self.nodes[node].kind)
    }

    /// Whether `other` has one that also divides them in the same way.
    fn has_same(&self, node: &Node, other: &Self) -> bool {
        let is_same = |it: &Node| {
            let theirs = it.children.iter().map(|&child| &other.nodes[child].span);
            it.kind == node.kind && node.children.iter().map(|&child| &self.nodes[child].span).eq(theirs)
        };
        other.nodes.iter().any(|it| it.span == node.span && is_same(it))
    }

    /// The nodes of user's productions that `other` lacks or divides differently, outermost first.
    pub fn differences(&self, other: &Self) -> Vec<usize> {
        let differing = (0..self.nodes.len()).filter(|&id| !self.has_same(&self.nodes[id], other));
        let mut owners: Vec<usize> = differing.filter_map(|id| self.owner(id)).collect();
        owners.order_by(&|a, b| a > b);
        owners.dedup();
        owners
    }

    /// The nodes on one spine of `node`, without itself.
    pub fn spine(&self, node: usize, side: Side) -> impl Iterator<Item = usize> {
        let next = move |&it: &usize| {
            let mut full = self.nodes[it].children.iter().copied().filter(|&child| !self.nodes[child].span.is_empty());
            if side == Side::Left { full.next() } else { full.next_back() }
        };
        std::iter::successors(Some(node), next).skip(1)
    }

    /// The operand of `node` on one side, as an operator of `sort`.
    pub fn operand(&self, grammar: &Grammar, node: usize, side: Side, sort: SortId) -> Option<usize> {
        self.spine(node, side).find(|&it| self.production(it).is_some_and(|id| grammar.production(id).sort == sort))
    }

    /// What `node` is an operator of: its own sort, and each sort that wraps it here.
    pub fn roles(&self, grammar: &Grammar, node: usize) -> Vec<(SortId, Operator)> {
        let (mut roles, mut path, mut next) = (Vec::new(), Vec::new(), Some(node));
        while let Some((id, production)) = next.and_then(|id| Some((id, self.production(id)?))) {
            if !path.is_empty() && grammar.wrapped_sort(production).is_none() {
                break;
            }
            path.insert(0, production);
            if wrapped_by(grammar, &path).is_none() {
                roles.push((grammar.production(production).sort, Operator(path.clone())));
            }
            next = self.nodes[id].parent;
        }
        roles
    }

    /// How many tokens lie in these bytes.
    pub fn length(&self, span: &Range<usize>) -> usize {
        self.tokens().filter(|(_, token)| span.contains(&token.start)).count()
    }

    /// Its tokens, in order.
    pub fn tokens(&self) -> impl Iterator<Item = (&Lexeme, &Range<usize>)> {
        self.nodes.iter().filter_map(|node| match &node.kind {
            Kind::Token(lexeme) => Some((lexeme.as_ref()?, &node.span)),
            _ => None,
        })
    }
}
