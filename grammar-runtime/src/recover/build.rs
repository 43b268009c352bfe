//! Builds the values of repaired text: gives made-up tokens their text, and marks the nodes that have them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Recovery;
use crate::diagnose;
use crate::engine::frame::Entry;
use crate::engine::frame::mark_repaired;
use crate::engine::glr::Piece;
use crate::engine::{BadValue, Builder, Exceeded, Failure, Frame, Waiver};
use crate::error::{Edit, quoted};
use crate::tables::format::{END, NONE, ProductionFlags};

/// What recovery knows of an entry of the flat stack.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The terminal of a token, or of a choice or an optional that is just one token. Otherwise [`NONE`].
    terminal: u16,
    /// Whether that token has a stand-in for its text.
    is_made_up: bool,
    /// Whether it has a repair that no node inside it has taken as its own.
    is_repaired: bool,
    /// Whether text was dropped or moved just before it.
    follows_gap: bool,
}

impl Slot {
    pub const NODE: Self = Self { terminal: NONE, is_made_up: false, is_repaired: false, follows_gap: false };
}

/// Stands between the parser and the real builder for one production.
struct Patcher<'p, 'r, 'i> {
    builder: &'p mut Option<&'r mut dyn Builder<'i>>,
    stand_ins: &'p Vec<&'i str>,
    children: &'p mut [Slot],
    is_repaired: bool,
    /// The tokens that did not convert, with what stood in for each.
    bad_values: Vec<(BadValue, &'i str)>,
}

impl<'i> Builder<'i> for Patcher<'_, '_, 'i> {
    fn build(&mut self, action: u16, frame: &Frame<'_, 'i>) -> Result<(), BadValue> {
        // An action converts its tokens before it takes any value, so one that fails can run again.
        while let Some(builder) = self.builder {
            let mut entries = Vec::new();
            let mut patched = Frame { stand_ins: Some(self.stand_ins), ..*frame };
            if self.is_repaired {
                for (entry, slot) in frame.entries.iter().zip(&*self.children) {
                    entries.push(if slot.is_made_up { Entry::standing_in(slot.terminal) } else { *entry });
                }
                patched.entries = &entries;
                (patched.start, patched.end) = mark_repaired(frame.start, frame.end);
            }
            let Err(bad) = builder.build(action, &patched) else { break };
            let is_guilty = |&index: &usize| {
                let slot = self.children[index];
                frame.entries[index].start as usize == bad.0.0.start && slot.terminal != NONE && !slot.is_made_up
            };
            let Some(index) = (0..self.children.len()).find(is_guilty) else {
                *self.builder = None;
                break;
            };
            let stand_in = self.stand_ins[usize::from(self.children[index].terminal)];
            self.bad_values.push((bad, stand_in));
            (self.children[index].is_made_up, self.is_repaired) = (true, true);
            if stand_in.is_empty() {
                *self.builder = None;
            }
        }
        Ok(())
    }
}

impl Recovery<'_, '_, '_> {
    /// If just one stack is left, moves it to the flat stack and builds its values.
    pub(super) fn build_values(&mut self) -> Result<bool, Exceeded> {
        let Some(forest) = self.parser.forest() else { return Ok(false) };
        let pieces = self.parser.unfold(&forest, &forest.roots, &mut Vec::new(), usize::MAX).unwrap_or_default();
        let mut gaps_passed = 0;
        for piece in pieces {
            if !piece.is_token {
                self.complete(piece)?;
                continue;
            }
            let before = gaps_passed;
            gaps_passed += self.gaps[before..].partition_point(|&gap| gap <= piece.entry.start);
            let is_made_up = piece.entry.start == piece.entry.end && piece.label != END;
            let follows_gap = gaps_passed > before;
            let terminal = piece.entry.spelling().unwrap_or(piece.label);
            self.slots.push(Slot { terminal, is_made_up, is_repaired: is_made_up, follows_gap });
            self.parser.stack.push(Entry { context: self.parser.top().context, ..piece.entry });
        }
        self.gaps.drain(..gaps_passed);
        self.parser.start_graph();
        self.distances.forget_graph();
        Ok(true)
    }

    fn complete(&mut self, piece: Piece) -> Result<(), Exceeded> {
        let language = self.parser.language;
        let production = language.tables.production(piece.label);
        let base = self.slots.len() - production.arity();
        let accepts = production.flags().contains(ProductionFlags::ACCEPTS);
        if piece.tied {
            let span = if accepts { self.parser.stack[base] } else { piece.entry };
            self.parser.fault = Some(Failure::Ambiguous(span.start..span.end));
            self.note_fault();
        }
        if accepts {
            return Ok(());
        }

        let children = &mut self.slots[base..];
        let mut slot = Slot::NODE;
        for (index, child) in children.iter().enumerate() {
            slot.is_repaired |= child.is_repaired || (child.follows_gap && index > production.first());
            slot.follows_gap |= child.follows_gap && index == production.first();
        }
        if let ([only], NONE) = (&*children, production.action()) {
            slot = *only;
        }
        let (builder, stand_ins) = (&mut self.builder, &self.stand_ins);
        let mut patcher =
            Patcher { builder, stand_ins, children, is_repaired: slot.is_repaired, bad_values: Vec::new() };
        // The graph has judged this production, perhaps under a waiver.
        self.parser.waiver = Waiver::Restrictions;
        let result =
            self.parser.reduce(language, production, production.action(), &mut patcher as &mut dyn Builder<'_>);
        self.parser.waiver = Waiver::Nothing;
        let is_node = production.source() != NONE && production.action() != NONE;
        slot.is_repaired = patcher.is_repaired && !is_node;
        for (bad, stand_in) in patcher.bad_values {
            let mut error = diagnose::value_error(bad, &mut self.lines);
            if !stand_in.is_empty() {
                let message = format!("replaced it with {}", quoted(stand_in));
                error.0.repair.push(Edit { span: error.span(), text: String::from(stand_in), message });
            }
            // A token is converted with its parent, and so after those in the nodes that follow it.
            let later =
                self.bad_values.iter().rev().take_while(|other| other.span().start > error.span().start).count();
            self.bad_values.insert(self.bad_values.len() - later, error);
        }
        self.note_fault();
        self.slots.truncate(base);
        self.slots.push(slot);
        self.distances.forget_from(base);
        match result {
            Ok(_) => Ok(()),
            Err(Failure::Limit(limit)) => Err(limit),
            // Only a guard that changes its mind can refuse it now.
            Err(_) => Err(Exceeded::Work),
        }
    }
}
