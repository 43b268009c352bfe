//! Adds the brackets that masks and lookaheads ask for.
//!
//! The outline is matched with plain productions from the top down, and each spine carries down the
//! bits that are forbidden on it. A production that sets such a bit is the smallest node in
//! conflict, so the bracket goes there, or around the nearest node above it that has one. Outer
//! brackets are settled first and end both spines, so none is redundant. Children are taken right
//! to left, which tells each production the token that follows it.

use alloc::vec::Vec;

use super::outline::{Content, NIL, Outline};
use crate::parse::{ABSENT, Language};
use crate::tables::format::{ConstraintKind, END, NONE, rule};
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

    /// Finds a step its production, and returns it, or the earlier step that had to change.
    fn settle(&mut self, mut at: u32) -> u32 {
        loop {
            let Some((guilty, conflict)) = self.check(at) else { return at };
            let (culprit, other) = self.culprit(guilty, conflict);
            if culprit == NIL {
                if guilty == at {
                    self.faults.push((at, Fault { conflict, item: self.step(at).item, other }));
                }
                self.truncate(at);
                return at;
            }
            at = culprit;
            self.truncate(at);
            while self.faults.last().is_some_and(|&(step, _)| step >= at) {
                self.faults.pop();
            }
            let step = self.step(at);
            if let Some(bracket) = self.outline.bracket_for(self.tables, step.item, step.brackets) {
                let body = self.outline.enclose(self.tables, step.item, bracket);
                self.steps[at as usize] = Step { body, brackets: step.brackets + 1, ..step };
            }
        }
    }

    /// The first conflict at a step, or on its left spine above the next node that has a bracket.
    ///
    /// Looking down that spine now saves going through the other children twice.
    fn check(&mut self, top: u32) -> Option<(u32, Conflict)> {
        if let Some(conflict) = self.choose(top) {
            return Some((top, conflict));
        }
        let step = self.step(top);
        let follower = if step.next == NIL { self.end } else { self.step(step.next).terminal };
        if step.production != NONE && follower != NONE && !self.tables.may_follow(step.production, follower) {
            return Some((top, Conflict::Follower));
        }
        let mut at = top;
        while self.has_bracket(at) == (at == top) {
            if at != top
                && let Some(conflict) = self.choose(at)
            {
                return Some((at, conflict));
            }
            let Some(child) = self.descend_left(at) else { break };
            at = child;
        }
        self.truncate(top);
        None
    }

    fn descend_left(&mut self, at: u32) -> Option<u32> {
        let first = self.production(at)?.first();
        for member in 0..self.members(at) {
            if self.position_of(at, member) == Some(first) {
                return self.descend(at, member, NIL);
            }
        }
        None
    }

    /// Whether a further bracket can go around a step.
    fn has_bracket(&self, at: u32) -> bool {
        let step = &self.steps[at as usize];
        let is_node = step.nonterminal == NONE || self.tables.nonterminal(step.nonterminal).role == role::SEQUENCE;
        is_node
            && !self.outline.item(step.item).empty
            && self.outline.bracket_for(self.tables, step.item, step.brackets).is_some()
    }

    /// The step whose next bracket may remove a conflict, and for [`Fault::other`] an item.
    fn culprit(&mut self, guilty: u32, conflict: Conflict) -> (u32, u32) {
        let (mut at, mut other) = (guilty, NIL);
        while self.budget > 0 || at == guilty {
            self.budget = self.budget.saturating_sub(1);
            let step = self.step(at);
            if self.has_bracket(at) {
                return (at, NIL);
            } else if step.parent == NIL {
                break;
            } else if self.step(step.parent).brackets > 0 && self.has_bracket(step.parent) && self.budget > 0 {
                return (step.parent, NIL);
            }
            let Some(parent) = self.production(step.parent) else { break };
            let comes_from_above = match conflict {
                Conflict::Mask => !self.imposes(parent, step.position.into(), guilty),
                Conflict::Follower => usize::from(step.position) >= parent.last(),
                Conflict::Excluded => !self.outline.item(step.item).enclosed,
            };
            at = step.parent;
            if !comes_from_above {
                other = self.step(at).item;
                break;
            }
        }
        if conflict != Conflict::Follower {
            return (NIL, other);
        }
        // A bracket around what follows changes the next token as well.
        at = self.step(guilty).next;
        other = if at == NIL { NIL } else { self.step(at).item };
        while at != NIL && self.budget > 0 {
            self.budget -= 1;
            let step = self.step(at);
            if self.has_bracket(at) {
                return (at, NIL);
            }
            let is_first = |parent: Production<'_>| parent.first() == usize::from(step.position);
            at = if step.parent != NIL && self.production(step.parent).is_some_and(is_first) {
                step.parent
            } else {
                NIL
            };
        }
        (NIL, other)
    }

    /// Whether a production itself forbids, at this position, a bit that the guilty step sets.
    fn imposes(&self, parent: Production<'_>, position: usize, guilty: u32) -> bool {
        let Some(own) = self.production(guilty) else { return true };
        (0..self.tables.mask_words)
            .any(|word| self.imposed(parent, position, word) & self.mask(own.rule() + rule::OWN, word) != 0)
    }

    fn imposed(&self, production: Production<'_>, position: usize, word: usize) -> u64 {
        let mut mask = 0;
        for constraint in self.tables.constraints(production) {
            if constraint.position == position
                && matches!(constraint.kind, ConstraintKind::Forbid | ConstraintKind::NonAssociative)
            {
                mask |= self.mask(constraint.argument.into(), word);
            }
        }
        mask
    }

    fn mask(&self, mask: usize, word: usize) -> u64 {
        self.language.masks[mask * self.tables.mask_words + word]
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
        let (own, words) = (tables.production(chosen).rule() + rule::OWN, tables.mask_words);
        let meets = (0..words).any(|word| self.forbidden[at as usize * words + word] & self.mask(own, word) != 0);
        meets.then_some(Conflict::Mask)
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
        let mut slot = production.slots();
        for child in self.outline.item(sequence).children() {
            let fits = match self.tables.slots[slot] {
                ABSENT => !self.outline.item(child).is_present(),
                position => self.fits(production, position.into(), child),
            };
            if !fits {
                return false;
            }
            slot += 1;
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
            let keeps = |end, offset| if position == end { self.mask(production.rule() + offset, word) } else { 0 };
            let kept = keeps(production.first(), rule::KEEP_FIRST) | keeps(production.last(), rule::KEEP_LAST);
            let inherited = self.forbidden[at as usize * words + word] & kept;
            self.forbidden[child as usize * words + word] = inherited | self.imposed(production, position, word);
        }
        Some(child)
    }
}
