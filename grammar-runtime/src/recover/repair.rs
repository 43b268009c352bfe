//! One repair: how it is done to the parse, and how it is told.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Recovery;
use crate::diagnose::name_of;
use crate::engine::glr::Steering;
use crate::engine::{Exceeded, Waiver};
use crate::error::{Edit, listed, quoted};
use crate::scan::Token;
use crate::tables::format::TerminalFlags;

/// How many made-up tokens a message names.
const MOST_NAMED: usize = 8;

/// A made-up token.
#[derive(Clone, Copy)]
pub(super) struct Insertion {
    /// Its terminal, or a later [spelling](super::repeats).
    pub terminal: u16,
    /// The column in which it starts a line, or 0 if it starts none.
    pub column: u16,
}

/// Made-up tokens in place of some text. Either may be missing.
#[derive(Clone, Default)]
pub(super) struct Repair {
    /// The index of the mark from which it is done.
    pub mark: usize,
    /// They lie at the start of `dropped`.
    pub insertions: Vec<Insertion>,
    pub dropped: Range<u32>,
    /// The same as an insertion's column for the next real token, if that is not to stay as it is.
    pub column: Option<u16>,
    /// How unlikely it is to be what the user meant.
    pub cost: usize,
    /// What is set aside for the made-up tokens and the next real one.
    pub waiver: Waiver,
}

impl Recovery<'_, '_, '_> {
    /// Gives the parser a made-up token, and tells whether some reading takes it.
    pub(super) fn insert(&mut self, Insertion { terminal, column }: Insertion, at: u32) -> Result<bool, Exceeded> {
        self.parser.graph.steering = Steering { skipped_to: at, column: Some(column), spelling: Some(terminal) };
        self.parser.stand_ins.extend_from_slice(&self.stand_ins[self.parser.stand_ins.len()..]);
        let is_taken = self.parser.force(Token { terminal: self.terminal_of(terminal), start: at, end: at });
        self.parser.graph.steering = Steering::default();
        is_taken
    }

    /// Takes the first real token after the text that a repair drops, and tells whether some reading does.
    pub(super) fn resume(&mut self, repair: &Repair) -> Result<bool, Exceeded> {
        self.parser.settle()?;
        if self.is_at_open_end(repair.dropped.end)? {
            return Ok(true);
        }
        self.parser.graph.steering = Steering { skipped_to: repair.dropped.end, column: repair.column, spelling: None };
        let stepped = self.parser.step(false);
        self.parser.graph.steering = Steering::default();
        Ok(stepped? && self.parser.least_position().is_some())
    }

    /// Does a repair to a parser that is at its mark.
    pub(super) fn apply(&mut self, repair: &Repair) -> Result<bool, Exceeded> {
        self.parser.dropped.truncate(self.repairs);
        self.parser.dropped.push(repair.dropped.clone());
        self.waiving(repair.waiver, |recovery| {
            for &insertion in &repair.insertions {
                if !recovery.insert(insertion, repair.dropped.start)? {
                    return Ok(false);
                }
            }
            recovery.resume(repair)
        })
    }

    pub(super) fn waiving<T>(&mut self, waiver: Waiver, work: impl FnOnce(&mut Self) -> T) -> T {
        self.parser.waiver = waiver;
        let result = work(self);
        self.parser.waiver = Waiver::Nothing;
        result
    }

    /// The spellings that can be made up here.
    pub(super) fn insertable(&mut self) -> Result<Vec<u16>, Exceeded> {
        let nodes = self.parser.settle()?;
        let mut terminals = self.parser.expected(&nodes)?;
        terminals.retain(|&terminal| !self.stand_ins[usize::from(terminal)].is_empty());
        if let Some(&head) = nodes.first().filter(|_| self.parser.language.context.is_some()) {
            terminals = [self.repeats_at(head, &terminals), terminals.clone(), self.seconds_of(&terminals)].concat();
        }
        Ok(terminals)
    }

    /// A repair as a change to the text, for an error at `error_at`.
    pub(super) fn edit_for(&mut self, repair: &Repair, error_at: usize) -> Result<Edit, Exceeded> {
        let (tables, input) = (&self.parser.language.tables, self.parser.input);
        let dropped = repair.dropped.start as usize..repair.dropped.end as usize;
        let mut span = dropped.clone();
        let mut text = String::new();
        let spaces_are_layout = self.parser.is_layout(" ")?;
        let mut names = Vec::new();
        let last_end = self.marks[repair.mark].position as usize;
        // Layout before the repair stays, but for the blanks that a new column replaces.
        let blank_start = last_end + input[last_end..span.start].trim_end_matches([' ', '\t']).len();
        let mut start_line = |text: &mut String, column: u16| {
            let is_at_line_start = text.is_empty() && input[..blank_start].ends_with(['\n', '\r']);
            span.start = if text.is_empty() { blank_start } else { span.start };
            *text += if is_at_line_start { "" } else { "\n" };
            *text += &" ".repeat(usize::from(column) - 1);
        };
        for insertion in &repair.insertions {
            let terminal = self.terminal_of(insertion.terminal);
            let flags = tables.terminal(terminal).flags();
            let stand_in = self.stand_ins[usize::from(insertion.terminal)];
            let before = if text.is_empty() { &input[..dropped.start] } else { &text };
            if insertion.column > 0 {
                start_line(&mut text, insertion.column);
            } else if spaces_are_layout && !flags.contains(TerminalFlags::TIGHT) && may_run_together(before, stand_in) {
                text.push(' ');
            }
            text += stand_in;
            if names.len() < MOST_NAMED {
                names.push(name_of(tables, terminal));
            }
        }
        if let Some(column) = repair.column {
            let next = self.parser.word_at(dropped.end, true)?.span.start;
            match column {
                0 => text.push(' '),
                _ => start_line(&mut text, column),
            }
            span.end = next;
        } else if spaces_are_layout {
            let before = if text.is_empty() { &input[..dropped.start] } else { &text };
            text += if may_run_together(before, &input[dropped.end..]) { " " } else { "" };
        }

        if repair.insertions.len() > MOST_NAMED {
            names.push(format!("{} more", repair.insertions.len() - MOST_NAMED));
        }
        let (old, new) = (quoted(&input[dropped.clone()]), listed(&names, " and "));
        let mut message = match (dropped.is_empty(), names.is_empty(), repair.column) {
            (true, true, Some(column @ 1..)) => format!("started a line in column {column}"),
            (true, true, Some(0)) => String::from("joined two lines"),
            (true, true, None) => {
                return Ok(Edit { span, text: String::new(), message: String::from("set the rule aside") });
            }
            (true, false, _) => format!("inserted {new}"),
            (false, true, _) => format!("deleted {old}"),
            (false, false, _) => format!("replaced {old} with {new}"),
        };
        if dropped.start != error_at {
            let (line, column) = self.lines.locate(dropped.start);
            message += &format!(" at {line}:{column}");
        }
        Ok(Edit { span, text, message })
    }
}

/// Whether the end of one text and the start of another could be scanned as one token.
fn may_run_together(before: &str, after: &str) -> bool {
    let (Some(last), Some(first)) = (before.chars().next_back(), after.chars().next()) else { return false };
    let is_bracket = |sign: char| "()[]{};".contains(sign);
    let is_word = |sign: char| sign.is_alphanumeric() || matches!(sign, '_' | '"');
    let stands_apart = [last, first].iter().any(|&sign| sign.is_whitespace() || sign == ',')
        || (is_bracket(last) && is_word(first))
        || (is_word(last) && is_bracket(first))
        || (")]}".contains(last) && ")]};".contains(first));
    !stands_apart
}
