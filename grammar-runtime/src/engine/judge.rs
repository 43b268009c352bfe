//! What a node carries, and whether it keeps the rules of its production.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::context::InState;
use super::layout::Outlines;
use super::masks::WideMasks;
use super::{Budget, Care, Entry, Exceeded, Guide, Hooks, Language, Objection, Setup};
use crate::error::Lines;
use crate::scan::{Lexicon, Match, Scanner};
use crate::tables::format::{ConstraintKind, ProductionFlags};
use crate::tables::line_tests::Gap;
use crate::tables::{Constraint, Production};

/// So few items of a state are searched as quickly as a way round them is found.
const FEW_ITEMS: usize = 4;

/// What a production's constraints say of some children.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Allowed,
    NonAssociative,
    Refused,
}

/// All that rules look at besides a node's children: the text, its lines, and the user's states.
///
/// It knows nothing of the stacks, so it can be handed a slice of one.
pub(crate) struct Judge<'t, 'i> {
    pub(super) language: &'t Language<'t>,
    pub(super) input: &'i str,
    pub budget: Budget,
    pub lines: Lines<'i>,
    pub scanner: Scanner,
    pub masks: WideMasks,
    pub hooks: Option<Box<dyn Hooks>>,
    pub(super) outlines: Outlines,
    /// The texts of the tokens that were inserted, for guards to read.
    pub(super) made_up: Vec<&'i str>,
    /// The text that was dropped, in order. A lookahead does not see it.
    pub(super) dropped: Vec<Range<u32>>,
    /// How many verdicts rested on more than the masks of the children, and so may not hold another time.
    pub(super) exceptions: usize,
    /// The gap before the next token, while that is not for the text to say.
    pub(super) given_gap: Gap,
}

impl<'t, 'i> Judge<'t, 'i> {
    #[inline]
    pub(super) fn new(language: &'t Language<'t>, input: &'i str, setup: Setup) -> Self {
        Self {
            language,
            input,
            budget: Budget::new(setup.limits, input.len()),
            lines: Lines::new(input),
            scanner: Scanner::new(input),
            masks: WideMasks::default(),
            hooks: setup.hooks.or_else(|| language.hooks()),
            outlines: Outlines::new(),
            made_up: Vec::new(),
            dropped: Vec::new(),
            exceptions: 0,
            given_gap: Gap::Unknown,
        }
    }

    /// Copies all that the entries of another judge's stacks refer to.
    pub(super) fn inherit(&mut self, other: &Judge<'_, '_>) {
        self.masks = other.masks.clone();
        self.hooks = other.hooks.as_ref().map(|hooks| hooks.forked());
        self.outlines = other.outlines.clone();
    }

    /// About how much memory it has gathered.
    pub(super) fn bytes(&self) -> usize {
        self.masks.bytes() + self.outlines.bytes() + self.hooks.as_ref().map_or(0, |hooks| hooks.bytes())
    }

    /// The terminals and skips of a scanner row that match at `at`, in the input or in any other text.
    pub fn matches(&mut self, row: u16, text: &str, at: usize) -> Result<&[Match], Exceeded> {
        self.matches_in_state(row, text, at, 0)
    }

    /// The same where `extern` tokens see the user's state with this index.
    pub(super) fn matches_in_state(
        &mut self,
        row: u16,
        text: &str,
        at: usize,
        state: u32,
    ) -> Result<&[Match], Exceeded> {
        let in_state = self.hooks.as_deref().map(|hooks| InState(&self.language.tables, hooks, state));
        let lexicon = in_state.as_ref().map_or::<&dyn Lexicon, _>(self.language, |it| it);
        self.scanner.matches(lexicon, text, row, at, &mut self.budget)
    }

    /// The entry for a node with these children, without its state, and whether its constraints need a look. An empty
    /// node lies at `position`.
    ///
    /// `language` is the judge's own, by a path along which the optimiser may see that it is a constant.
    #[inline(always)]
    pub(super) fn join(
        &mut self,
        language: &Language<'_>,
        production: Production<'_>,
        children: &[Entry],
        position: u32,
    ) -> (Entry, bool) {
        let flags = production.flags();
        let (count, is_constrained) =
            (u32::from(flags.contains(ProductionFlags::COUNTS_ONE)), flags.contains(ProductionFlags::CONSTRAINED));
        if children.is_empty() {
            let mask = self.masks.apply(language, production.rule(), 0, 0).0;
            return (Entry { mask, start: position, end: position, count, ..Entry::default() }, is_constrained);
        }
        let (first, last) = (&children[production.first()], &children[production.last()]);
        let (mask, is_suspect) = self.masks.apply(language, production.rule(), first.mask, last.mask);
        let count = count + first.count * u32::from(flags.contains(ProductionFlags::CARRIES_COUNT));
        (Entry { mask, start: first.start, end: last.end, count, ..Entry::default() }, is_suspect | is_constrained)
    }

