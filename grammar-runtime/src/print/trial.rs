//! Prints an outline in one way, and asks the parser whether that text reads as the same tree.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::brackets::{self, Conflict, Fault};
use super::comments::Remarks;
use super::derivation::Derivation;
use super::document::{Document, gap};
use super::outline::{Content, Mark, NIL, Outline};
use super::probe::Probe;
use super::render::{Page, render};
use super::spacing::{self, Style};
use super::{PrintError, PrintErrorKind};
use crate::collections::Sorting;
use crate::error::quoted;
use crate::tables::format::{NONE, TerminalFlags};
use crate::tables::forms::{flag, hint, kind};
use crate::{ErrorKind, ParseError};

/// An outline to print.
pub(super) struct Job<'j, 'l> {
    pub probe: &'j mut Probe<'l>,
    pub outline: &'j Outline<'j>,
    pub sort: usize,
    pub remarks: &'j Remarks<'j>,
    pub width: usize,
    /// Whether the tokens are given, so that only the gaps are open.
    pub is_derived: bool,
}

/// A change to the usual text of an item that leaves the tree as it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    /// The bracket with this index goes around it.
    Bracket(u32),
    /// It is written although it could be omitted.
    Write,
    /// The gap before it has a blank if it would have none, and the other way round.
    Blank,
    /// A line begins with it.
    Line,
    /// It is written in the way with this number.
    Spelling(u32),
    /// The gap before it, or for the root the one at the end, holds just the filler with this number.
    Gap(u32),
    /// That gap holds what it does in the source.
    SourceGap,
}

/// Changes, each with its item.
pub(super) type Changes = Vec<(u32, Change)>;

/// How far a text is from reading as its tree, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    BadToken,
    Misplaced,
    Rejected,
    Misread,
    Faithful,
}

pub(super) struct Trial {
    pub page: Page,
    pub outcome: Outcome,
    pub error: Option<PrintError>,
    pub marks: Vec<Mark>,
    /// For each gap, those at both ends included, whether something goes wrong there.
    pub troubled: Vec<bool>,
    /// The gap at which the first trouble shows.
    pub focus: u32,
    /// The same, counting only the tokens that every trial has.
    pub progress: u32,
}

impl Job<'_, '_> {
    /// Lays an outline out, with any [`Change`]s to its gaps.
    pub fn write(&mut self, outline: &Outline<'_>, style: Style, changes: &[(u32, Change)]) -> Page {
        let mut document = Document::new(&self.probe.language.tables, outline);
        spacing::settle(self.probe, outline, &mut document, style);
        for &(item, change) in changes {
            for piece in
                if matches!(change, Change::Blank | Change::Line) { &mut document.pieces[1..] } else { &mut [] }
            {
                if piece.item == item && piece.gap & gap::TIGHT == 0 {
                    piece.gap ^= if change == Change::Blank { gap::BLANK } else { hint::LINE };
                    piece.group = NIL;
                }
            }
        }
        let width = match style {
            Style::Wide => usize::MAX,
            Style::Narrow => 0,
            _ => self.width,
        };
        let page = render(self.probe, outline, &document, self.remarks, width);
        let has_own_gaps = changes.iter().any(|(_, change)| matches!(change, Change::Gap(_) | Change::SourceGap));
        let usual = (style == Style::Bare).then_some(Change::Gap(0));
        if has_own_gaps || usual.is_some() { self.refill(outline, &document, &page, usual, changes) } else { page }
    }

    /// The page with the gaps that changes prescribe, and the `usual` one in all others.
    fn refill(
        &self,
        outline: &Outline<'_>,
        document: &Document,
        page: &Page,
        usual: Option<Change>,
        changes: &[(u32, Change)],
    ) -> Page {
        let mut gaps = alloc::vec![usual; outline.items.len()];
        for &(item, change) in changes {
            if let (Some(gap), Change::Gap(_) | Change::SourceGap) = (gaps.get_mut(item as usize), change) {
                *gap = Some(change);
            }
        }
        let (mut text, mut starts) = (String::new(), Vec::new());
        // Where the last token ends, on the page and in the source.
        let (mut end, mut source_end) = (0, 0);
        for index in 0..=document.pieces.len() {
            let (item, start, source) = match document.pieces.get(index) {
                Some(piece) => {
                    let item = outline.item(piece.item);
                    (piece.item, page.starts[index] as usize, item.start as usize..item.end as usize)
                }
                None => (0, page.text.len(), outline.text.len()..outline.text.len()),
            };
            match gaps[item as usize] {
                Some(Change::Gap(number)) => self.probe.filler(number, &mut text),
                Some(_) => text.push_str(&outline.text[source_end..source.start]),
                None => text.push_str(&page.text[end..start]),
            }
            starts.push(text.len() as u32);
            (end, source_end) = (start + source.len(), source.end);
            text.push_str(&outline.text[source]);
        }
        starts.pop();
        Page { text, starts }
    }

