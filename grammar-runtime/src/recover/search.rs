//! Finds the repair for one error.
//!
//! Like Burke and Fisher's, the search tries small changes at and before the error, and ranks them by how
//! far the parse then goes. Those that are still alive race on, until one is left. Only if none gets a few
//! tokens further does it try larger changes, and at last it skips text and closes what is open.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::repair::{Insertion, Repair, Waiver};
use super::trials::{Search, Trial};
use super::{LOOK_BACK, Recovery};
use crate::collections::Sorting;
use crate::error::{ErrorKind, NoteKind, ParseError};
use crate::grammar::TerminalId;
use crate::limits::Exceeded;

/// How many tokens after the error every repair is followed for.
const FIRST_ROUND: usize = 16;
/// How many places are tried first: that of the error, and those of the tokens before it.
const NEAR: usize = 3;
/// After so many tokens, a repair is trusted more than dropping a construct.
const CONVINCING: usize = 8;
/// The most tokens that a small change inserts, and the most that it deletes.
const MOST_CHANGED: usize = 3;

/// How many unclosed tokens that may span lines are repaired on their line. Each has the rest of the input scanned.
const MOST_ENDLESS_TOKENS: usize = 3;

/// Searches take these steps in all, and so many more for each byte before the error.
const STEPS: (usize, usize) = (4_000_000, 100);
/// The least and the most that one error gets of them.
const STEPS_PER_ERROR: (usize, usize) = (2_000, 1_000_000);

/// Once the steps run short, so many repairs in a row that do not work show that the text is junk.
const MOST_STUMBLES: usize = 16;

/// Skipping goes on when the steps are spent. So many of its steps count as one of the parse, whose limit then bounds it.
const OVERRUN_PER_STEP: usize = 4;

pub(super) mod cost {
    pub const COLUMN: usize = 8;
    pub const SEPARATOR: usize = 9;
    pub const SIGN: usize = 10;
    pub const DELETION: usize = 11;
    pub const TOKEN: usize = 12;
    pub const WORD: usize = 13;
    pub const OPENER: usize = 14;
    /// Added to the cost of the token that replaces another.
    pub const REPLACEMENT: usize = 5;
    /// Added for dropping a token of an unfinished text, where few tokens may follow to speak against it.
    pub const LOSS: usize = 3;
    /// For each token between the repair and the error.
    pub const DISTANCE: usize = 2;
    /// For finishing a line, and for each token that this takes.
    pub const LINE: usize = 6;
    pub const FINISHING: usize = 1;
    /// For giving up on a line and all that is indented under it.
    pub const CONSTRUCT: usize = 90;
    /// Added for dropping the first token of a line, since lines are typed from the left.
    pub const FIRST_TOKEN: usize = MISFIT + 4;
    /// So many bytes of a line that is dropped cost 1.
    pub const BYTES: u32 = 2;
    /// Added unless the repair is at the end of a line that ends as no other does.
    pub const ODDITY: usize = 6;
    /// For each line whose indentation does not fit.
    pub const MISFIT: usize = 20;
}

/// The place before one token.
pub(super) struct Site {
    pub mark: usize,
    /// The end of the token before.
    pub position: u32,
    pub token: Range<u32>,
    /// The column in which the token starts a line, or 0.
    column: u16,
    cost: usize,
}

