//! Makes the outline of a tree, by filling in the literals around its values.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::outline::{Content, Outline};
use super::probe::Probe;
use super::{PrintError, PrintErrorKind};
use crate::error::quoted;
use crate::tables::Tables;
use crate::tables::forms::{Form, flag, kind};
use crate::tree::Converted;

/// A value without others inside it, or the head of one whose members follow it. A tuple has no head.
#[derive(Clone, Copy)]
pub enum Value<'t, 'i> {
    /// A node, by the number that its [`Source`] gives it.
    Node(usize),
    /// The text of a token, a choice or a group.
    Text(&'t str),
    /// The value of a typed token.
    Converted(Converted<'t, 'i>),
    /// Whether an optional is present.
    Present(bool),
    /// The length of a list.
    List(usize),
}

/// A tree to print.
pub trait Source<'t, 'i> {
    /// Lists the values of a node, and returns its variant's index and its span. The root is node 0.
    fn open(&mut self, node: usize, values: &mut Vec<Value<'t, 'i>>) -> (usize, Range<usize>);
}

struct Filler<'p, 'l, 't, 'i> {
    tables: &'l Tables<'l>,
    probe: &'p mut Probe<'l>,
    outline: Outline<'static>,
    /// What is left of the current node's values, last first.
    values: Vec<Value<'t, 'i>>,
    /// The nodes still to open, with their items.
    pending: Vec<(usize, u32)>,
    error: Option<PrintError>,
}

/// The outline, which is only a best effort if there is an error.
pub(super) fn outline<'t, 'i: 't>(
    probe: &mut Probe<'_>,
    sort: usize,
    source: &mut dyn Source<'t, 'i>,
) -> (Outline<'static>, Option<PrintError>) {
    let tables = &probe.language.tables;
    let outline = Outline::new(tables.form_of_sort(sort), "");
    let mut filler = Filler { tables, probe, outline, values: Vec::new(), pending: vec![(0, 0)], error: None };
    while let Some((node, index)) = filler.pending.pop() {
        let (variant, span) = source.open(node, &mut filler.values);
        filler.values.reverse();
        let production = tables.variant(tables.sort_of(filler.outline.item(index).form), variant);
        filler.outline.set_production(index, production, span);
        let first = filler.pending.len();
        filler.fill_parts(index, production);
        filler.pending[first..].reverse();
    }
    (filler.outline, filler.error)
}

impl Filler<'_, '_, '_, '_> {
    fn fill_parts(&mut self, index: u32, sequence: Form) {
        for child in self.outline.add_children(self.tables, index, Content::Sequence, self.tables.members(sequence)) {
            self.fill(child);
        }
    }

    /// It recurses only as deep as groups nest in a production.
    fn fill(&mut self, index: u32) {
        let (tables, form) = (self.tables, self.outline.item(index).form);
        let is_told = tables.has(form, flag::OPTIONAL) && tables.has(form, flag::VALUED | flag::PRESENCE);
        if is_told && !matches!(self.values.pop(), Some(Value::Present(true))) {
            return;
        }
        if !tables.has(form, flag::VALUED) {
            self.outline.make_up(tables, index);
            self.outline.item_mut(index).omitted &= !is_told;
            return;
        }
        if tables.kind(form) == kind::SEQUENCE && !tables.has(form, flag::VERBATIM) {
            return self.fill_parts(index, form);
        }
        match self.values.pop() {
            Some(Value::Node(node)) => self.pending.push((node, index)),
            Some(Value::Text(text)) => {
                let chosen = if tables.kind(form) == kind::CHOICE { self.choose(index, form, text) } else { form };
                self.outline.set_text(index, chosen, text);
            }
            Some(Value::Converted(value)) => self.spell(index, form, value),
            Some(Value::List(length)) => self.fill_list(index, form, length as u32),
            _ => panic!("the printer's tables do not fit the tree"),
        }
    }

    fn fill_list(&mut self, index: u32, form: Form, length: u32) {
        let tables = self.tables;
        if length == 0 {
            if tables.has(form, flag::AT_LEAST_ONE) {
                self.fail(PrintErrorKind::EmptyList, index, "a list that needs an element has none");
            }
            return;
        }
        let trailing = tables.has(form, flag::TRAILING);
        let count = if tables.members(form) == 1 { length } else { 2 * length - u32::from(!trailing) };
        let children = self.outline.add_children(tables, index, Content::List, count);
        for child in children.clone() {
            self.fill(child);
        }
        self.outline.item_mut(children.end - 1).omitted = trailing;
    }

    /// The alternative that a text is: a literal if it is one, as the scanner would have it.
    fn choose(&mut self, index: u32, choice: Form, text: &str) -> Form {
        let tables = self.tables;
        for wanted in [kind::LITERAL, kind::TOKEN] {
            for position in 0..tables.members(choice) {
                let form = tables.member(choice, position);
                if tables.kind(form) == wanted && self.probe.is_whole(form, text) {
                    return form;
                }
            }
        }
        // A token with a lookahead in its pattern matches only in its place.
        for position in 0..tables.members(choice) {
            if tables.kind(tables.member(choice, position)) == kind::TOKEN {
                return tables.member(choice, position);
            }
        }
        self.fail(PrintErrorKind::Token, index, &format!("{} is none of the literals allowed here", quoted(text)));
        tables.member(choice, 0)
    }

    /// Gives a typed token the first text that matches it and converts back to its value.
    fn spell(&mut self, index: u32, form: Form, value: Converted<'_, '_>) {
        const FLOAT_ENDINGS: [&str; 4] = [".0", "e0", ".0e0", "."];
        let shown = value.show();
        let plain = shown.clone().unwrap_or_else(|| format!("{:?}", value.value));
        for attempt in 0.. {
            let text = match attempt {
                0 => plain.clone(),
                1 => format!("{:?}", value.value),
                2..6 => format!("{plain}{}", FLOAT_ENDINGS[attempt - 2]),
                _ => match self.tables.example(form, attempt as u32 - 6) {
                    Some(example) => example.into(),
                    None => break,
                },
            };
            if self.probe.is_whole(form, &text) && value.is_read_from(&text) {
                return self.outline.set_text(index, form, &text);
            }
        }
        self.outline.set_text(index, form, &plain);
        let (text, name) = (quoted(&plain), self.tables.name_of(form));
        // A text that does not match is reported later, since it may match in its place.
        if shown.is_none() {
            let fault = format!("the value {text} has no `Display`; give the token `{name}` a `#[print_with(..)]`");
            self.fail(PrintErrorKind::Token, index, &fault);
        } else if self.probe.is_whole(form, &plain) {
            self.fail(PrintErrorKind::Token, index, &format!("the `{name}` {text} does not convert back to its value"));
        }
    }

    fn fail(&mut self, kind: PrintErrorKind, index: u32, fault: &str) {
        if self.error.is_none() {
            self.error = Some(self.outline.error(self.tables, kind, index, fault));
        }
    }
}