    pub fn trial(&mut self, style: Style, changes: &[(u32, Change)]) -> Trial {
        let (language, base) = (self.probe.language, self.outline);
        let (tables, mut outline) = (&language.tables, base.draft());
        let mut faults = Vec::new();
        if !self.is_derived {
            self.apply(&mut outline, changes);
            faults = brackets::add(language, &mut outline);
        }
        let (page, marks) = (self.write(&outline, style, changes), outline.marks());
        let (outcome, troubled) = (Outcome::Faithful, Vec::new());
        let mut trial = Trial { page, outcome, error: None, marks, troubled, focus: NIL, progress: 0 };
        trial.troubled.resize(trial.page.starts.len() + 1, false);

        let entry = tables.entry_of(tables.sort_of(outline.item(0).form));
        if let Some(&(_, first)) = faults.last() {
            trial.blame_items(&outline, &faults);
            trial.fail(Outcome::Misplaced, self.misplaced(&outline, first));
        } else if entry != NONE {
            match Derivation::parse(language, entry.into(), &trial.page.text, true) {
                Ok(derivation) => self.compare(&outline, &mut trial, &derivation),
                Err(error) => self.rejected(&outline, &mut trial, &error),
            }
        }
        if (entry == NONE || trial.error.is_some()) && changes.is_empty() && !self.is_derived {
            self.check_tokens(&outline, &mut trial);
        }
        // A made-up list counts as one token, since the search may make it longer.
        let mut counted = 0;
        for mark in if trial.error.is_some() { &trial.marks[..] } else { &[] } {
            let Some(item) = base.items.get(mark.item as usize) else { continue };
            let is_made_up = item.content == Content::List && !tables.has(item.form, flag::VALUED);
            if (is_made_up || item.content == Content::Text) && !item.empty && mark.first >= counted {
                trial.progress += u32::from(mark.end <= trial.focus);
                counted = mark.end;
            }
        }
        trial
    }

    fn apply(&self, outline: &mut Outline<'_>, changes: &[(u32, Change)]) {
        let tables = &self.probe.language.tables;
        for &(item, change) in changes {
            match change {
                _ if item as usize >= outline.items.len() => {}
                Change::Write => outline.item_mut(item).omitted = false,
                Change::Spelling(number) if outline.has_spelling(tables, item, number) => {
                    outline.respell(tables, item, number);
                }
                _ => {}
            }
        }
        let mut brackets = alloc::vec![NIL; if changes.is_empty() { 0 } else { outline.items.len() }];
        for &(item, change) in changes {
            if let Change::Bracket(bracket) = change {
                brackets[item as usize] = bracket;
            }
        }
        for index in (0..brackets.len() as u32).rev() {
            outline.settle(index);
            if let Some(bracket) = outline.bracket_for(tables, index, brackets[index as usize]) {
                let enclosing = outline.enclose(tables, index, bracket);
                *outline.item_mut(index) = outline.item(enclosing);
            }
        }
    }

    /// Finds a value that is no text of its token, neither alone nor in its place.
    fn check_tokens(&mut self, outline: &Outline<'_>, trial: &mut Trial) {
        let tables = &self.probe.language.tables;
        for mark in &trial.marks {
            let item = outline.item(mark.item);
            if item.content != Content::Text || item.omitted || tables.kind(item.chosen) == kind::SEQUENCE {
                continue;
            }
            let (text, start) = (outline.text_of(mark.item), trial.start_of(mark.first));
            if self.probe.is_whole(item.chosen, text)
                || (!item.empty && self.probe.lies_at(item.chosen, &trial.page.text, start, start + text.len()))
            {
                continue;
            }
            // A lookahead in its pattern may only want other gaps, which the search finds where the parser judges.
            let rest = &trial.page.text[trial.start_of(mark.end)..];
            if trial.error.is_some() && self.probe.can_precede(item.chosen, text, rest) {
                continue;
            }
            let is_keyword = |terminal: u16| {
                let terminal = tables.terminal(terminal);
                terminal.flags().contains(TerminalFlags::KEYWORD)
                    && tables.text(terminal.name()).eq_ignore_ascii_case(text)
            };
            let (found, name) = (quoted(text), tables.name_of(item.chosen));
            let fault = match tables.kind(item.chosen) {
                kind::LITERAL => format!("{found} is not the literal {}", quoted(name)),
                _ if tables.terminals().any(is_keyword) => format!("{found} is a keyword, and so no `{name}`"),
                _ => format!("{found} does not match the token `{name}`"),
            };
            return trial.fail(Outcome::BadToken, outline.error(tables, PrintErrorKind::Token, mark.item, &fault));
        }
    }

    fn misplaced(&self, outline: &Outline<'_>, fault: Fault) -> PrintError {
        let tables = &self.probe.language.tables;
        let place = match fault.conflict {
            Conflict::Follower if fault.other == NIL => "at the end of the text".into(),
            Conflict::Follower => format!("before {}", quoted(outline.text_of(fault.other))),
            Conflict::Mask if fault.other != NIL => format!("at this place in `{}`", outline.name(tables, fault.other)),
            _ => "at this place".into(),
        };
        let mut node = outline.item(fault.item);
        for item in if tables.kind(node.form) == kind::SORT { &[] } else { &outline.items[..] } {
            if item.origin == node.origin && tables.kind(item.form) == kind::SORT {
                node = *item;
            }
        }
        let remedy: String = match tables.bracket(tables.sort_of(node.form), 0) {
            Some(_) => "no bracket helps".into(),
            None => format!("`{}` has no bracket", tables.name_of(node.form)),
        };
        outline.error(tables, PrintErrorKind::Misplaced, fault.item, &format!("it cannot stand {place}, and {remedy}"))
    }

