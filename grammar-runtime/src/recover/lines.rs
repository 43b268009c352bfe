//! Repairs for whole lines: to finish one that stops short, and to give up on one with all that is indented under it.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Recovery;
use super::repair::{Insertion, Repair, Waiver};
use super::search::{Site, cost};
use super::trials::{Search, Trial};
use crate::diagnose::{self, DeadEnd};
use crate::engine::{Care, NodeId};
use crate::error::ParseError;
use crate::limits::Exceeded;

/// The most tokens that finish a line.
const MOST_FINISHING: usize = 8;
/// How many lines before an error may have stopped short without a misfit to show it.
const NEAR_LINES: usize = 2;
/// Two ways to finish a line are one if they have the same stacks so many tokens later.
const TOKENS_TO_AGREE: usize = 4;
/// The most tokens in a line that is dropped, and in a construct.
const LONGEST_LINE: usize = 24;
const LONGEST_CONSTRUCT: usize = 4000;
/// How many lines with the indentation of its first one a construct may have, such as `else` and `end`.
const MOST_PEERS: usize = 3;

fn cost_of_dropping(bytes: &Range<u32>) -> usize {
    cost::LINE
        + if bytes.is_empty() { 0 } else { cost::DELETION + cost::FIRST_TOKEN + bytes.len() / cost::BYTES as usize }
}

impl<'i> Search<'_, '_, 'i> {
    /// The marks before the first tokens of the last lines, the last first.
    pub(super) fn near_line_ends(&mut self) -> Result<Vec<usize>, Exceeded> {
        let mut ends = Vec::new();
        for mark in (self.first..=self.last).rev() {
            if ends.len() < NEAR_LINES && self.ends_a_line(mark)? {
                ends.push(mark);
            }
        }
        Ok(ends)
    }

    fn ends_a_line(&mut self, mark: usize) -> Result<bool, Exceeded> {
        let Site { position, token, .. } = self.site(mark)?;
        Ok(position > 0 && !token.is_empty() && self.recovery.breaks_between(position, token.start))
    }

    /// Tries to finish the line that ends at a mark. With `is_thorough`, the last made-up token may be any literal.
    pub(super) fn try_finishing(&mut self, mark: usize, is_thorough: bool) -> Result<(), Exceeded> {
        let site = self.site(mark)?;
        self.try_closing(&site, site.position..site.position, is_thorough)
    }

    /// Tries to drop the rest of a line from a mark on, and to finish what is left of it.
    pub(super) fn try_cutting(&mut self, mark: usize) -> Result<(), Exceeded> {
        let site = self.site(mark)?;
        let Some(&end) = self.ends_of_lines(&site, usize::MAX)?.first() else { return Ok(()) };
        // The line may go on well after some junk.
        let mut junk_end = site.token.end;
        while junk_end < end && mark == self.last {
            let dropped = site.token.start..junk_end;
            self.try_repair(Repair { mark, cost: cost_of_dropping(&dropped), dropped, ..Repair::default() })?;
            junk_end = self.recovery.word_at(junk_end)?.end;
        }
        self.try_closing(&site, site.token.start..end, true)
    }

    /// Tries to drop the line that begins at a mark, with the lines that are indented under it.
    pub(super) fn try_giving_up(&mut self, mark: usize) -> Result<(), Exceeded> {
        let site = self.site(mark)?;
        let margin = self.recovery.margin_at(site.token.start).0;
        for end in self.ends_of_lines(&site, margin)? {
            if end > self.recovery.marks[self.last].position {
                let cost = cost::CONSTRUCT + ((end - site.token.start) / cost::BYTES) as usize;
                let repair = Repair { mark, dropped: site.token.start..end, cost, ..Repair::default() };
                // A further line goes only if it cannot stand without those before it.
                if let Some(trial) = self.follow(repair)?.filter(Trial::works) {
                    // To drop just the error's own line is what cutting does, with more care.
                    if self.recovery.breaks_between(site.token.start, end) {
                        self.keep(trial);
                    }
                    break;
                }
            }
        }
        Ok(())
    }

    /// The marks that begin the line of a mark and the lines that it is indented under, from the inside out.
    pub(super) fn enclosing_lines(&mut self, from: usize, most: usize) -> Result<Vec<usize>, Exceeded> {
        let (mut starts, mut margin) = (Vec::new(), usize::MAX);
        for mark in (self.base..=from).rev() {
            if starts.len() < most
                && margin > 1
                && (self.recovery.marks[mark].position == 0 || self.ends_a_line(mark)?)
            {
                let start = self.site(mark)?.token.start;
                let own = self.recovery.margin_at(start).0;
                starts.extend((own < margin).then_some(mark));
                margin = margin.min(own);
            }
        }
        Ok(starts)
    }

    /// Where the first lines from a site on end that a line in the column `margin` or left of it follows.
    fn ends_of_lines(&mut self, site: &Site, margin: usize) -> Result<Vec<u32>, Exceeded> {
        let (most, longest) = if margin == usize::MAX { (1, LONGEST_LINE) } else { (MOST_PEERS, LONGEST_CONSTRUCT) };
        let (mut ends, mut end) = (Vec::new(), site.token.end);
        for _ in 0..longest {
            if site.token.is_empty() || self.is_spent() {
                break;
            }
            let next = self.recovery.word_at(end)?;
            let begins = self.recovery.breaks_between(end, next.start).then(|| self.recovery.margin_at(next.start).0);
            ends.extend((next.is_empty() || begins.is_some_and(|own| own <= margin)).then_some(end));
            if next.is_empty() || ends.len() == most || begins.is_some_and(|own| own < margin) {
                break;
            }
            end = next.end;
        }
        Ok(ends)
    }

