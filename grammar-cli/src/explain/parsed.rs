//! A text's derivation, with what the compiler knows about its nodes.

use std::ops::Deref;

use bindwise_compiler::Compiled;
use bindwise_compiler::grammar::{Grammar, Production, ProductionId};
use bindwise_compiler::lower::{Plain, Side};
use bindwise_runtime::derivation::Derivation;

use crate::load::Parser;

pub struct Parsed<'p> {
    pub grammar: &'p Grammar,
    pub compiled: &'p Compiled,
    derivation: Derivation,
}

impl Deref for Parsed<'_> {
    type Target = Derivation;

    fn deref(&self) -> &Derivation {
        &self.derivation
    }
}

impl<'p> Parsed<'p> {
    /// Parses a text that is known to have one tree. `None` if that passes a limit of the parser.
    pub fn new(parser: &'p Parser, text: &str) -> Option<Self> {
        let (grammar, compiled) = (&parser.grammar, parser.interpreter.compiled());
        let entry = grammar.entries().position(|sort| sort == parser.entry)?;
        Some(Self { grammar, compiled, derivation: compiled.language(&[]).derivation(entry, text).ok()? })
    }

    /// A node's plain production.
    pub fn plain(&self, node: usize) -> Option<&'p Plain> {
        Some(&self.compiled.lowered.productions[usize::from(self.production(node)?)])
    }

    /// The user's production, unless it is a token, a list or a group.
    pub fn source(&self, node: usize) -> Option<ProductionId> {
        self.plain(node)?.source
    }

    /// That production as it is written.
    pub fn written(&self, node: usize) -> Option<&'p Production> {
        self.source(node).map(|id| self.grammar.production(id))
    }

    /// The position of the child that a spine runs through.
    pub fn end(&self, node: usize, side: Side) -> Option<usize> {
        self.plain(node)?.ends.map(|(first, last)| if side == Side::Left { first } else { last })
    }
}
