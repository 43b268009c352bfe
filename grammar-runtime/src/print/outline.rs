//! A tree with all of its tokens, in the shape of the productions as they were written.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{PrintError, PrintErrorKind};
use crate::tables::Tables;
use crate::tables::format::TerminalFlags;
use crate::tables::forms::{Form, flag, kind};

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
    pub fn absent(form: Form, origin: u32) -> Self {
        let content = Content::Absent;
        Self { form, chosen: form, content, start: 0, end: 0, origin, omitted: false, empty: true, enclosed: false }
    }

    pub fn is_present(&self) -> bool {
        self.content != Content::Absent && !self.omitted
    }

    pub fn children(&self) -> Range<u32> {
        if self.content == Content::Text || self.omitted { 0..0 } else { self.start..self.end }
    }
}

/// What an error says of a node.
#[derive(Clone)]
pub(super) struct Origin {
    pub production: Form,
    pub span: Range<usize>,
}

/// The root is item 0. Until brackets are added, an item's children come after it.
#[derive(Clone)]
pub(super) struct Outline<'a> {
    pub items: Vec<Item>,
    pub text: Cow<'a, str>,
    pub origins: Cow<'a, [Origin]>,
}

impl<'a> Outline<'a> {
    pub fn new(root: Form, text: &'a str) -> Self {
        Self { items: vec![Item::absent(root, 0)], text: Cow::Borrowed(text), origins: Cow::Owned(Vec::new()) }
    }