    /// Tries ever more of the tokens that close what is open at a site, in place of `dropped`.
    fn try_closing(&mut self, site: &Site, dropped: Range<u32>, is_thorough: bool) -> Result<(), Exceeded> {
        if self.is_spent() {
            return Ok(());
        }
        self.go_to(site.mark)?;
        let closers = self.recovery.closing_tokens(dropped.start, MOST_FINISHING)?.0;
        self.go_to(site.mark)?;
        let base = cost_of_dropping(&dropped);
        let mut found: Vec<(u64, Repair<'i>)> = Vec::new();
        for count in 0..=closers.len() {
            let mut endings = vec![None];
            if is_thorough && !self.is_spent() {
                let tokens = self.recovery.insertable()?;
                endings.extend(tokens.into_iter().filter(|it| self.recovery.is_literal(it.terminal)).map(Some));
            }
            let mark = self.recovery.cursor.mark();
            for ending in endings.into_iter().filter(|ending| ending.is_some() || count > 0 || !dropped.is_empty()) {
                let insertions: Vec<_> = closers[..count].iter().copied().chain(ending).collect();
                let cost = base + cost::FINISHING * count + ending.map_or(0, |it| self.recovery.insertion_cost(it));
                let repair =
                    Repair { mark: site.mark, insertions, dropped: dropped.clone(), cost, ..Repair::default() };
                if let Some(stacks) = self.stacks_soon_after(ending, &repair)? {
                    match found.iter_mut().find(|(other, _)| *other == stacks) {
                        Some((_, other)) if other.cost > cost => *other = repair,
                        Some(_) => {}
                        None => found.push((stacks, repair)),
                    }
                }
                self.recovery.cursor.rewind(&mark);
            }
            let Some(&closer) = closers.get(count) else { break };
            self.recovery.insert(closer, dropped.start)?;
        }
        found.into_iter().try_for_each(|(_, repair)| self.try_repair(repair))
    }

    /// Inserts the last token of a repair and takes a few of the text. Returns a hash of the stacks, if any is left.
    fn stacks_soon_after(&mut self, last: Option<Insertion<'i>>, repair: &Repair<'i>) -> Result<Option<u64>, Exceeded> {
        let recovery = &mut *self.recovery;
        let mut is_alive = last.map_or(Ok(true), |last| recovery.insert(last, repair.dropped.start))?;
        is_alive = is_alive && recovery.resume(repair)?;
        for _ in 1..TOKENS_TO_AGREE {
            is_alive = is_alive && (recovery.cursor.step(&mut Waiver::Nothing)? || recovery.cursor.has_accepted());
        }
        Ok(is_alive.then(|| self.stacks()))
    }
}

impl<'i> Recovery<'_, 'i> {
    /// An error whose repair finishes an earlier line is an error at the end of that line.
    pub(super) fn moved_to_its_line(&mut self, error: ParseError, repair: &Repair<'i>) -> Result<ParseError, Exceeded> {
        let Range { start, end } = repair.dropped;
        let next = self.word_at(end)?.start;
        let ends_a_line = self.breaks_between(end, next) && self.breaks_between(start, error.span().start as u32);
        if !ends_a_line || (start == end && !self.adds_to_its_line(repair)?) {
            return Ok(error);
        }
        self.cursor.rewind(&self.marks[repair.mark]);
        let mut at = self.marks[repair.mark].position;
        // Of the text that it drops, the parse has taken at least the first line.
        while at < end {
            self.cursor.step(&mut Care::Usual)?;
            let Some(position) = self.cursor.position() else { return Ok(error) };
            let next = self.word_at(position)?.start;
            at = position;
            if self.breaks_between(at, next) {
                break;
            }
        }
        let (at, nodes) = (at as usize, self.cursor.settle(&mut Care::Usual)?);
        let missing: Vec<&str> = repair.insertions.iter().map(|insertion| insertion.text).collect();
        diagnose::short_line_error(&mut self.cursor, &DeadEnd { at, last_end: at, nodes }, &missing, &error)
    }

    /// Whether the tokens that a repair puts between two lines belong to the first. A word that begins something does not.
    fn adds_to_its_line(&mut self, repair: &Repair<'i>) -> Result<bool, Exceeded> {
        self.cursor.rewind(&self.marks[repair.mark]);
        let has_line = self.cursor.heads().iter().any(|&head| head != NodeId::BOTTOM);
        Ok(match repair.insertions[..] {
            [] | [Insertion { column: 1.., .. }, ..] => false,
            [word] if word.text.starts_with(char::is_alphabetic) => {
                self.insert(word, repair.dropped.start)?;
                let mut states = self.cursor.heads().iter().map(|&head| self.cursor.graph.state(head));
                has_line
                    && states.any(|state| {
                        self.progress(state).0 > 1
                            || self.tables.only_reduction(state).is_some()
                            || !self.is_literal(word.terminal)
                    })
            }
            _ => has_line,
        })
    }
}
