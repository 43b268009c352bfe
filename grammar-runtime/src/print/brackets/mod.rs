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
use crate::engine::{ABSENT, Language};
use crate::tables::format::{END, NONE};
use crate::tables::forms::{Nonterminal, extent, kind, role};
use crate::tables::{Production, Tables};

/// Taking a bracket back is rare, and this many steps for each item keep it from being slow.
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
    language: &'p Language<'p>,
    tables: &'p Tables<'p>,
    outline: &'p mut Outline<'a>,
    steps: Vec<Step>,
    /// The mask that is forbidden on each step.
    forbidden: Vec<u64>,
    /// Each with its step.
    faults: Vec<(u32, Fault)>,
    budget: usize,
    /// What follows the root.
    end: u16,
}

/// Puts brackets into the outline, and returns what they cannot mend, last in the text first.
pub(super) fn add(language: &Language<'_>, outline: &mut Outline<'_>) -> Vec<(u32, Fault)> {
    let tables = &language.tables;
    let end = if tables.entry_of(tables.sort_of(outline.item(0).form)) == NONE { NONE } else { END };
    let budget = outline.items.len().saturating_mul(STEPS_PER_ITEM) + (1 << 14);
    let (steps, forbidden, faults) = (Vec::new(), Vec::new(), Vec::new());
    let mut planner = Planner { language, tables, outline, steps, forbidden, faults, budget, end };
    planner.run();
    for step in &planner.steps {
        if step.body != step.item {
            *planner.outline.item_mut(step.item) = planner.outline.item(step.body);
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
            let is_token = self.outline.item(step.body).content == Content::Text && step.production == NONE;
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
        for _ in 0..self.tables.mask_words {
            self.forbidden.push(0);
        }
        self.budget = self.budget.saturating_sub(1);
        self.steps.len() as u32 - 1
    }

    /// How many children an item has, without a list's last separator if that is omitted.
    fn written_children(&self, index: u32) -> u32 {
        let item = self.outline.item(index);
        let children = item.children();
        let ends_omitted = item.content == Content::List && !item.omitted && self.outline.item(item.end - 1).omitted;
        children.end - children.start - u32::from(ends_omitted)
    }

    fn truncate(&mut self, last: u32) {
        self.steps.truncate(last as usize + 1);
        self.forbidden.truncate(self.steps.len() * self.tables.mask_words);
    }

    fn production(&self, at: u32) -> Option<Production<'p>> {
        let production = self.steps[at as usize].production;
        if production == NONE { None } else { Some(self.tables.production(production)) }
    }

    /// Gives a step the production that fits its item, and holds that against its mask.
    fn choose(&mut self, at: u32) -> Option<Conflict> {
        let (tables, step) = (self.tables, self.step(at));
        let item = self.outline.item(step.body);
        let is_orphan = step.nonterminal == NONE && tables.kind(item.form) == kind::SORT;
        let id = if is_orphan { tables.root_of(tables.sort_of(item.form), item.empty) } else { step.nonterminal };
        (self.steps[at as usize].nonterminal, self.steps[at as usize].production) = (id, NONE);
        if id == NONE {
            return None;
        }
        let nonterminal = tables.nonterminal(id);
        if nonterminal.role == role::SEQUENCE && item.content == Content::Text {
            return None;
        }
        let Some(chosen) = self.fitting(step, &nonterminal) else { return Some(Conflict::Excluded) };
        self.steps[at as usize].production = chosen;
        let forbidden = &self.forbidden[at as usize * tables.mask_words..][..tables.mask_words];
        (!self.language.avoids(tables.production(chosen), forbidden)).then_some(Conflict::Mask)
    }

    fn fitting(&self, step: Step, nonterminal: &Nonterminal) -> Option<u16> {
        let (tables, item) = (self.tables, self.outline.item(step.body));
        let source = if item.content == Content::Sequence { tables.source_of(item.chosen) } else { NONE };
        for id in nonterminal.productions.clone() {
            let production = tables.production(id);
            let fits = match nonterminal.role {
                role::SEQUENCE => production.source() == source && self.fits_parts(production, step.body),
                role::CHOICE => tables.member(item.form, (id - nonterminal.productions.start).into()) == item.chosen,
                role::LIST => (production.arity() == 1) == (step.length == 1),
                role::TRAILING => (production.arity() == 1) == (step.length % 2 == 1),
                _ if production.arity() == 0 => !item.is_present(),
                _ => self.fits(production, 0, step.body),
            };
            if fits {
                return Some(id);
            }
        }
        None
    }

    fn fits_parts(&self, production: Production<'_>, sequence: u32) -> bool {
        for (slot, child) in (production.slots()..).zip(self.outline.item(sequence).children()) {
            let fits = match self.tables.slots[slot] {
                ABSENT => !self.outline.item(child).is_present(),
                position => self.fits(production, position.into(), child),
            };
            if !fits {
                return false;
            }
        }
        true
    }

    fn fits(&self, production: Production<'_>, position: usize, index: u32) -> bool {
        let item = self.outline.item(index);
        let Some(id) = self.tables.nonterminal_at(production, position) else { return item.is_present() };
        let nonterminal = self.tables.nonterminal(id);
        match nonterminal.extent {
            _ if nonterminal.role == role::MAYBE => true,
            _ if !item.is_present() => false,
            extent::EMPTY => item.empty,
            extent::FULL => !item.empty,
            length => (length == extent::ONE) == (self.written_children(index) <= self.tables.members(item.form)),
        }
    }

    /// Whether a step's members are its item's children, rather than its production's symbols.
    fn has_parts(&self, at: u32) -> bool {
        let step = &self.steps[at as usize];
        step.production == NONE || self.tables.nonterminal(step.nonterminal).role == role::SEQUENCE
    }

    fn members(&self, at: u32) -> u32 {
        match self.production(at) {
            Some(production) if !self.has_parts(at) => production.arity() as u32,
            _ => self.outline.item(self.step(at).body).children().len() as u32,
        }
    }

    fn position_of(&self, at: u32, member: u32) -> Option<usize> {
        match self.production(at) {
            Some(production) if self.has_parts(at) => match self.tables.slots[production.slots() + member as usize] {
                ABSENT => None,
                position => Some(position.into()),
            },
            _ => Some(member as usize),
        }
    }

    /// Adds the step for a member, unless that is absent.
    fn descend(&mut self, at: u32, member: u32, next: u32) -> Option<u32> {
        let (tables, step, position) = (self.tables, self.step(at), self.position_of(at, member)?);
        let first_child = self.outline.item(step.body).start;
        let Some(production) = self.production(at) else {
            let child = self
                .outline
                .item(first_child + member)
                .is_present()
                .then(|| self.push(first_child + member, at, next))?;
            self.steps[child as usize].member = member;
            return Some(child);
        };
        // The length of the shorter list that a list's production begins with.
        let shorter = (step.length + 1).saturating_sub(production.arity() as u32);
        let (item, length) = match tables.nonterminal(step.nonterminal).role {
            role::SEQUENCE => (first_child + member, None),
            role::LIST | role::TRAILING if member > 0 => (first_child + shorter + member - 1, None),
            role::LIST if step.length == 1 => (first_child, None),
            role::LIST | role::TRAILING => (step.body, Some(shorter)),
            _ => (step.body, None),
        };
        let child = self.push(item, at, next);
        let new = &mut self.steps[child as usize];
        (new.member, new.position, new.length) = (member, position as u8, length.unwrap_or(new.length));
        match tables.nonterminal_at(production, position) {
            Some(nonterminal) => new.nonterminal = nonterminal,
            None => new.terminal = tables.symbol_at(production, position),
        }
        let words = tables.mask_words;
        for word in 0..words {
            let outer = self.forbidden[at as usize * words + word];
            self.forbidden[child as usize * words + word] =
                self.language.forbidden_on(production, position, word, outer);
        }
        Some(child)
    }
}