    /// A copy to add brackets to.
    pub fn draft(&self) -> Outline<'_> {
        Outline { items: self.items.clone(), text: Cow::Borrowed(&self.text), origins: Cow::Borrowed(&self.origins) }
    }

    pub fn item(&self, index: u32) -> Item {
        self.items[index as usize]
    }

    pub fn item_mut(&mut self, index: u32) -> &mut Item {
        &mut self.items[index as usize]
    }

    pub fn text_of(&self, index: u32) -> &str {
        let item = &self.items[index as usize];
        &self.text[item.start as usize..item.end as usize]
    }

    pub fn set_text(&mut self, index: u32, chosen: Form, text: &str) {
        let start = self.text.len() as u32;
        self.text.to_mut().push_str(text);
        let item = self.item_mut(index);
        *item = Item { chosen, content: Content::Text, start, end: start + text.len() as u32, empty: false, ..*item };
    }

    /// Makes an item a node.
    pub fn set_production(&mut self, index: u32, production: Form, span: Range<usize>) {
        let origin = self.origins.len() as u32;
        self.origins.to_mut().push(Origin { production, span });
        let item = self.item_mut(index);
        (item.chosen, item.origin) = (production, origin);
    }

    /// Gives an item so many absent children: the members of its form, over and over.
    pub fn add_children(&mut self, tables: &Tables<'_>, index: u32, content: Content, count: u32) -> Range<u32> {
        let (item, start) = (self.item(index), self.items.len() as u32);
        for position in 0..count {
            let form = tables.member(item.chosen, position % tables.members(item.chosen));
            self.items.push(Item::absent(form, item.origin));
        }
        *self.item_mut(index) = Item { content, start, end: start + count, ..item };
        start..start + count
    }

    /// Fills in a symbol that has no value, in its shortest way. What may be left out is omitted.
    pub fn make_up(&mut self, tables: &Tables<'_>, index: u32) {
        let form = self.item(index).form;
        match tables.kind(form) {
            kind::SEQUENCE => {
                for child in self.add_children(tables, index, Content::Sequence, tables.members(form)) {
                    self.make_up(tables, child);
                }
            }
            kind::LIST => self.make_up_list(tables, index, 1),
            other => {
                let chosen = if other == kind::CHOICE { tables.member(form, 0) } else { form };
                self.set_text(index, chosen, tables.example(chosen, 0).unwrap_or_default());
            }
        }
        let may_vanish = tables.kind(form) == kind::LIST && !tables.has(form, flag::AT_LEAST_ONE);
        self.item_mut(index).omitted = may_vanish || tables.has(form, flag::OPTIONAL);
        self.settle(index);
    }

    fn make_up_list(&mut self, tables: &Tables<'_>, index: u32, elements: u32) {
        let form = self.item(index).form;
        let written = 1 + (elements - 1) * tables.members(form);
        let children =
            self.add_children(tables, index, Content::List, written + u32::from(tables.has(form, flag::TRAILING)));
        for child in children.clone() {
            self.make_up(tables, child);
            self.item_mut(child).omitted = child - children.start == written;
            self.settle(child);
        }
    }

    /// The text with this number that a made-up literal, token or choice can have, and its alternative.
    fn spelling<'t>(&self, tables: &Tables<'t>, index: u32, mut number: u32) -> Option<(Form, &'t str)> {
        let form = self.item(index).form;
        let is_choice = tables.kind(form) == kind::CHOICE;
        for position in 0..if is_choice { tables.members(form) } else { 1 } {
            let (chosen, mut example) = (if is_choice { tables.member(form, position) } else { form }, 0);
            while let Some(text) = tables.example(chosen, example) {
                if number == 0 {
                    return Some((chosen, text));
                }
                (number, example) = (number - 1, example + 1);
            }
            // A token's text may also be a word that, elsewhere, only a literal would match.
            for terminal in if tables.kind(chosen) == kind::TOKEN { tables.terminals() } else { 0..0 } {
                let terminal = tables.terminal(terminal);
                if terminal.flags() & (TerminalFlags::WINS_TIES | TerminalFlags::KEYWORD) == TerminalFlags::WINS_TIES {
                    let Some(fewer) = number.checked_sub(1) else {
                        return Some((chosen, tables.text(terminal.name())));
                    };
                    number = fewer;
                }
            }
        }
        None
    }

    /// Whether the tree leaves an item's text open, with this many ways besides the usual one.
    pub fn has_spelling(&self, tables: &Tables<'_>, index: u32, number: u32) -> bool {
        const MOST_ELEMENTS: u32 = 4;
        let item = self.item(index);
        !tables.has(item.form, flag::VALUED)
            && match item.content {
                Content::List => number < MOST_ELEMENTS,
                Content::Text => self.spelling(tables, index, number).is_some(),
                _ => false,
            }
    }

    /// Writes an item in that way. A list gets so many more elements.
    pub fn respell(&mut self, tables: &Tables<'_>, index: u32, number: u32) {
        self.item_mut(index).omitted = false;
        if self.item(index).content == Content::List {
            self.make_up_list(tables, index, 1 + number);
        } else if let Some((chosen, text)) = self.spelling(tables, index, number) {
            self.set_text(index, chosen, text);
        }
    }

    /// Works out whether an item is empty, given that of its children.
    pub fn settle(&mut self, index: u32) {
        let item = self.item(index);
        let mut empty = item.content != Content::Text || item.omitted || item.start == item.end;
        for child in item.children() {
            empty &= self.items[child as usize].empty;
        }
        self.item_mut(index).empty = empty;
    }

    /// A new item that is a node inside this bracket, and can take the node's place.
    pub fn enclose(&mut self, tables: &Tables<'_>, node: u32, bracket: Form) -> u32 {
        let (inner, index) = (self.item(node), self.items.len() as u32);
        self.items.push(Item { chosen: bracket, empty: false, ..inner });
        for child in self.add_children(tables, index, Content::Sequence, tables.members(bracket)) {
            let form = self.item(child).form;
            if tables.kind(form) == kind::SORT {
                *self.item_mut(child) = Item { form, enclosed: true, ..inner };
            } else {
                self.make_up(tables, child);
            }
        }
        index
    }

    /// The bracket with this index that the printer may put around an item.
    pub fn bracket_for(&self, tables: &Tables<'_>, index: u32, bracket: u32) -> Option<Form> {
        let item = &self.items[index as usize];
        let is_node = item.content == Content::Sequence && tables.kind(item.form) == kind::SORT;
        if !is_node || item.enclosed || tables.has(item.chosen, flag::BRACKET) {
            return None;
        }
        tables.bracket(tables.sort_of(item.form), bracket)
    }

    /// The name of the node that an item is or lies in.
    pub fn name<'t>(&self, tables: &Tables<'t>, index: u32) -> &'t str {
        tables.name_of(self.origins[self.item(index).origin as usize].production)
    }

    pub fn error(&self, tables: &Tables<'_>, kind: PrintErrorKind, index: u32, fault: &str) -> PrintError {
        let span = self.origins[self.item(index).origin as usize].span.clone();
        let place = if span.is_empty() { String::new() } else { format!(" at {span:?}") };
        PrintError::new(kind, span, format!("cannot print `{}`{place}: {fault}", self.name(tables, index)))
    }

    /// Every item that is present or omitted, in the order of the text.
    pub fn marks(&self) -> Vec<Mark> {
        let (mut marks, mut tokens) = (Vec::new(), 0);
        // An item to enter, or the complement of a mark to finish.
        let mut pending: Vec<u32> = vec![0];
        while let Some(next) = pending.pop() {
            if next > NIL / 2 {
                let mark: &mut Mark = &mut marks[!next as usize];
                mark.end = tokens;
                continue;
            }
            let item = self.item(next);
            if item.content != Content::Absent {
                pending.push(!(marks.len() as u32));
                marks.push(Mark { item: next, first: tokens, end: tokens });
                tokens += u32::from(item.content == Content::Text && !item.empty);
                for child in item.children().rev() {
                    pending.push(child);
                }
            }
        }
        marks
    }
}

/// An item and its tokens, by their number in the text.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub item: u32,
    pub first: u32,
    pub end: u32,
}
