//! Turns an outline into tokens and gaps: a document in the manner of Wadler's "A prettier printer".
//!
//! It is kept flat. Each gap belongs to the smallest item that has the tokens on both of its sides,
//! its owner. A line that begins in the gap is indented from the owner's base: the indentation at which it began.

mod breaks;
mod line_tests;
mod rules;

use alloc::vec;
use alloc::vec::Vec;

use super::outline::{Content, Item, NIL, Outline};
use crate::grammar::{Form, Forms};
use crate::tables::Constraint;
use crate::tables::format::END;
use crate::tables::forms::{Demand, FormFlags, Hints, Kind, when};

bitflags::bitflags! {
    /// What a gap is, besides the hints that bear on it.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Gap: u16 {
        /// `~` forbids layout.
        const TIGHT = 1;
        /// A layout rule forbids a line break.
        const UNBROKEN = 1 << 1;
        /// A layout rule needs one.
        const REQUIRED = 1 << 2;
        /// It lies between items, so a blank line in it is kept.
        const BETWEEN = 1 << 3;
        /// It ends an indented stretch.
        const DEDENT = 1 << 4;
        /// Lines in what follows are indented from the owner's base, even if an earlier gap broke.
        const RESET = 1 << 5;
        /// A blank stands in it unless it breaks.
        const BLANK = 1 << 6;
        /// The token after it is its owner's last part.
        const LAST = 1 << 7;
        /// The token after it begins with a line ending.
        const AT_LINE_END = 1 << 8;
        /// It is all that lies in an indented stretch.
        const HOLLOW = 1 << 9;
        /// The token after it matches only at the very start of a line.
        const AT_LINE_START = 1 << 15;
    }
}

/// A token with the gap before it.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub item: u32,
    pub hints: Hints,
    pub gap: Gap,
    /// The scope that the gap belongs to.
    pub owner: u32,
    /// The group with which it breaks, if it may break.
    pub group: u32,
    /// The language whose layout the gap has.
    pub language: u32,
}

impl Piece {
    const OPEN: Self = Self { item: NIL, hints: Hints::empty(), gap: Gap::empty(), owner: 0, group: NIL, language: 0 };
}

/// An item with tokens in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub parent: u32,
    pub first: u32,
    /// For an offside rule, a piece and the least distance from its column at which a line begins.
    pub offside: Option<(u32, u32)>,
    /// Whether it is aligned with others, which makes its own column its base.
    pub aligned: bool,
    pub ignores_layout: bool,
    /// Whether its base is a step deeper than what it inherits.
    pub nested: bool,
    /// Whether it is the last operand of its own operator, and so inherits that one's base.
    pub continues: bool,
}

/// Gaps that all break, unless the pieces `first..end` fit on the line.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub first: u32,
    pub end: u32,
    /// A line that must begin up to this piece breaks the group too.
    pub strict_until: u32,
}

/// What a layout rule demands of the column of a piece, measured from that of an earlier one.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub piece: u32,
    pub demand: Demand,
    pub anchor: u32,
    pub distance: u32,
}

#[derive(Default)]
pub(super) struct Document {
    pub pieces: Vec<Piece>,
    /// In the order of their first pieces.
    pub scopes: Vec<Scope>,
    pub groups: Vec<Group>,
    /// In the order of their pieces.
    pub bounds: Vec<Bound>,
    /// The lookaheads after `~`, in order. Their positions are those of the pieces after them.
    pub lookaheads: Vec<Constraint>,
    /// What `line_break` asks of the gap after the last piece.
    pub end: Gap,
}

/// A sequence or list that is being gone through.
#[derive(Clone, Copy)]
struct Frame {
    item: u32,
    scope: u32,
    /// The next child, and the last one that had a token.
    child: u32,
    previous: u32,
    /// Whether `~` stood before every part since then.
    tight: bool,
    /// Whether a layout rule keeps it on one line.
    single_line: bool,
    /// The frame of the node that this is or lies directly in.
    node: u32,
    /// The group of a node's `BREAK` hints, and the piece at which the next such group would begin.
    shared: u32,
    shared_from: u32,
    /// The group between two delimiters, or that of a list's elements.
    enclosure: u32,
    /// Whether that group is the parent's, and whether it even comes from outside the node.
    borrows_enclosure: bool,
    spread: bool,
    /// The group of a `WRAP` hint, and whether it ends with the current child.
    wrapped: u32,
    wraps_one: bool,
}

struct Walker<'w> {
    forms: Forms<'w>,
    outline: &'w Outline<'w>,
    document: Document,
    frames: Vec<Frame>,
    /// The gap that is still open.
    next: Piece,
    /// The first piece of each item.
    firsts: Vec<u32>,
    /// The lookaheads with `line_break` that are about the open gap.
    tests: Vec<u32>,
}

