//! One plain production, and how masks pass through it.
//!
//! A node carries the production's own bits, and those of its first and last child that pass up the spine on that
//! side. Read from the top down: a child must not carry what the production forbids on it, nor what would pass up and
//! is forbidden on the node.

use alloc::vec::Vec;

use super::{ENDLESS, Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::collections::BitSet;
use crate::tables::format::{ConstraintKind, NONE, ProductionFlags, rule};
use crate::tables::{self, Constraint};

/// A production with no lists, optionals or groups.
#[derive(Clone, Copy, Debug)]
pub struct Production<'t> {
    pub(super) grammar: Grammar<'t>,
    /// Its id.
    pub id: ProductionId,
    /// Its record in the tables.
    pub record: tables::Production<'t>,
}

impl<'t> Production<'t> {
    /// What it makes.
    pub fn head(self) -> NonterminalId {
        NonterminalId(self.record.nonterminal())
    }

    /// The [index](Grammar::index_of) of what it makes.
    pub fn head_index(self) -> usize {
        self.grammar.index_of(Symbol::Nonterminal(self.head()))
    }

    /// The user's production that it makes a node of.
    pub fn source(self) -> Option<u16> {
        Some(self.record.source()).filter(|&source| source != NONE)
    }

    /// Whether it has this flag.
    pub fn has(self, flag: ProductionFlags) -> bool {
        self.record.flags().contains(flag)
    }

    /// How many symbols it has.
    pub fn arity(self) -> usize {
        self.record.arity()
    }

    /// The symbol at a position, or `None` past the last.
    pub fn symbol(self, position: usize) -> Option<Symbol> {
        if position < self.arity() { Some(self.grammar.symbol(self.symbol_index(position))) } else { None }
    }

    /// The [index](Grammar::index_of) of the symbol at a position.
    pub fn symbol_index(self, position: usize) -> usize {
        self.grammar.tables.symbol_at(self.record, position) as usize
    }

    /// Its symbols, from the left.
    pub fn symbols(self) -> impl DoubleEndedIterator<Item = Symbol> + use<'t> {
        (0..self.arity()).map(move |position| self.grammar.symbol(self.symbol_index(position)))
    }

    /// For each part of the user's production, its position here. The list goes on past the last part.
    pub(crate) fn slots(self) -> &'t [u8] {
        &self.grammar.tables.slots[self.record.slots()..]
    }

    /// The sum of the [`lengths`](Grammar::shortest_lengths) of its symbols from `position` on, up to [`ENDLESS`].
    pub fn length_from(self, mut position: usize, lengths: &[usize]) -> usize {
        let mut length = 0;
        while position < self.arity() {
            length += lengths[self.symbol_index(position)];
            position += 1;
        }
        length.min(ENDLESS)
    }

    /// Its lookaheads that look at the text: those after `~`, and those that the next token does not settle.
    pub fn text_lookaheads(self) -> impl Iterator<Item = Constraint> + use<'t> {
        use ConstraintKind::{NextIs, NextIsNot, TextIs, TextIsNot};
        let constraints = self.grammar.tables.constraints(self.record);
        constraints.filter(|it| matches!(it.kind, TextIs | TextIsNot | NextIs | NextIsNot))
    }

    /// Whether the lookaheads that end it let `terminal` come next.
    pub fn may_precede(self, terminal: TerminalId) -> bool {
        self.grammar.tables.may_follow(self.id.0, terminal.0)
    }

    /// The terminals that may come next, if it ends in a lookahead.
    pub fn followers(self) -> Option<BitSet> {
        let allowed = self.grammar.terminals().filter(|&terminal| self.may_precede(terminal));
        self.grammar.tables.has_followers(self.id.0).then(|| allowed.map(TerminalId::index).collect())
    }

    /// The bits that it sets on its node.
    pub fn own(self) -> BitSet {
        self.mask(&|word| self.rule_word(rule::OWN, word))
    }

    /// Whether it sets none of the bits in these [words](BitSet::words).
    pub fn avoids(self, forbidden: &[u64]) -> bool {
        (0..forbidden.len()).all(|word| self.rule_word(rule::OWN, word) & forbidden[word] == 0)
    }

    /// The bits that pass from the child at `position` up to the node.
    pub fn passing(self, position: usize) -> BitSet {
        self.mask(&|word| self.passing_word(position, word))
    }

    /// The bits that its own constraint of this kind names for the child at `position`.
    pub fn refused(self, position: usize, kind: ConstraintKind) -> BitSet {
        self.mask(&|word| self.refused_word(position, &[kind], word))
    }

    /// What the child at `position` must not carry, if the node must not carry `on_node`.
    pub fn forbidden_on(self, position: usize, on_node: &BitSet) -> BitSet {
        self.mask(&|word| self.forbidden_word(position, word, on_node.words().get(word).copied().unwrap_or(0)))
    }

    /// One word of [`forbidden_on`](Self::forbidden_on), for a caller that must not allocate.
    pub fn forbidden_word(self, position: usize, word: usize, on_node: u64) -> u64 {
        let kinds = [ConstraintKind::Forbid, ConstraintKind::NonAssociative];
        self.refused_word(position, &kinds, word) | (on_node & self.passing_word(position, word))
    }

    fn passing_word(self, position: usize, word: usize) -> u64 {
        let keeps = |end, offset| if position == end { self.rule_word(offset, word) } else { 0 };
        keeps(self.record.first(), rule::KEEP_FIRST) | keeps(self.record.last(), rule::KEEP_LAST)
    }

    fn refused_word(self, position: usize, kinds: &[ConstraintKind], word: usize) -> u64 {
        let mut bits = 0;
        for constraint in self.grammar.tables.constraints(self.record) {
            let kind = if constraint.kind == ConstraintKind::Once { ConstraintKind::Forbid } else { constraint.kind };
            if constraint.position == position && kinds.contains(&kind) {
                bits |= self.constant_word(constraint.argument.into(), word);
            }
        }
        bits
    }

    fn rule_word(self, offset: usize, word: usize) -> u64 {
        self.constant_word(self.record.rule() + offset, word)
    }

    fn constant_word(self, mask: usize, word: usize) -> u64 {
        self.grammar.masks[mask * self.grammar.tables.mask_words + word]
    }

    fn mask(self, word_at: &dyn Fn(usize) -> u64) -> BitSet {
        let mut words = Vec::new();
        for word in 0..self.grammar.tables.mask_words {
            words.push(word_at(word));
        }
        BitSet::from_words(words)
    }
}
