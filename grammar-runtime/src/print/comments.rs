//! Finds the comments and the blank lines of a source.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::outline::Outline;
use crate::error::position::is_line_break;
use crate::spell::{Seam, Speller};
use crate::tables::forms::Kind;

/// Layout that is not only white space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comment<'i> {
    text: &'i str,
    start: usize,
}

impl<'i> Comment<'i> {
    /// What a skip has matched from `start` on, unless that is only white space.
    pub(super) fn trimmed(layout: &'i str, start: usize) -> Option<Self> {
        let rest = layout.trim_start();
        (!rest.is_empty()).then(|| Self { text: rest.trim_end(), start: start + layout.len() - rest.len() })
    }

    pub(super) fn new(source: &'i str, span: Range<usize>) -> Self {
        Self { start: span.start, text: &source[span] }
    }

    /// What a `skip` matched, without white space at its ends.
    pub fn text(&self) -> &'i str {
        self.text
    }

    /// Where that lies in the source.
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// A comment or a token, with the layout that leads up to it.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// How many lines end directly before it.
    pub breaks: u32,
    /// If any do, how much white space its own line begins with.
    pub indentation: u32,
    /// For a token, the end of the comments before it in [`Remarks::comments`].
    pub comments: u32,
    /// Whether it is a comment only at the very start of a line, as a `#line` directive is.
    pub stays_left: bool,
    /// For a comment of several lines, the column in which it starts.
    pub column: Option<u32>,
    /// Whether it is a comment that stands directly under one that follows code, and so goes on with it.
    pub continues: bool,
}

/// What a source has between its tokens.
#[derive(Default)]
pub(super) struct Remarks<'i> {
    pub comments: Vec<Comment<'i>>,
    pub of_comments: Vec<Place>,
    /// One for each token, and one for the end of the source.
    pub of_tokens: Vec<Place>,
    /// The ending for all lines: that after the first token that [takes a return](takes_return), since the formatter
    /// cannot change it, or else the first in the layout.
    pub line_ending: Option<&'static str>,
    pub has_byte_order_mark: bool,
    /// Which gaps stay as they are, if any does.
    pub frozen: Vec<bool>,
    /// Whether a `\r` ends a line by itself. If not, it is a part of the next line ending.
    has_lone_returns: bool,
}

impl<'i> Remarks<'i> {
    pub fn new(speller: &mut Speller<'_>, outline: &Outline<'_>, source: &'i str) -> Self {
        let has_lone_returns = speller.layout_end("\r", 0).is_some();
        let mut remarks =
            Self { has_byte_order_mark: source.starts_with('\u{feff}'), has_lone_returns, ..Self::default() };
        let mut at = if remarks.has_byte_order_mark { '\u{feff}'.len_utf8() } else { 0 };
        let (mut is_open, mut fixed) = (source.contains('\r'), None);
        for mark in outline.marks().into_iter().filter(|mark| outline[mark.item].is_token()) {
            remarks.read_gap(speller, source, at, outline[mark.item].start as usize);
            at = outline[mark.item].end as usize;
            let has_return = source[..at].ends_with('\r');
            if is_open && (has_return || source[at..].starts_with('\n')) && takes_return(speller, outline, mark.item) {
                (is_open, fixed) = (false, Some(if has_return { "\r\n" } else { "\n" }));
            }
        }
        remarks.read_gap(speller, source, at, source.len());
        remarks.line_ending = fixed.or(remarks.line_ending).filter(|ending| speller.layout_end(ending, 0).is_some());
        remarks
    }

    fn read_gap(&mut self, speller: &mut Speller<'_>, source: &'i str, mut at: usize, end: usize) {
        let (gap_start, mut blank_from) = (at, at);
        // The start of the last comment, if that follows code or goes on with one that does.
        let mut remark = None;
        let last_comment_end = at + source[at..end].trim_end().len();
        while at < last_comment_end {
            let next = speller.layout_end(source, at).filter(|&next| next > at).map_or(end, |next| next.min(end));
            if let Some(comment) = Comment::trimmed(&source[at..next], at) {
                let place = self.place(&source[blank_from..comment.start]);
                let is_at_margin = place.indentation == 0 && (place.breaks > 0 || comment.start == 0);
                let stays_left = is_at_margin && !may_be_indented(speller, comment.text);
                let continues = place.breaks == 1
                    && remark
                        .is_some_and(|start| place.indentation > 0 && column_of(source, start) == place.indentation);
                let follows_code = place.breaks == 0 && blank_from == gap_start && !self.of_tokens.is_empty();
                remark = (follows_code || continues).then_some(comment.start);
                let column = comment.text.contains('\n').then(|| column_of(source, comment.start));
                self.of_comments.push(Place { stays_left, column, continues, ..place });
                self.comments.push(comment);
                // A skip such as `"\\\n"` may allow no other line ending.
                if self.line_ending.is_some_and(|ending| ending != "\n")
                    && source[comment.span().end..next].starts_with('\n')
                {
                    let line = [comment.text, self.line_ending.unwrap_or_default()].concat();
                    self.line_ending =
                        self.line_ending.filter(|_| speller.layout_end(&line, 0).is_some()).or(Some("\n"));
                }
                blank_from = comment.span().end;
            }
            at = next;
        }
        let place = self.place(&source[blank_from..end]);
        self.of_tokens.push(place);
    }

