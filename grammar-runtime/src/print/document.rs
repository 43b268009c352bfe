//! Turns an outline into tokens and gaps: a document in the manner of Wadler's "A prettier printer".
//!
//! It is kept flat. Each gap belongs to the smallest item that has the tokens on both of its sides,
//! and a line that begins there is indented from that item's base.

use alloc::vec;
use alloc::vec::Vec;

use super::outline::{Content, NIL, Outline};
use crate::tables::Tables;
use crate::tables::forms::{Form, flag, hint, kind, rule};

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
}

/// An item with tokens in it.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub parent: u32,
    pub first: u32,
    /// For an offside rule, a piece and the least distance from its column at which a line begins.
    pub offside: (u32, u32),
    /// Whether it is aligned with others, which makes its own column its base.
    pub aligned: bool,
    pub ignores_layout: bool,
}

/// Gaps that all break, unless the pieces `first..end` fit on the line.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub first: u32,
    pub end: u32,
    /// A line that must begin up to this piece breaks the group too.
    pub strict_until: u32,
}

/// A [`rule`] about the gap before a piece. Its argument is a scanner row, or the piece to measure from.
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
        let next = Piece { item: NIL, gap: 0, owner: 0, group: NIL };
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

    fn demand(&mut self, rule: u32, argument: u32, distance: u32) {
        self.document.demands.push(Demand { piece: self.here(), rule, argument, distance });
    }

    fn demand_texts(&mut self, sequence: Form, position: u32) {
        for index in 0..self.tables.rules(sequence) {
            let (rule, after, row, _) = self.tables.rule(sequence, index);
            if rule <= rule::TEXT_IS_NOT && after == position {
                self.demand(rule, row, 0);
            }
        }
    }

    fn open(&mut self, index: u32, single_line: bool) {
        let (item, top) = (self.outline.item(index), self.frames.len() as u32);
        let parent = self.frames.last().copied();
        let ignores_layout = self.tables.has(item.chosen, flag::IGNORES_LAYOUT);
        let (first, scope) = (self.here(), self.document.scopes.len() as u32);
        let outer = parent.map_or(NIL, |parent| parent.scope);
        self.document.scopes.push(Scope { parent: outer, first, offside: (NIL, 0), aligned: false, ignores_layout });
        let is_node = self.tables.kind(item.form) == kind::SORT;
        let enclosure = if is_node { NIL } else { parent.map_or(NIL, |parent| parent.enclosure) };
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
                group.strict_until = end.saturating_sub(1);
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

    /// The first token of an item that has one.
    fn first_token(&self, mut index: u32) -> u32 {
        while self.outline.item(index).content != Content::Text {
            index = self.outline.item(index).start;
            while self.outline.item(index).empty {
                index += 1;
            }
        }
        index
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
            self.next.gap |= if frame.single_line { gap::UNBROKEN } else { 0 };
            match parent.content {
                Content::List => self.gap_in_list(top, index),
                _ => self.gap_in_sequence(top, index),
            }
        }
        self.ask_for_break(top, index, hints);
        (self.frames[top].previous, self.frames[top].tight) = (index, true);

        let mut scope = Scope { parent: NIL, first: 0, offside: (NIL, 0), aligned: false, ignores_layout: false };
        let single_line = self.obey_rules(top, index, frame.previous, &mut scope) || frame.single_line;
        if item.content == Content::Text {
            self.document.pieces.push(Piece { item: index, ..self.next });
            self.next = Piece { item: NIL, gap: 0, owner: 0, group: NIL };
            if hints & hint::CLOSES != 0 && !frame.borrows_enclosure && frame.enclosure != NIL {
                let is_brace = hints & hint::NEAR_LEFT == 0;
                self.end_group(frame.enclosure, is_brace);
                self.frames[top].enclosure = NIL;
            }
            return self.leave(index);
        }
        self.open(index, single_line);
        if let Some(opened) = self.document.scopes.last_mut() {
            (opened.offside, opened.aligned) = (scope.offside, scope.aligned);
        }
    }

    /// Does what a part's hints ask of the gap before it.
    fn ask_for_break(&mut self, top: usize, index: u32, mut hints: u32) {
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
        self.next.gap |= hints & hint::BEFORE & !(hint::DEEPER | hint::SUFFIX | hint::PEER | hint::CLOSES);
        if hints & hint::LINE != 0 {
            self.next.gap |= if hints & hint::DEEPER != 0 { hint::DEEPER } else { gap::BETWEEN };
            self.end_group(frame.shared, true);
            (self.frames[top].shared, self.frames[top].shared_from) = (NIL, self.here());
        } else if hints & hint::BREAK != 0 && (before != "}" || item.content == Content::List) {
            self.join_shared(top);
        } else if hints & hint::WRAP != 0 {
            if item.content != Content::Text && self.hints(self.first_token(index)) & hint::HUG != 0 {
                return;
            }
            self.end_group(frame.wrapped, false);
            self.frames[top].wrapped = self.own_group(hint::DEEPER);
            self.frames[top].wraps_one = !matches!(self.tables.kind(item.form), kind::LITERAL | kind::CHOICE);
        }
    }

    fn gap_in_sequence(&mut self, top: usize, index: u32) {
        let (frame, hints) = (self.frames[top], self.hints(index));
        let previous = self.hints(frame.previous);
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
            self.next.group = frame.enclosure;
            self.next.gap |= gap::DEDENT | gap::RESET;
        }
        if hints & hint::SUFFIX != 0 {
            let after_literal = self.tables.kind(self.outline.item(frame.previous).chosen) == kind::LITERAL;
            let is_opener = matches!(self.outline.text_of(self.first_token(index)), "(" | "[");
            if is_opener && (!after_literal || previous & hint::CLOSER != 0) {
                self.next.gap |= hint::NEAR_LEFT;
            }
        }
    }

    fn gap_in_list(&mut self, top: usize, index: u32) {
        let frame = self.frames[top];
        let (list, hints) = (self.outline.item(frame.item), self.hints(frame.item));
        if self.tables.has(list.form, flag::NO_SKIP) {
            self.next.gap |= gap::TIGHT;
        }
        let is_separated = self.tables.members(list.form) == 2;
        let is_element = !is_separated || (index - list.start) % 2 == 0;
        if is_element != (!is_separated || hints & hint::LEADING == 0) {
            return;
        }
        self.next.gap |= gap::BETWEEN;
        let on_a_par = if frame.borrows_enclosure { 0 } else { hint::PEER };
        if hints & hint::EACH_LINE != 0 {
            self.next.gap |= hint::LINE;
        } else if hints & hint::BREAK != 0 {
            self.join_shared(top);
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

    /// Applies the layout rules that bear on a child, and tells whether it has to lie on one line.
    fn obey_rules(&mut self, top: usize, index: u32, previous: u32, scope: &mut Scope) -> bool {
        let parent = self.outline.item(self.frames[top].item);
        if parent.content == Content::List {
            let is_element = (index - parent.start) % self.tables.members(parent.form) == 0;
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
                single_line |= a <= part && part <= b;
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
    fn aligns_elements(&self, top: usize) -> bool {
        let (list, holder) = (self.frames[top].item, self.outline.item(self.frames[top - 1].item));
        let aligned = (rule::ALIGN, list - holder.start, list - holder.start, 0);
        holder.content == Content::Sequence
            && (0..self.tables.rules(holder.chosen)).any(|index| self.tables.rule(holder.chosen, index) == aligned)
    }
}
