//! Completing a production: what its node carries, and whether its constraints hold.

use super::frame::Entry;
use super::layout::Lines;
use super::{Builder, Exceeded, Failure, Frame, Language, Parser, Waiver};
use crate::tables::format::{ConstraintKind, NONE, ProductionFlags};
use crate::tables::{Constraint, Production};

/// What a production's constraints say of some children.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Allowed,
    NonAssociative,
    Refused,
}

/// The entry for a node with these children, without its state, and whether its constraints need
/// a look. An empty node lies at `position`.
#[inline(always)]
pub(crate) fn join(
    language: &Language<'_>,
    wide_masks: &mut super::masks::WideMasks,
    production: Production<'_>,
    children: &[Entry],
    position: u32,
) -> (Entry, bool) {
    let flags = production.flags();
    if children.is_empty() {
        return join_nothing(language, wide_masks, production, position);
    }
    let (first, last) = (&children[production.first()], &children[production.last()]);
    let (mask, suspect) = wide_masks.apply(language, production.rule(), first.mask, last.mask);
    let carried = first.count * u32::from(flags.contains(ProductionFlags::CARRIES_COUNT));
    let count = carried + u32::from(flags.contains(ProductionFlags::COUNTS_ONE));
    let entry = Entry { mask, start: first.start, end: last.end, count, ..Entry::default() };
    (entry, suspect | flags.contains(ProductionFlags::CONSTRAINED))
}

#[inline(always)]
fn join_nothing(
    language: &Language<'_>,
    wide_masks: &mut super::masks::WideMasks,
    production: Production<'_>,
    position: u32,
) -> (Entry, bool) {
    let mask = wide_masks.apply(language, production.rule(), 0, 0).0;
    let count = u32::from(production.flags().contains(ProductionFlags::COUNTS_ONE));
    let entry = Entry { mask, start: position, end: position, count, ..Entry::default() };
    (entry, production.flags().contains(ProductionFlags::CONSTRAINED))
}

/// A parser that is about to complete a production.
pub struct Step<'s, 't, 'i> {
    /// The parser's own language, by a path along which the optimiser sees that it is a constant.
    pub(crate) language: &'s Language<'s>,
    pub(crate) parser: &'s mut Parser<'t, 'i>,
}

/// The state after a [`Step`], unless the parse is over.
pub struct Stepped(pub(crate) Result<Option<u32>, Failure>);

impl<'i> Step<'_, '_, 'i> {
    /// Completes `production`, whose action is `action`.
    #[inline(always)]
    pub fn run<B: Builder<'i> + ?Sized>(self, production: u16, action: u16, builder: &mut B) -> Stepped {
        let production = self.language.tables.production(production);
        if production.flags().contains(ProductionFlags::ACCEPTS) {
            builder.node(self.language.tables.id_of(production), production.arity(), 0..self.parser.input.len());
            return Stepped(Ok(None));
        }
        Stepped(self.parser.reduce(self.language, production, action, builder).map(Some))
    }
}

