//! Which templates can stand at a site, as rows of symbols.

use alloc::vec;
use alloc::vec::Vec;

use super::Opening;
use super::goals::{Goal, Goals};
use crate::engine::Language;
use crate::tables::format::{NONE, TerminalFlags};
use crate::tables::{Cells, cell_at};

/// What the compiler has worked out for completion. A program that completes nothing does not carry it.
#[derive(Clone, Copy, Debug)]
pub struct Templates<'t> {
    /// Little-endian `u16`s. For each terminal and then each nonterminal: its flags and
    /// the number of its fillings. Each filling is the plain production that it comes from or [`NONE`], its length,
    /// and its terminals and sorts. The first is the one to write if nothing else is asked for.
    pub fillings: &'t [u8],
    /// The doc comment of each production as it was written, with a NUL between two.
    pub docs: &'t str,
}

impl Templates<'_> {
    /// The flag of a symbol that no layout can come before.
    pub const JOINED: u16 = 1;
    /// The flag of a literal that matches in any letter case.
    pub const ANY_CASE: u16 = 2;
}

/// A terminal or a sort in a template.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub symbol: u16,
    /// The position in the plain production of the symbol that it begins, if it begins one.
    pub position: Option<usize>,
}

/// A template that is not yet text.
#[derive(Clone)]
pub(super) struct Draft {
    pub production: u16,
    pub source: u16,
    pub pieces: Vec<Piece>,
    /// The columns of the symbols before the cursor.
    pub columns: Vec<u32>,
    pub is_continuation: bool,
    /// How many pieces of a bracket come before the production's own.
    pub opener: usize,
    /// What sets it apart from the other variants of its production: its first symbol, or its operator.
    variety: u16,
}

/// The drafts of one site.
pub(super) struct Drafts<'t> {
    language: &'t Language<'t>,
    pub docs: &'t str,
    cells: Cells<'t>,
    /// The offset of each symbol's record in `cells`.
    records: Vec<usize>,
    /// For each of the user's productions: the variants that begin it, those that go on with it, and those in brackets.
    variants: Vec<[Vec<Draft>; 3]>,
    pub goals: Goals<'t>,
}

impl<'t> Drafts<'t> {
    pub fn new(language: &'t Language<'t>, templates: Templates<'t>) -> Self {
        let (cells, mut records, mut at) = (templates.fillings.as_chunks().0, Vec::new(), 0);
        while at < cells.len() {
            records.push(at);
            let count = cell_at(cells, at + 1);
            at += 2;
            for _ in 0..count {
                at += 2 + usize::from(cell_at(cells, at + 1));
            }
        }
        let goals = Goals::new(language, records.len() - language.tables.terminal_count);
        Self { language, docs: templates.docs, cells, records, variants: Vec::new(), goals }
    }

    fn field(&self, symbol: u16, index: usize) -> u16 {
        cell_at(self.cells, self.records[usize::from(symbol)] + index)
    }

    pub fn is_joined(&self, symbol: u16) -> bool {
        self.field(symbol, 0) & Templates::JOINED != 0
    }

    pub fn is_terminal(&self, symbol: u16) -> bool {
        usize::from(symbol) < self.language.tables.terminal_count
    }

