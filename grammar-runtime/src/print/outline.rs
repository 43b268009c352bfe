//! A tree with all of its tokens, in the shape of the productions as they were written.
//!
//! Hints and layout rules speak of that shape, which a derivation has lost. An outline also exists for a tree that has
//! no derivation, which `Display` still has to print.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut, Range};

use super::{PrintError, PrintErrorKind};
use crate::grammar::{Form, Forms};
use crate::tables::forms::{FormFlags, Kind};

/// An index that names nothing.
pub(super) const NIL: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// An absent optional or a list with no element.
    Absent,
    /// A token, or a group whose text is its value.
    Text,
    Sequence,
    /// Elements and separators in turn.
    List,
}

/// What one symbol matches.
#[derive(Clone, Copy)]
pub(super) struct Item {
    /// The symbol.
    pub form: Form,
    /// A node's production, the alternative of a choice, and otherwise `form` again.
    pub chosen: Form,
    pub content: Content,
    /// The bytes of its text, or its children, which lie side by side.
    pub start: u32,
    pub end: u32,
    /// The node that it is or lies directly in, as an index into the origins.
    pub origin: u32,
    /// Whether it is left out although it could be written: the tree is the same either way.
    pub omitted: bool,
    /// Whether it has no token.
    pub empty: bool,
    /// Whether the printer put a bracket directly around it.
    pub enclosed: bool,
}

impl Item {
    fn absent(form: Form, origin: u32) -> Self {
        let content = Content::Absent;
        Self { form, chosen: form, content, start: 0, end: 0, origin, omitted: false, empty: true, enclosed: false }
    }

    pub fn is_present(&self) -> bool {
        self.content != Content::Absent && !self.omitted
    }

    pub fn is_token(&self) -> bool {
        self.content == Content::Text && !self.empty
    }

    pub fn children(&self) -> Range<u32> {
        if self.content == Content::Text || self.omitted { 0..0 } else { self.start..self.end }
    }
}

/// An item and its tokens, by their number in the text. Gap `n` is the one before token `n`.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub item: u32,
    pub first: u32,
    pub end: u32,
}

/// The root is item 0. Until brackets are added, an item's children come after it.
pub(super) struct Outline<'a> {
    pub forms: Forms<'a>,
    pub items: Vec<Item>,
    pub text: Cow<'a, str>,
    /// Choices, in order, each with an item that can take its place. They share their nodes.
    pub spares: Cow<'a, [(u32, u32)]>,
    /// The production and the span of each node, for errors.
    origins: Cow<'a, [(Form, Range<usize>)]>,
}

impl Index<u32> for Outline<'_> {
    type Output = Item;

    fn index(&self, index: u32) -> &Item {
        &self.items[index as usize]
    }
}

impl IndexMut<u32> for Outline<'_> {
    fn index_mut(&mut self, index: u32) -> &mut Item {
        &mut self.items[index as usize]
    }
}

impl<'a> Outline<'a> {
    pub fn new(forms: Forms<'a>, root: Form, text: &'a str) -> Self {
        Self {
            forms,
            items: vec![Item::absent(root, 0)],
            text: Cow::Borrowed(text),
            spares: Cow::Owned(Vec::new()),
            origins: Cow::Owned(Vec::new()),
        }
    }

