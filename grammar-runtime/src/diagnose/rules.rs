//! Finds the layout rule, guard, count or repeated clause that ended the last readings, and puts it into words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::engine::{Breach, Care, Cursor, Entry, Guide, Objection, Refusal};
use crate::error::Lines;
use crate::limits::Exceeded;
use crate::tables::Tables;
use crate::tables::layout::RuleKind;

/// How many breaches at one moment are weighed.
const MOST_BREACHES: usize = 10_000;

/// A time in a parse: the end of the last token taken, and whether the next one is being tried.
type Moment = (u32, bool);

/// The latest objections of each kind.
#[derive(Default)]
pub(crate) struct Evidence {
    now: Moment,
    breached_at: Moment,
    /// Each with its culprit, and whether the fault lies in a later line of that.
    breaches: Vec<(Breach, Entry, bool)>,
    refusal: Option<(Moment, Range<usize>, Refusal)>,
    /// With the end of the clauses before the one that was repeated.
    repetition: Option<(Moment, u32)>,
}

impl Guide for Evidence {
    fn care(&self) -> Care {
        Care::Full
    }

    fn allows(&mut self, objection: Objection) -> bool {
        match objection {
            Objection::Layout { breach, culprit, is_inside } if breach.anchor != u32::MAX => {
                if core::mem::replace(&mut self.breached_at, self.now) < self.now {
                    self.breaches.clear();
                }
                self.breaches.extend((self.breaches.len() < MOST_BREACHES).then_some((breach, culprit, is_inside)));
            }
            Objection::Context { refusal, start, end } if self.refusal.as_ref().is_none_or(|it| it.0 < self.now) => {
                self.refusal = Some((self.now, start as usize..end as usize, refusal));
            }
            Objection::RepeatedClause { after } => self.repetition = Some((self.now, after)),
            _ => {}
        }
        Care::Full.allows(objection)
    }

    fn before_token(&mut self) {
        self.now.1 = true;
    }
}

/// A breach, weighed.
#[derive(Clone, Copy)]
struct Finding {
    kind: RuleKind,
    /// How many columns the culprit is off. The least is the likeliest mistake.
    distance: usize,
    breach: Breach,
    culprit: usize,
}

impl Evidence {
    /// Takes a step, notes the objections to it, and tells whether any reading waits for another.
    pub fn step(&mut self, cursor: &mut Cursor<'_, '_>) -> Result<bool, Exceeded> {
        self.now = (cursor.position().unwrap_or(0), false);
        cursor.step(self)
    }

    /// The span and the message of the error, if a guard or a count ended the last reading, and no sooner than `since`.
    pub(super) fn context_error(&self, since: Moment) -> Option<(Range<usize>, String)> {
        let (_, span, refusal) = self.refusal.clone().filter(|it| it.0 >= since && it.0.0 == self.now.0)?;
        let message = match refusal {
            Refusal::Guard(words) => words.into(),
            Refusal::Count { wanted, found } => format!("this list has a length of {found}, but its count is {wanted}"),
            Refusal::Overflow(wanted) => format!("this list goes on past its count of {wanted}"),
        };
        Some((span, message))
    }

    /// The same for a repeated clause: what was read of it, with the layout before. That is empty if its first token
    /// was refused.
    pub(super) fn repeated_clause(&self, since: Moment) -> Option<Range<usize>> {
        let ((end, _), after) = self.repetition.filter(|it| it.0 >= since && it.0.0 == self.now.0)?;
        Some(after as usize..end as usize)
    }

    /// The same for a layout rule, with the offset of the guilty token.
    pub(super) fn layout_error(
        &self,
        since: Moment,
        tables: &Tables<'_>,
        lines: &mut Lines<'_>,
    ) -> Option<(usize, String)> {
        // A reading that comes as far as a comparison has got past the rules that stopped others inside that node.
        let encloses = |outer: Finding, inner: Finding| {
            outer.kind == RuleKind::Compare && outer.breach.anchor < inner.breach.anchor
        };
        let findings = self.breaches.iter().filter(|_| self.breached_at >= since).map(|breach| weigh(breach, lines));
        let best = findings.reduce(|best, next| {
            let is_likelier = (next.kind, next.distance) < (best.kind, best.distance);
            if encloses(next, best) || (is_likelier && !encloses(best, next)) { next } else { best }
        })?;
        Some((best.culprit, best.message(tables, lines)))
    }
}