impl<'i> Recovery<'_, 'i> {
    /// The best repair, if there is any. Afterwards the marks up to the repair's own hold.
    pub(super) fn search(&mut self, error: &ParseError, from: u32) -> Result<Option<Repair<'i>>, Exceeded> {
        let last = self.marks.len() - 1;
        let saved =
            (STEPS.0 + STEPS.1 * (self.marks[last].position - self.origin) as usize).saturating_sub(self.searched);
        // The search keeps its own count, so that it cannot use up the steps of the parse.
        let left = self.cursor.judge.budget.left();
        let floor = left.saturating_sub((saved / 4).clamp(STEPS_PER_ERROR.0, STEPS_PER_ERROR.1));
        let first = last.saturating_sub(LOOK_BACK - 1);
        let is_junk = self.stumbles >= MOST_STUMBLES && saved < STEPS_PER_ERROR.1;
        let (base, survey) = (self.marks.partition_point(|mark| mark.position < from).min(first), self.survey(from));
        let mut search =
            Search { recovery: self, last, first, base, survey, valid: last, horizon: 0, floor, trials: Vec::new() };
        let repair = search.run(error, is_junk)?;
        if let Some(repair) = &repair {
            search.go_to(repair.mark)?;
        }
        let overrun = floor.saturating_sub(self.cursor.judge.budget.left());
        self.searched += left - self.cursor.judge.budget.left();
        self.cursor.judge.budget.allow(left - overrun / OVERRUN_PER_STEP);
        Ok(repair)
    }

    pub(super) fn is_literal(&self, terminal: u16) -> bool {
        self.grammar.literal(TerminalId(terminal)).is_some()
    }

    pub(super) fn insertion_cost(&self, Insertion { terminal, text, .. }: Insertion<'_>) -> usize {
        match text {
            _ if !self.is_literal(terminal) => cost::TOKEN,
            "," | ";" | ")" | "]" | "}" => cost::SEPARATOR,
            _ if text.starts_with(['(', '[', '{']) => cost::OPENER,
            _ if text.starts_with(char::is_alphabetic) => cost::WORD,
            _ => cost::SIGN,
        }
    }
}

impl<'i> Search<'_, '_, 'i> {
    /// In junk only a repair that works will do, since to skip a token costs far less than to repair it.
    fn run(&mut self, error: &ParseError, is_junk: bool) -> Result<Option<Repair<'i>>, Exceeded> {
        let end = self.recovery.cursor.input.len() as u32;
        let here = self.site(self.last)?;
        let note = error.notes().first().map(|note| (note.kind(), note.span().start as u32));
        // A text that is cut off is closed, and not bent until it happens to fit.
        self.recovery.endless_tokens += usize::from(error.notes().first().is_some_and(|note| note.runs_to_end));
        let cut_at = match note {
            Some((NoteKind::UnclosedToken, start)) if self.recovery.endless_tokens > MOST_ENDLESS_TOKENS => Some(start),
            Some((NoteKind::UnclosedComment, start)) => Some(start),
            _ => here.token.is_empty().then_some(end),
        };
        let mut line_ends = if self.recovery.is_unfinished { Vec::new() } else { self.survey.suspects.clone() };
        if let Some(start) = cut_at
            && let Some(repair) = self.close_at(self.mark_before(start), start, Waiver::Nothing)?
        {
            if start < end || line_ends.is_empty() {
                return Ok(Some(repair));
            }
            // The indentation may show that something should have been closed much earlier.
            let cost = cost::LINE + cost::FINISHING * repair.insertions.len();
            self.follow(Repair { cost, ..repair })?.into_iter().for_each(|trial| self.keep(trial));
            line_ends.iter().try_for_each(|&mark| self.try_finishing(mark, false))?;
            return Ok(self.trials.drain(..).next().map(|trial| trial.repair));
        }

        let mut words = Vec::new();
        self.horizon = here.position;
        while words.len() < FIRST_ROUND {
            self.horizon = self.recovery.word_at(self.horizon)?.end;
            words.push(self.horizon);
        }
        let first_horizon = if self.horizon == end { u32::MAX } else { self.horizon };
        self.horizon = first_horizon;
        if let Some((kind @ (NoteKind::UnclosedToken | NoteKind::MalformedToken), at)) = note {
            self.try_whole_tokens(self.mark_before(at), (kind == NoteKind::MalformedToken).then_some(at))?;
            self.race()?;
            if !self.trials.is_empty() {
                return Ok(Some(self.trials.swap_remove(0).repair));
            }
        }
        let near = self.first.max(self.last.saturating_sub(NEAR - 1));
        for mark in (near..=self.last).rev() {
            self.try_single_changes(mark)?;
        }
        if !self.recovery.is_unfinished {
            line_ends.extend(self.near_line_ends()?);
            line_ends.order_by_key(|&mark| Reverse(mark));
            line_ends.dedup();
        }
        line_ends.iter().try_for_each(|&mark| self.try_finishing(mark, false))?;
        self.race()?;

