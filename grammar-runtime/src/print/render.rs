//! Breaks a document into lines, and writes it with the comments of its source.
//!
//! Formatting is stable because all that is read from the source is written again as it was: a
//! line ends after a comment only if one did before, and blank lines stay where they are kept.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::comments::{Remarks, column_after, moved, takes_return};
use super::document::{Document, Gap, Piece};
use super::outline::{NIL, Outline};
use crate::grammar::Settings;
use crate::spell::{Blanks, Speller};
use crate::tables::forms::{Demand, Hints};

/// Indentation that no layout rule asks for stops here, so that the text is linear in the tree.
const DEEPEST: u32 = 160;

/// A printed text.
#[derive(Default)]
pub(super) struct Page {
    pub text: String,
    /// Where each token starts and ends.
    pub tokens: Vec<(u32, u32)>,
    /// Whether a layout rule or a lookahead after `~` bears on it.
    pub has_rules: bool,
}

impl Page {
    /// Where a token starts, or past the last one where the text ends.
    pub fn start_of(&self, token: u32) -> usize {
        self.tokens.get(token as usize).map_or(self.text.len(), |token| token.0 as usize)
    }
}

/// The columns, from 0, of a scope.
#[derive(Clone, Copy)]
struct Margin {
    /// What the lines that begin in its own gaps are indented from.
    base: u32,
    /// The base of its next child.
    current: u32,
    /// The least that an offside rule allows.
    floor: u32,
    begins_line: bool,
}

/// What is known of a piece before any line is broken.
#[derive(Clone, Copy)]
struct Measure {
    /// The width of all pieces before it, on one line.
    offset: usize,
    /// The first piece from here on before which a line may begin, and before which one must.
    next_break: u32,
    next_line: u32,
}

struct Writer<'w> {
    document: &'w Document,
    remarks: &'w Remarks<'w>,
    width: usize,
    settings: Settings,
    /// The white space of the current gap.
    layout: Blanks,
    /// Whether the last token would take the `\r` of a line ending, and whether any line has ended.
    takes_return: bool,
    has_lines: bool,
    page: Page,
    column: u32,
    /// The column in which the last comment starts.
    comment_column: u32,
    /// The last piece that began a line.
    line_start: u32,
    columns: Vec<u32>,
    margins: Vec<Margin>,
    measures: Vec<Measure>,
    /// For each group, whether it breaks, once that is decided.
    broken: Vec<Option<bool>>,
    /// How many of the document's bounds are done.
    bounds: usize,
}

/// A gap that has a text in `given` holds just that.
pub(super) fn render(
    speller: &mut Speller<'_>,
    outline: &Outline<'_>,
    document: &Document,
    remarks: &Remarks<'_>,
    given: &[Option<String>],
    width: usize,
) -> Page {
    let has_rules = speller.language.tables.reads_lines() || !document.lookaheads.is_empty();
    let mut writer = Writer {
        document,
        remarks,
        width,
        settings: outline.forms.settings(),
        layout: Blanks::default(),
        takes_return: false,
        has_lines: false,
        page: Page { has_rules, ..Page::default() },
        column: 0,
        comment_column: 0,
        line_start: 0,
        columns: Vec::new(),
        margins: Vec::new(),
        measures: Vec::new(),
        broken: vec![None; document.groups.len()],
        bounds: 0,
    };
    let given = |gap: usize| given.get(gap).and_then(Option::as_deref);
    if remarks.has_byte_order_mark && given(0).is_none() {
        writer.page.text.push('\u{feff}');
    }
    writer.measure(outline);
    for (index, piece) in document.pieces.iter().enumerate() {
        let (text, next) = (outline.text_of(piece.item), document.pieces.get(index + 1));
        writer.layout = speller.blanks(piece.language);
        writer.piece(index, *piece, text, given(index));
        let may_clash = text.ends_with('\r') || remarks.line_ending.is_some_and(|ending| ending != "\n");
        writer.takes_return = may_clash && takes_return(speller, outline, piece.item);
        // Such a token may hold the first half of its line ending.
        if writer.takes_return
            && text.ends_with('\r')
            && given(index + 1).is_none()
            && next.is_none_or(|next| !next.gap.intersects(Gap::TIGHT | Gap::AT_LINE_END))
            && speller.blanks(next.map_or(0, |next| next.language)).can_break
        {
            writer.page.text.push('\n');
            (writer.takes_return, writer.has_lines) = (false, true);
        }
    }
    writer.layout = speller.blanks(0);
    match given(document.pieces.len()) {
        Some(gap) => writer.write(gap),
        None if remarks.of_tokens.is_empty() && document.end.contains(Gap::REQUIRED) => writer.new_line(1),
        None if remarks.of_tokens.is_empty() => {}
        None => writer.finish(),
    }
    writer.page
}

