//! A derivation seen in the user's productions, and how it differs from others of the same text.

use std::ops::{Deref, Range};

use bindwise_runtime::derivation::{self, Derivation};

use crate::collections::Sorting;
use crate::grammar::{Grammar, Lexeme, Operator, Pattern, ProductionId, SortId};
use crate::lower::priorities::wrapped_by;
use crate::lower::{Lowered, Side};

/// What a part of a derivation is. Unlike its id in the tables, that stays comparable after a change to the grammar.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A literal, a token or the end of the input.
    Token(Option<Lexeme>),
    /// The user's production, or none for a helper such as a list, and which child each of its symbols is, if any.
    /// The number tells the alternatives of a choice apart.
    Node(Option<ProductionId>, Vec<Option<usize>>, usize),
}

#[derive(Clone, Debug)]
pub struct Reading {
    derivation: Derivation,
    /// By part.
    pub kinds: Vec<Kind>,
}

impl Deref for Reading {
    type Target = Derivation;

    fn deref(&self) -> &Derivation {
        &self.derivation
    }
}

impl Reading {
    pub fn new(lowered: &Lowered, derivation: Derivation) -> Self {
        let kind = |part| match derivation.production(part).map(|id| &lowered.productions[usize::from(id)]) {
            Some(plain) => Kind::Node(plain.source, plain.slots.clone(), plain.alternative),
            None => Kind::Token(derivation.terminal(part).and_then(|id| lowered.terminals[id as usize].lexeme.clone())),
        };
        Self { kinds: derivation.parts().map(kind).collect(), derivation }
    }

    /// The user's production that made a part.
    pub fn source(&self, part: usize) -> Option<ProductionId> {
        if let Kind::Node(source, ..) = self.kinds[part] { source } else { None }
    }

    /// For each symbol of a node's production but the lookaheads, its child, unless lowering left that out.
    pub fn slots(&self, node: usize) -> Vec<Option<usize>> {
        let Kind::Node(_, slots, _) = &self.kinds[node] else { return Vec::new() };
        slots.iter().map(|slot| slot.map(|slot| self.children(node)[slot])).collect()
    }

    /// Whether it stands whatever the user's code says. Only rustc can run a guard, a count, or an `extern` token
    /// that may read the state, so a reading with one is no evidence.
    pub fn is_certain(&self, grammar: &Grammar) -> bool {
        self.kinds.iter().all(|kind| match *kind {
            Kind::Node(Some(id), ..) => !grammar.production(id).context.can_refuse(),
            Kind::Token(Some(Lexeme::Token(id))) => {
                grammar.state.is_none() || !matches!(grammar.token(id).pattern, Pattern::Extern(_))
            }
            _ => true,
        })
    }

    /// The nearest node of a user's production at or above a part.
    pub fn owner(&self, part: usize) -> Option<usize> {
        self.ancestors(part).find(|&node| self.source(node).is_some())
    }

    /// Whether a part is `node` or lies below it.
    pub fn is_within(&self, part: usize, node: usize) -> bool {
        self.ancestors(part).any(|above| above == node)
    }

    /// The productions and bytes of the user's nodes.
    pub fn outline(&self) -> Vec<(ProductionId, Range<usize>)> {
        self.parts().filter_map(|part| Some((self.source(part)?, self.span(part)))).collect()
    }

    /// The parts of `other` that have the kind and the bytes of `part`.
    pub fn twins(&self, part: usize, other: &Self) -> impl Iterator<Item = usize> {
        let span = self.span(part);
        other.parts().filter(move |&twin| other.span(twin) == span && other.kinds[twin] == self.kinds[part])
    }

    fn child_spans(&self, node: usize) -> impl Iterator<Item = Range<usize>> {
        self.children(node).iter().map(|&child| self.span(child))
    }

    /// The user's nodes that one of `others` lacks or divides differently, outermost first.
    pub fn differences<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> Vec<usize> {
        let mut nodes = Vec::new();
        for other in others {
            let is_shared = |part| self.twins(part, other).any(|it| self.child_spans(part).eq(other.child_spans(it)));
            nodes.extend(self.parts().filter(|&part| !is_shared(part)).filter_map(|part| self.owner(part)));
        }
        nodes.order_by(&|a, b| a > b);
        nodes.dedup();
        nodes
    }

    /// A part and those below it on one side.
    pub fn spine(&self, part: usize, side: Side) -> impl Iterator<Item = usize> {
        self.derivation.spine(part, if side == Side::Left { derivation::Side::Left } else { derivation::Side::Right })
    }

    /// The operand of `node` on one side, as an operator of `sort`.
    pub fn operand(&self, grammar: &Grammar, node: usize, side: Side, sort: SortId) -> Option<usize> {
        self.spine(node, side).skip(1).find(|&it| self.source(it).is_some_and(|id| grammar.production(id).sort == sort))
    }

    /// What `node` is an operator of: its own sort, and each sort that wraps it here.
    pub fn roles(&self, grammar: &Grammar, node: usize) -> Vec<(SortId, Operator)> {
        let (mut roles, mut path) = (Vec::new(), Vec::new());
        let children = self.children(node).iter().filter_map(|&child| self.source(child));
        let sign = self.source(node).and_then(|id| grammar.sign_among(id, children));
        for production in self.ancestors(node).map_while(|node| self.source(node)) {
            if !path.is_empty() && grammar.wrapped_sort(production).is_none() {
                break;
            }
            path.insert(0, production);
            if wrapped_by(grammar, &path).is_none() {
                roles.push((grammar.production(production).sort, Operator([&path[..], sign.as_slice()].concat())));
            }
        }
        roles
    }

    /// How many tokens a part has.
    pub fn length(&self, part: usize) -> usize {
        self.lexemes().filter(|(_, token)| self.span(part).contains(&token.start)).count()
    }

    /// Its literals and tokens with their bytes, in order.
    pub fn lexemes(&self) -> impl Iterator<Item = (&Lexeme, Range<usize>)> {
        self.parts().filter_map(|part| match &self.kinds[part] {
            Kind::Token(lexeme) => Some((lexeme.as_ref()?, self.span(part))),
            Kind::Node(..) => None,
        })
    }

    /// The first of them at or after an offset.
    pub fn lexeme_from(&self, offset: usize) -> Option<&Lexeme> {
        self.lexemes().find(|(_, span)| span.start >= offset).map(|(lexeme, _)| lexeme)
    }
}