    /// A copy to change.
    pub fn draft(&self) -> Outline<'_> {
        let (text, origins) = (Cow::Borrowed(&*self.text), Cow::Borrowed(&*self.origins));
        Outline { forms: self.forms, items: self.items.clone(), text, spares: Cow::Borrowed(&*self.spares), origins }
    }

    pub fn text_of(&self, index: u32) -> &str {
        &self.text[self[index].start as usize..self[index].end as usize]
    }

    /// Makes an item a token with these bytes of the text.
    pub fn set_span(&mut self, index: u32, chosen: Form, span: Range<usize>) {
        let (start, end) = (span.start as u32, span.end as u32);
        self[index] = Item { chosen, content: Content::Text, start, end, empty: false, ..self[index] };
    }

    pub fn set_text(&mut self, index: u32, chosen: Form, text: &str) {
        self.text.to_mut().push_str(text);
        self.set_span(index, chosen, self.text.len() - text.len()..self.text.len());
    }

    /// Makes an item a node.
    pub fn set_production(&mut self, index: u32, production: Form, span: Range<usize>) {
        (self[index].chosen, self[index].origin) = (production, self.origins.len() as u32);
        self.origins.to_mut().push((production, span));
    }

    /// Gives an item so many absent children: the members of its form, over and over.
    pub fn add_children(&mut self, index: u32, content: Content, count: u32) -> Range<u32> {
        let (item, start) = (self[index], self.items.len() as u32);
        for position in 0..count {
            let form = self.forms.member(item.chosen, position % self.forms.members(item.chosen));
            self.items.push(Item::absent(form, item.origin));
        }
        self[index] = Item { content, start, end: start + count, ..item };
        start..start + count
    }

    /// Gives a node or a group an absent child for each part.
    pub fn add_parts(&mut self, index: u32) -> Range<u32> {
        self.add_children(index, Content::Sequence, self.forms.members(self[index].chosen))
    }

    /// Fills in a symbol that has no value, in its shortest way. What may be left out is omitted.
    pub fn make_up(&mut self, index: u32) {
        let (forms, form) = (self.forms, self[index].form);
        match forms.kind(form) {
            Kind::Sequence if forms.has(form, FormFlags::ANY_ORDER) => {
                let list = self.add_room_for_clauses(index);
                for clause in forms.clauses(form).filter(|&clause| !forms.has(clause, FormFlags::PRESENCE)) {
                    let part = self.add_clause(list, clause);
                    self.make_up(part);
                    self.settle(self[list].end - 1);
                }
                self.settle(list);
            }
            Kind::Sequence => self.add_parts(index).for_each(|child| self.make_up(child)),
            Kind::List => self.make_up_list(index, 0),
            Kind::Either => self.make_up_alternative(index, 0),
            kind => {
                let chosen = if kind == Kind::Choice { forms.member(form, 0) } else { form };
                self.set_text(index, chosen, forms.examples(chosen).next().unwrap_or_default());
            }
        }
        let may_vanish = forms.kind(form) == Kind::List && forms.length(form).allows(0);
        self.set_omitted(index, may_vanish || forms.has(form, FormFlags::OPTIONAL));
    }

    /// Gives an `any_order` its list, which is returned, and is absent until it gets a clause.
    pub fn add_room_for_clauses(&mut self, index: u32) -> u32 {
        let list = self.add_parts(index).start;
        let room = self.add_children(list, Content::Absent, self.forms.clauses(self[index].form).count() as u32);
        self[list].end = room.start;
        list
    }

    /// Adds a clause to that list, and returns its one part.
    pub fn add_clause(&mut self, list: u32, clause: Form) -> u32 {
        let index = self[list].end;
        self[list] = Item { content: Content::List, end: index + 1, ..self[list] };
        self[index].chosen = clause;
        self.add_parts(index).start
    }

    /// Puts a list's children in the order with this number. The lowest numbers each bring one child to the front.
    pub fn reorder(&mut self, list: u32, mut number: u32) {
        let children = self[list].children();
        for first in children.clone() {
            let left = children.end - first;
            self.items[first as usize..=(first + number % left) as usize].rotate_right(1);
            number /= left;
        }
    }

    /// Past the last alternative, the numbers begin again with the parts written that could be omitted.
    pub fn make_up_alternative(&mut self, index: u32, number: u32) {
        // A line break does for `;`, so it is the alternative with the number 0.
        let (forms, form) = (self.forms, self[index].form);
        let usual = (0..forms.members(form)).find(|&it| forms.has(forms.member(form, it), FormFlags::ONLY_BREAKS));
        self[index].chosen = forms.member(form, (usual.unwrap_or(0) + number) % forms.members(form));
        for child in self.add_parts(index) {
            self.make_up(child);
            self.set_omitted(child, self[child].omitted && number < forms.members(form));
        }
    }

    /// Adds an item that is not part of the tree, and is the alternative with this number of a choice.
    pub fn add_alternative(&mut self, choice: u32, number: u32) -> u32 {
        let Item { form, origin, .. } = self[choice];
        self.items.push(Item { chosen: self.forms.member(form, number), ..Item::absent(form, origin) });
        self.items.len() as u32 - 1
    }

    /// The item with this number, from 1, that has the same value as a choice but another alternative.
    pub fn spare(&self, choice: u32, number: u32) -> Option<u32> {
        let first = self.spares.partition_point(|&(other, _)| other < choice);
        self.spares.get(first + number.checked_sub(1)? as usize).filter(|it| it.0 == choice).map(|it| it.1)
    }

    /// Fills in a list with so many more elements than its fewest, or than one.
    pub fn make_up_list(&mut self, index: u32, more: u32) {
        let elements = self.forms.length(self[index].form).non_empty().least as u32 + more;
        let written = 1 + (elements - 1) * self.forms.members(self[index].form);
        let trailing = u32::from(self.forms.has(self[index].form, FormFlags::TRAILING));
        for child in self.add_children(index, Content::List, written + trailing) {
            self.make_up(child);
            self.set_omitted(child, child - self[index].start == written);
        }
    }

    pub fn set_omitted(&mut self, index: u32, omitted: bool) {
        self[index].omitted = omitted;
        self.settle(index);
    }

    /// Works out whether an item is empty, given that of its children.
    pub fn settle(&mut self, index: u32) {
        let item = self[index];
        let has_text = item.content == Content::Text && !item.omitted && item.start < item.end;
        self[index].empty = !has_text && item.children().all(|child| self[child].empty);
    }

    pub fn settle_all(&mut self) {
        (0..self.items.len() as u32).rev().for_each(|index| self.settle(index));
    }

    /// A new item that is a node inside this bracket, and can take the node's place.
    pub fn enclose(&mut self, node: u32, bracket: Form) -> u32 {
        let (inner, index) = (self[node], self.items.len() as u32);
        self.items.push(Item { chosen: bracket, empty: false, ..inner });
        for child in self.add_parts(index) {
            let form = self[child].form;
            if self.forms.kind(form) == Kind::Sort {
                self[child] = Item { form, enclosed: true, ..inner };
            } else {
                self.make_up(child);
            }
        }
        index
    }

    /// The bracket with this number that the printer may put around an item.
    pub fn bracket_for(&self, index: u32, number: u32) -> Option<Form> {
        let item = &self[index];
        let is_node = item.content == Content::Sequence && self.forms.kind(item.form) == Kind::Sort;
        if !is_node || item.enclosed || self.forms.has(item.chosen, FormFlags::BRACKET) {
            return None;
        }
        self.forms.bracket(item.form, number)
    }

    /// The production and the span of the node that an item is or lies in.
    pub fn origin(&self, index: u32) -> (Form, Range<usize>) {
        self.origins[self[index].origin as usize].clone()
    }

    /// The name of the node that an item is or lies in.
    pub fn name(&self, index: u32) -> &'a str {
        self.forms.name(self.origins[self[index].origin as usize].0)
    }

    pub fn error(&self, kind: PrintErrorKind, index: u32, fault: &str) -> PrintError {
        let span = self.origins[self[index].origin as usize].1.clone();
        let place = if span.is_empty() { String::new() } else { format!(" at {span:?}") };
        PrintError::new(kind, span, format!("cannot print `{}`{place}: {fault}", self.name(index)))
    }

    /// Every item that is present or omitted, in the order of the text.
    pub fn marks(&self) -> Vec<Mark> {
        let (mut marks, mut tokens) = (Vec::<Mark>::new(), 0);
        // An item to enter, or the complement of a mark to finish.
        let mut pending: Vec<u32> = vec![0];
        while let Some(next) = pending.pop() {
            if next > NIL / 2 {
                marks[!next as usize].end = tokens;
            } else if self[next].content != Content::Absent {
                pending.push(!(marks.len() as u32));
                marks.push(Mark { item: next, first: tokens, end: tokens });
                tokens += u32::from(self[next].is_token());
                pending.extend(self[next].children().rev());
            }
        }
        marks
    }
}
