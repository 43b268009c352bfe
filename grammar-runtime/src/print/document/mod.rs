//! Turns an outline into tokens and gaps: a document in the manner of Wadler's "A prettier printer".
//!
//! It is kept flat. Each gap belongs to the smallest item that has the tokens on both of its sides,
//! and a line that begins there is indented from that item's base.

mod breaks;
mod rules;

use alloc::vec;
use alloc::vec::Vec;

use super::outline::{Content, NIL, Outline};
use crate::tables::Tables;
use crate::tables::forms::{flag, hint, kind};

const JOINED: u32 = hint::JOIN_LEFT | hint::JOIN_RIGHT;

/// What a gap is, besides the [`hint`]s that bear on it.
pub(super) mod gap {
    /// `~` forbids layout.
    pub const TIGHT: u32 = 1 << 21;
    /// A layout rule forbids a line break.
    pub const UNBROKEN: u32 = 1 << 22;
    /// A layout rule needs one.
    pub const REQUIRED: u32 = 1 << 23;
    /// It lies between items, so a blank line in it is kept.
    pub const BETWEEN: u32 = 1 << 24;
    /// It ends an indented stretch.
    pub const DEDENT: u32 = 1 << 25;
    /// Lines in what follows are indented from the owner's base, even if an earlier gap broke.
    pub const RESET: u32 = 1 << 26;
    /// A blank stands in it unless it breaks.
    pub const BLANK: u32 = 1 << 27;
    /// The token after it is its owner's last part.
    pub const LAST: u32 = 1 << 28;
    /// The token after it begins with a line ending.
    pub const AT_LINE_END: u32 = 1 << 29;
    /// It is all that lies in an indented stretch.
    pub const HOLLOW: u32 = 1 << 30;
}

/// A token with the gap before it.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub item: u32,
    /// Its [`hint`]s and what [`gap`] lists.
    pub gap: u32,
    /// The scope that the gap belongs to.
    pub owner: u32,
    /// The group with which it breaks, if it may break.
    pub group: u32,
    /// The language whose layout the gap has.
    pub language: u32,
}

/// An item with tokens in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub parent: u32,
    pub first: u32,
    /// For an offside rule, a piece and the least distance from its column at which a line begins.
    pub offside: (u32, u32),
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

/// A [`rule`](crate::tables::forms::rule) about the gap before a piece. Its argument is a scanner row, or the piece to measure from.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub piece: u32,
    pub rule: u32,
    pub argument: u32,
    pub distance: u32,
}

#[derive(Default)]
pub(super) struct Document {
    pub pieces: Vec<Piece>,
    /// In the order of their first pieces.
    pub scopes: Vec<Scope>,
    pub groups: Vec<Group>,
    /// In the order of their pieces.
    pub demands: Vec<Demand>,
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
    single_line: bool,
    /// The frame of the node that this is or lies directly in.
    node: u32,
    /// The groups of a node's `BREAK`s, of the delimiters that are open or a list's elements, and of a `WRAP`.
    shared: u32,
    enclosure: u32,
    wrapped: u32,
    /// Where the next shared group would begin.
    shared_from: u32,
    /// Whether the `WRAP` covers only one child, and whether `enclosure` is the parent's.
    wraps_one: bool,
    borrows_enclosure: bool,
    /// Whether it has that from outside its node.
    spread: bool,
}

struct Walker<'w> {
    tables: &'w Tables<'w>,
    outline: &'w Outline<'w>,
    document: Document,
    frames: Vec<Frame>,
    /// The gap that is still open.
    next: Piece,
    /// The first piece of each item.
    firsts: Vec<u32>,
}

impl Document {
    pub fn new(tables: &Tables<'_>, outline: &Outline<'_>) -> Self {
        let next = Piece { item: NIL, gap: 0, owner: 0, group: NIL, language: 0 };
        let firsts = vec![NIL; outline.items.len()];
        let mut walker = Walker { tables, outline, document: Self::default(), frames: Vec::new(), next, firsts };
        walker.open(0, false);
        while let Some(&frame) = walker.frames.last() {
            let (item, top) = (outline.item(frame.item), walker.frames.len() - 1);
            if item.content == Content::Sequence {
                walker.demand_texts(item.chosen, frame.child - item.start);
            }
            if frame.child < item.end {
                walker.frames[top].child += 1;
                walker.visit(top, frame.child);
            } else {
                walker.close(top);
            }
        }
        walker.document
    }
}