fn weigh(&(breach, node, is_inside): &(Breach, Entry, bool), lines: &mut Lines<'_>) -> Finding {
    let culprit = if is_inside { leftmost_line(&node, lines) } else { node.start as usize };
    let predicted = if breach.column == u32::MAX { RuleKind::SingleLine } else { RuleKind::Offside };
    let ((line, column), (anchor_line, anchor_column)) = (lines.locate(culprit), lines.locate(breach.anchor as usize));
    // A token that fits no column was meant for the nearest; one on the same line, for the innermost.
    let distance = if line == anchor_line { 0 } else { column.abs_diff(anchor_column) };
    Finding { kind: breach.rule.map_or(predicted, |rule| rule.kind), distance, breach, culprit }
}

/// The offset of the first token that starts a line in a node's leftmost column.
fn leftmost_line(node: &Entry, lines: &mut Lines<'_>) -> usize {
    let (input, span) = (lines.input, node.span());
    let text = &input[span.clone()];
    let starts =
        text.match_indices(['\n', '\r']).map(|(at, _)| span.end - text[at + 1..].trim_start_matches(BLANKS).len());
    let mut starts = starts.filter(|&at| input.as_bytes().get(at).is_some_and(|byte| !byte.is_ascii_whitespace()));
    starts.find(|&at| lines.column(at) == usize::from(node.lines.left)).unwrap_or(span.start)
}

const BLANKS: [char; 3] = [' ', '\t', '\x0c'];

impl Finding {
    fn message(self, tables: &Tables<'_>, lines: &mut Lines<'_>) -> String {
        let Self { kind, breach, culprit, .. } = self;
        let [anchor, subject] = breach.rule.map_or(["text", "line"], |rule| rule.names.map(|name| tables.text(name)));
        let ((line, column), (anchor_line, anchor_column)) =
            (lines.locate(culprit), lines.locate(breach.anchor as usize));
        let before = lines.input[..culprit].trim_end_matches(BLANKS);
        let is_first_on_line = before.is_empty() || before.ends_with(['\n', '\r']);
        let other = if anchor == subject && kind == RuleKind::Align { "one" } else { anchor };
        let place = format!("on line {anchor_line}");
        match kind {
            RuleKind::Align if column != anchor_column && is_first_on_line => {
                format!(
                    "this {subject} starts in column {column}, but the {other} {place} starts in column {anchor_column}"
                )
            }
            RuleKind::Align => {
                format!("this {subject} must start a new line, in column {anchor_column} like the {other} {place}")
            }
            RuleKind::NewlineIndent if column > anchor_column || line == anchor_line => {
                format!(
                    "this {subject} must start on a new line, right of the {anchor} {place}, which is in column {anchor_column}"
                )
            }
            RuleKind::Indent | RuleKind::NewlineIndent | RuleKind::Offside => {
                let subject = if kind == RuleKind::Offside { "line" } else { subject };
                format!(
                    "this {subject} starts in column {column}, but must be indented past the {anchor} {place}, which \
                     starts in column {anchor_column}"
                )
            }
            RuleKind::Newline => {
                format!(
                    "this {subject} must start on a new line, below the {anchor} {place}, in column {anchor_column}"
                )
            }
            RuleKind::SingleLine | RuleKind::SameLine => {
                format!("this must be on the same line as the {anchor} that starts {place}, in column {anchor_column}")
            }
            RuleKind::Compare if culprit == breach.anchor as usize => {
                format!("this {anchor} breaks the layout rule `{subject}`: here is column {column}")
            }
            RuleKind::Compare => format!(
                "this {anchor} breaks the layout rule `{subject}`: here is column {column}, and its part {place} starts \
                 in column {anchor_column}"
            ),
        }
    }
}
