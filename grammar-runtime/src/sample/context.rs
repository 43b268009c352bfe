//! Runs a grammar's guards, counts and updates while a sentence is derived, so that its texts and lengths fit them.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::random::Random;
use super::texts::Texts;
use crate::engine::{Entry, Frame, Hooks, Language};
use crate::tables::format::ProductionFlags;
use crate::tables::{Production, Tables};

/// How often the tokens of a production get other texts before it is given up.
const TRIES: usize = 64;

/// A finished symbol of a node that is being derived.
#[derive(Clone, Copy)]
pub(super) struct Child {
    entry: Entry,
    /// Its index among the tokens, if it is one or only wraps one.
    token: Option<usize>,
}

/// The texts of the tokens so far, and the states that they lead to.
pub(super) struct Script<'a> {
    tables: &'a Tables<'a>,
    texts: &'a Texts,
    hooks: Box<dyn Hooks>,
    /// Every text that was tried, one after the other.
    written: String,
    tokens: Vec<(u16, Range<usize>)>,
}

impl<'a> Script<'a> {
    /// `None` for a grammar with no context.
    pub fn new(language: &'a Language<'a>, texts: &'a Texts) -> Option<Self> {
        let hooks = language.hooks()?;
        Some(Self { tables: &language.tables, texts, hooks, written: String::new(), tokens: Vec::new() })
    }

    pub fn spellings(&self) -> Vec<String> {
        self.tokens.iter().map(|(_, span)| self.written[span.clone()].into()).collect()
    }

    pub fn truncate(&mut self, tokens: usize) {
        self.tokens.truncate(tokens);
    }

    /// The state after these children of a node that starts in the state `before`.
    pub fn state_after(children: &[Child], before: u32) -> u32 {
        children.last().map_or(before, |last| last.entry.context)
    }

    pub fn token(&mut self, terminal: u16, context: u32, random: &mut Random) -> Child {
        self.tokens.push((terminal, 0..0));
        let entry = Entry { count: 1, context, ..Entry::default() };
        let mut child = Child { entry, token: Some(self.tokens.len() - 1) };
        self.respell(&mut child, random);
        child
    }

    /// Guards mostly compare a name with an earlier one, so half of all texts are repeats.
    fn respell(&mut self, child: &mut Child, random: &mut Random) {
        let Some(index) = child.token else { return };
        let terminal = self.tokens[index].0;
        let earlier = self.tokens[..index].iter().filter(|token| token.0 == terminal).map(|token| (token.1.clone(), 1));
        let repeat = if random.one_in(2) { random.weighted(earlier) } else { None };
        let span = repeat.unwrap_or_else(|| {
            let start = self.written.len();
            self.written += self.texts.pick(terminal, random);
            start..self.written.len()
        });
        (child.entry.start, child.entry.end) = (span.start as u32, span.end as u32);
        self.tokens[index].1 = span;
    }

    /// Changes the texts of the tokens among `children` until `judge` is content.
    fn retry<T>(
        &mut self,
        production: Production<'_>,
        children: &mut [Child],
        random: &mut Random,
        mut judge: impl FnMut(&mut dyn Hooks, &Frame<'_, '_>) -> Option<T>,
    ) -> Option<T> {
        for _ in 0..TRIES {
            let entries: Vec<Entry> = children.iter().map(|child| child.entry).collect();
            let slots = &self.tables.slots[production.slots()..];
            let frame = Frame { input: &self.written, entries: &entries, slots, start: 0, end: 0, stand_ins: None };
            if let Some(verdict) = judge(&mut *self.hooks, &frame) {
                return Some(verdict);
            }
            for child in &mut *children {
                if random.one_in(2) {
                    self.respell(child, random);
                }
            }
        }
        None
    }

    /// The length of the symbol after `children`, if it is a counted list. It lies in `lengths` if texts can see to that.
    pub fn length(
        &mut self,
        rule: usize,
        children: &mut [Child],
        before: u32,
        lengths: Range<usize>,
        random: &mut Random,
    ) -> Option<usize> {
        let production = self.tables.production(rule as u16);
        if !self.hooks.has_counts() || !production.flags().contains(ProductionFlags::CONTEXTUAL) {
            return None;
        }
        let slots = &self.tables.slots[production.slots()..];
        let part = slots.iter().position(|&slot| usize::from(slot) == children.len())?;
        let mut wanted = None;
        self.retry(production, children, random, |hooks, frame| {
            wanted = hooks.count(production.source(), part, frame, before);
            wanted.is_none_or(|wanted| lengths.contains(&wanted)).then_some(())
        });
        wanted
    }

    /// The node that a rule makes of its children, unless its guards and counts refuse all texts that were tried.
    pub fn node(&mut self, rule: usize, children: &mut [Child], before: u32, random: &mut Random) -> Option<Child> {
        let production = self.tables.production(rule as u16);
        let has = |flag| production.flags().contains(flag);
        let mut context = Self::state_after(children, before);
        if has(ProductionFlags::CONTEXTUAL) {
            let (source, now) = (Some(production.source()), context);
            context = self.retry(production, children, random, |hooks, frame| {
                hooks.complete(source, frame, before, now, false).ok()
            })?;
        }
        let first = children.first().map_or(Entry::default(), |first| first.entry);
        let carried = first.count * u32::from(has(ProductionFlags::CARRIES_COUNT));
        let entry = Entry { count: carried + u32::from(has(ProductionFlags::COUNTS_ONE)), context, ..first };
        let is_wrapper = children.len() == 1 && !has(ProductionFlags::CONTEXTUAL);
        Some(Child { entry, token: children.first().and_then(|only| only.token).filter(|_| is_wrapper) })
    }
}

/// For a rule of a list with `length` elements: `None` if it cannot make one, or else the length of its first symbol.
pub(super) fn divide(tables: &Tables<'_>, rule: usize, length: usize) -> Option<Option<usize>> {
    let flags = tables.production(rule as u16).flags();
    let rest = length.checked_sub(flags.contains(ProductionFlags::COUNTS_ONE).into())?;
    if flags.contains(ProductionFlags::CARRIES_COUNT) {
        (rest > 0).then_some(Some(rest))
    } else {
        (rest == 0).then_some(None)
    }
}