impl Writer<'_> {
    /// Whether a line must begin with a piece, or with the comments on its line.
    fn is_forced(&self, index: usize) -> bool {
        let (piece, (ending, _)) = (self.document.pieces[index], self.remarks.before(index));
        let keeps_blank_line = piece.gap & (Gap::BETWEEN | Gap::UNBROKEN) == Gap::BETWEEN
            && self.settings.blank_lines > 0
            && self.remarks.after(ending.start, index).breaks > 1;
        piece.hints.contains(Hints::LINE) || !ending.is_empty() || keeps_blank_line
    }

    fn measure(&mut self, outline: &Outline<'_>) {
        let (pieces, mut offset) = (&self.document.pieces, 0);
        let mut after_lines = false;
        for (index, piece) in pieces.iter().enumerate() {
            let is_forced = self.is_forced(index);
            if is_forced && piece.group != NIL {
                self.broken[piece.group as usize] = Some(true);
            }
            let next_line = if is_forced || after_lines { index as u32 } else { NIL };
            let next_break = if piece.group == NIL { next_line } else { index as u32 };
            self.measures.push(Measure { offset, next_break, next_line });
            offset += usize::from(piece.gap.contains(Gap::BLANK));
            after_lines = false;
            for comment in self.remarks.before(index).1 {
                offset += 1 + first_line(self.remarks.comments[comment].text(), &mut after_lines);
            }
            offset += first_line(outline.text_of(piece.item), &mut after_lines);
        }
        let end = pieces.len() as u32;
        self.measures.push(Measure { offset, next_break: end, next_line: end });
        for index in (0..pieces.len()).rev() {
            let (next, measure) = (self.measures[index + 1], &mut self.measures[index]);
            measure.next_break = measure.next_break.min(next.next_break);
            measure.next_line = measure.next_line.min(next.next_line);
        }
    }

    /// Whether the group of this piece's gap breaks. Its first gap decides.
    fn group_breaks(&mut self, index: usize, id: usize) -> bool {
        let group = self.document.groups[id];
        let (here, after) = (self.measures[index], self.measures[(group.end as usize).min(self.measures.len() - 1)]);
        let length =
            self.measures[here.next_line.min(after.next_break.max(index as u32 + 1)) as usize].offset - here.offset;
        let has_lines = self.line_start > group.first || here.next_line <= group.strict_until;
        *self.broken[id].get_or_insert(has_lines || self.column as usize + length > self.width)
    }

    fn piece(&mut self, index: usize, piece: Piece, text: &str, given: Option<&str>) {
        let (has, hints, owner) = (|gap| piece.gap.intersects(gap), piece.hints, piece.owner as usize);
        let outer = Margin { base: 0, current: 0, floor: 0, begins_line: true };
        let margin = if index == 0 { outer } else { self.margins[owner] };
        let breaks = index > 0
            && ((piece.group != NIL && self.group_breaks(index, piece.group as usize)) || self.is_forced(index));
        // A token may have ended the line.
        let begins_line = breaks || (self.column == 0 && !has(Gap::TIGHT));

        let is_planned =
            piece.group != NIL || hints.contains(Hints::LINE) || has(Gap::DEDENT | Gap::BETWEEN) || self.column == 0;
        let is_deeper = hints.contains(Hints::DEEPER)
            || if hints.contains(Hints::PEER) {
                !margin.begins_line && !hints.contains(Hints::LINE)
            } else {
                !is_planned
            };
        let mut indentation = margin.base;
        if is_deeper && index > 0 && indentation < DEEPEST {
            indentation += self.settings.indent;
        }
        let (least, exact) = self.bounds(index, begins_line, margin.floor);
        if indentation < least {
            indentation = least - 1 + self.settings.indent.max(1);
        }
        indentation = exact.unwrap_or(indentation);

        if let Some(gap) = given {
            self.write(gap);
        } else {
            self.gap(index, piece, indentation, begins_line, exact.is_some());
            self.pad(if has(Gap::TIGHT) { 0 } else { least });
        }
        if index > 0 && (begins_line || has(Gap::RESET)) {
            self.margins[owner].current = if begins_line { indentation } else { margin.base };
        }
        self.columns.push(self.column);
        self.open_scopes(index, begins_line);
        self.page.tokens.push((self.page.text.len() as u32, (self.page.text.len() + text.len()) as u32));
        self.write(text);
        if begins_line {
            self.line_start = index as u32;
        }
    }

    /// The least column that the layout rules allow a piece, and the one that they prescribe.
    fn bounds(&mut self, index: usize, begins_line: bool, floor: u32) -> (u32, Option<u32>) {
        let (mut least, mut exact) = (if begins_line { floor } else { 0 }, None);
        while let Some(bound) = self.document.bounds.get(self.bounds).filter(|it| it.piece as usize <= index) {
            self.bounds += 1;
            let Some(column) = self.columns.get(bound.anchor as usize) else { continue };
            match bound.demand {
                Demand::Align => exact = Some(column + bound.distance),
                Demand::Indent => least = least.max(column + bound.distance),
                Demand::Offside if begins_line => least = least.max(column + bound.distance),
                _ => {}
            }
        }
        (if exact.is_some() { 0 } else { least }, exact)
    }

    fn open_scopes(&mut self, index: usize, begins_line: bool) {
        while let Some(scope) = self.document.scopes.get(self.margins.len()).filter(|it| it.first as usize <= index) {
            let inherit = |outer: &Margin| (if scope.continues { outer.base } else { outer.current }, outer.floor);
            let (mut base, mut floor) = self.margins.get(scope.parent as usize).map_or((0, 0), inherit);
            if scope.nested && base < DEEPEST {
                base += self.settings.indent;
            }
            if scope.aligned {
                base = self.column;
            }
            if let Some((anchor, distance)) = scope.offside {
                floor = floor.max(self.columns.get(anchor as usize).map_or(0, |column| column + distance));
            }
            let floor = if scope.ignores_layout { 0 } else { floor };
            self.margins.push(Margin { base, current: base, floor, begins_line });
        }
    }

    /// Writes a gap, up to where its token starts.
    fn gap(&mut self, index: usize, piece: Piece, indentation: u32, begins_line: bool, is_aligned: bool) {
        let has = |gap| piece.gap.intersects(gap);
        let (mut ending, mut leading) = self.remarks.before(index);
        if is_aligned && begins_line {
            (ending.end, leading.start) = (leading.end, leading.end);
        }
        let last = self.remarks.after(leading.start, index);
        let closes = has(Gap::DEDENT) && !has(Gap::BETWEEN);
        let follows_line_end = self.column == 0 && ending.is_empty();
        let own_lines_from = self.remarks.before(index).1.start;
        for comment in ending.clone() {
            let place = self.remarks.of_comments[comment];
            let is_inner = (closes && has(Gap::LAST)) || (has(Gap::DEDENT) && place.indentation > last.indentation);
            let keeps_blank_line = comment > ending.start || (has(Gap::BETWEEN | Gap::DEDENT) && !has(Gap::HOLLOW));
            if place.breaks > 0 || self.column == 0 || comment == own_lines_from {
                self.new_line(if keeps_blank_line { place.breaks } else { 1 });
                if self.continues(comment) && comment < own_lines_from {
                    self.pad(self.comment_column);
                } else if !place.stays_left {
                    self.pad(if is_inner && comment < own_lines_from {
                        indentation + self.settings.indent
                    } else {
                        indentation
                    });
                }
            } else {
                self.space_before_comment();
            }
            self.comment(comment);
        }
        if begins_line {
            let keeps_blank_line = !closes && (has(Gap::BETWEEN) || !ending.is_empty());
            self.new_line(if keeps_blank_line { last.breaks } else { 1 });
            let column = indentation.max(u32::from(follows_line_end && has(Gap::BLANK)));
            self.pad(if has(Gap::AT_LINE_START) { 0 } else { column });
        } else if has(Gap::BLANK) || (!leading.is_empty() && !self.page.text.ends_with(['(', '['])) {
            self.write(self.layout.blank);
        }
        for comment in leading.clone() {
            self.comment(comment);
            if comment + 1 < leading.end || !(piece.hints.contains(Hints::NEAR_LEFT) || has(Gap::AT_LINE_END)) {
                self.write(self.layout.blank);
            }
        }
    }

    /// Writes the comments after the last token, and ends the last line.
    fn finish(&mut self) {
        let index = self.document.pieces.len();
        let (ending, leading) = self.remarks.before(index);
        for comment in ending.start..leading.end {
            match self.remarks.of_comments[comment].breaks {
                0 if self.column > 0 => self.space_before_comment(),
                breaks => self.new_line(breaks),
            }
            if self.continues(comment) {
                self.pad(self.comment_column);
            }
            self.comment(comment);
        }
        // A bare `\n` here would set the line ending when this text is formatted again.
        let stays_open = (self.takes_return && self.has_lines) || self.document.end.contains(Gap::UNBROKEN);
        if !stays_open && (self.layout.breaks_freely || (leading.is_empty() && !ending.is_empty())) {
            self.new_line(1);
        }
    }

    /// Whether a comment belongs under the last one.
    fn continues(&self, comment: usize) -> bool {
        self.remarks.of_comments[comment].continues && self.comment_column <= DEEPEST
    }

    /// Writes a comment, whose later lines stay where they were, seen from its start.
    fn comment(&mut self, comment: usize) {
        let text = self.remarks.comments[comment].text();
        self.comment_column = self.column;
        match self.remarks.of_comments[comment].column {
            Some(from) if self.layout.blank == " " && self.column <= from.max(DEEPEST) => {
                self.write(&moved(text, from, self.column));
            }
            _ => self.write(text),
        }
    }

    /// Writes what stands before a comment at the end of a line.
    fn space_before_comment(&mut self) {
        let column = self.column + self.settings.comment_gap;
        self.write(self.layout.blank);
        self.pad(column);
    }

    /// Ends the line unless it is empty, and leaves blank lines for the further breaks.
    fn new_line(&mut self, breaks: u32) {
        let is_at_start = self.page.text.is_empty() || self.page.text == "\u{feff}";
        let count = if self.column == 0 { breaks.saturating_sub(1) } else { breaks.max(1) };
        let most = if self.layout.can_break { self.settings.blank_lines } else { 0 } + u32::from(self.column > 0);
        for _ in 0..if is_at_start { 0 } else { count.min(most) } {
            let ending = self.remarks.line_ending.filter(|_| !core::mem::take(&mut self.takes_return));
            self.page.text.push_str(ending.unwrap_or("\n"));
            self.has_lines = true;
        }
        self.column = 0;
    }

    fn pad(&mut self, column: u32) {
        while self.column < column && self.layout.blank == " " {
            self.page.text.push(' ');
            self.column += 1;
        }
    }

    fn write(&mut self, text: &str) {
        self.page.text.push_str(text);
        self.takes_return &= text.is_empty();
        self.column = column_after(self.column, text);
    }
}

/// The characters in the first line of a text. `has_more` is set if there is another.
fn first_line(text: &str, has_more: &mut bool) -> usize {
    let mut length = 0;
    for &byte in text.as_bytes() {
        match byte {
            b'\n' | b'\r' => *has_more = true,
            0x80..0xC0 => {}
            _ => length += 1,
        }
        if *has_more {
            break;
        }
    }
    length
}
