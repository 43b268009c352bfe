//! Adds the brackets that masks and lookaheads ask for.
//!
//! The outline is matched with plain productions from the top down, and each spine carries down the
//! bits that are forbidden on it. A production that sets such a bit is the smallest node in
//! conflict, so the bracket goes there, or around the nearest node above it that has one. Outer
//! brackets are settled first and end both spines, so none is redundant. Children are taken right
//! to left, which tells each production the token that follows it.

mod conflicts;

use alloc::vec::Vec;

use super::outline::{Content, NIL, Outline};
use crate::engine::ABSENT;
use crate::grammar::{Form, Forms, Grammar, Production, ProductionId};
use crate::tables::Tables;
use crate::tables::format::{END, NONE};
use crate::tables::forms::{Amount, FormFlags, Kind, Nonterminal, Role};

/// The budget for going back to an earlier step, which keeps the time linear.
const STEPS_PER_ITEM: usize = 64;

/// Why a node cannot stand where it does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conflict {
    /// It sets a bit that is forbidden here.
    Mask,
    /// It ends in a lookahead that the next token breaks.
    Follower,
    /// Its nonterminal has no production for it.
    Excluded,
}

/// A conflict that no bracket removes.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    step: u32,
    pub conflict: Conflict,
    pub item: u32,
    /// The item that forbids it, or the token that follows it, if known.
    pub other: u32,
}

/// One symbol of a plain production. A list has several: each covers the first `length` children.
#[derive(Clone, Copy)]
struct Step {
    item: u32,
    /// The item itself, or its bracket.
    body: u32,
    length: u32,
    parent: u32,
    /// Which of the parent's members it is. Those are parts in a sequence, and otherwise symbols.
    member: u32,
    /// The step of the token after it.
    next: u32,
    /// How many brackets have been tried.
    brackets: u32,
    position: u8,
    /// These three are `NONE` in what no parse uses, and below a fault.
    terminal: u16,
    nonterminal: u16,
    production: u16,
}

struct Planner<'p, 'a> {
    grammar: Grammar<'p>,
    forms: Forms<'p>,
    tables: &'p Tables<'p>,
    outline: &'p mut Outline<'a>,
    steps: Vec<Step>,
    /// The mask that is forbidden on each step.
    forbidden: Vec<u64>,
    faults: Vec<Fault>,
    budget: usize,
    /// What follows the root.
    end: u16,
}

/// Puts brackets into the outline, and returns what they cannot mend, last in the text first.
pub(super) fn add(grammar: Grammar<'_>, outline: &mut Outline<'_>) -> Vec<Fault> {
    let (tables, forms) = (grammar.tables(), grammar.forms());
    let end = if forms.entry(outline[0].form).is_some() { END } else { NONE };
    let budget = outline.items.len().saturating_mul(STEPS_PER_ITEM) + (1 << 14);
    let (steps, forbidden, faults) = (Vec::new(), Vec::new(), Vec::new());
    let mut planner = Planner { grammar, forms, tables, outline, steps, forbidden, faults, budget, end };
    planner.run();
    for step in &planner.steps {
        if step.body != step.item {
            planner.outline[step.item] = planner.outline[step.body];
        }
    }
    planner.faults
}

