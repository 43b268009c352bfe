//! Guards, counted lists and the user's state.
//!
//! Every stack entry names the state after it, so each reading has its own, and one that dies leaves
//! no trace. Guards and updates see only tokens, counts and that state. They need no built values,
//! so GLR can run them as it goes.

mod states;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use states::Hooks;
pub use states::{Context, ExternToken, Length, Setup};

use super::frame::Entry;
use super::glr::NodeId;
use super::{Exceeded, Frame, Parser};
use crate::tables::Production;
use crate::tables::format::ProductionFlags;

/// Why the last reading was dropped, while an error is being explained.
pub(crate) struct Refusal {
    /// As in the evidence for layout rules.
    when: (u32, bool),
    span: (u32, u32),
    message: String,
}

/// The entries, with each made-up token standing for the text that it will have in the tree.
#[inline]
fn readable<'e>(entries: &'e [Entry], stand_ins: &[&str]) -> Cow<'e, [Entry]> {
    if stand_ins.is_empty() {
        return Cow::Borrowed(entries);
    }
    entries.iter().map(|entry| entry.spelling().map_or(*entry, Entry::standing_in)).collect()
}

impl Parser<'_, '_> {
    /// The state of the readings that end in `node`.
    #[inline]
    pub(crate) fn context_of(&self, node: NodeId) -> u32 {
        self.entry_under(node).context
    }

    /// Whether readings with these states may merge.
    #[inline]
    pub(crate) fn is_same_context(&self, a: u32, b: u32) -> bool {
        a == b || self.matcher.hooks.as_ref().is_some_and(|hooks| hooks.are_equal(a, b))
    }

    /// The state after `node`, which has these children and comes after the state `before`, or
    /// `None` if a guard or a count refuses it. On the flat stack no other reading is left.
    #[inline]
    pub(crate) fn context_after(
        &mut self,
        production: Production<'_>,
        children: &[Entry],
        node: Entry,
        before: u32,
        is_flat: bool,
    ) -> Option<u32> {
        let now = children.last().map_or(before, |last| last.context);
        let has_rules = production.flags().contains(ProductionFlags::CONTEXTUAL);
        let Some(hooks) = self.matcher.hooks.as_mut().filter(|_| has_rules || (is_flat && now > before + 1)) else {
            return Some(now);
        };
        let slots = &self.language.tables.slots[production.slots()..];
        let (entries, stand_ins) = (&*readable(children, &self.stand_ins), Some(&self.stand_ins));
        let frame = Frame { input: self.input, entries, slots, start: node.start, end: node.end, stand_ins };
        match hooks.complete(has_rules.then(|| production.source()), &frame, before, now, is_flat) {
            Ok(after) => Some(after),
            Err(fault) => {
                if let Some(when) = self.layout.evidence.as_ref().map(|evidence| evidence.now)
                    && self.refusal.as_ref().is_none_or(|known| known.when < when)
                {
                    let message = fault.explain();
                    self.refusal = Some(Refusal { when, span: (node.start, node.end), message });
                }
                None
            }
        }
    }

    /// Whether `terminal` can come next in some way other than as one element too many of a counted list.
    ///
    /// Without this, a reading that goes on past the count would live until the list ends.
    pub(crate) fn counts_allow(&mut self, node: NodeId, terminal: u16) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        if !self.matcher.hooks.as_ref().is_some_and(|hooks| hooks.has_counts()) {
            return Ok(true);
        }
        let items = || tables.items(tables.state(self.place(node).0));
        let (takers, waiting): (Vec<_>, Vec<_>) =
            (items().filter(|&item| tables.item_takes(item, terminal)).collect(), items().collect());
        let (mut origins, mut entries) = (Vec::new(), Vec::new());
        for taker in takers {
            let step = tables.production(taker.production);
            if taker.dot != 1 || !step.flags().contains(ProductionFlags::CARRIES_COUNT) {
                return Ok(true);
            }
            // The other items here have the list as their last symbol so far.
            for owner in
                waiting.iter().filter(|item| tables.production(item.production).nonterminal() != step.nonterminal())
            {
                let production = tables.production(owner.production);
                let slots = &tables.slots[production.slots()..];
                let part = slots.iter().position(|&slot| usize::from(slot) + 1 == owner.dot);
                let Some(part) = part.filter(|_| production.flags().contains(ProductionFlags::CONTEXTUAL)) else {
                    return Ok(true);
                };
                self.paths(node, owner.dot, &mut origins, &mut entries)?;
                for (&origin, entries) in origins.iter().zip(entries.chunks(owner.dot)) {
                    let frame = Frame {
                        input: self.input,
                        entries: &readable(entries, &self.stand_ins),
                        slots,
                        start: entries[0].start,
                        end: entries[owner.dot - 1].end,
                        stand_ins: Some(&self.stand_ins),
                    };
                    let wanted = self
                        .matcher
                        .hooks
                        .as_ref()
                        .and_then(|hooks| hooks.count(production.source(), part, &frame, self.context_of(origin)));
                    if wanted.is_none_or(|wanted| frame.count(part) < wanted) {
                        return Ok(true);
                    }
                    let when = self.layout.evidence.as_ref().map(|evidence| evidence.now);
                    if let Some(when) = when.filter(|&when| self.refusal.as_ref().is_none_or(|known| known.when < when))
                    {
                        let message = alloc::format!("this list goes on past its count of {}", wanted.unwrap_or(0));
                        self.refusal = Some(Refusal { when, span: (frame.start, frame.end), message });
                    }
                }
            }
        }
        Ok(false)
    }

    /// The span and the message of the error, if a guard or a count ended the last reading.
    pub(crate) fn context_error(&mut self, dead_end: Option<u32>) -> Option<(core::ops::Range<usize>, String)> {
        let refusal = self.refusal.take().filter(|refusal| dead_end.is_none_or(|at| refusal.when >= (at, true)))?;
        let now = self.layout.evidence.as_ref()?.now;
        (refusal.when.0 == now.0).then_some((refusal.span.0 as usize..refusal.span.1 as usize, refusal.message))
    }
}