    /// Holds all of a production's constraints against the children of a node that starts after the layout in `gap`.
    /// With too few children, those about the others are left out.
    #[inline(never)]
    pub(super) fn verdict(
        &mut self,
        production: Production<'_>,
        children: &[Entry],
        gap: Range<u32>,
        guide: &mut dyn Guide,
    ) -> Result<Verdict, Exceeded> {
        let mut verdict = Verdict::Allowed;
        for constraint in self.language.tables.constraints(production) {
            let subject = match (subject_of(constraint).map(|position| children.get(position)), constraint.kind) {
                (Some(Some(child)), _) => *child,
                (Some(None), _) => continue,
                (None, ConstraintKind::NextIs | ConstraintKind::NextIsNot) => {
                    Entry { end: gap.start, ..Entry::default() }
                }
                (None, _) => Entry { end: gap.end, ..Entry::default() },
            };
            verdict = verdict.max(self.verdict_of(constraint, subject, guide)?);
        }
        Ok(verdict)
    }

    /// Whether `state` has an item that takes `terminal` and has nothing against the entry on top.
    ///
    /// Items share states, so the tables may offer a terminal that masks refuse later on.
    pub(super) fn admits(
        &mut self,
        state: u32,
        top: Entry,
        terminal: u16,
        guide: &mut dyn Guide,
    ) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        for item in tables.items(tables.state(state)).filter(|&item| tables.item_takes(item, terminal)) {
            if self.item_admits(item.production, item.dot, top, guide)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same where `terminal` leads to the state `target`. Its first item is mostly one that proves it, which
    /// saves the search among those of `state`.
    #[inline]
    pub(super) fn admits_into(&mut self, target: u32, top: Entry, terminal: u16) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        let first_item = |state: u32| match tables.only_reduction(state) {
            Some(production) => Some((production, tables.production(production).arity())),
            None => tables.items(tables.state(state)).next().map(|item| (item.production, item.dot)),
        };
        let mut first = first_item(target);
        // A sign is a node of its own, so the item that takes it is one state further. No mask can refuse a node that
        // carries none.
        if let Some((sign, 1)) = first
            && tables.only_reduction(target).is_some()
            && tables.state(top.state).item_count() > FEW_ITEMS
            && self.masks.apply(self.language, tables.production(sign).rule(), 0, 0).0 == 0
        {
            first = first_item(tables.goto(top.state, tables.production(sign)));
        }
        match first {
            Some((production, dot @ 2..)) if self.item_admits(production, dot - 1, top, &mut Care::Usual)? => Ok(true),
            _ => self.admits(top.state, top, terminal, &mut Care::Usual),
        }
    }

    /// Whether a production has nothing against `top` as the last of its first `dot` symbols.
    #[inline(always)]
    fn item_admits(&mut self, id: u16, dot: usize, top: Entry, guide: &mut dyn Guide) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        let production = tables.production(id);
        if top.mask == 0 && !production.flags().contains(ProductionFlags::CONSTRAINED) {
            return Ok(true);
        }
        for constraint in tables.constraints(production) {
            let on_top = subject_of(constraint).is_some_and(|position| position + 1 == dot);
            if on_top && self.verdict_of(constraint, top, guide)? == Verdict::Refused {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn verdict_of(
        &mut self,
        constraint: Constraint,
        subject: Entry,
        guide: &mut dyn Guide,
    ) -> Result<Verdict, Exceeded> {
        let Constraint { kind, argument, .. } = constraint;
        let is_broken = match kind {
            ConstraintKind::Forbid | ConstraintKind::Once | ConstraintKind::NonAssociative => {
                self.masks.meets(self.language, subject.mask, argument)
            }
            _ => {
                let dropped = self.dropped.get(self.dropped.partition_point(|it| it.start < subject.end));
                let at = dropped.filter(|it| it.start == subject.end).map_or(subject.end, |it| it.end);
                self.exceptions += 1;
                match kind {
                    ConstraintKind::NextIs => !self.sees(argument, at as usize)?,
                    ConstraintKind::NextIsNot => self.sees(argument, at as usize)?,
                    ConstraintKind::NothingFurther => self.goes_on(argument, at as usize)?,
                    _ => {
                        self.matches(argument, self.input, at as usize)?.is_empty() == (kind == ConstraintKind::TextIs)
                    }
                }
            }
        };
        Ok(match (is_broken, kind) {
            (false, _) => Verdict::Allowed,
            (true, ConstraintKind::NonAssociative) if guide.allows(Objection::NonAssociative) => {
                Verdict::NonAssociative
            }
            (true, ConstraintKind::NonAssociative) => {
                self.exceptions += 1;
                Verdict::Refused
            }
            (true, ConstraintKind::Once) => {
                guide.allows(Objection::RepeatedClause { after: subject.end });
                Verdict::Refused
            }
            (true, _) if guide.allows(Objection::Restriction) => {
                self.exceptions += 1;
                Verdict::Allowed
            }
            (true, _) => Verdict::Refused,
        })
    }
}

/// The position of the symbol that a constraint is about, or that its text follows.
fn subject_of(constraint: Constraint) -> Option<usize> {
    match constraint.kind {
        ConstraintKind::Forbid | ConstraintKind::Once | ConstraintKind::NonAssociative => Some(constraint.position),
        _ => constraint.position.checked_sub(1),
    }
}