impl Walker<'_> {
    fn here(&self) -> u32 {
        self.document.pieces.len() as u32
    }

    fn hints(&self, index: u32) -> u32 {
        let item = self.outline.item(index);
        self.tables.hints(item.form) | self.tables.hints(item.chosen)
    }

    fn open(&mut self, index: u32, single_line: bool) {
        let (item, top) = (self.outline.item(index), self.frames.len() as u32);
        let parent = self.frames.last().copied();
        let ignores_layout = self.tables.has(item.chosen, flag::IGNORES_LAYOUT);
        let (first, scope) = (self.here(), self.document.scopes.len() as u32);
        let outer = parent.map_or(NIL, |parent| parent.scope);
        let (hints, holder) = (self.hints(index), parent.map(|parent| self.outline.item(parent.item)));
        let is_last_of_its_kind = holder.is_some_and(|holder| holder.chosen == item.chosen && holder.end == index + 1);
        let (nested, continues) = (
            hints & hint::NEST != 0 && !self.hugs(index),
            is_last_of_its_kind && hints & (hint::WRAP | hint::DEEPER) == 0,
        );
        let offside = (NIL, 0);
        self.document.scopes.push(Scope {
            parent: outer,
            first,
            offside,
            aligned: false,
            ignores_layout,
            nested,
            continues,
        });
        let is_node = self.tables.kind(item.form) == kind::SORT;
        let is_in_sequence = holder.is_some_and(|holder| holder.content == Content::Sequence);
        let spread = is_in_sequence && (hints & hint::SPREAD != 0 || (!is_node && parent.is_some_and(|it| it.spread)));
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
        if self.outline.item(frame.item).content == Content::List && self.aligns_elements(top) {
            self.next.gap |= gap::DEDENT;
        }
        self.frames.truncate(top);
        self.end_group(frame.shared, true);
        self.end_group(frame.wrapped, false);
        if !frame.borrows_enclosure {
            self.end_group(frame.enclosure, false);
        }
        self.leave(frame.item);
    }

    fn leave(&mut self, index: u32) {
        if self.outline.item(index).empty {
            return;
        }
        self.next.gap |= self.hints(index) & hint::AFTER;
        if let Some(parent) = self.frames.last_mut().filter(|parent| parent.wraps_one) {
            let group = core::mem::replace(&mut parent.wrapped, NIL);
            parent.wraps_one = false;
            self.end_group(group, true);
            self.next.gap |= gap::RESET;
        }
    }

    fn new_group(&mut self, first: u32) -> u32 {
        self.document.groups.push(Group { first, end: NIL, strict_until: 0 });
        self.document.groups.len() as u32 - 1
    }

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
    fn join(&mut self, group: u32, hints: u32) {
        if self.next.group == NIL {
            self.next.group = group;
            self.next.gap |= hints;
            self.document.groups[group as usize].strict_until = self.here();
        }
    }

    /// A group that begins with the open gap.
    fn own_group(&mut self, hints: u32) -> u32 {
        let group = self.new_group(self.here().saturating_sub(1));
        self.join(group, hints);
        group
    }

    fn join_shared(&mut self, top: usize) {
        let node = self.frames[top].node as usize;
        if self.frames[node].shared == NIL {
            self.frames[node].shared = self.new_group(self.frames[node].shared_from);
        }
        self.join(self.frames[node].shared, gap::BETWEEN);
    }

    /// The token after the open gap, which is the first of this item. It is looked for once.
    fn first_token(&mut self, mut index: u32) -> u32 {
        if self.next.item != NIL {
            return self.next.item;
        }
        while self.outline.item(index).content != Content::Text {
            index = self.outline.item(index).start;
            while self.outline.item(index).empty {
                index += 1;
            }
        }
        self.next.item = index;
        index
    }

    fn hugs(&mut self, index: u32) -> bool {
        let token = self.first_token(index);
        self.hints(token) & hint::HUG != 0
    }

    fn visit(&mut self, top: usize, index: u32) {
        let (tables, item, frame) = (self.tables, self.outline.item(index), self.frames[top]);
        let (parent, hints) = (self.outline.item(frame.item), self.hints(index));
        self.frames[top].tight &= tables.has(item.form, flag::TIGHT);
        if item.empty {
            if hints & hint::BLOCK != 0 {
                self.next.gap |= gap::DEDENT | gap::HOLLOW;
            }
            return;
        }
        self.firsts[index as usize] = self.here();
        if frame.previous != NIL {
            self.next.owner = frame.scope;
            self.next.language = tables.language_of(self.outline.item(self.frames[frame.node as usize].item).chosen);
            self.next.gap |= if frame.single_line { gap::UNBROKEN } else { 0 };
            match parent.content {
                Content::List => self.gap_in_list(top, index),
                _ => self.gap_in_sequence(top, index),
            }
        }
        self.ask_for_break(top, index, hints);
        (self.frames[top].previous, self.frames[top].tight) = (index, true);

        let mut scope = Scope { offside: (NIL, 0), ..Scope::default() };
        let single_line = self.obey_rules(top, index, frame.previous, &mut scope) || frame.single_line;
        if item.content == Content::Text {
            if matches!(self.outline.text_of(index), "," | ";") && hints & (hint::LINE | hint::BREAK | hint::WRAP) == 0
            {
                self.next.gap &= !(hint::LINE | hint::LINE_AFTER | hint::BLOCK | gap::BETWEEN);
                self.next.group = NIL;
            }
            // A sign with no space on either side gets both, where the part before it asks for one.
            let is_opened = hints & JOINED == JOINED && self.next.gap & hint::SPACE_RIGHT != 0;
            self.next.gap &= if is_opened { !hint::JOIN_LEFT } else { !0 };
            self.document.pieces.push(Piece { item: index, ..self.next });
            self.next = Piece { item: NIL, gap: 0, owner: 0, group: NIL, language: 0 };
            if hints & hint::CLOSES != 0 && !frame.borrows_enclosure && frame.enclosure != NIL {
                let is_brace = hints & hint::NEAR_LEFT == 0;
                self.end_group(frame.enclosure, is_brace);
                self.frames[top].enclosure = NIL;
            }
            self.leave(index);
            self.next.gap &= if is_opened { !hint::JOIN_RIGHT } else { !0 };
            return;
        }
        self.open(index, single_line);
        if let Some(opened) = self.document.scopes.last_mut() {
            (opened.offside, opened.aligned) = (scope.offside, scope.aligned);
        }
    }
}
