//! What a tree leaves open about its text, and the text for some choices.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::comments::Remarks;
use super::document::{Document, Gap};
use super::outline::{Content, NIL, Outline};
use super::render::{Page, render};
use super::spacing::{self, Style};
use crate::grammar::{Form, Grammar};
use crate::spell::Speller;
use crate::tables::format::TerminalFlags;
use crate::tables::forms::{FormFlags, Hints, Kind};

/// How many more elements than it needs a list may get if the tree does not keep them.
const MOST_ADDED_ELEMENTS: u32 = 3;

/// How many orders of the clauses of an `any_order` are tried.
const MOST_ORDERS: u32 = 32;

/// A way to write an item, other than the usual one, that leaves the tree as it is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Choice {
    /// For the root, the style of all gaps.
    Style(Style),
    /// The bracket with this number goes around it.
    Bracket(u32),
    /// It is written although it could be omitted, with the spelling of this number. A list has so many more elements,
    /// a choice another alternative, and clauses another order.
    Spelling(u32),
    /// What the gap before it holds. For the root, that is the gap at the end.
    Gap(Filling),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Filling {
    /// A blank if it would have none, and the other way round.
    ToggleBlank,
    /// The same for a line break.
    ToggleLine,
    /// Just the speller's filler with this number.
    Filler(usize),
    /// What it holds in the source.
    Source,
}

/// A choice for an item. Of two about the same thing, the later one counts.
pub(super) type Change = (u32, Choice);

/// An outline to print.
pub(super) struct Job<'j> {
    pub speller: Speller<'j>,
    pub outline: &'j Outline<'j>,
    /// What the source has between its tokens. With a source the tokens are given, and only the gaps are open.
    pub remarks: Option<&'j Remarks<'j>>,
    pub width: usize,
}

impl<'j> Job<'j> {
    /// The outline with the spellings and brackets that were chosen.
    pub fn apply(&self, changes: &[Change]) -> Outline<'j> {
        let (grammar, mut outline) = (self.speller.language.grammar(), self.outline.draft());
        let mut brackets = Vec::new();
        for &(item, choice) in changes {
            match choice {
                Choice::Spelling(number) if has_spelling(grammar, &outline, item, number) => {
                    outline[item].omitted = false;
                    match spelling(grammar, outline[item].form, number) {
                        _ if number == 0 && is_line_end(self.outline, item) => outline.make_up_alternative(item, 1),
                        _ if number == 0 => {}
                        Some((chosen, text)) => outline.set_text(item, chosen, text),
                        None if outline.forms.has(outline[item].form, FormFlags::CLAUSES) => {
                            outline.reorder(item, number)
                        }
                        None if outline[item].content == Content::List => outline.make_up_list(item, number),
                        None => match outline.spare(item, number) {
                            Some(spare) => outline[item] = outline[spare],
                            None => outline.make_up_alternative(item, number),
                        },
                    }
                }
                Choice::Bracket(number) => {
                    brackets.resize(self.outline.items.len(), NIL);
                    brackets[item as usize] = number;
                }
                _ => {}
            }
        }
        if !changes.is_empty() {
            brackets.resize(outline.items.len(), NIL);
        }
        for index in (0..brackets.len() as u32).rev() {
            outline.settle(index);
            if let Some(bracket) = outline.bracket_for(index, brackets[index as usize]) {
                let enclosing = outline.enclose(index, bracket);
                outline[index] = outline[enclosing];
            }
        }
        outline
    }

    /// Lays an outline out, with the gaps that were chosen.
    pub fn write(&mut self, outline: &Outline<'_>, changes: &[Change]) -> Page {
        // No parse can confirm the text of a sort that is not `pub`.
        let mut style = if outline.forms.entry(outline[0].form).is_some() { Style::Usual } else { Style::Careful };
        let is_usual = changes.is_empty() && self.remarks.is_none_or(|remarks| remarks.frozen.is_empty());
        let mut fillings = vec![None; if is_usual { 0 } else { outline.items.len() }];
        for &(item, choice) in changes {
            match (choice, fillings.get_mut(item as usize)) {
                (Choice::Style(chosen), _) => style = chosen,
                (Choice::Gap(filling), Some(slot)) => *slot = Some(filling),
                _ => {}
            }
        }
        let mut document = Document::new(outline);
        spacing::settle(&mut self.speller, outline, &mut document, style, self.remarks.is_some());
        let given = if fillings.is_empty() { Vec::new() } else { self.fill(outline, &mut document, &fillings) };
        let width = match style {
            Style::Wide => usize::MAX,
            Style::Narrow => 0,
            _ => self.width,
        };
        render(&mut self.speller, outline, &document, self.remarks.unwrap_or(&Remarks::default()), &given, width)
    }

    /// Puts the toggles into the document, and returns the text of each gap whose filling gives one.
    fn fill(
        &self,
        outline: &Outline<'_>,
        document: &mut Document,
        fillings: &[Option<Filling>],
    ) -> Vec<Option<String>> {
        let (mut given, mut end) = (Vec::new(), 0);
        for index in 0..=document.pieces.len() {
            let piece = document.pieces.get_mut(index);
            let item = piece.as_ref().map_or(0, |piece| piece.item);
            let start = if item == 0 { outline.text.len() } else { outline[item].start as usize };
            let is_frozen = self.remarks.is_some_and(|remarks| remarks.frozen.get(index) == Some(&true));
            given.push(match (if is_frozen { Some(Filling::Source) } else { fillings[item as usize] }, piece) {
                (Some(Filling::Filler(number)), _) => self.speller.filler(number),
                (Some(Filling::Source), _) => Some(outline.text[end..start].into()),
                (Some(toggle), Some(piece)) if index > 0 && !piece.gap.contains(Gap::TIGHT) => {
                    match toggle {
                        Filling::ToggleBlank => piece.gap.toggle(Gap::BLANK),
                        _ => piece.hints.toggle(Hints::LINE),
                    }
                    piece.group = NIL;
                    None
                }
                _ => None,
            });
            end = outline[item].end as usize;
        }
        given
    }
}

