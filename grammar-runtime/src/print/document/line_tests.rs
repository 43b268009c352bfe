//! Breaks a gap where `line_break` needs that, and keeps it whole where `!line_break` does.

use alloc::vec;

use super::super::outline::{Content, NIL};
use super::{Gap, Piece, Walker};
use crate::tables::forms::{Demand, Hints, Rule, when};

impl Walker<'_> {
    /// Notes the tests in an item that has no token, all of which are about the open gap.
    pub(super) fn add_tests_in(&mut self, index: u32) {
        let mut pending = vec![index];
        while let Some(item) = pending.pop().map(|index| self.outline[index]) {
            if item.content == Content::Sequence && item.is_present() {
                let rules = self.forms.rules(item.chosen).filter(|rule| rule.0 == Demand::Line);
                self.tests.extend(rules.map(|Rule(_, _, lookahead, _)| lookahead));
                pending.extend(item.children());
            }
        }
    }

    /// What the tests about the open gap ask of it, before this terminal.
    pub(super) fn tested_gap(&mut self, terminal: Option<u16>) -> Gap {
        let tables = self.forms.tables();
        let allows = |is_broken| self.tests.iter().all(|&test| tables.test_holds(test, is_broken, terminal));
        let gap = match (allows(false), allows(true)) {
            (false, true) => Gap::REQUIRED | Gap::BETWEEN,
            (true, false) => Gap::UNBROKEN,
            _ => Gap::empty(),
        };
        self.tests.clear();
        gap
    }

    /// Applies those tests to the piece that was just added.
    pub(super) fn obey_tests(&mut self) {
        let index = self.document.pieces.len() - 1;
        let Piece { item, hints, group, .. } = self.document.pieces[index];
        let gap = self.tested_gap(self.forms.terminal(self.outline[item].chosen));
        self.document.pieces[index].gap |= gap;
        // Where an operator cannot begin a line, it ends one.
        if gap == Gap::UNBROKEN
            && group != NIL
            && hints.contains(Hints::WRAP)
            && !self.hints(item).contains(Hints::OPENS)
        {
            self.document.pieces[index].group = NIL;
            self.join(group, when(hints.contains(Hints::DEEPER), Hints::DEEPER), Gap::empty());
        }
    }
}
