//! How a text is derived: all its tokens, and its nodes of plain productions, brackets included.

use std::ops::Range;

use bindwise_compiler::Compiled;
use bindwise_compiler::grammar::{Grammar, Production, ProductionId};
use bindwise_compiler::lower::{Plain, Side};
use bindwise_runtime::Limits;
use bindwise_runtime::engine::DerivationStep;

use crate::load::Parser;

/// A node is named by its position in `steps`, where children come before their parents.
pub struct Derivation<'p> {
    pub grammar: &'p Grammar,
    pub compiled: &'p Compiled,
    pub steps: Vec<DerivationStep>,
    children: Vec<usize>,
    /// Where each node's children start in `children`.
    starts: Vec<usize>,
}

impl<'p> Derivation<'p> {
    /// The derivation of a text that parses, or `None` past a limit of the parser.
    pub fn new(parser: &'p Parser, text: &str) -> Option<Self> {
        let (grammar, compiled) = (&parser.grammar, parser.interpreter.compiled());
        let entry = grammar.entries().position(|sort| sort == parser.entry)?;
        let steps = compiled.language(&[]).derivations(entry, text, 1, Limits::DEFAULT)?.pop()?.steps;
        let (mut children, mut starts, mut finished) = (Vec::new(), vec![0], Vec::new());
        for (node, step) in steps.iter().enumerate() {
            children.extend(finished.drain(finished.len() - step.children.unwrap_or(0)..));
            starts.push(children.len());
            finished.push(node);
        }
        Some(Self { grammar, compiled, steps, children, starts })
    }

    pub fn children(&self, node: usize) -> &[usize] {
        &self.children[self.starts[node]..self.starts[node + 1]]
    }

    pub fn span(&self, node: usize) -> Range<usize> {
        self.steps[node].span.clone()
    }

    /// The terminal of a token, or the position of a node's plain production.
    pub fn label(&self, node: usize) -> usize {
        self.steps[node].label.into()
    }

    /// Its plain production, unless it is a token.
    pub fn plain(&self, node: usize) -> Option<&'p Plain> {
        self.steps[node].children.map(|_| &self.compiled.lowered.productions[self.label(node)])
    }

    /// The user's production, unless it is a token, a list or a group.
    pub fn source(&self, node: usize) -> Option<ProductionId> {
        self.plain(node)?.source
    }

    pub fn production(&self, node: usize) -> Option<&'p Production> {
        self.source(node).map(|id| self.grammar.production(id))
    }

    /// The position of the child that a spine runs through.
    pub fn end(&self, node: usize, side: Side) -> Option<usize> {
        self.plain(node)?.ends.map(|(first, last)| if side == Side::Left { first } else { last })
    }

    /// The node and all below it on one spine.
    pub fn spine(&self, node: usize, side: Side) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), move |&node| self.children(node).get(self.end(node, side)?).copied())
    }
}
