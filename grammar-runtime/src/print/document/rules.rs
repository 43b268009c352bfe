//! Passes a production's layout rules and text lookaheads on to its gaps and scopes.

use super::super::outline::{Content, NIL};
use super::{Demand, Scope, Walker, gap};
use crate::tables::forms::{Form, rule};

impl Walker<'_> {
    fn demand(&mut self, rule: u32, argument: u32, distance: u32) {
        self.document.demands.push(Demand { piece: self.here(), rule, argument, distance });
    }

    pub(super) fn demand_texts(&mut self, sequence: Form, position: u32) {
        for index in 0..self.tables.rules(sequence) {
            let (rule, after, row, _) = self.tables.rule(sequence, index);
            if rule <= rule::TEXT_IS_NOT && after == position {
                self.demand(rule, row, 0);
            }
        }
    }

    /// Applies the layout rules that bear on a child, and tells whether it has to lie on one line.
    pub(super) fn obey_rules(&mut self, top: usize, index: u32, previous: u32, scope: &mut Scope) -> bool {
        let parent = self.outline.item(self.frames[top].item);
        if parent.content == Content::List {
            let is_element = (index - parent.start).is_multiple_of(self.tables.members(parent.form));
            scope.aligned = is_element && self.aligns_elements(top);
            if scope.aligned && previous != NIL {
                self.next.gap |= gap::REQUIRED | gap::BETWEEN;
                self.demand(rule::ALIGN, self.firsts[parent.start as usize], 0);
            }
            return false;
        }
        let (part, mut single_line) = (index - parent.start, false);
        for position in 0..self.tables.rules(parent.chosen) {
            let (rule, a, b, distance) = self.tables.rule(parent.chosen, position);
            if rule <= rule::TEXT_IS_NOT {
                continue;
            }
            if rule == rule::SINGLE_LINE {
                single_line |= a <= part && part + distance <= b;
                if previous != NIL && a <= previous - parent.start && part <= b {
                    self.next.gap |= gap::UNBROKEN;
                }
                continue;
            }
            let anchor = self.firsts[(parent.start + a) as usize];
            scope.aligned |= rule == rule::ALIGN && (part == a || part == b);
            if part != b || anchor == NIL {
                continue;
            }
            match rule {
                rule::OFFSIDE if scope.offside.0 == NIL || a == b => scope.offside = (anchor, distance),
                rule::ALIGN if a != b => self.next.gap |= gap::REQUIRED | gap::BETWEEN,
                rule::BELOW => self.next.gap |= gap::REQUIRED,
                _ => {}
            }
            if a != b && rule != rule::BELOW {
                self.demand(rule, anchor, distance);
            }
        }
        single_line
    }

    /// Whether the list of this frame has `#[align]`.
    pub(super) fn aligns_elements(&self, top: usize) -> bool {
        let (list, holder) = (self.frames[top].item, self.outline.item(self.frames[top - 1].item));
        let aligned = (rule::ALIGN, list - holder.start, list - holder.start, 0);
        holder.content == Content::Sequence
            && (0..self.tables.rules(holder.chosen)).any(|index| self.tables.rule(holder.chosen, index) == aligned)
    }
}
