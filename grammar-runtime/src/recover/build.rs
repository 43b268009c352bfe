//! Builds the values of repaired text: gives made-up tokens their text, and marks the nodes that have them.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::repair::Repair;
use crate::collections::Sorting;
use crate::engine::frame::{Patches, mark_repaired};
use crate::engine::{BadValue, Entry, Frame, Sink};
use crate::tables::Tables;
use crate::tables::format::{END, NONE};

/// What recovery knows of an entry of the flat stack.
#[derive(Clone, Copy, Default)]
struct Slot<'i> {
    /// The terminal of a token, or of a choice or an optional that is just one token.
    terminal: Option<u16>,
    /// The text of that token, if it is not the input's.
    stand_in: Option<&'i str>,
    /// Whether it has a repair that no node inside it has taken as its own.
    is_repaired: bool,
    /// Whether text was dropped or moved just before it.
    follows_gap: bool,
    /// Whether it has a repair at any depth.
    has_repair: bool,
    /// Whether an action has failed in it. No action around it runs, so the values inside just stay on their stacks.
    has_failed: bool,
}

/// Stands between the parser and the real sink.
pub(super) struct Patcher<'r, 'i> {
    tables: &'r Tables<'i>,
    /// `None` once a value could not be built.
    sink: Option<&'r mut dyn Sink<'i>>,
    /// By terminal, the usual text of a made-up token. It is empty if there is none.
    pub stand_ins: Vec<&'i str>,
    /// The texts of the made-up tokens that are yet to come.
    made_up: VecDeque<&'i str>,
    /// The offsets before which text was dropped or moved, until the token after each has come.
    gaps: VecDeque<u32>,
    slots: Vec<Slot<'i>>,
    /// The children of the last node, whether it has a repair, and whether that repair passes on to its parent.
    children: Vec<Slot<'i>>,
    is_repaired: bool,
    is_helper: bool,
    has_failed: bool,
    /// The tokens that did not convert, with what stood in for each, and the actions that failed.
    bad_values: Vec<(BadValue, &'i str)>,
}

impl<'r, 'i> Patcher<'r, 'i> {
    /// `depth` is that of the flat stack.
    pub fn new(
        tables: &'r Tables<'i>,
        sink: Option<&'r mut dyn Sink<'i>>,
        stand_ins: Vec<&'i str>,
        depth: usize,
    ) -> Self {
        let (made_up, gaps, children, bad_values) = Default::default();
        let slots = alloc::vec![Slot::default(); depth];
        Self {
            tables,
            sink,
            stand_ins,
            made_up,
            gaps,
            slots,
            children,
            is_repaired: false,
            is_helper: false,
            has_failed: false,
            bad_values,
        }
    }

    /// Whether the sink has built every value so far.
    pub fn has_all_values(&self) -> bool {
        self.sink.is_some() && !self.has_failed
    }

    /// Notes the failure of the last node's action. On repaired text that may be the repair's fault, and is no error.
    fn fail(&mut self, bad: BadValue) {
        self.has_failed = true;
        let Some(slot) = self.slots.last_mut() else { return };
        slot.has_failed = true;
        if !slot.has_repair {
            self.bad_values.push((bad, ""));
        }
    }

    /// Notes a repair whose tokens will come after those of all earlier ones.
    pub fn expect(&mut self, repair: &Repair<'i>) {
        self.made_up.extend(repair.insertions.iter().map(|insertion| insertion.text));
        self.gaps.extend(repair.insertions.is_empty().then_some(repair.dropped.end));
    }

    /// The tokens that did not convert, in the order of the text.
    pub fn take_bad_values(&mut self) -> Vec<(BadValue, &'i str)> {
        // A token is converted with its parent, and so after those in the nodes that follow it.
        self.bad_values.order_by_key(|(bad, _)| bad.0.span.start);
        core::mem::take(&mut self.bad_values)
    }
}

impl<'i> Sink<'i> for Patcher<'_, 'i> {
    fn token(&mut self, terminal: u16, span: Range<usize>) {
        let passed = self.gaps.partition_point(|&gap| gap as usize <= span.start);
        self.gaps.drain(..passed);
        let stand_in = if span.is_empty() && terminal != END { self.made_up.pop_front() } else { None };
        self.slots.push(Slot {
            terminal: Some(terminal),
            stand_in,
            is_repaired: stand_in.is_some(),
            follows_gap: passed > 0,
            has_repair: stand_in.is_some(),
            has_failed: false,
        });
        self.sink.iter_mut().for_each(|sink| sink.token(terminal, span.clone()));
    }

    fn node(&mut self, id: u16, arity: usize, span: Range<usize>) {
        let production = self.tables.production(id);
        self.children.clear();
        self.children.extend(self.slots.drain(self.slots.len() - arity..));
        let mut slot = Slot::default();
        for (index, child) in self.children.iter().enumerate() {
            slot.is_repaired |= child.is_repaired || (child.follows_gap && index > production.first());
            slot.follows_gap |= child.follows_gap && index == production.first();
            slot.has_repair |= child.has_repair || slot.is_repaired;
            slot.has_failed |= child.has_failed;
        }
        if let ([only], NONE) = (&self.children[..], production.action()) {
            slot = *only;
        }
        self.is_repaired = slot.is_repaired;
        self.is_helper = production.source() == NONE || production.action() == NONE;
        self.slots.push(Slot { is_repaired: self.is_repaired && self.is_helper, ..slot });
        self.sink.iter_mut().for_each(|sink| sink.node(id, arity, span.clone()));
    }

    fn build(&mut self, action: u16, frame: &Frame<'_, 'i>) -> Result<(), BadValue> {
        if self.slots.last().is_some_and(|slot| slot.has_failed) {
            return Ok(());
        }
        // An action converts its tokens before it takes any value, so one that fails can run again.
        while let Some(sink) = &mut self.sink {
            let (mut entries, mut texts, mut patched) = (Vec::new(), Vec::new(), Frame { ..*frame });
            let patches;
            if self.is_repaired {
                for (entry, child) in frame.entries.iter().zip(&self.children) {
                    entries.push(child.stand_in.map_or(*entry, |_| Entry::standing_in(texts.len())));
                    texts.extend(child.stand_in);
                }
                patches = Patches { stand_ins: &texts, entries: Some(frame.entries), offset: 0 };
                (patched.entries, patched.patches) = (&entries, Some(&patches));
                (patched.start, patched.end) = mark_repaired(frame.start, frame.end);
            }
            let Err(bad) = sink.build(action, &patched) else { break };
            if !bad.0.is_token {
                self.fail(bad);
                break;
            }
            let mut real_tokens = frame.entries.iter().zip(&mut self.children).filter(|it| it.1.stand_in.is_none());
            let guilty =
                real_tokens.find(|(entry, child)| entry.start as usize == bad.0.span.start && child.terminal.is_some());
            let Some((_, Slot { terminal: Some(terminal), stand_in, .. })) = guilty else {
                self.sink = None;
                break;
            };
            let text = *stand_in.insert(self.stand_ins[usize::from(*terminal)]);
            self.bad_values.push((bad, text));
            self.is_repaired = true;
            self.slots
                .last_mut()
                .into_iter()
                .for_each(|slot| (slot.is_repaired, slot.has_repair) = (self.is_helper, true));
            if text.is_empty() {
                self.sink = None;
            }
        }
        Ok(())
    }
}