impl<'p> Planner<'p, '_> {
    fn run(&mut self) {
        let mut at = self.push(0, NIL, NIL);
        loop {
            at = self.settle(at);
            let step = self.step(at);
            let is_token = self.outline[step.body].content == Content::Text && step.production == NONE;
            let next = if is_token { at } else { step.next };
            let mut members = if is_token { 0 } else { self.members(at) };
            // Go on with the last member that is still to do, here or further up.
            loop {
                if members > 0 {
                    members -= 1;
                    if let Some(child) = self.descend(at, members, next) {
                        at = child;
                        break;
                    }
                } else if at == 0 {
                    return;
                } else {
                    (at, members) = (self.step(at).parent, self.step(at).member);
                }
            }
        }
    }

    fn step(&self, at: u32) -> Step {
        self.steps[at as usize]
    }

    fn push(&mut self, item: u32, parent: u32, next: u32) -> u32 {
        let (length, member, brackets, position) = (self.written_children(item), 0, 0, 0);
        let (body, terminal, nonterminal, production) = (item, NONE, NONE, NONE);
        let step =
            Step { item, body, length, parent, member, next, brackets, position, terminal, nonterminal, production };
        self.steps.push(step);
        self.forbidden.resize(self.steps.len() * self.tables.mask_words, 0);
        self.budget = self.budget.saturating_sub(1);
        self.steps.len() as u32 - 1
    }

    /// How many children an item has, without a list's last separator if that is omitted.
    fn written_children(&self, index: u32) -> u32 {
        let item = self.outline[index];
        let children = item.children();
        let ends_omitted = item.content == Content::List && !item.omitted && self.outline[item.end - 1].omitted;
        children.end - children.start - u32::from(ends_omitted)
    }

    fn truncate(&mut self, last: u32) {
        self.steps.truncate(last as usize + 1);
        self.forbidden.truncate(self.steps.len() * self.tables.mask_words);
    }

    fn production(&self, at: u32) -> Option<Production<'p>> {
        let production = self.steps[at as usize].production;
        if production == NONE { None } else { Some(self.grammar.production(ProductionId(production))) }
    }

    /// Gives a step the production that fits its item, and checks that it sets no forbidden bit.
    fn choose(&mut self, at: u32) -> Option<Conflict> {
        let (tables, step) = (self.tables, self.step(at));
        let item = self.outline[step.body];
        let stands_alone = step.nonterminal == NONE && self.forms.kind(item.form) == Kind::Sort;
        let id = if stands_alone { self.forms.root(item.form, item.empty).unwrap_or(NONE) } else { step.nonterminal };
        (self.steps[at as usize].nonterminal, self.steps[at as usize].production) = (id, NONE);
        if id == NONE {
            return None;
        }
        let nonterminal = tables.nonterminal(id);
        if nonterminal.role == Role::Sequence && item.content == Content::Text {
            return None;
        }
        let Some(chosen) = self.fitting(step, &nonterminal) else { return Some(Conflict::Excluded) };
        self.steps[at as usize].production = chosen;
        let forbidden = &self.forbidden[at as usize * tables.mask_words..][..tables.mask_words];
        (!self.grammar.production(ProductionId(chosen)).avoids(forbidden)).then_some(Conflict::Mask)
    }

    fn fitting(&self, step: Step, nonterminal: &Nonterminal) -> Option<u16> {
        let (item, first) = (self.outline[step.body], nonterminal.productions.start);
        let source = if item.content == Content::Sequence { self.forms.source(item.chosen) } else { None };
        nonterminal.productions.clone().find(|&id| {
            let production = self.grammar.production(ProductionId(id));
            match nonterminal.role {
                Role::Sequence => {
                    production.source() == source
                        && self.is_chosen(id, step.body)
                        && self.fits_parts(production, step.body)
                }
                Role::Choice => self.forms.member(item.form, (id - first).into()) == item.chosen,
                Role::List => self.fits_elements(production, step),
                Role::Trailing => {
                    let ends_in_separator = self.forms.members(item.form) == 2 && step.length.is_multiple_of(2);
                    (production.arity() == 2) == ends_in_separator
                        && self.fits_start(production, step.body, step.length)
                }
                _ if production.arity() == 0 => !item.is_present(),
                _ => self.fits(production, 0, step.body),
            }
        })
    }

    /// Whether a production is of the alternative that an item has, if that is a choice.
    fn is_chosen(&self, production: u16, index: u32) -> bool {
        let item = self.outline[index];
        self.forms.kind(item.form) != Kind::Either
            || self.forms.member(item.form, self.tables.alternative(production)) == item.chosen
    }

    /// Whether a list's production is the one for the children that a step covers.
    fn fits_elements(&self, production: Production<'_>, step: Step) -> bool {
        let (arity, last) = (production.arity(), self.outline[step.body].start + step.length - 1);
        (arity == 1) == (step.length == 1)
            && self.fits(production, arity - 1, last)
            && self.has_alternative(production, arity - 1, last)
            && (arity == 1 || self.fits_start(production, step.body, step.length + 1 - arity as u32))
    }

    /// Whether the symbol at a position can be the alternative that an item has. Each clause has a symbol of its own.
    fn has_alternative(&self, production: Production<'_>, position: usize, index: u32) -> bool {
        let nonterminal = self.tables.nonterminal_at(production.record, position);
        nonterminal.is_none_or(|id| self.tables.nonterminal(id).productions.any(|it| self.is_chosen(it, index)))
    }

    /// Whether a production's first symbol derives so many of a list's first children.
    fn fits_start(&self, production: Production<'_>, list: u32, children: u32) -> bool {
        let is_empty = children == 1 && self.outline[self.outline[list].start].empty;
        match self.tables.nonterminal_at(production.record, 0).map(|id| self.tables.nonterminal(id).extent) {
            Some(Amount::Elements(length)) => !is_empty && length.allows(self.elements(list, children)),
            extent => is_empty == (extent == Some(Amount::Empty)),
        }
    }

    /// How many of a list's first children are elements.
    fn elements(&self, list: u32, children: u32) -> usize {
        children.div_ceil(self.forms.members(self.outline[list].form)) as usize
    }

    fn fits_parts(&self, production: Production<'_>, sequence: u32) -> bool {
        let slots = &self.tables.slots[production.record.slots()..];
        self.outline[sequence].children().zip(slots).all(|(child, &slot)| match slot {
            ABSENT => !self.outline[child].is_present(),
            position => self.fits(production, position.into(), child),
        })
    }

    fn fits(&self, production: Production<'_>, position: usize, index: u32) -> bool {
        let item = self.outline[index];
        let Some(id) = self.tables.nonterminal_at(production.record, position) else { return item.is_present() };
        let nonterminal = self.tables.nonterminal(id);
        match nonterminal.extent {
            _ if nonterminal.role == Role::Maybe => true,
            _ if !item.is_present() => false,
            _ if self.forms.has(item.form, FormFlags::SIGN) && !self.makes(&nonterminal, item.chosen) => false,
            Amount::Empty => item.empty,
            Amount::Full | Amount::Clauses => !item.empty,
            Amount::Elements(length) => {
                !item.empty && length.allows(self.elements(index, self.written_children(index)))
            }
        }
    }

    fn makes(&self, nonterminal: &Nonterminal, production: Form) -> bool {
        let source = self.forms.source(production);
        nonterminal.productions.clone().any(|id| self.grammar.production(ProductionId(id)).source() == source)
    }

    /// Whether a step's members are its item's children, rather than its production's symbols.
    fn has_parts(&self, at: u32) -> bool {
        let step = &self.steps[at as usize];
        step.production == NONE || self.tables.nonterminal(step.nonterminal).role == Role::Sequence
    }

    fn members(&self, at: u32) -> u32 {
        match self.production(at) {
            Some(production) if !self.has_parts(at) => production.arity() as u32,
            _ => self.outline[self.step(at).body].children().len() as u32,
        }
    }

    fn position_of(&self, at: u32, member: u32) -> Option<usize> {
        let Some(production) = self.production(at).filter(|_| self.has_parts(at)) else { return Some(member as usize) };
        let slot = self.tables.slots[production.record.slots() + member as usize];
        (slot != ABSENT).then_some(slot.into())
    }

    /// Adds the step for a member, unless that is absent.
    fn descend(&mut self, at: u32, member: u32, next: u32) -> Option<u32> {
        let (tables, step, position) = (self.tables, self.step(at), self.position_of(at, member)?);
        let first_child = self.outline[step.body].start;
        let Some(production) = self.production(at) else {
            let child =
                self.outline[first_child + member].is_present().then(|| self.push(first_child + member, at, next))?;
            self.steps[child as usize].member = member;
            return Some(child);
        };
        // The length of the shorter list that a list's production begins with.
        let shorter = (step.length + 1).saturating_sub(production.arity() as u32);
        let (item, length) = match tables.nonterminal(step.nonterminal).role {
            Role::Sequence => (first_child + member, None),
            Role::List | Role::Trailing if member > 0 => (first_child + shorter + member - 1, None),
            Role::List if step.length == 1 => (first_child, None),
            Role::List | Role::Trailing => (step.body, Some(shorter)),
            _ => (step.body, None),
        };
        let child = self.push(item, at, next);
        let new = &mut self.steps[child as usize];
        (new.member, new.position, new.length) = (member, position as u8, length.unwrap_or(new.length));
        match tables.nonterminal_at(production.record, position) {
            Some(nonterminal) => new.nonterminal = nonterminal,
            None => new.terminal = tables.symbol_at(production.record, position),
        }
        let words = tables.mask_words;
        for word in 0..words {
            let outer = self.forbidden[at as usize * words + word];
            self.forbidden[child as usize * words + word] = production.forbidden_word(position, word, outer);
        }
        Some(child)
    }
}
