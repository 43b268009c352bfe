//! Passes a production's layout rules and text lookaheads on to its gaps and scopes.

use super::super::outline::{Content, NIL};
use super::{Bound, Gap, Scope, Walker};
use crate::grammar::Form;
use crate::tables::Constraint;
use crate::tables::format::ConstraintKind;
use crate::tables::forms::{Demand, Rule};

impl Walker<'_> {
    fn bound(&mut self, demand: Demand, anchor: u32, distance: u32) {
        self.document.bounds.push(Bound { piece: self.here(), demand, anchor, distance });
    }

    /// Notes the lookaheads that stand after so many parts of a sequence.
    pub(super) fn add_lookaheads(&mut self, sequence: Form, parts: u32) {
        for Rule(demand, after, row, _) in self.forms.rules(sequence) {
            let kind = match demand {
                Demand::TextIs if after == parts => ConstraintKind::TextIs,
                Demand::TextIsNot if after == parts => ConstraintKind::TextIsNot,
                Demand::Line if after == parts => {
                    self.tests.push(row);
                    continue;
                }
                _ => continue,
            };
            self.document.lookaheads.push(Constraint { kind, position: self.here() as usize, argument: row as u16 });
        }
    }

    /// Applies the layout rules that bear on a child, and tells whether it has to lie on one line.
    pub(super) fn obey_rules(&mut self, top: usize, index: u32, previous: u32, scope: &mut Scope) -> bool {
        let parent = self.outline[self.frames[top].item];
        if parent.content == Content::List {
            let is_element = (index - parent.start).is_multiple_of(self.forms.members(parent.form));
            scope.aligned = is_element && self.aligns_elements(top);
            if scope.aligned && previous != NIL {
                self.next.gap |= Gap::REQUIRED | Gap::BETWEEN;
                self.bound(Demand::Align, self.firsts[parent.start as usize], 0);
            }
            return false;
        }
        let (part, mut single_line) = (index - parent.start, false);
        for Rule(rule, a, b, distance) in self.forms.rules(parent.chosen) {
            if matches!(rule, Demand::TextIs | Demand::TextIsNot | Demand::Line) {
                continue;
            }
            if rule == Demand::SingleLine {
                single_line |= a <= part && part + distance <= b;
                if previous != NIL && a <= previous - parent.start && part <= b {
                    self.next.gap |= Gap::UNBROKEN;
                }
                continue;
            }
            let anchor = self.firsts[(parent.start + a) as usize];
            scope.aligned |= rule == Demand::Align && (part == a || part == b);
            if part != b || anchor == NIL {
                continue;
            }
            match rule {
                Demand::Offside if scope.offside.is_none() || a == b => scope.offside = Some((anchor, distance)),
                Demand::Align if a != b => self.next.gap |= Gap::REQUIRED | Gap::BETWEEN,
                Demand::Below => self.next.gap |= Gap::REQUIRED,
                _ => {}
            }
            if a != b && rule != Demand::Below {
                self.bound(rule, anchor, distance);
            }
        }
        single_line
    }

    /// Whether the list of this frame has `#[align]`.
    pub(super) fn aligns_elements(&self, top: usize) -> bool {
        let (list, holder) = (self.frames[top].item, self.outline[self.frames[top - 1].item]);
        let aligned = Rule(Demand::Align, list - holder.start, list - holder.start, 0);
        holder.content == Content::Sequence && self.forms.rules(holder.chosen).any(|rule| rule == aligned)
    }
}
