//! Runs a grammar's guards, counts and updates while a sentence is derived, so that its texts and lengths fit them.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::random::Random;
use super::texts::Texts;
use super::words::Word;
use crate::engine::{Entry, Frame, Hooks, Language};
use crate::grammar::Production;
use crate::tables::format::ProductionFlags;

/// How often the tokens of a production get other texts before it is given up.
const TRIES: usize = 64;

/// A finished symbol of a node that is being derived.
#[derive(Clone, Copy)]
pub(super) struct Child {
    entry: Entry,
    /// Its index among the words, if it is one or only wraps one.
    token: Option<usize>,
}

/// The user's guards, counts and updates, and the texts that they have been shown.
pub(super) struct Guards<'a> {
    texts: &'a Texts,
    hooks: Box<dyn Hooks>,
    /// Every text that was tried, one after the other.
    written: String,
}

impl<'a> Guards<'a> {
    /// `None` for a grammar with no context.
    pub fn new(language: &'a Language<'a>, texts: &'a Texts) -> Option<Self> {
        Some(Self { texts, hooks: language.hooks()?, written: String::new() })
    }

    /// The state after these children of a node that starts in the state `before`.
    pub fn state_after(children: &[Child], before: u32) -> u32 {
        children.last().map_or(before, |last| last.entry.context)
    }

    /// The child for the last of the words.
    pub fn token(&mut self, words: &mut [Word], context: u32, random: &mut Random) -> Child {
        let mut child = Child { entry: Entry { count: 1, context, ..Entry::default() }, token: Some(words.len() - 1) };
        self.respell(&mut child, words, random);
        child
    }

    /// Guards mostly compare a name with an earlier one, so half of all texts are repeats.
    fn respell(&mut self, child: &mut Child, words: &mut [Word], random: &mut Random) {
        let Some((word, earlier)) = child.token.and_then(|index| words[..=index].split_last_mut()) else { return };
        let earlier = earlier.iter().filter(|it| it.terminal == word.terminal).map(|it| (it.text.as_str(), 1));
        let repeat = if random.one_in(2) { random.weighted(earlier) } else { None };
        word.text = repeat.unwrap_or_else(|| self.texts.pick(word.terminal, random)).into();
        child.entry.start = self.written.len() as u32;
        self.written += &word.text;
        child.entry.end = self.written.len() as u32;
    }

    /// Changes the texts of the tokens among `children` until `judge` is content.
    fn retry<T>(
        &mut self,
        production: Production<'_>,
        children: &mut [Child],
        words: &mut [Word],
        random: &mut Random,
        mut judge: impl FnMut(&mut dyn Hooks, &Frame<'_, '_>) -> Option<T>,
    ) -> Option<T> {
        for _ in 0..TRIES {
            let entries: Vec<Entry> = children.iter().map(|child| child.entry).collect();
            let slots = production.slots();
            let frame = Frame { input: &self.written, entries: &entries, slots, start: 0, end: 0, patches: None };
            if let Some(verdict) = judge(&mut *self.hooks, &frame) {
                return Some(verdict);
            }
            for child in &mut *children {
                if random.one_in(2) {
                    self.respell(child, words, random);
                }
            }
        }
        None
    }

    /// The length of the symbol after `children`, if it is a counted list. It lies in `lengths` if texts can see to that.
    pub fn length(
        &mut self,
        production: Production<'_>,
        children: &mut [Child],
        words: &mut [Word],
        before: u32,
        lengths: Range<usize>,
        random: &mut Random,
    ) -> Option<usize> {
        if !self.hooks.has_counts() || !production.has(ProductionFlags::CONTEXTUAL) {
            return None;
        }
        let part = production.slots().iter().position(|&slot| usize::from(slot) == children.len())?;
        let mut wanted = None;
        self.retry(production, children, words, random, |hooks, frame| {
            wanted = hooks.count(production.record.source(), part, frame, before);
            wanted.is_none_or(|wanted| lengths.contains(&wanted)).then_some(())
        });
        wanted
    }

    /// The node that a rule makes of its children, unless its guards and counts refuse all texts that were tried.
    pub fn node(
        &mut self,
        production: Production<'_>,
        children: &mut [Child],
        words: &mut [Word],
        before: u32,
        random: &mut Random,
    ) -> Option<Child> {
        let mut context = Self::state_after(children, before);
        if production.has(ProductionFlags::CONTEXTUAL) {
            let (source, now) = (production.source(), context);
            context = self.retry(production, children, words, random, |hooks, frame| {
                hooks.complete(source, frame, before, now, false).ok()
            })?;
        }
        let first = children.first().map_or(Entry::default(), |first| first.entry);
        let carried = first.count * u32::from(production.has(ProductionFlags::CARRIES_COUNT));
        let entry = Entry { count: carried + u32::from(production.has(ProductionFlags::COUNTS_ONE)), context, ..first };
        let is_wrapper = children.len() == 1 && !production.has(ProductionFlags::CONTEXTUAL);
        Some(Child { entry, token: children.first().and_then(|only| only.token).filter(|_| is_wrapper) })
    }
}

/// For a rule of a list with `length` elements: `None` if it cannot make one, or else the length of its first symbol.
pub(super) fn divide(production: Production<'_>, length: usize) -> Option<Option<usize>> {
    let rest = length.checked_sub(production.has(ProductionFlags::COUNTS_ONE).into())?;
    if production.has(ProductionFlags::CARRIES_COUNT) {
        (rest > 0).then_some(Some(rest))
    } else {
        (rest == 0).then_some(None)
    }
}