    fn place(&mut self, blank: &str) -> Place {
        let mut place = Place { comments: self.comments.len() as u32, ..Place::default() };
        let bytes = blank.as_bytes();
        for index in 0..bytes.len() {
            let ending = match bytes[index] {
                b'\n' if index > 0 && bytes[index - 1] == b'\r' => continue,
                b'\n' => "\n",
                b'\r' if bytes.get(index + 1) == Some(&b'\n') => "\r\n",
                b'\r' if self.has_lone_returns => "\r",
                b'\r' => continue,
                other => {
                    place.indentation += if other == b'\t' { 8 - place.indentation % 8 } else { 1 };
                    continue;
                }
            };
            self.line_ending = self.line_ending.or(Some(ending));
            (place.breaks, place.indentation) = (place.breaks + 1, 0);
        }
        place
    }

    /// The comments before a token: first those that a line ends after, then those on the token's own line.
    pub fn before(&self, token: usize) -> (Range<usize>, Range<usize>) {
        let Some(place) = self.of_tokens.get(token) else { return (0..0, 0..0) };
        let (first, end) = (if token == 0 { 0 } else { self.of_tokens[token - 1].comments }, place.comments);
        let (first, end) = (first as usize, end as usize);
        let mut split = end;
        while split > first && self.after(split, token).breaks == 0 {
            split -= 1;
        }
        (first..split, split..end)
    }

    /// The place of the comment with this index, or of the token if its comments end before that.
    pub fn after(&self, comment: usize, token: usize) -> Place {
        match self.of_tokens.get(token) {
            Some(place) if comment < place.comments as usize => self.of_comments[comment],
            place => place.copied().unwrap_or_default(),
        }
    }
}

/// The column, from 0, after a text that starts in `column`.
pub(super) fn column_after(column: u32, text: &str) -> u32 {
    text.bytes().fold(column, |column, byte| match byte {
        b'\n' | b'\r' => 0,
        b'\t' => column + 8 - column % 8,
        0x80..0xC0 => column,
        _ => column + 1,
    })
}

fn column_of(source: &str, at: usize) -> u32 {
    let start = source.as_bytes()[..at].iter().rposition(is_line_break).map_or(0, |index| index + 1);
    column_after(0, source[start..at].trim_start_matches('\u{feff}'))
}

/// A comment whose start has moved between two columns, with its later lines moved alike as far as all of them can.
pub(super) fn moved(comment: &str, from: u32, to: u32) -> String {
    fn split(line: &str) -> (u32, &str) {
        let rest = line.trim_start_matches([' ', '\t']);
        (column_after(0, &line[..line.len() - rest.len()]), rest)
    }
    let is_blank = |line: &str| line.trim().is_empty();
    let later = comment.split_inclusive('\n').skip(1).filter(|line| !is_blank(line));
    let from = from.min(to + later.map(|line| split(line).0).min().unwrap_or(0));
    let mut text = String::new();
    for line in comment.split_inclusive('\n') {
        let (indentation, rest) = split(line);
        if text.is_empty() || is_blank(line) || from == to {
            text.push_str(line);
        } else {
            text.extend(core::iter::repeat_n(' ', (indentation + to - from) as usize));
            text.push_str(rest);
        }
    }
    text
}

/// Whether an item is a token that ends at a `\n`, but would take a `\r` before it, as `#[^\n]*` does.
pub(super) fn takes_return(speller: &mut Speller<'_>, outline: &Outline<'_>, item: u32) -> bool {
    let form = outline[item].chosen;
    outline.forms.terminal(form).filter(|_| outline.forms.kind(form) == Kind::Token).is_some_and(|terminal| {
        let seam = Seam::new(terminal, outline.text_of(item), "");
        !speller.fits(&seam, "\r\n") && speller.fits(&seam, "\n")
    })
}

fn may_be_indented(speller: &mut Speller<'_>, comment: &str) -> bool {
    let line = alloc::format!(" {comment}\n");
    speller.layout_end(&line, 1).is_some() || speller.layout_end(&line[1..], 0).is_none()
}
