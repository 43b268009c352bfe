//! Finds the conflicts of a step, and the bracket or the omitted literal that removes each.

use alloc::vec::Vec;

use super::super::outline::{Content, NIL};
use super::{Conflict, Fault, Planner, Step};
use crate::grammar::{Production, TerminalId};
use crate::tables::format::NONE;
use crate::tables::forms::Role;

impl Planner<'_, '_> {
    /// Gives a step its production, and mends its conflicts. Returns the step to go on from: an earlier one if that changed.
    pub(super) fn settle(&mut self, mut at: u32) -> u32 {
        loop {
            let Some((guilty, conflict)) = self.check(at) else { return at };
            let mut holder = if conflict == Conflict::Mask { NIL } else { self.write_after(guilty, conflict) };
            let (culprit, other) = if holder == NIL { self.culprit(guilty, conflict) } else { (NIL, NIL) };
            if culprit == NIL && conflict == Conflict::Mask {
                holder = self.write_before(guilty);
            }
            if culprit == NIL && holder == NIL {
                if guilty == at {
                    self.faults.push(Fault { step: at, conflict, item: self.step(at).item, other });
                }
                self.truncate(at);
                return at;
            }
            at = if holder == NIL { culprit } else { holder.min(at) };
            self.truncate(at);
            while self.faults.last().is_some_and(|fault| fault.step >= at) {
                self.faults.pop();
            }
            let step = self.step(at);
            if let Some(bracket) = self.outline.bracket_for(step.item, step.brackets).filter(|_| holder == NIL) {
                let body = self.outline.enclose(step.item, bracket);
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
        if !self.allows_follower(top) {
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
        let first = self.production(at)?.record.first();
        let member = (0..self.members(at)).find(|&member| self.position_of(at, member) == Some(first))?;
        self.descend(at, member, NIL)
    }

    /// Whether a further bracket can go around a step.
    fn has_bracket(&self, at: u32) -> bool {
        let step = &self.steps[at as usize];
        let is_node = step.nonterminal == NONE || self.tables.nonterminal(step.nonterminal).role == Role::Sequence;
        is_node && !self.outline[step.item].empty && self.outline.bracket_for(step.item, step.brackets).is_some()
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
                Conflict::Follower => usize::from(step.position) >= parent.record.last(),
                Conflict::Excluded => !self.outline[step.item].enclosed,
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
            let is_first = |parent: Production<'_>| parent.record.first() == usize::from(step.position);
            let goes_up = step.parent != NIL && self.production(step.parent).is_some_and(is_first);
            at = if goes_up { step.parent } else { NIL };
        }
        (NIL, other)
    }

    /// Whether a production itself forbids, at this position, a bit that the guilty step sets.
    fn imposes(&self, parent: Production<'_>, position: usize, guilty: u32) -> bool {
        let forbidden: Vec<u64> =
            (0..self.tables.mask_words).map(|word| parent.forbidden_word(position, word, 0)).collect();
        self.production(guilty).is_none_or(|own| !own.avoids(&forbidden))
    }

    fn allows_follower(&self, at: u32) -> bool {
        let next = self.steps[at as usize].next;
        let follower = if next == NIL { self.end } else { self.step(next).terminal };
        follower == NONE || self.may_precede(at, follower)
    }

    fn may_precede(&self, at: u32, terminal: u16) -> bool {
        self.production(at).is_none_or(|production| production.may_precede(TerminalId(terminal)))
    }

    /// Whether an item is a literal that may be written, as the comma in `(Item ","?)*`.
    fn is_omitted_token(&self, index: u32) -> bool {
        let item = self.outline[index];
        item.omitted && item.content == Content::Text
    }

    /// The parts of a step, unless it is empty: writing one would then change which nonterminal it needs.
    fn parts(&self, at: u32) -> core::ops::Range<u32> {
        let item = self.outline[self.step(at).body];
        if item.content == Content::Sequence && !item.empty && self.has_parts(at) { item.children() } else { 0..0 }
    }

    /// Writes a literal in or after a step that satisfies its lookahead, and returns the step that has it.
    fn write_after(&mut self, guilty: u32, conflict: Conflict) -> u32 {
        for part in self.parts(guilty) {
            if self.is_omitted_token(part) {
                self.outline.set_omitted(part, false);
                if self.choose(guilty) != Some(Conflict::Excluded) && self.allows_follower(guilty) {
                    return guilty;
                }
                self.outline.set_omitted(part, true);
                self.choose(guilty);
            }
        }
        let mut step = self.step(guilty);
        while conflict == Conflict::Follower && step.parent != NIL && self.budget > 0 {
            self.budget -= 1;
            let parts = self.parts(step.parent);
            for part in parts.start + step.member + 1..parts.end {
                if self.is_omitted_token(part) {
                    if self.forms.terminal(self.outline[part].chosen).is_some_and(|next| self.may_precede(guilty, next))
                    {
                        self.outline.set_omitted(part, false);
                        return step.parent;
                    }
                } else if !self.outline[part].empty {
                    return NIL;
                }
            }
            if self.production(step.parent).is_none_or(|parent| usize::from(step.position) < parent.record.last()) {
                break;
            }
            step = self.step(step.parent);
        }
        NIL
    }

    /// Writes a literal directly before a step, which a lookahead then sees instead.
    fn write_before(&mut self, guilty: u32) -> u32 {
        let mut step = self.step(guilty);
        while step.parent != NIL && self.budget > 0 {
            self.budget -= 1;
            let parts = self.parts(step.parent);
            for part in (parts.start..parts.end.min(parts.start + step.member)).rev() {
                if self.is_omitted_token(part) {
                    self.outline.set_omitted(part, false);
                    return step.parent;
                } else if !self.outline[part].empty {
                    return NIL;
                }
            }
            if self.production(step.parent).is_none_or(|parent| usize::from(step.position) > parent.record.first()) {
                break;
            }
            step = self.step(step.parent);
        }
        NIL
    }
}