/// Whether [`Choice::Spelling`] with this number applies to an item.
pub(super) fn has_spelling(grammar: Grammar<'_>, outline: &Outline<'_>, index: u32, number: u32) -> bool {
    match outline.items.get(index as usize) {
        Some(item) if number == 0 => item.omitted || is_line_end(outline, index),
        Some(item) if outline.forms.has(item.form, FormFlags::CLAUSES) => {
            number < (1..=item.children().len() as u32).fold(1, |orders, factor| MOST_ORDERS.min(orders * factor))
        }
        Some(item) if !outline.forms.has(item.form, FormFlags::VALUED) => match item.content {
            Content::List => {
                let length = outline.forms.length(item.form).non_empty();
                number <= MOST_ADDED_ELEMENTS && length.allows(length.least + number as usize)
            }
            Content::Text => spelling(grammar, item.form, number).is_some(),
            _ => outline.forms.kind(item.form) == Kind::Either && number < 2 * outline.forms.members(item.form),
        },
        _ => outline.spare(index, number).is_some(),
    }
}

/// Whether an item is a choice that could have a token in place of its line break, just as if that were omitted.
fn is_line_end(outline: &Outline<'_>, index: u32) -> bool {
    outline.items.get(index as usize).is_some_and(|item| {
        outline.forms.has(item.chosen, FormFlags::ONLY_BREAKS)
            && !outline.forms.has(item.form, FormFlags::VALUED)
            && !item.omitted
    })
}

/// The text with this number that a literal, token or choice can have, and the alternative that it belongs to.
fn spelling(grammar: Grammar<'_>, form: Form, number: u32) -> Option<(Form, &str)> {
    let (forms, mut all) = (grammar.forms(), Vec::new());
    for chosen in forms.alternatives(form).filter(|&it| matches!(forms.kind(it), Kind::Literal | Kind::Token)) {
        all.extend(forms.examples(chosen).map(|text| (chosen, text)));
        // A token's text may also be a word that, elsewhere, only a literal would match.
        for terminal in grammar.terminals().filter(|_| forms.kind(chosen) == Kind::Token) {
            if grammar.is(terminal, TerminalFlags::WINS_TIES) && !grammar.is(terminal, TerminalFlags::KEYWORD) {
                all.extend(grammar.literal(terminal).map(|text| (chosen, text)));
            }
        }
    }
    all.get(number as usize).copied()
}