impl Document {
    pub fn new(outline: &Outline<'_>) -> Self {
        let (forms, document, firsts) = (outline.forms, Self::default(), vec![NIL; outline.items.len()]);
        let mut walker =
            Walker { forms, outline, document, frames: Vec::new(), next: Piece::OPEN, firsts, tests: Vec::new() };
        walker.open(0, false, Scope::default());
        while let Some(&frame) = walker.frames.last() {
            let (item, top) = (outline[frame.item], walker.frames.len() - 1);
            if item.content == Content::Sequence {
                walker.add_lookaheads(item.chosen, frame.child - item.start);
            }
            if frame.child < item.end {
                walker.frames[top].child += 1;
                walker.visit(top, frame.child);
            } else {
                walker.close(top);
            }
        }
        walker.document.end = walker.tested_gap(Some(END));
        walker.document
    }
}

impl Walker<'_> {
    fn here(&self) -> u32 {
        self.document.pieces.len() as u32
    }

    fn hints(&self, index: u32) -> Hints {
        let item = self.outline[index];
        self.forms.hints(item.form) | self.forms.hints(item.chosen)
    }

    /// The production of a node's sign, if it has one.
    fn sign(&self, node: Item) -> Option<Form> {
        let mut children = node.children().map(|child| self.outline[child]);
        children.find(|child| self.forms.has(child.form, FormFlags::SIGN)).map(|child| child.chosen)
    }

    /// Starts on the children of an item. `ruled` is what the layout rules have made of its scope.
    fn open(&mut self, index: u32, single_line: bool, ruled: Scope) {
        let (item, top) = (self.outline[index], self.frames.len() as u32);
        let parent = self.frames.last().copied();
        let ignores_layout = self.forms.has(item.chosen, FormFlags::IGNORES_LAYOUT);
        let (first, scope) = (self.here(), self.document.scopes.len() as u32);
        let outer = parent.map_or(NIL, |parent| parent.scope);
        let (hints, holder) = (self.hints(index), parent.map(|parent| self.outline[parent.item]));
        let is_last_of_its_kind = holder.is_some_and(|holder| {
            holder.chosen == item.chosen && holder.end == index + 1 && self.sign(holder) == self.sign(item)
        });
        let nested = hints.contains(Hints::NEST) && !self.hugs(index);
        let continues = is_last_of_its_kind && !hints.intersects(Hints::WRAP | Hints::DEEPER);
        self.document.scopes.push(Scope { parent: outer, first, ignores_layout, nested, continues, ..ruled });
        let is_node = self.forms.kind(item.form) == Kind::Sort;
        let is_in_sequence = holder.is_some_and(|holder| holder.content == Content::Sequence);
        let spread =
            is_in_sequence && (hints.contains(Hints::SPREAD) || (!is_node && parent.is_some_and(|it| it.spread)));
        let enclosure = if is_node && !spread { NIL } else { parent.map_or(NIL, |parent| parent.enclosure) };
        self.frames.push(Frame {
            item: index,
            scope,
            child: item.start,
            previous: NIL,
            tight: true,
            single_line: single_line && !ignores_layout,
            node: if is_node { top } else { parent.map_or(top, |parent| parent.node) },
            shared: NIL,
            enclosure,
            wrapped: NIL,
            shared_from: first,
            wraps_one: false,
            borrows_enclosure: enclosure != NIL,
            spread: spread && enclosure != NIL,
        });
    }

    fn close(&mut self, top: usize) {
        let frame = self.frames[top];
        if self.outline[frame.item].content == Content::List && self.aligns_elements(top) {
            self.next.gap |= Gap::DEDENT;
        }
        self.frames.truncate(top);
        self.end_group(frame.shared, true);
        self.end_group(frame.wrapped, false);
        if !frame.borrows_enclosure {
            self.end_group(frame.enclosure, false);
        }
        self.leave(frame.item);
    }

    /// Passes the hints of a finished item on to the gap after it.
    fn leave(&mut self, index: u32) {
        if self.outline[index].empty {
            return;
        }
        self.next.hints |= self.hints(index) & Hints::AFTER;
        if let Some(parent) = self.frames.last_mut().filter(|parent| parent.wraps_one) {
            let group = core::mem::replace(&mut parent.wrapped, NIL);
            parent.wraps_one = false;
            self.end_group(group, true);
            self.next.gap |= Gap::RESET;
        }
    }

    fn new_group(&mut self, first: u32) -> u32 {
        self.document.groups.push(Group { first, end: NIL, strict_until: 0 });
        self.document.groups.len() as u32 - 1
    }

    /// Ends a group, if there is one. With `strict`, a line that must begin anywhere in it breaks it.
    fn end_group(&mut self, group: u32, strict: bool) {
        let end = self.here();
        if let Some(group) = self.document.groups.get_mut(group as usize) {
            group.end = end;
            if strict {
                group.strict_until = group.strict_until.max(end.saturating_sub(1));
            }
        }
    }

    /// Lets the open gap break with a group, unless an outer item has given it one.
    fn join(&mut self, group: u32, hints: Hints, gap: Gap) {
        if self.next.group == NIL {
            self.next.group = group;
            self.next.hints |= hints;
            self.next.gap |= gap;
            self.document.groups[group as usize].strict_until = self.here();
        }
    }

    /// A group that begins with the open gap.
    fn own_group(&mut self, hints: Hints) -> u32 {
        let group = self.new_group(self.here().saturating_sub(1));
        self.join(group, hints, Gap::empty());
        group
    }

    fn join_shared(&mut self, top: usize) {
        let node = self.frames[top].node as usize;
        if self.frames[node].shared == NIL {
            self.frames[node].shared = self.new_group(self.frames[node].shared_from);
        }
        self.join(self.frames[node].shared, Hints::empty(), Gap::BETWEEN);
    }

    /// The token after the open gap, which is the first of this item. It is looked for once.
    fn first_token(&mut self, mut index: u32) -> u32 {
        if self.next.item != NIL {
            return self.next.item;
        }
        while self.outline[index].content != Content::Text {
            index = self.outline[index].start;
            while self.outline[index].empty {
                index += 1;
            }
        }
        self.next.item = index;
        index
    }

    /// Whether an item begins with a token, such as `{`, that stays on the line before.
    fn hugs(&mut self, index: u32) -> bool {
        let token = self.first_token(index);
        self.hints(token).contains(Hints::HUG)
    }

    fn visit(&mut self, top: usize, index: u32) {
        let (forms, item, frame) = (self.forms, self.outline[index], self.frames[top]);
        let (parent, hints) = (self.outline[frame.item], self.hints(index));
        self.frames[top].tight &= forms.has(item.form, FormFlags::TIGHT);
        if item.empty {
            if forms.tables().has_line_tests() {
                self.add_tests_in(index);
            }
            if hints.contains(Hints::BLOCK) {
                self.next.gap |= Gap::DEDENT | Gap::HOLLOW;
            }
            return;
        }
        self.firsts[index as usize] = self.here();
        if frame.previous != NIL {
            self.next.owner = frame.scope;
            self.next.language = forms.language(self.outline[self.frames[frame.node as usize].item].chosen);
            self.next.gap |= when(frame.single_line, Gap::UNBROKEN);
            match parent.content {
                Content::List => self.gap_in_list(top, index),
                _ => self.gap_in_sequence(top, index),
            }
        }
        self.ask_for_break(top, index, hints);
        (self.frames[top].previous, self.frames[top].tight) = (index, true);

        let mut scope = Scope::default();
        let single_line = self.obey_rules(top, index, frame.previous, &mut scope) || frame.single_line;
        if item.content != Content::Text {
            return self.open(index, single_line, scope);
        }
        let asks_for_line = hints.intersects(Hints::LINE | Hints::BREAK | Hints::WRAP);
        if matches!(self.outline.text_of(index), "," | ";") && !asks_for_line {
            self.next.hints -= Hints::LINE | Hints::LINE_AFTER | Hints::BLOCK;
            self.next.gap -= Gap::BETWEEN;
            self.next.group = NIL;
        }
        // A sign with no space on either side gets both, where the part before it asks for one.
        let joined = Hints::JOIN_LEFT | Hints::JOIN_RIGHT;
        let is_spaced = hints.contains(joined) && self.next.hints.contains(Hints::SPACE_RIGHT);
        self.next.hints -= when(is_spaced, Hints::JOIN_LEFT);
        self.document.pieces.push(Piece { item: index, ..core::mem::replace(&mut self.next, Piece::OPEN) });
        if !self.tests.is_empty() {
            self.obey_tests();
        }
        if hints.contains(Hints::CLOSES) && !frame.borrows_enclosure && frame.enclosure != NIL {
            let is_brace = !hints.contains(Hints::NEAR_LEFT);
            self.end_group(frame.enclosure, is_brace);
            self.frames[top].enclosure = NIL;
        }
        self.leave(index);
        self.next.hints -= when(is_spaced, Hints::JOIN_RIGHT);
    }
}