impl<'i> Parser<'_, 'i> {
    /// Completes a production on the flat stack, runs its action, and returns the new state.
    #[inline(always)]
    pub(crate) fn reduce<B: Builder<'i> + ?Sized>(
        &mut self,
        language: &Language<'_>,
        production: Production<'_>,
        action: u16,
        builder: &mut B,
    ) -> Result<u32, Failure> {
        let base = self.stack.len() - production.arity();
        let (below, children) = (&self.stack[base - 1], &self.stack[base..]);
        let (mut entry, suspect) = join(language, &mut self.wide_masks, production, children, below.end);
        entry.state = language.tables.goto(below.state, production);
        if language.tables.has_layout() {
            entry.lines = self.lines_of_top(production, entry.start)?;
        }
        if language.context.is_some() {
            entry.context = self.context_of_top(production, entry)?;
        }
        if suspect {
            self.check_top(production, entry.start, entry.end)?;
        }
        let (input, start, end) = (self.input, entry.start, entry.end);
        builder.node(language.tables.id_of(production), production.arity(), start as usize..end as usize);
        builder.observe(
            production,
            &Frame { input, entries: &self.stack[base..], slots: &[], start, end, stand_ins: None },
        );
        if action != NONE {
            let (entries, slots) = (&self.stack[base..], &language.tables.slots[production.slots()..]);
            let frame =
                Frame { input: self.input, entries, slots, start: entry.start, end: entry.end, stand_ins: None };
            if let Err(bad) = builder.build(action, &frame) {
                return Err(self.fault.take().unwrap_or(Failure::Value(bad)));
            }
        }
        match self.stack.get_mut(base) {
            Some(first) => {
                *first = entry;
                self.stack.truncate(base + 1);
            }
            None => self.stack.push(entry),
        }
        Ok(entry.state)
    }

    /// The lines of the node that `production` makes of the top of the stack, if it keeps its layout rules.
    #[inline(always)]
    fn lines_of_top(&mut self, production: Production<'_>, start: u32) -> Result<Lines, Failure> {
        let stack = core::mem::take(&mut self.stack);
        let children = &stack[stack.len() - production.arity()..];
        let is_kept = self.keeps_layout(production, children);
        let lines = self.lines_of_node(production, children);
        self.stack = stack;
        if is_kept { Ok(lines) } else { Err(Failure::Syntax { sound_until: start }) }
    }

    /// The state after the node that `production` makes of the top of the stack, if its guards hold.
    fn context_of_top(&mut self, production: Production<'_>, node: Entry) -> Result<u32, Failure> {
        let stack = core::mem::take(&mut self.stack);
        let base = stack.len() - production.arity();
        let context = self.context_after(production, &stack[base..], node, stack[base - 1].context, true);
        self.stack = stack;
        context.ok_or(Failure::Syntax { sound_until: node.end })
    }

    #[inline(never)]
    fn check_top(&mut self, production: Production<'_>, start: u32, end: u32) -> Result<(), Failure> {
        let stack = core::mem::take(&mut self.stack);
        let verdict = self.judge(production, &stack[stack.len() - production.arity()..], start);
        self.stack = stack;
        match verdict? {
            Verdict::Allowed => {}
            Verdict::NonAssociative => self.note(Failure::NonAssociative(start..end)),
            Verdict::Refused => return Err(Failure::Syntax { sound_until: start }),
        }
        Ok(())
    }

    /// Holds all of a production's constraints against the children of a node that starts at `start`.
    pub(crate) fn judge(
        &mut self,
        production: Production<'_>,
        children: &[Entry],
        start: u32,
    ) -> Result<Verdict, Exceeded> {
        let mut verdict = Verdict::Allowed;
        for constraint in self.language.tables.constraints(production) {
            let before_all = Entry { end: start, ..Entry::default() };
            let subject = subject_of(constraint).map_or(before_all, |position| children[position]);
            verdict = verdict.max(self.judge_one(constraint, subject)?);
        }
        Ok(verdict)
    }

    /// Whether `state` has an item that takes `terminal` and has nothing against the entry on top.
    ///
    /// Items share states, so the tables may offer a terminal that masks refuse later on.
    pub(crate) fn admits(&mut self, state: u32, top: Entry, terminal: u16) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        'items: for item in tables.items(tables.state(state)).filter(|&item| tables.item_takes(item, terminal)) {
            for constraint in tables.constraints(tables.production(item.production)) {
                let on_top = subject_of(constraint).is_some_and(|position| position + 1 == item.dot);
                if on_top && self.judge_one(constraint, top)? == Verdict::Refused {
                    continue 'items;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn judge_one(&mut self, constraint: Constraint, subject: Entry) -> Result<Verdict, Exceeded> {
        let Constraint { kind, argument, .. } = constraint;
        let broken = match kind {
            ConstraintKind::Forbid | ConstraintKind::NonAssociative => {
                self.wide_masks.meets(self.language, subject.mask, argument)
            }
            ConstraintKind::TextIs | ConstraintKind::TextIsNot => {
                let dropped = self.dropped.get(self.dropped.partition_point(|it| it.start < subject.end));
                let at = dropped.filter(|it| it.start == subject.end).map_or(subject.end, |it| it.end) as usize;
                self.matcher.context = 0;
                let matches = self.matcher.matches(self.language, self.input, argument, at, &mut self.budget)?;
                matches.is_empty() == (kind == ConstraintKind::TextIs)
            }
        };
        Ok(match (broken, kind) {
            (false, _) => Verdict::Allowed,
            (true, ConstraintKind::NonAssociative) => Verdict::NonAssociative,
            (true, _) if self.waiver == Waiver::Restrictions => Verdict::Allowed,
            (true, _) => Verdict::Refused,
        })
    }
}

/// The position of the symbol that a constraint is about, or that its text follows.
fn subject_of(constraint: Constraint) -> Option<usize> {
    match constraint.kind {
        ConstraintKind::Forbid | ConstraintKind::NonAssociative => Some(constraint.position),
        ConstraintKind::TextIs | ConstraintKind::TextIsNot => constraint.position.checked_sub(1),
    }
}
