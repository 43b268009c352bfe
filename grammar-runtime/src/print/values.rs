//! Makes the outline of a tree, by filling in the literals around its values.

mod alternatives;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::outline::{Content, Outline};
use super::reprint::Original;
use super::{PrintError, PrintErrorKind};
use crate::collections::Sorting;
use crate::error::quoted;
use crate::grammar::{Form, Forms};
use crate::spell::Speller;
use crate::tables::forms::{FormFlags, Kind};

/// A value without others inside it, or the head of one whose members follow it. A tuple has no head.
pub enum Value<'t> {
    /// A node, by the number that its [`Source`] gives it.
    Node(usize),
    /// The text of a token, a choice or a group.
    Text(&'t str),
    /// A literal of which the tree has only the place.
    Literal,
    /// The value of a typed token.
    Typed(Box<dyn TypedValue + 't>),
    /// Whether an optional is present.
    Present(bool),
    /// The length of a list.
    List(usize),
    /// Which alternative of a choice it is, if they differ in type.
    Alternative(usize),
}

/// The value of a typed token.
pub trait TypedValue {
    /// What `#[print_with]` or `Display` gives, if there is either.
    fn shown(&self) -> Option<String>;
    /// What `Debug` gives.
    fn debugged(&self) -> String;
    /// Whether a text converts to this value.
    fn comes_from(&self, text: &str) -> bool;
}

/// A tree to print.
pub trait Source<'t> {
    /// Lists the values of a node, and returns its variant's index and its span. The root is node 0.
    fn open(&mut self, node: usize, values: &mut Vec<Value<'t>>) -> (usize, Range<usize>);
}

/// What is left of the current node's values.
type Values<'v, 't> = core::slice::Iter<'v, Value<'t>>;

struct Filler<'p, 'l> {
    forms: Forms<'l>,
    speller: &'p mut Speller<'l>,
    outline: Outline<'l>,
    /// The nodes still to open, with their items.
    pending: Vec<(usize, u32)>,
    /// The item of a node, and one for the same node in a spare alternative.
    twins: Vec<(u32, u32)>,
    error: Option<PrintError>,
    /// The source that the tree was parsed from, and the texts there of the current node's typed tokens.
    original: Option<&'p Original<'p>>,
    spellings: Vec<(Form, VecDeque<&'p str>)>,
}

/// The outline, which is only a best effort if there is an error.
pub(super) fn outline<'l, 't>(
    speller: &mut Speller<'l>,
    sort: usize,
    source: &mut dyn Source<'t>,
    original: Option<&Original<'_>>,
) -> (Outline<'l>, Option<PrintError>) {
    let forms = speller.language.grammar().forms();
    let outline = Outline::new(forms, forms.of_sort(sort), "");
    let mut filler = Filler {
        forms,
        speller,
        outline,
        pending: vec![(0, 0)],
        twins: Vec::new(),
        error: None,
        original,
        spellings: Vec::new(),
    };
    let mut values = Vec::new();
    while let Some((node, index)) = filler.pending.pop() {
        values.clear();
        filler.spellings.clear();
        let (variant, span) = source.open(node, &mut values);
        let values = &mut values.iter();
        filler.outline.set_production(index, forms.variant(filler.outline[index].form, variant), span);
        let first = filler.pending.len();
        filler.outline.add_parts(index).for_each(|child| filler.fill(child, values));
        filler.pending[first..].reverse();
    }
    filler.copy_twins();
    filler.outline.spares.to_mut().order();
    filler.outline.settle_all();
    (filler.outline, filler.error)
}

/// Whether a literal or token matches all of a text. A token that no parse uses matches any.
pub(super) fn is_whole(speller: &mut Speller<'_>, form: Form, text: &str) -> bool {
    let forms = speller.language.grammar().forms();
    let is_exact = forms.kind(form) == Kind::Literal && !forms.has(form, FormFlags::ANY_CASE) && !text.contains('\\');
    if is_exact {
        return forms.name(form) == text;
    }
    forms.terminal(form).is_none_or(|terminal| speller.lies_at(terminal, text, 0..text.len()))
}

impl<'p> Filler<'p, '_> {
    /// The text that a typed token had, if its node had one with this value.
    fn original_spelling(&mut self, index: u32, form: Form, value: &dyn TypedValue) -> Option<&'p str> {
        /// How many tokens are tried. In a list that has not changed, the first is the one.
        const MOST_TRIED: usize = 64;
        let original = self.original?;
        let known = self.spellings.iter().position(|(other, _)| *other == form).unwrap_or_else(|| {
            self.spellings.push((form, original.spellings(original.node(self.outline.origin(index)), form).into()));
            self.spellings.len() - 1
        });
        let texts = &mut self.spellings[known].1;
        let Some(found) = texts.iter().take(MOST_TRIED).position(|text| value.comes_from(text)) else {
            // The first may be the one that has changed, and must not stay in the way of later ones.
            texts.rotate_left(usize::from(texts.len() > MOST_TRIED));
            return None;
        };
        texts.remove(found)
    }

    /// It recurses only as deep as groups nest in a production.
    fn fill(&mut self, index: u32, values: &mut Values<'_, '_>) {
        let (forms, form) = (self.forms, self.outline[index].form);
        let is_told = forms.has(form, FormFlags::OPTIONAL) && forms.has(form, FormFlags::VALUED | FormFlags::PRESENCE);
        if is_told && !matches!(values.next(), Some(Value::Present(true))) {
            return;
        }
        if !forms.has(form, FormFlags::VALUED) {
            self.outline.make_up(index);
            self.outline[index].omitted &= !is_told;
            return;
        }
        if forms.kind(form) == Kind::Either {
            return self.fill_choice(index, values);
        }
        if forms.has(form, FormFlags::ANY_ORDER) {
            return self.fill_clauses(index, values);
        }
        if forms.kind(form) == Kind::Sequence && !forms.has(form, FormFlags::VERBATIM) {
            return self.outline.add_parts(index).for_each(|child| self.fill(child, values));
        }
        match values.next() {
            Some(&Value::Node(node)) => self.pending.push((node, index)),
            Some(Value::Text(text)) => {
                let chosen = if forms.kind(form) == Kind::Choice { self.choose(index, form, text) } else { form };
                self.outline.set_text(index, chosen, text);
            }
            Some(Value::Literal) => {
                self.outline.make_up(index);
                self.outline[index].omitted = false;
            }
            Some(Value::Typed(value)) => self.spell(index, form, &**value),
            Some(&Value::List(length)) => self.fill_list(index, form, length as u32, values),
            _ => panic!("the printer's tables do not fit the tree"),
        }
    }

    /// The tree does not keep the order of the clauses, so they get that of the grammar.
    fn fill_clauses(&mut self, index: u32, values: &mut Values<'_, '_>) {
        let (forms, list) = (self.forms, self.outline.add_room_for_clauses(index));
        for clause in forms.clauses(self.outline[index].form) {
            if !forms.has(clause, FormFlags::PRESENCE) || matches!(values.next(), Some(Value::Present(true))) {
                let part = self.outline.add_clause(list, clause);
                self.fill(part, values);
            }
        }
    }

    fn fill_list(&mut self, index: u32, form: Form, length: u32, values: &mut Values<'_, '_>) {
        let forms = self.forms;
        match forms.length(form) {
            allowed if allowed.allows(length as usize) => {}
            _ if length == 0 => self.fail(PrintErrorKind::EmptyList, index, "a list that needs an element has none"),
            allowed => {
                let fault = format!("a list with the count `{allowed}` has the length {length}");
                self.fail(PrintErrorKind::ListLength, index, &fault);
            }
        }
        if length == 0 {
            return;
        }
        let trailing = forms.has(form, FormFlags::TRAILING);
        let count = if forms.members(form) == 1 { length } else { 2 * length - u32::from(!trailing) };
        let children = self.outline.add_children(index, Content::List, count);
        for child in children.clone() {
            self.fill(child, values);
        }
        self.outline[children.end - 1].omitted = trailing;
    }

    /// The alternative that a text is: a literal if it is one, as the scanner would have it.
    fn choose(&mut self, index: u32, choice: Form, text: &str) -> Form {
        let forms = self.forms;
        let of_kind = |kind| forms.alternatives(choice).filter(move |&form| forms.kind(form) == kind);
        let whole = of_kind(Kind::Literal).chain(of_kind(Kind::Token)).find(|&form| is_whole(self.speller, form, text));
        // A token with a lookahead in its pattern matches only in its place.
        if let Some(form) = whole.or_else(|| of_kind(Kind::Token).next()) {
            return form;
        }
        self.fail(PrintErrorKind::Token, index, &format!("{} is none of the literals allowed here", quoted(text)));
        forms.member(choice, 0)
    }

    /// Gives a typed token the first text that matches it and converts back to its value.
    fn spell(&mut self, index: u32, form: Form, value: &dyn TypedValue) {
        if let Some(text) = self.original_spelling(index, form, value) {
            return self.outline.set_text(index, form, text);
        }
        let shown = value.shown();
        let plain = shown.clone().unwrap_or_else(|| value.debugged());
        let floats = [".0", "e0", ".0e0", "."].into_iter().map(|ending| format!("{plain}{ending}"));
        let own = core::iter::once(plain.clone()).chain(core::iter::once_with(|| value.debugged()));
        for text in own.chain(floats).chain(self.forms.examples(form).map(String::from)) {
            if is_whole(self.speller, form, &text) && value.comes_from(&text) {
                return self.outline.set_text(index, form, &text);
            }
        }
        self.outline.set_text(index, form, &plain);
        let (text, name) = (quoted(&plain), self.forms.name(form));
        // A text that does not match is reported later, since it may match in its place.
        if shown.is_none() {
            let fault = format!("the value {text} has no `Display`; give the token `{name}` a `#[print_with(..)]`");
            self.fail(PrintErrorKind::Token, index, &fault);
        } else if is_whole(self.speller, form, &plain) {
            self.fail(PrintErrorKind::Token, index, &format!("the `{name}` {text} does not convert back to its value"));
        }
    }

    fn fail(&mut self, kind: PrintErrorKind, index: u32, fault: &str) {
        if self.error.is_none() {
            self.error = Some(self.outline.error(kind, index, fault));
        }
    }
}
