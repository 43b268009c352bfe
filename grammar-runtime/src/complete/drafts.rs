//! Which templates can stand at a site, as rows of symbols.

use alloc::vec;
use alloc::vec::Vec;

use super::goals::{Goal, Goals};
use super::open::Opening;
use super::templates::Template;
use crate::collections::BitSet;
use crate::grammar::{Grammar, Production};
use crate::tables::format::NONE;
use crate::tables::{Cells, cell_at};

/// A terminal or a sort in a draft.
#[derive(Clone, Copy)]
pub(super) struct Piece<'t> {
    pub symbol: &'t Template<'t>,
    /// The position in the plain production of the symbol that it begins, if it begins one.
    pub position: Option<usize>,
}

/// A proposal that is not yet text.
#[derive(Clone)]
pub(super) struct Draft<'t> {
    pub production: Production<'t>,
    /// The user's production that it is part of.
    pub source: u16,
    /// The sign among its pieces, if that production has one.
    pub sign: Option<u16>,
    pub pieces: Vec<Piece<'t>>,
    /// The columns of the symbols before the caret.
    pub columns: Vec<u32>,
    pub is_continuation: bool,
    /// How many pieces of a bracket come before the production's own.
    pub opener: usize,
    /// The symbol that sets it apart from the other drafts of its production: its first, or its operator.
    variety: usize,
}

impl<'t> Draft<'t> {
    /// The first of the production's own symbols.
    pub fn lead(&self) -> &'t Template<'t> {
        self.pieces[self.opener].symbol
    }
}

/// A production with its sign, and the drafts that begin it, those that go on with it, and those in brackets.
type Variants<'t> = ((u16, Option<u16>), [Vec<Draft<'t>>; 3]);

/// The drafts of one site.
pub(super) struct Drafts<'g, 't> {
    grammar: Grammar<'t>,
    templates: &'t [Template<'t>],
    goals: &'g mut Goals<'t>,
    /// Sorted by the user's productions and their signs.
    variants: Vec<Variants<'t>>,
}

impl<'g, 't> Drafts<'g, 't> {
    pub fn new(grammar: Grammar<'t>, templates: &'t [Template<'t>], goals: &'g mut Goals<'t>) -> Self {
        Self { grammar, templates, goals, variants: Vec::new() }
    }

    /// Adds all that one state allows, and returns the steps that this took.
    pub fn add(&mut self, opening: Opening<'t>) -> usize {
        let mut goals = Vec::new();
        for (open, ..) in &opening.open {
            self.goals.want(&mut goals, Goal::at(open.production, open.children.len(), &open.outer));
        }
        let predicted = self.goals.predict(&mut goals, false);

        // The terminals that can come next, and the nonterminals that can begin with one.
        let (mut can_come, mut changed) = (opening.terminals, true);
        while core::mem::take(&mut changed) {
            for (production, _) in predicted.iter().rev() {
                let first = production.symbol_index(production.record.first().min(production.arity() - 1));
                changed |= can_come.contains(first) && can_come.insert(production.head_index());
            }
        }

        for (open, source, columns) in opening.open {
            // Empty symbols at its start do not make a production begun.
            let is_continuation = open.children.len() > open.production.record.first();
            // A group or list that has no text yet is written by the production that it is part of.
            let Some(source) = source.filter(|_| is_continuation || open.production.source().is_some()) else {
                continue;
            };
            for draft in self.fill(open.production, open.children.len(), &open.outer, Some(&can_come)) {
                self.keep(Draft { source, columns: columns.clone(), is_continuation, ..draft });
            }
        }
        for (production, goal) in predicted {
            // A sign is proposed with its operands.
            let is_sign = self.templates[production.head_index()].sign().is_some();
            let Some(source) = production.source().filter(|_| !is_sign) else { continue };
            for draft in self.fill(production, 0, &goals[goal].forbidden, Some(&can_come)) {
                if self.grammar.tables().source_name(source).ends_with("::_") {
                    self.add_in_bracket(&draft, &goals[goal].forbidden);
                }
                self.keep(draft);
            }
        }
        core::mem::take(&mut self.goals.steps)
    }

    /// Adds the productions that can stand inside a bracket.
    fn add_in_bracket(&mut self, bracket: &Draft<'t>, outer: &BitSet) {
        let Some(hole) = bracket.pieces.iter().position(|piece| !piece.symbol.is_terminal) else { return };
        let Some(position) = bracket.pieces[hole].position.filter(|_| hole > 0) else { return };
        let around: Vec<Piece<'t>> = bracket.pieces.iter().map(|piece| Piece { position: None, ..*piece }).collect();
        let mut goals = Vec::from_iter(Goal::at(bracket.production, position, outer));
        for (production, goal) in self.goals.predict(&mut goals, true) {
            for draft in self.fill(production, 0, &goals[goal].forbidden, None) {
                if draft.pieces.len() > 1 || draft.lead().is_terminal {
                    let pieces = [&around[..hole], &draft.pieces, &around[hole + 1..]].concat();
                    self.keep(Draft { pieces, opener: hole, ..draft });
                }
            }
        }
    }

    /// The drafts for a production's symbols from `dot` on. They differ in the first part that leaves a choice.
    fn fill(
        &mut self,
        production: Production<'t>,
        dot: usize,
        outer: &BitSet,
        can_come: Option<&BitSet>,
    ) -> Vec<Draft<'t>> {
        let (source, pieces, columns) = (production.record.source(), Vec::new(), Vec::new());
        let mut drafts = vec![Draft {
            production,
            source,
            sign: None,
            pieces,
            columns,
            is_continuation: false,
            opener: 0,
            variety: 0,
        }];
        for position in dot..production.arity() {
            let Some(is_first) = drafts.first().map(|draft| draft.pieces.is_empty()) else { break };
            let (symbol, forbidden) = (production.symbol_index(position), production.forbidden_on(position, outer));
            let mut fillings: Vec<Cells<'t>> = Vec::new();
            for &(origin, filling) in &self.templates[symbol].fillings {
                // Where the first part is left out, the parser has gone on to the next by itself.
                let can_begin = |next: &BitSet| {
                    !filling.is_empty() && next.contains(symbol) && next.contains(cell_at(filling, 0).into())
                };
                if (!is_first || can_come.is_none_or(can_begin))
                    && origin.is_none_or(|origin| self.goals.can_finish(origin, 0, &forbidden))
                {
                    fillings.push(filling);
                }
            }
            // The orders of an `any_order` are no choice worth a proposal each, unless it comes next.
            let is_later_order = !is_first && self.templates[symbol].is_any_order(self.grammar);
            if drafts.len() > 1 || is_later_order || fillings.first().is_some_and(|first| first.is_empty()) {
                fillings.truncate(1);
            }
            for draft in core::mem::take(&mut drafts) {
                for filling in &fillings {
                    let mut draft = Draft { sign: draft.sign.or(self.templates[symbol].sign()), ..draft.clone() };
                    for index in 0..filling.len() {
                        let symbol = &self.templates[usize::from(cell_at(filling, index))];
                        if index == 0 && (is_first || fillings.len() > 1) {
                            draft.variety = symbol.index;
                        }
                        draft.pieces.push(Piece { symbol, position: (index == 0).then_some(position) });
                    }
                    drafts.push(draft);
                }
            }
            self.goals.steps += drafts.len();
        }
        if drafts.first().is_some_and(|draft| draft.pieces.is_empty()) { Vec::new() } else { drafts }
    }