    fn rejected(&self, outline: &Outline<'_>, trial: &mut Trial, error: &ParseError) {
        let token_at = |offset: usize| trial.page.starts.partition_point(|&start| (start as usize) < offset) as u32;
        let (first, end) = (token_at(error.span().start), token_at(error.span().end));
        let is_syntax = error.kind() == ErrorKind::Syntax;
        // What misleads the parser often lies a little before the token that it stops at.
        for gap in if is_syntax { first.saturating_sub(3)..=first + 1 } else { first..=end } {
            trial.blame(gap, if is_syntax { first } else { end });
        }
        let mut guilty = 0;
        for mark in &trial.marks {
            if mark.first <= first && end.max(first + 1) <= mark.end {
                guilty = mark.item;
            }
        }
        let fault = format!("its text would not parse: {}", error.message());
        let error = outline.error(&self.probe.language.tables, PrintErrorKind::Misread, guilty, &fault);
        trial.fail(if is_syntax { Outcome::Rejected } else { Outcome::Misread }, error);
    }

    fn compare(&self, outline: &Outline<'_>, trial: &mut Trial, derivation: &Derivation<'_>) {
        let tables = &self.probe.language.tables;
        let has_verbatim =
            |item: &super::outline::Item| item.content == Content::Sequence && tables.has(item.form, flag::VERBATIM);
        let parsed = derivation.outline(self.sort, &trial.page.text, !outline.items.iter().any(has_verbatim));
        let ours = signatures(outline, &trial.marks, Some(&trial.page.starts));
        let mut theirs = signatures(&parsed, &parsed.marks(), None);
        if ours.len() == theirs.len() && (0..ours.len()).all(|index| ours[index][..4] == theirs[index][..4]) {
            return;
        }
        theirs.order();
        let mut guilty = trial.marks[0];
        for signature in &ours {
            let found = theirs.get(theirs.partition_point(|other| other[..4] < signature[..4]));
            if found.is_none_or(|other| other[..4] != signature[..4]) {
                let mark = trial.marks[signature[4] as usize];
                guilty = if mark.end <= trial.focus && mark.end - mark.first > 1 { mark } else { guilty };
                trial.blame(mark.first, mark.end);
                trial.blame(mark.end, mark.end);
            }
        }
        let text = quoted(trial.page.text[trial.start_of(guilty.first)..trial.start_of(guilty.end)].trim_end());
        let fault = format!("{text} would be read as something else");
        trial.fail(Outcome::Misread, outline.error(tables, PrintErrorKind::Misread, guilty.item, &fault));
    }
}

/// What tells trees apart: the symbol, production and bytes of each item. Last comes the number of its mark.
fn signatures(outline: &Outline<'_>, marks: &[Mark], starts: Option<&[u32]>) -> Vec<[u32; 5]> {
    let mut spans: Vec<(u32, u32)> = Vec::new();
    for mark in marks {
        let item = outline.item(mark.item);
        if item.content == Content::Text && !item.empty {
            let start = starts.map_or(item.start, |starts| starts[spans.len()]);
            spans.push((start, start + item.end - item.start));
        }
    }
    let mut signatures = Vec::with_capacity(marks.len());
    for (index, mark) in marks.iter().enumerate() {
        let item = outline.item(mark.item);
        let (start, end) =
            if item.empty { (0, 0) } else { (spans[mark.first as usize].0, spans[mark.end as usize - 1].1) };
        if !item.omitted {
            signatures.push([
                start,
                end,
                item.form,
                if item.content == Content::Text { 0 } else { item.chosen },
                index as u32,
            ]);
        }
    }
    signatures
}

impl Trial {
    fn start_of(&self, token: u32) -> usize {
        self.page.starts.get(token as usize).map_or(self.page.text.len(), |&start| start as usize)
    }

    fn fail(&mut self, outcome: Outcome, error: PrintError) {
        (self.outcome, self.error) = (outcome, Some(error));
    }

    /// Notes trouble at a gap, which shows at another.
    fn blame(&mut self, gap: u32, shows_at: u32) {
        if let Some(troubled) = self.troubled.get_mut(gap as usize) {
            *troubled = true;
        }
        self.focus = self.focus.min(shows_at);
    }

    fn blame_items(&mut self, outline: &Outline<'_>, faults: &[(u32, Fault)]) {
        let mut is_guilty = alloc::vec![false; outline.items.len()];
        for (_, fault) in faults {
            is_guilty[fault.item as usize] = true;
        }
        for index in 0..self.marks.len() {
            let mark = self.marks[index];
            if is_guilty[mark.item as usize] {
                self.blame(mark.first, mark.end);
                self.blame(mark.end, mark.end);
            }
        }
    }
}
