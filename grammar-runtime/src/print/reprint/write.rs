//! Joins the tokens of a changed tree with the gaps of its source, and with printed ones where it has none.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Original;
use super::gaps::{Gap, Gaps};
use crate::print::outline::{NIL, Outline};
use crate::print::render::Page;
use crate::spell::{Seam, Speller};
use crate::tables::format::NONE;

/// How far the white space of the source may change. Layout rules can ask for more than the least.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Liberty {
    /// The lines of a node that has moved get the indentation of its new place.
    Indent,
    /// Lines that hang under a token also move with that.
    Align,
    /// Only the comments stay.
    Print,
}

impl Liberty {
    pub const ALL: [Self; 3] = [Self::Indent, Self::Align, Self::Print];
}

/// The part of a text after its last line break, if it has one.
fn last_line(text: &str) -> Option<&str> {
    text.rfind(['\n', '\r']).map(|index| &text[index + 1..])
}

/// Where the line with an offset starts, and its indentation.
fn margin(text: &str, offset: usize) -> (usize, &str) {
    const LONGEST_LINE: usize = 1000;
    let from = offset.saturating_sub(LONGEST_LINE);
    let found = text.as_bytes()[from..offset].iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
    let Some(start) = found.map(|index| from + index + 1).or((from == 0).then_some(0)) else { return (offset, "") };
    let line = &text[start..offset];
    (start, &line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
}

struct Writer<'w> {
    original: &'w Original<'w>,
    source: &'w str,
    gaps: &'w Gaps,
    liberty: Liberty,
    page: Page,
    line_ending: &'static str,
    /// One step of indentation in the source, and its columns in printed text.
    step: (&'w str, usize),
    /// The indentation of the printed lines that are still open, and what each has become.
    levels: Vec<(usize, String)>,
    /// For each gap of the source, whether the comments of its halves are written.
    is_written: Vec<[bool; 2]>,
}

pub(super) fn write(
    speller: &mut Speller<'_>,
    outline: &Outline<'_>,
    printed: &Page,
    gaps: &Gaps,
    original: &Original<'_>,
    liberty: Liberty,
) -> Page {
    let source = &*original.outline.text;
    let layouts = || (0..=original.tokens.len() as u32).map(|number| &source[original.gap(number)]);
    let has_returns = layouts().find_map(|gap| gap.find('\n').map(|at| gap[..at].ends_with('\r'))) == Some(true);
    let indents = layouts().filter_map(last_line).filter(|line| !line.is_empty() && line.trim_start().is_empty());
    let columns = (outline.forms.settings().indent as usize).max(1);
    let mut writer = Writer {
        original,
        source,
        gaps,
        liberty,
        page: Page::default(),
        line_ending: if has_returns { "\r\n" } else { "\n" },
        step: indents
            .min_by_key(|indent| indent.len())
            .filter(|_| liberty == Liberty::Indent)
            .map_or((" ", 1), |it| (it, columns)),
        levels: Vec::new(),
        is_written: vec![[false; 2]; original.tokens.len() + 1],
    };
    for gap in gaps.gaps.iter().filter(|gap| gap.is_whole() && liberty != Liberty::Print) {
        writer.is_written[gap.after as usize] = [true; 2];
    }
    for (number, gap) in gaps.gaps.iter().enumerate() {
        let text_of = |number: usize| gaps.items.get(number).map_or("", |&item| outline.text_of(item));
        let end = number.checked_sub(1).map_or(0, |before| printed.tokens[before].1 as usize);
        let (usual, start) = (&printed.text[end..printed.start_of(number as u32)], writer.page.text.len());
        writer.gap(number, gap, usual);
        let is_as_it_was = gap.is_whole() && gaps.is_kept.iter().skip(number.saturating_sub(1)).take(2).all(|&it| it);
        if start == writer.page.text.len()
            && !usual.is_empty()
            && !is_as_it_was
            && number > 0
            && number < gaps.items.len()
        {
            let terminal = outline.forms.terminal(outline[gaps.items[number - 1]].chosen).unwrap_or(NONE);
            writer.page.text += speller.gap(&Seam::new(terminal, text_of(number - 1), text_of(number)), "");
        }
        if let Some(indent) = last_line(usual).or((number == 0).then_some("")) {
            writer.open_level(indent.len());
        }
        if number < gaps.items.len() {
            let start = writer.page.text.len() as u32;
            writer.page.text += text_of(number);
            writer.page.tokens.push((start, writer.page.text.len() as u32));
        }
    }
    writer.page
}

impl<'w> Writer<'w> {
    fn layout(&self, number: u32) -> &'w str {
        &self.source[self.original.gap(number)]
    }

    /// The halves of a gap of the source. At the start of the text, the first has all up to the last blank line.
    fn halves(&self, number: u32) -> (&'w str, &'w str) {
        let layout = self.layout(number);
        let start = layout.len() - layout.trim_start_matches('\u{feff}').len();
        let cut = match number {
            0 => layout.rfind("\n\n").or(layout.rfind("\r\n\r\n")).unwrap_or(start),
            _ => self.original.first_break(number).unwrap_or(if self.ends_line(number) { layout.len() } else { 0 }),
        };
        layout.split_at(cut)
    }

    /// The comments of one half, with the white space after them, unless they are written already.
    fn take_comments(&mut self, number: u32, half: usize) -> &'w str {
        if number == NIL || core::mem::replace(&mut self.is_written[number as usize][half], true) {
            return "";
        }
        let (mut first, second) = self.halves(number);
        // Comments inside a line go with whichever token comes first.
        if !self.ends_line(number) {
            (first, self.is_written[number as usize]) = (second, [true; 2]);
        }
        if half == 0 { first.trim_end() } else { second.trim_start() }
    }

    fn ends_line(&self, number: u32) -> bool {
        number == 0 || number as usize == self.original.tokens.len() || self.original.first_break(number).is_some()
    }

    fn gap(&mut self, number: usize, gap: &Gap, usual: &str) {
        if gap.is_whole() && self.liberty != Liberty::Print {
            return self.push_moved(self.layout(gap.after), gap.moved);
        }
        let is_last = number == self.gaps.items.len();
        let (trailing, leading) = (self.take_comments(gap.after, 0), self.take_comments(gap.before, 1));
        self.page.text += trailing;
        let like = if is_last { gap.before } else { gap.like };
        let like = (like != NIL && (is_last || self.liberty != Liberty::Print)).then(|| self.halves(like).1);
        let like = like.filter(|&like| last_line(like).is_some() || last_line(usual).is_none());
        let blank = like.map_or(usual, |like| &like[..like.len() - like.trim_start().len()]);
        let has_comment = !trailing.trim_start_matches('\u{feff}').is_empty() && self.ends_line(gap.after);
        let mut breaks = blank.matches('\n').count().max(usize::from(has_comment));
        if number == 0 {
            breaks = if has_comment { 2 } else { 0 };
        } else if gap.like != gap.before && !is_last {
            breaks = breaks.min(if gap.before == NIL { 1 } else { 2 });
        }
        if breaks == 0 {
            self.page.text += if number == 0 && gap.like != gap.before { "" } else { blank };
        } else {
            (0..breaks).for_each(|_| self.page.text += self.line_ending);
            match (like.and_then(last_line), last_line(usual)) {
                (Some(line), _) => self.push_indentation(margin(line, line.len()).1, gap.moved),
                (None, Some(line)) => self.page.text += &self.level(line.len()),
                (None, None) if is_last || number == 0 => {}
                (None, None) => {
                    let indent = self.level(self.levels.last().map_or(0, |level| level.0) + self.step.1);
                    self.page.text += &indent;
                }
            }
        }
        // The lines of the comments, and the token after them, get the indentation of the line that they begin in.
        let indent = String::from(margin(&self.page.text, self.page.text.len()).1);
        let old = last_line(leading).map_or("", |line| margin(line, line.len()).1);
        self.push_lines(leading, &|text, line| match line.strip_prefix(old).filter(|_| !is_last) {
            Some(rest) => text.extend([&*indent, rest]),
            None => *text += line,
        });
    }

    /// Writes layout. `push` writes each of its later lines, unless that is empty.
    fn push_lines(&mut self, layout: &str, push: &dyn Fn(&mut String, &str)) {
        let mut lines = layout.split('\n').enumerate().peekable();
        while let Some((index, line)) = lines.next() {
            self.page.text += if index > 0 { "\n" } else { "" };
            if index == 0 || (line.trim_start().is_empty() && lines.peek().is_some()) {
                self.page.text += line;
            } else {
                push(&mut self.page.text, line);
            }
        }
    }

    fn push_moved(&mut self, layout: &str, moved: u32) {
        if !layout.contains('\n') {
            self.page.text += layout;
            return;
        }
        let (old, new) = self.shift(moved, last_line(layout).map_or(0, str::len));
        self.push_lines(layout, &|text, line| match line.strip_prefix(&old) {
            Some(rest) => text.extend([&*new, rest]),
            None => *text += line,
        });
    }

    fn push_indentation(&mut self, indent: &str, moved: u32) {
        let (old, new) = self.shift(moved, indent.len());
        self.page.text.extend(indent.strip_prefix(&old).map_or(["", indent], |rest| [&new, rest]));
    }

    /// The indentation that a line so deep in a node had, and what it becomes.
    fn shift(&self, moved: u32, depth: usize) -> (String, String) {
        let (first, old_first, _) = self.gaps.moves[moved as usize];
        let (Some(&(start, _)), true) = (self.page.tokens.get(first as usize), moved > 0) else {
            return Default::default();
        };
        let (start, old_start) = (start as usize, self.original.gap(old_first).end);
        let ((line, new), (old_line, old)) = (margin(&self.page.text, start), margin(self.source, old_start));
        let columns = |text: &str| " ".repeat(text.chars().count());
        let hanging = columns(&self.source[old_line..old_start]);
        if self.liberty == Liberty::Align && depth >= hanging.len() {
            return (hanging, columns(&self.page.text[line..start]));
        }
        (old.into(), new.into())
    }

    /// What the printed indentation of so many columns becomes.
    fn level(&self, columns: usize) -> String {
        let outer = self.levels.iter().rfind(|level| level.0 <= columns);
        let (base, indent) = outer.map_or((0, ""), |(base, indent)| (*base, indent));
        String::from(indent) + &self.step.0.repeat((columns - base).div_ceil(self.step.1))
    }

    /// Notes that the next token begins a printed line with so many columns.
    fn open_level(&mut self, columns: usize) {
        while self.levels.pop_if(|level| level.0 >= columns).is_some() {}
        self.levels.push((columns, margin(&self.page.text, self.page.text.len()).1.into()));
    }
}