    /// Files a draft among those of its production, the shortest first.
    fn keep(&mut self, draft: Draft<'t>) {
        // The production that takes a placeholder in the input has nothing to add.
        let is_placeholder = || self.grammar.tables().source_name(draft.source).ends_with("::Placeholder");
        if draft.source == NONE || (draft.lead().name.starts_with('$') && is_placeholder()) {
            return;
        }
        let (key, kind) = ((draft.source, draft.sign), if draft.opener > 0 { 2 } else { draft.is_continuation.into() });
        let index = self.variants.partition_point(|(other, _)| *other < key);
        if self.variants.get(index).is_none_or(|(other, _)| *other != key) {
            self.variants.insert(index, (key, Default::default()));
        }
        let known = &mut self.variants[index].1[kind];
        self.goals.steps += known.len();
        // Symbols that differ only in their gaps or masks are written alike.
        let name = |piece: &Piece<'t>| piece.symbol.name;
        if !known.iter().any(|other| other.pieces.iter().map(name).eq(draft.pieces.iter().map(name))) {
            known.insert(known.partition_point(|other| other.pieces.len() <= draft.pieces.len()), draft);
        }
    }

    /// The drafts that are worth proposing: of each production the shortest, the shortest that begins with each
    /// literal or token, and the other one if there are just two.
    pub fn best(self) -> Vec<Draft<'t>> {
        let mut best = Vec::new();
        let kind = |draft: &Draft<'_>| (draft.variety, draft.lead().is_terminal.then_some(draft.lead().index));
        for (_, [whole, rests, bracketed]) in &self.variants {
            for variants in [if whole.is_empty() { bracketed } else { whole }, rests] {
                for (index, draft) in variants.iter().enumerate() {
                    let is_first = variants[..index].iter().all(|other| kind(other) != kind(draft));
                    let (is_plain, length) = (draft.lead().is_terminal, draft.pieces.len());
                    let is_useful = is_first && (is_plain || length == variants[0].pieces.len());
                    // A sort alone says nothing that its own productions do not.
                    if (is_useful || variants.len() == 2) && (is_plain || length > 1) {
                        best.push(draft.clone());
                    }
                }
            }
        }
        best
    }
}
