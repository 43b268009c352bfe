//! Guards, counted lists and the user's state.
//!
//! Every stack entry names the state after it, so each reading has its own, and one that dies leaves
//! no trace. Guards and updates see only tokens, counts and that state. They need no built values,
//! so GLR can run them as it goes.

mod states;

use alloc::borrow::Cow;

pub(super) use states::States;
pub use states::{Context, ExternToken, FinalState, Length};
pub(crate) use states::{Hooks, Refusal};

use super::frame::Patches;
use super::judge::Judge;
use super::{Cursor, Entry, Exceeded, Frame, Guide, NodeId, Objection, Paths};
use crate::scan::Lexicon;
use crate::tables::format::ProductionFlags;
use crate::tables::{Production, Tables};

/// A grammar's tokens in the user's state with this index.
pub(super) struct InState<'a>(pub &'a Tables<'a>, pub &'a dyn Hooks, pub u32);

impl Lexicon for InState<'_> {
    fn tables(&self) -> &Tables<'_> {
        self.0
    }

    fn call_extern(&self, index: usize, text: &str, at: usize) -> Option<usize> {
        self.1.scan(index, text, at, self.2)
    }

    fn reads_state(&self) -> bool {
        true
    }
}

/// The entries, with each made-up token standing for its text.
#[inline]
fn readable<'e>(entries: &'e [Entry], made_up: &[&str]) -> Cow<'e, [Entry]> {
    if made_up.is_empty() {
        return Cow::Borrowed(entries);
    }
    let readable = |entry: &Entry| match entry.count.checked_sub(Entry::MADE_UP) {
        Some(index) if entry.start == entry.end => Entry::standing_in(index as usize),
        _ => *entry,
    };
    entries.iter().map(readable).collect()
}

impl<'i> Judge<'_, 'i> {
    /// Whether readings with these states may merge.
    #[inline]
    pub(super) fn is_same_context(&self, a: u32, b: u32) -> bool {
        a == b || self.hooks.as_ref().is_some_and(|hooks| hooks.are_equal(a, b))
    }

    /// The `count` for a made-up token with this text.
    pub(super) fn count_of_made_up(&mut self, text: &'i str) -> u32 {
        if self.hooks.is_none() {
            return 1;
        }
        // Past so many texts, guards read the last of them.
        let index = self.made_up.iter().position(|&known| known == text).unwrap_or(self.made_up.len()).min(0xFFFE);
        if index == self.made_up.len() {
            self.made_up.push(text);
        }
        Entry::MADE_UP + index as u32
    }

    /// The state after `node`, which has these children and comes after the state `before`. On the flat stack no other
    /// reading is left, so states can be dropped and changed in place.
    #[inline]
    pub(super) fn context_after(
        &mut self,
        production: Production<'_>,
        children: &[Entry],
        node: Entry,
        before: u32,
        is_flat: bool,
    ) -> Result<u32, Refusal> {
        let now = children.last().map_or(before, |last| last.context);
        let has_rules = production.flags().contains(ProductionFlags::CONTEXTUAL);
        let Some(hooks) = self.hooks.as_mut().filter(|_| has_rules || (is_flat && now > before + 1)) else {
            return Ok(now);
        };
        let slots = &self.language.tables.slots[production.slots()..];
        let entries = &*readable(children, &self.made_up);
        let made_up = Patches { stand_ins: &self.made_up, ..Patches::default() };
        let patches = Some(&made_up);
        let frame = Frame { input: self.input, entries, slots, start: node.start, end: node.end, patches };
        hooks.complete(has_rules.then(|| production.source()), &frame, before, now, is_flat)
    }

    /// How many elements a part of a production has to have, if it is counted. The production has matched `children`
    /// so far, which are at least one, after the state `before`.
    pub fn wanted_count(
        &self,
        production: Production<'_>,
        part: usize,
        children: &[Entry],
        before: u32,
    ) -> Option<usize> {
        let hooks = self.hooks.as_ref().filter(|_| production.flags().contains(ProductionFlags::CONTEXTUAL))?;
        let (slots, start, end) =
            (&self.language.tables.slots[production.slots()..], children.first()?.start, children.last()?.end);
        let entries = &*readable(children, &self.made_up);
        let made_up = Patches { stand_ins: &self.made_up, ..Patches::default() };
        let patches = Some(&made_up);
        hooks.count(
            production.source(),
            part,
            &Frame { input: self.input, entries, slots, start, end, patches },
            before,
        )
    }
}

impl Cursor<'_, '_> {
    /// Takes the states from a parse that is over.
    #[inline]
    pub fn final_state(&mut self) -> FinalState {
        FinalState(self.judge.hooks.take(), self.graph.top().context)
    }

    /// Whether `terminal` can come next in some way other than as one element too many of a counted list.
    ///
    /// Without this, a reading that goes on past the count would live until the list ends.
    pub fn counts_allow(&mut self, node: NodeId, terminal: u16, guide: &mut dyn Guide) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        if !self.judge.hooks.as_ref().is_some_and(|hooks| hooks.has_counts()) {
            return Ok(true);
        }
        let (state, mut paths) = (tables.state(self.graph.state(node)), Paths::default());
        for taker in tables.items(state).filter(|&item| tables.item_takes(item, terminal)) {
            let list = tables.production(taker.production);
            if taker.dot != 1 || !list.flags().contains(ProductionFlags::CARRIES_COUNT) {
                return Ok(true);
            }
            // The other items here have the list as their last symbol so far.
            for owner in tables.items(state) {
                let production = tables.production(owner.production);
                if production.nonterminal() == list.nonterminal() {
                    continue;
                }
                let part =
                    tables.slots[production.slots()..].iter().position(|&slot| usize::from(slot) + 1 == owner.dot);
                let Some(part) = part else { return Ok(true) };
                self.graph.find_paths(node, owner.dot, &mut paths, &mut self.judge.budget)?;
                for (origin, children) in paths.iter() {
                    let (start, Entry { end, count, .. }) = (children[0].start, children[owner.dot - 1]);
                    let wanted = self.judge.wanted_count(production, part, children, self.graph.context(origin));
                    let Some(wanted) = wanted.filter(|&wanted| count as usize >= wanted) else { return Ok(true) };
                    guide.allows(Objection::Context { refusal: Refusal::Overflow(wanted), start, end });
                }
            }
        }
        Ok(false)
    }
}
