//! Tells a repair as a change to the text.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Recovery;
use super::repair::{Insertion, Repair};
use crate::diagnose::name_of;
use crate::error::{Edit, listed, quoted};
use crate::limits::Exceeded;
use crate::spell::Speller;
use crate::tables::format::TerminalFlags;
use crate::tables::line_tests::Gap;

/// How many made-up tokens a message names.
const MOST_NAMED: usize = 8;

impl Recovery<'_, '_> {
    /// Whether a repair drops the first token of a line, and what comes in its place goes on with the line before.
    fn joins_lines(&mut self, repair: &Repair<'_>) -> Result<bool, Exceeded> {
        let next = self.word_at(repair.dropped.end)?;
        let goes_on = match repair.insertions.first() {
            Some(first) => first.column == 0,
            None => repair.column.is_none() && !next.is_empty() && self.column_of(repair.dropped.end, next.start)? == 0,
        };
        Ok(goes_on && self.column_of(self.marks[repair.mark].position, repair.dropped.start)? != 0)
    }

    /// A repair as a change to the text, for an error at `error_at`.
    pub(super) fn edit_for(&mut self, repair: &Repair<'_>, error_at: usize) -> Result<Edit, Exceeded> {
        let (tables, input) = (self.tables, self.cursor.input);
        let dropped = repair.dropped.start as usize..repair.dropped.end as usize;
        let mut span = dropped.clone();
        if self.joins_lines(repair)? {
            span.start = self.marks[repair.mark].position as usize;
        }
        let kept = &input[..span.start];
        let mut text = String::new();
        let mut speller = Speller::new(self.cursor.language);
        let top = self.marks[repair.mark].heads().find_map(|head| self.cursor.graph.stack(head).next());
        let mut last = top.map(|(token, _)| token.span()).filter(|it| it.end == kept.len()).map_or("", |it| &input[it]);
        let mut names = Vec::new();
        let last_end = self.marks[repair.mark].position as usize;
        // Layout before the repair stays, but for the blanks that a new column replaces.
        let blank_start = last_end + input[last_end..span.start].trim_end_matches([' ', '\t']).len();
        // The last line may have ended in a skip that joins it to this one.
        let is_joined = self.cursor.judge.gap(last_end as u32, span.start as u32)? == Gap::Unbroken;
        let mut start_line = |text: &mut String, column: u16| {
            let is_at_line_start = text.is_empty() && !is_joined && input[..blank_start].ends_with(['\n', '\r']);
            span.start = if text.is_empty() { blank_start } else { span.start };
            *text += if is_at_line_start { "" } else { "\n" };
            *text += &" ".repeat(usize::from(column) - 1);
        };
        for &Insertion { terminal, text: stand_in, column } in &repair.insertions {
            let flags = tables.terminal(terminal).flags();
            let before = if text.is_empty() { kept } else { &text };
            if column > 0 {
                start_line(&mut text, column);
            } else if !flags.contains(TerminalFlags::TIGHT) {
                text += speller.gap_in_text(before, last, stand_in);
            }
            text += stand_in;
            last = stand_in;
            if names.len() < MOST_NAMED {
                names.push(name_of(tables, terminal));
            }
        }
        if let Some(column) = repair.column {
            let next = self.word_at(repair.dropped.end)?.start as usize;
            match column {
                0 => text.push(' '),
                _ => start_line(&mut text, column),
            }
            span.end = next;
        } else {
            let before = if text.is_empty() { kept } else { &text };
            text += speller.gap_in_text(before, last, &input[dropped.end..]);
        }

        if repair.insertions.len() > MOST_NAMED {
            names.push(format!("{} more", repair.insertions.len() - MOST_NAMED));
        }
        let (old, new) = (quoted(&input[dropped.clone()]), listed(&names, " and "));
        let message = match (dropped.is_empty(), names.is_empty(), repair.column) {
            (true, true, Some(column @ 1..)) => format!("started a line in column {column}"),
            (true, true, Some(0)) => String::from("joined two lines"),
            (true, true, None) => return Ok(Edit::new(span, String::new(), String::from("set the rule aside"))),
            (true, false, _) => format!("inserted {new}"),
            (false, true, _) => format!("deleted {old}"),
            (false, false, _) => format!("replaced {old} with {new}"),
        };
        let (edit, at) = (Edit::new(span, text, message), dropped.start);
        Ok(if at == error_at { edit } else { edit.at(at, self.cursor.judge.lines.locate(at)) })
    }
}
