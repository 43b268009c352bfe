//! Gives each gap the group that its hints ask for.

use super::super::outline::{Content, NIL};
use super::{Walker, gap};
use crate::tables::forms::{flag, hint, kind};

impl Walker<'_> {
    /// Does what a part's hints ask of the gap before it.
    pub(super) fn ask_for_break(&mut self, top: usize, index: u32, mut hints: u32) {
        let frame = self.frames[top];
        let (item, last) = (self.outline.item(index), self.document.pieces.last().map(|piece| piece.item));
        let before = last.map_or("", |last| self.outline.text_of(last));
        if item.content == Content::List && self.tables.members(item.form) == 2 && hints & hint::LEADING != 0 {
            // A separator before the first element has begun the line already.
            let separator = self.tables.member(item.form, 1);
            if self.tables.kind(separator) == kind::LITERAL && self.tables.name_of(separator) == before {
                hints &= !(hint::LINE | hint::BREAK);
            }
        }
        // As in `} else`, braces that took no line of their own are not followed by one.
        let follows_braces = before == "}"
            && item.content != Content::List
            && frame.previous != NIL
            && self.hints(self.document.pieces[self.firsts[frame.previous as usize] as usize].item) & hint::HUG != 0;
        self.next.gap |= hints & hint::BEFORE & !(hint::DEEPER | hint::SUFFIX | hint::PEER | hint::CLOSES);
        if hints & hint::LINE != 0 {
            self.next.gap |= if hints & hint::DEEPER != 0 { hint::DEEPER } else { gap::BETWEEN };
            self.end_group(frame.shared, true);
            (self.frames[top].shared, self.frames[top].shared_from) = (NIL, self.here());
        } else if hints & hint::BREAK != 0 && !follows_braces {
            self.join_shared(top);
        } else if hints & hint::WRAP != 0 {
            // As in `else if`, a node of the same production goes on with a chain.
            let is_link = frame.node as usize != top
                && self.outline.item(self.frames[frame.node as usize].item).chosen == item.chosen;
            if item.content != Content::Text && (is_link || self.hugs(index)) {
                return;
            }
            // The words of `not in` stay together.
            let is_second_word = item.content == Content::Text
                && last == Some(frame.previous)
                && self.hints(frame.previous) & hint::WRAP != 0
                && frame.wrapped != NIL;
            if is_second_word {
                return;
            }
            self.end_group(frame.wrapped, false);
            self.frames[top].wrapped = self.own_group(hint::DEEPER);
            self.frames[top].wraps_one = !matches!(self.tables.kind(item.form), kind::LITERAL | kind::CHOICE);
        }
    }

    pub(super) fn gap_in_sequence(&mut self, top: usize, index: u32) {
        let (frame, hints) = (self.frames[top], self.hints(index));
        let (previous, last) = (self.hints(frame.previous), self.document.pieces[self.here() as usize - 1].item);
        self.next.gap |= if frame.tight { gap::TIGHT } else { 0 };
        self.next.gap |= if index + 1 == self.outline.item(frame.item).end { gap::LAST } else { 0 };
        if hints & hint::PEER != 0 {
            self.next.gap |= hint::PEER;
        }
        let closes = hints & hint::CLOSES != 0;
        if previous & hint::OPENS != 0 && closes {
            self.next.gap |= hint::NEAR_LEFT | gap::DEDENT | gap::HOLLOW;
        } else if previous & hint::OPENS != 0 && !frame.borrows_enclosure {
            self.frames[top].enclosure = self.own_group(hint::DEEPER);
        } else if closes && frame.enclosure != NIL && !frame.borrows_enclosure && self.next.group == NIL {
            // A comma after the last element asks for a line each, unless it may be what makes `(a,)` a tuple.
            let (ends_in_comma, group) =
                (self.outline.text_of(last) == ",", &mut self.document.groups[frame.enclosure as usize]);
            let is_call = self.document.pieces[group.first as usize].gap & (hint::NEAR_LEFT | hint::JOIN_LEFT) != 0;
            if ends_in_comma && (is_call || group.strict_until > group.first + 1) {
                group.strict_until = NIL;
            }
            self.next.group = frame.enclosure;
            self.next.gap |= gap::DEDENT | gap::RESET;
        } else if frame.enclosure != NIL && self.outline.text_of(last) == "," {
            self.join(frame.enclosure, gap::BETWEEN | if frame.borrows_enclosure { 0 } else { hint::DEEPER });
        }
        if hints & hint::SUFFIX != 0 {
            let after_literal = self.tables.kind(self.outline.item(last).chosen) == kind::LITERAL;
            let first = self.first_token(index);
            let is_opener = matches!(self.outline.text_of(first), "(" | "[");
            if is_opener && (!after_literal || self.hints(last) & hint::CLOSER != 0) {
                self.next.gap |= hint::NEAR_LEFT;
            }
        }
    }

    pub(super) fn gap_in_list(&mut self, top: usize, index: u32) {
        let frame = self.frames[top];
        let (list, hints) = (self.outline.item(frame.item), self.hints(frame.item));
        if self.tables.has(list.form, flag::NO_SKIP) {
            self.next.gap |= gap::TIGHT;
        }
        let is_separated = self.tables.members(list.form) == 2;
        let is_element = !is_separated || (index - list.start).is_multiple_of(2);
        if is_element != (!is_separated || hints & hint::LEADING == 0) {
            return;
        }
        self.next.gap |= gap::BETWEEN;
        let on_a_par = if frame.borrows_enclosure { 0 } else { hint::PEER };
        if hints & hint::EACH_LINE != 0 {
            self.next.gap |= hint::LINE;
        } else if hints & hint::BREAK != 0 {
            self.join_shared(top);
        } else if frame.spread {
            self.join(frame.enclosure, 0);
        } else if hints & hint::FILL != 0 {
            self.end_group(frame.wrapped, false);
            self.frames[top].wrapped = self.own_group(on_a_par);
        } else if hints & hint::EACH_BREAK == 0 {
            self.next.gap |= on_a_par;
        } else if frame.enclosure == NIL {
            self.frames[top].enclosure = self.new_group(self.firsts[frame.item as usize]);
            self.join(self.frames[top].enclosure, on_a_par);
        } else {
            self.join(frame.enclosure, on_a_par);
        }
    }
}
