//! Puts a broken layout rule into words.

use alloc::format;
use alloc::string::String;

use super::super::Parser;
use super::super::frame::Entry;
use super::Breach;
use crate::tables::layout::RuleKind;

/// The rule that best explains why the last readings died.
#[derive(Default)]
pub(crate) struct Evidence {
    /// The end of the last token taken, and whether the next one is being tried.
    pub now: (u32, bool),
    best: Option<Finding>,
}

struct Finding {
    when: (u32, bool),
    /// The lowest is the likeliest mistake.
    rank: (RuleKind, u32),
    breach: Breach,
    culprit: u32,
}

impl Parser<'_, '_> {
    /// Notes, if an error is being explained, that the token at `culprit` breaks a rule.
    #[inline]
    pub(super) fn note_breach(&mut self, breach: Breach, culprit: u32) {
        if self.layout.evidence.is_some() && breach.anchor != u32::MAX {
            self.weigh(breach, culprit);
        }
    }

    #[cold]
    fn weigh(&mut self, breach: Breach, culprit: u32) {
        let predicted = if breach.column == u32::MAX { RuleKind::SingleLine } else { RuleKind::Offside };
        let kind = breach.rule.map_or(predicted, |rule| rule.kind);
        let ((line, column), (anchor_line, anchor_column)) =
            (self.line_and_column(culprit), self.line_and_column(breach.anchor));
        // A token that fits no column was meant for the nearest; one on the same line, for the innermost.
        let rank = (kind, if line == anchor_line { 0 } else { column.abs_diff(anchor_column) });
        // A reading that comes as far as a comparison has got past the rules that stopped others inside that node.
        let encloses =
            |outer: (RuleKind, Breach), inner: Breach| outer.0 == RuleKind::Compare && outer.1.anchor < inner.anchor;
        let beats = |best: &Finding| {
            encloses((kind, breach), best.breach) || (rank < best.rank && !encloses((best.rank.0, best.breach), breach))
        };
        if let Some(Evidence { now, best }) = &mut self.layout.evidence
            && best.as_ref().is_none_or(|best| best.when < *now || beats(best))
        {
            *best = Some(Finding { when: *now, rank, breach, culprit });
        }
    }

    /// The offset of the first token that starts a line in a node's leftmost column.
    pub(super) fn leftmost_line(&mut self, node: &Entry) -> u32 {
        let text = &self.input[node.start as usize..node.end as usize];
        let starts = text
            .match_indices(['\n', '\r'])
            .map(|(at, _)| node.end - text[at + 1..].trim_start_matches([' ', '\t', '\x0c']).len() as u32);
        let input = self.input.as_bytes();
        let mut starts = starts.filter(|&at| input.get(at as usize).is_some_and(|byte| !byte.is_ascii_whitespace()));
        starts.find(|&at| self.line_and_column(at).1 == u32::from(node.lines.left)).unwrap_or(node.start)
    }

    /// The place and the message of the error, if a rule ended the last reading. `dead_end` is where the others had got to, if any is left.
    pub(crate) fn layout_error(&mut self, dead_end: Option<u32>) -> Option<(usize, String)> {
        let finding =
            self.layout.evidence.take()?.best.filter(|best| dead_end.is_none_or(|at| best.when >= (at, true)))?;
        let tables = &self.language.tables;
        let names = finding.breach.rule.map_or(["text", "line"], |rule| rule.names.map(|name| tables.text(name)));
        let [anchor, subject] = names;
        let (line, column) = self.line_and_column(finding.culprit);
        let (anchor_line, anchor_column) = self.line_and_column(finding.breach.anchor);
        let other = if anchor == subject && finding.rank.0 == RuleKind::Align { "one" } else { anchor };
        let place = format!("on line {anchor_line}");
        let message = match finding.rank.0 {
            RuleKind::Align if column != anchor_column && self.is_first_on_line(finding.culprit) => {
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
                let subject = if finding.rank.0 == RuleKind::Offside { "line" } else { subject };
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
            RuleKind::Compare if finding.culprit == finding.breach.anchor => {
                format!("this {anchor} breaks the layout rule `{subject}`: here is column {column}")
            }
            RuleKind::Compare => format!(
                "this {anchor} breaks the layout rule `{subject}`: here is column {column}, and its part {place} starts \
                 in column {anchor_column}"
            ),
        };
        Some((finding.culprit as usize, message))
    }

    fn is_first_on_line(&self, offset: u32) -> bool {
        let before = self.input[..offset as usize].trim_end_matches([' ', '\t', '\x0c']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }
}
