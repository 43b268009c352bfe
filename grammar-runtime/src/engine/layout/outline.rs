//! Follows the tokens that a comparison can name as `last`, `left` and `right`.

use super::LineStarts;
use crate::collections::Map;
use crate::engine::Entry;
use crate::engine::judge::Judge;

/// The outline of each node of several tokens, by its start, its end and the column of its leftmost later line.
pub(in crate::engine) type Outlines = Map<(u32, u32, u16), Outline>;

/// A line, as one node sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Line {
    First,
    Later,
    /// A later one that starts inside a node with `#[ignore_layout]`.
    Ignored,
}

/// The offsets of a node's outermost tokens. Of two in one column, the earlier is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) struct Outline {
    pub last: u32,
    last_line: Line,
    /// The leftmost of the later lines.
    pub left: Option<u32>,
    /// The rightmost of the first line.
    right_of_first: u32,
    /// The rightmost of the later lines.
    right_of_later: Option<u32>,
    /// The same without the last of them.
    right_of_middle: Option<u32>,
}

impl Outline {
    fn on_one_line(last: u32, right_of_first: u32, last_line: Line) -> Self {
        Self { last, last_line, left: None, right_of_first, right_of_later: None, right_of_middle: None }
    }
}

impl Judge<'_, '_> {
    pub(super) fn outline(&self, entry: &Entry) -> Outline {
        let of_token = Outline::on_one_line(entry.start, entry.start, Line::First);
        self.outlines.get(&(entry.start, entry.end, entry.lines.left)).copied().unwrap_or(of_token)
    }

    /// A node's rightmost token before its last line.
    pub(super) fn right(&mut self, entry: &Entry) -> Option<u32> {
        let outline = self.outline(entry);
        outline.left.and(self.rightmost([Some(outline.right_of_first), outline.right_of_middle]))
    }

    /// Notes the outline of a node with these children, whose `LineStarts::left` is `left`.
    #[inline(never)]
    pub(super) fn draw_outline(&mut self, first: &Entry, later: &[Entry], left: u16) {
        let mut whole = self.outline(first);
        for child in later.iter().filter(|child| child.start < child.end) {
            whole = self.extended(whole, child);
        }
        if left == LineStarts::IGNORED {
            whole = Outline::on_one_line(whole.last, whole.right_of_first, Line::Ignored);
        }
        self.outlines.insert((first.start, later.last().unwrap_or(first).end, left), whole);
    }

    fn extended(&mut self, before: Outline, child: &Entry) -> Outline {
        let inner = self.outline(child);
        let starts_a_line = child.lines.first != 0;
        let line = if starts_a_line { Line::Later } else { before.last_line };
        let head_if_on = |wanted: Line| (line == wanted).then_some(inner.right_of_first);
        let lefts = [before.left, starts_a_line.then_some(child.start), inner.left];
        Outline {
            last: inner.last,
            last_line: if inner.last_line == Line::First { line } else { inner.last_line },
            left: lefts.into_iter().flatten().min_by_key(|&at| self.lines.locate(at as usize).1),
            right_of_first: self
                .rightmost([Some(before.right_of_first), head_if_on(Line::First)])
                .unwrap_or(before.right_of_first),
            right_of_later: self.rightmost([before.right_of_later, head_if_on(Line::Later), inner.right_of_later]),
            right_of_middle: match inner.left {
                Some(_) => self.rightmost([before.right_of_later, head_if_on(Line::Later), inner.right_of_middle]),
                None if starts_a_line => before.right_of_later,
                None => before.right_of_middle,
            },
        }
    }

    fn rightmost<const N: usize>(&mut self, tokens: [Option<u32>; N]) -> Option<u32> {
        tokens.into_iter().flatten().rev().max_by_key(|&at| self.lines.locate(at as usize).1)
    }
}
