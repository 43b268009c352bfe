//! Prints an outline in one way, and asks the parser whether that text reads as the same tree.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::brackets::{self, Conflict, Fault};
use super::choices::{Change, Job};
use super::outline::{Content, Mark, NIL, Outline};
use super::render::Page;
use super::values::is_whole;
use super::{PrintError, PrintErrorKind, derivation};
use crate::collections::Sorting;
use crate::derivation::Derivation;
use crate::error::quoted;
use crate::grammar::Form;
use crate::spell::Seam;
use crate::tables::format::TerminalFlags;
use crate::tables::forms::{FormFlags, Kind};
use crate::{ErrorKind, ParseError};

/// How far a text is from reading as its tree, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    /// A value is no text of its token.
    BadToken,
    /// The masks forbid a node, and no bracket helps.
    Misplaced,
    /// It has a syntax error.
    Rejected,
    /// It has another tree, or several.
    Misread,
    Faithful,
}

/// One text of an outline, and what the parser made of it.
pub(super) struct Attempt {
    pub page: Page,
    pub outcome: Outcome,
    pub error: Option<PrintError>,
    pub marks: Vec<Mark>,
    /// For each gap, those at both ends included, whether something goes wrong there.
    pub troubled: Vec<bool>,
    /// The gap at which the first trouble shows.
    pub first_trouble: u32,
}

impl Job<'_> {
    pub fn attempt(&mut self, changes: &[Change]) -> Attempt {
        let (language, mut outline) = (self.speller.language, self.apply(changes));
        let faults = if self.remarks.is_none() { brackets::add(language.grammar(), &mut outline) } else { Vec::new() };
        let mut attempt = Attempt::new(&outline, self.write(&outline, changes));
        let entry = outline.forms.entry(outline[0].form);
        // Where masks ask for a bracket that there is not, a line that starts far enough left may stand in for it.
        let may_close = language.tables.has_layout() && faults.iter().all(|fault| fault.conflict == Conflict::Mask);
        if let Some(entry) = entry.filter(|_| faults.is_empty() || may_close) {
            self.read(entry, &outline, &mut attempt);
            if !faults.is_empty() && attempt.error.is_some() {
                attempt.error = Some(misplaced(&outline, &faults));
            }
        } else if !faults.is_empty() {
            attempt.misplaced(&outline, &faults);
        }
        if (entry.is_none() || attempt.error.is_some()) && changes.is_empty() && self.remarks.is_none() {
            self.check_tokens(&outline, &mut attempt);
        }
        attempt
    }

    /// The text of a page that was written in some other way, if it reads as the outline of a `pub` sort.
    pub fn confirm(&self, outline: &Outline<'_>, page: Page) -> Result<String, PrintError> {
        let mut attempt = Attempt::new(outline, page);
        self.read(outline.forms.entry(outline[0].form).expect("only a `pub` sort is parsed"), outline, &mut attempt);
        attempt.error.map_or(Ok(attempt.page.text), Err)
    }

    fn read(&self, entry: usize, outline: &Outline<'_>, attempt: &mut Attempt) {
        match self.speller.language.derive(entry, &attempt.page.text, false) {
            Ok(parsed) => self.compare(outline, attempt, &parsed),
            Err(error) => attempt.rejected(outline, &error),
        }
    }

    /// Finds a value that is no text of its token, neither alone nor in its place.
    fn check_tokens(&mut self, outline: &Outline<'_>, attempt: &mut Attempt) {
        let (grammar, forms, page) = (self.speller.language.grammar(), outline.forms, &attempt.page);
        for mark in &attempt.marks {
            let item = outline[mark.item];
            if item.content != Content::Text || item.omitted || forms.kind(item.chosen) == Kind::Sequence {
                continue;
            }
            let (text, start) = (outline.text_of(mark.item), page.start_of(mark.first));
            let is_in_place = |terminal| {
                // A lookahead in its pattern may only want other gaps, which the search finds.
                self.speller.lies_at(terminal, &page.text, start..start + text.len())
                    || (attempt.error.is_some()
                        && self.can_precede(terminal, text, &page.text[page.start_of(mark.end)..]))
            };
            if forms.terminal(item.chosen).is_some_and(is_in_place) || is_whole(&mut self.speller, item.chosen, text) {
                continue;
            }
            let is_keyword = |terminal| {
                grammar.is(terminal, TerminalFlags::KEYWORD)
                    && grammar.literal(terminal).is_some_and(|word| word.eq_ignore_ascii_case(text))
            };
            let (found, name) = (quoted(text), forms.name(item.chosen));
            let fault = match forms.kind(item.chosen) {
                Kind::Literal => format!("{found} is not the literal {}", quoted(name)),
                _ if grammar.terminals().any(is_keyword) => format!("{found} is a keyword, and so no `{name}`"),
                _ => format!("{found} does not match the token `{name}`"),
            };
            return attempt.fail(Outcome::BadToken, outline.error(PrintErrorKind::Token, mark.item, &fault));
        }
    }

    /// Whether a token matches with some filler before the `rest` of a text, or before that without its white space.
    fn can_precede(&mut self, terminal: u16, token: &str, rest: &str) -> bool {
        let dense: String = rest.chars().filter(|it| !it.is_whitespace()).take(32).collect();
        let fillers: Vec<String> = (0..).map_while(|number| self.speller.filler(number)).collect();
        let mut fits = |rest| fillers.iter().any(|gap| self.speller.fits(&Seam::new(terminal, token, rest), gap));
        fits(rest) || fits(&dense)
    }

    fn compare(&self, outline: &Outline<'_>, attempt: &mut Attempt, parsed: &Derivation) {
        let (grammar, page) = (self.speller.language.grammar(), &attempt.page);
        let mut groups = outline.items.iter().filter(|item| item.content == Content::Sequence);
        let verbatim = !groups.any(|item| outline.forms.has(item.form, FormFlags::VERBATIM));
        let parsed = derivation::outline(grammar, outline[0].form, parsed, &page.text, verbatim);
        let (mut marks, parsed_marks) = (attempt.marks.clone(), parsed.marks());
        marks.retain(|mark| !outline[mark.item].omitted);
        let tokens = parsed_marks.iter().map(|mark| &parsed[mark.item]).filter(|item| item.is_token());
        let tokens: Vec<(u32, u32)> = tokens.map(|item| (item.start, item.end)).collect();
        let (ours, mut theirs) =
            (signatures(outline, &marks, &page.tokens), signatures(&parsed, &parsed_marks, &tokens));
        if ours == theirs {
            return;
        }
        theirs.order();
        let mut guilty = marks[0];
        for (signature, &mark) in ours.iter().zip(&marks) {
            if theirs.binary_search(signature).is_err() {
                guilty = if mark.end <= attempt.first_trouble && mark.end - mark.first > 1 { mark } else { guilty };
                attempt.blame([mark.first, mark.end], mark.end);
            }
        }
        let page = &attempt.page;
        let text = quoted(page.text[page.start_of(guilty.first)..page.start_of(guilty.end)].trim_end());
        let fault = format!("{text} would be read as something else");
        attempt.fail(Outcome::Misread, outline.error(PrintErrorKind::Misread, guilty.item, &fault));
    }
}