        if !self.recovery.is_unfinished && !self.has_living_repair() && !self.meets_another_error(&here, usize::MAX) {
            let earlier = core::mem::take(&mut self.trials);
            let reached = core::mem::replace(&mut self.horizon, first_horizon);
            self.try_cutting(self.last)?;
            // A line that goes wrong so soon may not be meant as code at all.
            if let Some(start) =
                self.enclosing_lines(self.last, 1)?.pop().filter(|start| (near..self.last).contains(start))
            {
                self.try_cutting(start)?;
            }
            line_ends.iter().try_for_each(|&mark| self.try_finishing(mark, true))?;
            self.race_against(earlier, reached)?;
        }
        if !self.has_living_repair() {
            // The mistake may lie further back: a missing bracket shows only where its partner comes.
            let near_best = self.trials.pop();
            self.horizon = first_horizon;
            for mark in (self.first..near).rev() {
                self.try_single_changes(mark)?;
            }
            self.race()?;
            self.trials.retain(|far| far.works());
            near_best.into_iter().for_each(|trial| self.keep(trial));
        }
        if !self.recovery.is_unfinished && !self.has_living_repair() && !self.meets_another_error(&here, CONVINCING) {
            let earlier = core::mem::take(&mut self.trials);
            let reached = core::mem::replace(&mut self.horizon, first_horizon);
            let mut starts = self.enclosing_lines(self.last, 2)?;
            for &end in &line_ends {
                starts.extend(self.enclosing_lines(end.saturating_sub(1), 1)?);
            }
            starts.order_by_key(|&mark| Reverse(mark));
            starts.dedup();
            starts.into_iter().try_for_each(|mark| self.try_giving_up(mark))?;
            self.race()?;
            // It would hide other errors, so it has to be sure to help.
            self.trials.retain(|trial| trial.stacks.is_some());
            self.race_against(earlier, reached)?;
        }
        if !self.has_working_repair() && error.kind() == ErrorKind::Layout {
            self.horizon = first_horizon;
            let dropped = here.position..here.position;
            let waived =
                self.follow(Repair { mark: here.mark, dropped, waiver: Waiver::Comparisons, ..Repair::default() })?;
            if let Some(trial) = waived.filter(|trial| trial.works()) {
                return Ok(Some(trial.repair));
            }
        }
        if !self.has_working_repair() {
            self.horizon = first_horizon;
            self.try_several_changes(&here, &words)?;
            self.race()?;
        }
        if !self.has_working_repair() {
            self.trials.retain(|_| !is_junk);
            return self.skip(&here);
        }
        Ok(Some(self.trials.swap_remove(0).repair))
    }

    fn has_living_repair(&self) -> bool {
        self.trials.first().is_some_and(|best| best.stacks.is_some())
    }

    /// Whether the best repair works, and dies only of what looks like another mistake: in the error's own line, or
    /// after so many tokens. To drop text would hide that.
    fn meets_another_error(&self, error: &Site, enough: usize) -> bool {
        let best = self.trials.first().filter(|best| best.works());
        best.is_some_and(|best| best.tokens >= enough || !self.recovery.breaks_between(error.token.start, best.reach))
    }

    /// Races the trials, and then those that are left against some that have raced to the horizon `reached`.
    fn race_against(&mut self, earlier: Vec<Trial<'i>>, reached: u32) -> Result<(), Exceeded> {
        self.race()?;
        earlier.into_iter().for_each(|trial| self.keep(trial));
        self.horizon = self.horizon.max(reached);
        Ok(())
    }

    fn mark_before(&self, offset: u32) -> usize {
        let marks = &self.recovery.marks;
        (self.first..=self.last).rev().find(|&index| marks[index].position <= offset).unwrap_or(self.last)
    }

    pub(super) fn site(&mut self, mark: usize) -> Result<Site, Exceeded> {
        let position = self.recovery.marks[mark].position;
        let mut token = self.recovery.word_at(position)?;
        // Where the parse has taken the token, it knows better how long that is.
        if let Some(next) = self.recovery.marks.get(mark + 1).filter(|next| next.position > token.start) {
            token.end = next.position;
        }
        let column = self.recovery.column_of(position, token.start)?;
        Ok(Site { mark, position, token, column, cost: cost::DISTANCE * (self.last - mark) })
    }

    /// Tries to delete the token after a mark, to move it, to insert one before it, and to replace it.
    fn try_single_changes(&mut self, mark: usize) -> Result<(), Exceeded> {
        if self.is_spent() {
            return Ok(());
        }
        let site = self.site(mark)?;
        let Site { position, ref token, column, .. } = site;
        self.try_change(&site, &[], token.end)?;
        // A token of another context may take far more text than this one was meant to.
        let text = &self.recovery.cursor.input[token.start as usize..token.end as usize];
        if mark == self.last && text.starts_with(|first: char| first.is_ascii_punctuation()) && text.len() > 1 {
            self.try_change(&site, &[], token.start + 1)?;
        }

        self.go_to(mark)?;
        let columns = self.recovery.open_columns(column);
        let tokens = self.recovery.insertable()?;
        for (rank, &other) in columns.iter().chain(columns.first().map(|_| &0)).enumerate() {
            if other != column && !token.is_empty() {
                // Without columns to go by, a line that cannot begin here was most likely meant to go on.
                let is_unlikely = column == 0 || (other == 0 && self.recovery.tables.has_layout());
                let cost = site.cost + cost::COLUMN + if is_unlikely { cost::COLUMN } else { rank.min(2) };
                let dropped = if other == 0 { position..position } else { token.start..token.start };
                self.try_repair(Repair { mark, dropped, column: Some(other), cost, ..Repair::default() })?;
            }
        }
        for &made_up in &tokens {
            self.try_change(&site, &[made_up], position)?;
            // At the start of a line, the missing token may have been the first of that line.
            let nearest = columns.first().copied().filter(|&nearest| nearest != column);
            for column in [Some(column), nearest].into_iter().flatten().filter(|_| column > 0) {
                let cost = site.cost + self.recovery.insertion_cost(made_up) + 1;
                let (insertions, dropped) = (vec![Insertion { column, ..made_up }], token.start..token.start);
                self.try_repair(Repair { mark, insertions, dropped, cost, ..Repair::default() })?;
            }
        }
        for &made_up in &tokens {
            self.try_change(&site, &[made_up], token.end)?;
        }
        Ok(())
    }

    /// Tries a token in place of a string that has no end on its line, or has a character that it cannot have.
    fn try_whole_tokens(&mut self, mark: usize, bad_character: Option<u32>) -> Result<(), Exceeded> {
        const LONGEST: usize = 2000;
        let site = self.site(mark)?;
        let rest = &self.recovery.cursor.input.as_bytes()[site.token.start as usize..];
        let line = &rest[..rest.iter().take(LONGEST).position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len())];
        let mut ends = Vec::new();
        for end in 2..=line.len().min(LONGEST) {
            let offset = site.token.start + end as u32;
            if line[end - 1] == line[0] && line[0].is_ascii() && bad_character.is_some_and(|at| at < offset) {
                ends = vec![offset];
                break;
            }
            // What follows a string at the end of its line is punctuation.
            let is_near_end = line.len() - end <= MOST_CHANGED && line[end..].iter().all(u8::is_ascii_punctuation);
            ends.extend(is_near_end.then_some(offset));
        }
        self.go_to(mark)?;
        for made_up in self.recovery.insertable()? {
            let is_alike = made_up.text.as_bytes().first() == line.first();
            for &end in ends.iter().filter(|_| is_alike) {
                let insertions = vec![Insertion { column: site.column, ..made_up }];
                self.try_repair(Repair { mark, insertions, dropped: site.token.start..end, ..Repair::default() })?;
            }
        }
        Ok(())
    }

    /// Tries ever more insertions, each with a few deletions after it. `words` are the ends of the next tokens.
    fn try_several_changes(&mut self, site: &Site, words: &[u32]) -> Result<(), Exceeded> {
        let mut sequences: Vec<Vec<Insertion<'i>>> = vec![Vec::new()];
        let mut seen = Vec::new();
        for length in 0..=MOST_CHANGED {
            for sequence in &sequences {
                for (deleted, &end) in [site.position].iter().chain(&words[..MOST_CHANGED]).enumerate() {
                    if length > 1 || deleted > 1 {
                        let mut repair = self.change(site, sequence, end)?;
                        repair.cost += cost::DELETION * deleted.saturating_sub(1);
                        self.try_repair(repair)?;
                    }
                }
            }
            if (length > 1 && self.has_working_repair()) || length == MOST_CHANGED {
                break;
            }
            for sequence in core::mem::take(&mut sequences) {
                if self.is_spent() {
                    return Ok(());
                }
                self.go_to(site.mark)?;
                for &made_up in &sequence {
                    self.recovery.insert(made_up, site.position)?;
                }
                let tokens = self.recovery.insertable()?;
                let mark = self.recovery.cursor.mark();
                for made_up in tokens {
                    self.recovery.cursor.rewind(&mark);
                    if self.recovery.insert(made_up, site.position)? {
                        // One of the tokens that lead to the same stacks stands for them all.
                        self.recovery.cursor.settle(&mut Waiver::Nothing)?;
                        let stacks = self.stacks();
                        if !seen.contains(&stacks) {
                            seen.push(stacks);
                            sequences.push([&sequence[..], &[made_up]].concat());
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The repair that puts `tokens` in place of the text from a site to `end`.
    fn change(&mut self, site: &Site, tokens: &[Insertion<'i>], end: u32) -> Result<Repair<'i>, Exceeded> {
        let drops = end > site.token.start;
        let dropped = if drops { site.token.start..end } else { site.position..site.position };
        let mut repair = Repair { mark: site.mark, dropped, cost: site.cost, ..Repair::default() };
        // Whatever comes first in place of a line's first token starts that line.
        let mut column = if drops { site.column } else { 0 };
        for &made_up in tokens {
            repair.insertions.push(Insertion { column: core::mem::take(&mut column), ..made_up });
            repair.cost += self.recovery.insertion_cost(made_up);
        }
        if column > 0 {
            let next = self.recovery.word_at(end)?;
            repair.column = (!next.is_empty() && self.recovery.column_of(end, next.start)? == 0).then_some(column);
        }
        if drops {
            repair.cost += if tokens.is_empty() { cost::DELETION } else { cost::REPLACEMENT };
            repair.cost += if self.recovery.is_unfinished { cost::LOSS } else { 0 };
            repair.cost +=
                if self.recovery.breaks_between(site.position, site.token.start) { cost::FIRST_TOKEN } else { 0 };
        }
        Ok(repair)
    }

    fn try_change(&mut self, site: &Site, tokens: &[Insertion<'i>], end: u32) -> Result<(), Exceeded> {
        let repair = self.change(site, tokens, end)?;
        self.try_repair(repair)
    }
}