    pub fn literal(&self, symbol: u16) -> Option<&'t str> {
        let tables = &self.language.tables;
        let is_literal = self.is_terminal(symbol) && tables.terminal(symbol).flags().contains(TerminalFlags::LITERAL);
        if is_literal { Some(self.name(symbol)) } else { None }
    }

    /// A literal's text, or the name of a token or a sort.
    pub fn name(&self, symbol: u16) -> &'t str {
        let tables = &self.language.tables;
        if self.is_terminal(symbol) {
            return tables.text(tables.terminal(symbol).name());
        }
        let first = tables.nonterminal(symbol - tables.terminal_count as u16).productions.start;
        let name = tables.source_name(tables.production(first).source());
        &name[..name.bytes().position(|byte| byte == b':').unwrap_or(name.len())]
    }

    /// Whether `typed` asks for this literal. A sign that is typed to its end does so no longer, but a word does.
    pub fn begins_with(&self, symbol: u16, typed: &str) -> bool {
        let text = self.literal(symbol).unwrap_or_default();
        let any_case = self.field(symbol, 0) & Templates::ANY_CASE != 0;
        let Some(start) = text.get(..typed.len()) else { return false };
        (start == typed || (any_case && start.to_lowercase() == typed.to_lowercase()))
            && (typed.len() < text.len() || typed.chars().any(char::is_alphabetic))
    }

    pub fn some_literal_begins_with(&self, typed: &str) -> bool {
        !typed.is_empty() && self.language.tables.terminals().any(|terminal| self.begins_with(terminal, typed))
    }

    /// Adds all that one state allows, and returns the steps that this took.
    pub fn add(&mut self, opening: &Opening) -> usize {
        let tables = &self.language.tables;
        let mut goals = Vec::new();
        for open in &opening.open {
            let goal = self.goals.of_symbol(tables.production(open.item.production), open.item.dot, &open.outer);
            self.goals.want(&mut goals, goal);
        }
        let predicted = self.goals.predict(&mut goals, false);

        let mut can_come = vec![false; self.records.len()];
        for &terminal in &opening.terminals {
            can_come[usize::from(terminal)] = true;
        }
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for &(id, goal) in predicted.iter().rev() {
                let (production, made) = (tables.production(id), usize::from(goals[goal].symbol));
                let first = tables.symbol_at(production, production.first().min(production.arity() - 1));
                if can_come[usize::from(first)] && !can_come[made] {
                    (can_come[made], changed) = (true, true);
                }
            }
        }

        for open in &opening.open {
            let production = tables.production(open.item.production);
            // Empty symbols at its start do not make a production begun.
            let is_continuation = open.item.dot > production.first();
            if !is_continuation && production.source() == NONE {
                // A group or list that has no text yet is written by the production that it is part of.
                continue;
            }
            for draft in self.fill(open.item.production, open.item.dot, &open.outer, Some(&can_come)) {
                self.keep(Draft { source: open.source, columns: open.columns.clone(), is_continuation, ..draft });
            }
        }
        for &(id, goal) in &predicted {
            let source = tables.production(id).source();
            if source == NONE {
                continue;
            }
            for draft in self.fill(id, 0, &goals[goal].forbidden, Some(&can_come)) {
                if tables.source_name(source).ends_with("::_") {
                    self.add_in_bracket(&draft, &goals[goal].forbidden);
                }
                self.keep(draft);
            }
        }
        core::mem::take(&mut self.goals.steps)
    }

    /// Adds the productions that can stand inside a bracket.
    fn add_in_bracket(&mut self, bracket: &Draft, outer: &[u64]) {
        let Some(hole) = bracket.pieces.iter().position(|piece| !self.is_terminal(piece.symbol)) else { return };
        let Some(position) = bracket.pieces[hole].position.filter(|_| hole > 0) else { return };
        let mut goals =
            vec![self.goals.of_symbol(self.language.tables.production(bracket.production), position, outer)];
        for (id, goal) in self.goals.predict(&mut goals, true) {
            for draft in self.fill(id, 0, &goals[goal].forbidden, None) {
                let mut pieces = Vec::new();
                for (index, piece) in bracket.pieces.iter().enumerate() {
                    let own = [Piece { position: None, ..*piece }];
                    pieces.extend_from_slice(if index == hole { &draft.pieces } else { &own });
                }
                if draft.pieces.len() > 1 || self.is_terminal(draft.pieces[0].symbol) {
                    self.keep(Draft { pieces, opener: hole, ..draft });
                }
            }
        }
    }

    /// The templates for a production's symbols from `dot` on. They differ in the first part that leaves a choice.
    fn fill(&mut self, id: u16, dot: usize, outer: &[u64], can_come: Option<&[bool]>) -> Vec<Draft> {
        let tables = &self.language.tables;
        let production = tables.production(id);
        let (source, pieces, columns) = (production.source(), Vec::new(), Vec::new());
        let mut drafts =
            vec![Draft { production: id, source, pieces, columns, is_continuation: false, opener: 0, variety: NONE }];
        for position in dot..production.arity() {
            let Goal { symbol, forbidden } = self.goals.of_symbol(production, position, outer);
            let (mut at, mut fillings) = (self.records[usize::from(symbol)] + 2, Vec::new());
            let is_first = drafts[0].pieces.is_empty();
            for _ in 0..self.field(symbol, 1) {
                let origin = cell_at(self.cells, at);
                let filling = &self.cells[at + 2..][..usize::from(cell_at(self.cells, at + 1))];
                at += 2 + filling.len();
                // Where the first part is left out, the parser has gone on to the next by itself.
                let can_begin = |can_come: &[bool]| {
                    !filling.is_empty() && can_come[usize::from(symbol)] && can_come[usize::from(cell_at(filling, 0))]
                };
                if (!is_first || can_come.is_none_or(can_begin))
                    && (origin == NONE || self.goals.can_finish(tables.production(origin), 0, &forbidden))
                {
                    fillings.push(filling);
                }
            }
            if drafts.len() > 1 || fillings.first().is_some_and(|first| first.is_empty()) {
                fillings.truncate(1);
            }
            for draft in core::mem::take(&mut drafts) {
                for filling in &fillings {
                    let mut draft = draft.clone();
                    for index in 0..filling.len() {
                        let symbol = cell_at(filling, index);
                        if index == 0 && (is_first || fillings.len() > 1) {
                            draft.variety = symbol;
                        }
                        draft.pieces.push(Piece { symbol, position: (index == 0).then_some(position) });
                    }
                    drafts.push(draft);
                }
            }
            self.goals.steps += drafts.len();
            if drafts.is_empty() {
                break;
            }
        }
        if drafts.first().is_some_and(|draft| draft.pieces.is_empty()) { Vec::new() } else { drafts }
    }

    fn keep(&mut self, draft: Draft) {
        // The production that takes a placeholder in the input has nothing to add.
        let is_placeholder = || self.language.tables.source_name(draft.source).ends_with("::Placeholder");
        if draft.source == NONE || (self.name(draft.pieces[draft.opener].symbol).starts_with('$') && is_placeholder()) {
            return;
        }
        let kind = if draft.opener > 0 { 2 } else { usize::from(draft.is_continuation) };
        while self.variants.len() <= usize::from(draft.source) {
            self.variants.push(Default::default());
        }
        // Symbols that differ only in their gaps or masks are written alike.
        let is_alike = |a: &Piece, b: &Piece| a.symbol == b.symbol || self.name(a.symbol) == self.name(b.symbol);
        let known = &self.variants[usize::from(draft.source)][kind];
        let is_known = known.iter().any(|other| {
            other.pieces.len() == draft.pieces.len()
                && (0..draft.pieces.len()).all(|index| is_alike(&other.pieces[index], &draft.pieces[index]))
        });
        self.goals.steps += known.len();
        if !is_known {
            let index = known.partition_point(|other| other.pieces.len() <= draft.pieces.len());
            self.variants[usize::from(draft.source)][kind].insert(index, draft);
        }
    }

    /// Takes out the drafts that are worth proposing: of each production the shortest, the shortest that begins
    /// with each literal or token, and the other one if there are just two.
    pub fn take_best(&mut self) -> Vec<Draft> {
        let mut best = Vec::new();
        for [whole, rests, bracketed] in core::mem::take(&mut self.variants) {
            for variants in [if whole.is_empty() { &bracketed } else { &whole }, &rests] {
                for (index, draft) in variants.iter().enumerate() {
                    let is_plain = self.is_terminal(draft.pieces[draft.opener].symbol);
                    let lead = |it: &Draft| Some(it.pieces[it.opener].symbol).filter(|&lead| self.is_terminal(lead));
                    let differs = |other: &Draft| other.variety != draft.variety || lead(other) != lead(draft);
                    let is_first = variants[..index].iter().all(differs);
                    let is_useful = is_first && (is_plain || draft.pieces.len() == variants[0].pieces.len());
                    // A sort alone says nothing that its own productions do not.
                    if (is_useful || variants.len() == 2) && (is_plain || draft.pieces.len() > 1) {
                        best.push(draft.clone());
                    }
                }
            }
        }
        best
    }
}
