//! Gives each gap the group that its hints ask for.

use super::super::outline::{Content, NIL};
use super::{Gap, Walker};
use crate::tables::forms::{FormFlags, Hints, Kind, when};

impl Walker<'_> {
    /// Does what a part's hints ask of the gap before it.
    pub(super) fn ask_for_break(&mut self, top: usize, index: u32, mut hints: Hints) {
        let frame = self.frames[top];
        let (item, last) = (self.outline[index], self.document.pieces.last().map(|piece| piece.item));
        let before = last.map_or("", |last| self.outline.text_of(last));
        if item.content == Content::List && self.forms.members(item.form) == 2 && hints.contains(Hints::LEADING) {
            // A separator before the first element has begun the line already.
            let separator = self.forms.member(item.form, 1);
            if self.forms.kind(separator) == Kind::Literal && self.forms.name(separator) == before {
                hints &= !(Hints::LINE | Hints::BREAK);
            }
        }
        // As in `} else`, braces that took no line of their own are not followed by one.
        let follows_braces = before == "}"
            && item.content != Content::List
            && frame.previous != NIL
            && self
                .hints(self.document.pieces[self.firsts[frame.previous as usize] as usize].item)
                .contains(Hints::HUG);
        self.next.hints |= hints & Hints::BEFORE & !(Hints::DEEPER | Hints::SUFFIX | Hints::PEER | Hints::CLOSES);
        if hints.contains(Hints::LINE) {
            self.next.hints |= hints & Hints::DEEPER;
            self.next.gap |= when(!hints.contains(Hints::DEEPER), Gap::BETWEEN);
            self.end_group(frame.shared, true);
            (self.frames[top].shared, self.frames[top].shared_from) = (NIL, self.here());
        } else if hints.contains(Hints::BREAK) && !follows_braces {
            self.join_shared(top);
        } else if hints.contains(Hints::WRAP) {
            // As in `else if`, a node of the same production goes on with a chain.
            let is_link =
                frame.node as usize != top && self.outline[self.frames[frame.node as usize].item].chosen == item.chosen;
            if item.content != Content::Text && (is_link || self.hugs(index)) {
                return;
            }
            // The words of `not in` stay together.
            let is_second_word = item.content == Content::Text
                && last == Some(frame.previous)
                && self.hints(frame.previous).contains(Hints::WRAP)
                && frame.wrapped != NIL;
            if is_second_word {
                return;
            }
            self.end_group(frame.wrapped, false);
            self.frames[top].wrapped = self.own_group(Hints::DEEPER);
            self.frames[top].wraps_one = !matches!(self.forms.kind(item.form), Kind::Literal | Kind::Choice)
                && !self.forms.has(item.form, FormFlags::SIGN);
        }
    }

    pub(super) fn gap_in_sequence(&mut self, top: usize, index: u32) {
        let (frame, hints) = (self.frames[top], self.hints(index));
        let (previous, last) = (self.hints(frame.previous), self.document.pieces[self.here() as usize - 1].item);
        self.next.gap |= when(frame.tight, Gap::TIGHT);
        self.next.gap |= when(index + 1 == self.outline[frame.item].end, Gap::LAST);
        self.next.hints |= hints & Hints::PEER;
        let closes = hints.contains(Hints::CLOSES);
        if previous.contains(Hints::OPENS) && closes {
            self.next.hints |= Hints::NEAR_LEFT;
            self.next.gap |= Gap::DEDENT | Gap::HOLLOW;
        } else if previous.contains(Hints::OPENS) && !frame.borrows_enclosure {
            self.frames[top].enclosure = self.own_group(Hints::DEEPER);
        } else if closes && frame.enclosure != NIL && !frame.borrows_enclosure && self.next.group == NIL {
            // A comma after the last element asks for a line each, unless it may be what makes `(a,)` a tuple.
            let (ends_in_comma, group) =
                (self.outline.text_of(last) == ",", &mut self.document.groups[frame.enclosure as usize]);
            let is_call =
                self.document.pieces[group.first as usize].hints.intersects(Hints::NEAR_LEFT | Hints::JOIN_LEFT);
            if ends_in_comma && (is_call || group.strict_until > group.first + 1) {
                group.strict_until = NIL;
            }
            self.next.group = frame.enclosure;
            self.next.gap |= Gap::DEDENT | Gap::RESET;
        } else if frame.enclosure != NIL && self.outline.text_of(last) == "," {
            self.join(frame.enclosure, when(!frame.borrows_enclosure, Hints::DEEPER), Gap::BETWEEN);
        }
        if hints.contains(Hints::SUFFIX) {
            let after_literal = self.forms.kind(self.outline[last].chosen) == Kind::Literal;
            let first = self.first_token(index);
            let is_opener = matches!(self.outline.text_of(first), "(" | "[");
            if is_opener && (!after_literal || self.hints(last).contains(Hints::CLOSER)) {
                self.next.hints |= Hints::NEAR_LEFT;
            }
        }
    }

    pub(super) fn gap_in_list(&mut self, top: usize, index: u32) {
        let frame = self.frames[top];
        let (list, hints) = (self.outline[frame.item], self.hints(frame.item));
        self.next.gap |= when(self.forms.has(list.form, FormFlags::NO_SKIP), Gap::TIGHT);
        let is_separated = self.forms.members(list.form) == 2;
        let is_element = !is_separated || (index - list.start).is_multiple_of(2);
        if is_element != (!is_separated || !hints.contains(Hints::LEADING)) {
            return;
        }
        self.next.gap |= Gap::BETWEEN;
        let as_peer = when(!frame.borrows_enclosure, Hints::PEER);
        if hints.contains(Hints::EACH_LINE) {
            self.next.hints |= Hints::LINE;
        } else if hints.contains(Hints::BREAK) {
            self.join_shared(top);
        } else if frame.spread {
            self.join(frame.enclosure, Hints::empty(), Gap::empty());
        } else if hints.contains(Hints::FILL) {
            self.end_group(frame.wrapped, false);
            self.frames[top].wrapped = self.own_group(as_peer);
        } else if !hints.contains(Hints::EACH_BREAK) {
            self.next.hints |= as_peer;
        } else {
            if frame.enclosure == NIL {
                self.frames[top].enclosure = self.new_group(self.firsts[frame.item as usize]);
            }
            self.join(self.frames[top].enclosure, as_peer, Gap::empty());
        }
    }
}