/// What tells trees apart: the bytes, the symbol and the production of each item.
fn signatures(outline: &Outline<'_>, marks: &[Mark], tokens: &[(u32, u32)]) -> Vec<(u32, u32, Form, Form)> {
    let signature = |mark: &Mark| {
        let item = &outline[mark.item];
        let (start, end) =
            if item.empty { (0, 0) } else { (tokens[mark.first as usize].0, tokens[mark.end as usize - 1].1) };
        (start, end, item.form, if item.content == Content::Text { item.form } else { item.chosen })
    };
    marks.iter().map(signature).collect()
}

impl Attempt {
    fn new(outline: &Outline<'_>, page: Page) -> Self {
        let (marks, troubled) = (outline.marks(), vec![false; page.tokens.len() + 1]);
        Self { page, outcome: Outcome::Faithful, error: None, marks, troubled, first_trouble: NIL }
    }

    fn fail(&mut self, outcome: Outcome, error: PrintError) {
        (self.outcome, self.error) = (outcome, Some(error));
    }

    /// Notes trouble at some gaps, which shows at another.
    fn blame(&mut self, gaps: impl IntoIterator<Item = u32>, shows_at: u32) {
        for gap in gaps {
            if let Some(troubled) = self.troubled.get_mut(gap as usize) {
                *troubled = true;
            }
        }
        self.first_trouble = self.first_trouble.min(shows_at);
    }

    fn rejected(&mut self, outline: &Outline<'_>, error: &ParseError) {
        let token_at = |offset: usize| self.page.tokens.partition_point(|token| (token.0 as usize) < offset) as u32;
        let (first, end) = (token_at(error.span().start), token_at(error.span().end));
        let is_syntax = error.kind() == ErrorKind::Syntax;
        // What misleads the parser often lies a little before the token that it stops at.
        let (gaps, shows_at) =
            if is_syntax { (first.saturating_sub(3)..=first + 1, first) } else { (first..=end, end) };
        self.blame(gaps, shows_at);
        let guilty = self.marks.iter().rfind(|mark| mark.first <= first && end.max(first + 1) <= mark.end);
        let fault = format!("its text would not parse: {}", error.message());
        let error = outline.error(PrintErrorKind::Misread, guilty.map_or(0, |mark| mark.item), &fault);
        self.fail(if is_syntax { Outcome::Rejected } else { Outcome::Misread }, error);
    }

    /// The faults come last in the text first.
    fn misplaced(&mut self, outline: &Outline<'_>, faults: &[Fault]) {
        let mut is_guilty = vec![false; outline.items.len()];
        faults.iter().for_each(|fault| is_guilty[fault.item as usize] = true);
        for mark in self.marks.clone().into_iter().filter(|mark| is_guilty[mark.item as usize]) {
            self.blame([mark.first, mark.end], mark.end);
        }
        self.fail(Outcome::Misplaced, misplaced(outline, faults));
    }
}

/// The error for the first of the faults in the text.
fn misplaced(outline: &Outline<'_>, faults: &[Fault]) -> PrintError {
    let (forms, Fault { conflict, item, other, .. }) = (outline.forms, faults[faults.len() - 1]);
    let place = match conflict {
        Conflict::Follower if other == NIL => "at the end of the text".into(),
        Conflict::Follower => format!("before {}", quoted(outline.text_of(other))),
        Conflict::Mask if other != NIL => format!("at this place in `{}`", outline.name(other)),
        _ => "at this place".into(),
    };
    let mut nodes = outline.items.iter().filter(|it| forms.kind(it.form) == Kind::Sort);
    let sort = nodes.find(|it| it.origin == outline[item].origin).map_or(outline[0].form, |node| node.form);
    let remedy = match forms.bracket(sort, 0) {
        Some(_) => "no bracket helps".into(),
        None => format!("`{}` has no bracket", forms.name(sort)),
    };
    let fault = format!("it cannot stand {place}, and {remedy}");
    outline.error(PrintErrorKind::Misplaced, item, &fault)
}
